//! `bookland lookup`

mod journal;
pub mod sources;

use std::io::{self, Write};
use std::path::PathBuf;

use bookland_audit::grouped;
use bookland_id::{Diagnoser, Finding, Ranges};
use bookland_lookup::{Answer, Edition, Finder, Nearness, Status};
use bookland_record::{Field, Record};
use serde::Serialize;

use self::journal::Journal;
use self::sources::Sources;
use crate::commands::numbers::values;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, printable};

const SHOWN_FIELDS: [&str; 7] =
    ["title", "subtitle", "contributors", "publisher", "city", "date", "pages"];
const SHOWN_EDITIONS: usize = 10;

/// Ask a catalogue for the title, people, publisher, date and other editions of a number
///
/// A record counts as found only if it has the number as its own. The exit status is 1 if
/// anything is not found or is no number, and 2 if a catalogue failed to answer.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland lookup 978-0-08-102133-0
  bookland lookup 9783608963762 --source dnb --source k10plus --json
  bookland lookup --source holdings.mrc -o answers.jsonl < isbns.txt")]
pub struct Args {
    /// ISBNs, ISMNs or ISSNs in any spelling; with none, or -, one on each line of standard input
    #[arg(value_name = "VALUE")]
    values: Vec<String>,

    /// Add each answer to this file as JSON Lines, and pass over the values that it has answers for
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Spend no requests on Open Library's other editions
    #[arg(long)]
    no_editions: bool,

    #[command(flatten)]
    sources: Sources,
}

#[derive(Serialize)]
struct Line<'a> {
    text: &'a str,
    #[serde(flatten)]
    answer: &'a Answer,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (ranges, mut texts) = (context.ranges()?, Vec::new());
        values::for_each(&self.values, |text, line| {
            texts.extend(
                Some(text.trim().to_owned()).filter(|text| !text.is_empty() || line.is_none()),
            );
            Ok(())
        })?;
        let diagnoser = Diagnoser::new(ranges);
        let wanted = texts.iter().filter_map(|text| diagnoser.diagnose(text).number()).collect();
        let mut finder = self.sources.finder(Some(wanted), !self.no_editions)?;
        let path = self.output.as_deref().filter(|path| !output::is_standard_stream(path));
        let (mut journal, mut out) = (path.map(Journal::open).transpose()?, output::stdout());
        let (mut counts, mut earlier) = ([0; 3], 0);
        for text in &texts {
            if let Some(status) = journal.as_ref().and_then(|it| it.status_of(text)) {
                (counts[status as usize], earlier) = (counts[status as usize] + 1, earlier + 1);
                continue;
            }
            let (answer, mut line) = (answer(&diagnoser.diagnose(text), &mut finder), Vec::new());
            counts[answer.status as usize] += 1;
            output::json_line(&mut line, &Line { text, answer: &answer })?;
            match &mut journal {
                Some(journal) => journal.add(text, answer.status, &line)?,
                None if context.json || self.output.is_some() => out.write_all(&line)?,
                None => print(&mut out, text, &answer, ranges)?,
            }
            out.flush()?;
        }
        if texts.len() > 1 || journal.is_some() {
            let [found, not_found, failed] = counts.map(grouped);
            let earlier = if earlier > 0 {
                format!("; {} answered before", grouped(earlier))
            } else {
                String::new()
            };
            output::tell(&format!(
                "{found} found, {not_found} not found, {failed} failed{earlier}"
            ));
        }
        anyhow::ensure!(!sources::tell_end(&finder), "not every value could be looked up");
        Ok(Outcome::from_problems(counts[Status::Found as usize] < texts.len() as u64))
    }
}

fn answer(finding: &Finding<'_>, finder: &mut Finder) -> Answer {
    let notes = || finding.notes().into_iter().map(|note| note.message);
    let Some(number) = finding.number() else {
        let why = if finding.id().is_some() {
            "Only an ISBN, ISMN or ISSN can be looked up.".into()
        } else {
            notes().collect::<Vec<_>>().join(" ")
        };
        return Answer::refused(why);
    };
    let mut answer = finder.find(number);
    answer.notes.extend(notes().filter(|_| finding.status() == bookland_id::Status::Repairable));
    answer
}

fn print(out: &mut impl Write, text: &str, answer: &Answer, ranges: Ranges<'_>) -> io::Result<()> {
    let number =
        answer.id.map_or_else(|| text.to_owned(), |it| it.hyphenated_with(ranges).to_string());
    let mut lines = vec![match (answer.status, &answer.source, &answer.error) {
        (Status::Found, Some(source), _) => format!("{number}: found in {source}"),
        (_, Some(source), Some(cause)) => format!("{number}: failed: {source}: {cause}"),
        (_, None, Some(cause)) => format!("{number}: failed: {cause}"),
        _ => format!("{number}: not found"),
    }];
    let describe = |record: &Record| {
        let given =
            SHOWN_FIELDS.into_iter().filter_map(Field::named).filter(|it| !it.is_blank(record));
        given.map(|it| format!("  {:13}{}", it.name, it.words(record))).collect::<Vec<_>>()
    };
    lines.extend(answer.record.iter().flat_map(describe));
    if let Some(near) = &answer.near {
        lines.push(match near.why {
            Nearness::Cancelled => {
                "  This record lists the number as cancelled, or as another form's:".into()
            }
            Nearness::Linked => "  This record only links to the number:".into(),
            _ => "  This record was given, but has no ISBN to confirm it:".into(),
        });
        lines.extend(describe(&near.record));
    }
    for (at, Edition { id, title, publisher, date, qualifier, .. }) in
        answer.editions.iter().take(SHOWN_EDITIONS).enumerate()
    {
        let facts = [
            title.clone(),
            publisher.clone(),
            date.map(|it| it.to_string()).unwrap_or_default(),
            qualifier.clone(),
        ];
        let facts: Vec<_> = facts.into_iter().filter(|it| !it.is_empty()).collect();
        let line = format!(
            "  {:13}{}  {}",
            if at == 0 { "editions" } else { "" },
            id.hyphenated_with(ranges),
            facts.join(", ")
        );
        lines.push(line.trim_end().to_owned());
    }
    if let more @ 1.. = answer.editions.len().saturating_sub(SHOWN_EDITIONS) {
        lines.push(format!("  {:13}… and {more} more: see --json", ""));
    }
    lines.extend(answer.notes.iter().map(|note| format!("  {note}")));
    lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))
}
