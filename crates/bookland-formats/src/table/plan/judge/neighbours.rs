//! The other ISBNs of a sheet. A catalogue's numbers cluster under its publishers, and strays do not.

use std::ops::Range;

use bookland_id::{Isbn, Ranges};

/// How many of the numbers just before a row count, besides those of the first rows.
const RECENT: usize = 32;

/// An ISBN's nearest neighbour under its registrant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Near {
    pub isbn: Isbn,
    /// How many numbers apart they are.
    pub distance: u64,
}

/// ISBNs are kept without their check digits, and sorted once the first rows are in.
pub(super) struct Neighbours<'r> {
    ranges: Ranges<'r>,
    /// Those that are written whole.
    whole: Vec<u64>,
    /// Those that need zeros. They count too, or a mend would bring new witnesses.
    padded: Vec<u64>,
    /// Short numbers that are no ISBNs, with all their digits.
    strays: Vec<u64>,
    /// How many numbers the registrants of all these have, in the group that starts with a zero.
    covered: u64,
    /// Whether the whole ISBNs are several to a registrant.
    is_clustered: bool,
    /// Each is counted from the first ISBN, which lets all be compared at once.
    recent: [u32; RECENT],
    passed: usize,
}

impl<'r> Neighbours<'r> {
    pub fn new(ranges: Ranges<'r>) -> Self {
        let (whole, padded, strays) = Default::default();
        let (covered, is_clustered) = (0, false);
        Self {
            ranges,
            whole,
            padded,
            strays,
            covered,
            is_clustered,
            recent: [u32::MAX; RECENT],
            passed: 0,
        }
    }

    pub fn add(&mut self, isbn: Isbn, is_whole: bool) {
        if is_whole { &mut self.whole } else { &mut self.padded }.push(isbn.body());
    }

    pub fn add_stray(&mut self, digits: u64) {
        self.strays.push(digits);
    }

    pub fn sort(&mut self) {
        for bodies in [&mut self.whole, &mut self.padded, &mut self.strays] {
            bodies.sort_unstable();
            bodies.dedup();
        }
        let registrants = |bodies: &[u64]| {
            let mut blocks: Vec<_> =
                bodies.iter().filter_map(|&body| self.registrant(body)).collect();
            blocks.dedup();
            blocks
        };
        let of_whole = registrants(&self.whole);
        let is_clustered = self.whole.len() >= 4 * of_whole.len().max(1);
        let mut all = [of_whole, registrants(&self.padded)].concat();
        all.sort_unstable_by_key(|block| block.start);
        all.dedup();
        let sizes =
            all.iter().filter(|it| GROUP_ZERO.contains(&it.start)).map(|it| it.end - it.start);
        (self.covered, self.is_clustered) = (sizes.sum(), is_clustered);
    }

    /// Notes an ISBN after the first rows, and says whether it is not one of the last few.
    #[inline]
    pub fn pass(&mut self, isbn: Isbn) -> bool {
        let body = (isbn.body() - GROUP_ZERO.start) as u32;
        let is_new = !self.recent.iter().fold(false, |any, other| any | (*other == body));
        if is_new {
            self.recent[self.passed % RECENT] = body;
            self.passed += 1;
        }
        is_new
    }

    fn recent(&self) -> impl Iterator<Item = u64> {
        self.recent.iter().take(self.passed).map(|&it| GROUP_ZERO.start + u64::from(it))
    }

    fn registrant(&self, body: u64) -> Option<Range<u64>> {
        let size = self.ranges.registrant(Isbn::from_body(body)?.into())?.size();
        let first = body - body % size;
        Some(first..first + size)
    }

    /// The nearest other ISBN under the same registrant. The same one counts if it is written whole.
    pub fn nearest(&self, isbn: Isbn) -> Option<Near> {
        let body = isbn.body();
        let around = |bodies: &[u64]| {
            let at = bodies.partition_point(|&other| other < body);
            [at.wrapping_sub(1), at, at + 1].map(|at| bodies.get(at).copied().unwrap_or(0))
        };
        let others = around(&self.padded).into_iter().chain(self.recent()).filter(|&it| it != body);
        let own = self.registrant(body)?;
        let near = others.chain(around(&self.whole)).filter(|other| own.contains(other));
        let nearest = near.min_by_key(|other| other.abs_diff(body))?;
        Some(Near { isbn: Isbn::from_body(nearest)?, distance: nearest.abs_diff(body) })
    }

    /// How often a stray that passes with zeros would lie so near to one of these.
    pub fn chance_of(&self, near: Near) -> f64 {
        let body = near.isbn.body().saturating_sub(GROUP_ZERO.start).max(1);
        // Strays of its length fall among the numbers with as many zeros.
        let space = 10_u64.pow(body.ilog10() + 1);
        let among = GROUP_ZERO.start..GROUP_ZERO.start + space;
        let others = count(&self.whole, &among)
            + count(&self.padded, &among)
            + self.passed.min(RECENT) as u64;
        let within_reach = 2 * near.distance * others;
        let covered = if self.passed == 0 { self.covered } else { u64::MAX };
        within_reach.min(covered) as f64 / space as f64
    }

    /// How many short numbers that are no ISBNs lie within `reach` of these digits.
    pub fn strays_near(&self, digits: u64, reach: u64) -> u64 {
        count(&self.strays, &(digits.saturating_sub(reach)..digits + reach))
    }

    /// Whether a whole ISBN-13 starts with these `count` digits.
    pub fn has_start(&self, start: u64, digits: u32) -> bool {
        let unit = 10_u64.pow(12 - digits);
        let among = start * unit..(start + 1) * unit;
        count(&self.whole, &among) > 0 || self.recent().any(|body| among.contains(&body))
    }

    pub fn has_whole(&self) -> bool {
        !self.whole.is_empty()
    }

    pub fn len(&self) -> u64 {
        (self.whole.len() + self.padded.len()) as u64
    }

    /// Whether an ISBN with no neighbour would be out of place here.
    pub fn is_clustered(&self) -> bool {
        self.is_clustered
    }
}

/// The ISBNs whose ten digits start with a zero.
const GROUP_ZERO: Range<u64> = 978_000_000_000..978_100_000_000;

fn count(sorted: &[u64], among: &Range<u64>) -> u64 {
    let before = |end| sorted.partition_point(|&value| value < end);
    (before(among.end) - before(among.start)) as u64
}
