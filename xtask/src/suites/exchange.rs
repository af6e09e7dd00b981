//! Every ONIX and MARC file of the corpus imported, exported, validated and imported again.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, Profile, output, shared};

/// How many numbers a file gives the register, where that is not one. The rest of each file's
/// records have no number, or a wrong one.
const ENTERED: &[(&str, usize)] = &[
    ("catmandu__bu_bibs.mrc", 126),
    ("catmandu__camel.mrk", 9),
    ("every-element.xml", 4),
    ("imonix__9782707154298.xml", 0),
    ("imonix__audio1.xml", 0),
    ("imonix__invalid_textformat_cdata_xhtml.xml", 0),
    ("imonix__streaming.xml", 0),
    ("imonix__test_prices1.xml", 0),
    ("marc4j__brkrtest.mrk", 2),
    ("marc4j__datos-20161010-slice.mrc", 0),
    ("marc4j__pride-and-prejudice-with-many-errors.mrc", 380),
    ("onixdata-v3__Sample-500-Products.xml", 0),
    ("onixdata__Onix2CoreDataSample1ShortTags.xml", 0),
    ("onixdata__Onix3sample_refnames_badchar.xml", 0),
    ("onixdata__Onix3sample_refnames_blockupdate.xml", 0),
    ("pymarc__marc.dat", 17),
    ("qacat-unimarc__serial.bnr.1993.mrc", 11),
    ("qacat-unimarc__short.bnr.1993.mrc", 9),
    ("solrmarc__specTestRecs.mrc", 36),
    ("solrmarc__specTestRecs_withBOM.xml", 36),
    ("solrmarc__uva_001_2000.mrc", 1296),
    ("traject__test_data.utf8.marc.xml", 6),
    ("traject__test_data.utf8.mrc", 6),
    ("yob__Bookwise_July_2008.xml", 346),
    ("yob__jul.xml", 238),
    ("yob__two_products.xml", 2),
];

/// The formats that hold everything that a record does.
const LOSSLESS: [&str; 4] = ["onix3.0", "onix3.1", "csv", "xlsx"];

pub fn run() -> Result<()> {
    let (program, scratch) = (workspace::bookland(Profile::Debug)?, tempfile::tempdir()?);
    let mut sources =
        vec![workspace::root().join("crates/bookland-formats/tests/data/every-element.xml")];
    for folder in ["corpus/onix", "corpus/marc"] {
        for file in fs::read_dir(shared(folder)?)? {
            sources.push(file?.path());
        }
    }
    let mut folders = Vec::new();
    for source in &sources {
        let name = source.file_name().context("no name")?.to_string_lossy();
        let desk = Desk { program: &program, folder: scratch.path().join(&*name) };
        let entered = ENTERED.iter().find(|(known, _)| *known == name).map_or(1, |row| row.1);
        desk.exchange(source, entered).with_context(|| name.into_owned())?;
        folders.push(desk.folder);
    }

    for (release, formats) in
        [("3.0", &["onix3.0", "registration", "delta"][..]), ("3.1", &["onix3.1"])]
    {
        let schema = shared(&format!(
            "corpus/onix-schema/{release}/ONIX_BookProduct_{release}_reference.xsd"
        ))?;
        let files = folders
            .iter()
            .flat_map(|folder| formats.iter().map(|it| folder.join(format!("out.{it}"))));
        output(
            Command::new("xmllint")
                .args(["--noout", "--nonet", "--schema"])
                .arg(schema)
                .args(files),
            &[0],
        )?;
    }
    let mut pymarc = workspace::python_tool("python")?;
    let read = output(pymarc.arg("xtask/scripts/check_marc_export.py").args(&folders), &[0])?;
    println!("{} files; pymarc read {} records of their exports", sources.len(), read.trim());
    Ok(())
}

struct Desk<'a> {
    program: &'a Path,
    folder: PathBuf,
}

impl Desk<'_> {
    fn bookland(&self, registry: &str, args: &[&str], statuses: &[i32]) -> Result<String> {
        let mut command = Command::new(self.program);
        output(
            command.current_dir(&self.folder).args(["--json", "--registry", registry]).args(args),
            statuses,
        )
    }

    /// Imports a file into a new registry, and gives what that then lists.
    fn start(&self, registry: &str, file: &str, statuses: &[i32]) -> Result<String> {
        fs::copy(self.folder.join("empty.db"), self.folder.join(registry))?;
        self.bookland(registry, &["import", file], statuses)?;
        self.bookland(registry, &["list"], &[0])
    }

    fn exchange(&self, source: &Path, entered: usize) -> Result<()> {
        fs::create_dir(&self.folder)?;
        self.bookland(
            "empty.db",
            &["init", "--publisher", "Example Press", "--country", "GB"],
            &[0],
        )?;
        let source = source.to_string_lossy();
        let listed = self.start("first.db", &source, &[0, 1])?;
        let held = records(&listed)?;
        ensure!(held.len() == entered, "{} numbers were entered, and not {entered}", held.len());
        fs::write(self.folder.join("list.jsonl"), &listed)?;
        self.bookland("first.db", &["import", &source], &[0, 1])?;
        ensure!(
            self.bookland("first.db", &["list"], &[0])? == listed,
            "importing again changed it"
        );

        for format in LOSSLESS.into_iter().chain(["registration", "marc21", "marcxml"]) {
            let statuses: &[i32] = if format == "registration" { &[0, 1] } else { &[0] };
            self.bookland(
                "first.db",
                &["export", "--format", format, "-o", &format!("out.{format}")],
                statuses,
            )?;
        }
        for format in LOSSLESS {
            let again =
                records(&self.start(&format!("{format}.db"), &format!("out.{format}"), &[0])?)?;
            let differing = held.iter().zip(&again).find(|(before, after)| before != after);
            ensure!(
                differing.is_none() && again.len() == held.len(),
                "through {format}: {differing:?}"
            );
        }
        if let Some(number) = held.first().and_then(|record| record["number"].as_str()) {
            self.bookland("first.db", &["void", number, "--reason", "to be deleted"], &[0])?;
        }
        let delta =
            ["export", "--format", "onix3.0", "--changed-since", "2000-01-01", "-o", "out.delta"];
        self.bookland("first.db", &delta, &[0]).map(drop)
    }
}

fn records(listed: &str) -> Result<Vec<Value>> {
    listed.lines().map(|line| Ok(serde_json::from_str::<Value>(line)?["record"].take())).collect()
}
