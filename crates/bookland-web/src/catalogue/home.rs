//! What a publisher's people see first.

use bookland_registry::Paging;
use maud::html;

use super::{history, shown};
use crate::kit::{Reply, Result, Tone, Visit, t, ui};

const SHOWN: usize = 6;

pub(crate) fn home(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let few = Paging { after: None, size: SHOWN };
    let blocks = registry.blocks(actor, None, few)?;
    if blocks.items.is_empty() && !visit.is_agency() {
        return Ok(Reply::redirect("/blocks"));
    }
    let mut filter = bookland_registry::Filter::default();
    filter.incomplete = true;
    let incomplete = registry.list(actor, &filter, Paging { size: 1, ..few })?;
    let events = registry.events(actor, None, few)?;
    let actions = html! {
        a.button href="/assign" { (t!(visit, "assign")) }
        a.button.quiet href="/import" { (t!(visit, "import-backlist")) }
    };
    visit.page(t!(visit, "overview")).actions(actions).show(html! {
        @if !incomplete.items.is_empty() {
            (ui::notice(Tone::Warn, html! {
                (t!(visit, "overview-incomplete")) " "
                a href="/numbers?view=incomplete" { (t!(visit, "overview-incomplete-link")) }
            }))
        }
        h2 { (t!(visit, "blocks")) }
        @if blocks.items.is_empty() {
            (ui::empty(&t!(visit, "blocks-none-agency"), html! { a.button href="/apply" { (t!(visit, "blocks-apply")) } }))
        } @else {
            (shown::holdings(visit, &blocks.items))
        }
        @if blocks.next.is_some() { p { a href="/blocks" { (t!(visit, "overview-all-blocks")) } } }
        h2 { (t!(visit, "overview-lately")) }
        (history::table(visit, &events.items))
        p { a href="/history" { (t!(visit, "overview-all-history")) } }
    })
}
