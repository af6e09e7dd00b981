//! Commands that check, mend and search files.

mod check;
mod explain;
mod find;
mod fix;
mod listing;
pub mod progress;
pub mod reading;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Check(check::Args),
    Fix(fix::Args),
    Find(find::Args),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Check(args) => args.run(context),
            Self::Fix(args) => args.run(context),
            Self::Find(args) => args.run(context),
        }
    }
}
