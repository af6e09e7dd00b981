//! Checks, mends, matches and finds identifiers in catalogues.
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

mod annotate;
mod cause;
mod choices;
mod copy;
mod description;
mod digest;
mod duplicates;
mod event;
mod find;
mod line;
mod matching;
mod mend;
mod packed;
mod records;
mod report;
mod sink;
mod summary;
mod table;
mod tidy;

use std::io::Write;

use bookland_formats::input::{Format, Input};
use bookland_formats::{Error, Remedy, Result, cited};
use bookland_id::{Form, Kind, Ranges};

pub use annotate::{Vouch, annotate};
pub use cause::Cause;
pub use choices::Choices;
pub use copy::{fix_gzipped, forms_for_files, refuse_misnamed};
pub use description::{Description, Row};
pub use digest::{Digest, Group, Item, Place};
pub use event::{Broken, Earlier, Event, Located, Observer};
pub use find::find;
pub use matching::{Example, Holder, MatchFormat, Matches, Matching, Presence, match_files};
pub use packed::TableFormat;
pub use report::{Report, ReportFormat};
use sink::Sink;
pub use summary::{Column, Counts, PassedOver, Summary, grouped};
pub use table::{Planned, number_columns};
pub use tidy::{Tidied, Tidy};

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
    /// What a person has decided of single values, which [`fix`] follows.
    pub choices: Choices,
    /// What else [`fix`] does to MARC.
    pub tidy: Tidy,
    /// Whether each value comes with its record's title and id, as a [`Report`] needs. It takes longer.
    pub describes: bool,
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
    let input = as_asked(input, options);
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

/// Judges every identifier in a table or a file of records, telling `observer` of each in turn.
pub fn check(input: Input, options: &Options<'_>, mut observer: Observer<'_>) -> Result<Summary> {
    read(input, options, &mut observer)
}

fn read(input: Input, options: &Options<'_>, listener: &mut dyn sink::Listener) -> Result<Summary> {
    let input = as_asked(input, options);
    let mut sink = Sink::new(&input, options, false, listener);
    let scanned = match input.format() {
        format if bookland_formats::table::reads(format) => table::scan(input, &mut sink, None),
        format if cited::reads(format) => records::check(input, &mut sink),
        Format::Pdf | Format::Epub => {
            let cause = format!("it is {}", input.format().described());
            Err(Error::unsupported(cause).with_remedy(Remedy::Find))
        }
        _ => Err(input.refuse("give a table, a list, MARC, ONIX or a catalogue's export")),
    };
    sink.finish(scanned)
}

/// Whoever names a column means the file as a table. PICA's codes would run into its values there.
fn as_asked(input: Input, options: &Options<'_>) -> Input {
    let is_table = !options.columns.is_empty()
        && !matches!(input.format(), Format::Pica | Format::Mods | Format::DublinCore);
    if is_table { input.into_plain() } else { input }
}

/// Checks like [`check`], and writes the file to `out`, unpacked, with what is certain mended.
pub fn fix(
    input: Input,
    options: &Options<'_>,
    out: &mut dyn Write,
    mut observer: Observer<'_>,
) -> Result<Summary> {
    let input = as_asked(input, options);
    let mut sink = Sink::new(&input, options, true, &mut observer);
    let fixed = match input.format() {
        format if options.tidy != Tidy::default() && !format.is_marc() => {
            Err(input.refuse("only MARC has subfields to tidy, so leave those options out"))
        }
        format if cited::reads(format) => records::fix(input, &mut sink, out),
        format if mends(format) => table::scan(input, &mut sink, Some(out)),
        Format::Sqlite => Err(input.refuse(
            "a database is never changed, so mend its dump, or apply the repairs that a check lists",
        )),
        format if bookland_formats::table::reads(format) => {
            Err(input.refuse("that cannot be written back, so save it as XLSX or CSV first"))
        }
        _ => Err(input.refuse("only tables, MARC, ONIX and catalogues' exports can be mended")),
    };
    let fixed = fixed.and_then(|()| sink.all_choices_made());
    sink.finish(fixed)
}

/// Whether [`fix`] can write this format back.
pub fn mends(format: Format) -> bool {
    matches!(format, Format::Text | Format::Xlsx | Format::JsonLines | Format::Sql)
        || cited::reads(format)
}
