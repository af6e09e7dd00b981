//! The Python and JavaScript packages beside their peers, on the corpus's ISBNs.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use super::measure::Targets;
use crate::bindings;
use crate::workspace::{self, Profile, root};

pub fn run(_args: &[String]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (folder, scripts) = (folder.path(), root().join("xtask/scripts"));
    bindings::install_javascript(folder)?;
    bindings::install_wheel(folder, "python", Profile::Release)?;
    let list = folder.join("isbns.txt");
    let (mut rust, mut python, mut node) =
        (workspace::cargo(), bindings::python(folder)?, Command::new("node"));
    rust.args(["bench", "--quiet", "--package", "bookland-id", "--bench", "peer", "--"]);
    rust.arg(workspace::shared("corpus")?).arg(&list);
    python.arg(scripts.join("time_python.py")).arg(&list);
    fs::copy(scripts.join("time_javascript.mjs"), folder.join("time.mjs"))?;
    node.current_dir(folder)
        .env("NODE_PATH", scripts.join("node_modules"))
        .arg("time.mjs")
        .arg(&list);

    let mut times = BTreeMap::new();
    for mut command in [rust, python, node] {
        for line in workspace::output(&mut command, &[0])?.lines() {
            let (name, each) =
                line.split_once('\t').with_context(|| format!("no time in {line:?}"))?;
            println!("{name:32}{each:>8} ns");
            times.insert(name.to_owned(), each.parse::<f64>()?);
        }
    }
    let ratio = |a: &str, b: &str| {
        times
            .get(a)
            .zip(times.get(b))
            .map(|(a, b)| a / b)
            .with_context(|| format!("{a} or {b} was not timed"))
    };
    let mut targets = Targets::default();
    for (ours, peer, target) in [("Python", "isbnlib2", 60.0), ("JavaScript", "isbn3", 3.0)] {
        for job in ["validate", "hyphenate"] {
            let times_as_fast = ratio(&format!("{peer} {job}"), &format!("{ours} {job}"))?;
            targets.at_least(
                &format!("{ours}, {job}: times as fast as {peer}"),
                times_as_fast,
                target,
            );
        }
    }
    targets.at_most(
        "diagnose_many beside Rust",
        ratio("Python diagnose_many", "Rust diagnose")?,
        3.0,
    );
    targets.finish()
}
