//! The directory of agencies' Global Register files, and the question that it answers.

use bookland_id::Number;
use bookland_registry::agency::{Claim, DirectorySource, DoubleClaim};
use maud::{Markup, html};

use super::ranges;
use super::shown::{self, lines, word};
use crate::kit::{Access, Result, Routes, Visit, t, ui};

const MOST_CONFLICTS: usize = 500;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/whose", Access::Applicant, whose);
    routes.form("/directory", Access::Staff, list, load).upload();
    routes.post("/directory/remove", Access::Staff, list, unload);
}

fn whose(visit: &Visit) -> Result {
    // A number that cannot be read is explained beside its field.
    let number = visit.number("number").ok().flatten();
    let form = visit.query_form("/whose");
    visit.page(t!(visit, "whose")).lead(t!(visit, "whose-lead")).narrow().show(html! {
        (form.wrap(html! { div.row { (form.search("number", "number")) button { (t!(visit, "whose-submit")) } } }))
        @if let Some(number) = number { (answer(visit, number)?) }
    })
}

fn answer(visit: &Visit, number: Number) -> Result<Markup> {
    let claims = visit.registry().whose(number)?;
    let ours =
        visit.site.register_open.then(|| visit.registry().public_number(number).ok()).flatten();
    let ours = ours.and_then(|found| found.publisher);
    Ok(html! {
        (crate::public::void::notice(visit, number)?)
        @if let Some(publisher) = &ours {
            section.card {
                h2 { a href={"/publishers/" (publisher.id)} { bdi { (publisher.name) } } }
                p { a href={"/register/" (number)} { (t!(visit, "whose-ours")) } }
            }
        }
        @for claim in &claims { (claim_card(visit, claim)) }
        @if ours.is_none() && claims.is_empty() {
            (ui::empty(&t!(visit, "whose-unknown"), shown::quiet_button(visit, &format!("/check?value={number}"), "whose-check")))
        }
    })
}

fn claim_card(visit: &Visit, claim: &Claim) -> Markup {
    html! { section.card {
        h2 {
            bdi { (claim.name) }
            @if !claim.active { " " (ui::badge(ui::Tone::Neutral, &t!(visit, "whose-inactive"))) }
        }
        (ui::facts(visit, &[
            ("whose-holds", html! { span.number { (claim.prefix) } " · " (word(visit, "claim", claim.kind)) }),
            ("register-former-names", lines(&claim.former_names)),
            ("country", lines(&claim.country)),
            ("register-website", lines(&claim.website)),
            ("whose-source", lines([&claim.source])),
        ]))
    } }
}

fn list(visit: &Visit) -> Result {
    let sources = visit.registry().directory_sources()?;
    let doubles = visit.registry().double_claims(&visit.actor)?;
    let source = |it: &DirectorySource| {
        let form = visit.form("/directory/remove");
        let remove = form.wrap(html! { (form.hidden("source", &it.source)) button.danger { (t!(visit, "directory-remove")) } });
        vec![
            html! { (it.source) },
            html! { (ui::count(visit, it.claims)) },
            ui::day(it.loaded_at),
            remove,
        ]
    };
    let claim = |it: &Claim| html! { span.number { (it.prefix) } br; small { bdi { (it.name) } " · " (it.source) } };
    let double = |it: &DoubleClaim| vec![claim(&it.first), claim(&it.second)];
    let form = visit.form("/directory");
    let headings = ["directory-source", "directory-claims", "directory-loaded", "actions"];
    let page = visit.page(t!(visit, "directory")).lead(t!(visit, "directory-lead"));
    page.section("/ranges").actions(shown::quiet_button(visit, "/whose", "whose")).show(html! {
        (ranges::tabs(visit, "directory"))
        (shown::table_or(visit, "directory-none", &headings, sources.iter().map(source).collect()))
        @if !doubles.is_empty() {
            h2 { (t!(visit, "directory-doubles")) }
            (ui::table(visit, &["directory-one", "directory-other"], doubles.iter().take(MOST_CONFLICTS).map(double).collect()))
            @if doubles.len() > MOST_CONFLICTS { p.muted { (t!(visit, "remarks-more", count = doubles.len() - MOST_CONFLICTS)) } }
        }
        (shown::card(visit, "directory-load", form.wrap(html! {
            (form.text("source", "directory-source").hint("directory-source-hint"))
            (form.file("directory-file"))
            (form.submit("groups-load-submit"))
        })))
    })
}

fn load(visit: &Visit) -> Result {
    let (source, upload) = (visit.required::<String>("source"), visit.upload());
    let loaded = visit.registry().load_directory(&visit.actor, &source?, upload?.input()?)?;
    let text = t!(visit, "directory-done", count = loaded.claims, source = loaded.source);
    if loaded.faults.is_empty() {
        return visit.done(text, "/directory");
    }
    let page = visit.page(t!(visit, "directory")).lead(text).section("/ranges");
    page.back("/directory", t!(visit, "directory")).show(shown::remarks(
        visit,
        "directory-left-out",
        &loaded.faults,
    ))
}

fn unload(visit: &Visit) -> Result {
    let source: String = visit.required("source")?;
    visit.registry().unload_directory(&visit.actor, &source)?;
    visit.done(t!(visit, "block-removed", prefix = source), "/directory")
}
