//! Copying delimited text with some of its values changed.

use std::io::{self, Write};
use std::ops::Range;

use memchr::memmem;

use super::row::{Row, Shape, at_row};
use super::sheet::Edit;
use super::{guard, separator};
use crate::Error;

pub(super) struct Patcher<'a> {
    out: &'a mut dyn Write,
    separator: u8,
}

impl<'a> Patcher<'a> {
    pub fn new(out: &'a mut dyn Write, separator: u8) -> Self {
        Self { out, separator }
    }

    /// Writes a row with its `edits`, which are in order.
    pub fn write(&mut self, row: Row<'_>, edits: &[Edit]) -> io::Result<()> {
        match row.origin {
            None => self.write_text(row, edits, |_| false),
            Some(origin) if edits.is_empty() => self.out.write_all(origin.row().bytes),
            Some(origin) => {
                let edits = origin.edits(row, edits).ok_or_else(|| beyond_json(row))?;
                self.write_text(origin.row(), &edits, |column| origin.is_json(column))
            }
        }
    }

    /// Writes a row with more `cells` after its first `width`. Any `headings` for them get a line
    /// of their own above it.
    pub fn write_widened(
        &mut self,
        row: Row<'_>,
        width: usize,
        headings: &[String],
        cells: &[String],
    ) -> io::Result<()> {
        let row = row.origin.map_or(row, |origin| origin.row());
        let length =
            row.bytes.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1);
        let (line, ending) = row.bytes.split_at(length);
        let is_list = self.separator == separator::NONE;
        let separator = if is_list { b',' } else { self.separator };
        let quoted = |text: &str| match text
            .bytes()
            .any(|byte| byte == separator || b"\"\r\n".contains(&byte))
        {
            true => row.encoding.encode(&format!("\"{}\"", text.replace('"', "\"\""))).into_owned(),
            false => row.encoding.encode(text).into_owned(),
        };
        let more = |missing: usize, cells: &[String]| {
            let guarded = |text: &String| {
                if guard::is_needed(text) { quoted(&format!("'{text}")) } else { quoted(text) }
            };
            let cells = std::iter::repeat_n(Vec::new(), missing).chain(cells.iter().map(guarded));
            cells.flat_map(|cell| [separator].into_iter().chain(cell)).collect::<Vec<_>>()
        };
        if !headings.is_empty() {
            self.out.write_all(&more(width.saturating_sub(1), headings))?;
            self.out.write_all(if ending.is_empty() { b"\n" } else { ending })?;
        }
        match is_list && line.contains(&separator) {
            true => self.out.write_all(&quoted(&row.written(0)))?,
            false => self.out.write_all(line)?,
        }
        self.out.write_all(&more(width.saturating_sub(row.width()), cells))?;
        self.out.write_all(ending)
    }

    fn write_text(
        &mut self,
        row: Row<'_>,
        edits: &[Edit],
        is_json: impl Fn(usize) -> bool,
    ) -> io::Result<()> {
        let mut copied = 0;
        for edits in edits.chunk_by(|a, b| a.column == b.column) {
            if let [edit] = edits
                && let Some(range) = self.in_plain_cell(row, edit)
            {
                self.out.write_all(&row.bytes[copied..range.start])?;
                self.out.write_all(edit.text.as_bytes())?;
                copied = range.end;
                continue;
            }
            let is_json = is_json(edits[0].column);
            let splices = match self.in_place(row, edits, is_json) {
                Some(splices) => splices,
                // Whoever wrote JSON without quotes around it will not read it with them.
                None if is_json => return Err(beyond_json(row).into()),
                None => self.whole_cell(row, edits),
            };
            for (range, bytes) in splices {
                self.out.write_all(&row.bytes[copied..range.start])?;
                self.out.write_all(&bytes)?;
                copied = range.end;
            }
        }
        self.out.write_all(&row.bytes[copied..])
    }

    fn needs_quotes(&self, text: &str) -> bool {
        text.bytes().any(|byte| byte == self.separator || b"\"\r\n".contains(&byte))
    }

    /// The bytes to replace in a cell whose bytes are its text, as nearly all are.
    fn in_plain_cell(&self, row: Row<'_>, edit: &Edit) -> Option<Range<usize>> {
        let field = row.fields.get(edit.column)?;
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~') && byte != b'"';
        let cell = &row.bytes[field.start..field.end];
        (cell.iter().copied().chain(edit.text.bytes()).all(is_plain)
            && !self.needs_quotes(&edit.text))
        .then(|| field.start + edit.range.start..field.start + edit.range.end)
    }

    /// Finds each old value among the cell's own bytes, so that the rest is never re-encoded.
    fn in_place(
        &self,
        row: Row<'_>,
        edits: &[Edit],
        is_json: bool,
    ) -> Option<Vec<(Range<usize>, Vec<u8>)>> {
        let field = row.fields.get(edits[0].column)?;
        let written = row.written(edits[0].column);
        let stored = |text: &str| match field.shape {
            Shape::Quoted => row.encoding.encode(&text.replace('"', "\"\"")).into_owned(),
            _ => row.encoding.encode(text).into_owned(),
        };
        let (mut text_at, mut bytes_at) = (0, field.start);
        let splice = |edit: &Edit| {
            let old = &written[edit.range.clone()];
            let breaks_out = match is_json {
                true => edit.text.as_bytes().contains(&self.separator),
                false => self.needs_quotes(&edit.text) && !old.contains('"'),
            };
            if field.shape == Shape::Bare && breaks_out {
                return None;
            }
            let earlier = written[text_at..edit.range.start].matches(old).count();
            let old = stored(old);
            let found = memmem::find_iter(&row.bytes[bytes_at..field.end], &old).nth(earlier)?;
            let start = bytes_at + found;
            (text_at, bytes_at) = (edit.range.end, start + old.len());
            Some((start..bytes_at, stored(&edit.text)))
        };
        edits.iter().map(splice).collect()
    }

    fn whole_cell(&self, row: Row<'_>, edits: &[Edit]) -> Vec<(Range<usize>, Vec<u8>)> {
        let Some(field) = row.fields.get(edits[0].column) else { return Vec::new() };
        let text = Edit::apply(edits, &row.written(edits[0].column));
        let text = match field.shape {
            Shape::Quoted => text.replace('"', "\"\""),
            _ if self.needs_quotes(&text) => format!("\"{}\"", text.replace('"', "\"\"")),
            _ => text,
        };
        vec![(field.start..field.end, row.encoding.encode(&text).into_owned())]
    }
}

pub(super) fn beyond_json(row: Row<'_>) -> Error {
    let cause = "a value cannot be changed without breaking the JSON around it; change it by hand";
    at_row(Error::unsupported(cause), row.number())
}
