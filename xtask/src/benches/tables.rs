//! `check` and `fix` on large tables: speed beside the `csv` crate, memory, and scaling.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};

use super::measure::{self, MEGABYTE, Targets, show};
use crate::workspace::{self, Profile};

/// Just past a size at which the table of seen numbers doubles, which is its dearest moment.
const DISTINCT: u64 = 7_400_000;

pub fn run(_args: &[String]) -> Result<()> {
    let bookland = workspace::bookland(Profile::Release)?;
    let floor = measure::example("bookland-formats", "csv_floor")?;
    let folder = tempfile::tempdir()?;
    let (file, mended) = (folder.path().join("table.csv"), folder.path().join("mended.csv"));
    let check = || measure::best(&bookland, &["check".as_ref(), "-q".as_ref(), file.as_ref()]);
    let mut targets = Targets::default();

    repeat_goodbooks(&file, 10)?;
    let tenth = show("check, goodbooks x10", &file, check()?)?;
    repeat_goodbooks(&file, 100)?;
    let bare = show("csv crate, goodbooks x100", &file, measure::best(&floor, &[file.as_ref()])?)?;
    let whole = show("check, goodbooks x100", &file, check()?)?;
    let json = ["check".as_ref(), "--json".as_ref(), file.as_ref()];
    let listed = show("check --json, goodbooks x100", &file, measure::best(&bookland, &json)?)?;
    let fix = |to: &Path| {
        let args = ["fix".as_ref(), "-q".as_ref(), file.as_ref(), "-o".as_ref(), to.as_ref()];
        measure::best(&bookland, &args)
    };
    let fixed = show("fix to standard output, goodbooks x100", &file, fix("-".as_ref())?)?;
    // This waits for the disk, which the floor does not.
    show("fix to a file, goodbooks x100", &file, fix(&mended)?)?;
    list_distinct(&file, DISTINCT / 10)?;
    let few = show(&format!("check, {} distinct ISBNs", DISTINCT / 10), &file, check()?)?;
    list_distinct(&file, DISTINCT)?;
    let many = show(&format!("check, {DISTINCT} distinct ISBNs"), &file, check()?)?;

    println!("\nscaling, ten times the distinct ISBNs: {:.2}", many.seconds / few.seconds);
    targets.at_most("check beside the csv crate", whole.seconds / bare.seconds, 1.2);
    targets.at_most("check --json beside the csv crate", listed.seconds / bare.seconds, 3.0);
    targets.at_most("fix beside the csv crate", fixed.seconds / bare.seconds, 3.0);
    targets.at_most("scaling, ten times the rows", whole.seconds / tenth.seconds, 12.0);
    targets.at_most("MB for check", whole.peak_bytes / MEGABYTE, 64.0);
    targets.at_most("MB for fix", fixed.peak_bytes / MEGABYTE, 64.0);
    let each = (many.peak_bytes - whole.peak_bytes) / DISTINCT as f64;
    targets.at_most("bytes for each distinct ISBN", each, 32.0);
    targets.finish()
}

fn repeat_goodbooks(path: &Path, times: usize) -> Result<()> {
    let text = fs::read_to_string(workspace::shared("corpus/tables/goodbooks10k__books.csv")?)?;
    let (header, rows) = text.split_once('\n').context("goodbooks has no rows")?;
    let mut out = File::create(path)?;
    writeln!(out, "{header}")?;
    for _ in 0..times {
        writeln!(out, "{}", rows.trim_end())?;
    }
    Ok(())
}

fn list_distinct(path: &Path, count: u64) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    for index in 0..count {
        // A step that shares no factor with the group's size visits each number once.
        writeln!(out, "{}", measure::isbn(978_000_000_000 + index * 7_919 % 100_000_000))?;
    }
    Ok(out.flush()?)
}
