//! The `bookland` command: arguments in, text out.

mod cli;
mod commands;
mod context;
mod outcome;
mod output;
mod range_data;
mod registry;
mod remedy;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    let cli = cli::Cli::parse();
    outcome::exit_code(cli.command.run(&cli.context))
}
