use std::path::PathBuf;

use bookland_formats::input::Input;
use bookland_record::DateOrder;
use bookland_registry::Actor;
use bookland_registry::agency::{Column, MoveIn};

use super::sheet::list;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, tell};

/// Bring an existing agency's registrants, blocks and numbers in from spreadsheets
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland move-in publishers.xlsx --dry-run
  bookland move-in publishers.csv blocks.csv numbers.csv --map name=Kustantaja")]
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
}

fn mapping(text: &str) -> Result<(Column, String), String> {
    let (column, heading) = text.split_once('=').ok_or("write it as FIELD=HEADING")?;
    Ok((column.parse()?, heading.to_owned()))
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let Self { files, dry_run, complete, map: mapping, date_order } = self;
        let inputs = files.iter().map(Input::open).collect::<Result<_, _>>()?;
        let options = MoveIn { dry_run, complete, mapping, date_order };
        let moved = registry.move_in(&Actor::operator(), inputs, &options)?;
        if context.json {
            list(context, [&moved], |_| String::new())?;
        } else {
            moved.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
            list(context, &moved.faults, ToString::to_string)?;
        }
        let counts = format!(
            "{}, {} and {}",
            counted(moved.registrants, "registrant"),
            counted(moved.blocks, "block"),
            counted(moved.numbers, "number")
        );
        match moved.faults.len() {
            0 if moved.stored => tell(&format!("{counts} added")),
            0 => tell(&format!("dry run: {counts} would be added")),
            faults => {
                tell(&format!("nothing was stored: mend the {} first", counted(faults, "fault")))
            }
        }
        if moved.closed_blocks > 0 && moved.faults.is_empty() {
            tell(&format!(
                "closed, since nothing says how far they are used: {}; see `bookland block set \
                 --used-through NUMBER --open`, or --complete",
                counted(moved.closed_blocks, "block")
            ));
        }
        Ok(Outcome::from_problems(!moved.faults.is_empty()))
    }
}
