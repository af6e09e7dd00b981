//! Artwork read back and measured by other programs, and another program's barcodes read by `scan`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, Profile};

const PHOTOS: usize = 30;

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
    for (hardness, least) in [("1", PHOTOS), ("2", PHOTOS * 2 / 3)] {
        let folder = tempfile::tempdir()?;
        let mut make = script("barcode_photos.py")?;
        workspace::run(make.arg(folder.path()).args([&PHOTOS.to_string(), "7", hardness]))?;
        let whole = read_photos(&bookland, folder.path())?;
        println!("hardness {hardness}: {whole} of {PHOTOS} read whole, none wrongly");
        ensure!(whole >= least, "at least {least} should be read");
    }
    Ok(())
}

/// How many were read with their add-ons. A wrong digit anywhere is an error.
fn read_photos(bookland: &Path, folder: &Path) -> Result<usize> {
    let mut scan = Command::new(bookland);
    scan.args(["scan", "--json"]);
    for entry in fs::read_dir(folder)? {
        scan.arg(entry?.path());
    }
    let mut whole = 0;
    for line in workspace::output(&mut scan, &[0, 1])?.lines() {
        let finding: Value = serde_json::from_str(line)?;
        let field =
            |name: &str| finding[name].as_str().with_context(|| format!("no {name}: {line}"));
        let (_, name) = field("file")?.rsplit_once('_').context("a name without its number")?;
        let truth = name.split('.').next().unwrap_or(name).replace('-', " ");
        let text = field("text")?;
        ensure!(text == truth || Some(text) == truth.split(' ').next(), "misread: {line}");
        whole += usize::from(text == truth);
    }
    Ok(whole)
}
