//! Whether digits that pass with zeros in front have lost those, or are something else.

use bookland_id::{Finding, Isbn, Kind};

use super::super::twins::start_of_thirteen;
use super::neighbours::{Near, Neighbours};
use super::row::Says;
use super::tally::{Tally, may_be_issn, padded};

/// A neighbour is a witness if a stray would lie so near to one less often than this.
const CHANCE_OF_NEIGHBOUR: f64 = 0.02;
/// How many of a column's failures may be expected as near to an ISBN as the value is.
const STRAYS_AS_NEAR: f64 = 0.25;
/// How much better a rival must fit grows with the column's passes, and falls with its failures.
const PASSES_PER_LEAD: f64 = 10.0;
/// The distance that stands for no neighbour at all: the size of the largest registrant.
const FAR: u64 = 1_000_000;
/// ISBN-13s that share so many digits are of one publisher, or of two next to each other.
const SHARED_DIGITS: u32 = 8;

pub(super) enum Verdict {
    /// It has a second witness, and nothing against it.
    Witnessed,
    Likely,
    Doubtful,
}

pub(super) fn verdict(
    finding: &Finding<'_>,
    by_row: Says,
    tally: &Tally,
    neighbours: &Neighbours<'_>,
) -> Verdict {
    let Some(id) = padded(finding) else { return Verdict::Doubtful };
    let (passes, failures) = (tally.passes(), tally.failures());
    let near = finding.isbn().and_then(|isbn| neighbours.nearest(isbn));
    let chance = near.map_or(1.0, |near| neighbours.chance_of(near));
    if finding.isbn().is_some_and(|isbn| has_rival(isbn, near, by_row, tally, neighbours)) {
        return Verdict::Doubtful;
    }
    let is_either = may_be_issn(id) && !tally.has_no_bare_issns();
    // Among many failures, the column speaks only for values that lie where few strays would.
    let is_clear = tally.has_few_failures() || chance * f64::from(failures) <= STRAYS_AS_NEAR;
    let has_witness = (tally.passes_beyond_chance() && is_clear)
        || (passes > failures && chance * f64::from(1 + failures) <= CHANCE_OF_NEIGHBOUR);
    let is_out_of_place = finding.isbn().is_some() && near.is_none() && neighbours.is_clustered();
    match () {
        () if is_either => Verdict::Doubtful,
        () if has_witness && !tally.keeps_zeros() && !tally.has_short_codes() => Verdict::Witnessed,
        () if has_witness || tally.passes_beyond_chance() => Verdict::Likely,
        () if tally.keeps_zeros() || failures > 0 || is_out_of_place || may_be_issn(id) => {
            Verdict::Doubtful
        }
        () => Verdict::Likely,
    }
}

/// Whether the digits fit the table better as something else: an ISBN that lost another digit, or
/// one of a run of codes.
fn has_rival(
    isbn: Isbn,
    near: Option<Near>,
    by_row: Says,
    tally: &Tally,
    neighbours: &Neighbours<'_>,
) -> bool {
    let Some(digits) = isbn.isbn10().and_then(|ten| ten.compact().parse::<u64>().ok()) else {
        return false;
    };
    let distance = near.map_or(FAR, |near| near.distance + 1);
    if neighbours.strays_near(digits, 10 * distance.min(FAR / 100)) >= 3 {
        return true;
    }
    if let Says::Rounded(value) = by_row {
        let apart = |isbn: Isbn| isbn.to_u64().abs_diff(value);
        if with_one_more(digits)
            .any(|rival| apart(rival) * 10 < apart(isbn) && apart(rival) <= 5_000_000)
        {
            return true;
        }
    }
    let passes = f64::from(tally.passes().max(1));
    // Even a column with no failure may have one such value, the less likely the longer it is.
    let failures = f64::from(tally.failures()) + 1.0 / (30.0 + passes);
    let lead = passes / failures / PASSES_PER_LEAD;
    let reach = (distance as f64 / lead.max(1.0)) as u64;
    reach > 1
        && with_one_more(digits)
            .filter(|rival| *rival != isbn)
            .filter_map(|rival| neighbours.nearest(rival))
            .any(|rival| rival.distance + 1 < reach)
}

/// The ISBN-10s that these digits are with a digit put back, and then any zeros.
fn with_one_more(digits: u64) -> impl Iterator<Item = Isbn> {
    let with = move |(place, digit): (u32, u64)| {
        let unit = 10_u64.pow(place);
        digits / unit * unit * 10 + digit * unit + digits % unit
    };
    let passes = |ten: &u64| {
        (1..=10).map(|weight| ten / 10_u64.pow(weight - 1) % 10 * u64::from(weight)).sum::<u64>()
            % 11
            == 0
    };
    let inner =
        (1..=digits.max(1).ilog10() + 1).flat_map(|place| (0..10).map(move |digit| (place, digit)));
    let bodies = inner.map(with).filter(passes).map(|ten| ten / 10);
    // Whatever was lost from the end was the check digit.
    bodies.chain([digits]).filter_map(|body| Isbn::from_body(978_000_000_000 + body))
}

/// Whether a value that starts 978 or 979 is an ISBN-13 cut short, though it may pass for an ISBN-10
/// of Nigeria or Indonesia, a UPC, or either without its zeros.
#[inline]
pub(super) fn is_cut_short(
    finding: &Finding<'_>,
    tally: &Tally,
    neighbours: &Neighbours<'_>,
) -> bool {
    let Some((start, count)) = start_of_thirteen(finding) else { return false };
    let fits_neighbours = || {
        let shared = count.min(SHARED_DIGITS);
        tally.has_thirteens() && neighbours.has_start(start / 10_u64.pow(count - shared), shared)
    };
    match (count, finding.kind()) {
        (12, Some(Kind::Gtin)) => true,
        (11, Some(Kind::Gtin)) => tally.has_thirteens(),
        (10, _) => tally.is_cut_to_ten() || fits_neighbours(),
        (..=9, _) => padded(finding).is_some() && fits_neighbours(),
        _ => false,
    }
}
