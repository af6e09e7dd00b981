//! Checks, mends and finds identifiers in catalogues.
//!
//! ```
//! use bookland_audit::{Digest, Options};
//! use bookland_formats::input::Input;
//!
//! let input = Input::from_bytes("stock.csv", "title,isbn\nA,571089887\nB,9780571089895\n")?;
//! let mut digest = Digest::new(10, Options::default().ranges);
//! let summary = bookland_audit::check(input, &Options::default(), &mut |event| {
//!     digest.add(&event);
//!     Ok(())
//! })?;
//! assert_eq!((summary.counts.valid, summary.counts.repairable), (1, 1));
//! assert_eq!(digest.groups()[0].items[0].place.record, 2);
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod cause;
mod description;
mod digest;
mod duplicates;
mod event;
mod find;
mod line;
mod mend;
mod records;
mod report;
mod sink;
mod summary;
mod table;

use std::io::Write;

use bookland_formats::input::{Format, Input};
use bookland_formats::{Error, Remedy, Result};
use bookland_id::{Form, Kind, Ranges};

pub use cause::Cause;
pub use description::{Description, Row};
pub use digest::{Digest, Group, Item, Place};
pub use event::{Broken, Earlier, Event, Located, Observer};
pub use find::find;
pub use report::{Report, ReportFormat};
use sink::Sink;
pub use summary::{Column, Counts, PassedOver, Summary, grouped};
pub use table::{Planned, number_columns};

/// What to read, and how to judge it. The default suits any file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options<'r> {
    /// The range data that says what is assigned, and where hyphens go.
    pub ranges: Ranges<'r>,
    /// A table's columns by heading, letter or number. With none, they are detected.
    pub columns: Vec<String>,
    /// One sheet of a workbook, by name or position.
    pub sheet: Option<String>,
    /// The separator of delimited text, where the detected one is wrong.
    pub separator: Option<u8>,
    /// What every value should be. Fields and columns meant for another kind are left out.
    pub kind: Option<Kind>,
    /// The form in which [`fix`] writes every good value that has it.
    pub form: Option<Form>,
    /// Which values [`fix`] mends.
    pub accept: Accept,
}

/// How sure a repair must be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Accept {
    /// Only the repairable values.
    #[default]
    Certain,
    /// Those, and the invalid ones that have a likely reading.
    Likely,
}

/// What each column of a table is taken for, and why. It reads the whole file, as [`check`] does.
pub fn explain(input: Input, options: &Options<'_>) -> Result<Vec<Planned>> {
    if !bookland_formats::table::reads(input.format()) {
        return Err(input.refuse("only a table has columns to explain"));
    }
    let mut unheard = |_: Event<'_>| Ok(());
    let mut sink = Sink::new(&input, options, false, &mut unheard);
    let mut scanned = table::scan(input, &mut sink, None);
    // That no column holds identifiers is what the plan explains.
    if scanned.as_ref().is_err_and(|error| error.remedy() == Some(Remedy::NameColumn)) {
        scanned = Ok(());
    }
    Ok(sink.finish(scanned)?.plan)
}

/// Judges every identifier in a table, MARC or ONIX file, telling `observer` of each in turn.
pub fn check(input: Input, options: &Options<'_>, observer: Observer<'_>) -> Result<Summary> {
    let mut sink = Sink::new(&input, options, false, observer);
    let scanned = match input.format() {
        format if bookland_formats::table::reads(format) => table::scan(input, &mut sink, None),
        format if records::reads(format) => records::check(input, &mut sink),
        Format::Pdf | Format::Epub => {
            let cause = format!("it is {}", input.format().described());
            Err(Error::unsupported(cause).with_remedy(Remedy::Find))
        }
        _ => Err(input.refuse("give a table, a list, or a MARC or ONIX file")),
    };
    sink.finish(scanned)
}

/// Checks like [`check`], and writes the file to `out`, unpacked, with what is certain mended.
pub fn fix(
    input: Input,
    options: &Options<'_>,
    out: &mut dyn Write,
    observer: Observer<'_>,
) -> Result<Summary> {
    let mut sink = Sink::new(&input, options, true, observer);
    let fixed = match input.format() {
        Format::Text | Format::Xlsx => table::scan(input, &mut sink, Some(out)),
        format if records::reads(format) => records::fix(input, &mut sink, out),
        Format::JsonLines | Format::Sql => Err(input.refuse(
            "that cannot be written back, so convert it to CSV first, \
             or apply the repairs that a check lists",
        )),
        format if bookland_formats::table::reads(format) => {
            Err(input.refuse("that cannot be written back, so save it as XLSX or CSV first"))
        }
        _ => Err(input.refuse("only CSV, TSV, lists, XLSX, MARC and ONIX can be mended")),
    };
    sink.finish(fixed)
}

/// Whether [`fix`] can write this format back.
pub fn mends(format: Format) -> bool {
    matches!(format, Format::Text | Format::Xlsx) || records::reads(format)
}
