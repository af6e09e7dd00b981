use bookland_registry::Page;
use bookland_registry::accounts::Limit;
use bookland_registry::agency::{
    Application, ApplicationFilter, ApplicationForm, ApplicationId, Decision, Response, Verdict,
};
use jiff::civil::Date;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::kit::Access::{Applicant, SignedIn, Staff};
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "POST /api/v1/applications",
            Applicant,
            "addApplication",
            "Apply for a block, single numbers or an ISSN",
        )
        .describe("A newcomer needs no token, and gives `applicant` with an email address.")
        .idempotent()
        .created()
        .takes(|visit, form: ApplicationForm| {
            Ok(visit.registry().apply(&visit.actor, &form, visit.key()?.as_ref())?)
        })
        .limit(Limit::PUBLIC_FORM);
    routes
        .api(
            "GET /api/v1/applications",
            SignedIn,
            "listApplications",
            "List applications, newest first",
        )
        .query::<ApplicationFilter>()
        .lists(list);
    routes
        .api("GET /api/v1/applications/{id}", SignedIn, "getApplication", "Show an application")
        .gives(|visit| {
            tagged(visit, visit.registry().application(&visit.actor, visit.path("id")?)?)
        });
    routes
        .api(
            "GET /api/v1/applications/{id}/dossier",
            Staff,
            "getDossier",
            "Show all that bears on a decision",
        )
        .gives(|visit| {
            let dossier = visit.registry().dossier(&visit.actor, visit.path("id")?)?;
            visit.tag(dossier.application.version);
            Ok(dossier)
        });
    routes
        .api("POST /api/v1/applications/{id}/decision", Staff, "decideApplication", "Approve, reject or ask for more")
        .describe("An approval makes the registrant, grants the numbers and queues the notice, all or none.")
        .idempotent()
        .versioned()
        .takes(|visit, verdict: Verdict| {
            let decision = Decision { verdict, version: visit.version()?, key: visit.key()? };
            tagged(visit, visit.registry().decide(&visit.actor, visit.path("id")?, &decision)?)
        });
    routes
        .api(
            "POST /api/v1/applications/decisions",
            Staff,
            "decideApplications",
            "Give several applications the same decision",
        )
        .describe("Each is decided or refused by itself.")
        .takes(|visit, it: Decisions| {
            let applications: Vec<_> =
                it.applications.iter().map(|it| (it.id, it.version)).collect();
            Ok(visit.registry().decide_each(&visit.actor, &applications, &it.decision)?)
        });
    routes
        .api(
            "POST /api/v1/applications/{id}/response",
            SignedIn,
            "respondToApplication",
            "Answer, correct, withdraw or appeal",
        )
        .takes(|visit, said: Response| {
            tagged(visit, visit.registry().respond(&visit.actor, visit.path("id")?, &said)?)
        });
    routes
        .api(
            "POST /api/v1/applications/{id}/payment",
            Staff,
            "recordPayment",
            "Record that a fee is paid, or due again",
        )
        .takes(|visit, it: Payment| {
            tagged(
                visit,
                visit.registry().set_fee_paid(&visit.actor, visit.path("id")?, it.paid_on)?,
            )
        });
    routes
        .api(
            "GET /api/v1/applications/follow/{secret}",
            Applicant,
            "getApplicationBySecret",
            "Show an application by its secret",
        )
        .gives(|visit| {
            Ok(visit.registry().follow_application(&visit.path::<String>("secret")?)?)
        });
    routes
        .api(
            "POST /api/v1/applications/follow/{secret}",
            Applicant,
            "respondToApplicationBySecret",
            "Answer, correct, withdraw or appeal, by the secret",
        )
        .takes(|visit, said: Response| {
            Ok(visit.registry().respond_by_link(&visit.path::<String>("secret")?, &said)?)
        })
        .limit(Limit::PUBLIC_FORM);
}

fn tagged(visit: &Visit, application: Application) -> Result<Application> {
    visit.tag(application.version);
    Ok(application)
}

fn list(visit: &Visit) -> Result<Page<Application>> {
    Ok(visit.registry().applications(&visit.actor, &visit.parameters()?, visit.paging()?)?)
}

#[derive(Deserialize, ToSchema)]
struct Payment {
    // Leaving it out must not undo a payment.
    /// Null makes the fee due again.
    #[serde(deserialize_with = "Option::deserialize")]
    #[schema(required)]
    paid_on: Option<Date>,
}

#[derive(Deserialize, ToSchema)]
struct Decisions {
    applications: Vec<ApplicationRead>,
    decision: Verdict,
}

#[derive(Deserialize, ToSchema)]
struct ApplicationRead {
    id: ApplicationId,
    /// If it is given and the application has changed since, that one is not decided.
    version: Option<u64>,
}
