//! The blocks that a file may speak for.

use std::collections::BTreeMap;

use bookland_id::{Block, Number};

use crate::actor::Need;
use crate::blocks::{self, stored_block};
use crate::db::Tx;
use crate::error::refusal;
use crate::{Actor, BlockId, BlockKind, RegistrantId, Result};

/// By their first numbers.
pub(super) struct Reach(BTreeMap<Number, (BlockId, Block)>);

impl Reach {
    /// One registrant's blocks and, for the agency's staff, the shared ones.
    pub(super) fn of(tx: &Tx, actor: &Actor, registrant: Option<RegistrantId>) -> Result<Self> {
        let own = "SELECT id, scheme, first_body, last_body FROM blocks WHERE registrant_id = $1";
        let rows = match registrant {
            Some(registrant) if actor.may(Need::Decide) => {
                tx.rows(&format!("{own} OR kind = $2"), &[&registrant, &BlockKind::Shared])?
            }
            Some(registrant) => tx.rows(own, &[&registrant])?,
            None => Vec::new(),
        };
        let blocks = rows.into_iter().map(|mut row| {
            let (id, block) = (row.take()?, stored_block(row.take()?, row.take()?, row.take()?)?);
            Ok((block.first(), (id, block)))
        });
        blocks.collect::<Result<_>>().map(Self)
    }

    pub(super) fn block_of(&self, number: Number) -> Option<BlockId> {
        let (_, (id, block)) = self.0.range(..=number).next_back()?;
        block.contains(number).then_some(*id)
    }
}

/// Refuses to go on once a take-over has given one of the file's blocks to another registrant.
pub(super) fn require_held(tx: &Tx, registrant: RegistrantId, ids: &[BlockId]) -> Result<()> {
    for id in ids {
        let holder: Option<RegistrantId> =
            tx.value("SELECT registrant_id FROM blocks WHERE id = $1", &[id])?;
        if holder.is_some_and(|holder| holder != registrant) {
            return Err(refusal!(
                Conflict,
                "block-passed-on",
                "{block} passed to another registrant during the import; import the file again for the rest",
                block = blocks::by_id(tx, *id)?.prefix
            ));
        }
    }
    Ok(())
}
