use bookland_id::Scheme;
use bookland_registry::agency::{Details, Duplicate, Registrant, RegistrantFilter, TakeOver};
use bookland_registry::{RegistrantId, RegistrantStatus};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::kit::Access::{Owner, SignedIn, Staff};
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/registrants", Staff, "listRegistrants", "List registrants by name")
        .query::<RegistrantQuery>()
        .lists(|visit| {
            let RegistrantQuery { q, status } = visit.parameters()?;
            let filter = RegistrantFilter { query: q, status };
            Ok(visit.registry().registrants(&visit.actor, &filter, visit.paging()?)?)
        });
    routes
        .api("POST /api/v1/registrants", Staff, "addRegistrant", "Add a registrant")
        .query::<Distinction>()
        .created()
        .takes(|visit, details: Details| {
            let Distinction { distinct } = visit.parameters()?;
            tagged(visit, visit.registry().add_registrant(&visit.actor, &details, distinct)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/duplicates",
            Staff,
            "findDuplicates",
            "Find the registrants that some details may describe",
        )
        .takes(|visit, details: Details| {
            Ok(Duplicates { items: visit.registry().likely_duplicates(&visit.actor, &details)? })
        });
    routes
        .api(
            "GET /api/v1/registrants/owing",
            Staff,
            "listMetadataOwed",
            "List the registrants that owe metadata",
        )
        .lists(|visit| Ok(visit.registry().metadata_owed(&visit.actor, visit.paging()?)?));
    routes
        .api("POST /api/v1/take-overs", Staff, "recordTakeOver", "Record a take-over")
        .created()
        .takes(|visit, request: TakeOver| {
            Ok(visit.registry().take_over(&visit.actor, &request)?)
        });
    routes
        .api("GET /api/v1/registrants/{id}", SignedIn, "getRegistrant", "Show a registrant")
        .gives(|visit| {
            tagged(visit, visit.registry().registrant(&visit.actor, visit.path("id")?)?)
        });
    routes
        .api(
            "PUT /api/v1/registrants/{id}",
            Owner,
            "replaceRegistrant",
            "Replace a registrant's details",
        )
        .versioned()
        .takes(|visit, details: Details| {
            let (id, version) = (visit.path("id")?, visit.version()?);
            tagged(visit, visit.registry().edit_registrant(&visit.actor, id, &details, version)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/{id}/status",
            Owner,
            "setRegistrantStatus",
            "Suspend, end or reinstate a registrant",
        )
        .describe("An owner may only say that theirs has ceased or moved abroad.")
        .takes(|visit, it: StatusChange| {
            tagged(
                visit,
                visit.registry().set_registrant_status(
                    &visit.actor,
                    visit.path("id")?,
                    it.status,
                    &it.reason,
                )?,
            )
        });
    routes
        .api(
            "GET /api/v1/registrants/{id}/standing",
            SignedIn,
            "getStanding",
            "Show how a registrant has used its numbers",
        )
        .query::<StandingQuery>()
        .gives(|visit| {
            let scheme = visit.parameters::<StandingQuery>()?.scheme.unwrap_or(Scheme::Isbn);
            Ok(visit.registry().standing(&visit.actor, visit.path("id")?, scheme)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/{id}/remind",
            Staff,
            "remindRegistrant",
            "Ask a registrant for the metadata that it owes",
        )
        .gives(|visit| Ok(visit.registry().remind(&visit.actor, visit.path("id")?)?));
    routes
        .api(
            "POST /api/v1/registrants/reminders",
            Staff,
            "remindRegistrants",
            "Ask several registrants for the metadata that they owe",
        )
        .takes(|visit, it: Reminders| {
            Ok(visit.registry().remind_each(&visit.actor, &it.registrants)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/{id}/merge",
            Staff,
            "mergeRegistrant",
            "Merge a registrant that was entered twice into its other entry",
        )
        .takes(|visit, it: Merge| {
            Ok(visit.registry().merge_registrant(
                &visit.actor,
                visit.path("id")?,
                it.into,
                it.dry_run,
            )?)
        });
}

#[derive(Deserialize, ToSchema)]
struct Reminders {
    registrants: Vec<RegistrantId>,
}

#[derive(Deserialize, ToSchema)]
struct Merge {
    /// The entry that stays.
    into: RegistrantId,
    /// Only says what would pass.
    #[serde(default)]
    dry_run: bool,
}

#[derive(Deserialize, IntoParams)]
struct RegistrantQuery {
    /// Part of a name, imprint or email address; or a prefix or number that it holds.
    q: Option<String>,
    #[param(inline)]
    status: Option<RegistrantStatus>,
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct Distinction {
    /// Confirms that it is not the registrant that it resembles.
    distinct: bool,
}

#[derive(Deserialize, IntoParams)]
struct StandingQuery {
    /// The ISBN if not given.
    #[param(inline)]
    scheme: Option<Scheme>,
}

fn tagged(visit: &Visit, registrant: Registrant) -> Result<Registrant> {
    visit.tag(registrant.version);
    Ok(registrant)
}

#[derive(Deserialize, ToSchema)]
struct StatusChange {
    status: RegistrantStatus,
    reason: String,
}

#[derive(Serialize, ToSchema)]
struct Duplicates {
    items: Vec<Duplicate>,
}
