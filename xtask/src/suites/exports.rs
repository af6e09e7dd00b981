//! The corpus's exports beside the counts in their `SOURCES.tsv`, and its MARC tidied and read by pymarc.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, Profile, output, shared};

/// Its one invalid value has doubly encoded soft hyphens, which python-stdnum does not see through.
const HEALED: &str = "scrapi__ghent.oai_dc.xml";

pub fn run() -> Result<()> {
    let (program, scratch) = (workspace::bookland(Profile::Debug)?, tempfile::tempdir()?);
    let sources = fs::read_to_string(shared("corpus/exports/SOURCES.tsv")?)?;
    for line in sources.lines().skip(1) {
        let cells: Vec<_> = line.split('\t').collect();
        let file = shared(&format!("corpus/exports/{}", cells[0]))?;
        export(&program, &file, &cells, scratch.path()).with_context(|| cells[0].to_owned())?;
    }
    let mut pairs = Vec::new();
    let json = shared("corpus/exports/traject__test_data.utf8.json")?;
    for file in
        fs::read_dir(shared("corpus/marc")?)?.map(|it| Ok(it?.path())).chain([anyhow::Ok(json)])
    {
        let (file, folder) = (file?, scratch.path().join(pairs.len().to_string()));
        fs::create_dir(&folder)?;
        let [plain, tidy, again] = ["plain", "tidy", "again"].map(|name| folder.join(name));
        let steps = ["--move-invalid", "--split-qualifiers", "--add-isbn13"];
        for (from, to, steps) in
            [(&file, &plain, &[][..]), (&file, &tidy, &steps), (&tidy, &again, &steps)]
        {
            output(
                Command::new(&program).arg("fix").arg(from).arg("-qo").arg(to).args(steps),
                &[0, 1],
            )?;
        }
        ensure!(
            fs::read(&tidy)? == fs::read(&again)?,
            "tidying {} again changed it",
            file.display()
        );
        pairs.push(folder);
    }
    let mut pymarc = workspace::python_tool("python")?;
    print!("{}", output(pymarc.arg("xtask/scripts/check_marc_tidy.py").args(pairs), &[0])?);
    Ok(())
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(|it: char| !it.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect()
}

fn export(program: &Path, file: &Path, cells: &[&str], scratch: &Path) -> Result<()> {
    let findings = |file: &Path| -> Result<Vec<Value>> {
        let lines = output(Command::new(program).args(["check", "--json"]).arg(file), &[0, 1])?;
        Ok(lines.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
    };
    let found = findings(file)?;
    let summary = Command::new(program).args(["check", "-q"]).arg(file).output()?.stderr;
    let records = format!("; {} records", numbers(cells[6])[0]);
    ensure!(String::from_utf8(summary)?.contains(&records), "it has not{records}");
    for (kinds, stated) in [(&["isbn", "gtin"][..], cells[7]), (&["issn"], cells[8])] {
        let all: Vec<_> =
            found.iter().filter(|it| kinds.iter().any(|kind| it["kind"] == *kind)).collect();
        let valid: Vec<_> = all
            .iter()
            .filter(|it| it["status"] == "valid")
            .map(|it| it["id"].to_string())
            .collect();
        let healed = usize::from(cells[0] == HEALED && kinds[0] == "isbn");
        let counts =
            [all.len(), valid.len() - healed, valid.iter().collect::<HashSet<_>>().len() - healed];
        let expected = numbers(stated).into_iter().chain([0, 0]).take(3);
        ensure!(counts.into_iter().eq(expected), "{kinds:?}: {counts:?}, and not {stated}");
    }
    let out = scratch.join("fixed");
    let fix = |more: &[&str]| {
        output(Command::new(program).arg("fix").arg(file).arg("-qo").arg(&out).args(more), &[0, 1])
    };
    fix(&[])?;
    ensure!(fs::read(file)? == fs::read(&out)?, "a fix with nothing to mend changed it");
    fix(&["--to", "hyphenated"])?;
    let ids = |findings: &[Value]| findings.iter().map(|it| it["id"].clone()).collect::<Vec<_>>();
    ensure!(ids(&findings(&out)?) == ids(&found), "hyphenating changed a number");
    let rest = |file| {
        fs::read(file).map(|all| {
            all.into_iter()
                .filter(|it| it.is_ascii() && !b"0123456789Xx-".contains(it))
                .collect::<Vec<_>>()
        })
    };
    ensure!(rest(file)? == rest(&out)?, "hyphenating changed more than numbers");
    let matched =
        output(Command::new(program).args(["match", "--json"]).arg(file).arg(&out), &[0, 1])?;
    ensure!(
        !matched.is_empty()
            && matched
                .lines()
                .all(|it| it.contains(r#""in":"both","left""#) || it.contains(r#""in":"damaged""#)),
        "it does not match itself"
    );
    Ok(())
}
