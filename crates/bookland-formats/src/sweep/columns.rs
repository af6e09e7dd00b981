//! What a sheet's columns mean to the sweep: which hold numbers, and which cells say nothing.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use bookland_id::{Number, Ranges};
use bookland_record::{Form, fold};

use super::Expect;
use super::spare::{says_in_use, says_no, says_spare};
use crate::table::plan::{self, Cue, Field, Meaning, Plan, Wishes};
use crate::table::{Heading, Label, Row, Sheet, is_missing};

/// A value on so many rows in succession is about the list, and not about one book.
const LONG_RUN: u64 = 10;

/// When a cell says something of the number beside it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Says {
    /// It is about whoever holds the numbers.
    Never,
    /// Unless it is a count, or the same on many rows.
    #[default]
    IfParticular,
    /// Unless it is the same on many rows.
    IfNotRepeated,
    /// It is a title or a name.
    Always,
    /// It is a product's form, or says whether or when the number was used.
    UnlessNo,
    /// The heading asks whether the number is free.
    IfNo,
}

#[derive(Default)]
pub(super) struct Column {
    pub name: String,
    pub expect: Expect,
    /// The first column that gives the same product's number.
    pub product: Option<usize>,
    /// Its heading says that its numbers are in use.
    pub is_of_used: bool,
    /// A reader takes its values as blocks.
    pub is_of_blocks: bool,
    says: Says,
    /// The long runs of one value among the first rows.
    runs: Vec<RangeInclusive<u64>>,
    /// The value in the last row, and on how many rows it has stood.
    latest: (String, u64),
    spare_rows: usize,
    /// Some numbers without a title have nothing in it, which shows how this list leaves a spare one.
    is_sparse: bool,
    /// Its heading speaks of a check digit.
    pub is_of_checks: bool,
    /// It gives the first number of a run, and the next column the last.
    pub starts_runs: bool,
}

impl Column {
    pub fn all_of(sheet: &Sheet<'_>, ranges: Ranges<'_>) -> Vec<Self> {
        let plan = Plan::of(sheet, &Wishes::new(ranges));
        let slot = |column: &plan::Column| {
            let own = column.meaning.filter(|it| it.is_number() && !it.is_doubtful);
            own.filter(|_| !plan.has_earlier_equal(column.index)).map(|it| (it.form, it.ordinal))
        };
        let slots: Vec<_> = plan.columns().iter().map(slot).collect();
        let column = |planned: &plan::Column| {
            let mut column = Self::headed(sheet, planned.index);
            column.product =
                slots[planned.index].and_then(|own| slots.iter().position(|it| *it == Some(own)));
            if column.expect == Expect::Unknown && planned.holds_books() {
                column.expect = Expect::Book;
            }
            column.read_ahead(sheet, planned.index);
            column
        };
        let mut columns: Vec<_> = plan.columns().iter().map(column).collect();
        for row in sheet.sample() {
            let cells: Vec<_> = (0..columns.len()).map(|index| row.text(index)).collect();
            let is_title = |(column, text): (&Self, &Cow<'_, str>)| {
                column.says == Says::Always && column.tells(text, row)
            };
            let has_number = cells.iter().any(|text| Number::parse(text).is_ok());
            if has_number && !columns.iter().zip(&cells).any(is_title) {
                columns
                    .iter_mut()
                    .zip(&cells)
                    .for_each(|(it, text)| it.is_sparse |= text.is_empty());
            }
        }
        columns
    }

    pub fn headed(sheet: &Sheet<'_>, index: usize) -> Self {
        let text = sheet.headings().get(index).map_or("", String::as_str);
        let heading = Heading::new(text);
        let has = |cue| heading.has(cue);
        let expect = match heading.label() {
            _ if heading.is_of_prefixes() => Expect::Prefix,
            Some(Label::Isbn | Label::Ismn | Label::Gtin | Label::Several) => Expect::Book,
            Some(Label::Issn) => Expect::Serial,
            _ if text.len() > 2 && text.parse::<Form>().is_ok() => Expect::Book,
            _ if has(Cue::OtherSystem) => Expect::Other,
            _ => Expect::Unknown,
        };
        let says = match Meaning::of(text).filter(|it| !it.is_doubtful).map(|it| it.field) {
            Some(Field::Title | Field::Subtitle | Field::Names(_) | Field::Surname) => Says::Always,
            Some(Field::City | Field::Country) => Says::Never,
            _ if has(Cue::Holder) => Says::Never,
            _ if says_spare(text) => Says::IfNo,
            Some(Field::Form) => Says::UnlessNo,
            _ if has(Cue::Used) => Says::UnlessNo,
            Some(Field::Number | Field::Ean) | None => Says::IfParticular,
            Some(_) => Says::IfNotRepeated,
        };
        let says_in_use_itself =
            [Cue::InUse, Cue::Cancelled, Cue::Related, Cue::Set, Cue::Notes].into_iter().any(has);
        let is_of_used =
            says_in_use_itself && !has(Cue::Not) || sheet.name().is_some_and(says_in_use);
        let (name, is_of_checks) = (sheet.column_name(index), has(Cue::CheckDigit));
        let next = Heading::new(sheet.headings().get(index + 1).map_or("", String::as_str));
        let starts_runs = has(Cue::Start) && next.has(Cue::End);
        Self { name, expect, is_of_used, is_of_checks, starts_runs, says, ..Self::default() }
    }

    /// Learns from the first rows what the heading does not say.
    fn read_ahead(&mut self, sheet: &Sheet<'_>, index: usize) {
        let cells: Vec<_> = sheet.sample().map(|row| (row.number(), row.text(index))).collect();
        let long = LONG_RUN.min(cells.len().max(3) as u64) as usize;
        let runs = cells.chunk_by(|one, next| one.1 == next.1).filter(|run| run.len() >= long);
        self.runs = runs.filter_map(|run| Some(run.first()?.0..=run.last()?.0)).collect();
        let values = || cells.iter().map(|(_, text)| text).filter(|text| !is_missing(text));
        if self.says == Says::Always {
            self.spare_rows = values().filter(|text| says_spare(text)).take(2).count();
        }
    }

    /// Follows the rows, each of which must be shown to it.
    pub fn pass(&mut self, text: &str) {
        if self.latest.0 != text {
            self.latest.0.replace_range(.., text);
            self.latest.1 = 0;
        }
        self.latest.1 += 1;
    }

    /// Whether this cell, which holds no number, says anything of those in its row.
    pub fn tells(&self, text: &str, row: Row<'_>) -> bool {
        let is_repeated =
            || self.latest.1 >= LONG_RUN || self.runs.iter().any(|run| run.contains(&row.number()));
        let is_count =
            || text.len() <= 8 && text.bytes().all(|it| it.is_ascii_digit() || it == b'X');
        match self.says {
            _ if text.is_empty() => false,
            Says::Never => false,
            Says::IfNo => says_no(text),
            // One row may well be a book that is called "Spare".
            Says::Always => !(says_spare(text) && self.spare_rows > 1 || fold(text).is_empty()),
            _ if says_in_use(text) => true,
            _ if is_missing(text) || says_spare(text) || says_no(text) => false,
            Says::UnlessNo => true,
            _ if self.is_sparse => true,
            Says::IfParticular if is_count() => false,
            _ => !is_repeated(),
        }
    }
}
