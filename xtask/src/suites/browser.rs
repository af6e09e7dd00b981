//! The journeys in `xtask/scripts/browser`, walked by Chromium and audited by axe-core.
//!
//! `BOOKLAND_SHOTS=FOLDER` keeps a picture of each page, at desktop and at phone width.

use anyhow::Result;

use crate::cluster::{Cluster, Durability};
use crate::workspace::{self, Profile};

pub fn run() -> Result<()> {
    walk(&[])?;
    let cluster = Cluster::start(Durability::Off)?;
    walk(&["--registry", &cluster.create_database("journey")?, "lawful"])
}

fn walk(arguments: &[&str]) -> Result<()> {
    let mut python = workspace::python_tool("python")?;
    python.env("PYTHONPATH", "xtask/scripts").args(["-B", "-m", "browser"]);
    python.arg(workspace::bookland(Profile::Debug)?).args(arguments);
    if let Some(folder) = std::env::var_os("BOOKLAND_SHOTS") {
        python.arg("--shots").arg(std::path::absolute(folder)?);
    }
    workspace::run(&mut python)
}
