//! Reading the identifiers that are made of digits.

use super::NoteCode;
use super::reading::{Addon, Evidence, Reading};
use super::run::{Alphabet, CAPACITY, Run};
use super::spreadsheet::{Quantity, Rounded};
use super::unicode::{INVISIBLE, fold, is_wordy};
use crate::check::pow10;
use crate::{Gtin, Identifier, Isbn, Isni, Issn, Kind};

/// A spreadsheet shows six digits of a long number, and may save the rest as zeros.
const ZEROS_OF_ROUNDING: usize = 6;

const DATE_LENGTH: usize = "2020-01-02".len();

/// What is known before the digits are read.
#[derive(Clone, Copy)]
pub(super) struct Hints {
    pub kind: Option<Kind>,
    pub is_sbn: bool,
    pub in_table: bool,
}

pub(super) fn read(text: &str, hints: Hints) -> Option<Reading<'static>> {
    if let Some(quantity) = Quantity::read(text.as_bytes()) {
        return Some(read_quantity(quantity, hints));
    }
    if starts_with_date(text) {
        let date = Reading::invalid(None, NoteCode::Unrecognised).taking(DATE_LENGTH);
        return Some(date.with(Evidence::Slight));
    }
    let all = Run::scan(before_rounded(text), Alphabet::Digits);
    let digits = all.symbols().iter().filter(|symbol| symbol.is_ascii_digit()).count();
    if digits == 0 || digits < 6 && !all.symbols()[0].is_ascii_digit() {
        return None;
    }
    let run = all.first(own_length(&all, hints));
    let mut reading = classify(&run, hints);
    if reading.addon.is_none() && reading.id.is_some() && matches!(run.len, 10 | 12 | 13) {
        (reading.addon, reading.reach) = match spaced_addon(&text[reading.len..]) {
            Some((addon, len)) => (Some(addon), reading.len + len),
            None => (None, reading.len),
        };
    }
    Some(reading)
}

/// The text up to a rounded number, whose first digit would otherwise complete the one before it.
fn before_rounded(text: &str) -> &str {
    let bytes = text.as_bytes();
    let starts_rounded = |at: &usize| {
        matches!(bytes[*at..], [b' ' | b'\t' | b'\n' | b'\r', _, b'.' | b',', ..])
            && Quantity::read(&bytes[at + 1..]).is_some_and(|next| next.number.unit > 1)
    };
    (0..bytes.len().min(2 * CAPACITY)).find(starts_rounded).map_or(text, |end| &text[..end])
}

/// One date in eleven has the check digit of an ISSN, or with its hour that of an ISBN-10.
pub(super) fn starts_with_date(text: &str) -> bool {
    let Some((date, rest)) = text.split_at_checked(DATE_LENGTH) else { return false };
    let (year, first, second) = match date.as_bytes() {
        [_, _, _, _, b'-' | b'.', _, _, b'-' | b'.', _, _] => (&date[..4], &date[5..7], &date[8..]),
        [_, _, b'-' | b'.', _, _, b'-' | b'.', ..] => (&date[6..], &date[..2], &date[3..5]),
        _ => return false,
    };
    let within = |part: &str, low, high| part.parse().is_ok_and(|n: u16| (low..=high).contains(&n));
    let goes_on =
        matches!(rest.trim_start_matches(['-', '.']).as_bytes(), [b'0'..=b'9' | b'X' | b'x', ..]);
    !goes_on && within(year, 1900, 2099) && within(first, 1, 31) && within(second, 1, 31)
}

#[inline]
pub(super) fn read_quantity(quantity: Quantity, hints: Hints) -> Reading<'static> {
    let Quantity { number, len } = quantity;
    if number.unit == 1 {
        return classify(&quantity.as_run(), hints);
    }
    let is_book = (9_775_000_000_000..=9_800_000_000_000).contains(&number.value);
    let kind = hints.kind.or(is_book.then_some(Kind::Isbn));
    Reading { rounded: Some(number), ..Reading::invalid(kind, NoteCode::Rounded) }.taking(len)
}

/// Where the identifier ends, since spaces stand both inside it and after it.
fn own_length(all: &Run, hints: Hints) -> usize {
    // A long unbroken stretch is a number of its own, unless it completes a prefix.
    let starts_another = |at: &usize| {
        let next = all.possible_ends().find(|end| end > at).unwrap_or(*at);
        next - at >= 10 && !(next == 13 && all.is_bookland()) && !(*at == 1 && next == 12)
    };
    let all = all.first(all.possible_ends().find(starts_another).unwrap_or(all.len));
    let text = all.as_str();
    let ends_at = |len: usize| len <= all.len && all.may_end_at(len);
    if all.is_bookland() && ends_at(13) {
        let two_numbers = all.len >= 20 && ends_at(10) && Isbn::parse(&text[..10]).is_ok();
        return if two_numbers && Gtin::parse(&text[..13]).is_err() { 10 } else { 13 };
    }
    let spaced_issn = hints.kind == Some(Kind::Issn) || all.first(8).dashes == 1 << 4;
    let sound = [
        (16, all.first(16).has_gaps_at(&[4, 8, 12]) && all.dashes >> 4 & 1 == all.dashes >> 8 & 1),
        (10, ends_at(10) && Isbn::parse(&text[..10]).is_ok()),
        (9, hints.is_sbn && ends_at(9) && Isbn::parse_sbn(&text[..9]).is_ok()),
        (8, spaced_issn && all.first(8).stops & !(1 << 4) == 0),
    ];
    let is_issn_column = |len: usize| len == 16 && hints.kind == Some(Kind::Issn);
    let found =
        sound.into_iter().find(|(len, holds)| *holds && ends_at(*len) && !is_issn_column(*len));
    let unspaced = all.possible_ends().next().filter(|len| *len >= 9);
    (found.map(|(len, _)| len))
        .or_else(|| (unspaced.is_none() && Gtin::parse(text).is_ok()).then_some(all.len))
        .or_else(|| {
            [10, 13].into_iter().find(|len| ends_at(*len) && (*len == 13 || !all.is_bookland()))
        })
        .or(unspaced)
        .unwrap_or(all.len)
}

/// Two or five digits that stand alone after the number, and the bytes up to their end.
fn spaced_addon(rest: &str) -> Option<(Addon, usize)> {
    let start =
        rest.find(|one| !matches!(fold(one), ' ' | '+' | '-' | INVISIBLE)).filter(|at| *at > 0)?;
    let len = rest[start..].find(|one| !fold(one).is_ascii_digit()).unwrap_or(rest.len() - start);
    let run = Run::scan(&rest[start..start + len], Alphabet::Digits);
    let addon = addon(run.as_str())?;
    let after = rest[start + len..].split(['(', '[', ';', '|', '\n']).next().unwrap_or_default();
    let is_quantity = after.contains(|one: char| is_wordy(one) || "$€£¥%".contains(one));
    let alone = run.len == 5 && after.starts_with(' ') || !is_quantity;
    alone.then_some((addon, start + len))
}

fn addon(digits: &str) -> Option<Addon> {
    let value = digits.parse().ok().filter(|_| matches!(digits.len(), 2 | 5))?;
    Some(Addon { value, digits: digits.len() as u8 })
}

pub(super) fn classify(run: &Run, hints: Hints) -> Reading<'static> {
    if let Some(scan) = with_joined_addon(run, hints) {
        return scan;
    }
    let mut reading = sound(run, hints).unwrap_or_else(|| faulty(run, hints)).taking(run.end());
    if run.len == 13 && run.is_bookland() && run.gaps() == 0 {
        note_zeros_of_rounding(run, hints, &mut reading);
    }
    let issn_shape = run.len == 8 && run.dashes == 1 << 4;
    reading.with(match run.len {
        13.. if run.is_bookland() => Evidence::Strong,
        10 if run.dashes.count_ones() >= 2 && reading.id.is_some() => Evidence::Strong,
        9.. => Evidence::Fair,
        _ if reading.id.is_some() || issn_shape && hints.kind == Some(Kind::Issn) => Evidence::Fair,
        _ => Evidence::Slight,
    })
}

/// A scanner sends the add-on straight after the thirteen digits.
fn with_joined_addon(run: &Run, hints: Hints) -> Option<Reading<'static>> {
    let own = match run.len {
        15 | 18 if run.is_bookland() => 13,
        15 | 18 if run.gaps() == 1 << 13 || hints.kind == Some(Kind::Gtin) => 13,
        17 if run.gaps() == 1 << 12 || hints.kind.is_some_and(|kind| kind != Kind::Isni) => 12,
        _ => return None,
    };
    let (addon, number) = (addon(&run.as_str()[own..])?, run.first(own));
    let reading = Reading { addon: Some(addon), reach: run.end(), ..classify(&number, hints) };
    (reading.id.is_some() || run.len == 18 && run.is_bookland()).then_some(reading)
}

fn sound(run: &Run, hints: Hints) -> Option<Reading<'static>> {
    let text = run.as_str();
    if hints.in_table
        && run.gaps() == 0
        && let Some(repair) = lost_zeros(text, hints.kind)
    {
        return Some(repair);
    }
    let gtin = || Gtin::parse(text).ok().map(Reading::barcode);
    let issn = || Issn::parse(text).ok().map(Reading::valid);
    let wants_gtin = hints.kind == Some(Kind::Gtin);
    match run.len {
        8 if wants_gtin => gtin().or_else(|| issn().filter(|_| run.gaps() != 0)),
        8 if hints.kind.is_none() && run.dashes == 0 => match issn() {
            Some(issn) if run.gaps() == 0 && may_have_lost_zeros(text) => {
                Some(issn.noting(NoteCode::LostZeros))
            }
            issn => issn.or_else(gtin),
        },
        // Under an ISBN's label, eight bare digits are more likely an ISBN that lost its zeros.
        8 if hints.kind == Some(Kind::Isbn) && run.gaps() == 0 && may_have_lost_zeros(text) => None,
        8 => issn(),
        9 if hints.is_sbn => Isbn::parse_sbn(text).ok().map(Reading::valid),
        10 => Isbn::parse(text).ok().map(Reading::valid),
        // One time in ten, an ISBN with a digit too few or too many passes as a GTIN.
        12 | 14 if run.is_bookland() && !wants_gtin => None,
        13 if text.ends_with('X') => {
            let ten = Isbn::parse(text.strip_prefix("978")?).ok()?;
            Some(Reading::repaired(ten, NoteCode::StaleCheckDigit))
        }
        12..=14 => gtin(),
        16 if run.is_bookland() && hints.kind != Some(Kind::Isni) => None,
        16 => Isni::parse(text).ok().map(Reading::valid),
        _ => None,
    }
}

/// A spreadsheet strips every zero or none, and leaves alone what has a letter in it.
#[inline]
fn may_have_lost_zeros(text: &str) -> bool {
    !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Every ISSN passes as an ISBN-10 that lost two zeros. They have been given out up to the 3000s.
#[cfg(feature = "alloc")]
pub(super) fn may_be_issn_or_isbn(text: &str) -> bool {
    text.len() == 8 && may_have_lost_zeros(text) && text < "4"
}

/// The number that bare digits in a table make with zeros in front, if its check digit holds.
#[inline]
pub(super) fn lost_zeros(text: &str, kind: Option<Kind>) -> Option<Reading<'static>> {
    let id = match (kind, text.len()) {
        (Some(Kind::Isbn), 7..=9) | (None, 9) => padded(text, Kind::Isbn),
        (Some(kind @ Kind::Issn), 5..=7) | (Some(kind @ Kind::Isni), 8..=15) => padded(text, kind),
        (Some(kind @ Kind::Gtin), 11) => padded(text, kind),
        _ => None,
    };
    Some(Reading::repaired(id.filter(|_| may_have_lost_zeros(text))?, NoteCode::LostZeros))
}

#[inline]
pub(super) fn padded(text: &str, kind: Kind) -> Option<Identifier<'static>> {
    let full = match kind {
        Kind::Issn => 8,
        Kind::Isbn => 10,
        Kind::Gtin => 12,
        Kind::Isni => 16,
        _ => return None,
    };
    let mut digits = [b'0'; 16];
    let zeros = usize::checked_sub(full, text.len()).filter(|zeros| *zeros > 0)?;
    digits[zeros..full].copy_from_slice(text.as_bytes());
    if kind == Kind::Isbn {
        return Isbn::parse_usual(&digits[..10]).map(Identifier::Isbn);
    }
    Identifier::parse_as(kind, core::str::from_utf8(&digits[..full]).ok()?).ok()?.detached()
}

fn faulty(run: &Run, hints: Hints) -> Reading<'static> {
    let kind = likely_kind(run, hints);
    let fits = match kind {
        Some(Kind::Isbn) => matches!(run.len, 10 | 13) || hints.is_sbn && run.len == 9,
        Some(Kind::Issn) => run.len == 8 || run.len == 13 && run.is_bookland(),
        Some(Kind::Ismn) => run.len == 13,
        Some(Kind::Gtin) => matches!(run.len, 8 | 12..=14),
        Some(Kind::Isni) => run.len == 16,
        _ => false,
    };
    let code = match (stray_letter(run), fits) {
        (Some(_), _) => NoteCode::Character,
        (None, true) => NoteCode::CheckDigit,
        (None, false) => NoteCode::Length,
    };
    let mut reading = Reading::invalid(kind, code);
    let text = run.as_str();
    if run.len >= 8 && text.bytes().all(|byte| byte == text.as_bytes()[0])
        || "1234567890123".starts_with(text) && run.len >= 10
    {
        reading.note(NoteCode::Placeholder);
    } else if code == NoteCode::CheckDigit && kind == Some(Kind::Isbn) && other_form(run).is_some()
    {
        reading.note(NoteCode::StaleCheckDigit);
    } else if code == NoteCode::Length
        && run.len >= 7
        && kind.is_some_and(|kind| padded(text, kind).is_some())
    {
        reading.note(NoteCode::LostZeros);
    }
    reading
}

fn likely_kind(run: &Run, hints: Hints) -> Option<Kind> {
    let of_digits = |kind: &Kind| {
        matches!(kind, Kind::Isbn | Kind::Issn | Kind::Ismn | Kind::Gtin | Kind::Isni)
    };
    let by_shape = match (run.symbols(), run.len) {
        ([b'9', b'7', b'9', b'0', ..], 12..=14) => Some(Kind::Ismn),
        ([b'9', b'7', b'7', ..], 12..=14) => Some(Kind::Issn),
        ([b'9', b'7', b'8' | b'9', ..], 9..) | (_, 9..=11 | 20 | 23) => Some(Kind::Isbn),
        ([b'9', b'7', b'8' | b'9', ..], _) if run.dashes >> 3 & 1 == 1 => Some(Kind::Isbn),
        (_, 12..=14) => Some(Kind::Gtin),
        (_, 8) => Some(Kind::Issn),
        (_, 7) if run.dashes != 0 => Some(Kind::Issn),
        (_, 16) => Some(Kind::Isni),
        _ => None,
    };
    match hints.kind.filter(of_digits) {
        Some(Kind::Gtin) if run.len == 13 => by_shape,
        hinted => hinted.or(by_shape),
    }
}

/// The first letter that cannot be a check character.
pub(super) fn stray_letter(run: &Run) -> Option<usize> {
    let first = run.symbols().iter().position(|symbol| !symbol.is_ascii_digit())?;
    let may_be_check = run.symbols()[first..] == *b"X" && !matches!(run.len, 13 | 14);
    (!may_be_check).then_some(first)
}

/// The ISBN that results if someone added or removed 978 and kept the old check digit.
pub(super) fn other_form(run: &Run) -> Option<Isbn> {
    match run.symbols() {
        [b'9', b'7', b'8', ten @ ..] if ten.len() == 10 => Isbn::parse_usual(ten),
        ten => Isbn::parse_usual(&with_prefix(*b"978", ten)?),
    }
}

pub(super) fn with_prefix(prefix: [u8; 3], ten: &[u8]) -> Option<[u8; 13]> {
    let mut all = [0; 13];
    all[..3].copy_from_slice(&prefix);
    all[3..].copy_from_slice(<&[u8; 10]>::try_from(ten).ok()?);
    Some(all)
}

fn note_zeros_of_rounding(run: &Run, hints: Hints, reading: &mut Reading<'_>) {
    let zeros = run.symbols().iter().rev().take_while(|symbol| **symbol == b'0').count();
    if zeros >= ZEROS_OF_ROUNDING
        && (hints.in_table || reading.id.is_none())
        && let Ok(value) = run.as_str().parse()
    {
        reading.rounded = Some(Rounded { value, unit: pow10(zeros) });
        reading.drop_note(NoteCode::StaleCheckDigit);
        reading.doubt(NoteCode::Rounded);
    }
}
