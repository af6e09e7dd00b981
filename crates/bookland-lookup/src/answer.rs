//! What a look-up gives.

use bookland_id::Number;
use bookland_record::{PartialDate, Record};
use serde::{Deserialize, Serialize};

/// How a look-up ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// A source has a record with this number as its own.
    Found,
    /// Every source answered, and none has one.
    NotFound,
    /// Some source did not answer, so nothing is known.
    Failed,
}

/// What the sources say of one number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// `None` for a value that is no number.
    pub id: Option<Number>,
    /// How it ended.
    pub status: Status,
    /// The source that found it or failed, or else the last that was asked.
    pub source: Option<String>,
    /// The book, if it was found.
    pub record: Option<Record>,
    /// The numbers of its other forms and editions.
    pub editions: Vec<Edition>,
    /// A record that was given for the number, and does not have it as its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub near: Option<Near>,
    /// Why it failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// Anything else to know, in sentences.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Words that the source's terms ask for wherever the answer is shown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub credit: Option<String>,
}

impl Answer {
    pub(crate) fn not_found(number: Number) -> Self {
        let (source, record, editions, near, error, notes, credit) = Default::default();
        Self {
            id: Some(number),
            status: Status::NotFound,
            source,
            record,
            editions,
            near,
            error,
            notes,
            credit,
        }
    }

    pub(crate) fn found(number: Number, record: Record) -> Self {
        let record = Some(Record { number: Some(number), ..record });
        Self { status: Status::Found, record, ..Self::not_found(number) }
    }

    pub(crate) fn near(number: Number, why: Nearness, record: Record) -> Self {
        Self { near: Some(Near { why, record }), ..Self::not_found(number) }
    }

    /// For a value that cannot be looked up.
    pub fn refused(why: impl Into<String>) -> Self {
        let (id, source, record, editions, near, notes, credit) = Default::default();
        Self {
            id,
            status: Status::Failed,
            source,
            record,
            editions,
            near,
            error: Some(why.into()),
            notes,
            credit,
        }
    }

    pub(crate) fn add_edition(&mut self, edition: Edition) {
        if Some(edition.id) != self.id && self.editions.iter().all(|known| known.id != edition.id) {
            self.editions.push(edition);
        }
    }

    /// Takes another record that the same source gave. The first that is the book itself counts.
    pub(crate) fn add(&mut self, other: Self) {
        match (&self.record, &other.record) {
            (Some(first), Some(later)) => {
                let (first, later) = (&first.title.title, &later.title.title);
                let note = format!("The source also has this number for “{later}”.");
                if !bookland_record::likeness::titles_differ(first, later) {
                    other.editions.into_iter().for_each(|edition| self.add_edition(edition));
                } else if !self.notes.contains(&note) {
                    self.notes.push(note);
                }
            }
            (None, _) if other.record.is_some() || self.near.is_none() => *self = other,
            _ => {}
        }
    }
}

/// Another form or edition. A source may give no more than its number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edition {
    /// Its number.
    pub id: Number,
    /// Its title.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    /// Its publisher.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub publisher: String,
    /// When it came out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<PartialDate>,
    /// The source's word for its form, such as `pbk.`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub qualifier: String,
}

impl Edition {
    pub(crate) fn new(id: Number, qualifier: &str) -> Self {
        Self {
            id,
            title: String::new(),
            publisher: String::new(),
            date: None,
            qualifier: qualifier.into(),
        }
    }
}

/// A record that may be of the same work, and is not shown to be this book.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Near {
    /// How it came up.
    pub why: Nearness,
    /// The record, with its own number if it has one.
    pub record: Record,
}

/// How a record stands to a number that is not its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Nearness {
    /// It lists the number as wrong or as another form's, as in MARC's 020 `$z`.
    Cancelled,
    /// It gives the number in a link to something else.
    Linked,
    /// It has no number at all to check.
    Unconfirmed,
}

/// Why a source gave no answer.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub cause: String,
    /// Asking it about another number would not help.
    pub is_lasting: bool,
}

impl Failure {
    pub fn new(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), is_lasting: false }
    }

    pub fn lasting(cause: impl ToString) -> Self {
        Self { is_lasting: true, ..Self::new(cause) }
    }
}
