//! Parsing and hyphenation beside the crate `isbn`.

use anyhow::Result;

use crate::workspace;

pub fn run(_args: &[String]) -> Result<()> {
    let mut bench = workspace::cargo();
    bench.args(["bench", "--quiet", "--package", "bookland-id", "--bench", "peer", "--"]);
    workspace::run(bench.arg(workspace::shared("corpus")?))
}
