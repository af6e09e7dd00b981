//! A row's two statements of one ISBN, as evidence for and against each other.

use bookland_id::{Finding, Isbn, NoteCode, Status};

use super::super::twins::{is_start_of, reading};
use super::likely;
use super::tally::{FINEST_ROUNDING, padded};

/// A witness must agree with all but two of the thirteen digits.
const FEWEST_SURVIVING_DIGITS: usize = 11;

/// What the row says of a value that needs zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Says {
    Nothing,
    Agrees,
    /// Its other ISBN is this rounded number, which is not the value with its zeros.
    Rounded(u64),
}

impl Says {
    pub fn and(self, other: Self) -> Self {
        if self == Self::Agrees || other == Self::Nothing { self } else { other }
    }
}

/// Weighs a record's ISBN-10 and ISBN-13 against each other.
pub fn judge_twins<'a>(a: &mut Finding<'a>, b: &mut Finding<'a>) {
    weigh([a, b], true, [FINEST_ROUNDING; 2], true);
    likely::by_twin(a, b, false);
    likely::by_twin(b, a, false);
}

/// `precisions` are the digits that each column keeps of a number that it rounds.
#[inline]
pub(super) fn weigh(
    findings: [&mut Finding<'_>; 2],
    forms_differ: bool,
    precisions: [usize; 2],
    is_known: bool,
) -> [Says; 2] {
    let [a, b] = findings;
    let agrees = |other: &Finding<'_>| match padded(other) {
        // A copy of the same digits is no second witness.
        None if is_known => Says::Agrees,
        _ => Says::Nothing,
    };
    match (reading(a), reading(b)) {
        (Some(x), Some(y)) if x == y => return [agrees(b), agrees(a)],
        (Some(isbn), _) if is_start_of(b, isbn) => b.mark_cut_short(),
        (_, Some(isbn)) if is_start_of(a, isbn) => a.mark_cut_short(),
        // A stripped ISBN-10 may be all that is left in a column that was converted.
        (Some(x), Some(y)) if forms_differ || padded(a).is_some() || padded(b).is_some() => {
            a.mark_row_mismatch(y);
            b.mark_row_mismatch(x);
        }
        // Digits that need zeros are vouched for by a whole number, and not by a copy of themselves.
        (Some(_), None) | (None, Some(_))
            if a.has(NoteCode::LostZeros) && b.has(NoteCode::LostZeros) => {}
        (Some(isbn), None) if is_known => return confirm(b, isbn, precisions[1]),
        (None, Some(isbn)) if is_known => {
            let [of_b, of_a] = confirm(a, isbn, precisions[0]);
            return [of_a, of_b];
        }
        _ => {}
    }
    [Says::Nothing; 2]
}

/// Mends a value that the row's ISBN explains. Gives what is then said of that ISBN, and of the value.
#[inline]
fn confirm(damaged: &mut Finding<'_>, isbn: Isbn, precision: usize) -> [Says; 2] {
    // Programs drop the zeros at the end of a rounded number, and those are evidence too. Among
    // numbers of twelve digits, `9.7809887074e+12` is not 9780988707429.
    let is_precise = |finding: &Finding<'_>| {
        finding.rounded_value().zip(finding.surviving_digits()).map(|(value, shown)| {
            let kept = shown.max(precision).min(13);
            kept >= FEWEST_SURVIVING_DIGITS
                && value.abs_diff(isbn.to_u64()) * 2 <= 10_u64.pow(13 - kept as u32)
        })
    };
    if is_precise(damaged) == Some(true) {
        damaged.confirm(isbn);
        return [Says::Agrees; 2];
    }
    let mut mended = *damaged;
    let is_mended = mended.confirm(isbn);
    // Its last digits may really be zeros.
    let was_whole = mended.status() == Status::Valid && damaged.has(NoteCode::Rounded);
    if was_whole || (is_mended && is_precise(&mended) != Some(false)) {
        *damaged = mended;
        return [Says::Agrees; 2];
    }
    [
        damaged.rounded_value().filter(|_| !is_mended).map_or(Says::Nothing, Says::Rounded),
        Says::Nothing,
    ]
}
