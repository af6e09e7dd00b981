//! Advice from two records.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context as _, bail};
use bookland_formats::catalogue::{self, Content, ReadOptions};
use bookland_formats::input::Input;
use bookland_id::{Number, Scheme};
use bookland_record::advisor::Advice;
use bookland_record::{Comparison, Need, Record, Verdict, compare_products};
use serde_json::json;

use crate::commands::catalogue::details::record_in_json;
use crate::context::Context;
use crate::output::{self, printable};

/// The differences, judged in the scheme of the old record, and that scheme.
pub fn run(old: &Path, new: &Path, context: &Context) -> anyhow::Result<(Comparison, Scheme)> {
    let [old, new] = [old, new].map(|source| {
        let number =
            source.to_str().and_then(|text| text.parse().ok()).filter(|_| !source.exists());
        let mut record =
            number.map_or_else(|| from_file(source, context), |it| from_registry(it, context))?;
        record.tidy();
        anyhow::Ok(record)
    });
    let (old, new) = (old?, new?);
    Ok((compare_products(&old, &new).in_scheme(old.scheme()), old.scheme()))
}

fn from_registry(number: Number, context: &Context) -> anyhow::Result<Record> {
    let entry = context.open_registry()?.entry(&bookland_registry::Actor::operator(), number)?;
    entry.record.with_context(|| format!("{number} has no record yet; give a number with a title"))
}

fn from_file(path: &Path, context: &Context) -> anyhow::Result<Record> {
    let input = Input::open(path)?;
    let name = input.name().to_owned();
    if String::from_utf8_lossy(input.head())
        .trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n'])
        .starts_with('{')
    {
        return record_in_json(input);
    }
    let mut options = ReadOptions::default();
    options.ranges = context.ranges()?;
    let mut found = Vec::new();
    catalogue::read(input, &options, |entry| {
        found.push(entry.content);
        if found.len() > 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    match (found.pop(), found.is_empty()) {
        (Some(Content::Record(record, _)), true) => Ok(*record),
        (Some(Content::Fault { cause, .. }), true) => {
            bail!("{name}: {}", printable(&cause.to_string()))
        }
        (_, true) => bail!("{name}: it holds no record; give a file with one"),
        (_, false) => bail!("{name}: it holds several records; give a file with one"),
    }
}

pub fn print(
    out: &mut impl Write,
    comparison: &Comparison,
    scheme: Scheme,
    json: bool,
) -> io::Result<()> {
    let verdict = Verdict { scheme, need: comparison.need() };
    if json {
        let mut all = json!(verdict);
        all["makes"] = json!(comparison.makes());
        all["differences"] = json!(comparison.differences);
        return output::json_line(out, &all);
    }
    for difference in &comparison.differences {
        let Advice { summary, reason, section, .. } = difference.ruling.into();
        let [before, after] = [&difference.before, &difference.after]
            .map(|it| if it.is_empty() { "(none)".to_owned() } else { printable(it).into_owned() });
        writeln!(
            out,
            "{}: {before} -> {after}\n  {summary}\n  {reason}\n  ({section})\n",
            difference.field
        )?;
    }
    if comparison.differences.is_empty() {
        writeln!(out, "Nothing that the two records state sets them apart.")?;
    }
    writeln!(out, "All told: {verdict}")?;
    if verdict.need < Need::Required && scheme != Scheme::Issn {
        writeln!(
            out,
            "A record does not show the text. If that has changed beyond misprints, it needs a new {}.",
            scheme.label()
        )?;
    }
    Ok(())
}
