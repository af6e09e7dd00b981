//! How much of the ranges is left, where it lies, and where new range data disagrees.

use bookland_id::word_enum;
use std::collections::BTreeMap;

use bookland_id::{Block, Number, Ranges, Scheme};
use jiff::civil::Date;
use jiff::{SignedDuration, Span, Timestamp};
use serde::Serialize;
use utoipa::ToSchema;

use super::ranges::{self, AgencyRange};
use super::stock;
use super::stretches::Stretch;
use crate::actor::Need;
use crate::blocks::{self, BlockState, Holding, part, stored_block};
use crate::db::Tx;
use crate::profile::require_agency;
use crate::{Actor, Error, Registry, Result};

/// The pace is taken over the last three years, or as much of them as the registry has seen.
const LONGEST_WINDOW_DAYS: u64 = 3 * 365;
/// A first busy afternoon is not a pace.
const SHORTEST_WINDOW_DAYS: u64 = 90;

/// The supply of blocks of one size. ISSNs count as blocks of one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Capacity {
    pub scheme: Scheme,
    pub size: u64,
    /// Blocks of this size in all ranges.
    pub total: u64,
    /// Those that can be granted next, in open ranges.
    pub left: u64,
    pub granted_per_year: u64,
    /// At that pace. `None` if there is no pace, or no end in sight.
    pub runs_out: Option<Date>,
}

word_enum! {
    #[non_exhaustive]
    pub enum SegmentState {
        Given = "given",
        /// Not in any block, but below the highest given or known to be in use.
        Skipped = "skipped",
        Free = "free",
        /// The range data defines no prefixes here.
        Undefined = "undefined",
    }
}

/// A run of a range's numbers that are all in one state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = RangeSegment)]
pub struct Segment {
    /// The run as people write it.
    pub span: String,
    pub first: Number,
    pub last: Number,
    pub size: u64,
    /// The size of each prefix in it.
    pub block_size: Option<u64>,
    pub state: SegmentState,
}

/// A range from end to end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct RangeMap {
    #[serde(flatten)]
    pub range: AgencyRange,
    pub segments: Vec<Segment>,
}

/// A block that the range data no longer treats as it did when the block was given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct RangeConflict {
    #[serde(flatten)]
    pub block: Holding,
    /// The prefix that its first number would have; `None` if it would be unassigned.
    pub new_prefix: Option<String>,
    pub new_size: Option<u64>,
}

fn segments(
    tx: &Tx,
    range: &AgencyRange,
    stretch: Stretch,
    tail: Option<Block>,
) -> Result<Vec<(Block, SegmentState)>> {
    let within = stretch.numbers;
    let mut marked = Vec::new();
    if range.scheme == Scheme::Issn {
        let given =
            part(within, 0, tail.map_or(u64::MAX, |it| it.first().body().saturating_sub(1)));
        marked.extend(given.filter(|_| tail != Some(within)).map(|it| (it, SegmentState::Given)));
    } else {
        let sql = "SELECT first_body, last_body FROM blocks
                   WHERE scheme = $1 AND first_body <= $3 AND last_body >= $2 ORDER BY first_body";
        for mut row in
            tx.rows(sql, &[&range.scheme, &within.first().body(), &within.last().body()])?
        {
            marked
                .extend(part(within, row.take()?, row.take()?).map(|it| (it, SegmentState::Given)));
        }
    }
    if let Some(tail) = tail {
        let tainted = stock::tainted(tx, tail, stretch.block_size)?;
        let tainted = tainted.into_iter().map(|prefix| (prefix, SegmentState::Skipped));
        marked.extend(filled(tail, tainted, SegmentState::Free));
    }
    Ok(filled(within, marked, SegmentState::Skipped))
}

/// Rising runs, with `filler` between them so that they cover `whole`, and equal neighbours joined.
fn filled<T: Copy + Eq>(
    whole: Block,
    runs: impl IntoIterator<Item = (Block, T)>,
    filler: T,
) -> Vec<(Block, T)> {
    let mut covered = Vec::new();
    let mut next = whole.first().body();
    for (run, value) in runs {
        let gap = run.first().body().checked_sub(1).and_then(|last| part(whole, next, last));
        covered.extend(gap.map(|gap| (gap, filler)));
        covered.push((run, value));
        next = run.last().body() + 1;
    }
    covered.extend(part(whole, next, u64::MAX).map(|rest| (rest, filler)));
    covered.dedup_by(|(run, value), (earlier, same)| {
        let joined = Block::new(earlier.first(), run.last()).filter(|_| value == same);
        *earlier = joined.unwrap_or(*earlier);
        joined.is_some()
    });
    covered
}

fn map(tx: &Tx, range: AgencyRange) -> Result<RangeMap> {
    let mut runs = Vec::new();
    for (stretch, tail) in stock::tails(tx, &range)? {
        let sized = |(run, state)| (run, (state, Some(stretch.block_size)));
        runs.extend(segments(tx, &range, stretch, tail)?.into_iter().map(sized));
    }
    let runs = filled(range.block, runs, (SegmentState::Undefined, None)).into_iter();
    let segments = runs.map(|(run, (state, block_size))| Segment {
        span: run.hyphenated_with(tx.ranges()).into(),
        first: run.first(),
        last: run.last(),
        size: run.size(),
        block_size,
        state,
    });
    Ok(RangeMap { segments: segments.collect(), range })
}

fn maps(tx: &Tx) -> Result<Vec<RangeMap>> {
    require_agency(tx)?;
    ranges::all(tx)?.into_iter().map(|range| map(tx, range)).collect()
}

type BySize<T> = BTreeMap<(Scheme, u64), T>;

/// How many blocks of each scheme and size were granted lately, and over how many days.
fn pace(tx: &Tx) -> Result<(BySize<u64>, u64)> {
    let firsts =
        "SELECT MIN(granted_at) FROM grants UNION ALL SELECT MIN(issued_at) FROM serial_media";
    let first = tx.column::<Option<Timestamp>>(firsts, &[])?.into_iter().flatten().min();
    let age = first.map_or(0, |first| tx.now().duration_since(first).as_hours().max(0) / 24 + 1);
    let days = age.unsigned_abs().clamp(SHORTEST_WINDOW_DAYS, LONGEST_WINDOW_DAYS);
    let window = SignedDuration::from_hours(24 * days.cast_signed());
    let since = tx.now().checked_sub(window).map_err(Error::storage)?;
    let counts = tx.rows(
        "SELECT b.scheme, b.last_body - b.first_body + 1, COUNT(*)
         FROM grants g CROSS JOIN blocks b WHERE b.id = g.block_id AND g.granted_at >= $1
             AND EXISTS (SELECT 1 FROM agency_ranges r
                 WHERE r.scheme = b.scheme AND b.first_body BETWEEN r.first_body AND r.last_body)
         GROUP BY 1, 2
         UNION ALL SELECT 'issn', 1, COUNT(*) FROM serial_media WHERE issued_at >= $1",
        &[&since],
    )?;
    let counts = counts.into_iter().map(|mut row| Ok(((row.take()?, row.take()?), row.take()?)));
    Ok((counts.collect::<Result<_>>()?, days))
}

/// It reads only the free end of each stretch, and not the blocks that are given.
fn capacity(tx: &Tx) -> Result<Vec<Capacity>> {
    require_agency(tx)?;
    let mut supply: BySize<(u64, u64)> = BTreeMap::new();
    for range in ranges::all(tx)? {
        for (stretch, tail) in stock::tails(tx, &range)? {
            let (total, left) = supply.entry((range.scheme, stretch.block_size)).or_default();
            *total += stretch.numbers.size();
            if range.state == BlockState::Open
                && let Some(tail) = tail
            {
                let tainted = stock::tainted(tx, tail, stretch.block_size)?.len() as u64;
                *left += tail.size().saturating_sub(tainted * stretch.block_size);
            }
        }
    }
    let (granted, days) = pace(tx)?;
    let described = supply.into_iter().map(|((scheme, size), (total, left))| {
        let (total, left) = (total / size, left / size);
        let granted = granted.get(&(scheme, size)).copied().unwrap_or(0);
        let lasts = (left * days).checked_div(granted);
        let lasts = lasts.and_then(|days| Span::new().try_days(days.cast_signed()).ok());
        let runs_out = lasts.and_then(|lasts| tx.today().checked_add(lasts).ok());
        let granted_per_year = (granted * 365).div_ceil(days);
        Ok(Capacity { scheme, size, total, left, granted_per_year, runs_out })
    });
    described.collect()
}

fn conflicts(tx: &Tx, data: Ranges) -> Result<Vec<RangeConflict>> {
    let sql = "SELECT b.id, b.first_body, b.last_body, g.block_id FROM blocks b
               LEFT JOIN grants g ON g.block_id = b.id WHERE b.scheme = $1 ORDER BY b.first_body";
    let mut found = Vec::new();
    for mut row in tx.rows(sql, &[&Scheme::Isbn])? {
        let id = row.take()?;
        let block = stored_block(Scheme::Isbn, row.take()?, row.take()?)?;
        let prefix_by = |ranges: Ranges| ranges.registrant(block.first()).map(|it| it.block());
        // A block entered by hand may be a part of a prefix, and may stay so.
        let whole = row.take::<Option<i64>>()?.is_some() || prefix_by(tx.ranges()) == Some(block);
        if !prefix_by(data).is_some_and(|new| new == block || (!whole && new.covers(block))) {
            let new = data.registrant(block.first());
            found.push(RangeConflict {
                block: blocks::by_id(tx, id)?,
                new_prefix: new.map(|prefix| prefix.to_string()),
                new_size: new.map(|prefix| prefix.size()),
            });
        }
    }
    Ok(found)
}

impl Registry {
    /// What is left of each block size, and when it will run out.
    pub fn capacity(&self, actor: &Actor) -> Result<Vec<Capacity>> {
        actor.require(Need::Oversee)?;
        self.db.read(capacity)
    }

    /// Each range as runs of given and free numbers.
    pub fn range_maps(&self, actor: &Actor) -> Result<Vec<RangeMap>> {
        actor.require(Need::Oversee)?;
        self.db.read(maps)
    }

    /// The blocks that `data` would split differently. Blocks never follow the range data.
    pub fn range_conflicts(&self, actor: &Actor, data: Ranges) -> Result<Vec<RangeConflict>> {
        actor.require(Need::Oversee)?;
        self.db.read(|tx| conflicts(tx, data))
    }
}
