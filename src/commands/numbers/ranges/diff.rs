//! `bookland ranges diff`

use std::io::Write;
use std::path::PathBuf;

use bookland_formats::ranges;

use crate::context::Context;
use crate::output::{json_line, stdout, tell};
use crate::range_data;

/// List what changed between two editions of the range data
///
/// Only the rules and names are compared: the date and serial number differ on every download.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland ranges diff old.xml new.xml\n  \
                        bookland ranges diff old.xml")]
pub struct Diff {
    /// A RangeMessage.xml
    old: PathBuf,

    /// Another [default: the data in force]
    new: Option<PathBuf>,
}

impl Diff {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let old = range_data::load(&self.old)?;
        let new = self.new.as_deref().map_or_else(|| context.ranges(), range_data::load)?;
        let (changes, mut out) = (ranges::changes(old, new), stdout());
        for change in &changes {
            if context.json { json_line(&mut out, change)? } else { writeln!(out, "{change}")? }
        }
        out.flush()?;
        tell(&format!("From {} to {}: {}.", old.day(), new.day(), ranges::summary(&changes)));
        Ok(())
    }
}
