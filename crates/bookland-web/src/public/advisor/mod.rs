//! The advisor: a search, and a few questions whose answers so far are the page's address.

mod api;
mod texts;

use bookland_id::Scheme;
use bookland_record::advisor::{self, Advice, Step, walk};
use maud::{Markup, html};

pub(crate) use self::texts::texts;
use self::texts::translated;
use crate::kit::{Access, Failure, Result, Routes, Tone, Visit, address, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/advisor", Access::Public, page);
    api::routes(routes);
}

fn link(answers: &[&str]) -> String {
    address("/advisor", &[("answers", &answers.join(","))])
}

fn page(visit: &Visit) -> Result {
    let given: api::Answers = visit.parameters()?;
    let (answers, asked) = (given.words(), visit.value("q"));
    let step = walk(&answers).map_err(|_| Failure::not_found())?;
    let found = advisor::search(asked);
    let form = visit.query_form("/advisor");
    let page = visit.page(t!(visit, "advisor-title")).lead(t!(visit, "advisor-lead")).narrow();
    page.show(html! {
        @if answers.is_empty() { (form.wrap(html! { div.row {
            (form.search("q", "advisor-query").hint("advisor-query-hint"))
            button { (t!(visit, "advisor-ask")) }
        } })) }
        @for advice in &found.answers { (card(visit, advice)) }
        @if !asked.is_empty() && found.answers.is_empty() {
            (ui::notice(Tone::Info, t!(visit, "advisor-nothing")))
        }
        @if !found.related.is_empty() {
            h2 { (t!(visit, "advisor-related")) }
            @for advice in &found.related { details {
                summary { (translated(visit, &advice.asked)) }
                p { strong { (translated(visit, &advice.summary)) } }
                (grounds(visit, advice))
            } }
        }
        @match &step {
            Step::Ask(question) => {
                h2 { (translated(visit, question.text)) }
                ul.results { @for choice in &question.choices {
                    @let chosen = [&answers[..], &[choice.word]].concat();
                    li { a href=(link(&chosen)) { (translated(visit, choice.label)) } }
                } }
            }
            Step::Advise(advice) => {
                (card(visit, advice))
                p { a href="/advisor" { (t!(visit, "advisor-again")) } }
            }
        }
        @if !answers.is_empty() { (so_far(visit, &answers)) }
    })
}

fn card(visit: &Visit, advice: &Advice) -> Markup {
    html! { section.card {
        p.muted { (translated(visit, &advice.asked)) }
        h2 { (translated(visit, &advice.summary)) }
        (grounds(visit, advice))
    } }
}

fn grounds(visit: &Visit, advice: &Advice) -> Markup {
    html! {
        p { (translated(visit, advice.reason)) }
        @for term in &advice.terms {
            p { small { strong { (term.term) } ": " (translated(visit, term.meaning)) } }
        }
        p { small { (translated(visit, &advice.section.to_string())) } }
        @if !advice.apply.is_empty() {
            div.actions { @for &scheme in &advice.apply { (apply(visit, scheme)) } }
        }
    }
}

/// A publisher's site takes no applications, and sends people on to those who do.
fn apply(visit: &Visit, scheme: Scheme) -> Markup {
    let (address, label) = match visit.is_agency() {
        true => (format!("/apply/{}", scheme.as_str()), "advisor-apply"),
        false => (advisor::agencies(scheme).to_owned(), "advisor-apply-elsewhere"),
    };
    html! { a.button.quiet href=(address) { (t!(visit, label, scheme = scheme.label())) } }
}

fn so_far(visit: &Visit, answers: &[&str]) -> Markup {
    let asked = (0..answers.len()).filter_map(|index| {
        let Ok(Step::Ask(question)) = walk(&answers[..index]) else { return None };
        let choice = question.choices.iter().find(|choice| choice.word == answers[index])?;
        Some((&answers[..index], question.text, choice.label))
    });
    html! {
        h2 { (t!(visit, "advisor-so-far")) }
        ol { @for (before, question, label) in asked { li { p {
            span.muted { (translated(visit, question)) } br;
            (translated(visit, label)) " · " a href=(link(before)) { (t!(visit, "advisor-change")) }
        } } } }
    }
}
