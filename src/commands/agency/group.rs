use std::path::PathBuf;

use bookland_formats::input::Input;
use bookland_formats::ranges;
use bookland_id::ranges::GroupPrefix;
use bookland_registry::Actor;
use bookland_registry::agency::{Group, GroupChange, LengthRule};

use super::report::written;
use super::sheet::list;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, write_whole};

/// The international level: registration groups and their rules
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland group load RangeMessage.xml
  bookland group publish -o RangeMessage.xml")]
pub enum Command {
    /// Start from published range data
    #[command(after_help = "Examples:\n  bookland group load RangeMessage.xml")]
    Load {
        /// A RangeMessage.xml
        file: PathBuf,
        /// Replace the groups that are kept already
        #[arg(long)]
        replace: bool,
    },
    /// List the groups, with their agencies and registrant elements
    #[command(after_help = "Examples:\n  bookland group list")]
    List,
    /// Make a group, rename its agency or add rules to it
    #[command(after_help = "Examples:
  bookland group set 979-14 --agency \"Example\" --rule 00-19 --rule 200-699")]
    Set {
        /// Such as 978-9979
        prefix: GroupPrefix,
        /// The country, region or language area
        #[arg(long, value_name = "NAME")]
        agency: Option<String>,
        /// Registrant elements, such as 200-699, or 200-699:0 to unassign them; may be repeated
        #[arg(long, value_name = "FIRST-LAST")]
        rule: Vec<LengthRule>,
        /// Let a rule change a length that is assigned, which moves the hyphens of ISBNs in use
        #[arg(long)]
        resplit: bool,
    },
    /// Write the groups as RangeMessage.xml
    #[command(after_help = "Examples:\n  bookland group publish -o RangeMessage.xml")]
    Publish {
        /// The file to write
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::Load { file, replace } => {
                let count =
                    registry.load_groups(&actor, &ranges::read(Input::open(file)?)?, replace)?;
                let summary = serde_json::json!({ "groups": count });
                list(context, [summary], |_| format!("{} loaded", counted(count, "group")))
            }
            Self::List => list(context, registry.groups()?, line),
            Self::Set { prefix, agency, rule, resplit } => {
                let change = GroupChange { prefix, agency, rules: rule, resplit, version: None };
                list(context, [registry.change_group(&actor, &change)?], line)
            }
            Self::Publish { output } => {
                let message = registry.range_message()?;
                write_whole(&output, |out| Ok(ranges::write(&message, out)?))?;
                written(&output, message.groups.len(), "group")
            }
        }
    }
}

fn line(group: &Group) -> String {
    let elements: Vec<_> = group.rules.iter().filter_map(|rule| rule.elements()).collect();
    format!("{:<9}  {}  {}", group.prefix, group.agency, elements.join(" "))
}
