//! What a registrant has used and reported, and what the policy makes of that.

use std::collections::HashMap;

use bookland_id::Scheme;
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use utoipa::ToSchema;

use super::{policy, stock};
use crate::actor::Need;
use crate::blocks::{self, BlockState};
use crate::db::Tx;
use crate::message::message;
use crate::registrants::particulars;
use crate::{Actor, Error, Message, RegistrantId, Registry, Result};

/// A registrant's use of one scheme.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Standing {
    pub blocks: u64,
    /// Numbers in its blocks.
    pub held: u64,
    /// Numbers that it can still assign.
    pub left: u64,
    /// Numbers used, single ones included.
    pub used: u64,
    pub used_last_year: u64,
    /// Numbers out of shared blocks.
    pub singles: u64,
    /// Used, but without a record.
    pub unreported: u64,
    /// With a record that lacks part of the minimum metadata.
    pub incomplete: u64,
    /// Blocks granted over a year ago of which nothing has been heard.
    pub silent_blocks: u64,
}

pub(super) fn a_year_ago(tx: &Tx) -> Result<Timestamp> {
    tx.now().checked_sub(SignedDuration::from_hours(365 * 24)).map_err(Error::storage)
}

pub(super) type Standings = HashMap<(RegistrantId, Scheme), Standing>;

/// Of the registrants from `first` to `last`, leaving out those that have nothing of a scheme.
pub(super) fn between(tx: &Tx, first: RegistrantId, last: RegistrantId) -> Result<Standings> {
    let (year_ago, mut all) = (a_year_ago(tx)?, Standings::new());
    let counts = tx.rows(
        "SELECT n.registrant_id, n.scheme, COUNT(*),
             COUNT(*) FILTER (WHERE n.assigned_at >= $3 AND NOT EXISTS
                 (SELECT 1 FROM moved_numbers m WHERE m.scheme = n.scheme AND m.body = n.body
                  AND COALESCE(m.assigned_at, 0) < $3)),
             COUNT(*) FILTER (WHERE n.state = 'assigned' AND n.product_id IS NULL),
             COUNT(*) FILTER (WHERE n.incomplete = 1 AND n.product_id IS NOT NULL)
         FROM numbers n
         WHERE n.registrant_id BETWEEN $1 AND $2 GROUP BY n.registrant_id, n.scheme",
        &[&first, &last, &year_ago],
    )?;
    for mut row in counts {
        let standing = all.entry((row.take()?, row.take()?)).or_default();
        standing.used = row.take()?;
        standing.singles = standing.used;
        standing.used_last_year = row.take()?;
        standing.unreported = row.take()?;
        standing.incomplete = row.take()?;
    }
    let silent = tx.rows(
        "SELECT b.registrant_id, b.scheme, COUNT(*) FROM blocks b JOIN grants g ON g.block_id = b.id
         WHERE b.registrant_id BETWEEN $1 AND $2 AND g.granted_at < $3
             AND b.recorded = 0 AND b.state = 'open'
         GROUP BY b.registrant_id, b.scheme",
        &[&first, &last, &year_ago],
    )?;
    for mut row in silent {
        let standing = all.entry((row.take()?, row.take()?)).or_default();
        standing.silent_blocks = row.take()?;
    }
    for block in blocks::held_between(tx, first, last)? {
        let Some(holder) = block.registrant else { continue };
        let standing = all.entry((holder, block.scheme)).or_default();
        let unrecorded = block.used.saturating_sub(block.recorded);
        standing.blocks += 1;
        standing.held += block.size;
        standing.left += if block.state == BlockState::Closed { 0 } else { block.left };
        standing.used += unrecorded;
        standing.unreported += unrecorded;
        standing.singles = standing.singles.saturating_sub(block.recorded);
    }
    Ok(all)
}

pub(super) fn of(tx: &Tx, registrant: RegistrantId, scheme: Scheme) -> Result<Standing> {
    Ok(between(tx, registrant, registrant)?.remove(&(registrant, scheme)).unwrap_or_default())
}

fn percent(part: u64, whole: u64) -> u64 {
    (part * 100).checked_div(whole).unwrap_or(100)
}

/// What the policy holds against giving any more numbers: metadata that is owed.
fn against_any(standing: &Standing, least: u8) -> Option<Message> {
    let owed = standing.unreported + standing.incomplete;
    let reported = percent(standing.used.saturating_sub(owed), standing.used);
    (reported < least.into()).then(|| {
        message!(
            "metadata-owed",
            "{owed} of the {used} numbers used lack their metadata, and {least}% must have it \
             before more are given",
            owed = owed,
            used = standing.used,
            least = least
        )
    })
}

/// What the policy holds against another block.
pub(super) fn against_block(tx: &Tx, to: RegistrantId, scheme: Scheme) -> Result<Vec<Message>> {
    let (policy, standing) = (policy::load(tx)?, of(tx, to, scheme)?);
    let used = percent(standing.held - standing.left, standing.held);
    let unused = (used < policy.used_before_next_block.into()).then(|| {
        message!(
            "blocks-not-used-up",
            "{left} of the {held} numbers held are still free, and {least}% must be used before \
             another block is given",
            left = standing.left,
            held = standing.held,
            least = policy.used_before_next_block
        )
    });
    Ok(unused.into_iter().chain(against_any(&standing, policy.reported_before_more)).collect())
}

/// What the policy holds against `count` more single numbers.
pub(super) fn against_singles(
    tx: &Tx,
    to: Option<RegistrantId>,
    scheme: Scheme,
    count: usize,
) -> Result<Vec<Message>> {
    let policy = policy::load(tx)?;
    let standing = to.map(|to| of(tx, to, scheme)).transpose()?.unwrap_or_default();
    let total = standing.singles + count as u64;
    let capped = policy.most_single_numbers.filter(|most| total > *most).map(|most| {
        message!(
            "single-number-cap",
            "this would make {total} single numbers, and the most for one registrant is {most}; \
             apply for a block instead",
            total = total,
            most = most
        )
    });
    let own = (standing.left >= count as u64).then(|| {
        message!(
            "has-own-block",
            "the registrant has {left} free numbers of its own, and should use those",
            left = standing.left
        )
    });
    let owed = against_any(&standing, policy.reported_before_more);
    Ok([capped, own, owed].into_iter().flatten().collect())
}

/// The smallest size on offer that lasts as long as the policy plans for, or else the largest.
pub(super) fn suggested_size(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    scheme: Scheme,
    expected_per_year: Option<u64>,
) -> Result<u64> {
    let standing = registrant.map(|id| of(tx, id, scheme)).transpose()?.unwrap_or_default();
    let past = (standing.blocks > 0).then_some(standing.used_last_year);
    let wanted = policy::load(tx)?.size_for(expected_per_year, past);
    let sizes: Vec<_> = stock::offer(tx, scheme)?.iter().map(|block| block.size()).collect();
    Ok(sizes.iter().find(|size| **size >= wanted).or(sizes.last()).copied().unwrap_or(wanted))
}

impl Registry {
    pub fn standing(&self, actor: &Actor, id: RegistrantId, scheme: Scheme) -> Result<Standing> {
        actor.require(Need::Read(Some(id)))?;
        self.db.read(|tx| particulars::load(tx, id).and_then(|_| of(tx, id, scheme)))
    }
}
