//! Headings that are put together from a thing, a count and a form: `Contributor 2 role`,
//! `BISAC 1`, `GBP price paperback`, `publication_pdf_isbn`.

use bookland_record::{Currency, Fits, Role, SubjectScheme};

use super::field::form_in_heading;
use super::{Field, Meaning};

fn is_among(all: &str, word: &str) -> bool {
    all.split(' ').any(|it| it == word)
}

pub(super) fn meaning(text: &str, words: &[&str]) -> Option<Meaning> {
    let counts: Vec<u8> = words.iter().filter_map(|word| word.parse().ok()).collect();
    let bare: Vec<_> = words.iter().copied().filter(|word| word.parse::<u8>().is_err()).collect();
    let counted = |meaning| Meaning { ordinal: counts.first().copied(), ..meaning };
    // Of a person's several affiliations, only the first is read.
    let person = person(&bare).filter(|_| counts.get(1).is_none_or(|inner| *inner == 1));
    let person = person.filter(|it| !counts.is_empty() || !matches!(it.field, Field::Names(_)));
    (person.or_else(|| price(text, &bare)).map(counted))
        .or_else(|| subjects(&bare))
        .or_else(|| file_link(words))
        .or_else(|| of_publication(words))
}

/// `PDF URL` and `EPUB link`.
fn file_link(words: &[&str]) -> Option<Meaning> {
    let [form, "url" | "link"] = words else { return None };
    let form = form_in_heading(form).filter(|it| Fits::Digital.suits(*it))?;
    Some(Meaning {
        form: Some(form),
        ..Field::Declared(bookland_record::Field::named("file_url")?).into()
    })
}

fn person(words: &[&str]) -> Option<Meaning> {
    let (role, part) = match words {
        ["author" | "creator", part @ ..] => (Role::AUTHOR, part),
        ["contributor" | "contribution" | "person", part @ ..] => (Role::CONTRIBUTOR, part),
        // A publisher's own list of roles, as in `OBP Role Name`.
        [_, "role", "name"] => return Some(Field::Role.into()),
        _ => return None,
    };
    Some(Meaning::from(match &*part.concat() {
        "" | "name" | "fullname" => Field::Names(role),
        "firstname" | "givenname" | "forename" | "firstnames" => Field::GivenName,
        "lastname" | "surname" | "familyname" => Field::Surname,
        "role" | "type" | "function" | "rolecode" => Field::Role,
        "orcid" | "orcidid" => Field::Orcid,
        "bio" | "biography" | "biographicalnote" => Field::Biography,
        "affiliation" | "institution" | "affiliationinstitutionname" => Field::Affiliation,
        _ => return None,
    }))
}

fn subjects(words: &[&str]) -> Option<Meaning> {
    const NOISE: &str = "subject subjects code codes main primary secondary additional category categories classification qualifier qualifiers";
    let [name] = words.iter().filter(|word| !is_among(NOISE, word)).collect::<Vec<_>>()[..] else {
        return None;
    };
    let scheme = SubjectScheme::ALL
        .iter()
        .find(|it| it.word() == *name || it.label().eq_ignore_ascii_case(name))?;
    Some(Field::Subjects(*scheme).into())
}

/// The country that a word in the heading of a price names, among those that share the euro.
pub(crate) fn euro_market(word: &str) -> Option<&'static str> {
    match word {
        "d" => Some("DE"),
        "a" => Some("AT"),
        word => "DE AT FR ES IT NL BE IE PT FI".split(' ').find(|it| it.eq_ignore_ascii_case(word)),
    }
}

/// The currency of a word that names one, or names a market that has only one.
fn currency(word: &str) -> Option<Currency> {
    Currency::from_code(match word {
        "us" | "usa" => "USD",
        "uk" | "gb" => "GBP",
        "ca" | "canada" => "CAD",
        "eu" | "euro" | "euros" => "EUR",
        "au" | "australia" => "AUD",
        "nz" => "NZD",
        "ch" => "CHF",
        word if euro_market(word).is_some() => "EUR",
        // These codes are words too.
        "all" | "top" | "try" | "cup" | "pen" | "mad" => return None,
        code => return Currency::from_code(&code.to_ascii_uppercase()),
    })
}

fn price(text: &str, words: &[&str]) -> Option<Meaning> {
    const PRICE: &str = "price rrp msrp srp preis ladenpreis prix precio pvp prezzo preco prijs hinta pris cena 定價 定价 価格";
    const NOISE: &str =
        "list unit retail publication cover recommended suggested amount in currency code";
    let signed = [('£', Currency::GBP), ('€', Currency::EUR)]
        .into_iter()
        .find(|(sign, _)| text.contains(*sign));
    let named = words.iter().find_map(|word| currency(word)).or(signed.map(|(_, it)| it));
    let is_price =
        words.iter().any(|word| is_among(PRICE, word) || *word == "list" && named.is_some());
    let others = words
        .iter()
        .filter(|it| !is_among(PRICE, it) && !is_among(NOISE, it) && currency(it).is_none());
    let others = others.copied().collect::<Vec<_>>().join(" ");
    let form = if others.is_empty() { None } else { Some(form_in_heading(&others)?) };
    let field = if words.contains(&"currency") { Field::Currency } else { Field::Price(named) };
    is_price.then_some(Meaning { form, ..field.into() })
}

/// `publication_paperback_width_mm`, and `publication_pdf_location_1_full_text_url`.
fn of_publication(words: &[&str]) -> Option<Meaning> {
    let [form, rest @ ..] = words.strip_prefix(&["publication"]).unwrap_or(words) else {
        return None;
    };
    let is_plain = words.first() != Some(&"publication") && rest.len() < 2;
    let form = form_in_heading(form).filter(|_| !is_plain)?;
    let inner = Meaning::of(&rest.strip_prefix(&["location", "1"]).unwrap_or(rest).join(" "))?;
    let is_number = inner.is_number() && words.first() == Some(&"publication");
    (inner.form.is_none() && (is_number || inner.field.may_differ_by_form()))
        .then_some(Meaning { form: Some(form), ..inner })
}
