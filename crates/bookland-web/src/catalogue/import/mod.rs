//! Importing a file: a preview first, then the same file for good.

mod columns;
mod options;
mod outcome;

use bookland_formats::catalogue::{Choices, write_csv_template, write_xlsx_template};
use bookland_registry::Import;
use maud::{Markup, html};

use self::options::option_fields;
pub(super) use self::options::{ImportQuery, options};
use self::outcome::{Outcome, run};
use super::shown;
use crate::kit::{Access, Form, Reply, Result, Routes, Upload, Visit, t};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/import", Access::SignedIn, show, preview).uploads();
    routes
        .post("/import/confirm", Access::SignedIn, show_choices, confirm)
        .heavy_with(crate::kit::Work::Upload);
    routes.get("/import/template", Access::SignedIn, template);
}

fn show(visit: &Visit) -> Result {
    let (_, whose) = shown::working_for(visit)?;
    let form = visit.form(&shown::path_for(visit, "/import"));
    visit.page(t!(visit, "import")).lead(t!(visit, "import-lead")).narrow().show(html! {
        (whose)
        (form.wrap(html! {
            (form.file("import-file").hint("import-file-hint"))
            (option_fields(visit, &form, &Choices::default()))
            details {
                summary { (t!(visit, "import-profile")) }
                div.field {
                    label for="profile" { (t!(visit, "import-profile-file")) }
                    input #profile type="file" name="file" accept=".json";
                }
            }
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
    let (upload, import) = (visit.upload()?, options(visit, visit.uploads()?.get(1))?);
    let outcome = run(visit, upload, &import, true)?;
    previewed(visit, upload, &visit.keep(upload)?, &import, &outcome)
}

fn confirm(visit: &Visit) -> Result {
    let ticket = visit.value("ticket");
    let (upload, import) = (visit.kept(ticket)?, options(visit, None)?);
    match visit.value("step") {
        "report" => download(&run(visit, &upload, &import, true)?.report),
        "kept-report" => download(&upload),
        "profile" => Ok(Reply::bytes("application/json", import.choices.to_profile().into_bytes())
            .download("profile.json")),
        "import" => done_page(visit, &upload, &run(visit, &upload, &import, false)?),
        _ => previewed(visit, &upload, ticket, &import, &run(visit, &upload, &import, true)?),
    }
}

/// What was picked has joined the other choices, so the form shows those and not what was sent.
fn previewed(
    visit: &Visit,
    upload: &Upload,
    ticket: &str,
    import: &Import,
    outcome: &Outcome,
) -> Result {
    let form = confirm_form(visit).afresh();
    let fields =
        html! { (outcome.reading_fields(visit)) (option_fields(visit, &form, &import.choices)) };
    preview_page(visit, upload, outcome.tables(visit, next_steps(visit, &form, ticket, fields)))
}

fn confirm_form(visit: &Visit) -> Form<'_> {
    visit.form(&shown::path_for(visit, "/import/confirm"))
}

fn download(report: &Upload) -> Result {
    let copy = |out: &mut (dyn std::io::Write + Send)| {
        Ok(std::io::copy(&mut report.open()?, out).map(drop)?)
    };
    Ok(Reply::spooled("text/csv; charset=utf-8", copy)?.download(&report.name))
}

/// The report is kept, since another run would find every record unchanged.
fn done_page(visit: &Visit, upload: &Upload, outcome: &Outcome) -> Result {
    let form = confirm_form(visit);
    // The import has happened, and its page must be shown even if the registry is now busy.
    let report = html! { @if let Ok(ticket) = visit.keep(&outcome.report) { (form.wrap(html! {
        (form.hidden("ticket", ticket))
        div.actions { button.quiet name="step" value="kept-report" { (t!(visit, "import-report")) } }
    })) } };
    let titles = html! { a.button href=(shown::path_for(visit, "/numbers")) { (t!(visit, "import-see-titles")) } };
    let page = visit.page(t!(visit, "import-done", file = upload.name.clone()));
    page.section("/import").actions(titles).show(outcome.tables(visit, report))
}

/// What to do with the file that `ticket` stands for.
fn next_steps(visit: &Visit, form: &Form, ticket: &str, fields: Markup) -> Markup {
    html! { section.card { (form.wrap(html! {
        (form.hidden("ticket", ticket))
        (fields)
        div.actions {
            button.quiet name="step" value="preview" { (t!(visit, "import-preview-again")) }
            button.quiet name="step" value="report" { (t!(visit, "import-report")) }
            button.quiet name="step" value="profile" { (t!(visit, "import-profile-save")) }
            button name="step" value="import" { (t!(visit, "import-submit")) }
        }
    })) } }
}

/// An option that is refused does not cost the file.
fn show_choices(visit: &Visit) -> Result {
    let ticket = visit.value("ticket");
    let Ok(upload) = visit.kept(ticket) else { return show(visit) };
    let form = confirm_form(visit);
    let fields = option_fields(visit, &form, &Choices::default());
    preview_page(visit, &upload, next_steps(visit, &form, ticket, fields))
}

fn preview_page(visit: &Visit, upload: &Upload, content: Markup) -> Result {
    let page = visit.page(t!(visit, "import-preview-of", file = upload.name.clone()));
    page.section("/import").lead(t!(visit, "import-preview-lead")).show(content)
}
