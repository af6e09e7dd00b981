//! Commands that copy, restore and prove a registry.

mod backup;
mod restore;
mod resume;
mod verify;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Backup(backup::Args),
    Restore(restore::Args),
    Resume(resume::Args),
    Verify(verify::Args),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Backup(args) => args.run(context),
            Self::Restore(args) => args.run(context),
            Self::Resume(args) => args.run(context),
            Self::Verify(args) => args.run(context),
        }
    }
}
