//! A row's two statements of one ISBN, as evidence for and against each other.

use bookland_formats::table::{Sheet, findings_in};
use bookland_id::{Finding, Isbn, NoteCode};

use super::choose::{Chosen, Mode};
use super::rows::Found;

/// No table states one ISBN in more columns than this, and pairs grow with its square.
const PAIRED_COLUMNS: usize = 32;
/// The digits that programs round to: spreadsheets, C's `%e`, and Python 2 and its heirs.
const USUAL_PRECISIONS: [usize; 3] = [6, 7, 12];
/// With fewer, as in `9.78E+12`, a number would agree with almost any ISBN.
const FEWEST_SURVIVING_DIGITS: usize = 5;
const SAMPLED_ROWS: usize = 200;

/// Two chosen columns that hold the same book's number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    slots: [usize; 2],
    /// One is for the ISBN-10 and the other for the ISBN-13.
    forms_differ: bool,
}

/// Columns go together if their headings differ only in the form, or if their cells agree.
pub(super) fn pairs(sheet: &Sheet<'_>, columns: &[Chosen<'_>]) -> Vec<Pair> {
    let whole = columns.iter().enumerate().filter(|(_, column)| column.mode == Mode::Whole);
    let whole: Vec<_> = whole.take(PAIRED_COLUMNS).collect();
    let mut pairs = Vec::new();
    for (position, &(first, a)) in whole.iter().enumerate() {
        for &(second, b) in &whole[position + 1..] {
            let forms_differ = a.holds != b.holds;
            let same_subject = a.subject.is_some() && a.subject == b.subject;
            let Agreement { compared, equal, consistent } = Agreement::of(sheet, a, b);
            let go_together = match (same_subject, forms_differ) {
                (true, true) => compared < 10 || consistent * 4 >= compared,
                (true, false) if a.name != b.name => consistent * 2 >= compared,
                // Neighbouring ISBNs round alike, so rounding alone cannot pair two ISBN-13s.
                (_, false) => equal >= 3 && equal * 10 >= compared * 9,
                (false, true) if a.subject.is_some() && b.subject.is_some() => equal * 2 > compared,
                (false, true) => consistent * 2 > compared,
            };
            if go_together {
                pairs.push(Pair { slots: [first, second], forms_differ });
            }
        }
    }
    pairs
}

/// Of the first rows with a number in both columns, how many agree exactly, or up to rounding.
#[derive(Default)]
struct Agreement {
    compared: usize,
    equal: usize,
    consistent: usize,
}

impl Agreement {
    fn of(sheet: &Sheet<'_>, a: &Chosen<'_>, b: &Chosen<'_>) -> Self {
        let mut agreement = Self::default();
        for row in sheet.sample().take(SAMPLED_ROWS) {
            let cells = [row.text(a.index), row.text(b.index)];
            let (x, y) = (findings_in(&cells[0], a.diagnoser), findings_in(&cells[1], b.diagnoser));
            let Some(((_, x), (_, y))) = x.zip(y).next() else { continue };
            let (equal, consistent) = match (witness(&x), witness(&y)) {
                (Some(x), Some(y)) => (x == y, x == y),
                (Some(isbn), None) if y.has(NoteCode::Rounded) => (false, y.rounded_admits(isbn)),
                (None, Some(isbn)) if x.has(NoteCode::Rounded) => (false, x.rounded_admits(isbn)),
                _ => continue,
            };
            agreement.compared += 1;
            agreement.equal += usize::from(equal);
            agreement.consistent += usize::from(consistent);
        }
        agreement
    }
}

/// The ISBN that a value vouches for.
fn witness(finding: &Finding<'_>) -> Option<Isbn> {
    finding
        .isbn()
        .filter(|_| !finding.has(NoteCode::Placeholder) && !finding.has(NoteCode::Rounded))
}

/// Programs drop the zeros at the end of a rounded number. Those zeros are evidence too:
/// `9.7809887074e+12` kept twelve digits, so it is not 9780988707429. The rule looks at no other
/// row, so that a second `fix` decides as the first did.
fn can_be(isbn: Isbn, finding: &Finding<'_>) -> bool {
    let Some(shown) = finding.surviving_digits() else { return true };
    let kept = USUAL_PRECISIONS.into_iter().find(|&kept| kept >= shown).unwrap_or(shown);
    let unit = |digits: usize| 10_u64.pow(13_usize.saturating_sub(digits) as u32);
    let past = isbn.to_u64() % unit(shown);
    shown >= FEWEST_SURVIVING_DIGITS && past.min(unit(shown) - past) <= unit(kept) / 2
}

/// Confirms or doubts the values of one row. A cell with several values says nothing certain.
pub(super) fn weigh(pairs: &[Pair], found: &mut [Found<'_>]) {
    for pair in pairs {
        let only = |slot| {
            let first = found.iter().position(|found| found.slot == slot)?;
            found.get(first + 1).is_none_or(|next| next.slot != slot).then_some(first)
        };
        let [Some(a), Some(b)] = pair.slots.map(only) else { continue };
        let Ok([a, b]) = found.get_disjoint_mut([a, b]) else { continue };
        compare(&mut a.finding, &mut b.finding, pair.forms_differ);
    }
}

/// Weighs two statements of one book's ISBN against each other.
pub(crate) fn compare(a: &mut Finding<'_>, b: &mut Finding<'_>, forms_differ: bool) {
    // A stripped ISBN-10 may be all that is left in a column that was converted.
    let is_stripped_beside_thirteen = |one: &Finding<'_>, other: &Finding<'_>| {
        one.has(NoteCode::LostZeros) && other.lacks_length(10)
    };
    let forms_differ =
        forms_differ || is_stripped_beside_thirteen(a, b) || is_stripped_beside_thirteen(b, a);
    match (witness(a), witness(b)) {
        (Some(isbn), None) if can_be(isbn, b) => _ = b.confirm(isbn),
        (None, Some(isbn)) if can_be(isbn, a) => _ = a.confirm(isbn),
        (Some(x), Some(y)) if x != y && forms_differ => {
            a.mark_row_mismatch(y);
            b.mark_row_mismatch(x);
        }
        _ => {}
    }
}
