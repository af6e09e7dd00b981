use std::io::{self, IsTerminal};

use bookland_id::{Block, Scheme};
use bookland_record::Form;
use bookland_registry::{Actor, Assigned, Assignment, RegistrantId, Registry, RequestKey, Twins};

use super::details::Details;
use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{confirm, printable};

const STARTS: [&str; 3] = ["new_format_of", "new_edition_of", "record"];

/// Give a title the next free number for each of its forms
#[derive(clap::Args)]
#[command(mut_arg("title", |title| title.required_unless_present_any(STARTS)))]
#[command(after_help = "Examples:
  bookland assign --title \"A New Book\" --form paperback --form epub --language eng --date 2027-03-01
  bookland assign --new-format-of 978-0-571-24232-0 --form pdf --date 2027-09-01")]
pub struct Args {
    /// Such as hardback, paperback, epub or pdf; repeat it for each form
    #[arg(long, value_delimiter = ',', required_unless_present_any = ["new_edition_of", "record", "instrument"])]
    form: Vec<Form>,
    /// Take the title from this number, for further forms of it
    #[arg(long, value_name = "NUMBER", conflicts_with_all = ["new_edition_of", "record"])]
    new_format_of: Option<String>,
    /// Take the title from this number, for its next edition
    #[arg(long, value_name = "NUMBER", conflicts_with = "record")]
    new_edition_of: Option<String>,
    /// The block to draw on
    #[arg(long, value_name = "PREFIX")]
    block: Option<Block>,
    /// isbn, ismn or issn, where the block or material does not tell
    #[arg(long)]
    scheme: Option<Scheme>,
    /// Use this number and not the next; repeat it for each form
    #[arg(long)]
    number: Vec<String>,
    /// The number is already on this product: an old title, or a bought-in one
    #[arg(long, requires = "number")]
    backlist: bool,
    /// Keep it out of the public register until it is published
    #[arg(long)]
    embargo: bool,
    /// A name for this request; sent again, it gives the same answer and uses no further number
    #[arg(long)]
    key: Option<RequestKey>,
    /// In an agency's registry, on whose behalf
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
    /// In an agency's registry, draw on a shared block: for a self-publisher or a deposit copy
    #[arg(long, conflicts_with_all = ["block", "number"])]
    shared: bool,
    /// For music, also number the part for this instrument or voice; may be repeated
    #[arg(long, value_name = "NAME")]
    instrument: Vec<String>,
    #[command(flatten)]
    details: Details,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let origin = self.new_format_of.as_ref().or(self.new_edition_of.as_ref());
        let origin = origin.map(|text| shown::number(context, text)).transpose()?;
        let start = match origin.map(|number| registry.entry(&actor, number)).transpose()? {
            Some(entry) if self.new_format_of.is_some() => entry.new_format()?,
            Some(entry) => entry.new_edition()?,
            None => {
                let record = self.details.record()?.unwrap_or_default();
                Assignment::new(record.title, vec![record.product])
            }
        };
        let mut assignment = start.described_from(origin, |it| self.describe(context, it))?;
        let assign = if self.shared { Registry::assign_single } else { Registry::assign };
        let assigned = asking_about_twins("Number it again?", "no number was used", |twins| {
            assignment.twins = twins;
            assign(&registry, &actor, &assignment)
        })??;
        shown::assigned(context, &assigned)?;
        shown::note_lacks(&assigned.entries);
        Ok(Outcome::Clean)
    }

    fn describe(&self, context: &Context, assignment: &mut Assignment) -> anyhow::Result<()> {
        self.details.describe_title(&mut assignment.title)?;
        let start = assignment.products.pop().unwrap_or_default();
        let mut described = Ok(());
        assignment.products = start.in_forms(&self.form, &self.instrument, |it| {
            if described.is_ok() {
                described = self.details.describe_product(it);
            }
        });
        described?;
        let numbers = self.number.iter().map(|text| shown::number(context, text));
        assignment.numbers = numbers.collect::<anyhow::Result<_>>()?;
        assignment.registrant = self.registrant.or(assignment.registrant);
        assignment.scheme = self.scheme.or(assignment.scheme);
        assignment.embargoed |= self.embargo;
        (assignment.block, assignment.backlist) = (self.block, self.backlist);
        assignment.key.clone_from(&self.key);
        Ok(())
    }
}

/// A person is asked before a product gets a second number. A script is warned, and goes on.
pub(super) fn asking_about_twins(
    question: &str,
    if_not: &str,
    mut request: impl FnMut(Twins) -> bookland_registry::Result<Assigned>,
) -> anyhow::Result<bookland_registry::Result<Assigned>> {
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        let error = match request(Twins::Refuse) {
            Err(error)
                if error.refusal().is_some_and(|it| it.message.code() == "already-numbered") =>
            {
                error
            }
            result => return Ok(result),
        };
        if !confirm(&format!("{}.\n{question}", printable(&error.to_string())))? {
            return Err(crate::outcome::refused(if_not));
        }
    }
    Ok(request(Twins::Warn))
}
