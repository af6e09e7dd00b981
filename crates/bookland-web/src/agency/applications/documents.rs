//! Sending, fetching and removing an application's documents.

use bookland_registry::accounts::Limit;
use bookland_registry::agency::{Application, Document, MAX_DOCUMENT_BYTES, RequirementName};
use maud::{Markup, html};

use super::Door;
use crate::agency::shown;
use crate::kit::{Access, Reply, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    use Access::{Applicant, SignedIn};
    routes
        .post("/applications/{id}/attach/{requirement}", SignedIn, super::show, attach)
        .document();
    routes.get("/applications/{id}/documents/{document}", SignedIn, download);
    routes.post("/applications/{id}/documents/{document}/remove", SignedIn, super::show, remove);
    routes
        .post("/applications/follow/{secret}/attach/{requirement}", Applicant, super::show, attach)
        .document()
        .limit(Limit::UPLOAD);
    routes.get("/applications/follow/{secret}/documents/{document}", Applicant, download);
    routes.post(
        "/applications/follow/{secret}/documents/{document}/remove",
        Applicant,
        super::show,
        remove,
    );
}

pub(super) fn card(visit: &Visit, application: &Application, door: &Door) -> Result<Markup> {
    let (papers, base, is_open) =
        (visit.registry().papers(door.pass(visit))?, door.path(), application.state.is_open());
    if papers.documents.is_empty() && (papers.asked.is_empty() || !is_open) {
        return Ok(html! {});
    }
    let files = |wanted: &dyn Fn(&Document) -> bool| {
        html! { ul.plain.entries {
            @for it in papers.documents.iter().filter(|it| wanted(it)) { li {
                @let path = format!("{base}/documents/{}", it.id);
                span { a href=(path) { bdi { (it.name) } } " " small { (t!(visit, "kilobytes", count = ui::count(visit, it.size.div_ceil(1000) as u64))) } }
                @if is_open || door.is_staff(visit) { (visit.form(&format!("{path}/remove")).button("document-remove", "quiet")) }
            } }
        } }
    };
    let hint = t!(visit, "document-hint", megabytes = MAX_DOCUMENT_BYTES / 1_000_000);
    Ok(shown::card(
        visit,
        "documents",
        html! {
            @if is_open && !papers.missing.is_empty() && !door.is_staff(visit) { (ui::notice(Tone::Warn, t!(visit, "documents-needed"))) }
            @for asked in &papers.asked {
                @let (label, is_missing) = (visit.own_words(&asked.label), papers.missing.contains(&asked.name));
                h3 { bdi { (label) } @if is_open && is_missing { " " (ui::badge(Tone::Warn, &t!(visit, "document-missing"))) } }
                (files(&|it| it.requirement == asked.name))
                @if is_open {
                    @let action = format!("{base}/attach/{}", asked.name);
                    @let form = visit.form(&action);
                    @let is_shown = is_missing && !door.is_staff(visit) || visit.uri.path() == action;
                    (shown::fold(visit, "document-add", is_shown, form.wrap(html! {
                        (form.file("document").labelled(label).hint_text(hint.clone()))
                        (form.submit("document-send"))
                    })))
                }
            }
            (files(&|it| papers.asked.iter().all(|asked| asked.name != it.requirement)))
        },
    ))
}

pub(in crate::agency) fn store(visit: &Visit, requirement: &RequirementName) -> Result<Document> {
    let (door, upload) = (Door::of(visit)?, visit.upload()?);
    Ok(visit.registry().attach(door.pass(visit), requirement, &upload.name, upload.open()?)?)
}

fn attach(visit: &Visit) -> Result {
    let document = store(visit, &visit.path("requirement")?)?;
    visit.done(t!(visit, "document-added", name = document.name), &Door::of(visit)?.path())
}

/// A stranger's file is never shown as a page of this site.
pub(in crate::agency) fn download(visit: &Visit) -> Result {
    let (document, content) =
        visit.registry().document(Door::of(visit)?.pass(visit), visit.path("document")?)?;
    let reply = Reply::bytes(document.format.media_type(), content).download(&document.name);
    Ok(reply.header("content-security-policy", "default-src 'none'; sandbox allow-downloads"))
}

fn remove(visit: &Visit) -> Result {
    let door = Door::of(visit)?;
    visit.registry().remove_document(door.pass(visit), visit.path("document")?)?;
    visit.done(t!(visit, "document-removed"), &door.path())
}
