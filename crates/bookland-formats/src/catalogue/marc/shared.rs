//! What MARC 21 and UNIMARC say alike, in different places.

use bookland_id::{Diagnoser, Number};
use bookland_record::{
    Contributor, Language, Organisation, Record, Relation, RelationKind, Role, Series,
};

use super::{codes, isbd};
use crate::catalogue::notes::{Notes, push_new};
use crate::marc::Field;
use bookland_record::names::is_name;

/// Takes the punctuation off a value.
pub(super) type Clean = fn(&str) -> String;

pub(super) fn value(field: &Field, code: char, clean: Clean) -> String {
    field.first(code).map(clean).unwrap_or_default()
}

/// The values with any of these codes, joined.
pub(super) fn joined(field: &Field, codes: &str, gap: &str, clean: Clean) -> String {
    let values =
        field.subfields().iter().filter(|it| codes.contains(it.code)).map(|it| clean(&it.value));
    values.filter(|value| !value.is_empty()).fold(String::new(), |whole, value| {
        let gap = match whole.chars().next_back() {
            None => "",
            // The stop of an abbreviation serves for both.
            Some('.') => gap.trim_start_matches('.'),
            Some(_) => gap,
        };
        whole + gap + &value
    })
}

/// Notes the numbers in the subfields with these codes, and gives them.
pub(super) fn see_numbers(field: &Field, codes: &str, notes: &mut Notes<'_>) -> Vec<Number> {
    let subfields = field.subfields().iter().filter(|it| codes.contains(it.code));
    let findings = subfields.flat_map(|it| Diagnoser::default().split(it.value.trim()));
    findings.filter_map(|finding| notes.see(finding.text())).collect()
}

/// Older records run several codes together, as `engfre`.
pub(super) fn add_languages<'a>(list: &mut Vec<Language>, values: impl Iterator<Item = &'a str>) {
    let codes = values.flat_map(|value| value.trim().as_bytes().chunks_exact(3));
    let codes = codes.filter_map(|code| str::from_utf8(code).ok()).filter(|code| *code != "und");
    for code in codes.filter(|code| code.bytes().all(|byte| byte.is_ascii_alphabetic())) {
        if let Ok(language) = code.parse() {
            push_new(list, language);
        }
    }
}

/// Reads a publication statement, whose subfields for place, publisher and date are given.
pub(super) fn read_publication(
    field: &Field,
    [place, name, date]: [char; 3],
    clean: Clean,
    record: &mut Record,
) {
    let known =
        |code| field.all(code).map(clean).find(|text| !isbd::is_unknown(text)).unwrap_or_default();
    record.title.city = known(place);
    record.title.publisher = Organisation::named(known(name));
    record.product.date = record.product.date.or_else(|| field.all(date).find_map(isbd::year));
}

pub(super) fn add_series(field: &Field, clean: Clean, record: &mut Record, notes: &mut Notes<'_>) {
    let issn = see_numbers(field, "x", notes).into_iter().find_map(|number| match number {
        Number::Issn(issn) => Some(issn),
        _ => None,
    });
    let series = Series { title: value(field, 'a', clean), number: value(field, 'v', clean), issn };
    if series != Series::default() {
        push_new(&mut record.title.series, series);
    }
}

pub(super) fn add_link(
    field: &Field,
    kind: RelationKind,
    codes: &str,
    record: &mut Record,
    notes: &mut Notes<'_>,
) {
    for number in see_numbers(field, codes, notes) {
        push_new(&mut record.product.relations, Relation { kind, number });
    }
}

/// Lists someone once for each role that the field gives, in a code or in `words`.
pub(super) fn add_contributor<'a>(
    field: &'a Field,
    words: impl Iterator<Item = &'a str>,
    named: Contributor,
    record: &mut Record,
) {
    if !is_name(&named.name) {
        return;
    }
    let in_words = words.filter_map(|word| match word.trim_matches([' ', '.', ',']) {
        "joint author" => Some(Role::AUTHOR),
        word => word.parse().ok(),
    });
    let mut roles: Vec<Role> = in_words.collect();
    if roles.is_empty() {
        roles.extend(field.all('4').filter_map(codes::role));
    }
    if roles.is_empty() {
        roles.push(named.role);
    }
    for role in roles {
        push_new(&mut record.title.contributors, Contributor { role, ..named.clone() });
    }
}
