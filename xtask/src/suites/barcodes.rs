//! Artwork read back and measured by other programs, and another program's barcodes read by `scan`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, Profile};

/// Each kind of picture, how many are made, and how many numbers and whole barcodes must be read.
const PHOTOS: [(&str, usize, [usize; 2]); 4] =
    [("1", 30, [30, 30]), ("2", 30, [24, 20]), ("small", 48, [44, 38]), ("marred", 12, [12, 3])];

fn script(name: &str) -> Result<Command> {
    let mut python = workspace::python_tool("python")?;
    python.arg("-B").arg(Path::new("xtask/scripts").join(name));
    Ok(python)
}

pub fn artwork() -> Result<()> {
    let (bookland, folder) = (workspace::bookland(Profile::Debug)?, tempfile::tempdir()?);
    workspace::run(script("check_barcodes.py")?.arg(bookland).arg(folder.path()))
}

pub fn scan() -> Result<()> {
    let bookland = workspace::bookland(Profile::Debug)?;
    for (kind, count, least) in PHOTOS {
        let folder = tempfile::tempdir()?;
        let mut make = script("barcode_photos.py")?;
        workspace::run(make.arg(folder.path()).args([&count.to_string(), "7", kind]))?;
        let [numbers, whole] = read_photos(&bookland, folder.path())?;
        println!("kind {kind}: {numbers} of {count} read, {whole} of them whole, none wrongly");
        ensure!(numbers >= least[0], "at least {} should be read", least[0]);
        ensure!(whole >= least[1], "at least {} should be read whole", least[1]);
    }
    Ok(())
}

/// How many were read, and how many with their add-ons. A wrong digit is an error, and so is
/// being wrong about whether there is an add-on.
fn read_photos(bookland: &Path, folder: &Path) -> Result<[usize; 2]> {
    let mut scan = Command::new(bookland);
    scan.args(["scan", "--json"]);
    for entry in fs::read_dir(folder)? {
        scan.arg(entry?.path());
    }
    let (mut numbers, mut whole) = (0, 0);
    for line in workspace::output(&mut scan, &[0, 1])?.lines() {
        let finding: Value = serde_json::from_str(line)?;
        let field =
            |name: &str| finding[name].as_str().with_context(|| format!("no {name}: {line}"));
        let (_, name) = field("file")?.rsplit_once('_').context("a name without its number")?;
        let truth = name.split('.').next().unwrap_or(name).replace('-', " ");
        let text = field("text")?;
        ensure!(text == truth || Some(text) == truth.split(' ').next(), "misread: {line}");
        let unread = finding["addon_unread"] == true;
        ensure!(unread == (text != truth), "wrong about an add-on: {line}");
        numbers += 1;
        whole += usize::from(text == truth);
    }
    Ok([numbers, whole])
}
