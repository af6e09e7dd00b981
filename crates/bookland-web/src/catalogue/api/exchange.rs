use bookland_formats::catalogue::ExportFormat;
use serde::Deserialize;
use utoipa::IntoParams;

use crate::catalogue::{export, import};
use crate::kit::Access::SignedIn;
use crate::kit::{JSON_LINES, Reply, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("POST /api/v1/imports", SignedIn, "importFile", "Import ONIX, MARC or a spreadsheet")
        .describe("The answer has a line of JSON for each record, as `bookland import --json` prints it. Sending a file again changes nothing and uses no further number, so a retry needs no key.")
        .upload()
.query::<Reporting>().query::<import::ImportQuery>()
        .sends(&[JSON_LINES], import_file);
    let media_types: Vec<_> = ExportFormat::ALL.iter().map(|format| format.media_type()).collect();
    routes
        .api("GET /api/v1/exports", SignedIn, "exportFile", "Export the catalogue")
        .describe("The header `Bookland-Summary` is a JSON object that counts the `records`, those of them that are `incomplete` or `not_whole`, and those left out. Its `warnings` are codes.")
        .query::<export::ExportQuery>()
        .sends(&media_types, export::download)
        .heavy();
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct Reporting {
    /// Only say what would happen.
    dry_run: bool,
    /// End with a line whose `summary` has the counts, and each block before and after.
    summary: bool,
}

fn import_file(visit: &Visit) -> Result {
    let mut options = import::options(visit, None)?;
    let reporting: Reporting = visit.parameters()?;
    options.dry_run = reporting.dry_run;
    let input = visit.upload()?.input()?;
    Reply::spooled(JSON_LINES, |out| {
        let mut written = Ok(());
        let summary = visit.registry().import(&visit.actor, input, &options, |line| {
            if written.is_ok() {
                written = serde_json::to_writer(&mut *out, &line)
                    .map_err(std::io::Error::from)
                    .and_then(|()| out.write_all(b"\n"));
            }
        })?;
        written?;
        if reporting.summary {
            writeln!(out, "{}", serde_json::json!({ "summary": summary }))?;
        }
        Ok(())
    })
}
