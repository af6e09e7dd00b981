//! The price list, and what invoices say.

use bookland_id::Scheme;
use bookland_registry::agency::{PriceList, Tariff};
use maud::html;

use super::texts;
use crate::agency::shown::card;
use crate::kit::ui::blank_or;
use crate::kit::{Access, Choice, Result, Routes, Visit, t};

const PATH: &str = "/policy/prices";
const SPARE_ROWS: usize = 3;

pub(super) fn routes(routes: &mut Routes) {
    routes.get(PATH, Access::Staff, show);
    routes.post(PATH, Access::Administrator, show, save);
}

fn show(visit: &Visit) -> Result {
    let (it, form) = (visit.registry().price_list()?, visit.form(PATH));
    let row = |index: usize| {
        let (price, schemes) =
            (it.prices.get(index), Scheme::ALL.iter().map(|it| Choice::new(it, it.label())));
        html! { div.row.filters {
            (form.select(&format!("scheme_{index}"), "scheme", schemes.collect()).value(price.map_or(Scheme::Isbn, |it| it.scheme)))
            (form.text(&format!("quantity_{index}"), "invoice-quantity").unmarked().value(blank_or(price.map(|it| it.quantity))))
            (form.text(&format!("amount_{index}"), "price").unmarked().value(blank_or(price.map(|it| &it.amount))))
        } }
    };
    super::page(
        visit,
        "price-list",
        "price-list-lead",
        &form,
        html! {
            (form.version(it.version))
            (card(visit, "prices", html! {
                p.muted { (t!(visit, "prices-hint")) }
                @for index in 0..it.prices.len() + SPARE_ROWS { (row(index)) }
                (form.text("tax_rate", "price-tax-rate").unmarked().short().value(it.tax_rate))
                (form.checkbox("tax_included", "price-tax-included", it.tax_included))
            }))
            (card(visit, "invoices", html! {
                (form.textarea("seller", "price-seller", 3).hint("price-seller-hint").unmarked().value(&it.seller))
                (texts::fields(visit, &form, "instructions", "invoice-instructions", 3, &it.instructions))
                div.row {
                    (form.text("days_to_pay", "price-days").value(it.days_to_pay))
                    (form.text("first_invoice", "price-first-invoice").value(it.first_invoice))
                }
                (form.checkbox("pay_first", "price-pay-first", it.pay_first).hint("price-pay-first-hint"))
            }))
        },
    )
}

/// A row whose price is empty is left out, unless it is a new one with a quantity.
fn tariff(visit: &Visit, index: usize) -> Result<Option<Tariff>> {
    let [scheme, quantity, amount] =
        ["scheme", "quantity", "amount"].map(|name| format!("{name}_{index}"));
    if visit.given(&amount).is_none()
        && (visit.given(&quantity).is_none() || !visit.changed(&quantity))
    {
        return Ok(None);
    }
    let (scheme, quantity, amount) =
        (visit.required(&scheme), visit.required_count(&quantity), visit.required(&amount));
    Ok(Some(Tariff { scheme: scheme?, quantity: quantity?, amount: amount? }))
}

fn save(visit: &Visit) -> Result {
    let before = visit.registry().price_list()?;
    let rows = (0..).take_while(|index| !visit.values(&format!("amount_{index}")).is_empty());
    let prices: Vec<_> = rows.map(|index| tariff(visit, index)).collect();
    let (tax_rate, days, first) = (
        visit.optional("tax_rate"),
        visit.required_count("days_to_pay"),
        visit.required_count("first_invoice"),
    );
    let list = PriceList {
        prices: prices.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?,
        tax_rate: tax_rate?.unwrap_or_default(),
        tax_included: visit.flag("tax_included"),
        seller: visit.value("seller").to_owned(),
        instructions: texts::read(visit, "instructions", &before.instructions),
        days_to_pay: days?,
        pay_first: visit.flag("pay_first"),
        first_invoice: first?,
        version: visit.version()?.unwrap_or(before.version),
    };
    visit.registry().set_price_list(&visit.actor, &list)?;
    visit.done(t!(visit, "saved"), PATH)
}
