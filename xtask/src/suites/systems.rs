//! Our own crates and their tests, checked for Windows and macOS. Nothing is linked or run.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::workspace;

const TARGETS: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];
/// The `links` of ring. Giving it a value skips its build script, which needs that system's C.
const RING: &str = "ring_core_0_17_14_";

pub fn run() -> Result<()> {
    let toolchain = workspace::target().join("other-systems");
    let tools = toolchain.join("bin");
    ensure!(tools.exists(), "{} is missing; run .ci/install", tools.display());
    let mut check = Command::new(tools.join("cargo"));
    check.current_dir(workspace::root()).env("RUSTC", tools.join("rustc"));
    check.env("CARGO_TARGET_DIR", toolchain.join("target")).env("RUSTFLAGS", "-D warnings");
    // Likewise, SQLite is taken to be there already.
    check.env("LIBSQLITE3_SYS_USE_PKG_CONFIG", "1").env("SQLITE3_LIB_DIR", &toolchain);
    check.args(["check", "--quiet", "--locked", "--workspace", "--exclude=xtask", "--all-targets"]);
    for target in TARGETS {
        check.args(["--target", target, "--config"]);
        check.arg(format!("target.{target}.{RING}.rustc-link-lib = []"));
    }
    workspace::run(&mut check)
}
