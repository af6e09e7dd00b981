//! The columns of a sheet that give a catalogue, by the table's plan.

use std::borrow::Cow;

use bookland_id::{Kind, Ranges};
use bookland_record::{DateOrder, fold};
use serde::Serialize;

use super::mapping::ColumnMapping;
use super::names::Commas;
use super::people::People;
use super::{cells, dates, prices};
use crate::catalogue::ReadOptions;
use crate::table::plan::{self, Demand, Field, Judge, Meaning, Plan, Reason, Wishes};
use crate::table::{Layout, Row, Sheet, column_letters, is_missing};

const HOW_TO_MAP: &str = "name it with a mapping such as";

#[derive(Clone)]
pub(super) struct Column {
    pub index: usize,
    /// The heading, or the column's letters.
    pub name: String,
    pub meaning: Meaning,
    pub commas: Commas,
    /// It holds ISSNs, so eight bare digits are one.
    pub is_for_issns: bool,
    /// How its dates in figures are ordered, if the user or its values say.
    pub order: Option<DateOrder>,
    /// The list's own words, by their keys, and ours.
    words: Vec<(String, String)>,
    /// The value of a column that the user has added, which is the same in every row.
    pub fallback: Option<String>,
}

impl Column {
    /// One that stands nowhere in the sheet.
    pub fn added(meaning: Meaning, value: &str) -> Self {
        Self {
            index: usize::MAX,
            name: meaning.label(),
            meaning,
            commas: Commas::default(),
            is_for_issns: false,
            order: None,
            words: Vec::new(),
            fallback: Some(value.to_owned()),
        }
    }

    /// Its value in a row, in our words.
    pub fn text<'a>(&'a self, row: Row<'a>) -> Cow<'a, str> {
        let text = self.fallback.as_deref().map_or_else(|| row.text(self.index), Cow::Borrowed);
        if self.words.is_empty() {
            return text;
        }
        let key = cells::word_key(&text);
        self.words.iter().find(|(from, _)| *from == key).map_or(text, |(_, to)| to.into())
    }

    /// The same, unless it says that there is none.
    pub fn value<'a>(&'a self, row: Row<'a>) -> Option<Cow<'a, str>> {
        Some(self.text(row)).filter(|text| !cells::is_blank(self.meaning.field, text))
    }
}

/// What one column of a sheet was taken for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ColumnReading {
    /// The sheet, in a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// Its letters, by which a mapping can name it.
    pub letters: String,
    /// Its heading, or else its letters.
    pub heading: String,
    /// The start of its first value.
    pub example: String,
    /// What it holds, in words. `None` if it was not read.
    pub field: Option<String>,
    /// The field's name for a translation, if its values are words from a list.
    #[serde(skip)]
    pub words_of: Option<String>,
}

pub(super) struct Columns {
    /// The columns of a row's own numbers. Those in one group name the same product, as ISBN-10
    /// and ISBN-13 do.
    pub groups: Vec<Vec<Column>>,
    /// The other columns that are read, in the order to apply them.
    pub fields: Vec<Column>,
    /// Those of names, each with the columns that say more of them.
    pub people: Vec<People>,
    /// The columns that a mapping says to ignore.
    pub dismissed: Vec<usize>,
    /// Between commas, how many cells a whole row has.
    pub usual_width: Option<usize>,
    ignored: Vec<String>,
    /// The column of numbers, if that was a close choice, and its rival.
    close_choice: Option<[String; 2]>,
    has_header: bool,
}

/// What judges a sheet's numbers. The error says what is wrong with the mapping.
pub(super) fn judge<'r>(
    sheet: &Sheet<'_>,
    mapping: &[ColumnMapping],
    ranges: Ranges<'r>,
) -> Result<Judge<'r>, String> {
    let mut wishes = Wishes::new(ranges);
    for ColumnMapping { heading, meaning, .. } in mapping {
        wishes.meanings.push((position(sheet, heading)?, *meaning));
    }
    Ok(Judge::new(Plan::of(sheet, &wishes), sheet, Demand::NothingAgainst))
}

impl Columns {
    /// The error says why the sheet cannot be read as a catalogue.
    pub fn of(
        sheet: &Sheet<'_>,
        plan: &Plan<'_>,
        options: &ReadOptions<'_>,
    ) -> Result<Self, String> {
        let choices = &options.choices;
        let mut columns = Self {
            groups: Vec::new(),
            fields: Vec::new(),
            people: Vec::new(),
            dismissed: Vec::new(),
            usual_width: usual_width(sheet),
            ignored: Vec::new(),
            close_choice: close_choice(plan),
            has_header: sheet.has_header(),
        };
        for planned in plan.columns() {
            let (index, name) = (planned.index, planned.name.clone());
            match planned.meaning.filter(|_| !plan.has_earlier_equal(index)) {
                Some(meaning) => {
                    let commas = match meaning.field {
                        Field::Names(_) => Commas::of(values(sheet, index)),
                        _ => Commas::default(),
                    };
                    let is_for_issns = planned.kind == Some(Kind::Issn);
                    let is_date = meaning.field == Field::Date;
                    let order = choices
                        .date_order
                        .or_else(|| is_date.then(|| dates::order(&name, values(sheet, index)))?);
                    let own = choices.value.iter().filter(|it| it.field == meaning.field.family());
                    let words = own.map(|it| (it.from.clone(), it.to.clone())).collect();
                    columns.add(Column {
                        index,
                        name,
                        meaning,
                        commas,
                        is_for_issns,
                        order,
                        words,
                        fallback: None,
                    });
                }
                None if planned.reason == Reason::Asked => columns.dismissed.push(index),
                None if values(sheet, index).next().is_some() => columns.ignored.push(name),
                None => {}
            }
        }
        let added = choices
            .default
            .iter()
            .map(|it| Column { order: choices.date_order, ..Column::added(it.meaning, &it.value) });
        columns.fields.extend(added);
        let bare = || columns.in_sheet().filter(|it| it.meaning.field == Field::Price(None));
        let usual = options
            .currency
            .filter(|&usual| !bare().any(|it| prices::belie(values(sheet, it.index), usual)));
        columns.fields.extend(usual.map(|it| Column::added(Field::Currency.into(), it.code())));
        columns.people = People::all(&columns.fields);
        columns.fields.sort_by_key(|column| {
            let Meaning { field, form, .. } = column.meaning;
            // A date says more than a year, and a form's own column more than a shared one.
            let comes_late = matches!(
                field,
                Field::Year
                    | Field::ShortBlurb
                    | Field::Subjects(_)
                    | Field::Grant
                    | Field::FunderId
            );
            (column.fallback.is_some(), comes_late, form.is_none())
        });
        if columns.groups.is_empty() && !columns.has(Field::Title) {
            return Err(format!(
                "no column holds ISBNs or titles ({}); {HOW_TO_MAP} isbn=A or title=B",
                listing(sheet)
            ));
        }
        Ok(columns)
    }

    fn add(&mut self, column: Column) {
        let slot = |column: &Column| (column.meaning.form, column.meaning.ordinal);
        if !column.meaning.is_number() {
            return self.fields.push(column);
        }
        match self.groups.iter_mut().find(|group| slot(&group[0]) == slot(&column)) {
            Some(group) => group.push(column),
            None => self.groups.push(vec![column]),
        }
    }

    /// The columns that are read, without those that the user has added.
    pub fn in_sheet(&self) -> impl Iterator<Item = &Column> {
        self.groups.iter().flatten().chain(&self.fields).filter(|it| it.fallback.is_none())
    }

    pub fn has(&self, field: Field) -> bool {
        self.fields.iter().any(|column| column.meaning.field == field)
    }

    /// Each column that has a value, and what it was taken for.
    pub fn readings(&self, sheet: &Sheet<'_>) -> Vec<ColumnReading> {
        const LONGEST_EXAMPLE: usize = 60;
        const MOST: usize = 500;
        let reading = |index| {
            let read =
                self.groups.iter().flatten().chain(&self.fields).find(|it| it.index == index);
            let field = read.map(|it| it.meaning.field).filter(|field| cells::has_words(*field));
            Some(ColumnReading {
                sheet: sheet.name().map(str::to_owned),
                letters: column_letters(index),
                heading: sheet.column_name(index),
                example: values(sheet, index).next()?.chars().take(LONGEST_EXAMPLE).collect(),
                field: read.map(|it| it.meaning.label()),
                words_of: field.map(|field| Meaning::from(field).label()),
            })
        };
        (0..sheet.headings().len()).filter_map(reading).take(MOST).collect()
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.groups.is_empty() {
            remarks.push(format!("no column holds ISBNs; if one does, {HOW_TO_MAP} isbn=A"));
        }
        if !self.has(Field::Title) && !self.ignored.is_empty() {
            let why = if self.has_header {
                "no column holds titles"
            } else {
                "there are no headings, so only the numbers are read"
            };
            remarks.push(format!("{why}; if a column has the titles, {HOW_TO_MAP} title=B"));
        }
        if let Some([taken, rival]) = &self.close_choice {
            remarks.push(format!(
                "the numbers are taken from {taken:?}, but {rival:?} has others; if those are the books' own, {HOW_TO_MAP} isbn=B"
            ));
        }
        if !self.ignored.is_empty() {
            remarks.push(format!("columns not read: {}", shortened(&self.ignored)));
        }
        remarks
    }
}

fn close_choice(plan: &Plan<'_>) -> Option<[String; 2]> {
    let columns = || plan.columns().iter();
    let taken = columns().find(|it| it.is_own_number())?;
    let is_rival = |it: &&plan::Column| {
        plan.has_earlier_equal(it.index) || matches!(it.reason, Reason::Outranked(_))
    };
    let rival = columns()
        .find(is_rival)
        .filter(|_| !matches!(taken.reason, Reason::Heading | Reason::Asked))?;
    Some([taken.name.clone(), rival.name.clone()])
}

/// Some programs give every row more cells than its header has.
fn usual_width(sheet: &Sheet<'_>) -> Option<usize> {
    if sheet.layout() != (Layout::Delimited { separator: Some(b',') }) {
        return None;
    }
    let headed = sheet.headings().iter().rposition(|heading| !heading.is_empty())? + 1;
    let mut widths: Vec<_> = sheet.sample().map(|row| row.width()).collect();
    widths.sort_unstable();
    Some(headed.max(*widths.get(widths.len().checked_sub(1)? / 2)?))
}

/// The values among a column's first rows.
fn values<'a>(sheet: &'a Sheet<'_>, column: usize) -> impl Iterator<Item = Cow<'a, str>> {
    sheet.sample().map(move |row| row.text(column)).filter(|text| !is_missing(text))
}

fn shortened(names: &[String]) -> String {
    const MOST: usize = 40;
    let shown: Vec<_> = names
        .iter()
        .take(MOST)
        .map(|name| format!("{:?}", name.chars().take(60).collect::<String>()))
        .collect();
    match names.len().saturating_sub(MOST) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

fn listing(sheet: &Sheet<'_>) -> String {
    let headings: Vec<_> =
        sheet.headings().iter().filter(|heading| !heading.is_empty()).cloned().collect();
    if headings.is_empty() {
        "there are no headings".to_owned()
    } else {
        format!("the headings are {}", shortened(&headings))
    }
}

/// The column that a mapping names.
fn position(sheet: &Sheet<'_>, wanted: &str) -> Result<usize, String> {
    let headings = || sheet.headings().iter();
    let is_alike = |heading: &String| !fold(heading).is_empty() && fold(heading) == fold(wanted);
    // With a dollar sign before them they are letters even if some heading is the same.
    let letters = wanted.strip_prefix('$').filter(|it| it.chars().all(|c| c.is_ascii_uppercase()));
    let by_letters =
        |&index: &usize| column_letters(index).eq_ignore_ascii_case(letters.unwrap_or(wanted));
    headings()
        .position(|heading| heading == wanted)
        .or_else(|| headings().position(is_alike).filter(|_| letters.is_none()))
        .or_else(|| (0..sheet.headings().len()).find(by_letters))
        .ok_or_else(|| {
            format!("the mapping names a column {wanted:?}, and there is none ({})", listing(sheet))
        })
}
