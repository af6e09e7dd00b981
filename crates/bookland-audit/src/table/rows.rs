//! Judging a sheet row by row.

use bookland_formats::Result;
use bookland_formats::table::plan::{self, Demand, Facts, Found, Judge, Plan, Reading};
use bookland_formats::table::{Edit, Row, Sheet};
use bookland_id::{Form, Status};

use super::unread::Unread;
use crate::sink::{Role, Sink, Spot};
use crate::{Column, Planned, mend};
use bookland_formats::cited::Width;

/// Reads a sheet, and gives the number of repairable values that cannot be written.
pub(super) fn read(sheet: &mut Sheet<'_>, sink: &mut Sink<'_>) -> Result<u64> {
    let mut judge = Judge::new(Plan::of(sheet, &sink.wishes), sheet, Demand::Witness);
    let mut unread = Unread::new(sheet, judge.plan());
    let describes = sink.needs.about;
    let mut facts = if describes { Facts::of(judge.plan(), sheet) } else { Facts::default() };
    if !sink.needs.whole_rows {
        sheet.read_only(unread.width_needed().max(judge.width_needed()).max(facts.width_needed()));
    }
    sink.listener.start_sheet(sheet, judge.plan());
    let (mut rows, mut formulas, mut edits) = (0, 0, Vec::new());
    while sheet.next_row()?.is_some() {
        if judge.follow(sheet) {
            unread.follow(judge.plan());
            facts = Facts::of(judge.plan(), sheet);
        }
        sheet.widen_to_mentions();
        let row = sheet.row();
        if describes {
            facts.read(row, &mut sink.about);
        }
        if let Some(fault) = row.fault() {
            sink.broken(row.number(), fault)?;
            sink.end(row.number(), Some((row, sheet.headings())))?;
            continue;
        }
        let cells = judge.cells(row);
        let values = judge.row(row.number(), &cells);
        unread.look_at(row, &values);
        formulas += report(row, &values, &judge, sink, &mut edits)?;
        let added = sink.end(row.number(), Some((row, sheet.headings())))?;
        rows += 1;
        drop(values);
        drop(cells);
        if !added.is_empty() {
            sheet.add_cells(added);
        }
        edits.drain(..).for_each(|edit| sheet.edit(edit));
    }

    let (name, summary) = (sheet.name().map(str::to_owned), &mut sink.summary);
    let columns = judge.plan().columns();
    summary.plan.extend(columns.iter().map(|column| Planned::new(sheet, column)));
    let known = summary.columns.len();
    for column in columns.iter().filter(|column| unread.was_read(column)) {
        summary.columns.push(Column { sheet: name.clone(), name: column.name.clone() });
        if column.keeps_form && sink.options.form.is_some() {
            summary.remarks.push(format!(
                "Column {} keeps its form, as it may hold keys or prose; name the column to have it rewritten.",
                column.name
            ));
        }
    }
    if summary.columns.len() > known {
        summary.records += rows;
    }
    unread.finish(sheet, judge.plan(), summary);
    Ok(formulas)
}

/// Gives the number of repairable values in the row that cannot be written.
fn report(
    row: Row<'_>,
    values: &[Found<'_>],
    judge: &Judge<'_>,
    sink: &mut Sink<'_>,
    edits: &mut Vec<Edit>,
) -> Result<u64> {
    let mut formulas = 0;
    for (at, value) in values.iter().enumerate().filter(|(_, value)| !value.is_left_out) {
        let Found { column: index, cell, ref range, ref finding, .. } = *value;
        let column = &judge.plan().columns()[index];
        let form = form_for(column, sink.options.form).filter(|&form| {
            // Only its neighbours are read again, since a cell may hold thousands of values.
            let beside = |at| values.get(at).filter(|other: &&Found<'_>| other.column == index);
            let start = at.checked_sub(1).and_then(beside).map_or(0, |it| it.range.start);
            let end = beside(at + 1).map_or(cell.len(), |it| it.range.end);
            let near = (&cell[start..end], &(range.start - start..range.end - start));
            mend::stays_apart(near, finding, form, judge.diagnoser(index))
        });
        let role = match column.role {
            plan::Role::Own => Role::Own,
            plan::Role::Cancelled => Role::MarkedBad,
            _ => Role::Related,
        };
        let writable = !row.is_formula(index);
        formulas += u64::from(!writable && finding.status() == Status::Repairable);
        let (record, field, width) = (row.number(), &column.name, column.width);
        let spot = Spot { record, field, column: index, role, writable, width, form };
        if let Some(text) = sink.report(spot, finding, |_| Vec::new())? {
            edits.push(Edit { column: index, range: range.clone(), text });
        }
    }
    Ok(formulas)
}

/// The form for a column's good values, given the one that was asked for.
fn form_for(column: &plan::Column, asked: Option<Form>) -> Option<Form> {
    match asked.filter(|_| !column.keeps_form && column.reading != Reading::Unmistakable)? {
        Form::Hyphenated if column.width == Some(Width::Ten) => Some(Form::Isbn10Hyphenated),
        form => Some(form),
    }
}
