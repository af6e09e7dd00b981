//! An agency's notices through a real SMTP server, and the real range data through its groups.

use std::process::Command;

use anyhow::Result;

use crate::workspace::{self, Profile};

fn script() -> Result<Command> {
    let mut script = workspace::python_tool("python")?;
    script.arg("xtask/scripts/agency.py").arg(workspace::bookland(Profile::Debug)?);
    Ok(script)
}

pub fn smtp() -> Result<()> {
    workspace::run(&mut script()?)
}

pub fn groups() -> Result<()> {
    workspace::run(script()?.arg(workspace::shared("corpus/ranges/2026-08-22.xml")?))
}
