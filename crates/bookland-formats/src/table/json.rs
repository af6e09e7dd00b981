//! JSON objects as rows: one to a line, or one after another in an array.
//!
//! A nested key is a column named by its path, and the items of an array share one cell.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::io::{BufRead, Read};

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::row::{OwnedRow, Row, Shape, at_row, check_row};
use super::sheet::{Layout, Source};
use crate::input::{Decoded, Input};
use crate::limits::{COLUMNS, NESTING, RECORD_BYTES};
use crate::{Error, Result};

/// Every key under a path repeats it, so a longer one is cut short.
const LONGEST_PATH: usize = 500;

pub(super) struct Objects {
    text: Decoded,
    by_line: bool,
    object: Vec<u8>,
    cells: Cells,
    row: OwnedRow,
}

#[derive(Default)]
struct Cells {
    keys: Vec<String>,
    columns: HashMap<String, usize>,
    path: String,
    values: BTreeMap<usize, (Shape, String)>,
}

impl Objects {
    pub fn new(input: Input) -> Result<Self> {
        let mut text = input.into_text().decoded();
        let head = text.fill_buf()?.trim_ascii_start();
        let is_object = |line: &[u8]| {
            line.starts_with(b"{") && serde_json::from_slice::<IgnoredAny>(line).is_ok()
        };
        let by_line = head.starts_with(b"{") && head.split(|&b| b == b'\n').take(20).any(is_object);
        let (object, cells, row) = (Vec::new(), Cells::default(), OwnedRow::new());
        Ok(Self { text, by_line, object, cells, row })
    }

    fn read_line(&mut self) -> Result<()> {
        self.text.by_ref().take(RECORD_BYTES as u64 + 1).read_until(b'\n', &mut self.object)?;
        Ok(())
    }

    /// Reads from the next opening brace to the one that closes it.
    fn read_braces(&mut self) -> Result<()> {
        let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
        for byte in self.text.by_ref().bytes() {
            let byte = byte?;
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = in_string,
                b'"' => in_string = !in_string,
                b'{' if !in_string => depth += 1,
                b'}' if !in_string && depth == 1 => {
                    self.object.push(byte);
                    break;
                }
                b'}' if !in_string => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > 0 {
                self.object.push(byte);
            }
            if self.object.len() > RECORD_BYTES {
                break;
            }
        }
        Ok(())
    }

    fn parse(&mut self) -> Result<()> {
        check_row(self.object.len())?;
        self.cells.path.clear();
        self.cells.values.clear();
        // Lines cut out of an array keep their commas.
        let object = self.object.trim_ascii_end();
        let mut parser =
            serde_json::Deserializer::from_slice(object.strip_suffix(b",").unwrap_or(object));
        match (&mut self.cells).deserialize(&mut parser).and_then(|()| parser.end()) {
            Ok(()) => self.cells.values.iter().try_for_each(|(column, (shape, text))| {
                self.row.set(*column, *shape, text).map(drop)
            }),
            Err(error) if error.to_string().starts_with("recursion limit") => Err(Error::limit(
                format_args!("it is nested {NESTING} or more deep, which is the limit; flatten it"),
            )),
            Err(error) => {
                let cause = error.to_string().replace("at line 1 column", "at character");
                self.row.fault = Some(format!("it is not JSON ({cause}); mend or remove it"));
                Ok(())
            }
        }
    }
}

impl Source for Objects {
    fn advance(&mut self, _wanted: usize) -> Result<bool> {
        self.object.clear();
        if self.by_line { self.read_line() } else { self.read_braces() }?;
        self.row.restart(self.row.number + 1);
        if !self.object.trim_ascii().is_empty() {
            self.parse().map_err(|error| at_row(error, self.row.number))?;
        }
        Ok(!self.object.is_empty())
    }

    fn row(&self) -> Row<'_> {
        self.row.borrow()
    }

    fn layout(&self) -> Layout {
        Layout::Objects
    }

    fn keys(&self) -> Option<&[String]> {
        Some(&self.cells.keys)
    }
}

impl Cells {
    fn put<E>(&mut self, shape: Shape, value: impl fmt::Display) -> Result<(), E> {
        let column = self.columns.get(&self.path).copied().unwrap_or_else(|| {
            if self.keys.len() > COLUMNS {
                return COLUMNS;
            }
            self.columns.insert(self.path.clone(), self.keys.len());
            self.keys.push(self.path.clone());
            self.keys.len() - 1
        });
        let (known_shape, text) = self.values.entry(column).or_insert((shape, String::new()));
        if !text.is_empty() {
            *known_shape = Shape::Text;
            text.push_str("; ");
        }
        text.push_str(&value.to_string());
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Cells {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Cells {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.put(Shape::Text, "")
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.put(Shape::Bool, value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.put(Shape::Number, value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.put(Shape::Number, value)
    }

    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        self.put(Shape::Number, value)
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        self.put(Shape::Text, value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(&mut *self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let outer = self.path.len();
        while let Some(key) = entries.next_key::<String>()? {
            if outer > 0 {
                self.path.push('.');
            }
            let room = LONGEST_PATH.saturating_sub(self.path.len());
            self.path.push_str(&key[..key.floor_char_boundary(room)]);
            entries.next_value_seed(&mut *self)?;
            self.path.truncate(outer);
        }
        Ok(())
    }
}
