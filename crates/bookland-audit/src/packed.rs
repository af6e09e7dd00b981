//! Rows as bytes, to wait in a temporary file until all the columns are known.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};
use std::path::Path;

use bookland_formats::limits::COLUMNS;
use bookland_formats::table::{Cell, Writer, column_letters};
use bookland_formats::{Error, Result};

use crate::sink::Ended;

/// A whole number from here on is a code, which a spreadsheet must not round or regroup.
const CODES_FROM: f64 = 1e6;

/// The forms that a table is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Delimited text.
    Csv,
    /// A workbook.
    Xlsx,
}

impl TableFormat {
    /// The format that a file name's ending asks for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            _ => None,
        }
    }

    pub(crate) fn writer<W: Write>(self, out: W, headings: &[String]) -> Result<Writer<W>> {
        match self {
            Self::Csv => Writer::csv(out, headings),
            Self::Xlsx => Writer::xlsx(out, headings),
        }
    }
}

/// Seven bits to a byte.
pub(crate) fn put_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

pub(crate) fn put_text(out: &mut Vec<u8>, text: &str) {
    put_number(out, text.len() as u64);
    out.extend_from_slice(text.as_bytes());
}

pub(crate) fn put_cell(out: &mut Vec<u8>, column: usize, text: &str, is_number: bool) {
    if !text.is_empty() {
        put_number(out, column as u64 * 2 + u64::from(is_number));
        put_text(out, text);
    }
}

/// Writes bytes that [`read_block`] gives back.
pub(crate) fn write_block(out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    out.write_all(&(bytes.len() as u32).to_le_bytes())?;
    out.write_all(bytes)
}

/// Says whether there was one.
pub(crate) fn read_block(from: &mut impl BufRead, into: &mut Vec<u8>) -> io::Result<bool> {
    if from.fill_buf()?.is_empty() {
        return Ok(false);
    }
    let mut length = [0; 4];
    from.read_exact(&mut length)?;
    into.resize(u32::from_le_bytes(length) as usize, 0);
    from.read_exact(into).map(|()| true)
}

/// What the `put` functions wrote, to be taken in the same order.
#[derive(Clone, Copy)]
pub(crate) struct Packed<'a>(pub &'a [u8]);

impl<'a> Packed<'a> {
    pub fn number(&mut self) -> u64 {
        let length = self.0.iter().position(|byte| *byte < 0x80).map_or(0, |last| last + 1);
        let bytes = self.0.split_off(..length).unwrap_or_default();
        bytes.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f))
    }

    pub fn text(&mut self) -> &'a str {
        let length = self.number() as usize;
        str::from_utf8(self.0.split_off(..length).unwrap_or_default()).unwrap_or_default()
    }

    /// All that is left, as cells with their columns.
    pub fn cells(mut self) -> impl Iterator<Item = (usize, Cell<'a>)> {
        std::iter::from_fn(move || {
            let (head, text) = (!self.0.is_empty()).then(|| (self.number(), self.text()))?;
            let number = (head & 1 == 1).then(|| text.parse().ok()).flatten();
            Some((head as usize / 2, number.map_or(text.into(), Cell::Number)))
        })
    }
}

/// The columns of all a file's sheets. Those with one heading are one column.
#[derive(Default)]
pub(crate) struct Union {
    pub headings: Vec<String>,
    /// A sheet may have a heading several times.
    by_heading: HashMap<String, Vec<usize>>,
    /// The place here of each of the current sheet's columns.
    of_sheet: Vec<usize>,
}

impl Union {
    pub fn start_sheet(&mut self) {
        self.of_sheet.clear();
    }

    fn add(&mut self, heading: String) -> Result<()> {
        let known = self.by_heading.entry(heading.clone()).or_default();
        let free = known.iter().copied().find(|it| !self.of_sheet.contains(it));
        self.of_sheet.push(free.unwrap_or(self.headings.len()));
        if free.is_none() {
            known.push(self.headings.len());
            self.headings.push(heading);
        }
        if self.headings.len() > COLUMNS / 4 {
            let cause = format_args!(
                "it has more than {} columns in all, which is the limit; name one sheet",
                COLUMNS / 4
            );
            return Err(Error::limit(cause));
        }
        Ok(())
    }

    /// Packs a row's cells, or for a record what it says of itself.
    pub fn pack(&mut self, ended: &Ended<'_>, out: &mut Vec<u8>) -> Result<()> {
        let Some((row, headings)) = ended.row else {
            let it = ended.about;
            let facts = [
                ("Record id", &it.id),
                ("Title", &it.title),
                ("In", &it.container),
                ("Authors", &it.authors),
                ("Publisher", &it.publisher),
                ("Date", &it.date),
            ];
            facts[self.of_sheet.len()..]
                .iter()
                .try_for_each(|(heading, _)| self.add((*heading).into()))?;
            facts
                .iter()
                .zip(&self.of_sheet)
                .for_each(|((_, text), at)| put_cell(out, *at, text, false));
            return Ok(());
        };
        for column in self.of_sheet.len()..row.width().max(headings.len()) {
            let heading = headings.get(column).filter(|it| !it.is_empty());
            self.add(heading.cloned().unwrap_or_else(|| column_letters(column)))?;
        }
        for (column, &at) in self.of_sheet.iter().enumerate().take(row.width()) {
            match row.cell(column) {
                Cell::Text(text) => put_cell(out, at, &text, false),
                Cell::Number(number) => put_cell(
                    out,
                    at,
                    &row.text(column),
                    number.abs() < CODES_FROM || number.fract() != 0.0,
                ),
                _ => put_cell(out, at, &row.text(column), false),
            }
        }
        Ok(())
    }
}
