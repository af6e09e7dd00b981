//! What became of a file's records, or would: on the page, and as a report to work through.

use std::io::{BufWriter, Write};

use bookland_formats::table;
use bookland_registry::{Cause, Causes, Import, ImportSummary, Imported, Verdict};
use maud::{Markup, html};

use super::columns::{self, Words};
use crate::catalogue::{shown, states};
use crate::kit::{Result, Tone, Upload, Visit, t, ui};

/// How many records a page shows, of those with a problem and of the rest. The report has all.
const MOST_PROBLEMS: usize = 200;
const MOST_OTHERS: usize = 50;

pub(super) struct Outcome {
    pub report: Upload,
    summary: ImportSummary,
    problems: Vec<Imported>,
    others: Vec<Imported>,
    causes: Causes,
    words: Words,
    /// How many records had each verdict, in the order of [`Verdict::ALL`].
    counts: Vec<u64>,
    outside: u64,
    dry_run: bool,
}

pub(super) fn run(
    visit: &Visit,
    upload: &Upload,
    import: &Import,
    dry_run: bool,
) -> Result<Outcome> {
    let mut import = import.clone();
    import.dry_run = dry_run;
    let mut outcome = Outcome {
        report: Upload::new("import-report.csv", tempfile::tempfile()?),
        summary: ImportSummary::default(),
        problems: Vec::new(),
        others: Vec::new(),
        causes: Causes::default(),
        words: Words::default(),
        counts: vec![0; Verdict::ALL.len()],
        outside: 0,
        dry_run,
    };
    let headings = ["sheet", "record", "status", "number", "title", "remarks"];
    let mut report = table::Writer::csv(BufWriter::new(outcome.report.open()?), &headings)?;
    let mut written = Ok(());
    outcome.summary = visit.registry().import(&visit.actor, upload.input()?, &import, |line| {
        if written.is_ok() {
            written = report.row(report_row(&line));
        }
        outcome.add(line);
    })?;
    written.and_then(|()| report.finish())?.flush()?;
    Ok(outcome)
}

fn remarks(line: &Imported) -> Vec<String> {
    let problem = line.problem.iter().map(ToString::to_string);
    problem.chain(line.warnings.iter().map(ToString::to_string)).collect()
}

fn report_row(line: &Imported) -> [Option<String>; 6] {
    let changes =
        line.changes.iter().map(|it| format!("{}: “{}” → “{}”", it.label, it.before, it.after));
    let remarks = remarks(line).into_iter().chain(changes).collect::<Vec<_>>().join("; ");
    let (place, status) = (line.record.to_string(), line.status.to_string());
    [
        line.sheet.clone(),
        Some(place),
        Some(status),
        line.display.clone(),
        line.title.clone(),
        Some(remarks),
    ]
}

impl Outcome {
    fn add(&mut self, line: Imported) {
        let is_product = line.problem.is_none() && line.status != Verdict::Listed;
        self.outside += u64::from(line.outside && is_product);
        if let Some(index) = Verdict::ALL.iter().position(|verdict| *verdict == line.status) {
            self.counts[index] += 1;
        }
        for warning in &line.warnings {
            self.causes.add(&line, warning);
        }
        line.problem
            .iter()
            .map(|it| &it.remark)
            .chain(&line.warnings)
            .for_each(|remark| self.words.add(remark));
        if line.problem.is_some() && self.problems.len() < MOST_PROBLEMS {
            self.problems.push(line);
        } else if is_product {
            // Updates come first, since they overwrite something.
            let is_update = |it: &Imported| it.status == Verdict::Updated;
            let place = if is_update(&line) {
                self.others.partition_point(is_update)
            } else {
                self.others.len()
            };
            self.others.insert(place, line);
            self.others.truncate(MOST_OTHERS);
        }
    }

    /// For a table, the fields that say how its columns and words are to be read.
    pub(super) fn reading_fields(&self, visit: &Visit) -> Markup {
        let columns = &self.summary.columns;
        html! { (columns::fields(visit, columns)) (self.words.fields(visit, columns)) }
    }

    /// Those of every record, shown or not.
    fn warnings(&self, visit: &Visit) -> Markup {
        let row = |cause: &Cause| {
            let are_all = cause.count == cause.records.len() as u64;
            vec![
                html! { (cause.example) },
                html! { (ui::count(visit, cause.count)) },
                html! { (ui::joined(&cause.records, ", ")) @if !are_all { ", …" } },
            ]
        };
        let Causes { kept, others, .. } = &self.causes;
        html! { @if !kept.is_empty() {
            h2 { (t!(visit, "import-warnings")) }
            (ui::table(visit, &["import-warning-first", "import-warning-count", "import-place"], kept.iter().map(row).collect()))
            @if *others > 0 { p.muted { (t!(visit, "remarks-more", count = *others)) } }
        } }
    }

    /// The totals, then `between`, then the records, which may fill many screens.
    pub(super) fn tables(&self, visit: &Visit, between: Markup) -> Markup {
        let label = |verdict: Verdict| format!("verdict-{verdict}");
        let labels: Vec<_> = Verdict::ALL.iter().map(|verdict| label(*verdict)).collect();
        let counts = labels.iter().map(String::as_str).zip(self.counts.iter().copied());
        let counts: Vec<_> = counts.filter(|(_, count)| *count > 0).collect();
        let row = |line: &Imported| {
            let tone = if line.problem.is_some() { Tone::Bad } else { Tone::Good };
            vec![
                html! { @if let Some(sheet) = &line.sheet { (sheet) ", " } (line.record) },
                html! { bdi { (line.title.as_deref().unwrap_or_default()) } },
                html! { @if let Some(number) = line.id { (ui::number(visit, number)) } @if line.outside { br; small { (t!(visit, "number-outside")) } } },
                html! {
                    (ui::badge(tone, &t!(visit, &label(line.status))))
                    @if !line.changes.is_empty() {
                        (shown::changes(visit, line.changes.iter().map(|it| (it.field, it.label, &*it.before, &*it.after))))
                    }
                    @if line.problem.is_none() && !line.missing.is_empty() {
                        br; small { (t!(visit, "number-lacks", fields = visit.labels(&line.missing))) }
                    }
                    @for remark in remarks(line) { br; small { (remark) } }
                },
            ]
        };
        let headings = ["import-place", "title", "number", "import-outcome"];
        let (shown, total) =
            (self.problems.len() + self.others.len(), self.summary.records() - self.summary.listed);
        html! {
            (states::alarms(visit, &self.summary.moves, &self.summary.warnings))
            (ui::stats(visit, &counts))
            @for remark in &self.summary.remarks { (ui::notice(Tone::Info, remark.to_string())) }
            @if self.outside > 0 { (ui::notice(Tone::Info, t!(visit, "import-outside", count = self.outside))) }
            @if self.summary.listed > 0 { (ui::notice(Tone::Info, t!(visit, "import-listed", count = self.summary.listed))) }
            (states::moves(visit, &self.summary.moves, !self.dry_run))
            (between)
            (self.warnings(visit))
            @for (heading, lines) in [("import-problems", &self.problems), ("import-others", &self.others)] {
                @if !lines.is_empty() {
                    h2 { (t!(visit, heading)) }
                    (ui::table(visit, &headings, lines.iter().map(row).collect()))
                }
            }
            @if (shown as u64) < total { p { (t!(visit, "import-shown", shown = shown, total = total)) } }
        }
    }
}
