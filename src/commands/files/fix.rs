//! `bookland fix`

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::ensure;
use bookland_audit::{Accept, Counts, Event, Located, Observer, Options, Summary, grouped};
use bookland_formats::input::Input;
use bookland_id::Form;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::reading::{Reading, is_same_file};
use super::{listing, progress};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, has_extension, unless_closed};

/// Write a copy of a file with the values mended that have only one answer
///
/// CSV, TSV, lists, XLSX, MARC and ONIX are written back in their own format, and nothing else
/// in them changes. Each change is printed. The exit status is 1 if problems remain.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland fix stock.csv -o mended.csv
  bookland fix stock.csv -o mended.csv --accept likely
  bookland fix catalogue.xlsx --in-place --to hyphenated")]
pub struct Args {
    /// The file to mend; - is standard input
    file: PathBuf,

    /// Where to write the mended file, gzipped if the name ends in .gz; - is standard output
    #[arg(long, short, value_name = "OUT", required_unless_present = "in_place")]
    output: Option<PathBuf>,

    /// Replace the file itself
    #[arg(long, conflicts_with = "output")]
    in_place: bool,

    /// Also write every good value in this form, if it has one
    #[arg(long, value_name = "FORM", ignore_case = true, value_parser = forms())]
    to: Option<Form>,

    /// Also write the likely reading of each invalid value that has one; `check` lists them
    #[arg(long, value_name = "WHAT", value_parser = PossibleValuesParser::new(["likely"]).map(|_| Accept::Likely))]
    accept: Option<Accept>,

    #[command(flatten)]
    reading: Reading,

    /// Print only the summary
    #[arg(long, short)]
    quiet: bool,
}

fn forms() -> impl TypedValueParser<Value = Form> {
    // An SGTIN needs a serial, which a catalogue lacks, and nine bare digits do not read back.
    let names = Form::ALL
        .iter()
        .map(|form| form.as_str())
        .filter(|name| !name.starts_with("sgtin") && *name != "sbn");
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Form>())
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut options = self.reading.options(context.ranges()?);
        (options.form, options.accept) = (self.to, self.accept.unwrap_or_default());
        let input = self.reading.open(&self.file)?;
        let target = self.target(&input)?;
        let gzip = if self.in_place { input.is_gzipped() } else { has_extension(target, "gz") };

        // The file has standard output to itself.
        let log: Box<dyn Write> = match output::is_standard_stream(target) {
            true => Box::new(io::stderr()),
            false => Box::new(io::stdout().lock()),
        };
        let mut log = io::BufWriter::with_capacity(output::BUFFER_BYTES, log);
        let mut observe = |event: Event<'_>| {
            match event {
                _ if self.quiet => {}
                Event::Value(value) => unless_closed(print_change(&mut log, value, context.json))?,
                Event::Broken(broken) => listing::warn_broken(broken),
            }
            Ok(())
        };
        let bar = self.quiet || !(io::stdout().is_terminal() || output::is_standard_stream(target));
        let summary = output::write_whole(target, |out| {
            progress::watching(input, bar, |input| write(input, &options, gzip, out, &mut observe))
        })?;
        unless_closed(log.flush())?;
        listing::summary(&summary);
        output::tell(&outcome(&summary.counts, target));
        if self.accept.is_none() && summary.counts.likely > 0 {
            let count = grouped(summary.counts.likely);
            output::tell(&format!(
                "  With --accept likely, {count} more would be written; `bookland check` shows them."
            ));
        }
        Ok(Outcome::from_problems(summary.counts.problems() > 0))
    }

    fn target(&self, input: &Input) -> anyhow::Result<&Path> {
        let name = self.file.display();
        let Some(output) = &self.output else {
            ensure!(
                self.file.is_file()
                    && !output::is_standard_stream(&self.file)
                    && !input.is_zipped(),
                "{name} is a pipe or a zip archive, which cannot be replaced; give -o OUT"
            );
            return Ok(&self.file);
        };
        ensure!(
            !is_same_file(&self.file, output),
            "{} is the file being read; write to another name, or give --in-place to replace it",
            output.display()
        );
        let format = input.format();
        let ending = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_workbook = format == bookland_formats::input::Format::Xlsx;
        let misleads = match ending.as_str() {
            _ if has_extension(&self.file, &ending) && ending != "zip" => false,
            "csv" | "tsv" | "txt" => is_workbook,
            "xlsx" => !is_workbook && bookland_audit::mends(format),
            "xls" | "ods" | "zip" => bookland_audit::mends(format),
            _ => false,
        };
        ensure!(
            !misleads,
            "{name} is {} and is written back as one, so {} would be misnamed; change its ending",
            format.described(),
            output.display()
        );
        Ok(output)
    }
}

fn write(
    input: Input,
    options: &Options<'_>,
    gzip: bool,
    out: &mut dyn Write,
    observer: Observer<'_>,
) -> anyhow::Result<Summary> {
    if !gzip {
        return Ok(bookland_audit::fix(input, options, out, observer)?);
    }
    let mut packed = io::BufWriter::new(GzEncoder::new(out, Compression::default()));
    let summary = bookland_audit::fix(input, options, &mut packed, observer)?;
    packed.into_inner().map_err(io::IntoInnerError::into_error)?.finish()?;
    Ok(summary)
}

fn print_change(out: &mut impl Write, value: &Located<'_>, json: bool) -> io::Result<()> {
    let Some(new) = value.replacement else { return Ok(()) };
    if json {
        return value.write_json_line(out);
    }
    listing::write_line_start(out, value.file, value.sheet, value.record)?;
    for piece in [" ", value.field, " ", value.finding.text(), " -> ", new] {
        out.write_all(output::printable(piece).as_bytes())?;
    }
    let end = match value.cause().filter(|_| value.is_problem()) {
        Some(cause) if value.finding.likely().is_some() => [" (", cause.code(), ", likely)\n"],
        Some(cause) => [" (", cause.code(), ")\n"],
        None => ["", "", "\n"],
    };
    end.iter().try_for_each(|piece| out.write_all(piece.as_bytes()))
}

fn outcome(counts: &Counts, target: &Path) -> String {
    let mut text = format!("{}: {} mended", target.display(), grouped(counts.mended));
    if counts.accepted > 0 {
        text += &format!(", {} written as likely", grouped(counts.accepted));
    }
    if counts.rewritten > 0 {
        text += &format!(", {} rewritten", grouped(counts.rewritten));
    }
    match counts.problems() {
        0 => text + "; no problem remains",
        1 => text + "; 1 problem remains, which `bookland check` shows",
        many => {
            text + &format!("; {} problems remain, which `bookland check` lists", grouped(many))
        }
    }
}
