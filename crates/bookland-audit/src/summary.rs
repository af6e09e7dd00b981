//! What was read, and how much of it was wrong.

use std::fmt;

use bookland_formats::input::{Format, Input};
use bookland_id::Status;

use crate::{Planned, Tidied};

/// A remark names this many places at most.
const LISTED_PLACES: usize = 12;

/// The outcome for one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The name of the file.
    pub file: String,
    /// What it turned out to be.
    pub format: Format,
    /// The same for people, with the separator and encoding of a text: `TSV, UTF-16LE`.
    pub described: String,
    /// What a record is called in this format: `row`, `line`, `record` or `product`.
    pub unit: &'static str,
    /// How many records were read.
    pub records: u64,
    /// The columns of a table that were read.
    pub columns: Vec<Column>,
    /// How many values had each status.
    pub counts: Counts,
    /// Anything else that the reader should know, such as a sheet that was left out.
    pub remarks: Vec<String>,
    /// Where what looks like identifiers was not read. The remarks say the same.
    pub passed_over: Vec<PassedOver>,
    /// What each column of a table was taken for.
    pub plan: Vec<Planned>,
}

/// A part of the file that was not read, and holds what look like identifiers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PassedOver {
    /// Such as `column Notes` or `field 500`.
    pub place: String,
    /// How many it holds.
    pub count: u64,
    /// The first row or record that has one.
    pub first_record: u64,
}

/// A column that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Its sheet in a workbook.
    pub sheet: Option<String>,
    /// Its heading, or its letters.
    pub name: String,
}

/// The values of a file as they were read. Each has one status, or is marked as bad.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Right as written.
    pub valid: u64,
    /// Wrong, with one answer.
    pub repairable: u64,
    /// The check digit holds, but something else does not.
    pub suspect: u64,
    /// Not an identifier as it stands.
    pub invalid: u64,
    /// The invalid values that have a likely reading.
    pub likely: u64,
    /// Not valid, in a place that the format keeps for such values.
    pub marked_bad: u64,
    /// Values whose number an earlier record has too.
    pub duplicates: u64,
    /// Records that could not be read.
    pub broken: u64,
    /// Repairable values that `fix` mended.
    pub mended: u64,
    /// Values for which `fix` wrote their likely reading, or what a person chose.
    pub accepted: u64,
    /// Valid values that `fix` wrote in another form.
    pub rewritten: u64,
    /// Invalid values that `fix` moved to MARC's subfield for them.
    pub moved: u64,
    /// Qualifiers that `fix` gave a subfield of their own.
    pub split: u64,
    /// Fields that `fix` added for an ISBN-13.
    pub added: u64,
}

impl Counts {
    pub(crate) fn add(&mut self, status: Status, marked_bad: bool) {
        *match status {
            Status::Valid => &mut self.valid,
            _ if marked_bad => &mut self.marked_bad,
            Status::Repairable => &mut self.repairable,
            Status::Suspect => &mut self.suspect,
            Status::Invalid => &mut self.invalid,
        } += 1;
    }

    pub(crate) fn add_tidied(&mut self, step: Tidied) {
        *match step {
            Tidied::Moved => &mut self.moved,
            Tidied::Split => &mut self.split,
            Tidied::Isbn13Added => &mut self.added,
        } += 1;
    }

    /// How many steps of tidying `fix` took.
    pub fn tidied(&self) -> u64 {
        self.moved + self.split + self.added
    }

    /// How many changes `fix` made.
    pub fn changes(&self) -> u64 {
        self.mended + self.accepted + self.rewritten + self.tidied()
    }

    /// How many values were judged.
    pub fn values(&self) -> u64 {
        self.valid + self.repairable + self.suspect + self.invalid + self.marked_bad
    }

    /// How many values and records still need someone's attention.
    pub fn problems(&self) -> u64 {
        self.repairable - self.mended + self.suspect + self.invalid + self.broken
            - self.accepted
            - self.moved
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} valid", counted(self.values(), "value"), grouped(self.valid))?;
        for (count, what) in [
            (self.repairable, "repairable"),
            (self.suspect, "suspect"),
            (self.invalid, "invalid"),
            (self.marked_bad, "already marked as bad"),
        ] {
            if count > 0 {
                write!(f, ", {} {what}", grouped(count))?;
            }
            if what == "invalid" && self.likely > 0 {
                write!(f, " ({} with a likely reading)", grouped(self.likely))?;
            }
        }
        for (count, noun) in [(self.duplicates, "duplicate"), (self.broken, "broken record")] {
            if count > 0 {
                write!(f, "; {}", counted(count, noun))?;
            }
        }
        Ok(())
    }
}

impl Summary {
    pub(crate) fn new(input: &Input) -> Self {
        Self {
            file: input.name().to_owned(),
            format: input.format(),
            described: input.format().name().to_owned(),
            unit: if input.format() == Format::Onix { "product" } else { "record" },
            records: 0,
            columns: Vec::new(),
            counts: Counts::default(),
            remarks: Vec::new(),
            passed_over: Vec::new(),
            plan: Vec::new(),
        }
    }

    pub(crate) fn passed_over(&mut self, place: String, count: u64, first_record: u64) {
        if count > 0 {
            self.passed_over.push(PassedOver { place, count, first_record });
        }
    }

    /// Puts what was passed over among the remarks.
    pub(crate) fn remark_on_unread(&mut self) {
        let (listed, rest) = self.passed_over.split_at(self.passed_over.len().min(LISTED_PLACES));
        for PassedOver { place, count, first_record } in listed {
            let (unit, count_shown) = (self.unit, grouped(*count));
            self.remarks.push(match count {
                1 => format!("Not read: 1 value that looks like an identifier in {place}, {unit} {first_record}."),
                _ => format!("Not read: {count_shown} values that look like identifiers in {place}, from {unit} {first_record}."),
            });
        }
        if !rest.is_empty() {
            let count = grouped(rest.iter().map(|it| it.count).sum());
            self.remarks.push(format!(
                "Not read: {count} more in {}.",
                counted(rest.len() as u64, "other place")
            ));
        }
    }

    /// What was read: `CSV, UTF-8; 474 rows; column ISBN`.
    pub fn scope(&self) -> String {
        let mut scope = format!("{}; {}", self.described, counted(self.records, self.unit));
        for columns in self.columns.chunk_by(|a, b| a.sheet == b.sheet) {
            let names: Vec<_> = columns.iter().map(|column| column.name.as_str()).collect();
            scope += if names.len() == 1 { "; column " } else { "; columns " };
            scope += &names.join(", ");
            if let Some(sheet) = &columns[0].sheet {
                scope += &format!(" of sheet {sheet}");
            }
        }
        scope
    }
}

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}
