//! A publisher's spreadsheet: rows to records, and records to rows that read back the same.

mod cells;
mod columns;
mod field;
mod mapping;
mod misfit;
mod names;
mod numbers;
mod rows;
mod writer;

use std::ops::ControlFlow;

pub use mapping::{ColumnMapping, MappingError};
pub(super) use writer::TableWriter;
pub use writer::{write_csv_template, write_xlsx_template};

use super::{Entry, ReadOptions, Remark};
use crate::input::Input;
use crate::table;
use crate::{Error, Result};
use columns::Columns;
use misfit::Misfits;

/// Gives an entry for each product in each row, and returns the remarks on the file as a whole.
pub(super) fn read(
    input: Input,
    options: &ReadOptions<'_>,
    each: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Result<Vec<Remark>> {
    let name = input.name().to_owned();
    table::refuse_lookalike(&input)?;
    let mut table_options = table::Options::default();
    table_options.sheet.clone_from(&options.sheet);
    table_options.separator = options.separator;
    table_options.keep_going = true;
    let (mut remarks, mut first_refusal) = (Vec::new(), None);
    let (mut any_read, mut stopped) = (false, false);
    table::read(input, &table_options, |sheet| {
        if stopped {
            return Ok(());
        }
        let sheet_name = sheet.name().map(str::to_owned);
        let on_sheet = |message: &str| match &sheet_name {
            Some(name) => Remark::new(format_args!("sheet {name:?}: {message}")),
            None => Remark::new(message),
        };
        let mut columns = match Columns::of(sheet, &options.mapping) {
            Ok(columns) => columns,
            Err(cause) => {
                remarks.push(on_sheet(&format!("not read, because {cause}")));
                first_refusal.get_or_insert_with(|| on_sheet(&cause));
                return Ok(());
            }
        };
        any_read = true;
        let mut noted: Vec<_> = sheet.preamble().flat_map(numbers::mentioned).collect();
        noted.sort_unstable();
        noted.dedup();
        // One may be the last that was used, but two are as likely to be the ends of a block.
        if let [first, .., last] = noted[..] {
            let [first, last] = [first, last].map(|it| it.hyphenated_with(options.ranges));
            remarks.push(on_sheet(&format!(
                "the numbers above the header, from {first} to {last}, are not counted as used; give a row to any that is"
            )));
            noted.clear();
        }
        let mut misfits = Misfits::default();
        while !stopped && sheet.next_row()?.is_some() {
            // JSON may bring a new key in any row.
            if sheet.headings().len() > columns.width {
                columns = Columns::of(sheet, &options.mapping).map_err(Error::unsupported)?;
            }
            let misfit = misfits.cause(sheet.row(), &columns);
            let entries = rows::entries(sheet.row(), &columns, options, misfit);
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
        _ => Ok(remarks),
    }
}
