//! Delimited text with JSON in a column, as Open Library's dumps have. Each key is one more column.

use std::collections::VecDeque;

use super::columns::{Columns, Path};
use super::keys::is_long_number;
use super::splice::Origin;
use super::syntax::{fault, opens_as_records};
use crate::Result;
use crate::table::column_letters;
use crate::table::delimited::Lines;
use crate::table::plan::header;
use crate::table::row::{OwnedRow, Row, Shape, at_row};
use crate::table::sheet::{Layout, Source};

const SEARCHED_ROWS: usize = 2000;

struct Embedded {
    lines: Lines,
    /// The columns of the text that hold JSON.
    holders: Vec<usize>,
    /// The number of the header's row, or 0.
    header: u64,
    paths: Vec<Path>,
    columns: Columns,
    is_patched: bool,
    row: OwnedRow,
    /// A row for each faulty cell of the current one, so that its other cells are still read.
    faults: VecDeque<OwnedRow>,
}

fn is_json(cell: &str) -> bool {
    opens_as_records(cell) && fault(cell).is_none()
}

/// The columns in which half of the cells, and at least one, are JSON.
fn holders(rows: &[OwnedRow]) -> Vec<usize> {
    let mut counts: Vec<(usize, usize)> = Vec::new();
    for row in rows.iter().map(OwnedRow::borrow) {
        counts.resize(counts.len().max(row.width()), (0, 0));
        for (column, (json, other)) in counts.iter_mut().enumerate().take(row.width()) {
            match &*row.text(column) {
                "{}" | "[]" => {}
                cell if is_json(cell) => *json += 1,
                cell => *other += usize::from(!crate::table::is_missing(cell)),
            }
        }
    }
    // One of the others may be the heading.
    let holds = |&column: &usize| counts[column].0 >= counts[column].1.saturating_sub(1).max(1);
    (0..counts.len()).filter(holds).collect()
}

/// The rows of `lines`, with the columns of any JSON that its first rows show.
pub(in crate::table) fn with_its_columns(
    mut lines: Lines,
    is_patched: bool,
) -> Result<Box<dyn Source>> {
    let opens_key = |at: usize| lines.head()[at + 1..].trim_ascii_start().starts_with(b"\"");
    if !memchr::memchr_iter(b'{', lines.head()).any(opens_key) {
        return Ok(Box::new(lines));
    }
    let rows = lines.first_rows(SEARCHED_ROWS);
    let holders = holders(&rows);
    if holders.is_empty() {
        return Ok(Box::new(lines));
    }
    let has_json = |row: &Row<'_>| holders.iter().any(|&at| opens_as_records(&row.text(at)));
    let above = rows.iter().take_while(|row| !has_json(&row.borrow())).count();
    let header = header::find(&rows).filter(|&at| at < above).map(|at| rows[at].borrow());
    let mut columns = Columns::new(true);
    let width = rows.iter().map(|row| row.borrow().width()).max().unwrap_or(0);
    let heading = |column| header.map(|row| row.text(column)).unwrap_or_default();
    let paths = (0..width).map(|column| columns.positional(column, &heading(column)));
    let paths = paths.collect::<Result<_>>().map_err(|error| at_row(error, 1))?;
    let header = header.map_or(0, |row| row.number());
    let (row, faults) = (OwnedRow::new(), VecDeque::new());
    Ok(Box::new(Embedded { lines, holders, header, paths, columns, is_patched, row, faults }))
}

impl Embedded {
    fn expand(&mut self) -> Result<()> {
        let outer = self.lines.row();
        self.row.restart(outer.number());
        // A note above the header is kept only if it may give a number.
        let is_data = !outer.is_blank()
            && (outer.number() > self.header
                || outer.number() < self.header
                    && (0..outer.width()).any(|column| is_long_number(&outer.text(column))));
        for column in (0..outer.width()).filter(|_| is_data) {
            if column == self.paths.len() {
                self.paths.push(self.columns.positional(column, "")?);
            }
            let (cell, path) = (outer.written(column), self.paths[column]);
            self.columns.origin = column;
            let opens = || opens_as_records(&cell) || cell.trim_start().starts_with('{');
            if !self.holders.contains(&column) || !opens() {
                self.columns.put(path, Shape::Bare, &cell)?;
            } else if let Some(cause) = fault(&cell) {
                let mut broken = OwnedRow::new();
                broken.restart(outer.number());
                broken.set(column, Shape::Text, &cell)?;
                broken.fault = Some(format!("in column {}, {cause}", column_letters(column)));
                broken.origin = Some(Box::new(Origin::new(OwnedRow::new(), Vec::new())));
                self.faults.push_back(broken);
            } else {
                self.columns.put_json(path, &cell)?;
            }
        }
        let values = self.columns.fill(&mut self.row)?;
        if self.is_patched {
            self.row.origin = Some(Box::new(Origin::new(outer.to_owned(), values.collect())));
        }
        Ok(())
    }
}

impl Source for Embedded {
    fn advance(&mut self, _wanted: usize) -> Result<bool> {
        if let Some(broken) = self.faults.pop_front() {
            self.row = broken;
        } else if self.lines.advance(usize::MAX)? {
            self.expand().map_err(|error| at_row(error, self.row.number))?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn row(&self) -> Row<'_> {
        self.row.borrow()
    }

    fn layout(&self) -> Layout {
        self.lines.layout()
    }

    fn header_of_text(&self) -> Option<(u64, usize)> {
        Some((self.header, self.paths.len()))
    }

    fn keys(&self) -> Option<&[String]> {
        Some(self.columns.headings())
    }
}
