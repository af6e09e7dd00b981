use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::Context as _;
use bookland_formats::catalogue::{Choices, ColumnMapping, ColumnReading, Fallback, Translation};
use bookland_id::{Block, Ranges};
use bookland_record::DateOrder;
use bookland_registry::{
    Actor, Causes, Completion, Import, ImportSummary, Imported, RegistrantId, Verdict,
};
use serde::Serialize;

use super::shown;
use crate::commands::files::progress;
use crate::commands::files::reading::{is_same_file, open};
use crate::commands::lookup::sources::{self, Sources};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, counted, printable, tell};

/// So many warnings of one cause are told one by one, and the rest are counted.
const WARNINGS_TOLD: u64 = 3;

/// Bring titles in from ONIX, MARC or a spreadsheet
///
/// Good records go in, and each bad one is listed with its place and cause. No number that the
/// file names is assigned afterwards, and one that it lists or may mean waits for `block release`.
/// Importing it again changes nothing.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland import feed.xml
  bookland import backlist.xlsx --dry-run
  bookland import spring.csv --map title=Nimeke --date-order dmy --assign
  bookland import list.csv --value form:Softie=paperback --default language=eng --save-profile ours.json")]
#[command(group(sources::only_with("lookup")))]
pub struct Args {
    /// The file, or - for standard input
    file: PathBuf,
    /// Show what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// With --json, end with an object whose `summary` has the counts and each block before and after
    #[arg(long)]
    summary: bool,
    /// Give a number to each record that has none
    #[arg(long)]
    assign: bool,
    /// The block to take those numbers from
    #[arg(long, value_name = "PREFIX", requires = "assign")]
    block: Option<Block>,
    /// Where a record with your own number names no publisher, imprint or country, use yours
    #[arg(long)]
    fill_publisher: bool,
    /// Let the file overrule published records, because they were wrong; kept in the history
    #[arg(long, value_name = "REASON")]
    correction: Option<String>,
    /// In an agency's registry, whose file it is; otherwise each number's holder's
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
    /// Take a field from the column with this heading
    #[arg(long = "map", value_name = "FIELD=HEADING")]
    mapping: Vec<ColumnMapping>,
    /// Say what one of the list's own words means, such as form:Softie=paperback
    #[arg(long, value_name = "FIELD:FROM=TO")]
    value: Vec<Translation>,
    /// Give a field a value in the rows that have none, such as language=English
    #[arg(long, value_name = "FIELD=VALUE")]
    default: Vec<Fallback>,
    /// Start from the choices in this file, which --save-profile or the import page wrote
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// Write --map, --value, --default and --date-order to this file, for the next list of its kind
    #[arg(long, value_name = "FILE")]
    save_profile: Option<PathBuf>,
    /// How dates such as 03/04/2027 are meant: dmy, mdy or ymd
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The character between cells, or `tab`, if the detected one is wrong
    #[arg(long, value_name = "CHARACTER", value_parser = bookland_formats::table::parse_separator)]
    separator: Option<u8>,
    /// The file's encoding, such as windows-1251, if its letters come out wrong
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Ask a catalogue for the title, people, publisher, date and pages that a record leaves blank
    #[arg(long)]
    lookup: bool,
    #[command(flatten)]
    sources: Sources,
}

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    #[serde(flatten)]
    imported: &'a Imported,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let input = open(&self.file, self.encoding.as_deref())?;
        let mut import = Import::default();
        import.dry_run = self.dry_run;
        import.assign = self.assign;
        import.block = self.block;
        import.fill_publisher = self.fill_publisher;
        import.correction = self.correction;
        import.registrant = self.registrant;
        let Self { mapping: map, value, default, date_order, .. } = self;
        let saved = self.profile.as_deref().map(read_profile).transpose()?.unwrap_or_default();
        import.choices = saved.then(Choices { map, value, default, date_order });
        if let Some(path) = &self.save_profile {
            anyhow::ensure!(
                !is_same_file(&self.file, path),
                "--save-profile names the list itself; choose another file"
            );
            output::write_whole(path, |out| {
                Ok(out.write_all(import.choices.to_profile().as_bytes())?)
            })?;
        }
        import.sheet = self.sheet;
        import.separator = self.separator;

        let (file, mut out) = (input.name().to_owned(), output::stdout());
        let unit = if bookland_formats::table::reads(input.format()) { "row" } else { "record" };
        // If the listing cannot be written, the import still runs to its end.
        let (mut listed, mut causes) = (Ok(()), Causes::default());
        let list = |imported: Imported| {
            if listed.is_ok() {
                listed = match context.json {
                    true => output::json_line(&mut out, &Line { file: &file, imported: &imported }),
                    false => {
                        let place = place(&file, unit, &imported);
                        let told = imported
                            .warnings
                            .iter()
                            .filter(|it| causes.add(&imported, it) <= WARNINGS_TOLD);
                        told.for_each(|warning| tell(&format!("warning: {place}: {warning}")));
                        print(&mut out, &place, &imported, import.dry_run)
                    }
                };
            }
        };
        anyhow::ensure!(
            self.sources.may_be_kept(),
            "Google's terms do not allow keeping its records; name another source"
        );
        let mut finder = self.lookup.then(|| self.sources.finder(None, false)).transpose()?;
        let mut complete = finder.as_mut().map(|finder| |known: &_| finder.blanks_of(known));
        let (actor, completion) =
            (Actor::operator(), complete.as_mut().map(|it| it as Completion<'_>));
        let summary = progress::watching(input, true, |input| {
            registry.import_completed(&actor, input, &import, completion, list)
        })?;
        if context.json && self.summary {
            let line = serde_json::json!({ "file": file, "summary": summary });
            listed = listed.and_then(|()| output::json_line(&mut out, &line));
        }
        output::unless_closed(listed.and_then(|()| out.flush()))?;
        for cause in causes.kept.iter().filter(|it| it.count > WARNINGS_TOLD) {
            let (more, example) = (cause.count - WARNINGS_TOLD, &cause.example);
            tell(&format!("warning: {file}: {more} more like this, which --json lists: {example}"));
        }
        summarise(registry.ranges(), &file, &summary, &import);
        let has_failed = finder.is_some_and(|finder| sources::tell_end(&finder));
        Ok(Outcome::from_problems(summary.problems() > 0 || has_failed))
    }
}

fn read_profile(path: &Path) -> anyhow::Result<Choices> {
    const LONGEST: u64 = 1 << 20;
    let mut json = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(LONGEST).read_to_end(&mut json));
    read.with_context(|| format!("cannot read {}", path.display()))?;
    Choices::from_profile(&json).map_err(|cause| anyhow::anyhow!("{}: {cause}", path.display()))
}

fn column_line(column: &ColumnReading) -> String {
    let ColumnReading { letters, heading, example, .. } = column;
    let sheet = column.sheet.as_ref().map(|sheet| format!("sheet {sheet}, ")).unwrap_or_default();
    let field = column.field.as_deref().unwrap_or("not read");
    format!("{sheet}column {letters}, {heading:?}: {field} (such as {example:?})")
}

fn place(file: &str, unit: &str, imported: &Imported) -> String {
    let sheet = imported.sheet.as_ref().map(|sheet| format!("sheet {sheet}, ")).unwrap_or_default();
    format!("{file}: {sheet}{unit} {}", imported.record)
}

/// Lists what needs attention, and in a dry run every change.
fn print(out: &mut impl Write, place: &str, imported: &Imported, dry_run: bool) -> io::Result<()> {
    let Imported { status, display, title, form, problem, .. } = imported;
    let facts = [display.as_deref(), title.as_deref(), *form].into_iter().flatten();
    let facts = facts.collect::<Vec<_>>().join("  ");
    let line = match (problem, status) {
        (Some(problem), Verdict::Rejected) if !facts.is_empty() => {
            Some(format!("{problem} [{facts}]"))
        }
        (Some(problem), _) => Some(problem.to_string()),
        (None, Verdict::Unchanged | Verdict::Listed) => None,
        (None, Verdict::Added) if !dry_run => None,
        (None, _) => Some(facts),
    };
    if let Some(line) = line {
        writeln!(out, "{}", printable(&format!("{place}: {status}: {line}")))?;
        for it in &imported.changes {
            writeln!(out, "  {}", printable(&shown::change(it.label, &it.before, &it.after)))?;
        }
        if problem.is_none() && !imported.missing.is_empty() {
            let lacks: Vec<_> = imported.missing.iter().map(|lack| lack.label()).collect();
            writeln!(out, "  Lacks: {}", lacks.join(", "))?;
        }
    }
    Ok(())
}

fn summarise(ranges: Ranges<'_>, file: &str, summary: &ImportSummary, import: &Import) {
    shown::warn_of_moves(&summary.moves);
    crate::registry::warn(&summary.warnings);
    summary.columns.iter().filter(|_| import.dry_run).for_each(|column| tell(&column_line(column)));
    for remark in &summary.remarks {
        tell(&format!("note: {file}: {remark}"));
    }
    let counts = [
        (summary.added - summary.outside, "added"),
        (summary.outside, "added with outside numbers"),
        (summary.assigned, "given numbers"),
        (summary.updated, "updated"),
        (summary.withdrawn, "withdrawn"),
        (summary.unchanged, "unchanged"),
        (summary.listed, "only listed"),
        (summary.conflicts, "in conflict"),
        (summary.rejected, "rejected"),
    ];
    let counts = counts.into_iter().filter(|(count, _)| *count > 0);
    let counts: String = counts.map(|(count, what)| format!(", {count} {what}")).collect();
    // A record or a row gives a product for each of its numbers.
    tell(&format!("{file}: {}{counts}", counted(summary.records(), "product")));
    if summary.outside > 0 && summary.outside == summary.added && summary.blocks.is_empty() {
        tell("note: if these numbers are yours, enter their block: `bookland block add PREFIX`");
    }
    shown::tell_moves(ranges, &summary.moves);
    if summary.listed > 0 && summary.blocks.iter().any(|holding| holding.listed > 0) {
        tell(
            "note: listed numbers are not assigned until you vouch for them: `bookland block release PREFIX`",
        );
    }
    if import.dry_run {
        tell("this was a dry run, and nothing was changed");
        return;
    }
    if summary.incomplete > 0 {
        let count = summary.incomplete;
        tell(&format!(
            "{count} with less than the minimum metadata: see `bookland list --incomplete`"
        ));
        if !import.fill_publisher && summary.added > summary.outside {
            tell("note: --fill-publisher gives your name and country to those with none");
        }
    }
}
