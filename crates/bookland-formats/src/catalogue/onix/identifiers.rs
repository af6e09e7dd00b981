//! The numbers in a product: its own, its co-editions' and those of related products.

use std::borrow::Cow;

use bookland_id::{Gtin, Isni, Number, Scheme};
use bookland_record::{CoEdition, Product, Relation, RelationKind};

use super::own;
use super::values::{code_of, coded, has_code, text_of};
use crate::catalogue::Remark;
use crate::catalogue::notes::{Notes, push_new};
use crate::xml::Element;

const CO_PUBLISHERS_ISBN: &str = "24";

/// The value of a product identifier that should be an ISBN, an ISMN or an ISSN.
struct Claim<'a> {
    field: &'static str,
    text: Cow<'a, str>,
    /// What its type says it is. A GTIN may be any of them, or a shop's own.
    declared: Option<Scheme>,
}

impl Claim<'_> {
    fn scheme(&self) -> Scheme {
        self.declared.unwrap_or(Scheme::Isbn)
    }
}

fn claims(parent: Element<'_>) -> impl Iterator<Item = Claim<'_>> {
    let claims = parent.children().filter_map(|child| {
        let (field, declared) = match child.name_bytes() {
            b"ProductIdentifier" => match &*code_of(child, "ProductIDType")? {
                "02" | "15" => ("IDValue", Some(Scheme::Isbn)),
                "05" | "25" => ("IDValue", Some(Scheme::Ismn)),
                "34" => ("IDValue", Some(Scheme::Issn)),
                "03" | "14" => ("IDValue", None),
                _ => return None,
            },
            b"ISBN" => ("ISBN", Some(Scheme::Isbn)),
            b"ISBNOfSet" => ("ISBNOfSet", Some(Scheme::Isbn)),
            b"ISMN" => ("ISMN", Some(Scheme::Ismn)),
            b"EAN13" => ("EAN13", None),
            b"EAN13OfSet" => ("EAN13OfSet", None),
            _ => return None,
        };
        let value = if field == "IDValue" { child.child(field)? } else { child };
        Some(Claim { field, text: value.text(), declared })
    });
    claims.filter(|claim| {
        let digits = claim.text.strip_prefix('0').unwrap_or(&claim.text);
        // A 977 GTIN names one issue of a serial, and not the serial.
        let bookland = digits.starts_with("978") || digits.starts_with("979");
        !claim.text.is_empty() && (claim.declared.is_some() || bookland)
    })
}

/// The product's number. Two different ones are a fault, since either could be the wrong one.
pub(super) fn own_number(
    product: Element<'_>,
    notes: &mut Notes<'_>,
) -> Result<Option<Number>, Remark> {
    let shared = co_edition_numbers(product, notes);
    let (mut numbers, mut faults) = (Vec::<Number>::new(), Vec::new());
    for claim in claims(product) {
        match notes.own_number(claim.field, &claim.text, claim.scheme()) {
            Ok(number) if claim.declared.is_none() && shared.contains(&number) => {}
            Ok(number) => match numbers.iter().find(|it| it.scheme() == number.scheme()) {
                None => numbers.push(number),
                Some(first) if *first == number => {}
                Some(first) => {
                    let why =
                        format!("the product also gives {first} as its number; keep the right one");
                    return Err(Remark::at(claim.field, &claim.text, why));
                }
            },
            Err(fault) => faults.push(fault),
        }
    }
    let is_music = |form: Element<'_>| form.is("ProductForm") && form.text() == "PI";
    let best = match numbers.len() > 1 && product.descendants().any(is_music) {
        true => Scheme::Ismn,
        false => Scheme::Isbn,
    };
    let number = numbers.iter().find(|number| number.scheme() == best).or(numbers.first());
    let Some(&number) = number else { return faults.into_iter().next().map_or(Ok(None), Err) };
    for mut fault in faults {
        fault.message =
            format!("passed over for the product's other identifier, {number}: {}", fault.message);
        notes.warn(fault);
    }
    Ok(Some(number))
}

/// The number of a part, a set or a related product.
pub(super) fn number_in(parent: Element<'_>, notes: &mut Notes<'_>) -> Option<Number> {
    claims(parent).find_map(|claim| notes.other_number(claim.field, &claim.text, claim.scheme()))
}

fn co_edition_numbers(product: Element<'_>, notes: &mut Notes<'_>) -> Vec<Number> {
    let identifiers = product.all("ProductIdentifier").filter(|identifier| {
        has_code(*identifier, "ProductIDType", &[CO_PUBLISHERS_ISBN])
            || is_named(*identifier, own::CO_EDITION)
    });
    identifiers
        .filter_map(|it| notes.other_number("IDValue", &it.text_of("IDValue")?, Scheme::Isbn))
        .collect()
}

fn is_named(identifier: Element<'_>, name: &str) -> bool {
    text_of(identifier, "IDTypeName").is_some_and(|given| given == name)
}

fn has_named_value(parent: Element<'_>, name: &str, number: Number) -> bool {
    let mut values = parent.children().filter(|identifier| is_named(*identifier, name));
    values
        .any(|identifier| identifier.text_of("IDValue").is_some_and(|it| *it == *number.compact()))
}

/// Reads who else numbered the product: co-publishers, or an intermediary.
pub(super) fn read_assignment(element: Element<'_>, product: &mut Product, notes: &mut Notes<'_>) {
    let shared = co_edition_numbers(element, notes);
    let (mut publishers, mut gtins) = (Vec::new(), Vec::new());
    if !shared.is_empty() {
        publishers.extend(element.descendants().filter(|it| it.is("Publisher")));
        let claims = claims(element).filter(|claim| claim.declared.is_none());
        gtins.extend(claims.filter_map(|claim| Gtin::parse(&claim.text).ok()));
    }
    for number in shared {
        let publishers = publishers.iter().copied();
        let mut theirs = publishers.filter(|it| has_named_value(*it, own::CO_EDITION, number));
        push_new(
            &mut product.co_editions,
            CoEdition {
                number,
                publisher: theirs.find_map(|it| text_of(it, "PublisherName")).unwrap_or_default(),
                barcoded: has_named_value(element, own::BARCODED, number)
                    || gtins.contains(&number.into()),
            },
        );
    }
    const CONVERSION_SERVICES: &[&str] = &["07", "08"];
    if has_code(element, "RecordSourceType", CONVERSION_SERVICES)
        || element.all("RecordSourceIdentifier").any(|it| is_named(it, own::ASSIGNED_BY))
    {
        product.intermediary = text_of(element, "RecordSourceName").unwrap_or_default();
    }
}

pub(super) fn read_relations(parent: Element<'_>, product: &mut Product, notes: &mut Notes<'_>) {
    for relation in parent.all("RelatedProduct").flat_map(|it| relations(it, notes)) {
        push_new(&mut product.relations, relation);
    }
}

/// Each way in which one other product is related.
pub(super) fn relations(related: Element<'_>, notes: &mut Notes<'_>) -> Vec<Relation> {
    let Some(number) = number_in(related, notes) else { return Vec::new() };
    let codes =
        related.children().filter(|it| it.is("ProductRelationCode") || it.is("RelationCode"));
    let kinds = codes.map(|code| coded(code, super::legacy::relation, notes));
    kinds.map(|kind| Relation { kind: kind.unwrap_or(RelationKind::UNSPECIFIED), number }).collect()
}

/// The value of a party's identifier of one type.
pub(super) fn identifier_of<'a>(party: Element<'a>, code: &str) -> Option<Cow<'a, str>> {
    let identifiers = party.children().filter(|it| it.name_bytes().ends_with(b"Identifier"));
    identifiers.chain([party]).find_map(|identifier| {
        let mut parts = identifier.children();
        let kind =
            parts.find(|it| it.name_bytes().ends_with(b"IDType") || it.is("NameCodeType"))?;
        let value =
            || identifier.text_of("IDValue").or_else(|| identifier.text_of("NameCodeValue"));
        (kind.text() == code).then(value)?
    })
}

/// Those of a contributor, an imprint or a publisher.
pub(super) fn isni_and_orcid(party: Element<'_>, notes: &mut Notes<'_>) -> [Option<Isni>; 2] {
    ["16", "21"].map(|code| {
        let text = identifier_of(party, code)?;
        notes.parsed("IDValue", text.rsplit('/').next().unwrap_or(&text), "an ISNI")
    })
}
