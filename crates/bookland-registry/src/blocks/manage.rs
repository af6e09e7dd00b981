//! Entering, changing and removing blocks.

use bookland_id::{Block, Number, Scheme};
use serde::Deserialize;

use super::{BlockKind, BlockState, Holding, by_id, named, not_held, not_in_block, overlapping};
use crate::actor::Need;
use crate::blocks::stops::{Level, close_once_resumed};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::profile::profile;
use crate::registrants::registrant_meant;
use crate::withheld::outside::{self, Outside};
use crate::withheld::{doubts, released};
use crate::{Actor, Error, RegistrantId, Registry, RegistryKind, Result, registrants, text};

/// A block that a registrant already holds.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewBlock {
    #[serde(rename = "prefix")]
    pub block: Block,
    /// The highest number used so far, in case the catalogue does not show it.
    pub used_through: Option<Number>,
    pub imprint: Option<String>,
    /// Needed only in an agency's registry.
    pub registrant: Option<RegistrantId>,
}

impl NewBlock {
    pub fn new(block: Block) -> Self {
        Self { block, used_through: None, imprint: None, registrant: None }
    }
}

/// What to change about a block; `None` leaves a thing as it is.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BlockChange {
    /// It can only rise.
    pub used_through: Option<Number>,
    /// An empty name frees the block for every imprint.
    pub imprint: Option<String>,
    pub closed: Option<bool>,
}

impl Registry {
    /// Enters a block by hand: a publisher's own, or one that an agency gave out in the past.
    pub fn add_block(&self, actor: &Actor, new: &NewBlock) -> Result<Holding> {
        self.db.write(|tx| {
            let registrant = registrant_meant(tx, actor, new.registrant)?;
            actor.require(entering_needs(tx, Some(registrant))?)?;
            registrants::holder(tx, registrant)?;
            let new = NewBlock { registrant: Some(registrant), ..new.clone() };
            insert(tx, actor, &new, BlockKind::Registrant, Action::new("block-added"))
        })
    }

    /// The block that has this prefix, or this number in it.
    pub fn block(&self, actor: &Actor, block: Block) -> Result<Holding> {
        self.db.read(|tx| visible(tx, actor, block))
    }

    pub fn change_block(
        &self,
        actor: &Actor,
        block: Block,
        change: &BlockChange,
    ) -> Result<Holding> {
        self.db.write(|tx| {
            let before = visible(tx, actor, block)?;
            let reopening = change.closed == Some(false) && before.state == BlockState::Closed;
            actor.require(match reopening {
                true => entering_needs(tx, before.registrant)?,
                false if actor.is_staff() => Need::Decide,
                false => Need::Manage(before.registrant),
            })?;
            if change.used_through.is_some() {
                doubts::answer(tx, before.id)?;
            }
            update(tx, actor, &before, change, None)
        })
    }

    /// Takes back a block that a publisher entered by mistake and has not used.
    pub fn remove_block(&self, actor: &Actor, block: Block) -> Result<Holding> {
        self.db.write(|tx| {
            let holding = visible(tx, actor, block)?;
            actor.require(Need::Manage(holding.registrant))?;
            // An agency's grant is known to its registrant, who may have used it unreported.
            let granted = profile(tx)?.kind == RegistryKind::Agency;
            if granted || !holding.is_untouched() || holding.state == BlockState::Unconfirmed {
                return Err(refusal!(
                    Conflict,
                    "block-in-use",
                    "{block} may have numbers in use, so it stays; close it instead",
                    block = holding.prefix
                ));
            }
            delete(tx, actor, &holding)?;
            Ok(holding)
        })
    }
}

impl BlockState {
    /// The state after a request to close or open. Only resuming ends the wait after a restore.
    pub(crate) fn switched(self, closed: Option<bool>) -> Self {
        match (self, closed) {
            (Self::Unconfirmed, _) | (_, None) => self,
            (_, Some(true)) => Self::Closed,
            (_, Some(false)) => Self::Open,
        }
    }
}

/// The one way to change a block by hand, by moving in, or with its range.
pub(crate) fn update(
    tx: &Tx,
    actor: &Actor,
    before: &Holding,
    change: &BlockChange,
    reason: Option<&str>,
) -> Result<Holding> {
    check_used_through(tx, before.block, change.used_through)?;
    if let (Some(lower), Some(mark)) = (change.used_through, before.used_through)
        && lower < mark
    {
        return Err(lowered(tx, mark));
    }
    let imprint = match &change.imprint {
        Some(imprint) => text::optional_line("imprint", Some(imprint))?,
        None => before.imprint.clone(),
    };
    let used_through = change.used_through.or(before.used_through).map(Number::body);
    tx.execute(
        "UPDATE blocks SET used_through = $2, imprint = $3, state = $4 WHERE id = $1",
        &[&before.id, &used_through, &imprint, &before.state.switched(change.closed)],
    )?;
    if let Some(mark) = change.used_through {
        released::take_through(tx, before.block, mark)?;
    }
    if before.state == BlockState::Unconfirmed && change.closed == Some(true) {
        close_once_resumed(tx, actor, Level::Block, before.id.0)?;
    }
    let after = by_id(tx, before.id)?;
    if after != *before {
        let event = Change::new(Action::new("block-changed"), after.id).of(after.registrant);
        event.because(reason).before(before).after(&after).record(tx, actor)?;
    }
    Ok(after)
}

/// The one way out for a block. The caller has found it unused.
pub(crate) fn delete(tx: &Tx, actor: &Actor, holding: &Holding) -> Result<()> {
    tx.execute("DELETE FROM blocks WHERE id = $1", &[&holding.id])?;
    let change = Change::new(Action::new("block-removed"), holding.id);
    change.of(holding.registrant).before(holding).record(tx, actor)
}

/// The refusal to say of a block or a range that less of it is used than `mark`.
pub(crate) fn lowered(tx: &Tx, mark: Number) -> Error {
    let refusal = refusal!(
        Conflict,
        "used-through-lowered",
        "it is already used through {number}, and a number never becomes free again",
        number = mark.hyphenated_with(tx.ranges())
    );
    refusal.at("used_through")
}

/// In an agency's registry only the agency says who may draw on a block.
fn entering_needs(tx: &Tx, registrant: Option<RegistrantId>) -> Result<Need> {
    Ok(match profile(tx)?.kind {
        RegistryKind::Publisher => Need::Manage(registrant),
        RegistryKind::Agency => Need::Decide,
    })
}

pub(crate) fn visible(tx: &Tx, actor: &Actor, block: Block) -> Result<Holding> {
    actor.require(Need::Read(actor.registrant))?;
    let holding = named(tx, block)?;
    match actor.may(Need::Read(holding.registrant)) {
        true => Ok(holding),
        false => Err(not_held(tx, block)),
    }
}

/// The one way in for a block, whether it is entered, imported or granted.
pub(crate) fn insert(
    tx: &Tx,
    actor: &Actor,
    new: &NewBlock,
    kind: BlockKind,
    action: Action,
) -> Result<Holding> {
    let block = new.block;
    check_one_registrant(tx, block).map_err(|error| error.at("prefix"))?;
    check_used_through(tx, block, new.used_through)?;
    if let Some(held) = overlapping(tx, block)? {
        let refusal = refusal!(
            Conflict,
            "block-overlaps",
            "{block} overlaps {held}, which is already in this registry",
            block = block.hyphenated_with(tx.ranges()),
            held = held.prefix
        );
        return Err(refusal.at("prefix"));
    }
    let (scheme, first, last) = (block.scheme(), block.first().body(), block.last().body());
    let anothers = "SELECT EXISTS (SELECT 1 FROM numbers WHERE scheme = $1
        AND body BETWEEN $2 AND $3 AND registrant_id IS DISTINCT FROM $4)";
    if kind != BlockKind::Shared
        && tx.value::<bool>(anothers, &[&scheme, &first, &last, &new.registrant])?
    {
        let refusal = refusal!(
            Conflict,
            "block-has-others",
            "{block} has numbers that are not this registrant's, and a block is never shared; list them to see whose",
            block = block.hyphenated_with(tx.ranges())
        );
        return Err(refusal.at("prefix"));
    }
    let used_through = new.used_through.max(outside::used_through(tx, Outside::Block, block)?);
    let id = tx.value(
        "INSERT INTO blocks (scheme, first_body, last_body, kind, registrant_id, imprint, state,
             used_through, created_at, recorded)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9,
             (SELECT COUNT(*) FROM numbers WHERE scheme = $1 AND body BETWEEN $2 AND $3))
         RETURNING id",
        &[
            &scheme,
            &first,
            &last,
            &kind,
            &new.registrant,
            &text::optional_line("imprint", new.imprint.as_deref())?,
            &BlockState::Open,
            &used_through.map(Number::body),
            &tx.now(),
        ],
    )?;
    if new.used_through.is_some() || action == Action::GRANTED {
        doubts::answer(tx, id)?;
    }
    let holding = by_id(tx, id)?;
    Change::new(action, id).of(new.registrant).after(&holding).record(tx, actor)?;
    Ok(holding)
}

/// A block that reached beyond one registrant element would give out other publishers' numbers.
fn check_one_registrant(tx: &Tx, block: Block) -> Result<()> {
    if block.scheme() == Scheme::Issn {
        return Ok(());
    }
    let shown = block.hyphenated_with(tx.ranges());
    match tx.ranges().registrant(block.first()) {
        Some(registrant) if registrant.block().covers(block) => Ok(()),
        Some(registrant) => Err(refusal!(
            Invalid,
            "block-too-wide",
            "{block} holds the numbers of several registrants, of which {first} is the first; enter each prefix as the agency gave it",
            block = shown,
            first = registrant
        )),
        None => Err(refusal!(
            Invalid,
            "block-unassigned",
            "{block} is in no range that the range data of {date} assigns; check the prefix, or update the range data",
            block = shown,
            date = tx.ranges().date()
        )),
    }
}

fn check_used_through(tx: &Tx, block: Block, used_through: Option<Number>) -> Result<()> {
    match used_through.filter(|number| !block.contains(*number)) {
        None => Ok(()),
        Some(number) => Err(not_in_block(tx, number, block).at("used_through")),
    }
}
