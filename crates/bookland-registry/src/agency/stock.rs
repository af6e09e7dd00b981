//! Which prefixes are still there to be granted. Nothing here writes.

use std::collections::BTreeSet;

use bookland_id::{Block, Number, Scheme};

use super::ranges::{self, AgencyRange};
use super::stretches::{Stretch, stretches};
use crate::blocks::{self, BlockState, part};
use crate::db::Tx;
use crate::error::refusal;
use crate::withheld::mentions::{self, Mention};
use crate::withheld::outside::{self, Outside};
use crate::{Error, Result};

/// The highest body that is known to have been given out of a stretch.
fn highest(tx: &Tx, range: &AgencyRange, stretch: Stretch) -> Result<Option<u64>> {
    let granted = blocks::overlapping(tx, stretch.numbers)?.and_then(|held| match held.scheme {
        Scheme::Issn => held.highest(),
        _ => Some(held.last),
    });
    let spent = range.spent().filter(|run| run.overlaps(stretch.numbers)).map(Block::last);
    Ok(spent.chain(granted).max().map(Number::body))
}

/// Each stretch of a range, with its part after the highest prefix given. A gap below that may be
/// a block that nobody entered, so it is granted only when asked for by name. So is the start of a
/// stretch that has given nothing, while a later one of the same size has.
pub(super) fn tails(tx: &Tx, range: &AgencyRange) -> Result<Vec<(Stretch, Option<Block>)>> {
    let (mut tails, mut sizes_begun) = (Vec::new(), BTreeSet::new());
    for stretch in stretches(tx.ranges(), range.block).into_iter().rev() {
        let Stretch { numbers, block_size } = stretch;
        let tail = match highest(tx, range, stretch)? {
            Some(body) => {
                sizes_begun.insert(block_size);
                part(numbers, (body + 1).next_multiple_of(block_size), u64::MAX)
            }
            None => (!sizes_begun.contains(&block_size)).then_some(numbers),
        };
        tails.push((stretch, tail));
    }
    tails.reverse();
    Ok(tails)
}

/// The prefixes of `size` in `within` that are named, or that have a number which is used, listed
/// or held.
pub(super) fn tainted(tx: &Tx, within: Block, size: u64) -> Result<Vec<Block>> {
    let mut tainted: BTreeSet<u64> = BTreeSet::from_iter(tx.column(
        "SELECT body / $4 FROM numbers WHERE scheme = $1 AND body BETWEEN $2 AND $3
         UNION SELECT body / $4 FROM sightings WHERE scheme = $1 AND body BETWEEN $2 AND $3
         UNION SELECT body / $4 FROM mentions WHERE scheme = $1 AND kind IN ('listed', 'held')
             AND body BETWEEN $2 AND $3 AND released = 0",
        &[&within.scheme(), &within.first().body(), &within.last().body(), &size],
    )?);
    for run in outside::within(tx, Outside::Prefix, within)? {
        tainted.extend(run.first().body() / size..=run.last().body() / size);
    }
    let prefix =
        |index| blocks::stored_block(within.scheme(), index * size, (index + 1) * size - 1);
    tainted.into_iter().map(prefix).collect()
}

fn first_free(tx: &Tx, stretch: Stretch, tail: Block) -> Result<Option<Block>> {
    let mut first = tail.first().body();
    for tainted in tainted(tx, tail, stretch.block_size)? {
        if tainted.first().body() == first {
            first += stretch.block_size;
        }
    }
    Ok(part(tail, first, first + stretch.block_size - 1))
}

/// The next free prefix of each size in the open ranges, smallest size first.
pub(super) fn offer(tx: &Tx, scheme: Scheme) -> Result<Vec<Block>> {
    let mut offer: Vec<Block> = Vec::new();
    let open = |range: &AgencyRange| range.scheme == scheme && range.state == BlockState::Open;
    for range in ranges::all(tx)?.into_iter().filter(open) {
        for (stretch, tail) in tails(tx, &range)? {
            if let Some(tail) = tail
                && offer.iter().all(|block| block.size() != stretch.block_size)
            {
                offer.extend(first_free(tx, stretch, tail)?);
            }
        }
    }
    offer.sort_by_key(|block| block.size());
    Ok(offer)
}

pub(super) fn next_block(tx: &Tx, scheme: Scheme, size: u64) -> Result<Block> {
    let offer = offer(tx, scheme)?;
    if let Some(block) = offer.iter().find(|block| block.size() == size) {
        return Ok(*block);
    }
    let stopped = |it: &AgencyRange| it.scheme == scheme && it.state == BlockState::Unconfirmed;
    if let Some(range) = ranges::all(tx)?.into_iter().find(stopped) {
        require_open(&range)?;
    }
    let sizes: Vec<_> = offer.iter().map(|block| block.size().to_string()).collect();
    let refusal = match sizes.is_empty() {
        true => refusal!(
            Conflict,
            "no-free-blocks",
            "no open {scheme} range has a free block; add a range, or open one",
            scheme = scheme.label()
        ),
        false => refusal!(
            Conflict,
            "no-block-of-size",
            "no open {scheme} range has a free block of {size} numbers; the sizes that are free \
             are {sizes}",
            scheme = scheme.label(),
            size = size,
            sizes = sizes.join(", ")
        ),
    };
    Err(refusal.at("size"))
}

/// Checks a prefix that is asked for by name. That it overlaps no block is checked on insertion.
pub(super) fn check_chosen(tx: &Tx, block: Block) -> Result<()> {
    let range = ranges::covering(tx, block)?;
    require_open(&range)?;
    let shown = block.hyphenated_with(tx.ranges());
    if tx.ranges().registrant(block.first()).is_none_or(|prefix| prefix.block() != block) {
        return Err(not_a_prefix(tx, block));
    }
    let used = range.spent().any(|run| run.overlaps(block))
        || !tainted(tx, block, block.size())?.is_empty();
    if used && blocks::overlapping(tx, block)?.is_none() {
        if let Some((number, source)) = mentions::standing(tx, Mention::Held, block, 1)?.pop() {
            return Err(crate::catalogue::draw::held(tx, number, &source));
        }
        return Err(refusal!(
            Conflict,
            "prefix-used",
            "{block} is known to be in use; if it is this registrant's already, add it as an \
             existing block instead",
            block = shown
        ));
    }
    Ok(())
}

pub(super) fn not_a_prefix(tx: &Tx, block: Block) -> Error {
    refusal!(
        Invalid,
        "not-a-prefix",
        "{block} is not one whole registrant prefix in the range data of {date}",
        block = block.hyphenated_with(tx.ranges()),
        date = tx.ranges().day()
    )
}

fn require_open(range: &AgencyRange) -> Result<()> {
    match range.state {
        BlockState::Open => Ok(()),
        BlockState::Closed => Err(refusal!(
            Conflict,
            "range-closed",
            "the range {range} is closed, and gives no blocks",
            range = range.range
        )),
        BlockState::Unconfirmed => Err(refusal!(
            Conflict,
            "range-unconfirmed",
            "this registry was restored, and blocks may have been granted from {range} since the \
             backup; an administrator must resume it, and say how far it had got",
            range = range.range
        )),
    }
}
