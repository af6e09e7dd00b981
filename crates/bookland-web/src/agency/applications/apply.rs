//! Applying for a block, for single numbers or for an ISSN, with or without an account.

use bookland_id::Scheme;
use bookland_registry::RegistrantId;
use bookland_registry::accounts::Limit;
use bookland_registry::agency::{
    ApplicationForm, ApplicationKind, Details, Money, RequirementKind, Tariff, Wanted,
};
use maud::{Markup, html};

use super::request;
use crate::agency::registrants::details;
use crate::agency::shown::{self, word};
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

impl Kind {
    fn blank(self) -> Wanted {
        let Self(_, shape, scheme) = self;
        match shape {
            Shape::Block => Wanted::Block { scheme, per_year: None, material: None },
            Shape::Numbers => Wanted::Numbers {
                scheme,
                title: Box::default(),
                products: Vec::new(),
                embargoed: false,
            },
            Shape::Serial => Wanted::Issn(Box::default()),
        }
    }

    fn for_registrant(
        self,
        visit: &Visit,
        registrant: Option<RegistrantId>,
    ) -> Result<ApplicationKind> {
        Ok(match (self.1, registrant) {
            (Shape::Block, Some(id))
                if visit.registry().standing(&visit.actor, id, self.2)?.blocks > 0 =>
            {
                ApplicationKind::FurtherBlock
            }
            (Shape::Block, _) => ApplicationKind::FirstBlock,
            (Shape::Numbers, _) => ApplicationKind::SingleNumber,
            (Shape::Serial, _) => ApplicationKind::Issn,
        })
    }
}

/// What it costs, with any tax: a line for each listed price, or else the policy's fee.
fn fees(visit: &Visit, Kind(_, shape, scheme): Kind) -> Result<Vec<String>> {
    let (policy, list) = (visit.registry().policy()?, visit.registry().price_list()?);
    let total = |price: &Money| {
        if list.is_in_use() { list.total(price) } else { price.clone() }.to_string()
    };
    let line = |it: &Tariff| {
        t!(
            visit,
            "apply-price",
            numbers = shown::numbers(visit, it.quantity),
            amount = total(&it.amount)
        )
    };
    let fits = |it: &&Tariff| {
        it.scheme == scheme && shown::BLOCK_SIZES.contains(&it.quantity) == (shape == Shape::Block)
    };
    let listed: Vec<_> = list.prices.iter().filter(fits).map(line).collect();
    let flat = match shape {
        Shape::Block => policy.block_fee,
        Shape::Numbers => policy.single_number_fee,
        Shape::Serial => policy.issn_fee,
    };
    let flat = flat.filter(|fee| listed.is_empty() && !fee.is_zero());
    Ok(listed
        .into_iter()
        .chain(flat.map(|fee| t!(visit, "apply-fee", amount = total(&fee))))
        .collect())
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
            @for kind @ Kind(name, ..) in kinds {
                section.card.tile {
                    h2 { a href=(step(visit, &format!("/apply/{name}"))) { (word(visit, "apply", name)) } }
                    p { (t!(visit, &format!("apply-{name}-hint"))) }
                    @for fee in fees(visit, *kind)? { (ui::badge(Tone::Neutral, &fee)) " " }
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

/// What the applicant should know before sending it: the documents, the cost and the notice.
fn conditions(visit: &Visit, form: &Form, kind: Kind, asked_of: ApplicationKind) -> Result<Markup> {
    let (requirements, privacy) = (visit.registry().requirements()?, visit.registry().privacy()?);
    let needed: Vec<_> =
        requirements.of(RequirementKind::Document, asked_of).filter(|it| !it.optional).collect();
    Ok(html! {
        @if !needed.is_empty() { (ui::notice(Tone::Info, html! {
            p { (t!(visit, "apply-documents")) }
            ul { @for it in needed { li { bdi { (visit.own_words(&it.label)) } } } }
        })) }
        p.muted { (t!(visit, "apply-privacy")) }
        @for fee in fees(visit, kind)? { p.muted { (fee) } }
        @if visit.registry().price_list()?.pay_first { p.muted { (t!(visit, "apply-pay-first")) } }
        @if !privacy.notice.is_empty() {
            p { a href="/privacy" target="_blank" { (t!(visit, "apply-read-privacy")) } }
            (form.hidden("privacy_edition", privacy.edition))
            (form.checkbox("accepts_privacy", if visit.can(Access::Staff) { "apply-accepted" } else { "apply-accept" }, false))
        }
    })
}

fn show(visit: &Visit) -> Result {
    let kind = kind(visit)?;
    let known = registrant(visit)?.map(|id| shown::registrant_name(visit, id)).transpose()?;
    let asked_of = kind.for_registrant(visit, registrant(visit)?)?;
    let start = Details {
        language: visit.locale().filter(|_| !visit.can(Access::Staff)),
        ..details::blank(visit)?
    };
    let form = visit.own_form();
    let page =
        visit.page(word(visit, "apply", kind.0)).lead(t!(visit, &format!("apply-{}-hint", kind.0)));
    page.back(&step(visit, "/apply"), t!(visit, "apply")).section(section(visit)).narrow().show(form.wrap(html! {
        @if let Some(name) = &known { p { (ui::badge(Tone::Info, &t!(visit, "working-for", name = name.clone()))) } }
        (shown::card(visit, "apply-what", request::fields(visit, &form, &kind.blank())))
        @if known.is_none() { (shown::card(visit, "apply-who", details::applicant_fields(visit, &form, &start))) }
        (request::questions(visit, &form, asked_of, &[])?)
        (form.textarea("message", "apply-message", 3).optional())
        (conditions(visit, &form, kind, asked_of)?)
        (form.submit("apply-submit"))
    }))
}

fn submit(visit: &Visit) -> Result {
    let (kind, registrant, is_staff) = (kind(visit)?, registrant(visit)?, visit.can(Access::Staff));
    let wanted = request::read(visit, &kind.blank());
    let start = Details { language: visit.locale().filter(|_| !is_staff), ..Details::default() };
    let applicant =
        if registrant.is_some() { Ok(start) } else { details::read_applicant(visit, &start) };
    let answers = request::read_answers(visit, kind.for_registrant(visit, registrant)?, is_staff);
    let form = ApplicationForm {
        registrant,
        applicant: applicant?,
        wanted: wanted?,
        message: visit.given("message"),
        answers: answers?,
        accepts_privacy: visit.count("privacy_edition")?.filter(|_| visit.flag("accepts_privacy")),
    };
    let receipt = visit.registry().apply(&visit.actor, &form, None)?;
    let next = if visit.user.is_some() { super::path(&receipt.application) } else { receipt.path };
    visit.done(t!(visit, "applied"), &next)
}
