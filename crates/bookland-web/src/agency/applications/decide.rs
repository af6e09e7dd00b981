//! An application as staff see it: all that bears on it, beside the decision.

use bookland_registry::accounts::UserState;
use bookland_registry::agency::{
    Application, ApplicationFilter, ApplicationState, Approval, Decision, Dossier, Verdict,
};
use maud::{Markup, html};

use crate::agency::registrants::{details, page::standing};
use crate::agency::shown;
use crate::catalogue::shown::holdings;
use crate::kit::ui::blank_or;
use crate::kit::{Access, Choice, Failure, Form, LARGEST_PAGE, Result, Routes, Tone, Visit, t, ui};

/// The answer to "who is it?" for an applicant that is none of the registrants it resembles.
const NEWCOMER: &str = "new";

pub(super) fn routes(routes: &mut Routes) {
    routes.post("/applications/{id}/decide/{verdict}", Access::Staff, show, decide).once();
    routes.post("/applications/{id}/fee", Access::Staff, show, record_fee);
}

pub(super) fn show(visit: &Visit) -> Result {
    let dossier = visit.registry().dossier(&visit.actor, visit.path("id")?)?;
    let application = &dossier.application;
    let (path, is_open) = (super::path(application), application.state.is_open());
    let (applicant, door) = (&application.applicant, super::Door::Id(application.id));
    let may_erase = visit.can(Access::Administrator)
        && (application.registrant.is_none() || application.from_outside);
    let lead = t!(visit, "application-number", id = application.id.to_string());
    let page =
        visit.page(&applicant.name).lead(format!("{} · {lead}", super::what(visit, application)));
    let page = page.back("/applications", t!(visit, "applications"));
    page.actions(super::badge(visit, application.state)).show(html! {
        @for obstacle in &dossier.obstacles { (ui::notice(Tone::Bad, visit.say(obstacle))) }
        @for objection in &dossier.objections { (ui::notice(Tone::Warn, visit.say(objection))) }
        @if is_open && dossier.registrant.is_none() { (details::duplicates(visit, &dossier.duplicates)) }
        div.with-aside.wide {
            div {
                (super::request(visit, application, &door))
                (super::documents::card(visit, application, &door)?)
                (super::timeline(visit, application))
                (standing(visit, application.wanted.scheme(), &dossier.standing))
                @if !dossier.blocks.is_empty() { (holdings(visit, &dossier.blocks)) }
                (shown::card(visit, "applicant", html! {
                    @if let Some(id) = application.registrant { p {
                        @if application.from_outside { (t!(visit, "application-from-outside")) " " }
                        (shown::registrant_link(visit, id)?)
                    } }
                    (details::facts(visit, applicant))
                    @if may_erase { a href={(path) "/erase"} { (t!(visit, "erase")) } }
                }))
                @if !dossier.earlier.is_empty() { (super::short_list(visit, "application-earlier", &dossier.earlier)) }
            }
            div {
                @if is_open { (decision(visit, &dossier, &path)) }
                (super::award(visit, application, html! {}))
                (super::fee(visit, application, &door, fee_form(visit, application, &path))?)
                @if application.state == ApplicationState::AwaitingPayment { (rejection(visit, application.version, &path)) }
                @if !is_open { (unmailed_invitations(visit, application)?) }
                @if !application.state.is_closed() || application.may_be_appealed() {
                    (shown::card(visit, "decide-relay", html! {
                        p.muted { (t!(visit, "decide-relay-hint")) }
                        (super::follow::moves(visit, application, &format!("{path}/respond")))
                    }))
                }
                @if !is_open { (next_in_queue(visit)?) }
            }
        }
    })
}

/// Without mail, a new registrant gets into its account only if staff pass a link on.
fn unmailed_invitations(visit: &Visit, application: &Application) -> Result<Markup> {
    if application.registrant.is_none() || visit.app.options.mailer.is_some() {
        return Ok(html! {});
    }
    let users = visit.registry().users(&visit.actor, application.registrant, "", LARGEST_PAGE)?;
    let invited = users.items.iter().filter(|user| user.state == UserState::Invited);
    Ok(html! { @for user in invited {
        (ui::notice(Tone::Info, html! {
            p { (t!(visit, "decided-unmailed", email = &user.email)) }
            @if let Some(registrant) = user.registrant.filter(|_| user.shared) {
                @let form = visit.form("/users/new");
                (form.wrap(html! {
                    (form.hidden("name", &user.name)) (form.hidden("email", &user.email))
                    (form.hidden("role", user.role)) (form.hidden("registrant", registrant))
                    button.quiet { (t!(visit, "user-link-invitation")) }
                }))
            } @else {
                (visit.form(&format!("/users/{}/link", user.id)).button("user-link-invitation", "quiet"))
            }
        }))
    } })
}

fn next_in_queue(visit: &Visit) -> Result<Markup> {
    let filter = ApplicationFilter { open: true, ..ApplicationFilter::default() };
    let open = visit.registry().applications(&visit.actor, &filter, LARGEST_PAGE)?.items;
    let next = open.iter().find(|it| it.state != ApplicationState::InformationAsked);
    Ok(
        html! { @if let Some(next) = next { (shown::button(visit, &super::path(next), "decide-next")) } },
    )
}

fn decision(visit: &Visit, dossier: &Dossier, path: &str) -> Markup {
    let version = dossier.application.version;
    let form = visit.form(&format!("{path}/decide/approve"));
    shown::card(
        visit,
        "decide",
        html! {
            (form.wrap(html! { (form.version(version)) (approval_fields(visit, &form, dossier)) (form.submit("decide-approve")) }))
            hr;
            (shown::folded_form(visit, "decide-ask", &format!("{path}/decide/ask"), |form| html! {
                (form.version(version))
                (form.textarea("question", "decide-question", 3))
                div.actions { button.quiet { (t!(visit, "decide-ask-submit")) } }
            }))
            (rejection(visit, version, path))
        },
    )
}

fn rejection(visit: &Visit, version: u64, path: &str) -> Markup {
    shown::folded_form(visit, "decide-reject", &format!("{path}/decide/reject"), |form| {
        html! {
            (form.version(version))
            (form.textarea("reason", "decide-reason", 3).hint("decide-reason-hint"))
            div.actions { button.danger { (t!(visit, "decide-reject-submit")) } }
        }
    })
}

fn approval_fields(visit: &Visit, form: &Form, dossier: &Dossier) -> Markup {
    let offers = dossier.offers.iter().map(|offer| {
        let is_suggested = Some(offer.size) == dossier.suggested_size;
        let hint = if is_suggested {
            t!(visit, "decide-suggested", prefix = offer.prefix.clone())
        } else {
            offer.prefix.clone()
        };
        let price = offer.price.iter().map(ToString::to_string);
        Choice::new(offer.size, shown::numbers(visit, offer.size))
            .hint(ui::joined([hint].into_iter().chain(price), " · "))
    });
    let alike = dossier.duplicates.iter().map(|it| {
        Choice::new(it.registrant.id, &it.registrant.details.name)
            .hint(details::likeness(visit, it))
    });
    let who = alike.chain([Choice::new(NEWCOMER, t!(visit, "decide-newcomer"))]);
    let is_particular = ["prefix", "note", "registrant"].iter().any(|it| visit.given(it).is_some())
        || visit.has_problem("fee");
    html! {
        @if dossier.registrant.is_none() && !dossier.duplicates.is_empty() { (form.radios("who", "decide-who", who.collect())) }
        @if !dossier.offers.is_empty() {
            (form.radios("size", "decide-size", offers.collect()).value(blank_or(dossier.suggested_size)))
        }
        @if !dossier.objections.is_empty() || visit.has_problem("waiver") {
            (form.textarea("waiver", "decide-waiver", 2).hint("decide-waiver-hint"))
        }
        @if let Some(fee) = dossier.fee.as_ref().filter(|fee| !fee.is_zero() && dossier.offers.is_empty()) {
            p.muted { (t!(visit, "decide-price", amount = fee.to_string())) }
        }
        @if visit.registry().price_list().is_ok_and(|it| it.pay_first) { p.muted { (t!(visit, "decide-pay-first")) } }
        (shown::fold(visit, "decide-more", is_particular, html! {
            (form.textarea("note", "decide-note", 2).optional())
            (form.text("fee", "fee").hint("fee-hint").optional())
            @if dossier.suggested_size.is_some() { (form.text("prefix", "grant-prefix").hint("grant-prefix-hint").optional()) }
            @if dossier.registrant.is_none() { (form.text("registrant", "decide-registrant").hint("decide-registrant-hint").optional()) }
        }))
    }
}

fn approval(visit: &Visit) -> Result<Approval> {
    let (prefix, fee, named) =
        (visit.optional("prefix"), visit.optional("fee"), visit.optional("registrant"));
    let distinct = visit.value("who") == NEWCOMER;
    Ok(Approval {
        registrant: named?.or(if distinct { None } else { visit.optional("who")? }),
        distinct,
        // A prefix has a size of its own.
        size: visit.count("size")?.filter(|_| visit.given("prefix").is_none()),
        prefix: prefix?,
        waiver: visit.given("waiver"),
        fee: fee?,
        note: visit.given("note"),
    })
}

fn decide(visit: &Visit) -> Result {
    let (verdict, done) = match visit.path::<String>("verdict")?.as_str() {
        "approve" => (Verdict::Approve(approval(visit)?), "decided-approved"),
        "reject" => (Verdict::Reject { reason: visit.required("reason")? }, "decided-rejected"),
        "ask" => (Verdict::Ask { question: visit.required("question")? }, "decided-asked"),
        _ => return Err(Failure::not_found()),
    };
    let decision = Decision { verdict, version: visit.version()?, key: None };
    let application =
        visit.registry().decide(&visit.actor, visit.path("id")?, &decision).map_err(|error| {
            match Failure::from(error) {
                failure if failure.code() == "likely-duplicate" => {
                    visit.refuse("who", t!(visit, "decide-who-needed"))
                }
                failure => failure,
            }
        })?;
    let done = if application.state == ApplicationState::AwaitingPayment {
        "decided-invoiced"
    } else {
        done
    };
    visit.done(t!(visit, done), &super::path(&application))
}

fn fee_form(visit: &Visit, application: &Application, path: &str) -> Markup {
    let Some(fee) = &application.fee else { return html! {} };
    let form = visit.form(&format!("{path}/fee"));
    match fee.paid_on {
        Some(_) => form.button("fee-undo", "quiet"),
        None => form.wrap(html! { div.row {
            (form.date("paid_on", "fee-paid-on").value(ui::today()))
            button.quiet { (t!(visit, "fee-record")) }
        } }),
    }
}

fn record_fee(visit: &Visit) -> Result {
    let paid_on =
        if visit.values("paid_on").is_empty() { None } else { Some(visit.required("paid_on")?) };
    let application = visit.registry().set_fee_paid(&visit.actor, visit.path("id")?, paid_on)?;
    visit.done(t!(visit, "saved"), &super::path(&application))
}
