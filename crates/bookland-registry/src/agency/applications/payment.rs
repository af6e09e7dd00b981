//! Recording that a fee has been paid, or is no longer asked.

use jiff::civil::Date;
use serde::Deserialize;
use utoipa::ToSchema;

use super::{Application, ApplicationId, Fee, Party, approve, load};
use crate::actor::Need;
use crate::agency::fees::invoices::{self, Invoice, InvoiceNumber, InvoiceState};
use crate::db::Tx;
use crate::error::refusal;
use crate::mail::{self, NoticeKind};
use crate::{Actor, Error, Registry, Result, text};

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = InvoicePayment)]
pub struct Payment {
    /// Today if not given.
    pub paid_on: Option<Date>,
    /// What the bank or the till calls it.
    pub reference: Option<String>,
}

/// An application that waits for this payment gets its numbers in the same transaction.
fn record(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    paid_on: Option<Date>,
    reference: Option<String>,
) -> Result<Application> {
    let earlier = before.fee.clone().ok_or_else(|| {
        refusal!(Conflict, "no-fee", "application {id} carries no fee", id = before.id)
    })?;
    if let Some(day) = paid_on.filter(|day| *day > invoices::today(tx).max(tx.today())) {
        return Err(refusal!(
            Invalid,
            "paid-in-future",
            "{day} is still to come; record a payment once it has been made",
            day = day
        )
        .at("paid_on"));
    }
    if let Some(number) = earlier.invoice {
        let mut invoice = invoices::load(tx, number)?;
        invoice.settle(tx, paid_on, reference)?;
        invoice
            .event(if paid_on.is_some() { "invoice-paid" } else { "payment-undone" })
            .record(tx, actor)?;
        if paid_on.is_some() && earlier.paid_on.is_none() {
            invoice.send(tx, before)?;
        } else if paid_on.is_none() {
            mail::cancel_about(tx, before.id.0, NoticeKind::Receipt)?;
        }
    }
    let fee = Some(Fee { paid_on, ..earlier });
    match before.pending.as_ref().filter(|_| paid_on.is_some()) {
        Some(approval) => approve::grant(tx, actor, before, approval, fee),
        None => Application { fee, ..before.clone() }.save(tx, actor, "fee-recorded", before),
    }
}

/// The application with no fee and no approval that waits for one. Its invoice is cancelled.
pub(super) fn without_fee(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    reason: Option<&str>,
) -> Result<Application> {
    if let Some(number) = before.fee.as_ref().and_then(|fee| fee.invoice) {
        let invoice = Invoice { state: InvoiceState::Cancelled, ..invoices::load(tx, number)? };
        invoice.save(tx)?;
        invoice.event("invoice-cancelled").because(reason).record(tx, actor)?;
        for stale in [NoticeKind::Invoice, NoticeKind::PaymentAwaited] {
            mail::cancel_about(tx, before.id.0, stale)?;
        }
        before.notify(tx, NoticeKind::InvoiceCancelled, vec![("invoice", number.to_string())])?;
    }
    Ok(Application { fee: None, pending: None, ..before.clone() })
}

fn not_due(invoice: &Invoice) -> Error {
    refusal!(
        Conflict,
        "invoice-not-due",
        "invoice {number} has been {state} already",
        number = invoice.number,
        state = invoice.state
    )
}

impl Registry {
    /// Records the day on which an application's fee was paid; with `None`, that it is due again.
    pub fn set_fee_paid(
        &self,
        actor: &Actor,
        id: ApplicationId,
        paid_on: Option<Date>,
    ) -> Result<Application> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| record(tx, actor, &load(tx, id)?, paid_on, None))
    }

    /// Records an invoice as paid in full. The same payment again changes nothing.
    pub fn pay_invoice(
        &self,
        actor: &Actor,
        number: InvoiceNumber,
        payment: &Payment,
    ) -> Result<Invoice> {
        actor.require(Need::Decide)?;
        let reference = text::optional_line("reference", payment.reference.as_deref())?;
        self.db.write(|tx| {
            let (invoice, day) = (
                invoices::load(tx, number)?,
                payment.paid_on.unwrap_or_else(|| invoices::today(tx)),
            );
            match invoice.state {
                InvoiceState::Due => {
                    drop(record(tx, actor, &load(tx, invoice.application)?, Some(day), reference)?)
                }
                _ if invoice.bill.paid_on == Some(day)
                    && invoice.bill.payment_reference == reference => {}
                _ => return Err(not_due(&invoice)),
            }
            invoices::load(tx, number)
        })
    }

    /// Cancels an invoice that is due. An application that waited for it waits for a decision again.
    pub fn cancel_invoice(
        &self,
        actor: &Actor,
        number: InvoiceNumber,
        reason: &str,
    ) -> Result<Invoice> {
        actor.require(Need::Decide)?;
        let reason = text::note("reason", reason)?;
        self.db.write(|tx| {
            let invoice = invoices::load(tx, number)?;
            if invoice.state != InvoiceState::Due {
                return Err(not_due(&invoice));
            }
            let before = load(tx, invoice.application)?;
            let mut application = without_fee(tx, actor, &before, Some(&reason))?;
            if before.pending.is_some() {
                application.advance(
                    tx,
                    Party::Agency,
                    before.waiting_state(),
                    Some(reason.clone()),
                );
            }
            application.save(tx, actor, "fee-cancelled", &before)?;
            invoices::load(tx, number)
        })
    }
}
