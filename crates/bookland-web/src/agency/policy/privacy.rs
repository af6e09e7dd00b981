//! Writing the privacy notice, and saying how long things are kept.

use bookland_registry::agency::Privacy;
use maud::html;

use super::texts;
use crate::agency::shown::card;
use crate::kit::ui::blank_or;
use crate::kit::{Access, Result, Routes, Visit, t};

const PATH: &str = "/policy/privacy";

pub(super) fn routes(routes: &mut Routes) {
    routes.get(PATH, Access::Staff, show);
    routes.post(PATH, Access::Administrator, show, save);
}

fn show(visit: &Visit) -> Result {
    let (it, form) = (visit.registry().privacy()?, visit.form(PATH));
    let days = |name, label, days: Option<u16>| {
        form.text(name, label).unmarked().short().value(blank_or(days))
    };
    super::page(
        visit,
        "privacy",
        "privacy-lead",
        &form,
        html! {
            (form.version(it.version))
            div.card { (texts::fields(visit, &form, "notice", "privacy-notice", 12, &it.notice)) }
            (card(visit, "privacy-keep", html! {
                p.muted { (t!(visit, "privacy-keep-hint")) }
                (days("keep_documents_days", "privacy-keep-documents", it.keep_documents_days))
                (days("keep_applications_days", "privacy-keep-applications", it.keep_applications_days))
            }))
        },
    )
}

fn save(visit: &Visit) -> Result {
    let before = visit.registry().privacy()?;
    let [documents, applications] =
        ["keep_documents_days", "keep_applications_days"].map(|name| visit.count(name));
    let privacy = Privacy {
        notice: texts::read(visit, "notice", &before.notice),
        keep_documents_days: documents?,
        keep_applications_days: applications?,
        version: visit.version()?.unwrap_or(before.version),
        ..before
    };
    visit.registry().set_privacy(&visit.actor, &privacy)?;
    visit.done(t!(visit, "saved"), PATH)
}
