//! Who has taken over a registrant, or a part of it, as the history tells.

use bookland_id::{Block, Number};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::actor::Need;
use crate::db::{Json, Tx};
use crate::{Actor, RegistrantId, Registry, Result};

/// A registrant that has taken over numbers from another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = TakenOverBy)]
pub struct Successor {
    pub id: RegistrantId,
    pub name: String,
    pub at: Timestamp,
    /// The blocks that passed.
    pub prefixes: Vec<String>,
}

/// What the event of a take-over says.
#[derive(Deserialize)]
pub(crate) struct Sale {
    pub from: RegistrantId,
    pub to: RegistrantId,
    pub blocks: Vec<Sold>,
    pub singles: Vec<Number>,
}

#[derive(Deserialize)]
pub(crate) struct Sold {
    pub prefix: String,
    first: Number,
    last: Number,
}

impl Sold {
    pub(crate) fn block(&self) -> Option<Block> {
        Block::from_bodies(self.first.scheme(), self.first.body(), self.last.body())
    }
}

/// Oldest first: one seller's, or everyone's.
pub(crate) fn sales(tx: &Tx, seller: Option<RegistrantId>) -> Result<Vec<(Timestamp, Sale)>> {
    let sql = "SELECT happened_at, after_document FROM events WHERE subject_kind = 'registrant'
        AND subject_id BETWEEN $1 AND $2 AND action = 'taken-over' ORDER BY id";
    let [first, last] = seller.map_or([0, i64::MAX], |it| [it.0; 2]);
    let rows = tx.rows(sql, &[&first, &last])?.into_iter();
    rows.map(|mut row| Ok((row.take()?, row.take::<Json<Sale>>()?.0))).collect()
}

pub(crate) fn of(tx: &Tx, seller: RegistrantId) -> Result<Vec<Successor>> {
    let successor = |(at, sale): (Timestamp, Sale)| {
        let prefixes = sale.blocks.into_iter().map(|it| it.prefix).collect();
        Ok(Successor { id: sale.to, name: super::holder(tx, sale.to)?.name, at, prefixes })
    };
    sales(tx, Some(seller))?.into_iter().map(successor).collect()
}

impl Registry {
    pub fn successors(&self, actor: &Actor, seller: RegistrantId) -> Result<Vec<Successor>> {
        actor.require(Need::Read(Some(seller)))?;
        self.db.read(|tx| of(tx, seller))
    }
}
