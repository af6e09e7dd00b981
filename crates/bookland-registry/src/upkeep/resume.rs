//! After a restore, nothing is issued from a block or range until someone has vouched for it.

use bookland_id::{Block, Number};
use serde::Serialize;

use crate::actor::Need;
use crate::agency::{Marks, marks};
use crate::blocks::stops::{ClosedBefore, Level};
use crate::blocks::{self, BlockState, stored_block};
use crate::db::{ToValue, Tx};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::settings;
use crate::withheld::{doubts, released};
use crate::{Actor, BlockId, Registry, Result};

/// A block or a range of which nobody has said how far it had got.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Awaiting {
    pub level: Level,
    pub prefix: String,
    /// The highest number that this registry knows to be used, or granted, in it.
    pub used_through: Option<Number>,
    /// How many lower numbers were free by a release. They may have been issued since.
    pub released: u64,
    #[serde(skip)]
    id: i64,
    #[serde(skip)]
    block: Block,
}

pub(super) fn suspend(tx: &Tx, actor: &Actor) -> Result<()> {
    let mut closed = settings::get::<ClosedBefore>(tx)?.unwrap_or_default();
    for &level in Level::ALL {
        let table = level.table();
        let ids = |state| tx.column(&format!("SELECT id FROM {table} WHERE state = $1"), &[&state]);
        for id in ids(BlockState::Open)? {
            closed.0.remove(&(level, id));
        }
        closed.0.extend(ids(BlockState::Closed)?.into_iter().map(|id| (level, id)));
        // An ISSN sequence is stopped through its block.
        let which = if level == Level::Range { "WHERE scheme <> 'issn'" } else { "" };
        tx.execute(&format!("UPDATE {table} SET state = $1 {which}"), &[&BlockState::Unconfirmed])?;
    }
    settings::put(tx, actor, &closed)
}

fn awaiting(tx: &Tx, level: Level, filter: &str, params: &[&dyn ToValue]) -> Result<Vec<Awaiting>> {
    let (table, highest_block) = match level {
        Level::Block => (level.table(), "NULL"),
        Level::Range => (
            level.table(),
            "(SELECT MAX(last_body) FROM blocks WHERE scheme = it.scheme
            AND first_body BETWEEN it.first_body AND it.last_body)",
        ),
    };
    let within = "WHERE scheme = it.scheme AND body BETWEEN it.first_body AND it.last_body";
    let sql = format!(
        "SELECT id, scheme, first_body, last_body, used_through, {highest_block},
             (SELECT MAX(body) FROM numbers {within}), (SELECT MAX(body) FROM sightings {within})
         FROM {table} it WHERE state = 'unconfirmed' {filter} ORDER BY id"
    );
    let read = tx.rows(&sql, params)?.into_iter().map(|mut row| {
        let (id, scheme) = (row.take()?, row.take()?);
        let block = stored_block(scheme, row.take()?, row.take()?)?;
        let marks: [Option<u64>; 4] = [row.take()?, row.take()?, row.take()?, row.take()?];
        let highest = marks.into_iter().flatten().max().map(|it| it.min(block.last().body()));
        let used_through = highest.and_then(|body| Number::from_body(scheme, body));
        let prefix = block.hyphenated_with(tx.ranges()).into();
        let released =
            if level == Level::Block { released::overlapping(tx, block)? } else { Vec::new() };
        let released = released.iter().map(|run| run.size()).sum();
        Ok(Awaiting { level, prefix, used_through, released, id, block })
    });
    read.collect()
}

fn all_awaiting(tx: &Tx) -> Result<Vec<Awaiting>> {
    Ok([awaiting(tx, Level::Block, "", &[])?, awaiting(tx, Level::Range, "", &[])?].concat())
}

/// The block that covers `named`, or else the range that it is. A prefix never stands for its
/// range, since it may be a block that was granted after the backup.
fn awaiting_one(tx: &Tx, named: Block) -> Result<Awaiting> {
    let params: [&dyn ToValue; 3] = [&named.scheme(), &named.first().body(), &named.last().body()];
    let same_bounds = "AND scheme = $1 AND first_body = $2 AND last_body = $3";
    let block = match blocks::named(tx, named) {
        Ok(holding) => Some(holding),
        Err(error) if error.refusal().is_some() => None,
        Err(error) => return Err(error),
    };
    let found = match block {
        Some(holding) if holding.state == BlockState::Unconfirmed => {
            awaiting(tx, Level::Block, "AND id = $1", &[&holding.id])?.pop()
        }
        _ => awaiting(tx, Level::Range, same_bounds, &params)?.pop(),
    };
    found.ok_or_else(|| {
        refusal!(
            NotFound,
            "not-awaiting",
            "{block} is not a block or range that waits to be resumed",
            block = named.hyphenated_with(tx.ranges())
        )
    })
}

fn confirm(
    tx: &Tx,
    actor: &Actor,
    closed: &ClosedBefore,
    it: &Awaiting,
    mark: Option<Number>,
) -> Result<()> {
    let was_closed = closed.0.contains(&(it.level, it.id));
    let state = if was_closed { BlockState::Closed } else { BlockState::Open };
    tx.execute(
        &format!(
            "UPDATE {} SET state = $2, used_through = COALESCE($3, used_through) WHERE id = $1",
            it.level.table()
        ),
        &[&it.id, &state, &mark.map(Number::body)],
    )?;
    if let Some(mark) = mark.filter(|_| it.level == Level::Block) {
        released::take_through(tx, it.block, mark)?;
        doubts::answer(tx, BlockId(it.id))?;
    }
    Change::new(Action::new("resumed"), Subject::row(it.level.as_str(), it.id))
        .after(it)
        .record(tx, actor)
}

impl Registry {
    /// The blocks and ranges that give nothing until they are resumed.
    pub fn awaiting(&self, actor: &Actor) -> Result<Vec<Awaiting>> {
        actor.require(Need::Oversee)?;
        self.db.read(all_awaiting)
    }

    /// Says how far one block or range had got: to the end of `used_through`, or with `None` no
    /// further than the registry knows. A range needs a mark for each of its block sizes, or else
    /// `rest_unchanged`.
    pub fn resume(
        &self,
        actor: &Actor,
        named: Block,
        used_through: Option<&Marks>,
        rest_unchanged: bool,
    ) -> Result<Awaiting> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            let mut resumed = awaiting_one(tx, named)?;
            let mut mark = used_through.and_then(Marks::highest);
            if let Some(by_size) = used_through
                && resumed.level == Level::Range
                && marks::has_several_sizes(tx, resumed.block)
            {
                marks::resume(tx, actor, resumed.block, by_size, rest_unchanged)?;
                resumed.used_through = resumed.used_through.max(mark.take());
            }
            if let Some(outside) = mark.filter(|mark| !resumed.block.contains(*mark)) {
                return Err(blocks::not_in_block(tx, outside, resumed.block));
            }
            if let (Some(mark), Some(known)) = (mark, resumed.used_through)
                && mark < known
                // Released numbers are given lowest first, so the last given may be one of them.
                && (resumed.level == Level::Range || released::overlapping(tx, mark.into())?.is_empty())
            {
                return Err(refusal!(
                    Conflict,
                    "resumed-too-low",
                    "{block} is known to be used through {known}, which is further than that",
                    block = resumed.prefix,
                    known = known.hyphenated_with(tx.ranges())
                ));
            }
            resumed.used_through = mark.or(resumed.used_through);
            confirm(tx, actor, &settings::get(tx)?.unwrap_or_default(), &resumed, mark)?;
            Ok(resumed)
        })
    }

    /// Says that nothing was issued from any waiting block or range beyond what the registry knows.
    pub fn resume_all(&self, actor: &Actor) -> Result<Vec<Awaiting>> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            let (all, closed) = (all_awaiting(tx)?, settings::get(tx)?.unwrap_or_default());
            all.iter().try_for_each(|it| confirm(tx, actor, &closed, it, None))?;
            Ok(all)
        })
    }
}
