//! Development tasks: `cargo xtask --help` lists them.

mod benches;
mod cluster;
mod suites;
mod workspace;

use clap::Parser;

#[derive(Parser)]
enum Task {
    /// Run suites that need outside programs or the shared files; all of them if none is named
    Suite { names: Vec<String> },
    /// Run a benchmark beside its peer or floor
    Bench {
        name: String,
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        args: Vec<String>,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Suite { names } => suites::run(&names),
        Task::Bench { name, args } => benches::run(&name, &args),
    }
}
