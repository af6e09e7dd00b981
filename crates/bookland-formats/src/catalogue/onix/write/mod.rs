//! Records as ONIX 3 products. What is written here is valid in both 3.0 and 3.1.

mod descriptive;
mod publishing;

use std::io::Write;

use bookland_id::{Isni, Number, Ranges};
use bookland_record::{Product, PublishingStatus, Record, RelationKind};
use jiff::civil::Date;

use super::markup::{Markup, has_text};
use super::own;
use crate::Result;
use crate::catalogue::{ExportFormat, WriteOptions};

pub(in crate::catalogue) struct Writer<'a, W> {
    out: W,
    xml: Markup,
    ranges: Ranges<'a>,
    today: Date,
    registration: bool,
    is_empty: bool,
}

impl<'a, W: Write> Writer<'a, W> {
    pub(in crate::catalogue) fn new(
        mut out: W,
        format: ExportFormat,
        options: &WriteOptions<'a>,
    ) -> Result<Self> {
        let release = if format == ExportFormat::Onix31 { "3.1" } else { "3.0" };
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<ONIXMessage release="{release}" xmlns="http://ns.editeur.org/onix/{release}/reference">"#
        )?;
        let mut xml = Markup::new();
        xml.group("Header", |xml| {
            let sender = if has_text(&options.sender) { &options.sender } else { "Bookland" };
            xml.group("Sender", |xml| xml.text("SenderName", sender));
            xml.code("SentDateTime", options.sent.strftime("%Y%m%dT%H%M%SZ"));
        });
        xml.drain_into(&mut out)?;
        let registration = format == ExportFormat::Registration;
        Ok(Self {
            out,
            xml,
            ranges: options.ranges,
            today: options.day(),
            registration,
            is_empty: true,
        })
    }

    pub(in crate::catalogue) fn write(&mut self, number: Number, record: &Record) -> Result<()> {
        let minimum = self.registration.then(|| registration_set(record));
        let record = minimum.as_ref().unwrap_or(record);
        let product = &record.product;
        let is_forthcoming = product.status == Some(PublishingStatus::FORTHCOMING)
            || product.date.is_some_and(|date| date.first_day() > self.today);
        self.xml.group("Product", |xml| {
            xml.code("RecordReference", number);
            xml.code("NotificationType", if is_forthcoming { "02" } else { "03" });
            intermediary(xml, &product.intermediary);
            own_identifiers(xml, number);
            co_editions(xml, product);
            descriptive::write(xml, record);
            publishing::write(xml, number, record, self.ranges);
            xml.group("RelatedMaterial", |xml| {
                for relation in &product.relations {
                    xml.group("RelatedProduct", |xml| {
                        xml.code("ProductRelationCode", relation.kind.code());
                        product_identifier(xml, relation.number);
                    });
                }
            });
        });
        self.send()
    }

    pub(in crate::catalogue) fn write_deletion(
        &mut self,
        number: Number,
        reason: &str,
    ) -> Result<()> {
        self.xml.group("Product", |xml| {
            xml.code("RecordReference", number);
            xml.code("NotificationType", "05");
            xml.text("DeletionText", reason);
            own_identifiers(xml, number);
        });
        self.send()
    }

    fn send(&mut self) -> Result<()> {
        self.is_empty = false;
        Ok(self.xml.drain_into(&mut self.out)?)
    }

    pub(in crate::catalogue) fn finish(mut self) -> Result<()> {
        if self.is_empty {
            self.xml.flag("NoProduct");
            self.send()?;
        }
        writeln!(self.out, "</ONIXMessage>")?;
        Ok(self.out.flush()?)
    }
}

/// The record without what the register's metadata does not include (manual, section 8).
fn registration_set(record: &Record) -> Record {
    let mut record = record.clone();
    let Record { title, product, .. } = &mut record;
    (title.material, product.music, product.pages, product.status) = (None, None, None, None);
    title.original_languages.clear();
    title.co_publishers.clear();
    title.city.clear();
    product.description.clear();
    product.co_editions.clear();
    product.relations.retain(|relation| relation.kind == RelationKind::PART_OF);
    record
}

fn intermediary(xml: &mut Markup, name: &str) {
    if has_text(name) {
        xml.code("RecordSourceType", "00");
        proprietary(xml, "RecordSource", own::ASSIGNED_BY, name);
        xml.text("RecordSourceName", name);
    }
}

fn own_identifiers(xml: &mut Markup, number: Number) {
    product_identifier(xml, number);
    if !matches!(number, Number::Issn(_)) {
        identifier(xml, "Product", "03", &number.compact());
    }
}

fn co_editions(xml: &mut Markup, product: &Product) {
    for co_edition in &product.co_editions {
        let digits = co_edition.number.compact();
        match co_edition.number {
            Number::Isbn(_) => identifier(xml, "Product", "24", &digits),
            _ => proprietary(xml, "Product", own::CO_EDITION, &digits),
        }
        if co_edition.barcoded {
            proprietary(xml, "Product", own::BARCODED, &digits);
        }
    }
}

fn product_identifier(xml: &mut Markup, number: Number) {
    let kind = match number {
        Number::Isbn(_) => "15",
        Number::Ismn(_) => "25",
        Number::Issn(_) => "34",
    };
    identifier(xml, "Product", kind, &bookland_id::Gtin::from(number).compact());
}

/// An identifier composite: `of` is `Product`, `Name`, `Publisher` and so on.
fn identifier(xml: &mut Markup, of: &str, kind: &str, value: &str) {
    xml.group(&format!("{of}Identifier"), |xml| {
        xml.code(&format!("{of}IDType"), kind);
        xml.code("IDValue", value);
    });
}

fn proprietary(xml: &mut Markup, of: &str, name: &str, value: &str) {
    xml.group(&format!("{of}Identifier"), |xml| {
        xml.code(&format!("{of}IDType"), "01");
        xml.code("IDTypeName", name);
        xml.text("IDValue", value);
    });
}

fn isni(xml: &mut Markup, of: &str, isni: Option<Isni>) {
    if let Some(isni) = isni {
        identifier(xml, of, if isni.is_orcid() { "21" } else { "16" }, &isni.compact());
    }
}
