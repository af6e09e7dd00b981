//! `block release` and `block held`.

use std::io::{self, IsTerminal};

use bookland_id::{Block, Ranges};
use bookland_registry::{Actor, Registry, Release, Released, WithheldState, all_pages};

use super::shown;
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output::{self, counted, tell};
use crate::registry::warn;

/// A block may have thousands of gaps. `--json` gives them all.
const MOST_RUNS: usize = 40;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Vouch that listed numbers and gaps were never used, so that they can be assigned
    ///
    /// It never frees a number that has a record, that a file gave a title or plainly named, or
    /// that is up to --used-through. A held number is released only when it is named alone.
    /// A terminal shows the numbers and asks first.
    #[command(after_help = "Examples:
  bookland block release 978-0-571 --dry-run
  bookland block release 978-0-571 --reason \"Checked against our own records\"
  bookland block release 978-0-571-00010-4..978-0-571-00019-7 --reason \"Never used\"")]
    Release {
        /// A prefix, FIRST..LAST, or one number
        #[arg(value_name = "PREFIX|FIRST..LAST|NUMBER")]
        numbers: Block,
        /// How you know; kept in the history
        #[arg(long, value_name = "TEXT", required_unless_present = "dry_run")]
        reason: Option<String>,
        /// Show what would be released, and change nothing
        #[arg(long)]
        dry_run: bool,
        /// Do not ask
        #[arg(long)]
        yes: bool,
    },
    /// List a block's doubts and its held and listed numbers, with the file and row behind each
    #[command(after_help = "Examples:\n  bookland block held 978-0-571")]
    Held {
        /// The block, or a number in it
        prefix: Block,
    },
}

impl Command {
    pub fn run(self, context: &Context, registry: &Registry) -> anyhow::Result<Outcome> {
        let (actor, ranges) = (Actor::operator(), registry.ranges());
        match self {
            Self::Held { prefix } => {
                let all = all_pages(|paging| registry.withheld(&actor, prefix, paging));
                let count = shown::each(context, all, |it| {
                    let state = if it.state == WithheldState::InDoubt {
                        "in doubt"
                    } else {
                        it.state.as_str()
                    };
                    format!("{:<17}  {state:<8}  {}", it.display, it.source)
                })?;
                if count == 0 {
                    tell("no number of this block is listed, held or in doubt");
                }
            }
            Self::Release { numbers, reason, dry_run, yes } => {
                let mut release = Release::new(numbers, &reason.unwrap_or_default());
                release.dry_run = true;
                let asks =
                    !dry_run && !yes && io::stdin().is_terminal() && io::stderr().is_terminal();
                if asks {
                    let preview = registry.release(&actor, &release)?;
                    run_lines(ranges, &preview).iter().for_each(|line| tell(line));
                    warn(&preview.warnings);
                    let question = format!(
                        "Is it certain that no book has any of these {}?",
                        preview.released
                    );
                    if preview.released > 0 && !output::confirm(&question)? {
                        return Err(refused("nothing was released"));
                    }
                    release.seen = Some(preview.fingerprint);
                }
                release.dry_run = dry_run;
                let done = registry.release(&actor, &release)?;
                if context.json {
                    shown::each(context, [Ok(&done)], |_| String::new())?;
                } else if !asks {
                    shown::each(
                        context,
                        run_lines(ranges, &done).into_iter().map(Ok),
                        String::clone,
                    )?;
                }
                warn(if asks { &[] } else { &done.warnings });
                summarise(ranges, &done);
            }
        }
        Ok(Outcome::Clean)
    }
}

fn run_lines(ranges: Ranges<'_>, released: &Released) -> Vec<String> {
    let mut lines: Vec<_> = (released.runs.iter().take(MOST_RUNS))
        .map(|run| format!("{:<6}  {:>6}  {}", run.state, run.size, run.span(ranges)))
        .collect();
    let more = released.runs.len().saturating_sub(MOST_RUNS);
    lines
        .extend((more > 0).then(|| format!("and {} more; --json lists all", counted(more, "run"))));
    lines
}

fn summarise(ranges: Ranges<'_>, done: &Released) {
    let numbers = counted(done.released, "number");
    tell(&match (done.released, done.stored) {
        (0, _) => "there are no listed numbers or gaps here to release".to_owned(),
        (_, true) => format!("{numbers} released"),
        (_, false) => format!("dry run: {numbers} would be released"),
    });
    if let Some((before, after)) = done.before.as_ref().zip(done.after.as_ref()) {
        shown::tell_change(ranges, before, after);
    }
}
