//! Printing what the registry gives, and reading the numbers that people type.

use std::io::Write;

use bookland_id::{Diagnoser, Number};
use bookland_record::{Recipient, Title, Want};
use bookland_registry::{Assigned, BlockMove, Entry, Holding, State};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;

use crate::context::Context;
use crate::outcome::refused;
use crate::output::{self, printable};
use crate::registry::warn;

/// Prints a line for each item, as JSON or for people, and gives their count.
pub fn each<T: Serialize>(
    context: &Context,
    items: impl IntoIterator<Item = bookland_registry::Result<T>>,
    line: impl Fn(&T) -> String,
) -> anyhow::Result<usize> {
    let mut out = output::stdout();
    let mut count = 0;
    for item in items {
        match context.json {
            true => output::json_line(&mut out, &item?)?,
            false => writeln!(out, "{}", printable(line(&item?).trim_end()))?,
        }
        count += 1;
    }
    out.flush()?;
    Ok(count)
}

/// Enough of a title to tell it from its other volumes and editions.
fn title_line(title: &Title) -> String {
    let details = [
        title.volume_in_words().map(|volume| format!(", {volume}")),
        title.edition_in_words().map(|edition| format!(", {edition}")),
        Some(title.byline()).filter(|it| !it.is_empty()).map(|byline| format!(" / {byline}")),
    ];
    title.full_title() + &details.into_iter().flatten().collect::<String>()
}

pub fn entry_line(entry: &Entry) -> String {
    let title = entry.record.as_ref().map_or("(no title)".to_owned(), |it| title_line(&it.title));
    let remarks = [
        entry.void_reason.clone().filter(|_| entry.state == State::Void),
        entry.outside.then(|| "outside number".to_owned()),
        entry.withdrawn.then(|| "record deleted".to_owned()),
    ];
    let remarks: String = remarks.into_iter().flatten().map(|it| format!("  [{it}]")).collect();
    let form = entry.form.unwrap_or("-");
    format!("{:<17}  {:<8}  {form:<10}  {title}{remarks}", entry.display, entry.state)
}

pub fn assigned(context: &Context, assigned: &Assigned) -> anyhow::Result<()> {
    each(context, assigned.entries.iter().map(Ok), |entry| entry_line(entry))?;
    warn(&assigned.warnings);
    for entry in &assigned.entries {
        if let Some(other) = entry.record.as_ref().and_then(|it| it.product.barcoded_instead()) {
            let other = other.hyphenated_with(context.ranges()?);
            output::tell(&format!("note: the barcode takes {other}, and not {}", entry.display));
        }
    }
    Ok(())
}

pub fn holding_line(ranges: bookland_id::Ranges<'_>, holding: &Holding) -> String {
    let Holding { prefix, size, .. } = holding;
    format!("{prefix:<17}  size {size}, {}", standing(ranges, holding))
}

fn standing(ranges: bookland_id::Ranges<'_>, holding: &Holding) -> String {
    let Holding { used, left, .. } = holding;
    let mut line = format!("used {used}, left {left}");
    let count = |what: &str, count: u64| (count > 0).then(|| format!("{what} {count}"));
    let remarks = [
        count("listed", holding.listed),
        count("held", holding.held),
        count("in doubt", holding.in_doubt),
        holding.stopped.then(|| "gives nothing".to_owned()),
        holding.next.map(|next| format!("next {}", next.hyphenated_with(ranges))),
        holding.imprint.as_ref().map(|imprint| format!("for {imprint}")),
        (holding.is_low() && *left > 0 && *used > 0).then(|| "running low".to_owned()),
        (holding.state != bookland_registry::BlockState::Open).then(|| holding.state.to_string()),
    ];
    line.extend(remarks.into_iter().flatten().map(|remark| format!(", {remark}")));
    line
}

/// Says on standard error how a block stood, and how it stands.
pub fn tell_change(ranges: bookland_id::Ranges<'_>, before: &Holding, after: &Holding) {
    if before == after {
        return output::tell(&format!("{}, as before", holding_line(ranges, after)));
    }
    output::tell(&format!("{:<17}  size {}", after.prefix, after.size));
    output::tell(&format!("  before: {}", standing(ranges, before)));
    output::tell(&format!("  after:  {}", standing(ranges, after)));
}

/// Says what a person must not miss about a file's blocks.
pub fn warn_of_moves(moves: &[BlockMove]) {
    moves.iter().for_each(|moved| crate::registry::warn(&moved.warnings()));
}

/// Says each block before and after a file.
pub fn tell_moves(ranges: bookland_id::Ranges<'_>, moves: &[BlockMove]) {
    for BlockMove { before, after, furthest, .. } in moves {
        tell_change(ranges, before, after);
        if let Some(furthest) = furthest {
            output::tell(&format!("  furthest: {}, in {}", furthest.display, furthest.source));
        }
    }
}

/// A number in any spelling. One whose digits would have to change is refused.
pub fn number(context: &Context, text: &str) -> anyhow::Result<Number> {
    let read = Diagnoser::new(context.ranges()?).number_or_suspect(text);
    read.map(|(number, _)| number).map_err(refused)
}

/// Says on standard error what each record lacks of the minimum metadata.
pub fn note_lacks(entries: &[Entry]) {
    for entry in entries.iter().filter(|entry| !entry.missing.is_empty()) {
        let (number, lacks) = (&entry.display, lacks(entry));
        output::tell(&format!("note: {number} lacks {lacks}; complete it with `bookland edit`"));
    }
}

pub fn lacks(entry: &Entry) -> String {
    entry.missing.iter().map(|lack| lack.word()).collect::<Vec<_>>().join(", ")
}

pub fn recipients() -> impl TypedValueParser<Value = Recipient> {
    PossibleValuesParser::new(Recipient::ALL.iter().map(|it| it.word())).try_map(|it| it.parse())
}

pub fn wants(wants: &[Want]) -> String {
    format!("lacks: {}", wants.iter().map(|it| it.label()).collect::<Vec<_>>().join("; "))
}

/// A long text, such as a blurb, is shown from shortly before the place where it changes.
pub fn change(label: &str, before: &str, after: &str) -> String {
    const LONGEST: usize = 200;
    const LEAD: usize = 30;
    let alike = before.chars().zip(after.chars()).take_while(|(old, new)| old == new).count();
    let quoted = |text: &str| {
        let length = text.chars().count();
        let start = if length > LONGEST { alike.saturating_sub(LEAD) } else { 0 };
        let part: String = text.chars().skip(start).take(LONGEST).collect();
        let [head, tail] =
            [start > 0, length > start + LONGEST].map(|is_cut| if is_cut { "…" } else { "" });
        if text.is_empty() { "(none)".to_owned() } else { format!("“{head}{part}{tail}”") }
    };
    format!("{label}: {} -> {}", quoted(before), quoted(after))
}
