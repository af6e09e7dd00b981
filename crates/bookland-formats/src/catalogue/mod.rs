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

mod edition;
mod entry;
mod marc;
mod names;
mod notes;
mod onix;
mod scope;
mod table;
mod writer;

use std::ops::ControlFlow;

use bookland_id::Ranges;
use bookland_record::DateOrder;

pub use entry::{Content, Entry, Remark, Unread};
pub use marc::marc_record;
pub use scope::{Blocks, Scope};
pub use table::{ColumnMapping, MappingError, write_csv_template, write_xlsx_template};
pub use writer::{ExportFormat, WriteOptions, Writer};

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
    /// What columns hold, where their headings do not say.
    pub mapping: Vec<ColumnMapping>,
    /// How a table's dates in figures are ordered.
    pub date_order: Option<DateOrder>,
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
}

/// Reads as [`read`] does, and has `sweep` look at all of the file on the way.
pub fn read_swept(
    input: Input,
    options: &ReadOptions<'_>,
    sweep: &mut Sweep<'_>,
    mut each: impl FnMut(Entry) -> ControlFlow<()>,
) -> Result<Vec<Remark>> {
    let name = input.name().to_owned();
    match input.format() {
        _ if input.head().is_empty() => {
            Err(crate::Error::malformed("the file is empty; save or download it again"))
        }
        Format::Onix => onix::read(input, options, sweep, &mut each),
        Format::Iso2709 | Format::MarcXml | Format::Mrk => {
            marc::read(input, options, sweep, &mut each)
        }
        format if crate::table::reads(format) => table::read(input, options, sweep, &mut each),
        _ => Err(input.refuse("give ONIX, MARC or a spreadsheet")),
    }
    .map_err(|error| error.in_file(name))
}
