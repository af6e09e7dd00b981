use bookland_formats::catalogue::ExportFormat;

use crate::catalogue::{export, import};
use crate::kit::Access::SignedIn;
use crate::kit::{Reply, Result, Routes, Visit};

const JSON_LINES: &str = "application/x-ndjson";
const YES_OR_NO: &[&str] = &["true", "false"];

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("POST /api/v1/imports", SignedIn, "importFile", "Import ONIX, MARC or a spreadsheet")
        .describe("The answer has a line of JSON for each record, as `bookland import --json` prints it. Sending a file again changes nothing and uses no further number, so a retry needs no key.")
        .upload()
        .choice("dry_run", "Only say what would happen.", YES_OR_NO)
        .choice("assign", "Give a number to each row that has none.", YES_OR_NO)
        .choice("fill_publisher", "Fill a blank publisher, imprint or country with the registrant's.", YES_OR_NO)
        .query("registrant", "Whose file it is.")
        .query("block", "The block to take numbers from.")
        .choice("date_order", "How dates in figures are ordered.", &["dmy", "mdy", "ymd"])
        .query("sheet", "The sheet of a workbook.")
        .query("map", "FIELD=HEADING, for a column whose heading is not recognised. It may be repeated.")
        .query("correction", "Why published records that the file changes were wrong.")
        .sends(&[JSON_LINES], import_file);
    let formats: Vec<_> = ExportFormat::ALL.iter().map(|format| format.word()).collect();
    let media_types: Vec<_> = ExportFormat::ALL.iter().map(|format| format.media_type()).collect();
    routes
        .api("GET /api/v1/exports", SignedIn, "exportFile", "Export the catalogue")
        .needs("format", &format!("One of {}.", formats.join(", ")))
        .query("registrant", "Only this registrant's.")
        .query("block", "Only within this prefix.")
        .query("imprint", "Only this imprint.")
        .query("changed_since", "A date, or a time with its offset.")
        .sends(&media_types, export::download)
        .heavy();
}

fn import_file(visit: &Visit) -> Result {
    let mut options = import::options(visit)?;
    // A misspelt `dry_run` must not import for good.
    options.dry_run = visit.optional("dry_run")?.unwrap_or_default();
    let input = visit.upload()?.input()?;
    Reply::spooled(JSON_LINES, |out| {
        let mut written = Ok(());
        visit.registry().import(&visit.actor, input, &options, |line| {
            if written.is_ok() {
                written = serde_json::to_writer(&mut *out, &line)
                    .map_err(std::io::Error::from)
                    .and_then(|()| out.write_all(b"\n"));
            }
        })?;
        Ok(written?)
    })
}
