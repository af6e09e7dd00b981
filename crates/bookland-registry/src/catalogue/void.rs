//! Retiring a number for good.

use bookland_id::Number;
use serde_json::json;

use super::{Entry, entry_for, find};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::{Actor, Registry, Result, State, blocks, ledger, text};

impl Registry {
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
