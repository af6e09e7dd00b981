use bookland_id::{Block, Scheme};
use bookland_registry::{Actor, Filter, RegistrantId, State, all_pages};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, tell};

/// List the register, or search it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland list
  bookland list \"new book\" --json
  bookland list --incomplete")]
pub struct Args {
    /// A number in any spelling, a prefix, or words of a title, name or series
    query: Vec<String>,
    /// Only this block
    #[arg(long, value_name = "PREFIX")]
    block: Option<Block>,
    /// Only isbn, ismn or issn
    #[arg(long)]
    scheme: Option<Scheme>,
    /// Only assigned or void
    #[arg(long)]
    state: Option<State>,
    /// Only numbers that lack part of the minimum metadata, and what they lack
    #[arg(long)]
    incomplete: bool,
    /// Only this registrant's
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let mut filter = Filter::default();
        filter.query = self.query.join(" ");
        filter.block = self.block;
        filter.scheme = self.scheme;
        filter.state = self.state;
        filter.incomplete = self.incomplete;
        filter.registrant = self.registrant;
        let entries = all_pages(|paging| registry.list(&actor, &filter, paging));
        let count = shown::each(context, entries, |entry| {
            let line = shown::entry_line(entry);
            match self.incomplete && !entry.missing.is_empty() {
                true => format!("{line}  [lacks {}]", shown::lacks(entry)),
                false => line,
            }
        })?;
        tell(&counted(count, "number"));
        Ok(Outcome::Clean)
    }
}
