//! The identifiers in MARC and ONIX files, and rewriting them with every other byte kept.
//!
//! ```
//! use bookland_formats::cited::Scanner;
//! use bookland_formats::input::Input;
//!
//! let file = "=LDR  00000nam\n=020  \\\\$a0571089895 (pbk.)\n";
//! let mut scanner = Scanner::new(Input::from_bytes("one.mrk", file)?)?;
//! let mut copy = Vec::new();
//! while let Some(record) = scanner.next_record()? {
//!     assert_eq!(record.citations[0].field, "020$a");
//!     scanner.copy(&record, &[(0, "9780571089895 (pbk.)".into())], &mut copy)?;
//! }
//! scanner.copy_rest(&mut copy)?;
//! assert!(copy.ends_with(b"$a9780571089895 (pbk.)\n"));
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod splice;
mod unread;

use std::io::Write;
use std::ops::Range;

use bookland_id::Kind;

use crate::input::{Format, Input};
use crate::limits::{CELL_BYTES, MIB};
use crate::{Error, Result, marc, onix};

/// How an identifier stands to the record that gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It names what the record describes.
    Own,
    /// It names something else: another edition, a series, a part.
    Related,
    /// The record itself says that it is wrong or cancelled.
    MarkedBad,
}

/// The only way in which a field may write an ISBN or an ISMN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// As an ISBN-10, or an ISMN that starts with M.
    Ten,
    /// As an ISBN-13.
    Thirteen,
}

impl Width {
    /// How many characters that is, without hyphens.
    pub fn characters(self) -> usize {
        match self {
            Self::Ten => 10,
            Self::Thirteen => 13,
        }
    }
}

/// One value that should be an identifier.
#[derive(Clone, Debug)]
pub struct Citation {
    /// The subfield, such as `020$a`, or the element's path inside the product.
    pub field: String,
    /// The value, decoded and trimmed. Never empty.
    pub text: String,
    /// What the field is for.
    pub expected: Kind,
    /// Whose identifier it is.
    pub role: Role,
    /// Set where the field allows one length only.
    pub width: Option<Width>,
    /// Where it lies among the bytes that the reader holds.
    pub(crate) span: Range<usize>,
}

/// The identifiers of one record or product.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cited {
    /// Counted from 1.
    pub record: u64,
    /// In the order of the record.
    pub citations: Vec<Citation>,
    /// Why some or all of the record could not be read.
    pub fault: Option<String>,
}

/// What a format gives the scanner.
pub(crate) trait Source: Send {
    /// Steps to the next stretch of the file. `Some(None)` is one that holds no record.
    fn step(&mut self, record: u64) -> Result<Option<Option<Cited>>>;

    /// The bytes of that stretch; after the last, those that are left.
    fn held(&self) -> &[u8];

    /// What some of a value's bytes say.
    fn decode(&self, bytes: &[u8]) -> String;

    /// The bytes for a piece of a value, if this syntax can write it.
    fn encode(&self, text: &str) -> Option<Vec<u8>>;

    /// Adds the edits that keep lengths right. False if the record would outgrow its syntax.
    fn keep_lengths(&self, _edits: &mut Vec<Edit>) -> bool {
        true
    }
}

/// Bytes to put in the place of some that are held.
pub(crate) type Edit = (Range<usize>, Vec<u8>);

/// Reads the identifiers of a MARC or ONIX file, one record at a time.
pub struct Scanner {
    source: Box<dyn Source>,
    name: String,
    format: Format,
    records: u64,
    /// Stretches without a record since the last one, when the file is being copied.
    passed: Option<Vec<u8>>,
}

impl Scanner {
    /// For reading and copying. Fails if the input is neither MARC nor ONIX.
    pub fn new(input: Input) -> Result<Self> {
        Ok(Self { passed: Some(Vec::new()), ..Self::read_only(input)? })
    }

    /// For a caller that will not [`copy`](Self::copy).
    pub fn read_only(input: Input) -> Result<Self> {
        let (name, format) = (input.name().to_owned(), input.format());
        let source: Box<dyn Source> = match format {
            Format::Onix => Box::new(onix::Reader::new(input)),
            _ => Box::new(marc::Source::new(input)?),
        };
        Ok(Self { source, name, format, records: 0, passed: None })
    }

    /// The next record's identifiers.
    pub fn next_record(&mut self) -> Result<Option<Cited>> {
        self.passed.iter_mut().for_each(Vec::clear);
        while let Some(step) = self.source.step(self.records + 1)? {
            let Some(cited) = step else {
                self.passed.iter_mut().for_each(|passed| passed.extend(self.source.held()));
                continue;
            };
            self.records = cited.record;
            if let Some(long) = cited.citations.iter().find(|each| each.text.len() > CELL_BYTES) {
                let cause = format_args!(
                    "the value is longer than {} MiB, which is the limit; correct the record",
                    CELL_BYTES / MIB
                );
                return Err(self.placed(Error::limit(cause), &long.field));
            }
            return Ok(Some(cited));
        }
        Ok(None)
    }

    /// Calls `each` with the field or element of everything else in the record just read that looks
    /// like an identifier, unless it repeats one of the record's citations.
    pub fn unread(&self, cited: &Cited, each: impl FnMut(String)) {
        unread::find(self.format, self.source.held(), cited, each);
    }

    /// Writes the record just read, and whatever came before it, with new text for the citations
    /// at these indices. `out` should come from [`Encoding::writer`](crate::input::Encoding::writer).
    pub fn copy(
        &self,
        cited: &Cited,
        changes: &[(usize, String)],
        out: &mut dyn Write,
    ) -> Result<()> {
        let mut edits = Vec::new();
        for (index, text) in changes {
            let citation = &cited.citations[*index];
            edits.push(splice::edit(&*self.source, citation, text).ok_or_else(|| {
                let cause = format_args!(
                    "{:?} cannot be changed to {text:?} in this file's encoding; \
                     change it by hand, or convert the file to UTF-8",
                    citation.text
                );
                self.placed(Error::unsupported(cause), &citation.field)
            })?);
        }
        splice::drop_overlapping(&mut edits);
        if let Some((index, _)) = changes.first()
            && !self.source.keep_lengths(&mut edits)
        {
            let cause = "the change would make the record longer than ISO 2709 allows; \
                         convert the file to MARCXML first";
            return Err(self.placed(Error::unsupported(cause), &cited.citations[*index].field));
        }
        out.write_all(self.passed.as_deref().unwrap_or_default())?;
        Ok(splice::write(self.source.held(), edits, out)?)
    }

    /// Writes what follows the last record.
    pub fn copy_rest(&self, out: &mut dyn Write) -> Result<()> {
        self.copy(&Cited::default(), &[], out)
    }

    fn placed(&self, error: Error, field: &str) -> Error {
        error.at(format_args!("record {}, {field}", self.records)).in_file(&self.name)
    }
}
