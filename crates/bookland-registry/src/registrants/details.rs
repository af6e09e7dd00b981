//! What the register says about a registrant.

use bookland_id::word_enum;
use std::fmt;
use std::str::FromStr;

use bookland_id::{Gtin, Isni};
use bookland_record::{Country, fold};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::error::refusal;
use crate::{Locale, Result, mail, text};

const MOST_NAMES: usize = 200;
const MOST_CONTACTS: usize = 20;
const MOST_STREET_LINES: usize = 4;

word_enum! {
    #[derive(Default)]
    #[non_exhaustive]
    pub enum RegistrantKind {
        #[default]
        Publisher = "publisher",
        /// A person who publishes their own work. Their address is never public.
        SelfPublisher = "self-publisher",
        /// A distributor or converter that numbers what its clients have not.
        Intermediary = "intermediary",
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = RegistrantDetails)]
pub struct Details {
    pub name: String,
    pub kind: RegistrantKind,
    /// Where it is based; the registry's own country if not given.
    pub country: Option<Country>,
    pub former_names: Vec<String>,
    pub imprints: Vec<String>,
    /// The first with an email address gets the notices.
    pub contacts: Vec<Contact>,
    pub address: Address,
    pub website: Option<String>,
    pub isni: Option<Isni>,
    pub san: Option<San>,
    /// A Global Location Number, which has the form of a GTIN-13.
    pub gln: Option<Gtin>,
    /// Its number in a register of companies or taxpayers.
    pub business_id: Option<String>,
    /// Its id in the agency's earlier system.
    pub reference: Option<String>,
    /// The language of its notices and invoices.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<Locale>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Contact {
    pub name: Option<String>,
    pub role: Option<String>,
    pub email: Option<String>,
    pub phone: Option<String>,
    pub fax: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = PostalAddress)]
pub struct Address {
    pub street: Vec<String>,
    pub postcode: Option<String>,
    pub city: Option<String>,
    pub region: Option<String>,
}

impl Details {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Where notices go.
    pub fn email(&self) -> Option<&str> {
        self.contacts.iter().find_map(|contact| contact.email.as_deref())
    }

    /// Without all that says how to reach it or tell who it is, apart from its names.
    pub(crate) fn without_contacts(&self) -> Self {
        let Self { name, kind, country, former_names, imprints, isni, .. } = self.clone();
        Self { name, kind, country, former_names, imprints, isni, ..Self::default() }
    }

    /// A tidied copy, or the first thing that is wrong.
    pub(crate) fn checked(&self, home: Country) -> Result<Self> {
        if self.gln.is_some_and(|gln| gln.digit_count() != 13) {
            return Err(refusal!(Invalid, "bad-gln", "a GLN has 13 digits").at("gln"));
        }
        let name = text::line("name", &self.name)?;
        let mut former_names = lines("former_names", &self.former_names, MOST_NAMES)?;
        former_names.retain(|former| *former != name);
        at_most("contacts", self.contacts.len(), MOST_CONTACTS)?;
        let mut contacts =
            self.contacts.iter().map(Contact::checked).collect::<Result<Vec<_>>>()?;
        contacts.retain(|contact| *contact != Contact::default());
        Ok(Self {
            name,
            country: self.country.or(Some(home)),
            former_names,
            imprints: lines("imprints", &self.imprints, MOST_NAMES)?,
            contacts,
            address: self.address.checked()?,
            website: text::web_address("website", self.website.as_deref())?,
            business_id: text::optional_line("business_id", self.business_id.as_deref())?,
            reference: text::optional_line("reference", self.reference.as_deref())?,
            language: self.language.clone(),
            ..*self
        })
    }
}

impl Contact {
    fn checked(&self) -> Result<Self> {
        let email = text::optional_line("email", self.email.as_deref())?;
        Ok(Self {
            name: text::optional_line("contact", self.name.as_deref())?,
            role: text::optional_line("role", self.role.as_deref())?,
            email: email.map(|email| mail::email("email", &email)).transpose()?,
            phone: text::optional_line("phone", self.phone.as_deref())?,
            fax: text::optional_line("fax", self.fax.as_deref())?,
        })
    }
}

impl Address {
    fn checked(&self) -> Result<Self> {
        Ok(Self {
            street: lines("street", &self.street, MOST_STREET_LINES)?,
            postcode: text::optional_line("postcode", self.postcode.as_deref())?,
            city: text::optional_line("city", self.city.as_deref())?,
            region: text::optional_line("region", self.region.as_deref())?,
        })
    }

    /// As it would stand on an envelope, without the country.
    pub fn lines(&self) -> Vec<String> {
        let town: Vec<_> = [&self.postcode, &self.city].into_iter().flatten().cloned().collect();
        let town = (!town.is_empty()).then(|| town.join(" "));
        self.street.iter().cloned().chain(town).chain(self.region.clone()).collect()
    }
}

/// Tidied, without blanks or repeats.
fn lines(field: &'static str, given: &[String], most: usize) -> Result<Vec<String>> {
    let mut kept: Vec<String> = Vec::new();
    for line in given {
        if let Some(line) = text::optional_line(field, Some(line))?
            && !kept.iter().any(|earlier| fold(earlier) == fold(&line))
        {
            kept.push(line);
            at_most(field, kept.len(), most)?;
        }
    }
    Ok(kept)
}

pub(crate) fn at_most(field: &'static str, count: usize, most: usize) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let refusal = refusal!(
        Invalid,
        "too-many",
        "there may be at most {most} entries under {field}",
        most = most,
        field = text::in_words(field)
    );
    Err(refusal.at(field))
}

/// A Standard Address Number of the book trade: six digits and a check, as in `234-5676`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct San(u32);

impl San {
    /// As it is printed.
    pub fn hyphenated(self) -> String {
        format!("{:03}-{:03}{}", self.0 / 1000, self.0 % 1000, self.check())
    }

    fn check(self) -> char {
        let sum: u32 = (0..6).map(|place| self.0 / 10_u32.pow(place) % 10 * (place + 2)).sum();
        char::from_digit((11 - sum % 11) % 11, 10).unwrap_or('X')
    }
}

impl fmt::Display for San {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06}{}", self.0, self.check())
    }
}

impl FromStr for San {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let upper = text.trim().to_ascii_uppercase();
        let compact = upper.trim_start_matches("SAN").replace(['-', ' ', ':'], "");
        let san = compact.get(..6).and_then(|body| body.parse().ok()).map(Self);
        san.filter(|san| san.to_string() == compact).ok_or_else(|| {
            format!("{text:?} is not a SAN, which is six digits and their check, as in 234-5676")
        })
    }
}

crate::text::text_in_json!(San);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_san_needs_its_check() {
        assert_eq!("SAN 234-5676".parse::<San>().unwrap().to_string(), "2345676");
        assert_eq!("000-006x".parse::<San>().unwrap().to_string(), "000006X");
        for bad in ["234-5675", "23456", "+23456X", "ääääääa", ""] {
            assert!(bad.parse::<San>().is_err(), "{bad}");
        }
    }
}
