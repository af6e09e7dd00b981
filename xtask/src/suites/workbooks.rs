//! Workbooks that other programs wrote are read, and they can read what `fix` writes.

use anyhow::Result;

use crate::workspace::{self, Profile};

pub fn run() -> Result<()> {
    let bookland = workspace::bookland(Profile::Debug)?;
    workspace::run(
        workspace::python_tool("python")?.arg("xtask/scripts/workbooks.py").arg(bookland),
    )
}
