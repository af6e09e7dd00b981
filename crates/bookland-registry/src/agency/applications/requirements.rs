//! The documents and further answers that the agency asks of applicants.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use bookland_id::word_enum;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ApplicationKind;
use crate::actor::Need;
use crate::agency::details::at_most;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::require_agency;
use crate::settings::{self, Setting};
use crate::{Actor, Error, Registry, Result, Texts, text, version};

const MOST_REQUIREMENTS: usize = 30;
const LONGEST_NAME: usize = 40;

/// What commands and the API call a requirement, such as `proof-of-address`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct RequirementName(String);

impl fmt::Display for RequirementName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl FromStr for RequirementName {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().to_ascii_lowercase().replace([' ', '_'], "-");
        let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        (is_plain && name.len() <= LONGEST_NAME).then_some(Self(name)).ok_or_else(|| {
            format!("a short name has up to {LONGEST_NAME} letters from a to z, digits and hyphens, as in proof-of-address")
        })
    }
}

text::text_in_json!(RequirementName, "Such as `proof-of-address`.");

word_enum! {
    pub enum RequirementKind {
        Document = "document",
        Question = "question",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Requirement {
    pub name: RequirementName,
    pub kind: RequirementKind,
    /// What the applicant reads.
    pub label: Texts,
    /// The kinds of application that it is asked of; every kind if there is none.
    #[serde(default)]
    pub applications: Vec<ApplicationKind>,
    #[serde(default)]
    pub optional: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Requirements {
    pub items: Vec<Requirement>,
    pub version: u64,
}

impl Setting for Requirements {
    const NAME: &str = "requirements";
}

impl Requirements {
    /// The documents, or the questions, that one kind of application has.
    pub fn of(
        &self,
        kind: RequirementKind,
        application: ApplicationKind,
    ) -> impl Iterator<Item = &Requirement> {
        let applies = move |it: &&Requirement| {
            it.applications.is_empty() || it.applications.contains(&application)
        };
        self.items.iter().filter(move |it| it.kind == kind).filter(applies)
    }

    /// Adds a requirement, or replaces the one of its name.
    pub fn put(&mut self, requirement: Requirement) {
        match self.items.iter_mut().find(|it| it.name == requirement.name) {
            Some(own) => *own = requirement,
            None => self.items.push(requirement),
        }
    }

    fn checked(&self) -> Result<Self> {
        at_most("requirements", self.items.len(), MOST_REQUIREMENTS)?;
        let mut checked = Self { items: Vec::new(), version: self.version + 1 };
        for item in &self.items {
            let label = item.label.checked(|it| text::optional_line("label", Some(it)))?;
            text::line("label", &label.text)?;
            if checked.items.iter().any(|it| it.name == item.name) {
                return Err(refusal!(
                    Invalid,
                    "requirement-repeated",
                    "two requirements are named {name}",
                    name = item.name
                )
                .at("name"));
            }
            checked.items.push(Requirement { label, ..item.clone() });
        }
        Ok(checked)
    }
}

pub type Answers = BTreeMap<RequirementName, String>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
#[schema(as = ApplicationAnswer)]
pub struct Answer {
    pub name: RequirementName,
    /// As it was asked.
    pub question: Texts,
    pub answer: String,
}

pub(super) fn load(tx: &Tx) -> Result<Requirements> {
    Ok(settings::get(tx)?.unwrap_or_default())
}

pub(super) fn not_asked<'a>(
    name: &RequirementName,
    asked: impl Iterator<Item = &'a Requirement>,
) -> Error {
    let asked: Vec<_> = asked.map(|it| it.name.to_string()).collect();
    match asked.join(", ") {
        asked if asked.is_empty() => refusal!(
            Invalid,
            "none-asked",
            "the agency does not ask for {name}, or for anything of its kind",
            name = name
        ),
        asked => refusal!(
            Invalid,
            "not-asked",
            "the agency does not ask for {name} here; it asks for {asked}",
            name = name,
            asked = asked
        ),
    }
}

/// The questions that need an answer and have none.
pub(super) fn unanswered(
    tx: &Tx,
    kind: ApplicationKind,
    answers: &[Answer],
) -> Result<Vec<Requirement>> {
    let is_lacking =
        |it: &&Requirement| !it.optional && answers.iter().all(|answer| answer.name != it.name);
    Ok(load(tx)?.of(RequirementKind::Question, kind).filter(is_lacking).cloned().collect())
}

/// The `earlier` answers with those `given` in their place. Staff may enter a form with gaps.
pub(super) fn answered(
    tx: &Tx,
    actor: &Actor,
    kind: ApplicationKind,
    earlier: &[Answer],
    given: &Answers,
) -> Result<Vec<Answer>> {
    let all = load(tx)?;
    let asked = || all.of(RequirementKind::Question, kind);
    if let Some(name) = given.keys().find(|name| {
        all.items.iter().all(|it| it.name != **name || it.kind != RequirementKind::Question)
    }) {
        return Err(not_asked(name, asked()).at("answers"));
    }
    let mut answers = earlier.to_vec();
    for Requirement { name, label, .. } in asked() {
        let Some(text) = given.get(name) else { continue };
        let (text, place) = (
            text::optional_note("answer", Some(text))?,
            answers.iter().position(|it| it.name == *name),
        );
        match (text, place) {
            (Some(answer), Some(place)) => answers[place].answer = answer,
            (Some(answer), None) => {
                answers.push(Answer { name: name.clone(), question: label.clone(), answer })
            }
            (None, Some(place)) => drop(answers.remove(place)),
            (None, None) => {}
        }
    }
    match unanswered(tx, kind, &answers)?.first().filter(|_| !actor.is_staff()) {
        None => Ok(answers),
        Some(it) => Err(refusal!(
            Invalid,
            "answer-needed",
            "the question {name} needs an answer: {question}",
            name = it.name,
            question = it.label.text
        )
        .at("answers")),
    }
}

impl Registry {
    /// Anyone may know them.
    pub fn requirements(&self) -> Result<Requirements> {
        self.db.read(|tx| require_agency(tx).and_then(|_| load(tx)))
    }

    /// Replaces them, if their `version` is still the current one. Open applications are held to them too.
    pub fn set_requirements(
        &self,
        actor: &Actor,
        requirements: &Requirements,
    ) -> Result<Requirements> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            version::require(load(tx)?.version, Some(requirements.version))?;
            let requirements = requirements.checked()?;
            settings::put(tx, actor, &requirements).map(|()| requirements)
        })
    }
}
