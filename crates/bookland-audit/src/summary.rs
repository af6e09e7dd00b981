//! What was read, and how much of it was wrong.

use std::fmt;

use bookland_formats::input::{Format, Input};
use bookland_id::Status;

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
    /// Not valid, in a place that the format keeps for such values.
    pub marked_bad: u64,
    /// Values whose number an earlier record has too.
    pub duplicates: u64,
    /// Records that could not be read.
    pub broken: u64,
    /// Repairable values that `fix` mended.
    pub mended: u64,
    /// Valid values that `fix` wrote in another form.
    pub rewritten: u64,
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

    /// How many values were judged.
    pub fn values(&self) -> u64 {
        self.valid + self.repairable + self.suspect + self.invalid + self.marked_bad
    }

    /// How many values and records still need someone's attention.
    pub fn problems(&self) -> u64 {
        self.repairable - self.mended + self.suspect + self.invalid + self.broken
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
