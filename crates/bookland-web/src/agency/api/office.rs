//! Policy, notices, reports and moving in.

use bookland_registry::agency::Policy;
use bookland_registry::agency::StatisticsQuery;
use bookland_registry::mail::{NoticeState, Template, TemplateText};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::agency::{downloads, moving, outbox};
use crate::kit::Access::{Administrator, Applicant, Staff};
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    policy_routes(routes);
    notice_routes(routes);
    report_routes(routes);
}

fn policy_routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/policy", Applicant, "getPolicy", "Show the agency's policy")
        .gives(|visit| tagged_policy(visit, visit.registry().policy()?));
    routes
        .api("PUT /api/v1/policy", Administrator, "replacePolicy", "Replace the policy")
        .describe("What is left out goes back to its default.")
        .versioned()
        .takes(|visit, policy: Policy| {
            let policy = Policy {
                version: visit.version_or(|| Ok(visit.registry().policy()?.version))?,
                ..policy
            };
            tagged_policy(visit, visit.registry().set_policy(&visit.actor, &policy)?)
        });
    routes
        .api(
            "POST /api/v1/move-in",
            Administrator,
            "moveIn",
            "Add registrants, blocks and numbers from a table",
        )
        .describe(
            "With any fault nothing is stored. A second run adds only what is new. To send several \
             files together, send a form with a part named `file` for each.",
        )
        .query::<moving::MoveInQuery>()
        .uploads()
        .gives(|visit| {
            moving::run(visit, visit.uploads()?, visit.parameters::<moving::MoveInQuery>()?.dry_run)
        });
}

fn tagged_policy(visit: &Visit, policy: Policy) -> Result<Policy> {
    visit.tag(policy.version);
    Ok(policy)
}

#[derive(Deserialize, IntoParams)]
struct NoticeQuery {
    #[param(inline)]
    state: Option<NoticeState>,
}

fn notice_routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/notices", Staff, "listNotices", "List the outbox, newest first")
        .query::<NoticeQuery>()
        .lists(|visit| {
            let NoticeQuery { state } = visit.parameters()?;
            Ok(visit.registry().outbox(&visit.actor, state, visit.paging()?)?)
        });
    routes
        .api("GET /api/v1/notices/{id}", Staff, "getNotice", "Show a notice")
        .gives(|visit| Ok(visit.registry().notice(&visit.actor, visit.path("id")?)?));
    routes
        .api(
            "POST /api/v1/notices/resend",
            Staff,
            "resendFailedNotices",
            "Send every failed notice again",
        )
        .describe("A failed invitation or password reset needs a new link instead.")
        .gives(|visit| Ok(Resent { resent: visit.registry().resend_failed(&visit.actor)? }));
    routes
        .api("POST /api/v1/notices/{id}/resend", Staff, "resendNotice", "Send a notice again")
        .takes(|visit, it: Resending| {
            Ok(visit.registry().resend_notice(&visit.actor, visit.path("id")?, it.to.as_deref())?)
        });
    routes
        .api(
            "POST /api/v1/notices/{id}/cancel",
            Staff,
            "cancelNotice",
            "Stop a notice from being sent",
        )
        .gives(|visit| Ok(visit.registry().cancel_notice(&visit.actor, visit.path("id")?)?));
    routes
        .api(
            "GET /api/v1/templates",
            Staff,
            "listTemplates",
            "List the wording of each kind of notice",
        )
        .query::<outbox::TemplateQuery>()
        .lists(|visit| visit.cut(outbox::all_templates(visit)?));
    routes
        .api(
            "GET /api/v1/templates/{kind}",
            Staff,
            "getTemplate",
            "Show the wording of one kind of notice",
        )
        .query::<outbox::TemplateQuery>()
        .gives(|visit| tagged_template(visit, outbox::template(visit)?));
    routes
        .api(
            "PUT /api/v1/templates/{kind}",
            Administrator,
            "replaceTemplate",
            "Reword a kind of notice",
        )
        .versioned()
        .query::<outbox::TemplateQuery>()
        .takes(|visit, text: TemplateText| {
            tagged_template(visit, outbox::set_template(visit, Some(&text))?)
        });
    routes
        .api(
            "POST /api/v1/templates/{kind}/reset",
            Administrator,
            "resetTemplate",
            "Bring back the standard wording",
        )
        .versioned()
        .query::<outbox::TemplateQuery>()
        .gives(|visit| tagged_template(visit, outbox::set_template(visit, None)?));
}

fn tagged_template(visit: &Visit, template: Template) -> Result<Template> {
    visit.tag(template.version);
    Ok(template)
}

fn report_routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/reports/statistics",
            Staff,
            "listStatistics",
            "Count blocks, numbers and applications",
        )
        .query::<StatisticsQuery>()
        .lists(|visit| visit.cut(visit.registry().statistics(&visit.actor, visit.parameters()?)?))
        .heavy();
    routes
        .api(
            "GET /api/v1/reports/statistics/file",
            Staff,
            "exportStatistics",
            "Download the statistics",
        )
        .query::<StatisticsQuery>()
        .query::<downloads::TableQuery>()
        .sends(&downloads::table_types(), downloads::statistics)
        .heavy();
    routes
        .api(
            "GET /api/v1/reports/global-register",
            Staff,
            "exportGlobalRegister",
            "Download the Global Register file",
        )
        .query::<downloads::RegisterQuery>()
        .query::<downloads::TableQuery>()
        .sends(&downloads::table_types(), downloads::global_register)
        .heavy();
}

#[derive(Deserialize, ToSchema)]
struct Resending {
    /// Another address to send it to.
    to: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct Resent {
    resent: u64,
}
