//! Running the targets in `fuzz/` with cargo-fuzz.

mod documents;
mod pictures;
mod seeds;

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::workspace;

/// No input is larger than a few kilobytes, so one that takes this long has met a loop.
const SECONDS_FOR_AN_INPUT: u32 = 20;

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Identifiers,
    Ranges,
    Tables,
    Marc,
    Onix,
    Text,
    Pdf,
    Pictures,
}

impl Target {
    fn name(self) -> &'static str {
        match self {
            Self::Identifiers => "identifiers",
            Self::Ranges => "ranges",
            Self::Tables => "tables",
            Self::Marc => "marc",
            Self::Onix => "onix",
            Self::Text => "text",
            Self::Pdf => "pdf",
            Self::Pictures => "pictures",
        }
    }

    fn longest_input(self) -> usize {
        match self {
            Self::Identifiers => 200,
            Self::Ranges | Self::Pdf | Self::Pictures => 2048,
            Self::Tables | Self::Marc | Self::Onix | Self::Text => 1024,
        }
    }
}

/// Fuzzes one target, or each in turn, and fails if any input broke one.
pub fn run(only: Option<Target>, seconds: u32) -> Result<()> {
    workspace::output(workspace::cargo().args(["fuzz", "--version"]), &[0])
        .context("cargo-fuzz is missing; run `cargo install --locked cargo-fuzz`")?;
    let targets = only.as_ref().map_or(Target::value_variants(), std::slice::from_ref);
    let mut failed = Vec::new();
    for &target in targets {
        if let Err(error) = fuzz(target, seconds) {
            eprintln!("{}: {error:#}", target.name());
            failed.push(target.name());
        }
    }
    ensure!(failed.is_empty(), "fuzzing failed for {}", failed.join(", "));
    Ok(())
}

fn fuzz(target: Target, seconds: u32) -> Result<()> {
    let folder = std::path::absolute(workspace::target().join("fuzz").join(target.name()))?;
    let (corpus, faults) = (folder.join("corpus"), folder.join("faults"));
    fs::create_dir_all(&corpus)?;
    for (index, seed) in seeds::of(target)?.iter().enumerate() {
        fs::write(corpus.join(format!("seed-{index}")), seed)?;
    }
    // The last run's faults are tried again, and come back only if they are still faults.
    fs::create_dir_all(&faults)?;
    for entry in fs::read_dir(&faults)? {
        let entry = entry?;
        match entry.path().extension().is_some_and(|ending| ending == "txt") {
            true => fs::remove_file(entry.path())?,
            false => fs::rename(entry.path(), corpus.join(entry.file_name()))?,
        }
    }

    let mut command = cargo_fuzz_run(target);
    command.env("BOOKLAND_FUZZ_FAULTS", &faults).arg(&corpus).arg("--").args([
        format!("-artifact_prefix={}/", faults.display()),
        format!("-dict={}", workspace::root().join("fuzz/pieces.dict").display()),
        format!("-max_len={}", target.longest_input()),
        format!("-max_total_time={seconds}"),
        format!("-timeout={SECONDS_FOR_AN_INPUT}"),
        "-entropic_scale_per_exec_time=1".into(),
        "-print_final_stats=1".into(),
        "-print_funcs=0".into(),
        "-verbosity=0".into(),
    ]);
    let ended = workspace::run(&mut command);
    let mut count = 0;
    for entry in fs::read_dir(&faults)? {
        let path = entry?.path();
        match path.extension().is_some_and(|ending| ending == "txt") {
            true => eprintln!("{}\n", fs::read_to_string(path)?),
            false => count += 1,
        }
    }
    ensure!(count == 0, "{count} inputs that break it are in {}", faults.display());
    ended
}

fn cargo_fuzz_run(target: Target) -> Command {
    let mut command = workspace::cargo();
    // Only a sanitizer would need a nightly compiler, and the parsers leave it little to find.
    command.env("RUSTC_BOOTSTRAP", "1");
    command.args(["fuzz", "run", "--dev", "--sanitizer", "none", "--target-dir"]);
    command.arg(workspace::target().join("fuzz/build")).arg(target.name());
    command
}
