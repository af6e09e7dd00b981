//! What a catalogue file says, one record at a time.

use std::fmt;

use bookland_id::Number;
use bookland_record::Record;
use serde::{Deserialize, Serialize};

use super::Scope;

/// One product or row. A MARC record gives an entry for each of its numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The row as a spreadsheet numbers it, or the record or product counted from 1.
    pub position: u64,
    /// The sheet that the row is on, in a workbook.
    pub sheet: Option<String>,
    /// What it says.
    pub content: Content,
    /// The title of a faulty record, if that much could be read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// Every number that the record names, its own included, even if the record is faulty.
    pub seen: Vec<Number>,
    /// What was left out or mended on the way.
    pub warnings: Vec<Remark>,
}

impl Entry {
    /// An entry with no numbers seen and no warnings.
    pub fn new(position: u64, content: Content) -> Self {
        Self { position, sheet: None, content, title: None, seen: Vec::new(), warnings: Vec::new() }
    }

    /// Names a fault by the title that it was found with.
    pub(super) fn name_fault(&mut self, title: &str) {
        const LONGEST: usize = 200;
        if matches!(self.content, Content::Fault { .. }) {
            let title = bookland_record::tidy(&title.chars().take(LONGEST).collect::<String>());
            self.title = Some(title).filter(|title| !title.is_empty());
        }
    }

    /// The number that the entry is about.
    pub fn number(&self) -> Option<Number> {
        match &self.content {
            Content::Record(record, _) => record.number,
            Content::Deletion { number, .. } => Some(*number),
            Content::Fault { number, .. } => *number,
        }
    }
}

/// What an [`Entry`] says.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    /// A description of a product. Its number is `None` only if the source gives none.
    Record(Box<Record>, Scope),
    /// The sender withdraws its record of this number.
    Deletion {
        /// The number, which stays used.
        number: Number,
        /// The sender's words.
        reason: Option<String>,
    },
    /// The record cannot be used.
    Fault {
        /// The record's own number, if that much could be read.
        number: Option<Number>,
        /// What is wrong.
        cause: Remark,
    },
}

/// Something to tell the person who supplied a record.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remark {
    /// The column's heading, the MARC field or the ONIX element.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// The value as written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The cause, and what to do next.
    pub message: String,
}

impl Remark {
    /// A remark on the record as a whole.
    pub fn new(message: impl fmt::Display) -> Self {
        Self { field: None, text: None, message: message.to_string() }
    }

    /// A remark on one value.
    pub fn at(field: &str, text: &str, message: impl fmt::Display) -> Self {
        const LONGEST: usize = 120;
        let text = match text.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        let text = Some(text).filter(|text| !text.is_empty());
        Self { field: Some(field.to_owned()), text, message: message.to_string() }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.field, &self.text) {
            (Some(field), Some(text)) => write!(f, "{field} \"{text}\": ")?,
            (Some(field), None) => write!(f, "{field}: ")?,
            (None, _) => {}
        }
        f.write_str(&self.message)
    }
}
