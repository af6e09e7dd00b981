//! Blocks: the intervals out of which numbers are assigned.

pub(crate) mod manage;
pub(crate) mod states;
pub(crate) mod stops;
mod typed;

use bookland_id::word_enum;
use std::sync::LazyLock;

use bookland_id::{Block, Number, Scheme};
use serde::Serialize;
use utoipa::ToSchema;

pub use manage::{BlockChange, NewBlock};
pub use states::{NumberState, Run, Withheld, WithheldState};
pub use typed::{is_a_prefix_too, read_block};

use crate::actor::registrant_listed;
use crate::db::{Row, ToValue, Tx};
pub(crate) use crate::db::{part, stored_block};
use crate::error::refusal;
use crate::history::Subject;
pub(crate) use crate::ids::BlockId;
use crate::withheld::{doubts, mentions, released};
use crate::{Actor, Error, Page, Paging, RegistrantId, Registry, Result};

word_enum! {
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

word_enum! {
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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = Block)]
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
    /// Everything up to the highest number used or listed, gaps included, unless it is released.
    pub used: u64,
    /// How many can still be given.
    pub left: u64,
    /// How many numbers a file lists with nothing beside them.
    pub listed: u64,
    /// How many may be what a damaged or unlabelled value means.
    pub held: u64,
    /// How many values are so damaged that they may mean any of its numbers.
    pub in_doubt: u64,
    /// It is in doubt, and only imports say how far it has got, so it gives nothing.
    pub stopped: bool,
    /// How many of those left lie below the highest, and are free by a release.
    pub released: u64,
    /// How many of its numbers the ledger holds.
    pub recorded: u64,
    /// The lowest released number, or else the first after the highest that is not held.
    pub next: Option<Number>,
    pub used_through: Option<Number>,
    pub kind: BlockKind,
    pub state: BlockState,
    pub registrant: Option<RegistrantId>,
    /// The only imprint that it numbers, unless it is asked for by name.
    pub imprint: Option<String>,
    #[serde(skip)]
    highest: Option<Number>,
    /// Which would be next if it were not stopped.
    #[serde(skip)]
    first_free: Option<Number>,
}

/// The start of a query, over `blocks b`, whose rows [`Holding::from_row`] reads.
static SELECT_HOLDINGS: LazyLock<String> = LazyLock::new(|| {
    let within = "scheme = b.scheme AND body BETWEEN b.first_body AND b.last_body";
    let highest =
        |from: &str| format!("(SELECT body FROM {from} {within} ORDER BY body DESC LIMIT 1)");
    let standing = |kind: &str| {
        format!(
            "(SELECT COUNT(*) FROM mentions WHERE kind = '{kind}' AND released = 0 AND scheme = b.scheme
             AND body BETWEEN COALESCE(b.used_through + 1, b.first_body) AND b.last_body)"
        )
    };
    format!(
        "SELECT b.id, b.scheme, b.first_body, b.last_body, b.used_through, {}, {}, {}, {}, {},
             (SELECT COUNT(*) FROM doubts d WHERE {}),
             (SELECT CAST(COALESCE(SUM(last_body - first_body + 1), 0) AS BIGINT) FROM released_runs
                 WHERE scheme = b.scheme AND first_body BETWEEN b.first_body AND b.last_body),
             b.recorded, b.kind, b.state, b.registrant_id, b.imprint
         FROM blocks b",
        highest("numbers WHERE"),
        highest("sightings WHERE"),
        highest("mentions WHERE kind = 'listed' AND"),
        standing("listed"),
        standing("held"),
        doubts::ON_BLOCK
    )
});

impl Holding {
    /// It asks more only of a block that has held or released numbers, or doubts.
    fn from_row(tx: &Tx, mut row: Row) -> Result<Self> {
        let (id, scheme) = (row.take()?, row.take()?);
        let block = stored_block(scheme, row.take()?, row.take()?)?;
        let number = |body: Option<u64>| body.and_then(|body| Number::from_body(scheme, body));
        let used_through = number(row.take()?);
        let marks = [used_through, number(row.take()?), number(row.take()?), number(row.take()?)];
        let mut holding = Self {
            id,
            block,
            prefix: block.hyphenated_with(tx.ranges()).into(),
            scheme,
            first: block.first(),
            last: block.last(),
            size: block.size(),
            used: 0,
            left: 0,
            listed: row.take()?,
            held: row.take()?,
            in_doubt: row.take()?,
            stopped: false,
            released: row.take()?,
            recorded: row.take()?,
            next: None,
            used_through,
            kind: row.take()?,
            state: row.take()?,
            registrant: row.take()?,
            imprint: row.take()?,
            highest: marks.into_iter().flatten().max(),
            first_free: None,
        };
        let (tail, held) = holding.tail(tx)?;
        let above = tail.map_or(0, Block::size);
        holding.used = (holding.size - above).saturating_sub(holding.released);
        holding.left = above - held.len() as u64 + holding.released;
        holding.first_free = holding.free_among(tx, tail, &held, 1)?.pop();
        let stopped =
            holding.in_doubt > 0 && used_through.is_none() && !doubts::has_issued_from(tx, block)?;
        holding.set_doubts(holding.in_doubt, stopped);
        Ok(holding)
    }

    pub(crate) fn set_doubts(&mut self, count: u64, stopped: bool) {
        (self.in_doubt, self.stopped) = (count, stopped);
        self.next = self.first_free.filter(|_| !stopped);
    }

    /// The highest number that is used or listed.
    pub(crate) fn highest(&self) -> Option<Number> {
        self.highest
    }

    /// The numbers after the highest, and those of them that are held.
    fn tail(&self, tx: &Tx) -> Result<(Option<Block>, Vec<Number>)> {
        let tail = part(self.block, self.highest.map_or(0, |it| it.body() + 1), u64::MAX);
        let held = tail.filter(|_| self.held > 0).map(|tail| mentions::held(tx, tail));
        Ok((tail, held.transpose()?.unwrap_or_default()))
    }

    /// The next `count` numbers, or as many as are left.
    pub(crate) fn free(&self, tx: &Tx, count: usize) -> Result<Vec<Number>> {
        let (tail, held) = self.tail(tx)?;
        self.free_among(tx, tail, &held, count)
    }

    fn free_among(
        &self,
        tx: &Tx,
        tail: Option<Block>,
        held: &[Number],
        count: usize,
    ) -> Result<Vec<Number>> {
        let released = match self.released {
            0 => Vec::new(),
            _ => released::first(tx, self.block, count)?,
        };
        let above = tail.into_iter().flatten().filter(|it| held.binary_search(it).is_err());
        Ok(released.into_iter().chain(above).take(count).collect())
    }

    /// Whether nothing is known of any of its numbers.
    pub fn is_untouched(&self) -> bool {
        self.highest.is_none()
    }

    /// Whether it is time to ask for another block: a tenth is left, or two numbers.
    pub fn is_low(&self) -> bool {
        self.left <= self.low_threshold()
    }

    pub(crate) fn low_threshold(&self) -> u64 {
        (self.size / 10).clamp(2, 1000)
    }
}

impl From<BlockId> for Subject {
    fn from(id: BlockId) -> Self {
        Self::row("block", id.0)
    }
}

/// The holdings that the rest of a query over `blocks b` picks.
pub(crate) fn select(tx: &Tx, rest: &str, params: &[&dyn ToValue]) -> Result<Vec<Holding>> {
    let rows = tx.rows(&format!("{} {rest}", *SELECT_HOLDINGS), params)?;
    rows.into_iter().map(|row| Holding::from_row(tx, row)).collect()
}

pub(crate) fn by_id(tx: &Tx, id: BlockId) -> Result<Holding> {
    select(tx, "WHERE b.id = $1", &[&id])?
        .pop()
        .ok_or_else(|| refusal!(NotFound, "no-block-id", "there is no block {id}", id = id))
}

/// Those of the blocks that exist, in few round trips.
pub(crate) fn by_ids(tx: &Tx, ids: &[BlockId]) -> Result<Vec<Holding>> {
    let sql = format!("{} WHERE b.id = $1", *SELECT_HOLDINGS);
    let mut all = Vec::new();
    for ids in ids.chunks(crate::MAX_PAGE_SIZE) {
        let queries: Vec<_> = ids.iter().map(|id| crate::db::query(sql.clone(), &[id])).collect();
        for row in tx.rows_of_each(&queries)?.into_iter().flatten() {
            all.push(Holding::from_row(tx, row)?);
        }
    }
    Ok(all)
}

/// The highest block that shares a number with `block`.
pub(crate) fn overlapping(tx: &Tx, block: Block) -> Result<Option<Holding>> {
    let nearest = "WHERE b.scheme = $1 AND b.first_body <= $2 ORDER BY b.first_body DESC LIMIT 1";
    let nearest = select(tx, nearest, &[&block.scheme(), &block.last().body()])?.pop();
    Ok(nearest.filter(|holding| holding.block.overlaps(block)))
}

/// Every block that shares a number with `span`: one registrant's, or everyone's.
pub(crate) fn all_overlapping(
    tx: &Tx,
    span: Block,
    holder: Option<RegistrantId>,
) -> Result<Vec<Holding>> {
    let filter = "WHERE b.scheme = $1 AND b.first_body <= $3 AND b.last_body >= $2";
    let (scheme, first, last) = (span.scheme(), span.first().body(), span.last().body());
    match holder {
        Some(id) => select(
            tx,
            &format!("{filter} AND b.registrant_id = $4"),
            &[&scheme, &first, &last, &id],
        ),
        None => select(tx, filter, &[&scheme, &first, &last]),
    }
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
    select(tx, "WHERE b.registrant_id = $1 ORDER BY b.id", &[&registrant])
}

/// The blocks of the registrants from `first` to `last`.
pub(crate) fn held_between(
    tx: &Tx,
    first: RegistrantId,
    last: RegistrantId,
) -> Result<Vec<Holding>> {
    select(tx, "WHERE b.registrant_id BETWEEN $1 AND $2", &[&first, &last])
}

/// The intervals out of which an agency cuts blocks, oldest first.
pub(crate) fn agency_ranges(tx: &Tx) -> Result<Vec<Block>> {
    let rows =
        tx.rows("SELECT scheme, first_body, last_body FROM agency_ranges ORDER BY id", &[])?;
    rows.into_iter().map(|mut row| stored_block(row.take()?, row.take()?, row.take()?)).collect()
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
