//! Naming the documents and the questions that applications need.

use bookland_registry::Texts;
use bookland_registry::agency::{ApplicationKind, Requirement, RequirementKind, Requirements};
use maud::{Markup, html};

use super::texts;
use crate::agency::shown;
use crate::kit::{Access, Form, Result, Routes, Visit, t};

const PATH: &str = "/policy/requirements";

pub(super) fn routes(routes: &mut Routes) {
    routes.get(PATH, Access::Staff, show);
    routes.post(PATH, Access::Administrator, show, save);
}

fn fields(visit: &Visit, form: &Form, index: usize, it: Option<&Requirement>) -> Markup {
    let name = |field: &str| format!("{field}_{index}");
    let chosen = it
        .map(|it| &it.applications[..])
        .filter(|kinds| !kinds.is_empty())
        .unwrap_or(ApplicationKind::ALL);
    let kinds = form.checkboxes(
        &name("applications"),
        "requirement-for",
        shown::choices(visit, "asked-of", ApplicationKind::ALL),
    );
    html! { section.card {
        @if let Some(it) = it {
            h2 { (it.name) }
            (form.hidden(&name("name"), &it.name))
        } @else {
            h2 { (t!(visit, "requirement-add")) }
            (form.text(&name("name"), "requirement-name").hint("requirement-name-hint").unmarked().short())
        }
        (form.radios(&name("kind"), "party-kind", shown::choices(visit, "requirement", RequirementKind::ALL)).short()
            .value(it.map_or(RequirementKind::Document, |it| it.kind)))
        (texts::fields(visit, form, &name("label"), "requirement-label", 1, it.map_or(&Texts::default(), |it| &it.label)))
        (chosen.iter().fold(kinds.short(), |field, kind| field.value(kind)))
        (form.checkbox(&name("optional"), "requirement-optional", it.is_some_and(|it| it.optional)))
        @if it.is_some() { (form.checkbox(&name("remove"), "requirement-remove", false)) }
    } }
}

fn show(visit: &Visit) -> Result {
    let (all, form) = (visit.registry().requirements()?, visit.form(PATH));
    super::page(
        visit,
        "requirements",
        "requirements-lead",
        &form,
        html! {
            (form.version(all.version))
            @for index in 0..=all.items.len() { (fields(visit, &form, index, all.items.get(index))) }
        },
    )
}

fn read(visit: &Visit, index: usize, before: Option<&Requirement>) -> Result<Option<Requirement>> {
    let field = |field: &str| format!("{field}_{index}");
    let label =
        texts::read(visit, &field("label"), before.map_or(&Texts::default(), |it| &it.label));
    if visit.flag(&field("remove"))
        || visit.given(&field("name")).is_none() && label == Texts::default()
    {
        return Ok(None);
    }
    let (name, kind, applications) = (
        visit.required(&field("name")),
        visit.required(&field("kind")),
        visit.ticked(&field("applications")),
    );
    if label == Texts::default() {
        visit.required::<String>(&field("label"))?;
    }
    let applications =
        Some(applications?).filter(|kinds| kinds != ApplicationKind::ALL).unwrap_or_default();
    Ok(Some(Requirement {
        name: name?,
        kind: kind?,
        label,
        applications,
        optional: visit.flag(&field("optional")),
    }))
}

fn save(visit: &Visit) -> Result {
    let before = visit.registry().requirements()?;
    let items = (0..=before.items.len())
        .filter_map(|index| read(visit, index, before.items.get(index)).transpose());
    let all = Requirements {
        items: items.collect::<Result<_>>()?,
        version: visit.version()?.unwrap_or(before.version),
    };
    visit.registry().set_requirements(&visit.actor, &all)?;
    visit.done(t!(visit, "saved"), PATH)
}
