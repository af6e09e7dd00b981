//! Catalogue files as [`Record`](bookland_record::Record)s: ONIX, MARC and tables, in and out.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use bookland_formats::catalogue::{self, Content, ReadOptions};
//! use bookland_formats::input::Input;
//!
//! let feed = "<ONIXMessage><Product><ISBN>0571089895</ISBN>\
//!             <DistinctiveTitle>Poems</DistinctiveTitle></Product></ONIXMessage>";
//! let mut titles = Vec::new();
//! catalogue::read(Input::from_bytes("feed.xml", feed)?, &ReadOptions::default(), |entry| {
//!     if let Content::Record(record, _) = entry.content {
//!         titles.push(record.title.title);
//!     }
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!(titles, ["Poems"]);
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod crossref;
mod edition;
mod entry;
mod kbart;
mod marc;
mod markup;
mod notes;
mod onix;
mod prose;
mod scope;
mod table;
mod writer;

use std::ops::ControlFlow;

use bookland_id::Ranges;

pub use entry::{Content, Entry, Remark, Unread};
pub(crate) use marc::described;
pub use marc::marc_record;
pub use onix::{Source, says_the_same};
pub use scope::{Blocks, Scope};
pub(crate) use table::authors_in;
pub use table::{
    Choices, ColumnMapping, ColumnReading, Fallback, MappingError, Translation, mappable_fields,
    write_csv_template, write_xlsx_template,
};
pub use writer::{ExportFormat, Outgoing, WriteOptions, Writer};

use crate::Result;
use crate::input::{Format, Input};
use crate::sweep::Sweep;

/// How to read a catalogue file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions<'a> {
    /// The range data that numbers are judged by.
    pub ranges: Ranges<'a>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The separator of delimited text, where the detected one is wrong.
    pub separator: Option<u8>,
    /// What the user says of a table's columns and words.
    pub choices: Choices,
    /// The currency of a table's prices, where neither the table nor the choices name one.
    pub currency: Option<bookland_record::Currency>,
}

/// What was learnt of a file as a whole.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// What to tell the person who supplied it.
    pub remarks: Vec<Remark>,
    /// For a table, what each column was taken for.
    pub columns: Vec<ColumnReading>,
}

/// Gives each entry of a file to `each`, until that breaks. Returns remarks on the file as a whole.
///
/// A faulty record is an entry like the others; an error means that the file cannot be read.
pub fn read(
    input: Input,
    options: &ReadOptions<'_>,
    each: impl FnMut(Entry) -> ControlFlow<()>,
) -> Result<Vec<Remark>> {
    read_swept(input, options, &mut Sweep::new(options.ranges, &mut |_| {}), each)
        .map(|it| it.remarks)
}

/// Reads as [`read`] does, and has `sweep` look at all of the file on the way.
pub fn read_swept(
    input: Input,
    options: &ReadOptions<'_>,
    sweep: &mut Sweep<'_>,
    mut each: impl FnMut(Entry) -> ControlFlow<()>,
) -> Result<Reading> {
    let of_records = |remarks| Reading { remarks, columns: Vec::new() };
    let name = input.name().to_owned();
    match input.format() {
        _ if input.head().is_empty() => {
            Err(crate::Error::malformed("the file is empty; save or download it again"))
        }
        Format::Onix => onix::read(input, options, sweep, &mut each).map(of_records),
        format if format.is_marc() => marc::read(input, options, sweep, &mut each).map(of_records),
        format if crate::table::reads(format) => table::read(input, options, sweep, &mut each),
        _ => Err(input.refuse("give ONIX, MARC or a spreadsheet")),
    }
    .map_err(|error| error.in_file(name))
}
