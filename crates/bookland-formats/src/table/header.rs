//! Finding the row of headings among titles, notes and data.

use bookland_id::{Diagnoser, Kind, diagnose};

use super::Heading;
use super::row::{OwnedRow, Row};

/// How many rows with anything in them may stand above the header.
const SEARCHED_ROWS: usize = 50;
/// More rows with an ISBN than this, above a header, are a table.
const MOST_NOTES: usize = 3;

/// What a row's cells look like.
#[derive(Clone, Copy, Default)]
struct Profile {
    index: usize,
    filled: usize,
    numeric: usize,
    identifiers: usize,
    /// Identifiers that are plainly ISBNs, which no title or note has on their own.
    isbns: usize,
    /// Identifiers in which an ISBN can be read, if beside words or without its zeros.
    readable: usize,
    labels: usize,
}

impl Profile {
    fn of(index: usize, row: Row<'_>) -> Self {
        let mut profile = Self { index, ..Self::default() };
        for text in (0..row.width()).map(|column| row.text(column)).filter(|t| !t.is_empty()) {
            let digits = text.chars().filter(|c| c.is_numeric()).count();
            let letters = text.chars().filter(|c| c.is_alphabetic()).count();
            profile.filled += 1;
            if Heading::new(&text).label().is_some() {
                profile.labels += 1;
            } else if digits >= 9 || (digits >= 7 && letters <= 4 && !is_date(&text)) {
                profile.identifiers += 1;
                profile.isbns += usize::from(is_isbn(&text, letters));
                profile.readable += usize::from(holds_isbn(&text));
            } else if digits > letters || (text.len() == 10 && text.starts_with("B0")) {
                profile.numeric += 1;
            }
        }
        profile
    }

    fn could_be_header(&self) -> bool {
        // Years and dates head the columns of sales figures.
        self.identifiers == 0 && (self.labels > 0 || self.numeric * 4 < self.filled)
    }

    fn is_plain(&self) -> bool {
        self.could_be_header() && self.numeric == 0
    }
}

fn is_isbn(text: &str, letters: usize) -> bool {
    if letters > 4 {
        // The letters of a URN or a link are no words.
        return !text.trim().contains(char::is_whitespace) && diagnose(text).isbn().is_some();
    }
    let finding = diagnose(text);
    finding.isbn().is_some()
        || (text.starts_with("978") && text.len() >= 13 && finding.kind() == Some(Kind::Isbn))
}

fn holds_isbn(text: &str) -> bool {
    let column = Diagnoser::default().expecting(Kind::Isbn).in_table(true);
    column.split(text).next().is_some_and(|finding| finding.isbn().is_some())
}

/// Under headings that name an identifier, `978… (paperback)` is a value and no note.
fn count_headed_isbns(profiles: &mut [Profile]) {
    let mut headings = 0;
    for row in profiles {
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
pub(super) fn find(rows: &[OwnedRow]) -> Option<usize> {
    let rows = rows.iter().map(OwnedRow::borrow).enumerate().filter(|(_, row)| !row.is_blank());
    let mut profiles: Vec<_> =
        rows.take(SEARCHED_ROWS).map(|(i, row)| Profile::of(i, row)).collect();
    count_headed_isbns(&mut profiles);
    let mut widths: Vec<_> = profiles.iter().map(|profile| profile.filled).collect();
    widths.sort_unstable();
    let usual = *widths.get(widths.len() * 3 / 4)?;

    if let Some(header) = under_long_preamble(&profiles, usual) {
        return Some(header);
    }

    // A line above the header may hold a long number too: a phone, an account, a time.
    let is_data = |row: &Profile| row.isbns > 0 || (row.identifiers > 0 && row.filled * 2 > usual);
    let is_full_header = |row: &Profile| row.labels > 0 && row.filled >= usual;
    let mut data = profiles.iter().position(is_data).unwrap_or(profiles.len());
    let is_headed = |row: &Profile| {
        let mut earlier = profiles.iter().take_while(|other| other.index < row.index);
        earlier.any(|other| other.is_plain() && other.filled >= row.filled)
    };
    let is_rare =
        profiles.iter().take_while(|row| !is_full_header(row)).filter(|row| row.isbns > 0).count()
            <= MOST_NOTES;
    // A note such as `Last used, 978…` is shorter than the rows, and has no header of its own.
    let is_note = |row: &Profile| match row.isbns {
        0 => row.filled < usual || row.identifiers == 0,
        _ => row.filled < usual && row.filled > row.identifiers && !is_headed(row) && is_rare,
    };
    if let Some(named) = profiles.iter().position(|row| is_full_header(row) && row.is_plain())
        && named > data
        && profiles[..named].iter().all(is_note)
    {
        data = named + 1;
    }

    let above = || profiles[..data].iter().filter(|row| row.could_be_header());
    let is_named = |row: &&Profile| row.labels > 0 && row.filled >= usual.min(2);
    if usual == 1 && above().all(|row| row.filled == 1) {
        return above().rfind(is_named).or_else(|| above().next()).map(|row| row.index);
    }
    // A row of data may say "ISBN" too, but it is no fuller than its header.
    let is_outdone = |row: &Profile| {
        let outdoes = |other: &Profile| {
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
fn under_long_preamble(profiles: &[Profile], usual: usize) -> Option<usize> {
    let at = profiles.iter().position(|row| row.filled > usual * 2 || row.isbns > 0)?;
    let [header, first, ..] = &profiles[at..] else { return None };
    let is_header = header.labels > 0 && header.could_be_header() && first.identifiers > 0;
    is_header.then_some(header.index)
}

/// The headings of a header on two rows, where `ISBN` spans the `Print` and `eBook` under it.
pub(super) fn stacked(upper: Row<'_>, lower: Row<'_>) -> Option<Vec<String>> {
    let profile = Profile::of(0, lower);
    let width = upper.width().max(lower.width());
    let is_filled = |row: Row<'_>, column| !row.text(column).is_empty();
    let spans = |column| {
        is_filled(upper, column - 1)
            && is_filled(lower, column - 1)
            && !is_filled(upper, column)
            && is_filled(lower, column)
    };
    let is_second_row = lower.number() == upper.number() + 1
        && profile.numeric + profile.identifiers == 0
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
