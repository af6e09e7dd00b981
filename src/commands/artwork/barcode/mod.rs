//! `bookland barcode`: one number or a list of them in; a file, a folder, a zip or labels out.

mod batch;
mod destination;
mod priced;
mod report;
mod settings;
mod void;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, bail, ensure};
use bookland_barcode::{Format, LabelSheets, Options, Paper, Symbol, render};
use bookland_id::Diagnoser;

use self::batch::Columns;
use self::report::Report;
use self::settings::{Content, Size, one_of};
use crate::commands::numbers::values;
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output::{counted, is_standard_stream, write_whole};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland barcode 978-0-571-24232-0 -o cover.pdf
  bookland barcode 0571242324 --price 19.95USD --preset kdp -o cover.png
  bookland barcode 0018-7984 --frequency quarterly --issue 2026-06 -o june.eps
  bookland barcode --batch titles.xlsx --format svg -o barcodes.zip
  bookland barcode 978-0-571-24232-0 --labels a4 --copies 100 -o stickers.pdf")]
pub struct Args {
    /// An ISBN, ISMN, ISSN or GTIN-13, written in any way; - reads it from standard input
    #[arg(required_unless_present = "batch", conflicts_with = "batch")]
    value: Option<String>,

    /// A .pdf, .eps, .svg or .png file; with --batch, a folder or a .zip file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The format, where OUT does not show it [default: pdf in a batch, svg on standard output]
    #[arg(long, ignore_case = true, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,

    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    size: Size,

    /// Draw every number in a list or a table
    #[arg(long, value_name = "FILE", help_heading = "Batch")]
    batch: Option<PathBuf>,
    #[command(flatten)]
    columns: Columns,

    /// Make a PDF of labels for this sheet: 21 to an A4 page, or 30 to a Letter page
    #[arg(long, value_name = "PAPER", help_heading = "Labels", conflicts_with = "preset")]
    #[arg(ignore_case = true, value_parser = one_of(Paper::ALL, Paper::name))]
    labels: Option<Paper>,

    /// Labels for each number [default: a full sheet of one number, or one each in a batch]
    #[arg(long, value_name = "N", help_heading = "Labels", requires = "labels")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    copies: Option<u32>,

    /// Labels already gone from the first sheet
    #[arg(long, value_name = "N", help_heading = "Labels", requires = "labels")]
    skip: Option<u32>,
}

/// One barcode to draw.
struct Job {
    symbol: Symbol,
    /// The number of labels, if its row gives one.
    copies: Option<u32>,
}

/// What is to be written.
#[derive(Clone, Copy)]
enum Target {
    File(Format),
    Folder(Format),
    Zip(Format),
    Labels(Paper),
}

/// The argument itself or, for `-`, the one value on standard input.
fn one_value(argument: &str) -> anyhow::Result<String> {
    let mut found = String::new();
    values::for_each(&[argument.to_owned()], |value, _| {
        let value = value.trim();
        ensure!(
            found.is_empty() || value.is_empty(),
            "standard input has several values; to draw them all, give --batch -"
        );
        found.push_str(value);
        Ok(())
    })?;
    Ok(found)
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let target = self.target()?;
        ensure!(
            !(context.json && is_standard_stream(&self.output)),
            "the artwork and --json cannot share standard output; give -o a file"
        );
        let ranges = context.ranges()?;
        let options = self.size.options(ranges);
        let mut report = Report::new(context.json, ranges);
        let mut jobs = match (&self.batch, &self.value) {
            (Some(list), _) => self.columns.read(list, &self.content, ranges, &mut report)?,
            (None, value) => {
                let value = one_value(value.as_deref().unwrap_or_default())?;
                vec![self.job(&value, Diagnoser::new(ranges), &mut report)?]
            }
        };
        self.leave_out_void(context, &mut jobs, &mut report)?;
        self.add_record_prices(context, &mut jobs, &mut report)?;
        if jobs.is_empty() {
            return Err(refused("none of the numbers can be drawn"));
        }
        match target {
            Target::File(format) => self.file(&jobs, format, &options, &mut report)?,
            Target::Folder(format) => destination::folder(&self.output, |add| {
                self.files(&jobs, format, &options, &mut report, add)
            })?,
            Target::Zip(format) => destination::zip(&self.output, |add| {
                self.files(&jobs, format, &options, &mut report, add)
            })?,
            Target::Labels(paper) => self.sheets(&jobs, paper, &options, &mut report)?,
        }
        report.finish()
    }

    fn leave_out_void(
        &self,
        context: &Context,
        jobs: &mut Vec<Job>,
        report: &mut Report,
    ) -> anyhow::Result<()> {
        let void = void::refusals(context, jobs);
        let refusal = |job: &Job| void.get(&job.symbol.gtin().number()?);
        for (job, why) in jobs.iter().filter_map(|job| Some((job, refusal(job)?))) {
            if self.batch.is_none() {
                return Err(refused(why));
            }
            report.refuse_number(&job.symbol, why)?;
        }
        jobs.retain(|job| refusal(job).is_none());
        Ok(())
    }

    fn add_record_prices(
        &self,
        context: &Context,
        jobs: &mut Vec<Job>,
        report: &mut Report,
    ) -> anyhow::Result<()> {
        let Some(currency) = self.content.takes_record_price() else { return Ok(()) };
        let registry = context.open_registry()?;
        for job in std::mem::take(jobs) {
            match priced::symbol(&registry, &job.symbol, currency) {
                Ok(symbol) => jobs.push(Job { symbol, ..job }),
                Err(why) if self.batch.is_none() => return Err(refused(why)),
                Err(why) => report.refuse_number(&job.symbol, why)?,
            }
        }
        Ok(())
    }

    fn target(&self) -> anyhow::Result<Target> {
        let out = self.output.display();
        let extension = self.output.extension().and_then(|it| it.to_str()).unwrap_or_default();
        let named = extension.parse::<Format>().ok();
        if let (Some(named), Some(asked)) = (named, self.format) {
            ensure!(named == asked, "{out} is named as {named}, but --format is {asked}");
        }
        let (format, piped) = (named.or(self.format), is_standard_stream(&self.output));
        let is_zip = extension.eq_ignore_ascii_case("zip");
        if let Some(paper) = self.labels {
            let is_pdf = !is_zip && format.map_or(extension.is_empty(), |it| it == Format::Pdf);
            ensure!(is_pdf, "labels are made as one PDF; give -o a name that ends in .pdf");
            return Ok(Target::Labels(paper));
        }
        if self.batch.is_none() {
            let format = format.or(piped.then_some(Format::Svg)).filter(|_| !is_zip);
            return format.map(Target::File).with_context(|| {
                format!("cannot tell a format from {out}; end it in .pdf, .eps, .svg or .png")
            });
        }
        ensure!(
            named.is_none(),
            "a batch goes to a folder or a .zip, not to {out}; or add --labels"
        );
        let format = format.unwrap_or(Format::Pdf);
        Ok(if is_zip || piped { Target::Zip(format) } else { Target::Folder(format) })
    }

    fn job(&self, value: &str, diagnoser: Diagnoser, report: &mut Report) -> anyhow::Result<Job> {
        let finding = diagnoser.diagnose(value);
        let symbol = match Symbol::try_from(&finding) {
            Err(_) if finding.id().is_none() && Path::new(value).is_file() => {
                bail!("{value:?} is a file; to draw the numbers in it, put --batch before it")
            }
            symbol => symbol.and_then(|symbol| self.content.apply(symbol)).map_err(refused)?,
        };
        report.weigh(&finding, None);
        Ok(Job { symbol, copies: None })
    }

    fn file(
        &self,
        jobs: &[Job],
        format: Format,
        options: &Options,
        report: &mut Report,
    ) -> anyhow::Result<()> {
        for Job { symbol, .. } in jobs {
            let artwork = render(symbol, format, options).map_err(refused)?;
            write_whole(&self.output, |out| Ok(out.write_all(&artwork.bytes)?))?;
            report.drawn(symbol, &artwork, &self.output, None)?;
            report.summary(format!(
                "{}: {}, {:.2} × {:.2} mm",
                self.output.display(),
                report.describe(symbol),
                artwork.width_mm,
                artwork.height_mm
            ));
        }
        Ok(())
    }

    fn files(
        &self,
        jobs: &[Job],
        format: Format,
        options: &Options,
        report: &mut Report,
        add: destination::Add<'_>,
    ) -> anyhow::Result<()> {
        let mut seen = HashSet::with_capacity(jobs.len());
        for Job { symbol, .. } in jobs {
            if seen.insert((symbol.gtin(), symbol.addon())) {
                let artwork = render(symbol, format, options).map_err(refused)?;
                let name = symbol.file_name(format);
                report.drawn(symbol, &artwork, &self.output, Some(&name))?;
                add(&name, artwork.bytes)?;
            }
        }
        let repeats = match jobs.len() - seen.len() {
            0 => String::new(),
            repeats => format!("; {} drawn once", counted(repeats, "repeat")),
        };
        let barcodes = counted(seen.len(), "barcode");
        report.summary(format!("{}: {barcodes}{repeats}", self.output.display()));
        Ok(())
    }

    fn sheets(
        &self,
        jobs: &[Job],
        paper: Paper,
        options: &Options,
        report: &mut Report,
    ) -> anyhow::Result<()> {
        let skip = self.skip.unwrap_or(0);
        let mut sheets = LabelSheets::new(paper, skip).map_err(refused)?;
        let usual = if self.batch.is_some() { 1 } else { paper.labels() - skip };
        let mut total = 0;
        for Job { symbol, copies } in jobs {
            let copies = copies.or(self.copies).unwrap_or(usual);
            let notes = sheets.add(symbol, copies, options).map_err(refused)?;
            report.labelled(symbol, copies, &notes, &self.output)?;
            total += copies as usize;
        }
        if total == 0 {
            return Err(refused("every row asks for 0 copies, so there is no label to print"));
        }
        let pages = counted(sheets.pages(), "sheet");
        write_whole(&self.output, |out| Ok(out.write_all(&sheets.finish())?))?;
        let (out, labels) = (self.output.display(), counted(total, "label"));
        report.summary(format!("{out}: {labels} on {pages}; print at actual size"));
        Ok(())
    }
}
