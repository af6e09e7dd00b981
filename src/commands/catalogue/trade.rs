use std::fmt::Display;
use std::str::FromStr;

use bookland_record::{Currency, Right};
use bookland_registry::{Actor, RegistrantId};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Show or set your usual supplier, territory and currency
///
/// They hold for every record that does not name its own. An empty value takes one away.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland trade
  bookland trade --supplier \"Example Distribution\" --territory world --currency GBP")]
pub struct Args {
    /// Whom the trade orders from
    #[arg(long, value_name = "NAME")]
    supplier: Option<String>,
    /// Where your books may be sold, such as world, "GB IE" or "world except US"
    #[arg(long)]
    territory: Option<Cleared<Right>>,
    /// The currency of a price that is typed without one, such as GBP
    #[arg(long, value_name = "CODE")]
    currency: Option<Cleared<Currency>>,
    /// Where recipients can write back; Crossref sends its report there
    #[arg(long, value_name = "ADDRESS")]
    email: Option<String>,
    /// Show prices, sales rights and supply in the public register
    #[arg(long, conflicts_with = "private")]
    public: bool,
    /// Keep them out of it, as they are at first
    #[arg(long)]
    private: bool,
    /// In an agency's registry, whose terms
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
}

/// A value that an empty text takes away.
#[derive(Clone)]
struct Cleared<T>(Option<T>);

impl<T: FromStr> FromStr for Cleared<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        Some(text.trim()).filter(|it| !it.is_empty()).map(str::parse).transpose().map(Self)
    }
}

fn or_none(value: Option<impl Display>) -> String {
    value.map_or("(none)".to_owned(), |it| it.to_string())
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let before = registry.terms(&actor, self.registrant)?;
        let mut terms = before.clone();
        terms.supplier = self.supplier.or(terms.supplier);
        terms.territory = self.territory.map_or(terms.territory, |it| it.0);
        terms.currency = self.currency.map_or(terms.currency, |it| it.0);
        terms.email = self.email.or(terms.email);
        terms.public = self.public || terms.public && !self.private;
        if terms != before {
            terms = registry.set_terms(&actor, self.registrant, &terms)?;
        }
        if context.json {
            return shown::each(context, [Ok(terms)], |_| String::new()).map(|_| Outcome::Clean);
        }
        let lines = [
            ("Supplier", or_none(terms.supplier)),
            ("Territory", or_none(terms.territory)),
            ("Currency", or_none(terms.currency)),
            ("Email", or_none(terms.email)),
            ("Prices", if terms.public { "public" } else { "private" }.to_owned()),
        ];
        shown::each(context, lines.map(Ok), |(name, value)| format!("{name:<10} {value}"))?;
        Ok(Outcome::Clean)
    }
}
