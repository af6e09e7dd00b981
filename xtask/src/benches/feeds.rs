//! `check` and `fix` on large ONIX and MARC files: speed beside a peer, memory, and scaling.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::measure::{self, Cost, MEGABYTE, Targets, show};
use crate::workspace::{self, Profile};

const FEED_BYTES: usize = 300_000_000;
const MARC_REPEATS: usize = 100;

/// A long 2.1 feed with several identifiers in each product, and 3.0 in both kinds of tag.
const FEEDS: [&str; 3] =
    ["yob__jul.xml", "jonix__single-book-onix3.xml", "jonix__single-book-onix3-short.xml"];

struct Bench {
    bookland: PathBuf,
    folder: tempfile::TempDir,
    targets: Targets,
}

impl Bench {
    fn new() -> Result<Self> {
        let bookland = workspace::bookland(Profile::Release)?;
        Ok(Self { bookland, folder: tempfile::tempdir()?, targets: Targets::default() })
    }

    fn file(&self) -> PathBuf {
        self.folder.path().join("input")
    }

    /// Measures a file of `[start, body, end]` with the body a tenth as often, then `times` times.
    fn measure(&mut self, name: &str, parts: [&[u8]; 3], times: usize) -> Result<Cost> {
        let (file, mended) = (self.file(), self.folder.path().join("mended"));
        let check =
            || measure::best(&self.bookland, &["check".as_ref(), "-q".as_ref(), file.as_ref()]);
        println!("\n{name}");
        repeat(&file, parts, times / 10)?;
        let tenth = show("check, a tenth", &file, check()?)?;
        repeat(&file, parts, times / 10 * 10)?;
        let whole = show("check", &file, check()?)?;
        let fix = ["fix".as_ref(), "-q".as_ref(), file.as_ref(), "-o".as_ref(), mended.as_ref()];
        let fixed = show("fix", &file, measure::once(&self.bookland, &fix)?)?;
        let peak = whole.peak_bytes.max(fixed.peak_bytes) / MEGABYTE;
        self.targets.at_most("MB for check or fix", peak, 64.0);
        self.targets.at_most("scaling, ten times the input", whole.seconds / tenth.seconds, 12.0);
        Ok(whole)
    }
}

pub fn onix(_args: &[String]) -> Result<()> {
    let mut bench = Bench::new()?;
    let floor = measure::example("bookland-formats", "xml_floor")?;
    for name in FEEDS {
        let feed = fs::read_to_string(workspace::shared(&format!("corpus/onix/{name}"))?)?;
        let lower = feed.to_ascii_lowercase();
        let first = lower.find("<product>").context("no product")?;
        let last = lower.rfind("</onixmessage>").context("no end of message")?;
        let parts = [&feed[..first], &feed[first..last], &feed[last..]].map(str::as_bytes);
        let whole =
            bench.measure(name, parts, (FEED_BYTES / parts[1].len()).next_multiple_of(10))?;
        let file = bench.file();
        let bare = show("quick-xml", &file, measure::best(&floor, &[file.as_ref()])?)?;
        bench.targets.at_most("time beside quick-xml", whole.seconds / bare.seconds, 1.5);
    }
    bench.targets.finish()
}

pub fn marc(_args: &[String]) -> Result<()> {
    let mut bench = Bench::new()?;
    let sample = workspace::shared("corpus/marc/solrmarc__uva_001_2000.mrc")?;
    let records = fs::read(&sample)?;
    let whole = bench.measure("ISO 2709", [b"", &records, b""], MARC_REPEATS)?;

    // pymarc reads the sample five times over, so that starting Python counts for little.
    let (file, python) = (bench.file(), workspace::python_tool("python")?);
    let script = workspace::root().join("xtask/scripts/pymarc_isbns.py");
    repeat(&file, [b"", &records, b""], 5)?;
    let peer = measure::once(Path::new(python.get_program()), &[script.as_ref(), file.as_ref()])?;
    show("pymarc", &file, peer)?;
    let count = records.iter().filter(|&&byte| byte == 0x1D).count();
    let ours = (count * MARC_REPEATS) as f64 / whole.seconds;
    let theirs = (count * 5) as f64 / peer.seconds;
    println!("records a second: {ours:.0}; pymarc {theirs:.0}; {:.0} times as fast", ours / theirs);
    bench.targets.at_most("time as a percentage of pymarc's", 100.0 * theirs / ours, 1.0);
    bench.targets.finish()
}

fn repeat(path: &Path, [start, body, end]: [&[u8]; 3], times: usize) -> Result<()> {
    let mut out = File::create(path)?;
    for part in [start].into_iter().chain(std::iter::repeat_n(body, times)).chain([end]) {
        out.write_all(part)?;
    }
    Ok(())
}
