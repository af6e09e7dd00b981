//! A publisher's spreadsheet: rows to records, and records to rows that read back the same.

mod cells;
mod columns;
mod dates;
mod declared;
mod mapping;
mod misfit;
mod names;
mod numbers;
mod people;
mod prices;
mod rows;
mod writer;

use std::ops::ControlFlow;

pub use columns::ColumnReading;
pub use mapping::{Choices, ColumnMapping, Fallback, MappingError, Translation, mappable_fields};
pub(crate) use names::authors_in;
pub(super) use writer::TableWriter;
pub use writer::{write_csv_template, write_xlsx_template};

use super::entry::add_finds;
use super::{Content, Entry, ReadOptions, Reading, Remark};
use crate::input::Input;
use crate::sweep::{Clue, Expect, Rows, Sweep, says_spare};
use crate::table::{self, plan::Judge};
use crate::{Error, Result};
use columns::Columns;
use misfit::Misfits;

/// Gives an entry for each product in each row, and returns the remarks on the file as a whole.
pub(super) fn read(
    input: Input,
    options: &ReadOptions<'_>,
    sweep: &mut Sweep<'_>,
    each: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Result<Reading> {
    let name = input.name().to_owned();
    table::refuse_lookalike(&input)?;
    let mut table_options = table::Options::default();
    table_options.sheet.clone_from(&options.sheet);
    table_options.separator = options.separator;
    table_options.keep_going = true;
    let (mut remarks, mut readings, mut first_refusal) = (Vec::new(), Vec::new(), None);
    let (mut any_read, mut stopped) = (false, false);
    sweep.table(input, &table_options, |rows| {
        if stopped {
            return Ok(());
        }
        let sheet_name = rows.sheet().name().map(str::to_owned);
        let on_sheet = |message: &str| match &sheet_name {
            Some(name) => Remark::new(format_args!("sheet {name:?}: {message}")),
            None => Remark::new(message),
        };
        let planned = columns::judge(rows.sheet(), &options.choices.map, options.ranges)
            .and_then(|judge| Ok((Columns::of(rows.sheet(), judge.plan(), options)?, judge)));
        let (mut columns, mut judge) = match planned {
            Ok(planned) => planned,
            Err(cause) => {
                remarks.push(on_sheet(&format!("not read, because {cause}")));
                first_refusal.get_or_insert_with(|| on_sheet(&cause));
                return Ok(());
            }
        };
        any_read = true;
        readings.extend(columns.readings(rows.sheet()));
        for group in &columns.groups {
            for column in group {
                let expect = if column.is_for_issns { Expect::Serial } else { Expect::Book };
                rows.expect(column.index, expect, group[0].index);
            }
        }
        let (noted, described) = rows.above_header();
        let mut noted = noted.to_vec();
        for block in described {
            let [first, last] = [block.first(), block.last()].map(|it| it.hyphenated_with(options.ranges));
            remarks.push(on_sheet(&format!(
                "the numbers above the header, from {first} to {last}, are not counted as used; give a row to any that is"
            )));
        }
        let mut misfits = Misfits::default();
        while !stopped && rows.advance()? {
            // JSON may bring a new key in any row.
            if judge.follow(rows.sheet()) {
                columns = Columns::of(rows.sheet(), judge.plan(), options).map_err(Error::unsupported)?;
            }
            let misfit = misfits.cause(rows.sheet().row(), &columns);
            let entries = swept_entries(rows, &columns, &mut judge, options, misfit);
            stopped = entries.into_iter().any(|mut entry| {
                entry.sheet.clone_from(&sheet_name);
                entry.seen.append(&mut noted);
                each(entry).is_break()
            });
        }
        remarks.extend(columns.remarks().iter().map(|remark| on_sheet(remark)));
        Ok(())
    })?;
    match first_refusal {
        Some(cause) if !any_read => Err(Error::unsupported(cause).in_file(name)),
        None if !any_read => {
            Err(Error::malformed("it has no rows; save the sheet again").in_file(name))
        }
        _ => Ok(Reading { remarks, columns: readings }),
    }
}

/// The entries of the current row, with what the sweep found in it.
fn swept_entries(
    rows: &mut Rows<'_, '_, '_>,
    columns: &Columns,
    judge: &mut Judge<'_>,
    options: &ReadOptions<'_>,
    misfit: Option<String>,
) -> Vec<Entry> {
    let (row, passage) = (rows.sheet().row(), rows.passage());
    let is_misfit = misfit.is_some();
    let cells = judge.cells(row);
    let values = judge.row(row.number(), &cells);
    let mut entries =
        rows::entries(row, &values, columns, options, misfit, passage.numbers().next().is_some());
    // Any cell of such a row may be the one for its number.
    for find in passage.finds.iter().filter(|_| is_misfit) {
        if let (Clue::Unsure(readings), Some(entry)) = (&find.clue, entries.first_mut()) {
            entry.seen.extend(readings.iter().filter(|_| readings.len() == 1));
        }
    }
    let is_dismissed = |column| columns.dismissed.contains(&column);
    let read = add_finds(&mut entries, passage, |find| find.column.is_some_and(is_dismissed));
    let has_title = |entry: &Entry| {
        let title = match &entry.content {
            Content::Record(record, _) => &record.title.title,
            _ => entry.title.as_deref().unwrap_or_default(),
        };
        !title.is_empty() && !says_spare(title)
    };
    let is_listed = rows.is_bare() && !entries.iter().any(has_title);
    let is_sound =
        passage.finds.iter().all(|it| !matches!(it.clue, Clue::Unsure(_) | Clue::Vague(_)));
    for entry in entries.iter_mut().filter(|_| is_listed) {
        entry.is_listed = entry.number().is_some() || is_sound && !entry.seen.is_empty();
    }
    rows.confirm(&read, if is_listed { Clue::Listed } else { Clue::Named });
    entries
}
