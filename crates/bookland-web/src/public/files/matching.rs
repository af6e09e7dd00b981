//! Two files compared by identifier.

use std::io::{BufWriter, Write};

use bookland_audit::{
    Example, Holder, MatchFormat, Matches, Matching, Options, Presence, Summary, TableFormat,
};
use bookland_formats::input::Input;
use bookland_id::Kind;
use bookland_registry::accounts::Limit;
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::pages::data_address;
use super::{MAX_GROWTH, XLSX, capped, media_type};
use crate::kit::{Access, JSON_LINES, Reply, Result, Routes, Visit, t, ui};
use crate::public::check::tabs;

const PATH: &str = "/check/match";
const SIDES: [&str; 2] = ["left", "right"];
const ROWS_SHOWN: usize = 10;

pub(super) fn routes(routes: &mut Routes) {
    routes.form(PATH, Access::Public, show, submit).uploads().limit(Limit::UPLOAD);
    routes
        .api("POST /api/v1/match", Access::Public, "matchFiles", "Match two files by identifier")
        .named_uploads(&SIDES)
        .describe(
            "As JSON Lines, the answer has an object for each identifier, as `bookland match --json` \
             prints it. The headers `Bookland-Both`, `Bookland-Left`, `Bookland-Right`, \
             `Bookland-Differing` and `Bookland-Damaged` give the counts.",
        )
        .query::<MatchQuery>()
        .sends(&[JSON_LINES, "text/csv", XLSX], download)
        .limit(Limit::UPLOAD);
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum MatchedAs {
    #[default]
    Jsonl,
    Csv,
    Xlsx,
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct MatchQuery {
    /// JSON Lines unless another is named.
    #[param(inline)]
    format: MatchedAs,
    /// Only these results: `both`, `differing`, `left`, `right`, `damaged` or `unnumbered`.
    only: Vec<String>,
    /// Only this kind of identifier, such as `issn`.
    #[param(value_type = Option<String>)]
    kind: Option<Kind>,
    /// The first file's column, by heading or letter. Otherwise they are detected.
    left_column: Vec<String>,
    /// The same for the second file.
    right_column: Vec<String>,
    /// One sheet of the first file.
    left_sheet: Option<String>,
    /// One sheet of the second file.
    right_sheet: Option<String>,
}

fn compare(visit: &Visit, format: MatchFormat, out: &mut dyn Write) -> Result<Matches> {
    let MatchQuery { kind, left_column, right_column, left_sheet, right_sheet, .. } =
        visit.parameters()?;
    let options =
        [(left_column, left_sheet), (right_column, right_sheet)].map(|(columns, sheet)| {
            let mut options = Options::default();
            (options.ranges, options.kind, options.columns, options.sheet) =
                (visit.ranges(), kind, columns, sheet);
            options
        });
    let [left, right] = SIDES.map(|side| -> Result<Input> {
        let upload = visit
            .upload_named(side)
            .ok_or_else(|| visit.refuse(side, t!(visit, "field-file-needed")))?;
        // All of both files waits on the disk before anything is written.
        let mut room = visit.max_upload() * MAX_GROWTH + 1;
        room -=
            std::io::copy(&mut std::io::Read::take(upload.input()?, room), &mut std::io::sink())
                .map_err(bookland_formats::Error::from)?;
        if room == 0 {
            Err(visit.refuse(side, t!(visit, "file-unpacks-too-large")))
        } else {
            upload.input()
        }
    });
    let only = visit
        .values("only")
        .into_iter()
        .map(|it| it.parse().map_err(|cause| visit.refuse("only", cause)));
    let (files, only) =
        ([(left?, &options[0]), (right?, &options[1])], only.collect::<Result<_>>()?);
    capped(visit, out, |out| {
        let mut matching = Matching::default();
        (matching.output, matching.only, matching.examples) =
            (Some((format, out)), only, ROWS_SHOWN);
        bookland_audit::match_files(files, matching)
    })
}

fn download(visit: &Visit) -> Result {
    let format = match visit.parameters::<MatchQuery>()?.format {
        MatchedAs::Jsonl => None,
        MatchedAs::Csv => Some(TableFormat::Csv),
        MatchedAs::Xlsx => Some(TableFormat::Xlsx),
    };
    let (media_type, ending) = format.map_or((JSON_LINES, "jsonl"), media_type);
    let reply = Reply::spooled(media_type, |out| {
        let matches =
            compare(visit, format.map_or(MatchFormat::JsonLines, MatchFormat::Table), out)?;
        let headers = [
            "bookland-both",
            "bookland-differing",
            "bookland-left",
            "bookland-right",
            "bookland-damaged",
        ];
        for (header, presence) in headers.into_iter().zip(Presence::ALL) {
            visit.add_header(header, matches.count(presence).to_string());
        }
        Ok(())
    })?;
    Ok(reply.download(&format!("match.{ending}")))
}

fn form(visit: &Visit) -> Markup {
    let form = visit.form(PATH);
    let is_open = visit.has_problem("file")
        || ["left_column", "right_column"].iter().any(|it| !visit.value(it).is_empty());
    form.wrap(html! {
        p { (t!(visit, "match-hint", megabytes = visit.max_upload() / 1_000_000)) }
        (form.file_named("left", "match-left-file"))
        (form.file_named("right", "match-right-file"))
        details open[is_open] {
            summary { (t!(visit, "file-more")) }
            (form.text("left_column", "match-left-column").hint("file-column-hint").unmarked().short())
            (form.text("right_column", "match-right-column").unmarked().short())
        }
        div.actions {
            button { (t!(visit, "match-submit")) }
            button.quiet name="format" value="xlsx" { (t!(visit, "match-submit-workbook")) }
        }
    })
}

fn show(visit: &Visit) -> Result {
    visit.page(t!(visit, "check-title")).narrow().show(html! { (tabs(visit, PATH)) (form(visit)) })
}

fn submit(visit: &Visit) -> Result {
    if !visit.value("format").is_empty() {
        return download(visit);
    }
    let mut workbook = BufWriter::new(tempfile::tempfile()?);
    let matches = compare(visit, MatchFormat::Table(TableFormat::Xlsx), &mut workbook)?;
    let labels = Presence::ALL.map(|it| format!("match-{}", it.as_str()));
    let figures: Vec<_> =
        labels.iter().zip(Presence::ALL).map(|(label, it)| (&**label, matches.count(it))).collect();
    let page = visit.page(t!(visit, "match-title")).back(PATH, t!(visit, "match-another"));
    page.show(html! {
        @for (side, summary) in SIDES.iter().zip(&matches.summaries) {
            p { strong { (t!(visit, &format!("match-{side}-file"))) ": " bdi { (summary.file) } } br; (summary.scope()) }
            @for remark in &summary.remarks { p.muted { (crate::kit::text::sentence(remark)) } }
        }
        (ui::stats(visit, &figures))
        @if let Some(address) = data_address(workbook)? {
            div.actions { a.button download="match.xlsx" href=(address) { (t!(visit, "match-download")) } }
        } @else {
            div.card { p { (t!(visit, "match-too-large-to-link")) } (form(visit)) }
        }
        @for (label, presence) in labels.iter().zip(Presence::ALL) { (listing(visit, &matches, label, presence)) }
    })
}

fn listing(visit: &Visit, matches: &Matches, label: &str, presence: Presence) -> Markup {
    let examples = matches.examples.iter().filter(|it| it.presence == presence);
    let rows: Vec<_> = examples.map(|it| row(visit, &matches.summaries, it)).collect();
    let more = matches.left_out(presence);
    html! { @if !rows.is_empty() {
        h2 { (t!(visit, label)) " (" (ui::count(visit, rows.len() as u64 + more)) ")" }
        (ui::table(visit, &["match-identifier", "match-left-file", "match-right-file"], rows))
        @if more > 0 { p.muted { (t!(visit, "match-more", count = ui::count(visit, more))) } }
    } }
}

fn row(visit: &Visit, summaries: &[Summary; 2], example: &Example) -> Vec<Markup> {
    let first = html! {
        span.number[example.text.len() < 22] { (example.text) }
        @if !example.note.is_empty() { br; small { (example.note) } }
    };
    let sides = example.records.iter().zip(summaries).map(|(record, summary)| {
        html! {
            @if let Some(Holder { sheet, record, title, .. }) = record {
                @if !title.is_empty() { bdi { (title) } br; }
                small { @if !sheet.is_empty() { (sheet) ", " } (t!(visit, &format!("file-place-{}", summary.unit), number = *record)) }
            }
        }
    });
    [first].into_iter().chain(sides).collect()
}
