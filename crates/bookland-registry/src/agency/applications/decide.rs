//! The agency's moves: seeing all that bears on an application, and deciding it.

use bookland_id::Block;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::approve::{approve, objections, quantity, supply};
use super::{
    Application, ApplicationId, ApplicationState, Approval, Party, Wanted, load, payment, select,
};
use crate::actor::Need;
use crate::agency::{
    Duplicate, Money, Registrant, Standing, bulk, duplicates, fees, standing, stock,
};
use crate::blocks::{self, Holding};
use crate::db::Tx;
use crate::error::refusal;
use crate::mail::NoticeKind;
use crate::registrants::particulars;
use crate::{
    Actor, Message, Registry, RequestKey, Result, idempotency, registrants, text, version,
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
    /// What the price list or the policy charges, for a block at the suggested size.
    pub fee: Option<Money>,
}

/// The next free prefix of one size.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Offer {
    pub size: u64,
    pub prefix: String,
    pub price: Option<Money>,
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

fn obstacles(tx: &Tx, application: &Application, quantity: u64) -> Result<Vec<Message>> {
    let inactive = application.registrant.and_then(|id| registrants::active_holder(tx, id).err());
    let errors = [supply(tx, &application.wanted, quantity).err(), inactive].into_iter().flatten();
    errors.map(|error| error.refusal().map(|it| it.message.clone()).ok_or(error)).collect()
}

/// What is charged for a quantity, unless it has no price.
fn price(tx: &Tx, wanted: &Wanted, quantity: u64) -> Result<Option<Money>> {
    fees::price(tx, wanted, quantity).or_else(|error| error.refusal().map(|_| None).ok_or(error))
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
    let offer = |block: Block| {
        let (size, prefix) = (block.size(), block.hyphenated_with(tx.ranges()).into());
        Ok(Offer { size, prefix, price: price(tx, wanted, size)? })
    };
    let quantity = quantity(tx, to, wanted, &Approval::default())?;
    let others = "WHERE registrant_id = $1 AND id <> $2 ORDER BY id DESC LIMIT $3";
    Ok(Dossier {
        registrant: to.map(|to| particulars::load(tx, to)).transpose()?,
        duplicates: duplicates::find(tx, &application.applicant, to)?,
        blocks: to.map(|to| blocks::held_by(tx, to)).transpose()?.unwrap_or_default(),
        standing: to.map(|to| standing::of(tx, to, scheme)).transpose()?.unwrap_or_default(),
        earlier: select(tx, others, &[&to, &id, &MOST_EARLIER_SHOWN])?,
        objections: if open { objections(tx, to, &application)? } else { Vec::new() },
        obstacles: if open { obstacles(tx, &application, quantity)? } else { Vec::new() },
        suggested_size,
        offers: offers.into_iter().map(offer).collect::<Result<_>>()?,
        fee: price(tx, wanted, quantity)?,
        application,
    })
}

fn decide(tx: &Tx, actor: &Actor, id: ApplicationId, decision: &Decision) -> Result<()> {
    let before = load(tx, id)?;
    match decision.verdict {
        Verdict::Reject { .. } => before.require_unclosed()?,
        _ => before.require_open()?,
    }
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
    let mut application = payment::without_fee(tx, actor, &before, None)?;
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

    /// Gives each of several applications the same verdict. Each may have the version that was read.
    pub fn decide_each(
        &self,
        actor: &Actor,
        applications: &[(ApplicationId, Option<u64>)],
        verdict: &Verdict,
    ) -> Result<bulk::Tally> {
        actor.require(Need::Decide)?;
        if matches!(verdict, Verdict::Approve(it) if it.registrant.is_some() || it.prefix.is_some())
        {
            return Err(refusal!(
                Invalid,
                "one-application-only",
                "a registrant or a prefix can be named for only one application at a time"
            ));
        }
        let ids: Vec<_> = applications.iter().map(|(id, _)| *id).collect();
        bulk::each(&ids, |id| {
            let version =
                applications.iter().find(|(own, _)| *own == id).and_then(|(_, version)| *version);
            self.decide(actor, id, &Decision { verdict: verdict.clone(), version, key: None })
                .map(|_| None)
        })
    }
}
