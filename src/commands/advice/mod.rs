//! The command that answers questions about the rules.

mod advise;
mod compare;
mod interview;
mod topic;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Say which identifier something needs, or whether a change needs a new ISBN
    ///
    /// With no arguments, it asks what it needs to know.
    #[command(after_help = "Examples:
  bookland advise
  bookland advise --material calendar
  bookland advise --change cover --change price
  bookland advise --change subtitle --answer no
  bookland advise --compare 978-0-571-08989-5 planned.json")]
    Advise(advise::Advise),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Advise(advise) => advise.run(context),
        }
    }
}
