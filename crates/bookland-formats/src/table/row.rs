//! A row and its cells, whatever the format.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;

use jiff::civil::Date;

use super::guard;
use super::json::Origin;
use crate::input::Encoding;
use crate::limits::{CELL_BYTES, COLUMNS, MIB, RECORD_BYTES};
use crate::{Error, Result};

/// A cell's value. Only workbooks and JSON have cells that are not text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// Nothing, or only white space.
    Empty,
    /// Text.
    Text(Cow<'a, str>),
    /// A number.
    Number(f64),
    /// A day, without its time.
    Date(Date),
    /// True or false.
    Bool(bool),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<&'a String> for Cell<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<u64> for Cell<'_> {
    fn from(count: u64) -> Self {
        Self::Number(count as f64)
    }
}

impl From<Date> for Cell<'_> {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}

impl<'a, T: Into<Cell<'a>>> From<Option<T>> for Cell<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// How a cell's bytes are to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    /// Delimited text with no quotes around it.
    Bare,
    /// Delimited text between quotes, in which a quote is doubled.
    Quoted,
    #[default]
    Text,
    Number,
    Date,
    Bool,
}

/// Where a cell lies among its row's bytes, without any quotes around it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Field {
    pub start: usize,
    pub end: usize,
    pub shape: Shape,
    pub formula: bool,
}

/// One row. A column past its end is empty.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(super) number: u64,
    /// For delimited text, the row as it stands in the file, with its line end.
    pub(super) bytes: &'a [u8],
    pub(super) fields: &'a [Field],
    pub(super) encoding: Encoding,
    pub(super) fault: Option<&'a str>,
    /// Where a row that is being patched has its values in the file, unless that is in its cells.
    pub(super) origin: Option<&'a Origin>,
}

impl<'a> Row<'a> {
    /// The row as a spreadsheet numbers it, or the line.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// How many cells it has, empty ones included.
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// Why the row could not be read. See [`Options::keep_going`](super::Options::keep_going).
    pub fn fault(&self) -> Option<&'a str> {
        self.fault
    }

    /// The cell exactly as written. A date is `YYYY-MM-DD`, and a number has all its digits.
    pub fn written(&self, column: usize) -> Cow<'a, str> {
        let Some(field) = self.fields.get(column) else { return Cow::Borrowed("") };
        let bytes = &self.bytes[field.start..field.end];
        let text = self.encoding.decode(bytes);
        if field.shape == Shape::Quoted && bytes.contains(&b'"') {
            return Cow::Owned(text.replace("\"\"", "\""));
        }
        text
    }

    /// The cell trimmed, and without the apostrophe that [`Writer`](super::Writer) puts before
    /// what a spreadsheet would damage or run.
    pub fn text(&self, column: usize) -> Cow<'a, str> {
        let delimited = matches!(self.shape(column), Shape::Bare | Shape::Quoted);
        let tidy = if delimited { guard::remove } else { str::trim };
        match self.written(column) {
            Cow::Borrowed(text) => Cow::Borrowed(tidy(text)),
            Cow::Owned(text) => Cow::Owned(tidy(&text).to_owned()),
        }
    }

    /// The cell with its type.
    pub fn cell(&self, column: usize) -> Cell<'a> {
        let text = self.text(column);
        let typed = match self.shape(column) {
            _ if text.is_empty() => Some(Cell::Empty),
            Shape::Number => text.parse().ok().map(Cell::Number),
            Shape::Date => text.get(..10).and_then(|day| day.parse().ok()).map(Cell::Date),
            Shape::Bool => Some(Cell::Bool(text == "true")),
            Shape::Bare | Shape::Quoted | Shape::Text => None,
        };
        typed.unwrap_or(Cell::Text(text))
    }

    /// How many things in the cell look like identifiers, as in a link or a sentence.
    #[inline]
    pub fn mentions(&self, column: usize) -> u64 {
        let Some(field) = self.fields.get(column) else { return 0 };
        let mut count = 0;
        crate::mentions::find(&self.bytes[field.start..field.end], |_| count += 1);
        count
    }

    /// Whether the cell shows the result of a workbook's formula, or for another reason cannot be
    /// changed by [`patch`](super::patch).
    pub fn is_formula(&self, column: usize) -> bool {
        self.fields.get(column).is_some_and(|field| field.formula)
    }

    fn shape(&self, column: usize) -> Shape {
        self.fields.get(column).map(|field| field.shape).unwrap_or_default()
    }

    pub(super) fn is_blank(&self) -> bool {
        // Old exports end with Ctrl-Z or with NUL padding.
        let blank = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a);
        let is_empty = |field: &Field| self.bytes[field.start..field.end].iter().all(blank);
        self.fault.is_none() && (self.fields.iter().all(is_empty) || self.is_markdown())
    }

    /// The fence around a table that was pasted as Markdown, or the rule under its header.
    fn is_markdown(&self) -> bool {
        match self.bytes {
            [b'`', b'`', b'`', language @ ..] => {
                language.trim_ascii().iter().all(u8::is_ascii_alphabetic)
            }
            rule @ [b'|' | b':' | b'-', ..] => {
                rule.iter().all(|byte| b"|:- \r\n".contains(byte))
                    && rule.contains(&b'|')
                    && rule.windows(2).any(|pair| pair == b"--")
            }
            _ => false,
        }
    }

    pub(super) fn to_owned(self) -> OwnedRow {
        OwnedRow {
            number: self.number,
            bytes: self.bytes.to_vec(),
            fields: self.fields.to_vec(),
            encoding: self.encoding,
            fault: self.fault.map(str::to_owned),
            origin: self.origin.cloned().map(Box::new),
        }
    }
}

/// A row that is kept, or that is being put together from typed cells.
#[derive(Clone, Debug)]
pub(super) struct OwnedRow {
    pub number: u64,
    bytes: Vec<u8>,
    fields: Vec<Field>,
    encoding: Encoding,
    pub fault: Option<String>,
    pub origin: Option<Box<Origin>>,
}

impl OwnedRow {
    pub fn new() -> Self {
        let encoding = Encoding::UTF8;
        Self {
            number: 0,
            bytes: Vec::new(),
            fields: Vec::new(),
            encoding,
            fault: None,
            origin: None,
        }
    }

    pub fn borrow(&self) -> Row<'_> {
        let Self { number, bytes, fields, encoding, fault, origin } = self;
        let (fault, origin) = (fault.as_deref(), origin.as_deref());
        Row { number: *number, bytes, fields, encoding: *encoding, fault, origin }
    }

    /// About how much memory it takes.
    pub fn size(&self) -> usize {
        size_of::<Self>() + self.bytes.len() + size_of_val(&self.fields[..])
    }

    pub fn restart(&mut self, number: u64) {
        self.number = number;
        self.bytes.clear();
        self.fields.clear();
        self.fault = None;
        self.origin = None;
    }

    pub fn set(&mut self, column: usize, shape: Shape, value: impl Display) -> Result<&mut Field> {
        let start = self.bytes.len();
        write!(self.bytes, "{value}")?;
        let end = self.bytes.len();
        check_cell(column, end - start).and(check_row(end)).map_err(|e| at_row(e, self.number))?;
        if self.fields.len() <= column {
            self.fields.resize(column + 1, Field::default());
        }
        self.fields[column] = Field { start, end, shape, formula: false };
        Ok(&mut self.fields[column])
    }
}

pub(super) fn at_row(error: Error, number: u64) -> Error {
    error.at(format_args!("row {number}"))
}

pub(super) fn check_cell(column: usize, bytes: usize) -> Result<()> {
    if column >= COLUMNS {
        return Err(Error::limit(format_args!(
            "it has more than {COLUMNS} columns, which is the limit; put each record on its own row"
        )));
    }
    if bytes > CELL_BYTES {
        return Err(Error::limit(format_args!(
            "the cell in column {} is longer than {} MiB, which is the limit; shorten it, \
             or look for a stray quote",
            column_letters(column),
            CELL_BYTES / MIB
        )));
    }
    Ok(())
}

pub(super) fn check_row(bytes: usize) -> Result<()> {
    if bytes > RECORD_BYTES {
        return Err(Error::limit(format_args!(
            "it is longer than {} MiB, which is the limit; put each record on its own row",
            RECORD_BYTES / MIB
        )));
    }
    Ok(())
}

/// A column's name in a spreadsheet: `A` for 0, `AA` for 26.
pub fn column_letters(column: usize) -> String {
    let mut letters = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}
