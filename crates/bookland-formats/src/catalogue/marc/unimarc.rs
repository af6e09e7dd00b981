//! A UNIMARC bibliographic record's description.

use bookland_id::Scheme;
use bookland_record::{Contributor, Country, Product, ProductForm, Record, Role};

use super::shared::{self, Clean, joined, value};
use super::{Claim, codes, isbd};
use crate::catalogue::notes::Notes;
use crate::marc::{self, Field};
use bookland_record::names::natural_order;

/// UNIMARC generates its punctuation, so a full stop belongs to the value.
const CLEAN: Clean = isbd::bare;

pub(super) fn claims(source: &marc::Record) -> Vec<Claim<'_>> {
    let fields = [
        (b"010", "010$a", Scheme::Isbn),
        (b"011", "011$a", Scheme::Issn),
        (b"013", "013$a", Scheme::Ismn),
    ];
    let mut claims = Vec::new();
    for (tag, name, scheme) in fields {
        claims.extend(source.all(tag).flat_map(|field| Claim::all_in(field, name, scheme, 'b')));
    }
    claims
}

pub(super) fn describe(source: &marc::Record, notes: &mut Notes<'_>) -> Record {
    let form = match source.leader.at(6) {
        'a' | 'b' => Some(ProductForm::PRINT),
        'c' | 'd' => Some(ProductForm::SHEET_MUSIC),
        'e' | 'f' => Some(ProductForm::MAP),
        'g' => Some(ProductForm::VIDEO),
        'i' | 'j' => Some(ProductForm::AUDIO),
        'l' => Some(ProductForm::EBOOK),
        'm' => Some(ProductForm::SET),
        _ => None,
    };
    let product = form.map(|form| Product::in_form(form.into())).unwrap_or_default();
    let mut record = Record { product, ..Record::default() };
    record.product.date =
        source.subfield(b"100", 'a').and_then(|coded| isbd::year(coded.get(9..13)?));
    if let Some(field) = source.first(b"210").or_else(|| source.first(b"214")) {
        shared::read_publication(field, ['a', 'c', 'd'], CLEAN, &mut record);
    }
    for field in &source.fields {
        read_field(field, &mut record, notes);
    }
    record
}

fn read_field(field: &Field, record: &mut Record, notes: &mut Notes<'_>) {
    let Record { title, product, .. } = record;
    match &field.tag.0 {
        b"101" => {
            shared::add_languages(&mut title.languages, field.all('a'));
            shared::add_languages(&mut title.original_languages, field.all('c'));
        }
        b"102" => {
            title.country =
                field.all('a').find_map(|it| Country::from_code(&it.trim().to_uppercase()))
        }
        b"200" if title.title.is_empty() => {
            title.title = joined(field, "ai", ". ", CLEAN);
            title.subtitle = joined(field, "e", ": ", CLEAN);
            let number = value(field, 'h', CLEAN);
            title.volume = isbd::volume(&number).unwrap_or(&number).to_owned();
        }
        b"205" => title.edition = isbd::edition(&value(field, 'a', CLEAN)),
        b"215" => {
            product.pages = field.all('a').find_map(isbd::pages);
            product.measures = field.all('d').find_map(isbd::height).into_iter().collect();
        }
        b"225" => shared::add_series(field, CLEAN, record, notes),
        [b'7', kind @ (b'0' | b'1'), rank @ b'0'..=b'2'] => {
            let corporate = *kind == b'1';
            let written = joined(field, "ab", if corporate { ". " } else { ", " }, CLEAN);
            let is_inverted = !corporate && written.contains(',');
            let named = Contributor {
                role: if *rank == b'2' { Role::CONTRIBUTOR } else { Role::AUTHOR },
                name: if is_inverted { natural_order(&written) } else { written.clone() },
                inverted_name: if is_inverted { written } else { String::new() },
                corporate,
                isni: field.all('o').find_map(|it| it.strip_prefix("ISNI")?.parse().ok()),
                ..Contributor::default()
            };
            shared::add_contributor(field, std::iter::empty(), named, record);
        }
        tag => {
            if let Some((kind, ..)) = codes::LINKS.iter().find(|link| link.3 == tag) {
                shared::add_link(field, *kind, "xy", record, notes);
            }
        }
    }
}
