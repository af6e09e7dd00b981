//! The trade's feeds given back whole, and publishers' own lists taken in and sent out.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::tables::{json as lines, text};
use crate::workspace::{self, Profile, output, shared};

const SHARE_KEPT: f64 = 0.99;
/// It asks for an element that ONIX does not have.
const FAULTY_RULE: &str = "_20171219_f_1";
/// The strict schema takes minutes over a larger feed.
const LARGEST_FOR_STRICT: u64 = 1 << 20;
const RECIPIENTS: [&str; 4] = ["google", "oapen", "jstor", "muse"];

/// A list, how many products it gives, and how many of its rows have no number.
const LISTS: &[(&str, usize, usize)] = &[
    ("bowker", 8, 0),
    ("edition", 1, 0),
    ("language-science-press", 7, 1),
    ("lightning-source", 8, 1),
    ("names", 5, 0),
    ("open-book-publishers", 17, 0),
    ("taiwan-agency", 7, 0),
    ("thoth-template", 12, 1),
];

/// A list or a feed, a number in it, and what its record has at a place.
#[rustfmt::skip]
fn facts() -> Vec<(&'static str, &'static str, &'static str, Value)> {
    let editors = json!([{"role": "editor", "name": "Ann Example"}, {"role": "editor", "name": "Bo Sample"}]);
    vec![
        ("names", "9780571242320", "/title/contributors", editors),
        ("edition", "9780571089895", "/title/edition", json!({"number": 2, "statement": "revised"})),
        ("bowker", "9781608880027", "/product/details", json!(["pdf"])),
        ("lightning-source", "9781608881000", "/product/date", json!("2024-02-27")),
        ("lightning-source", "9781608881000", "/title/contributors/1/role", json!("foreword")),
        ("lightning-source", "9781608881000", "/product/prices/1", json!({"amount": "18.95", "currency": "GBP"})),
        ("lightning-source", "9781608881017", "/product/form", json!("hardback")),
        ("lightning-source", "9781608881062", "/product/status", json!("cancelled")),
        ("language-science-press", "9780571920020", "/title/contributors/2/role", json!("editor")),
        ("open-book-publishers", "9780571910113", "/title/doi", json!("10.5555/LP.0001")),
        ("open-book-publishers", "9780571910113", "/product/date", json!("2020-03-14")),
        ("taiwan-agency", "9780571930029", "/title/contributors/1/name", json!("李小華")),
        ("taiwan-agency", "9780571930029", "/product/date", json!("2026-11")),
        ("thoth-template", "9780571900107", "/title/contributors/0/orcid", json!("0000000218250097")),
        ("thoth-template", "9780571900138", "/product/details", json!(["epub"])),
        ("base", "9780571100019", "/title/co_publishers/0/name", json!("Other Press")),
        ("base", "9780571100088", "/product/pages", Value::Null),
        ("base", "9780571100101", "/product/date", json!("2020-03-01")),
        ("base", "9780571100118", "/title/article", json!("Den")),
    ]
}

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut desk = Desk {
        program: workspace::bookland(Profile::Debug)?,
        folder: folder.path(),
        schemas: shared("corpus/onix-schema")?,
        for_strict: Vec::new(),
    };
    let mut feeds = vec![shared("cases/onix/base.xml")?];
    for file in fs::read_dir(shared("corpus/onix-trade")?)? {
        feeds.push(file?.path());
    }
    feeds.sort();
    for feed in feeds {
        desk.give_back(&feed).with_context(|| feed.display().to_string())?;
    }
    for &(name, products, refused) in LISTS {
        desk.take_list(name, products, refused).context(name)?;
    }
    for (name, number, place, expected) in facts() {
        let listed = desk.run(name, &["list", number])?;
        let found =
            listed.first().and_then(|it| it["record"].pointer(place)).unwrap_or(&Value::Null);
        ensure!(*found == expected && listed.len() == 1, "{name}: {place} of {number} is {found}");
    }
    desk.follow_references()?;
    desk.hold_to_strict_rules()
}

struct Desk<'a> {
    program: PathBuf,
    folder: &'a Path,
    schemas: PathBuf,
    for_strict: Vec<PathBuf>,
}

impl Desk<'_> {
    fn run(&self, registry: &str, args: &[&str]) -> Result<Vec<Value>> {
        let mut command = Command::new(&self.program);
        lines(command.current_dir(self.folder).args(["--json", "--registry", registry]).args(args))
    }

    fn start(&self, registry: &str, file: &Path) -> Result<Vec<Value>> {
        self.run(registry, &["init", "--publisher", "Example Press", "--country", "GB"])?;
        self.run(registry, &["import", "--fill-publisher", &file.to_string_lossy()])
    }

    fn export(&self, registry: &str, options: &[&str]) -> Result<PathBuf> {
        let name = format!("{registry}{}.xml", options.concat());
        self.run(registry, &[&["export", "-o", &name], options].concat())?;
        Ok(self.folder.join(name))
    }

    fn check_onix(&self, command: &str, files: &[PathBuf]) -> Result<Value> {
        let mut python = workspace::python_tool("python")?;
        python.args(["xtask/scripts/check_onix.py", command]).arg(&self.schemas).args(files);
        Ok(serde_json::from_str(&output(&mut python, &[0])?)?)
    }

    fn give_back(&mut self, feed: &Path) -> Result<()> {
        let name = &*feed.file_stem().context("no name")?.to_string_lossy();
        self.start(name, feed)?;
        for release in ["3.0", "3.1"] {
            let export = self.export(name, &["--format", &format!("onix{release}")])?;
            let schema = format!("{release}/ONIX_BookProduct_{release}_reference.xsd");
            output(xmllint().arg(self.schemas.join(schema)).arg(&export), &[0])?;
            let found = self.check_onix("kept", &[feed.to_owned(), export.clone()])?;
            let lost = found["lost"].as_object().context("no losses")?.values();
            let lost: f64 = lost.filter_map(Value::as_f64).sum();
            let values = found["values"].as_f64().context("no values")?;
            let share = 1.0 - lost / values;
            println!("{name}, {release}: {:.2}% of {values} values", share * 100.0);
            ensure!(share >= SHARE_KEPT && found["absent"] == json!([]), "{found}");
            let again = self.run(name, &["import", &export.to_string_lossy()])?;
            ensure!(again.iter().all(|it| it["status"] == "unchanged"), "its export changed it");
        }
        if feed.metadata()?.len() <= LARGEST_FOR_STRICT {
            self.for_strict.push(self.export(name, &["--format", "onix3.0", "--strict"])?);
        }
        Ok(())
    }

    fn take_list(&mut self, name: &str, products: usize, refused: usize) -> Result<()> {
        let lines = self.start(name, &shared(&format!("cases/lists/{name}.csv"))?)?;
        let added = lines.iter().filter(|it| it["status"] == "added").count();
        let problems = lines.iter().filter(|it| !it["problem"].is_null()).count();
        ensure!((added, problems) == (products, refused), "{added} added, {problems} refused");
        if name == "thoth-template" {
            for recipient in RECIPIENTS {
                self.for_strict.push(self.export(name, &["--for", recipient])?);
            }
            let mut check = xmllint();
            check
                .current_dir(shared("corpus/crossref-schema")?)
                .env("XML_CATALOG_FILES", "catalog.xml");
            output(
                check.arg("crossref5.4.0.xsd").arg(self.export(name, &["--for", "crossref"])?),
                &[0],
            )?;
        }
        self.for_strict.push(self.export(name, &["--format", "onix3.0"])?);
        Ok(())
    }

    fn follow_references(&self) -> Result<()> {
        let import = |case: &str| {
            let file = shared(&format!("cases/onix/{case}.xml"))?;
            self.run("base", &["import", &file.to_string_lossy()])?.pop().context("no line")
        };
        let is_withdrawn =
            |number| anyhow::Ok(self.run("base", &["list", number])?[0]["withdrawn"] == true);
        import("delete-other-reference")?;
        ensure!(
            !is_withdrawn("9780571100125")?,
            "another reference's deletion withdrew the record"
        );
        import("isbn-corrected")?;
        ensure!(
            is_withdrawn("9780571100132")? && !is_withdrawn("9780571100170")?,
            "two live records"
        );
        let sale = import("sale")?;
        ensure!(text(&sale["warnings"][0], "message").contains("Buyer Press"), "{sale}");
        Ok(())
    }

    fn hold_to_strict_rules(&self) -> Result<()> {
        let found = self.check_onix("strict", &self.for_strict)?;
        for (file, rules) in found.as_object().context("no files")? {
            let rules = rules.as_object().context("no rules")?;
            ensure!(rules.keys().all(|rule| rule == FAULTY_RULE), "{file} breaks {rules:?}");
        }
        println!("{} exports keep to the strict rules", self.for_strict.len());
        Ok(())
    }
}

fn xmllint() -> Command {
    let mut command = Command::new("xmllint");
    command.args(["--noout", "--nonet", "--schema"]);
    command
}
