//! The verdict on each value of a row, given the rest of the table.
//!
//! One wrong value in ten passes a check digit, so that alone mends nothing. A repair needs a column
//! that is known to hold the kind, and a second witness: the row (`row`), the column (`tally`) or
//! the numbers around it (`neighbours`). `zeros` weighs those for a number that lost its zeros. What
//! falls short is invalid, and `likely` says if one reading is still well ahead.

mod likely;
mod neighbours;
mod row;
mod tally;
mod zeros;

use std::borrow::Cow;
use std::ops::Range;

use bookland_id::{Diagnoser, Finding, Kind, NoteCode, Status};

pub use likely::judge_alone;
pub use row::judge_twins;

use super::sign::{Sign, is_attempt};
use super::{Column, Heading, Plan, Reading, Role};
use crate::table::{Row, Sheet, findings_in, is_total};
use neighbours::Neighbours;
use tally::Tally;
use zeros::Verdict;

/// How much evidence a reader asks for before it puts zeros back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demand {
    /// A second witness, as for rewriting a file.
    Witness,
    /// A known column and nothing against, for a reader that warns of each such number.
    NothingAgainst,
}

/// One value of a row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found<'a> {
    /// Its column, counted from 0.
    pub column: usize,
    /// The whole cell, as written.
    pub cell: &'a str,
    /// Where in the cell it stands.
    pub range: Range<usize>,
    /// What it is.
    pub finding: Finding<'a>,
    /// Its column's [`Reading`] leaves it out.
    pub is_left_out: bool,
    by_row: row::Says,
}

impl Found<'_> {
    /// How many things in it pass a check, or have the very shape of an identifier.
    pub fn lookalikes(&self) -> u64 {
        let mut mentioned = 0;
        crate::mentions::find(self.finding.text().as_bytes(), |_| mentioned += 1);
        let is_slip =
            self.finding.kind() == Some(Kind::Isbn) && self.finding.has(NoteCode::CheckDigit);
        mentioned.max((is_slip || Sign::of(&self.finding) >= Sign::Passes).into())
    }
}

/// Judges the rows of one sheet, which must be shown to it in order.
pub struct Judge<'r> {
    plan: Plan<'r>,
    demand: Demand,
    /// The columns that are read or speak against a repair, and for every column what its values show.
    read: Vec<usize>,
    tallies: Vec<Tally>,
    neighbours: Neighbours<'r>,
    /// The last row that was counted before any was judged.
    counted_through: u64,
}

impl<'r> Judge<'r> {
    /// Gathers evidence from all the rows that the sheet has read ahead.
    pub fn new(plan: Plan<'r>, sheet: &Sheet<'_>, demand: Demand) -> Self {
        let neighbours = Neighbours::new(plan.wishes.ranges);
        let (read, tallies) = (Vec::new(), Vec::new());
        let mut judge = Self { plan, demand, read, tallies, neighbours, counted_through: 0 };
        judge.take_new_columns();
        for row in sheet.ahead() {
            let cells = judge.cells(row);
            for found in judge.values(&cells).iter().filter(|it| !it.is_left_out) {
                judge.tallies[found.column].count_first(found, &mut judge.neighbours);
            }
            judge.counted_through = row.number();
        }
        judge.neighbours.sort();
        judge.tallies.iter_mut().for_each(Tally::forget_values);
        judge
    }

    /// Takes in the columns that JSON has brought since, and says whether there were any.
    #[inline]
    pub fn follow(&mut self, sheet: &Sheet<'_>) -> bool {
        let has_grown = sheet.headings().len() > self.tallies.len();
        if has_grown {
            self.plan.follow(sheet);
            self.take_new_columns();
        }
        has_grown
    }

    fn take_new_columns(&mut self) {
        for column in &self.plan.columns[self.tallies.len()..] {
            let is_needed = column.reading != Reading::Unread || column.holds_record_numbers();
            self.read.extend(is_needed.then_some(column.index));
            self.tallies.push(Tally::new(column.expected));
        }
    }

    /// The plan, in which a column that was only watched is read once it has had an identifier.
    pub fn plan(&self) -> &Plan<'r> {
        &self.plan
    }

    /// How many columns a row must be split into.
    pub fn width_needed(&self) -> usize {
        self.read.last().map_or(1, |last| last + 1)
    }

    /// What diagnoses the values of a column, before any evidence is weighed.
    #[inline]
    pub fn diagnoser(&self, column: usize) -> Diagnoser<'r> {
        self.plan.wishes.diagnoser(self.plan.columns[column].expected).in_table(true)
    }

    /// The cells that [`row`](Self::row) takes.
    #[inline]
    pub fn cells<'a>(&self, row: Row<'a>) -> Vec<Cow<'a, str>> {
        let present = &self.read[..self.read.partition_point(|&column| column < row.width())];
        present.iter().map(|&column| row.written(column)).collect()
    }

    /// The values of the row with this number, in order.
    pub fn row<'a>(&mut self, number: u64, cells: &'a [Cow<'a, str>]) -> Vec<Found<'a>>
    where
        'r: 'a,
    {
        let mut found = self.values(cells);
        if number > self.counted_through {
            for found in found.iter().filter(|it| !it.is_left_out) {
                self.tallies[found.column].count_later(found, &mut self.neighbours);
            }
        }
        for pair in &self.plan.pairs {
            if let Some([a, b]) = only_values(&mut found, pair.columns) {
                let precisions = pair.columns.map(|column| self.tallies[column].precision());
                let is_known = pair
                    .columns
                    .iter()
                    .any(|&at| self.plan.columns[at].is_known || self.tallies[at].has_thirteens());
                let says = row::weigh(
                    [&mut a.finding, &mut b.finding],
                    pair.forms_differ,
                    precisions,
                    is_known,
                );
                (a.by_row, b.by_row) = (a.by_row.and(says[0]), b.by_row.and(says[1]));
            }
        }
        let mut has_invalid = false;
        for value in found.iter_mut().filter(|it| !it.is_left_out) {
            self.weigh(value, cells);
            has_invalid |= value.finding.status() == Status::Invalid;
        }
        if has_invalid {
            self.favour(&mut found);
        }
        found
    }

    #[inline]
    fn values<'a>(&mut self, cells: &'a [Cow<'a, str>]) -> Vec<Found<'a>>
    where
        'r: 'a,
    {
        let mut found = Vec::with_capacity(cells.len());
        for (&index, cell) in self.read.iter().zip(cells) {
            let diagnoser = self.diagnoser(index);
            let column = &mut self.plan.columns[index];
            if column.reading == Reading::Unread {
                continue;
            }
            for (range, mut finding) in findings_in(cell, diagnoser) {
                let text = finding.text();
                if !text.starts_with(|c: char| c.is_ascii_digit()) && is_furniture(text, column) {
                    continue;
                }
                if finding.span().len() < cell.len() {
                    likely::note_other_system(&mut finding, cell, range.start);
                }
                let is_left_out = match column.reading {
                    Reading::Whole => false,
                    Reading::Attempts => !is_attempt(&finding),
                    _ => Sign::of(&finding) != Sign::Unmistakable,
                };
                if column.reading == Reading::Watched && !is_left_out {
                    column.start_reading(finding.kind());
                }
                let by_row = row::Says::Nothing;
                found.push(Found { column: index, cell, range, finding, is_left_out, by_row });
            }
        }
        found
    }

    /// Keeps or withdraws the repair of a number that lost its zeros, and names one that was cut short or rounded.
    #[inline]
    fn weigh(&self, value: &mut Found<'_>, cells: &[Cow<'_, str>]) {
        let (column, tally) = (&self.plan.columns[value.column], &self.tallies[value.column]);
        let finding = &mut value.finding;
        if value.by_row == row::Says::Agrees {
            return;
        }
        if zeros::is_cut_short(finding, tally, &self.neighbours) {
            return finding.mark_cut_short();
        }
        if tally.has_zeros_for_check_digits()
            && finding.status() != Status::Repairable
            && !finding.has(NoteCode::Rounded)
            && let Some(value) = tally::ending_in_zero(finding)
        {
            return finding.mark_rounded(value);
        }
        let Some(padded) = tally::padded(finding) else { return };
        let is_record_number = |(&index, cell): (&usize, &Cow<'_, str>)| {
            self.plan.columns[index].role == Role::Other && cell.trim() == finding.text()
        };
        if self.read.iter().zip(cells).any(is_record_number) {
            return finding.mark_foreign();
        }
        let is_known = column.is_known || (tally.has_thirteens() && column.sense.allows_isbns());
        match zeros::verdict(finding, value.by_row, tally, &self.neighbours) {
            _ if !is_known && tally.has_short_codes() => finding.withdraw(),
            Verdict::Witnessed if is_known => {}
            Verdict::Witnessed | Verdict::Likely
                if is_known && self.demand == Demand::NothingAgainst => {}
            Verdict::Witnessed | Verdict::Likely => {
                finding.withdraw();
                finding.favour(padded);
            }
            Verdict::Doubtful => finding.withdraw(),
        }
    }

    #[cold]
    fn favour(&self, found: &mut [Found<'_>]) {
        for pair in &self.plan.pairs {
            if let Some([a, b]) = only_values(found, pair.columns) {
                follow_copy(a, b);
                follow_copy(b, a);
                likely::by_twin(
                    &mut a.finding,
                    &b.finding,
                    self.tallies[a.column].rounds_to_twelve(),
                );
                likely::by_twin(
                    &mut b.finding,
                    &a.finding,
                    self.tallies[b.column].rounds_to_twelve(),
                );
            }
        }
        for value in found.iter_mut().filter(|it| !it.is_left_out) {
            if !value.finding.has(NoteCode::RowMismatch) {
                likely::by_column(
                    &mut value.finding,
                    &self.tallies[value.column],
                    &self.neighbours,
                );
            }
        }
    }
}

/// The same digits in two columns are mended in both, if either column has the evidence.
fn follow_copy(copy: &mut Found<'_>, original: &Found<'_>) {
    let mended = tally::padded(&original.finding).and(original.finding.isbn());
    if let Some(isbn) = mended.filter(|_| {
        copy.finding.has(NoteCode::LostZeros) && !copy.finding.has(NoteCode::RowMismatch)
    }) {
        copy.finding.confirm(isbn);
    }
}

/// A row's value in each of two columns. A cell with several says nothing certain.
#[inline]
fn only_values<'f, 'a>(
    found: &'f mut [Found<'a>],
    columns: [usize; 2],
) -> Option<[&'f mut Found<'a>; 2]> {
    let only = |column| {
        let first = found.iter().position(|found| found.column == column)?;
        found.get(first + 1).is_none_or(|next| next.column != column).then_some(first)
    };
    let places = [only(columns[0])?, only(columns[1])?];
    found.get_disjoint_mut(places).ok()
}

/// What a table holds that is no value: its header again, a comment, or the label of a total.
fn is_furniture(text: &str, column: &Column) -> bool {
    let has_digits = text.contains(char::is_numeric);
    if !matches!(column.reading, Reading::Whole | Reading::Attempts) {
        return !has_digits;
    }
    text.trim_start_matches('\u{feff}') == column.name
        || (column.index == 0 && text.starts_with("# "))
        || (!has_digits && Heading::new(text).words().take(2).any(is_total))
}
