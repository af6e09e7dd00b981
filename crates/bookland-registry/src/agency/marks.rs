//! How far a range had been given out, where the registry has not seen it happen.
//!
//! Each block size is drawn from its own part of a range, so each has got to a different place.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use bookland_id::{Block, Number, ParseError};
use serde::{Deserialize, Serialize};

use super::ranges::{self, AgencyRange};
use super::stretches::{Stretch, stretches};
use crate::blocks::{self, manage::lowered, part};
use crate::db::Tx;
use crate::error::refusal;
use crate::settings::{self, Setting};
use crate::{Actor, Result};

/// The highest prefix given out: one for a whole range, or one for each block size, parted by commas.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Marks(Vec<Block>);

impl Marks {
    /// `None` if there are no prefixes.
    pub fn new(prefixes: Vec<Block>) -> Option<Self> {
        (!prefixes.is_empty()).then_some(Self(prefixes))
    }

    pub(crate) fn highest(&self) -> Option<Number> {
        self.0.iter().map(|prefix| prefix.last()).max()
    }
}

impl FromStr for Marks {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        text.split(',').map(Block::parse).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Block::to_string).collect::<Vec<_>>().join(","))
    }
}

crate::text::text_in_json!(Marks, "A prefix, or one for each block size with commas between them.");

/// The runs that marks for single sizes have covered, in all ranges. Runs are kept and not marks,
/// so that new range data frees nothing.
#[derive(Default, Serialize, Deserialize)]
struct GivenOut(BTreeSet<Block>);

impl Setting for GivenOut {
    const NAME: &str = "range-marks";
}

pub(super) fn given_out(tx: &Tx) -> Result<BTreeSet<Block>> {
    Ok(settings::get::<GivenOut>(tx)?.unwrap_or_default().0)
}

pub(crate) fn store(tx: &Tx, actor: &Actor, runs: impl IntoIterator<Item = Block>) -> Result<()> {
    let before = given_out(tx)?;
    let mut after = before.clone();
    for run in runs {
        if !after.iter().any(|old| old.covers(run)) {
            after.retain(|old| !run.covers(*old));
            after.insert(run);
        }
    }
    if after == before { Ok(()) } else { settings::put(tx, actor, &GivenOut(after)) }
}

fn require_inside(tx: &Tx, range: &AgencyRange, marks: &Marks) -> Result<()> {
    let Some(outside) = marks.0.iter().find(|mark| !range.block.covers(**mark)) else {
        return Ok(());
    };
    let refusal = refusal!(
        Invalid,
        "not-in-range",
        "{block} is not in the range {range}",
        block = outside.hyphenated_with(tx.ranges()),
        range = range.range
    );
    Err(refusal.at("used_through"))
}

/// The highest of the marks that lie among prefixes of this size.
fn mark_for(size: u64, marks: &Marks, stretches: &[Stretch]) -> Option<Number> {
    let is_of_size = |number: &Number| {
        stretches.iter().any(|it| it.block_size == size && it.numbers.contains(*number))
    };
    marks.0.iter().map(|mark| mark.last()).filter(is_of_size).max()
}

/// Counts each size as given out up to its mark, and a size that has none up to `otherwise`.
fn cover(
    tx: &Tx,
    actor: &Actor,
    stretches: &[Stretch],
    marks: &Marks,
    otherwise: Option<Number>,
) -> Result<()> {
    let is_defined = |mark: &&Block| stretches.iter().any(|it| it.numbers.contains(mark.last()));
    if let Some(stray) = marks.0.iter().find(|mark| !is_defined(mark)) {
        return Err(super::stock::not_a_prefix(tx, *stray).at("used_through"));
    }
    let runs = stretches.iter().filter_map(|stretch| {
        let mark = mark_for(stretch.block_size, marks, stretches).or(otherwise)?;
        part(stretch.numbers, 0, mark.body())
    });
    store(tx, actor, runs)
}

/// Takes note of `marks`, and gives what the range's own `used_through` should now be.
///
/// The first marks speak for the whole range, so a size that they leave out counts as given out
/// up to the highest. Once a range has marks by size, a later one moves only its own size.
pub(super) fn raise(
    tx: &Tx,
    actor: &Actor,
    range: &AgencyRange,
    marks: &Marks,
) -> Result<Option<Number>> {
    require_inside(tx, range, marks)?;
    let ends = marks.0.iter().map(|mark| mark.last());
    for end in ends.filter(|end| Some(*end) != range.used_through) {
        let spent = range.spent().filter(|run| run.contains(end)).map(Block::last).max();
        if let Some(further) = spent.filter(|further| *further > end) {
            return Err(lowered(tx, further));
        }
    }
    let stretches = stretches(tx.ranges(), range.block);
    let is_first = range.given_out.is_empty();
    if sizes(&stretches).len() <= 1 || (is_first && marks.0.len() == 1) {
        return Ok(marks.highest().max(range.used_through));
    }
    cover(tx, actor, &stretches, marks, marks.highest().filter(|_| is_first))?;
    Ok(range.used_through)
}

fn sizes(stretches: &[Stretch]) -> BTreeSet<u64> {
    stretches.iter().map(|stretch| stretch.block_size).collect()
}

/// Whether one mark cannot say how far this range has got.
pub(crate) fn has_several_sizes(tx: &Tx, range: Block) -> bool {
    sizes(&stretches(tx.ranges(), range)).len() > 1
}

/// After a restore: takes note of how far each size had got. Every size needs a mark, unless the
/// rest are said to be unchanged, since one that is passed over would be given out again.
pub(crate) fn resume(
    tx: &Tx,
    actor: &Actor,
    range: Block,
    marks: &Marks,
    rest_unchanged: bool,
) -> Result<()> {
    let range = ranges::covering(tx, range)?;
    require_inside(tx, &range, marks)?;
    let stretches = stretches(tx.ranges(), range.block);
    for stretch in &stretches {
        let granted = blocks::overlapping(tx, stretch.numbers)?.map(|held| held.first);
        let mark = mark_for(stretch.block_size, marks, &stretches);
        if let Some((_, known)) = mark.zip(granted).filter(|(mark, known)| mark < known) {
            return Err(lowered(tx, known));
        }
    }
    let is_left_out = |size: &u64| mark_for(*size, marks, &stretches).is_none();
    let left_out: Vec<_> =
        sizes(&stretches).into_iter().filter(is_left_out).map(|size| size.to_string()).collect();
    if !left_out.is_empty() && !rest_unchanged {
        return Err(refusal!(
            Conflict,
            "sizes-unanswered",
            "{range} also gives blocks of {sizes} numbers; give the highest prefix of each size, \
             or confirm that the rest have not moved since the backup",
            range = range.range,
            sizes = left_out.join(", ")
        ));
    }
    cover(tx, actor, &stretches, marks, None)
}
