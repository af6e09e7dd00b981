//! What a column of a catalogue can hold, and the headings that say so.

use std::collections::HashMap;
use std::sync::LazyLock;

use bookland_record::{
    Column, Currency, Fits, Form, MeasureKind, MeasureUnit, Owner, RelationKind, Role,
    SubjectScheme, fold,
};

use super::{Cue, Heading, Label, compound};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    /// The product's own ISBN, ISMN or ISSN.
    Number,
    /// The same as a barcode number, which may as well be a shop's.
    Ean,
    Title,
    Subtitle,
    Volume,
    Form,
    /// Names, in this role unless they give another.
    Names(Role),
    GivenName,
    Surname,
    /// The role of those in a column of names.
    Role,
    Orcid,
    Biography,
    Affiliation,
    Language,
    Date,
    Year,
    Month,
    Day,
    Status,
    Imprint,
    Publisher,
    City,
    Country,
    Edition,
    EditionType,
    EditionStatement,
    Series,
    SeriesNumber,
    SeriesIssn,
    OtherSeries,
    Pages,
    Measure(MeasureKind),
    Measures,
    OriginalLanguage,
    OnixForm,
    Details,
    Features,
    Composition,
    Drm,
    Related(RelationKind),
    Relations,
    CoPublishers,
    CoEditions,
    LargePrint,
    /// The blurb, unless another column has a fuller one.
    ShortBlurb,
    Subjects(SubjectScheme),
    /// In this currency unless it names one.
    Price(Option<Currency>),
    Currency,
    DoiPrefix,
    DoiSuffix,
    Grant,
    FunderId,
    /// One whose declaration says all that a spreadsheet needs.
    Declared(&'static bookland_record::Field),
}

/// A column: its field, its heading, and others that mean the same.
type Headed = (Field, &'static str, &'static str);

/// The columns of an export, in order.
pub(crate) static EXPORTED: LazyLock<Vec<Headed>> = LazyLock::new(|| {
    // Programs may count columns, so these keep their places and any newer one goes last.
    const AFTER: [(&str, Field); 5] = [
        ("material", Field::OriginalLanguage),
        ("description", Field::Features),
        ("parts", Field::Composition),
        ("constraints", Field::Drm),
        ("intermediary", Field::CoEditions),
    ];
    let mut columns = SPECIAL.to_vec();
    for field in bookland_record::Field::all() {
        let Column::Plain { heading, also } = field.column else { continue };
        let before = columns.iter().position(|(it, ..)| AFTER.contains(&(field.name, *it)));
        let at = before.map_or(columns.len(), |at| at + 1);
        columns.insert(at, (Field::Declared(field), heading, also));
    }
    columns.extend([
        (
            Field::Biography,
            "Biographies",
            "biography|bio|author bio|author biography|about the author|biographical note",
        ),
        (Field::Affiliation, "Affiliations", "affiliation|author affiliation"),
    ]);
    columns
});

/// The exported columns whose cells have rules of their own.
#[rustfmt::skip]
const SPECIAL: &[Headed] = &[
    (Field::Number, "ISBN", "identifier|standard number|tunniste"),
    (Field::Title, "Title",
        "book|book title|book name|name of book|title of book|title name|main title|full title|product title|\
         product name|publication title|work title|working title|titel|haupttitel|buchtitel|titre|título|titolo|\
         nimeke|nimike|teos|teoksen nimi|kirjan nimi|otsikko|tittel|titill|heiti|pealkiri|tytuł|název|cím|\
         название|заглавие|назва|başlık|kitap adı|书名|書名|申請書名|タイトル|제목|शीर्षक"),
    (Field::Subtitle, "Subtitle",
        "untertitel|sous-titre|subtítulo|sottotitolo|ondertitel|alaotsikko|alanimeke|undertitel|undertittel|\
         undirtitill|alapealkiri|podtytuł|подзаголовок"),
    (Field::Names(Role::AUTHOR), "Author",
        "by|written by|writer|creator|first author|main author|name of author|author/editor|autor|autoren|\
         autorin|autor/in|autores|autor(a)|autore|autori|auteur|verfasser|tekijä|tekijät|kirjoittaja|kirjailija|\
         författare|forfatter|höfundur|höfundar|autorid|автор|авторы|yazar|作者|著者|저자|लेखक"),
    (Field::Names(Role::CONTRIBUTOR), "Contributors", "other contributors|mitwirkende|muut tekijät|medverkande"),
    (Field::Form, "Form",
        "format|binding|product form|book format|format/binding|binding type|cover type|medium|media|media type|\
         einband|einbandart|produktform|ausgabeformat|support|reliure|formato|encuadernación|soporte|\
         rilegatura|bindwijze|uitvoering|muoto|julkaisumuoto|sidosasu|formaatti|bandtyp|innbinding|útgáfuform|\
         formaat|köide|oprawa|переплёт|出版形式|裝訂方式|裝訂|装帧"),
    (Field::Language, "Language",
        "lang|language code|text language|language of text|sprache|langue|idioma|lengua|lingua|língua|taal|\
         kieli|språk|sprog|tungumál|keel|język|jazyk|nyelv|язык|мова|dil|语言|言語|भाषा|作品語文|語言|\
         onix language code|metalanguage|translated into|translated into language"),
    (Field::Date, "Publication date",
        "date|pub date|publ date|published|published on|publish date|published date|publishing date|\
         date published|date of publication|release date|released|date monograph published|\
         erscheinungsdatum|erscheinungstermin|erschienen|et|datum|date de parution|date de publication|parution|\
         fecha|fecha de publicación|fecha de edición|data|data di pubblicazione|data de publicação|\
         publicatiedatum|verschijningsdatum|julkaisupäivä|julkaisupvm|julkaisuaika|ilmestymispäivä|\
         ilmestymisaika|julkaistu|utgivningsdatum|utgivelsesdato|udgivelsesdato|útgáfudagur|ilmumisaeg|\
         data wydania|дата издания|出版日期|預訂出版日|出版日"),
    (Field::Status, "Status", "publishing status|publication status|work status|title status|lieferstatus|tila|estado|statut|stato|staða"),
    (Field::Imprint, "Imprint", "brand|sello|sello editorial|marque|marchio|selo|kustannustunnus"),
    (Field::Publisher, "Publisher",
        "published by|publishing house|verlag|éditeur|maison d'édition|editorial|editore|casa editrice|editora|\
         uitgever|uitgeverij|kustantaja|julkaisija|förlag|forlag|utgiver|útgefandi|kirjastus|wydawca|\
         wydawnictwo|издательство|yayınevi|出版社|出版機構|出版者|प्रकाशक"),
    (Field::City, "City",
        "place|place of publication|city of publication|publication place|ort|verlagsort|erscheinungsort|lieu|\
         lugar|luogo|kustannuspaikka|julkaisupaikka|utgivningsort|útgáfustaður|ilmumiskoht"),
    (Field::Country, "Country",
        "country of publication|publication country|country code|land|pays|país|paese|maa|julkaisumaa|riik|kraj|страна"),
    (Field::Edition, "Edition",
        "edition number|edition no|ed|monograph edition|auflage|edición|edizione|edição|editie|druk|painos|\
         upplaga|utgave|udgave|útgáfa|trükk|wydanie|издание|版次"),
    (Field::EditionType, "Edition type", ""),
    (Field::EditionStatement, "Edition statement", "edition name|edition description"),
    (Field::Volume, "Volume", "vol|volume number|volume no|monograph volume|band|tome|tomo|volumen|osa|bindi|том"),
    (Field::Series, "Series",
        "series title|collection|reihe|serie|colección|collana|coleção|reeks|sarja|ritröð|sari|seria|серия"),
    (Field::SeriesNumber, "Series number",
        "series no|series #|number in series|no in series|series volume|series volume number|series index|\
         no in the series|number in the series|series issue number|reihennummer|sarjanumero|numero sarjassa"),
    (Field::SeriesIssn, "Series ISSN", "issn of series|series print issn"),
    (Field::OtherSeries, "Other series", ""),
    (Field::Pages, "Pages",
        "page count|number of pages|no of pages|num pages|num of pages|extent|pp|seiten|seitenzahl|páginas|\
         pagine|pagina's|sivuja|sivut|sivumäärä|sidor|sider|blaðsíður|lehekülgi|strony|頁數|页数"),
    (Field::Measure(MeasureKind::HEIGHT), "Height", "höhe|hauteur|alto|altezza|korkeus|höjd"),
    (Field::Measure(MeasureKind::WIDTH), "Width", "breite|largeur|ancho|larghezza|leveys|bredd"),
    (Field::Measure(MeasureKind::THICKNESS), "Thickness", "spine|spine width|depth|dicke|épaisseur|grosor|paksuus"),
    (Field::Measure(MeasureKind::WEIGHT), "Weight", "gewicht|poids|peso|paino|vikt"),
    (Field::Measures, "Other measures", "measures"),
    (Field::OriginalLanguage, "Original language",
        "translated from|translated from language|original onix language code|\
         originalsprache|langue originale|idioma original|alkukieli|originalspråk|frummál"),
    (Field::OnixForm, "ONIX form", "product form code|form code"),
    (Field::Details, "Form details", "details|product form detail|file format|file type"),
    (Field::Features, "Features", "form features"),
    (Field::Composition, "Composition", "product composition"),
    (Field::Drm, "DRM", "technical protection|copy protection|kopierschutz"),
    (Field::Related(RelationKind::PART_OF), "Parent ISBN", "parent|part of|isbn of parent|isbn of set"),
    (Field::Relations, "Related products", "relations"),
    (Field::CoPublishers, "Co-publishers", ""),
    (Field::CoEditions, "Co-editions", "co-publisher isbn|co-edition isbn"),
];

/// The columns that are read but not written.
#[rustfmt::skip]
const ALSO_READ: &[(Field, &str)] = &[
    (Field::Year,
        "year|pub year|publication year|year published|published year|year of publication|copyright year|jahr|\
         erscheinungsjahr|année|año|año de publicación|anno|ano|jaar|vuosi|julkaisuvuosi|ilmestymisvuosi|år|\
         utgivningsår|utgivelsesår|útgáfuár|aasta|ilmumisaasta|rok|rok wydania|год|год издания|出版年"),
    (Field::Month, "month|pub month|publication month|month of publication"),
    (Field::Day, "day|pub day|publication day|day of publication"),
    (Field::Role, "role|role name|contributor role|author role|contribution type|rolle|rôle|rooli"),
    (Field::Orcid, "orcid|orcid id|author orcid"),
    (Field::LargePrint, "large text|is large print"),
    (Field::ShortBlurb, "short description|short abstract|annotation|summary"),
    (Field::Currency, "currency|currency code|währung|devise|moneda"),
    (Field::DoiPrefix, "doi prefix"),
    (Field::DoiSuffix, "doi suffix"),
    (Field::Grant, "grant|grant number|funding grant number|award number"),
    (Field::FunderId, "funder id|funder doi|funder ror|funding institution ror|funding institution doi"),
    (Field::GivenName, "first name|given name|forename|author first name|author forename|vorname|prénom|etunimi|förnamn"),
    (Field::Surname, "last name|surname|family name|author last name|author surname|nachname|apellidos|sukunimi|efternamn"),
    (Field::Names(Role::AUTHOR), "co-author|second author|additional authors|other authors"),
    (Field::Names(Role::EDITOR), "editor|first editor|edited by|herausgeber|toimittaja|redaktör|redaktør|ritstjóri|toimetaja"),
    (Field::Names(Role::TRANSLATOR),
        "translator|translated by|übersetzer|traducteur|traductor|traduttore|tradutor|vertaler|kääntäjä|suomentaja|\
         översättare|oversetter|þýðandi|tõlkija|переводчик"),
    (Field::Names(Role::ILLUSTRATOR), "illustrator|illustrated by|illustrateur|ilustrador|illustratore|kuvittaja|illustratör"),
    (Field::Names(Role::PHOTOGRAPHER), "photographer|fotograf|valokuvaaja"),
    (Field::Names(Role::NARRATOR), "narrator|narrated by|sprecher"),
    (Field::Names(Role::READER), "read by|lukija|uppläsare"),
    (Field::Names(Role::COMPOSER), "composer|komponist|compositeur|säveltäjä|tónskáld"),
    (Field::Names(Role::ARRANGER), "arranger|sovittaja"),
    (Field::Related(RelationKind::REPLACES), "replaces|replaces isbn|previous isbn|previous edition isbn|isbn of previous edition"),
    (Field::Related(RelationKind::ORIGINAL), "original isbn|original publisher isbn"),
];

/// Headings that mean this only if no other column does, and only if the values fit.
const DOUBTFUL: &[(Field, &str)] = &[
    (Field::Title, "name|nimi|nombre|nom|namn|navn|work|item|product|publication"),
    (Field::Form, "type|product type|book type|kind|version|ausgabe|tyyppi|tipo|typ"),
    (Field::Role, "edited|function"),
    (Field::ShortBlurb, "description|beschreibung|descripción"),
];

/// What a heading says about its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Meaning {
    pub field: Field,
    /// The one form that the column is about, as in "ISBN paperback" or "E-book date".
    pub form: Option<Form>,
    /// Which of a row's products, people or prices it is about, as in "ISBN 2".
    pub ordinal: Option<u8>,
    pub unit: Option<MeasureUnit>,
    pub is_doubtful: bool,
}

fn key(text: &str) -> String {
    fold(&text.replace('#', " no ")).replace(' ', "")
}

static KNOWN: LazyLock<HashMap<String, Meaning>> = LazyLock::new(|| {
    let exported =
        EXPORTED.iter().flat_map(|&(field, heading, also)| [(field, heading), (field, also)]);
    let sure = exported.chain(ALSO_READ.iter().copied()).map(|(field, all)| (field.into(), all));
    let doubtful =
        DOUBTFUL.iter().map(|&(field, all)| (Meaning { is_doubtful: true, ..field.into() }, all));
    let each = |(meaning, all): (Meaning, &'static str)| {
        all.split('|').map(move |heading| (key(heading), meaning))
    };
    sure.chain(doubtful).flat_map(each).filter(|(key, _)| !key.is_empty()).collect()
});

impl Field {
    /// The forms that can have it.
    pub fn fits(self) -> Fits {
        let named = |name| bookland_record::Field::named(name).map_or(Fits::Any, |it| it.fits);
        match self {
            Self::Declared(field) => field.fits,
            Self::Measure(_) | Self::Measures => named("measures"),
            Self::Pages => named("pages"),
            Self::Drm => named("drm"),
            _ => Fits::Any,
        }
    }
}

impl From<Field> for Meaning {
    fn from(field: Field) -> Self {
        Self { field, form: None, ordinal: None, unit: None, is_doubtful: false }
    }
}

impl Meaning {
    /// Reads a heading, whatever its case, accents, spacing, plural or remark in brackets.
    pub fn of(text: &str) -> Option<Self> {
        if text.len() > 200 {
            return None;
        }
        let heading = Heading::new(text);
        let words: Vec<_> = heading.words().collect();
        let known = Self::known(&key(text)).or_else(|| compound::meaning(text, &words));
        match (known, heading.label()) {
            (Some(known), _) => Some(known),
            (None, Some(label)) => Self::of_numbers(&words, label),
            (None, None) if matches!(words[..], ["barcode"]) => Some(Field::Ean.into()),
            (None, None) => Self::qualified(&words).or_else(|| {
                let (bare, _) = text.split_once(['(', '[', '\n'])?;
                // The brackets may say whose it is, as in "Title (original)".
                let remark = fold(&text[bare.len()..]);
                let is_another = ["orig", "alku", "prev", "english", "transl"]
                    .iter()
                    .any(|it| remark.contains(it));
                Self::known(&key(bare)).filter(|_| !is_another)
            }),
        }
    }

    /// The number of a title's product in one form.
    pub fn number_of(form: Form) -> Self {
        Self { form: Some(form), ..Field::Number.into() }
    }

    pub fn is_number(self) -> bool {
        matches!(self.field, Field::Number | Field::Ean)
    }

    pub(super) fn known(key: &str) -> Option<Self> {
        let plain =
            [Some(key), key.strip_suffix('s'), key.strip_suffix("name"), key.strip_suffix("names")];
        let mut found = plain.into_iter().flatten().filter_map(|key| KNOWN.get(key)).copied();
        found.next().or_else(|| {
            KNOWN
                .get(&format!("{key}s"))
                .copied()
                .filter(|it| !matches!(it.field, Field::Declared(_) | Field::Pages))
        })
    }

    /// A known heading with a form, a unit or a count before or after it.
    fn qualified(words: &[&str]) -> Option<Self> {
        let splits =
            (1..words.len()).map(|at| (key(&words[..at].concat()), key(&words[at..].concat())));
        splits.flat_map(|(a, b)| [(a.clone(), b.clone()), (b, a)]).find_map(|(name, qualifier)| {
            let meaning = Self::known(&name).filter(|it| !it.is_doubtful)?;
            match (meaning.field, qualifier.parse::<u8>()) {
                (_, _) if qualifier == "book" => Some(meaning),
                (Field::Language, Ok(_)) => Some(meaning),
                (Field::Form | Field::Names(_) | Field::Role | Field::Orcid, Ok(ordinal)) => {
                    Some(Self { ordinal: Some(ordinal), ..meaning })
                }
                (Field::Measure(_), _) if qualifier.parse::<MeasureUnit>().is_ok() => {
                    Some(Self { unit: qualifier.parse().ok(), ..meaning })
                }
                (field, _) if field == Field::Number || field.may_differ_by_form() => {
                    Some(Self { form: Some(form_in_heading(&qualifier)?), ..meaning })
                }
                _ => None,
            }
        })
    }

    fn of_numbers(words: &[&str], label: Label) -> Option<Self> {
        let field = match label {
            Label::Isbn | Label::Ismn | Label::Several => Field::Number,
            Label::Issn => Field::SeriesIssn,
            Label::Gtin => Field::Ean,
            _ => return None,
        };
        let is_noise = |word: &str| word.is_empty() || Cue::Neutral.includes(word);
        let (mut rest, mut ordinal) = (Vec::new(), None);
        for (at, word) in words.iter().enumerate() {
            let word = ["isbn", "ismn", "issn"]
                .iter()
                .fold(fold(word), |word, label| word.replace(label, ""));
            match word.parse::<u8>() {
                Ok(count @ 1..=9) => ordinal = Some(count),
                // "Book" is noise in "Book ISBN", but not in "E-book ISBN" or "Board book ISBN".
                _ if word == "book" && at > 0 && !rest.is_empty() => rest.push(word),
                _ if is_noise(&word) => {}
                _ => rest.push(word),
            }
        }
        let meaning = Self { ordinal, ..field.into() };
        Some(match form_in_heading(&rest.join(" ")) {
            _ if rest.is_empty() => meaning,
            Some(form) => Self { form: Some(form), ..meaning },
            None => Self { is_doubtful: true, ..meaning },
        })
    }
}

pub(super) fn form_in_heading(words: &str) -> Option<Form> {
    let form: Form = match words {
        "e" => "ebook",
        "p" => "print",
        words => words,
    }
    .parse()
    .ok()?;
    // Two letters may be an ONIX code by chance.
    (words.len() > 2 || !words.eq_ignore_ascii_case(form.product_form().code())).then_some(form)
}

impl Field {
    /// Whether the forms in one row can each have a column for it.
    pub fn may_differ_by_form(self) -> bool {
        if let Self::Declared(field) = self {
            let is_products_own = field.owner == Owner::Product && field.is_for_the_trade();
            return is_products_own
                || matches!(field.fits, Fits::Physical | Fits::Paged | Fits::Digital);
        }
        matches!(
            self,
            Self::Date
                | Self::Year
                | Self::Status
                | Self::Pages
                | Self::Measure(_)
                | Self::Drm
                | Self::Details
        )
    }

    /// Whether it holds the numbers of products other than its row's.
    pub fn is_of_other_products(self) -> bool {
        matches!(self, Self::Related(_) | Self::Relations | Self::CoEditions)
            || self.fits() == Fits::Set
    }

    /// Whether several columns add up, where otherwise the first with a value counts.
    pub fn adds_up(self) -> bool {
        matches!(self, Self::Language | Self::Related(_) | Self::Subjects(_))
    }

    /// Whether a value that cannot be read stops its row. Any other is left out with a warning.
    pub fn is_essential(self) -> bool {
        matches!(self, Self::Title | Self::Date | Self::Year | Self::Country)
    }

    /// The same field whatever its currency, and a date for a year.
    pub fn family(self) -> Self {
        match self {
            Self::Year => Self::Date,
            Self::Price(_) => Self::Price(None),
            field => field,
        }
    }
}

impl Meaning {
    /// What the column is taken for, in words: `Price, GBP, paperback`.
    pub fn label(self) -> String {
        let exported = EXPORTED.iter().find(|it| it.0 == self.field).map(|it| it.1);
        let read = || ALSO_READ.iter().find(|it| it.0 == self.field)?.1.split('|').next();
        let mut label = match self.field {
            Field::Ean => "EAN".to_owned(),
            Field::Price(_) => "Price".to_owned(),
            Field::Subjects(scheme) => scheme.label().to_owned(),
            _ => exported
                .or_else(read)
                .unwrap_or_default()
                .replace("doi", "DOI")
                .replace("orcid", "ORCID"),
        };
        label.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        label.extend(self.ordinal.map(|ordinal| format!(" {ordinal}")));
        let currency = if let Field::Price(currency) = self.field {
            currency.map(Currency::code)
        } else {
            None
        };
        let details = [currency, self.unit.map(MeasureUnit::word), self.form.map(Form::word)];
        [&*label].into_iter().chain(details.into_iter().flatten()).collect::<Vec<_>>().join(", ")
    }
}
