use bookland_registry::{Actor, Join};

use super::shown;
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output::tell;

/// Say which products are forms of one title
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland title join 978-0-571-24232-0 978-0-571-24233-7 --dry-run
  bookland title split 978-0-571-24233-7")]
pub enum Command {
    /// Make the titles of these numbers one title, with all their forms
    #[command(after_help = "Where the titles differ, the first one's words are kept.

Examples:
  bookland title join 978-0-571-24232-0 978-0-571-24233-7 --dry-run
  bookland title join 978-0-571-24232-0 978-0-571-24233-7 --correction \"the subtitle was mistyped\"")]
    Join {
        /// A number of each title
        #[arg(value_name = "NUMBER", num_args = 2.., required = true)]
        numbers: Vec<String>,
        /// Why a published title was wrong; this lets it change, and stays in its history
        #[arg(long, value_name = "REASON")]
        correction: Option<String>,
        /// Show what would change, and change nothing
        #[arg(long)]
        dry_run: bool,
    },
    /// Give a product a title of its own, which can then be edited apart
    #[command(after_help = "Examples:
  bookland title split 978-0-571-24233-7")]
    Split {
        /// The product's ISBN, ISMN or ISSN
        number: String,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::Join { numbers, correction, dry_run } => {
                let mut join = Join::default();
                let numbers = numbers.iter().map(|text| shown::number(context, text));
                join.numbers = numbers.collect::<anyhow::Result<_>>()?;
                (join.correction, join.dry_run) = (correction, dry_run);
                let joined = registry.join_titles(&actor, &join).map_err(|error| {
                    match error.refusal().map(|refusal| refusal.message.code()) {
                        Some("needs-new-format" | "needs-new-edition") => {
                            refused(format!("{error} (--correction REASON)"))
                        }
                        _ => error.into(),
                    }
                })?;
                shown::assigned(context, &joined)?;
                if dry_run {
                    tell("this was a dry run, and nothing was changed");
                }
            }
            Self::Split { number } => {
                let entry = registry.split_title(&actor, shown::number(context, &number)?)?;
                shown::each(context, [Ok(entry)], shown::entry_line)?;
            }
        }
        Ok(Outcome::Clean)
    }
}
