//! `bookland find`

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use bookland_audit::{Located, Options, Summary};
use bookland_id::{Kind, Status};

use super::reading::{each_file, open};
use super::{listing, progress};
use crate::commands::numbers::kinds;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output;

/// Find identifiers in running text, HTML, BibTeX, EPUB or PDF
///
/// A number after a label such as ISBN is reported whether it is good or bad. Without a label, only
/// a DOI or an unmistakable ISBN or ISMN is.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland find book.pdf
  bookland find references.bib --kind isbn --unique --json")]
pub struct Args {
    /// Text, wikitext, BibTeX, HTML, XML, EPUB, PDF, DOCX or ODT, gzipped or not; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Report only this kind of identifier
    #[arg(long, ignore_case = true, value_parser = kinds())]
    kind: Option<Kind>,

    /// Report each identifier once, where it first appears
    #[arg(long, short)]
    unique: bool,

    /// The encoding of a text, such as windows-1250, if the detected one is wrong
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// Print only the summary
    #[arg(long, short)]
    quiet: bool,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut options = Options::default();
        (options.ranges, options.kind) = (context.ranges()?, self.kind);
        let mut seen = HashSet::new();
        let search = |path: &Path| self.search(path, &options, context.json, &mut seen);
        let summaries = each_file(&self.files, "searched", search)?;
        Ok(Outcome::from_problems(summaries.iter().any(|summary| summary.counts.problems() > 0)))
    }

    fn search(
        &self,
        path: &Path,
        options: &Options<'_>,
        json: bool,
        seen: &mut HashSet<String>,
    ) -> anyhow::Result<Summary> {
        let mut out = output::stdout();
        let mut print = |found: &Located<'_>| {
            let finding = found.finding;
            let key = || finding.id().map_or_else(|| finding.text().into(), |id| id.to_string());
            if self.quiet || self.unique && !seen.insert(key()) {
                return Ok(());
            }
            Ok(if json { output::json_line(&mut out, found) } else { line(&mut out, found) }?)
        };
        let bar = self.quiet || !io::stdout().is_terminal();
        let summary = progress::watching(open(path, self.encoding.as_deref())?, bar, |input| {
            bookland_audit::find(input, options, &mut print)
        })?;
        out.flush()?;
        listing::summary(&summary);
        Ok(summary)
    }
}

fn line(out: &mut impl Write, found: &Located<'_>) -> io::Result<()> {
    let finding = found.finding;
    let mut text = finding.kind().map(|kind| format!("{} ", kind.label())).unwrap_or_default();
    match finding.display().filter(|_| finding.status() != Status::Repairable) {
        Some(display) => {
            text += &display.to_string();
            text.extend(finding.qualifier().map(|qualifier| format!(" ({qualifier})")));
        }
        None => text += finding.text(),
    }
    if finding.status() != Status::Valid {
        let notes: Vec<_> = finding.notes().into_iter().map(|note| note.message).collect();
        text += &format!(": {}: {}", finding.status().as_str(), notes.join(" "));
    }
    match found.field {
        "page" => write!(out, "{}, page {}:", output::printable(found.file), found.record)?,
        _ => listing::write_line_start(out, found.file, found.part, found.record)?,
    }
    writeln!(out, " {}", output::printable(&text))
}
