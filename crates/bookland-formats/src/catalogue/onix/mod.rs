//! ONIX products as records, and records as ONIX 3.

mod form;
mod identifiers;
mod left;
mod legacy;
mod publishing;
mod source;
mod supply;
mod title;
mod trade;
mod values;
mod write;

use std::ops::ControlFlow;

use bookland_record::{Currency, Language, PriceKind, PublishingStatus, Record};

use self::left::Left;
pub use self::source::Source;
use self::values::text_of;
pub(super) use self::write::Writer;
pub use self::write::says_the_same;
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
    /// The `sourcename` of a value that ONIX demands and the record does not state.
    pub(super) const IMPLIED: &str = "Inferred by Bookland";
    pub(super) const MATERIAL: &str = "Bookland material";
    pub(super) const MUSIC: &str = "Bookland music format";
}

/// What a message's header says for the products that do not.
#[derive(Default)]
struct Defaults {
    language: Option<Language>,
    currency: Option<Currency>,
    price_kind: Option<PriceKind>,
}

impl Defaults {
    fn of(header: Element<'_>) -> Self {
        let kind = values::either(header, "DefaultPriceType", "DefaultPriceTypeCode");
        Self {
            language: header.text_of("DefaultLanguageOfText").and_then(|code| code.parse().ok()),
            currency: header.text_of("DefaultCurrencyCode").and_then(|code| code.parse().ok()),
            price_kind: kind.and_then(|code| code.text().parse().ok()),
        }
    }
}

pub(super) fn read(
    input: Input,
    options: &ReadOptions<'_>,
    sweep: &mut Sweep<'_>,
    each: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Result<Vec<Remark>> {
    let mut reader = Reader::new(input);
    let (mut defaults, mut left) = (Defaults::default(), Left::default());
    while let Some(part) = reader.next_part()? {
        let mut entry = match part {
            Part::Header(header) => {
                sweep.onix(None, header);
                defaults = Defaults::of(header);
                continue;
            }
            Part::Product(product) => {
                let mut notes = Notes::new(options.ranges);
                sweep.onix(Some(product.number), product.element);
                let content = content(product, &defaults, &mut notes);
                let mut entry = notes.into_entry(product.number, content);
                match entry.content {
                    Content::Fault { .. } if is_too_large(product.element) => {}
                    Content::Fault { .. } => entry.name_fault(
                        &described(product, &defaults, &mut Notes::unwanted()).title.title,
                    ),
                    _ => entry.source = Some(Source::of(product, &defaults)),
                }
                if product.release == Release::V2_1 {
                    left.add(product.element);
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
    Ok(guess.into_iter().chain(left.remark()).collect())
}

fn content(product: Product<'_>, defaults: &Defaults, notes: &mut Notes<'_>) -> Content {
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
    let is_partial = match &*notification {
        "05" if number.is_none() && text_of(element, "RecordReference").is_none() => {
            return fault("05", "the deletion has no RecordReference, ISBN, ISMN or ISSN; add one");
        }
        "05" => return Content::Deletion { number, reason: text_of(element, "DeletionText") },
        test @ ("88" | "89") => {
            return fault(test, "its sender marks it as a test; ask for the real record");
        }
        code => matches!(code, "04" | "08" | "09" | "12" | "13" | "14"),
    };
    if let code @ ("08" | "09") = &*notification {
        let party = publishing::other_party(element).unwrap_or("another publisher".into());
        let deal = if code == "08" { "sale to" } else { "purchase from" };
        let remark = format!(
            "its sender reports its {deal} “{party}”; the number stays with its block's holder"
        );
        notes.warn(Remark::at("NotificationType", code, remark));
    }
    let mut record = Record { number, ..described(product, defaults, notes) };
    let scope = scope(product, is_partial, &record);
    if record.title.languages.is_empty() && scope != Scope::Given {
        record.title.languages.extend(defaults.language);
    }
    record.tidy();
    // What is too long for a record stays in the product that is kept.
    record.shed_excess();
    Content::Record(Box::new(record), scope)
}

/// All that a record can hold of a product, but for its number.
fn described(product: Product<'_>, defaults: &Defaults, notes: &mut Notes<'_>) -> Record {
    let (element, mut record) = (product.element, Record::default());
    // ONIX 2.1 has no blocks: everything stands directly in the product.
    let is_flat = product.release == Release::V2_1;
    let blocks = |name| if is_flat { vec![element] } else { element.all(name).collect() };
    if let Some(&block) = blocks("DescriptiveDetail").first() {
        form::read(block, &mut record.product, notes);
        title::read(block, &mut record, notes);
        trade::read_description(block, &mut record);
    }
    if let Some(&block) = blocks("PublishingDetail").first() {
        publishing::read(block, &mut record, notes);
        let is_early = values::has_code(element, "NotificationType", &["01"]);
        if is_early && record.product.status.is_none() && block.child("PublishingStatus").is_some()
        {
            record.product.status = Some(PublishingStatus::FORTHCOMING);
        }
        record.product.date =
            record.product.date.or_else(|| publishing::market_date(element, notes));
    }
    for block in blocks("RelatedMaterial") {
        identifiers::read_relations(block, &mut record.product, notes);
    }
    if is_flat {
        legacy::read(element, &mut record, notes);
    }
    trade::read_links(element, &mut record);
    supply::read(element, defaults, &mut record.product);
    identifiers::read_assignment(element, &mut record.product, notes);
    record
}

fn scope(product: Product<'_>, is_partial: bool, record: &Record) -> Scope {
    let has = |name| product.element.child(name).is_some();
    match product.release {
        Release::V2_1 if is_partial || record.title.title.is_empty() => Scope::Given,
        Release::V2_1 => Scope::Whole,
        // A product that describes nothing is an update, whatever it calls itself.
        _ if !is_partial && has("DescriptiveDetail") => Scope::Whole,
        _ => Scope::Blocks(Blocks {
            descriptive: has("DescriptiveDetail"),
            publishing: has("PublishingDetail"),
            related: has("RelatedMaterial"),
            collateral: has("CollateralDetail"),
            supply: has("ProductSupply"),
        }),
    }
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
