//! Which field of a catalogue each column gives, where its heading alone does not settle that.

use std::borrow::Cow;
use std::collections::HashMap;

use bookland_record::{Form, Material, ParseError, Subject, SubjectScheme, fold};

use super::{Column, Field, Meaning, Reading, Reason, Role, Wishes};
use crate::table::{Sheet, is_missing};

/// Settles the columns from `first` on.
pub(super) fn settle(sheet: &Sheet<'_>, columns: &mut [Column], first: usize, wishes: &Wishes<'_>) {
    give_way(&mut columns[first..], wishes);
    number_repeats(sheet, &mut columns[first..]);
    settle_doubts(sheet, columns, first);
    settle_languages(&mut columns[first..]);
}

/// What the user has given one column, no other has by its heading.
fn give_way(columns: &mut [Column], wishes: &Wishes<'_>) {
    let slot = |it: Meaning| (it.field, it.form, it.ordinal);
    let given: Vec<_> = wishes.meanings.iter().filter_map(|(_, it)| it.map(slot)).collect();
    for column in columns.iter_mut().filter(|column| column.reason != Reason::Asked) {
        if column
            .meaning
            .is_some_and(|it| given.contains(&slot(it)) && !matches!(it.field, Field::Subjects(_)))
        {
            (column.meaning, column.role) = (None, Role::Nothing);
            (column.reading, column.reason) = (Reading::Unread, Reason::NotAsked);
        }
    }
}

/// "ISBN, Format, ISBN, Format" is read as "ISBN 1, Format 1, ISBN 2, Format 2".
fn number_repeats(sheet: &Sheet<'_>, columns: &mut [Column]) {
    let mut counts = HashMap::new();
    for column in columns {
        let heading = &sheet.headings()[column.index];
        if let Some(Meaning { field: Field::Number | Field::Form, ordinal: ordinal @ None, .. }) =
            &mut column.meaning
            && !heading.is_empty()
        {
            let count: &mut u8 = counts.entry(heading).or_default();
            *count = count.saturating_add(1);
            *ordinal = Some(*count).filter(|&count| count > 1);
        }
    }
}

fn settle_doubts(sheet: &Sheet<'_>, columns: &mut [Column], first: usize) {
    let mut taken = Vec::new();
    for column in columns.iter() {
        let settled = column.meaning.filter(|it| !it.is_doubtful || column.index < first);
        taken.extend(settled.map(|it| it.field).filter(|field| !taken.contains(field)));
    }
    for Column { index, meaning: slot, reason, .. } in &mut columns[first..] {
        let Some(Meaning { field, is_doubtful, .. }) = slot.filter(|it| !it.is_number()) else {
            continue;
        };
        let mostly = |fits: &dyn Fn(&str) -> bool| mostly(sheet, *index, fits);
        // A "book" may as well be an e-book.
        let is_form = |text: &str| text.parse::<Form>().is_ok() && fold(text) != "book";
        // "Edition" often says "Paperback", and "Format" may give the size.
        if field == Field::Edition && !taken.contains(&Field::Form) && mostly(&is_form) {
            *slot = Some(Field::Form.into());
        } else if field == Field::Form && !is_doubtful && mostly(&looks_like_size) {
            *slot = None;
        } else if let Field::Subjects(scheme) = field {
            // Some lists give the subjects' names in place of their codes.
            slot.take_if(|_| {
                *reason != Reason::Asked && mostly(&|text| subject_codes(scheme, text).is_err())
            });
        } else if is_doubtful {
            let fits = match field {
                Field::Form => mostly(&is_form),
                Field::Role => mostly(&|text| text.parse::<bookland_record::Role>().is_ok()),
                // In a list of stock it is the title.
                Field::ShortBlurb => {
                    taken.contains(&Field::Title) && mostly(&|it| it.contains(' '))
                }
                _ => true,
            };
            if fits && !taken.contains(&field) {
                taken.push(field);
            } else if !fits
                && field == Field::Form
                && let Some(material) = bookland_record::Field::named("material")
                && !taken.contains(&Field::Declared(material))
                && mostly(&|text| text.parse::<Material>().is_ok())
            {
                *slot = Some(Field::Declared(material).into());
            } else {
                *slot = None;
            }
        }
    }
}

/// Beside a column headed "translated from", the "original" language is that of a book which is
/// no translation.
fn settle_languages(columns: &mut [Column]) {
    let is_source = |it: &Column| it.meaning.is_some_and(|it| it.field == Field::OriginalLanguage);
    let says = |it: &Column, word| it.heading().words().any(|it| it == word);
    if columns.iter().any(|it| is_source(it) && says(it, "from")) {
        for column in columns
            .iter_mut()
            .filter(|it| is_source(it) && says(it, "original") && it.reason != Reason::Asked)
        {
            column.meaning = Some(Field::Language.into());
        }
    }
}

/// The codes in a cell, each of which may have its name after it.
pub(crate) fn subject_codes(scheme: SubjectScheme, text: &str) -> Result<Vec<Subject>, ParseError> {
    let items = text.split([';', '|', '\n']).map(str::trim).filter(|item| !item.is_empty());
    let mut subjects = Vec::new();
    for item in items {
        let code = |word: &str| Subject::as_spelt(scheme, word);
        let mut words = item.split([',', ' ', ':']).filter(|word| !word.is_empty());
        if scheme == SubjectScheme::Lcc {
            subjects.push(Subject::new(scheme, item)?);
            continue;
        }
        subjects.extend(words.next().map(code).transpose()?);
        subjects.extend(words.map(code).collect::<Result<Vec<_>, _>>().unwrap_or_default());
    }
    Ok(subjects)
}

fn mostly(sheet: &Sheet<'_>, column: usize, fits: impl Fn(&str) -> bool) -> bool {
    let values = sheet.sample().map(|row| row.text(column)).filter(|text| !is_missing(text));
    let (fitting, others): (Vec<Cow<'_, str>>, Vec<_>) = values.take(100).partition(|it| fits(it));
    fitting.len() > others.len()
}

fn looks_like_size(text: &str) -> bool {
    let figures = text.trim_start_matches(['A', 'B']);
    figures.starts_with(|c: char| c.is_ascii_digit()) && text.parse::<Form>().is_err()
}
