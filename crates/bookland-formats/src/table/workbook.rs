//! The sheets of XLSX, XLSB, XLS and ODS workbooks.

use std::fmt::Display;
use std::io::{BufReader, Read, Seek};

use calamine::{Data, DataRef, Ods, Reader, SheetType, Sheets, Xls, Xlsb, Xlsx};

use super::patch_xlsx::Changes;
use super::row::{OwnedRow, Row, Shape};
use super::sheet::{Edits, Sheet, Source};
use super::values::NO_RESULT;
use super::{Each, Options};
use crate::input::{Archive, Format, Input};
use crate::limits::{MIB, WHOLE_FILE_BYTES};
use crate::{Error, Result};

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::malformed(format_args!(
        "the workbook cannot be read ({cause}); open it in a spreadsheet and save it again, \
         with no password"
    ))
}

/// Runs the workbook library, which can panic on a damaged file.
fn guarded<T, E: Display>(read: impl FnOnce() -> Result<T, E>) -> Result<T> {
    crate::panics::caught(read).ok_or_else(|| damaged("it is damaged"))?.map_err(damaged)
}

pub(super) fn check_whole(bytes: u64) -> Result<()> {
    if bytes > WHOLE_FILE_BYTES {
        return Err(Error::limit(format_args!(
            "more than {} MiB of it would have to be held in memory, which is the limit; \
             save it as CSV",
            WHOLE_FILE_BYTES / MIB as u64
        )));
    }
    Ok(())
}

/// XLSX is streamed, apart from the text that its cells share.
pub(super) fn read_xlsx(
    archive: &Archive,
    options: &Options,
    mut changes: Option<&mut Changes>,
    each: Each<'_>,
) -> Result<()> {
    let mut archive = archive.clone();
    check_whole(archive.by_name("xl/sharedStrings.xml").map_or(0, |part| part.size()))?;
    let mut book = guarded(|| Xlsx::new(BufReader::new(archive.into_inner().rewound())))?;
    for name in worksheets(&book, options)? {
        let mut reader = guarded(|| book.worksheet_cells_reader(&name))?;
        let next = || {
            let cell = guarded(|| reader.next_cell_with_formula_metadata())?;
            Ok(cell.map(|cell| Placed {
                row: cell.pos.0,
                column: cell.pos.1,
                formula: cell.formula.is_some(),
                value: match cell.value {
                    DataRef::Empty if cell.formula.is_some() => Data::String(NO_RESULT.into()),
                    value => value.into(),
                },
            }))
        };
        let edits = match changes.as_deref_mut() {
            Some(changes) => Edits::Xlsx(changes.entry(name.clone()).or_default()),
            None => Edits::Ignored,
        };
        Sheet::visit(Some(&name), &mut Grid::new(next), options, edits, each)?;
    }
    Ok(())
}

pub(super) fn read_whole(input: Input, options: &Options, each: Each<'_>) -> Result<()> {
    let format = input.format();
    let whole = if format == Format::Xls {
        input.into_seekable()?
    } else {
        let mut archive = input.into_archive()?;
        check_whole(archive.decompressed_size().unwrap_or(0).try_into().unwrap_or(u64::MAX))?;
        if format == Format::Ods {
            check_whole(super::ods_size::in_memory(&mut archive)?)?;
        }
        archive.into_inner().rewound()
    };
    check_whole(whole.size())?;
    let whole = BufReader::new(whole);
    let mut book = match format {
        Format::Xls => Sheets::Xls(guarded(|| Xls::new(whole))?),
        Format::Xlsb => Sheets::Xlsb(guarded(|| Xlsb::new(whole))?),
        _ => Sheets::Ods(guarded(|| Ods::new(whole))?),
    };
    for name in worksheets(&book, options)? {
        let range = guarded(|| book.worksheet_range(&name))?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = range.used_cells().map(|(row, column, value)| Placed {
            row: top + row as u32,
            column: left + column as u32,
            value: value.clone(),
            formula: false,
        });
        let mut grid = Grid::new(|| Ok(cells.next()));
        Sheet::visit(Some(&name), &mut grid, options, Edits::Ignored, each)?;
    }
    Ok(())
}

fn worksheets<R: Read + Seek>(book: &impl Reader<R>, options: &Options) -> Result<Vec<String>> {
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    Ok(match chosen_sheet(&names, options)? {
        Some(index) => vec![names[index].clone()],
        None => names,
    })
}

/// The index of the one sheet that was asked for.
pub(super) fn chosen_sheet(names: &[String], options: &Options) -> Result<Option<usize>> {
    let Some(wanted) = &options.sheet else { return Ok(None) };
    let folded = |name: &str| name.trim().to_lowercase();
    let by_name = names.iter().position(|name| folded(name) == folded(wanted));
    let by_position = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&i| i < names.len());
    by_name.or_else(by_position).map(Some).ok_or_else(|| {
        Error::unsupported(format_args!("there is no sheet {wanted:?}; choose from {names:?}"))
    })
}

/// A cell and its place, counted from 0.
pub(super) struct Placed {
    pub row: u32,
    pub column: u32,
    pub value: Data,
    pub formula: bool,
}

/// Gathers cells, which come in reading order, into rows.
pub(super) struct Grid<F> {
    next: F,
    waiting: Option<Placed>,
    ended: bool,
    row: OwnedRow,
}

impl<F: FnMut() -> Result<Option<Placed>>> Grid<F> {
    pub fn new(next: F) -> Self {
        Self { next, waiting: None, ended: false, row: OwnedRow::new() }
    }

    fn next_filled(&mut self) -> Result<Option<Placed>> {
        while self.waiting.is_none() && !self.ended {
            let cell = (self.next)()?;
            self.ended = cell.is_none();
            self.waiting = cell.filter(|cell| cell.value != Data::Empty);
        }
        Ok(self.waiting.take())
    }

    fn put(&mut self, cell: &Placed) -> Result<()> {
        let mut set = |shape, value: &dyn Display| {
            self.row.set(cell.column as usize, shape, value)?.formula = cell.formula;
            Ok(())
        };
        match &cell.value {
            Data::Int(number) => set(Shape::Number, number),
            Data::Float(number) => set(Shape::Number, number),
            Data::Bool(truth) => set(Shape::Bool, truth),
            Data::DateTimeIso(date) => set(Shape::Date, &date.trim_end_matches("T00:00:00")),
            // Past the year 9999 it is an identifier in a cell that was formatted as a date.
            Data::DateTime(date) if date.is_datetime() && (1.0..3e6).contains(&date.as_f64()) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                set(Shape::Date, &format_args!("{year:04}-{month:02}-{day:02}"))
            }
            Data::DateTime(date) => set(Shape::Number, &date.as_f64()),
            other => set(Shape::Text, other),
        }
    }
}

impl<F: FnMut() -> Result<Option<Placed>>> Source for Grid<F> {
    fn advance(&mut self, _wanted: usize) -> Result<bool> {
        let Some(first) = self.next_filled()? else { return Ok(false) };
        self.row.restart(u64::from(first.row) + 1);
        self.put(&first)?;
        while let Some(cell) = self.next_filled()? {
            if cell.row != first.row {
                self.waiting = Some(cell);
                break;
            }
            self.put(&cell)?;
        }
        Ok(true)
    }

    fn row(&self) -> Row<'_> {
        self.row.borrow()
    }
}
