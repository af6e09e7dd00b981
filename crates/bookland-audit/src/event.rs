//! What a check says as it reads.

use bookland_formats::{About, Result};
use bookland_id::{Finding, Status};
use serde::Serialize;

use crate::{Cause, Tidied};

/// Hears every event in the order of the file. An error from it stops the reading.
pub type Observer<'a> = &'a mut dyn FnMut(Event<'_>) -> Result<()>;

/// One thing found in a file.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A value, good or bad.
    Value(&'a Located<'a>),
    /// A record that could not be read. The ones after it are.
    Broken(&'a Broken<'a>),
}

/// A finding and its place.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Located<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// The sheet of a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<&'a str>,
    /// The file inside an EPUB, whose lines are counted on their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<&'a str>,
    /// The row as a spreadsheet numbers it, the record or product counted from 1, the line or the page.
    pub record: u64,
    /// The column's heading, the MARC subfield or the ONIX element; in running text, `line` or `page`.
    pub field: &'a str,
    /// What the value is, as it was read.
    #[serde(flatten)]
    pub finding: &'a Finding<'a>,
    /// The first record with the same ISBN or ISMN, if that is another one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_seen: Option<Earlier<'a>>,
    /// The format itself says that the value is cancelled or wrong, so it is no problem.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub marked_bad: bool,
    /// What `fix` wrote in its place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replacement: Option<&'a str>,
    /// What else `fix` did to its MARC field.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub tidied: &'a [Tidied],
    /// Its record's title and the like, with [`Options::describes`](crate::Options::describes).
    #[serde(skip)]
    pub about: Option<&'a About>,
    /// It names what its record describes, and not a series or another edition.
    #[serde(skip)]
    pub is_own: bool,
    /// Its column in a table.
    #[serde(skip)]
    pub(crate) column: usize,
}

/// An earlier record of the same file.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Earlier<'a> {
    /// Its sheet, if that is another one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<&'a str>,
    /// Its number.
    pub record: u64,
}

impl Located<'_> {
    /// Whether the value needs someone's attention.
    pub fn is_problem(&self) -> bool {
        !self.marked_bad && self.finding.status() != Status::Valid
    }

    /// Whether `fix` gave it new text, or tidied its field.
    pub fn is_changed(&self) -> bool {
        self.replacement.is_some() || !self.tidied.is_empty()
    }

    /// What there is to say about the value, if anything.
    pub fn cause(&self) -> Option<Cause> {
        if self.marked_bad { None } else { Cause::of(self.finding) }
    }
}

/// A record that could not be read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Broken<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// The record, product or line, counted from 1.
    pub record: u64,
    /// What is wrong with it.
    pub cause: &'a str,
}
