//! A block gives numbers only once it is known how far it has been used.
//!
//! A mention or a restore raises a block's next number without saying that nothing lies above it,
//! so neither counts as knowing.

use std::collections::BTreeSet;

use super::Mover;
use crate::blocks::{self, BlockChange, BlockState, Holding};
use crate::db::Tx;
use crate::message::message;
use crate::{Result, history};

/// Stored histories are searched for these words, so they never change.
const USE_UNKNOWN: &str = "it is not known how far the block has been used";
const USE_KNOWN: &str = "a later move says how far the block has been used";

/// Whether it was a move, and no person since, that closed the block.
fn is_closed_by_move(tx: &Tx, holding: &Holding) -> Result<bool> {
    if holding.state != BlockState::Closed {
        return Ok(false);
    }
    let events = history::of_subject(tx, &holding.id.into())?;
    let switch = events.iter().rfind(|event| event.changes().iter().any(|it| it.field == "state"));
    Ok(switch.is_some_and(|event| event.reason.as_deref() == Some(USE_UNKNOWN)))
}

impl Mover<'_, '_> {
    pub(super) fn close_and_open(&mut self) -> Result<()> {
        let named = self.tally.block_rows.keys().chain(self.tally.number_rows.keys());
        let named: Vec<_> = named.copied().collect::<BTreeSet<_>>().into_iter().collect();
        blocks::by_ids(self.tx, &named)?.iter().try_for_each(|holding| self.settle(holding))
    }

    fn settle(&mut self, holding: &Holding) -> Result<()> {
        let id = holding.id;
        let is_stated = self.options.complete || self.tally.blocks_marked.contains(&id);
        if self.tally.blocks.is_added(id) {
            if !is_stated && holding.recorded == 0 {
                self.switch(holding, true, USE_UNKNOWN)?;
                self.report.closed_blocks += 1;
            }
        } else if is_closed_by_move(self.tx, holding)? {
            if is_stated {
                self.switch(holding, false, USE_KNOWN)?;
                self.report.opened_blocks += 1;
            } else if let Some(row) = self.tally.number_rows.get(&id) {
                self.report.warnings.push(row.remark(message!(
                    "block-stays-closed",
                    "{block} stays closed; to open it, give its used-through, or say that the \
                     files list every number ever used",
                    block = holding.prefix
                )));
            }
        }
        Ok(())
    }

    fn switch(&self, holding: &Holding, closed: bool, reason: &str) -> Result<()> {
        let change = BlockChange { closed: Some(closed), ..BlockChange::default() };
        blocks::manage::update(self.tx, self.actor, holding, &change, Some(reason)).map(drop)
    }
}
