//! Reading one cell into a record.

use std::fmt::Display;
use std::str::FromStr;

use bookland_id::{Diagnoser, Issn, Number};
use bookland_record::{
    CoEdition, DateOrder, Edition, Language, Measure, PartialDate, ProductForm, Record, Relation,
    Role, Series, fold,
};
use serde::de::DeserializeOwned;

use super::columns::Column;
use super::names;
use crate::table::plan::Field;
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
        Field::Date | Field::Year if text.eq_ignore_ascii_case("forthcoming") => true,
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

/// Puts the value of one cell in its place. The form, and a name in two columns, are the row's job.
pub(super) fn apply(
    record: &mut Record,
    column: &Column,
    text: &str,
    order: Option<DateOrder>,
) -> Result<(), Cause> {
    if is_failed_formula(text) {
        return Err(FAILED_FORMULA.to_owned());
    }
    let Record { title, product, .. } = record;
    let plain = || single(text, str::to_owned);
    match column.meaning.field {
        Field::Number | Field::Ean | Field::Form | Field::GivenName | Field::Surname => {}
        Field::Title => title.title = plain(),
        Field::Subtitle => title.subtitle = plain(),
        Field::Volume => title.volume = Some(plain()).filter(|_| text != "0").unwrap_or_default(),
        Field::Names(role) => title.contributors.extend(contributors(text, role, column.commas)),
        Field::Language => title.languages.extend(words::<Language>(text)?),
        Field::OriginalLanguage => title.original_languages = words(text)?,
        Field::Date | Field::Year => product.date = Some(date(text, order)?),
        Field::Status => product.status = Some(parse(text)?),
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
        Field::Declared(field) => super::declared::read(field, text, record)?,
    }
    Ok(())
}

fn first_series(series: &mut Vec<Series>) -> &mut Series {
    if series.is_empty() {
        series.push(Series::default());
    }
    &mut series[0]
}

fn date(text: &str, order: Option<DateOrder>) -> Result<PartialDate, Cause> {
    PartialDate::parse_typed(text, order).map_err(|error| {
        let cause = cause(text, &error);
        let is_day_count = text.len() == 5 && text.bytes().all(|byte| byte.is_ascii_digit());
        let order_would_tell = order.is_none() && [DateOrder::DayFirst, DateOrder::MonthFirst]
            .iter()
            .any(|&order| PartialDate::parse_typed(text, Some(order)).is_ok());
        match (order_would_tell, is_day_count) {
            (true, _) => format!("{cause}, or give the file's date order (dmy or mdy)"),
            (_, true) => "it looks like a spreadsheet's count of days; format the column as dates and save again".to_owned(),
            _ => cause,
        }
    })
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
    if let Some(number) = stated.or_else(|| whole(text).filter(|&number| number < FIRST_YEAR)) {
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
