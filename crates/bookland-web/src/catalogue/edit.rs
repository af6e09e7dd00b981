//! Changing a record, and making a number void.

use bookland_record::{Form, Group, Record};
use bookland_registry::{Entry, State, Twins};
use maud::{Markup, html};

use super::assign::{TWIN, twin_box};
use super::{details, shown};
use crate::kit::{self, Access, Choice, Failure, Reply, Result, Routes, Tone, Visit, t, ui};

const CORRECTION: &str = "correction";

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/numbers/{number}/edit", Access::SignedIn, show, submit);
    routes.form("/numbers/{number}/void", Access::SignedIn, show_void, void);
}

fn entry(visit: &Visit) -> Result<Entry> {
    Ok(visit.registry().entry(&visit.actor, visit.path("number")?)?)
}

fn record(entry: &Entry) -> Result<Record> {
    let edit = entry.edit()?;
    Ok(Record { number: Some(entry.id), title: edit.title, product: edit.product })
}

fn show(visit: &Visit) -> Result {
    let entry = entry(visit)?;
    let (record, form) = (record(&entry)?, visit.own_form());
    let page = visit.page(t!(visit, "edit-number", number = entry.display.clone()));
    let page = page.back(&shown::number_path(entry.id), shown::title_of(visit, &entry));
    page.lead(t!(visit, "edit-lead")).narrow().show(form.wrap(html! {
        (form.version(entry.version))
        @if !entry.missing.is_empty() {
            (ui::notice(Tone::Warn, t!(visit, "number-lacks", fields = visit.labels(&entry.missing))))
        }
        (details::fields(visit, &form, &record, Group::Names))
        (form_menu(visit, &form, &record))
        div.row { (details::fields(visit, &form, &record, Group::Essentials)) }
        (details::more_fields(visit, &form, &record))
        (form.checkbox("embargoed", "record-embargoed", entry.embargoed))
        @if visit.has_problem(CORRECTION) || !visit.value(CORRECTION).is_empty() {
            (form.textarea(CORRECTION, "edit-correction", 2).hint("edit-correction-hint"))
            (ui::notice(Tone::Info, html! {
                p { (t!(visit, "edit-offer")) }
                div.actions {
                    a.button.quiet href={"/assign?edition-of=" (entry.id)} { (t!(visit, "new-edition")) }
                    a.button.quiet href={"/assign?format-of=" (entry.id)} { (t!(visit, "new-format")) }
                }
            }))
        }
        (twin_box(visit, &form, "edit-again"))
        (form.submit("save"))
    }))
}

fn form_menu(visit: &Visit, form: &kit::Form, record: &Record) -> Markup {
    let current = record.product.named_form();
    let unlisted = current.filter(|current| Form::all().all(|form| form != *current));
    let forms = Form::all().chain(unlisted).map(|it| Choice::new(it.word(), visit.label(it)));
    let unstated = current.is_none().then(|| Choice::new("", t!(visit, "record-not-stated")));
    let menu = form.select("form", "form", unstated.into_iter().chain(forms).collect());
    html! { (menu.focused(details::opens_at(visit, record, "form")).value(record.product.form_word())) }
}

fn submit(visit: &Visit) -> Result {
    let entry = entry(visit)?;
    let before = record(&entry)?;
    let mut after = details::read(visit, &before)?;
    if visit.value("form") != before.product.form_word()
        && let Some(form) = visit.optional("form")?
    {
        after.product.set_form(form);
    }
    let mut edit = entry.edit()?;
    (edit.title, edit.product) = (after.title, after.product);
    edit.embargoed = Some(visit.flag("embargoed"));
    edit.version = visit.version()?;
    edit.correction = visit.optional(CORRECTION)?;
    edit.twins = if visit.flag(TWIN) { Twins::Warn } else { Twins::Refuse };
    let edited = visit.registry().edit(&visit.actor, entry.id, &edit).map_err(|error| {
        let failure = Failure::from(error);
        match failure.code() {
            "already-numbered" => failure.at(TWIN),
            code if code.starts_with("needs-") => failure.at(CORRECTION),
            _ => failure,
        }
    })?;
    visit.warn(&edited.warnings);
    visit.done(t!(visit, "edited", count = edited.entries.len()), &shown::number_path(entry.id))
}

fn show_void(visit: &Visit) -> Result {
    let (entry, form) = (entry(visit)?, visit.own_form());
    let path = shown::number_path(entry.id);
    if entry.state == State::Void {
        return Ok(Reply::redirect(&path));
    }
    let page = visit.page(t!(visit, "void-number", number = entry.display.clone()));
    page.back(&path, shown::title_of(visit, &entry)).narrow().show(html! {
        (ui::notice(Tone::Warn, t!(visit, "void-warning")))
        (form.wrap(html! {
            (form.textarea("reason", "void-reason", 2).hint("void-reason-hint"))
            div.actions {
                button.danger { (t!(visit, "void-submit")) }
                a.button.quiet href=(path) { (t!(visit, "cancel")) }
            }
        }))
    })
}

fn void(visit: &Visit) -> Result {
    let entry =
        visit.registry().void(&visit.actor, visit.path("number")?, visit.value("reason"))?;
    visit.done(t!(visit, "voided", number = entry.display), &shown::number_path(entry.id))
}
