//! `bookland annotate`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use bookland_audit::{Event, Options, Report, Summary, TableFormat, Vouch};
use bookland_formats::input::{Format, Input};
use bookland_id::Form;

use super::check::report_format;
use super::reading::{Reading, is_same_file};
use super::{fix, listing, progress};
use crate::commands::lookup::sources::{self, Sources};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, has_extension};

/// Write a table back with the verdict on each row's identifiers beside it
///
/// Each identifier column gets five more at the end: number, status, note, likely reading and
/// registration group. No cell is changed. Any other file that `check` reads becomes such a table.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland annotate stock.xlsx -o checked.xlsx
  bookland annotate stock.csv -o checked.csv --lookup --source dnb --report choices.xlsx")]
#[command(group(sources::only_with("lookup")))]
pub struct Args {
    /// The file; - is standard input
    file: PathBuf,

    /// Where to write it: a .csv or .xlsx file, or - for standard output
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,

    /// Write the numbers in this form [default: hyphenated]
    #[arg(long, value_name = "FORM", ignore_case = true, value_parser = fix::forms())]
    to: Option<Form>,

    /// Also write the problems to a .html, .xlsx or .csv file, as `check` does
    #[arg(long, value_name = "OUT")]
    report: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    /// Ask a catalogue for each suggestion, and call it likely if it has the row's title and author
    #[arg(long)]
    lookup: bool,

    #[command(flatten)]
    sources: Sources,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut options = self.reading.options(context.ranges()?);
        options.form = self.to;
        let input = self.reading.open(&self.file)?;
        let format = self.format(&input)?;
        let mut finder = self.lookup.then(|| self.sources.finder(None, false)).transpose()?;
        let mut undescribed = 0_u64;
        let mut vouch = finder.as_mut().map(|finder| {
            |readings: &[_], row: &bookland_formats::About| {
                undescribed += u64::from(row.title.is_empty() || row.authors.is_empty());
                Ok(finder.vouch(readings, row))
            }
        });
        let vouch = vouch.as_mut().map(|it| it as Vouch<'_>);
        let summary = match &self.report {
            None => self.write(input, &options, format, vouch, None)?,
            Some(path) => {
                ensure!(*path != self.output, "the report and the table need a name each");
                let report = report_format(path, std::slice::from_ref(&self.file))?;
                output::write_whole(path, |out| {
                    let report = Report::new(report, options.ranges, out)?;
                    self.write(input, &options, format, vouch, Some(report))
                })?
            }
        };
        listing::summary(&summary);
        if undescribed > 0 {
            let count = output::counted(undescribed, "invalid value");
            output::tell(&format!(
                "  Not looked up, for want of a title or an author in the row: {count}."
            ));
        }
        let has_failed = finder.is_some_and(|finder| sources::tell_end(&finder));
        Ok(Outcome::from_problems(summary.counts.problems() > 0 || has_failed))
    }

    fn write(
        &self,
        input: Input,
        options: &Options<'_>,
        format: TableFormat,
        vouch: Option<Vouch<'_>>,
        mut report: Option<Report<'_, &mut (dyn Write + Send)>>,
    ) -> anyhow::Result<Summary> {
        let mut observe = |event: Event<'_>| {
            if let Event::Broken(broken) = event {
                listing::warn_broken(broken);
            }
            report.as_mut().map_or(Ok(()), |report| report.add(&event))
        };
        let summary = output::write_whole(&self.output, |out| {
            let bar = !output::is_standard_stream(&self.output);
            let annotate = |input| {
                bookland_audit::annotate(input, options, (format, out), vouch, &mut observe)
            };
            Ok(progress::watching(input, bar, annotate)?)
        })?;
        report.map(|report| report.finish(std::slice::from_ref(&summary))).transpose()?;
        Ok(summary)
    }

    fn format(&self, input: &Input) -> anyhow::Result<TableFormat> {
        let (path, name): (&Path, _) = (&self.output, self.output.display());
        let is_read = |file: &Path| is_same_file(file, path);
        ensure!(
            !is_read(&self.file) && !self.sources.files().any(is_read),
            "{name} is being read; write to another name"
        );
        // Text keeps its own separator.
        let is_text = input.format() == Format::Text
            && ["tsv", "tab", "txt"].iter().any(|it| has_extension(path, it));
        let as_text = (is_text || output::is_standard_stream(path)).then_some(TableFormat::Csv);
        as_text.or(TableFormat::of(path)).with_context(|| {
            format!("cannot tell what kind of table {name} is; end it in .csv or .xlsx")
        })
    }
}
