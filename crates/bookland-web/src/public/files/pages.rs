use std::fs::File;
use std::io::{BufWriter, Read, Seek, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bookland_audit::{Digest, Group, Item, Planned, Report, ReportFormat, Summary};
use bookland_id::{Form, Kind};
use bookland_registry::accounts::Limit;
use maud::{Markup, html};

use super::{Job, annotated_file, audit, catalogue, mended_file, output_name, report_file};
use crate::kit::{Access, Choice, Result, Routes, Tone, Visit, t, ui};
use crate::public::check::{status_badge, tabs};

const ROWS_PER_CAUSE: usize = 10;
const COLUMNS_SHOWN: usize = 500;
/// A result up to this size travels inside the page, so that the server keeps nothing.
const MAX_LINKED_BYTES: u64 = 6_000_000;

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/check/file", Access::Public, show, submit).uploads().limit(Limit::UPLOAD);
}

fn form(visit: &Visit) -> Markup {
    let form = visit.form("/check/file");
    let hint = t!(visit, "file-hint", megabytes = visit.max_upload() / 1_000_000);
    let forms = [Form::Isbn13, Form::Hyphenated].map(Form::as_str);
    let forms = forms.map(|name| Choice::new(name, t!(visit, &format!("written-{name}"))));
    let forms = [Choice::new("", t!(visit, "file-to-same"))].into_iter().chain(forms).collect();
    let likely =
        Choice::new("likely", t!(visit, "file-accept-likely")).hint(t!(visit, "file-accept-hint"));
    let steps = ["move-invalid", "split-qualifiers", "add-isbn13"];
    let steps = steps.map(|step| Choice::new(step, t!(visit, &format!("file-tidy-{step}")))).into();
    let is_open = ["file", "report"].iter().any(|it| visit.has_problem(it))
        || ["column", "to", "tidy"].iter().any(|it| !visit.value(it).is_empty());
    form.wrap(html! {
        (form.file("file").hint_text(hint))
        (form.checkboxes("accept", "file-accept", vec![likely]).optional().unmarked())
        details open[is_open] {
            summary { (t!(visit, "file-more")) }
            (form.text("column", "file-column").hint("file-column-hint").unmarked().short())
            (form.select("to", "file-to", forms).short())
            (form.file_named("report", "file-choices").hint("file-choices-hint").unmarked())
            (form.checkboxes("tidy", "file-tidy", steps).optional().unmarked())
        }
        div.actions {
            button { (t!(visit, "file-submit")) }
            button.quiet name="output" value="mended" { (t!(visit, "file-submit-fix")) }
            button.quiet name="output" value="annotated" { (t!(visit, "file-submit-annotate")) }
            button.quiet name="output" value="report" { (t!(visit, "file-submit-report")) }
        }
    })
}

fn show(visit: &Visit) -> Result {
    visit
        .page(t!(visit, "check-title"))
        .narrow()
        .show(html! { (tabs(visit, "/check/file")) (form(visit)) })
}

fn submit(visit: &Visit) -> Result {
    match visit.value("output") {
        "mended" => mended_file(visit),
        "annotated" => annotated_file(visit, None),
        "report" => report_file(visit, ReportFormat::Xlsx),
        _ => report(visit),
    }
}

/// A link that holds the file itself, unless that is too large.
pub(super) fn data_address(mut written: BufWriter<File>) -> Result<Option<String>> {
    written.flush()?;
    let (mut file, mut bytes) = (written.get_ref(), Vec::new());
    if file.stream_position()? > MAX_LINKED_BYTES {
        return Ok(None);
    }
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(Some(format!("data:application/octet-stream;base64,{}", STANDARD.encode(bytes))))
}

fn report(visit: &Visit) -> Result {
    let upload = catalogue(visit)?;
    let can_mend = bookland_audit::mends(upload.input()?.format());
    let spool = || tempfile::tempfile().map(BufWriter::new);
    let (mut mended, mut digest) = (spool()?, Digest::new(ROWS_PER_CAUSE, visit.ranges()));
    let mut full = Report::new(ReportFormat::Xlsx, visit.ranges(), spool()?)?;
    let job = if can_mend { Job::Fix(&mut mended) } else { Job::Check };
    let summary = audit(visit, job, &mut |event| {
        digest.add(&event);
        full.add(&event)
    })?;
    let (counts, groups) = (summary.counts, digest.groups());
    let mut downloads = Vec::new();
    if counts.changes() > 0 {
        let name = output_name(visit, "mended", None)?;
        downloads.push(("file-download-mended", "button", name, data_address(mended)?));
    }
    if !groups.is_empty() {
        let name = output_name(visit, "report", Some("xlsx"))?;
        let address = data_address(full.finish(std::slice::from_ref(&summary))?)?;
        downloads.push(("file-download-report", "button quiet", name, address));
    }
    let figures = [
        ("status-valid", counts.valid),
        ("status-repairable", counts.repairable),
        ("status-suspect", counts.suspect),
        ("status-invalid", counts.invalid),
    ];
    let page = visit.page(&upload.name).lead(summary.scope());
    page.back("/check/file", t!(visit, "file-another")).show(html! {
        (ui::stats(visit, &figures))
        (conclusion(visit, &summary))
        @if counts.tidied() > 0 {
            p { (t!(visit, "file-tidied", moved = counts.moved, split = counts.split, added = counts.added)) }
        }
        @for remark in &summary.remarks { p.muted { (crate::kit::text::sentence(remark)) } }
        div.actions { @for (label, class, name, address) in &downloads {
            @if let Some(address) = address {
                a class=(class) download=(name) href=(address) { (t!(visit, label)) }
            }
        } }
        @if downloads.iter().any(|download| download.3.is_none()) {
            div.card { p { (t!(visit, "file-too-large-to-link")) } (form(visit)) }
        } @else if can_mend && counts.likely > 0 && counts.accepted == 0 {
            details.card { summary { (t!(visit, "file-accept-again")) } (form(visit)) }
        }
        @for group in groups { (cause(visit, &summary, group)) }
        @if !summary.plan.is_empty() { (plan(visit, &summary.plan)) }
    })
}

fn conclusion(visit: &Visit, summary: &Summary) -> Markup {
    let counts = summary.counts;
    let left = counts.suspect + counts.invalid - counts.accepted - counts.moved + counts.broken;
    match (
        counts.values() + counts.broken,
        counts.repairable + counts.accepted + counts.moved + left,
    ) {
        (0, _) => ui::notice(Tone::Warn, t!(visit, "file-nothing")),
        (_, 0) => ui::notice(Tone::Good, t!(visit, "file-clean")),
        _ => html! { p {
            @if counts.mended > 0 { (t!(visit, "file-mended", count = counts.mended)) " " }
            @else if counts.repairable > 0 && !bookland_audit::mends(summary.format) { (t!(visit, "file-cannot-mend")) " " }
            @if counts.accepted > 0 && visit.upload_named("report").is_some() { (t!(visit, "file-chosen", count = counts.accepted)) " " }
            @else if counts.accepted > 0 { (t!(visit, "file-accepted", count = counts.accepted)) " " }
            @if left > 0 { (t!(visit, "file-left", count = left)) " " }
            @if counts.accepted == 0 && counts.likely > 0 { (t!(visit, "file-likely", count = counts.likely)) }
        } },
    }
}

fn plan(visit: &Visit, plan: &[Planned]) -> Markup {
    let row = |column: &Planned| {
        let name = if column.heading.is_empty() { &column.column } else { &column.heading };
        vec![
            html! { (name) @if let Some(sheet) = &column.sheet { br; small { (sheet) } } },
            html! { (t!(visit, &format!("file-role-{}", column.role.as_str()))) },
            html! { (ui::blank_or(column.kind.map(Kind::label))) },
            html! { (column.reason) },
        ]
    };
    let rows = plan.iter().take(COLUMNS_SHOWN).map(row).collect();
    html! { details {
        summary { (t!(visit, "file-plan")) }
        (ui::table(visit, &["file-column", "file-role", "file-kind", "file-why"], rows))
    } }
}

fn cause(visit: &Visit, summary: &Summary, group: &Group) -> Markup {
    let title = visit.words_or(&format!("cause-{}", group.cause.code()), group.cause.title());
    let rows = group.items.iter().map(|item| row(visit, summary, item)).collect();
    let more = group.count - group.items.len() as u64;
    html! {
        h2 { (title) " (" (ui::count(visit, group.count)) ") " (status_badge(visit, group.cause.status())) }
        div.findings { (ui::table(visit, &["file-place", "file-written", "file-why"], rows)) }
        @if more > 0 { p.muted { (t!(visit, "file-more-rows", count = ui::count(visit, more))) } }
    }
}

fn row(visit: &Visit, summary: &Summary, item: &Item) -> Vec<Markup> {
    let place = t!(visit, &format!("file-place-{}", summary.unit), number = item.place.record);
    let repair = item.identifier.as_ref().filter(|_| item.cause.status() == "repairable");
    vec![
        html! {
            span.number { (place) } br;
            small { @if let Some(sheet) = &item.place.sheet { (sheet) ", " } (item.place.field) }
            @if !item.title.is_empty() { br; small { bdi { (item.title) } } }
        },
        html! { span.number[item.text.len() < 22] { (item.text) } },
        html! {
            (item.explanation)
            @if let Some(repair) = repair {
                br; (t!(visit, "file-should-be")) " " strong.number { (repair) }
            } @else if let Some(likely) = &item.likely {
                br; (t!(visit, "check-likely")) " " strong.number { (likely) }
            } @else if !item.suggestions.is_empty() {
                br; small { (t!(visit, "check-perhaps")) " " (item.suggestions.join(", ")) }
            }
        },
    ]
}
