//! Where MODS and Dublin Core keep identifiers, alone or inside an OAI-PMH or SRU response.

use bookland_id::{Diagnoser, Kind, Status};

use super::{Citation, Cited, Role, Source, place};
use crate::about::Fact;
use crate::input::{Format, Input};
use crate::xml::{self, Element, escape_as_ascii, start_tags_backwards};
use crate::{About, Result};

const CUT_OFF: &str = "the file is cut off or damaged here, so records may be missing; \
                       export or harvest it again";

pub(super) struct Reader {
    xml: xml::Reader,
    is_mods: bool,
    last_was_broken: bool,
}

impl Reader {
    pub(super) fn new(input: Input) -> Self {
        let is_mods = input.format() == Format::Mods;
        Self { xml: xml::Reader::new(input), is_mods, last_was_broken: false }
    }
}

fn kind_named(name: &str) -> Option<Kind> {
    let name = name.rsplit(':').next()?.to_ascii_lowercase().replace(['-', '_', ' '], "");
    Some(match name.trim_end_matches(['0', '1', '3']) {
        "isbn" | "eisbn" => Kind::Isbn,
        "issn" | "eissn" | "pissn" | "issnl" => Kind::Issn,
        "ismn" => Kind::Ismn,
        "ean" | "upc" | "gtin" => Kind::Gtin,
        _ => return None,
    })
}

/// The part of a text from a label on, as in `urn:isbn:…`, `ISSN: …` and `…/altIdentifier/isbn/…`.
fn labelled(text: &str) -> Vec<(Kind, &str)> {
    let lower = text.to_ascii_lowercase();
    let mut found = Vec::new();
    for (at, _) in lower.match_indices("is") {
        let Some(kind) = lower.get(at..at + 4).and_then(kind_named) else { continue };
        let after = &text[at + 4..];
        let after = ["-13", "-10", "13:", "10:", "-L"].iter().fold(after, |rest, it| {
            rest.strip_prefix(it).filter(|rest| rest.starts_with([':', ' '])).unwrap_or(rest)
        });
        let value = after.trim_start_matches([':', ' ', '/', '=', '\u{a0}']);
        let value = value.split([';', ',', '&', '/', '?']).next().unwrap_or(value);
        let value = value[..value.to_ascii_lowercase().find("is").unwrap_or(value.len())].trim();
        // A bracket after a number in a citation is its own, and so is nothing else.
        let value =
            if value.contains('(') { value } else { value.split(')').next().unwrap_or(value) };
        if value.starts_with(|c: char| c.is_ascii_digit() || (c == 'M' && kind == Kind::Ismn)) {
            found.push((kind, value.trim_end_matches('.')));
        }
    }
    found
}

/// A text that can only be an ISBN or an ISSN, though nothing says so.
fn bare(text: &str) -> Option<Kind> {
    text.bytes().all(|byte| b"0123456789Xx- ".contains(&byte)).then_some(())?;
    let (finding, digits) = (Diagnoser::default().diagnose(text), text.replace(['-', ' '], ""));
    let is_thirteen =
        digits.len() == 13 && (digits.starts_with("978") || digits.starts_with("979"));
    let is_sure = finding.status() == Status::Valid && text.contains('-');
    finding.kind().filter(|kind| {
        matches!(kind, Kind::Isbn | Kind::Issn | Kind::Ismn) && (is_thirteen || is_sure)
    })
}

fn cite(element: Element<'_>, field: String, role: Role, citations: &mut Vec<Citation>) {
    let (text, stated) =
        (element.text(), element.attributes().filter(|(name, _)| name.ends_with("type")));
    let stated: Vec<_> = stated.map(|(_, kind)| kind).collect();
    let named = stated.iter().find_map(|it| kind_named(it)).or_else(|| kind_named(element.name()));
    let values = match named.or_else(|| bare(&text).filter(|_| stated.is_empty())) {
        Some(kind) if !crate::table::is_missing(&text) => vec![(kind, &*text)],
        Some(_) => Vec::new(),
        None => labelled(&text),
    };
    for (kind, value) in values {
        citations.push(Citation::new(field.clone(), value, kind, role, element.content()));
    }
}

fn mods_citations(root: Element<'_>) -> Vec<Citation> {
    let mut citations = Vec::new();
    for element in root.descendants().filter(|it| it.is("identifier")) {
        let Some(holder) = element.parent().filter(|it| *it == root || it.is("relatedItem")) else {
            continue;
        };
        let is_linking =
            element.attribute("type").is_some_and(|it| it.eq_ignore_ascii_case("issn-l"));
        let role = match holder.attribute("type").as_deref() {
            _ if element.attribute("invalid").as_deref() == Some("yes") => Role::MarkedBad,
            _ if is_linking => Role::Related,
            _ if holder == root => Role::Own,
            // An article or a chapter is found by the number of what it is in.
            Some("host") if holder.parent() == Some(root) => Role::Own,
            _ => Role::Related,
        };
        let field = if holder == root { "identifier" } else { "relatedItem/identifier" };
        cite(element, field.into(), role, &mut citations);
    }
    citations
}

fn mods_about(root: Element<'_>) -> About {
    let mut about = About::default();
    let joined = |element: Element<'_>, names: &[&str], joint: &str| {
        let parts = element.children().filter(|it| names.contains(&it.name()));
        let parts = parts.filter(|it| it.attribute("type").as_deref() != Some("date"));
        parts.map(Element::text).collect::<Vec<_>>().join(joint)
    };
    let title = |of: Element<'_>| {
        of.child("titleInfo").map(|it| joined(it, &["nonSort", "title"], " ")).unwrap_or_default()
    };
    about.add(Fact::Title, &title(root));
    for element in root.children() {
        match element.name() {
            "name" => about.add(Fact::Authors, &joined(element, &["namePart"], " ")),
            "relatedItem" => about.add(Fact::Container, &title(element)),
            "recordInfo" => about.add(Fact::Id, &joined(element, &["recordIdentifier"], " ")),
            "originInfo" => {
                about.add(Fact::Publisher, &element.text_of("publisher").unwrap_or_default());
                about.add(Fact::Date, &element.text_of("dateIssued").unwrap_or_default());
            }
            _ => {}
        }
    }
    about
}

/// The elements of the description, without those of the harvest around it.
fn described(root: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let inner = root.child("metadata").or(root.child("recordData")).unwrap_or(root);
    inner.descendants().filter(|it| it.is_leaf() && it.parent().is_some_and(|it| !it.is("header")))
}

fn core_citations(root: Element<'_>) -> Vec<Citation> {
    let mut citations = Vec::new();
    for element in described(root) {
        let role = match element.name() {
            "identifier" | "source" => Role::Own,
            name if kind_named(name).is_some() => Role::Own,
            "relation" | "isPartOf" | "hasPart" | "hasFormat" | "isFormatOf" | "hasVersion"
            | "isVersionOf" | "replaces" | "isReplacedBy" => Role::Related,
            _ => continue,
        };
        cite(element, element.name().into(), role, &mut citations);
    }
    citations
}

fn core_about(root: Element<'_>) -> About {
    let mut about = About::default();
    let id = root.child("header").and_then(|it| it.text_of("identifier"));
    about.add(Fact::Id, &id.unwrap_or_default());
    for element in described(root) {
        let fact = match element.name() {
            "title" => Fact::Title,
            "source" if labelled(&element.text()).is_empty() => Fact::Container,
            "creator" => Fact::Authors,
            "publisher" => Fact::Publisher,
            "date" | "issued" => Fact::Date,
            _ => continue,
        };
        about.add(fact, &element.text());
    }
    about
}

impl Source for Reader {
    fn step(&mut self, describes: bool) -> Result<Option<Option<Cited>>> {
        let broken = || Some(Cited { fault: Some(CUT_OFF.into()), ..Cited::default() });
        let is_mods = self.is_mods;
        let is_record =
            |name: &[u8]| if is_mods { name == b"mods" } else { matches!(name, b"record" | b"dc") };
        if !self.xml.advance(is_record)? {
            let was_said = std::mem::replace(&mut self.last_was_broken, true);
            return Ok((self.xml.is_cut_off() && !was_said).then(broken));
        }
        let tree = self.xml.tree();
        let root = tree.root();
        self.last_was_broken = !tree.is_closed();
        if self.last_was_broken {
            return Ok(Some(broken()));
        }
        // A deleted record has only its header.
        if !is_mods && described(root).next().is_none() {
            return Ok(Some(None));
        }
        let citations = if is_mods { mods_citations(root) } else { core_citations(root) };
        let about = describes.then(|| if is_mods { mods_about(root) } else { core_about(root) });
        Ok(Some(Some(Cited { citations, about: about.unwrap_or_default(), ..Cited::default() })))
    }

    fn held(&self) -> &[u8] {
        self.xml.held()
    }

    fn decode(&self, bytes: &[u8]) -> String {
        self.xml.tree().text_in(bytes).into_owned()
    }

    fn encode(&self, text: &str) -> Option<Vec<u8>> {
        Some(escape_as_ascii(text))
    }

    fn place(&self, at: usize) -> String {
        place("element", start_tags_backwards(&self.held()[..at]).next().map(|(name, _)| name))
    }
}
