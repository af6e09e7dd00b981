//! Invoices and receipts. Each series has no gaps, and an invoice keeps what it said.

use bookland_id::{Scheme, word_enum};
use bookland_record::Country;
use jiff::ToSpan;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::PriceList;
use crate::actor::{Need, registrant_listed};
use crate::agency::{Application, ApplicationId, Money, Pass, TaxRate, reports};
use crate::db::{Conditions, Json, ToValue, Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::mail::{self, NoticeKind};
use crate::profile::profile;
use crate::{Actor, Error, Locale, Page, Paging, RegistrantId, Registry, Result};

row_id! {
    /// The number of an invoice.
    pub InvoiceNumber
}

word_enum! {
    #[non_exhaustive]
    pub enum InvoiceState {
        Due = "due",
        Paid = "paid",
        Cancelled = "cancelled",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Invoice {
    pub number: InvoiceNumber,
    pub application: ApplicationId,
    pub registrant: Option<RegistrantId>,
    pub state: InvoiceState,
    /// The number of its receipt, once it has been paid.
    pub receipt: Option<u64>,
    #[serde(flatten)]
    pub bill: Bill,
}

/// What an invoice says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Bill {
    pub issued_on: Date,
    pub due_on: Date,
    pub paid_on: Option<Date>,
    /// What the bank or the till calls the payment.
    pub payment_reference: Option<String>,
    pub language: Option<Locale>,
    /// The agency's name, and the lines under it.
    pub seller: Vec<String>,
    pub customer: String,
    pub address: Vec<String>,
    pub country: Option<Country>,
    pub business_id: Option<String>,
    pub scheme: Scheme,
    pub quantity: u64,
    pub net: Money,
    pub tax_rate: TaxRate,
    pub tax: Money,
    pub total: Money,
    pub instructions: String,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, IntoParams)]
#[serde(default)]
pub struct InvoiceFilter {
    #[param(inline)]
    pub state: Option<InvoiceState>,
    /// Only this registrant's.
    #[param(inline)]
    pub registrant: Option<RegistrantId>,
    /// The first day of issue.
    pub from: Option<Date>,
    /// The last day of issue.
    pub to: Option<Date>,
}

/// The day in the agency's own time zone, since that is the day that its books go by.
pub(in crate::agency) fn today(tx: &Tx) -> Date {
    TimeZone::system().to_datetime(tx.now()).date()
}

pub(in crate::agency) fn select(
    tx: &Tx,
    rest: &str,
    params: &[&dyn ToValue],
) -> Result<Vec<Invoice>> {
    let sql = format!(
        "SELECT i.number, a.id, a.registrant_id, i.state, i.receipt, i.document
         FROM invoices i JOIN applications a ON a.id = i.application_id {rest}"
    );
    let read = tx.rows(&sql, params)?.into_iter().map(|mut row| {
        Ok(Invoice {
            number: row.take()?,
            application: row.take()?,
            registrant: row.take()?,
            state: row.take()?,
            receipt: row.take()?,
            bill: row.take::<Json<_>>()?.0,
        })
    });
    read.collect()
}

fn missing(number: InvoiceNumber) -> Error {
    refusal!(NotFound, "no-invoice", "there is no invoice {number}", number = number)
}

pub(in crate::agency) fn load(tx: &Tx, number: InvoiceNumber) -> Result<Invoice> {
    select(tx, "WHERE i.number = $1", &[&number])?.pop().ok_or_else(|| missing(number))
}

pub(in crate::agency) fn of(tx: &Tx, application: ApplicationId) -> Result<Vec<Invoice>> {
    select(tx, "WHERE a.id = $1 ORDER BY i.number", &[&application])
}

pub(in crate::agency) fn issue(
    tx: &Tx,
    actor: &Actor,
    list: &PriceList,
    application: &Application,
    quantity: u64,
    price: &Money,
) -> Result<Invoice> {
    let (customer, issued_on) = (&application.applicant, today(tx));
    let [net, tax, total] = price.taxed(list.tax_rate, list.tax_included);
    let bill = Bill {
        issued_on,
        due_on: issued_on.saturating_add(i64::from(list.days_to_pay).days()),
        paid_on: None,
        payment_reference: None,
        language: customer.language.clone(),
        seller: [profile(tx)?.name]
            .into_iter()
            .chain(list.seller.lines().map(str::to_owned))
            .collect(),
        customer: customer.name.clone(),
        address: customer.address.lines(),
        country: customer.country,
        business_id: customer.business_id.clone(),
        scheme: application.wanted.scheme(),
        quantity,
        net,
        tax_rate: list.tax_rate,
        tax,
        total,
        instructions: list.instructions.in_language(customer.language.as_ref()).to_owned(),
    };
    let next: u64 = tx.value("SELECT COALESCE(MAX(number), 0) + 1 FROM invoices", &[])?;
    let number = InvoiceNumber(next.max(list.first_invoice).cast_signed());
    tx.post(
        "INSERT INTO invoices (number, application_id, state, document) VALUES ($1, $2, $3, $4)",
        &[&number, &application.id, &InvoiceState::Due, &Json(&bill)],
    )?;
    let invoice = load(tx, number)?;
    invoice.event("invoice-issued").record(tx, actor).map(|()| invoice)
}

impl Invoice {
    pub fn is_overdue(&self, today: Date) -> bool {
        self.state == InvoiceState::Due && self.bill.due_on < today
    }

    /// The history has its figures, and nobody's address.
    pub(in crate::agency) fn event<'a>(&self, action: &'static str) -> Change<'a> {
        let Self { state, receipt, application, bill: Bill { total, paid_on, .. }, .. } = self;
        let gist = serde_json::json!({ "state": state, "application": application, "total": total, "paid_on": paid_on, "receipt": receipt });
        Change::new(Action::new(action), Subject::row("invoice", self.number.0))
            .of(self.registrant)
            .after(&gist)
    }

    pub(in crate::agency) fn save(&self, tx: &Tx) -> Result<()> {
        let sql = "UPDATE invoices SET state = $2, receipt = $3, document = $4 WHERE number = $1";
        tx.post(sql, &[&self.number, &self.state, &self.receipt, &Json(&self.bill)])
    }

    /// With no day, it is due again. Its receipt keeps its number until it is paid anew.
    pub(in crate::agency) fn settle(
        &mut self,
        tx: &Tx,
        paid_on: Option<Date>,
        reference: Option<String>,
    ) -> Result<()> {
        self.state = if paid_on.is_some() { InvoiceState::Paid } else { InvoiceState::Due };
        self.bill.payment_reference = paid_on.and(reference.or(self.bill.payment_reference.take()));
        self.bill.paid_on = paid_on;
        if paid_on.is_some() && self.receipt.is_none() {
            self.receipt = tx.value("SELECT COALESCE(MAX(receipt), 0) + 1 FROM invoices", &[])?;
        }
        self.save(tx)
    }

    /// Queues the invoice or, once it is paid, the receipt.
    pub(in crate::agency) fn send(&self, tx: &Tx, application: &Application) -> Result<()> {
        let bill = &self.bill;
        let if_taxed = |text: String| if bill.tax_rate.is_zero() { String::new() } else { text };
        let values = vec![
            ("link", mail::link(tx, &format!("{}/invoices/{}", application.path(), self.number))?),
            ("invoice", self.number.to_string()),
            ("receipt", self.receipt.map(|it| it.to_string()).unwrap_or_default()),
            ("date", bill.paid_on.unwrap_or(bill.issued_on).to_string()),
            (
                "item",
                format!(
                    "{} ({} number{})",
                    bill.scheme.label(),
                    bill.quantity,
                    if bill.quantity == 1 { "" } else { "s" }
                ),
            ),
            ("net", if_taxed(bill.net.in_full())),
            ("rate", if_taxed(bill.tax_rate.to_string())),
            ("tax", if_taxed(bill.tax.in_full())),
            ("total", bill.total.in_full()),
            ("due", bill.due_on.to_string()),
            ("instructions", bill.instructions.clone()),
        ];
        application.notify(
            tx,
            if bill.paid_on.is_some() { NoticeKind::Receipt } else { NoticeKind::Invoice },
            values,
        )
    }
}

/// Oldest first. The days are in each document, so rows are read until the page is full.
fn list(tx: &Tx, filter: InvoiceFilter, paging: Paging) -> Result<Vec<Invoice>> {
    let is_within =
        |day| filter.from.is_none_or(|from| from <= day) && filter.to.is_none_or(|to| day <= to);
    let (mut found, mut after) = (Vec::new(), paging.above());
    while found.len() < paging.limit() {
        let mut conditions = Conditions::default();
        conditions.and("i.number > ?", &[&after]);
        conditions.and_given("i.state = ?", filter.state);
        conditions.and_given("a.registrant_id = ?", filter.registrant);
        let batch = conditions
            .select("i.number", paging.limit(), |rest, params| select(tx, rest, params))?;
        let Some(last) = batch.last() else { break };
        after = last.number.0;
        found.extend(batch.into_iter().filter(|it| is_within(it.bill.issued_on)));
    }
    found.truncate(paging.limit());
    Ok(found)
}

impl Registry {
    /// Invoices, oldest first: one registrant's, or for staff everyone's.
    pub fn invoices(
        &self,
        actor: &Actor,
        filter: InvoiceFilter,
        paging: Paging,
    ) -> Result<Page<Invoice>> {
        let filter =
            InvoiceFilter { registrant: registrant_listed(actor, filter.registrant)?, ..filter };
        reports::require_forwards(filter.from, filter.to)?;
        Ok(paging.page(self.db.read(|tx| list(tx, filter, paging))?, |invoice| invoice.number.0))
    }

    /// Another registrant's invoice looks the same as one that does not exist.
    pub fn invoice(&self, actor: &Actor, number: InvoiceNumber) -> Result<Invoice> {
        actor.require(Need::Read(actor.registrant))?;
        let invoice = Some(self.db.read(|tx| load(tx, number))?);
        invoice.filter(|it| actor.may(Need::Read(it.registrant))).ok_or_else(|| missing(number))
    }

    /// An application's invoices, the cancelled ones too.
    pub fn invoices_of(&self, pass: Pass) -> Result<Vec<Invoice>> {
        self.db.read(|tx| of(tx, pass.open(tx, Need::Read)?.id))
    }
}
