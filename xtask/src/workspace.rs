//! Where things are, and running other programs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// How much of a failed command's standard output is shown, from its end.
const SHOWN_BYTES: usize = 8000;

pub fn root() -> PathBuf {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    here.parent().unwrap_or(here).to_owned()
}

pub fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| root().join("target"), PathBuf::from)
}

/// A path among the real files and cases that lie beside the checkout.
pub fn shared(path: &str) -> Result<PathBuf> {
    let full = root().join("../shared").join(path);
    ensure!(full.exists(), "{} is missing", full.display());
    Ok(full)
}

/// The source of version 0.1.0, out of the history.
pub fn released_tree() -> Result<PathBuf> {
    const COMMIT: &str = "dd82fd4";
    let tree = target().join(format!("tree-{COMMIT}"));
    if !tree.exists() {
        let archive = tree.with_extension("tar");
        run(Command::new("git").current_dir(root()).args(["archive", COMMIT, "-o"]).arg(&archive))?;
        std::fs::create_dir_all(&tree)?;
        run(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&tree))?;
    }
    Ok(tree)
}

pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

/// Builds the command and gives its path. `BOOKLAND_BIN` names one that is built already.
pub fn bookland(profile: Profile) -> Result<PathBuf> {
    if let Some(path) = env::var_os("BOOKLAND_BIN") {
        return Ok(std::path::absolute(path)?);
    }
    // With `--workspace`, dependencies get the features that the tests built them with.
    let mut build = cargo();
    build.args(["build", "--quiet", "--workspace", "--bin", "bookland"]);
    let folder = match profile {
        Profile::Debug => "debug",
        Profile::Release => {
            build.arg("--release");
            "release"
        }
    };
    run(&mut build)?;
    Ok(target().join(folder).join("bookland"))
}

/// A program from the Python environment that `.ci/install` makes.
pub fn python_tool(name: &str) -> Result<Command> {
    let tools = env::var_os("BOOKLAND_VENV").map_or_else(|| target().join("venv"), PathBuf::from);
    let program = tools.join("bin").join(name);
    ensure!(program.exists(), "{} is missing; run .ci/install", program.display());
    let mut command = Command::new(program);
    command.current_dir(root());
    Ok(command)
}

/// Runs a command to its end; a missing program or a failure is an error.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// The standard output of a command that must end with one of `statuses`.
pub fn output(command: &mut Command, statuses: &[i32]) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(
        output.status.code().is_some_and(|code| statuses.contains(&code)),
        "{command:?} ended with {}:\n{}{}",
        output.status,
        String::from_utf8_lossy(&output.stdout[output.stdout.len().saturating_sub(SHOWN_BYTES)..]),
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
