//! The contributors of a row, who may each be spread over several columns.

use bookland_record::names::is_suffix;
use bookland_record::{Contributor, Input, Record, Role, Typing, fold};

use super::cells::{self, Cause};
use super::columns::Column;
use crate::catalogue::Remark;
use crate::table::Row;
use crate::table::plan::Field;

/// A column of names, or two for the halves of one, and the columns that say more of them.
pub(super) struct People {
    names: Vec<Column>,
    particulars: Vec<Column>,
}

/// Whether [`People`] reads it.
pub(super) fn is_about_people(field: Field) -> bool {
    is_name(field)
        || matches!(field, Field::Role | Field::Orcid | Field::Biography | Field::Affiliation)
}

fn is_name(field: Field) -> bool {
    matches!(field, Field::Names(_) | Field::GivenName | Field::Surname)
}

impl People {
    /// Groups `columns`, which are in the sheet's order, by whom they are about.
    pub fn all(columns: &[Column]) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for column in columns.iter().filter(|it| is_name(it.meaning.field)) {
            let is_half = |it: &Column| !matches!(it.meaning.field, Field::Names(_));
            let is_other_half = |it: &&mut Self| match &it.names[..] {
                [only] => {
                    is_half(only)
                        && is_half(column)
                        && only.meaning.ordinal == column.meaning.ordinal
                        && only.meaning.field != column.meaning.field
                }
                _ => false,
            };
            match all.iter_mut().rfind(is_other_half) {
                Some(people) => people.names.push(column.clone()),
                None => all.push(Self { names: vec![column.clone()], particulars: Vec::new() }),
            }
        }
        all.sort_by_key(|it| {
            (
                it.names[0].fallback.is_some(),
                it.names[0].meaning.ordinal.is_none() && it.role() != Role::AUTHOR,
            )
        });
        for column in columns
            .iter()
            .filter(|it| is_about_people(it.meaning.field) && !is_name(it.meaning.field))
        {
            let is_repeated =
                columns.iter().filter(|it| it.name == column.name && it.fallback.is_none()).count()
                    > 1;
            let owner = match column.meaning.ordinal {
                Some(_) => all
                    .iter_mut()
                    .find(|it| it.names[0].meaning.ordinal.or(Some(1)) == column.meaning.ordinal),
                // A heading that is repeated is about the name before it.
                None if is_repeated => all
                    .iter_mut()
                    .filter(|it| it.names[0].index < column.index)
                    .max_by_key(|it| it.names[0].index),
                None => all.first_mut(),
            };
            owner.into_iter().for_each(|people| people.particulars.push(column.clone()));
        }
        all
    }

    fn role(&self) -> Role {
        match self.names[0].meaning.field {
            Field::Names(role) => role,
            _ => Role::AUTHOR,
        }
    }

    /// Adds the row's contributors to `record`. What cannot be read is left out, with a warning.
    pub fn read_all(all: &[Self], row: Row<'_>, record: &mut Record, warnings: &mut Vec<Remark>) {
        let mut starts = Vec::new();
        for people in all {
            let start = record.title.contributors.len();
            let is_said = || record.title.contributors.iter().any(|it| it.role == people.role());
            if people.names[0].fallback.is_none() || !is_said() {
                let named = people.named(row, warnings);
                record.title.contributors.extend(named);
            }
            starts.push(start..record.title.contributors.len());
        }
        for (people, places) in all.iter().zip(starts) {
            for column in people.particulars.iter().filter(|it| it.meaning.field != Field::Role) {
                let Some(text) = column.value(row) else { continue };
                if let Err(cause) = describe(record, places.clone(), column.meaning.field, &text) {
                    warnings.push(cells::left_out(column, &text, &cause));
                }
            }
        }
    }

    fn named(&self, row: Row<'_>, warnings: &mut Vec<Remark>) -> Vec<Contributor> {
        let mut roles = self.particulars.iter().filter(|it| it.meaning.field == Field::Role);
        let role = roles.find_map(|it| Some((it, it.value(row)?))).map_or(
            self.role(),
            |(column, text)| {
                role(&text).unwrap_or_else(|cause| {
                    warnings.push(cells::left_out(column, &text, &cause));
                    Role::CONTRIBUTOR
                })
            },
        );
        let half = |field| self.names.iter().find(|it| it.meaning.field == field)?.value(row);
        match (half(Field::GivenName), half(Field::Surname)) {
            (Some(given), Some(family)) => {
                vec![Contributor {
                    inverted_name: format!("{family}, {given}"),
                    ..Contributor::new(role, format!("{given} {family}"))
                }]
            }
            (Some(only), None) | (None, Some(only)) => vec![Contributor::new(role, only)],
            (None, None) => match self.names[0].value(row) {
                Some(text) if crate::table::is_failed_formula(&text) => {
                    warnings.push(cells::left_out(&self.names[0], &text, &cells::cause(&text, "")));
                    Vec::new()
                }
                Some(text) => {
                    let named = cells::contributors(&text, role, self.names[0].commas);
                    let is_crowd = |it: &Contributor| {
                        !it.corporate
                            && it.name.split(',').filter(|part| !is_suffix(part)).count() > 2
                    };
                    if named.iter().any(is_crowd) {
                        let doubt = "it is taken as one name; if it is several, put semicolons between them";
                        warnings.push(Remark::at(&self.names[0].name, &text, doubt));
                    }
                    named
                }
                None => Vec::new(),
            },
        }
    }
}

/// Reads `Foreword by` as well as `foreword`.
pub(super) fn role(text: &str) -> Result<Role, Cause> {
    let bare = || fold(text).strip_suffix(" by")?.parse().ok();
    text.parse().or_else(|error| bare().ok_or_else(|| cells::cause(text, error)))
}

/// The input whose lines are `NAME: VALUE`.
pub(super) fn input(field: Field) -> Option<&'static Input> {
    let name = match field {
        Field::Biography => "biographies",
        Field::Affiliation => "affiliations",
        _ => "orcids",
    };
    Input::all().map(|(_, input)| input).find(|input| input.name == name)
}

/// A cell is about the one person in its column of names, unless each of its lines starts with a name.
fn describe(
    record: &mut Record,
    places: std::ops::Range<usize>,
    field: Field,
    text: &str,
) -> Result<(), Cause> {
    let Some(input) = input(field) else { return Ok(()) };
    let people = &record.title.contributors;
    let is_named = |line: &str| {
        people.iter().any(|it| line.strip_prefix(&it.name).is_some_and(|it| it.starts_with(':')))
    };
    let lines: Vec<_> = match &people[places] {
        _ if text.lines().all(is_named) => text.lines().map(str::to_owned).collect(),
        [only] => vec![format!("{}: {}", only.name, cells::prose(text))],
        [] => return Err("the row names nobody whom it is about".to_owned()),
        // Such a list has an entry for each name, in their order.
        several if field != Field::Biography && text.split(';').count() == several.len() => several
            .iter()
            .zip(text.split(';'))
            .map(|(it, value)| format!("{}: {value}", it.name))
            .collect(),
        _ => {
            return Err("the row names several people; start it with the name of one and a colon"
                .to_owned());
        }
    };
    let lines: Vec<_> = lines.iter().map(String::as_str).collect();
    input.set(record, &lines, Typing::Blind).map_err(|why| cells::cause(text, why))
}
