//! The elements and codes of ONIX 2.1 that ONIX 3 dropped or gave another meaning.

use bookland_id::Scheme;
use bookland_record::{
    Composition, Feature, FeatureKind, FormDetail, Product, ProductForm, Record, Relation,
    RelationKind, Series,
};

use super::values::{any_text_of, text_of};
use super::{identifiers, title};
use crate::catalogue::notes::{Notes, push_new};
use crate::xml::Element;

/// A form of either release, with the detail that a 2.1 code folds into it.
pub(super) fn form(code: &str) -> Option<(ProductForm, Option<FormDetail>)> {
    let (form, detail) = match code {
        "DD" => ("DI", ""),
        "DG" => ("ED", ""),
        "DH" => ("EC", ""),
        "FB" => ("FF", ""),
        "VB" => ("VJ", "V201"),
        "VC" => ("VJ", "V202"),
        "VG" => ("VJ", "V203"),
        "VD" => ("VK", "V201"),
        "VE" => ("VK", "V202"),
        "VH" => ("VK", "V203"),
        "WW" => ("SA", ""),
        "WX" => ("XN", ""),
        current => (current, ""),
    };
    Some((ProductForm::from_code(form)?, FormDetail::from_code(detail)))
}

pub(super) fn detail(code: &str) -> Option<FormDetail> {
    FormDetail::from_code(match code {
        "B203" => "B214",
        "B211" => "B212",
        current => current,
    })
}

pub(super) fn relation(code: &str) -> Option<RelationKind> {
    match code {
        // An e-publication's package and its renderings.
        "14" | "15" => Some(RelationKind::OTHER_FORMAT),
        current => RelationKind::from_code(current),
    }
}

/// The elements that name a related product by themselves.
pub(super) fn plain_relation(element: Element<'_>) -> Option<RelationKind> {
    match element.name_bytes() {
        b"ReplacesISBN" | b"ReplacesEAN13" => Some(RelationKind::REPLACES),
        b"ReplacedByISBN" | b"ReplacedByEAN13" => Some(RelationKind::REPLACED_BY),
        b"AlternativeFormatISBN" | b"AlternativeFormatEAN13" => Some(RelationKind::OTHER_FORMAT),
        _ => None,
    }
}

/// The `EpubType` codes (list 10) that name a file format.
fn file_format(code: &str) -> Option<FormDetail> {
    FormDetail::from_code(match code.parse::<u8>().ok()? {
        1 => "E105",
        2..=4 => "E107",
        5 | 6 => "E126",
        7 => "E129",
        10 => "E121",
        12..=14 => "E124",
        15 => "E123",
        22 => "E127",
        23 => "E102",
        25 => "E112",
        26 => "E122",
        27 => "E117",
        28 | 39 => "E131",
        29 => "E101",
        30 => "E128",
        31 => "E116",
        32 => "E133",
        33 => "E132",
        34 => "E118",
        35 => "E119",
        36 => "E120",
        37 => "E125",
        38 => "E130",
        40 => "E134",
        41 => "E135",
        42 => "E136",
        43 => "E115",
        44 => "E141",
        45 => "E142",
        46 => "E143",
        47 => "E144",
        _ => return None,
    })
}

/// The `BookFormDetail` codes (list 8).
fn book_detail(code: &str) -> Option<FormDetail> {
    let details = ["B104", "B105", "B106", "B402", "B401", "B501", "B307"];
    FormDetail::from_code(details.get(code.parse::<usize>().ok()?.checked_sub(1)?)?)
}

/// Completes a record read from a 2.1 product.
pub(super) fn read(element: Element<'_>, record: &mut Record, notes: &mut Notes<'_>) {
    read_form(element, &mut record.product);
    for set in element.all("Set") {
        let named =
            text_of(set, "TitleOfSet").or_else(|| text_of(set.child("Title")?, "TitleText"));
        let number =
            any_text_of(set, &["ItemNumberWithinSet", "LevelSequenceNumber"]).unwrap_or_default();
        match named {
            Some(named) if named == record.title.title => record.title.volume = number,
            Some(title) => {
                title::add_series(&mut record.title, Series { title, number, issn: None })
            }
            None => {}
        }
        if let Some(number) = identifiers::number_in(set, notes) {
            push_new(
                &mut record.product.relations,
                Relation { kind: RelationKind::PART_OF, number },
            );
        }
    }
    for child in element.children() {
        let Some(kind) = plain_relation(child) else { continue };
        if let Some(number) = notes.other_number(child.name(), &child.text(), Scheme::Isbn) {
            push_new(&mut record.product.relations, Relation { kind, number });
        }
    }
}

fn read_form(element: Element<'_>, product: &mut Product) {
    let format = element.text_of("EpubType").and_then(|code| file_format(&code));
    // ONIX 3 gave some of the same codes to other things.
    product.form = match product.form.map(ProductForm::code) {
        Some("DO") => Some(ProductForm::LICENCE_KEY),
        Some("DA") | None if format.is_some() => Some(ProductForm::DOWNLOAD),
        _ => product.form,
    };
    let mut details = Vec::new();
    for detail in product.details.drain(..) {
        let is_plastic = matches!(detail.code(), "B407" | "B408");
        push_new(
            &mut details,
            FormDetail::from_code("B412").filter(|_| is_plastic).unwrap_or(detail),
        );
    }
    for detail in element.all("BookFormDetail").filter_map(|it| book_detail(&it.text())) {
        push_new(&mut details, detail);
    }
    if let Some(format) = format.filter(|_| product.form.is_some_and(ProductForm::is_digital)) {
        push_new(&mut details, format);
        if let Some(value) = text_of(element, "EpubTypeVersion") {
            let kind = FeatureKind::FORMAT_VERSION;
            product.features.push(Feature { kind, value, description: String::new() });
        }
    }
    product.details = details;
    product.composition = match product.form.map(ProductForm::code) {
        Some("XC" | "XE" | "XL" | "XM" | "XN") => Some(Composition::TRADE_PACK),
        Some(form) if form.starts_with('X') => Some(Composition::TRADE),
        _ => None,
    };
}
