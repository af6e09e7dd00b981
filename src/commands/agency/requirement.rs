use bookland_registry::agency::{ApplicationKind, Requirement, RequirementKind, RequirementName};
use bookland_registry::{Actor, Locale, Texts};

use super::sheet::list;
use crate::context::Context;
use crate::outcome::{Outcome, refused};

/// The documents and the further questions that applications need
#[derive(clap::Subcommand)]
#[command(
    after_help = "Examples:\n  bookland requirement add identity --document \"A copy of your identity card\""
)]
pub enum Command {
    /// List them
    #[command(after_help = "Examples:\n  bookland requirement list")]
    List,
    /// Ask for a document or an answer, or replace what has this name
    #[command(after_help = "Examples:
  bookland requirement add identity --document \"A copy of your identity card\" --for first-block
  bookland requirement add sales --question \"Where will it be sold?\" --in es=\"¿Dónde se venderá?\"")]
    Add {
        /// A short name, such as proof-of-address
        name: RequirementName,
        /// The document, as the applicant reads it
        #[arg(long, value_name = "TEXT", required_unless_present = "question")]
        document: Option<String>,
        /// The question, as the applicant reads it
        #[arg(long, value_name = "TEXT", conflicts_with = "document")]
        question: Option<String>,
        /// The same in another language; may be repeated
        #[arg(long = "in", value_name = "TAG=TEXT", value_parser = translation)]
        translations: Vec<(Locale, String)>,
        /// Only with first-block, further-block, single-number or issn; may be repeated
        #[arg(long = "for", value_name = "KIND", value_delimiter = ',')]
        applications: Vec<ApplicationKind>,
        /// It may be left out
        #[arg(long)]
        optional: bool,
    },
    /// Stop asking for something; what has been sent stays
    #[command(after_help = "Examples:\n  bookland requirement remove identity")]
    Remove {
        /// Its short name
        name: RequirementName,
    },
}

fn translation(text: &str) -> Result<(Locale, String), String> {
    let (language, words) = text.split_once('=').ok_or("write it as in es=\"Su documento\"")?;
    Ok((language.parse()?, words.to_owned()))
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let mut all = registry.requirements()?;
        match self {
            Self::List => return list(context, all.items, line),
            Self::Add { name, document, question, translations, applications, optional } => {
                let kind = if document.is_some() {
                    RequirementKind::Document
                } else {
                    RequirementKind::Question
                };
                let label = Texts {
                    text: document.or(question).unwrap_or_default(),
                    translations: translations.into_iter().collect(),
                };
                all.put(Requirement { name, kind, label, applications, optional });
            }
            Self::Remove { name } => {
                let place = all.items.iter().position(|it| it.name == name);
                all.items.remove(place.ok_or_else(|| {
                    refused(format!("nothing that is asked for is named {name}"))
                })?);
            }
        }
        list(context, registry.set_requirements(&Actor::operator(), &all)?.items, line)
    }
}

fn line(it: &Requirement) -> String {
    let kinds = it.applications.iter().map(|kind| format!("; {kind}"));
    let languages = it.label.translations.keys().map(|language| format!("; in {language}"));
    let remarks: String = it
        .optional
        .then(|| "; optional".to_owned())
        .into_iter()
        .chain(kinds)
        .chain(languages)
        .collect();
    format!("{}  {}  {}{remarks}", it.name, it.kind, it.label.text)
}
