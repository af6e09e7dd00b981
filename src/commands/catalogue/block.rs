use bookland_id::Block;
use bookland_registry::{
    Actor, BlockChange, NewBlock, RegistrantId, RegistryKind, all_pages, read_block,
};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Enter, list and change blocks of numbers
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:\n  bookland block add 978-0-571\n  bookland block list")]
pub enum Command {
    /// Enter a block that the publisher holds
    #[command(after_help = "Examples:
  bookland block add 978-0-571 --used-through 978-0-571-24231-3
  bookland block add 978-0-571-24232-0..978-0-571-24233-7")]
    Add {
        /// A prefix, FIRST..LAST, or one number
        prefix: String,
        /// The highest number used so far; new numbers come after it
        #[arg(long, value_name = "NUMBER")]
        used_through: Option<String>,
        /// Keep the block for one imprint
        #[arg(long, value_name = "NAME")]
        imprint: Option<String>,
        /// In an agency's registry, who was given the block
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
    },
    /// List blocks, with how much of each is used, left, listed and held
    #[command(after_help = "Examples:\n  bookland block list --json")]
    List {
        /// Only this registrant's
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
    },
    /// Mark numbers as used, keep a block for an imprint, or close it
    #[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
    #[command(after_help = "Examples:
  bookland block set 978-0-571 --used-through 978-0-571-24231-3")]
    Set {
        /// The block, or a number in it
        prefix: Block,
        /// The highest number used outside this registry; it can only rise
        #[arg(long, value_name = "NUMBER", group = "change")]
        used_through: Option<String>,
        /// Keep the block for one imprint, or with "" for all
        #[arg(long, value_name = "NAME", group = "change")]
        imprint: Option<String>,
        /// Give no further numbers from it
        #[arg(long, group = "change", conflicts_with = "open")]
        close: bool,
        /// Give numbers from it again
        #[arg(long, group = "change")]
        open: bool,
    },
    /// Take back a block that was entered by mistake and is unused
    #[command(after_help = "Examples:\n  bookland block remove 978-0-571")]
    Remove {
        /// The block, or a number in it
        prefix: Block,
    },
    #[command(flatten)]
    Withheld(super::release::Command),
    #[command(flatten)]
    Agency(crate::commands::agency::block::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let ranges = registry.ranges();
        let number = |text: Option<String>| text.map(|it| shown::number(context, &it)).transpose();
        let holding = match self {
            Self::Agency(command) => return command.run(context, &registry),
            Self::Withheld(command) => return command.run(context, &registry),
            Self::Add { prefix, used_through, imprint, registrant } => {
                let mut new = NewBlock::new(read_block(&prefix, ranges)?);
                new.used_through = number(used_through)?;
                (new.imprint, new.registrant) = (imprint, registrant);
                registry.add_block(&actor, &new)?
            }
            Self::List { registrant } => {
                let agency = registry.profile()?.is_some_and(|it| it.kind == RegistryKind::Agency);
                let holdings = all_pages(|paging| registry.blocks(&actor, registrant, paging));
                shown::each(context, holdings, |holding| {
                    let line = shown::holding_line(ranges, holding);
                    match holding.registrant {
                        Some(id) if agency => format!("{line}, registrant {id}"),
                        Some(_) => line,
                        None => format!("{line}, {}", holding.kind),
                    }
                })?;
                return Ok(Outcome::Clean);
            }
            Self::Set { prefix, used_through, imprint, close, open } => {
                let mut change = BlockChange::default();
                change.used_through = number(used_through)?;
                (change.imprint, change.closed) = (imprint, (close || open).then_some(close));
                registry.change_block(&actor, prefix, &change)?
            }
            Self::Remove { prefix } => {
                let removed = registry.remove_block(&actor, prefix);
                shown::each(context, [removed], |holding| {
                    format!("{} is removed", holding.prefix)
                })?;
                return Ok(Outcome::Clean);
            }
        };
        shown::each(context, [Ok(holding)], |holding| shown::holding_line(ranges, holding))?;
        Ok(Outcome::Clean)
    }
}
