//! Joining two titles, and splitting a form off.

use bookland_registry::{Assigned, Entry, Join};
use maud::html;

use super::shown;
use crate::kit::{Access, Failure, Result, Routes, Tone, Visit, t, ui};

const CORRECTION: &str = "correction";
const OTHER: &str = "other";
/// The number whose preview was shown.
const SEEN: &str = "seen";

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/numbers/{number}/join", Access::SignedIn, show_join, join);
    routes.form("/numbers/{number}/split", Access::SignedIn, show_split, split);
}

fn entry(visit: &Visit) -> Result<Entry> {
    let entry = visit.registry().entry(&visit.actor, visit.path("number")?)?;
    entry.edit()?;
    Ok(entry)
}

fn show_join(visit: &Visit) -> Result {
    join_page(visit, None)
}

fn join_page(visit: &Visit, preview: Option<&Assigned>) -> Result {
    let (entry, form) = (entry(visit)?, visit.own_form());
    let page =
        visit.page(t!(visit, "join")).lead(t!(visit, "join-lead", number = entry.display.clone()));
    page.back(&shown::number_path(entry.id), shown::title_of(visit, &entry)).show(form.wrap(
        html! {
            (form.text(OTHER, "join-other"))
            @if visit.has_problem(CORRECTION) || !visit.value(CORRECTION).is_empty() {
                (form.textarea(CORRECTION, "edit-correction", 2).hint("edit-correction-hint"))
            }
            @if let Some(preview) = preview {
                h2 { (t!(visit, "join-preview")) }
                @for warning in &preview.warnings { (ui::notice(Tone::Warn, visit.say(warning))) }
                (shown::entries(visit, &preview.entries))
                input type="hidden" name=(SEEN) value=(visit.value(OTHER));
            }
            (form.submit(if preview.is_some() { "join-submit" } else { "import-preview" }))
        },
    ))
}

fn join(visit: &Visit) -> Result {
    let number = entry(visit)?.id;
    visit.required::<String>(OTHER)?;
    let mut join = Join::default();
    join.numbers = [number].into_iter().chain(visit.number(OTHER)?).collect();
    join.correction = visit.optional(CORRECTION)?;
    join.dry_run = visit.value(SEEN) != visit.value(OTHER);
    let joined = visit.registry().join_titles(&visit.actor, &join).map_err(|error| {
        let failure = Failure::from(error);
        match failure.code() {
            code if code.starts_with("needs-") => failure.at(CORRECTION),
            "no-number" | "no-record" | "number-void" | "not-joinable" => failure.at(OTHER),
            _ => failure,
        }
    })?;
    if join.dry_run {
        return join_page(visit, Some(&joined));
    }
    visit.warn(&joined.warnings);
    visit.done(t!(visit, "joined", count = joined.entries.len()), &shown::number_path(number))
}

fn show_split(visit: &Visit) -> Result {
    let (entry, form) = (entry(visit)?, visit.own_form());
    let page = visit.page(t!(visit, "split-number", number = entry.display.clone()));
    let page = page.back(&shown::number_path(entry.id), shown::title_of(visit, &entry));
    page.lead(t!(visit, "split-lead")).narrow().show(form.wrap(form.submit("split-submit")))
}

fn split(visit: &Visit) -> Result {
    let entry = visit.registry().split_title(&visit.actor, visit.path("number")?)?;
    visit.done(t!(visit, "split-done", number = entry.display), &shown::number_path(entry.id))
}
