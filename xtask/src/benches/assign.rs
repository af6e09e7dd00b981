//! The rate of durable assignments, beside that of the last release in the same run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::measure::{self, Targets};
use crate::cluster::{Cluster, Durability};
use crate::workspace;

const EXAMPLE: &str = "crates/bookland-registry/examples/assign_rate.rs";
const ROUNDS: usize = 7;

pub fn run(_args: &[String]) -> Result<()> {
    let programs = [of_release()?, measure::example("bookland-registry", "assign_rate")?];
    let (folder, cluster) = (tempfile::tempdir()?, Cluster::start(Durability::Full)?);
    let mut targets = Targets::default();
    for (database, most) in [("SQLite", 1.0), ("PostgreSQL", 2.0)] {
        for threads in ["1", "16"] {
            let mut rates = [Vec::new(), Vec::new()];
            // They take turns, so that a busy moment falls on both alike.
            for (turn, program) in programs.iter().cycle().take(2 * ROUNDS).enumerate() {
                let name = format!("rate_{threads}_{turn}");
                let location = match database {
                    "SQLite" => folder.path().join(name).display().to_string(),
                    _ => cluster.create_database(&name)?,
                };
                let rate =
                    workspace::output(Command::new(program).args([&location, threads]), &[0])?;
                rates[turn % 2].push(rate.trim().parse::<f64>()?);
            }
            let [released, now] = rates.map(|mut rates| {
                rates.sort_by(f64::total_cmp);
                rates[ROUNDS / 2]
            });
            println!(
                "{database}, {threads} at a time: {now:.0} a second, and {released:.0} in the release"
            );
            targets.at_most(&format!("{database}, {threads}: times as slow"), released / now, most);
        }
    }
    targets.finish()
}

/// Builds today's example against the release's crates.
fn of_release() -> Result<PathBuf> {
    let (root, tree) = (workspace::root(), workspace::released_tree()?);
    let name = "assign_rate_released";
    fs::copy(
        root.join(EXAMPLE),
        tree.join(Path::new(EXAMPLE).with_file_name(format!("{name}.rs"))),
    )?;
    let build =
        ["build", "--quiet", "--release", "--package", "bookland-registry", "--example", name];
    let mut cargo = workspace::cargo();
    workspace::run(
        cargo.current_dir(&tree).args(build).arg("--target-dir").arg(workspace::target()),
    )?;
    Ok(workspace::target().join("release/examples").join(name))
}
