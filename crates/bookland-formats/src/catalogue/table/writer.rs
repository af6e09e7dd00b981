//! Records to rows.

use std::fmt::Display;
use std::io::Write;

use bookland_id::{Number, Ranges};
use bookland_record::{
    Contributor, Edition, MeasureKind, Product, Record, RelationKind, Role, fold,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::cells::{self, Cause};
use super::names::{self, Commas};
use super::people;
use crate::table::plan::{EXPORTED, Field};
use crate::table::{self, Cell, is_missing};
use crate::{Error, Result};

const WORKBOOK_CELL: usize = 32_767;

/// The columns that most publishers need. Any column of an export may be added to them.
const TEMPLATE: [&str; 16] = [
    "ISBN",
    "Title",
    "Subtitle",
    "Author",
    "Contributors",
    "Form",
    "Language",
    "Publication date",
    "Status",
    "Imprint",
    "Publisher",
    "Country",
    "Edition",
    "Series",
    "Series number",
    "Pages",
];

/// Writes an empty spreadsheet for a publisher to fill in, as CSV.
pub fn write_csv_template(out: impl Write) -> Result<()> {
    table::Writer::csv(out, &TEMPLATE)?.finish().map(drop)
}

/// The same as a workbook, whose columns keep what is typed into them as text.
pub fn write_xlsx_template(out: impl Write) -> Result<()> {
    table::Writer::xlsx(out, &TEMPLATE)?.finish().map(drop)
}

pub(in crate::catalogue) struct TableWriter<'r, W: Write> {
    rows: table::Writer<W>,
    ranges: Ranges<'r>,
    is_workbook: bool,
}

fn headings() -> Vec<&'static str> {
    EXPORTED.iter().map(|&(_, heading, _)| heading).collect()
}

impl<'r, W: Write> TableWriter<'r, W> {
    pub fn csv(out: W, ranges: Ranges<'r>) -> Result<Self> {
        Ok(Self { rows: table::Writer::csv(out, &headings())?, ranges, is_workbook: false })
    }

    pub fn xlsx(out: W, ranges: Ranges<'r>) -> Result<Self> {
        Ok(Self { rows: table::Writer::xlsx(out, &headings())?, ranges, is_workbook: true })
    }

    pub fn write(&mut self, record: &Record) -> Result<()> {
        let by_word = record.product.named_form().map(Product::in_form).unwrap_or_default();
        let row = Row { record, named: without_particulars(record), by_word, ranges: self.ranges };
        let mut cells = Vec::with_capacity(EXPORTED.len());
        for &(field, heading, _) in EXPORTED.iter() {
            cells.push(match (field, record.product.pages, row.text(field)) {
                (Field::Pages, Some(pages), _) => Cell::from(u64::from(pages)),
                (_, _, text) if text.is_empty() => Cell::Empty,
                // Checked first, so that no part of the row is written.
                (_, _, text) if self.is_workbook && text.encode_utf16().nth(WORKBOOK_CELL).is_some() => {
                    let cause = format!("a workbook's cell holds {WORKBOOK_CELL} characters, and {heading} has more; write CSV instead");
                    return Err(Error::limit(cause));
                }
                (_, _, text) => text.into(),
            });
        }
        self.rows.row(cells)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.rows.finish()?.flush()?)
    }
}

/// The contributors without what has columns of its own, unless those could not say it exactly.
fn without_particulars(record: &Record) -> Vec<Contributor> {
    let all = &record.title.contributors;
    let is_plain = |it: &Contributor| {
        let agrees = |other: &Contributor| {
            fold(&other.name) != fold(&it.name)
                || (&other.biography, &other.affiliation) == (&it.biography, &it.affiliation)
        };
        it.biography.paragraphs().count() < 2
            && !it.name.contains(':')
            && !fold(&it.name).is_empty()
            && all.iter().all(agrees)
    };
    let mut named = all.clone();
    if all.iter().filter(|it| !it.biography.is_empty() || !it.affiliation.is_empty()).all(is_plain)
    {
        named.iter_mut().for_each(|it| (it.biography, it.affiliation) = Default::default());
    }
    named
}

struct Row<'a> {
    record: &'a Record,
    /// The contributors as the cells of names have them.
    named: Vec<Contributor>,
    /// What the word in the form cell says by itself.
    by_word: Product,
    ranges: Ranges<'a>,
}

impl Row<'_> {
    fn text(&self, field: Field) -> String {
        let Record { number, title, product } = self.record;
        let series = title.series.first();
        let plain = |text: &String| one(field, text, String::clone, str::to_owned);
        let organisation = |it| one(field, it, names::show_organisation, names::organisation);
        match field {
            Field::Number => joined(number.map(|number| self.number(number))),
            Field::Title => plain(&title.title),
            Field::Subtitle => plain(&title.subtitle),
            Field::Volume if title.volume == "0" => exact(&[&title.volume]),
            Field::Volume => plain(&title.volume),
            Field::Names(role) => {
                let authors = self.named.iter().take_while(|it| it.role == Role::AUTHOR).count();
                let (authors, others) = self.named.split_at(authors);
                contributors(if role == Role::AUTHOR { authors } else { others }, role)
            }
            Field::Form => product.form_word().to_owned(),
            Field::Language => joined(title.languages.iter().map(|it| it.label())),
            Field::OriginalLanguage => joined(title.original_languages.iter().map(|it| it.label())),
            Field::Date => joined(product.date),
            Field::Status => word(product.status, |it| it.code()),
            Field::Imprint => organisation(&title.imprint),
            Field::Publisher => organisation(&title.publisher),
            Field::CoPublishers => list(&title.co_publishers, names::show_organisation, |it| {
                Ok(names::organisation(it))
            }),
            Field::City => plain(&title.city),
            Field::Country => joined(title.country.map(|it| it.label())),
            Field::Edition => match title.edition.number {
                number @ Some(cells::FIRST_YEAR..) => {
                    exact(&[Edition { number, ..Edition::default() }])
                }
                number => joined(number),
            },
            Field::EditionType => joined(&title.edition.types),
            Field::EditionStatement => plain(&title.edition.statement),
            Field::Series => joined(series.map(|it| plain(&it.title))),
            Field::SeriesNumber => joined(series.map(|it| plain(&it.number))),
            Field::SeriesIssn => {
                joined(series.and_then(|it| it.issn).map(|issn| issn.hyphenated()))
            }
            Field::OtherSeries => {
                let show = |it: &bookland_record::Series| match it.number.as_str() {
                    "" => it.title.clone(),
                    number => format!("{} #{number}", it.title),
                };
                list(title.series.get(1..).unwrap_or_default(), show, cells::series)
            }
            Field::Measure(kind) => joined(
                self.first_measure(kind)
                    .map(|at| &product.measures[at])
                    .map(|it| format!("{} {}", it.value, it.unit)),
            ),
            Field::Measures => {
                let has_column =
                    |kind| EXPORTED.iter().any(|&(field, ..)| field == Field::Measure(kind));
                let others = product.measures.iter().enumerate().filter(|&(at, it)| {
                    !has_column(it.kind) || self.first_measure(it.kind) != Some(at)
                });
                joined(others.map(|(_, measure)| measure))
            }
            Field::OnixForm
                if product.form == self.by_word.form && !is_missing(product.form_word()) =>
            {
                String::new()
            }
            Field::OnixForm => joined(product.form.map(|form| form.code())),
            Field::Details
                if product.form == self.by_word.form && product.details == self.by_word.details =>
            {
                String::new()
            }
            Field::Details => joined(&product.details),
            Field::Features if product.features == self.by_word.features => String::new(),
            Field::Features => notation(&product.features),
            Field::Composition => joined(product.composition),
            Field::Drm => joined(&product.drm),
            Field::Related(kind) => joined(product.related(kind).map(|number| self.number(number))),
            Field::Relations => {
                let others = product.relations.iter().filter(|it| it.kind != RelationKind::PART_OF);
                joined(others.map(|it| format!("{}: {}", it.kind, self.number(it.number))))
            }
            Field::CoEditions => {
                let show = |it: &bookland_record::CoEdition| {
                    let barcoded = if it.barcoded { ", barcoded" } else { "" };
                    let colon = if it.publisher.is_empty() { "" } else { ": " };
                    format!("{}{barcoded}{colon}{}", self.number(it.number), it.publisher)
                };
                list(&product.co_editions, show, cells::co_edition)
            }
            Field::Declared(field) => super::declared::write(field, self.record),
            Field::Biography | Field::Affiliation if self.named != title.contributors => {
                people::input(field).map(|input| input.text(self.record)).unwrap_or_default()
            }
            _ => String::new(),
        }
    }

    fn number(&self, number: Number) -> String {
        number.hyphenated_with(self.ranges).to_string()
    }

    fn first_measure(&self, kind: MeasureKind) -> Option<usize> {
        self.record.product.measures.iter().position(|measure| measure.kind == kind)
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; ")
}

/// A value's word, or its code where the word would be read as a blank.
fn word<T: Display + Copy>(value: Option<T>, code: impl Fn(T) -> &'static str) -> String {
    let word = joined(value);
    value.filter(|_| is_missing(&word)).map_or(word, |value| code(value).to_owned())
}

/// JSON, for the rare value that would not read back the same from its plain notation.
fn exact(items: &[impl Serialize]) -> String {
    serde_json::to_string(items).expect("the parts of a record are plain data")
}

fn one<T>(field: Field, item: &T, show: impl Fn(&T) -> String, read: impl Fn(&str) -> T) -> String
where
    T: Serialize + DeserializeOwned + PartialEq,
{
    let text = show(item);
    let reads_back = || {
        !cells::is_blank(field, &text)
            && !cells::is_ditto(&text)
            && cells::single(text.trim(), &read) == *item
    };
    if text.is_empty() || reads_back() { text } else { exact(&[item]) }
}

pub(super) fn is_value(text: &str) -> bool {
    !is_missing(text) && !cells::is_ditto(text)
}

fn list<T>(
    items: &[T],
    show: impl Fn(&T) -> String,
    read: impl Fn(&str) -> Result<T, Cause>,
) -> String
where
    T: Serialize + DeserializeOwned + PartialEq,
{
    let text = joined(items.iter().map(show));
    let reads_back =
        || is_value(&text) && cells::list(&text, &read).is_ok_and(|read| read == items);
    if items.is_empty() || reads_back() { text } else { exact(items) }
}

fn notation<T>(items: &[T]) -> String
where
    T: Serialize + DeserializeOwned + PartialEq + Display + std::str::FromStr,
{
    list(items, T::to_string, |text| text.parse().map_err(|_| Cause::new()))
}

fn contributors(people: &[Contributor], role: Role) -> String {
    let text = joined(people.iter().map(|person| names::show(person, role)));
    let reads_back = |text: &String| {
        let is_same = |commas| cells::contributors(text.trim(), role, commas) == people;
        people.is_empty()
            || is_value(text) && is_same(Commas::PartPeople) && is_same(Commas::Invert)
    };
    // A last semicolon says that commas and "and" part nobody.
    [text.clone(), text + ";"].into_iter().find(reads_back).unwrap_or_else(|| exact(people))
}
