//! The shared cases for single values, and the agency's real range files.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bookland_formats::input::Input;
use bookland_formats::ranges;
use serde_json::Value;

use crate::workspace::{self, Profile};

pub fn run() -> Result<()> {
    cases()?;
    range_files()
}

fn cases() -> Result<()> {
    let lines = fs::read_to_string(workspace::shared("cases/values.jsonl")?)?;
    let cases: Vec<Value> = lines.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    let home = tempfile::tempdir()?;
    let mut show = Command::new(workspace::bookland(Profile::Debug)?);
    show.env_remove("BOOKLAND_RANGES").env("HOME", home.path()).env("XDG_DATA_HOME", home.path());
    show.args(["show", "--json", "--"]).args(cases.iter().filter_map(|case| case["text"].as_str()));
    let output = workspace::output(&mut show, &[0, 1])?;
    ensure!(!cases.is_empty() && output.lines().count() == cases.len(), "a value has no finding");

    for (case, line) in cases.iter().zip(output.lines()) {
        let finding: Value = serde_json::from_str(line)?;
        let list = |key: &str| finding[key].as_array().into_iter().flatten();
        for (key, wanted) in case.as_object().context("a case is not an object")? {
            let holds = match key.as_str() {
                "note" => list("notes").any(|note| note["code"] == *wanted),
                "suggests" => list("suggestions").any(|id| id == wanted),
                _ => finding[key] == *wanted,
            };
            ensure!(holds, "{key} should be {wanted}: {line}");
        }
    }
    println!("{} cases hold", cases.len());
    Ok(())
}

fn range_files() -> Result<()> {
    let read = |name: &str| -> Result<_> {
        Ok(ranges::read(Input::open(workspace::shared("corpus/ranges")?.join(name))?))
    };
    for (name, groups) in [("2012-07-18.xml", 214), ("2026-08-22.xml", 287)] {
        let message = read(name)??;
        ensure!(message.groups.len() == groups, "{name} has {} groups", message.groups.len());
        let mut written = Vec::new();
        ranges::write(&message, &mut written)?;
        let again = ranges::read(Input::from_bytes(name, written)?)?;
        ensure!(again == message, "{name} changed on its way through the writer");
        ensure!(message == message.compile()?.ranges().into(), "{name} changed in the table");
    }
    for (name, cause) in [
        ("truncated.xml", "cut off"),
        ("error-page.xml", "unexpected error"),
        ("2019-11-07-overlong-bounds.xml", "979-8: the range \"00000000-98499999\""),
    ] {
        let error = read(name)?.err().with_context(|| format!("{name} was accepted"))?;
        ensure!(error.to_string().contains(cause), "{name} was refused with: {error}");
    }
    Ok(())
}
