//! One reader over all the syntaxes.

use std::ops::Range;

use super::aleph::Aleph;
use super::iso2709::Iso2709;
use super::json::MarcJson;
use super::marcxml::MarcXml;
use super::mnemonic::Mnemonic;
use super::{Field, Flavour, Leader, Record, Tag};
use crate::Result;
use crate::input::{Format, Input};

/// Why one record cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It stops before its end.
    #[error("the record is cut off before its end; export or download the file again")]
    CutOff,
    /// Its fields cannot be told apart.
    #[error("the record's directory does not match its fields; export the record again")]
    Directory,
    /// It has no leader and fields at all.
    #[error("what stands here is not a MARC record; take it out, or export the file again")]
    NotARecord,
}

/// A record and its place in the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Counted from 1, broken records included.
    pub number: u64,
    /// The record, or why it cannot be read.
    pub record: Result<Record, Fault>,
    /// Fields that the directory lists but that could not be found.
    pub unread: Vec<Tag>,
}

/// Says which fields are worth decoding, given a test for the subfield codes that one may have.
pub(super) type Wanted = fn(Flavour, Tag, &dyn Fn(&[u8]) -> bool) -> bool;

/// What one step through a file gave.
pub(super) struct Reading {
    /// `None` for an element that only wraps a record.
    pub(super) record: Option<Result<Record, Fault>>,
    /// Judged from all the tags, of which `record` may have only some.
    pub(super) flavour: Flavour,
    /// Where each subfield's value lies in the bytes held, in order.
    pub(super) spans: Vec<Range<usize>>,
    pub(super) unread: Vec<Tag>,
}

impl Reading {
    pub(super) fn wrapper() -> Self {
        Self { record: None, flavour: Flavour::Marc21, spans: Vec::new(), unread: Vec::new() }
    }

    pub(super) fn new(leader: Leader, flavour: Flavour) -> Self {
        Self { record: Some(Ok(Record::new(leader))), flavour, ..Self::wrapper() }
    }

    pub(super) fn broken(fault: Fault) -> Self {
        Self { record: Some(Err(fault)), ..Self::wrapper() }
    }

    pub(super) fn push(&mut self, field: Field) {
        if let Some(Ok(record)) = &mut self.record {
            record.fields.push(field);
        }
    }

    /// Adds a data field from its indicators and subfields, which lie at `start` in the bytes held.
    pub(super) fn push_delimited(
        &mut self,
        tag: Tag,
        (start, content): (usize, &[u8]),
        delimiter: u8,
        decode: impl Fn(&[u8]) -> String,
    ) {
        let mut pieces = content.split(|&byte| byte == delimiter);
        let before = pieces.next().unwrap_or_default();
        let indicator =
            |at| before.get(at).filter(|it: &&u8| it.is_ascii_graphic() && **it != b'\\');
        let indicators = [0, 1].map(|at| indicator(at).map_or(' ', |&byte| byte.into()));
        self.push(Field::data(&tag.0, indicators));
        let mut at = start + before.len();
        if before.len() > 4 {
            // Text with no delimiter before it can only be the first subfield.
            self.push_subfield('a', decode(&before[2..]), start + 2..at);
        }
        for piece in pieces {
            let end = at + 1 + piece.len();
            if let Some((&code, value)) = piece.split_first() {
                self.push_subfield(code.into(), decode(value), at + 2..end);
            }
            at = end;
        }
    }

    pub(super) fn push_subfield(&mut self, code: char, value: String, span: Range<usize>) {
        if let Some(Ok(record)) = &mut self.record
            && let Some(field) = record.fields.last_mut()
        {
            field.push(code, value);
            self.spans.push(span);
        }
    }
}

pub(crate) enum Source {
    Iso2709(Iso2709),
    Xml(MarcXml),
    Mnemonic(Mnemonic),
    Json(MarcJson),
    Aleph(Aleph),
}

impl Source {
    pub(crate) fn new(input: Input) -> Result<Self> {
        Ok(match input.format() {
            Format::Iso2709 => Self::Iso2709(Iso2709::new(input)),
            Format::MarcXml => Self::Xml(MarcXml::new(input)),
            Format::Mrk => Self::Mnemonic(Mnemonic::new(input)),
            Format::MarcJson => Self::Json(MarcJson::new(input)),
            Format::Aleph => Self::Aleph(Aleph::new(input)),
            _ => return Err(input.refuse("give MARC as ISO 2709, MARCXML or .mrk")),
        })
    }

    pub(super) fn read(&mut self, wanted: Wanted) -> Result<Option<Reading>> {
        match self {
            Self::Iso2709(source) => source.read(wanted),
            Self::Xml(source) => source.read(wanted),
            Self::Mnemonic(source) => source.read(wanted),
            Self::Json(source) => source.read(wanted),
            Self::Aleph(source) => source.read(wanted),
        }
    }
}

/// Iterates over the records of a file. A broken record is an [`Entry`] like the others; an
/// error ends the iteration.
pub struct Reader {
    source: Option<Source>,
    records: u64,
}

impl Reader {
    /// Fails if the input is not MARC.
    pub fn new(input: Input) -> Result<Self> {
        Ok(Self { source: Some(Source::new(input)?), records: 0 })
    }
}

impl Reader {
    /// The next record. `bytes` gets all that was passed over on the way to its end.
    pub(crate) fn next_with(&mut self, mut bytes: impl FnMut(&[u8])) -> Option<Result<Entry>> {
        loop {
            let source = self.source.as_mut()?;
            let reading = source.read(|_, _, _| true);
            if reading.is_ok() {
                bytes(crate::cited::Source::held(source));
            }
            match reading.transpose()? {
                Ok(Reading { record: Some(record), unread, .. }) => {
                    self.records += 1;
                    return Some(Ok(Entry { number: self.records, record, unread }));
                }
                Ok(_) => {}
                Err(error) => {
                    self.source = None;
                    return Some(Err(error));
                }
            }
        }
    }
}

impl Iterator for Reader {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|_| {})
    }
}
