//! JSON Lines: a record to a line, so that a broken one hides no other.

use serde::de::IgnoredAny;

use super::columns::Path;
use super::syntax::{fault, past_gap, past_preamble};
use crate::Result;
use crate::limits::RECORD_BYTES;
use crate::table::ahead::Ahead;
use crate::table::collections::{Collections, Id, Records};
use crate::table::row::{OwnedRow, check_row};

const SEARCHED_LINES: usize = 20;
/// More white space than this after a document is the start of another line.
const LONGEST_PADDING: usize = 64 * 1024;

/// Whether a text that starts so has an object to a line, and is not one document.
pub(super) fn are_records(head: &str) -> bool {
    let head = head.trim_ascii_start();
    let is_object = |line: &str| line.starts_with('{') && fault(line).is_none();
    let lines: Vec<_> = head.trim_ascii_end().lines().take(SEARCHED_LINES).collect();
    let is_document = match lines[..] {
        [first, ..] if is_object(first) => {
            let after = &head[first.len()..];
            after.len() < LONGEST_PADDING && past_preamble(past_gap(after).as_bytes()).is_empty()
        }
        // A first line that is cut off after a key would take the only other one for its value.
        [_, last] => !is_object(last),
        // The last record of an array has no comma either.
        [first, second, ..] if first.trim_ascii_end().ends_with('[') && !is_object(second) => true,
        _ => serde_json::from_str::<IgnoredAny>(head).err().is_none_or(|error| error.is_eof()),
    };
    head.starts_with('{') && !is_document && lines.into_iter().any(is_object)
}

pub(super) struct Lines {
    text: Ahead,
}

impl Lines {
    pub fn new(text: Ahead) -> Self {
        Self { text }
    }
}

impl Records for Lines {
    fn next(&mut self, collections: &mut Collections, row: &mut OwnedRow) -> Result<Option<Id>> {
        let length = self.text.line_length(RECORD_BYTES)?;
        if length == 0 {
            return Ok(None);
        }
        let id = collections.named("")?;
        let collection = collections.get(id);
        row.restart(collection.count());
        let line = self.text.held()[..length].trim_ascii_end();
        let line = if past_preamble(line.as_bytes()).is_empty() { "" } else { line };
        // Lines cut out of an array keep their commas.
        let json = line.strip_suffix(',').unwrap_or(line);
        let mut read = || {
            check_row(length)?;
            row.fault = fault(json).filter(|_| !line.is_empty());
            if row.fault.is_none() && !line.is_empty() {
                collection.columns.locate(json, Some(self.text.position()));
                collection.columns.put_json(Path::ROOT, json)?;
            }
            collection.columns.fill(row).map(drop)
        };
        read().map_err(|error| collection.place(error, row.number))?;
        self.text.consume(length);
        Ok(Some(id))
    }
}
