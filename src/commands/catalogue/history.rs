use bookland_registry::{Actor, Event, RegistrantId, all_pages};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Show who changed what, and when
#[derive(clap::Args)]
#[command(after_help = "With --json, each event has the record before and after.

Examples:
  bookland history 978-0-571-24232-0
  bookland history --json")]
pub struct Args {
    /// One number's history, oldest first; without it, everything, newest first
    number: Option<String>,
    /// Only this registrant's
    #[arg(long, value_name = "ID", conflicts_with = "number")]
    registrant: Option<RegistrantId>,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let line = |event: &Event| {
            let subject = match (event.subject.number(), event.subject_name()) {
                (Some(number), _) => number.hyphenated_with(registry.ranges()).into(),
                (None, Some(name)) => format!("{} {name}", event.subject.kind()),
                // Settings and the like have no id.
                (None, None) if event.subject.id() == "0" => event.subject.kind().to_owned(),
                (None, None) => format!("{} {}", event.subject.kind(), event.subject.id()),
            };
            let changes = event.changes().into_iter();
            let remarks = changes.map(|it| shown::change(&it.label, &it.before, &it.after));
            let remarks: String =
                remarks.chain(event.reason.clone()).map(|it| format!("; {it}")).collect();
            let (at, action) = (
                event.at.strftime("%Y-%m-%d %H:%M:%S UTC"),
                event.action.to_string().replace('-', " "),
            );
            format!("{at}  {subject:<17}  {action} by {}{remarks}", event.actor)
        };
        match &self.number {
            Some(text) => {
                let events = registry.history(&actor, shown::number(context, text)?)?;
                shown::each(context, events.into_iter().map(Ok), line)?
            }
            None => {
                let events = all_pages(|paging| registry.events(&actor, self.registrant, paging));
                shown::each(context, events, line)?
            }
        };
        Ok(Outcome::Clean)
    }
}
