//! An approval: whether it may be given, what it costs, and what it gives.

use bookland_id::Block;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Application, ApplicationState, Award, Fee, Party, Wanted, documents, requirements, submit,
};
use crate::accounts::invite_owner;
use crate::agency::{
    Details, Grant, Money, fees, grants, notify, parties, serials, singles, standing, stock,
};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::mail::{self, NoticeKind};
use crate::message::message;
use crate::registrants::particulars;
use crate::{Actor, Assignment, Entry, Message, RegistrantId, Result, registrants, text};

/// How an application is approved. The default follows the policy.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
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
    /// Instead of the listed price or the policy's fee; nothing is due if it is zero.
    pub fee: Option<Money>,
    /// For the applicant.
    pub note: Option<String>,
}

pub(super) fn objections(
    tx: &Tx,
    to: Option<RegistrantId>,
    application: &Application,
) -> Result<Vec<Message>> {
    let mut objections = match (&application.wanted, to) {
        (Wanted::Block { scheme, .. }, Some(to)) => standing::against_block(tx, to, *scheme)?,
        (Wanted::Numbers { scheme, products, .. }, _) => {
            standing::against_singles(tx, to, *scheme, products.len())?
        }
        _ => Vec::new(),
    };
    let missing = documents::missing(tx, application)?.into_iter();
    objections.extend(missing.map(|it| {
        message!(
            "document-missing",
            "the document “{label}” has not been sent",
            label = it.label.text
        )
    }));
    let unanswered =
        requirements::unanswered(tx, application.kind, &application.answers)?.into_iter();
    objections.extend(unanswered.map(|it| {
        message!("answer-missing", "the question “{label}” has no answer", label = it.label.text)
    }));
    Ok(objections)
}

/// How many numbers an approval gives.
pub(super) fn quantity(
    tx: &Tx,
    to: Option<RegistrantId>,
    wanted: &Wanted,
    approval: &Approval,
) -> Result<u64> {
    match wanted {
        Wanted::Block { scheme, per_year, .. } => {
            match approval.size.or(approval.prefix.map(Block::size)) {
                Some(size) => Ok(size),
                None => standing::suggested_size(tx, to, *scheme, *per_year),
            }
        }
        Wanted::Numbers { products, .. } => Ok(products.len() as u64),
        Wanted::Issn(serial) => Ok(serial.media.len() as u64),
    }
}

/// The block that the numbers would be, or come from.
pub(super) fn supply(tx: &Tx, wanted: &Wanted, quantity: u64) -> Result<Block> {
    match wanted {
        Wanted::Block { scheme, .. } => stock::next_block(tx, *scheme, quantity),
        _ => singles::shared_block(tx, wanted.scheme(), quantity as usize),
    }
}

/// The registrant that gets the numbers, unless the applicant is a newcomer.
fn known(tx: &Tx, application: &Application, approval: &Approval) -> Result<Option<RegistrantId>> {
    match (application.registrant, approval.registrant) {
        (Some(own), Some(other)) if own != other => Err(refusal!(
            Invalid,
            "other-applicant",
            "this application is registrant {id}'s",
            id = own
        )
        .at("registrant")),
        (Some(id), _) | (_, Some(id)) => {
            Ok(Some(registrants::active_holder(tx, particulars::load_current(tx, id)?.id)?.id))
        }
        (None, None) if approval.distinct => Ok(None),
        (None, None) => parties::require_new(tx, &application.applicant).map(|()| None),
    }
}

fn waive(
    tx: &Tx,
    actor: &Actor,
    application: &Application,
    to: Option<RegistrantId>,
    waiver: Option<&str>,
) -> Result<()> {
    let objections = objections(tx, to, application)?;
    if objections.is_empty() {
        return Ok(());
    }
    let waiver = text::optional_note("waiver", waiver)?.ok_or_else(|| {
        let objections: Vec<_> = objections.iter().map(Message::to_string).collect();
        refusal!(
            Conflict,
            "against-policy",
            "{objections}; to approve it all the same, give the reason for a waiver",
            objections = objections.join("; ")
        )
        .at("waiver")
    })?;
    let change = Change::new(Action::new("policy-waived"), application.id).because(Some(&waiver));
    change.before(&objections).record(tx, actor)
}

fn award(
    tx: &Tx,
    actor: &Actor,
    to: RegistrantId,
    wanted: &Wanted,
    approval: &Approval,
) -> Result<Award> {
    let entries: Vec<Entry> = match wanted {
        Wanted::Block { scheme, .. } => {
            let grant = Grant {
                to: Some(to),
                scheme: Some(*scheme),
                size: approval.size,
                prefix: approval.prefix,
                ..Grant::default()
            };
            let block = grants::cut(tx, actor, &grant)?;
            let line =
                format!("{} {} ({} numbers)", block.scheme.label(), block.prefix, block.size);
            return Ok(Award { block: Some(block.block), numbers: Vec::new(), lines: vec![line] });
        }
        Wanted::Numbers { scheme, title, products, embargoed } => {
            let assignment = Assignment::new(*title.clone(), products.clone());
            let assignment = Assignment {
                registrant: Some(to),
                scheme: Some(*scheme),
                embargoed: *embargoed,
                ..assignment
            };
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

/// Gives a newcomer an account, if there are pages for it to sign in to.
fn invite(tx: &Tx, actor: &Actor, to: RegistrantId, applicant: &Details) -> Result<()> {
    let contact = applicant.contacts.iter().find(|contact| contact.email.is_some());
    let name = contact.and_then(|contact| contact.name.as_ref()).unwrap_or(&applicant.name);
    match applicant.email() {
        Some(email) if !mail::link(tx, "/")?.is_empty() => invite_owner(tx, actor, to, email, name),
        _ => Ok(()),
    }
}

/// Gives the numbers, to a new registrant if the applicant is a newcomer.
pub(super) fn grant(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    approval: &Approval,
    fee: Option<Fee>,
) -> Result<Application> {
    let known = known(tx, before, approval)?;
    let to = known.map_or_else(|| particulars::insert(tx, actor, &before.applicant), Ok)?;
    let kind = submit::kind(tx, Some(to), &before.wanted)?;
    let award = award(tx, actor, to, &before.wanted, approval)?;
    let granted = ("granted", award.lines.join("\n"));
    let due = fee.as_ref().filter(|fee| fee.paid_on.is_none()).map(|fee| fee.amount.to_string());
    let values = vec![
        granted.clone(),
        ("note", approval.note.clone().unwrap_or_default()),
        ("fee", due.unwrap_or_default()),
    ];
    let from_outside = before.registrant.is_none() && known.is_some();
    let (registrant, award) = (Some(to), Some(award));
    let mut application =
        Application { kind, registrant, award, fee, from_outside, pending: None, ..before.clone() };
    application.advance(tx, Party::Agency, ApplicationState::Approved, approval.note.clone());
    let application = application.save(tx, actor, "application-approved", before)?;
    application.notify(tx, NoticeKind::ApplicationApproved, values)?;
    let applicant = &application.applicant;
    if known.is_none() {
        invite(tx, actor, to, applicant)?;
    } else if from_outside {
        // The applicant has not proved that they work for it, so it gets no account.
        let who = applicant.email().map_or_else(
            || applicant.name.clone(),
            |email| format!("{} <{email}>", applicant.name),
        );
        notify(tx, to, NoticeKind::GrantedOnApplication, vec![granted, ("applicant", who)])?;
    }
    Ok(application)
}

/// Keeps the approval until its invoice is paid. Nothing is set aside for it meanwhile.
fn await_payment(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    approval: Approval,
    fee: Fee,
) -> Result<Application> {
    if approval.prefix.is_some() {
        return Err(refusal!(
            Invalid,
            "prefix-before-payment",
            "a prefix cannot be kept until payment; choose a size instead"
        )
        .at("prefix"));
    }
    supply(tx, &before.wanted, approval.size.unwrap_or_default())?;
    let values =
        vec![("fee", fee.amount.in_full()), ("note", approval.note.clone().unwrap_or_default())];
    let mut application = Application { fee: Some(fee), ..before.clone() };
    application.advance(
        tx,
        Party::Agency,
        ApplicationState::AwaitingPayment,
        approval.note.clone(),
    );
    let registrant = approval.registrant.filter(|_| before.registrant.is_none());
    application.pending =
        Some(Approval { registrant, size: approval.size, distinct: true, ..Approval::default() });
    let application = application.save(tx, actor, "payment-awaited", before)?;
    application.notify(tx, NoticeKind::PaymentAwaited, values).map(|()| application)
}

pub(super) fn approve(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    approval: &Approval,
) -> Result<()> {
    let to = known(tx, before, approval)?;
    waive(tx, actor, before, to, approval.waiver.as_deref())?;
    let quantity = quantity(tx, to, &before.wanted, approval)?;
    let note = text::optional_note("note", approval.note.as_deref())?;
    let approval = Approval { size: Some(quantity), note, ..approval.clone() };
    let price = approval
        .fee
        .clone()
        .map_or_else(|| fees::price(tx, &before.wanted, quantity), |fee| Ok(Some(fee)))?;
    let (price, list) = (price.filter(|it| !it.is_zero()), fees::load(tx)?);
    let Some(price) = price.clone().filter(|_| list.is_in_use()) else {
        let fee = price.map(|amount| Fee { amount, paid_on: None, invoice: None });
        return grant(tx, actor, before, &approval, fee).map(drop);
    };
    let invoice = fees::invoices::issue(tx, actor, &list, before, quantity, &price)?;
    let fee =
        Fee { amount: invoice.bill.total.clone(), paid_on: None, invoice: Some(invoice.number) };
    let application = match list.pay_first {
        true => await_payment(tx, actor, before, approval, fee)?,
        false => grant(tx, actor, before, &approval, Some(fee))?,
    };
    invoice.send(tx, &application)
}
