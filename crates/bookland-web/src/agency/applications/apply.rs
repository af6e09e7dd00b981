//! Applying for a block, for single numbers or for an ISSN, with or without an account.

use bookland_id::Scheme;
use bookland_registry::RegistrantId;
use bookland_registry::accounts::Limit;
use bookland_registry::agency::{ApplicationForm, Details, Money, NewSerial, Policy, Wanted};
use maud::{Markup, html};

use crate::agency::registrants::details;
use crate::agency::shown::{self, word};
use crate::agency::{serials, singles};
use crate::kit::ui::joined;
use crate::kit::{Access, Failure, Form, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/apply", Access::Applicant, choose);
    routes.form("/apply/{what}", Access::Applicant, show, submit).limit(Limit::PUBLIC_FORM).once();
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Block,
    Numbers,
    Serial,
}

/// A kind of application. Its word is in its address and in the ids of its messages.
#[derive(Clone, Copy)]
struct Kind(&'static str, Shape, Scheme);

const KINDS: [Kind; 5] = [
    Kind("isbn", Shape::Numbers, Scheme::Isbn),
    Kind("isbn-block", Shape::Block, Scheme::Isbn),
    Kind("ismn", Shape::Numbers, Scheme::Ismn),
    Kind("ismn-block", Shape::Block, Scheme::Ismn),
    Kind("issn", Shape::Serial, Scheme::Issn),
];

fn kind(visit: &Visit) -> Result<Kind> {
    let word: String = visit.path("what")?;
    KINDS.into_iter().find(|kind| kind.0 == word).ok_or_else(Failure::not_found)
}

fn fee(visit: &Visit, policy: &Policy, shape: Shape) -> Option<String> {
    let fee: &Option<Money> = match shape {
        Shape::Block => &policy.block_fee,
        Shape::Numbers => &policy.single_number_fee,
        Shape::Serial => &policy.issn_fee,
    };
    fee.as_ref()
        .filter(|fee| !fee.is_zero())
        .map(|fee| t!(visit, "apply-fee", amount = fee.to_string()))
}

/// The registrant that applies, unless it is a newcomer.
fn registrant(visit: &Visit) -> Result<Option<RegistrantId>> {
    match visit.can(Access::Staff) {
        true => visit.optional("registrant"),
        false => Ok(visit.actor.registrant()),
    }
}

fn step(visit: &Visit, path: &str) -> String {
    address(path, &[("registrant", visit.value("registrant"))])
}

fn choose(visit: &Visit) -> Result {
    let (policy, offered) = (visit.registry().policy()?, visit.registry().schemes_offered()?);
    let kinds = KINDS.iter().filter(|kind| offered.is_empty() || offered.contains(&kind.2));
    let countries =
        [visit.profile()?.country].into_iter().chain(policy.other_countries.iter().copied());
    let countries = joined(countries.map(|it| visit.label(it)), ", ");
    let page = visit.page(t!(visit, "apply")).lead(t!(visit, "apply-lead", countries = countries));
    page.section(section(visit)).show(html! {
        div.split.even {
            @for Kind(name, shape, _) in kinds {
                section.card.tile {
                    h2 { a href=(step(visit, &format!("/apply/{name}"))) { (word(visit, "apply", name)) } }
                    p { (t!(visit, &format!("apply-{name}-hint"))) }
                    @if let Some(fee) = fee(visit, &policy, *shape) { (ui::badge(Tone::Neutral, &fee)) }
                }
            }
            section.card.tile {
                h2 { a href="/advisor" { (t!(visit, "apply-unsure")) } }
                p { (t!(visit, "apply-unsure-hint")) }
            }
        }
        @if visit.user.is_none() {
            p { (t!(visit, "apply-known")) " " a href="/sign-in?next=/apply" { (t!(visit, "apply-sign-in")) } }
        }
    })
}

fn section(visit: &Visit) -> &'static str {
    if visit.user.is_some() { "/applications" } else { "/apply" }
}

fn wanted_fields(visit: &Visit, form: &Form, Kind(_, shape, scheme): Kind) -> Markup {
    let material =
        form.select("material", "record-material", shown::material_choices(visit, scheme));
    match shape {
        Shape::Block => html! {
            (form.text("per_year", "apply-per-year").hint("apply-per-year-hint").short())
            (material.hint("apply-material-hint"))
        },
        Shape::Numbers => html! { (singles::title_fields(visit, form, scheme)) (material) },
        Shape::Serial => serials::new_fields(visit, form),
    }
}

fn show(visit: &Visit) -> Result {
    let kind = kind(visit)?;
    let known = registrant(visit)?.map(|id| shown::registrant_name(visit, id)).transpose()?;
    let start = details::blank(visit)?;
    let form = visit.own_form();
    let page =
        visit.page(word(visit, "apply", kind.0)).lead(t!(visit, &format!("apply-{}-hint", kind.0)));
    page.back(&step(visit, "/apply"), t!(visit, "apply")).section(section(visit)).narrow().show(form.wrap(html! {
        @if let Some(name) = &known { p { (ui::badge(Tone::Info, &t!(visit, "working-for", name = name.clone()))) } }
        (shown::card(visit, "apply-what", wanted_fields(visit, &form, kind)))
        @if known.is_none() { (shown::card(visit, "apply-who", details::applicant_fields(visit, &form, &start))) }
        (form.textarea("message", "apply-message", 3).optional())
        p.muted { (t!(visit, "apply-privacy")) " " (fee(visit, &visit.registry().policy()?, kind.1).unwrap_or_default()) }
        (form.submit("apply-submit"))
    }))
}

fn read_wanted(visit: &Visit, Kind(_, shape, scheme): Kind) -> Result<Wanted> {
    Ok(match shape {
        Shape::Block => {
            let per_year = Some(visit.required_count("per_year")?);
            Wanted::Block { scheme, per_year, material: visit.optional("material")? }
        }
        Shape::Numbers => {
            let (title, products) = singles::read_title(visit)?;
            Wanted::Numbers { scheme, title: title.into(), products }
        }
        Shape::Serial => Wanted::Issn(Box::<NewSerial>::new(serials::read_new(visit)?)),
    })
}

fn read_applicant(visit: &Visit) -> Result<Details> {
    let details = details::require_kind(visit).and(details::read(visit, &Details::default()));
    if visit.user.is_none() {
        visit.required::<String>("email")?;
    }
    details
}

fn submit(visit: &Visit) -> Result {
    let (wanted, registrant) = (read_wanted(visit, kind(visit)?), registrant(visit)?);
    let applicant = if registrant.is_some() { Details::default() } else { read_applicant(visit)? };
    let form =
        ApplicationForm { registrant, applicant, wanted: wanted?, message: visit.given("message") };
    let receipt = visit.registry().apply(&visit.actor, &form, None)?;
    let next = if visit.user.is_some() { super::path(&receipt.application) } else { receipt.path };
    visit.done(t!(visit, "applied"), &next)
}
