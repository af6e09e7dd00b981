//! Where ONIX keeps the identifiers of publications.

use bookland_id::Kind;

use super::{Part, Reader};
use crate::about::Fact;
use crate::cited::{self, Citation, Cited, Role, Width};
use crate::xml::{Element, escape_as_ascii, start_tags_backwards};
use crate::{About, Result};

type Meaning = (Kind, Option<Width>);

const ISBN_10: Meaning = (Kind::Isbn, Some(Width::Ten));
const ISBN_13: Meaning = (Kind::Isbn, Some(Width::Thirteen));
const ISMN_10: Meaning = (Kind::Ismn, Some(Width::Ten));
const GTIN: Meaning = (Kind::Gtin, Some(Width::Thirteen));

/// The elements that release 2.1 has for one kind of identifier each.
fn plain_element(name: &[u8]) -> Option<Meaning> {
    Some(match name {
        b"ISBN" | b"ISBNOfSet" | b"ReplacesISBN" | b"ReplacedByISBN" => ISBN_10,
        b"AlternativeFormatISBN" | b"AlternativeProductISBN" => ISBN_10,
        b"EAN13" | b"EAN13OfSet" | b"ReplacesEAN13" | b"ReplacedByEAN13" => GTIN,
        b"AlternativeFormatEAN13" | b"AlternativeProductEAN13" => GTIN,
        b"UPC" => (Kind::Gtin, None),
        b"ISMN" => ISMN_10,
        b"DOI" => (Kind::Doi, None),
        b"SeriesISSN" => (Kind::Issn, None),
        _ => return None,
    })
}

/// A composite has three elements. Looking further for each of many values would take quadratic time.
fn type_code(composite: Element<'_>, name: &str) -> Option<u8> {
    composite.children().take(16).find(|child| child.is(name))?.text().parse().ok()
}

/// What an `IDValue` holds, by the type beside it. `None` for proprietary and other schemes.
fn typed_value(composite: Element<'_>) -> Option<Meaning> {
    let (type_element, is_series) = match composite.name_bytes() {
        b"ProductIdentifier" => ("ProductIDType", false),
        b"WorkIdentifier" => ("WorkIDType", false),
        b"TextItemIdentifier" => ("TextItemIDType", false),
        b"CollectionIdentifier" => ("CollectionIDType", true),
        b"SeriesIdentifier" => ("SeriesIDType", true),
        _ => return None,
    };
    Some(match (type_code(composite, type_element)?, type_element) {
        (2 | 38, _) if is_series => (Kind::Issn, None),
        (2, _) => ISBN_10,
        (6, _) => (Kind::Doi, None),
        (15, _) | (24, "ProductIDType") => ISBN_13,
        (3, "ProductIDType" | "TextItemIDType") | (34, "ProductIDType") => GTIN,
        (4 | 14, "ProductIDType") => (Kind::Gtin, None),
        (5, "ProductIDType") => ISMN_10,
        (25, "ProductIDType") => (Kind::Ismn, None),
        (11, "WorkIDType") => (Kind::Istc, None),
        _ => return None,
    })
}

fn cite(element: Element<'_>) -> Option<Citation> {
    let name = element.name_bytes();
    let (holder, (expected, width)) = match name {
        b"IDValue" => (element.parent()?, typed_value(element.parent()?)?),
        _ => (element, plain_element(name)?),
    };
    // One that has lost its end tag holds those that follow it, and each is cited by itself.
    let is_identifier =
        |it: Element<'_>| it.is("IDValue") || plain_element(it.name_bytes()).is_some();
    let (text, span) = match element.descendants().any(is_identifier) {
        true => element.leading_text(),
        false => (element.text(), element.content()),
    };
    let text = Some(text.trim()).filter(|text| !text.is_empty())?;
    let is_own = holder.parent()?.parent().is_none()
        && match holder.name_bytes() {
            // Type 24 is the number that a co-publisher gave the same book.
            b"ProductIdentifier" => type_code(holder, "ProductIDType") != Some(24),
            name => matches!(name, b"ISBN" | b"EAN13" | b"UPC" | b"ISMN" | b"DOI"),
        };
    let inside_product = |outer: &Element<'_>| outer.parent().is_some();
    let outwards = std::iter::successors(Some(element), |inner| inner.parent());
    let mut path: Vec<_> = outwards.take_while(inside_product).take(3).map(Element::name).collect();
    path.reverse();
    let role = if is_own { Role::Own } else { Role::Related };
    Some(Citation { width, ..Citation::new(path.join("/"), text, expected, role, span) })
}

fn about(product: Element<'_>) -> About {
    let mut about = About::default();
    let text = |element: Element<'_>, names: &[&str]| {
        let parts = names.iter().filter_map(|name| element.text_of(name));
        parts.collect::<Vec<_>>().join(" ")
    };
    let title = |of: Element<'_>| {
        let whole = of.text_of("TitleText").or(of.text_of("DistinctiveTitle"));
        whole.map_or_else(|| text(of, &["TitlePrefix", "TitleWithoutPrefix"]), Into::into)
    };
    about.add(Fact::Id, &text(product, &["RecordReference"]));
    about.add(Fact::Title, &title(product));
    let blocks =
        product.children().filter(|it| it.is("DescriptiveDetail") || it.is("PublishingDetail"));
    for element in product.children().chain(blocks.flat_map(Element::children)) {
        match element.name() {
            "Title" => about.add(Fact::Title, &title(element)),
            "TitleDetail" => {
                // Any other level is that of a collection or a set.
                for part in element.all("TitleElement") {
                    let is_own = matches!(type_code(part, "TitleElementLevel"), None | Some(1));
                    about.add(if is_own { Fact::Title } else { Fact::Container }, &title(part));
                }
            }
            "Contributor" => {
                let parts: [&[&str]; 4] = [
                    &["PersonName"],
                    &["NamesBeforeKey", "KeyNames"],
                    &["PersonNameInverted"],
                    &["CorporateName"],
                ];
                let mut names = parts.iter().map(|names| text(element, names));
                about.add(Fact::Authors, &names.find(|it| !it.is_empty()).unwrap_or_default());
            }
            "Publisher" => about.add(Fact::Publisher, &text(element, &["PublisherName"])),
            "PublisherName" => about.add(Fact::Publisher, &element.text()),
            "PublicationDate" => about.add(Fact::Date, &element.text()),
            "PublishingDate" if type_code(element, "PublishingDateRole") == Some(1) => {
                about.add(Fact::Date, &text(element, &["Date"]));
            }
            _ => {}
        }
    }
    about
}

/// The last element that was opened, other than those of XHTML.
fn last_element(before: &[u8]) -> Option<&[u8]> {
    let is_onix =
        |name: &&[u8]| matches!(name, [b'A'..=b'Z', _, _, ..] | [b'a'..=b'z', b'0'..=b'9', _, _]);
    start_tags_backwards(before).map(|(name, _)| name).find(is_onix)
}

impl cited::Source for Reader {
    fn step(&mut self, describes: bool) -> Result<Option<Option<Cited>>> {
        Ok(self.next_part()?.map(|part| match part {
            Part::Header(_) => None,
            Part::Broken(broken) => {
                Some(Cited { fault: Some(broken.to_string()), ..Cited::default() })
            }
            Part::Product(product) => {
                let citations = product.element.descendants().filter_map(cite).collect();
                let about = if describes { about(product.element) } else { About::default() };
                Some(Cited { citations, about, ..Cited::default() })
            }
        }))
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
        cited::place("element", last_element(&self.held()[..at]))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_place_is_named_by_tags_and_not_by_text() {
        assert_eq!(
            super::last_element(b"<o:Text a='b'><Sub_Part>1 < 2 <p>"),
            Some(&b"Sub_Part"[..])
        );
    }
}
