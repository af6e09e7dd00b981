//! Benchmarks. Each prints a ratio to a peer or a floor measured in the same run.

mod assign;
mod barcodes;
mod bindings;
mod build;
mod feeds;
mod import;
mod isbn;
mod matching;
mod measure;
mod scale;
mod tables;
mod writes;

use anyhow::Result;

type Bench = (&'static str, fn(&[String]) -> Result<()>);

#[rustfmt::skip]
const BENCHES: &[Bench] = &[
    ("assign", assign::run),
    ("import", import::run),
    ("marc", feeds::marc),
    ("match", matching::run),
    ("onix", feeds::onix),
    ("barcodes", barcodes::run),
    ("bindings", bindings::run),
    ("build", build::run),
    ("isbn", isbn::run),
    ("scale", scale::run),
    ("tables", tables::run),
    ("writes", writes::run),
];

pub fn run(name: &str, args: &[String]) -> Result<()> {
    match BENCHES.iter().find(|(known, _)| *known == name) {
        Some((_, bench)) => bench(args),
        None => {
            let known: Vec<_> = BENCHES.iter().map(|(name, _)| *name).collect();
            anyhow::bail!("there is no benchmark {name}; choose from {}", known.join(", "))
        }
    }
}
