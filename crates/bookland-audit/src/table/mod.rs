//! Checking and mending the identifier columns of a table.

mod planned;
mod rows;
mod unread;

pub use planned::Planned;

use std::io::Write;

use bookland_formats::input::{Encoding, Format, Input};
use bookland_formats::table::plan::{Plan, Wishes};
use bookland_formats::table::{self, Layout, Sheet};
use bookland_formats::{Error, Remedy, Result};
use bookland_id::Diagnoser;

use crate::Summary;
use crate::sink::Sink;
use crate::summary::counted;

/// A message names this many headings at most.
const LISTED_HEADINGS: usize = 40;

/// The columns in which each row has its own ISBN, ISMN, ISSN or GTIN, by the sheet's [`Plan`].
/// It goes by the bundled range data, whatever `_diagnoser` has.
pub fn number_columns(sheet: &Sheet<'_>, _diagnoser: Diagnoser<'_>) -> Vec<usize> {
    let plan = Plan::of(sheet, &Wishes::default());
    plan.columns().iter().filter(|it| it.is_own_number()).map(|it| it.index).collect()
}

/// Reads every sheet, and with `out` writes the mended file there.
pub(crate) fn scan(input: Input, sink: &mut Sink<'_>, out: Option<&mut dyn Write>) -> Result<()> {
    if sink.options.columns.is_empty() {
        table::refuse_lookalike(&input)?;
    }
    let mut options = table::Options::default();
    options.sheet.clone_from(&sink.options.sheet);
    options.separator = sink.options.separator;
    options.keep_going = true;
    let encoding = input.encoding();
    let mut tally = Tally { unmatched: sink.options.columns.clone(), ..Tally::default() };
    let each = |sheet: &mut Sheet<'_>| {
        describe(sheet, encoding, &mut sink.summary);
        sink.start_sheet(sheet.name());
        tally.read(sheet, sink)
    };
    match out {
        Some(out) => table::patch(input, &options, out, each),
        None => table::read(input, &options, each),
    }?;
    sink.summary.remark_on_unread();
    tally.finish(&mut sink.summary)
}

fn describe(sheet: &Sheet<'_>, encoding: Encoding, summary: &mut Summary) {
    summary.unit = "row";
    match sheet.layout() {
        Layout::Delimited { separator } => {
            let format = match separator {
                None if !sheet.has_header() => {
                    summary.unit = "line";
                    "list".to_owned()
                }
                None | Some(b',') => "CSV".to_owned(),
                Some(b'\t') => "TSV".to_owned(),
                Some(other) => format!("CSV separated by {:?}", char::from(other)),
            };
            let doubt = if encoding.is_guessed() { "probably " } else { "" };
            summary.described = format!("{format}, {doubt}{}", encoding.name());
        }
        Layout::Objects => summary.unit = "record",
        _ => {}
    }
}

/// What the sheets so far leave to be said at the end.
#[derive(Default)]
struct Tally {
    sheets: usize,
    headings: Vec<String>,
    /// The columns asked for that no sheet has had.
    unmatched: Vec<String>,
    left_out: Vec<String>,
    formulas: u64,
}

impl Tally {
    fn read(&mut self, sheet: &mut Sheet<'_>, sink: &mut Sink<'_>) -> Result<()> {
        let known_columns = sink.summary.columns.len();
        self.formulas += rows::read(sheet, sink)?;
        self.sheets += 1;
        self.unmatched.retain(|wanted| sheet.columns_named(wanted).is_empty());
        if sink.summary.columns.len() == known_columns {
            self.left_out.extend(sheet.name().map(str::to_owned));
        }
        for heading in sheet.headings().iter().filter(|heading| !heading.is_empty()) {
            let heading = heading.chars().take(40).collect();
            if self.headings.len() < LISTED_HEADINGS && !self.headings.contains(&heading) {
                self.headings.push(heading);
            }
        }
        Ok(())
    }

    fn finish(self, summary: &mut Summary) -> Result<()> {
        let headings = match self.headings.is_empty() {
            true => "it has no headings".to_owned(),
            false => format!("its headings are {:?}", self.headings),
        };
        if self.sheets == 0 {
            return Err(Error::malformed("it is empty; check that it was saved or exported whole"));
        }
        if let Some(wanted) = self.unmatched.first() {
            return Err(Error::unsupported(format_args!(
                "there is no column {wanted:?}; {headings}. Give a heading, a letter or a number"
            )));
        }
        if summary.columns.is_empty() {
            let remarks =
                summary.remarks.iter().map(|it| format!(". {}", it.trim_end_matches('.')));
            let cause =
                format!("no column holds identifiers; {headings}{}", remarks.collect::<String>());
            return Err(Error::unsupported(cause).with_remedy(Remedy::NameColumn));
        }
        if !self.left_out.is_empty() {
            let sheets = if self.left_out.len() == 1 { "sheet" } else { "sheets" };
            summary
                .remarks
                .push(format!("Nothing to check in {sheets} {}.", self.left_out.join(", ")));
        }
        if self.formulas > 0 {
            let count = counted(self.formulas, "repairable value");
            summary.remarks.push(match summary.format {
                Format::JsonLines => format!("The keys of records are never changed, and they give {count}."),
                Format::Sql => format!(
                    "Numbers without quotes and strings with escapes are never changed, and they give {count}; \
                     mend those in the database, in a column of text."
                ),
                _ => format!("Formulas are never changed, and they give {count}; mend the cells that they use."),
            });
        }
        Ok(())
    }
}
