//! The choices that the manual leaves to each agency.

mod prices;
mod privacy;
mod requirements;
mod texts;

use bookland_registry::agency::{Money, Policy};
use maud::{Markup, html};

use super::shown::{self, card};
use crate::kit::ui::{blank_or, joined};
use crate::kit::{Access, Form, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/policy", Access::Staff, show);
    routes.post("/policy", Access::Administrator, show, save);
    requirements::routes(routes);
    prices::routes(routes);
    privacy::routes(routes);
}

/// One of the pages of the agency's own rules, by the id of its tab.
fn page(visit: &Visit, tab: &str, lead: &str, form: &Form, fields: Markup) -> Result {
    let tabs = [
        ("/policy", "policy-rules"),
        ("/policy/requirements", "requirements"),
        ("/policy/prices", "price-list"),
        ("/policy/privacy", "privacy"),
    ];
    visit.page(t!(visit, "policy")).narrow().show(html! {
        (shown::tabs(visit, &tabs, tab))
        p.muted { (t!(visit, lead)) }
        (form.wrap(for_administrators(visit, html! { (fields) (form.submit("save")) })))
    })
}

/// Fields that all staff may read, and only an administrator may change.
pub(super) fn for_administrators(visit: &Visit, fields: Markup) -> Markup {
    html! {
        @if visit.can(Access::Administrator) { (fields) } @else {
            (ui::notice(Tone::Info, t!(visit, "administrators-only")))
            fieldset.read-only disabled { (fields) }
        }
    }
}

fn show(visit: &Visit) -> Result {
    let (it, form) = (visit.registry().policy()?, visit.form("/policy"));
    let size =
        |name, label, size: u64| form.select(name, label, shown::size_choices(visit)).value(size);
    let figure = |name, label: &str, value: u8| {
        form.text(name, label).hint(&format!("{label}-hint")).short().value(value)
    };
    let fee = |name, label, fee: &Option<Money>| {
        form.text(name, label).unmarked().value(blank_or(fee.as_ref()))
    };
    let countries = joined(it.other_countries.iter().map(|country| country.code()), ", ");
    page(
        visit,
        "policy-rules",
        "policy-lead",
        &form,
        html! {
            (form.version(it.version))
            (card(visit, "blocks", html! {
                div.row {
                    (size("first_block_size", "policy-first", it.first_block_size))
                    (size("largest_first_block", "policy-largest", it.largest_first_block))
                }
                (figure("planning_years", "policy-years", it.planning_years))
                (figure("used_before_next_block", "policy-used", it.used_before_next_block))
                (figure("reported_before_more", "policy-reported", it.reported_before_more))
            }))
            (card(visit, "policy-rules", html! {
                (form.text("most_single_numbers", "policy-singles").hint("policy-singles-hint").unmarked().short().value(blank_or(it.most_single_numbers)))
                (form.text("other_countries", "policy-countries").hint("policy-countries-hint").optional().value(countries))
                (form.checkbox("new_imprint_needs_isbn", "policy-imprint", it.new_imprint_needs_isbn))
            }))
            (card(visit, "policy-fees", html! {
                p.muted { (t!(visit, "policy-fees-hint")) }
                div.row {
                    (fee("block_fee", "policy-block-fee", &it.block_fee))
                    (fee("single_number_fee", "policy-single-fee", &it.single_number_fee))
                    (fee("issn_fee", "policy-issn-fee", &it.issn_fee))
                }
            }))
        },
    )
}

fn save(visit: &Visit) -> Result {
    let [first, largest] =
        ["first_block_size", "largest_first_block"].map(|name| visit.required_count(name));
    let [years, used, reported] =
        ["planning_years", "used_before_next_block", "reported_before_more"]
            .map(|name| visit.required_count(name));
    let [block_fee, single_number_fee, issn_fee] =
        ["block_fee", "single_number_fee", "issn_fee"].map(|name| visit.optional(name));
    let (singles, countries) =
        (visit.count("most_single_numbers"), visit.pieces("other_countries", &[',', ';']));
    let policy = Policy {
        first_block_size: first?,
        largest_first_block: largest?,
        planning_years: years?,
        used_before_next_block: used?,
        reported_before_more: reported?,
        most_single_numbers: singles?,
        new_imprint_needs_isbn: visit.flag("new_imprint_needs_isbn"),
        other_countries: countries?,
        block_fee: block_fee?,
        single_number_fee: single_number_fee?,
        issn_fee: issn_fee?,
        version: visit.version_or(|| Ok(visit.registry().policy()?.version))?,
    };
    visit.registry().set_policy(&visit.actor, &policy)?;
    visit.done(t!(visit, "saved"), "/policy")
}
