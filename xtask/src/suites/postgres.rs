//! The tests that use a database, once more on PostgreSQL.

use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::cluster::{Cluster, Durability};
use crate::workspace::{cargo, output, root};

const CRATES: [&str; 3] = ["bookland-store", "bookland-registry", "bookland-web"];

pub fn run() -> Result<()> {
    let cluster = Cluster::start(Durability::Off)?;
    // With `--workspace`, these are the very programs that the ordinary test run built.
    let build = ["test", "--workspace", "--tests", "--no-run", "--message-format=json"];
    let messages = output(cargo().args(build), &[0])?;
    let mut programs = 0;
    for message in messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
        let manifest = message["manifest_path"].as_str().unwrap_or_default();
        let home = CRATES.iter().find(|name| manifest.ends_with(&format!("{name}/Cargo.toml")));
        if let (Some(home), Some(program)) = (home, message["executable"].as_str()) {
            let mut tests = Command::new(program);
            tests.arg("--quiet").current_dir(root().join("crates").join(home));
            crate::workspace::run(tests.env("BOOKLAND_TEST_POSTGRES", cluster.server_url()))?;
            programs += 1;
        }
    }
    ensure!(programs >= CRATES.len(), "found only {programs} test programs");
    let count = "SELECT COUNT(*) FROM pg_database WHERE datname LIKE 'test%'";
    let made = cluster.sql(count)?;
    ensure!(made.trim() != "0", "no test used PostgreSQL");
    Ok(())
}
