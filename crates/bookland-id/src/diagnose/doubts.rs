//! What can be wrong with an identifier whose check digit holds.

use super::NoteCode;
use super::reading::Reading;
use super::run::{Alphabet, Run, mask};
use crate::{Identifier, Isbn, Kind, Number, Ranges};

/// `written` is the identifier's own text.
#[inline]
pub(super) fn weigh(reading: &mut Reading<'_>, written: &str, ranges: Ranges<'_>) {
    match reading.id {
        Some(Identifier::Isbn(isbn)) => weigh_isbn(reading, isbn, written, ranges),
        Some(other) => weigh_other(reading, other, written, ranges),
        None => {}
    }
}

#[inline]
fn weigh_isbn(reading: &mut Reading<'_>, isbn: Isbn, written: &str, ranges: Ranges<'_>) {
    let (group, registrant) = ranges.lengths(isbn.packed_body());
    if is_placeholder(isbn) {
        reading.doubt(NoteCode::Placeholder);
    }
    if registrant == 0 {
        reading.doubt(NoteCode::UnassignedRange);
    } else if written.len() > 10 && !is_as_printed(written.as_bytes(), group, registrant) {
        note_hyphens(reading, isbn.into(), written, ranges);
    }
}

/// True only if [`weigh`] would note nothing.
#[inline]
pub(super) fn has_none(isbn: Isbn, written: &str, ranges: Ranges<'_>) -> bool {
    let (group, registrant) = ranges.lengths(isbn.packed_body());
    !is_placeholder(isbn)
        && registrant > 0
        && (written.len() <= 10 || is_as_printed(written.as_bytes(), group, registrant))
}

/// Spares the usual spellings a second reading.
#[inline]
fn is_as_printed(written: &[u8], group: usize, registrant: usize) -> bool {
    let hyphens_at = |places: &[usize]| places.iter().all(|place| written[*place] == b'-');
    match written.len() {
        13 if written[11] == b'-' => hyphens_at(&[group, group + registrant + 1]),
        13 => written.iter().fold(true, |all, byte| all & byte.is_ascii_digit()),
        17 => hyphens_at(&[3, 4 + group, 5 + group + registrant, 15]),
        _ => false,
    }
}

/// One digit nine times, or the digits in a row.
#[inline]
fn is_placeholder(isbn: Isbn) -> bool {
    let nine = isbn.packed_body() & 0xF_FFFF_FFFF;
    nine == (nine & 0xF) * 0x1_1111_1111
        || matches!(nine, 0x0_1234_5678 | 0x1_2345_6789 | 0x9_8765_4321 | 0x0_9876_5432)
}

fn weigh_other(reading: &mut Reading<'_>, id: Identifier<'_>, written: &str, ranges: Ranges<'_>) {
    match id {
        Identifier::Issn(issn) if issn.body() == 0 => reading.doubt(NoteCode::Placeholder),
        Identifier::Ismn(ismn) if ismn.body() % 100_000_000 == 0 => {
            reading.doubt(NoteCode::Placeholder)
        }
        Identifier::Gtin(gtin) if gtin.to_u64() == 0 => reading.doubt(NoteCode::Placeholder),
        Identifier::Isli(isli) if !isli.check_holds() => reading.doubt(NoteCode::CheckDigit),
        _ => {}
    }
    if let Some(number) = id.number() {
        note_hyphens(reading, number, written, ranges);
    }
}

fn note_hyphens(reading: &mut Reading<'_>, number: Number, written: &str, ranges: Ranges<'_>) {
    let run = Run::scan(written, Alphabet::Letters);
    if !hyphens_fit(run.len, run.dashes, number, ranges) {
        reading.note(NoteCode::MisplacedHyphens);
    }
}

/// Hyphens that are left out do no harm; only one in the wrong place misleads.
pub(super) fn hyphens_fit(len: usize, dashes: u64, number: Number, ranges: Ranges<'_>) -> bool {
    let (group, registrant) = number.lengths(ranges);
    let places = match (number, len) {
        (Number::Issn(_), 8) => mask(&[4]),
        (Number::Isbn(_) | Number::Ismn(_), len @ (9 | 10 | 13)) => {
            mask(&[3, 3 + group, 3 + group + registrant, 12]) >> (13 - len)
        }
        _ => return true,
    };
    dashes & !places == 0
}

/// Notes an identifier that stands where another kind belongs.
#[inline]
pub(super) fn weigh_kind(reading: &mut Reading<'_>, wanted: Option<Kind>, written: &str) {
    let (Some(id), Some(wanted)) = (&reading.id, wanted) else { return };
    let belongs = match (wanted, id.kind()) {
        (wanted, found) if wanted == found => true,
        (Kind::Gtin, Kind::Isbn | Kind::Ismn) | (Kind::Asin, Kind::Isbn) => true,
        (Kind::Gtin, Kind::Issn) => reading.variant.is_some(),
        (Kind::Doi, Kind::Isbn) => crate::Doi::is_meant(written),
        _ => false,
    };
    if !belongs {
        reading.wanted = Some(wanted);
        reading.doubt(NoteCode::WrongKind);
    }
}
