//! The top of the command line. Each group of commands declares its own arguments.

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::commands;
use crate::context::Context;
use crate::outcome::Outcome;

/// Issue, register, print and check ISBNs, ISMNs and ISSNs.
#[derive(Parser)]
#[command(name = "bookland", bin_name = "bookland", version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 done; 1 findings, or a rule refused; 2 could not run.

Examples:
  bookland serve
  bookland show 0-571-08989-5
  bookland check catalogue.xlsx")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten, next_help_heading = "Everywhere")]
    pub context: Context,
}

impl Cli {
    /// Reads the arguments and the environment, or exits with the usage.
    pub fn read() -> Self {
        let mut command = without_empty_variables(Self::command());
        let matches = command.try_get_matches_from_mut(std::env::args_os());
        let matches = matches.unwrap_or_else(|error| exit(&error));
        Self::from_arg_matches(&matches).unwrap_or_else(|error| exit(&error.format(&mut command)))
    }
}

fn exit(error: &clap::Error) -> ! {
    let usage = error.to_string();
    let safe = crate::registry::without_passwords(&usage);
    if safe == usage {
        error.exit();
    }
    safe.lines().for_each(crate::output::tell);
    std::process::exit(error.exit_code())
}

/// A blank setting in a service's environment file means "not set". A blank registry is still
/// refused, since falling back on the default could start a second one.
fn without_empty_variables(command: clap::Command) -> clap::Command {
    command.mut_subcommands(without_empty_variables).mut_args(|arg| {
        let is_empty = arg.get_env().and_then(std::env::var_os).is_some_and(|it| it.is_empty());
        if is_empty && arg.get_id() != "registry" { arg.env(None) } else { arg }
    })
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Numbers(commands::numbers::Command),
    #[command(flatten)]
    Files(commands::files::Command),
    Lookup(commands::lookup::Args),
    #[command(flatten)]
    Artwork(commands::artwork::Command),
    #[command(flatten)]
    Advice(commands::advice::Command),
    #[command(flatten)]
    Catalogue(commands::catalogue::Command),
    #[command(flatten)]
    Agency(commands::agency::Command),
    #[command(flatten)]
    Server(commands::server::Command),
    #[command(flatten)]
    Upkeep(commands::upkeep::Command),
    #[command(flatten)]
    Manual(commands::manual::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Numbers(command) => command.run(context),
            Self::Files(command) => command.run(context),
            Self::Lookup(args) => args.run(context),
            Self::Artwork(command) => command.run(context),
            Self::Advice(command) => command.run(context),
            Self::Catalogue(command) => command.run(context),
            Self::Agency(command) => command.run(context),
            Self::Server(command) => command.run(context),
            Self::Upkeep(command) => command.run(context),
            Self::Manual(command) => command.run(),
        }
    }
}

#[cfg(test)]
mod tests;
