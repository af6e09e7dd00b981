//! The advisor: a few questions, whose answers so far are the page's address.

use bookland_record::advisor::{Advice, Step, walk};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::kit::{Access, Failure, Result, Routes, Visit, address, t};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/advisor", Access::Public, page);
    routes
        .api("GET /api/v1/advice", Access::Public, "getAdvice", "Ask which identifier is needed")
        .describe("Call it with no answers, then add the `word` of one choice at a time.")
        .query::<Answers>()
        .gives(step);
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct Answers {
    /// The words chosen so far, with commas between: `change,subtitle,no`.
    answers: String,
}

impl Answers {
    fn words(&self) -> Vec<&str> {
        self.answers.split(',').map(str::trim).filter(|word| !word.is_empty()).collect()
    }
}

fn link(answers: &[&str]) -> String {
    address("/advisor", &[("answers", &answers.join(","))])
}

/// A text's message id is made of the answers that lead to it.
fn id(answers: &[&str], part: &str) -> String {
    [&["advice"], answers, &[part]].concat().join("-")
}

fn translated(visit: &Visit, answers: &[&str], part: &str, english: &str) -> String {
    visit.words_or(&id(answers, part), english)
}

/// The id and the English of every text from these answers on.
pub(crate) fn texts(answers: &[&str]) -> Vec<(String, String)> {
    let text = |answers: &[&str], part, english: &str| (id(answers, part), english.to_owned());
    match walk(answers) {
        Ok(Step::Ask(question)) => {
            let choices = question.choices.iter().flat_map(|choice| {
                let chosen = [answers, &[choice.word]].concat();
                [text(&chosen, "label", choice.label)].into_iter().chain(texts(&chosen))
            });
            [text(answers, "question", question.text)].into_iter().chain(choices).collect()
        }
        Ok(Step::Advise(it)) => {
            vec![text(answers, "summary", &it.summary), text(answers, "reason", it.reason)]
        }
        Err(_) => Vec::new(),
    }
}

fn page(visit: &Visit) -> Result {
    let given: Answers = visit.parameters()?;
    let answers = given.words();
    let step = walk(&answers).map_err(|_| Failure::not_found())?;
    let text = |part, english| translated(visit, &answers, part, english);
    let page = visit.page(t!(visit, "advisor-title")).lead(t!(visit, "advisor-lead")).narrow();
    page.show(html! {
        @match &step {
            Step::Ask(question) => {
                h2 { (text("question", question.text)) }
                ul.results { @for choice in &question.choices {
                    @let chosen = [&answers[..], &[choice.word]].concat();
                    li { a href=(link(&chosen)) { (translated(visit, &chosen, "label", choice.label)) } }
                } }
            }
            Step::Advise(advice) => section.card {
                h2 { (text("summary", &advice.summary)) }
                p { (text("reason", advice.reason)) }
                p { small { (t!(visit, "advisor-section", section = advice.section.number())) } }
                div.actions { a.button.quiet href="/advisor" { (t!(visit, "advisor-again")) } }
            }
        }
        @if !answers.is_empty() { (so_far(visit, &answers)) }
    })
}

fn so_far(visit: &Visit, answers: &[&str]) -> Markup {
    let asked = (0..answers.len()).filter_map(|index| {
        let Ok(Step::Ask(question)) = walk(&answers[..index]) else { return None };
        let choice = question.choices.iter().find(|choice| choice.word == answers[index])?;
        let label = translated(visit, &answers[..=index], "label", choice.label);
        Some((&answers[..index], question.text, label))
    });
    html! {
        h2 { (t!(visit, "advisor-so-far")) }
        ol { @for (before, question, label) in asked { li { p {
            span.muted { (translated(visit, before, "question", question)) } br;
            (label) " · " a href=(link(before)) { (t!(visit, "advisor-change")) }
        } } } }
    }
}

/// Either a further question or the advice.
#[derive(Serialize, ToSchema)]
struct AdvisorStep {
    question: Option<&'static str>,
    /// The answers to choose from.
    choices: Vec<AdvisorChoice>,
    /// As `bookland advise --json` prints it: `summary`, `reason` and `section`, and for programs
    /// `identifiers` or `new_isbn`.
    #[schema(value_type = Option<Object>)]
    advice: Option<Advice>,
}

#[derive(Serialize, ToSchema)]
struct AdvisorChoice {
    /// What to add to `answers`.
    word: &'static str,
    label: &'static str,
}

fn step(visit: &Visit) -> Result<AdvisorStep> {
    let given: Answers = visit.parameters()?;
    Ok(match walk(&given.words()).map_err(|cause| visit.refuse("answers", cause))? {
        Step::Ask(question) => {
            let choices = question.choices.iter();
            let choices = choices.map(|it| AdvisorChoice { word: it.word, label: it.label });
            AdvisorStep { question: Some(question.text), choices: choices.collect(), advice: None }
        }
        Step::Advise(advice) => {
            AdvisorStep { question: None, choices: Vec::new(), advice: Some(advice) }
        }
    })
}
