//! JSON values as cells. A nested key is a column named by its path, and the items of an array
//! share one cell.

use std::collections::HashMap;
use std::ops::Range;

use super::keys::{self, ANY_KEY, KEY_COLUMN};
use super::splice::{Literal, Origin};
use super::syntax::{past_gap, split_value, unquoted};
use crate::limits::{COLUMNS, NESTING};
use crate::table::row::{OwnedRow, Shape, check_cell};
use crate::{Error, Result};

/// Every key under a path repeats it, so a longer one is cut short.
const LONGEST_PATH: usize = 500;
/// Past these many different keys in one place, further ones are taken for ids.
const MOST_KEYS_OF_OBJECTS: usize = 50;
const MOST_KEYS: usize = 500;
/// Past these many paths, any new nested key is.
const MOST_PATHS: usize = 2000;
const BETWEEN_VALUES: &str = "; ";

/// A place in a record, such as `ids.isbn`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::table) struct Path(usize);

impl Path {
    pub const ROOT: Self = Self(0);
}

#[derive(Default)]
struct Node {
    heading: String,
    /// What the paths under it start with.
    prefix: String,
    children: HashMap<Box<str>, Path>,
    column: Option<usize>,
}

/// One value of the record that is being put together.
#[derive(Clone, Debug)]
pub(in crate::table) struct Value {
    pub column: usize,
    shape: Shape,
    /// Where its text lies: in [`Columns::texts`], and once the row is filled, in its cell.
    pub text: Range<usize>,
    /// Where it is written in the JSON that it came from, with its quotes.
    pub written: Option<Range<usize>>,
    /// Which cell of delimited text it came from, or which of a document's literals.
    pub origin: usize,
}

/// The columns of a sheet so far, and the values of its current record.
pub(in crate::table) struct Columns {
    nodes: Vec<Node>,
    headings: Vec<String>,
    by_heading: HashMap<String, usize>,
    values: Vec<Value>,
    texts: String,
    /// The [`Value::origin`] of the values to come.
    pub origin: usize,
    /// Whether a value that has its type beside it is headed by that type.
    heads_by_type: bool,
    /// The current record's values as they are written, if its document is being patched.
    pub literals: Option<Vec<Literal>>,
    /// The addresses of a text that is written so in the document, and its place there.
    verbatim: (Range<usize>, u64),
}

impl Columns {
    pub fn new(heads_by_type: bool) -> Self {
        Self {
            nodes: vec![Node::default()],
            headings: Vec::new(),
            by_heading: HashMap::new(),
            values: Vec::new(),
            texts: String::new(),
            origin: 0,
            heads_by_type,
            literals: None,
            verbatim: (0..0, 0),
        }
    }

    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// Says where the document has a text, of which the values to come are slices. Any other
    /// value cannot be patched.
    pub fn locate(&mut self, text: &str, at: Option<u64>) {
        let start = text.as_ptr().addr();
        self.verbatim = at.map_or((0..0, 0), |at| (start..start + text.len(), at));
    }

    fn add_node(&mut self, heading: String, prefix: String) -> Result<Path> {
        check_cell(self.nodes.len() / 4, 0)?;
        self.nodes.push(Node { heading, prefix, ..Node::default() });
        Ok(Path(self.nodes.len() - 1))
    }

    /// The path of a key, whatever it looks like.
    pub fn child(&mut self, parent: Path, key: &str) -> Result<Path> {
        let Node { prefix, children, .. } = &self.nodes[parent.0];
        let key = &key[..key.floor_char_boundary(LONGEST_PATH.saturating_sub(prefix.len()))];
        if let Some(&known) = children.get(key) {
            return Ok(known);
        }
        let heading = format!("{prefix}{key}");
        let prefix = if heading.is_empty() { String::new() } else { format!("{heading}.") };
        let path = self.add_node(heading, prefix)?;
        self.nodes[parent.0].children.insert(key.into(), path);
        Ok(path)
    }

    /// A column of its own for the cells at a position, counted from 0. Its heading may be empty.
    pub fn positional(&mut self, position: usize, heading: &str) -> Result<Path> {
        let heading = &heading[..heading.floor_char_boundary(LONGEST_PATH)];
        let prefix = match heading {
            "" => format!("{}.", crate::table::column_letters(position)),
            _ => format!("{heading}."),
        };
        check_cell(self.headings.len(), 0)?;
        let path = self.add_node(heading.into(), prefix)?;
        self.nodes[path.0].column = Some(self.headings.len());
        self.headings.push(heading.into());
        Ok(path)
    }

    /// Renames a column from [`positional`](Self::positional).
    pub fn rename(&mut self, path: Path, heading: &str) {
        if let Some(column) = self.nodes[path.0].column {
            self.headings[column] = heading[..heading.floor_char_boundary(LONGEST_PATH)].into();
        }
    }

    /// Adds a value that is not JSON.
    pub fn put(&mut self, path: Path, shape: Shape, text: &str) -> Result<()> {
        self.put_written(path, shape, text, None)
    }

    fn put_written(
        &mut self,
        path: Path,
        shape: Shape,
        text: &str,
        json: Option<(&str, Range<usize>)>,
    ) -> Result<()> {
        let node = &mut self.nodes[path.0];
        let column = *node.column.get_or_insert_with(|| {
            *self.by_heading.entry(node.heading.clone()).or_insert_with(|| {
                self.headings.push(node.heading.clone());
                self.headings.len() - 1
            })
        });
        check_cell(column.min(COLUMNS), text.len())?;
        let range = self.texts.len()..self.texts.len() + text.len();
        self.texts.push_str(text);
        let written = json.as_ref().map(|(_, span)| span.clone());
        let mut value = Value { column, shape, text: range, written, origin: self.origin };
        if let Some(literals) = &mut self.literals {
            let (literal, (known, at)) =
                (json.map_or(text, |(json, span)| &json[span]), &self.verbatim);
            let offset =
                literal.as_ptr().addr().checked_sub(known.start).filter(|it| *it < known.len());
            value.written = value.written.map(|span| 0..span.len());
            value.origin = literals.len();
            literals.push(Literal { at: offset.map(|it| at + it as u64), text: literal.into() });
        }
        self.values.push(value);
        Ok(())
    }

    /// Adds all that is in one sound JSON value.
    pub fn put_json(&mut self, path: Path, json: &str) -> Result<()> {
        self.walk(path, json, past_gap(json), 1).map(drop)
    }

    /// Adds the value that starts `rest`, which is the end of `json`, and gives what follows it.
    fn walk<'j>(&mut self, path: Path, json: &str, rest: &'j str, depth: usize) -> Result<&'j str> {
        let span =
            |from: &str, to: &str| Some((json, json.len() - from.len()..json.len() - to.len()));
        let Some(mut inner) = rest.strip_prefix(['{', '[']).map(past_gap) else {
            let (value, after) = split_value(rest);
            let (shape, text) = match value {
                "null" => (Shape::Text, "".into()),
                "true" | "false" => (Shape::Bool, value.into()),
                _ if value.starts_with('"') => (Shape::Text, unquoted(value)),
                _ if !value.contains(['.', 'e', 'E']) => (Shape::Number, value.into()),
                _ => (
                    Shape::Number,
                    value.parse().map_or(value.into(), |n: f64| n.to_string().into()),
                ),
            };
            return self.put_written(path, shape, &text, span(rest, after)).map(|()| after);
        };
        if depth >= NESTING {
            return Err(too_deep());
        }
        let typed = (self.heads_by_type && depth > 1).then(|| keys::stated_type(rest)).flatten();
        while !inner.is_empty() && !inner.starts_with(['}', ']']) {
            let mut path = path;
            if rest.starts_with('{') {
                let (key, after) = split_value(inner);
                let (key, written) = (unquoted(key), span(inner, after));
                inner = past_gap(after);
                if self.is_id(path, &key, inner.starts_with('{')) {
                    let keys = self.child(path, KEY_COLUMN)?;
                    self.put_written(keys, Shape::Text, &key, written)?;
                    path = self.child(path, ANY_KEY)?;
                } else {
                    let typed = typed.as_ref().filter(|_| keys::names_typed_value(&key));
                    path = self.child(path, typed.unwrap_or(&key))?;
                }
            }
            inner = past_gap(self.walk(path, json, inner, depth + 1)?);
        }
        Ok(inner.get(1..).unwrap_or_default())
    }

    /// Whether a key is data. As a column, each such key would have one cell.
    fn is_id(&self, parent: Path, key: &str, holds_object: bool) -> bool {
        let Node { heading, children, .. } = &self.nodes[parent.0];
        if children.contains_key(key) || (heading.ends_with("fields") && keys::is_marc_tag(key)) {
            return false;
        }
        let is_crowded = match holds_object {
            true => children.len() >= MOST_KEYS_OF_OBJECTS,
            false => parent != Path::ROOT && children.len() >= MOST_KEYS,
        } || (parent != Path::ROOT && self.nodes.len() >= MOST_PATHS);
        keys::is_long_number(key)
            || (is_crowded || (holds_object && keys::has_serial_number(key)))
                && !keys::names_identifier(key)
    }

    /// Moves the values into `row`, and gives them back with their places in its cells.
    pub fn fill(&mut self, row: &mut OwnedRow) -> Result<std::vec::Drain<'_, Value>> {
        self.values.sort_by_key(|value| value.column);
        let mut cell = String::new();
        for values in self.values.chunk_by_mut(|a, b| a.column == b.column) {
            let (column, mut shape) = (values[0].column, values[0].shape);
            let is_fixed = |literals: &Vec<Literal>| {
                values.iter().any(|it| literals[it.origin].at.is_none() && !it.text.is_empty())
            };
            let is_fixed = self.literals.as_ref().is_some_and(is_fixed);
            cell.clear();
            for value in values {
                if !cell.is_empty() {
                    shape = Shape::Text;
                    cell.push_str(BETWEEN_VALUES);
                }
                let start = cell.len();
                cell.push_str(&self.texts[value.text.clone()]);
                value.text = start..cell.len();
            }
            row.set(column, shape, &cell)?.formula = is_fixed;
        }
        self.texts.clear();
        self.verbatim = (0..0, 0);
        if let Some(literals) = &mut self.literals {
            let (literals, values) = (std::mem::take(literals), std::mem::take(&mut self.values));
            row.origin = Some(Box::new(Origin::of_literals(literals, values)));
        }
        Ok(self.values.drain(..))
    }
}

pub(super) fn too_deep() -> Error {
    Error::limit(format_args!(
        "it is nested {NESTING} or more deep, which is the limit; flatten it"
    ))
}
