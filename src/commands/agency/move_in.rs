use std::path::PathBuf;

use bookland_formats::input::Input;
use bookland_id::ranges::GroupPrefix;
use bookland_record::DateOrder;
use bookland_registry::Actor;
use bookland_registry::agency::{Column, MoveIn, MovedIn};

use super::sheet::list;
use crate::commands::catalogue::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, tell};

/// Bring an existing agency's registrants, blocks and numbers in from spreadsheets
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland move-in publishers.xlsx --dry-run
  bookland move-in publishers.csv blocks.csv numbers.csv --map name=Kustantaja
  bookland move-in codes.csv --group 978-951")]
pub struct Args {
    /// Tables of registrants, blocks or numbers, or a Global Register file
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Report what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// The files list every number ever used, so a block with none listed may be opened
    #[arg(long)]
    complete: bool,
    /// Take a field from the column with this heading, as in name=Kustantaja; may be repeated
    #[arg(long, value_name = "FIELD=HEADING", value_parser = mapping)]
    map: Vec<(Column, String)>,
    /// How dates such as 03/04/2027 are meant: dmy, mdy or ymd
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The group of bare registrant codes in the prefix column, such as 978-951, or 979-0 for ISMNs
    #[arg(long, value_name = "GROUP")]
    group: Option<GroupPrefix>,
}

fn counts(registrants: u64, blocks: u64, numbers: u64) -> String {
    let (registrants, blocks) = (counted(registrants, "registrant"), counted(blocks, "block"));
    format!("{registrants}, {blocks} and {}", counted(numbers, "number"))
}

/// What a move without faults did, or would do.
fn summarise(moved: &MovedIn) {
    let (start, would) = if moved.stored { ("", "") } else { ("dry run: ", " would be") };
    let added = counts(moved.registrants, moved.blocks, moved.numbers);
    tell(&format!("{start}{added}{would} added"));
    if moved.filled_registrants + moved.filled_blocks + moved.filled_numbers > 0 {
        let filled = counts(moved.filled_registrants, moved.filled_blocks, moved.filled_numbers);
        tell(&format!("{filled}{would} filled in"));
    }
    if moved.opened_blocks > 0 {
        let opened = counted(moved.opened_blocks, "block");
        tell(&format!("{opened}{would} opened, since the use is now known"));
    }
    if moved.closed_blocks > 0 {
        tell(&format!(
            "closed, since nothing says how far they are used: {}; see `bookland block set \
             --used-through NUMBER --open`, or --complete",
            counted(moved.closed_blocks, "block")
        ));
    }
}

fn mapping(text: &str) -> Result<(Column, String), String> {
    let (column, heading) = text.split_once('=').ok_or("write it as FIELD=HEADING")?;
    Ok((column.parse()?, heading.to_owned()))
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let Self { files, dry_run, complete, map: mapping, date_order, group } = self;
        let inputs = files.iter().map(Input::open).collect::<Result<_, _>>()?;
        let options = MoveIn { dry_run, complete, mapping, date_order };
        let moved = registry.move_in_with_group(&Actor::operator(), inputs, &options, group)?;
        if context.json {
            list(context, [&moved], |_| String::new())?;
        } else {
            moved.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
            list(context, &moved.faults, ToString::to_string)?;
        }
        match moved.faults.len() {
            0 => {
                if !context.json {
                    shown::warn_of_moves(&moved.moves);
                    crate::registry::warn(&moved.kept_prefixes);
                    shown::tell_moves(registry.ranges(), &moved.moves);
                }
                summarise(&moved);
            }
            faults => {
                tell(&format!("nothing was stored: mend the {} first", counted(faults, "fault")))
            }
        }
        Ok(Outcome::from_problems(!moved.faults.is_empty()))
    }
}
