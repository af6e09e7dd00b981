//! The agency's ranges: the intervals out of which it cuts blocks.

use bookland_id::{Block, Number, Ranges, Scheme};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::marks::{self, Marks};
use super::stretches::stretches;
use crate::actor::Need;
use crate::blocks::stops::{Level, close_once_resumed};
use crate::blocks::{self, BlockChange, BlockKind, BlockState, NewBlock, stored_block};
use crate::db::{ToValue, Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::profile::require_agency;
use crate::withheld::outside::{self, Outside};
use crate::{Actor, Registry, Result, text};

row_id! {
    /// One of the agency's ranges.
    pub RangeId
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = Range)]
pub struct AgencyRange {
    pub id: RangeId,
    #[serde(skip)]
    pub block: Block,
    /// The range as people write it.
    pub range: String,
    pub scheme: Scheme,
    pub first: Number,
    pub last: Number,
    pub size: u64,
    pub state: BlockState,
    /// Everything up to this number was given out before, or outside, this registry.
    pub used_through: Option<Number>,
    /// Further runs that were, where each block size has a mark of its own.
    #[serde(skip)]
    pub given_out: Vec<Block>,
    pub note: Option<String>,
}

impl AgencyRange {
    /// All that was given out before, or outside, this registry.
    pub(super) fn spent(&self) -> impl Iterator<Item = Block> {
        let start = self.used_through.and_then(|mark| Block::new(self.first, mark));
        start.into_iter().chain(self.given_out.iter().copied())
    }
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewRange {
    pub range: Block,
    /// The highest prefix, or ISSN, given out so far, in case the registry does not show it.
    pub used_through: Option<Marks>,
    pub note: Option<String>,
}

impl NewRange {
    pub fn new(range: Block) -> Self {
        Self { range, used_through: None, note: None }
    }
}

/// What to change about a range; `None` leaves a thing as it is.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct RangeChange {
    /// It can only rise.
    pub used_through: Option<Marks>,
    pub closed: Option<bool>,
    pub note: Option<String>,
}

impl From<RangeId> for Subject {
    fn from(id: RangeId) -> Self {
        Self::row("range", id.0)
    }
}

fn select(tx: &Tx, filter: &str, params: &[&dyn ToValue]) -> Result<Vec<AgencyRange>> {
    let sql = format!(
        "SELECT id, scheme, first_body, last_body, state, used_through, note FROM agency_ranges
         {filter} ORDER BY id"
    );
    let given_out = marks::given_out(tx)?;
    let read = tx.rows(&sql, params)?.into_iter().map(|mut row| {
        let (id, scheme) = (row.take()?, row.take()?);
        let block = stored_block(scheme, row.take()?, row.take()?)?;
        let within = |run: &Block| blocks::part(*run, block.first().body(), block.last().body());
        Ok(AgencyRange {
            id,
            block,
            range: block.hyphenated_with(tx.ranges()).into(),
            scheme,
            first: block.first(),
            last: block.last(),
            size: block.size(),
            state: row.take()?,
            used_through: row.take::<Option<_>>()?.and_then(|it| Number::from_body(scheme, it)),
            given_out: given_out.iter().filter_map(within).collect(),
            note: row.take()?,
        })
    });
    read.collect()
}

/// Every range, oldest first, which is the order in which they are drawn on.
pub(crate) fn all(tx: &Tx) -> Result<Vec<AgencyRange>> {
    select(tx, "", &[])
}

fn overlapping(tx: &Tx, block: Block) -> Result<Vec<AgencyRange>> {
    let filter = "WHERE scheme = $1 AND first_body <= $3 AND last_body >= $2";
    select(tx, filter, &[&block.scheme(), &block.first().body(), &block.last().body()])
}

/// The range that `block` lies in.
pub(super) fn covering(tx: &Tx, block: Block) -> Result<AgencyRange> {
    overlapping(tx, block)?.pop().filter(|range| range.block.covers(block)).ok_or_else(|| {
        refusal!(
            NotFound,
            "no-range",
            "{block} is in none of the agency's ranges; add its range first",
            block = block.hyphenated_with(tx.ranges())
        )
    })
}

/// A range must lie in one group and consist of whole prefixes.
fn check_against_range_data(ranges: Ranges, range: Block) -> Result<()> {
    let shown = range.hyphenated_with(ranges);
    let mut groups = ranges.groups().filter_map(|group| group.prefix().block());
    let group = match range.scheme() {
        Scheme::Issn => return Ok(()),
        Scheme::Ismn => range,
        Scheme::Isbn => groups.find(|group| group.covers(range)).ok_or_else(|| {
            refusal!(
                Invalid,
                "range-outside-group",
                "{range} does not lie within one registration group of the range data of {date}; \
                 add each group's part by itself, or update the range data",
                range = shown,
                date = ranges.day()
            )
        })?,
    };
    for end in [range.first(), range.last()] {
        if let Some(prefix) = ranges.registrant(end).filter(|it| !range.covers(it.block())) {
            return Err(refusal!(
                Invalid,
                "range-cuts-prefix",
                "{range} takes only a part of the registrant prefix {prefix}; start and end it \
                 with whole prefixes",
                range = shown,
                prefix = prefix
            ));
        }
    }
    let at_edge = |end| end == group.first() || end == group.last();
    let defined = |end| at_edge(end) || ranges.registrant(end).is_some();
    if defined(range.first()) && defined(range.last()) && !stretches(ranges, range).is_empty() {
        return Ok(());
    }
    Err(refusal!(
        Invalid,
        "range-unassigned",
        "the range data of {date} defines no registrant prefixes at an end of {range}; check the \
         range, or update the range data",
        date = ranges.day(),
        range = shown
    ))
}

fn add(tx: &Tx, actor: &Actor, new: &NewRange) -> Result<AgencyRange> {
    let block = new.range;
    check_against_range_data(tx.ranges(), block).map_err(|error| error.at("range"))?;
    if let Some(held) = overlapping(tx, block)?.first() {
        let refusal = refusal!(
            Conflict,
            "range-overlaps",
            "{range} overlaps the agency's range {held}",
            range = block.hyphenated_with(tx.ranges()),
            held = held.range
        );
        return Err(refusal.at("range"));
    }
    tx.execute(
        "INSERT INTO agency_ranges (scheme, first_body, last_body, state) VALUES ($1, $2, $3, $4)",
        &[&block.scheme(), &block.first().body(), &block.last().body(), &BlockState::Open],
    )?;
    // ISSNs have no prefixes: the whole sequence is one shared block.
    if block.scheme() == Scheme::Issn {
        let (sequence, action) = (NewBlock::new(block), Action::new("block-added"));
        blocks::manage::insert(tx, actor, &sequence, BlockKind::Shared, action)?;
    }
    let NewRange { used_through, note, .. } = new.clone();
    let start = RangeChange { used_through, note, closed: None };
    let mut range = update(tx, actor, &covering(tx, block)?, &start)?;
    let earlier = outside::used_through(tx, Outside::Range, block)?;
    if earlier > range.used_through {
        range = update(
            tx,
            actor,
            &AgencyRange { used_through: earlier, ..range },
            &RangeChange::default(),
        )?;
    }
    Change::new(Action::new("range-added"), range.id).after(&range).record(tx, actor)?;
    Ok(range)
}

fn update(
    tx: &Tx,
    actor: &Actor,
    before: &AgencyRange,
    change: &RangeChange,
) -> Result<AgencyRange> {
    let used_through = match &change.used_through {
        Some(marks) => marks::raise(tx, actor, before, marks)?,
        None => before.used_through,
    };
    let state = before.state.switched(change.closed);
    let note = text::optional_line("note", change.note.as_deref().or(before.note.as_deref()))?;
    tx.execute(
        "UPDATE agency_ranges SET state = $2, used_through = $3, note = $4 WHERE id = $1",
        &[&before.id, &state, &used_through.map(Number::body), &note],
    )?;
    if state == BlockState::Unconfirmed && change.closed == Some(true) {
        close_once_resumed(tx, actor, Level::Range, before.id.0)?;
    }
    if before.scheme == Scheme::Issn {
        let sequence = blocks::named(tx, before.block)?;
        let used_through = used_through.max(sequence.used_through);
        let same = BlockChange { used_through, closed: change.closed, imprint: None };
        blocks::manage::update(tx, actor, &sequence, &same, None)?;
    }
    covering(tx, before.block)
}

fn change(tx: &Tx, actor: &Actor, block: Block, change: &RangeChange) -> Result<AgencyRange> {
    let before = covering(tx, block)?;
    let after = update(tx, actor, &before, change)?;
    if after != before {
        let event = Change::new(Action::new("range-changed"), after.id);
        event.before(&before).after(&after).record(tx, actor)?;
    }
    Ok(after)
}

impl Registry {
    /// The schemes that the agency has a range in. Anyone may know them.
    pub fn schemes_offered(&self) -> Result<Vec<Scheme>> {
        let ranges = self.db.read(all)?;
        let is_offered = |scheme: &Scheme| ranges.iter().any(|range| range.scheme == *scheme);
        Ok(Scheme::ALL.iter().copied().filter(is_offered).collect())
    }

    /// Adds registrant elements, a whole group, an ISMN range or an ISSN sequence.
    pub fn add_range(&self, actor: &Actor, new: &NewRange) -> Result<AgencyRange> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| require_agency(tx).and_then(|_| add(tx, actor, new)))
    }

    /// Changes the range that `block` lies in.
    pub fn change_range(
        &self,
        actor: &Actor,
        block: Block,
        wanted: &RangeChange,
    ) -> Result<AgencyRange> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| change(tx, actor, block, wanted))
    }

    /// Takes back a range that was entered by mistake and has given nothing.
    pub fn remove_range(&self, actor: &Actor, block: Block) -> Result<AgencyRange> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            let range = covering(tx, block)?;
            let held = blocks::overlapping(tx, range.block)?;
            let untouched = held.as_ref().is_none_or(|held| {
                held.scheme == Scheme::Issn
                    && held.is_untouched()
                    && held.state != BlockState::Unconfirmed
            });
            if !untouched
                || range.spent().next().is_some()
                || range.state == BlockState::Unconfirmed
            {
                return Err(refusal!(
                    Conflict,
                    "range-in-use",
                    "numbers may have been given out of {range}, so it stays; close it instead",
                    range = range.range
                ));
            }
            held.iter().try_for_each(|sequence| blocks::manage::delete(tx, actor, sequence))?;
            tx.execute("DELETE FROM agency_ranges WHERE id = $1", &[&range.id])?;
            Change::new(Action::new("range-removed"), range.id).before(&range).record(tx, actor)?;
            Ok(range)
        })
    }

    /// The agency's ranges, in the order in which they are drawn on.
    pub fn agency_ranges(&self, actor: &Actor) -> Result<Vec<AgencyRange>> {
        actor.require(Need::Oversee)?;
        self.db.read(|tx| require_agency(tx).and_then(|_| all(tx)))
    }
}
