//! `match` of ten million rows against one million, beside DuckDB's join on the raw column.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Result, ensure};

use super::measure::{self, Cost, MEGABYTE, Targets, show};
use crate::workspace::{self, Profile};

const LEFT: u64 = 10_000_000;
const RIGHT: u64 = 1_000_000;
const RUNS: usize = 2;

pub fn run(_args: &[String]) -> Result<()> {
    let (bookland, python) =
        (workspace::bookland(Profile::Release)?, workspace::python_tool("python")?);
    let (folder, script) =
        (tempfile::tempdir()?, workspace::root().join("xtask/scripts/duckdb_join.py"));
    let [left, right] = ["left.csv", "right.csv"].map(|name| folder.path().join(name));
    write_rows(&left, 0..LEFT)?;
    // Every second one is on the left too.
    write_rows(&right, (0..RIGHT).map(|at| at * 2 * LEFT / RIGHT))?;
    let best = |what: &str, program: &Path, first: &OsStr, more: &[&str]| -> Result<Cost> {
        let args: Vec<_> = [first, left.as_ref(), right.as_ref()]
            .into_iter()
            .chain(more.iter().map(OsStr::new))
            .collect();
        let runs = (0..RUNS).map(|_| measure::once(program, &args)).collect::<Result<Vec<_>>>()?;
        show(
            what,
            &left,
            runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("a run"),
        )
    };
    let told = std::process::Command::new(&bookland)
        .args(["match", "-q"])
        .args([&left, &right])
        .output()?
        .stderr;
    // A few numbers end in so many zeros that they are listed apart as rounded.
    ensure!(String::from_utf8(told)?.contains("500,000 in both; 9,499,9"), "the counts are wrong");

    let mut targets = Targets::default();
    let jobs: [(_, &[_]); 3] =
        [("count", &["-q"]), ("inner", &["-o", "-", "--only", "both"]), ("full", &["-o", "-"])];
    for (job, flags) in jobs {
        let peer = best(
            &format!("DuckDB, {job}"),
            python.get_program().as_ref(),
            script.as_ref(),
            &[job],
        )?;
        let ours = best(&format!("match, {job}"), &bookland, "match".as_ref(), flags)?;
        targets.at_most(&format!("{job}: beside DuckDB"), ours.seconds / peer.seconds, 1.0);
        targets.at_most(&format!("{job}: MB"), ours.peak_bytes / MEGABYTE, 1000.0);
    }
    targets.finish()
}

fn write_rows(path: &Path, rows: impl Iterator<Item = u64>) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "isbn,title,copies")?;
    for row in rows {
        // The step shares no factor with the span, so each number comes once.
        let isbn = measure::isbn(978_010_000_000 + row * 7_919 % 49_999_991);
        writeln!(out, "{isbn},The salt road and other stories {row},{}", row % 50)?;
    }
    Ok(out.flush()?)
}
