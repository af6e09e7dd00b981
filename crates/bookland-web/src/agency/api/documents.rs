//! What the agency asks of applicants, and the files that they send.

use bookland_registry::accounts::Limit;
use bookland_registry::agency::{Document, Papers, RequirementName, Requirements};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::agency::applications::{Door, documents};
use crate::kit::Access::{Administrator, Applicant, SignedIn};
use crate::kit::{Result, Routes, Visit};

const MEDIA_TYPES: [&str; 3] = ["application/pdf", "image/jpeg", "image/png"];

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/requirements",
            Applicant,
            "getRequirements",
            "Show the documents and questions that applications need",
        )
        .gives(|visit| {
            let it = visit.registry().requirements()?;
            visit.tag(it.version);
            Ok(it)
        });
    routes
        .api(
            "PUT /api/v1/requirements",
            Administrator,
            "replaceRequirements",
            "Replace the documents and questions that applications need",
        )
        .describe("What is left out goes back to its default.")
        .versioned()
        .takes(|visit, it: Requirements| {
            let version = visit.version_or(|| Ok(visit.registry().requirements()?.version))?;
            let it =
                visit.registry().set_requirements(&visit.actor, &Requirements { version, ..it })?;
            visit.tag(it.version);
            Ok(it)
        });
    routes
        .api(
            "GET /api/v1/applications/{id}/documents",
            SignedIn,
            "listDocuments",
            "Show the documents that have come and that are missing",
        )
        .gives(papers);
    routes
        .api(
            "POST /api/v1/applications/{id}/documents",
            SignedIn,
            "addDocument",
            "Add a PDF, JPEG or PNG",
        )
        .query::<Purpose>()
        .upload()
        .created()
        .gives(attach)
        .document();
    routes
        .api(
            "GET /api/v1/applications/{id}/documents/{document}",
            SignedIn,
            "getDocument",
            "Download a document",
        )
        .sends(&MEDIA_TYPES, documents::download);
    routes
        .api(
            "DELETE /api/v1/applications/{id}/documents/{document}",
            SignedIn,
            "removeDocument",
            "Remove a document",
        )
        .does(remove);
    routes
        .api(
            "GET /api/v1/applications/follow/{secret}/documents",
            Applicant,
            "listDocumentsBySecret",
            "Show the documents that have come and that are missing, by the secret",
        )
        .gives(papers);
    routes
        .api(
            "POST /api/v1/applications/follow/{secret}/documents",
            Applicant,
            "addDocumentBySecret",
            "Add a PDF, JPEG or PNG, by the secret",
        )
        .query::<Purpose>()
        .upload()
        .created()
        .gives(attach)
        .document()
        .limit(Limit::UPLOAD);
    routes
        .api(
            "GET /api/v1/applications/follow/{secret}/documents/{document}",
            Applicant,
            "getDocumentBySecret",
            "Download a document, by the secret",
        )
        .sends(&MEDIA_TYPES, documents::download);
    routes
        .api(
            "DELETE /api/v1/applications/follow/{secret}/documents/{document}",
            Applicant,
            "removeDocumentBySecret",
            "Remove a document, by the secret",
        )
        .does(remove);
}

#[derive(Deserialize, IntoParams)]
struct Purpose {
    /// The name of the requirement that it meets.
    #[param(inline)]
    requirement: RequirementName,
}

fn papers(visit: &Visit) -> Result<Papers> {
    Ok(visit.registry().papers(Door::of(visit)?.pass(visit))?)
}

fn attach(visit: &Visit) -> Result<Document> {
    documents::store(visit, &visit.parameters::<Purpose>()?.requirement)
}

fn remove(visit: &Visit) -> Result<()> {
    Ok(visit.registry().remove_document(Door::of(visit)?.pass(visit), visit.path("document")?)?)
}
