//! The `bookland` command: arguments in, text out.

mod cli;
mod commands;
mod context;
mod draft;
mod outcome;
mod output;
mod range_data;
mod registry;
mod remedy;

use std::process::ExitCode;

fn main() -> ExitCode {
    let cli = cli::Cli::read();
    outcome::exit_code(cli.command.run(&cli.context))
}
