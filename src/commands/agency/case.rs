use bookland_id::Ranges;
use bookland_record::Record;
use bookland_registry::agency::{Case, CaseId, CaseKind, CaseState, NewCase, Resolution};
use bookland_registry::{Actor, Cursor, Paging, all_pages};

use super::sheet::{Sheet, day, list, paged};
use crate::commands::catalogue::details::Details;
use crate::commands::catalogue::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Reports that a number is wrong, or on two publications
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:\n  bookland case list --state open")]
pub enum Command {
    /// Open a case about a number
    #[command(after_help = "Examples:
  bookland case open 978-951-8900-00-2 duplicate \"It is on two different novels\"")]
    Open {
        /// The ISBN, ISMN or ISSN
        number: String,
        /// error or duplicate
        kind: CaseKind,
        /// What is wrong
        description: String,
        /// Who reported it
        #[arg(long, value_name = "NAME")]
        reporter: Option<String>,
        /// Where to tell the reporter the outcome
        #[arg(long, value_name = "ADDRESS")]
        email: Option<String>,
    },
    /// List cases, newest first
    #[command(after_help = "Examples:\n  bookland case list --state open")]
    List {
        /// open, corrected, voided or dismissed
        #[arg(long)]
        state: Option<CaseState>,
    },
    /// Show a case
    #[command(after_help = "Examples:\n  bookland case show 3")]
    Show {
        /// The case's id
        id: CaseId,
    },
    /// Close a case with a correction: the number stays, and its record may change
    #[command(after_help = "Examples:
  bookland case correct 3 --reason \"The title was mistyped\" --title \"Tide Tables\"")]
    Correct {
        /// The case's id
        id: CaseId,
        /// What was found; the registrant and the reporter are told
        #[arg(long, value_name = "TEXT")]
        reason: String,
        /// The number that the other publication has been given instead
        #[arg(long, value_name = "NUMBER")]
        replacement: Option<String>,
        #[command(flatten)]
        details: Box<Details>,
    },
    /// Close a case by making its number void
    #[command(after_help = "Examples:
  bookland case void 3 --reason \"Printed on two books\" --renumber")]
    Void {
        /// The case's id
        id: CaseId,
        /// What was found; the registrant and the reporter are told
        #[arg(long, value_name = "TEXT")]
        reason: String,
        /// Give its publication the next free number
        #[arg(long)]
        renumber: bool,
        /// The number that its publication has been given instead
        #[arg(long, value_name = "NUMBER", conflicts_with = "renumber")]
        replacement: Option<String>,
    },
    /// Close a case in which nothing was wrong
    #[command(after_help = "Examples:\n  bookland case dismiss 3 --reason \"It is a reprint\"")]
    Dismiss {
        /// The case's id
        id: CaseId,
        /// What was found; the registrant and the reporter are told
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let number = |text: Option<String>| text.map(|it| shown::number(context, &it)).transpose();
        let line = |case: &Case| line(registry.ranges(), case);
        let (id, resolution) = match self {
            Self::Open { number, kind, description, reporter, email } => {
                let number = shown::number(context, &number)?;
                let new = NewCase { number, kind, description, reporter, email };
                return list(context, [registry.open_case(&actor, &new)?], line);
            }
            Self::List { state } => {
                return paged(
                    context,
                    all_pages(|paging| registry.cases(&actor, state, paging)),
                    line,
                );
            }
            Self::Show { id } => {
                let case = registry.case(&actor, id)?;
                return Sheet::default()
                    .line("case", line(&case))
                    .lines("registrant", case.registrant)
                    .lines("reported by", case.reporter.iter().chain(&case.email))
                    .line("report", &case.description)
                    .lines("closed", case.closed_at.map(day))
                    .lines("finding", &case.note)
                    .print(context, &case);
            }
            Self::Correct { id, reason, replacement, details } => {
                let mut resolution = Resolution::new(CaseState::Corrected, reason);
                resolution.replacement = number(replacement)?;
                // A number that its registrant has not reported has no entry.
                let before = match registry.entry(&actor, registry.case(&actor, id)?.number) {
                    Err(error) if error.refusal().is_some() => Record::default(),
                    entry => entry?.record.unwrap_or_default(),
                };
                let mut record = details.record()?.unwrap_or_else(|| before.clone());
                details.describe_title(&mut record.title)?;
                details.describe_product(&mut record.product)?;
                if record != before {
                    (resolution.title, resolution.product) =
                        (Some(record.title), Some(record.product));
                }
                (id, resolution)
            }
            Self::Void { id, reason, renumber, replacement } => {
                let replacement = number(replacement)?;
                (
                    id,
                    Resolution {
                        renumber,
                        replacement,
                        ..Resolution::new(CaseState::Voided, reason)
                    },
                )
            }
            Self::Dismiss { id, reason } => (id, Resolution::new(CaseState::Dismissed, reason)),
        };
        list(context, [registry.close_case(&actor, id, &resolution, None)?], line)
    }
}

/// Only a void number has a replacement. One that stays was shared with another publication.
fn instead(ranges: Ranges, named: Option<bookland_id::Number>, is_void: bool) -> String {
    let words = if is_void { "instead" } else { "the other publication has" };
    named.map(|it| format!("; {words} {}", it.hyphenated_with(ranges))).unwrap_or_default()
}

fn line(ranges: Ranges, case: &Case) -> String {
    let Case { id, state, kind, display, .. } = case;
    let instead = instead(ranges, case.replacement, *state == CaseState::Voided);
    format!("{id}  {}  {state:<9}  {kind:<9}  {display}{instead}", day(case.opened_at))
}

/// List an agency's void numbers, corrections and take-overs, oldest first
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland changes --after 1042 --json")]
pub struct Changes {
    /// Only what came after the change with this cursor
    #[arg(long, value_name = "CURSOR")]
    after: Option<Cursor>,
}

impl Changes {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let page = |it: Paging| registry.changes(Paging { after: it.after.or(self.after), ..it });
        paged(context, all_pages(page), |it| {
            let holder = it.holder.as_ref().map(|name| format!(" to {name}")).unwrap_or_default();
            let instead =
                instead(registry.ranges(), it.replacement.or(it.other), it.other.is_none());
            format!(
                "{}  {}  {:<11}  {}{holder}{instead}",
                it.cursor,
                day(it.at),
                it.change,
                it.display
            )
        })
    }
}
