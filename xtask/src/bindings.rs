//! The Python and JavaScript packages: building them, installing them outside the checkout, and trying them there.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::suites::main_job;
use crate::workspace::{self, Profile, python_tool, root, shared, target};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    install_javascript(folder)?;
    let script = root().join("xtask/scripts/check_javascript.py");
    workspace::run(python_tool("python")?.arg(script).arg(folder).arg(shared("")?))?;
    install_wheel(folder, "python", Profile::Debug)?;
    try_python(folder)?;
    install_wheel(folder, "command", Profile::Debug)?;
    main_job::walk(&folder.join("venv/bin/bookland"), "bookland.db")?;
    println!("installed from the wheel: the main job passed");
    Ok(())
}

/// Into `node_modules` in the folder.
pub fn install_javascript(folder: &Path) -> Result<()> {
    let path = std::env::var_os("PATH").context("PATH is not set")?;
    let with_wasm = [target().join("other-systems/bin")].into_iter();
    let path = std::env::join_paths(with_wasm.chain(std::env::split_paths(&path)))?;
    let npm = |within: &Path| {
        let mut npm = Command::new("npm");
        npm.current_dir(within).env("PATH", &path).env("CARGO_TARGET_DIR", target());
        npm.env_remove("CARGO").args(["--loglevel=error", "--no-audit", "--no-fund"]);
        npm
    };
    workspace::run(
        npm(&root().join("bindings/js")).args(["pack", "--pack-destination"]).arg(folder),
    )?;
    fs::write(folder.join("package.json"), r#"{"type": "module"}"#)?;
    workspace::run(npm(folder).args(["install", "--offline", &format!("./bookland-{VERSION}.tgz")]))
}

/// Into a virtual environment in the folder, which starts empty.
pub fn install_wheel(folder: &Path, package: &str, profile: Profile) -> Result<()> {
    let wheels = folder.join(format!("wheels-{package}"));
    let profile = match profile {
        Profile::Debug => "--profile=dev",
        Profile::Release => "--profile=release",
    };
    let mut maturin = python_tool("maturin")?;
    maturin.current_dir(root().join("bindings").join(package)).env("CARGO_TARGET_DIR", target());
    workspace::run(maturin.args(["build", "--quiet", profile, "--out"]).arg(&wheels))?;
    workspace::run(
        python_tool("python")?.args(["-m", "venv", "--without-pip"]).arg(folder.join("venv")),
    )?;
    let wheel = fs::read_dir(wheels)?.next().context("maturin wrote no wheel")??.path();
    let mut pip = python_tool("pip")?;
    workspace::run(
        pip.arg("--python")
            .arg(folder.join("venv"))
            .args(["install", "--quiet", "--no-index"])
            .arg(wheel),
    )
}

/// The folder's Python, which is lent pandas and the other tools.
pub fn python(folder: &Path) -> Result<Command> {
    let asking = ["-c", "import sysconfig; print(sysconfig.get_path('purelib'))"];
    let tools = PathBuf::from(workspace::output(python_tool("python")?.args(asking), &[0])?.trim());
    let mut python = Command::new(folder.join("venv/bin/python"));
    python.current_dir(folder).env("PYTHONPATH", tools).env("XDG_CACHE_HOME", folder.join("cache"));
    Ok(python)
}

fn try_python(folder: &Path) -> Result<()> {
    workspace::run(python(folder)?.env_remove("PYTHONPATH").args(["-c", "import bookland"]))?;
    workspace::run(python(folder)?.args(["-m", "mypy.stubtest", "bookland._native"]))?;
    let mut tests = python(folder)?;
    tests.env("SHARED", shared("")?).args(["-m", "unittest", "discover", "--start-directory"]);
    workspace::run(tests.arg(root().join("bindings/python/tests")))?;
    fs::create_dir(folder.join("examples"))?;
    fs::copy(root().join("examples/catalogue.csv"), folder.join("examples/catalogue.csv"))?;
    workspace::run(python(folder)?.args(["-m", "doctest"]).arg(root().join("docs/python.md")))
}
