//! Tables: delimited text, plain lists, workbooks, JSON, SQL dumps, SQLite files and web pages.
//!
//! ```
//! use bookland_formats::input::Input;
//! use bookland_formats::table::{self, Options};
//!
//! let input = Input::from_bytes("list.csv", "Our list\n\nTitle;ISBN\nMaus;84-397-2071-8\n")?;
//! table::read(input, &Options::default(), |sheet| {
//!     assert_eq!(sheet.headings(), ["Title", "ISBN"]);
//!     while let Some(row) = sheet.next_row()? {
//!         assert_eq!((row.number(), &*row.text(0)), (4, "Maus"));
//!     }
//!     Ok(())
//! })?;
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod ahead;
mod collections;
mod column;
mod delimited;
mod guard;
mod json;
mod lookalike;
mod markup;
mod ods_size;
mod patch_document;
mod patch_text;
mod patch_xlsx;
pub mod plan;
mod row;
mod separator;
mod sheet;
mod split;
mod sql;
mod sqlite;
mod values;
mod workbook;
mod writer;

use std::io::Write;

pub use column::judge_column;
pub(crate) use json::{past_preamble, syntax, value_length};
pub use lookalike::refuse_lookalike;
pub(crate) use patch_xlsx::{attribute, part_index, place, sheet_part};
pub use plan::{Heading, Label};
pub use row::{Cell, Row, column_letters};
pub use separator::parse_separator;
pub use sheet::{Edit, Layout, Sheet};
pub(crate) use sql::is_dump;
pub(crate) use values::is_failed_formula;
pub use values::{findings_in, is_missing, is_total, may_be_issn};
pub use writer::Writer;

use crate::input::{Format, Input};
use crate::{Error, Result};
use sheet::Edits;

/// How to read a table. The default suits any file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Read only the sheet with this name, or at this position counted from 1.
    pub sheet: Option<String>,
    /// The separator of delimited text, where the detected one is wrong.
    pub separator: Option<u8>,
    /// Give a row that cannot be read, with its [`Row::fault`], rather than stop at it.
    pub keep_going: bool,
    /// Leave JSON in a cell of delimited text as it is, rather than give a column for each key.
    pub(crate) keeps_json_cells: bool,
}

/// Whether [`read`] takes this format.
pub fn reads(format: Format) -> bool {
    use Format::{Html, JsonLines, Ods, Sql, Sqlite, Text, Xls, Xlsb, Xlsx, XmlSpreadsheet};
    matches!(
        format,
        Text | JsonLines | Sql | Sqlite | Xlsx | Xlsb | Xls | Ods | XmlSpreadsheet | Html
    )
}

/// Calls `each` with every sheet that has anything in it. Text is one sheet with no name.
///
/// A table of a dump, or a collection in JSON, comes as several sheets of one name if many
/// records of others stand among its own.
pub fn read(
    input: Input,
    options: &Options,
    mut each: impl FnMut(&mut Sheet<'_>) -> Result<()>,
) -> Result<()> {
    let name = input.name().to_owned();
    match input.format() {
        Format::Text => read_text(input, options, None, &mut each),
        Format::JsonLines => json::read(input, options, None, &mut each),
        Format::Sql => sql::read(input, options, None, &mut each),
        Format::Sqlite => sqlite::read(input, options, &mut each),
        Format::Xlsx => workbook::read_xlsx(&input.into_archive()?, options, None, &mut each),
        Format::Xlsb | Format::Xls | Format::Ods => workbook::read_whole(input, options, &mut each),
        Format::Html | Format::XmlSpreadsheet => markup::read(input, options, &mut each),
        _ => Err(input.refuse("give a table: CSV, TSV, XLSX, XLS, ODS, JSON or an SQL dump")),
    }
    .map_err(|error| error.in_file(name))
}

/// Reads like [`read`], and writes the file to `out` with the changes made by [`Sheet::edit`].
///
/// Text, JSON and SQL keep every other byte. A workbook keeps every other cell and part.
pub fn patch(
    input: Input,
    options: &Options,
    out: &mut dyn Write,
    mut each: impl FnMut(&mut Sheet<'_>) -> Result<()>,
) -> Result<()> {
    let name = input.name().to_owned();
    match input.format() {
        Format::Text => {
            let mut out = input.encoding().writer(out)?;
            read_text(input, options, Some(&mut out), &mut each)
        }
        Format::Xlsx => {
            let archive = input.into_archive()?;
            let mut changes = patch_xlsx::Changes::new();
            workbook::read_xlsx(&archive, options, Some(&mut changes), &mut each)
                .and_then(|()| patch_xlsx::write(archive, &changes, out))
        }
        format @ (Format::JsonLines | Format::Sql) => {
            let (whole, mut splices) = (input.keep()?, Vec::new());
            let read = if format == Format::Sql { sql::read } else { json::read };
            read(whole.open()?, options, Some(&mut splices), &mut each)
                .and_then(|()| patch_document::write(whole.open()?, splices, out))
        }
        _ => Err(input.refuse("that cannot be written back, so save it as XLSX or CSV first")),
    }
    .map_err(|error| error.in_file(name))
}

type Each<'a> = &'a mut dyn FnMut(&mut Sheet<'_>) -> Result<()>;

fn read_text(
    input: Input,
    options: &Options,
    out: Option<&mut dyn Write>,
    each: Each<'_>,
) -> Result<()> {
    refuse_sheet(options)?;
    let mut source = delimited::Lines::new(input.into_text(), options.separator)?;
    let edits = match out {
        Some(out) => Edits::Text(patch_text::Patcher::new(out, source.separator())),
        None => Edits::Ignored,
    };
    if options.keeps_json_cells {
        return Sheet::visit(None, &mut source, options, edits, each);
    }
    let mut source = json::with_its_columns(source, matches!(edits, Edits::Text(_)))?;
    Sheet::visit(None, &mut *source, options, edits, each)
}

fn refuse_sheet(options: &Options) -> Result<()> {
    match &options.sheet {
        Some(wanted) if wanted != "1" => Err(Error::unsupported(format_args!(
            "there is no sheet {wanted:?}, because it is not a workbook; leave the sheet out"
        ))),
        _ => Ok(()),
    }
}
