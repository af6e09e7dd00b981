//! ONIX products as records, and records as ONIX 3.

mod form;
mod identifiers;
mod legacy;
mod markup;
mod publishing;
mod title;
mod values;
mod write;

use std::ops::ControlFlow;

use bookland_record::{Language, Record};

use self::values::text_of;
pub(super) use self::write::Writer;
use super::entry::add_finds;
use super::notes::Notes;
use super::{Blocks, Content, Entry, ReadOptions, Remark, Scope};
use crate::Result;
use crate::input::Input;
use crate::onix::{Part, Product, Reader, Release};
use crate::sweep::{Clue, Sweep};
use crate::xml::Element;

/// Several times what a record may hold. It bounds the time spent comparing them with each other.
const MOST_LISTED: usize = 5000;

/// Names of proprietary identifiers and schemes, for what a record holds and ONIX has no code for.
mod own {
    pub(super) const ASSIGNED_BY: &str = "Number assigned by";
    pub(super) const BARCODED: &str = "Co-edition number in the barcode";
    pub(super) const CO_EDITION: &str = "Co-edition number";
    pub(super) const MATERIAL: &str = "Bookland material";
    pub(super) const MUSIC: &str = "Bookland music format";
}

pub(super) fn read(
    input: Input,
    options: &ReadOptions<'_>,
    sweep: &mut Sweep<'_>,
    each: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Result<Vec<Remark>> {
    let mut reader = Reader::new(input);
    let mut default_language = None;
    while let Some(part) = reader.next_part()? {
        let mut entry = match part {
            Part::Header(header) => {
                sweep.onix(None, header);
                default_language =
                    header.text_of("DefaultLanguageOfText").and_then(|code| code.parse().ok());
                continue;
            }
            Part::Product(product) => {
                let mut notes = Notes::new(options.ranges);
                sweep.onix(Some(product.number), product.element);
                let content = content(product, default_language, &mut notes);
                let mut entry = notes.into_entry(product.number, content);
                if matches!(entry.content, Content::Fault { .. }) && !is_too_large(product.element)
                {
                    let mut unwanted = Notes::new(options.ranges);
                    entry.name_fault(
                        &description(product, None, false, &mut unwanted).0.title.title,
                    );
                }
                entry
            }
            Part::Broken(broken) => {
                match broken.line {
                    Some(_) => sweep.onix(Some(broken.number), reader.broken_product()),
                    None => sweep.stray_bytes(reader.rest()),
                }
                let fault = Content::Fault { number: None, cause: Remark::new(broken) };
                Entry::new(broken.number, fault)
            }
        };
        let read = add_finds(std::slice::from_mut(&mut entry), sweep.passage(), |_| false);
        sweep.confirm(&read, Clue::Named);
        if each(entry).is_break() {
            break;
        }
    }
    sweep.stray_bytes(reader.rest());
    let guess = reader.guessed_encoding().map(|encoding| {
        Remark::new(format_args!(
            "the file does not declare its true encoding, and was read as {encoding}; \
             if letters came out wrong, name the right one"
        ))
    });
    Ok(guess.into_iter().collect())
}

fn content(product: Product<'_>, language: Option<Language>, notes: &mut Notes<'_>) -> Content {
    let element = product.element;
    if is_too_large(element) {
        let why = format!(
            "it has over {MOST_LISTED} identifiers, contributors, series and publishers, \
             which is the limit; leave some out"
        );
        return Content::Fault { number: None, cause: Remark::new(why) };
    }
    let number = match identifiers::own_number(element, notes) {
        Ok(number) => number,
        Err(cause) => return Content::Fault { number: None, cause },
    };
    let fault = |text: &str, why: &str| Content::Fault {
        number,
        cause: Remark::at("NotificationType", text, why),
    };
    let notification = values::code_of(element, "NotificationType").unwrap_or_default();
    let partial = match (&*notification, number) {
        ("05", Some(number)) => {
            return Content::Deletion { number, reason: text_of(element, "DeletionText") };
        }
        ("05", None) => return fault("05", "the deletion names no ISBN, ISMN or ISSN; add one"),
        (test @ ("88" | "89"), _) => {
            return fault(test, "its sender marks it as a test; ask for the real record");
        }
        (code, _) => matches!(code, "04" | "08" | "09" | "12" | "13" | "14"),
    };
    let (mut record, scope) = description(product, number, partial, notes);
    if record.title.languages.is_empty() && scope != Scope::Given {
        record.title.languages.extend(language);
    }
    identifiers::read_assignment(element, &mut record.product, notes);
    record.tidy();
    Content::Record(Box::new(record), scope)
}

fn description(
    product: Product<'_>,
    number: Option<bookland_id::Number>,
    partial: bool,
    notes: &mut Notes<'_>,
) -> (Record, Scope) {
    let mut record = Record { number, ..Record::default() };
    let scope = match product.release {
        Release::V2_1 => read_flat(product.element, partial, &mut record, notes),
        _ => read_blocks(product.element, partial, &mut record, notes),
    };
    (record, scope)
}

fn is_too_large(product: Element<'_>) -> bool {
    product.descendants().filter(|it| is_listed(*it)).nth(MOST_LISTED).is_some()
}

fn is_listed(element: Element<'_>) -> bool {
    matches!(
        element.name_bytes(),
        b"ProductIdentifier"
            | b"ProductRelationCode"
            | b"RelationCode"
            | b"Contributor"
            | b"Collection"
            | b"Series"
            | b"Set"
            | b"Publisher"
    ) || legacy::plain_relation(element).is_some()
}

/// ONIX 2.1 has no blocks: everything stands directly in the product.
fn read_flat(
    product: Element<'_>,
    partial: bool,
    record: &mut Record,
    notes: &mut Notes<'_>,
) -> Scope {
    form::read(product, &mut record.product, notes);
    title::read(product, record, notes);
    publishing::read(product, record, notes);
    identifiers::read_relations(product, &mut record.product, notes);
    legacy::read(product, record, notes);
    if partial || record.title.title.is_empty() { Scope::Given } else { Scope::Whole }
}

fn read_blocks(
    product: Element<'_>,
    partial: bool,
    record: &mut Record,
    notes: &mut Notes<'_>,
) -> Scope {
    let mut blocks = Blocks::default();
    if let Some(block) = product.child("DescriptiveDetail") {
        blocks.descriptive = true;
        form::read(block, &mut record.product, notes);
        title::read(block, record, notes);
    }
    if let Some(block) = product.child("PublishingDetail") {
        blocks.publishing = true;
        publishing::read(block, record, notes);
    }
    for block in product.all("RelatedMaterial") {
        blocks.related = true;
        identifiers::read_relations(block, &mut record.product, notes);
    }
    // A product that describes nothing is an update, whatever it calls itself.
    if partial || !blocks.descriptive { Scope::Blocks(blocks) } else { Scope::Whole }
}
