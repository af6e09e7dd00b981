//! Recording that one registrant has taken over another, or some of its blocks.

use bookland_registry::agency::{Registrant, RegistrantFilter, TakeOver};
use bookland_registry::{Paging, RegistrantStatus};
use maud::html;

use crate::agency::shown::{self, registrant_path};
use crate::kit::ui::blank_or;
use crate::kit::{Access, Choice, LARGEST_PAGE, Result, Routes, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/registrants/{id}/take-over", Access::Staff, show, record).once();
}

fn show(visit: &Visit) -> Result {
    let (registry, actor, id) = (visit.registry(), &visit.actor, visit.path("id")?);
    let name = shown::registrant_name(visit, id)?;
    let filter =
        RegistrantFilter { query: visit.given("q"), status: Some(RegistrantStatus::Active) };
    let mut buyers = registry.registrants(actor, &filter, Paging { after: None, size: 12 })?.items;
    buyers.retain(|buyer| buyer.id != id && filter.query.is_some());
    let buyer = |it: &Registrant| {
        Choice::new(it.id, &it.details.name).hint(it.details.address.lines().join(", "))
    };
    let blocks = registry.blocks(actor, Some(id), LARGEST_PAGE)?.items;
    let blocks: Vec<_> = blocks
        .iter()
        .map(|it| Choice::new(it.block, &it.prefix).hint(blank_or(it.imprint.as_ref())))
        .collect();
    let (search, form) = (visit.query_form(visit.uri.path()), visit.own_form());
    let page =
        visit.page(t!(visit, "take-over")).lead(t!(visit, "take-over-lead", name = name.clone()));
    page.back(&registrant_path(id), name).narrow().show(html! {
        (search.wrap(html! { div.row {
            (search.search("q", "take-over-search").value(visit.value("q")))
            button.quiet { (t!(visit, "search")) }
        } }))
        @if !buyers.is_empty() {
            (form.wrap(html! {
                (form.radios("to", "take-over-to", buyers.iter().map(buyer).collect()))
                (form.radios("extent", "take-over-extent", shown::choices(visit, "take-over", &["everything", "some"])))
                @if !blocks.is_empty() { (form.checkboxes("blocks", "blocks", blocks).short()) }
                (form.textarea("reason", "reason", 3).hint("take-over-reason-hint"))
                (form.submit("take-over-submit"))
            }))
        } @else if filter.query.is_some() {
            (ui::empty(&t!(visit, "registrants-no-match"), shown::quiet_button(visit, "/registrants/new", "registrant-add")))
        }
    })
}

fn record(visit: &Visit) -> Result {
    let (to, reason) = (visit.required("to"), visit.required("reason"));
    // No blocks means everything to the registry, which must never happen by oversight.
    let blocks = match visit.required::<String>("extent")?.as_str() {
        "everything" if visit.values("blocks").is_empty() => Vec::new(),
        "everything" => return Err(visit.refuse("extent", t!(visit, "take-over-unclear"))),
        _ => visit.ticked("blocks")?,
    };
    let request = TakeOver { from: visit.path("id")?, to: to?, blocks, reason: reason? };
    let taken = visit.registry().take_over(&visit.actor, &request)?;
    let text = t!(visit, "taken-over", blocks = taken.blocks.len(), singles = taken.singles.len());
    visit.done(text, &registrant_path(taken.to))
}
