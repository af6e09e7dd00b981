//! `bookland ranges`

mod diff;
mod export;
mod show;
mod update;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Show(show::Show),
    Update(update::Update),
    Diff(diff::Diff),
    Export(export::Export),
    /// Remove the stored range data, and go back to the bundled data
    #[command(after_help = "Examples:\n  bookland ranges reset")]
    Reset,
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Show(command) => command.run(context),
            Self::Update(command) => command.run(context),
            Self::Diff(command) => command.run(context),
            Self::Export(command) => command.run(context),
            Self::Reset => update::reset(),
        }?;
        Ok(Outcome::Clean)
    }
}
