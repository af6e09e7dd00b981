//! From a real backlist to a new ISBN, its barcode and its ONIX record, on both databases.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::cluster::{Cluster, Durability};
use crate::workspace::{Profile, bookland, output, shared};

pub fn run() -> Result<()> {
    let program = bookland(Profile::Debug)?;
    let cluster = Cluster::start(Durability::Off)?;
    walk(&program, "bookland.db")?;
    walk(&program, &cluster.create_database("main_job")?)
}

/// Runs the job with the given program, in an empty folder.
pub fn walk(program: &Path, registry: &str) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let here = |program: &Path| {
        let mut command = Command::new(program);
        command.current_dir(folder.path()).env("BOOKLAND_REGISTRY", registry);
        command
    };
    let bookland = |args: &[&str], status| output(here(program).args(args), &[status]);
    let json = |args: &[&str], status| -> Result<Vec<Value>> {
        let lines = bookland(&[args, &["--json"]].concat(), status)?;
        lines.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
    };
    let path = |name| anyhow::Ok(shared(name)?.to_string_lossy().into_owned());

    bookland(&["init", "--publisher", "Example Press", "--country", "GB"], 0)?;
    bookland(&["block", "add", "978-0-571"], 0)?;
    bookland(&["import", &path("corpus/onix/yob__jul.xml")?], 0)?;
    let imported = json(&["list"], 0)?;
    let ours = imported.iter().filter(|entry| entry["outside"] == false).count();
    ensure!((imported.len(), ours) == (238, 40), "{} imported, {ours} ours", imported.len());

    let details = ["--title", "A New Book", "--language", "eng", "--date", "2027-03-01"];
    let assigned =
        json(&[&["assign", "--form", "paperback", "--form", "epub"], &details[..]].concat(), 0)?;
    let numbers: Vec<_> = assigned.iter().map(|entry| &entry["display"]).collect();
    ensure!(numbers == ["978-0-571-24232-0", "978-0-571-24233-7"], "assigned {numbers:?}");

    bookland(&["barcode", "978-0-571-24232-0", "-o", "cover.svg"], 0)?;
    output(here("rsvg-convert".as_ref()).args(["-z", "4", "-o", "cover.png", "cover.svg"]), &[0])?;
    let read =
        output(here("zbarimg".as_ref()).args(["--nodbus", "-q", "--raw", "cover.png"]), &[0])?;
    ensure!(read.trim() == "9780571242320", "zbar read {read}");

    bookland(&["export", "--format", "onix3.0", "-o", "register.xml"], 0)?;
    let schema = path("corpus/onix-schema/3.0/ONIX_BookProduct_3.0_reference.xsd")?;
    output(here("xmllint".as_ref()).args(["--noout", "--schema", &schema, "register.xml"]), &[0])?;
    let exported = fs::read_to_string(folder.path().join("register.xml"))?;
    ensure!(exported.matches("<Product>").count() == 240, "the export lacks products");

    let table = path("corpus/tables/spanish__biblioteca.csv")?;
    let findings = json(&["check", &table], 1)?;
    let shown = bookland(&["check", &table], 1)?;
    let bad: Vec<_> = findings.iter().filter(|finding| finding["status"] != "valid").collect();
    ensure!(!bad.is_empty(), "check found no bad value");
    for finding in bad {
        let (row, text) = (finding["record"].to_string(), finding["text"].as_str().unwrap_or("?"));
        ensure!(finding["notes"][0]["message"].is_string(), "no reason for row {row}");
        let named = shown.lines().any(|line| line.contains(&row) && line.contains(text.trim()));
        ensure!(named, "check does not name row {row}, {text}");
    }
    Ok(())
}
