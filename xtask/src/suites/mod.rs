//! The suites that `cargo test` cannot run with Rust alone.

mod addresses;
mod agency;
mod api;
mod barcodes;
mod browser;
mod cases;
mod damage;
mod exchange;
mod exports;
mod lookup;
mod no_std;
mod oracles;
mod values;

mod feeds;
pub mod main_job;
mod postgres;
mod systems;
mod tables;
mod trade;
mod workbooks;

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use anyhow::{Context, Result};

use crate::trials;
use crate::workspace::{self, Profile};

type Suite = (&'static str, fn() -> Result<()>);

#[rustfmt::skip]
const SUITES: &[Suite] = &[
    ("systems", systems::run),
    ("api", api::run),
    ("browser", browser::run),
    ("barcodes", barcodes::artwork),
    ("scan", barcodes::scan),
    ("cases", cases::run),
    ("damage", damage::run),
    ("exchange", exchange::run),
    ("exports", exports::run),
    ("lookup", lookup::run),
    ("trade", trade::run),
    ("values", values::run),
    ("oracles", oracles::run),
    ("no-std", no_std::run),
    ("main-job", main_job::run),
    ("marc", feeds::marc),
    ("onix", feeds::onix),
    ("smtp", agency::smtp),
    ("groups", agency::groups),
    ("postgres", postgres::run),
    ("addresses", addresses::run),
    ("races", trials::races::run),
    ("faults", trials::faults::short),
    ("hangs", trials::hangs::run),
    ("accidents", trials::accidents::run),
    ("limits", trials::limits::run),
    ("tables", tables::run),
    ("text", feeds::running_text),
    ("workbooks", workbooks::run),
];

pub fn run(names: &[String]) -> Result<()> {
    if names.is_empty() {
        return run_all();
    }
    for wanted in names {
        let Some((name, suite)) = SUITES.iter().find(|(name, _)| name == wanted) else {
            let known: Vec<_> = SUITES.iter().map(|(name, _)| *name).collect();
            anyhow::bail!("there is no suite {wanted}; choose from {}", known.join(", "));
        };
        let start = Instant::now();
        suite().with_context(|| format!("suite {name} failed"))?;
        println!("suite {name}: passed in {:.0?}", start.elapsed());
    }
    Ok(())
}

/// Runs two suites at a time, each as a process so that their output does not mix.
fn run_all() -> Result<()> {
    let (xtask, bookland) = (std::env::current_exe()?, workspace::bookland(Profile::Debug)?);
    let next = AtomicUsize::new(0);
    let work = || {
        let mut failed = Vec::new();
        while let Some((name, _)) = SUITES.get(next.fetch_add(1, Ordering::Relaxed)) {
            let mut suite = Command::new(&xtask);
            match workspace::output(
                suite.args(["suite", name]).env("BOOKLAND_BIN", &bookland),
                &[0],
            ) {
                Ok(printed) => print!("{printed}"),
                Err(error) => {
                    println!("{error:#}");
                    failed.push(*name);
                }
            }
        }
        failed
    };
    let failed = std::thread::scope(|scope| {
        let other = scope.spawn(work);
        [work(), other.join().unwrap_or_else(|_| vec!["the runner"])].concat()
    });
    anyhow::ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}
