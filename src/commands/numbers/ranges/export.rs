//! `bookland ranges export`

use std::io::Write;
use std::path::PathBuf;

use anyhow::bail;
use bookland_formats::ranges;
use bookland_formats::table::{self, Cell};
use bookland_id::ranges::Group;
use bookland_id::{Formatted, Ranges};
use serde::Serialize;

use crate::context::Context;
use crate::output::{json_line, write_whole};

/// Write the range data in force as RangeMessage.xml, or as a table of rules
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland ranges export -o RangeMessage.xml\n  \
                        bookland ranges export -o rules.csv")]
pub struct Export {
    /// The file to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,

    /// [default: by the file's ending, or else xml]
    #[arg(long, value_enum)]
    format: Option<Format>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The agency's own format, which --ranges reads
    Xml,
    /// A row for each rule
    Csv,
    /// A line of JSON for each rule
    Json,
}

#[derive(Serialize)]
pub struct RuleRow {
    pub range: String,
    pub length: u8,
    pub elements: Option<Formatted>,
    pub block_size: Option<u64>,
}

pub fn rows(group: Group<'_>) -> impl Iterator<Item = RuleRow> {
    let digits_left = 9 - group.prefix().group_len() as u32;
    group.rules().map(move |rule| RuleRow {
        range: rule.to_string(),
        length: rule.length(),
        elements: rule.elements(),
        block_size: rule.elements().map(|_| 10u64.pow(digits_left - u32::from(rule.length()))),
    })
}

#[derive(Serialize)]
struct GroupRule<'a> {
    group: String,
    agency: &'a str,
    #[serde(flatten)]
    rule: RuleRow,
}

fn all_rules(data: Ranges<'_>) -> impl Iterator<Item = GroupRule<'_>> {
    data.prefixes().chain(data.groups()).flat_map(|group| {
        rows(group).map(move |rule| GroupRule {
            group: group.prefix().to_string(),
            agency: group.agency(),
            rule,
        })
    })
}

impl Export {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let data = context.ranges()?;
        let ending = self.output.extension().map(|ending| ending.to_string_lossy().to_lowercase());
        let format = self.format.unwrap_or(match ending.as_deref() {
            Some("csv") => Format::Csv,
            Some("json" | "jsonl") => Format::Json,
            Some("xlsx" | "xls" | "ods" | "pdf") if self.format.is_none() => bail!(
                "the range data cannot be written as {}; end its name with .xml, .csv or .json",
                self.output.display()
            ),
            None if context.json => Format::Json,
            _ => Format::Xml,
        });
        write_whole(&self.output, |mut out| match format {
            Format::Xml => Ok(ranges::write(&data.into(), out)?),
            Format::Json => Ok(all_rules(data).try_for_each(|rule| json_line(&mut out, &rule))?),
            Format::Csv => write_csv(data, out),
        })
    }
}

/// The prefix and the group are numbers apart, since a spreadsheet would take `978-1` for a date.
fn write_csv(data: Ranges<'_>, out: impl Write + Send) -> anyhow::Result<()> {
    let mut writer =
        table::Writer::csv(out, &["prefix", "group", "agency", "first", "last", "length"])?;
    for group in data.prefixes().chain(data.groups()) {
        let written = group.prefix().to_string();
        let (prefix, element) = written.split_once('-').unwrap_or((&written, ""));
        let number = |digits: &str| digits.parse().map_or(Cell::Empty, Cell::Number);
        for rule in group.rules() {
            let numbers = [rule.first(), rule.last(), rule.length().into()]
                .map(|number| Cell::Number(number.into()));
            writer.row(
                [number(prefix), number(element), group.agency().into()].into_iter().chain(numbers),
            )?;
        }
    }
    writer.finish()?;
    Ok(())
}
