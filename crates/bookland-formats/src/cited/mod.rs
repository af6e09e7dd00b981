//! The identifiers in files of records, and rewriting them with every other byte kept.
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

mod metadata;
mod splice;
mod unread;

use std::io::Write;
use std::ops::Range;

use bookland_id::Kind;

use crate::input::{Format, Input};
use crate::limits::{CELL_BYTES, MIB};
use crate::{About, Error, Result, marc, onix, tagged};

pub use marc::Tidying;
pub(crate) use unread::place;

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
    /// Where the subfields lie that qualify it.
    pub(crate) qualifiers: Vec<Range<usize>>,
}

impl Citation {
    pub(crate) fn new(
        field: String,
        text: &str,
        expected: Kind,
        role: Role,
        span: Range<usize>,
    ) -> Self {
        Self {
            field,
            text: text.to_owned(),
            expected,
            role,
            width: None,
            span,
            qualifiers: Vec::new(),
        }
    }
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
    /// Empty unless the scanner is [`describing`](Scanner::describing).
    pub about: About,
}

/// What a format gives the scanner.
pub(crate) trait Source: Send {
    /// Steps to the next stretch of the file. `Some(None)` is one that holds no record.
    fn step(&mut self, describes: bool) -> Result<Option<Option<Cited>>>;

    /// The bytes of that stretch; after the last, those that are left.
    fn held(&self) -> &[u8];

    /// What some of a value's bytes say.
    fn decode(&self, bytes: &[u8]) -> String;

    /// The bytes for a piece of a value, if this syntax can write it.
    fn encode(&self, text: &str) -> Option<Vec<u8>>;

    /// Adds the edits that others call for, such as to lengths. False if the record would outgrow
    /// its syntax.
    fn complete(&self, _edits: &mut Vec<Edit>) -> bool {
        true
    }

    /// The field or element that has a byte of those held, such as `field 500`.
    fn place(&self, at: usize) -> String;

    /// The edit for a step of tidying, if the citation's field allows it.
    fn tidy(&self, _citation: &Citation, _step: Tidying<'_>) -> Option<Edit> {
        None
    }
}

/// Bytes to put in the place of some that are held.
pub(crate) type Edit = (Range<usize>, Vec<u8>);

/// Whether a [`Scanner`] takes this format.
pub fn reads(format: Format) -> bool {
    format.is_marc()
        || format.is_tagged()
        || matches!(format, Format::Onix | Format::Mods | Format::DublinCore)
}

/// Reads the identifiers of a file, one record at a time.
pub struct Scanner {
    source: Box<dyn Source>,
    name: String,
    describes: bool,
    records: u64,
    /// The steps of tidying that the record just read has been given.
    tidied: Vec<Edit>,
    /// Stretches without a record since the last one, when the file is being copied.
    passed: Option<Vec<u8>>,
}

impl Scanner {
    /// For reading and copying. Fails for a format that it does not [read](reads).
    pub fn new(input: Input) -> Result<Self> {
        Ok(Self { passed: Some(Vec::new()), ..Self::read_only(input)? })
    }

    /// For a caller that will not [`copy`](Self::copy).
    pub fn read_only(input: Input) -> Result<Self> {
        let (name, format) = (input.name().to_owned(), input.format());
        let source: Box<dyn Source> = match format {
            Format::Onix => Box::new(onix::Reader::new(input)),
            Format::Mods | Format::DublinCore => Box::new(metadata::Reader::new(input)),
            _ if format.is_tagged() => Box::new(tagged::Reader::new(input)?),
            _ => Box::new(marc::Source::new(input)?),
        };
        Ok(Self { source, name, describes: false, records: 0, tidied: Vec::new(), passed: None })
    }

    /// Whether to fill in each record's [`About`], which takes longer.
    #[must_use]
    pub fn describing(self, describes: bool) -> Self {
        Self { describes, ..self }
    }

    /// Has [`copy`](Self::copy) take this step with a citation of the record just read. The answer
    /// is false if its field or its bytes do not allow it.
    pub fn tidy(&mut self, citation: &Citation, step: Tidying<'_>) -> bool {
        self.source.tidy(citation, step).map(|edit| self.tidied.push(edit)).is_some()
    }

    /// The next record's identifiers.
    pub fn next_record(&mut self) -> Result<Option<Cited>> {
        self.passed.iter_mut().for_each(Vec::clear);
        self.tidied.clear();
        while let Some(step) = self.source.step(self.describes)? {
            let Some(mut cited) = step else {
                self.passed.iter_mut().for_each(|passed| passed.extend(self.source.held()));
                continue;
            };
            self.records += 1;
            cited.record = self.records;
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
        unread::find(&*self.source, cited, each);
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
        let mends = edits.len();
        edits.extend(self.tidied.iter().cloned());
        splice::drop_repeated(&mut edits, mends);
        if !edits.is_empty() && !self.source.complete(&mut edits) {
            let cause = "the change would make the record longer than ISO 2709 allows; \
                         convert the file to MARCXML first";
            let changed = cited.citations.get(changes.first().map_or(0, |(index, _)| *index));
            return Err(self.placed(Error::unsupported(cause), changed.map_or("", |it| &it.field)));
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
