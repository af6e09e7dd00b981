//! The time and memory that a command takes.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::workspace;

pub const MEGABYTE: f64 = 1e6;
const RUNS: usize = 5;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub peak_bytes: f64,
}

/// The best of a few runs, which is the one least disturbed by other programs.
pub fn best(program: &Path, args: &[&OsStr]) -> Result<Cost> {
    let mut best = once(program, args)?;
    for _ in 1..RUNS {
        let next = once(program, args)?;
        best.seconds = best.seconds.min(next.seconds);
        best.cpu_seconds = best.cpu_seconds.min(next.cpu_seconds);
        best.peak_bytes = best.peak_bytes.max(next.peak_bytes);
    }
    Ok(best)
}

/// One run, which must end with status 0 or 1. It needs GNU time.
pub fn once(program: &Path, args: &[&OsStr]) -> Result<Cost> {
    once_ending(program, args, &[0, 1])
}

pub fn once_ending(program: &Path, args: &[&OsStr], statuses: &[i32]) -> Result<Cost> {
    let figures = tempfile::NamedTempFile::new()?;
    let mut command = Command::new("time");
    command.args(["--quiet", "--format=%U %S %M", "--output"]).arg(figures.path());
    command.arg(program).args(args).stdout(Stdio::null());
    let start = Instant::now();
    workspace::output(&mut command, statuses)?;
    let seconds = start.elapsed().as_secs_f64();
    let figures = fs::read_to_string(figures.path())?;
    let figures: Vec<f64> = figures.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let [user, system, kibibytes] = figures[..].try_into().context("time printed no figures")?;
    Ok(Cost { seconds, cpu_seconds: user + system, peak_bytes: kibibytes * 1024.0 })
}

/// Prints what reading `file` cost.
pub fn show(what: &str, file: &Path, cost: Cost) -> Result<Cost> {
    let size = fs::metadata(file)?.len() as f64 / MEGABYTE;
    println!(
        "{what:32} {size:4.0} MB {:6.3} s {:5.2} s CPU {:5.0} MB/s {:4.0} MB peak",
        cost.seconds,
        cost.cpu_seconds,
        size / cost.seconds,
        cost.peak_bytes / MEGABYTE
    );
    Ok(cost)
}

/// The ISBN with these twelve digits, for making input.
pub fn isbn(body: u64) -> String {
    let body = body.to_string();
    let weighted = body.bytes().zip([1, 3].into_iter().cycle());
    let sum: u32 = weighted.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
    format!("{body}{}", (10 - sum % 10) % 10)
}

/// Builds one of a package's examples with optimisation, and gives its path.
pub fn example(package: &str, name: &str) -> Result<PathBuf> {
    let build = ["build", "--quiet", "--release", "--package", package, "--example", name];
    workspace::run(workspace::cargo().args(build))?;
    Ok(workspace::target().join("release/examples").join(name))
}

/// Prints each figure beside its target, and fails at the end if any was missed.
#[derive(Default)]
pub struct Targets {
    missed: Vec<String>,
}

impl Targets {
    pub fn at_most(&mut self, what: &str, measured: f64, target: f64) {
        self.record(what, measured <= target, format!("{measured:.2} (at most {target:.1})"));
    }

    pub fn at_least(&mut self, what: &str, measured: f64, target: f64) {
        self.record(what, measured >= target, format!("{measured:.2} (at least {target:.1})"));
    }

    fn record(&mut self, what: &str, met: bool, figures: String) {
        println!("{what}: {figures}{}", if met { "" } else { " MISSED" });
        if !met {
            self.missed.push(what.to_owned());
        }
    }

    pub fn finish(self) -> Result<()> {
        ensure!(self.missed.is_empty(), "missed: {}", self.missed.join("; "));
        Ok(())
    }
}
