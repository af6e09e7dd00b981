//! Splitting one row of delimited text.
//!
//! The `csv` crate neither says where a cell lies in the file, which patching needs, nor
//! recovers from a quote that is never closed, which would hide the rows after it.

use memchr::{memchr, memchr3};

use super::row::{Field, Shape};

/// The bytes at hand, from the start of a row.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub bytes: &'a [u8],
    /// A line feed stands for no separator: every line is one cell.
    pub separator: u8,
    /// No more bytes will come.
    pub last: bool,
}

/// The row may go on past the end of the window.
pub(super) struct Incomplete;

type Scan<T> = Result<T, Incomplete>;

impl Window<'_> {
    /// Puts up to `wanted` cells in `fields`, and gives the row's length with its line end.
    pub fn split(self, wanted: usize, fields: &mut Vec<Field>) -> Scan<usize> {
        fields.clear();
        let mut at = 0;
        loop {
            let (field, end) = self.field(at)?;
            fields.push(field);
            if self.is_line_end(end) {
                return self.past_line_end(end);
            }
            at = end + 1;
            if fields.len() >= wanted {
                return self.skip_fields(at);
            }
        }
    }

    /// Only a quote at the start of a cell can hide a line end, so the rest need not be split.
    fn skip_fields(self, mut at: usize) -> Scan<usize> {
        loop {
            let found = self.or_end(at, memchr3(b'\n', b'\r', b'"', &self.bytes[at..]))?;
            if self.is_line_end(found) {
                return self.past_line_end(found);
            }
            let before = self.bytes[..found].iter().rfind(|&&byte| !self.is_padding(byte));
            let opens = before == Some(&self.separator);
            at = match if opens { self.closing_quote(found)? } else { None } {
                Some((_, end)) => end,
                None => found + 1,
            };
        }
    }

    /// The cell that starts at `start`, and the position of what ends it.
    #[inline]
    fn field(self, start: usize) -> Scan<(Field, usize)> {
        let open = self.past_padding(start);
        if self.bytes.get(open) == Some(&b'"')
            && let Some((close, end)) = self.closing_quote(open)?
        {
            let field = Field { start: open + 1, end: close, shape: Shape::Quoted, formula: false };
            return Ok((field, end));
        }
        let end = self.or_end(open, self.bare_length(&self.bytes[open..]))?;
        Ok((Field { start, end, shape: Shape::Bare, formula: false }, end))
    }

    /// Most cells are too short to repay the start of a vector search.
    #[inline]
    fn bare_length(self, rest: &[u8]) -> Option<usize> {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        let mut skipped = 0;
        for word in rest.as_chunks::<8>().0.iter().take(3) {
            let matches = |byte: u8| {
                let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(byte));
                differences.wrapping_sub(ONES) & !differences & (ONES << 7)
            };
            let found = matches(self.separator) | matches(b'\n') | matches(b'\r');
            if found != 0 {
                return Some(skipped + found.trailing_zeros() as usize / 8);
            }
            skipped += 8;
        }
        memchr3(self.separator, b'\n', b'\r', &rest[skipped..]).map(|length| skipped + length)
    }

    /// The quote that closes the one at `open` and the end of its cell, or nothing if the
    /// opening quote turns out to be part of the text.
    fn closing_quote(self, open: usize) -> Scan<Option<(usize, usize)>> {
        let mut at = open + 1;
        loop {
            let quote = self.or_end(at, memchr(b'"', &self.bytes[at..]))?;
            if quote == self.bytes.len() {
                return Ok(None);
            }
            if self.bytes.get(quote + 1) == Some(&b'"') {
                at = quote + 2;
            } else if let Some(end) = self.cell_end_after(quote)? {
                return Ok(Some((quote, end)));
            } else if self.follows_cell_end(quote) {
                return Ok(None);
            } else {
                return self.sloppy_closing_quote(quote + 1);
            }
        }
    }

    /// For writers that do not double their quotes: `"a "b" c"` and `"a \"b\" c"`.
    fn sloppy_closing_quote(self, mut at: usize) -> Scan<Option<(usize, usize)>> {
        loop {
            let quote = self.or_end(at, memchr3(b'"', b'\n', b'\r', &self.bytes[at..]))?;
            if self.is_line_end(quote) || self.follows_cell_end(quote) {
                return Ok(None);
            }
            if self.bytes[quote - 1] != b'\\'
                && let Some(end) = self.cell_end_after(quote)?
            {
                return Ok(Some((quote, end)));
            }
            at = quote + 1;
        }
    }

    fn follows_cell_end(self, quote: usize) -> bool {
        self.is_line_end(quote - 1) || self.bytes[quote - 1] == self.separator
    }

    fn cell_end_after(self, quote: usize) -> Scan<Option<usize>> {
        let end = self.past_padding(quote + 1);
        if end == self.bytes.len() && !self.last {
            return Err(Incomplete);
        }
        Ok((self.is_line_end(end) || self.bytes[end] == self.separator).then_some(end))
    }

    #[inline]
    fn is_padding(self, byte: u8) -> bool {
        byte == b' ' && self.separator != b' '
    }

    #[inline]
    fn past_padding(self, at: usize) -> usize {
        at + self.bytes[at..].iter().take_while(|&&byte| self.is_padding(byte)).count()
    }

    #[inline]
    fn or_end(self, from: usize, found: Option<usize>) -> Scan<usize> {
        match found {
            Some(offset) => Ok(from + offset),
            None if self.last => Ok(self.bytes.len()),
            None => Err(Incomplete),
        }
    }

    #[inline]
    fn is_line_end(self, at: usize) -> bool {
        matches!(self.bytes.get(at), None | Some(b'\n' | b'\r'))
    }

    fn past_line_end(self, at: usize) -> Scan<usize> {
        match self.bytes[at..] {
            [b'\r', b'\n', ..] => Ok(at + 2),
            [b'\r'] if !self.last => Err(Incomplete),
            [] => Ok(at),
            _ => Ok(at + 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn rows(text: &str) -> Vec<Vec<&str>> {
        let (mut rest, mut rows, mut fields) = (text, Vec::new(), Vec::new());
        while !rest.is_empty() {
            let window = Window { bytes: rest.as_bytes(), separator: b',', last: true };
            let length = window.split(usize::MAX, &mut fields).ok().expect("a whole row");
            rows.push(fields.iter().map(|field| &rest[field.start..field.end]).collect());
            rest = &rest[length..];
        }
        rows
    }

    #[test]
    fn stray_quotes_hide_no_cell_and_no_row() {
        assert_eq!(rows("\"open,1\nb,2\n\"c\",3"), [["\"open", "1"], ["b", "2"], ["c", "3"]]);
        assert_eq!(rows("\"Hi\" there,1,\"x\""), [["\"Hi\" there", "1", "x"]]);
        assert_eq!(rows(r#""a "b" c, d",1"#), [[r#"a "b" c, d"#, "1"]]);
        assert_eq!(rows(r#""a \"b\", c",1"#), [[r#"a \"b\", c"#, "1"]]);
        assert_eq!(rows("12\" single, \"a,\nb\" ,\r\n"), [["12\" single", "a,\nb", ""]]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn sound_csv_is_split_as_it_was_written(
            table in prop::collection::vec(prop::collection::vec("[a ,\"\r\n\\\\]{0,30}", 3), 1..5)
        ) {
            let mut writer = csv::Writer::from_writer(Vec::new());
            table.iter().for_each(|row| writer.write_record(row).unwrap());
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            let unescape = |row: &Vec<&str>| row.iter().map(|c| c.replace("\"\"", "\"")).collect();
            prop_assert_eq!(rows(&text).iter().map(unescape).collect::<Vec<Vec<_>>>(), table);
        }

        #[test]
        fn a_row_ends_in_one_place_however_it_is_read(text in "[a ,\"\r\n\\\\]{1,40}", cut in 0..40_usize) {
            let length = |bytes, last, wanted| {
                Window { bytes, separator: b',', last }.split(wanted, &mut Vec::new()).ok()
            };
            let bytes = text.as_bytes();
            let whole = length(bytes, true, usize::MAX);
            prop_assert_eq!(length(bytes, true, 1), whole);
            let early = length(&bytes[..cut.min(bytes.len())], false, 2);
            prop_assert!(early.is_none() || early == whole);
        }
    }
}
