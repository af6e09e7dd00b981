//! Single numbers out of the agency's shared blocks, and the notice of any assignment.

use bookland_id::{Block, Scheme};

use super::{labelled, notify, sets, standing};
use crate::actor::Need;
use crate::blocks::{self, BlockKind, BlockState, Holding};
use crate::catalogue::assign::assign_in;
use crate::db::Tx;
use crate::error::refusal;
use crate::mail::NoticeKind;
use crate::registry::{profile, registrant_meant, require_agency};
use crate::{Actor, Assigned, Assignment, Entry, Registry, RegistryKind, Result, idempotency};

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

/// An entry as a line of a notice.
pub(super) fn line(tx: &Tx, entry: &Entry) -> String {
    let product = entry.record.as_ref().map(|record| &record.product);
    let form = product.and_then(|product| product.named_form()).map(|form| form.label());
    let words = form.into_iter().chain(product.map(|product| product.description.as_str()));
    match words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(", ") {
        words if words.is_empty() => labelled(tx, entry.id),
        words => format!("{} ({words})", labelled(tx, entry.id)),
    }
}

/// In an agency's registry, tells a registrant of numbers assigned in this transaction.
pub(crate) fn announce(tx: &Tx, entries: &[Entry]) -> Result<()> {
    // The answer to a repeated request is older than the transaction.
    let Some(first) = entries.first().filter(|entry| entry.changed_at == tx.now()) else {
        return Ok(());
    };
    let (RegistryKind::Agency, Some(to)) = (profile(tx)?.kind, first.registrant) else {
        return Ok(());
    };
    let title = first.title.clone().unwrap_or_else(|| "titles still to come".to_owned());
    let lines: Vec<_> = entries.iter().map(|entry| line(tx, entry)).collect();
    let values = vec![("title", title), ("numbers", lines.join("\n"))];
    notify(tx, to, NoticeKind::NumbersAssigned, values)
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
            let numbers = idempotency::once(tx, to, key, &("single", assignment), || {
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
