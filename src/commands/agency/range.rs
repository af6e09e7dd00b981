use std::path::PathBuf;

use bookland_formats::input::Input;
use bookland_id::{Block, Ranges};
use bookland_registry::agency::{
    AgencyRange, Capacity, Marks, NewRange, RangeChange, SegmentState,
};
use bookland_registry::{Actor, BlockState, Registry};

use super::sheet::{Sheet, list};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, tell};

/// The ranges out of which an agency gives blocks; for the range data, see `ranges`
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:\n  bookland range add 978-9979\n  bookland range capacity")]
pub enum Command {
    /// Add registrant elements, a whole group, an ISMN range or an ISSN sequence
    #[command(after_help = "Examples:
  bookland range add 978-951-8900..978-951-9499
  bookland range add 978-9979 --used-through 978-9979-3,978-9979-57,978-9979-812,978-9979-9640
  bookland range add 979-0-706500..706599
  bookland range add 1670-4312..1670-4398")]
    Add {
        /// FIRST..LAST, or one prefix or group
        range: Block,
        /// The highest prefix, or ISSN, given out so far; give one for each block size, or a single one
        /// that covers every lower prefix
        #[arg(long, value_name = "PREFIX", value_delimiter = ',')]
        used_through: Vec<Block>,
        /// A note for staff
        #[arg(long, value_name = "TEXT")]
        note: Option<String>,
    },
    /// List the ranges, in the order in which they are drawn on
    #[command(after_help = "Examples:\n  bookland range list --json")]
    List,
    /// Close or open a range, or say how far it is used
    #[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
    #[command(after_help = "Examples:\n  bookland range set 978-9979 --close")]
    Set {
        /// The range, or a prefix in it
        range: Block,
        /// The highest prefix given out elsewhere, or one for each block size; it can only rise
        #[arg(long, value_name = "PREFIX", group = "change", value_delimiter = ',')]
        used_through: Vec<Block>,
        /// Give no further blocks from it
        #[arg(long, group = "change", conflicts_with = "open")]
        close: bool,
        /// Give blocks from it again
        #[arg(long, group = "change")]
        open: bool,
        /// A note for staff
        #[arg(long, value_name = "TEXT", group = "change")]
        note: Option<String>,
    },
    /// Take back a range that was entered by mistake and is unused
    #[command(after_help = "Examples:\n  bookland range remove 978-9979")]
    Remove {
        /// The range, or a prefix in it
        range: Block,
    },
    /// Show each range as runs of given and free prefixes
    #[command(after_help = "Examples:\n  bookland range map")]
    Map,
    /// Show what is left of each block size, and when it will run out
    #[command(after_help = "Examples:\n  bookland range capacity")]
    Capacity,
    /// List the blocks that the range data would split differently; nothing is changed
    #[command(after_help = "Examples:\n  bookland range conflicts RangeMessage.xml")]
    Conflicts {
        /// New range data to try, instead of the data in use
        file: Option<PathBuf>,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let line = |range: &AgencyRange| range_line(registry.ranges(), range);
        let range = match self {
            Self::Add { range, used_through, note } => registry.add_range(
                &actor,
                &NewRange { range, used_through: Marks::new(used_through), note },
            )?,
            Self::Set { range, used_through, close, open, note } => {
                let closed = (close || open).then_some(close);
                let change = RangeChange { used_through: Marks::new(used_through), closed, note };
                registry.change_range(&actor, range, &change)?
            }
            Self::Remove { range } => {
                let removed = registry.remove_range(&actor, range)?;
                return list(context, [removed], |range| format!("{} is removed", range.range));
            }
            Self::List => return list(context, registry.agency_ranges(&actor)?, line),
            Self::Map => return map(context, &registry, &actor),
            Self::Capacity => return list(context, registry.capacity(&actor)?, capacity_line),
            Self::Conflicts { file } => return conflicts(context, &registry, &actor, file),
        };
        list(context, [range], line)
    }
}

fn range_line(ranges: Ranges, range: &AgencyRange) -> String {
    let runs: Vec<_> =
        range.given_out.iter().map(|run| run.hyphenated_with(ranges).to_string()).collect();
    let remarks = [
        range.used_through.map(|it| format!("used through {}", it.hyphenated_with(ranges))),
        (!runs.is_empty()).then(|| format!("used {}", runs.join(" and "))),
        (range.state != BlockState::Open).then(|| range.state.to_string()),
        range.note.clone(),
    ];
    let remarks: String = remarks.into_iter().flatten().map(|it| format!(", {it}")).collect();
    format!("{} {}  {}{remarks}", range.scheme.label(), range.range, counted(range.size, "number"))
}

fn capacity_line(capacity: &Capacity) -> String {
    let Capacity { scheme, size, total, left, granted_per_year: pace, .. } = capacity;
    let what = match size {
        1 => format!("{}s", scheme.label()),
        size => format!("{} blocks of {size}", scheme.label()),
    };
    let end = match capacity.runs_out {
        Some(day) if *left > 0 => format!("; at {pace} a year, until {}", day.strftime("%Y-%m")),
        _ => String::new(),
    };
    format!("{what:<22}  {left} left of {total}{end}")
}

fn map(context: &Context, registry: &Registry, actor: &Actor) -> anyhow::Result<Outcome> {
    for map in registry.range_maps(actor)? {
        let runs = map.segments.iter().map(|run| {
            let holds = match run.block_size.filter(|size| *size > 1 && run.size % size == 0) {
                Some(size) => format!("{} of {size}", counted(run.size / size, "block")),
                None => counted(run.size, "number"),
            };
            let shade = if run.state == SegmentState::Free { '·' } else { '#' };
            format!("{shade} {:<9}  {:<37}  {holds}", run.state, run.span)
        });
        let heading = range_line(registry.ranges(), &map.range);
        Sheet::default().line("range", heading).lines("", runs).print(context, &map)?;
    }
    Ok(Outcome::Clean)
}

fn conflicts(
    context: &Context,
    registry: &Registry,
    actor: &Actor,
    file: Option<PathBuf>,
) -> anyhow::Result<Outcome> {
    let read = |file| anyhow::Ok(bookland_formats::ranges::read(Input::open(file)?)?.compile()?);
    let table = file.map(read).transpose()?;
    let data = table.as_ref().map_or(registry.ranges(), |table| table.ranges());
    let found = registry.range_conflicts(actor, data)?;
    list(context, &found, |conflict| {
        let fate = match conflict.new_prefix.as_ref().zip(conflict.new_size) {
            Some((prefix, size)) => format!("would start in {prefix}, a prefix of {size} numbers"),
            None => "would be unassigned".to_owned(),
        };
        format!("{}, a block of {}, {fate}", conflict.block.prefix, conflict.block.size)
    })?;
    let count = counted(found.len(), "block");
    tell(&format!("{count} in conflict with the range data of {}", data.day()));
    Ok(Outcome::from_problems(!found.is_empty()))
}
