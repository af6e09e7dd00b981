//! Commands that check, mend, match and search files.

mod annotate;
mod check;
mod explain;
mod find;
mod fix;
mod listing;
mod matching;
pub mod progress;
pub mod reading;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Check(check::Args),
    Fix(fix::Args),
    Annotate(annotate::Args),
    Match(matching::Args),
    Find(find::Args),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Check(args) => args.run(context),
            Self::Fix(args) => args.run(context),
            Self::Annotate(args) => args.run(context),
            Self::Match(args) => args.run(context),
            Self::Find(args) => args.run(context),
        }
    }
}
