//! A product's title, series, contributors, edition and languages.

use bookland_id::{Number, Scheme};
use bookland_record::{
    Article, Contributor, Edition, EditionType, Form, Language, Record, Role, Series, Title,
};

use super::values::{all_coded, any_text_of, code_of, count_of, has_code, paragraphs, text_of};
use super::{identifiers, own};
use crate::catalogue::notes::{Notes, push_new};
use crate::xml::Element;
use bookland_record::names::{is_name, natural_order};

pub(super) fn read(block: Element<'_>, record: &mut Record, notes: &mut Notes<'_>) {
    let title = &mut record.title;
    for element in block.children().filter(|it| it.is("Collection") || it.is("Series")) {
        add_series(title, series(element, notes).unwrap_or_default());
    }
    read_wording(block, title);
    title.contributors = contributors(block, notes);
    let mut types = all_coded(block, "EditionType", EditionType::from_code, notes);
    types.extend(all_coded(block, "EditionTypeCode", EditionType::from_code, notes));
    // Such a form has this type written beside it.
    let typeface = record.product.named_form().and_then(edition_type_of);
    types.retain(|kind| Some(*kind) != typeface);
    title.edition = Edition {
        number: count_of(block, "EditionNumber", notes),
        types,
        statement: text_of(block, "EditionStatement").unwrap_or_default(),
    };
    read_languages(block, title, notes);
    for subject in block.all("Subject") {
        let code = || subject.text_of("SubjectCode");
        match text_of(subject, "SubjectSchemeName").as_deref() {
            Some(own::MATERIAL) => title.material = code().and_then(|it| it.parse().ok()),
            Some(own::MUSIC) => record.product.music = code().and_then(|it| it.parse().ok()),
            _ => {}
        }
    }
}

/// How ONIX says that a product is in large print or Braille.
pub(super) fn edition_type_of(form: Form) -> Option<EditionType> {
    [EditionType::LARGE_PRINT, EditionType::BRAILLE].into_iter().find(|it| it.word() == form.word())
}

pub(super) fn add_series(title: &mut Title, series: Series) {
    let named_already =
        |known: &Series| known.title == series.title && known.number == series.number;
    let adds_nothing = series.issn.is_none() && title.series.iter().any(named_already);
    if series != Series::default() && !adds_nothing {
        title.series.push(series);
    }
}

/// The `TitleDetail`, or 2.1's `Title`, that gives the title proper.
pub(super) fn main_title(parent: Element<'_>) -> Option<Element<'_>> {
    let rank = |title: &Element<'_>| match code_of(*title, "TitleType").as_deref() {
        Some("01") => 0,
        Some("00") | None => 1,
        _ => 2,
    };
    parent.children().filter(|it| it.is("TitleDetail") || it.is("Title")).min_by_key(rank)
}

/// The words of a title, with its leading article in front.
fn words(element: Element<'_>) -> Option<String> {
    let whole = any_text_of(element, &["TitleText", "DistinctiveTitle"]);
    let rest = text_of(element, "TitleWithoutPrefix");
    let (Some(prefix), Some(rest)) = (text_of(element, "TitlePrefix"), &rest) else {
        return whole.or(rest);
    };
    let gap = if prefix.ends_with(['\'', '’', '-']) { "" } else { " " };
    whole
        .filter(|whole| whole.starts_with(&prefix))
        .or_else(|| Some(format!("{prefix}{gap}{rest}")))
}

fn part_number(element: Element<'_>) -> Option<String> {
    any_text_of(element, &["PartNumber", "NumberWithinSeries", "YearOfAnnual"])
}

pub(super) fn level<'a>(detail: Element<'a>, code: &str) -> Option<Element<'a>> {
    detail.all("TitleElement").find(|element| has_code(*element, "TitleElementLevel", &[code]))
}

/// The element that has the title's words, and those words.
pub(super) fn worded(block: Element<'_>) -> Option<(Element<'_>, String)> {
    let detail = main_title(block).unwrap_or(block);
    let levels = ["01", "02"].into_iter().filter_map(|code| level(detail, code));
    let mut elements = levels.chain(detail.all("TitleElement")).chain([detail, block]);
    elements.find_map(|it| Some((it, words(it)?)))
}

fn read_wording(block: Element<'_>, title: &mut Title) {
    let detail = main_title(block).unwrap_or(block);
    let (own, collection) = (level(detail, "01"), level(detail, "02"));
    let Some((named, text)) = worded(block) else { return };
    title.title = text;
    let article = text_of(named, "TitlePrefix").map(Article::Words);
    title.article = article.or(named.child("NoPrefix").map(|_| Article::None));
    let subtitle = |element| text_of(element, "Subtitle");
    title.subtitle = own.and_then(subtitle).or_else(|| subtitle(named)).unwrap_or_default();
    let number = own.into_iter().chain(collection).find_map(part_number).unwrap_or_default();
    match collection.and_then(words).filter(|_| own.and_then(words).is_some()) {
        Some(series) => add_series(title, Series { title: series, number, issn: None }),
        None => title.volume = number,
    }
}

/// `None` for a collection that someone else has put it in, such as a shop's.
pub(super) fn series(element: Element<'_>, notes: &mut Notes<'_>) -> Option<Series> {
    if has_code(element, "CollectionType", &["20"]) {
        return None;
    }
    let detail = main_title(element).unwrap_or(element);
    let levels = |codes: [&'static str; 3]| {
        codes.into_iter().filter_map(move |code| level(detail, code)).chain([detail, element])
    };
    let identifiers = element.children().filter(|identifier| {
        has_code(*identifier, "CollectionIDType", &["02"])
            || has_code(*identifier, "SeriesIDType", &["02"])
    });
    let mut issns =
        identifiers.filter_map(|it| it.child("IDValue")).chain(element.child("SeriesISSN"));
    Some(Series {
        title: text_of(element, "TitleOfSeries")
            .or_else(|| levels(["02", "03", "01"]).find_map(words))
            .unwrap_or_default(),
        number: levels(["01", "02", "03"]).find_map(part_number).unwrap_or_default(),
        issn: issns.find_map(|value| {
            match notes.other_number(value.name(), &value.text(), Scheme::Issn)? {
                Number::Issn(issn) => Some(issn),
                _ => None,
            }
        }),
    })
}

fn contributors(block: Element<'_>, notes: &mut Notes<'_>) -> Vec<Contributor> {
    let mut elements: Vec<_> = block.all("Contributor").collect();
    elements.sort_by_cached_key(|it| {
        it.text_of("SequenceNumber").and_then(|place| place.parse().ok()).unwrap_or(u32::MAX)
    });
    elements.into_iter().flat_map(|element| contributor(element, notes)).collect()
}

/// One person or body, once for each role.
pub(super) fn contributor(element: Element<'_>, notes: &mut Notes<'_>) -> Vec<Contributor> {
    // Release 2.1 lets a `Name` composite stand for the name elements.
    let mut holders = std::iter::once(element).chain(element.child("Name"));
    let Some(mut named) = holders.find_map(|holder| named(holder, notes)) else {
        return Vec::new();
    };
    let mut employers = element.all("ProfessionalAffiliation").chain([element]);
    named.affiliation = employers.find_map(|it| text_of(it, "Affiliation")).unwrap_or_default();
    named.biography = element.child("BiographicalNote").map(paragraphs).unwrap_or_default();
    let mut roles = all_coded(element, "ContributorRole", Role::from_code, notes);
    if roles.is_empty() {
        roles.push(Role::OTHER);
    }
    roles.into_iter().map(|role| Contributor { role, ..named.clone() }).collect()
}

fn named(element: Element<'_>, notes: &mut Notes<'_>) -> Option<Contributor> {
    let given = |name| text_of(element, name).filter(|text| is_name(text));
    let joined = |names: &[&'static str]| {
        names.iter().filter_map(|name| given(name)).collect::<Vec<_>>().join(" ")
    };
    let [isni, orcid] = identifiers::isni_and_orcid(element, notes);
    let mut contributor = Contributor { isni, orcid, ..Contributor::default() };
    let key = given("KeyNames");
    let forenames = joined(&["NamesBeforeKey", "PrefixToKey"]);
    // Some senders repeat a person's name as a corporate one, or give the employer there.
    if let Some(name) = given("CorporateName").or_else(|| given("CorporateNameInverted"))
        && (forenames.is_empty() || key.is_none())
        && given("PersonName").is_none_or(|person| person == name)
    {
        return Some(Contributor { name, corporate: true, ..contributor });
    }
    let filed =
        key.as_ref().filter(|_| !forenames.is_empty()).map(|key| format!("{key}, {forenames}"));
    let inverted = given("PersonNameInverted").or(filed);
    contributor.name = match (given("PersonName"), &inverted) {
        (Some(name), _) => name,
        (None, Some(inverted)) if forenames.is_empty() => natural_order(inverted),
        (None, _) => {
            joined(&["NamesBeforeKey", "PrefixToKey", "KeyNames", "NamesAfterKey", "SuffixToKey"])
        }
    };
    contributor.inverted_name = inverted.unwrap_or_default();
    (!contributor.name.is_empty() || isni.or(orcid).is_some())
        .then(|| contributor.in_natural_order())
}

fn read_languages(block: Element<'_>, title: &mut Title, notes: &mut Notes<'_>) {
    for (is_original, language) in block.children().filter_map(|it| language(it, notes)) {
        push_new(
            if is_original { &mut title.original_languages } else { &mut title.languages },
            language,
        );
    }
}

/// The language that an element gives, and whether it is that of the original.
pub(super) fn language(element: Element<'_>, notes: &mut Notes<'_>) -> Option<(bool, Language)> {
    let (code, role) = match element.name_bytes() {
        b"Language" => (element.child("LanguageCode")?, code_of(element, "LanguageRole")),
        b"LanguageOfText" => (element, None),
        b"OriginalLanguage" => (element, Some("02".into())),
        _ => return None,
    };
    let is_original = match role.as_deref() {
        // Of the text, of either half of a parallel text, or of a recording.
        None | Some("01" | "06" | "07" | "08") => false,
        Some("02") => true,
        _ => return None,
    };
    let text = Some(code.text()).filter(|text| !text.is_empty())?;
    Some((is_original, notes.parsed(code.name(), &text, "a language code")?))
}
