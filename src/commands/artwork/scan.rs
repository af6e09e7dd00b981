//! `bookland scan`: the barcodes in pictures, as findings.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use bookland_barcode::{Reading, Symbol};
use bookland_id::{Diagnoser, Finding, Status};
use serde::Serialize;

use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, is_standard_stream, json_line, printable, tell};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland scan back-cover.jpg
  bookland scan proof.png --expect 978-0-571-24232-0")]
pub struct Args {
    /// PNG, JPEG or WebP scans or photographs, at any angle
    #[arg(required = true, value_name = "IMAGE")]
    images: Vec<PathBuf>,

    /// Exit with 1 unless every picture carries this number; NUMBER+ADDON checks the add-on too
    #[arg(long, value_name = "NUMBER")]
    expect: Option<String>,
}

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    /// The barcode's place in its picture, from the top.
    record: usize,
    #[serde(flatten)]
    finding: Finding<'a>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    addon_unread: bool,
    /// With `--expect`: whether this is the barcode expected.
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<bool>,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let diagnoser = Diagnoser::new(context.ranges()?);
        let expected = self.expect.as_deref().map(|text| Expected::new(text, diagnoser));
        let expected = expected.transpose().context("--expect")?;
        let mut out = output::stdout();
        let (mut problems, mut unreadable) = (false, Vec::new());
        for path in &self.images {
            let file = path.to_string_lossy();
            let readings = match read(path).with_context(|| printable(&file).into_owned()) {
                Ok(readings) => readings,
                Err(error) => {
                    unreadable.push(error);
                    continue;
                }
            };
            for (record, reading) in (1..).zip(&readings) {
                let text = reading.to_string();
                let line = Line {
                    file: &file,
                    record,
                    finding: diagnoser.diagnose(&text),
                    addon_unread: reading.has_unread_addon(),
                    expected: expected.as_ref().map(|expected| expected.is(reading)),
                };
                problems |= line.finding.status() != Status::Valid;
                if context.json { json_line(&mut out, &line) } else { line.print(&mut out) }?;
            }
            out.flush()?;
            let complaint = match &expected {
                _ if readings.is_empty() => Some(NOTHING_READ.to_owned()),
                Some(expected) => expected.complaint(&readings),
                None => None,
            };
            problems |= complaint.inspect(|text| tell(&format!("{file}: {text}"))).is_some();
        }
        let last = unreadable.pop();
        unreadable.iter().for_each(|error| tell(&format!("bookland: {error:#}")));
        last.map_or(Ok(Outcome::from_problems(problems)), Err)
    }
}

const NOTHING_READ: &str = "no barcode could be read; it must be an EAN-13, dark on light, whole, \
                            in focus and at least 95 pixels wide";

fn read(path: &Path) -> Result<Vec<Reading>> {
    Ok(if is_standard_stream(path) {
        bookland_barcode::scan(io::stdin().lock())?
    } else {
        bookland_barcode::scan(File::open(path)?)?
    })
}

impl Line<'_> {
    fn print(&self, out: &mut impl Write) -> io::Result<()> {
        let finding = &self.finding;
        write!(out, "{}: {} ", printable(self.file), finding.status())?;
        match finding.kind().zip(finding.display()) {
            Some((kind, display)) => write!(out, "{} {display}", kind.label())?,
            None => write!(out, "{}", finding.text())?,
        }
        if let Some((_, variant @ 1..)) = finding.gtin().and_then(|gtin| gtin.issn()) {
            write!(out, ", variant {variant:02}")?;
        }
        match finding.addon() {
            Some(addon) => writeln!(out, ", add-on {addon}")?,
            None if self.addon_unread => writeln!(out, ", with an add-on that cannot be read")?,
            None => writeln!(out)?,
        }
        finding.notes().iter().try_for_each(|note| writeln!(out, "  {}", note.message))
    }
}

/// The barcode that a cover should carry.
struct Expected<'a> {
    text: &'a str,
    symbol: Symbol,
    /// A bare ISSN stands for every variant; its thirteen-digit form for one.
    any_variant: bool,
}

impl<'a> Expected<'a> {
    fn new(text: &'a str, diagnoser: Diagnoser<'_>) -> Result<Self> {
        let finding = diagnoser.diagnose(text);
        let symbol = Symbol::try_from(&finding)?;
        let digits = text[finding.span()].chars().filter(|c| c.is_numeric()).count();
        Ok(Self { text, symbol, any_variant: symbol.gtin().issn().is_some() && digits < 13 })
    }

    fn is(&self, reading: &Reading) -> bool {
        let wanted = self.symbol.gtin();
        let same = |gtin: bookland_id::Gtin| {
            gtin == wanted || self.any_variant && gtin.number() == wanted.number()
        };
        reading.gtin().is_some_and(same)
            && self.symbol.addon().is_none_or(|addon| reading.addon() == Some(addon))
    }

    /// A shop's or a price code may stand beside the expected number, but another book's may not.
    fn complaint(&self, readings: &[Reading]) -> Option<String> {
        let wanted = self.symbol.gtin().number().map(|number| number.scheme());
        let same_scheme = |reading: &&Reading| {
            reading.gtin().is_none_or(|gtin| gtin.number().map(|number| number.scheme()) == wanted)
        };
        let mut others = readings.iter().filter(|reading| !self.is(reading));
        let present = readings.iter().any(|reading| self.is(reading));
        let other = if present { others.find(same_scheme) } else { others.next() }?;
        let unread =
            if other.has_unread_addon() { " with an add-on that cannot be read" } else { "" };
        let also = if present { "also " } else { "" };
        Some(format!("expected {}, but the cover {also}carries {other}{unread}", self.text))
    }
}
