//! Findings and summaries as people read them.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use bookland_audit::{Broken, Cause, Digest, Group, Item, Summary, grouped};
use bookland_id::Status;

use crate::output::printable;

/// A wider cell pushes only its own line out.
const WIDEST_COLUMN: usize = 36;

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
            .map(|text| printable(text))
    };
    let rows: Vec<_> = group.items.iter().map(cells).collect();
    let [a, b, c] = [0, 1, 2].map(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
    });
    for ([place, field, text], item) in rows.iter().zip(&group.items) {
        writeln!(out, "  {place:a$}  {field:b$}  {text:c$}  {}", printable(&verdict(item)))?;
    }
    Ok(())
}

fn place(sheet: Option<&str>, unit: &str, record: u64) -> String {
    match sheet {
        Some(sheet) => format!("{sheet}, {unit} {record}"),
        None => format!("{unit} {record}"),
    }
}

fn verdict(item: &Item) -> String {
    match (&item.identifier, item.cause) {
        (Some(identifier), Cause::Value(Status::Repairable, _)) => {
            format!("It is {identifier}. {}", item.explanation)
        }
        _ if item.suggestions.is_empty() => item.explanation.clone(),
        _ => format!("{} Perhaps {}.", item.explanation, item.suggestions.join(" or ")),
    }
}

/// `file:record:`, the start of a line that an editor can follow.
pub fn line_start(file: &str, sheet: Option<&str>, record: u64) -> String {
    let sheet = sheet.map(|sheet| format!("[{sheet}]")).unwrap_or_default();
    printable(&format!("{file}{sheet}:{record}:"))
}

/// One finding on a line of its own.
pub fn line(out: &mut impl Write, item: &Item) -> io::Result<()> {
    let place = &item.place;
    let start = line_start(&place.file, place.sheet.as_deref(), place.record);
    let value = match item.cause {
        Cause::Broken => String::new(),
        _ => format!(" {} {}", place.field, item.text),
    };
    let rest = format!("{}{value}: {}", item.cause.status(), verdict(item));
    writeln!(out, "{start} {}", printable(&rest))
}

/// Warnings and summaries are for whoever is watching, so failing to show one stops nothing.
pub fn tell(text: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

pub fn warn_broken(broken: &Broken<'_>) {
    tell(&format!("{} broken: {}", line_start(broken.file, None, broken.record), broken.cause));
}

pub fn summary(summary: &Summary) {
    tell(&format!("{}: {}", summary.file, summary.scope()));
    tell(&format!("  {}", summary.counts));
    summary.remarks.iter().for_each(|remark| tell(&format!("  {remark}")));
}
