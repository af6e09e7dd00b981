use bookland_registry::Actor;
use serde::Serialize;

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Print the lines for a title's or a set's copyright page
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland copyright 978-0-571-24232-0")]
pub struct Args {
    /// The number of any of its forms
    number: String,
}

#[derive(Serialize)]
struct Line {
    line: String,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let number = shown::number(context, &self.number)?;
        let lines = registry.copyright_lines(&Actor::operator(), number)?;
        shown::each(context, lines.into_iter().map(|line| Ok(Line { line })), |it| {
            it.line.clone()
        })?;
        Ok(Outcome::Clean)
    }
}
