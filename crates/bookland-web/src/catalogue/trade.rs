//! The trade: a registrant's usual terms, and what a title's page says for shops and platforms.

use bookland_id::Scheme;
use bookland_record::{Recipient, Record};
use bookland_registry::{Entry, Readiness, Terms};
use maud::{Markup, html};

use super::{Whose, details, ready, shown};
use crate::kit::{Access, Result, Routes, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/trade", Access::Owner, show, save);
    routes
        .api(
            "GET /api/v1/trade-terms",
            Access::SignedIn,
            "getTradeTerms",
            "Show the usual supplier, territory and currency",
        )
        .query::<Whose>()
        .gives(|visit| {
            Ok(visit.registry().terms(&visit.actor, visit.parameters::<Whose>()?.registrant)?)
        });
    routes
        .api(
            "PUT /api/v1/trade-terms",
            Access::Owner,
            "setTradeTerms",
            "Set the usual supplier, territory and currency",
        )
        .describe("What is left out is taken away.")
        .query::<Whose>()
        .takes(|visit, terms: Terms| {
            let Whose { registrant } = visit.parameters()?;
            Ok(visit.registry().set_terms(&visit.actor, registrant, &terms)?)
        });
}

fn show(visit: &Visit) -> Result {
    let (registrant, whose) = shown::working_for(visit)?;
    let (terms, form) = (visit.registry().terms(&visit.actor, registrant)?, visit.own_form());
    let page = visit.page(t!(visit, "terms")).lead(t!(visit, "terms-lead")).narrow();
    page.back(&shown::path_for(visit, "/ready"), t!(visit, "ready")).section("/ready").show(html! {
        (whose)
        (form.wrap(html! {
            (form.text("supplier", "terms-supplier").hint("terms-supplier-hint").optional().value(ui::blank_or(terms.supplier)))
            (form.text("territory", "terms-territory").hint("terms-territory-hint").optional().value(ui::blank_or(terms.territory)))
            (form.text("currency", "terms-currency").hint("terms-currency-hint").optional().short().value(ui::blank_or(terms.currency)))
            (form.email("email", "terms-email").hint("terms-email-hint").optional().value(ui::blank_or(terms.email)))
            (form.checkbox("public", "terms-public", terms.public))
            (form.submit("save"))
        }))
    })
}

fn save(visit: &Visit) -> Result {
    let (territory, currency) = (visit.optional("territory"), visit.optional("currency"));
    let mut terms = Terms::default();
    (terms.territory, terms.currency) = (territory?, currency?);
    (terms.supplier, terms.email) = (visit.given("supplier"), visit.given("email"));
    terms.public = visit.flag("public");
    visit.registry().set_terms(&visit.actor, visit.optional("registrant")?, &terms)?;
    visit.done(t!(visit, "terms-saved"), &shown::path_for(visit, "/ready"))
}

/// The trade's fields of one record, and how its title stands with each recipient.
pub(super) fn card(visit: &Visit, entry: &Entry, record: &Record) -> Result<Markup> {
    let facts = details::trade_facts(visit, record);
    let facts: Vec<_> = facts.iter().map(|(id, value)| (id.as_str(), value.clone())).collect();
    let checklist = match entry.id.scheme() {
        Scheme::Issn => Vec::new(),
        _ => visit.registry().checklist(&visit.actor, entry.id)?,
    };
    let row = |(recipient, forms): &(Recipient, Vec<Readiness>)| {
        // What all of its forms lack alike is said once.
        let are_alike = forms.iter().all(|it| it.missing == forms[0].missing);
        let told = forms.iter().take(if are_alike { 1 } else { forms.len() });
        vec![
            html! { (visit.label(*recipient)) },
            html! { ul.plain { @for form in told { li {
                @if !are_alike { (shown::number_link(visit, form.id)) " " }
                (ready::state(visit, form))
            } } } },
        ]
    };
    let edit = address(&format!("{}/edit", shown::number_path(entry.id)), &[("open", "trade")]);
    Ok(html! { section.card {
        h2 { (t!(visit, "trade-of", number = entry.display.clone())) }
        (ui::facts(visit, &facts))
        p { a href={(edit) "#trade"} { (t!(visit, "trade-edit")) } }
        @if checklist.iter().any(|(_, forms)| !forms.is_empty()) {
            (ui::table(visit, &["ready-recipient", "ready-state"], checklist.iter().map(row).collect()))
        }
    } })
}
