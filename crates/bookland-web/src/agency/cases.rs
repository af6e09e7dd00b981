//! Reports of a wrong or doubled number, the cases that they open, and the public changes.

use bookland_registry::accounts::Limit;
use bookland_registry::agency::{Case, CaseKind, CaseState, FeedItem, NewCase, Resolution};
use maud::{Markup, html};

use super::shown::{self, lines, word};
use crate::catalogue::shown::{entries, number_link, number_path};
use crate::kit::{Access, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/report", Access::Applicant, report, open).limit(Limit::PUBLIC_FORM).once();
    routes.get("/changes", Access::Applicant, changes);
    routes.get("/cases", Access::SignedIn, list);
    routes.get("/cases/{id}", Access::SignedIn, show);
    routes.post("/cases/{id}/close", Access::Staff, show, close).once();
}

fn report(visit: &Visit) -> Result {
    let form = visit.form("/report");
    let number = visit.value("number").parse::<bookland_id::Number>();
    let number = number.map_or_else(
        |_| visit.value("number").to_owned(),
        |it| it.hyphenated_with(visit.ranges()).into(),
    );
    let user = visit.user.as_ref();
    let page = visit.page(t!(visit, "case-report")).lead(t!(visit, "case-report-lead"));
    page.section("/cases").narrow().show(form.wrap(html! {
        (form.text("number", "number").short().value(number))
        (form.radios("kind", "case-kind", shown::choices(visit, "case", CaseKind::ALL)))
        (form.textarea("description", "case-description", 5).hint("case-description-hint"))
        (form.text("reporter", "your-name").optional().autocomplete("name").value(user.map_or("", |it| &it.name)))
        (form.email("email", "email").hint("case-email-hint").optional().autocomplete("email").value(user.map_or("", |it| &it.email)))
        (form.submit("case-report-submit"))
    }))
}

fn open(visit: &Visit) -> Result {
    let number = visit.required_number("number");
    let (kind, description) = (visit.required("kind"), visit.required("description"));
    let new = NewCase {
        number: number?,
        kind: kind?,
        description: description?,
        reporter: visit.given("reporter"),
        email: visit.given("email"),
    };
    let case = visit.registry().open_case(&visit.actor, &new)?;
    let next = if visit.can(Access::Staff) { path(&case) } else { "/".to_owned() };
    visit.done(t!(visit, "case-reported", id = case.id.to_string()), &next)
}

fn path(case: &Case) -> String {
    format!("/cases/{}", case.id)
}

fn badge(visit: &Visit, state: CaseState) -> Markup {
    let tone = match state {
        CaseState::Open => Tone::Warn,
        CaseState::Corrected => Tone::Good,
        CaseState::Voided => Tone::Bad,
        _ => Tone::Neutral,
    };
    ui::badge(tone, &word(visit, "case", state))
}

pub(super) fn table(visit: &Visit, cases: &[Case]) -> Markup {
    let row = |it: &Case| {
        vec![
            html! { a href=(path(it)) { (ui::number(visit, it.number)) } },
            html! { (word(visit, "case", it.kind)) },
            ui::day(it.opened_at),
            badge(visit, it.state),
        ]
    };
    shown::table_or(
        visit,
        "cases-none",
        &["number", "case-kind", "case-opened", "state"],
        cases.iter().map(row).collect(),
    )
}

fn tabs(visit: &Visit, current: &str) -> Markup {
    let tabs = [("/cases", "case-open"), ("/cases?view=all", "view-all"), ("/changes", "changes")];
    html! { @if visit.user.is_some() { (shown::tabs(visit, &tabs, current)) } }
}

fn list(visit: &Visit) -> Result {
    visit.admit(Access::Applicant)?;
    let state = (visit.value("view") != "all").then_some(CaseState::Open);
    let found = visit.registry().cases(&visit.actor, state, visit.paging()?)?;
    let report = shown::quiet_button(visit, "/report", "case-report");
    visit.page(t!(visit, "cases")).lead(t!(visit, "cases-lead")).actions(report).show(html! {
        (tabs(visit, if state.is_some() { "case-open" } else { "view-all" }))
        (table(visit, &found.items))
        (visit.pager(found.next))
    })
}

fn show(visit: &Visit) -> Result {
    let case = visit.registry().case(&visit.actor, visit.path("id")?)?;
    let entry = visit.registry().entry(&visit.actor, case.number).ok();
    let facts = [
        ("number", ui::number(visit, case.number)),
        (
            "registrant",
            case.registrant
                .map(|id| shown::registrant_link(visit, id))
                .transpose()?
                .unwrap_or_default(),
        ),
        ("case-description", lines([&case.description])),
        ("case-reporter", lines(case.reporter.iter().chain(&case.email))),
        ("case-opened", ui::minute(case.opened_at)),
        ("case-closed", case.closed_at.map(ui::minute).unwrap_or_default()),
        ("case-note", lines(&case.note)),
        (
            if case.state == CaseState::Voided { "case-replacement" } else { "case-other" },
            case.replacement.map(|it| number_link(visit, it)).unwrap_or_default(),
        ),
    ];
    let form = visit.form(&format!("{}/close", path(&case)));
    let outcomes = [CaseState::Corrected, CaseState::Voided, CaseState::Dismissed];
    let page = visit
        .page(t!(visit, "case-number", id = case.id.to_string()))
        .lead(word(visit, "case", case.kind));
    page.back("/cases", t!(visit, "cases")).actions(badge(visit, case.state)).show(html! {
        div.card { (ui::facts(visit, &facts)) }
        h2 { (t!(visit, "case-register")) }
        @if entry.is_some() { (entries(visit, entry.as_slice())) } @else { p { (t!(visit, "case-unrecorded")) } }
        @if case.state == CaseState::Open && visit.can(Access::Staff) {
            (shown::card(visit, "case-close", form.wrap(html! {
                @if entry.is_some() {
                    p { a href={(number_path(case.number)) "/edit"} { (t!(visit, "case-edit-first")) } }
                }
                (form.radios("outcome", "case-outcome", shown::choices(visit, "case", &outcomes)))
                (form.textarea("note", "case-note", 3).hint("case-note-hint"))
                (form.text("replacement", "case-replacement").hint("case-replacement-hint").optional().short())
                (form.checkbox("renumber", "case-renumber", false))
                (form.submit("case-close"))
            })))
        }
    })
}

fn close(visit: &Visit) -> Result {
    let (outcome, note) = (visit.required("outcome"), visit.required::<String>("note"));
    let (replacement, renumber) = (visit.number("replacement")?, visit.flag("renumber"));
    let resolution = Resolution { replacement, renumber, ..Resolution::new(outcome?, note?) };
    let case = visit.registry().close_case(&visit.actor, visit.path("id")?, &resolution, None)?;
    visit.done(t!(visit, "case-settled"), &path(&case))
}

fn changes(visit: &Visit) -> Result {
    let found = visit.registry().changes(visit.paging()?)?;
    let link = |number| crate::public::void::link(visit, number);
    let block = |prefix: &str| {
        html! {
            @if visit.site.register_open { a.number href=(address("/register", &[("q", prefix)])) { (prefix) } }
            @else { span.number { (prefix) } }
        }
    };
    let row = |it: &FeedItem| {
        vec![
            it.number.map_or_else(|| block(&it.display), link),
            html! { (word(visit, "change", it.change)) @if let Some(holder) = &it.holder { " " bdi { (holder) } } },
            html! {
                (it.replacement.map(link).unwrap_or_default())
                @if let Some(other) = it.other { (t!(visit, "change-other")) " " (link(other)) }
            },
            ui::day(it.at),
        ]
    };
    let headings = ["change-of", "history-what", "case-replacement", "history-when"];
    let feed = shown::quiet_button(visit, "/api/v1/changes", "changes-json");
    visit.page(t!(visit, "changes")).lead(t!(visit, "changes-lead")).section("/cases").actions(feed).show(html! {
        (tabs(visit, "changes"))
        (shown::table_or(visit, "changes-none", &headings, found.items.iter().map(row).collect()))
        (visit.pager(found.next))
    })
}
