//! `bookland check --explain`

use std::io::Write;

use bookland_audit::Planned;
use bookland_id::Kind;
use serde_json::json;

use crate::output::{self, printable};

/// A wider heading pushes only its own line out.
const WIDEST_HEADING: usize = 36;

pub fn print(file: &str, plan: &[Planned], as_json: bool) -> anyhow::Result<()> {
    let mut out = output::stdout();
    for columns in plan.chunk_by(|a, b| a.sheet == b.sheet) {
        if as_json {
            columns
                .iter()
                .try_for_each(|column| output::json_line(&mut out, &to_json(file, column)))?;
        } else {
            table(&mut out, file, columns)?;
        }
    }
    Ok(out.flush()?)
}

fn to_json(file: &str, column: &Planned) -> serde_json::Value {
    json!({
        "file": file,
        "sheet": column.sheet,
        "header_row": column.header_row,
        "column": column.column,
        "heading": column.heading,
        "role": column.role.as_str(),
        "kind": column.kind.map(Kind::as_str),
        "read": column.is_read,
        "reason": column.reason.to_string(),
    })
}

fn table(out: &mut impl Write, file: &str, columns: &[Planned]) -> anyhow::Result<()> {
    let sheet = columns[0].sheet.as_ref().map(|name| format!(", sheet {name}")).unwrap_or_default();
    let header = columns[0].header_row.map(|row| format!(": the header is row {row}"));
    writeln!(out, "{}", printable(&format!("{file}{sheet}{}", header.unwrap_or_default())))?;
    let widths = columns.iter().map(|column| column.heading.chars().count());
    let width =
        widths.filter(|&width| width <= WIDEST_HEADING).max().unwrap_or(0).max("heading".len());
    writeln!(
        out,
        "  {:3} {:width$}  {:9}  {:4}  {:4}  reason",
        "", "heading", "role", "kind", "read"
    )?;
    for Planned { column, heading, role, kind, is_read, reason, .. } in columns {
        let (role, kind) = (role.as_str(), kind.map_or("", Kind::as_str));
        let read = if *is_read { "yes" } else { "no" };
        let line = format!("  {column:3} {heading:width$}  {role:9}  {kind:4}  {read:4}  {reason}");
        writeln!(out, "{}", printable(&line))?;
    }
    Ok(())
}
