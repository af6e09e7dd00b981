//! The privacy notice, and exporting or erasing what is held about someone.

use bookland_registry::agency::{Erasure, Packing};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::shown::{self, registrant_path};
use crate::kit::{Access, Failure, Reply, Result, Routes, Tone, Visit, t, ui};

pub(super) const EXPORT_TYPES: [&str; 2] = ["application/json", "application/zip"];

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/privacy", Access::Applicant, notice);
    routes.get("/registrants/{id}/export", Access::Staff, export).heavy();
    routes.form(
        "/registrants/{id}/erase",
        Access::Administrator,
        preview_registrant,
        erase_registrant,
    );
    routes.form(
        "/applications/{id}/erase",
        Access::Administrator,
        preview_application,
        erase_application,
    );
}

fn notice(visit: &Visit) -> Result {
    let privacy = Some(visit.registry().privacy()?)
        .filter(|it| !it.notice.is_empty())
        .ok_or_else(Failure::not_found)?;
    let page = visit.page(t!(visit, "privacy-notice")).lead(t!(
        visit,
        "privacy-edition",
        edition = privacy.edition
    ));
    page.narrow().show(html! {
        @for paragraph in visit.own_words(&privacy.notice).split("\n\n") { p.lines dir="auto" { (paragraph.trim()) } }
        @if let Some(days) = privacy.keep_documents_days { p.muted { (t!(visit, "privacy-documents-kept", days = days)) } }
        @if let Some(days) = privacy.keep_applications_days { p.muted { (t!(visit, "privacy-applications-kept", days = days)) } }
    })
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct ExportQuery {
    /// JSON if not given.
    #[param(inline)]
    format: Packing,
}

pub(super) fn export(visit: &Visit) -> Result {
    let (id, ExportQuery { format }) = (visit.path("id")?, visit.parameters()?);
    let write = |out: &mut (dyn std::io::Write + Send)| {
        Ok(visit.registry().export_registrant(&visit.actor, id, format, out)?)
    };
    Ok(Reply::spooled(EXPORT_TYPES[usize::from(format == Packing::Zip)], write)?
        .download(&format!("registrant-{id}.{format}")))
}

fn preview(visit: &Visit, it: &Erasure, lead: &str, back: &str, more: Markup) -> Result {
    let form = visit.own_form();
    let counts = [
        ("applications", it.applications),
        ("documents", it.documents),
        ("invoices", it.invoices),
        ("users", it.accounts),
        ("erase-notices", it.notices),
        ("cases", it.cases),
    ];
    visit
        .page(t!(visit, "erase"))
        .lead(t!(visit, lead, name = &it.name))
        .back(back, it.name.clone())
        .narrow()
        .show(html! {
            (ui::stats(visit, &counts))
            @for warning in &it.warnings { (ui::notice(Tone::Warn, visit.say(warning))) }
            (more)
            (form.wrap(html! {
                (form.textarea("reason", "reason", 2).hint("erase-reason-hint"))
                div.actions { button.danger { (t!(visit, "erase-submit")) } }
            }))
        })
}

fn preview_registrant(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    let (erasure, path) =
        (visit.registry().erase_registrant(&visit.actor, id, "", false)?, registrant_path(id));
    let export =
        shown::quiet_button(visit, &format!("{path}/export?format=zip"), "registrant-export");
    preview(visit, &erasure, "erase-lead", &path, html! { p { (export) } })
}

fn preview_application(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    let erasure = visit.registry().erase_application(&visit.actor, id, "", false)?;
    preview(visit, &erasure, "erase-application-lead", &format!("/applications/{id}"), html! {})
}

fn erased(visit: &Visit, erasure: &Erasure, next: &str) -> Result {
    visit.warn(&erasure.warnings);
    visit.done(t!(visit, "erased"), next)
}

fn erase_registrant(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    erased(
        visit,
        &visit.registry().erase_registrant(&visit.actor, id, visit.value("reason"), true)?,
        &registrant_path(id),
    )
}

fn erase_application(visit: &Visit) -> Result {
    let id = visit.path("id")?;
    erased(
        visit,
        &visit.registry().erase_application(&visit.actor, id, visit.value("reason"), true)?,
        &format!("/applications/{id}"),
    )
}
