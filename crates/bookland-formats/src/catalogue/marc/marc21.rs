//! A MARC 21 bibliographic record's description.

use bookland_id::{Isni, Scheme};
use bookland_record::{
    Contributor, Country, Form, Organisation, PartialDate, Product, ProductForm, Prose, Record,
    Role,
};

use super::shared::{self, Clean, joined, value};
use super::{Claim, codes, isbd};
use crate::catalogue::notes::{Notes, push_new};
use crate::marc::{self, Field};
use bookland_record::names::natural_order;

pub(super) fn claims(source: &marc::Record) -> Vec<Claim<'_>> {
    let mut claims = Vec::new();
    for field in &source.fields {
        let (name, scheme) = match (&field.tag.0, field.indicators()[0]) {
            (b"020", _) => ("020$a", Scheme::Isbn),
            (b"022", _) => ("022$a", Scheme::Issn),
            (b"024", '2') => ("024$a", Scheme::Ismn),
            (b"024", '3')
                if field
                    .first('a')
                    .is_some_and(|ean| ean.starts_with("978") || ean.starts_with("979")) =>
            {
                ("024$a", Scheme::Isbn)
            }
            _ => continue,
        };
        claims.extend(Claim::all_in(field, name, scheme, 'q'));
    }
    claims
}

pub(super) fn describe(source: &marc::Record, notes: &mut Notes<'_>) -> Record {
    // Leader/18 says whether ISBD punctuation was left out.
    let clean: Clean =
        if matches!(source.leader.at(18), 'c' | 'n') { isbd::bare } else { isbd::unstopped };
    let fixed: Vec<char> = source.control(b"008").unwrap_or_default().chars().collect();
    let part =
        |from: usize, to: usize| fixed.get(from..to).unwrap_or_default().iter().collect::<String>();
    let mut record = Record::default();
    if let Some(form) = form(source, &fixed) {
        record.product = Product::in_form(form);
    }
    record.product.date =
        source.subfield(b"366", 'b').and_then(detailed_date).or_else(|| isbd::year(&part(7, 11)));
    record.title.country = (source.subfield(b"044", 'c'))
        .and_then(|code| Country::from_code(&code.to_ascii_uppercase()))
        .or_else(|| codes::country(&part(15, 18)));

    let statement = source.all(b"264").find(|field| field.indicators()[1] == '1');
    if let Some(field) = statement.or_else(|| source.first(b"260")) {
        shared::read_publication(field, ['a', 'b', 'c'], clean, &mut record);
    }
    for field in &source.fields {
        read_field(field, clean, &mut record, notes);
    }
    if record.title.languages.is_empty() {
        shared::add_languages(&mut record.title.languages, [&*part(35, 38)].into_iter());
    }
    record
}

fn read_field(field: &Field, clean: Clean, record: &mut Record, notes: &mut Notes<'_>) {
    let Record { title, product, .. } = record;
    match &field.tag.0 {
        b"041" if field.indicators()[1] != '7' => {
            shared::add_languages(&mut title.languages, field.all('a').chain(field.all('d')));
            shared::add_languages(&mut title.original_languages, field.all('h'));
        }
        b"245" if title.title.is_empty() => {
            title.title = joined(field, "ap", ". ", clean);
            title.subtitle = value(field, 'b', clean);
            let number = value(field, 'n', clean);
            title.volume = isbd::volume(&number).unwrap_or(&number).to_owned();
        }
        b"250" if title.edition == Default::default() => {
            title.edition = isbd::edition(&value(field, 'a', clean))
        }
        b"300" if product.pages.is_none() && product.measures.is_empty() => {
            product.pages = field.all('a').find_map(isbd::pages);
            product.measures.extend(field.all('c').find_map(isbd::height));
        }
        b"520" if field.first('a').is_some() => {
            title.blurb =
                Prose::new(&format!("{} {}", title.blurb, field.first('a').unwrap_or_default()));
        }
        b"024" if field.first('2') == Some("doi") => {
            title.doi = field.first('a').and_then(|it| it.parse().ok())
        }
        b"440" | b"490" => shared::add_series(field, clean, record, notes),
        b"100" | b"110" | b"111" | b"700" | b"710" | b"711" => read_name(field, clean, record),
        tag => {
            if let Some((kind, ..)) = codes::LINKS.iter().find(|link| link.1 == tag) {
                shared::add_link(field, *kind, "oxz", record, notes);
            }
        }
    }
}

fn read_name(field: &Field, clean: Clean, record: &mut Record) {
    // With a title the entry names another work, and with $5 someone who owned this copy.
    if field.tag.0[0] == b'7' && (field.first('t').is_some() || field.first('5').is_some()) {
        return;
    }
    let corporate = field.tag.0[1] == b'1';
    let written = joined(field, if corporate { "ab" } else { "a" }, ". ", clean);
    let isni = field.all('0').chain(field.all('1')).find_map(isni);
    if corporate && field.all('e').any(|role| role.starts_with("imprint")) {
        record.title.imprint = Organisation { name: written, isni };
    } else if corporate
        && (field.all('4').any(|it| it == "pbl")
            || field.all('e').any(|it| it.starts_with("publisher")))
    {
        let publisher = Organisation { name: written, isni };
        if publisher.name == record.title.publisher.name {
            record.title.publisher = publisher;
        } else {
            push_new(&mut record.title.co_publishers, publisher);
        }
    } else {
        let links = field.all('0').chain(field.all('1')).filter(|link| link.contains("orcid"));
        let orcid = links.filter_map(self::isni).next();
        let is_inverted = !corporate && field.indicators()[0] != '0' && written.contains(',');
        let named = Contributor {
            role: if field.tag.0[0] == b'1' { Role::AUTHOR } else { Role::CONTRIBUTOR },
            name: if is_inverted { natural_order(&written) } else { written.clone() },
            inverted_name: if is_inverted { written } else { String::new() },
            corporate,
            isni: isni.filter(|isni| Some(*isni) != orcid),
            orcid,
            ..Contributor::default()
        };
        shared::add_contributor(field, field.all('e'), named, record);
    }
}

fn isni(link: &str) -> Option<Isni> {
    let lower = link.to_ascii_lowercase();
    let digits = link.trim_end_matches('.').rsplit(['/', ')']).next()?;
    digits.trim().parse().ok().filter(|_| lower.contains("isni") || lower.contains("orcid"))
}

/// `yyyymmdd`, with zeros for what is not known.
fn detailed_date(text: &str) -> Option<PartialDate> {
    let known =
        |range| text.get(range).and_then(|pair: &str| pair.parse().ok()).filter(|it| *it > 0);
    PartialDate::new(text.get(..4)?.parse().ok()?, known(4..6), known(6..8))
}

/// The form as far as the leader and field 008 tell it.
fn form(source: &marc::Record, fixed: &[char]) -> Option<Form> {
    let kind = source.leader.at(6);
    let item = fixed.get(if matches!(kind, 'e' | 'f' | 'g' | 'k' | 'o' | 'r') { 29 } else { 23 });
    let is_serial = matches!(source.leader.at(7), 's' | 'i');
    let form = match (kind, item.copied().unwrap_or(' ')) {
        ('i' | 'j', 'o') => ProductForm::AUDIO_DOWNLOAD,
        ('i' | 'j', _) => ProductForm::AUDIO,
        ('g', _) => ProductForm::VIDEO,
        (_, 'o' | 's') if is_serial => ProductForm::ONLINE,
        (_, 'o' | 's') => ProductForm::EBOOK,
        ('m', _) | (_, 'q') => ProductForm::DIGITAL_CARRIER,
        (_, 'a') => ProductForm::MICROFILM,
        (_, 'b') => ProductForm::MICROFICHE,
        (_, 'c') => ProductForm::MICROFORM,
        ('c' | 'd', _) => ProductForm::SHEET_MUSIC,
        ('e' | 'f', _) => ProductForm::MAP,
        ('o' | 'p', _) => ProductForm::SET,
        ('a' | 't', 'd') => return "large-print".parse().ok(),
        ('a' | 't', 'f') => return "braille".parse().ok(),
        ('a' | 't', '|') => return None,
        ('a' | 't', _) => ProductForm::PRINT,
        _ => return None,
    };
    Some(form.into())
}
