use bookland_audit::{Event, ReportFormat, TableFormat};
use bookland_registry::accounts::Limit;
use serde::Deserialize;
use serde_json::json;
use utoipa::{IntoParams, ToSchema};

use super::{FileQuery, Job, MendQuery, XLSX, annotated_file, audit, mended_file, report_file};
use crate::kit::{Access, Endpoint, JSON_LINES, Reply, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    let check = routes.api("POST /api/v1/check", Access::Public, "checkFile", "Check a file");
    takes_catalogue(check)
        .describe(
            "Takes a table, a list, MARC, ONIX or a catalogue's export. As JSON Lines, the answer has a finding for \
             every value, as `bookland check --json` prints it. A record that cannot be read has a line with \
             only `file`, `record` and `error`. The header `Bookland-Problems` counts both.",
        )
        .query::<ReportQuery>()
        .sends(&[JSON_LINES, "text/csv", XLSX, "text/html"], check_file)
        .limit(Limit::UPLOAD);
    routes
        .api("POST /api/v1/fix", Access::Public, "fixFile", "Mend a file")
        .upload_beside("report")
        .query::<FileQuery>()
        .describe(
            "Gives the same file with its repairable values mended. The headers `Bookland-Mended` \
             and `Bookland-Problems` count what was mended and what is left. \
             `Bookland-Likely` counts the invalid values that have a likely reading, and \
             `Bookland-Tidied` the steps of tidying. As a form, the request may have a `report` \
             whose Accept column is followed.",
        )
        .query::<MendQuery>()
        .sends(&["application/octet-stream"], mended_file)
        .limit(Limit::UPLOAD);
    let annotate =
        routes.api("POST /api/v1/annotate", Access::Public, "annotateFile", "Annotate a file");
    takes_catalogue(annotate)
        .describe("Gives the table with the verdict on each row's identifiers beside it. Nothing is looked up.")
        .query::<AnnotateQuery>()
        .sends(&["text/csv", XLSX], annotate_file)
        .limit(Limit::UPLOAD);
}

fn takes_catalogue(endpoint: Endpoint) -> Endpoint {
    endpoint.upload().query::<FileQuery>()
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Report {
    #[default]
    Jsonl,
    Csv,
    Xlsx,
    Html,
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct ReportQuery {
    /// JSON Lines unless another is named.
    #[param(inline)]
    format: Report,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum AnnotatedAs {
    Csv,
    Xlsx,
}

#[derive(Deserialize, IntoParams)]
struct AnnotateQuery {
    /// Otherwise delimited text stays as it is, and anything else becomes a workbook.
    #[param(inline)]
    format: Option<AnnotatedAs>,
}

fn annotate_file(visit: &Visit) -> Result {
    let format = visit.parameters::<AnnotateQuery>()?.format.map(|format| match format {
        AnnotatedAs::Csv => TableFormat::Csv,
        AnnotatedAs::Xlsx => TableFormat::Xlsx,
    });
    annotated_file(visit, format)
}

fn check_file(visit: &Visit) -> Result {
    match visit.parameters::<ReportQuery>()?.format {
        Report::Jsonl => findings(visit),
        Report::Csv => report_file(visit, ReportFormat::Csv),
        Report::Xlsx => report_file(visit, ReportFormat::Xlsx),
        Report::Html => report_file(visit, ReportFormat::Html),
    }
}

fn findings(visit: &Visit) -> Result {
    Reply::spooled(JSON_LINES, |out| {
        let summary = audit(visit, Job::Check, &mut |event| {
            Ok(match event {
                Event::Value(value) => value.write_json_line(&mut &mut *out),
                Event::Broken(broken) => {
                    let line = json!({"file": broken.file, "record": broken.record, "error": broken.cause});
                    writeln!(out, "{line}")
                }
            }?)
        })?;
        visit.add_header("bookland-problems", summary.counts.problems().to_string());
        Ok(())
    })
}
