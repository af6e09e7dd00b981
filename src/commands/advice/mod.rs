//! The command that answers questions about the rules.

mod advise;
mod compare;
mod interview;
mod show;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Answer a question about the rules, such as whether a change needs a new ISBN
    ///
    /// With no arguments, it asks what it needs to know.
    #[command(after_help = "Examples:
  bookland advise
  bookland advise 'Does my Kindle edition need an ISBN?'
  bookland advise --material calendar
  bookland advise --material journal --change title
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
