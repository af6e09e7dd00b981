//! Applications: the queue, and what both sides see of one.

mod amend;
mod apply;
mod decide;
pub(super) mod documents;
mod follow;
mod request;
mod several;

use bookland_registry::agency::{
    Application, ApplicationFilter, ApplicationId, ApplicationState, Party, Pass, Response, Step,
    Wanted,
};
use maud::{Markup, html};

use super::shown::{self, lines, word};
use super::{invoices, serials};
use crate::kit::{Access, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/applications", Access::SignedIn, list);
    routes.get("/applications/{id}", Access::SignedIn, show);
    apply::routes(routes);
    follow::routes(routes);
    decide::routes(routes);
    amend::routes(routes);
    documents::routes(routes);
    several::routes(routes);
}

/// How a request has come to an application: by its secret link, or by its id when signed in.
pub(super) enum Door {
    Link(String),
    Id(ApplicationId),
}

impl Door {
    pub(super) fn of(visit: &Visit) -> Result<Self> {
        let secret = visit
            .path("secret")
            .inspect(|_| visit.add_header("x-robots-tag", "noindex".to_owned()));
        secret.map(Self::Link).or_else(|_| visit.path("id").map(Self::Id))
    }

    pub(super) fn pass<'a>(&'a self, visit: &'a Visit) -> Pass<'a> {
        match self {
            Self::Link(secret) => Pass::Link(secret),
            Self::Id(id) => Pass::Account(&visit.actor, *id),
        }
    }

    fn path(&self) -> String {
        match self {
            Self::Link(secret) => format!("/applications/follow/{secret}"),
            Self::Id(id) => format!("/applications/{id}"),
        }
    }

    /// Whether staff are acting as staff, and not through the applicant's link.
    fn is_staff(&self, visit: &Visit) -> bool {
        matches!(self, Self::Id(_)) && visit.can(Access::Staff)
    }

    fn open(&self, visit: &Visit) -> Result<Application> {
        Ok(match self {
            Self::Link(secret) => visit.registry().follow_application(secret),
            Self::Id(id) => visit.registry().application(&visit.actor, *id),
        }?)
    }

    fn respond(&self, visit: &Visit, said: &Response) -> Result<Application> {
        Ok(match self {
            Self::Link(secret) => visit.registry().respond_by_link(secret, said),
            Self::Id(id) => visit.registry().respond(&visit.actor, *id, said),
        }?)
    }
}

fn path(application: &Application) -> String {
    format!("/applications/{}", application.id)
}

fn show(visit: &Visit) -> Result {
    let door = Door::of(visit)?;
    if door.is_staff(visit) { decide::show(visit) } else { follow::page(visit, &door) }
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
        @if filter.open && found.items.len() > 1 {
            (visit.query_form(several::PATH).wrap(html! {
                (rows(visit, &found.items, "applications-none-open", true))
                div.actions { button.quiet { (t!(visit, "several-choose")) } }
            }))
        } @else {
            (table(visit, &found.items, if filter.open { "applications-none-open" } else { "applications-none" }))
        }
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
    rows(visit, applications, none, false)
}

fn rows(visit: &Visit, applications: &[Application], none: &str, has_boxes: bool) -> Markup {
    let row = |it: &Application| {
        let title = match &it.wanted {
            Wanted::Block { .. } => None,
            Wanted::Numbers { title, .. } => Some(&title.title),
            Wanted::Issn(serial) => Some(&serial.details.title),
        };
        let due = it.fee.as_ref().filter(|fee| fee.paid_on.is_none());
        vec![
            html! { @if has_boxes { (shown::row_box(visit, it.id, &it.applicant.name)) } a href=(path(it)) { bdi { (it.applicant.name) } } },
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

fn request(visit: &Visit, application: &Application, door: &Door) -> Markup {
    let material = |it: Option<_>| lines(it.map(|it| visit.label(it)));
    let mut facts = vec![("application-for", html! { (what(visit, application)) })];
    match &application.wanted {
        Wanted::Block { per_year, material: mainly, .. } => facts.extend([
            ("application-per-year", lines(per_year.map(|count| shown::numbers(visit, count)))),
            ("record-material", material(*mainly)),
        ]),
        Wanted::Numbers { title, products, embargoed, .. } => facts.extend([
            ("title", lines([title.full_title()])),
            ("record-author", lines([title.byline()])),
            (
                "assign-forms",
                lines(products.iter().filter_map(|it| it.named_form()).map(|it| visit.label(it))),
            ),
            ("record-language", lines([visit.labels(&title.languages)])),
            ("record-date", lines(products.first().and_then(|it| it.date))),
            ("record-material", material(title.material)),
            ("number-under-embargo", lines(embargoed.then(|| t!(visit, "number-embargoed")))),
        ]),
        Wanted::Issn(serial) => {
            facts.push(("title", lines([&serial.details.title])));
            facts.push(("serial-media", lines(serial.media.iter().map(|it| visit.label(*it)))));
            facts.extend(serials::facts(visit, &serial.details));
        }
    }
    facts.push((
        "privacy-notice",
        lines(application.privacy.map(|it| {
            t!(
                visit,
                "privacy-accepted",
                edition = it.edition,
                day = it.at.strftime("%Y-%m-%d").to_string()
            )
        })),
    ));
    shown::card(
        visit,
        "application-request",
        html! {
            (ui::facts(visit, &facts))
            @for it in &application.answers { p { small { bdi { (visit.own_words(&it.question)) } } br; (lines([&it.answer])) } }
            @if application.state.is_open() { (shown::quiet_button(visit, &format!("{}/edit", door.path()), "amend")) }
        },
    )
}

/// What an approval gave.
fn award(visit: &Visit, application: &Application, more: Markup) -> Markup {
    let Some(award) = &application.award else { return html! {} };
    // The block's size is put in the page's language.
    let block = award.block.map(|it| {
        format!(
            "{} {} ({})",
            it.scheme().label(),
            it.hyphenated_with(visit.ranges()),
            shown::numbers(visit, it.size())
        )
    });
    let lines = block.map_or_else(|| award.lines.clone(), |line| vec![line]);
    shown::card(
        visit,
        "application-granted",
        html! { @for line in lines { p.award { (line) } } (more) },
    )
}

/// What is to be paid, with its invoices.
fn fee(visit: &Visit, application: &Application, door: &Door, more: Markup) -> Result<Markup> {
    let all = visit.registry().invoices_of(door.pass(visit))?;
    let folder = if matches!(door, Door::Link(_)) { door.path() } else { String::new() };
    let content = html! {
        @if let Some(fee) = &application.fee {
            @let amount = fee.amount.to_string();
            p { @match fee.paid_on {
                Some(day) => (ui::badge(Tone::Good, &t!(visit, "fee-paid", amount = amount, day = day.to_string()))),
                None => (ui::badge(Tone::Warn, &t!(visit, "fee-due", amount = amount))),
            } }
        }
        @for it in &all { p {
            a href={(folder) "/invoices/" (it.number)} { (t!(visit, "invoice-number", number = it.number.to_string())) }
            " " (invoices::badge(visit, it))
        } }
        (more)
    };
    Ok(html! { @if !content.0.is_empty() { (shown::card(visit, "fee", content)) } })
}

/// The id of the message that says what a step was.
fn step_name(step: &Step, earlier: &[Step]) -> String {
    use ApplicationState::{AwaitingPayment, InformationAsked, Withdrawn};
    let is_repeated = earlier.iter().any(|it| it.state == step.state);
    match (step.by, step.state) {
        (by, _) if step.amended => format!("step-amended-{by}"),
        (Party::Applicant, _) if is_repeated && step.state.is_open() && step.message.is_none() => {
            "step-documents".to_owned()
        }
        (Party::Applicant, _) if is_repeated => "step-message".to_owned(),
        (Party::Agency, Withdrawn) => "step-closed".to_owned(),
        (Party::Agency, state)
            if state.is_open() && earlier.last().is_some_and(|it| it.state == AwaitingPayment) =>
        {
            "step-reopened".to_owned()
        }
        (Party::Agency, state) if state.is_open() && state != InformationAsked => {
            "step-note".to_owned()
        }
        (_, state) => format!("step-{state}"),
    }
}

fn timeline(visit: &Visit, application: &Application) -> Markup {
    let steps = &application.steps;
    shown::card(
        visit,
        "application-steps",
        html! {
            ol.timeline.plain { @for (index, step) in steps.iter().enumerate() { li class=(step.by) {
                strong { (t!(visit, &step_name(step, &steps[..index]))) } " " small { (ui::minute(step.at)) }
                @if let Some(message) = &step.message { p.lines dir="auto" { (message) } }
            } } }
            @if let Some(at) = application.erased_at { p.muted { (t!(visit, "application-erased")) " " (ui::day(at)) } }
        },
    )
}
