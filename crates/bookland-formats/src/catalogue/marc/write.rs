//! Records as MARC 21, without ISBD punctuation.

use std::io::Write;

use bookland_id::{Isni, Number};
use bookland_record::{
    Contributor, EditionType, Form, Material, Measure, MeasureKind, Organisation, Product,
    ProductForm, Record, RelationKind, Role, SubjectScheme, Title, tidy,
};
use jiff::civil::Date;

use super::{codes, isbd};
use crate::catalogue::{Outgoing, WriteOptions};
use crate::marc::{self, Field, Leader, WriteError};
use crate::{Error, Result};

const BLANK: [char; 2] = [' ', ' '];

pub(in crate::catalogue) struct Writer<W> {
    inner: marc::Writer<W>,
    today: Date,
    cataloguer: String,
}

impl<W: Write> Writer<W> {
    pub(in crate::catalogue) fn iso2709(out: W, options: &WriteOptions<'_>) -> Self {
        Self {
            inner: marc::Writer::iso2709(out),
            today: options.day(),
            cataloguer: options.sender.clone(),
        }
    }

    pub(in crate::catalogue) fn xml(out: W, options: &WriteOptions<'_>) -> Self {
        Self {
            inner: marc::Writer::xml(out),
            today: options.day(),
            cataloguer: options.sender.clone(),
        }
    }

    pub(in crate::catalogue) fn write(
        &mut self,
        number: Number,
        sent: &Outgoing<'_>,
    ) -> Result<()> {
        self.write_as('n', number, sent)
    }

    pub(in crate::catalogue) fn write_deletion(
        &mut self,
        number: Number,
        sent: &Outgoing<'_>,
    ) -> Result<()> {
        self.write_as('d', number, sent)
    }

    fn write_as(&mut self, status: char, number: Number, sent: &Outgoing<'_>) -> Result<()> {
        self.inner.write(&build(status, number, sent, &self.cataloguer, self.today)).map_err(
            |error| match error {
                WriteError::Io(error) => error.into(),
                too_long => Error::limit(too_long),
            },
        )
    }

    pub(in crate::catalogue) fn finish(self) -> Result<()> {
        Ok(self.inner.finish().map(drop)?)
    }
}

/// Gathers data fields, leaving out blank subfields and fields that have no others.
struct Fields(Vec<Field>);

impl Fields {
    fn add<'a>(
        &mut self,
        tag: &[u8; 3],
        indicators: [char; 2],
        values: impl IntoIterator<Item = (char, &'a str)>,
    ) {
        let mut field = Field::data(tag, indicators);
        for (code, value) in values.into_iter().map(|(code, value)| (code, tidy(value))) {
            if !value.is_empty() {
                field.push(code, value);
            }
        }
        if !field.subfields().is_empty() {
            self.0.push(field);
        }
    }
}

/// A record as MARC 21, for a caller that has more fields to add.
pub fn marc_record(
    number: Number,
    sent: &Outgoing<'_>,
    cataloguer: &str,
    today: Date,
) -> marc::Record {
    build('n', number, sent, cataloguer, today)
}

fn build(
    status: char,
    number: Number,
    sent: &Outgoing<'_>,
    cataloguer: &str,
    today: Date,
) -> marc::Record {
    let record @ Record { title, product, .. } = sent.record;
    let kind = record_type(number, product);
    let level = match title.material {
        Some(Material::Website | Material::Database | Material::UpdatingLooseLeaf) => 'i',
        _ if matches!(number, Number::Issn(_)) => 's',
        _ => 'm',
    };
    let mut fields = Fields(vec![
        Field::control(b"001", number.to_string()),
        Field::control(b"008", fixed_data(kind, level, record, today)),
    ]);
    numbers(&mut fields, number, product);
    let linking = sent.issn_l.map(|issn| issn.hyphenated());
    fields.add(b"023", ['0', ' '], linking.as_deref().map(|issn| ('a', issn)));
    fields.add(b"040", BLANK, [('a', cataloguer), ('b', "eng"), ('c', cataloguer)]);
    languages_and_country(&mut fields, title);
    for_the_trade(&mut fields, record);
    let has_main_entry = names(&mut fields, title);
    title_and_edition(&mut fields, title, has_main_entry);
    publication(&mut fields, record);
    description(&mut fields, kind, record);
    for series in &title.series {
        let issn = series.issn.map(|issn| issn.hyphenated().to_string()).unwrap_or_default();
        fields.add(
            b"490",
            ['0', ' '],
            [('a', &*series.title), ('x', &issn), ('v', &series.number)],
        );
    }
    links(&mut fields, product);
    fields.0.sort_by_key(|field| field.tag);
    let leader = Leader::new(format!("00000{status}{kind}{level} a22000003c 4500"));
    marc::Record { leader, fields: fields.0 }
}

fn record_type(number: Number, product: &Product) -> char {
    match product.form.map_or("", ProductForm::code).as_bytes() {
        _ if matches!(number, Number::Ismn(_)) => 'c',
        b"PI" => 'c',
        [b'A', _] => 'i',
        [b'C', _] => 'e',
        [b'F' | b'V', _] => 'g',
        [b'Z', _] => 'r',
        _ => 'a',
    }
}

/// Position 23 or 29 of field 008.
fn form_of_item(Record { title, product, .. }: &Record) -> char {
    let Some(form) = product.form else { return '|' };
    let is = |kind: EditionType| {
        product.form_word() == kind.word()
            || !form.is_digital() && title.edition.types.contains(&kind)
    };
    match form.code().as_bytes() {
        _ if is(EditionType::LARGE_PRINT) => 'd',
        _ if is(EditionType::BRAILLE) => 'f',
        b"MC" => 'a',
        b"MB" => 'b',
        [b'D', _] | b"AK" | b"AL" => 'q',
        _ if form.is_digital() => 'o',
        _ => ' ',
    }
}

fn fixed_data(kind: char, level: char, record: &Record, today: Date) -> String {
    let Record { title, product, .. } = record;
    let dates = match (level, product.date.map(|date| date.year())) {
        ('s' | 'i', Some(year)) => format!("u{year}uuuu"),
        ('s' | 'i', None) => "uuuuuuuuu".to_owned(),
        (_, Some(year)) => format!("s{year}    "),
        (_, None) => "nuuuuuuuu".to_owned(),
    };
    let place = title.country.and_then(codes::marc_country).unwrap_or("xx");
    let mut material = ['|'; 17];
    material[if matches!(kind, 'e' | 'g' | 'r') { 11 } else { 5 }] = form_of_item(record);
    let material = String::from_iter(material);
    let language = title.languages.first().map_or("und", |language| language.code());
    format!("{}{dates}{place:3}{material}{language} d", today.strftime("%y%m%d"))
}

fn numbers(fields: &mut Fields, number: Number, product: &Product) {
    let form = product.named_form().filter(|form| *form != Form::PRINT);
    let qualifier = form.map_or_else(String::new, |form| match form.label() {
        acronym if !acronym.contains(char::is_lowercase) => acronym.to_owned(),
        label => label.to_lowercase(),
    });
    let digits = number.compact();
    match number {
        Number::Isbn(_) => fields.add(b"020", BLANK, [('a', &*digits), ('q', &qualifier)]),
        Number::Ismn(_) => fields.add(b"024", ['2', ' '], [('a', &*digits), ('q', &qualifier)]),
        Number::Issn(issn) => fields.add(b"022", BLANK, [('a', &*issn.hyphenated())]),
    }
    // In $a, a co-publisher's ISBN would make a second product of this record.
    for co_edition in product.co_editions.iter().filter(|it| matches!(it.number, Number::Isbn(_))) {
        fields.add(
            b"020",
            BLANK,
            [('z', &*co_edition.number.compact()), ('q', &co_edition.publisher)],
        );
    }
}

fn languages_and_country(fields: &mut Fields, title: &Title) {
    let is_translation = !title.original_languages.is_empty();
    if is_translation || title.languages.len() > 1 {
        let of_text = title.languages.iter().map(|language| ('a', language.code()));
        let original = title.original_languages.iter().map(|language| ('h', language.code()));
        fields.add(b"041", [if is_translation { '1' } else { ' ' }, ' '], of_text.chain(original));
    }
    if let Some(country) = title.country {
        let marc = codes::marc_country(country).unwrap_or_default();
        fields.add(b"044", BLANK, [('a', marc), ('c', &country.code().to_ascii_lowercase())]);
    }
}

fn isni_link(isni: Option<Isni>) -> String {
    isni.map(|isni| isni.url().to_string()).unwrap_or_default()
}

/// Returns whether someone has the main entry.
fn names(fields: &mut Fields, title: &Title) -> bool {
    let mut has_main_entry = false;
    for person in title.contributors.iter().filter(|it| !tidy(&it.name).is_empty()) {
        let person = &person.clone().in_natural_order();
        let is_main = !has_main_entry && matches!(person.role, Role::AUTHOR | Role::COMPOSER);
        has_main_entry |= is_main;
        let (name, order) = heading(person);
        let tag =
            [if is_main { b'1' } else { b'7' }, if person.corporate { b'1' } else { b'0' }, b'0'];
        // A role that has no word would show as its ONIX code.
        let word = if Role::NAMED.contains(&person.role) {
            person.role.label().to_lowercase()
        } else {
            String::new()
        };
        let link = isni_link(person.isni);
        let orcid = person
            .orcid
            .map(|id| format!("https://orcid.org/{}", id.hyphenated()))
            .unwrap_or_default();
        let relator = codes::relator(person.role);
        let values = [
            ('a', name),
            ('e', &word),
            ('u', &person.affiliation),
            ('4', relator),
            ('1', &link),
            ('1', &orcid),
        ];
        fields.add(&tag, [order, ' '], values);
    }
    has_main_entry
}

/// The name to file under, and its first indicator. Which word is the surname is never guessed.
fn heading(person: &Contributor) -> (&str, char) {
    match (person.corporate, &*person.inverted_name) {
        (true, _) => (&person.name, '2'),
        (false, "") => (&person.name, '0'),
        (false, inverted) => (inverted, '1'),
    }
}

fn title_and_edition(fields: &mut Fields, title: &Title, has_main_entry: bool) {
    let indicators = [if has_main_entry { '1' } else { '0' }, nonfiling(title)];
    let proper = if tidy(&title.title).is_empty() { "[Title not given]" } else { &title.title };
    let values =
        [('a', proper), ('b', &title.subtitle), ('n', &title.volume), ('c', &title.byline())];
    fields.add(b"245", indicators, values);
    let edition = &title.edition;
    let counted =
        edition.number.filter(|_| edition.statement.is_empty()).map(isbd::edition_in_words);
    fields.add(b"250", BLANK, [('a', counted.as_deref().unwrap_or(&edition.statement))]);
}

/// How many characters of a leading article are skipped in filing.
fn nonfiling(title: &Title) -> char {
    let skipped = title
        .article_and_rest()
        .map_or(0, |(_, rest)| title.title.chars().count() - rest.chars().count());
    char::from_digit(skipped as u32, 10).unwrap_or('0')
}

fn for_the_trade(fields: &mut Fields, Record { title, product, .. }: &Record) {
    /// A field of ISO 2709 holds under 10,000 bytes, and a record may have several summaries.
    const LONGEST_SUMMARY: usize = 9000;
    let blurb = title.blurb.on_one_line();
    let mut rest = blurb.as_str();
    while !rest.is_empty() {
        let most = rest.floor_char_boundary(LONGEST_SUMMARY);
        let end =
            rest[..most].rfind(' ').filter(|_| most < rest.len()).map_or(most, |space| space + 1);
        fields.add(b"520", BLANK, [('a', &rest[..end])]);
        rest = &rest[end..];
    }
    if let Some(doi) = &title.doi {
        fields.add(b"024", ['7', ' '], [('a', &*doi.to_string()), ('2', "doi")]);
    }
    if let Some(licence) = &title.licence {
        fields.add(
            b"540",
            BLANK,
            [('f', &*licence.short_name().unwrap_or_default()), ('u', licence.link().as_str())],
        );
    }
    for subject in &title.subjects {
        let source = match subject.scheme() {
            SubjectScheme::Thema => "thema",
            SubjectScheme::Bisac => "bisacsh",
            SubjectScheme::Bic => "bicssc",
            _ => continue,
        };
        fields.add(b"072", [' ', '7'], [('a', subject.code()), ('2', source)]);
    }
    title.keywords.iter().for_each(|words| fields.add(b"653", BLANK, [('a', &**words)]));
    // For a printed book the page is about it, and is not the thing itself.
    let relation = if product.form.is_some_and(ProductForm::is_digital) { '0' } else { '2' };
    for link in title.url.clone().into_iter().chain(title.doi.as_ref().map(|doi| doi.link())) {
        fields.add(b"856", ['4', relation], [('u', link.as_str())]);
    }
    if let Some(cover) = &product.cover {
        fields.add(b"856", ['4', '2'], [('3', "Cover image"), ('u', cover.as_str())]);
    }
}

fn publication(fields: &mut Fields, record: &Record) {
    let Record { title, product, .. } = record;
    let named = if title.publisher.is_blank() { &title.imprint } else { &title.publisher };
    let year = product.date.map(|date| date.year().to_string()).unwrap_or_default();
    fields.add(b"264", [' ', '1'], [('a', &*title.city), ('b', &named.name), ('c', &year)]);
    if let Some(date) = product.date.filter(|date| date.month().is_some()) {
        fields.add(b"366", BLANK, [('b', &*format!("{:0<8}", date.compact()))]);
    }
    let mut body = |body: &Organisation, role: &str| {
        if !body.is_blank() {
            let values =
                [('a', &*body.name), ('e', role), ('4', "pbl"), ('1', &isni_link(body.isni))];
            fields.add(b"710", ['2', ' '], values);
        }
    };
    body(&title.imprint, "imprint");
    if title.publisher.isni.is_some() {
        body(&title.publisher, "publisher");
    }
    title.co_publishers.iter().for_each(|publisher| body(publisher, "publisher"));
}

fn description(fields: &mut Fields, kind: char, record: &Record) {
    let (item, product) = (form_of_item(record), &record.product);
    let extent = match (item, product.pages) {
        ('o', Some(pages)) => format!("1 online resource ({pages} pages)"),
        ('o', None) => "1 online resource".to_owned(),
        (_, pages) => pages.map(|pages| format!("{pages} pages")).unwrap_or_default(),
    };
    fields.add(b"300", BLANK, [('a', &*extent), ('c', &height(product).unwrap_or_default())]);

    fields.add(b"340", BLANK, (item == 'd').then_some(('n', "large print")));
    fields.add(b"546", BLANK, (item == 'f').then_some(('b', "Braille code")));

    let content = match kind {
        'a' if item == 'f' => Some(("tactile text", "tct")),
        'a' => Some(("text", "txt")),
        'c' => Some(("notated music", "ntm")),
        'e' => Some(("cartographic image", "cri")),
        'i' => Some(("spoken word", "spw")),
        _ => None,
    };
    let is_bound = product
        .form
        .is_some_and(|form| form.code().starts_with('B') || form == ProductForm::SHEET_MUSIC);
    let (media, carrier) = match item {
        'o' => (Some(("computer", "c")), Some(("online resource", "cr"))),
        _ if is_bound => (Some(("unmediated", "n")), Some(("volume", "nc"))),
        _ => (None, None),
    };
    let types = [
        (b"336", content, "rdacontent"),
        (b"337", media, "rdamedia"),
        (b"338", carrier, "rdacarrier"),
    ];
    for (tag, term, source) in types {
        if let Some((term, code)) = term {
            fields.add(tag, BLANK, [('a', term), ('b', code), ('2', source)]);
        }
    }
    fields.add(b"500", BLANK, [('a', &*product.description)]);
}

/// The height in whole centimetres, rounded up as cataloguers do.
fn height(product: &Product) -> Option<String> {
    let mut heights = product.measures.iter().filter(|it| it.kind == MeasureKind::HEIGHT);
    Some(format!("{} cm", (heights.find_map(Measure::millimetres)? / 10.0).ceil()))
}

fn links(fields: &mut Fields, product: &Product) {
    let relations = product.relations.iter().map(|relation| (relation.kind, relation.number));
    let parts =
        product.parts.iter().filter_map(|part| Some((RelationKind::INCLUDES, part.number?)));
    for (kind, number) in relations.chain(parts) {
        let kind = match kind {
            RelationKind::BASED_ON_PRINT | RelationKind::DIGITAL_VERSION => {
                RelationKind::OTHER_FORMAT
            }
            kind => kind,
        };
        let link = codes::LINKS.iter().find(|link| link.0 == kind);
        let (tag, second) = link.map_or((b"787", ' '), |link| (link.1, link.2));
        let (code, text) = match number {
            Number::Isbn(isbn) => ('z', isbn.compact()),
            Number::Issn(issn) => ('x', issn.hyphenated()),
            Number::Ismn(ismn) => ('o', ismn.compact()),
        };
        fields.add(tag, ['0', second], [(code, &*text)]);
    }
}
