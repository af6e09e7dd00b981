//! What a column's values show of the damage that it has had.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use bookland_id::{Finding, Identifier, Kind, NoteCode, Status};

use super::super::twins::{reading, start_of_thirteen};
use super::Found;
use super::neighbours::Neighbours;

/// The most digits that a program keeps of a number that it rounds.
pub(super) const FINEST_ROUNDING: usize = 12;
/// Past the first rows, counts are halved at this size, so that a later part speaks for itself.
const MEMORY: u32 = 2000;
/// A column is stripped if chance would give so many passes less often than this.
const CHANCE: f64 = 0.001;
/// A zero that survives counts against the column unless this many were lost for each.
const LOSSES_PER_SURVIVOR: u32 = 20;
/// Fewer wrong check digits than this may all be zeros by chance.
const FEWEST_ZEROED: u32 = 3;

/// What one value shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// Too short, and sound with zeros in front.
    Passes,
    /// The same, but it would also pass as an ISSN without its hyphen.
    PassesAsEither,
    /// Too short, and zeros do not help.
    Fails,
    /// Bare digits that start with a zero, which a spreadsheet would have dropped.
    Survives,
    /// Too short and sound with zeros, but it ends in X, so no spreadsheet took it for a number.
    NeverStripped,
    /// An ISSN among ISBNs.
    Serial,
    /// An ISBN-10 like those that pass as either, which kept its zeros because it ends in X.
    Spared,
    /// Ten digits from 978 or 979 that are no ISBN-10, and those that are one.
    CutFails,
    CutPasses,
    /// An ISBN-10 with 978 put before it, and any other wrong check digit.
    Stale,
    BadCheck,
    /// One of those two that ends in a zero. It is counted under both marks.
    Zeroed,
    Thirteen,
}

const MARKS: usize = Mark::Thirteen as usize + 1;

pub(super) struct Tally {
    kind: Option<Kind>,
    counts: [u32; MARKS],
    /// The most digits left in any rounded number.
    finest: usize,
    has_thirteens: bool,
    /// The values counted among the first rows, and the last one after those.
    seen: HashSet<Box<str>>,
    last: String,
}

/// What a value would be with the zeros that it seems to have lost.
#[inline]
pub(super) fn padded<'a>(finding: &Finding<'a>) -> Option<Identifier<'a>> {
    finding
        .id()
        .filter(|_| finding.status() == Status::Repairable && finding.has(NoteCode::LostZeros))
}

/// The number, if the value is an ISBN-13 written as a quantity whose last digit is zero.
pub(super) fn ending_in_zero(finding: &Finding<'_>) -> Option<u64> {
    let digits = finding.text().trim();
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    let value: u64 = digits.parse().ok().filter(|_| digits.len() == 13)?;
    (value.is_multiple_of(10) && matches!(value / 10_u64.pow(10), 978 | 979)).then_some(value)
}

/// Every ISSN passes as an ISBN-10 that lost two zeros, or three. They have been given out up to
/// the 3000s.
pub(super) fn may_be_issn(padded: Identifier<'_>) -> bool {
    matches!(padded, Identifier::Isbn(isbn) if isbn.body() < 978_004_000_000)
}

impl Tally {
    pub fn new(kind: Option<Kind>) -> Self {
        let (seen, last) = Default::default();
        Self { kind, counts: [0; MARKS], finest: 0, has_thirteens: false, seen, last }
    }

    /// Counts a value of the first rows, once however often it stands there.
    pub fn count_first(&mut self, found: &Found<'_>, neighbours: &mut Neighbours<'_>) {
        let (mark, written) = (self.mark(found), written(&found.finding));
        if let Some(isbn) = reading(&found.finding) {
            neighbours.add(isbn, padded(&found.finding).is_none());
        }
        if let Some(mark) = mark.filter(|_| self.seen.insert(written.into())) {
            self.add(mark, &found.finding);
            if let (Mark::Fails, Ok(digits)) = (mark, written.parse()) {
                neighbours.add_stray(digits);
            }
        }
    }

    pub fn forget_values(&mut self) {
        self.seen = HashSet::new();
    }

    /// Counts a value after the first rows.
    #[inline]
    pub fn count_later(&mut self, found: &Found<'_>, neighbours: &mut Neighbours<'_>) {
        let isbn = reading(&found.finding);
        let is_new = isbn.is_none_or(|isbn| neighbours.pass(isbn));
        let Some(mark) = self.mark(found).filter(|_| is_new) else { return };
        if isbn.is_none() {
            if self.last == written(&found.finding) {
                return;
            }
            written(&found.finding).clone_into(&mut self.last);
        }
        self.add(mark, &found.finding);
        if self.counts[mark as usize] >= MEMORY {
            self.counts.iter_mut().for_each(|count| *count /= 2);
        }
    }

    #[inline]
    fn add(&mut self, mark: Mark, finding: &Finding<'_>) {
        self.counts[mark as usize] += 1;
        if matches!(mark, Mark::Stale | Mark::BadCheck) && ending_in_zero(finding).is_some() {
            self.counts[Mark::Zeroed as usize] += 1;
        }
    }

    #[inline]
    fn mark(&mut self, found: &Found<'_>) -> Option<Mark> {
        let finding = &found.finding;
        if let Some(shown) = finding.surviving_digits() {
            self.finest = self.finest.max(shown);
            return None;
        }
        let written = written(finding);
        if let Some(id) = padded(finding) {
            // No ISBNs start 0-01, and more ISSNs start with 1 than with anything else.
            let is_serial = written.len() == 8 && written.starts_with('1');
            return Some(match may_be_issn(id) {
                true if is_serial => Mark::Serial,
                true => Mark::PassesAsEither,
                false => Mark::Passes,
            });
        }
        let is_digits = || written.bytes().all(|byte| byte.is_ascii_digit());
        let (shortened, whole) = self.lengths();
        Some(match (start_of_thirteen(finding), finding.id()) {
            (Some((_, 10)), Some(_)) => Mark::CutPasses,
            (Some((_, 10)), None) => Mark::CutFails,
            (_, Some(Identifier::Isbn(_))) if written.len() >= 13 && written.starts_with("97") => {
                self.has_thirteens = true;
                Mark::Thirteen
            }
            (_, Some(_))
                if written.starts_with('0') && whole.contains(&written.len()) && is_digits() =>
            {
                let is_bare = found.cell.trim().len() == written.len();
                return (is_bare && finding.status() == Status::Valid).then_some(Mark::Survives);
            }
            (_, Some(Identifier::Issn(_))) if self.kind != Some(Kind::Issn) => Mark::Serial,
            (_, Some(id)) => {
                return (may_be_issn(id) && written.len() == 10).then_some(Mark::Spared);
            }
            _ if finding.has(NoteCode::StaleCheckDigit) => Mark::Stale,
            _ if finding.has(NoteCode::LostZeros) && written.ends_with(['X', 'x']) => {
                if written.len() == 8 { Mark::Serial } else { Mark::NeverStripped }
            }
            _ if finding.has(NoteCode::LostZeros) || finding.has(NoteCode::Unrecognised) => {
                return None;
            }
            _ if shortened.contains(&written.len()) && !written.starts_with('0') && is_digits() => {
                Mark::Fails
            }
            _ => return finding.has(NoteCode::CheckDigit).then_some(Mark::BadCheck),
        })
    }

    /// The lengths of this kind when it has lost zeros, and when it has them.
    fn lengths(&self) -> (RangeInclusive<usize>, RangeInclusive<usize>) {
        match self.kind {
            Some(Kind::Issn) => (5..=7, 8..=8),
            Some(Kind::Gtin) => (11..=11, 12..=14),
            Some(Kind::Isni) => (8..=15, 16..=16),
            _ => (7..=9, 10..=10),
        }
    }

    fn count(&self, mark: Mark) -> u32 {
        self.counts[mark as usize]
    }

    /// Whether the values that could be ISSNs are as rare as such ISBNs are, or have their like here.
    pub fn has_no_bare_issns(&self) -> bool {
        let are_rare = self.count(Mark::PassesAsEither) * 4 <= self.count(Mark::Passes) + 4;
        self.count(Mark::Serial) == 0 && (are_rare || self.count(Mark::Spared) > 0)
    }

    /// How many short values pass, in a way that says something.
    pub fn passes(&self) -> u32 {
        let either = if self.has_no_bare_issns() { self.count(Mark::PassesAsEither) } else { 0 };
        self.count(Mark::Passes) + either
    }

    pub fn failures(&self) -> u32 {
        self.count(Mark::Fails)
    }

    /// Whether so many short values pass that chance cannot explain it.
    pub fn passes_beyond_chance(&self) -> bool {
        let (passes, failures) = (self.passes(), self.failures());
        if passes <= failures || passes >= 20 {
            return passes > failures;
        }
        let luck = if self.kind == Some(Kind::Gtin) { 0.1 } else { 1.0 / 11.0 };
        // The ways to choose the passes, each times its chance, bound the tail from above.
        let ways = (1..=passes).map(|k| f64::from(failures + k) / f64::from(k) * luck);
        ways.product::<f64>() < CHANCE * 0.999
    }

    /// Whether so few short values fail that next to none of the passes are luck, as one is for
    /// each ten failures. One in 25 may fail at first, and one in 100 past the tenth.
    pub fn has_few_failures(&self) -> bool {
        self.failures() <= ((self.passes() + 13) / 25).min(10 + self.passes() / 100)
    }

    /// Whether it has numbers that are short by their nature. One record number in eleven shows it.
    pub fn has_short_codes(&self) -> bool {
        self.count(Mark::NeverStripped) * 2 * LOSSES_PER_SURVIVOR > self.passes()
    }

    pub fn keeps_zeros(&self) -> bool {
        self.count(Mark::Survives) * LOSSES_PER_SURVIVOR > self.passes()
    }

    /// Whether its values of ten digits from 978 or 979 mostly fail, as ISBN-13s cut short would.
    pub fn is_cut_to_ten(&self) -> bool {
        self.count(Mark::CutFails) >= 2 && self.count(Mark::CutFails) > self.count(Mark::CutPasses)
    }

    /// Whether most wrong check digits are an ISBN-10's, as one in eleven is by chance.
    pub fn has_stale_checks(&self) -> bool {
        self.count(Mark::Stale) >= 2 && self.count(Mark::Stale) > self.count(Mark::BadCheck)
    }

    /// Whether its ISBN-13s mostly fail and end in a zero, as when `9.78043902348e+12` has been
    /// read as a number and written out. One in ten of those passes all the same.
    #[inline]
    pub fn has_zeros_for_check_digits(&self) -> bool {
        let zeroed = self.count(Mark::Zeroed);
        let all = self.count(Mark::Stale) + self.count(Mark::BadCheck) + self.count(Mark::Thirteen);
        zeroed >= FEWEST_ZEROED && zeroed * 3 >= all * 2
    }

    pub fn has_thirteens(&self) -> bool {
        self.has_thirteens
    }

    /// How many digits its rounded numbers keep. A whole one may be such a number mended.
    #[inline]
    pub fn precision(&self) -> usize {
        if self.has_thirteens { FINEST_ROUNDING } else { self.finest }
    }

    pub fn rounds_to_twelve(&self) -> bool {
        self.finest >= FINEST_ROUNDING
    }
}

#[inline]
fn written<'a>(finding: &Finding<'a>) -> &'a str {
    &finding.text()[finding.span()]
}
