//! `bookland ranges show`

use std::io::{self, Write};

use bookland_formats::ranges::day;
use bookland_id::ranges::Group;
use bookland_id::{Diagnoser, Ranges};
use serde_json::json;

use super::export::{RuleRow, rows};
use crate::context::Context;
use crate::outcome::refused;
use crate::output::{json_line, printable, stdout};

/// Give the range data's date, or a group's rules
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland ranges show\n  bookland ranges show 978-951\n  \
                        bookland ranges show finland")]
pub struct Show {
    /// A group such as 978-951, an ISBN in it, or part of its name
    group: Option<String>,

    /// List every group
    #[arg(long, conflicts_with = "group")]
    groups: bool,
}

impl Show {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let (ranges, mut out) = (context.ranges()?, stdout());
        let chosen = match &self.group {
            Some(wanted) => find(ranges, wanted.trim())?,
            None if self.groups => ranges.groups().collect(),
            None => Vec::new(),
        };
        if chosen.is_empty() {
            summary(&mut out, ranges, context)?;
        } else if !context.json {
            writeln!(out, "Range data of {}", ranges.day())?;
        }
        for group in chosen {
            let (prefix, agency) = (group.prefix(), group.agency());
            if context.json {
                let rules: Vec<_> = rows(group).collect();
                let date = ranges.date();
                json_line(
                    &mut out,
                    &json!({"group": prefix, "agency": agency, "date": date, "rules": rules}),
                )?;
            } else if self.groups {
                writeln!(out, "{prefix:9}  {agency}")?;
            } else {
                rules(&mut out, group)?;
            }
        }
        Ok(out.flush()?)
    }
}

fn find<'a>(ranges: Ranges<'a>, wanted: &str) -> anyhow::Result<Vec<Group<'a>>> {
    let by_prefix = |text: &str| ranges.group(text.parse().ok()?);
    let by_isbn = || ranges.group_of(Diagnoser::new(ranges).diagnose(wanted).isbn()?);
    let by_block =
        || ranges.groups().find(|group| wanted.starts_with(&format!("{}-", group.prefix())));
    let exact = by_prefix(wanted)
        .or_else(|| by_prefix(&format!("978-{wanted}")))
        .or_else(by_isbn)
        .or_else(by_block);
    let name = wanted.to_lowercase();
    let found: Vec<_> = match exact {
        Some(group) => vec![group],
        None => {
            ranges.groups().filter(|group| group.agency().to_lowercase().contains(&name)).collect()
        }
    };
    if found.is_empty() {
        return Err(refused(format_args!(
            "the range data of {} has no group {wanted:?}; `bookland ranges show --groups` lists them",
            ranges.day()
        )));
    }
    Ok(found)
}

fn summary(out: &mut impl Write, ranges: Ranges<'_>, context: &Context) -> io::Result<()> {
    let file = context.ranges_file().map(|path| path.display().to_string());
    let groups = ranges.groups().count();
    let rules: usize = ranges.groups().map(|group| group.rules().count()).sum();
    if context.json {
        let summary = json!({
            "date": ranges.date(), "day": day(ranges), "source": ranges.source(),
            "serial": ranges.serial(), "file": file, "groups": groups, "rules": rules,
        });
        return json_line(out, &summary);
    }
    writeln!(out, "date    {}", ranges.date())?;
    writeln!(out, "source  {}", ranges.source())?;
    writeln!(out, "serial  {}", ranges.serial())?;
    writeln!(
        out,
        "file    {}",
        printable(file.as_deref().unwrap_or("none: this is the bundled data"))
    )?;
    writeln!(out, "groups  {groups}, with {rules} rules")
}

fn rules(out: &mut impl Write, group: Group<'_>) -> io::Result<()> {
    let element = if group.prefix().group_len() == 0 { "groups" } else { "registrants" };
    writeln!(out, "\n{}  {}", group.prefix(), group.agency())?;
    writeln!(out, "  {:15}  length  {element:15}  numbers in each", "range")?;
    for RuleRow { range, length, elements, block_size } in rows(group) {
        match elements.zip(block_size) {
            Some((elements, size)) => {
                writeln!(out, "  {range}  {length:6}  {elements:15}  {size:15}")?
            }
            None => writeln!(out, "  {range}  {length:6}  not assigned")?,
        }
    }
    Ok(())
}
