use bookland_record::{Form, Price};
use bookland_registry::Actor;

use super::assign::asking_about_twins;
use super::details::Details;
use super::shown;
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output::tell;

/// Change a record; once it is published, only as the rules allow
#[derive(clap::Args)]
#[command(after_help = "A change to the title, or to its embargo, applies to all its forms.
A flag that may be repeated replaces its whole list, so give every value that is to stay.

Examples:
  bookland edit 978-0-571-24232-0 --subtitle \"A Memoir\" --pages 240
  bookland edit 978-0-571-24232-0 --author \"A. Writer\" --correction \"name was mistyped\"")]
pub struct Args {
    /// The ISBN, ISMN or ISSN
    number: String,
    /// Such as hardback, paperback, epub or pdf
    #[arg(long)]
    form: Option<Form>,
    /// Why the record was wrong; this lets a published record change, and stays in its history
    #[arg(long, value_name = "REASON")]
    correction: Option<String>,
    /// Keep each form of the title out of the public register until it is published
    #[arg(long, conflicts_with = "no_embargo")]
    embargo: bool,
    /// Show the title in the public register now
    #[arg(long)]
    no_embargo: bool,
    #[command(flatten)]
    details: Details,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let number = shown::number(context, &self.number)?;
        let before = registry.entry(&actor, number)?;
        let mut edit = before.edit()?;
        if let Some(record) = self.details.record()? {
            if let Some(other) = record.number.filter(|other| *other != number) {
                return Err(refused(format!("that is the record of {other}, not of {number}")));
            }
            (edit.title, edit.product) = (record.title, record.product);
        }
        if let Some(form) = self.form {
            edit.product.set_form(form);
        }
        self.details.describe_title(&mut edit.title)?;
        self.details.describe_product(&mut edit.product)?;
        if edit.product.prices.iter().any(Price::lacks_currency)
            && let Some(usual) = registry.terms(&actor, before.registrant)?.currency
        {
            edit.product.change_prices_in(usual);
        }
        edit.embargoed = (self.embargo || self.no_embargo).then_some(self.embargo);
        edit.correction = self.correction;
        let edited = asking_about_twins("Change it anyway?", "nothing was changed", |twins| {
            edit.twins = twins;
            registry.edit(&actor, number, &edit)
        })?;
        let edited = edited.map_err(|error| {
            let flag = match error.refusal().map(|refusal| refusal.message.code()) {
                Some("needs-new-format") => "--new-format-of",
                Some("needs-new-edition") => "--new-edition-of",
                _ => return error.into(),
            };
            refused(format!("{error} (assign {flag} {number}, or --correction REASON)"))
        })?;
        shown::assigned(context, &edited)?;
        if let Some((before, after)) = before.record.as_ref().zip(edited.entries[0].record.as_ref())
        {
            for it in before.changes_to(after).iter().filter(|it| !it.before.is_empty()) {
                tell(&shown::change(it.label, &it.before, &it.after));
            }
        }
        shown::note_lacks(&edited.entries);
        Ok(Outcome::Clean)
    }
}
