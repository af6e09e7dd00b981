//! Writing CSV and XLSX that a spreadsheet will neither damage nor run.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Seek, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::{Cell, guard};
use crate::limits::MIB;
use crate::panics::caught;
use crate::{Error, Result};

/// The rows that one sheet holds.
const SHEET_ROWS: u32 = 1_048_576;

/// Writes a table row by row, in constant memory.
///
/// In XLSX, text is stored as text. In CSV, text that a spreadsheet would run as a formula or
/// turn into a number or a date gets an apostrophe before it, which [`Row::text`](super::Row::text)
/// removes. An ISBN with its hyphens needs none.
pub struct Writer<W: Write>(Target<W>);

enum Target<W: Write> {
    /// With the test for text that needs an apostrophe.
    Csv(Box<csv::Writer<W>>, fn(&str) -> bool),
    Xlsx(Box<Book>, W),
}

impl<W: Write> Writer<W> {
    /// CSV in UTF-8, with the byte-order mark that Excel needs to read it as such.
    pub fn csv(mut out: W, headings: &[impl AsRef<str>]) -> Result<Self> {
        out.write_all("\u{feff}".as_bytes())?;
        Self::guarded_csv(out, headings, guard::is_needed)
    }

    /// CSV in UTF-8 for another program to load: no byte-order mark, and no apostrophe before a
    /// code or a telephone number. Text that a spreadsheet could run still gets one.
    pub fn csv_for_programs(out: W, headings: &[impl AsRef<str>]) -> Result<Self> {
        Self::guarded_csv(out, headings, guard::is_needed_for_programs)
    }

    fn guarded_csv(out: W, headings: &[impl AsRef<str>], guards: fn(&str) -> bool) -> Result<Self> {
        let mut builder = csv::WriterBuilder::new();
        let csv = builder.terminator(csv::Terminator::CRLF).flexible(true).from_writer(out);
        let mut writer = Self(Target::Csv(Box::new(csv), guards));
        writer.row(headings.iter().map(AsRef::as_ref))?;
        Ok(writer)
    }

    /// A workbook. Rows that do not fit on one sheet go on to another.
    pub fn xlsx(out: W, headings: &[impl AsRef<str>]) -> Result<Self> {
        let mut book = Book {
            workbook: Workbook::new(),
            headings: headings.iter().map(|heading| heading.as_ref().to_owned()).collect(),
            widths: Vec::new(),
            sheets: 0,
            next_row: 0,
            text: Format::new().set_num_format("@"),
            date: Format::new().set_num_format("yyyy-mm-dd"),
        };
        guarded(|| book.start_sheet())?;
        Ok(Self(Target::Xlsx(Box::new(book), out)))
    }

    /// Writes one row.
    pub fn row<'a>(&mut self, cells: impl IntoIterator<Item = impl Into<Cell<'a>>>) -> Result<()> {
        let cells = cells.into_iter().map(Into::into);
        match &mut self.0 {
            Target::Csv(csv, guards) => csv
                .write_record(cells.map(|cell| csv_bytes(cell, *guards)))
                .map_err(|error| match error.into_kind() {
                    csv::ErrorKind::Io(error) => error.into(),
                    other => Error::malformed(format_args!("{other:?}")),
                }),
            Target::Xlsx(book, _) => guarded(|| book.row(cells))
                .map_err(|error| error.at(format_args!("row {}", book.next_row + 1))),
        }
    }

    /// Ends the table and gives the output back.
    pub fn finish(self) -> Result<W> {
        match self.0 {
            Target::Csv(csv, _) => csv.into_inner().map_err(|error| error.into_error().into()),
            Target::Xlsx(mut book, mut out) => {
                let mut draft = tempfile::spooled_tempfile(16 * MIB);
                guarded(|| book.end_sheet())?;
                guarded(|| book.workbook.save_to_writer(&mut draft))?;
                draft.rewind()?;
                io::copy(&mut draft, &mut out)?;
                Ok(out)
            }
        }
    }
}

fn csv_bytes(cell: Cell<'_>, guards: fn(&str) -> bool) -> Cow<'_, [u8]> {
    let text = match cell {
        Cell::Empty => return Cow::Borrowed(b""),
        Cell::Text(text) if guards(&text) => format!("'{text}"),
        Cell::Text(Cow::Borrowed(text)) => return Cow::Borrowed(text.as_bytes()),
        Cell::Text(Cow::Owned(text)) => text,
        // The same digits, and far sooner.
        Cell::Number(number) if number == f64::from(number as u32) => (number as u32).to_string(),
        Cell::Number(number) => number.to_string(),
        Cell::Date(date) => date.to_string(),
        Cell::Bool(truth) => truth.to_string(),
    };
    Cow::Owned(text.into_bytes())
}

/// Runs the workbook library, which panics when it cannot write its temporary file.
fn guarded(write: impl FnOnce() -> Result<(), XlsxError>) -> Result<()> {
    let no_room = |cause: &dyn Display| {
        let folder = std::env::temp_dir();
        io::Error::other(format!(
            "cannot use the temporary folder {} ({cause}); make room there, or name another in TMPDIR",
            folder.display()
        ))
    };
    match caught(write).ok_or_else(|| no_room(&"it seems to be full"))? {
        Ok(()) => Ok(()),
        Err(XlsxError::IoError(cause) | XlsxError::TempFileError(_, cause)) => {
            Err(no_room(&cause).into())
        }
        Err(XlsxError::ZipError(cause)) => Err(no_room(&cause).into()),
        Err(error) => Err(Error::limit(format_args!(
            "a workbook cannot hold it ({error}); write CSV instead"
        ))),
    }
}

struct Book {
    workbook: Workbook,
    headings: Vec<String>,
    /// The longest text so far in each column.
    widths: Vec<usize>,
    sheets: usize,
    next_row: u32,
    text: Format,
    date: Format,
}

impl Book {
    fn start_sheet(&mut self) -> Result<(), XlsxError> {
        let bold = Format::new().set_bold();
        let sheet = self.workbook.add_worksheet_with_constant_memory()?;
        sheet.set_freeze_panes(1, 0)?;
        for (column, heading) in (0..).zip(&self.headings) {
            // What is typed into the sheet later must stay text too.
            sheet.set_column_format(column, &self.text)?;
            sheet.write_string_with_format(0, column, heading, &bold)?;
        }
        self.widths = self.headings.iter().map(|heading| heading.chars().count() + 2).collect();
        (self.sheets, self.next_row) = (self.sheets + 1, 1);
        Ok(())
    }

    fn end_sheet(&mut self) -> Result<(), XlsxError> {
        let sheet = self.workbook.worksheet_from_index(self.sheets - 1)?;
        for (column, width) in (0..).zip(&self.widths) {
            sheet.set_column_width(column, (*width).clamp(10, 60) as f64 + 2.0)?;
        }
        if let Some(last) = self.headings.len().checked_sub(1) {
            sheet.autofilter(0, 0, self.next_row - 1, last as u16)?;
        }
        Ok(())
    }

    fn row<'a>(&mut self, cells: impl Iterator<Item = Cell<'a>>) -> Result<(), XlsxError> {
        if self.next_row == SHEET_ROWS {
            self.end_sheet()?;
            self.start_sheet()?;
        }
        let sheet: &mut Worksheet = self.workbook.worksheet_from_index(self.sheets - 1)?;
        let (row, general) = (self.next_row, Format::new().set_num_format("General"));
        for (column, cell) in (0..).zip(cells) {
            if let (Cell::Text(text), Some(width)) = (&cell, self.widths.get_mut(column as usize)) {
                *width = text.chars().count().max(*width);
            }
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) => sheet.write_string_with_format(row, column, text, &self.text),
                Cell::Number(n) => sheet.write_number_with_format(row, column, n, &general),
                Cell::Bool(truth) => sheet.write_boolean_with_format(row, column, truth, &general),
                Cell::Date(date) => {
                    let (year, month, day) = (date.year(), date.month(), date.day());
                    match ExcelDateTime::from_ymd(year as u16, month as u8, day as u8) {
                        Ok(day) => sheet.write_datetime_with_format(row, column, day, &self.date),
                        // A spreadsheet has no dates before 1900.
                        Err(_) => sheet.write_string(row, column, date.to_string()),
                    }
                }
            }?;
        }
        self.next_row += 1;
        Ok(())
    }
}
