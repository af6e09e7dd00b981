//! The suites that `cargo test` cannot run with Rust alone.

mod agency;
mod api;
mod barcodes;
mod browser;
mod exchange;
mod no_std;
mod oracles;
mod values;

mod feeds;
pub mod main_job;
mod postgres;
mod tables;
mod workbooks;

use std::time::Instant;

use anyhow::{Context, Result};

use crate::trials;

type Suite = (&'static str, fn() -> Result<()>);

#[rustfmt::skip]
const SUITES: &[Suite] = &[
    ("api", api::run),
    ("browser", browser::run),
    ("barcodes", barcodes::artwork),
    ("scan", barcodes::scan),
    ("exchange", exchange::run),
    ("values", values::run),
    ("oracles", oracles::run),
    ("no-std", no_std::run),
    ("main-job", main_job::run),
    ("marc", feeds::marc),
    ("onix", feeds::onix),
    ("smtp", agency::smtp),
    ("groups", agency::groups),
    ("postgres", postgres::run),
    ("races", trials::races::run),
    ("faults", trials::faults::short),
    ("limits", trials::limits::run),
    ("tables", tables::run),
    ("text", feeds::running_text),
    ("workbooks", workbooks::run),
];

pub fn run(names: &[String]) -> Result<()> {
    let known: Vec<_> = SUITES.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        anyhow::bail!("there is no suite {unknown}; choose from {}", known.join(", "));
    }
    for (name, suite) in SUITES {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            let start = Instant::now();
            suite().with_context(|| format!("suite {name} failed"))?;
            println!("suite {name}: passed in {:.0?}", start.elapsed());
        }
    }
    Ok(())
}
