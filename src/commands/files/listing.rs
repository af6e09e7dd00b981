//! Findings and summaries as people read them.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use bookland_audit::{Broken, Cause, Digest, Group, Item, Summary, grouped};
use bookland_id::Status;

use crate::output::{printable, tell};

/// A wider cell pushes only its own line out.
const WIDEST_COLUMN: usize = 36;
/// Suggestions that would pass this go on a line of their own.
const LINE_WIDTH: usize = 100;

/// Each cause with its first values.
pub fn table(out: &mut impl Write, digest: &Digest<'_>, unit: &str) -> io::Result<()> {
    for group in digest.groups() {
        let style = style(group.cause);
        let (title, count) = (group.cause.title(), grouped(group.count));
        writeln!(out, "{style}{title}{style:#} ({count} {})", group.cause.status())?;
        rows(out, group, unit)?;
        let left_out = group.count - group.items.len() as u64;
        if left_out > 0 {
            writeln!(out, "  … and {} more: see --all or --report", grouped(left_out))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn style(cause: Cause) -> Style {
    let colour = match cause {
        Cause::Value(Status::Valid, _) => None,
        Cause::Value(Status::Repairable, _) => Some(AnsiColor::Cyan),
        Cause::Value(Status::Suspect, _) => Some(AnsiColor::Yellow),
        _ => Some(AnsiColor::Red),
    };
    Style::new().bold().fg_color(colour.map(Into::into))
}

fn rows(out: &mut impl Write, group: &Group, unit: &str) -> io::Result<()> {
    let cells = |item: &Item| {
        let place = &item.place;
        [&self::place(place.sheet.as_deref(), unit, place.record), &place.field, &item.text]
            .map(|text| printable(text).into_owned())
    };
    let rows: Vec<_> = group.items.iter().map(cells).collect();
    let [a, b, c] = [0, 1, 2].map(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
    });
    for ([place, field, text], item) in rows.iter().zip(&group.items) {
        let start = format!("  {place:a$}  {field:b$}  {text:c$}  ");
        let [gist, perhaps] = [gist(item), perhaps(item)].map(|it| printable(&it).into_owned());
        if start.chars().count() + gist.len() + perhaps.len() <= LINE_WIDTH || perhaps.is_empty() {
            writeln!(out, "{start}{gist}{perhaps}")?;
        } else {
            writeln!(out, "{start}{gist}\n {:1$}{perhaps}", "", a + b + c + 6)?;
        }
    }
    Ok(())
}

fn place(sheet: Option<&str>, unit: &str, record: u64) -> String {
    match sheet {
        Some(sheet) => format!("{sheet}, {unit} {record}"),
        None => format!("{unit} {record}"),
    }
}

/// The repair, or the first sentence of the explanation.
fn gist(item: &Item) -> String {
    match (repair(item), item.explanation.split_once(". ")) {
        (Some(identifier), _) => format!("is {identifier}"),
        (None, Some((first, _))) if item.cause != Cause::Broken => format!("{first}."),
        _ => item.explanation.clone(),
    }
}

fn repair(item: &Item) -> Option<&str> {
    item.identifier.as_deref().filter(|_| matches!(item.cause, Cause::Value(Status::Repairable, _)))
}

fn perhaps(item: &Item) -> String {
    match (&item.likely, &item.suggestions[..]) {
        (Some(likely), _) => format!(" Likely {likely}."),
        (None, []) => String::new(),
        (None, some) => format!(" Perhaps {}.", some.join(" or ")),
    }
}

/// `file:record:`, the start of a line that an editor can follow.
pub fn write_line_start(
    out: &mut impl Write,
    file: &str,
    sheet: Option<&str>,
    record: u64,
) -> io::Result<()> {
    out.write_all(printable(file).as_bytes())?;
    sheet.map_or(Ok(()), |sheet| write!(out, "[{}]", printable(sheet)))?;
    write!(out, ":{record}:")
}

/// One finding on a line of its own.
pub fn line(out: &mut impl Write, item: &Item) -> io::Result<()> {
    let place = &item.place;
    write_line_start(out, &place.file, place.sheet.as_deref(), place.record)?;
    let value = match item.cause {
        Cause::Broken => String::new(),
        _ => format!(" {} {}", place.field, item.text),
    };
    let answer = repair(item).map_or_else(|| perhaps(item), |id| format!(" It is {id}."));
    let rest = format!("{}{value}: {}{answer}", item.cause.status(), item.explanation);
    writeln!(out, " {}", printable(&rest))
}

pub fn warn_broken(broken: &Broken<'_>) {
    tell(&format!("{}:{}: broken: {}", broken.file, broken.record, broken.cause));
}

pub fn summary(summary: &Summary) {
    tell(&format!("{}: {}", summary.file, summary.scope()));
    tell(&format!("  {}", summary.counts));
    summary.remarks.iter().for_each(|remark| tell(&format!("  {remark}")));
}
