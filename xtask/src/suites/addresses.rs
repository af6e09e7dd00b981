//! PostgreSQL addresses, each given to psql and to the store: does it connect, as whom, and is it
//! encrypted? The cases are in `addresses/cases.txt`.

mod stage;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use self::stage::Stage;
use crate::workspace::{self, cargo, target};

const CASES: &str = include_str!("addresses/cases.txt");
const QUESTION: &str = "SELECT concat_ws(' ', CASE WHEN ssl THEN 'tls' ELSE 'plain' END, version,
    client_dn, current_user, current_database(), inet_server_addr(), current_setting('work_mem'),
    nullif(current_setting('application_name'), 'psql')) FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
/// Every password in the cases, right or wrong, has this in it.
const SECRET: &str = "s3cret";
/// The cases that wait have a timeout of two seconds, and must not fall back on the default ten.
const LONGEST: Duration = Duration::from_secs(8);

pub fn run() -> Result<()> {
    let (example, stage) = (build_example()?, Stage::set()?);
    let (mut cases, mut differences, mut failures) = (0, 0, 0);
    for line in CASES.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(certificate) = line.strip_prefix("serve ") {
            stage.serve(certificate)?;
            continue;
        }
        cases += 1;
        match compare(&stage, &example, &stage.fill_in(line)) {
            Ok(differs) => differences += usize::from(differs),
            Err(error) => {
                println!("{line}\n    {error:#}");
                failures += 1;
            }
        }
    }
    ensure!(failures == 0, "{failures} of {cases} addresses went wrong");
    println!(
        "{cases} addresses: {} as in psql, {differences} apart by design",
        cases - differences
    );
    under_load(&stage, &example)
}

fn build_example() -> Result<PathBuf> {
    // With `--workspace`, dependencies get the features that the tests built them with.
    let build = ["build", "--quiet", "--workspace", "--example", "session"];
    workspace::run(cargo().args(build))?;
    Ok(std::path::absolute(target().join("debug/examples/session"))?)
}

/// Gives whether the two are meant to differ.
fn compare(stage: &Stage, example: &Path, case: &str) -> Result<bool> {
    let columns: Vec<_> = case.split('|').map(str::trim).collect();
    let (address, variables, ours, theirs) = match columns[..] {
        [address, variables, both] => (address, variables, both, None),
        [address, variables, ours, theirs, _reason] => (address, variables, ours, Some(theirs)),
        _ => bail!("a case has three columns, or five"),
    };
    let mut psql = stage.client(&stage.cluster.client("psql"), variables);
    let psql = answer(psql.args(["-XAtw", "-c", QUESTION, "-d", address]))?;
    let start = Instant::now();
    let store = answer(stage.client(example, variables).args([address, QUESTION]))?;
    ensure!(start.elapsed() < LONGEST, "it took {:.0?}", start.elapsed());
    ensure!(!store.contains(SECRET), "the password is shown: {store}");
    let (kind, words) = ours.split_once(':').unwrap_or((ours, ""));
    ensure!(store.starts_with(kind) && store.contains(words.trim()), "the store: {store}");
    ensure!(psql.starts_with(theirs.unwrap_or(kind)), "psql: {psql}");
    let must_agree = theirs.is_none() && kind != "refused";
    ensure!(!must_agree || psql == store, "psql has {psql}, and the store {store}");
    Ok(theirs.is_some())
}

fn answer(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim().to_owned();
    Ok(match output.status.code() {
        Some(0) => text(&output.stdout),
        Some(1 | 2) => format!("refused: {}", text(&output.stderr)),
        _ => bail!("{}: {}", output.status, text(&output.stderr)),
    })
}

/// Other clients must neither hide a pooler's mode nor make session mode look shared.
fn under_load(stage: &Stage, example: &Path) -> Result<()> {
    let (clients, turns) = (6, 5);
    for (pool, expected) in [("transaction", "pool_mode = session"), ("session", "plain ")] {
        let address = stage.fill_in(&format!("port={{pooler}} host=127.0.0.1 dbname={pool}"));
        let client = || {
            (0..turns).try_for_each(|_| {
                let store = answer(stage.client(example, "").args([&address, QUESTION]))?;
                ensure!(store.contains(expected), "in {pool} mode, among others: {store}");
                Ok(())
            })
        };
        std::thread::scope(|scope| {
            let running: Vec<_> = (0..clients).map(|_| scope.spawn(client)).collect();
            running.into_iter().try_for_each(|it| it.join().ok().context("a client panicked")?)
        })?;
    }
    println!("each pooler's mode was told {} times among {clients} clients", clients * turns);
    Ok(())
}
