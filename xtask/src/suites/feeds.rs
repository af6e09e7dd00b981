//! `check`, `fix` and `find` on every real MARC, ONIX and text file of the corpus.
//!
//! `SOURCES.tsv` counts the same files with other tools. Each table below says how many values
//! Bookland reads beyond that count, and why.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::tables::{json, text};
use crate::workspace::{self, Profile};

/// A file; its valid values; its other values; the values beyond the count in `SOURCES.tsv`.
type Expected = (&'static str, usize, usize, isize);

#[rustfmt::skip]
const MARC: &[Expected] = &[
    ("catmandu__bu_bibs.mrc", 194, 0, 0),
    ("catmandu__camel.mrk", 9, 0, 0),
    ("marc4j__bad_too_long_plus_2.mrc", 1, 0, 0),
    ("marc4j__brkrtest.mrk", 9, 1, 0),
    // Its directory has entries wider than twelve bytes. Read at twelve, they seem to hold seven
    // identifier fields, which the record does not have.
    ("marc4j__datos-20161010-slice.mrc", 0, 0, -7),
    // More: 25 in records whose leader is a byte short, a 776, and 21 in the 010 of UNIMARC records.
    // Fewer: six empty $z, and five country codes in those records' 020.
    ("marc4j__pride-and-prejudice-with-many-errors.mrc", 467, 2, 25 + 1 + 21 - 6 - 5),
    ("pymarc__marc.dat", 17, 0, 0),
    // ISSNs in links.
    ("qacat-unimarc__serial.bnr.1993.mrc", 20, 0, 9),
    ("qacat-unimarc__short.bnr.1993.mrc", 9, 0, 0),
    // ISSNs in links, in both.
    ("solrmarc__specTestRecs.mrc", 50, 0, 4),
    ("solrmarc__specTestRecs_withBOM.xml", 50, 0, 4),
    // An ISSN-L, and 84 ISSNs of series, notes and links. Of those, one has a wrong check digit
    // and one is an OCLC number in the wrong subfield.
    ("solrmarc__uva_001_2000.mrc", 1406, 35, 1 + 84),
    ("traject__test_data.utf8.marc.xml", 9, 0, 0),
    ("traject__test_data.utf8.mrc", 9, 0, 0),
];

/// Beyond the count are GTINs (type 03) and the identifiers of works.
#[rustfmt::skip]
const ONIX: &[Expected] = &[
    ("imonix__9782707154298.xml", 1, 1, 2),
    ("imonix__9782752906700.xml", 16, 1, 12),
    ("imonix__audio1.xml", 1, 1, 2),
    ("imonix__invalid_textformat_cdata_xhtml.xml", 0, 0, 0),
    ("imonix__onix2.xml", 1, 0, 0),
    ("imonix__streaming.xml", 0, 2, 2),
    ("imonix__test_prices1.xml", 0, 1, 1),
    ("jonix__Onix3.1-single-ref.xml", 5, 0, 3),
    ("jonix__Onix3.1-single-short.xml", 5, 0, 3),
    ("jonix__onix2-single.xml", 8, 0, 3),
    ("jonix__single-book-onix2.xml", 2, 0, 0),
    ("jonix__single-book-onix3-short.xml", 5, 0, 3),
    ("jonix__single-book-onix3.xml", 5, 0, 3),
    ("onixdata-v3__Sample-500-Products.xml", 0, 500, 0),
    ("onixdata__Onix2CoreDataSample1ShortTags.xml", 0, 5, 2),
    ("onixdata__Onix3sample_refnames_badchar.xml", 0, 6, 3),
    ("onixdata__Onix3sample_refnames_blockupdate.xml", 2, 0, 1),
    ("yob__Bookwise_July_2008.xml", 692, 0, 0),
    ("yob__aau.xml", 2, 0, 1),
    ("yob__control_chars.xml", 3, 0, 1),
    ("yob__entities.xml", 3, 0, 1),
    ("yob__iso_8859_1.xml", 2, 0, 0),
    ("yob__jul.xml", 714, 0, 238),
    ("yob__no_encoding.xml", 2, 0, 1),
    ("yob__no_xml_declaration.xml", 2, 0, 1),
    ("yob__reference_with_release_attrib.xml", 3, 0, 1),
    ("yob__two_products.xml", 4, 0, 2),
    ("yob__utf_16.xml", 2, 0, 0),
];

/// Beyond the count are DOIs, ISSNs and unlabelled ISBNs, in that order.
#[rustfmt::skip]
const TEXT: &[Expected] = &[
    ("iridia__biblio.bib", 453, 0, 434),
    ("iridia__crossref.bib", 73, 0, 40 + 1),
    ("lessig__freeculture-original.pdf", 1, 0, 0),
    ("unglueit__134221.0.epub", 2, 0, 0),
    ("wikitext__United-Kingdom.txt", 105, 0, 10),
    ("wikitext__al_Haytham.txt", 74, 0, 28 + 4),
    ("wikitext__anarchism.txt", 81, 0, 4 + 1 + 3),
];

pub fn marc() -> Result<()> {
    let bookland = workspace::bookland(Profile::Debug)?;
    for file in counted(&bookland, "check", "marc", MARC)? {
        rewrites(&bookland, &file).with_context(|| file.display().to_string())?;
    }
    pymarc_reads_the_new_lengths(&bookland)
}

pub fn onix() -> Result<()> {
    let bookland = workspace::bookland(Profile::Debug)?;
    for file in counted(&bookland, "check", "onix", ONIX)? {
        rewrites(&bookland, &file).with_context(|| file.display().to_string())?;
    }
    Ok(())
}

pub fn running_text() -> Result<()> {
    counted(&workspace::bookland(Profile::Debug)?, "find", "text", TEXT).map(drop)
}

/// Holds every file of a folder to its counts, and gives their paths.
fn counted(
    bookland: &Path,
    verb: &str,
    folder: &str,
    expected: &[Expected],
) -> Result<Vec<PathBuf>> {
    let corpus = workspace::shared(&format!("corpus/{folder}"))?;
    ensure!(fs::read_dir(&corpus)?.count() == expected.len(), "a file has no expected counts");
    let sources = fs::read_to_string(workspace::shared("corpus/SOURCES.tsv")?)?;
    for &(name, valid, others, beyond) in expected {
        let run = Command::new(bookland).args([verb, "--json"]).arg(corpus.join(name)).output()?;
        let summary = String::from_utf8_lossy(&run.stderr).replace(',', "");
        ensure!(
            matches!(run.status.code(), Some(0 | 1)) && !summary.contains("broken"),
            "{summary}"
        );
        let findings = serde_json::Deserializer::from_slice(&run.stdout).into_iter();
        let findings: Vec<Value> = findings.collect::<Result<_, _>>()?;
        let good = findings.iter().filter(|finding| finding["status"] == "valid").count();
        let counts = (good, findings.len() - good);
        ensure!(counts == (valid, others), "{name}: {counts:?}");

        let row = sources.lines().find(|row| row.starts_with(&format!("{folder}/{name}\t")));
        let cells: Vec<_> = row.context("a file is not in SOURCES.tsv")?.split('\t').collect();
        let listed = listed_values(cells[6]);
        ensure!(findings.len() as isize == listed + beyond, "{name}: SOURCES.tsv counts {listed}");
        ensure!(verb == "find" || summary.contains(&format!("; {} ", cells[5])), "{summary}");
    }
    Ok(expected.iter().map(|(name, ..)| corpus.join(name)).collect())
}

/// Adds up notes such as `020a: valid 675, valid+text 613 e.g. '…'; 020c x496; 022a x19`.
fn listed_values(notes: &str) -> isize {
    let without_examples: String = notes.split('\'').step_by(2).collect();
    let topics = ["010a", "011a", "020a", "020z", "022a", "024a", "ISBNs", "labelled ISBNs"];
    let parts =
        without_examples.split("; ").filter(|part| topics.iter().any(|t| part.starts_with(t)));
    let words = parts.flat_map(|part| part.split([' ', ',']));
    words.filter_map(|word| word.trim_start_matches('x').parse::<isize>().ok()).sum()
}

fn fix(bookland: &Path, from: &Path, to: &Path, form: &[&str]) -> Result<Vec<Value>> {
    json(Command::new(bookland).args(["fix", "--json"]).args(form).arg(from).arg("-o").arg(to))
}

/// Nothing in the corpus is repairable, so `fix` must copy it; `--to` then gives it work to do.
fn rewrites(bookland: &Path, file: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (once, twice) = (folder.path().join("once"), folder.path().join("twice"));
    let original = fs::read(file)?;
    fix(bookland, file, &once, &[])?;
    ensure!(fs::read(&once)? == original, "fix changed a file with nothing to mend");

    let hyphenated = ["--to", "hyphenated"];
    let changes = fix(bookland, file, &once, &hyphenated)?;
    let changed = fs::read(&once)?;
    ensure!((changed == original) == changes.is_empty(), "the changes printed were not made");
    // Without what numbers are made of, UTF-16's zeros included, the two must be the same.
    let rest = |bytes: &[u8]| -> Vec<u8> {
        bytes.iter().copied().filter(|byte| !b"0123456789Xx- \0".contains(byte)).collect()
    };
    ensure!(rest(&changed) == rest(&original), "bytes outside the numbers changed");
    let gist = |file: &Path| -> Result<Vec<_>> {
        let findings = json(Command::new(bookland).args(["check", "--json"]).arg(file))?;
        let keys = ["record", "field", "status", "id", "qualifier"];
        Ok(findings.iter().map(|finding| keys.map(|key| finding[key].clone())).collect())
    };
    ensure!(gist(&once)? == gist(file)?, "the rewritten file reads differently");
    let again = fix(bookland, &once, &twice, &hyphenated)?;
    ensure!(again.is_empty() && fs::read(&twice)? == changed, "a second run changed it");
    Ok(())
}

/// pymarc goes by leaders and directories alone, so it finds the values only if those are right.
fn pymarc_reads_the_new_lengths(bookland: &Path) -> Result<()> {
    let file = workspace::shared("corpus/marc/solrmarc__uva_001_2000.mrc")?;
    let folder = tempfile::tempdir()?;
    let longer = folder.path().join("longer.mrc");
    let changes = fix(bookland, &file, &longer, &["--to", "isbn13"])?;
    let mut pymarc = workspace::python_tool("python")?;
    let read = workspace::output(pymarc.arg("xtask/scripts/pymarc_isbns.py").arg(&longer), &[0])?;
    let records: Vec<_> = read.lines().collect();
    let isbns: Vec<_> = changes.iter().filter(|change| change["field"] == "020$a").collect();
    ensure!(records.len() == 2000 && isbns.len() > 1200, "{} records", records.len());
    for change in isbns {
        let record = records[change["record"].as_u64().context("no record")? as usize - 1];
        ensure!(record.contains(text(change, "id")), "pymarc reads {record:?} for {change}");
    }
    Ok(())
}
