//! The highest number that a file names in each block.

use std::collections::BTreeMap;

use bookland_id::{Block, Number};

use crate::actor::Need;
use crate::blocks::{self, stored_block};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::{Actor, BlockId, BlockKind, Holding, RegistrantId, Result, ledger};

struct Floor {
    id: BlockId,
    block: Block,
    highest: Option<Number>,
}

/// The blocks that a file may speak of, by their first numbers.
pub(super) struct Floors(BTreeMap<Number, Floor>);

impl Floors {
    /// Everyone's blocks, or one registrant's and, for the agency's staff, the shared ones.
    pub(super) fn of(tx: &Tx, actor: &Actor, registrant: Option<RegistrantId>) -> Result<Self> {
        let all = "SELECT id, scheme, first_body, last_body FROM blocks";
        let rows = match registrant {
            Some(registrant) if actor.may(Need::Decide) => {
                let or_shared = format!("{all} WHERE registrant_id = $1 OR kind = $2");
                tx.rows(&or_shared, &[&registrant, &BlockKind::Shared])
            }
            Some(registrant) => tx.rows(&format!("{all} WHERE registrant_id = $1"), &[&registrant]),
            None => tx.rows(all, &[]),
        }?;
        let floors = rows.into_iter().map(|mut row| {
            let (id, block) = (row.take()?, stored_block(row.take()?, row.take()?, row.take()?)?);
            Ok((block.first(), Floor { id, block, highest: None }))
        });
        floors.collect::<Result<_>>().map(Self)
    }

    pub(super) fn contains(&self, number: Number) -> bool {
        self.0.range(..=number).next_back().is_some_and(|(_, floor)| floor.block.contains(number))
    }

    pub(super) fn see(&mut self, number: Number) {
        let nearest = self.0.range_mut(..=number).next_back();
        if let Some((_, floor)) = nearest.filter(|(_, floor)| floor.block.contains(number)) {
            floor.highest = floor.highest.max(Some(number));
        }
    }

    fn named(&self) -> impl Iterator<Item = (BlockId, Number)> {
        self.0.values().filter_map(|floor| Some((floor.id, floor.highest?)))
    }

    /// Moves each block past the file's numbers, so that nobody is given one of them while the
    /// import runs, or after it has failed.
    pub(super) fn raise(&self, tx: &Tx, actor: &Actor, file: &str) -> Result<()> {
        for (id, highest) in self.named() {
            let holding = blocks::by_id(tx, id)?;
            if holding.next.is_some_and(|next| next <= highest) && ledger::sight(tx, highest)? {
                let reason = format!("{file} names {}", highest.hyphenated_with(tx.ranges()));
                let change = Change::new(Action::new("block-advanced"), id).of(holding.registrant);
                change.because(Some(&bookland_record::tidy(&reason))).record(tx, actor)?;
            }
        }
        Ok(())
    }

    /// Refuses to go on once a take-over has given one of the file's blocks to another registrant.
    pub(super) fn require_held(&self, tx: &Tx, registrant: RegistrantId) -> Result<()> {
        let is_anothers = |held: &&Holding| held.registrant.is_some_and(|it| it != registrant);
        match self.holdings(tx)?.iter().find(is_anothers) {
            None => Ok(()),
            Some(sold) => Err(refusal!(
                Conflict,
                "block-passed-on",
                "{block} passed to another registrant during the import; import the file again for the rest",
                block = sold.prefix
            )),
        }
    }

    /// The blocks that the file names a number in.
    pub(super) fn holdings(&self, tx: &Tx) -> Result<Vec<Holding>> {
        self.named().map(|(id, _)| blocks::by_id(tx, id)).collect()
    }
}
