//! Commands for an agency's registry.

mod amend;
mod applicant;
mod application;
pub mod block;
mod case;
mod directory;
mod dossier;
mod fees;
mod group;
mod invoice;
mod move_in;
mod outbox;
mod policy;
mod privacy;
mod range;
mod registrant;
pub mod report;
mod requirement;
mod serial;
mod sheet;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    #[command(subcommand)]
    Range(range::Command),
    #[command(subcommand)]
    Registrant(registrant::Command),
    #[command(subcommand)]
    Application(application::Command),
    #[command(subcommand)]
    Policy(policy::Command),
    #[command(subcommand)]
    Requirement(requirement::Command),
    #[command(subcommand)]
    Privacy(privacy::Command),
    #[command(subcommand)]
    Fees(fees::Command),
    #[command(subcommand)]
    Invoice(invoice::Command),
    #[command(subcommand)]
    Serial(serial::Command),
    #[command(subcommand)]
    Case(case::Command),
    Changes(case::Changes),
    #[command(subcommand)]
    Outbox(outbox::Command),
    Statistics(report::Statistics),
    MoveIn(move_in::Args),
    #[command(subcommand)]
    Group(group::Command),
    #[command(subcommand)]
    Directory(directory::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Range(command) => command.run(context),
            Self::Registrant(command) => command.run(context),
            Self::Application(command) => command.run(context),
            Self::Policy(command) => command.run(context),
            Self::Requirement(command) => command.run(context),
            Self::Privacy(command) => command.run(context),
            Self::Fees(command) => command.run(context),
            Self::Invoice(command) => command.run(context),
            Self::Serial(command) => command.run(context),
            Self::Case(command) => command.run(context),
            Self::Changes(args) => args.run(context),
            Self::Outbox(command) => command.run(context),
            Self::Statistics(args) => args.run(context),
            Self::MoveIn(args) => args.run(context),
            Self::Group(command) => command.run(context),
            Self::Directory(command) => command.run(context),
        }
    }
}
