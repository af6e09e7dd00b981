//! Finding the row of headings among titles, notes and data.

use bookland_id::{Diagnoser, Kind, identify};

use super::Heading;
use super::sign::Sign;
use crate::table::row::{OwnedRow, Row};

/// How many rows with anything in them may stand above the header.
const SEARCHED_ROWS: usize = 50;
/// More rows with an ISBN than this, above a header, are a table.
const MOST_NOTES: usize = 3;

/// What a row's cells look like.
#[derive(Clone, Copy, Default)]
struct Shape {
    index: usize,
    filled: usize,
    numeric: usize,
    identifiers: usize,
    /// Identifiers that are plainly ISBNs, which no title or note has on their own.
    isbns: usize,
    /// Identifiers in which an ISBN can be read, if beside words.
    readable: usize,
    labels: usize,
}

impl Shape {
    fn of(index: usize, row: Row<'_>) -> Self {
        let mut shape = Self { index, ..Self::default() };
        for text in (0..row.width()).map(|column| row.text(column)).filter(|t| !t.is_empty()) {
            let digits = text.chars().filter(|c| c.is_numeric()).count();
            let letters = text.chars().filter(|c| c.is_alphabetic()).count();
            shape.filled += 1;
            // A link to a DOI has that word in it.
            if text.contains("/10.") && identify(&text).is_some_and(|it| it.kind() == Kind::Doi) {
                shape.identifiers += 1;
            } else if Heading::new(&text).label().is_some() {
                shape.labels += 1;
            } else if digits >= 9 || (digits >= 7 && letters <= 4 && !is_date(&text)) {
                shape.identifiers += 1;
                let column = Diagnoser::default().expecting(Kind::Isbn).in_table(true);
                let Some(first) = column.split(&text).next() else { continue };
                let is_isbn = first.isbn().is_some() || Sign::of(&first) == Sign::Unmistakable;
                // The letters of a URN or a link are no words.
                let has_words = letters > 4 && text.contains(char::is_whitespace);
                shape.isbns += usize::from(is_isbn && !has_words);
                shape.readable += usize::from(is_isbn);
            } else if digits > letters || (text.len() == 10 && text.starts_with("B0")) {
                shape.numeric += 1;
            }
        }
        shape
    }

    fn could_be_header(&self) -> bool {
        // Years and dates head the columns of sales figures.
        self.identifiers == 0 && (self.labels > 0 || self.numeric * 4 < self.filled)
    }

    fn is_plain(&self) -> bool {
        self.could_be_header() && self.numeric == 0
    }
}

/// Under headings that name an identifier, `978… (paperback)` is a value and no note.
fn count_headed_isbns(shapes: &mut [Shape]) {
    let mut headings = 0;
    for row in shapes {
        if row.labels > 0 && row.is_plain() {
            headings = headings.max(row.filled);
        } else if (2..=headings).contains(&row.filled) {
            row.isbns = row.isbns.max(row.readable);
        }
    }
}

fn is_date(text: &str) -> bool {
    let parts: Vec<_> = text.split(['-', '/', '.']).map(str::len).collect();
    matches!(parts[..], [4, 1..=2, 1..=2] | [1..=2, 1..=2, 4])
}

/// The index of the header among the first rows of a sheet.
pub(in crate::table) fn find(rows: &[OwnedRow]) -> Option<usize> {
    let rows = rows.iter().map(OwnedRow::borrow).enumerate().filter(|(_, row)| !row.is_blank());
    let mut shapes: Vec<_> = rows.take(SEARCHED_ROWS).map(|(i, row)| Shape::of(i, row)).collect();
    count_headed_isbns(&mut shapes);
    let mut widths: Vec<_> = shapes.iter().map(|shape| shape.filled).collect();
    widths.sort_unstable();
    let usual = *widths.get(widths.len() * 3 / 4)?;

    if let Some(header) = under_long_preamble(&shapes, usual) {
        return Some(header);
    }

    // A line above the header may hold a long number too: a phone, an account, a time.
    let is_data = |row: &Shape| row.isbns > 0 || (row.identifiers > 0 && row.filled * 2 > usual);
    let is_full_header = |row: &Shape| row.labels > 0 && row.filled >= usual;
    let mut data = shapes.iter().position(is_data).unwrap_or(shapes.len());
    let is_headed = |row: &Shape| {
        let mut earlier = shapes.iter().take_while(|other| other.index < row.index);
        earlier.any(|other| other.is_plain() && other.filled >= row.filled)
    };
    let is_rare =
        shapes.iter().take_while(|row| !is_full_header(row)).filter(|row| row.isbns > 0).count()
            <= MOST_NOTES;
    // A note such as `Last used, 978…` is shorter than the rows, and has no header of its own.
    let is_note = |row: &Shape| match row.isbns {
        0 => row.filled < usual || row.identifiers == 0,
        _ => row.filled < usual && row.filled > row.identifiers && !is_headed(row) && is_rare,
    };
    if let Some(named) = shapes.iter().position(|row| is_full_header(row) && row.is_plain())
        && named > data
        && shapes[..named].iter().all(is_note)
    {
        data = named + 1;
    }

    let above = || shapes[..data].iter().filter(|row| row.could_be_header());
    let is_named = |row: &&Shape| row.labels > 0 && row.filled >= usual.min(2);
    if usual == 1 && above().all(|row| row.filled == 1) {
        return above().rfind(is_named).or_else(|| above().next()).map(|row| row.index);
    }
    // A row of data may say "ISBN" too, but it is no fuller than its header.
    let is_outdone = |row: &Shape| {
        let outdoes = |other: &Shape| {
            other.filled > row.filled || (other.filled == row.filled && other.numeric < row.numeric)
        };
        above().any(|other| other.index < row.index && outdoes(other))
    };
    let any_named = above().any(|row| is_named(&row) && !is_outdone(row));
    let candidates = || above().filter(|row| !any_named || is_named(row));
    let widest = candidates().map(|row| row.filled).max()?;
    candidates().find(|row| row.filled * 4 >= widest * 3).map(|row| row.index)
}

/// A usage report may have more lines of `Name, value` above its header than rows below it.
fn under_long_preamble(shapes: &[Shape], usual: usize) -> Option<usize> {
    let at = shapes.iter().position(|row| row.filled > usual * 2 || row.isbns > 0)?;
    let [header, first, ..] = &shapes[at..] else { return None };
    let is_header = header.labels > 0 && header.could_be_header() && first.identifiers > 0;
    is_header.then_some(header.index)
}

/// The headings of a header on two rows, where `ISBN` spans the `Print` and `eBook` under it.
pub(in crate::table) fn stacked(upper: Row<'_>, lower: Row<'_>) -> Option<Vec<String>> {
    let shape = Shape::of(0, lower);
    let width = upper.width().max(lower.width());
    let is_filled = |row: Row<'_>, column| !row.text(column).is_empty();
    let spans = |column| {
        is_filled(upper, column - 1)
            && is_filled(lower, column - 1)
            && !is_filled(upper, column)
            && is_filled(lower, column)
    };
    let is_second_row = lower.number() == upper.number() + 1
        && shape.numeric + shape.identifiers == 0
        && (1..width).any(spans)
        && (0..width).any(|column| is_filled(upper, column) && !is_filled(lower, column))
        && (0..width).all(|column| {
            !is_filled(upper, column) || !is_filled(lower, column) || spans(column + 1)
        });
    let mut above = String::new();
    let heading = |column| {
        if is_filled(upper, column) || !is_filled(lower, column) {
            above = upper.text(column).into_owned();
        }
        format!("{above} {}", lower.text(column)).trim().to_owned()
    };
    is_second_row.then(|| (0..width).map(heading).collect())
}
