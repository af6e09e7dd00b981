//! Blocks: the intervals out of which numbers are assigned.

pub(crate) mod manage;
mod typed;

use bookland_id::{Block, Number, Ranges, Scheme};
use serde::Serialize;

pub use manage::{BlockChange, NewBlock};
pub use typed::read_block;

use crate::db::{Query, Row, ToValue, Tx, row_id, text_enum};
use crate::error::refusal;
use crate::history::Subject;
use crate::registry::registrant_listed;
use crate::{Actor, Error, Page, Paging, RegistrantId, Registry, Result};

row_id! {
    /// A block in this registry.
    pub BlockId
}

text_enum! {
    #[non_exhaustive]
    pub enum BlockKind {
        /// A publisher's own.
        Registrant = "registrant",
        /// The agency's, for single numbers that each have their own registrant.
        Shared = "shared",
        /// Held by a service that numbers other publishers' products as a last resort.
        Intermediary = "intermediary",
    }
}

text_enum! {
    #[non_exhaustive]
    pub enum BlockState {
        Open = "open",
        /// Gives no further numbers until it is opened again.
        Closed = "closed",
        /// Restored from a backup, and nobody has yet said how far it had got.
        Unconfirmed = "unconfirmed",
    }
}

/// A block, who holds it, and how much of it is left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Holding {
    pub id: BlockId,
    #[serde(skip)]
    pub block: Block,
    /// The block as people write it: a prefix, `FIRST..LAST` or one number.
    pub prefix: String,
    pub scheme: Scheme,
    pub first: Number,
    pub last: Number,
    pub size: u64,
    /// Everything up to the highest number used, gaps included.
    pub used: u64,
    pub left: u64,
    /// How many of its numbers the ledger holds.
    pub recorded: u64,
    /// The number after the highest used.
    pub next: Option<Number>,
    pub used_through: Option<Number>,
    pub kind: BlockKind,
    pub state: BlockState,
    pub registrant: Option<RegistrantId>,
    /// The only imprint that it numbers, unless it is asked for by name.
    pub imprint: Option<String>,
}

/// The start of a query, over `blocks b`, whose rows [`select`] reads.
const SELECT_HOLDINGS: &str = "
    SELECT b.id, b.scheme, b.first_body, b.last_body, b.used_through,
        (SELECT body FROM numbers WHERE scheme = b.scheme
            AND body BETWEEN b.first_body AND b.last_body ORDER BY body DESC LIMIT 1),
        (SELECT body FROM sightings WHERE scheme = b.scheme
            AND body BETWEEN b.first_body AND b.last_body ORDER BY body DESC LIMIT 1),
        b.recorded, b.kind, b.state, b.registrant_id, b.imprint
    FROM blocks b";

impl Holding {
    fn from_row(mut row: Row, ranges: Ranges<'_>) -> Result<Self> {
        let (id, scheme) = (row.take()?, row.take()?);
        let block = stored_block(scheme, row.take()?, row.take()?)?;
        let used_through: Option<u64> = row.take()?;
        let highest = used_through.max(row.take()?).max(row.take()?);
        let next = highest.map_or(block.first().body(), |highest| highest + 1);
        let used = next.saturating_sub(block.first().body()).min(block.size());
        Ok(Self {
            id,
            block,
            prefix: block.hyphenated_with(ranges).into(),
            scheme,
            first: block.first(),
            last: block.last(),
            size: block.size(),
            used,
            left: block.size() - used,
            recorded: row.take()?,
            next: Number::from_body(scheme, next).filter(|next| block.contains(*next)),
            used_through: used_through.and_then(|body| Number::from_body(scheme, body)),
            kind: row.take()?,
            state: row.take()?,
            registrant: row.take()?,
            imprint: row.take()?,
        })
    }

    pub(crate) fn highest(&self) -> Option<Number> {
        Number::from_body(self.scheme, self.first.body() + self.used.checked_sub(1)?)
    }

    /// The numbers after the highest used, in order.
    pub(crate) fn unused(&self) -> impl Iterator<Item = Number> + use<> {
        self.next.and_then(|next| Block::new(next, self.last)).into_iter().flatten()
    }

    /// Whether it is time to ask for another block: a tenth is left, or two numbers.
    pub fn is_low(&self) -> bool {
        self.left <= self.low_mark()
    }

    pub(crate) fn low_mark(&self) -> u64 {
        (self.size / 10).clamp(2, 1000)
    }
}

impl From<BlockId> for Subject {
    fn from(id: BlockId) -> Self {
        Self::row("block", id.0)
    }
}

pub(crate) fn stored_block(scheme: Scheme, first: u64, last: u64) -> Result<Block> {
    Block::from_bodies(scheme, first, last).ok_or_else(|| {
        Error::storage(format!(
            "the registry holds the impossible {scheme} interval {first}..{last}"
        ))
    })
}

/// The holdings that the rest of a query over `blocks b` picks.
pub(crate) fn select(tx: &Tx, rest: &str, params: &[&dyn ToValue]) -> Result<Vec<Holding>> {
    let rows = tx.rows(&format!("{SELECT_HOLDINGS} {rest}"), params)?;
    rows.into_iter().map(|row| Holding::from_row(row, tx.ranges())).collect()
}

pub(crate) fn by_id(tx: &Tx, id: BlockId) -> Result<Holding> {
    select(tx, "WHERE b.id = $1", &[&id])?
        .pop()
        .ok_or_else(|| refusal!(NotFound, "no-block-id", "there is no block {id}", id = id))
}

/// The highest block that shares a number with `block`.
pub(crate) fn overlapping(tx: &Tx, block: Block) -> Result<Option<Holding>> {
    let nearest = "WHERE b.scheme = $1 AND b.first_body <= $2 ORDER BY b.first_body DESC LIMIT 1";
    let nearest = select(tx, nearest, &[&block.scheme(), &block.last().body()])?.pop();
    Ok(nearest.filter(|holding| holding.block.overlaps(block)))
}

pub(crate) fn containing(tx: &Tx, number: Number) -> Result<Option<Holding>> {
    overlapping(tx, number.into())
}

/// The block that a person means: by its own bounds, by a number in it, or by its prefix when
/// only a part of the prefix is held.
pub(crate) fn named(tx: &Tx, block: Block) -> Result<Holding> {
    let held = overlapping(tx, block)?.filter(|holding| {
        let prefix = tx.ranges().registrant(holding.first).map(|prefix| prefix.block());
        holding.block.covers(block) || prefix == Some(block)
    });
    held.ok_or_else(|| not_held(tx, block))
}

pub(crate) fn not_held(tx: &Tx, block: Block) -> Error {
    let refusal = refusal!(
        NotFound,
        "no-block",
        "{block} is not a block that is held here; the list of blocks shows those that are",
        block = block.hyphenated_with(tx.ranges())
    );
    refusal.at("block")
}

pub(crate) fn not_in_block(tx: &Tx, number: Number, block: Block) -> Error {
    refusal!(
        Invalid,
        "not-in-block",
        "{number} is not in the block {block}",
        number = number.hyphenated_with(tx.ranges()),
        block = block.hyphenated_with(tx.ranges())
    )
}

/// A registrant's blocks, oldest first.
pub(crate) fn held_by(tx: &Tx, registrant: RegistrantId) -> Result<Vec<Holding>> {
    let rows = tx.ask(&held_by_query(registrant))?;
    rows.into_iter().map(|row| Holding::from_row(row, tx.ranges())).collect()
}

pub(crate) fn held_by_query(registrant: RegistrantId) -> Query {
    Query::new(
        format!("{SELECT_HOLDINGS} WHERE b.registrant_id = $1 ORDER BY b.id"),
        &[&registrant],
    )
}

impl Registry {
    /// Blocks, oldest first: one registrant's, or for staff everyone's.
    pub fn blocks(
        &self,
        actor: &Actor,
        registrant: Option<RegistrantId>,
        paging: Paging,
    ) -> Result<Page<Holding>> {
        let registrant = registrant_listed(actor, registrant)?;
        let (above, limit) = (paging.above(), paging.limit());
        let holdings = self.db.read(|tx| match registrant {
            Some(registrant) => select(
                tx,
                "WHERE b.registrant_id = $3 AND b.id > $1 ORDER BY b.id LIMIT $2",
                &[&above, &limit, &registrant],
            ),
            None => select(tx, "WHERE b.id > $1 ORDER BY b.id LIMIT $2", &[&above, &limit]),
        })?;
        Ok(paging.page(holdings, |holding| holding.id.0))
    }
}
