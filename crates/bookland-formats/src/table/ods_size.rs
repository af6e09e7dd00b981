//! What an ODS workbook would take in memory. A few bytes of it can repeat a cell a million times.

use std::io::BufReader;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::patch_xlsx::attribute;
use super::workbook::damaged;
use crate::Result;
use crate::input::Archive;

const CELL_BYTES: u64 = size_of::<calamine::Data>() as u64;

/// Each sheet is held as a full rectangle up to its last filled row and column.
pub(super) fn in_memory(archive: &mut Archive) -> Result<u64> {
    let content = archive.by_name("content.xml").map_err(damaged)?;
    let mut reader = Reader::from_reader(BufReader::new(content));
    let (mut buffer, mut total, mut sheet) = (Vec::new(), 0_u64, Extent::default());
    loop {
        buffer.clear();
        let before = reader.buffer_position();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        match &event {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "table" => total = total.saturating_add(std::mem::take(&mut sheet).bytes()),
                "table-row" => sheet.start_row(tag),
                "table-cell" | "covered-table-cell" => sheet.start_cell(tag),
                _ => {}
            },
            Event::Eof => return Ok(total.saturating_add(sheet.bytes())),
            _ => {}
        }
        if !matches!(event, Event::End(_)) {
            let stored = (reader.buffer_position() - before).saturating_mul(sheet.extra_copies);
            total = total.saturating_add(stored);
        }
    }
}

#[derive(Default)]
struct Extent {
    rows: u64,
    row_repeats: u64,
    columns: u64,
    filled: (u64, u64),
    /// How many more times than once the current cell's text is held.
    extra_copies: u64,
}

impl Extent {
    fn start_row(&mut self, tag: &BytesStart<'_>) {
        self.row_repeats = repeats(tag, "number-rows-repeated");
        (self.rows, self.columns) = (self.rows.saturating_add(self.row_repeats), 0);
        self.extra_copies = 0;
    }

    fn start_cell(&mut self, tag: &BytesStart<'_>) {
        let count = repeats(tag, "number-columns-repeated");
        self.columns = self.columns.saturating_add(count);
        self.extra_copies = 0;
        let holds = [
            "value-type",
            "value",
            "string-value",
            "date-value",
            "time-value",
            "boolean-value",
            "formula",
        ];
        if holds.iter().any(|name| attribute(tag, name).is_some()) {
            self.filled = (self.rows, self.filled.1.max(self.columns));
            self.extra_copies = count.saturating_mul(self.row_repeats).saturating_sub(1);
        }
    }

    fn bytes(&self) -> u64 {
        self.filled.0.saturating_mul(self.filled.1).saturating_mul(CELL_BYTES)
    }
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> u64 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}
