//! `bookland check`

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use bookland_audit::{Digest, Event, Item, Options, Report, ReportFormat, Summary, grouped};

use super::reading::{Reading, each_file, is_same_file};
use super::{explain, listing, progress};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output;

const SHOWN_PER_CAUSE: usize = 12;

type OpenReport<'r, 'w> = Option<Report<'r, &'w mut (dyn Write + Send)>>;

/// Check every identifier in a table, a list, MARC, ONIX or a catalogue's export
///
/// The format, the encoding and the identifier columns are recognised from the content.
/// With --json, there is a finding for every value, good or bad.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland check catalogue.xlsx
  bookland check feed.xml.gz --report problems.html
  bookland check stock.csv --column Barcode --json
  bookland check stock.csv --explain")]
pub struct Args {
    /// A table, a list, JSON, SQL, SQLite, MARC, ONIX, PICA+, MODS, Dublin Core, RIS, BibTeX, MEDLINE, Web of Science or EDIFACT, gzipped or not; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    /// Also write the problems to a .html, .xlsx or .csv file
    #[arg(long, value_name = "OUT")]
    report: Option<PathBuf>,

    /// List every problem, one to a line, instead of the first few of each cause
    #[arg(long, conflicts_with = "quiet")]
    all: bool,

    /// Print only the summary
    #[arg(long, short)]
    quiet: bool,

    /// Print what each column of a table is taken for, and why, instead of the findings
    #[arg(long, conflicts_with_all = ["report", "all", "quiet"])]
    explain: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Nothing,
    Json,
    Lines,
    Table,
}

/// The format for a report on these files.
pub(super) fn report_format(path: &Path, files: &[PathBuf]) -> anyhow::Result<ReportFormat> {
    let name = path.display();
    ensure!(
        !files.iter().any(|file| is_same_file(file, path)),
        "the report would overwrite {name}, which is being checked; give it another name"
    );
    ReportFormat::of(path).with_context(|| {
        format!("cannot tell what kind of report {name} is; end it in .html, .xlsx or .csv")
    })
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut options = self.reading.options(context.ranges()?);
        options.describes = self.report.is_some();
        if self.explain {
            each_file(&self.files, "explained", |path| {
                let input = self.reading.open(path)?;
                let file = input.name().to_owned();
                explain::print(&file, &bookland_audit::explain(input, &options)?, context.json)
            })?;
            return Ok(Outcome::from_problems(false));
        }
        let style = match (self.quiet, context.json, self.all) {
            (true, ..) => Style::Nothing,
            (_, true, _) => Style::Json,
            (.., true) => Style::Lines,
            _ => Style::Table,
        };
        let summaries = match &self.report {
            None => self.check_all(&options, style, &mut None)?,
            Some(path) => {
                let format = report_format(path, &self.files)?;
                output::write_whole(path, |out| {
                    let mut report = Some(Report::new(format, options.ranges, out)?);
                    let summaries = self.check_all(&options, style, &mut report)?;
                    report.map(|report| report.finish(&summaries)).transpose()?;
                    Ok(summaries)
                })?
            }
        };
        Ok(Outcome::from_problems(summaries.iter().any(|summary| summary.counts.problems() > 0)))
    }

    fn check_all<'r>(
        &self,
        options: &Options<'r>,
        style: Style,
        report: &mut OpenReport<'r, '_>,
    ) -> anyhow::Result<Vec<Summary>> {
        let failure =
            if report.is_some() { "checked, so no report was written" } else { "checked" };
        each_file(&self.files, failure, |path| self.check(path, options, style, report))
    }

    fn check<'r>(
        &self,
        path: &Path,
        options: &Options<'r>,
        style: Style,
        report: &mut OpenReport<'r, '_>,
    ) -> anyhow::Result<Summary> {
        let mut out = output::stdout();
        let mut digest = Digest::new(SHOWN_PER_CAUSE, options.ranges);
        let has_report = report.is_some();
        let listed = |result| if has_report { output::unless_closed(result) } else { result };
        let mut observe = |event: Event<'_>| {
            match (style, event) {
                (Style::Nothing, _) => {}
                (Style::Json, Event::Value(value)) => listed(value.write_json_line(&mut out))?,
                (Style::Json, Event::Broken(broken)) => listing::warn_broken(broken),
                (Style::Lines, _) => {
                    if let Some(item) = Item::of(&event, options.ranges) {
                        listed(listing::line(&mut out, &item))?;
                    }
                }
                (Style::Table, _) => digest.add(&event),
            }
            report.as_mut().map_or(Ok(()), |report| report.add(&event))
        };
        // Lines that stream to the terminal would tear the bar.
        let bar = matches!(style, Style::Nothing | Style::Table) || !io::stdout().is_terminal();
        let summary = progress::watching(self.reading.open(path)?, bar, |input| {
            bookland_audit::check(input, options, &mut observe)
        })?;
        listed(out.flush())?;
        if !digest.groups().is_empty() {
            let mut out = anstream::stdout().lock();
            if self.files.len() > 1 {
                listed(writeln!(out, "== {} ==", output::printable(&summary.file)))?;
            }
            listed(listing::table(&mut out, &digest, summary.unit))?;
        }
        listing::summary(&summary);
        if style == Style::Table && summary.counts.repairable > 0 {
            let count = grouped(summary.counts.repairable);
            output::tell(&format!("  `bookland fix FILE -o OUT` mends the {count} repairable."));
        }
        if style == Style::Table && summary.counts.likely > 0 {
            let count = grouped(summary.counts.likely);
            output::tell(&format!(
                "  `bookland fix FILE -o OUT --accept likely` writes the {count} likely too; look at them first."
            ));
        }
        Ok(summary)
    }
}
