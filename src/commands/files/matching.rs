//! `bookland match`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use bookland_audit::{
    Example, Holder, MatchFormat, Matches, Matching, Options, Presence, TableFormat, grouped,
};
use bookland_id::Kind;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::listing;
use super::reading::{is_same_file, open};
use crate::commands::numbers::kinds;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, has_extension, is_standard_stream, printable};

const SHOWN: usize = 12;

/// Compare two files by identifier, whichever form each writes
///
/// Any two files that `check` reads will do. An invalid value is listed apart, and never matched.
/// The exit status is 1 if anything is on one side only, has differing titles or is damaged.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland match holdings.mrc offer.xlsx
  bookland match holdings.mrc offer.xlsx -o not-held.xlsx --only right
  bookland match ours.csv theirs.csv --json")]
pub struct Args {
    /// The first file; - is standard input
    left: PathBuf,

    /// The second file
    right: PathBuf,

    /// Write every result, with both files' columns, to a .csv, .xlsx or .jsonl file, or - for CSV on standard output
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Write only these results; may be a list, as in left,right
    #[arg(long, value_name = "WHICH", value_delimiter = ',', value_parser = presences())]
    only: Vec<Presence>,

    /// Read only this kind of identifier
    #[arg(long, ignore_case = true, value_parser = kinds())]
    kind: Option<Kind>,

    /// The first file's column, by heading, letter or number, instead of those detected; may be repeated
    #[arg(long, value_name = "NAME")]
    left_column: Vec<String>,

    /// The same for the second file
    #[arg(long, value_name = "NAME")]
    right_column: Vec<String>,

    /// Read only this sheet of the first file
    #[arg(long, value_name = "NAME")]
    left_sheet: Option<String>,

    /// The same for the second file
    #[arg(long, value_name = "NAME")]
    right_sheet: Option<String>,

    /// The first file's encoding, if the detected one is wrong
    #[arg(long, value_name = "NAME")]
    left_encoding: Option<String>,

    /// The same for the second file
    #[arg(long, value_name = "NAME")]
    right_encoding: Option<String>,

    /// Print only the summary
    #[arg(long, short)]
    quiet: bool,
}

fn presences() -> impl TypedValueParser<Value = Presence> {
    PossibleValuesParser::new(Presence::ALL.map(Presence::as_str))
        .try_map(|name| name.parse::<Presence>())
}

fn title(presence: Presence) -> &'static str {
    match presence {
        Presence::Both => "in both",
        Presence::Differing => "in both, under titles that differ",
        Presence::Left => "only left",
        Presence::Right => "only right",
        Presence::Damaged => "damaged, and not matched",
        _ => "without an identifier",
    }
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        ensure!(
            !is_standard_stream(&self.left) || !is_standard_stream(&self.right),
            "only one of the files can be standard input"
        );
        let matches = match (&self.output, context.json && !self.quiet) {
            (Some(path), _) => {
                let format = self.format(path, context.json)?;
                output::write_whole(path, |out| self.compare(context, Some((format, out))))?
            }
            (None, true) => {
                self.compare(context, Some((MatchFormat::JsonLines, &mut output::stdout())))?
            }
            (None, false) => self.compare(context, None)?,
        };
        if self.output.is_none() && !context.json && !self.quiet {
            self.print(&matches)?;
        }
        matches.summaries.iter().for_each(listing::summary);
        let counts =
            Presence::ALL.into_iter().filter(|it| matches.count(*it) > 0 || *it == Presence::Both);
        let counts: Vec<_> =
            counts.map(|it| format!("{} {}", grouped(matches.count(it)), title(it))).collect();
        output::tell(&counts.join("; ").replace("in both, under", "of those under"));
        Ok(Outcome::from_problems(matches.has_differences()))
    }

    fn format(&self, path: &Path, json: bool) -> anyhow::Result<MatchFormat> {
        let name = path.display();
        ensure!(
            !is_same_file(&self.left, path) && !is_same_file(&self.right, path),
            "{name} is being read; write to another name"
        );
        if has_extension(path, "jsonl") || (json && is_standard_stream(path)) {
            return Ok(MatchFormat::JsonLines);
        }
        let table = TableFormat::of(path).or(is_standard_stream(path).then_some(TableFormat::Csv));
        table.map(MatchFormat::Table).with_context(|| {
            format!("cannot tell what kind of file {name} is; end it in .csv, .xlsx or .jsonl")
        })
    }

    fn compare(
        &self,
        context: &Context,
        out: Option<(MatchFormat, &mut dyn Write)>,
    ) -> anyhow::Result<Matches> {
        let ranges = context.ranges()?;
        let options = |columns: &Vec<String>, sheet: &Option<String>| {
            let mut options = Options::default();
            (options.ranges, options.kind) = (ranges, self.kind);
            (options.columns, options.sheet) = (columns.clone(), sheet.clone());
            options
        };
        let left = (
            open(&self.left, self.left_encoding.as_deref())?,
            &options(&self.left_column, &self.left_sheet),
        );
        let right = (
            open(&self.right, self.right_encoding.as_deref())?,
            &options(&self.right_column, &self.right_sheet),
        );
        let mut matching = Matching::default();
        (matching.output, matching.only, matching.examples) = (out, self.only.clone(), SHOWN);
        bookland_audit::match_files([left, right], matching).map_err(|error| match error.remedy() {
            Some(bookland_formats::Remedy::NameColumn) => {
                anyhow::anyhow!("{error} (name one with --left-column or --right-column)")
            }
            _ => error.into(),
        })
    }

    fn print(&self, matches: &Matches) -> io::Result<()> {
        let mut out = output::stdout();
        let is_shown = |it: &Presence| {
            matches.count(*it) > 0 && (self.only.is_empty() || self.only.contains(it))
        };
        for presence in Presence::ALL.into_iter().filter(is_shown) {
            let examples: Vec<_> =
                matches.examples.iter().filter(|it| it.presence == presence).collect();
            let count = examples.len() as u64 + matches.left_out(presence);
            if count > 0 {
                writeln!(out, "{} {}", grouped(count), title(presence))?;
                examples
                    .iter()
                    .try_for_each(|it| writeln!(out, "  {}", printable(&line(it, matches))))?;
                match matches.left_out(presence) {
                    0 => writeln!(out)?,
                    more => writeln!(out, "  … and {} more: see -o or --json\n", grouped(more))?,
                }
            }
        }
        out.flush()
    }
}

fn line(example: &Example, matches: &Matches) -> String {
    let sides = ["left", "right"].into_iter().zip(&example.records).zip(&matches.summaries);
    let places = sides.filter_map(|((side, record), summary)| {
        let Holder { sheet, record, title, .. } = record.as_ref()?;
        let sheet = if sheet.is_empty() { String::new() } else { format!("{sheet}, ") };
        let title = if title.is_empty() { String::new() } else { format!(" “{title}”") };
        Some(format!("{side} {sheet}{} {record}{title}", summary.unit))
    });
    let parts = [example.text.clone()].into_iter().chain(places).chain([example.note.clone()]);
    parts.filter(|it| !it.is_empty()).collect::<Vec<_>>().join("  ")
}
