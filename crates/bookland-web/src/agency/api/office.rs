//! Policy, notices, reports and moving in.

use bookland_record::DateOrder;
use bookland_registry::agency::{MovedIn, Period, Policy, RowRemark, Statistic};
use bookland_registry::mail::{Notice, NoticeState, Template, TemplateText};
use serde::Deserialize;

use crate::agency::{downloads, moving, outbox, reports};
use crate::kit::Access::{Administrator, Applicant, Staff};
use crate::kit::shape::shapes;
use crate::kit::{Endpoint, Result, Routes, Visit};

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
            let policy = Policy { version: visit.version()?, ..policy };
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
        .flag("dry_run", "Report what would happen, and change nothing.")
        .flag("complete", "The file lists every number ever used.")
        .repeated("map", "`COLUMN=HEADING`, for a heading that is not recognised.")
        .choice("date_order", "How to read a date such as 03/04/2027.", DateOrder::ALL)
        .query("group", "The group of bare registrant codes, such as `978-951`, or `979-0`.")
        .uploads()
        .gives(|visit| moving::run(visit, visit.uploads()?, visit.flag("dry_run")));
}

fn tagged_policy(visit: &Visit, policy: Policy) -> Result<Policy> {
    visit.tag(policy.version);
    Ok(policy)
}

fn notice_routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/notices", Staff, "listNotices", "List the outbox, newest first")
        .choice("state", "", NoticeState::ALL)
        .lists(|visit| {
            Ok(visit.registry().outbox(&visit.actor, visit.optional("state")?, visit.paging()?)?)
        });
    routes
        .api("GET /api/v1/notices/{id}", Staff, "getNotice", "Show a notice")
        .gives(|visit| Ok(visit.registry().notice(&visit.actor, visit.path("id")?)?));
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
        .lists(|visit| visit.cut(visit.registry().templates(&visit.actor)?));
    routes
        .api(
            "GET /api/v1/templates/{kind}",
            Staff,
            "getTemplate",
            "Show the wording of one kind of notice",
        )
        .gives(|visit| tagged_template(visit, outbox::template(visit)?));
    routes
        .api(
            "PUT /api/v1/templates/{kind}",
            Administrator,
            "replaceTemplate",
            "Reword a kind of notice",
        )
        .versioned()
        .takes(|visit, text: TemplateText| set_template(visit, Some(&text)));
    routes
        .api(
            "POST /api/v1/templates/{kind}/reset",
            Administrator,
            "resetTemplate",
            "Bring back the standard wording",
        )
        .versioned()
        .gives(|visit| set_template(visit, None));
}

fn tagged_template(visit: &Visit, template: Template) -> Result<Template> {
    visit.tag(template.version);
    Ok(template)
}

fn set_template(visit: &Visit, text: Option<&TemplateText>) -> Result<Template> {
    let (kind, version) = (visit.path("kind")?, Some(visit.version()?));
    tagged_template(visit, visit.registry().set_template(&visit.actor, kind, text, version)?)
}

fn by_period(endpoint: Endpoint) -> Endpoint {
    endpoint
        .choice("period", "A year if not given.", Period::ALL)
        .query("from", "The first day to count, as YYYY-MM-DD in UTC.")
        .query("to", "The last day to count.")
}

fn report_routes(routes: &mut Routes) {
    by_period(routes.api(
        "GET /api/v1/reports/statistics",
        Staff,
        "listStatistics",
        "Count blocks, numbers and applications",
    ))
    .lists(|visit| visit.cut(visit.registry().statistics(&visit.actor, reports::query(visit)?)?))
    .heavy();
    by_period(routes.api(
        "GET /api/v1/reports/statistics/file",
        Staff,
        "exportStatistics",
        "Download the statistics",
    ))
    .choice("format", "CSV if not given.", &["csv", "xlsx"])
    .sends(&downloads::table_types(), downloads::statistics)
    .heavy();
    routes
        .api(
            "GET /api/v1/reports/global-register",
            Staff,
            "exportGlobalRegister",
            "Download the Global Register file",
        )
        .choice("scheme", "The ISBN if not given.", &["isbn", "ismn"])
        .choice("format", "CSV if not given.", &["csv", "xlsx"])
        .sends(&downloads::table_types(), downloads::global_register)
        .heavy();
}

#[derive(Deserialize)]
struct Resending {
    to: Option<String>,
}

shapes! {
    Resending as "Resending" {
        /// Another address to send it to.
        to
    }
    Policy as "Policy" [defaults] {
        first_block_size, largest_first_block,
        /// How many years a block should last.
        planning_years,
        /// The percentage of its numbers that a registrant must use before another block.
        used_before_next_block,
        /// The percentage of its used numbers that must have their metadata.
        reported_before_more,
        most_single_numbers, new_imprint_needs_isbn, other_countries, block_fee, single_number_fee, issn_fee, version
    }
    Notice as "Notice" {
        id, kind, state, registrant, to, subject,
        /// Null for an invitation or a password reset, which only its recipient may read.
        body,
        attempts, error, queued_at, due_at, sent_at
    }
    TemplateText as "TemplateText" { subject, body }
    Template as "Template" { kind, placeholders, edited, version; text }
    Statistic as "Statistic" {
        /// Such as `2027`, `2027-Q1` or `2027-03`; `undated` for what moved in without a date.
        period,
        scheme, measure,
        /// The size, state, form or language.
        value,
        count
    }
    /// Something to say about a row, or with no row about a sheet.
    RowRemark as "RowRemark" { file, sheet, record, field; message }
    MovedIn as "MovedIn" {
        /// False after a dry run, and whenever there is a fault.
        stored,
        registrants, blocks,
        /// The blocks of which nothing says how far they have been used.
        closed_blocks,
        numbers,
        /// The registrants that were there already, and got details that they lacked.
        filled_registrants,
        /// Likewise the blocks that got their date, or a higher used-through.
        filled_blocks,
        /// Likewise the numbers that got a title or other details, or became void.
        filled_numbers,
        /// The blocks that an earlier move closed, and whose use is now known.
        opened_blocks,
        faults, warnings,
        /// Each block whose numbers the files name, before and after them. Jumps come first.
        moves,
        /// The prefixes that the files name but give to nobody, and that will not be granted.
        kept_prefixes
    }
}
