//! Invoices and receipts: the list, each one as it is printed, and recording its payment.

use std::collections::BTreeMap;

use bookland_registry::agency::{Invoice, InvoiceFilter, InvoiceState, Payment};
use bookland_registry::all_pages;
use maud::{Markup, html};

use super::shown::{self, lines, word};
use crate::kit::{Access, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/invoices", Access::SignedIn, list);
    routes.get("/invoices/export", Access::Staff, super::downloads::invoices).heavy();
    routes.get("/invoices/{number}", Access::SignedIn, show);
    routes.post("/invoices/{number}/payment", Access::Staff, show, pay);
    routes.post("/invoices/{number}/cancel", Access::Staff, show, cancel);
}

fn path(invoice: &Invoice) -> String {
    format!("/invoices/{}", invoice.number)
}

pub(super) fn badge(visit: &Visit, invoice: &Invoice) -> Markup {
    let tone = match invoice.state {
        _ if invoice.is_overdue(ui::today()) => {
            return ui::badge(Tone::Bad, &t!(visit, "invoice-overdue"));
        }
        InvoiceState::Due => Tone::Warn,
        InvoiceState::Paid => Tone::Good,
        _ => Tone::Neutral,
    };
    ui::badge(tone, &word(visit, "invoice", invoice.state))
}

/// What is due in all, in each currency.
fn sums(visit: &Visit, filter: InvoiceFilter) -> Result<String> {
    let mut sums = BTreeMap::new();
    for invoice in all_pages(|paging| visit.registry().invoices(&visit.actor, filter, paging)) {
        let total = invoice?.bill.total;
        let earlier = sums.remove(total.currency());
        sums.insert(
            total.currency().to_owned(),
            earlier.into_iter().fold(total.figure(), std::ops::Add::add),
        );
    }
    Ok(ui::joined(sums.iter().map(|(currency, sum)| format!("{sum} {currency}")), " + "))
}

fn list(visit: &Visit) -> Result {
    visit.admit(Access::Applicant)?;
    let is_staff = visit.can(Access::Staff);
    let is_due = is_staff && visit.value("view") != "all";
    let filter = InvoiceFilter {
        state: is_due.then_some(InvoiceState::Due),
        registrant: visit.optional("registrant")?,
        ..InvoiceFilter::default()
    };
    let found = visit.registry().invoices(&visit.actor, filter, visit.paging()?)?;
    let row = |it: &Invoice| {
        vec![
            html! { a href=(path(it)) { (t!(visit, "invoice-number", number = it.number.to_string())) } },
            html! { bdi { (it.bill.customer) } },
            html! { span.number { (it.bill.total.in_full()) } },
            html! { time { (it.bill.due_on) } },
            badge(visit, it),
        ]
    };
    let headings = ["invoice", "invoice-to", "invoice-total", "invoice-due-on", "state"];
    let export = visit.query_form("/invoices/export");
    visit.page(t!(visit, "invoices")).show(html! {
        @if is_staff { (shown::tabs(visit, &[("/invoices", "invoice-due"), ("/invoices?view=all", "view-all")], if is_due { "invoice-due" } else { "view-all" })) }
        @if is_due && !found.items.is_empty() { p { strong { (t!(visit, "invoices-due-in-all", sum = sums(visit, filter)?)) } } }
        (shown::table_or(visit, "invoices-none", &headings, found.items.iter().map(row).collect()))
        (visit.pager(found.next))
        @if is_staff { (shown::card(visit, "invoices-export", export.wrap(html! { div.row.filters {
            (export.date("from", "statistics-from").unmarked())
            (export.date("to", "statistics-to").unmarked())
            (export.select("format", "export-format", shown::choices(visit, "table", &["xlsx", "csv"])))
            button.quiet { (t!(visit, "global-register-submit")) }
        } }))) }
    })
}

/// The paper itself, in the customer's language whoever looks at it.
fn sheet(visit: &Visit, invoice: &Invoice, is_receipt: bool) -> Markup {
    let (bill, own) = (&invoice.bill, visit.locale());
    visit.speak(bill.language.as_ref().or(own.as_ref()));
    let number = t!(visit, "invoice-number", number = invoice.number.to_string());
    let mut facts = vec![("invoice-issued-on", lines([bill.issued_on]))];
    let title = match invoice.receipt.filter(|_| is_receipt) {
        Some(receipt) => {
            facts = vec![
                ("fee-paid-on", lines(bill.paid_on)),
                ("invoice", lines([invoice.number])),
                ("invoice-reference", lines(&bill.payment_reference)),
            ];
            t!(visit, "receipt-number", number = receipt.to_string())
        }
        None => {
            facts.push(("invoice-due-on", lines([bill.due_on])));
            number
        }
    };
    facts.push(("invoice-application", lines([invoice.application])));
    let customer = [&bill.customer]
        .into_iter()
        .chain(&bill.address)
        .cloned()
        .chain(bill.country.map(|it| visit.label(it)));
    let business_id =
        bill.business_id.as_ref().map(|id| format!("{}: {id}", t!(visit, "party-business-id")));
    let sheet = html! { article.card.sheet lang=(visit.language().tag) {
        header { h2 { (title) } p { (lines(&bill.seller)) } }
        @if invoice.state == InvoiceState::Cancelled { (ui::notice(Tone::Bad, t!(visit, "invoice-is-cancelled"))) }
        div.split {
            p { small { (t!(visit, "invoice-to")) } br; (lines(customer.chain(business_id))) }
            (ui::facts(visit, &facts))
        }
        dl.sums {
            div { dt { (bill.scheme.label()) ", " (shown::numbers(visit, bill.quantity)) } dd { (bill.net.in_full()) } }
            @if !bill.tax_rate.is_zero() { div { dt { (t!(visit, "invoice-tax", rate = bill.tax_rate.to_string())) } dd { (bill.tax.in_full()) } } }
            div { dt { (t!(visit, if is_receipt { "invoice-paid" } else { "invoice-total" })) } dd { (bill.total.in_full()) } }
        }
        @if !is_receipt && invoice.state != InvoiceState::Cancelled && !bill.instructions.is_empty() {
            h3 { (t!(visit, "invoice-instructions")) }
            p { (lines([&bill.instructions])) }
        }
    } };
    visit.speak(own.as_ref());
    sheet
}

/// One that is paid opens at its receipt. `application` is the address of its application.
pub(super) fn page(
    visit: &Visit,
    invoice: &Invoice,
    here: &str,
    application: &str,
    more: Markup,
) -> Result {
    let is_paid = invoice.state == InvoiceState::Paid;
    let is_receipt = is_paid && visit.value("view") != "invoice";
    let back = t!(visit, "application-number", id = invoice.application.to_string());
    let actions = html! { (badge(visit, invoice)) button.quiet type="button" hidden data-print { (t!(visit, "print")) } };
    let page = visit.page(t!(visit, "invoice-number", number = invoice.number.to_string()));
    page.back(application, back).actions(actions).narrow().show(html! {
        @if is_paid { (shown::tabs(visit, &[(&address(here, &[("view", "invoice")]), "invoice"), (here, "receipt")], if is_receipt { "receipt" } else { "invoice" })) }
        (sheet(visit, invoice, is_receipt))
        (more)
    })
}

fn show(visit: &Visit) -> Result {
    let invoice = visit.registry().invoice(&visit.actor, visit.path("number")?)?;
    let (here, may_act) =
        (path(&invoice), visit.can(Access::Staff) && invoice.state == InvoiceState::Due);
    let form = visit.form(&format!("{here}/payment"));
    page(
        visit,
        &invoice,
        &here,
        &format!("/applications/{}", invoice.application),
        html! { @if may_act {
            (shown::card(visit, "fee-record", form.wrap(html! {
                div.row { (form.date("paid_on", "fee-paid-on").value(ui::today())) (form.text("reference", "invoice-reference").optional()) }
                (form.submit("fee-record"))
            })))
            (shown::folded_form(visit, "invoice-cancel", &format!("{here}/cancel"), |form| html! {
                (form.textarea("reason", "reason", 2).hint("invoice-cancel-hint"))
                div.actions { button.danger { (t!(visit, "invoice-cancel")) } }
            }))
        } },
    )
}

fn pay(visit: &Visit) -> Result {
    let payment =
        Payment { paid_on: Some(visit.required("paid_on")?), reference: visit.given("reference") };
    let invoice = visit.registry().pay_invoice(&visit.actor, visit.path("number")?, &payment)?;
    visit.done(t!(visit, "invoice-recorded"), &path(&invoice))
}

fn cancel(visit: &Visit) -> Result {
    let invoice = visit.registry().cancel_invoice(
        &visit.actor,
        visit.path("number")?,
        visit.value("reason"),
    )?;
    visit.done(t!(visit, "invoice-is-cancelled"), &path(&invoice))
}
