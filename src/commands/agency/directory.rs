use std::path::PathBuf;

use bookland_formats::input::Input;
use bookland_registry::Actor;
use bookland_registry::agency::Claim;

use super::sheet::{day, list};
use crate::commands::catalogue::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, tell};

/// The international level: several agencies' Global Register files as one directory
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland directory load finland.xlsx iceland.csv
  bookland directory whose 978-951-8900-00-2")]
pub enum Command {
    /// Load Global Register files, each in the place of the last from its source
    #[command(after_help = "Examples:\n  bookland directory load 2027-03.xlsx --source finland")]
    Load {
        /// CSV files or workbooks
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The agency that sent the file; the file's name if not given
        #[arg(long, value_name = "NAME")]
        source: Option<String>,
    },
    /// List the sources that are loaded
    #[command(after_help = "Examples:\n  bookland directory list")]
    List,
    /// Take a source out of the directory
    #[command(after_help = "Examples:\n  bookland directory unload finland")]
    Unload {
        /// Its name, as `directory list` shows it
        source: String,
    },
    /// Say whose a number is
    #[command(after_help = "Examples:\n  bookland directory whose 978-951-8900-00-2")]
    Whose {
        /// An ISBN or ISMN
        number: String,
    },
    /// List the prefixes and numbers that are claimed twice
    #[command(after_help = "Examples:\n  bookland directory conflicts")]
    Conflicts,
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::Load { files, source } => {
                let name = |file: &PathBuf| {
                    let stem =
                        || file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                    source.clone().unwrap_or_else(stem)
                };
                let sources: std::collections::BTreeSet<_> = files.iter().map(name).collect();
                anyhow::ensure!(
                    sources.len() == files.len(),
                    "these files would replace one another; load each with a --source of its own"
                );
                let mut any_fault = false;
                for file in &files {
                    let loaded =
                        registry.load_directory(&actor, &name(file), Input::open(file)?)?;
                    loaded.faults.iter().for_each(|fault| tell(&format!("left out: {fault}")));
                    any_fault |= !loaded.faults.is_empty();
                    list(context, [loaded], |it| {
                        format!("{}  {}", it.source, counted(it.claims, "claim"))
                    })?;
                }
                Ok(Outcome::from_problems(any_fault))
            }
            Self::List => list(context, registry.directory_sources()?, |it| {
                format!(
                    "{}  {}, loaded {}",
                    it.source,
                    counted(it.claims, "claim"),
                    day(it.loaded_at)
                )
            }),
            Self::Unload { source } => {
                registry.unload_directory(&actor, &source)?;
                list(context, [serde_json::json!({ "source": source })], |_| {
                    format!("{source} is unloaded")
                })
            }
            Self::Whose { number } => {
                let claims = registry.whose(shown::number(context, &number)?)?;
                if claims.is_empty() {
                    tell(&format!("no file in the directory claims {number}"));
                }
                list(context, &claims, |claim| line(claim))?;
                Ok(Outcome::from_problems(claims.is_empty()))
            }
            Self::Conflicts => {
                let doubles = registry.double_claims(&actor)?;
                list(context, &doubles, |it| {
                    format!("{}  and  {}", line(&it.first), line(&it.second))
                })?;
                tell(&counted(doubles.len(), "double claim"));
                Ok(Outcome::from_problems(!doubles.is_empty()))
            }
        }
    }
}

fn line(claim: &Claim) -> String {
    let country = claim.country.as_ref().map(|country| format!(", {country}")).unwrap_or_default();
    let inactive = if claim.active { "" } else { ", inactive" };
    format!(
        "{}  {}{country} [{}{inactive}; from {}]",
        claim.prefix, claim.name, claim.kind, claim.source
    )
}
