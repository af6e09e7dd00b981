use bookland_registry::accounts::Limit;
use bookland_registry::agency::{CaseState, NewCase, Resolution};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::kit::Access::{Applicant, SignedIn, Staff};
use crate::kit::Routes;

#[derive(Deserialize, IntoParams)]
struct CaseQuery {
    #[param(inline)]
    state: Option<CaseState>,
}

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "POST /api/v1/cases",
            Applicant,
            "openCase",
            "Report an error, or a number on two publications",
        )
        .created()
        .takes(|visit, new: NewCase| Ok(visit.registry().open_case(&visit.actor, &new)?))
        .limit(Limit::PUBLIC_FORM);
    routes
        .api("GET /api/v1/cases", SignedIn, "listCases", "List cases, newest first")
        .query::<CaseQuery>()
        .lists(|visit| {
            let CaseQuery { state } = visit.parameters()?;
            Ok(visit.registry().cases(&visit.actor, state, visit.paging()?)?)
        });
    routes
        .api("GET /api/v1/cases/{id}", SignedIn, "getCase", "Show a case")
        .gives(|visit| Ok(visit.registry().case(&visit.actor, visit.path("id")?)?));
    routes
        .api("POST /api/v1/cases/{id}/resolution", Staff, "closeCase", "Settle a case")
        .idempotent()
        .takes(|visit, it: Resolution| {
            Ok(visit.registry().close_case(
                &visit.actor,
                visit.path("id")?,
                &it,
                visit.key()?.as_ref(),
            )?)
        });
    routes
        .api(
            "GET /api/v1/changes",
            Applicant,
            "listChanges",
            "List void numbers, corrections and transfers, oldest first",
        )
        .describe("To keep up, send the last item's `cursor` next time.")
        .lists(|visit| Ok(visit.registry().changes(visit.paging()?)?));
}
