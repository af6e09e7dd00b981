//! The journeys in `xtask/scripts/browser`, walked by Chromium and audited by axe-core.
//!
//! `BOOKLAND_SHOTS=FOLDER` keeps a picture of each page, at desktop and at phone width.

use anyhow::Result;

use crate::workspace::{self, Profile};

pub fn run() -> Result<()> {
    let mut python = workspace::python_tool("python")?;
    python.env("PYTHONPATH", "xtask/scripts").args(["-B", "-m", "browser"]);
    python.arg(workspace::bookland(Profile::Debug)?);
    if let Some(folder) = std::env::var_os("BOOKLAND_SHOTS") {
        python.arg("--shots").arg(std::path::absolute(folder)?);
    }
    workspace::run(&mut python)
}
