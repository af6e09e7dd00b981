//! The advisor for programs.

use bookland_record::advisor::{self, Advice, Step, walk};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::kit::{Access, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/advice", Access::Public, "getAdvice", "Ask which identifier is needed")
        .describe("Call it with no answers, then add the `word` of one choice at a time.")
        .query::<Answers>()
        .gives(step);
    routes
        .api(
            "GET /api/v1/advice/search",
            Access::Public,
            "searchAdvice",
            "Ask a question about the rules",
        )
        .query::<Asked>()
        .gives(search);
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct Answers {
    /// The words chosen so far, with commas between: `change,subtitle,no`.
    answers: String,
}

impl Answers {
    pub(super) fn words(&self) -> Vec<&str> {
        self.answers.split(',').map(str::trim).filter(|word| !word.is_empty()).collect()
    }
}

/// Either a further question or the advice.
#[derive(Serialize, ToSchema)]
struct AdvisorStep {
    question: Option<&'static str>,
    /// The answers to choose from.
    choices: Vec<AdvisorChoice>,
    /// As `bookland advise --json` prints it: `asked`, `summary`, `reason` and `section`, and for
    /// programs `identifiers`, or `scheme` and `new_number`.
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
            AdvisorStep { question: None, choices: Vec::new(), advice: Some(*advice) }
        }
    })
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct Asked {
    /// A whole question in English, or a word or two.
    q: String,
}

/// Each piece of advice is as `bookland advise --json` prints it.
#[derive(Serialize, ToSchema)]
struct FoundAdvice {
    /// The best answer, or several where a word has several meanings. It is empty if none fits.
    #[schema(value_type = Vec<Object>)]
    answers: Vec<Advice>,
    /// The next best, in order.
    #[schema(value_type = Vec<Object>)]
    related: Vec<Advice>,
}

fn search(visit: &Visit) -> Result<FoundAdvice> {
    let found = advisor::search(&visit.parameters::<Asked>()?.q);
    Ok(FoundAdvice { answers: found.answers, related: found.related })
}
