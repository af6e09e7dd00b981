//! Installing outside the checkout, as users will, and running the main job with the result.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::suites::main_job;
use crate::workspace::{self, cargo, root, target};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let packaged = unpack_packages(folder.path())?;
    install_and_try(folder.path(), "packaged", &packaged)?;
    let from_git =
        ["--git".to_owned(), format!("file://{}", root().display()), "bookland".to_owned()];
    install_and_try(folder.path(), "git", &from_git)
}

/// Gives the arguments that install from the unpacked crates, which stand in for the registry's.
fn unpack_packages(folder: &Path) -> Result<Vec<String>> {
    workspace::run(cargo().args(["package", "--workspace", "--exclude", "xtask", "--no-verify"]))?;
    let unpack = |name: &str| {
        let package = target().join(format!("package/{name}-{VERSION}.crate"));
        workspace::run(Command::new("tar").arg("-xzf").arg(package).current_dir(folder))?;
        anyhow::Ok(folder.join(format!("{name}-{VERSION}")).display().to_string())
    };
    let mut arguments = vec!["--path".to_owned(), unpack("bookland")?];
    for library in fs::read_dir(root().join("crates"))? {
        let name = library?.file_name().to_string_lossy().into_owned();
        let patch = format!("patch.crates-io.{name}.path = {:?}", unpack(&name)?);
        arguments.extend(["--config".to_owned(), patch]);
    }
    Ok(arguments)
}

fn install_and_try(folder: &Path, name: &str, source: &[String]) -> Result<()> {
    let prefix = folder.join(name);
    let mut install = cargo();
    install.current_dir(folder).args(["install", "--debug", "--locked", "--root"]).arg(&prefix);
    workspace::run(install.arg("--target-dir").arg(target()).args(source))?;
    main_job::walk(&prefix.join("bin/bookland"), "bookland.db")?;
    println!("installed from {name}: the main job passed");
    Ok(())
}
