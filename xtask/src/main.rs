//! Development tasks: `cargo xtask --help` lists them.

mod benches;
mod bindings;
mod cluster;
mod fuzz;
mod install;
mod ranges;
mod suites;
mod trials;
mod workspace;

use clap::Parser;

#[derive(Parser)]
enum Task {
    /// Install from the packaged crates and from git, and run the main job with each
    Install,
    /// Build the Python and JavaScript packages, and try them outside the checkout
    Bindings,
    /// Run suites that need outside programs or the shared files; all of them if none is named
    Suite { names: Vec<String> },
    /// Rewrite the bundled range table from the agency's RangeMessage.xml
    Ranges { file: std::path::PathBuf },
    /// Fuzz a parser with cargo-fuzz; each in turn if none is named
    Fuzz {
        target: Option<fuzz::Target>,
        /// How long to run each target
        #[arg(long, default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
        seconds: u32,
    },
    /// Assign and grant through many kills, crashes and full disks, on both databases
    Faults(trials::faults::Plan),
    /// Write this version's sample registries into tests/released; never after it is released
    Samples,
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
        Task::Bindings => bindings::run(),
        Task::Suite { names } => suites::run(&names),
        Task::Ranges { file } => ranges::refresh(&file),
        Task::Fuzz { target, seconds } => fuzz::run(target, seconds),
        Task::Faults(plan) => trials::faults::long(plan),
        Task::Samples => trials::samples::write(),
        Task::Bench { name, args } => benches::run(&name, &args),
    }
}
