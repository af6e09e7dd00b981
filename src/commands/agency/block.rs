//! The agency's part of `bookland block`.

use std::path::PathBuf;

use bookland_id::{Block, Scheme};
use bookland_registry::agency::{Grant, TakeOver};
use bookland_registry::{Actor, RegistrantId, Registry, RequestKey};

use super::report;
use super::sheet::{Sheet, day, list};
use crate::commands::catalogue::shown::holding_line;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::registry::warn;

#[derive(clap::Subcommand)]
pub enum Command {
    /// In an agency's registry, give a registrant the next free block
    #[command(after_help = "Examples:
  bookland block grant --to 12 --size 100
  bookland block grant --to 12 --size 10 --scheme ismn
  bookland block grant --shared --size 1000")]
    Grant {
        /// The registrant
        #[arg(long, value_name = "ID", required_unless_present = "shared")]
        to: Option<RegistrantId>,
        /// Keep it as the agency's own, for single numbers
        #[arg(long, conflicts_with = "to")]
        shared: bool,
        /// 10, 100, 1000 and so on; what the policy suggests if not given
        #[arg(long, value_name = "N")]
        size: Option<u64>,
        /// isbn, or ismn for music
        #[arg(long)]
        scheme: Option<Scheme>,
        /// Grant this prefix and not the next
        #[arg(long)]
        prefix: Option<Block>,
        /// Keep the block for one imprint
        #[arg(long, value_name = "NAME")]
        imprint: Option<String>,
        /// A name for this request; sent again, it gives the same block and uses no further one
        #[arg(long)]
        key: Option<RequestKey>,
    },
    /// In an agency's registry, record a take-over: whole blocks pass to another registrant
    #[command(after_help = "Examples:
  bookland block transfer --all --from 12 --to 15 --reason \"Bought on 1 March\"
  bookland block transfer 978-951-8900 --from 12 --to 15 --reason \"The imprint was sold\"")]
    Transfer {
        /// The blocks that pass
        #[arg(value_name = "PREFIX", required_unless_present = "all")]
        blocks: Vec<Block>,
        /// Everything passes, single numbers and serials too, and the seller ceases
        #[arg(long, conflicts_with = "blocks")]
        all: bool,
        /// The registrant that is taken over
        #[arg(long, value_name = "ID")]
        from: RegistrantId,
        /// The registrant that takes over
        #[arg(long, value_name = "ID")]
        to: RegistrantId,
        /// What happened; both are told
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// Write every number of a block, with its check digit and its state
    #[command(after_help = "Examples:\n  bookland block numbers 978-951-8900 -o numbers.xlsx")]
    Numbers {
        /// The block, or a number in it
        prefix: Block,
        /// A .csv or .xlsx file, or - for CSV on standard output
        #[arg(short, long, value_name = "OUT", default_value = "-")]
        output: PathBuf,
    },
    /// Show what has happened to a block
    #[command(after_help = "Examples:\n  bookland block history 978-951-8900")]
    History {
        /// The block, or a number in it
        prefix: Block,
    },
}

impl Command {
    pub fn run(self, context: &Context, registry: &Registry) -> anyhow::Result<Outcome> {
        let (actor, ranges) = (Actor::operator(), registry.ranges());
        match self {
            Self::Grant { to, shared, size, scheme, prefix, imprint, key } => {
                let grant = Grant { to, shared, scheme, size, prefix, imprint };
                let granted = registry.grant_block(&actor, &grant, key.as_ref())?;
                warn(&granted.warnings);
                list(context, [granted], |granted| holding_line(ranges, &granted.block))
            }
            Self::Transfer { blocks, from, to, reason, .. } => {
                let taken = registry.take_over(&actor, &TakeOver { from, to, blocks, reason })?;
                Sheet::default()
                    .line("from", registry.registrant(&actor, from)?.details.name)
                    .line("to", registry.registrant(&actor, to)?.details.name)
                    .lines("blocks", taken.blocks.iter().map(|block| holding_line(ranges, block)))
                    .lines("numbers", taken.singles.iter().map(|it| it.hyphenated_with(ranges)))
                    .print(context, &taken)
            }
            Self::Numbers { prefix, output } => report::table(&output, |format, out| {
                registry.write_block_list(&actor, prefix, format, out)
            }),
            Self::History { prefix } => {
                list(context, registry.block_history(&actor, prefix)?, |it| {
                    let holder =
                        it.registrant.map(|id| format!(", registrant {id}")).unwrap_or_default();
                    let reason =
                        it.reason.as_ref().map(|why| format!(": {why}")).unwrap_or_default();
                    format!("{}  {}{holder}, by {}{reason}", day(it.at), it.action, it.actor)
                })
            }
        }
    }
}
