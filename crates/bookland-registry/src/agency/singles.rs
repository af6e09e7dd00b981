//! Single numbers out of the agency's shared blocks.

use bookland_id::{Block, Scheme};

use super::standing;
use crate::actor::Need;
use crate::blocks::{self, BlockKind, BlockState, Holding};
use crate::catalogue::assign::assign_in;
use crate::catalogue::notice::announce;
use crate::catalogue::sets;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::require_agency;
use crate::registrants::registrant_meant;
use crate::{Actor, Assigned, Assignment, Registry, Result, idempotency};

/// The oldest shared block that can give `count` numbers.
pub(super) fn shared_block(tx: &Tx, scheme: Scheme, count: usize) -> Result<Block> {
    let filter = "WHERE b.registrant_id IS NULL AND b.kind = $1 AND b.scheme = $2 ORDER BY b.id";
    let shared = blocks::select(tx, filter, &[&BlockKind::Shared, &scheme])?;
    // An unconfirmed block is passed on, so that drawing on it says what is wrong.
    let fits = |held: &&Holding| held.state != BlockState::Closed && held.left >= count as u64;
    shared.iter().find(fits).map(|held| held.block).ok_or_else(|| match scheme {
        Scheme::Issn => refusal!(
            Conflict,
            "no-issns",
            "no open ISSN range has enough numbers left; add the next range"
        ),
        _ => refusal!(
            Conflict,
            "no-shared-block",
            "no open shared {scheme} block has enough numbers left; grant the agency a shared block",
            scheme = scheme.label()
        ),
    })
}

/// Numbers a title out of a shared block, and leaves the notice to the caller.
pub(super) fn assign(tx: &Tx, actor: &Actor, assignment: &Assignment) -> Result<Assigned> {
    let block = Some(shared_block(tx, scheme(assignment), assignment.products.len())?);
    let mut assigned =
        assign_in(tx, actor, &Assignment { block, key: None, ..assignment.clone() })?;
    sets::link_parts(tx, actor, &mut assigned.entries)?;
    Ok(assigned)
}

fn scheme(assignment: &Assignment) -> Scheme {
    let implied = || crate::catalogue::rules::scheme_for(&assignment.title, &assignment.products);
    assignment.scheme.or_else(implied).unwrap_or(Scheme::Isbn)
}

impl Registry {
    /// The blocks that the agency keeps for single numbers, oldest first.
    pub fn shared_blocks(&self, actor: &Actor) -> Result<Vec<Holding>> {
        actor.require(Need::Oversee)?;
        let filter = "WHERE b.kind = $1 ORDER BY b.id";
        self.db.read(|tx| blocks::select(tx, filter, &[&BlockKind::Shared]))
    }

    /// Numbers a self-publisher's title, or a legal-deposit copy, out of a shared block. What the
    /// policy would hold against an application comes back among the warnings.
    pub fn assign_single(&self, actor: &Actor, assignment: &Assignment) -> Result<Assigned> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            let to = Some(registrant_meant(tx, actor, assignment.registrant)?);
            let mut warnings = Vec::new();
            let key = assignment.key.as_ref();
            let wordings: Vec<_> =
                assignment.wordings().into_iter().map(|it| ("single", it)).collect();
            let numbers = idempotency::once_for_any(tx, to, key, &wordings, || {
                let count = assignment.products.len();
                warnings = standing::against_singles(tx, to, scheme(assignment), count)?;
                let assigned = assign(tx, actor, assignment)?;
                announce(tx, &assigned.entries)?;
                warnings.extend(assigned.warnings);
                Ok(assigned.entries.iter().map(|entry| entry.id).collect::<Vec<_>>())
            })?;
            let entry = |number| crate::catalogue::entry_for(tx, actor, number, Need::Read);
            Ok(Assigned {
                entries: numbers.into_iter().map(entry).collect::<Result<_>>()?,
                warnings,
            })
        })
    }
}
