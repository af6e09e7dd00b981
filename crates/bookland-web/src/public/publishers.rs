//! The public list of publishers, and the lasting page of each.

use bookland_registry::RegistrantStatus;
use bookland_registry::public::Publisher;
use maud::{Markup, html};

use super::register::{self, joined};
use crate::kit::{Access, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/publishers", Access::Public, search);
    routes.get("/publishers/{id}", Access::Public, show);
}

pub(super) fn link(publisher: &Publisher) -> Markup {
    html! { a href={"/publishers/" (publisher.id)} { (publisher.name) } }
}

fn status(visit: &Visit, publisher: &Publisher) -> Markup {
    match publisher.status {
        RegistrantStatus::Active => html! {},
        status => ui::badge(Tone::Neutral, &t!(visit, &format!("register-status-{status}"))),
    }
}

fn prefixes(publisher: &Publisher) -> Markup {
    let each = publisher.prefixes.iter();
    joined(each.map(|it| format!("{} {}", it.scheme.label(), it.prefix)), ", ")
}

pub(super) fn list(visit: &Visit, publishers: &[Publisher]) -> Markup {
    html! { ul.results { @for publisher in publishers { li {
        (link(publisher)) " " (status(visit, publisher))
        small { (prefixes(publisher)) }
        @for (label, names) in [("register-former-names", &publisher.former_names), ("register-imprints", &publisher.imprints)] {
            @if !names.is_empty() { small { (t!(visit, label)) ": " (joined(names.clone(), "; ")) } }
        }
    } } } }
}

fn search(visit: &Visit) -> Result {
    let found = visit.registry().publishers(visit.value("q"), visit.paging()?)?;
    let form = visit.query_form("/publishers");
    let page = visit.page(t!(visit, "register-publishers")).section("/register");
    page.back("/register", t!(visit, "register")).show(html! {
        (form.wrap(html! { div.row {
            (form.search("q", "register-publisher-query"))
            button { (t!(visit, "search")) }
        } }))
        @if found.items.is_empty() { (ui::empty(&t!(visit, "register-nothing"), html! {})) }
        @else { (list(visit, &found.items)) }
        (visit.pager(found.next))
    })
}

fn show(visit: &Visit) -> Result {
    let publisher = visit.registry().publisher(visit.path("id")?)?;
    let entries = visit.registry().public_entries("", Some(publisher.id), visit.paging()?)?;
    let address = publisher.address.clone();
    let town = [address.postcode, address.city, address.region].into_iter().flatten();
    let text = |text: Option<String>| html! { (text.unwrap_or_default()) };
    let website = html! { @if let Some(site) = &publisher.website {
        a href=(site) rel="nofollow ugc" { (site) }
    } };
    let facts = [
        ("register-prefixes", prefixes(&publisher)),
        ("taken-over-by", crate::agency::successors(&publisher.taken_over_by, "/publishers")),
        ("register-imprints", joined(publisher.imprints.clone(), "; ")),
        ("register-former-names", joined(publisher.former_names.clone(), "; ")),
        ("register-address", joined(address.street.into_iter().chain(town), ", ")),
        ("country", text(publisher.country.map(|country| visit.label(country)))),
        ("register-website", website),
        ("register-isni", text(publisher.isni.map(|isni| isni.spaced().into()))),
        ("register-san", text(publisher.san.as_ref().map(ToString::to_string))),
        ("register-gln", text(publisher.gln.map(|gln| gln.to_string()))),
    ];
    let page = visit.page(&publisher.name).actions(status(visit, &publisher)).section("/register");
    page.back("/publishers", t!(visit, "register-publishers")).narrow().show(html! {
        div.card { (ui::facts(visit, &facts)) }
        h2 { (t!(visit, "register-titles")) }
        @if entries.items.is_empty() { (ui::empty(&t!(visit, "register-no-titles"), html! {})) }
        @else { (register::list(visit, &entries.items)) }
        (visit.pager(entries.next))
    })
}
