//! Retiring a number for good.

use bookland_id::{Number, Ranges};
use bookland_record::RelationKind;
use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::entry::forms_of;
use super::{Entry, editions, entry_for, find, list};
use crate::actor::Need;
use crate::db::{Json, Tx, query};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::message::message;
use crate::{Actor, Message, Registry, RegistryKind, Result, State, blocks, ledger, site, text};

/// A replacement may have been made void in its turn.
const LONGEST_CHAIN: usize = 8;

/// What anyone may know of a void number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Voided {
    /// The number that its publication has now, if it has one that the asker may see.
    pub replacement: Option<Number>,
}

impl Voided {
    /// Why `number`, which this is about, gets no barcode.
    pub fn refusal(self, number: Number, ranges: Ranges<'_>) -> Message {
        let number = number.hyphenated_with(ranges);
        match self.replacement {
            None => message!(
                "void-not-drawn",
                "{number} is void, and must not be printed",
                number = number
            ),
            Some(replacement) => message!(
                "void-replaced",
                "{number} is void, and must not be printed; its publication now has {replacement}",
                number = number,
                replacement = replacement.hyphenated_with(ranges)
            ),
        }
    }
}

impl Registry {
    /// For each number, whether it is void here. Anyone may ask.
    pub fn voided(&self, actor: &Actor, numbers: &[Number]) -> Result<Vec<Option<Voided>>> {
        const SQL: &str =
            "SELECT 1 FROM numbers WHERE scheme = $1 AND body = $2 AND state = 'void'";
        let queries: Vec<_> =
            numbers.iter().map(|it| query(SQL, &[&it.scheme(), &it.body()])).collect();
        self.db.read(|tx| {
            let voided = |(&number, rows): (_, Vec<_>)| match rows.is_empty() {
                true => Ok(None),
                false => Ok(Some(Voided { replacement: replacement(tx, actor, number)? })),
            };
            numbers.iter().zip(tx.rows_of_each(&queries)?).map(voided).collect()
        })
    }

    /// Makes a number void: one that is assigned, or a free one that must never be.
    pub fn void(&self, actor: &Actor, number: Number, reason: &str) -> Result<Entry> {
        self.db.write(|tx| void_in(tx, actor, number, reason))
    }
}

pub(crate) fn void_in(tx: &Tx, actor: &Actor, number: Number, reason: &str) -> Result<Entry> {
    actor.require(Need::Edit(actor.registrant))?;
    let reason = text::note("reason", reason)?;
    let holding = blocks::containing(tx, number)?;
    let was_free = match holding.filter(|holding| actor.may(Need::Edit(holding.registrant))) {
        Some(holding) if find(tx, number)?.is_none() => {
            ledger::insert(tx, number, holding.registrant)?;
            true
        }
        _ => false,
    };
    let entry = entry_for(tx, actor, number, Need::Edit)?;
    if let Some(earlier) = &entry.void_reason {
        return Err(refusal!(
            Conflict,
            "already-void",
            "{number} is void already: {reason}",
            number = entry.display,
            reason = earlier
        ));
    }
    ledger::void(tx, number, &reason)?;
    crate::withheld::settle(tx, &[number])?;
    Change::new(Action::VOIDED, number)
        .of(entry.registrant)
        .because(Some(&reason))
        .before(&json!({ "state": (!was_free).then_some(State::Assigned) }))
        .after(&json!({ "state": State::Void }))
        .record(tx, actor)?;
    entry_for(tx, actor, number, Need::Edit)
}

fn replacement(tx: &Tx, actor: &Actor, void: Number) -> Result<Option<Number>> {
    let mut next = Some(void);
    for _ in 0..LONGEST_CHAIN {
        let Some(entry) = next.map(|number| find(tx, number)).transpose()?.flatten() else { break };
        if entry.state == State::Assigned {
            return Ok(may_see(tx, actor, &entry)?.then_some(entry.id));
        }
        next = successor(tx, &entry)?;
    }
    Ok(None)
}

fn may_see(tx: &Tx, actor: &Actor, entry: &Entry) -> Result<bool> {
    let site = site::site(tx)?;
    // An agency's list of changes names replacements even while its register is closed.
    let is_open =
        site.register_open || site.profile.is_some_and(|it| it.kind == RegistryKind::Agency);
    Ok(actor.may(Need::Read(entry.registrant))
        || is_open && list::public_entry(tx, entry.id)?.is_some())
}

/// What a case named; else the same product under another number; else the one whose
/// record says that it replaces this one.
fn successor(tx: &Tx, void: &Entry) -> Result<Option<Number>> {
    let by_case = "SELECT replacement FROM cases
        WHERE scheme = $1 AND body = $2 AND state = 'voided' AND replacement IS NOT NULL
        ORDER BY id DESC LIMIT 1";
    if let Some(mut row) = tx.row(by_case, &[&void.id.scheme(), &void.id.body()])? {
        return row.take().map(|Json(number)| Some(number));
    }
    let Some(record) = &void.record else { return Ok(None) };
    let is_renumbered = |other: &Entry| {
        other.state == State::Assigned
            && other.record.as_ref().is_some_and(|it| it.is_same_product(record))
    };
    if let Some(same) = forms_of(tx, void)?.into_iter().find(is_renumbered) {
        return Ok(Some(same.id));
    }
    let links = editions::implied_links(tx, std::slice::from_ref(void))?.concat();
    Ok(links.iter().find(|it| it.kind == RelationKind::REPLACED_BY).map(|it| it.number))
}
