//! `check` and `fix` on every real table of the corpus.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, Profile};

/// A column, and how many of its values are valid, repairable, suspect and invalid.
type Column = (&'static str, [usize; 4]);

const GOODBOOKS: &str = "goodbooks10k__books.csv";

#[rustfmt::skip]
const EXPECTED: &[(&str, &[Column])] = &[
    ("bookcrossing-excel__BX-Books.csv", &[("isbn", [834, 2805, 0, 0])]),
    ("doab__doab.csv", &[("ISBN", [16376, 1, 1, 39]), ("ISSN", [2235, 0, 63, 13])]),
    (GOODBOOKS, &[("isbn", [2689, 6587, 1, 23]), ("isbn13", [0, 9239, 3, 173])]),
    ("kbart-askews__KB_20160118220355.csv", &[("online_identifier", [3717, 0, 0, 0]), ("print_identifier", [3256, 0, 0, 0])]),
    ("kbart-cambridge__CambridgeBooks_EdinburghUniversityPress.tsv", &[("online_identifier", [369, 0, 0, 0]), ("print_identifier", [369, 0, 0, 0])]),
    ("spanish__biblioteca.csv", &[("ISBN", [462, 0, 0, 11])]),
    ("springer__Free_English_textbooks.xlsx", &[
        ("Electronic ISBN", [407, 0, 0, 0]), ("Print ISBN", [407, 0, 0, 0]),
        ("Series Electronic ISSN", [188, 0, 0, 0]), ("Series Print ISSN", [190, 0, 0, 0]),
    ]),
];

pub fn run() -> Result<()> {
    let bookland = workspace::bookland(Profile::Debug)?;
    let corpus = workspace::shared("corpus/tables")?;
    ensure!(fs::read_dir(&corpus)?.count() == EXPECTED.len(), "a table has no expected counts");
    for (name, columns) in EXPECTED {
        let file = corpus.join(name);
        let findings = json(Command::new(&bookland).args(["check", "--json"]).arg(&file))?;
        let counts = counts(&findings)?;
        ensure!(counts == BTreeMap::from_iter(columns.iter().copied()), "{name}: {counts:?}");
        let repairable = columns.iter().map(|(_, counts)| counts[1]).sum();
        fix_twice(&bookland, &file, repairable).with_context(|| name.to_string())?;
        if *name == GOODBOOKS {
            restores_what_the_rows_confirm(&findings)?;
        }
    }
    plans_are_as_recorded(&bookland)
}

/// Any change to the plan of a real table shows as a change to `plans.txt`.
fn plans_are_as_recorded(bookland: &Path) -> Result<()> {
    let mut plans = String::new();
    for folder in ["corpus/tables", "cases/lists", "cases/files"] {
        let folder = workspace::shared(folder)?;
        let mut names: Vec<_> = fs::read_dir(&folder)?.flatten().map(|it| it.file_name()).collect();
        names.sort();
        let endings = [".csv", ".tsv", ".xlsx", ".json", ".sql"];
        for name in
            names.iter().filter(|it| endings.iter().any(|end| it.to_string_lossy().ends_with(end)))
        {
            let mut explain = Command::new(bookland);
            plans += &workspace::output(
                explain.current_dir(&folder).args(["check", "--explain"]).arg(name),
                &[0],
            )?;
        }
    }
    let recorded = workspace::root().join("xtask/src/suites/plans.txt");
    if std::env::var_os("BOOKLAND_RECORD").is_some() {
        fs::write(&recorded, &plans)?;
    }
    let known = fs::read_to_string(&recorded)?;
    let changed = plans.lines().zip(known.lines()).find(|(new, old)| new != old);
    ensure!(
        plans == known,
        "a plan changed, first {changed:?}; set BOOKLAND_RECORD if that is meant"
    );
    Ok(())
}

pub(super) fn json(command: &mut Command) -> Result<Vec<Value>> {
    let output = workspace::output(command, &[0, 1])?;
    Ok(output.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

pub(super) fn text<'a>(finding: &'a Value, key: &str) -> &'a str {
    finding[key].as_str().unwrap_or_default()
}

fn counts(findings: &[Value]) -> Result<BTreeMap<&str, [usize; 4]>> {
    let mut counts = BTreeMap::<_, [usize; 4]>::new();
    for finding in findings {
        let statuses = ["valid", "repairable", "suspect", "invalid"];
        let status = statuses.iter().position(|status| finding["status"] == *status);
        counts.entry(text(finding, "field")).or_default()[status.context("no status")?] += 1;
    }
    Ok(counts)
}

/// The output is the input with the printed changes and no others, and is then left alone.
fn fix_twice(bookland: &Path, file: &Path, repairable: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (once, twice) = (folder.path().join("once"), folder.path().join("twice"));
    let fix = |from: &Path, to: &Path| {
        json(Command::new(bookland).args(["fix", "--json"]).arg(from).arg("-o").arg(to))
    };
    let changes = fix(file, &once)?;
    ensure!(changes.len() == repairable, "{} changes, not {repairable}", changes.len());
    let (before, after) = (fs::read(file)?, fs::read(&once)?);
    ensure!(differ_by(&before, &after, &changes), "bytes outside the mended values changed");
    ensure!(
        fix(&once, &twice)?.is_empty() && fs::read(&twice)? == after,
        "a second run changed it"
    );
    Ok(())
}

fn differ_by(mut before: &[u8], mut after: &[u8], changes: &[Value]) -> bool {
    for change in changes {
        let (old, new) = (text(change, "text").as_bytes(), text(change, "replacement").as_bytes());
        while !(before.starts_with(old) && after.starts_with(new)) {
            if before.is_empty() || before.first() != after.first() {
                return false;
            }
            (before, after) = (&before[1..], &after[1..]);
        }
        (before, after) = (&before[old.len()..], &after[new.len()..]);
    }
    before == after
}

/// Each restored number is its row's ISBN-10, and rounds to exactly what the file holds.
fn restores_what_the_rows_confirm(findings: &[Value]) -> Result<()> {
    let mut restored = 0;
    for pair in findings.windows(2) {
        let (ten, rounded) = (&pair[0], &pair[1]);
        if rounded["status"] == "repairable" && text(rounded, "text").contains('e') {
            let id = text(rounded, "id");
            let nine = format!("{:0>10}", text(ten, "text"));
            let is_the_rows = ten["record"] == rounded["record"] && id[3..12] == nine[..9];
            let rounds_back = format!("{:.11e}", id.parse::<f64>()?).parse::<f64>()?
                == text(rounded, "text").parse::<f64>()?;
            ensure!(is_the_rows && rounds_back, "wrongly restored: {rounded}");
            restored += 1;
        }
    }
    ensure!(restored == 9238, "{restored} rounded numbers were restored");
    Ok(())
}
