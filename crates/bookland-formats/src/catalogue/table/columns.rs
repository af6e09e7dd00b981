//! Deciding what each column of a sheet holds.

use std::collections::HashMap;

use bookland_id::Number;
use bookland_record::{Form, Material, fold};

use super::field::{Field, Meaning};
use super::mapping::ColumnMapping;
use super::names::Commas;
use crate::table::{Heading, Label, Layout, Sheet, column_letters, is_missing};

const HOW_TO_MAP: &str = "name it with a mapping such as";

pub(super) struct Column {
    pub index: usize,
    /// The heading, or the column's letters.
    pub name: String,
    pub meaning: Meaning,
    pub commas: Commas,
    /// Its heading says ISSN, so eight bare digits are one.
    pub is_for_issns: bool,
}

pub(super) struct Columns {
    /// The columns of a row's own numbers. Those in one group name the same product, as ISBN-10
    /// and ISBN-13 do.
    pub groups: Vec<Vec<Column>>,
    /// The other columns that are read, in the order to apply them.
    pub fields: Vec<Column>,
    /// How many columns the sheet had.
    pub width: usize,
    /// The columns that a mapping says to ignore.
    pub dismissed: Vec<usize>,
    /// Between commas, how many cells a whole row has.
    pub usual_width: Option<usize>,
    ignored: Vec<String>,
    has_header: bool,
}

impl Columns {
    /// The error says why the sheet cannot be read as a catalogue.
    pub fn of(sheet: &Sheet<'_>, mapping: &[ColumnMapping]) -> Result<Self, String> {
        let width = sheet.headings().len();
        let mut meanings: Vec<_> =
            sheet.headings().iter().map(|heading| Meaning::of(heading)).collect();
        let chosen = apply(mapping, sheet, &mut meanings)?;
        number_repeats(sheet, &mut meanings);
        settle_doubts(sheet, &mut meanings);
        find_numbers(sheet, &mut meanings, &chosen);

        let mut columns = Self {
            groups: Vec::new(),
            fields: Vec::new(),
            width,
            dismissed: chosen.iter().copied().filter(|&at| meanings[at].is_none()).collect(),
            usual_width: usual_width(sheet),
            ignored: Vec::new(),
            has_header: sheet.has_header(),
        };
        for (index, meaning) in meanings.into_iter().enumerate() {
            let name = sheet.column_name(index);
            match meaning {
                Some(meaning) => {
                    let commas = match meaning.field {
                        Field::Names(_) => Commas::of(values(sheet, index)),
                        _ => Commas::default(),
                    };
                    let is_for_issns = Heading::new(&name).label() == Some(Label::Issn);
                    columns.add(Column { index, name, meaning, commas, is_for_issns });
                }
                None if !chosen.contains(&index) && values(sheet, index).next().is_some() => {
                    columns.ignored.push(name)
                }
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
        if !is_number(column.meaning) {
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
        if !self.ignored.is_empty() {
            remarks.push(format!("columns not read: {}", shortened(&self.ignored)));
        }
        remarks
    }
}

fn is_number(meaning: Meaning) -> bool {
    matches!(meaning.field, Field::Number | Field::Ean)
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

fn mostly(sheet: &Sheet<'_>, column: usize, fits: impl Fn(&str) -> bool) -> bool {
    let (fitting, others): (Vec<_>, Vec<_>) =
        values(sheet, column).take(100).partition(|text| fits(text));
    fitting.len() > others.len()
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

/// Puts the mapping in place of what the headings suggest, and returns the columns that it names.
fn apply(
    mapping: &[ColumnMapping],
    sheet: &Sheet<'_>,
    meanings: &mut [Option<Meaning>],
) -> Result<Vec<usize>, String> {
    let mut chosen = Vec::new();
    for ColumnMapping { heading: wanted, meaning } in mapping {
        let headings = || sheet.headings().iter();
        let index = headings()
            .position(|heading| heading == wanted)
            .or_else(|| {
                headings()
                    .position(|heading| !fold(heading).is_empty() && fold(heading) == fold(wanted))
            })
            .or_else(|| {
                (0..meanings.len())
                    .find(|&index| column_letters(index).eq_ignore_ascii_case(wanted))
            })
            .ok_or_else(|| {
                format!(
                    "the mapping names a column {wanted:?}, and there is none ({})",
                    listing(sheet)
                )
            })?;
        for (other, guess) in meanings.iter_mut().enumerate() {
            let slot = |it: Meaning| (it.field, it.form, it.ordinal);
            if !chosen.contains(&other) && guess.map(slot) == meaning.map(slot) {
                *guess = None;
            }
        }
        meanings[index] = *meaning;
        chosen.push(index);
    }
    Ok(chosen)
}

/// "ISBN, Format, ISBN, Format" is read as "ISBN 1, Format 1, ISBN 2, Format 2".
fn number_repeats(sheet: &Sheet<'_>, meanings: &mut [Option<Meaning>]) {
    let mut counts = HashMap::new();
    for (heading, meaning) in sheet.headings().iter().zip(meanings) {
        if let Some(Meaning { field: Field::Number | Field::Form, ordinal: ordinal @ None, .. }) =
            meaning
            && !heading.is_empty()
        {
            let count: &mut u8 = counts.entry(heading).or_default();
            *count = count.saturating_add(1);
            *ordinal = Some(*count).filter(|&count| count > 1);
        }
    }
}

fn settle_doubts(sheet: &Sheet<'_>, meanings: &mut [Option<Meaning>]) {
    let sure: Vec<_> =
        meanings.iter().flatten().filter(|it| !it.is_doubtful).map(|it| it.field).collect();
    let mut taken = Vec::new();
    for (index, slot) in meanings.iter_mut().enumerate() {
        let Some(Meaning { field, is_doubtful, .. }) = *slot else { continue };
        // A "book" may as well be an e-book.
        let is_form = |text: &str| text.parse::<Form>().is_ok() && fold(text) != "book";
        // "Edition" often says "Paperback", and "Format" may give the size.
        if field == Field::Edition && !sure.contains(&Field::Form) && mostly(sheet, index, is_form)
        {
            *slot = Some(Field::Form.into());
        } else if field == Field::Form && !is_doubtful && mostly(sheet, index, looks_like_size) {
            *slot = None;
        } else if is_doubtful {
            let fits = field != Field::Form || mostly(sheet, index, is_form);
            if fits && !sure.contains(&field) && !taken.contains(&field) {
                taken.push(field);
            } else if !fits
                && !sure.contains(&Field::Material)
                && mostly(sheet, index, |text| text.parse::<Material>().is_ok())
            {
                *slot = Some(Field::Material.into());
            } else {
                *slot = None;
            }
        }
    }
}

fn looks_like_size(text: &str) -> bool {
    let figures = text.trim_start_matches(['A', 'B']);
    figures.starts_with(|c: char| c.is_ascii_digit()) && text.parse::<Form>().is_err()
}

/// With no heading that says ISBN, takes a list of serials by its ISSNs, or any by its values.
fn find_numbers(sheet: &Sheet<'_>, meanings: &mut [Option<Meaning>], chosen: &[usize]) {
    if meanings.iter().flatten().any(|&it| is_number(it)) {
        return;
    }
    let holds_numbers = |index: usize| {
        !chosen.contains(&index)
            && mostly(sheet, index, |text| text.len() >= 10 && text.parse::<Number>().is_ok())
    };
    if let Some(index) =
        (0..meanings.len()).find(|&index| meanings[index].is_none() && holds_numbers(index))
    {
        meanings[index] = Some(Field::Number.into());
    } else if !meanings.iter().flatten().any(|it| it.field == Field::Series) {
        for meaning in meanings.iter_mut().flatten().filter(|it| it.field == Field::SeriesIssn) {
            meaning.field = Field::Number;
            meaning.form = meaning
                .form
                .map(|form| if form.product_form().is_ebook() { Form::ONLINE } else { form });
        }
    }
}
