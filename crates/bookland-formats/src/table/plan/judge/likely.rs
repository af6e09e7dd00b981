//! The reading of an invalid value that is well ahead of the others, if there is one.

use bookland_id::{Finding, Identifier, Isbn, Kind, NoteCode, Status};

use super::super::sign::Sign;
use super::super::twins::{is_start_of, reading};
use super::super::{Cue, Heading};
use super::neighbours::Neighbours;
use super::tally::Tally;

/// With fewer, as in `9.78E+12`, a number would agree with almost any ISBN.
const FEWEST_SURVIVING_DIGITS: usize = 5;
/// A reading is well ahead if it fits so many times better than all the others together.
const LEAD: f64 = 30.0;
/// The distance to a neighbour, times the number of neighbours, up to which it is no accident.
const REACH: u64 = 1_000_000;
/// Another system's name stands no further from its number than this.
const LABEL_BYTES: usize = 24;

/// Says what a value outside a table most likely is, by itself. `cell` has it at `offset`.
pub fn judge_alone(finding: &mut Finding<'_>, cell: &str, offset: usize) {
    if finding.span().len() < cell.len() {
        note_other_system(finding, cell, offset);
    }
    if is_open(finding) && !finding.has(NoteCode::RowMismatch) {
        by_itself(finding);
    }
}

fn is_open(finding: &Finding<'_>) -> bool {
    finding.status() == Status::Invalid && finding.likely().is_none() && finding.kind().is_some()
}

/// `OCLC:1015000088` and `1015000088 (OCLC)` are no ISBNs, whether or not they pass as one.
pub(super) fn note_other_system(finding: &mut Finding<'_>, cell: &str, offset: usize) {
    let span = finding.span();
    let Some(digits) = cell[offset + span.start..].find(char::is_numeric) else { return };
    let before = &cell[..offset + span.start + digits];
    let before = &before[before.floor_char_boundary(before.len().saturating_sub(LABEL_BYTES))..];
    // MARC puts a library's code before its record numbers, as in `(DE-627)`.
    let code =
        before.strip_suffix(')').and_then(|it| it.rsplit_once('(')).map_or("", |(_, code)| code);
    let is_librarys = matches!(code.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z', b'-', b'0'..=b'9', ..]);
    let before =
        before.rsplit(|c: char| c.is_numeric() || ";|,".contains(c)).next().unwrap_or_default();
    // A name after the digits may be that of the next number.
    let rest = cell[offset + span.end..].split([';', '|', ',']).next().unwrap_or_default();
    let after = if rest.contains(char::is_numeric) { "" } else { rest };
    let names_other = |text: &str| {
        let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
        words.any(|word| Cue::OtherSystem.words().any(|name| name.eq_ignore_ascii_case(word)))
    };
    if (is_librarys || names_other(before) || names_other(after))
        && Heading::new(before).label().is_none()
        && Sign::of(finding) != Sign::Unmistakable
    {
        finding.mark_foreign();
    }
}

/// Favours the row's other ISBN, if this value can be a damaged copy of it.
pub(super) fn by_twin(finding: &mut Finding<'_>, twin: &Finding<'_>, rounds_to_twelve: bool) {
    let of_twin = twin.likely().and_then(as_isbn).filter(|_| twin.has(NoteCode::LostZeros));
    let Some(isbn) = reading(twin).or(of_twin).filter(|_| is_open(finding)) else { return };
    let mut mended = *finding;
    let fits =
        match mended.confirm(isbn).then(|| mended.rounded_value().zip(mended.surviving_digits())) {
            Some(Some((value, _))) if rounds_to_twelve => value.abs_diff(isbn.to_u64()) <= 5,
            Some(Some((_, shown))) => shown >= FEWEST_SURVIVING_DIGITS,
            _ => is_start_of(finding, isbn) || finding.suggestions().contains(&isbn.into()),
        };
    if fits {
        finding.favour(isbn.into());
    }
}

/// Favours what the column or the neighbours speak for, and ranks the suggestions by the neighbours.
pub(super) fn by_column(finding: &mut Finding<'_>, tally: &Tally, neighbours: &Neighbours<'_>) {
    if !is_open(finding) || by_itself(finding) || finding.kind() != Some(Kind::Isbn) {
        return;
    }
    let suggestions = finding.suggestions();
    if finding.has(NoteCode::StaleCheckDigit) && tally.has_stale_checks() {
        let mut readings = suggestions.iter().copied().filter_map(as_isbn);
        if let Some(isbn) = readings.find(|isbn| { *finding }.confirm(*isbn)) {
            return finding.favour(isbn.into());
        }
    }
    // Where all the neighbours need zeros and most values fail, they are strays themselves.
    if !neighbours.has_whole() && !tally.passes_beyond_chance() {
        return;
    }
    let isbns = suggestions.iter().copied().filter_map(as_isbn);
    let near: Vec<_> = isbns.filter_map(|isbn| Some((isbn, neighbours.nearest(isbn)?))).collect();
    let Some(&(best, nearest)) = near.iter().min_by_key(|(_, near)| near.distance) else { return };
    finding.suggest_near(nearest.isbn);
    let fit = |distance: u64| 1.0 / (distance + 10) as f64;
    let others: f64 =
        near.iter().filter(|(isbn, _)| *isbn != best).map(|(_, it)| fit(it.distance)).sum();
    // Zeros have been weighed already, with more evidence than this.
    let is_padded = finding.has(NoteCode::LostZeros)
        && (tally.passes_beyond_chance() || { *finding }.confirm(best));
    if fit(nearest.distance) >= LEAD * others
        && nearest.distance * neighbours.len() <= REACH
        && !is_padded
        && !finding.has(NoteCode::Rounded)
        && !finding.has(NoteCode::CutShort)
    {
        finding.favour(best.into());
    }
}

/// A letter that looks like a digit, and a number rounded by one digit, may leave one reading.
fn by_itself(finding: &mut Finding<'_>) -> bool {
    let only = if finding.has(NoteCode::Character) {
        finding.retyped()
    } else if finding.surviving_digits() == Some(12) {
        <[_; 1]>::try_from(finding.suggestions()).ok().map(|[only]| only)
    } else {
        None
    };
    only.inspect(|id| finding.favour(*id)).is_some()
}

fn as_isbn(id: Identifier<'_>) -> Option<Isbn> {
    if let Identifier::Isbn(isbn) = id { Some(isbn) } else { None }
}
