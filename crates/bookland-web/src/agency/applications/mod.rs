//! Applications: the queue, and what both sides see of one.

mod apply;
mod decide;
mod follow;

use bookland_registry::agency::{Application, ApplicationFilter, ApplicationState, Party, Wanted};
use maud::{Markup, html};

use super::serials;
use super::shown::{self, lines, word};
use crate::kit::{Access, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/applications", Access::SignedIn, list);
    routes.get("/applications/{id}", Access::SignedIn, show);
    apply::routes(routes);
    follow::routes(routes);
    decide::routes(routes);
}

fn path(application: &Application) -> String {
    format!("/applications/{}", application.id)
}

fn show(visit: &Visit) -> Result {
    if visit.can(Access::Staff) {
        return decide::show(visit);
    }
    let application = visit.registry().application(&visit.actor, visit.path("id")?)?;
    follow::page(visit, &application, None)
}

fn list(visit: &Visit) -> Result {
    visit.admit(Access::Applicant)?;
    let is_staff = visit.can(Access::Staff);
    let mut filter = ApplicationFilter::default();
    let view = match visit.value("view") {
        "fee-due" => {
            filter.fee_due = true;
            "desk-fees"
        }
        "" if is_staff => {
            filter.open = true;
            "applications-open"
        }
        _ => "view-all",
    };
    let found = visit.registry().applications(&visit.actor, &filter, visit.paging()?)?;
    let tabs = [
        ("/applications", "applications-open"),
        ("/applications?view=fee-due", "desk-fees"),
        ("/applications?view=all", "view-all"),
    ];
    let apply = match is_staff {
        true => shown::quiet_button(visit, "/apply", "apply-for-them"),
        false => shown::button(visit, "/apply", "apply"),
    };
    visit.page(t!(visit, "applications")).actions(apply).show(html! {
        @if is_staff { (shown::tabs(visit, &tabs, view)) }
        (table(visit, &found.items, if filter.open { "applications-none-open" } else { "applications-none" }))
        (visit.pager(found.next))
    })
}

fn badge(visit: &Visit, state: ApplicationState) -> Markup {
    let tone = match state {
        ApplicationState::Approved => Tone::Good,
        ApplicationState::Rejected => Tone::Bad,
        ApplicationState::Submitted => Tone::Info,
        ApplicationState::Withdrawn => Tone::Neutral,
        _ => Tone::Warn,
    };
    ui::badge(tone, &word(visit, "application", state))
}

/// Such as "A first ISBN block".
fn what(visit: &Visit, application: &Application) -> String {
    t!(visit, &format!("wants-{}", application.kind), scheme = application.wanted.scheme().label())
}

pub(super) fn table(visit: &Visit, applications: &[Application], none: &str) -> Markup {
    let row = |it: &Application| {
        let title = match &it.wanted {
            Wanted::Block { .. } => None,
            Wanted::Numbers { title, .. } => Some(&title.title),
            Wanted::Issn(serial) => Some(&serial.details.title),
        };
        let due = it.fee.as_ref().filter(|fee| fee.paid_on.is_none());
        vec![
            html! { a href=(path(it)) { bdi { (it.applicant.name) } } },
            html! { (what(visit, it)) @if let Some(title) = title { br; small { bdi { (title) } } } },
            ui::day(it.submitted_at),
            html! {
                (badge(visit, it.state))
                @if let Some(fee) = due { " " (ui::badge(Tone::Warn, &t!(visit, "fee-due", amount = fee.amount.to_string()))) }
            },
        ]
    };
    let headings = ["applicant", "application-for", "application-sent", "state"];
    shown::table_or(visit, none, &headings, applications.iter().map(row).collect())
}

pub(super) fn short_list(visit: &Visit, heading: &str, applications: &[Application]) -> Markup {
    shown::card(
        visit,
        heading,
        html! { ul.plain.entries { @for it in applications { li {
            a href=(path(it)) { (what(visit, it)) }
            span { small { (ui::day(it.submitted_at)) } " " (badge(visit, it.state)) }
        } } } },
    )
}

fn request(visit: &Visit, application: &Application) -> Markup {
    let material = |it: Option<_>| lines(it.map(|it| visit.label(it)));
    let mut facts = vec![("application-for", html! { (what(visit, application)) })];
    match &application.wanted {
        Wanted::Block { per_year, material: mainly, .. } => facts.extend([
            ("application-per-year", lines(per_year.map(|count| shown::numbers(visit, count)))),
            ("record-material", material(*mainly)),
        ]),
        Wanted::Numbers { title, products, .. } => facts.extend([
            ("title", lines([title.full_title()])),
            ("record-author", lines([title.byline()])),
            (
                "assign-forms",
                lines(products.iter().filter_map(|it| it.named_form()).map(|it| visit.label(it))),
            ),
            ("record-language", lines([visit.labels(&title.languages)])),
            ("record-date", lines(products.first().and_then(|it| it.date))),
            ("record-material", material(title.material)),
        ]),
        Wanted::Issn(serial) => {
            facts.push(("title", lines([&serial.details.title])));
            facts.push(("serial-media", lines(serial.media.iter().map(|it| visit.label(*it)))));
            facts.extend(serials::facts(visit, &serial.details));
        }
    }
    shown::card(visit, "application-request", ui::facts(visit, &facts))
}

/// What an approval gave, and its fee.
fn award(visit: &Visit, application: &Application, more: Markup) -> Markup {
    let Some(award) = &application.award else { return html! {} };
    shown::card(
        visit,
        "application-granted",
        html! {
            @for line in &award.lines { p.award { (line) } }
            @if let Some(fee) = &application.fee {
                @let amount = fee.amount.to_string();
                p { @match fee.paid_on {
                    Some(day) => (ui::badge(Tone::Good, &t!(visit, "fee-paid", amount = amount, day = day.to_string()))),
                    None => (ui::badge(Tone::Warn, &t!(visit, "fee-due", amount = amount))),
                } }
            }
            (more)
        },
    )
}

fn timeline(visit: &Visit, application: &Application) -> Markup {
    shown::card(
        visit,
        "application-steps",
        html! { ol.timeline.plain {
            @for (index, step) in application.steps.iter().enumerate() {
                @let is_message = index > 0 && step.by == Party::Applicant && match step.state {
                    ApplicationState::Submitted => true,
                    state => application.steps[..index].iter().any(|it| it.state == state),
                };
                li class=(step.by) {
                    strong { @if is_message { (t!(visit, "step-message")) } @else { (word(visit, "step", step.state)) } }
                    " " small { (ui::minute(step.at)) }
                    @if let Some(message) = &step.message { p.lines dir="auto" { (message) } }
                }
            }
        } },
    )
}
