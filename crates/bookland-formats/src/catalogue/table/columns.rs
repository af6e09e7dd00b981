//! The columns of a sheet that give a catalogue, by the table's plan.

use bookland_id::{Kind, Ranges};
use bookland_record::fold;

use super::mapping::ColumnMapping;
use super::names::Commas;
use crate::table::plan::{self, Demand, Field, Judge, Meaning, Plan, Reason, Wishes};
use crate::table::{Layout, Sheet, column_letters, is_missing};

const HOW_TO_MAP: &str = "name it with a mapping such as";

pub(super) struct Column {
    pub index: usize,
    /// The heading, or the column's letters.
    pub name: String,
    pub meaning: Meaning,
    pub commas: Commas,
    /// It holds ISSNs, so eight bare digits are one.
    pub is_for_issns: bool,
}

pub(super) struct Columns {
    /// The columns of a row's own numbers. Those in one group name the same product, as ISBN-10
    /// and ISBN-13 do.
    pub groups: Vec<Vec<Column>>,
    /// The other columns that are read, in the order to apply them.
    pub fields: Vec<Column>,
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
    for ColumnMapping { heading, meaning } in mapping {
        wishes.meanings.push((position(sheet, heading)?, *meaning));
    }
    Ok(Judge::new(Plan::of(sheet, &wishes), sheet, Demand::NothingAgainst))
}

impl Columns {
    /// The error says why the sheet cannot be read as a catalogue.
    pub fn of(sheet: &Sheet<'_>, plan: &Plan<'_>) -> Result<Self, String> {
        let mut columns = Self {
            groups: Vec::new(),
            fields: Vec::new(),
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
                    columns.add(Column { index, name, meaning, commas, is_for_issns });
                }
                None if planned.reason == Reason::Asked => columns.dismissed.push(index),
                None if values(sheet, index).next().is_some() => columns.ignored.push(name),
                None => {}
            }
        }
        columns.fields.sort_by_key(|column| {
            let Meaning { field, form, .. } = column.meaning;
            // A date says more than a year, and a form's own column more than a shared one.
            (
                field == Field::Year,
                form.is_none(),
                field != Field::Names(bookland_record::Role::AUTHOR),
            )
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

    pub fn has(&self, field: Field) -> bool {
        self.fields.iter().any(|column| column.meaning.field == field)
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
fn values<'a>(
    sheet: &'a Sheet<'_>,
    column: usize,
) -> impl Iterator<Item = std::borrow::Cow<'a, str>> {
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
    let by_letters = |&index: &usize| column_letters(index).eq_ignore_ascii_case(wanted);
    headings()
        .position(|heading| heading == wanted)
        .or_else(|| headings().position(is_alike))
        .or_else(|| (0..sheet.headings().len()).find(by_letters))
        .ok_or_else(|| {
            format!("the mapping names a column {wanted:?}, and there is none ({})", listing(sheet))
        })
}
