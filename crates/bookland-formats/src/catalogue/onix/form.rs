//! A product's form, size, parts and terms of use.

use bookland_record::{
    Amount, Composition, Constraint, Drm, Feature, FeatureKind, Limit, Measure, MeasureKind,
    MeasureUnit, Part, Permission, Product, ProductForm, Usage, UsageUnit,
};

use super::values::{all_coded, amount_of, coded, count_of, either, has_code, text_of};
use super::{identifiers, legacy};
use crate::catalogue::notes::{Notes, push_new};
use crate::xml::Element;

/// The kinds of page count, from the one that a record means to the loosest (ONIX list 23).
/// The pages of a printed counterpart (08) are another product's.
const PAGE_COUNTS: [&str; 6] = ["00", "11", "05", "06", "07", "10"];

pub(super) fn read(block: Element<'_>, product: &mut Product, notes: &mut Notes<'_>) {
    let Part { form, details, description, .. } = shape(block, notes);
    (product.form, product.details, product.description) = (form, details, description);
    let composition = block.child("ProductComposition");
    product.composition = composition.and_then(|it| coded(it, Composition::from_code, notes));
    for child in block.children() {
        match child.name_bytes() {
            b"ProductFormFeature" => product.features.extend(feature(child, notes)),
            b"Measure" => add_measure(product, measure(child, notes)),
            b"ProductPart" | b"ContainedItem" => product.parts.push(part(child, notes)),
            b"EpubUsageConstraint" => product.constraints.extend(constraint(child, notes)),
            b"EpubTechnicalProtection" => {
                if let Some(drm) = coded(child, Drm::from_code, notes) {
                    push_new(&mut product.drm, drm);
                }
            }
            _ => {}
        }
    }
    // It only stands in for the parts that a set must list.
    if product.parts == [Part::default()] {
        product.parts.clear();
    }
    product.pages = count_of(block, "NumberOfPages", notes)
        .or_else(|| count_of(page_extent(block)?, "ExtentValue", notes));
}

/// What a product and a part say alike.
fn shape(parent: Element<'_>, notes: &mut Notes<'_>) -> Part {
    let form = parent.child("ProductForm").and_then(|form| coded(form, legacy::form, notes));
    let mut details = all_coded(parent, "ProductFormDetail", legacy::detail, notes);
    if let Some(detail) = form.and_then(|(_, detail)| detail) {
        push_new(&mut details, detail);
    }
    Part {
        form: form.map(|(form, _)| form).filter(|form| *form != ProductForm::UNDEFINED),
        details,
        description: text_of(parent, "ProductFormDescription").unwrap_or_default(),
        ..Part::default()
    }
}

pub(super) fn part(element: Element<'_>, notes: &mut Notes<'_>) -> Part {
    let counts = ["NumberOfCopies", "NumberOfItemsOfThisForm", "ItemQuantity", "NumberOfPieces"];
    Part {
        number: identifiers::number_in(element, notes),
        count: counts.iter().find_map(|name| count_of(element, name, notes).filter(|it| *it > 1)),
        primary: element.child("PrimaryPart").is_some(),
        ..shape(element, notes)
    }
}

pub(super) fn feature(element: Element<'_>, notes: &mut Notes<'_>) -> Option<Feature> {
    Some(Feature {
        kind: coded(element.child("ProductFormFeatureType")?, FeatureKind::from_code, notes)?,
        value: text_of(element, "ProductFormFeatureValue").unwrap_or_default(),
        description: text_of(element, "ProductFormFeatureDescription").unwrap_or_default(),
    })
}

pub(super) fn measure(element: Element<'_>, notes: &mut Notes<'_>) -> Option<Measure> {
    let (figure, unit) = (element.text_of("Measurement")?, element.text_of("MeasureUnitCode")?);
    // Some senders repeat the unit after the figure.
    let bare = figure.to_lowercase().strip_suffix(&unit.to_lowercase()).map(str::to_owned);
    let value: Amount =
        notes.parsed("Measurement", bare.as_deref().unwrap_or(&figure), "a number")?;
    if value.is_zero() {
        return None;
    }
    let kind = either(element, "MeasureType", "MeasureTypeCode")?;
    let unit = |code: &str| MeasureUnit::from_code(code).or_else(|| code.parse().ok());
    Some(Measure {
        kind: coded(kind, MeasureKind::from_code, notes)?,
        value,
        unit: coded(element.child("MeasureUnitCode")?, unit, notes)?,
    })
}

fn add_measure(product: &mut Product, measure: Option<Measure>) {
    let is_new = |new: &Measure| {
        !product.measures.iter().any(|old| (old.kind, old.unit) == (new.kind, new.unit))
    };
    let measure = measure.filter(is_new);
    product.measures.extend(measure);
}

pub(super) fn constraint(element: Element<'_>, notes: &mut Notes<'_>) -> Option<Constraint> {
    let usage = coded(element.child("EpubUsageType")?, Usage::from_code, notes)?;
    let permission = coded(element.child("EpubUsageStatus")?, Permission::from_code, notes)?;
    let limits = element.all("EpubUsageLimit").filter_map(|limit| {
        let quantity = amount_of(limit, "Quantity", notes)?;
        let unit = coded(limit.child("EpubUsageUnit")?, UsageUnit::from_code, notes)?;
        Some(Limit { quantity, unit })
    });
    Some(Constraint { usage, permission, limits: limits.collect() })
}

/// The extent that gives the number of pages.
pub(super) fn page_extent(block: Element<'_>) -> Option<Element<'_>> {
    let is_counted = |it: &Element<'_>| {
        has_code(*it, "ExtentUnit", &["03"])
            && it.text_of("ExtentValue").is_some_and(|it| it != "0")
    };
    let extents: Vec<_> = block.all("Extent").filter(is_counted).collect();
    PAGE_COUNTS
        .iter()
        .find_map(|kind| extents.iter().copied().find(|it| has_code(*it, "ExtentType", &[kind])))
}
