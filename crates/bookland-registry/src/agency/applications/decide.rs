//! The agency's moves: seeing all that bears on an application, and deciding it.

use bookland_id::Block;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Application, ApplicationId, ApplicationState, Award, Fee, Party, Wanted, load, select, submit,
};
use crate::accounts::invite_owner;
use crate::actor::Need;
use crate::agency::{
    Details, Duplicate, Grant, Money, Registrant, Standing, duplicates, grants, parties, policy,
    serials, singles, standing, stock,
};
use crate::blocks::{self, Holding};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::mail::{self, NoticeKind};
use crate::registrants::particulars;
use crate::{
    Actor, Assignment, Entry, Message, RegistrantId, Registry, RequestKey, Result, idempotency,
    registrants, text, version,
};

const MOST_EARLIER_SHOWN: usize = 20;

/// All that staff need in order to decide.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Dossier {
    pub application: Application,
    pub registrant: Option<Registrant>,
    /// Registrants that the applicant may already be.
    pub duplicates: Vec<Duplicate>,
    pub blocks: Vec<Holding>,
    pub standing: Standing,
    /// The registrant's other applications, newest first.
    pub earlier: Vec<Application>,
    /// What the policy holds against it. Approving it all the same takes a waiver.
    pub objections: Vec<Message>,
    /// Why it cannot be approved as things stand, such as a range that is used up.
    pub obstacles: Vec<Message>,
    /// For a block: the size that approval gives unless another is chosen.
    pub suggested_size: Option<u64>,
    /// For a block: the next free prefix of each size.
    pub offers: Vec<Offer>,
    /// What the policy charges.
    pub fee: Option<Money>,
}

/// The next free prefix of one size.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Offer {
    pub size: u64,
    pub prefix: String,
}

/// How an application is approved. The default follows the policy.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Approval {
    /// The registrant that a newcomer turns out to be.
    pub registrant: Option<RegistrantId>,
    /// Confirms that a newcomer is not the registrant that it resembles.
    pub distinct: bool,
    pub size: Option<u64>,
    pub prefix: Option<Block>,
    /// Why the policy's objections are set aside. Only staff see it.
    pub waiver: Option<String>,
    /// Instead of the policy's fee; nothing is due if it is zero.
    pub fee: Option<Money>,
    /// For the applicant.
    pub note: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[schema(as = Decision)]
pub enum Verdict {
    Approve(Approval),
    Reject { reason: String },
    Ask { question: String },
}

#[derive(Clone, Debug)]
pub struct Decision {
    pub verdict: Verdict,
    /// The version that was read. If the applicant has added something since, it is refused.
    pub version: Option<u64>,
    pub key: Option<RequestKey>,
}

impl From<Verdict> for Decision {
    fn from(verdict: Verdict) -> Self {
        Self { verdict, version: None, key: None }
    }
}

fn objections(tx: &Tx, to: Option<RegistrantId>, wanted: &Wanted) -> Result<Vec<Message>> {
    match (wanted, to) {
        (Wanted::Block { scheme, .. }, Some(to)) => standing::against_block(tx, to, *scheme),
        (Wanted::Numbers { scheme, products, .. }, _) => {
            standing::against_singles(tx, to, *scheme, products.len())
        }
        _ => Ok(Vec::new()),
    }
}

fn usual_fee(tx: &Tx, wanted: &Wanted) -> Result<Option<Money>> {
    let policy = policy::load(tx)?;
    Ok(match wanted {
        Wanted::Block { .. } => policy.block_fee,
        Wanted::Numbers { .. } => policy.single_number_fee,
        Wanted::Issn(_) => policy.issn_fee,
    })
}

fn obstacles(tx: &Tx, application: &Application, size: Option<u64>) -> Result<Vec<Message>> {
    let scheme = application.wanted.scheme();
    let supply = match &application.wanted {
        Wanted::Block { .. } => stock::next_block(tx, scheme, size.unwrap_or_default()),
        Wanted::Numbers { products, .. } => singles::shared_block(tx, scheme, products.len()),
        Wanted::Issn(serial) => singles::shared_block(tx, scheme, serial.media.len()),
    };
    let inactive = application.registrant.and_then(|id| registrants::active_holder(tx, id).err());
    let errors = [supply.err(), inactive].into_iter().flatten();
    errors.map(|error| error.refusal().map(|it| it.message.clone()).ok_or(error)).collect()
}

fn dossier(tx: &Tx, id: ApplicationId) -> Result<Dossier> {
    let application = load(tx, id)?;
    let (to, wanted, scheme) =
        (application.registrant, &application.wanted, application.wanted.scheme());
    let open = application.state.is_open();
    let (suggested_size, offers) = match wanted {
        Wanted::Block { per_year, .. } if open => {
            (Some(standing::suggested_size(tx, to, scheme, *per_year)?), stock::offer(tx, scheme)?)
        }
        _ => (None, Vec::new()),
    };
    let offer = |block: Block| Offer {
        size: block.size(),
        prefix: block.hyphenated_with(tx.ranges()).into(),
    };
    let others = "WHERE registrant_id = $1 AND id <> $2 ORDER BY id DESC LIMIT $3";
    Ok(Dossier {
        registrant: to.map(|to| particulars::load(tx, to)).transpose()?,
        duplicates: duplicates::find(tx, &application.applicant, to)?,
        blocks: to.map(|to| blocks::held_by(tx, to)).transpose()?.unwrap_or_default(),
        standing: to.map(|to| standing::of(tx, to, scheme)).transpose()?.unwrap_or_default(),
        earlier: select(tx, others, &[&to, &id, &MOST_EARLIER_SHOWN])?,
        objections: if open { objections(tx, to, wanted)? } else { Vec::new() },
        obstacles: if open { obstacles(tx, &application, suggested_size)? } else { Vec::new() },
        suggested_size,
        offers: offers.into_iter().map(offer).collect(),
        fee: usual_fee(tx, wanted)?,
        application,
    })
}

/// The registrant that gets the numbers, made now if the applicant is a newcomer.
fn recipient(
    tx: &Tx,
    actor: &Actor,
    application: &Application,
    approval: &Approval,
) -> Result<RegistrantId> {
    match (application.registrant, approval.registrant) {
        (Some(own), Some(other)) if own != other => Err(refusal!(
            Invalid,
            "other-applicant",
            "this application is registrant {id}'s",
            id = own
        )
        .at("registrant")),
        (Some(id), _) | (_, Some(id)) => registrants::active_holder(tx, id).map(|_| id),
        (None, None) => {
            if !approval.distinct {
                parties::require_new(tx, &application.applicant)?;
            }
            particulars::insert(tx, actor, &application.applicant)
        }
    }
}

fn award(
    tx: &Tx,
    actor: &Actor,
    to: RegistrantId,
    wanted: &Wanted,
    approval: &Approval,
) -> Result<Award> {
    let entries: Vec<Entry> = match wanted {
        Wanted::Block { scheme, per_year, .. } => {
            let size = match (approval.size, approval.prefix) {
                (None, None) => Some(standing::suggested_size(tx, Some(to), *scheme, *per_year)?),
                (size, _) => size,
            };
            let (to, scheme, prefix) = (Some(to), Some(*scheme), approval.prefix);
            let block =
                grants::cut(tx, actor, &Grant { to, scheme, size, prefix, ..Grant::default() })?;
            let line =
                format!("{} {} ({} numbers)", block.scheme.label(), block.prefix, block.size);
            return Ok(Award { block: Some(block.block), numbers: Vec::new(), lines: vec![line] });
        }
        Wanted::Numbers { scheme, title, products } => {
            let assignment = Assignment::new(*title.clone(), products.clone());
            let assignment =
                Assignment { registrant: Some(to), scheme: Some(*scheme), ..assignment };
            singles::assign(tx, actor, &assignment)?.entries
        }
        Wanted::Issn(serial) => serials::register(tx, actor, to, serial)?.1,
    };
    Ok(Award {
        block: None,
        numbers: entries.iter().map(|entry| entry.id).collect(),
        lines: entries.iter().map(|entry| crate::catalogue::notice::line(tx, entry)).collect(),
    })
}

fn approve(tx: &Tx, actor: &Actor, before: &Application, approval: &Approval) -> Result<()> {
    let to = recipient(tx, actor, before, approval)?;
    let objections = objections(tx, Some(to), &before.wanted)?;
    if !objections.is_empty() {
        let waiver =
            text::optional_note("waiver", approval.waiver.as_deref())?.ok_or_else(|| {
                let objections: Vec<_> = objections.iter().map(Message::to_string).collect();
                refusal!(
                    Conflict,
                    "against-policy",
                    "{objections}; to approve it all the same, give the reason for a waiver",
                    objections = objections.join("; ")
                )
                .at("waiver")
            })?;
        let change = Change::new(Action::new("policy-waived"), before.id).because(Some(&waiver));
        change.before(&objections).record(tx, actor)?;
    }
    let kind = submit::kind(tx, Some(to), &before.wanted)?;
    let award = award(tx, actor, to, &before.wanted, approval)?;
    let amount = approval.fee.clone().or(usual_fee(tx, &before.wanted)?).filter(|it| !it.is_zero());
    let note = text::optional_note("note", approval.note.as_deref())?;
    let values = vec![
        ("granted", award.lines.join("\n")),
        ("note", note.clone().unwrap_or_default()),
        ("fee", amount.as_ref().map(Money::to_string).unwrap_or_default()),
    ];
    let fee = amount.map(|amount| Fee { amount, paid_on: None });
    let (registrant, award) = (Some(to), Some(award));
    let mut application = Application { kind, registrant, award, fee, ..before.clone() };
    application.advance(tx, Party::Agency, ApplicationState::Approved, note);
    let application = application.save(tx, actor, "application-approved", before)?;
    application.notify(tx, NoticeKind::ApplicationApproved, values)?;
    // Whoever merely turns out to be a known registrant has not proved that they work for it.
    match before.registrant.or(approval.registrant) {
        None => invite(tx, actor, to, &application.applicant),
        Some(_) => Ok(()),
    }
}

/// Gives a newcomer an account, if there are pages for it to sign in to.
fn invite(tx: &Tx, actor: &Actor, to: RegistrantId, applicant: &Details) -> Result<()> {
    let contact = applicant.contacts.iter().find(|contact| contact.email.is_some());
    let name = contact.and_then(|contact| contact.name.as_ref()).unwrap_or(&applicant.name);
    match applicant.email() {
        Some(email) if !mail::link(tx, "/")?.is_empty() => invite_owner(tx, actor, to, email, name),
        _ => Ok(()),
    }
}

fn decide(tx: &Tx, actor: &Actor, id: ApplicationId, decision: &Decision) -> Result<()> {
    let before = load(tx, id)?;
    before.require_open()?;
    version::require(before.version, decision.version)?;
    let (state, notice, field, words) = match &decision.verdict {
        Verdict::Approve(approval) => return approve(tx, actor, &before, approval),
        Verdict::Reject { reason } => {
            (ApplicationState::Rejected, NoticeKind::ApplicationRejected, "reason", reason)
        }
        Verdict::Ask { question } => {
            (ApplicationState::InformationAsked, NoticeKind::InformationAsked, "question", question)
        }
    };
    let words = text::note(field, words)?;
    let mut application = before.clone();
    application.advance(tx, Party::Agency, state, Some(words.clone()));
    let application = application.save(tx, actor, notice.as_str(), &before)?;
    application.notify(tx, notice, vec![(field, words)])
}

impl Registry {
    pub fn dossier(&self, actor: &Actor, id: ApplicationId) -> Result<Dossier> {
        actor.require(Need::Oversee)?;
        self.db.read(|tx| dossier(tx, id))
    }

    /// Approves, rejects or asks for more. An approval makes the registrant, grants the block or
    /// numbers and queues the notice, all or none.
    pub fn decide(
        &self,
        actor: &Actor,
        id: ApplicationId,
        decision: &Decision,
    ) -> Result<Application> {
        actor.require(Need::Decide)?;
        let request = ("decision", id, &decision.verdict);
        self.db.write(|tx| {
            idempotency::once(tx, None, decision.key.as_ref(), &request, || {
                decide(tx, actor, id, decision)
            })?;
            load(tx, id)
        })
    }

    /// Records the day on which an application's fee was paid; with `None`, that it is due again.
    pub fn set_fee_paid(
        &self,
        actor: &Actor,
        id: ApplicationId,
        paid_on: Option<Date>,
    ) -> Result<Application> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            let before = load(tx, id)?;
            let fee = before.fee.clone().ok_or_else(|| {
                refusal!(Conflict, "no-fee", "application {id} carries no fee", id = id)
            })?;
            let after = Application { fee: Some(Fee { paid_on, ..fee }), ..before.clone() };
            after.save(tx, actor, "fee-recorded", &before)
        })
    }
}
