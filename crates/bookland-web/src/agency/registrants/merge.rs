//! Merging a registrant that was entered twice.

use bookland_registry::agency::{Registrant, RegistrantFilter};
use bookland_registry::{Paging, RegistrantId};
use maud::html;

use super::details;
use crate::agency::shown::{self, lines, registrant_path};
use crate::kit::{Access, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/registrants/{id}/merge", Access::Staff, choose);
    routes.form("/registrants/{id}/merge/{into}", Access::Staff, preview, merge);
}

fn choose(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let own = registry.registrant(actor, visit.path("id")?)?;
    let mut others: Vec<Registrant> = match visit.given("q") {
        None => registry
            .likely_duplicates(actor, &own.details)?
            .into_iter()
            .map(|it| it.registrant)
            .collect(),
        query => {
            registry
                .registrants(actor, &RegistrantFilter { query, status: None }, Paging::default())?
                .items
        }
    };
    others.retain(|it| it.id != own.id);
    let (path, search) = (registrant_path(own.id), visit.query_form(visit.uri.path()));
    let page =
        visit.page(t!(visit, "merge")).lead(t!(visit, "merge-lead", name = &own.details.name));
    page.back(&path, own.details.name.clone()).narrow().show(html! {
        (search.wrap(html! { div.row { (search.search("q", "registrants-search")) button.quiet { (t!(visit, "search")) } } }))
        @if others.is_empty() { (ui::empty(&t!(visit, "registrants-no-match"), html! {})) } @else {
            ul.results { @for it in &others { li {
                a href={(path) "/merge/" (it.id)} { bdi { (it.details.name) } }
                small { (ui::joined(it.details.address.lines().iter().map(String::as_str).chain(it.details.email()), ", ")) }
            } } }
        }
    })
}

fn preview(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let it = registry.merge_registrant(actor, visit.path("id")?, visit.path("into")?, true)?;
    let card = |heading, id: RegistrantId| -> Result<_> {
        let details = registry.registrant(actor, id)?.details;
        Ok(shown::card(
            visit,
            heading,
            html! { p { (shown::registrant_link(visit, id)?) } (details::facts(visit, &details)) },
        ))
    };
    let passing = [
        ("blocks", lines(&it.prefixes)),
        ("numbers", lines([it.numbers])),
        ("applications", lines([it.applications])),
        ("users", lines([it.accounts])),
    ];
    visit.page(t!(visit, "merge")).back(&registrant_path(it.from), it.from_name.clone()).show(
        html! {
            div.split { (card("merge-goes", it.from)?) (card("merge-stays", it.into)?) }
            (shown::card(visit, "take-over-extent", ui::facts(visit, &passing)))
            (ui::notice(Tone::Warn, t!(visit, "merge-warning")))
            (visit.own_form().button("merge-submit", "danger"))
        },
    )
}

fn merge(visit: &Visit) -> Result {
    let it = visit.registry().merge_registrant(
        &visit.actor,
        visit.path("id")?,
        visit.path("into")?,
        false,
    )?;
    visit.done(t!(visit, "merged", name = it.from_name), &registrant_path(it.into))
}
