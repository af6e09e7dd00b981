//! From a title to its numbers.

use bookland_record::{Contributor, Form, Product, Title};
use bookland_registry::Assignment;
use maud::html;

use crate::kit::{Access, Choice, Result, Routes, Tone, Visit, t};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/assign", Access::SignedIn, show, submit);
}

fn show(visit: &Visit) -> Result {
    let form = visit.own_form();
    let forms = Form::BOOKS.iter().map(|form| Choice::new(form.word(), form.label())).collect();
    visit.page(t!(visit, "assign")).lead(t!(visit, "assign-lead")).narrow().show(form.wrap(html! {
        (form.text("title", "title"))
        (form.text("subtitle", "assign-subtitle").optional())
        (form.text("author", "assign-author").optional())
        (form.checkboxes("form", "assign-forms", forms).short())
        div.row {
            (form.text("language", "assign-language").hint("assign-language-hint"))
            (form.text("date", "assign-date").hint("assign-date-hint"))
        }
        (form.submit("assign-submit"))
    }))
}

fn forms(visit: &Visit) -> Result<Vec<Form>> {
    let words = visit.values("form");
    if words.is_empty() {
        return Err(visit.refuse("form", t!(visit, "assign-forms-needed")));
    }
    words.iter().map(|word| word.parse().map_err(|cause| visit.refuse("form", cause))).collect()
}

fn submit(visit: &Visit) -> Result {
    let (title, forms) = (visit.required("title"), forms(visit));
    let (language, date) = (visit.required("language"), visit.required("date"));
    let title = Title {
        title: title?,
        subtitle: visit.value("subtitle").to_owned(),
        contributors: visit
            .optional::<String>("author")?
            .map(Contributor::author)
            .into_iter()
            .collect(),
        languages: vec![language?],
        ..Title::default()
    };
    let date = Some(date?);
    let products = forms?.into_iter().map(|form| Product { date, ..Product::in_form(form) });
    let mut assignment = Assignment::new(title, products.collect());
    assignment.registrant = visit.optional("registrant")?;
    assignment.key = visit.key()?;
    let assigned = visit.registry().assign(&visit.actor, &assignment)?;
    for warning in &assigned.warnings {
        visit.notify(Tone::Warn, visit.say(warning));
    }
    let numbers: Vec<_> = assigned.entries.iter().map(|entry| entry.display.as_str()).collect();
    let first = assigned.entries.first().map(|entry| format!("/numbers/{}", entry.id));
    visit.done(t!(visit, "assigned", numbers = numbers.join(", ")), &first.unwrap_or_default())
}
