use std::cell::Cell;

use bookland_record::Recipient;
use bookland_registry::{Actor, Filter, RegistrantId, all_pages};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{counted, tell};

/// Say what each record still lacks for a shop, a platform or Crossref
///
/// It lists the forms that the recipient takes, and exits with 1 if any of them lacks something.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland ready --for google
  bookland ready --for crossref 978-0-571-24232-0 --json")]
pub struct Args {
    /// Who is to get the records
    #[arg(long = "for", value_name = "RECIPIENT", ignore_case = true, value_parser = shown::recipients())]
    recipient: Recipient,
    /// A number in any spelling, a prefix, or words of a title, name or series
    query: Vec<String>,
    /// Only this registrant's
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let mut filter = Filter::default();
        (filter.query, filter.registrant) = (self.query.join(" "), self.registrant);
        let ready = Cell::new(0);
        let records = all_pages(|paging| registry.ready(&actor, self.recipient, &filter, paging))
            .inspect(|it| {
                ready.update(|count| count + usize::from(it.as_ref().is_ok_and(|it| it.ready)))
            });
        let count = shown::each(context, records, |it| {
            let state = if it.ready { "ready".to_owned() } else { shown::wants(&it.missing) };
            format!("{:<17}  {:<10}  {}  [{state}]", it.display, it.form.unwrap_or("-"), it.title)
        })?;
        let (ready, recipient) = (ready.get(), self.recipient.label());
        tell(&format!("{recipient}: {}, {ready} ready", counted(count, "record")));
        Ok(Outcome::from_problems(ready < count))
    }
}
