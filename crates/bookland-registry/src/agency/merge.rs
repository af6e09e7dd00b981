//! Making one registrant of two entries. Unlike a take-over, it is no news to the trade.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Address, Details, RegistrantKind, parties, transfers};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::profile::require_agency;
use crate::registrants::particulars;
use crate::{Actor, RegistrantId, RegistrantStatus, Registry, Result, accounts, blocks};

/// What passes from the entry that goes to the one that stays.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Merged {
    pub from: RegistrantId,
    pub from_name: String,
    pub into: RegistrantId,
    pub into_name: String,
    pub prefixes: Vec<String>,
    pub numbers: u64,
    pub applications: u64,
    pub accounts: u64,
}

/// `kept`, with what only `gone` says. What was private there does not become public here.
fn joined(kept: &Details, gone: &Details) -> Details {
    let (mut details, mut gone) = (kept.clone(), gone.clone());
    let is_person = |it: &Details| it.kind == RegistrantKind::SelfPublisher;
    if is_person(&gone) && !is_person(kept) {
        (gone.address, gone.san, gone.gln, gone.former_names) = Default::default();
    }
    gone.former_names.push(gone.name);
    gone.former_names
        .retain(|name| bookland_record::fold(name) != bookland_record::fold(&kept.name));
    details.former_names.extend(gone.former_names);
    details.imprints.extend(gone.imprints);
    details.contacts.extend(gone.contacts.into_iter().filter(|it| !kept.contacts.contains(it)));
    Details {
        address: if details.address == Address::default() { gone.address } else { details.address },
        website: details.website.or(gone.website),
        isni: details.isni.or(gone.isni),
        san: details.san.or(gone.san),
        gln: details.gln.or(gone.gln),
        business_id: details.business_id.or(gone.business_id),
        reference: details.reference.or(gone.reference),
        language: details.language.or(gone.language),
        ..details
    }
}

fn merge(tx: &Tx, actor: &Actor, from: RegistrantId, into: RegistrantId) -> Result<Merged> {
    require_agency(tx)?;
    let (gone, kept) =
        (particulars::load(tx, from)?, particulars::load(tx, into).map_err(|it| it.at("into"))?);
    gone.require_unmerged()?;
    kept.require_unmerged().map_err(|it| it.at("into"))?;
    if from == into {
        return Err(
            refusal!(Invalid, "same-registrant", "name two different registrants").at("into")
        );
    }
    let reason = format!("registrant {from} was merged into registrant {into}");
    let numbers = tx.value("SELECT COUNT(*) FROM numbers WHERE registrant_id = $1", &[&from])?;
    let moved = transfers::move_blocks(
        tx,
        actor,
        blocks::held_by(tx, from)?,
        into,
        "block-merged",
        &reason,
    )?;
    transfers::move_singles(tx, from, into)?;
    transfers::move_serials(tx, from, into)?;
    let hand_over = |table: &str, condition: &str| {
        tx.execute(
            &format!("UPDATE {table} SET registrant_id = $2 WHERE registrant_id = $1 {condition}"),
            &[&from, &into],
        )
    };
    let applications = hand_over("applications", "")?;
    for table in ["cases", "outbox", "doubts"] {
        hand_over(table, "")?;
    }
    hand_over(
        "trade_terms",
        "AND NOT EXISTS (SELECT 1 FROM trade_terms WHERE registrant_id = $2)",
    )?;
    let accounts = accounts::hand_over(tx, from, into)?;
    particulars::update(
        tx,
        actor,
        &kept,
        particulars::checked(tx, &joined(&kept.details, &gone.details))?,
    )?;
    parties::set_status(tx, actor, &gone, RegistrantStatus::Ceased, &reason)?;
    tx.post(
        "UPDATE registrants SET merged_into = $2 WHERE id = $1 OR merged_into = $1",
        &[&from, &into],
    )?;
    tx.post("DELETE FROM registrant_keys WHERE registrant_id = $1", &[&from])?;
    let prefixes = moved.into_iter().map(|it| it.prefix).collect();
    let (from_name, into_name) = (gone.details.name, kept.details.name);
    let merged =
        Merged { from, from_name, into, into_name, prefixes, numbers, applications, accounts };
    Change::new(Action::new("registrant-merged"), from)
        .of(into)
        .after(&merged)
        .record(tx, actor)?;
    Ok(merged)
}

impl Registry {
    /// Gives all that one registrant has to another that is the same publisher. It cannot be undone.
    pub fn merge_registrant(
        &self,
        actor: &Actor,
        from: RegistrantId,
        into: RegistrantId,
        dry_run: bool,
    ) -> Result<Merged> {
        actor.require(Need::Decide)?;
        let work = |tx: &Tx| merge(tx, actor, from, into);
        if dry_run { self.db.rehearse(work) } else { self.db.write(work) }
    }
}
