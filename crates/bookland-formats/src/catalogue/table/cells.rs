//! Reading one cell into a record.

use std::fmt::Display;
use std::str::FromStr;

use bookland_id::{Diagnoser, Issn, Number};
use bookland_record::{
    CoEdition, Currency, Edition, Form, Funder, Language, Measure, Price, ProductForm, Prose,
    PublishingStatus, Record, Relation, Role, Series, fold,
};
use serde::de::DeserializeOwned;

use super::columns::Column;
use super::{dates, names};
use crate::catalogue::{Remark, prose};
use crate::table::plan::{Field, Meaning, subject_codes};
use crate::table::{findings_in, is_failed_formula, is_missing};

/// From here up, a figure in an edition cell is a year.
pub(super) const FIRST_YEAR: u32 = 1000;

/// Why a cell cannot be read, without the value itself.
pub(super) type Cause = String;

const FAILED_FORMULA: &str = "its formula has no result; open the sheet in a spreadsheet, mend the formula if need be, and save it";

/// Our parsers' messages start with the quoted value, which the remark shows already.
pub(super) fn cause(text: &str, error: impl Display) -> Cause {
    if is_failed_formula(text) {
        return FAILED_FORMULA.to_owned();
    }
    let message = error.to_string();
    message.strip_prefix(&format!("{text:?} ")).map_or(message.clone(), |rest| format!("it {rest}"))
}

fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T, Cause> {
    text.parse().map_err(|error| cause(text, error))
}

/// Whether a cell says that there is no value. "Missing" is a title, and "NO" is Norway.
pub(super) fn is_blank(field: Field, text: &str) -> bool {
    match field {
        Field::Title => text.is_empty(),
        Field::Language | Field::Country if text.eq_ignore_ascii_case("no") => false,
        Field::Drm if text.parse::<bookland_record::Drm>().is_ok() => false,
        Field::Date | Field::Year if matches!(text, "0" | "0000" | "0000-00-00") => true,
        _ => is_missing(text),
    }
}

/// Whether a cell only says "the same as above". Which row that meant is lost once rows are sorted.
pub(super) fn is_ditto(text: &str) -> bool {
    const WORDS: [&str; 9] =
        ["ditto", "ditto.", "dito", "do.", "idem", "ibid", "ibid.", "as above", "same as above"];
    let mark = text.trim_matches(['-', '–', '—', ' ']);
    let is_mark = |one: char| "\"'“”„‘’″〃 ".contains(one);
    !mark.is_empty() && mark.chars().all(is_mark)
        || matches!(mark, "//" | "||" | ",," | "»")
        || WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// The items of a cell that holds a JSON list, which is how an export writes what the plain
/// notation cannot say.
pub(super) fn exact<T: DeserializeOwned>(text: &str) -> Option<Vec<T>> {
    (text.starts_with("[{") || text.starts_with("[\"")).then(|| serde_json::from_str(text).ok())?
}

/// The items of a cell, parted by semicolons or lines.
pub(super) fn list<T: DeserializeOwned>(
    text: &str,
    item: impl Fn(&str) -> Result<T, Cause>,
) -> Result<Vec<T>, Cause> {
    let items = text.split([';', '\n']).map(str::trim).filter(|item| !item.is_empty());
    let each = |part: &str| {
        item(part).map_err(|why| if part == text { why } else { format!("{part:?}: {why}") })
    };
    exact(text).map_or_else(|| items.map(each).collect(), Ok)
}

/// The same for single words, which commas, slashes and "and" may part too.
pub(super) fn words<T: DeserializeOwned + FromStr<Err: Display>>(
    text: &str,
) -> Result<Vec<T>, Cause> {
    let mut all = Vec::new();
    for item in text.split([';', '\n']).map(str::trim).filter(|item| !item.is_empty()) {
        let parts = item
            .split([',', '/', '+', '&', '|', '^'])
            .flat_map(|part| part.split(" and "))
            .map(str::trim);
        match item.parse() {
            Ok(word) => all.push(word),
            Err(_) => {
                for part in parts.filter(|part| !part.is_empty()) {
                    all.push(part.parse().map_err(|error| cause(text, error))?);
                }
            }
        }
    }
    Ok(all)
}

pub(super) fn single<T: DeserializeOwned>(text: &str, read: impl Fn(&str) -> T) -> T {
    exact(text)
        .and_then(|items| <[T; 1]>::try_from(items).ok())
        .map_or_else(|| read(text), |[item]| item)
}

pub(super) fn contributors(
    text: &str,
    role: Role,
    commas: names::Commas,
) -> Vec<bookland_record::Contributor> {
    exact(text).unwrap_or_else(|| names::read(text, role, commas))
}

pub(super) fn left_out(column: &Column, text: &str, cause: &str) -> Remark {
    Remark::at(&column.name, text, format_args!("left out: {cause}"))
}

/// What makes two spellings one word, for a translation.
pub(super) fn word_key(text: &str) -> String {
    Some(fold(text)).filter(|key| !key.is_empty()).unwrap_or_else(|| text.trim().to_owned())
}

/// Whether a field's values are words from a list, which a file may have its own names for.
pub(super) fn has_words(field: Field) -> bool {
    match field {
        Field::Declared(field) => {
            matches!(field.name, "audience" | "availability" | "material" | "licence")
        }
        field => matches!(
            field,
            Field::Form
                | Field::Language
                | Field::OriginalLanguage
                | Field::Country
                | Field::Status
                | Field::Role
                | Field::EditionType
                | Field::Drm
        ),
    }
}

/// Whether `text` could be read in such a column.
pub(super) fn try_out(meaning: Meaning, text: &str) -> Result<(), Cause> {
    match meaning.field {
        Field::Form => parse::<Form>(text).map(drop),
        Field::Role => super::people::role(text).map(drop),
        Field::Currency => parse::<Currency>(text).map(drop),
        Field::Price(_) => parse::<Price>(text).map(drop),
        _ => apply(&mut Record::default(), &Column::added(meaning, text), text),
    }
}

/// A cell's paragraphs, which may be HTML.
pub(super) fn prose(text: &str) -> Prose {
    if prose::is_html(text) { prose::from_html(text) } else { Prose::new(text) }
}

/// Puts the value of one cell in its place. What depends on other cells is the row's job.
pub(super) fn apply(record: &mut Record, column: &Column, text: &str) -> Result<(), Cause> {
    if is_failed_formula(text) {
        return Err(FAILED_FORMULA.to_owned());
    }
    let Record { title, product, .. } = record;
    let plain = || single(text, str::to_owned);
    match column.meaning.field {
        Field::Number
        | Field::Ean
        | Field::Form
        | Field::Month
        | Field::Day
        | Field::LargePrint => {}
        Field::Names(_) | Field::GivenName | Field::Surname | Field::Role | Field::Orcid => {}
        Field::Biography | Field::Affiliation | Field::Price(_) | Field::Currency => {}
        Field::DoiPrefix | Field::DoiSuffix => {}
        Field::Title => title.title = plain(),
        Field::Subtitle => title.subtitle = plain(),
        Field::Volume => title.volume = Some(plain()).filter(|_| text != "0").unwrap_or_default(),
        Field::Language => title.languages.extend(words::<Language>(text)?),
        Field::OriginalLanguage => title.original_languages = words(text)?,
        Field::Date | Field::Year if text.eq_ignore_ascii_case("forthcoming") => {
            product.status.get_or_insert(PublishingStatus::FORTHCOMING);
        }
        Field::Date => product.date = Some(dates::date(text, column.order)?),
        Field::Year if text.len() == 5 => product.date = Some(parse(text)?),
        Field::Year => product.date = Some(dates::date(text, column.order)?),
        Field::Status => product.status = Some(status(text)?),
        Field::Imprint => title.imprint = single(text, names::organisation),
        Field::Publisher => title.publisher = single(text, names::organisation),
        Field::CoPublishers => {
            title.co_publishers = list(text, |item| Ok(names::organisation(item)))?
        }
        Field::City => title.city = plain(),
        Field::Country => title.country = Some(parse(text)?),
        Field::Edition => edition(&mut title.edition, text),
        Field::EditionType => title.edition.types = words(text)?,
        Field::EditionStatement => title.edition.statement = plain(),
        Field::Series => first_series(&mut title.series).title = plain(),
        Field::SeriesNumber => first_series(&mut title.series).number = plain(),
        Field::SeriesIssn => first_series(&mut title.series).issn = Some(issn(text)?),
        Field::OtherSeries => {
            let others = list(text, series)?;
            first_series(&mut title.series);
            title.series.extend(others);
        }
        Field::Pages => product.pages = Some(pages(text)?),
        Field::Measure(kind) => {
            let measure = Measure::parse(kind, text, column.meaning.unit);
            product.measures.push(measure.map_err(|error| cause(text, error))?);
        }
        Field::Measures => product.measures.extend(list(text, parse::<Measure>)?),
        Field::OnixForm => {
            product.form = Some(ProductForm::from_code(text).map_or_else(|| parse(text), Ok)?)
        }
        Field::Details => product.details = words(text)?,
        Field::Features => product.features = list(text, parse)?,
        Field::Composition => product.composition = Some(parse(text)?),
        Field::Drm => product.drm = words(text)?,
        Field::Related(kind) => {
            for (span, _) in findings_in(text, Diagnoser::default()) {
                product.relations.push(Relation { kind, number: parse(&text[span])? });
            }
        }
        Field::Relations => product.relations.extend(list(text, relation)?),
        Field::CoEditions => product.co_editions = list(text, co_edition)?,
        Field::ShortBlurb if title.blurb.is_empty() => title.blurb = prose(text),
        Field::ShortBlurb => {}
        Field::Subjects(scheme) => {
            title.subjects.extend(subject_codes(scheme, text).map_err(|error| cause(text, error))?);
        }
        Field::Grant => only_funder(&mut title.funders)?.grant = plain(),
        Field::FunderId => {
            let id = Funder::parse_id(text)
                .ok_or("it is neither a DOI of the Funder Registry nor an address at ROR")?;
            only_funder(&mut title.funders)?.id = Some(id);
        }
        Field::Declared(field) => super::declared::read(field, text, record)?,
    }
    Ok(())
}

fn only_funder(funders: &mut [Funder]) -> Result<&mut Funder, Cause> {
    match funders {
        [only] => Ok(only),
        _ => Err("the row must name just one funder beside it".to_owned()),
    }
}

/// A word, or the US agency's codes by market, as in `OS (USA)/AC (GBR)`. A book that is on sale
/// in any market is in print.
fn status(text: &str) -> Result<PublishingStatus, Cause> {
    use PublishingStatus as Status;
    const LIVELIEST_FIRST: [(&str, Status); 7] = [
        ("AC OD IO", Status::ACTIVE),
        ("FC NY", Status::FORTHCOMING),
        ("OS", Status::OUT_OF_STOCK),
        ("OP", Status::OUT_OF_PRINT),
        ("WI", Status::WITHDRAWN),
        ("PP", Status::POSTPONED),
        ("PC", Status::CANCELLED),
    ];
    let codes = || text.split('/').filter_map(|market| market.split('(').next()).map(str::trim);
    let is_listed =
        |(all, _): &&(&str, Status)| codes().any(|code| all.split(' ').any(|it| it == code));
    parse(text).or_else(|cause| LIVELIEST_FIRST.iter().find(is_listed).map(|it| it.1).ok_or(cause))
}

fn first_series(series: &mut Vec<Series>) -> &mut Series {
    if series.is_empty() {
        series.push(Series::default());
    }
    &mut series[0]
}

/// The first of a series' ISSNs, since a cell may give those of print and online.
fn issn(text: &str) -> Result<Issn, Cause> {
    parse(findings_in(text, Diagnoser::default()).next().map_or(text, |(span, _)| &text[span]))
}

/// A whole number, perhaps as a spreadsheet shows it: `1,024`, `1 024`, `320.0`.
fn whole(text: &str) -> Option<u32> {
    // East Asian keyboards type figures at full width.
    let text = &unicode_normalization::UnicodeNormalization::nfkc(text).collect::<String>();
    let text =
        [".0", ",0", ".00", ",00"].iter().find_map(|zero| text.strip_suffix(zero)).unwrap_or(text);
    let mut groups = text.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'']);
    let first = groups.next()?;
    let rest: Vec<_> = groups.collect();
    rest.iter()
        .all(|group| group.len() == 3)
        .then(|| format!("{first}{}", rest.concat()).parse().ok())?
}

fn pages(text: &str) -> Result<u32, Cause> {
    // The front matter is counted apart, as in "xii, 244".
    let text = text.trim_start_matches(|c: char| "ivxlIVXL,+ ".contains(c));
    let figures =
        text.trim_end_matches(|c: char| c.is_alphabetic() || c == '.' || c.is_whitespace());
    whole(figures).ok_or_else(|| "it is not a number of pages; write one such as 320".to_owned())
}

/// A number, or words such as "2nd revised edition", which are kept as the statement.
fn edition(edition: &mut Edition, text: &str) {
    let stated = exact::<Edition>(text).and_then(|editions| editions.first()?.number);
    let in_chinese = || match text.trim_start_matches('第').strip_suffix('版')? {
        "初" => Some(1),
        figure => whole(figure).or((1..)
            .zip("一二三四五六七八九十".chars())
            .find(|(_, it)| figure.chars().eq([*it]))
            .map(|it| it.0)),
    };
    let plain = || whole(text).filter(|&number| number < FIRST_YEAR);
    if let Some(number) = stated.or_else(plain).or_else(in_chinese) {
        edition.number = Some(number);
        return;
    }
    edition.number = crate::catalogue::edition::number_in(text);
    let only_counts = edition.number.is_some()
        && fold(text).split(' ').filter(|it| !matches!(*it, "ed" | "edn" | "edition")).count() == 1;
    if !only_counts && edition.statement.is_empty() {
        text.clone_into(&mut edition.statement);
    }
}

/// `Title #3`
pub(super) fn series(text: &str) -> Result<Series, Cause> {
    let (title, number) = text.rsplit_once(" #").unwrap_or((text, ""));
    Ok(Series { title: title.to_owned(), number: number.to_owned(), issn: None })
}

/// `replaces: 978-…`
pub(super) fn relation(text: &str) -> Result<Relation, Cause> {
    let (kind, number) = text.split_once(':').unwrap_or(("related", text));
    Ok(Relation {
        kind: kind.parse().map_err(|error| cause(text, error))?,
        number: parse(number.trim())?,
    })
}

/// `978-…, barcoded: Publisher`
pub(super) fn co_edition(text: &str) -> Result<CoEdition, Cause> {
    let (head, publisher) = text.split_once(':').unwrap_or((text, ""));
    let barcoded = head.trim().strip_suffix("barcoded").map(|it| it.trim_end_matches([',', ' ']));
    let number: Number = parse(barcoded.unwrap_or(head).trim())?;
    Ok(CoEdition { number, publisher: publisher.trim().to_owned(), barcoded: barcoded.is_some() })
}
