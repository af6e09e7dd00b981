//! Block 1: what the product is.

use bookland_record::{
    Contributor, Edition, FormDetail, Part, Product, ProductForm, Record, Series, Title,
};

use super::{identifier, isni, product_identifier};
use crate::catalogue::onix::markup::{Markup, has_text};
use crate::catalogue::onix::own;

pub(super) fn write(xml: &mut Markup, record: &Record) {
    let Record { title, product, .. } = record;
    // The block cannot stand without a title.
    if !has_text(&title.title) {
        return;
    }
    xml.group("DescriptiveDetail", |xml| {
        physical(xml, product);
        terms_of_use(xml, product);
        product.parts.iter().for_each(|it| part(xml, it));
        title.series.iter().for_each(|it| series(xml, it));
        wording(xml, title);
        contributors(xml, &title.contributors);
        edition(xml, &title.edition);
        for (role, languages) in [("01", &title.languages), ("02", &title.original_languages)] {
            for language in distinct(languages, |it| *it) {
                xml.group("Language", |xml| {
                    xml.code("LanguageRole", role);
                    xml.code("LanguageCode", language.code());
                });
            }
        }
        if let Some(pages) = product.pages.filter(|pages| *pages > 0) {
            xml.group("Extent", |xml| {
                xml.code("ExtentType", "00");
                xml.code("ExtentValue", pages);
                xml.code("ExtentUnit", "03");
            });
        }
        subject(xml, own::MATERIAL, title.material.map(|it| it.word()));
        subject(xml, own::MUSIC, product.music.map(|it| it.word()));
    });
}

/// The first item with each key, since the schemas forbid repeats.
fn distinct<T, K: PartialEq>(items: &[T], key: impl Fn(&T) -> K) -> impl Iterator<Item = &T> {
    let firsts = items.iter().enumerate();
    firsts
        .filter(move |(at, item)| !items[..*at].iter().any(|it| key(it) == key(item)))
        .map(|(_, it)| it)
}

fn form(xml: &mut Markup, form: Option<ProductForm>, details: &[FormDetail]) {
    xml.code("ProductForm", form.unwrap_or(ProductForm::UNDEFINED).code());
    distinct(details, |it| *it).for_each(|detail| xml.code("ProductFormDetail", detail.code()));
}

fn physical(xml: &mut Markup, product: &Product) {
    xml.code("ProductComposition", product.implied_composition().code());
    form(xml, product.form, &product.details);
    for feature in &product.features {
        xml.group("ProductFormFeature", |xml| {
            xml.code("ProductFormFeatureType", feature.kind.code());
            xml.text("ProductFormFeatureValue", &feature.value);
            xml.text("ProductFormFeatureDescription", &feature.description);
        });
    }
    xml.text("ProductFormDescription", &product.description);
    let measures = distinct(&product.measures, |it| (it.kind, it.unit));
    for measure in measures.filter(|measure| !measure.value.is_zero()) {
        xml.group("Measure", |xml| {
            xml.code("MeasureType", measure.kind.code());
            xml.code("Measurement", measure.value);
            xml.code("MeasureUnitCode", measure.unit.code());
        });
    }
}

fn terms_of_use(xml: &mut Markup, product: &Product) {
    product.drm.iter().for_each(|drm| xml.code("EpubTechnicalProtection", drm.code()));
    for constraint in &product.constraints {
        xml.group("EpubUsageConstraint", |xml| {
            xml.code("EpubUsageType", constraint.usage.code());
            xml.code("EpubUsageStatus", constraint.permission.code());
            for limit in &constraint.limits {
                xml.group("EpubUsageLimit", |xml| {
                    xml.code("Quantity", limit.quantity);
                    xml.code("EpubUsageUnit", limit.unit.code());
                });
            }
        });
    }
}

fn part(xml: &mut Markup, part: &Part) {
    xml.group("ProductPart", |xml| {
        if part.primary {
            xml.flag("PrimaryPart");
        }
        if let Some(number) = part.number {
            product_identifier(xml, number);
        }
        form(xml, part.form, &part.details);
        xml.text("ProductFormDescription", &part.description);
        let count =
            if part.number.is_some() { "NumberOfCopies" } else { "NumberOfItemsOfThisForm" };
        xml.code(count, part.count.unwrap_or(1).max(1));
    });
}

fn series(xml: &mut Markup, series: &Series) {
    let levels = [("02", "TitleText", &series.title), ("01", "PartNumber", &series.number)];
    let levels: Vec<_> = levels.into_iter().filter(|(.., text)| has_text(text)).collect();
    if levels.is_empty() && series.issn.is_none() {
        return;
    }
    xml.group("Collection", |xml| {
        xml.code("CollectionType", "10");
        if let Some(issn) = series.issn {
            identifier(xml, "Collection", "02", &issn.compact());
        }
        if levels.is_empty() {
            return;
        }
        xml.group("TitleDetail", |xml| {
            xml.code("TitleType", "01");
            for (level, name, text) in levels {
                xml.group("TitleElement", |xml| {
                    xml.code("TitleElementLevel", level);
                    xml.text(name, text);
                });
            }
        });
    });
}

fn wording(xml: &mut Markup, title: &Title) {
    xml.group("TitleDetail", |xml| {
        xml.code("TitleType", "01");
        xml.group("TitleElement", |xml| {
            xml.code("TitleElementLevel", "01");
            xml.text("PartNumber", &title.volume);
            xml.text("TitleText", &title.title);
            xml.text("Subtitle", &title.subtitle);
        });
    });
}

fn contributors(xml: &mut Markup, contributors: &[Contributor]) {
    let people =
        contributors.chunk_by(|one, next| *one == Contributor { role: one.role, ..next.clone() });
    let named = people.filter(|roles| has_text(&roles[0].name) || roles[0].isni.is_some());
    for (place, roles) in named.enumerate() {
        let person = &roles[0];
        xml.group("Contributor", |xml| {
            xml.code("SequenceNumber", place + 1);
            distinct(roles, |it| it.role)
                .for_each(|it| xml.code("ContributorRole", it.role.code()));
            isni(xml, "Name", person.isni);
            if person.corporate {
                xml.text("CorporateName", &person.name);
            } else {
                xml.text("PersonName", &person.name);
                xml.text("PersonNameInverted", &person.inverted_name);
            }
        });
    }
}

fn edition(xml: &mut Markup, edition: &Edition) {
    distinct(&edition.types, |it| *it).for_each(|kind| xml.code("EditionType", kind.code()));
    if let Some(number) = edition.number.filter(|number| *number > 0) {
        xml.code("EditionNumber", number);
    }
    xml.text("EditionStatement", &edition.statement);
}

fn subject(xml: &mut Markup, scheme: &str, word: Option<&str>) {
    if let Some(word) = word {
        xml.group("Subject", |xml| {
            xml.code("SubjectSchemeIdentifier", "24");
            xml.code("SubjectSchemeName", scheme);
            xml.code("SubjectCode", word);
        });
    }
}
