//! The values that `show` and `convert` work on: arguments, or lines of standard input.

use std::io::{BufRead, Read};

use bookland_formats::input::Input;
use bookland_formats::limits::{MIB, RECORD_BYTES};
use bookland_id::Kind;
use clap::builder::{PossibleValuesParser, TypedValueParser};

pub fn kinds() -> impl TypedValueParser<Value = Kind> {
    let names = PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.as_str()));
    names.try_map(|name| name.parse::<Kind>())
}

/// Calls `visit` with each value and, if it came from standard input, its line.
/// `-`, or no argument at all, stands for standard input.
pub fn for_each(
    arguments: &[String],
    mut visit: impl FnMut(&str, Option<u64>) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    if arguments.is_empty() {
        return lines(&mut visit);
    }
    arguments.iter().try_for_each(|value| match value.as_str() {
        "-" => lines(&mut visit),
        value => visit(value, None),
    })
}

fn lines(visit: &mut impl FnMut(&str, Option<u64>) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut input = Input::open("-")?.into_text().decoded();
    let (mut line, mut number) = (String::new(), 0);
    while input.by_ref().take(RECORD_BYTES as u64).read_line(&mut line)? > 0 {
        anyhow::ensure!(
            line.len() < RECORD_BYTES,
            "standard input: line {} is longer than {} MiB; give one value on each line",
            number + 1,
            RECORD_BYTES / MIB
        );
        let text = line.strip_suffix('\n').unwrap_or(&line);
        let text = if text.len() < line.len() {
            text.trim_end_matches('\r')
        } else {
            text.strip_suffix('\r').unwrap_or(text)
        };
        // Old Macintosh programs end each line with a carriage return alone.
        for value in text.split('\r') {
            number += 1;
            visit(value, Some(number))?;
        }
        line.clear();
    }
    Ok(())
}
