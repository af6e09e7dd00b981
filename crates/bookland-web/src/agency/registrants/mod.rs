//! Registrants: finding, adding and editing them.

pub(super) mod details;
mod merge;
mod owing;
pub(super) mod page;
mod take_over;

use bookland_registry::agency::{Registrant, RegistrantFilter};
use bookland_registry::{RegistrantId, RegistrantStatus};
use maud::{Markup, html};

use super::shown::{self, registrant_path, word};
use crate::kit::ui::blank_or;
use crate::kit::{Access, Failure, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/registrants", Access::Staff, list);
    routes.form("/registrants/new", Access::Staff, new, add).once();
    owing::routes(routes);
    merge::routes(routes);
    routes.form("/registrants/{id}/edit", Access::Owner, edit, save);
    routes.get("/details", Access::SignedIn, own);
    page::routes(routes);
    take_over::routes(routes);
}

fn tabs(visit: &Visit, current: &str) -> Markup {
    shown::tabs(visit, &[("/registrants", "view-all"), ("/registrants/owing", "owing")], current)
}

fn status_badge(visit: &Visit, status: RegistrantStatus) -> Markup {
    let tone = match status {
        RegistrantStatus::Active => Tone::Good,
        RegistrantStatus::Suspended => Tone::Warn,
        _ => Tone::Neutral,
    };
    ui::badge(tone, &word(visit, "party", status))
}

fn list(visit: &Visit) -> Result {
    let filter = RegistrantFilter { query: visit.given("q"), status: visit.optional("status")? };
    let found = visit.registry().registrants(&visit.actor, &filter, visit.paging()?)?;
    let row = |it: &Registrant| {
        vec![
            html! { a href=(registrant_path(it.id)) { bdi { (it.details.name) } } },
            html! { (word(visit, "party", it.details.kind)) },
            html! { (blank_or(it.details.address.city.as_ref())) },
            status_badge(visit, it.status),
        ]
    };
    let statuses =
        shown::or_none(visit, "view-all", shown::choices(visit, "party", RegistrantStatus::ALL));
    let form = visit.query_form("/registrants").live("found");
    let none = if filter.query.is_none() && filter.status.is_none() {
        "registrants-none"
    } else {
        "registrants-no-match"
    };
    let add = html! {
        (shown::button(visit, "/registrants/new", "registrant-add"))
        @if visit.can(Access::Administrator) { (shown::quiet_button(visit, "/move-in", "move-in")) }
    };
    visit.page(t!(visit, "registrants")).actions(add).show(html! {
        (tabs(visit, "view-all"))
        (form.wrap(html! { div.row {
            (form.search("q", "registrants-search"))
            (form.select("status", "party-status", statuses).unmarked())
            button.quiet { (t!(visit, "search")) }
        } }))
        div #found {
            (shown::table_or(visit, none, &["name", "party-kind", "party-city", "party-status"], found.items.iter().map(row).collect()))
            (visit.pager(found.next))
        }
    })
}

fn new(visit: &Visit) -> Result {
    let blank = details::blank(visit)?;
    let typed = visit.is_post().then(|| details::read(visit, &blank).ok()).flatten();
    let alike = typed.and_then(|it| visit.registry().likely_duplicates(&visit.actor, &it).ok());
    let (alike, form) = (alike.unwrap_or_default(), visit.own_form());
    let page =
        visit.page(t!(visit, "registrant-add")).back("/registrants", t!(visit, "registrants"));
    page.narrow().show(html! {
        (details::duplicates(visit, &alike))
        (form.wrap(html! {
            @if !alike.is_empty() { (form.checkbox("distinct", "registrant-distinct", false)) }
            (details::fields(visit, &form, &blank))
            (form.submit("registrant-add-submit"))
        }))
    })
}

fn add(visit: &Visit) -> Result {
    let details =
        details::require_kind(visit).and(details::read(visit, &details::blank(visit)?))?;
    let (registry, actor, is_distinct) = (visit.registry(), &visit.actor, visit.flag("distinct"));
    // The registry stops only at a strong likeness. A person is shown the weak ones too.
    if !is_distinct && !registry.likely_duplicates(actor, &details)?.is_empty() {
        return Err(visit.refuse("distinct", t!(visit, "registrant-alike")));
    }
    let added = registry.add_registrant(actor, &details, is_distinct)?;
    visit.done(t!(visit, "registrant-added", name = added.details.name), &registrant_path(added.id))
}

fn edit(visit: &Visit) -> Result {
    let registrant = visit.registry().registrant(&visit.actor, visit.path("id")?)?;
    let form = visit.own_form();
    let page = visit.page(t!(visit, "registrant-edit")).section(section(visit));
    page.back(&registrant_path(registrant.id), registrant.details.name.clone()).narrow().show(
        form.wrap(html! {
            (form.version(registrant.version))
            (details::fields(visit, &form, &registrant.details))
            (form.submit("save"))
        }),
    )
}

fn save(visit: &Visit) -> Result {
    let (registry, id) = (visit.registry(), visit.path("id")?);
    let details = details::read(visit, &registry.registrant(&visit.actor, id)?.details)?;
    registry.edit_registrant(&visit.actor, id, &details, visit.version()?)?;
    visit.done(t!(visit, "saved"), &registrant_path(id))
}

fn section(visit: &Visit) -> &'static str {
    if visit.can(Access::Staff) { "/registrants" } else { "/details" }
}

/// Whom the user works for. A publisher's own registry has one registrant.
fn own_id(visit: &Visit) -> Result<RegistrantId> {
    match visit.actor.registrant() {
        Some(id) => Ok(id),
        None if visit.is_agency() => Err(Failure::not_found()),
        None => {
            let all = visit.registry().registrants(
                &visit.actor,
                &RegistrantFilter::default(),
                visit.paging()?,
            )?;
            all.items.first().map(|it| it.id).ok_or_else(Failure::not_found)
        }
    }
}

fn own(visit: &Visit) -> Result {
    page::of(visit, own_id(visit)?)
}
