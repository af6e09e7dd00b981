//! Titles as a deposit of books for Crossref, by its schema 5.4.0.

use std::io::Write;

use bookland_id::Number;
use bookland_record::{Contributor, Funder, PartialDate, Prose, Record, Role, Series, Title};

use super::markup::Node;
use super::{Outgoing, WriteOptions};
use crate::{Error, Result};

const START: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<doi_batch version="5.4.0" xmlns="http://www.crossref.org/schema/5.4.0"
    xmlns:jats="http://www.ncbi.nlm.nih.gov/JATS1" xmlns:fr="http://www.crossref.org/fundref.xsd"
    xmlns:ai="http://www.crossref.org/AccessIndicators.xsd">"#;
/// The schema demands an address. No mail is ever delivered to this one.
const NO_ADDRESS: &str = "unknown@example.invalid";
const MOST_ISBNS: usize = 100;

pub(super) struct Writer<W> {
    out: W,
}

/// Text that is cut at the schema's limit.
fn within<'a>(name: &'a str, text: &str, most: usize) -> Option<Node<'a>> {
    Node::text(name, &text.chars().take(most).collect::<String>())
}

impl<W: Write> Writer<W> {
    pub(super) fn new(mut out: W, options: &WriteOptions<'_>) -> Result<Self> {
        let (stamp, sender) =
            (options.sent.strftime("%Y%m%d%H%M%S%3f").to_string(), &options.sender);
        let depositor = Node::new("depositor")
            .with(within("depositor_name", sender, 130))
            .with(within("email_address", options.email.as_deref().unwrap_or(NO_ADDRESS), 200));
        let head = Node::new("head")
            .with_code("doi_batch_id", format!("bookland-{stamp}"))
            .with_code("timestamp", stamp)
            .with([depositor])
            .with(within("registrant", sender, 255));
        writeln!(out, "{START}")?;
        head.send(1, &mut out)?;
        writeln!(out, "  <body>")?;
        Ok(Self { out })
    }

    pub(super) fn write(&mut self, sent: &Outgoing<'_>) -> Result<()> {
        let book = book(&sent.record.title, sent.forms).map_err(Error::limit)?;
        Ok(book.send(2, &mut self.out)?)
    }

    pub(super) fn finish(mut self) -> Result<()> {
        writeln!(self.out, "  </body>\n</doi_batch>")?;
        Ok(self.out.flush()?)
    }
}

fn is_online(form: &Record) -> bool {
    form.product.form.is_some_and(|form| form.is_digital())
}

/// The error says why Crossref could not take it.
fn book<'a>(title: &Title, forms: &[Record]) -> Result<Node<'a>, &'static str> {
    let (doi, page) = title
        .doi
        .as_ref()
        .zip(title.url.as_ref())
        .ok_or("a deposit needs a DOI and a landing page")?;
    let doi = doi.to_string();
    let is_taken = |(prefix, suffix): (&str, &str)| {
        (7..=12).contains(&prefix.len())
            && !prefix[3..].contains('.')
            && suffix.chars().count() <= 200
    };
    doi.split_once('/')
        .filter(|halves| is_taken(*halves))
        .ok_or("Crossref has no DOI of this shape")?;
    let house = [&title.publisher, &title.imprint]
        .into_iter()
        .find_map(|it| within("publisher_name", &it.name, 255));
    let place =
        within("publisher_place", &title.city, 255).filter(|_| title.city.chars().count() > 1);
    let publisher =
        Node::new("publisher").with([house.ok_or("a deposit needs a publisher")?]).with(place);
    let dates: Vec<_> = [(true, "online"), (false, "print")]
        .into_iter()
        .filter_map(|(online, medium)| {
            let dates =
                forms.iter().filter(|it| is_online(it) == online).filter_map(|it| it.product.date);
            Some(
                date(dates.filter(|it| (1400..=2200).contains(&it.year())).min()?)
                    .attributed("media_type", medium),
            )
        })
        .collect();
    dates.first().ok_or("a deposit needs a date of publication")?;

    let series = title.series.iter().find(|it| it.issn.is_some() && !it.title.is_empty());
    let mut metadata =
        Node::new(if series.is_some() { "book_series_metadata" } else { "book_metadata" })
            .with(series.map(series_metadata))
            .with(contributors(title))
            .with([Node::new("titles")
                .with_text("title", &title.title)
                .with_text("subtitle", &title.subtitle)])
            .with(summary(&title.blurb))
            .with(series.and_then(|it| within("volume", &it.number, 32)))
            .with(title.edition.number.map(|number| Node::code("edition_number", number)))
            .with(dates)
            .with(isbns(forms))
            .with([publisher])
            .with(funding(&title.funders))
            .with(title.licence.as_ref().map(|it| {
                Node::new("ai:program")
                    .attributed("name", "AccessIndicators")
                    .with_text("ai:license_ref", it.link().as_str())
            }))
            .with([Node::new("doi_data")
                .with_text("doi", &doi)
                .with_text("resource", page.as_str())]);
    if let Some(code) = title.languages.first().and_then(|it| it.two_letters()) {
        metadata.set_attribute("language", code);
    }
    let is_edited = title.authors().next().is_some_and(|it| role(it) == Some("editor"));
    Ok(Node::new("book")
        .attributed("book_type", if is_edited { "edited_book" } else { "monograph" })
        .with([metadata]))
}

fn date<'a>(date: PartialDate) -> Node<'a> {
    let part = |name, part: Option<i8>| part.map(|part| Node::code(name, format!("{part:02}")));
    Node::new("publication_date")
        .with(part("month", date.month()))
        .with(part("day", date.day()))
        .with_code("year", date.year())
}

fn isbns<'a>(forms: &[Record]) -> Vec<Node<'a>> {
    let isbn = |form: &Record| {
        let Some(Number::Isbn(isbn)) = form.number else { return None };
        Some(
            Node::code("isbn", isbn.compact())
                .attributed("media_type", if is_online(form) { "electronic" } else { "print" }),
        )
    };
    let all: Vec<_> = forms.iter().filter_map(isbn).take(MOST_ISBNS).collect();
    if all.is_empty() { vec![Node::new("noisbn").attributed("reason", "monograph")] } else { all }
}

fn series_metadata<'a>(series: &Series) -> Node<'a> {
    Node::new("series_metadata")
        .with([Node::new("titles").with_text("title", &series.title)])
        .with(series.issn.map(|issn| Node::code("issn", issn.hyphenated())))
}

/// Crossref has no use for the other roles.
fn role(contributor: &Contributor) -> Option<&'static str> {
    match contributor.role {
        Role::AUTHOR | Role::CO_AUTHOR | Role::COMPOSER => Some("author"),
        Role::EDITOR | Role::CHIEF_EDITOR | Role::VOLUME_EDITOR | Role::COMPILER => Some("editor"),
        Role::TRANSLATOR => Some("translator"),
        _ => None,
    }
}

fn contributors<'a>(title: &Title) -> Option<Node<'a>> {
    let named = title
        .contributors
        .iter()
        .filter(|it| !it.name.is_empty())
        .filter_map(|it| Some((it, role(it)?)));
    let all = named.enumerate().map(|(place, (contributor, role))| {
        let sequence = if place == 0 { "first" } else { "additional" };
        person(contributor).attributed("sequence", sequence).attributed("contributor_role", role)
    });
    Some(Node::new("contributors").with(all)).filter(|it| !it.children.is_empty())
}

fn person<'a>(contributor: &Contributor) -> Node<'a> {
    let (given, surname) = contributor.given_and_surname();
    let fits = |part: &str| {
        part.chars().count() <= 60 && !part.contains(|c: char| c.is_numeric() || c == '?')
    };
    if contributor.corporate || surname.is_empty() || !fits(&given) || !fits(&surname) {
        return within("organization", &contributor.name, 511).unwrap_or_default();
    }
    let institution = within("institution_name", &contributor.affiliation, 1024)
        .map(|it| Node::new("institution").with([it]));
    Node::new("person_name")
        .with_text("given_name", &given)
        .with_text("surname", &surname)
        .with(institution.map(|it| Node::new("affiliations").with([it])))
        .with(
            contributor
                .any_orcid()
                .map(|id| Node::code("ORCID", format!("https://orcid.org/{}", id.hyphenated()))),
        )
}

fn summary<'a>(blurb: &Prose) -> Option<Node<'a>> {
    let paragraphs = blurb.paragraphs().filter_map(|it| Node::text("jats:p", it));
    (!blurb.is_empty()).then(|| Node::new("jats:abstract").with(paragraphs))
}

fn funding<'a>(funders: &[Funder]) -> Option<Node<'a>> {
    let says = |name, text: &str| Some(Node::text("fr:assertion", text)?.attributed("name", name));
    let group = |funder: &Funder| {
        let id = funder.id.as_ref().map_or("", |it| it.as_str());
        // An identifier from ROR stands in the place of the name.
        let (name, kind) = if id.contains("ror.org/") {
            ("", "ror")
        } else {
            (&*funder.name, "funder_identifier")
        };
        let all = [says("funder_name", name), says(kind, id), says("award_number", &funder.grant)];
        Node::new("fr:assertion").attributed("name", "fundgroup").with(all.into_iter().flatten())
    };
    (!funders.is_empty()).then(|| {
        Node::new("fr:program").attributed("name", "fundref").with(funders.iter().map(group))
    })
}
