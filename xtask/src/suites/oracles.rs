//! Identifiers against python-stdnum and epcpy.

use anyhow::Result;

use crate::workspace::{self, Profile};

pub fn run() -> Result<()> {
    let mut python = workspace::python_tool("python")?;
    python.arg("xtask/scripts/compare_identifiers.py").arg(workspace::bookland(Profile::Debug)?);
    workspace::run(&mut python)
}
