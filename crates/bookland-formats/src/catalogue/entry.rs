//! What a catalogue file says, one record at a time.

use std::fmt;

use bookland_id::{Block, Number, Scheme};
use bookland_record::Record;
use serde::{Deserialize, Serialize};

use super::{Scope, Source};
use crate::sweep::{Clue, Find, Passage};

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
    /// Its row only lists the number, with no title or anything else beside it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_listed: bool,
    /// For a record that gives no number, the values in it that may be one all the same.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unread: Vec<Unread>,
    /// For an ONIX product, what its sender calls it and all that was sent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
}

/// A value that stands where no number is read, and that is or may be one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unread {
    /// The column's heading, the MARC field or the ONIX element.
    pub field: String,
    /// The value as written.
    pub text: String,
    /// What it may mean.
    pub readings: Vec<Block>,
    /// It is the one number in `readings`, beyond doubt.
    pub is_plain: bool,
}

impl Unread {
    fn of(find: &Find) -> Option<Self> {
        let mut readings: Vec<Block> = match &find.clue {
            Clue::Named(number) | Clue::Listed(number) => vec![(*number).into()],
            Clue::Unsure(numbers) => numbers.iter().map(|number| (*number).into()).collect(),
            Clue::Vague(run) => vec![*run],
            Clue::Prefix(_) => return None,
        };
        // An ISSN beside a book is its series'.
        readings.retain(|run| run.scheme() != Scheme::Issn);
        let (field, text, is_plain) =
            (find.field.clone(), find.text.clone(), find.clue.number().is_some());
        (!readings.is_empty()).then_some(Self { field, text, readings, is_plain })
    }
}

/// Gives the entries of one row or record what the sweep found in it, and gives the numbers that
/// their reader made out. A find that `is_excused` keeps no product from being numbered.
pub(super) fn add_finds(
    entries: &mut [Entry],
    passage: &Passage,
    is_excused: impl Fn(&Find) -> bool,
) -> Vec<Number> {
    const MOST_UNREAD: usize = 20;
    let mut read: Vec<_> = entries.iter().flat_map(|entry| entry.seen.iter().copied()).collect();
    for entry in entries.iter() {
        read.extend(entry.number());
        if let Content::Record(record, _) = &entry.content {
            read.extend(record.product.other_numbers());
        }
    }
    read.sort_unstable();
    read.dedup();
    let is_read = |find: &Find| match &find.clue {
        Clue::Unsure(readings) => readings.iter().any(|it| read.binary_search(it).is_ok()),
        clue => clue.number().is_some_and(|it| read.binary_search(&it).is_ok()),
    };
    for entry in entries {
        entry.seen.extend(passage.numbers());
        entry.seen.sort_unstable();
        entry.seen.dedup();
        if matches!(&entry.content, Content::Record(record, _) if record.number.is_none()) {
            let unread = passage.finds.iter().filter(|find| !is_read(find) && !is_excused(find));
            entry.unread = unread.filter_map(Unread::of).take(MOST_UNREAD).collect();
        }
    }
    read
}

impl Entry {
    /// An entry with no numbers seen and no warnings.
    pub fn new(position: u64, content: Content) -> Self {
        let (seen, warnings, unread) = Default::default();
        Self {
            position,
            sheet: None,
            content,
            title: None,
            seen,
            warnings,
            is_listed: false,
            unread,
            source: None,
        }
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
            Content::Deletion { number, .. } | Content::Fault { number, .. } => *number,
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
        /// The number, which stays used. Without it, the entry's source names the record.
        number: Option<Number>,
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
