//! The fields of what is asked for, on a new application and on one that is being corrected.

use bookland_registry::agency::{
    Answer, Answers, ApplicationKind, NewSerial, Requirement, RequirementKind, SerialDetails,
    Wanted,
};
use maud::{Markup, html};

use crate::agency::{serials, shown, singles};
use crate::kit::ui::blank_or;
use crate::kit::{Form, Result, Visit};

pub(super) fn fields(visit: &Visit, form: &Form, start: &Wanted) -> Markup {
    let material = |chosen: Option<bookland_record::Material>| {
        form.select("material", "record-material", shown::material_choices(visit, start.scheme()))
            .value(chosen.map_or("", |it| it.word()))
    };
    match start {
        Wanted::Block { per_year, material: mainly, .. } => html! {
            (form.text("per_year", "apply-per-year").hint("apply-per-year-hint").short().value(blank_or(*per_year)))
            (material(*mainly).hint("apply-material-hint"))
        },
        Wanted::Numbers { scheme, title, products, embargoed } => html! {
            (singles::title_fields(visit, form, *scheme, title, products))
            (material(title.material))
            (form.checkbox("embargoed", "record-embargoed", *embargoed))
        },
        Wanted::Issn(serial) => serials::new_fields(visit, form, serial),
    }
}

/// What the fields do not show stays as in `start`.
pub(super) fn read(visit: &Visit, start: &Wanted) -> Result<Wanted> {
    Ok(match start {
        Wanted::Block { scheme, .. } => {
            let per_year = Some(visit.required_count("per_year")?);
            Wanted::Block { scheme: *scheme, per_year, material: visit.optional("material")? }
        }
        Wanted::Numbers { scheme, title, products, .. } => {
            let (title, products) = singles::read_title(visit, title, products)?;
            Wanted::Numbers {
                scheme: *scheme,
                title: title.into(),
                products,
                embargoed: visit.flag("embargoed"),
            }
        }
        Wanted::Issn(serial) => {
            let (new, NewSerial { details: old, links, .. }) =
                (serials::read_new(visit)?, *serial.clone());
            let details = SerialDetails {
                qualifier: old.qualifier,
                publisher: old.publisher,
                ended: old.ended,
                ..new.details
            };
            Wanted::Issn(NewSerial { details, links, ..new }.into())
        }
    })
}

fn asked(visit: &Visit, kind: ApplicationKind) -> Result<Vec<Requirement>> {
    Ok(visit.registry().requirements()?.of(RequirementKind::Question, kind).cloned().collect())
}

fn field_name(question: &Requirement) -> String {
    format!("answer_{}", question.name)
}

/// The agency's further questions, if it has any.
pub(super) fn questions(
    visit: &Visit,
    form: &Form,
    kind: ApplicationKind,
    answers: &[Answer],
) -> Result<Markup> {
    let field = |question: &Requirement| {
        let answer = answers.iter().find(|it| it.name == question.name).map(|it| &it.answer);
        let field = form
            .textarea(&field_name(question), "questions", 2)
            .labelled(visit.own_words(&question.label))
            .value(blank_or(answer));
        if question.optional { field.optional() } else { field }
    };
    let asked = asked(visit, kind)?;
    Ok(
        html! { @if !asked.is_empty() { (shown::card(visit, "questions", html! { @for question in &asked { (field(question)) } })) } },
    )
}

/// Staff may leave gaps.
pub(super) fn read_answers(
    visit: &Visit,
    kind: ApplicationKind,
    is_staff: bool,
) -> Result<Answers> {
    let answer = |question: Requirement| {
        let field = field_name(&question);
        let text = if question.optional || is_staff {
            visit.value(&field).to_owned()
        } else {
            visit.required(&field)?
        };
        Ok((question.name, text))
    };
    // Every gap is noted before the first is returned.
    asked(visit, kind)?.into_iter().map(answer).collect::<Vec<_>>().into_iter().collect()
}
