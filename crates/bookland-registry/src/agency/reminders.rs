//! Who owes metadata, and asking them for it.

use bookland_id::{Number, Scheme};
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::standing::{Standing, Standings, a_year_ago, between};
use super::{Registrant, bulk, grants, notify};
use crate::actor::Need;
use crate::blocks::{self, BlockState};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::mail::{self, NoticeKind};
use crate::message::message;
use crate::profile::require_agency;
use crate::registrants::particulars;
use crate::{Actor, Message, Page, Paging, RegistrantId, Registry, Result};

const MOST_NAMED: usize = 20;

/// A registrant that owes metadata.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = MetadataOwed)]
pub struct Debtor {
    pub id: RegistrantId,
    pub name: String,
    pub unreported: u64,
    pub incomplete: u64,
    pub silent_blocks: u64,
    /// Without an email address, a reminder only waits in the outbox to be printed.
    pub has_email: bool,
    /// When a reminder was last queued for its email address.
    pub reminded_at: Option<Timestamp>,
}

impl Debtor {
    /// Why a reminder does not reach it.
    pub fn unreachable(&self) -> Option<Message> {
        (!self.has_email).then(|| {
            message!("no-address", "{name} has no email address, so nothing was sent; the reminder is in the outbox, to be printed", name = self.name)
        })
    }
}

fn debtor(tx: &Tx, standings: &Standings, registrant: &Registrant) -> Result<Option<Debtor>> {
    let id = registrant.id;
    let total = |count: fn(&Standing) -> u64| -> u64 {
        [Scheme::Isbn, Scheme::Ismn]
            .iter()
            .filter_map(|it| standings.get(&(id, *it)))
            .map(count)
            .sum()
    };
    let (unreported, incomplete) = (total(|it| it.unreported), total(|it| it.incomplete));
    let silent_blocks = total(|it| it.silent_blocks);
    if unreported + incomplete + silent_blocks == 0 {
        return Ok(None);
    }
    let last = "SELECT MAX(happened_at) FROM events
        WHERE subject_kind = 'registrant' AND subject_id = $1 AND action = 'reminded'";
    let (name, has_email) = (registrant.details.name.clone(), registrant.details.email().is_some());
    Ok(Some(Debtor {
        id,
        name,
        unreported,
        incomplete,
        silent_blocks,
        has_email,
        reminded_at: tx.value(last, &[&id])?,
    }))
}

fn debtors(tx: &Tx, paging: Paging) -> Result<Vec<Debtor>> {
    let sql = format!(
        "{} WHERE id > $1 AND status IN ('active', 'suspended') ORDER BY id LIMIT 200",
        particulars::SELECT
    );
    let (mut found, mut after) = (Vec::new(), RegistrantId(paging.above()));
    while found.len() < paging.limit() {
        let batch = tx
            .rows(&sql, &[&after])?
            .into_iter()
            .map(Registrant::from_row)
            .collect::<Result<Vec<_>>>()?;
        let (Some(first), Some(last)) = (batch.first(), batch.last()) else { break };
        let standings = between(tx, first.id, last.id)?;
        for registrant in &batch {
            found.extend(debtor(tx, &standings, registrant)?);
        }
        after = last.id;
    }
    found.truncate(paging.limit());
    Ok(found)
}

/// What a reminder names: numbers that lack a full record, then blocks that lack records.
fn owed_lines(tx: &Tx, id: RegistrantId) -> Result<Vec<String>> {
    let rows = tx.rows(
        "SELECT scheme, body FROM numbers
         WHERE registrant_id = $1 AND incomplete = 1 AND scheme <> 'issn'
         ORDER BY scheme, body LIMIT $2",
        &[&id, &MOST_NAMED],
    )?;
    let mut lines = Vec::new();
    for mut row in rows {
        let number = Number::from_body(row.take()?, row.take()?);
        lines.extend(number.map(|number| super::labelled(tx, number)));
    }
    let year_ago = a_year_ago(tx)?;
    for block in blocks::held_by(tx, id)? {
        let is_old = grants::date(tx, block.id)?.is_some_and(|at| at < year_ago);
        let is_silent = is_old && block.recorded == 0 && block.state == BlockState::Open;
        lines.extend((is_silent || block.used > block.recorded).then_some(block.prefix));
    }
    Ok(lines)
}

fn remind(tx: &Tx, actor: &Actor, id: RegistrantId) -> Result<Debtor> {
    require_agency(tx)?;
    let registrant = particulars::load(tx, id)?;
    let mut debtor = debtor(tx, &between(tx, id, id)?, &registrant)?.ok_or_else(|| {
        refusal!(
            Conflict,
            "nothing-owed",
            "{name} owes no metadata",
            name = registrant.details.name
        )
    })?;
    let count = Some(debtor.unreported + debtor.incomplete).filter(|count| *count > 0);
    let values = vec![
        ("count", count.map(|count| count.to_string()).unwrap_or_default()),
        ("numbers", owed_lines(tx, id)?.join("\n")),
        ("link", mail::link(tx, "/numbers")?),
    ];
    notify(tx, id, NoticeKind::MetadataOwed, values)?;
    debtor.reminded_at = debtor.has_email.then(|| tx.now()).or(debtor.reminded_at);
    let action = if debtor.has_email { "reminded" } else { "reminder-unaddressed" };
    Change::new(Action::new(action), id).of(id).after(&debtor).record(tx, actor)?;
    Ok(debtor)
}

impl Registry {
    /// The registrants that owe metadata, oldest first.
    pub fn metadata_owed(&self, actor: &Actor, paging: Paging) -> Result<Page<Debtor>> {
        actor.require(Need::Oversee)?;
        Ok(paging.page(self.db.read(|tx| debtors(tx, paging))?, |debtor| debtor.id.0))
    }

    /// Queues a notice that asks a registrant for what it owes.
    pub fn remind(&self, actor: &Actor, id: RegistrantId) -> Result<Debtor> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| remind(tx, actor, id))
    }

    /// Reminds each of several. One that has no email address counts as not done.
    pub fn remind_each(&self, actor: &Actor, ids: &[RegistrantId]) -> Result<bulk::Tally> {
        actor.require(Need::Decide)?;
        bulk::each(ids, |id| Ok(self.remind(actor, id)?.unreachable()))
    }
}
