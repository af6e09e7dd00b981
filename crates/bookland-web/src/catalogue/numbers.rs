//! The numbers in use, and each one's page.

use bookland_registry::Filter;
use maud::html;

use crate::kit::{Access, Result, Routes, Visit, t, ui};
use crate::public::barcode;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/numbers", Access::SignedIn, list);
    routes.get("/numbers/{number}", Access::SignedIn, show);
}

fn list(visit: &Visit) -> Result {
    let entries = visit.registry().list(&visit.actor, &Filter::default(), visit.paging()?)?;
    let rows = entries.items.iter().map(|entry| {
        vec![
            html! { a href={"/numbers/" (entry.id)} { (ui::number(visit, entry.id)) } },
            html! { (entry.title.as_deref().unwrap_or_default()) },
            html! { (entry.form.unwrap_or_default()) },
        ]
    });
    visit.page(t!(visit, "numbers")).show(html! {
        @if entries.items.is_empty() {
            (ui::empty(&t!(visit, "numbers-none"), html! { a.button href="/assign" { (t!(visit, "assign")) } }))
        } @else {
            (ui::table(visit, &["number", "title", "form"], rows.collect()))
            (visit.pager(entries.next))
        }
    })
}

fn show(visit: &Visit) -> Result {
    let entry = visit.registry().entry(&visit.actor, visit.path("number")?)?;
    let title = entry.title.clone().unwrap_or_else(|| entry.display.clone());
    visit.page(title).back("/numbers", t!(visit, "numbers")).narrow().show(html! {
        section.card {
            p.big { (entry.id.scheme().label()) " " (ui::number(visit, entry.id)) }
            (barcode::of_number(visit, entry.id)?)
        }
    })
}
