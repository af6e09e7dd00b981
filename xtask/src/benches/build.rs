//! The processor time of a first build, beside that of version 0.1.0 in the same run.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::Result;

use super::measure::{self, Targets};
use crate::workspace;

pub fn run(_args: &[String]) -> Result<()> {
    let (released, now) = (seconds(&workspace::released_tree()?)?, seconds(&workspace::root())?);
    println!("A first build takes {now:.0} s of processor time, and took {released:.0} s in 0.1.0");
    let mut targets = Targets::default();
    targets.at_most("share of that time", now / released, 2.0 / 3.0);
    targets.finish()
}

fn seconds(tree: &Path) -> Result<f64> {
    let (target, manifest) = (tempfile::tempdir()?, tree.join("Cargo.toml"));
    let mut args = ["build", "--quiet", "--release", "--locked"].map(OsStr::new).to_vec();
    args.extend(["--manifest-path".as_ref(), manifest.as_os_str()]);
    args.extend(["--target-dir".as_ref(), target.path().as_os_str()]);
    Ok(measure::once_ending(workspace::cargo().get_program().as_ref(), &args, &[0])?.cpu_seconds)
}
