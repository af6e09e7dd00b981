//! Importing a file: a preview first, then the same file for good.

use bookland_formats::catalogue::{MappingError, write_csv_template, write_xlsx_template};
use bookland_formats::table;
use bookland_id::Block;
use bookland_record::DateOrder;
use bookland_registry::RegistrantId;
use bookland_registry::{Import, ImportSummary, Imported, Verdict};
use maud::{Markup, html};
use serde::Deserialize;
use utoipa::IntoParams;

use super::{shown, states};
use crate::kit::{Access, Choice, Form, Reply, Result, Routes, Tone, Upload, Visit, t, ui};

/// How many records a page shows, of those with a problem and of the rest. The report has all.
const MOST_PROBLEMS: usize = 200;
const MOST_OTHERS: usize = 50;

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/import", Access::SignedIn, show, preview).upload();
    routes
        .post("/import/confirm", Access::SignedIn, show_choices, confirm)
        .heavy_with(crate::kit::Work::Upload);
    routes.get("/import/template", Access::SignedIn, template);
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct ImportQuery {
    /// Give a number to each row that has none.
    assign: bool,
    /// Fill a blank publisher, imprint or country with the registrant's.
    fill_publisher: bool,
    /// Whose file it is.
    #[param(inline)]
    registrant: Option<RegistrantId>,
    /// The block to take numbers from.
    #[param(inline)]
    block: Option<Block>,
    /// How to read a date such as 03/04/2027.
    #[param(inline)]
    date_order: Option<DateOrder>,
    /// The sheet of a workbook.
    sheet: Option<String>,
    /// `FIELD=HEADING`, for a heading that is not recognised.
    map: Vec<String>,
    /// Why published records that the file changes were wrong.
    correction: Option<String>,
}

/// The options of an import, as the form and the API's query both name them.
pub(super) fn options(visit: &Visit) -> Result<Import> {
    let mut import = Import::default();
    let mapping = |line: &str| {
        line.parse().map_err(|error| match error {
            MappingError::Syntax => visit.refuse("map", t!(visit, "import-map-hint")),
            unknown => visit.refuse("map", unknown),
        })
    };
    let asked: ImportQuery = visit.parameters()?;
    let lines = asked.map.iter().flat_map(|it| it.lines());
    import.mapping =
        lines.filter(|line| !line.trim().is_empty()).map(mapping).collect::<Result<_>>()?;
    (import.registrant, import.block) = (asked.registrant, asked.block);
    (import.date_order, import.sheet) = (asked.date_order, asked.sheet);
    (import.assign, import.fill_publisher) = (asked.assign, asked.fill_publisher);
    import.correction = asked.correction;
    Ok(import)
}

fn option_fields(visit: &Visit, form: &Form) -> Markup {
    let order = |it: &DateOrder| Choice::new(it.word(), visit.label(*it));
    let unstated = Choice::new("", t!(visit, "import-date-order-unstated"));
    let orders = [unstated].into_iter().chain(DateOrder::ALL.iter().map(order)).collect();
    let is_used =
        ["date_order", "sheet", "map", "correction"].iter().any(|it| !visit.value(it).is_empty());
    html! {
        (form.checkbox("assign", "import-assign", visit.flag("assign")))
        (form.checkbox("fill_publisher", "import-fill", !visit.is_post() || visit.flag("fill_publisher")))
        details open[is_used] {
            summary { (t!(visit, "import-more")) }
            (form.select("date_order", "import-date-order", orders).unmarked().value(visit.value("date_order")))
            (form.text("sheet", "import-sheet").unmarked().value(visit.value("sheet")))
            (form.textarea("map", "import-map", 3).hint("import-map-hint").unmarked().value(visit.value("map")))
            (form.text("correction", "import-correction").hint("import-correction-hint").unmarked()
                .value(visit.value("correction")))
        }
    }
}

fn show(visit: &Visit) -> Result {
    let (_, whose) = shown::working_for(visit)?;
    let form = visit.form(&shown::path_for(visit, "/import"));
    visit.page(t!(visit, "import")).lead(t!(visit, "import-lead")).narrow().show(html! {
        (whose)
        (form.wrap(html! {
            (form.file("import-file").hint("import-file-hint"))
            (option_fields(visit, &form))
            (form.submit("import-preview"))
        }))
        p {
            (t!(visit, "import-template")) " "
            a href="/import/template?format=xlsx" { "XLSX" } ", " a href="/import/template?format=csv" { "CSV" }
        }
    })
}

fn template(visit: &Visit) -> Result {
    use bookland_formats::catalogue::ExportFormat::{Csv, Xlsx};
    let format = if visit.value("format") == "csv" { Csv } else { Xlsx };
    let reply = Reply::spooled(format.media_type(), |out| {
        Ok(if format == Csv { write_csv_template(out) } else { write_xlsx_template(out) }?)
    });
    Ok(reply?.download(&format!("titles.{}", format.extension())))
}

fn preview(visit: &Visit) -> Result {
    let upload = visit.upload()?;
    let outcome = run(visit, upload, true)?;
    let choices = choices(visit, &visit.keep(upload)?);
    preview_page(visit, upload, outcome_tables(visit, &outcome, choices))
}

fn confirm(visit: &Visit) -> Result {
    let ticket = visit.value("ticket");
    let upload = visit.kept(ticket)?;
    match visit.value("step") {
        "report" => report(visit, &upload),
        "import" => {
            let outcome = run(visit, &upload, false)?;
            let titles = html! { a.button href=(shown::path_for(visit, "/numbers")) { (t!(visit, "import-see-titles")) } };
            let page = visit.page(t!(visit, "import-done", file = upload.name.clone()));
            page.section("/import").actions(titles).show(outcome_tables(visit, &outcome, html! {}))
        }
        _ => {
            let outcome = run(visit, &upload, true)?;
            preview_page(visit, &upload, outcome_tables(visit, &outcome, choices(visit, ticket)))
        }
    }
}

struct Outcome {
    summary: ImportSummary,
    problems: Vec<Imported>,
    others: Vec<Imported>,
    /// How many records had each verdict, in the order of [`Verdict::ALL`].
    counts: Vec<u64>,
    outside: u64,
    dry_run: bool,
}

fn run(visit: &Visit, upload: &Upload, dry_run: bool) -> Result<Outcome> {
    let mut import = options(visit)?;
    import.dry_run = dry_run;
    let (mut problems, mut others, mut counts) =
        (Vec::new(), Vec::new(), vec![0; Verdict::ALL.len()]);
    let (mut outside, mut updates) = (0, 0);
    let summary = visit.registry().import(&visit.actor, upload.input()?, &import, |line| {
        outside +=
            u64::from(line.outside && line.problem.is_none() && line.status != Verdict::Listed);
        if let Some(index) = Verdict::ALL.iter().position(|verdict| *verdict == line.status) {
            counts[index] += 1;
        }
        match line.problem {
            Some(_) if problems.len() < MOST_PROBLEMS => problems.push(line),
            None if line.status == Verdict::Updated && updates < MOST_OTHERS => {
                // These come first, since they overwrite something.
                others.insert(updates, line);
                others.truncate(MOST_OTHERS);
                updates += 1;
            }
            None if line.status != Verdict::Listed && others.len() < MOST_OTHERS => {
                others.push(line)
            }
            _ => {}
        }
    })?;
    Ok(Outcome { summary, problems, others, counts, outside, dry_run })
}

/// What to do with the file that `ticket` stands for.
fn choices(visit: &Visit, ticket: &str) -> Markup {
    let form = visit.form(&shown::path_for(visit, "/import/confirm"));
    html! { section.card { (form.wrap(html! {
        (form.hidden("ticket", ticket))
        (option_fields(visit, &form))
        div.actions {
            button.quiet name="step" value="preview" { (t!(visit, "import-preview-again")) }
            button.quiet name="step" value="report" { (t!(visit, "import-report")) }
            button name="step" value="import" { (t!(visit, "import-submit")) }
        }
    })) } }
}

/// An option that is refused does not cost the file.
fn show_choices(visit: &Visit) -> Result {
    let ticket = visit.value("ticket");
    let Ok(upload) = visit.kept(ticket) else { return show(visit) };
    preview_page(visit, &upload, choices(visit, ticket))
}

fn preview_page(visit: &Visit, upload: &Upload, content: Markup) -> Result {
    let page = visit.page(t!(visit, "import-preview-of", file = upload.name.clone()));
    page.section("/import").lead(t!(visit, "import-preview-lead")).show(content)
}

fn remarks(line: &Imported) -> Vec<String> {
    let problem = line.problem.iter().map(ToString::to_string);
    problem.chain(line.warnings.iter().map(ToString::to_string)).collect()
}

/// The totals, then `between`, then the records, which may fill many screens.
fn outcome_tables(visit: &Visit, outcome: &Outcome, between: Markup) -> Markup {
    let label = |verdict: Verdict| format!("verdict-{verdict}");
    let labels: Vec<_> = Verdict::ALL.iter().map(|verdict| label(*verdict)).collect();
    let counts = labels.iter().map(String::as_str).zip(outcome.counts.iter().copied());
    let counts: Vec<_> = counts.filter(|(_, count)| *count > 0).collect();
    let row = |line: &Imported| {
        let tone = if line.problem.is_some() { Tone::Bad } else { Tone::Good };
        vec![
            html! { @if let Some(sheet) = &line.sheet { (sheet) ", " } (line.record) },
            html! { bdi { (line.title.as_deref().unwrap_or_default()) } },
            html! { @if let Some(number) = line.id { (ui::number(visit, number)) } @if line.outside { br; small { (t!(visit, "number-outside")) } } },
            html! {
                (ui::badge(tone, &t!(visit, &label(line.status))))
                @if !line.changes.is_empty() {
                    (shown::changes(visit, line.changes.iter().map(|it| (it.field, it.label, &*it.before, &*it.after))))
                }
                @if line.problem.is_none() && !line.missing.is_empty() {
                    br; small { (t!(visit, "number-lacks", fields = visit.labels(&line.missing))) }
                }
                @for remark in remarks(line) { br; small { (remark) } }
            },
        ]
    };
    let headings = ["import-place", "title", "number", "import-outcome"];
    let (shown, total) = (
        outcome.problems.len() + outcome.others.len(),
        outcome.summary.records() - outcome.summary.listed,
    );
    html! {
        (states::alarms(visit, &outcome.summary.moves, &outcome.summary.warnings))
        (ui::stats(visit, &counts))
        @for remark in &outcome.summary.remarks { (ui::notice(Tone::Info, remark.to_string())) }
        @if outcome.outside > 0 { (ui::notice(Tone::Info, t!(visit, "import-outside", count = outcome.outside))) }
        @if outcome.summary.listed > 0 { (ui::notice(Tone::Info, t!(visit, "import-listed", count = outcome.summary.listed))) }
        (states::moves(visit, &outcome.summary.moves, !outcome.dry_run))
        (between)
        @for (heading, lines) in [("import-problems", &outcome.problems), ("import-others", &outcome.others)] {
            @if !lines.is_empty() {
                h2 { (t!(visit, heading)) }
                (ui::table(visit, &headings, lines.iter().map(row).collect()))
            }
        }
        @if (shown as u64) < total { p { (t!(visit, "import-shown", shown = shown, total = total)) } }
    }
}

/// What would become of every record, as a table to work through.
fn report(visit: &Visit, upload: &Upload) -> Result {
    let mut import = options(visit)?;
    import.dry_run = true;
    let reply = Reply::spooled("text/csv; charset=utf-8", |out| {
        let headings = ["sheet", "record", "status", "number", "title", "remarks"];
        let (mut writer, mut written) = (table::Writer::csv(out, &headings)?, Ok(()));
        visit.registry().import(&visit.actor, upload.input()?, &import, |line| {
            let (place, status) = (line.record.to_string(), line.status.to_string());
            let changes = line
                .changes
                .iter()
                .map(|it| format!("{}: “{}” → “{}”", it.label, it.before, it.after));
            let remarks = remarks(&line).into_iter().chain(changes).collect::<Vec<_>>().join("; ");
            let cells =
                [line.sheet, Some(place), Some(status), line.display, line.title, Some(remarks)];
            if written.is_ok() {
                written = writer.row(cells);
            }
        })?;
        Ok(written.and_then(|()| writer.finish().map(drop))?)
    });
    Ok(reply?.download("import-report.csv"))
}
