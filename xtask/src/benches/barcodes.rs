//! 10,000 SVG barcodes in one batch, beside `zint --batch`.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::workspace::{self, Profile};

const BARCODES: usize = 10_000;
const ROUNDS: usize = 7;

/// An argument names the folder to work in, since much of the time is the file system's.
pub fn run(args: &[String]) -> Result<()> {
    let bookland = workspace::bookland(Profile::Release)?;
    let desk = args.first().map_or_else(tempfile::tempdir, tempfile::tempdir_in)?;
    let list = desk.path().join("list.txt");
    fs::write(&list, (0..BARCODES).map(isbn_line).collect::<String>())?;
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for round in 0..ROUNDS {
        let out = desk.path().join(format!("bookland-{round}"));
        let mut command = Command::new(&bookland);
        command.args(["barcode", "--format", "svg", "--batch"]).arg(&list).arg("-o").arg(&out);
        ours.push(time(&mut command, &out)?);

        let out = desk.path().join(format!("zint-{round}"));
        fs::create_dir(&out)?;
        let mut command = Command::new("zint");
        command.args(["-b", "ISBNX", "--batch", "--mirror", "--filetype=svg", "-i"]).arg(&list);
        theirs.push(time(command.current_dir(&out), &out)?);
    }
    let [ours, theirs] = [ours, theirs].map(|mut times| {
        times.sort();
        times[ROUNDS / 2]
    });
    println!("{BARCODES} SVG files, median of {ROUNDS}: bookland {ours:.2?}, zint {theirs:.2?}");
    println!("bookland takes {:.2} of zint's time", ours.div_duration_f64(theirs));
    Ok(())
}

fn isbn_line(index: usize) -> String {
    super::measure::isbn(978_030_000_000 + index as u64 * 997) + "\n"
}

fn time(command: &mut Command, out: &Path) -> Result<Duration> {
    let start = Instant::now();
    // Status 1 is a warning that a number looks like a placeholder; the count shows it was drawn.
    workspace::output(command, &[0, 1])?;
    let taken = start.elapsed();
    ensure!(fs::read_dir(out)?.count() == BARCODES, "{command:?} left files out");
    Ok(taken)
}
