//! Development tasks: `cargo xtask --help` lists them.

mod benches;
mod cluster;
mod install;
mod ranges;
mod suites;
mod workspace;

use clap::Parser;

#[derive(Parser)]
enum Task {
    /// Install from the packaged crates and from git, and run the main job with each
    Install,
    /// Run suites that need outside programs or the shared files; all of them if none is named
    Suite { names: Vec<String> },
    /// Rewrite the bundled range table from the agency's RangeMessage.xml
    Ranges { file: std::path::PathBuf },
    /// Run a benchmark beside its peer or floor
    Bench {
        name: String,
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        args: Vec<String>,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Install => install::run(),
        Task::Suite { names } => suites::run(&names),
        Task::Ranges { file } => ranges::refresh(&file),
        Task::Bench { name, args } => benches::run(&name, &args),
    }
}
