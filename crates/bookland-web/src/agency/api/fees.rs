//! The price list and invoices.

use bookland_registry::agency::{InvoiceFilter, Payment, PriceList};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::agency::applications::Door;
use crate::agency::downloads;
use crate::kit::Access::{Administrator, Applicant, SignedIn, Staff};
use crate::kit::Routes;

pub(super) fn routes(routes: &mut Routes) {
    routes.api("GET /api/v1/price-list", Applicant, "getPriceList", "Show the price list").gives(
        |visit| {
            let it = visit.registry().price_list()?;
            visit.tag(it.version);
            Ok(it)
        },
    );
    routes
        .api("PUT /api/v1/price-list", Administrator, "replacePriceList", "Replace the price list")
        .describe("What is left out goes back to its default.")
        .versioned()
        .takes(|visit, it: PriceList| {
            let version = visit.version_or(|| Ok(visit.registry().price_list()?.version))?;
            let it = visit.registry().set_price_list(&visit.actor, &PriceList { version, ..it })?;
            visit.tag(it.version);
            Ok(it)
        });
    routes
        .api("GET /api/v1/invoices", SignedIn, "listInvoices", "List invoices, oldest first")
        .query::<InvoiceFilter>()
        .lists(|visit| {
            Ok(visit.registry().invoices(&visit.actor, visit.parameters()?, visit.paging()?)?)
        });
    routes
        .api(
            "GET /api/v1/invoices/file",
            Staff,
            "exportInvoices",
            "Download invoices for the accounts",
        )
        .query::<InvoiceFilter>()
        .query::<downloads::TableQuery>()
        .sends(&downloads::table_types(), downloads::invoices)
        .heavy();
    routes
        .api("GET /api/v1/invoices/{number}", SignedIn, "getInvoice", "Show an invoice")
        .gives(|visit| Ok(visit.registry().invoice(&visit.actor, visit.path("number")?)?));
    routes
        .api("POST /api/v1/invoices/{number}/payment", Staff, "payInvoice", "Record that an invoice is paid in full")
        .describe("An application that waits for it gets its numbers. The same payment again changes nothing.")
        .takes(|visit, it: Payment| Ok(visit.registry().pay_invoice(&visit.actor, visit.path("number")?, &it)?));
    routes
        .api(
            "POST /api/v1/invoices/{number}/cancellation",
            Staff,
            "cancelInvoice",
            "Cancel an invoice that is due",
        )
        .takes(|visit, it: Cancellation| {
            Ok(visit.registry().cancel_invoice(&visit.actor, visit.path("number")?, &it.reason)?)
        });
    routes
        .api(
            "GET /api/v1/applications/follow/{secret}/invoices",
            Applicant,
            "listInvoicesBySecret",
            "List an application's invoices, by the secret",
        )
        .lists(|visit| visit.cut(visit.registry().invoices_of(Door::of(visit)?.pass(visit))?));
}

#[derive(Deserialize, ToSchema)]
struct Cancellation {
    reason: String,
}
