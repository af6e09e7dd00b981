//! An application as its applicant sees it, by its secret link or when signed in.

use bookland_registry::accounts::Limit;
use bookland_registry::agency::{Application, ApplicationState, Party, Response, Wanted};
use maud::{Markup, html};

use super::Door;
use crate::agency::invoices;
use crate::agency::registrants::details;
use crate::agency::shown::{self, word};
use crate::catalogue::shown::number_link;
use crate::kit::ui::blank_or;
use crate::kit::{Access, Failure, Reply, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/applications/follow/{secret}", Access::Applicant, super::show);
    routes.get("/applications/follow/{secret}/invoices/{number}", Access::Applicant, invoice);
    routes
        .post("/applications/follow/{secret}/{move}", Access::Applicant, super::show, respond)
        .limit(Limit::PUBLIC_FORM)
        .once();
    routes.post("/applications/{id}/respond/{move}", Access::SignedIn, super::show, respond).once();
}

fn invoice(visit: &Visit) -> Result {
    let (door, number) = (Door::of(visit)?, visit.path("number")?);
    let all = visit.registry().invoices_of(door.pass(visit))?;
    let invoice = all.iter().find(|it| it.number == number).ok_or_else(Failure::not_found)?;
    invoices::page(visit, invoice, visit.uri.path(), &door.path(), html! {})
}

pub(super) fn page(visit: &Visit, door: &Door) -> Result {
    let (application, here) = (&door.open(visit)?, door.path());
    let link = matches!(door, Door::Link(_)).then_some(&*here);
    let base = link.map_or_else(|| format!("{}/respond", super::path(application)), str::to_owned);
    let mut page = visit.page(t!(visit, "application-number", id = application.id.to_string()));
    if link.is_none() {
        page = page.back("/applications", t!(visit, "applications"));
    }
    let page = page
        .lead(application.applicant.name.clone())
        .actions(super::badge(visit, application.state));
    page.narrow().show(html! {
        (standing(visit, application))
        (super::award(visit, application, next_steps(visit, application, link.is_some())))
        (super::fee(visit, application, door, html! {})?)
        (super::documents::card(visit, application, door)?)
        (moves(visit, application, &base))
        (super::timeline(visit, application))
        (super::request(visit, application, door))
        (shown::card(visit, "applicant", details::facts(visit, &application.applicant)))
        @if let Some(link) = link {
            (shown::card(visit, "follow-link", html! {
                p.muted { (t!(visit, "follow-link-hint")) }
                (ui::copyable(visit, "link", &visit.absolute(link)))
            }))
        }
    })
}

/// Where it stands, with the agency's question or reason.
fn standing(visit: &Visit, application: &Application) -> Markup {
    let tone = match application.state {
        ApplicationState::Approved => Tone::Good,
        ApplicationState::Rejected => Tone::Bad,
        ApplicationState::InformationAsked | ApplicationState::AwaitingPayment => Tone::Warn,
        _ => Tone::Info,
    };
    let mut since =
        application.steps.iter().rev().take_while(|step| step.state == application.state);
    let said = since.find(|step| step.by == Party::Agency);
    ui::notice(
        tone,
        html! {
            h2 { (word(visit, "follow", application.state)) }
            @if let Some(message) = said.and_then(|step| step.message.as_ref()) { p.lines dir="auto" { (message) } }
        },
    )
}

fn next_steps(visit: &Visit, application: &Application, by_link: bool) -> Markup {
    let Some(award) = &application.award else { return html! {} };
    let block = award.block.map(|block| block.first());
    html! {
        @if by_link {
            p.muted { (t!(visit, "follow-account")) }
            @for number in &award.numbers {
                p { a href=(address("/barcode", &[("value", &number.to_string())])) {
                    (t!(visit, "follow-barcode", number = number.hyphenated_with(visit.ranges()).to_string()))
                } }
            }
        } @else if block.is_some() {
            (shown::button(visit, "/assign", "assign"))
        } @else {
            @for number in &award.numbers { p { (number_link(visit, *number)) } }
        }
    }
}

/// The applicant's forms, which are sent to `BASE/MOVE`.
pub(super) fn moves(visit: &Visit, application: &Application, base: &str) -> Markup {
    let answer = |form: &crate::kit::Form| {
        html! {
            (form.textarea("message", "follow-message", 4))
            @if let Wanted::Block { per_year, .. } = &application.wanted {
                (form.text("per_year", "apply-per-year").short().unmarked().value(blank_or(*per_year)))
            }
            (form.submit("follow-send"))
        }
    };
    let answering = format!("{base}/answer");
    html! {
        @if application.state == ApplicationState::InformationAsked && !visit.can(Access::Staff) {
            @let form = visit.form(&answering);
            (shown::card(visit, "follow-answer", form.wrap(answer(&form))))
        } @else if application.state.is_open() {
            (shown::folded_form(visit, "follow-add", &answering, answer))
        }
        @if !application.state.is_closed() {
            (shown::folded_form(visit, "follow-withdraw", &format!("{base}/withdraw"), |form| html! {
                (form.textarea("message", "reason", 2).optional())
                div.actions { button.danger { (t!(visit, "follow-withdraw-submit")) } }
            }))
        }
        @if application.may_be_appealed() {
            (shown::folded_form(visit, "follow-appeal", &format!("{base}/appeal"), |form| html! {
                (form.textarea("message", "follow-appeal-grounds", 4).hint("follow-appeal-hint"))
                (form.submit("follow-appeal-submit"))
            }))
        }
    }
}

fn response(visit: &Visit, application: &Application) -> Result<Response> {
    Ok(match visit.path::<String>("move")?.as_str() {
        "answer" => {
            let message = visit.required("message");
            let wanted = match (&application.wanted, visit.count("per_year")?) {
                (&Wanted::Block { scheme, material, .. }, per_year @ Some(_)) => {
                    Some(Wanted::Block { scheme, per_year, material })
                }
                _ => None,
            };
            Response::Answer { message: message?, wanted }
        }
        "withdraw" => Response::Withdraw { message: visit.given("message") },
        "appeal" => Response::Appeal { message: visit.required("message")? },
        _ => return Err(Failure::not_found()),
    })
}

/// Sends the applicant's move. An answer that crosses with the decision is kept as a remark.
fn respond(visit: &Visit) -> Result {
    let door = Door::of(visit)?;
    let said = response(visit, &door.open(visit)?)?;
    match (door.respond(visit, &said), said) {
        (Err(failure), Response::Answer { message, .. })
            if matches!(failure.code(), "application-closed" | "awaits-payment") =>
        {
            door.respond(visit, &Response::Remark { message })?;
            visit.notify(Tone::Warn, t!(visit, "follow-late"));
            Ok(Reply::redirect(&door.path()))
        }
        (sent, _) => sent.and_then(|_| visit.done(t!(visit, "follow-sent"), &door.path())),
    }
}
