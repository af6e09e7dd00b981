use bookland_registry::Actor;

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Retire a number for good
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland void 978-0-571-24233-7 --reason \"assigned in error\"")]
pub struct Args {
    /// An assigned number, or a free one that must never be used
    number: String,
    /// Why; it stays in the number's history
    #[arg(long, value_name = "TEXT")]
    reason: String,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let number = shown::number(context, &self.number)?;
        let voided = registry.void(&Actor::operator(), number, &self.reason);
        shown::each(context, [voided], shown::entry_line)?;
        Ok(Outcome::Clean)
    }
}
