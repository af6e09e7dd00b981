//! What the records still lack for one recipient.

use bookland_record::Recipient;
use bookland_registry::{Filter, Page, Readiness, RegistrantId};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::shown;
use crate::kit::{Access, Choice, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/ready", Access::SignedIn, show);
    routes
        .api("GET /api/v1/readiness", Access::SignedIn, "listReadiness", "Say what each record lacks for a recipient")
        .describe("Only the forms that the recipient takes are listed, so a page may be short without being the last.")
        .query::<Asked>()
        .lists(|visit| list(visit, visit.parameters()?));
}

#[derive(Deserialize, IntoParams)]
struct Asked {
    /// Who is to get the records.
    #[serde(rename = "for")]
    #[param(inline)]
    recipient: Recipient,
    /// A number, a prefix, or words of a title, name or series.
    #[serde(default)]
    q: String,
    /// Only this registrant's.
    #[param(inline)]
    registrant: Option<RegistrantId>,
}

fn list(visit: &Visit, asked: Asked) -> Result<Page<Readiness>> {
    let mut filter = Filter::default();
    (filter.query, filter.registrant) = (asked.q, asked.registrant);
    Ok(visit.registry().ready(&visit.actor, asked.recipient, &filter, visit.paging()?)?)
}

pub(super) fn choices(visit: &Visit) -> impl Iterator<Item = Choice> {
    Recipient::ALL.iter().map(|it| Choice::new(it.word(), visit.label(*it)))
}

pub(super) fn state(visit: &Visit, record: &Readiness) -> Markup {
    let wants = ui::joined(record.missing.iter().map(|it| visit.label(*it)), "; ");
    match record.ready {
        true => ui::badge(Tone::Good, &t!(visit, "ready-yes")),
        false => html! { (t!(visit, "ready-lacks", fields = wants)) },
    }
}

fn show(visit: &Visit) -> Result {
    let (registrant, whose) = shown::working_for(visit)?;
    let recipient = visit.optional("for")?.unwrap_or(Recipient::Google);
    let records = list(visit, Asked { recipient, q: visit.value("q").to_owned(), registrant })?;
    let row = |it: &Readiness| {
        let form = it.form.and_then(|word| word.parse::<bookland_record::Form>().ok());
        vec![
            shown::number_link(visit, it.id),
            html! { bdi { (it.title) } },
            html! { (ui::blank_or(form.map(|form| visit.label(form)))) },
            state(visit, it),
        ]
    };
    let has_terms = visit.can(Access::Owner) && (registrant.is_some() || !visit.can(Access::Staff));
    let export =
        address("/export", &[("for", recipient.word()), ("registrant", visit.value("registrant"))]);
    let actions = html! {
        @if has_terms { a.button.quiet href=(shown::path_for(visit, "/trade")) { (t!(visit, "terms")) } }
        a.button href=(export) { (t!(visit, "export")) }
    };
    let form = visit.query_form("/ready");
    visit.page(t!(visit, "ready")).lead(t!(visit, "ready-lead")).actions(actions).show(html! {
        (whose)
        (form.wrap(html! {
            @if let Some(id) = registrant { (form.hidden("registrant", id)) }
            div.row {
                (form.select("for", "ready-recipient", choices(visit).collect()).unmarked().value(recipient.word()))
                (form.search("q", "numbers-search"))
                button.quiet { (t!(visit, "ready-show")) }
            }
        }))
        @if records.items.is_empty() && records.next.is_none() {
            (ui::empty(&t!(visit, "ready-none"), html! {}))
        } @else {
            (ui::table(visit, &["number", "title", "form", "ready-state"], records.items.iter().map(row).collect()))
            (visit.pager(records.next))
        }
    })
}
