//! The files of `cases/files`, each with its right result.

use std::process::Command;

use anyhow::{Result, ensure};

use super::tables::{json, text};
use crate::workspace::{self, Profile};

/// A file, and the first letter of each value's status: valid, repairable, suspect or invalid.
const STATUSES: &[(&str, &str)] = &[
    ("record-numbers.csv", "vvvvv"),
    ("record-numbers-no-header.csv", "iiiii"),
    ("typo-among-zeros.csv", "vvvvvvvvvvvvi"),
    ("shop-codes.csv", "vvvvvvvvvvvviiiiiiii"),
    ("last-digit-missing.csv", "vvvvvvvvvvvvvvvi"),
    ("ean-cut-short.csv", "vvvvvvvvvvii"),
    ("cut-to-ten.csv", "viv"),
    ("rounded-to-six.csv", "vvvi"),
    ("other-labels.csv", "vii"),
    ("call-numbers.csv", "vvv"),
    ("zero-for-none.csv", "v"),
    ("issn-columns.csv", "vvvvvv"),
    ("keyed.json", "vivvivviv"),
    ("wrapped.json", "viv"),
    ("json-in-a-column.tsv", "viv"),
    ("dump.sql", "viv"),
    ("marc-subfields.mrk", "rrii"),
];

/// A file, a value of it, and what the finding has at a place.
const DETAILS: &[(&str, usize, &str, Option<&str>)] = &[
    ("last-digit-missing.csv", 15, "/suggestions/0", Some("9787223100809")),
    ("ean-cut-short.csv", 10, "/notes/0/code", Some("cut-short")),
    ("ean-cut-short.csv", 11, "/notes/0/code", Some("cut-short")),
    ("cut-to-ten.csv", 1, "/notes/0/code", Some("cut-short")),
    ("rounded-to-six.csv", 3, "/likely", Some("9789751402226")),
    ("other-labels.csv", 1, "/suggestions/0", None),
    ("other-labels.csv", 2, "/suggestions/0", None),
    ("wrapped.json", 2, "/notes/0/code", Some("duplicate")),
];

pub fn run() -> Result<()> {
    let (bookland, folder) =
        (workspace::bookland(Profile::Debug)?, workspace::shared("cases/files")?);
    let command = |words: &[&str], name: &str| {
        let mut command = Command::new(&bookland);
        command.args(words).arg(folder.join(name));
        command
    };
    for (name, expected) in STATUSES {
        let findings = json(&mut command(&["check", "--json"], name))?;
        let statuses: String = findings.iter().map(|it| &text(it, "status")[..1]).collect();
        ensure!(statuses == *expected, "{name}: {statuses}");
        for (_, index, place, expected) in DETAILS.iter().filter(|(file, ..)| file == name) {
            let found = findings[*index].pointer(place).and_then(|it| it.as_str());
            ensure!(found == *expected, "{name}: {place} of value {index} is {found:?}");
        }
    }
    let rewritten = workspace::output(
        &mut command(&["fix", "--to", "hyphenated", "-o", "-"], "pica.txt"),
        &[0],
    )?;
    let pica = std::fs::read_to_string(workspace::shared("cases/files/pica.txt")?)?;
    let is_isbn = |line: &&str| line.starts_with("004A $0978-3-16-");
    let (isbns, rest): (Vec<_>, Vec<_>) = rewritten.lines().partition(is_isbn);
    let kept = pica.lines().filter(|line| !line.starts_with("004A"));
    ensure!(isbns.len() == 4 && kept.eq(rest), "more of PICA was rewritten than its ISBNs");
    let found = json(&mut command(&["find", "--json"], "doi-over-two-lines.txt"))?;
    let dois: Vec<_> = found.iter().map(|it| text(it, "id").to_lowercase()).collect();
    ensure!(dois == ["10.5555/abc-2020-0042-x", "10.5555/journ.2019.123456"], "{dois:?}");
    Ok(())
}
