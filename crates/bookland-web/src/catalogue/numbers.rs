//! The numbers in use: a list to search.

use bookland_registry::{Filter, State};
use maud::html;

use super::shown;
use crate::kit::{Access, Result, Routes, Visit, address, t, ui};

const VIEWS: [&str; 3] = ["", "incomplete", "void"];

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/numbers", Access::SignedIn, list);
}

fn list(visit: &Visit) -> Result {
    let (registrant, whose) = shown::working_for(visit)?;
    let view = visit.value("view");
    let mut filter = Filter::default();
    filter.query = visit.value("q").to_owned();
    (filter.registrant, filter.block) = (registrant, visit.optional("block")?);
    filter.incomplete = view == "incomplete";
    filter.state = (view == "void").then_some(State::Void);
    let entries = visit.registry().list(&visit.actor, &filter, visit.paging()?)?;

    let kept = ["registrant", "block", "q"].map(|name| (name, visit.value(name)));
    let tabs = VIEWS.map(|tab| {
        let label = format!("numbers-view-{}", if tab.is_empty() { "all" } else { tab });
        (
            address("/numbers", &[&kept[..], &[("view", tab)]].concat()),
            t!(visit, &label),
            tab == view,
        )
    });
    let is_narrowed = !(view.is_empty() && filter.query.is_empty() && filter.block.is_none());
    let may_assign = !visit.can(Access::Staff) || registrant.is_some();
    let assign = html! {
        @if may_assign { a.button href=(shown::path_for(visit, "/assign")) { (t!(visit, "assign")) } }
    };
    let form = visit.query_form("/numbers");
    visit.page(t!(visit, "numbers")).actions(assign).show(html! {
        (whose)
        (form.wrap(html! {
            @for name in ["registrant", "block", "view"] {
                @if !visit.value(name).is_empty() { (form.hidden(name, visit.value(name))) }
            }
            div.row { (form.search("q", "numbers-search")) button.quiet { (t!(visit, "search")) } }
        }))
        (ui::tabs(visit, &tabs))
        @if let Some(block) = filter.block {
            p {
                (t!(visit, "numbers-within", block = block.hyphenated_with(visit.ranges()).to_string())) " "
                a href=(shown::path_for(visit, "/numbers")) { (t!(visit, "numbers-show-all")) }
            }
        }
        @if !entries.items.is_empty() {
            (shown::entries(visit, &entries.items))
            (visit.pager(entries.next))
        } @else if is_narrowed {
            (ui::empty(&t!(visit, "numbers-no-match"), html! {}))
        } @else {
            (ui::empty(&t!(visit, "numbers-none"), html! {
                a.button.quiet href=(shown::path_for(visit, "/import")) { (t!(visit, "import-backlist")) }
            }))
        }
    })
}
