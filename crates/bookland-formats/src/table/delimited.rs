//! The rows of CSV, TSV and plain lists.

use std::io::Read;

use super::row::{Field, OwnedRow, Row, at_row, check_cell, check_row};
use super::separator;
use super::sheet::{Layout, Source};
use super::split::Window;
use crate::Result;
use crate::input::Text;
use crate::limits::{CELL_BYTES, COLUMNS, RECORD_BYTES};

const BUFFER_BYTES: usize = 256 * 1024;

pub(super) struct Lines {
    text: Text,
    separator: u8,
    buffer: Vec<u8>,
    filled: usize,
    ended: bool,
    /// The current row is `buffer[start..end]`.
    start: usize,
    end: usize,
    fields: Vec<Field>,
    number: u64,
    /// A spreadsheet does not show the line `sep=;`, so it has no number.
    at_declaration: bool,
}

impl Lines {
    pub fn new(text: Text, separator: Option<u8>) -> Result<Self> {
        let mut lines = Self {
            text,
            separator: separator::NONE,
            buffer: vec![0; BUFFER_BYTES],
            filled: 0,
            ended: false,
            start: 0,
            end: 0,
            fields: Vec::new(),
            number: 0,
            at_declaration: false,
        };
        lines.refill()?;
        let head = &lines.buffer[..lines.filled];
        let declared = separator::declared(head);
        lines.at_declaration = declared.is_some();
        lines.separator =
            separator.or(declared).unwrap_or_else(|| separator::detect(head, lines.ended));
        Ok(lines)
    }

    pub fn separator(&self) -> u8 {
        self.separator
    }

    /// The start of the text, until the first row is moved to.
    pub fn head(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }

    /// Up to `count` of the rows that are whole in [`head`](Self::head), which are still to come.
    pub fn first_rows(&mut self, count: usize) -> Vec<OwnedRow> {
        let mut rows = Vec::new();
        while rows.len() < count
            && self.end < self.filled
            && let Some(length) = self.split(COLUMNS)
        {
            (self.start, self.end) = (self.end, self.end + length);
            let number = rows.len() as u64 + u64::from(!self.at_declaration);
            rows.push(Row { number, ..self.row() }.to_owned());
        }
        (self.start, self.end) = (0, 0);
        rows
    }

    /// Drops the rows already given and fills the buffer, which doubles if one row fills it.
    fn refill(&mut self) -> Result<()> {
        self.buffer.copy_within(self.end..self.filled, 0);
        (self.filled, self.start, self.end) = (self.filled - self.end, 0, 0);
        if self.filled == self.buffer.len() {
            self.buffer.resize((self.filled * 2).min(RECORD_BYTES + 1), 0);
        }
        while self.filled < self.buffer.len() && !self.ended {
            let count = self.text.read(&mut self.buffer[self.filled..])?;
            self.filled += count;
            self.ended = count == 0;
        }
        Ok(())
    }

    fn split(&mut self, wanted: usize) -> Option<usize> {
        let bytes = &self.buffer[self.end..self.filled];
        // A quote that is still open at the limit is taken as text.
        let last = self.ended || bytes.len() > RECORD_BYTES;
        Window { bytes, separator: self.separator, last }.split(wanted, &mut self.fields).ok()
    }

    #[cold]
    fn check_limits(&mut self, length: usize) -> Result<()> {
        self.split(COLUMNS + 1);
        let mut cells = self.fields.iter().enumerate();
        cells.try_for_each(|(column, field)| check_cell(column, field.end - field.start))?;
        check_row(length)
    }
}

impl Source for Lines {
    fn advance(&mut self, wanted: usize) -> Result<bool> {
        let length = loop {
            if self.ended && self.end == self.filled {
                return Ok(false);
            }
            match self.split(wanted.min(COLUMNS + 1)) {
                Some(length) => break length,
                None => self.refill()?,
            }
        };
        if std::mem::take(&mut self.at_declaration) {
            self.fields.clear();
        } else {
            self.number += 1;
        }
        if length > CELL_BYTES || self.fields.len() > COLUMNS {
            self.check_limits(length).map_err(|error| at_row(error, self.number))?;
        }
        (self.start, self.end) = (self.end, self.end + length);
        Ok(true)
    }

    fn row(&self) -> Row<'_> {
        Row {
            number: self.number,
            bytes: &self.buffer[self.start..self.end],
            fields: &self.fields,
            encoding: self.text.encoding(),
            fault: None,
            origin: None,
        }
    }

    fn split_rest(&mut self) {
        let bytes = &self.buffer[self.start..self.end];
        _ = Window { bytes, separator: self.separator, last: true }
            .split(COLUMNS, &mut self.fields);
    }

    fn layout(&self) -> Layout {
        let separator = Some(self.separator).filter(|&byte| byte != separator::NONE);
        Layout::Delimited { separator }
    }
}
