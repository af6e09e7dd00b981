//! A check's findings as a file to keep or to send on.

mod html;

use std::io::Write;
use std::path::Path;

use bookland_formats::Result;
use bookland_formats::table::{Cell, Writer};
use bookland_id::Ranges;

use crate::{Digest, Event, Item, Summary};

/// A browser slows down well before a spreadsheet does.
const PAGE_ITEMS_PER_CAUSE: usize = 5000;

const HEADINGS: [&str; 14] = [
    "File",
    "Sheet",
    "Record",
    "Field",
    "Value",
    "Status",
    "Cause",
    "Explanation",
    "Identifier",
    "Suggestions",
    "Likely",
    "Accept",
    "Title",
    "Record id",
];

/// The forms that a report can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// One page that needs no other file, with a chart of causes.
    Html,
    /// A workbook with a row for every finding.
    Xlsx,
    /// The same rows as text.
    Csv,
}

impl ReportFormat {
    /// The format that a file name's ending asks for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "html" | "htm" => Some(Self::Html),
            "xlsx" => Some(Self::Xlsx),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }
}

/// Lists the problems and the values with notes among the events that it is given.
pub struct Report<'r, W: Write>(Target<'r, W>);

enum Target<'r, W: Write> {
    Page(Digest<'r>, W),
    Table(Writer<W>, Ranges<'r>),
}

impl<'r, W: Write> Report<'r, W> {
    /// Starts a report.
    pub fn new(format: ReportFormat, ranges: Ranges<'r>, out: W) -> Result<Self> {
        Ok(Self(match format {
            ReportFormat::Html => Target::Page(Digest::new(PAGE_ITEMS_PER_CAUSE, ranges), out),
            ReportFormat::Xlsx => Target::Table(Writer::xlsx(out, &HEADINGS)?, ranges),
            ReportFormat::Csv => Target::Table(Writer::csv(out, &HEADINGS)?, ranges),
        }))
    }

    /// Takes note of an event.
    pub fn add(&mut self, event: &Event<'_>) -> Result<()> {
        match &mut self.0 {
            Target::Page(digest, _) => digest.add(event),
            Target::Table(writer, ranges) => {
                if let Some(item) = Item::of(event, *ranges) {
                    writer.row(cells(item))?;
                }
            }
        }
        Ok(())
    }

    /// Ends the report, given the summary of each file, and gives the output back.
    pub fn finish(self, summaries: &[Summary]) -> Result<W> {
        match self.0 {
            Target::Page(digest, mut out) => {
                out.write_all(html::page(summaries, &digest).into_string().as_bytes())?;
                Ok(out)
            }
            Target::Table(writer, _) => writer.finish(),
        }
    }
}

fn cells(item: Item) -> [Cell<'static>; HEADINGS.len()] {
    [
        item.place.file.into(),
        item.place.sheet.into(),
        item.place.record.into(),
        item.place.field.into(),
        item.text.into(),
        item.cause.status().into(),
        item.cause.code().into(),
        item.explanation.into(),
        item.identifier.into(),
        item.suggestions.join(", ").into(),
        item.likely.into(),
        Cell::Empty,
        item.title.into(),
        item.record_id.into(),
    ]
}
