//! `bookland fix`

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::ensure;
use bookland_audit::{Accept, Choices, Counts, Event, Located, Options, grouped};
use bookland_formats::input::Input;
use bookland_id::{Form, Status};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::reading::{Reading, is_same_file};
use super::{listing, progress};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, has_extension, unless_closed};

/// Write a copy of a file with the values mended that have only one answer
///
/// Text of any format that `check` reads, and XLSX, are written back in their own format, and
/// nothing else in them changes. Each change is printed. The exit status is 1 if problems remain.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland fix stock.csv -o mended.csv
  bookland fix stock.csv -o mended.csv --accept likely
  bookland fix stock.csv -o mended.csv --accept report.xlsx
  bookland fix records.mrc -o tidy.mrc --move-invalid --split-qualifiers --add-isbn13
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

    /// Also write the likely reading of each invalid value, or what a report's Accept column says
    #[arg(long, value_name = "likely|REPORT")]
    accept: Vec<PathBuf>,

    /// In MARC, move each invalid $a to $z
    #[arg(long)]
    move_invalid: bool,

    /// In MARC, give (pbk.) and its like a $q of their own
    #[arg(long)]
    split_qualifiers: bool,

    /// In MARC, add an 020 with the ISBN-13 of each ISBN-10 that lacks one
    #[arg(long)]
    add_isbn13: bool,

    #[command(flatten)]
    reading: Reading,

    /// Print only the summary
    #[arg(long, short)]
    quiet: bool,
}

pub(super) fn forms() -> impl TypedValueParser<Value = Form> {
    let names = bookland_audit::forms_for_files().map(Form::as_str);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Form>())
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut options = self.reading.options(context.ranges()?);
        options.form = self.to;
        options.tidy.move_invalid = self.move_invalid;
        options.tidy.split_qualifiers = self.split_qualifiers;
        options.tidy.add_isbn13 = self.add_isbn13;
        let input = self.reading.open(&self.file)?;
        let target = self.target(&input)?;
        self.read_accepted(&mut options, &input, target)?;
        let gzip = if self.in_place { input.is_gzipped() } else { has_extension(target, "gz") };
        let fix = if gzip { bookland_audit::fix_gzipped } else { bookland_audit::fix };

        // The file has standard output to itself.
        let log: Box<dyn Write> = match output::is_standard_stream(target) {
            true => Box::new(io::stderr()),
            false => Box::new(io::stdout().lock()),
        };
        let mut log = io::BufWriter::with_capacity(output::BUFFER_BYTES, log);
        let is_chosen = !options.choices.is_empty();
        let mut observe = |event: Event<'_>| {
            match event {
                _ if self.quiet => {}
                Event::Value(value) => {
                    unless_closed(print_change(&mut log, value, context.json, is_chosen))?
                }
                Event::Broken(broken) => listing::warn_broken(broken),
            }
            Ok(())
        };
        let bar = self.quiet || !(io::stdout().is_terminal() || output::is_standard_stream(target));
        let summary = output::write_whole(target, |out| {
            progress::watching(input, bar, |input| Ok(fix(input, &options, out, &mut observe)?))
        })?;
        unless_closed(log.flush())?;
        listing::summary(&summary);
        output::tell(&outcome(&summary.counts, target, is_chosen));
        if self.accept.is_empty() && !self.move_invalid && summary.counts.likely > 0 {
            let count = grouped(summary.counts.likely);
            output::tell(&format!(
                "  With --accept likely, {count} more would be written; `bookland check` shows them."
            ));
        }
        Ok(Outcome::from_problems(summary.counts.problems() > 0))
    }

    fn read_accepted(
        &self,
        options: &mut Options<'_>,
        input: &Input,
        target: &Path,
    ) -> anyhow::Result<()> {
        let (likely, reports): (Vec<_>, Vec<_>) =
            self.accept.iter().partition(|it| it.as_os_str() == "likely");
        options.accept = if likely.is_empty() { Accept::Certain } else { Accept::Likely };
        ensure!(reports.len() <= 1, "--accept takes one report; put the choices together in one");
        if let Some(report) = reports.first() {
            let name = report.display();
            ensure!(
                report.exists(),
                "--accept takes the word likely or a report, and there is no file {name}"
            );
            ensure!(
                !is_same_file(report, target),
                "the output would overwrite the report {name}; give it another name"
            );
            options.choices = Choices::read(Input::open(report)?, input.name(), options.ranges)?;
            if options.choices.is_empty() {
                output::tell(&format!(
                    "warning: {name} has nothing for this file in its Accept column"
                ));
            }
        }
        Ok(())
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
        bookland_audit::refuse_misnamed(&self.file, input.format(), output)?;
        Ok(output)
    }
}

fn print_change(
    out: &mut impl Write,
    value: &Located<'_>,
    json: bool,
    is_chosen: bool,
) -> io::Result<()> {
    if !value.is_changed() {
        return Ok(());
    } else if json {
        return value.write_json_line(out);
    }
    listing::write_line_start(out, value.file, value.sheet, value.record)?;
    let change = value.replacement.into_iter().flat_map(|new| [" -> ", new]);
    for piece in [" ", value.field, " ", value.finding.text()].into_iter().chain(change) {
        out.write_all(output::printable(piece).as_bytes())?;
    }
    let is_accepted = value.replacement.is_some()
        && matches!(value.finding.status(), Status::Invalid | Status::Suspect);
    let cause = value.cause().filter(|_| value.is_problem()).map(|cause| cause.code());
    let accepted = is_accepted.then_some(if is_chosen { "accepted" } else { "likely" });
    let why: Vec<_> = cause
        .into_iter()
        .chain(accepted)
        .chain(value.tidied.iter().map(|it| it.described()))
        .collect();
    if why.is_empty() { writeln!(out) } else { writeln!(out, " ({})", why.join(", ")) }
}

fn outcome(counts: &Counts, target: &Path, is_chosen: bool) -> String {
    let mut text = format!("{}: {} mended", target.display(), grouped(counts.mended));
    let others = [
        (counts.accepted, if is_chosen { "written as accepted" } else { "written as likely" }),
        (counts.rewritten, "rewritten"),
        (counts.moved, "moved as invalid"),
        (counts.split, "split from a qualifier"),
        (counts.added, "given an ISBN-13"),
    ];
    for (count, what) in others.into_iter().filter(|(count, _)| *count > 0) {
        text += &format!(", {} {what}", grouped(count));
    }
    match counts.problems() {
        0 => text + "; no problem remains",
        1 => text + "; 1 problem remains, which `bookland check` shows",
        many => {
            text + &format!("; {} problems remain, which `bookland check` lists", grouped(many))
        }
    }
}
