//! Judging a sheet row by row.

use std::ops::Range;

use bookland_formats::Result;
use bookland_formats::table::{Edit, Heading, Row, Sheet, findings_in, is_total};
use bookland_id::{Finding, Status};

use super::choose::{self, Chosen, Mode};
use super::content::Sign;
use super::evidence::{self, Pair};
use crate::sink::{Sink, Spot};
use crate::{Column, mend};

/// One identifier of a row.
pub(super) struct Found<'a> {
    /// Its column's position among those chosen.
    pub slot: usize,
    pub range: Range<usize>,
    pub finding: Finding<'a>,
}

/// Reads a sheet, and gives the number of repairable values that formulas produce.
pub(super) fn read(sheet: &mut Sheet<'_>, sink: &mut Sink<'_>) -> Result<u64> {
    let mut plan = Plan::default();
    plan.extend(sheet, sink);
    let (mut rows, mut edits) = (0, Vec::new());
    while sheet.next_row()?.is_some() {
        if sheet.headings().len() > plan.considered {
            plan.extend(sheet, sink);
        }
        let row = sheet.row();
        match row.fault() {
            Some(fault) => sink.broken(row.number(), fault)?,
            None => {
                plan.judge(row, sink, &mut edits)?;
                rows += 1;
            }
        }
        edits.drain(..).for_each(|edit| sheet.edit(edit));
    }
    plan.columns.retain(|column| column.mode != Mode::Watched);
    for column in plan.columns.iter().filter(|it| it.keeps_form && sink.options.form.is_some()) {
        sink.summary.remarks.push(format!(
            "--to leaves column {} alone, as it may hold keys or prose; name it with --column.",
            column.name
        ));
    }
    let read = plan.columns.into_iter();
    let name = sheet.name().map(str::to_owned);
    let known = sink.summary.columns.len();
    sink.summary.columns.extend(read.map(|read| Column { sheet: name.clone(), name: read.name }));
    if sink.summary.columns.len() > known {
        sink.summary.records += rows;
    }
    Ok(plan.formulas)
}

#[derive(Default)]
struct Plan<'r> {
    /// How many of the sheet's columns have been chosen or passed over.
    considered: usize,
    columns: Vec<Chosen<'r>>,
    pairs: Vec<Pair>,
    formulas: u64,
}

impl<'r> Plan<'r> {
    fn extend(&mut self, sheet: &mut Sheet<'_>, sink: &Sink<'r>) {
        let wanted = &sink.options.columns;
        let asked: Vec<_> = wanted.iter().flat_map(|wanted| sheet.columns_named(wanted)).collect();
        let asked = (!wanted.is_empty()).then_some(&asked[..]);
        let known = self.columns.len();
        let new = self.considered..sheet.headings().len();
        self.considered = new.end;
        self.columns.extend(new.filter_map(|index| choose::choose(sheet, index, asked, sink)));
        if self.columns[known..].iter().any(|column| column.mode == Mode::Whole) {
            self.pairs = evidence::pairs(sheet, &self.columns);
        }
        sheet.read_only(self.columns.last().map_or(1, |column| column.index + 1));
    }

    fn judge(&mut self, row: Row<'_>, sink: &mut Sink<'_>, edits: &mut Vec<Edit>) -> Result<()> {
        let present = self.columns.iter().take_while(|column| column.index < row.width());
        let cells: Vec<_> = present.map(|column| row.written(column.index)).collect();
        let mut found = Vec::with_capacity(cells.len());
        for (slot, (column, cell)) in self.columns.iter_mut().zip(&cells).enumerate() {
            for (range, finding) in findings_in(cell, column.diagnoser_for(cell)) {
                let text = finding.text();
                let starts_as_word = !text.starts_with(|c: char| c.is_ascii_digit());
                if starts_as_word && is_furniture(text, column) {
                    continue;
                }
                if column.mode != Mode::Whole {
                    if Sign::of(&finding) != Sign::Unmistakable {
                        continue;
                    }
                    column.mode = Mode::Mixed;
                }
                found.push(Found { slot, range, finding });
            }
        }
        evidence::weigh(&self.pairs, &mut found);
        for (at, Found { slot, range, finding }) in found.iter().enumerate() {
            let column = &self.columns[*slot];
            let Chosen { index, ref name, role, width, .. } = *column;
            let cell = &*cells[*slot];
            let form = column.form(sink.options.form).filter(|&form| {
                // Only its neighbours are read again, since a cell may hold thousands of values.
                let beside = |at| found.get(at).filter(|other: &&Found<'_>| other.slot == *slot);
                let start = at.checked_sub(1).and_then(beside).map_or(0, |it| it.range.start);
                let end = beside(at + 1).map_or(cell.len(), |it| it.range.end);
                let near = (&cell[start..end], &(range.start - start..range.end - start));
                mend::stays_apart(near, finding, form, column.diagnoser_for(cell))
            });
            let writable = !row.is_formula(index);
            self.formulas += u64::from(!writable && finding.status() == Status::Repairable);
            let spot = Spot { record: row.number(), field: name, role, writable, width, form };
            if let Some(text) = sink.report(spot, finding)? {
                edits.push(Edit { column: index, range: range.clone(), text });
            }
        }
        Ok(())
    }
}

/// What a table holds that is no value: its header again, a comment, or the label of a total.
fn is_furniture(text: &str, column: &Chosen<'_>) -> bool {
    let has_digits = text.contains(char::is_numeric);
    if column.mode != Mode::Whole {
        return !has_digits;
    }
    text.trim_start_matches('\u{feff}') == column.name
        || (column.index == 0 && text.starts_with("# "))
        || (!has_digits && Heading::new(text).words().take(2).any(is_total))
}
