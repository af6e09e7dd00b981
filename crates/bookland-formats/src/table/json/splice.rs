//! Turns changes to the values of JSON into changes to the cell or the document that it stands in.

use std::borrow::Cow;
use std::ops::Range;

use super::columns::Value;
use super::syntax::{characters, inside};
use crate::table::patch_document::Splice;
use crate::table::row::{OwnedRow, Row};
use crate::table::sheet::Edit;

/// A value as a document writes it, and where, if it can be changed there.
#[derive(Clone, Debug)]
pub(in crate::table) struct Literal {
    pub at: Option<u64>,
    pub text: Box<str>,
}

/// The row of delimited text or the literals that a row was made from, and where its values are
/// written there.
#[derive(Clone, Debug)]
pub(in crate::table) struct Origin {
    row: OwnedRow,
    literals: Vec<Literal>,
    /// In the order of their columns, and of their places in a cell.
    values: Vec<Value>,
}

impl Origin {
    pub(super) fn new(row: OwnedRow, values: Vec<Value>) -> Self {
        Self { row, literals: Vec::new(), values }
    }

    pub(super) fn of_literals(literals: Vec<Literal>, values: Vec<Value>) -> Self {
        Self { row: OwnedRow::new(), literals, values }
    }

    /// The changes to the document for those to `made`.
    pub fn splices(&self, made: Row<'_>, edits: &[Edit]) -> Option<Vec<Splice>> {
        let splice = |Edit { column, range, text }| {
            let at = self.literals[column].at?;
            Some((at + range.start as u64..at + range.end as u64, text))
        };
        self.edits(made, edits)?.into_iter().map(splice).collect()
    }

    pub fn row(&self) -> Row<'_> {
        self.row.borrow()
    }

    /// Whether a column of the text was read as JSON.
    pub fn is_json(&self, column: usize) -> bool {
        self.values.iter().any(|value| value.origin == column && value.written.is_some())
    }

    /// The edits to the text, in order, for those to `made`. There are none if one of them runs
    /// from one JSON value into the next.
    pub fn edits(&self, made: Row<'_>, edits: &[Edit]) -> Option<Vec<Edit>> {
        let mut moved = Vec::with_capacity(edits.len());
        let cells = (0..self.row().width()).map(|at| self.row().written(at));
        let holders: Vec<_> =
            cells.chain(self.literals.iter().map(|it| Cow::from(&*it.text))).collect();
        for edits in edits.chunk_by(|a, b| a.column == b.column) {
            let cell = made.written(edits[0].column);
            for edit in edits {
                let start = (edit.column, edit.range.start);
                let first = self.values.partition_point(|it| (it.column, it.text.end) <= start);
                let mut touched = self.values[first..]
                    .iter()
                    .take_while(|it| it.column == edit.column && it.text.start < edit.range.end);
                moved.push(touched.find_map(|it| move_edit(edit, &cell, it, &holders[it.origin]))?);
            }
        }
        moved.sort_by_key(|edit| (edit.column, edit.range.start));
        let overlap = |[a, b]: &[Edit; 2]| a.column == b.column && a.range.end > b.range.start;
        (!moved.array_windows().any(overlap)).then_some(moved)
    }
}

/// The edit to `holder`, if all that `edit` changes in `cell` lies within `value`.
fn move_edit(edit: &Edit, cell: &str, value: &Value, holder: &str) -> Option<Edit> {
    let (start, end) = (edit.range.start.max(value.text.start), edit.range.end.min(value.text.end));
    let new = edit.text.strip_prefix(&cell[edit.range.start..start])?;
    let new = new.strip_suffix(&cell[end..edit.range.end])?;
    let within = start - value.text.start..end - value.text.start;
    let (range, text) = match value.written.clone() {
        None => (within, new.to_owned()),
        Some(written) if holder[written.clone()].starts_with('"') => {
            let (before, after) = same_ends(&cell[start..end], new);
            let (within, new) =
                (within.start + before..within.end - after, &new[before..new.len() - after]);
            let Range { start, end } = as_written(inside(&holder[written.clone()]), within);
            let quoted = serde_json::Value::from(new).to_string();
            let text = quoted[1..quoted.len() - 1].to_owned();
            (written.start + 1 + start..written.start + 1 + end, text)
        }
        Some(written) => {
            let whole = [&cell[value.text.start..start], new, &cell[end..value.text.end]].concat();
            // A JSON number has no hyphens, no X and no zero in front.
            let is_number = whole.parse::<u64>().is_ok_and(|number| number.to_string() == whole);
            (written, if is_number { whole } else { serde_json::Value::from(whole).to_string() })
        }
    };
    Some(Edit { column: value.origin, range, text })
}

/// How many bytes before and after the number stay as they are, and so keep their escapes.
fn same_ends(old: &str, new: &str) -> (usize, usize) {
    let is_outside = |character: char| !character.is_ascii_digit();
    let before = old.len() - old.trim_start_matches(is_outside).len();
    let after = old.len() - old.trim_end_matches(is_outside).len();
    if before == old.len() {
        return (0, 0);
    }
    let before = if new.starts_with(&old[..before]) { before } else { 0 };
    (before, if new[before..].ends_with(&old[old.len() - after..]) { after } else { 0 })
}

/// Where a part of a string's text lies among its escapes.
fn as_written(escaped: &str, part: Range<usize>) -> Range<usize> {
    let place = |wanted: usize| {
        let mut passed = 0;
        let reaches = |&(_, character): &(usize, char)| {
            passed += character.len_utf8();
            passed > wanted
        };
        characters(escaped).find(reaches).map_or(escaped.len(), |(at, _)| at)
    };
    if escaped.contains('\\') { place(part.start)..place(part.end) } else { part }
}
