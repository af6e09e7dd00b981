//! The privacy notice, export and erasure.

use bookland_registry::agency::Privacy;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::agency::privacy;
use crate::kit::Access::{Administrator, Applicant, Staff};
use crate::kit::Routes;

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/privacy",
            Applicant,
            "getPrivacy",
            "Show the privacy notice and the times for which things are kept",
        )
        .gives(|visit| {
            let it = visit.registry().privacy()?;
            visit.tag(it.version);
            Ok(it)
        });
    routes
        .api(
            "PUT /api/v1/privacy",
            Administrator,
            "replacePrivacy",
            "Replace the privacy notice and the times for which things are kept",
        )
        .describe("What is left out goes back to its default.")
        .versioned()
        .takes(|visit, it: Privacy| {
            let version = visit.version_or(|| Ok(visit.registry().privacy()?.version))?;
            let it = visit.registry().set_privacy(&visit.actor, &Privacy { version, ..it })?;
            visit.tag(it.version);
            Ok(it)
        });
    routes
        .api(
            "POST /api/v1/privacy/expiry",
            Administrator,
            "expire",
            "Erase now what has been kept for long enough",
        )
        .gives(|visit| Ok(visit.registry().expire(&visit.actor)?));
    routes
        .api(
            "GET /api/v1/registrants/{id}/export",
            Staff,
            "exportRegistrant",
            "Download all that is held about a registrant",
        )
        .query::<privacy::ExportQuery>()
        .sends(&privacy::EXPORT_TYPES, privacy::export)
        .heavy();
    routes
        .api(
            "POST /api/v1/registrants/{id}/erasure",
            Administrator,
            "eraseRegistrant",
            "Erase a registrant's contact details and documents",
        )
        .takes(|visit, it: ErasureRequest| {
            Ok(visit.registry().erase_registrant(
                &visit.actor,
                visit.path("id")?,
                &it.reason,
                it.confirmed,
            )?)
        });
    routes
        .api(
            "POST /api/v1/applications/{id}/erasure",
            Administrator,
            "eraseApplication",
            "Erase the application of someone who is no registrant",
        )
        .takes(|visit, it: ErasureRequest| {
            Ok(visit.registry().erase_application(
                &visit.actor,
                visit.path("id")?,
                &it.reason,
                it.confirmed,
            )?)
        });
}

#[derive(Deserialize, ToSchema)]
struct ErasureRequest {
    reason: String,
    /// Without it, the answer only says what would be erased.
    #[serde(default)]
    confirmed: bool,
}
