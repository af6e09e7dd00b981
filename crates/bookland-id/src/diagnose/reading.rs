//! What was made of one stretch of text.

use super::spreadsheet::Rounded;
use super::{NoteCode, Status};
use crate::{Gtin, Identifier, Kind, Number};

/// The digits of a barcode's add-on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Addon {
    pub value: u32,
    pub digits: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Reading<'a> {
    pub status: Status,
    pub kind: Option<Kind>,
    pub id: Option<Identifier<'a>>,
    pub codes: u32,
    /// The kind that a label or the caller asked for, if this is another.
    pub wanted: Option<Kind>,
    pub rounded: Option<Rounded>,
    pub addon: Option<Addon>,
    /// The variant digits, if an ISSN was read from its barcode number.
    pub variant: Option<u8>,
    /// The bytes that the identifier takes.
    pub len: usize,
    /// The same, with its add-on or the rest of its link.
    pub reach: usize,
    pub evidence: Evidence,
    /// Its label is another system's, such as OCLC.
    pub is_foreign: bool,
}

const _: () = assert!(NoteCode::ALL.len() <= u32::BITS as usize, "each code needs a bit");

/// How much the text looks like an identifier, right or wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// A few digits, such as a volume or a price.
    Slight,
    /// Enough digits, but they could be a telephone number.
    Fair,
    Strong,
}

impl<'a> Reading<'a> {
    const BLANK: Self = Self {
        status: Status::Invalid,
        kind: None,
        id: None,
        codes: 0,
        wanted: None,
        rounded: None,
        addon: None,
        variant: None,
        len: 0,
        reach: 0,
        evidence: Evidence::Fair,
        is_foreign: false,
    };

    #[inline]
    pub fn valid(id: impl Into<Identifier<'a>>) -> Self {
        let id = id.into();
        Self { status: Status::Valid, kind: Some(id.kind()), id: Some(id), ..Self::BLANK }
    }

    /// A GTIN, or the ISBN, ISMN or ISSN that it stands for.
    pub fn barcode(gtin: Gtin) -> Self {
        let variant = gtin.issn().map(|(_, variant)| variant);
        Self { variant, ..Self::valid(gtin.number().map_or(gtin.into(), Identifier::from)) }
    }

    #[inline]
    pub fn repaired(id: impl Into<Identifier<'a>>, code: NoteCode) -> Self {
        Self { status: Status::Repairable, ..Self::valid(id) }.noting(code)
    }

    #[inline]
    pub fn invalid(kind: Option<Kind>, code: NoteCode) -> Self {
        Self { kind, ..Self::BLANK }.noting(code)
    }

    #[inline]
    pub fn taking(self, len: usize) -> Self {
        Self { len, reach: len, ..self }
    }

    pub fn with(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }

    #[inline]
    pub fn noting(mut self, code: NoteCode) -> Self {
        self.note(code);
        self
    }

    #[inline]
    pub fn note(&mut self, code: NoteCode) {
        self.codes |= 1 << code as u32;
    }

    pub fn drop_note(&mut self, code: NoteCode) {
        self.codes &= !(1 << code as u32);
    }

    #[inline]
    pub fn has(&self, code: NoteCode) -> bool {
        self.codes >> code as u32 & 1 == 1
    }

    #[inline]
    pub fn has_notes(&self) -> bool {
        self.codes != 0
    }

    /// Notes a doubt. A repair that is in doubt is no longer the one answer, so it is withdrawn.
    #[inline]
    pub fn doubt(&mut self, code: NoteCode) {
        self.note(code);
        match self.status {
            Status::Valid | Status::Suspect => self.status = Status::Suspect,
            Status::Repairable | Status::Invalid => self.reject(),
        }
    }

    pub fn reject(&mut self) {
        (self.status, self.id) = (Status::Invalid, None);
    }

    #[inline]
    pub fn number(&self) -> Option<Number> {
        self.id.as_ref().and_then(Identifier::number)
    }
}
