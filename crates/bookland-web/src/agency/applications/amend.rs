//! Correcting an application before it is decided.

use bookland_registry::accounts::Limit;
use bookland_registry::agency::{Amendment, Response};
use maud::html;

use super::{Door, request};
use crate::agency::registrants::details;
use crate::agency::shown;
use crate::kit::{Access, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/applications/{id}/edit", Access::SignedIn, show, save);
    routes
        .form("/applications/follow/{secret}/edit", Access::Applicant, show, save)
        .limit(Limit::PUBLIC_FORM);
}

fn show(visit: &Visit) -> Result {
    let door = Door::of(visit)?;
    let (it, form) = (door.open(visit)?, visit.own_form());
    let page = visit
        .page(t!(visit, "amend"))
        .back(&door.path(), t!(visit, "application-number", id = it.id.to_string()))
        .narrow();
    // What was typed stays on the page even if the decision has come meanwhile.
    if !it.state.is_open() && !visit.is_post() {
        return page.show(ui::notice(Tone::Info, t!(visit, "amend-too-late")));
    }
    page.show(form.wrap(html! {
        (form.version(it.version))
        (shown::card(visit, "apply-what", request::fields(visit, &form, &it.wanted)))
        @if it.registrant.is_none() { (shown::card(visit, "applicant", details::applicant_fields(visit, &form, &it.applicant))) }
        (request::questions(visit, &form, it.kind, &it.answers)?)
        (form.textarea("message", if door.is_staff(visit) { "decide-note" } else { "follow-message" }, 2).optional())
        (form.submit("save"))
    }))
}

fn save(visit: &Visit) -> Result {
    let door = Door::of(visit)?;
    let it = door.open(visit)?;
    let wanted = request::read(visit, &it.wanted);
    let applicant =
        it.registrant.is_none().then(|| details::read_applicant(visit, &it.applicant)).transpose();
    let answers = request::read_answers(visit, it.kind, door.is_staff(visit));
    let amendment = Amendment {
        wanted: Some(wanted?),
        applicant: applicant?,
        answers: answers?,
        message: visit.given("message"),
        version: visit.version()?,
    };
    door.respond(visit, &Response::Amend(amendment.into()))?;
    visit.done(t!(visit, "saved"), &door.path())
}
