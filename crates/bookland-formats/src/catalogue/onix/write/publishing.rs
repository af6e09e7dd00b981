//! Block 4: who publishes the product, where and when.

use bookland_id::{Number, Ranges};
use bookland_record::{CoEdition, Organisation, PartialDate, Record};

use super::{isni, proprietary};
use crate::catalogue::onix::markup::{Markup, has_text};
use crate::catalogue::onix::own;

pub(super) fn write(xml: &mut Markup, number: Number, record: &Record, ranges: Ranges<'_>) {
    let Record { title, product, .. } = record;
    let has_facts = has_text(&title.city)
        || title.country.is_some()
        || product.status.is_some()
        || product.date.is_some();
    xml.group("PublishingDetail", |xml| {
        if has_text(&title.imprint.name) {
            xml.group("Imprint", |xml| {
                isni(xml, "Imprint", title.imprint.isni);
                xml.text("ImprintName", &title.imprint.name);
            });
        } else if has_facts && !has_text(&title.publisher.name) {
            unnamed_publisher(xml, number, ranges);
        }
        publisher(xml, "01", &title.publisher, &[]);
        for co_publisher in &title.co_publishers {
            publisher(xml, "02", co_publisher, &product.co_editions);
        }
        let is_listed = |name: &str| title.co_publishers.iter().any(|it| it.name == name);
        for co_edition in product.co_editions.iter().filter(|it| !is_listed(&it.publisher)) {
            let named = Organisation::named(&co_edition.publisher);
            publisher(xml, "07", &named, std::slice::from_ref(co_edition));
        }
        xml.text("CityOfPublication", &title.city);
        if let Some(country) = title.country {
            xml.code("CountryOfPublication", country.code());
        }
        if let Some(status) = product.status {
            xml.code("PublishingStatus", status.code());
        }
        if let Some(published) = product.date {
            date(xml, published);
        }
    });
}

fn publisher(xml: &mut Markup, role: &str, publisher: &Organisation, co_editions: &[CoEdition]) {
    if !has_text(&publisher.name) {
        return;
    }
    xml.group("Publisher", |xml| {
        xml.code("PublishingRole", role);
        isni(xml, "Publisher", publisher.isni);
        for theirs in co_editions.iter().filter(|it| it.publisher == publisher.name) {
            proprietary(xml, "Publisher", own::CO_EDITION, &theirs.number.compact());
        }
        xml.text("PublisherName", &publisher.name);
    });
}

/// The block needs a publisher. One that has no name is still known by its prefix.
fn unnamed_publisher(xml: &mut Markup, number: Number, ranges: Ranges<'_>) {
    xml.group("Publisher", |xml| {
        xml.code("PublishingRole", "01");
        match ranges.registrant(number) {
            Some(prefix) => proprietary(xml, "Publisher", "Registrant prefix", &prefix.to_string()),
            None => proprietary(xml, "Publisher", "Holder of number", &number.compact()),
        }
    });
}

fn date(xml: &mut Markup, date: PartialDate) {
    let format = match (date.month(), date.day()) {
        (None, _) => r#" dateformat="05""#,
        (_, None) => r#" dateformat="01""#,
        _ => "",
    };
    xml.group("PublishingDate", |xml| {
        xml.code("PublishingDateRole", "01");
        xml.code_with("Date", format, date.compact());
    });
}
