//! The audit trail: who changed what, and when.

use bookland_registry::{Action, Event};
use maud::{Markup, html};

use super::shown;
use crate::kit::text::sentence;
use crate::kit::{Access, Result, Routes, Visit, t, ui};

/// More than this are folded away.
const FEW_CHANGES: usize = 3;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/history", Access::SignedIn, list);
}

fn list(visit: &Visit) -> Result {
    let (registrant, whose) = shown::working_for(visit)?;
    let events = visit.registry().events(&visit.actor, registrant, visit.paging()?)?;
    visit.page(t!(visit, "history")).lead(t!(visit, "history-lead")).show(html! {
        (whose)
        (table(visit, &events.items))
        (visit.pager(events.next))
    })
}

pub(crate) fn table(visit: &Visit, events: &[Event]) -> Markup {
    let row =
        |event| vec![what(visit, event), subject(visit, event), who(event), ui::minute(event.at)];
    let headings = ["history-what", "history-subject", "history-who", "history-when"];
    ui::table(visit, &headings, events.iter().map(row).collect())
}

pub(super) fn of_number(visit: &Visit, events: &[Event]) -> Markup {
    let row = |event| vec![what(visit, event), who(event), ui::minute(event.at)];
    let headings = ["history-what", "history-who", "history-when"];
    ui::table(visit, &headings, events.iter().rev().map(row).collect())
}

fn who(event: &Event) -> Markup {
    html! { (event.actor) }
}

fn what(visit: &Visit, event: &Event) -> Markup {
    let plain = sentence(&event.action.as_str().replace('-', " "));
    let changes = if event.action == Action::VOIDED { Vec::new() } else { event.changes() };
    html! {
        (visit.words_or(&format!("action-{}", event.action), plain.trim_end_matches('.')))
        @if let Some(reason) = &event.reason { br; small dir="auto" { (reason) } }
        @if !changes.is_empty() {
            details open[changes.len() <= FEW_CHANGES] {
                summary { (t!(visit, "history-changes", count = changes.len())) }
                (shown::changes(visit, changes.iter().map(|it| (it.field, &*it.label, &*it.before, &*it.after))))
            }
        }
    }
}

fn subject(visit: &Visit, event: &Event) -> Markup {
    html! {
        @match (event.subject.number(), event.subject_name()) {
            (Some(number), title) => {
                (shown::number_link(visit, number))
                @if let Some(title) = title { br; small { bdi { (title) } } }
            }
            (None, Some(name)) => bdi { (name) },
            (None, None) => (unnamed(visit, event.subject.kind(), event.subject.id().trim_start_matches('0'))),
        }
    }
}

fn unnamed(visit: &Visit, kind: &str, id: &str) -> Markup {
    match kind {
        "application" | "case" => html! {
            a.number href={"/" (kind) "s/" (id)} { (t!(visit, &format!("{kind}-number"), id = id)) }
        },
        _ => html! { (kind) " " (id) },
    }
}
