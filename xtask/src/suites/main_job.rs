//! From a real backlist to a new ISBN, its barcode and its ONIX record, on both databases.

use std::ffi::OsStr;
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
    walk(&program, &cluster.create_database("main_job")?)?;
    walk_from_a_list(&Job::new(&program, "bookland.db")?)?;
    walk_from_a_list(&Job::new(&program, &cluster.create_database("from_a_list")?)?)
}

/// A publisher's registry, and an empty folder to work in.
struct Job<'a> {
    program: &'a Path,
    registry: &'a str,
    folder: tempfile::TempDir,
}

fn path(name: &str) -> Result<String> {
    Ok(shared(name)?.to_string_lossy().into_owned())
}

impl<'a> Job<'a> {
    fn new(program: &'a Path, registry: &'a str) -> Result<Self> {
        let job = Self { program, registry, folder: tempfile::tempdir()? };
        job.bookland(&["init", "--publisher", "Example Press", "--country", "GB"], 0)?;
        Ok(job)
    }

    fn run(&self, program: impl AsRef<OsStr>, args: &[&str], status: i32) -> Result<String> {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env("BOOKLAND_REGISTRY", self.registry);
        output(command.args(args), &[status])
    }

    fn bookland(&self, args: &[&str], status: i32) -> Result<String> {
        self.run(self.program, args, status)
    }

    fn json(&self, args: &[&str], status: i32) -> Result<Vec<Value>> {
        let lines = self.bookland(&[args, &["--json"]].concat(), status)?;
        lines.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
    }

    /// Numbers a paperback and an EPUB, reads the barcode back, and gives the ONIX of everything.
    fn publish(&self, expected: [&str; 2]) -> Result<String> {
        let details = ["--title", "A New Book", "--language", "eng", "--date", "2027-03-01"];
        let forms = ["assign", "--form", "paperback", "--form", "epub"];
        let assigned = self.json(&[&forms[..], &details].concat(), 0)?;
        let numbers: Vec<_> = assigned.iter().map(|entry| &entry["display"]).collect();
        ensure!(numbers == expected, "assigned {numbers:?}");

        let digits = expected[0].replace('-', "");
        self.bookland(&["barcode", expected[0], "-o", "cover.svg"], 0)?;
        self.run("rsvg-convert", &["-z", "4", "-o", "cover.png", "cover.svg"], 0)?;
        let read = self.run("zbarimg", &["--nodbus", "-q", "--raw", "cover.png"], 0)?;
        ensure!(read.trim() == digits, "zbar read {read}");

        self.bookland(&["export", "--format", "onix3.0", "-o", "register.xml"], 0)?;
        let schema = path("corpus/onix-schema/3.0/ONIX_BookProduct_3.0_reference.xsd")?;
        self.run("xmllint", &["--noout", "--schema", &schema, "register.xml"], 0)?;
        let exported = fs::read_to_string(self.folder.path().join("register.xml"))?;
        ensure!(exported.contains(&digits), "the export lacks the new book");
        Ok(exported)
    }
}

/// From a list of all the numbers that a publisher owns, most of which have no title.
fn walk_from_a_list(job: &Job<'_>) -> Result<()> {
    let list = path("cases/lists/bowker.csv")?;
    job.bookland(&["block", "add", "978-1-60888"], 0)?;
    for flags in [&["--summary", "--dry-run"][..], &["--summary"]] {
        let lines = job.json(&[&["import", &list], flags].concat(), 0)?;
        let moved = lines.last().map(|line| &line["summary"]["moves"][0]).unwrap_or_default();
        let figures =
            [&moved["before"]["left"], &moved["after"]["left"], &moved["furthest"]["record"]];
        ensure!(
            figures == [1000, 0, 13] && moved["is_jump"] == true,
            "the block is shown as {moved}"
        );
    }
    let released = job.json(&["block", "release", "978-1-60888", "--reason", "Never used"], 0)?;
    ensure!(released.first().is_some_and(|it| it["released"] == 992), "{released:?}");
    job.publish(["978-1-60888-003-4", "978-1-60888-008-9"])?;
    job.bookland(&["verify"], 0).map(drop)
}

/// Runs the job with the given program, in an empty folder.
pub fn walk(program: &Path, registry: &str) -> Result<()> {
    let job = Job::new(program, registry)?;
    job.bookland(&["block", "add", "978-0-571"], 0)?;
    job.bookland(&["import", &path("corpus/onix/yob__jul.xml")?], 0)?;
    let imported = job.json(&["list"], 0)?;
    let ours = imported.iter().filter(|entry| entry["outside"] == false).count();
    ensure!((imported.len(), ours) == (238, 40), "{} imported, {ours} ours", imported.len());
    let exported = job.publish(["978-0-571-24232-0", "978-0-571-24233-7"])?;
    ensure!(exported.matches("<Product>").count() == 240, "the export lacks products");

    let table = path("corpus/tables/spanish__biblioteca.csv")?;
    let findings = job.json(&["check", &table], 1)?;
    let shown = job.bookland(&["check", &table], 1)?;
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
