//! What became of each record, and of the file.

use bookland_id::word_enum;
use std::fmt;

use bookland_formats::catalogue::{ColumnReading, Content, Entry, Remark};
use bookland_id::{Number, Ranges};
use bookland_record::{Changed, Lack, Record};
use serde::Serialize;

use crate::{BlockId, BlockMove, Error, Holding, Message, Result};

word_enum! {
    #[non_exhaustive]
    pub enum Verdict {
        /// Entered under the number that the file gives.
        Added = "added",
        /// It had no number, and was given one.
        Assigned = "assigned",
        Updated = "updated",
        Unchanged = "unchanged",
        /// The sender deleted its record. The number stays used.
        Withdrawn = "withdrawn",
        /// It contradicts what the register holds under its number, which was left as it is.
        Conflict = "conflict",
        Rejected = "rejected",
        /// Its row has a number and nothing else. It is not issued until a person releases it.
        Listed = "listed",
    }
}

/// Why a record did not go in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ImportProblem {
    /// A stable name, such as `different-book`.
    pub code: String,
    #[serde(flatten)]
    pub remark: Remark,
}

impl fmt::Display for ImportProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remark.fmt(f)
    }
}

/// What became of one record of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Imported {
    /// The row as a spreadsheet numbers it, or the record or product counted from 1.
    pub record: u64,
    /// The sheet that the row is on, in a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    pub status: Verdict,
    /// A dry run leaves out a number that it would assign, since another may be next by then.
    pub id: Option<Number>,
    pub display: Option<String>,
    pub title: Option<String>,
    pub form: Option<&'static str>,
    /// Its number lies in none of the registrant's blocks.
    pub outside: bool,
    /// What the record, as stored, lacks of the minimum metadata.
    pub missing: Vec<Lack>,
    /// What an update changes.
    pub changes: Vec<Changed>,
    pub problem: Option<ImportProblem>,
    pub warnings: Vec<Remark>,
    #[serde(skip)]
    pub(super) drawn_on: Option<BlockId>,
}

impl Imported {
    /// A line for an entry about which nothing is decided yet. It takes the entry's warnings.
    pub(super) fn of(entry: &mut Entry, ranges: Ranges<'_>) -> Self {
        let mut line = Self {
            record: entry.position,
            sheet: entry.sheet.clone(),
            status: Verdict::Unchanged,
            id: None,
            display: None,
            title: entry.title.take(),
            form: None,
            outside: false,
            missing: Vec::new(),
            changes: Vec::new(),
            problem: None,
            warnings: std::mem::take(&mut entry.warnings),
            drawn_on: None,
        };
        line.set_number(entry.number(), ranges);
        if let Content::Record(record, _) = &entry.content {
            line.describe(record);
        }
        line
    }

    pub(super) fn set_number(&mut self, number: Option<Number>, ranges: Ranges<'_>) {
        self.id = number;
        self.display = number.map(|number| number.hyphenated_with(ranges).into());
    }

    pub(super) fn describe(&mut self, record: &Record) {
        self.title = Some(record.title.title.clone()).filter(|title| !title.is_empty());
        self.form = record.product.named_form().map(|form| form.word());
    }

    pub(super) fn reject(&mut self, code: &str, remark: Remark) {
        self.status = Verdict::Rejected;
        self.problem = Some(ImportProblem { code: code.to_owned(), remark });
    }

    /// Makes a refusal this record's problem. Any other error ends the import.
    pub(super) fn refuse(&mut self, error: Error) -> Result<()> {
        const CONFLICTS: &[&str] = &[
            "different-book",
            "different-product",
            "maybe-numbered",
            "needs-new-edition",
            "needs-new-format",
            "needs-reason",
            "number-unread",
            "reference-elsewhere",
            "number-void",
        ];
        let Error::Refused(refusal) = error else { return Err(error) };
        self.reject(refusal.message.code(), Remark::new(&refusal));
        if CONFLICTS.contains(&refusal.message.code()) {
            self.status = Verdict::Conflict;
        }
        Ok(())
    }
}

/// What became of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ImportSummary {
    pub added: u64,
    pub assigned: u64,
    pub updated: u64,
    pub unchanged: u64,
    pub withdrawn: u64,
    pub conflicts: u64,
    pub rejected: u64,
    pub listed: u64,
    /// How many of those added have outside numbers.
    pub outside: u64,
    /// How many of those added, assigned or updated lack part of the minimum metadata.
    pub incomplete: u64,
    /// The blocks that the file bears on, as they then stand.
    pub blocks: Vec<Holding>,
    /// The same before and after, jumps first.
    pub moves: Vec<BlockMove>,
    /// About the agency's prefixes that the file names and that have no block, and about blocks
    /// that it leaves low.
    pub warnings: Vec<Message>,
    /// Remarks on the file as a whole.
    pub remarks: Vec<Remark>,
    /// For a table, what each column was taken for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<ColumnReading>,
}

impl ImportSummary {
    pub(super) fn count(&mut self, line: &Imported) {
        *match line.status {
            Verdict::Added => &mut self.added,
            Verdict::Assigned => &mut self.assigned,
            Verdict::Updated => &mut self.updated,
            Verdict::Unchanged => &mut self.unchanged,
            Verdict::Withdrawn => &mut self.withdrawn,
            Verdict::Conflict => &mut self.conflicts,
            Verdict::Rejected => &mut self.rejected,
            Verdict::Listed => &mut self.listed,
        } += 1;
        let is_written =
            matches!(line.status, Verdict::Added | Verdict::Assigned | Verdict::Updated);
        self.outside += u64::from(line.outside && line.status == Verdict::Added);
        self.incomplete += u64::from(is_written && !line.missing.is_empty());
    }

    pub fn records(&self) -> u64 {
        self.added
            + self.assigned
            + self.updated
            + self.unchanged
            + self.withdrawn
            + self.listed
            + self.problems()
    }

    /// How many records did not go in.
    pub fn problems(&self) -> u64 {
        self.conflicts + self.rejected
    }
}
