//! Columns that give the same book's number, as `isbn` and `isbn13` do.

use bookland_id::{Finding, Isbn, NoteCode};

use super::lexicon::Claim;
use super::{Column, Reading, Wishes};
use crate::cited::Width;
use crate::table::{Sheet, findings_in};

/// No table states one ISBN in more columns than this, and pairs grow with its square.
const PAIRED_COLUMNS: usize = 32;
const SAMPLED_ROWS: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub columns: [usize; 2],
    /// One is for the ISBN-10 and the other for the ISBN-13.
    pub forms_differ: bool,
}

impl Pair {
    pub fn other(self, column: usize) -> Option<usize> {
        let [a, b] = self.columns;
        (column == a || column == b).then(|| a + b - column)
    }
}

/// Columns go together if their headings differ only in the form, or if their cells agree.
pub(super) fn pairs(sheet: &Sheet<'_>, columns: &[Column], wishes: &Wishes<'_>) -> Vec<Pair> {
    let whole = columns.iter().filter(|column| column.reading == Reading::Whole);
    let whole: Vec<_> = whole.take(PAIRED_COLUMNS).collect();
    let mut pairs = Vec::new();
    for (position, a) in whole.iter().enumerate() {
        for b in &whole[position + 1..] {
            let forms_differ = form(a) != form(b);
            let subjects = subject(a).zip(subject(b));
            let same_subject = subjects.is_some_and(|(a, b)| a == b);
            let Agreement { compared, equal, consistent } = Agreement::of(sheet, [a, b], wishes);
            let is_hinted = [a, b].iter().any(|it| it.sense.claim == Claim::Hinted);
            let go_together = match (same_subject, forms_differ) {
                (true, _) if is_hinted => consistent * 2 > compared,
                (true, true) => compared < 10 || consistent * 4 >= compared,
                (true, false) if a.name != b.name => consistent * 2 >= compared,
                // Neighbouring ISBNs round alike, so rounding alone cannot pair two ISBN-13s.
                (_, false) => equal >= 3.min(compared.max(1)) && equal * 10 >= compared * 9,
                (false, true) if subjects.is_some() => equal * 2 > compared,
                (false, true) => consistent * 2 > compared,
            };
            if go_together {
                pairs.push(Pair { columns: [a.index, b.index], forms_differ });
            }
        }
    }
    pairs
}

/// The form of ISBN that a column holds.
fn form(column: &Column) -> Width {
    let is_short = column.profile.short * 2 > column.profile.cells;
    column.width.unwrap_or(if is_short { Width::Ten } else { Width::Thirteen })
}

/// Which of a row's books it is about, if its heading says that it holds an identifier.
fn subject(column: &Column) -> Option<&[String]> {
    let sense = &column.sense;
    let is_hinted = sense.claim == Claim::Hinted && sense.meaning.is_some();
    (sense.is_named() || is_hinted).then_some(&sense.subject)
}

/// Of the first rows with a number in both columns, how many agree exactly, or up to damage.
#[derive(Default)]
struct Agreement {
    compared: usize,
    equal: usize,
    consistent: usize,
}

impl Agreement {
    fn of(sheet: &Sheet<'_>, columns: [&Column; 2], wishes: &Wishes<'_>) -> Self {
        let [a, b] = columns.map(|it| wishes.diagnoser(it.expected).in_table(true));
        let mut agreement = Self::default();
        for row in sheet.sample().take(SAMPLED_ROWS) {
            let cells = columns.map(|column| row.text(column.index));
            let mut firsts = findings_in(&cells[0], a).zip(findings_in(&cells[1], b));
            let Some(((_, x), (_, y))) = firsts.next() else { continue };
            let (equal, consistent) = match (reading(&x), reading(&y)) {
                (Some(x), Some(y)) if x == y => (true, true),
                (Some(isbn), _) if is_start_of(&y, isbn) => (false, true),
                (_, Some(isbn)) if is_start_of(&x, isbn) => (false, true),
                (Some(_), Some(_)) => (false, false),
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

/// The ISBN that a value is, or would be once mended.
#[inline]
pub(super) fn reading(finding: &Finding<'_>) -> Option<Isbn> {
    finding
        .isbn()
        .filter(|_| !finding.has(NoteCode::Placeholder) && !finding.has(NoteCode::Rounded))
}

/// The digits of a value that starts as an ISBN-13 does and has only some of them, and how many.
#[inline]
pub(super) fn start_of_thirteen(finding: &Finding<'_>) -> Option<(u64, u32)> {
    let written = &finding.text()[finding.span()];
    if !written.starts_with("978") && !written.starts_with("979") {
        return None;
    }
    let digits = || written.bytes().filter(|byte| !b"- ".contains(byte));
    let count = digits().count() as u32;
    ((7..=12).contains(&count) && digits().all(|byte| byte.is_ascii_digit()))
        .then(|| (digits().fold(0, |value, byte| value * 10 + u64::from(byte - b'0')), count))
}

#[inline]
pub(super) fn is_start_of(finding: &Finding<'_>, isbn: Isbn) -> bool {
    start_of_thirteen(finding)
        .is_some_and(|(start, count)| isbn.to_u64() / 10_u64.pow(13 - count) == start)
}
