//! Writing this version's sample registries, which the tests of every later version must open.
//!
//! Everything in them is invented.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::json;

use super::rig::{Rig, Server, words};
use crate::workspace::{self, Profile};

const PUBLISHER: &[&str] = &[
    r#"init --publisher "Example Press" --country GB"#,
    "block add 978-1-9160000 --used-through 978-1-9160000-1-8",
    "block add 979-0-706500",
    r#"assign --title "An Example" --author "Ann Example" --form hardback,epub --language eng --date 2020-03-01 --key first"#,
    r#"assign --title "Esimerkkejä 例" --form paperback --language fin --date 2199 --embargo"#,
    r#"assign --title "Example Duo" --form score,part --scheme ismn --language zxx --date 2021"#,
    "reserve 2",
    r#"edit 9781916000025 --subtitle "With a Subtitle" --correction "It was left out""#,
    r#"void 9781916000056 --reason "Taken by mistake""#,
    "block add 978-1-910000",
    "import list.csv",
    r#"block release 9781910000014..9781910000038 --reason "Never used""#,
    "user add owner@example.org --name Owner --role administrator",
    r#"token add "Example shop" --user owner@example.org --scope write"#,
];

const AGENCY: &[&str] = &[
    r#"init --agency "Example Agency" --country FI"#,
    "range add 978-951-8900..978-951-9499",
    "range add 979-0-706500..979-0-706599",
    "range add 1670-4312..1670-4398",
    r#"registrant add "Example Press" --email press@example.org --city Exampleton"#,
    r#"registrant add "Sample Books" --email books@example.org"#,
    "block grant --to 1 --size 100 --key first",
    "block grant --to 2 --size 100",
    "block grant --shared --size 100",
    r#"assign --registrant 1 --title "An Example" --author "Ann Example" --form hardback,epub --language eng --date 2020-03-01 --key second"#,
    r#"assign --registrant 2 --title "A Sample" --form paperback --language fin --date 2021"#,
    r#"block transfer 978-951-8901 --from 2 --to 1 --reason "The imprint was sold""#,
    r#"serial add --registrant 1 --title "Example Studies" --medium print,online --language eng"#,
    "move-in earlier.csv",
    "application submit block --registrant 2",
    r#"case open 9789518900002 duplicate "It is on two books""#,
    "user add owner@example.org --name Owner --role owner --registrant 1",
    "user add staff@example.org --name Staff --role administrator",
    r#"token add "Example shop" --user owner@example.org --scope write"#,
];

/// Numbers that are listed, held and in doubt.
const LIST: &str = "ISBN,Title,Notes
9781910000007,A Listed Example,Also ISBN 978-1-910000-20 and 9.78191E+12
9781910000014,,
9781910000021,,
9781910000090,,
";
/// A block whose use is unknown, and a prefix that has no block.
const EARLIER: &str = "name,prefix,Notes\nModel Editions,978-951-8940,Also 978-951-8950\n";

const READ_IN_PUBLISHER: &[&str] =
    &["block held 978-1-910000", "block release 978-1-910000 --dry-run"];
const READ_IN_BOTH: &[&str] =
    &["verify", "block list", "list", "list example", "history", "user list", "token list"];
const READ_IN_AGENCY: &[&str] = &[
    "range list",
    "registrant list",
    "serial list",
    "application list",
    "case list",
    "changes",
    "outbox list",
    "list sample --registrant 1",
];

pub fn write() -> Result<()> {
    let program = workspace::bookland(Profile::Debug)?;
    let folder = workspace::root().join("tests/released").join(env!("CARGO_PKG_VERSION"));
    fs::create_dir_all(&folder)?;
    sample(&program, &folder.join("publisher"), PUBLISHER, READ_IN_PUBLISHER)?;
    sample(&program, &folder.join("agency"), AGENCY, READ_IN_AGENCY)?;
    println!("wrote {}", folder.display());
    Ok(())
}

/// Writes the SQLite file, a backup, and what some commands print of them.
fn sample(program: &Path, name: &Path, steps: &[&str], reads: &[&str]) -> Result<()> {
    let rig = Rig::empty(program, None, "sample")?;
    fs::write(rig.path("list.csv"), LIST)?;
    fs::write(rig.path("earlier.csv"), EARLIER)?;
    steps.iter().try_for_each(|step| rig.run(step).map(drop))?;
    rig.sign_in(rig.serve()?.address, "owner@example.org")?;
    // The registry remembers its last server's address, which would be a port of this machine.
    drop(Server::start(rig.server_command().args(["--public-url", "https://isbn.example.org"]))?);

    let repeats = steps.iter().filter(|step| step.starts_with("assign") && step.contains("--key"));
    let mut transcript = String::new();
    for line in READ_IN_BOTH.iter().chain(reads).chain(repeats) {
        transcript += &format!("{}\n", json!({"command": words(line), "prints": rig.run(line)?}));
    }
    fs::write(name.with_extension("jsonl"), transcript)?;
    rig.run("backup -o sample.backup")?;
    fs::write(name.with_extension("backup"), fs::read(rig.path("sample.backup"))?)?;
    ensure!(!rig.path("bookland.db-wal").exists(), "part of the registry is still in its log");
    let packed = File::create(name.with_extension("db.gz"))?;
    workspace::run(Command::new("gzip").args(["-9nc", &rig.location]).stdout(packed))
}
