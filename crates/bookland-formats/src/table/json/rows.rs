//! Arrays as rows, with the headings that an earlier array gives.

use super::columns::{Columns, Path};
use super::keys::{has_serial_number, is_long_number, names_identifier};
use super::syntax::{items, unquoted};
use crate::Result;

/// Headings may stand under this many rows of titles and notes.
const SEARCHED_ROWS: usize = 50;

#[derive(Default)]
pub(super) struct Rows {
    paths: Vec<Path>,
    seen: usize,
    /// No later row can be the header.
    is_settled: bool,
}

/// The texts of an array that could be a row of headings.
pub(super) fn headings(array: &str) -> Option<Vec<String>> {
    let is_word = |item: &str| {
        item.starts_with('"') && (!has_serial_number(item) || item.len() <= "\"2026\"".len())
    };
    let texts = items(array).map(|item| is_word(item).then(|| unquoted(item).into_owned()));
    texts.collect::<Option<Vec<_>>>().filter(|texts| !texts.is_empty())
}

impl Rows {
    pub fn head(&mut self, columns: &mut Columns, headings: &[String]) -> Result<()> {
        for (position, heading) in headings.iter().enumerate() {
            match self.paths.get(position) {
                Some(&path) => columns.rename(path, heading),
                None => self.paths.push(columns.positional(position, heading)?),
            }
        }
        self.is_settled = headings.iter().any(|heading| names_identifier(heading));
        Ok(())
    }

    /// Adds the cells of a sound array, unless it is the header.
    pub fn put(&mut self, columns: &mut Columns, array: &str) -> Result<()> {
        self.seen += 1;
        if !self.is_settled && self.seen <= SEARCHED_ROWS {
            let is_header = |texts: &Vec<String>| {
                texts.iter().any(|text| names_identifier(text))
                    || (self.paths.is_empty() && texts.iter().all(|text| !text.is_empty()))
            };
            if let Some(headings) = headings(array).filter(is_header) {
                return self.head(columns, &headings);
            }
            self.is_settled = items(array).any(is_long_number);
        }
        for (position, item) in items(array).enumerate() {
            if position == self.paths.len() {
                self.paths.push(columns.positional(position, "")?);
            }
            columns.put_json(self.paths[position], item)?;
        }
        Ok(())
    }
}
