use bookland_formats::catalogue::ExportFormat;
use bookland_record::DateOrder;

use crate::catalogue::{export, import};
use crate::kit::Access::SignedIn;
use crate::kit::{JSON_LINES, Reply, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("POST /api/v1/imports", SignedIn, "importFile", "Import ONIX, MARC or a spreadsheet")
        .describe("The answer has a line of JSON for each record, as `bookland import --json` prints it. Sending a file again changes nothing and uses no further number, so a retry needs no key.")
        .upload()
        .flag("dry_run", "Only say what would happen.")
        .flag("summary", "End with a line whose `summary` has the counts, and each block before and after.")
        .flag("assign", "Give a number to each row that has none.")
        .flag("fill_publisher", "Fill a blank publisher, imprint or country with the registrant's.")
        .query("registrant", "Whose file it is.")
        .query("block", "The block to take numbers from.")
        .choice("date_order", "How to read a date such as 03/04/2027.", DateOrder::ALL)
        .query("sheet", "The sheet of a workbook.")
        .repeated("map", "`FIELD=HEADING`, for a heading that is not recognised.")
        .query("correction", "Why published records that the file changes were wrong.")
        .sends(&[JSON_LINES], import_file);
    let formats: Vec<_> = ExportFormat::ALL.iter().map(|format| format.word()).collect();
    let media_types: Vec<_> = ExportFormat::ALL.iter().map(|format| format.media_type()).collect();
    routes
        .api("GET /api/v1/exports", SignedIn, "exportFile", "Export the catalogue")
        .needs_choice("format", "", &formats)
        .query("registrant", "Only this registrant's.")
        .query("block", "Only within this prefix.")
        .query("imprint", "Only this imprint.")
        .query("changed_since", "A date, or a time with its offset.")
        .sends(&media_types, export::download)
        .heavy();
}

fn import_file(visit: &Visit) -> Result {
    let mut options = import::options(visit)?;
    options.dry_run = visit.flag("dry_run");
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
        if visit.flag("summary") {
            writeln!(out, "{}", serde_json::json!({ "summary": summary }))?;
        }
        Ok(())
    })
}
