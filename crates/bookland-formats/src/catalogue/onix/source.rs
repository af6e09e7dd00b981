//! An ONIX product as it was sent, kept so that an export can give all of it back.

use bookland_record::Field;
use serde::{Deserialize, Serialize};

use super::Defaults;
use super::values::text_of;
use crate::Result;
use crate::onix::grammar::Grammar;
use crate::onix::{Product, Reader, Release};
use crate::xml::{Element, escape};

/// Far longer than any sender's, and short enough for a database's index.
const LONGEST_REFERENCE: usize = 500;
const BLOCKS: [&str; 8] = [
    "DescriptiveDetail",
    "CollateralDetail",
    "PromotionDetail",
    "ContentDetail",
    "PublishingDetail",
    "RelatedMaterial",
    "ProductionDetail",
    "ProductSupply",
];

/// What a record has from the feed that it came in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// The `RecordReference`, by which recipients know the record.
    pub reference: Option<String>,
    /// The product, with reference names and its header's defaults. Only ONIX 3 is kept.
    pub product: Option<String>,
    /// The title's fields that have changed since. Its forms share those, but each was sent with
    /// its own, and goes out so until someone changes them.
    #[serde(skip)]
    pub changed: Vec<&'static Field>,
}

impl Source {
    pub(super) fn of(product: Product<'_>, defaults: &Defaults) -> Self {
        let element = product.element;
        let reference =
            text_of(element, "RecordReference").filter(|it| it.len() <= LONGEST_REFERENCE);
        let kept = (product.release != Release::V2_1).then(|| {
            let mut xml = String::with_capacity(element.content().len());
            keep(element, defaults, &mut xml);
            xml
        });
        Self { reference, product: kept, changed: Vec::new() }
    }

    /// The product with the blocks that `update` has in the place of its own.
    pub fn updated_by(&self, update: &Self) -> Result<Option<String>> {
        let (Some(old), Some(new)) = (&self.product, &update.product) else {
            return Ok(self.product.clone().or_else(|| update.product.clone()));
        };
        let (old, new) = (Reader::of_kept(old)?, Reader::of_kept(new)?);
        let (old, new) = (old.kept(), new.kept());
        let mut parts: Vec<_> = old.children().filter(|it| !BLOCKS.contains(&it.name())).collect();
        let is_new =
            |it: &Element<'_>| old.all("ProductIdentifier").all(|own| own.markup() != it.markup());
        parts.extend(new.all("ProductIdentifier").filter(is_new));
        parts.sort_by_key(|it| Grammar::rank("Product", it.name()));
        for block in BLOCKS {
            let sender = if new.child(block).is_some() { new } else { old };
            parts.extend(sender.all(block).filter(|it| !it.is_leaf()));
        }
        let mut xml = String::new();
        start_tag(old, &mut xml);
        parts.into_iter().for_each(|part| keep(part, &Defaults::default(), &mut xml));
        Ok(Some(xml + "</Product>"))
    }
}

fn start_tag(element: Element<'_>, out: &mut String) {
    out.extend(["<", element.name()]);
    for (name, value) in element.attributes() {
        out.extend([" ", name, "=\"", &escape(&value), "\""]);
    }
    out.push('>');
}

fn keep(element: Element<'_>, defaults: &Defaults, out: &mut String) {
    let name = element.name();
    start_tag(element, out);
    if element.is_leaf() || Grammar::holds_text(name) {
        out.push_str(&element.markup());
    } else {
        element
            .children()
            .filter(|it| !it.name().is_empty())
            .for_each(|it| keep(it, defaults, out));
    }
    if name == "Price" && element.child("PriceAmount").is_some() {
        let (kind, currency) = (defaults.price_kind, defaults.currency);
        let unsaid = [
            ("PriceType", kind.map(|it| it.code())),
            ("CurrencyCode", currency.map(|it| it.code())),
        ];
        for (name, code) in unsaid.into_iter().filter(|(name, _)| element.child(name).is_none()) {
            code.into_iter().for_each(|code| out.extend(["<", name, ">", code, "</", name, ">"]));
        }
    }
    out.extend(["</", name, ">"]);
}
