//! The columns that tell a person which row is meant.

use bookland_record::Role as Credit;

use super::{Column, Field, Meaning, Plan, Reading, Role};
use crate::About;
use crate::about::Fact;
use crate::table::{Row, Sheet, is_missing};

/// Where the rows of a sheet have their title, their id and the like.
#[derive(Clone, Debug, Default)]
pub struct Facts(Vec<(usize, Fact)>);

/// What a column gives, and how far down the choices for that it stands.
fn fact(column: &Column) -> Option<(Fact, u8)> {
    if column.reading == Reading::Whole {
        return None;
    }
    let words: Vec<_> = column.heading().words().collect();
    let says = |any: &[&str]| words.iter().any(|word| any.contains(word));
    let is_key = says(&["id", "key", "ids"]);
    let of_field = |meaning: Meaning| match meaning.field {
        Field::Title => Some((Fact::Title, 0)),
        Field::Names(Credit::AUTHOR) => Some((Fact::Authors, 0)),
        Field::Surname => Some((Fact::Authors, 1)),
        Field::Names(_) => Some((Fact::Authors, 4)),
        Field::Publisher => Some((Fact::Publisher, 0)),
        Field::Date => Some((Fact::Date, 0)),
        Field::Year => Some((Fact::Date, 1)),
        _ => None,
    };
    // JSON's keys have their path before them.
    let of_last_key = || {
        let (fact, rank) = column
            .name
            .rsplit_once('.')
            .and_then(|(_, key)| Meaning::of(key))
            .and_then(of_field)?;
        Some((fact, rank + column.name.matches('.').count().min(50) as u8))
    };
    match words[..] {
        ["container", "title"] | ["booktitle"] | ["source", "title"] => Some((Fact::Container, 0)),
        ["245"] | ["245", "a"] => Some((Fact::Title, 1)),
        ["id" | "001" | "sku" | "key"]
        | ["record" | "bib" | "book" | "item", "id" | "number" | "no"] => Some((Fact::Id, 0)),
        _ if let Some(known) = column.meaning.and_then(of_field).or_else(of_last_key) => {
            Some(known)
        }
        _ if says(&["author", "authors"]) && says(&["family", "name", "sort"]) => {
            Some((Fact::Authors, 2))
        }
        _ if says(&["by"]) && says(&["statement"]) => Some((Fact::Authors, 3)),
        _ if says(&["title"])
            && !is_key
            && column.meaning.is_none()
            && !says(&["url", "link", "series"]) =>
        {
            Some((Fact::Title, 60))
        }
        _ if is_key && words.len() <= 2 => Some((Fact::Id, 1)),
        _ if column.role == Role::Other && column.heading().has(super::Cue::OtherSystem) => {
            Some((Fact::Id, 2))
        }
        _ => None,
    }
}

impl Facts {
    /// The best column for each.
    pub fn of(plan: &Plan<'_>, sheet: &Sheet<'_>) -> Self {
        let mut found: Vec<_> =
            plan.columns.iter().filter_map(|it| Some((it.index, fact(it)?))).collect();
        // A column headed `book` or `author` may hold another table's keys.
        found.retain(|&(column, (fact, _))| {
            let mut texts =
                sheet.sample().map(|row| row.text(column)).filter(|it| !it.is_empty()).peekable();
            let is_named = plan.columns[column].heading().words().any(|word| word == "title");
            matches!(fact, Fact::Id | Fact::Date)
                || is_named
                || texts.peek().is_none()
                || texts.any(|it| it.parse::<u64>().is_err())
        });
        found.sort_by_key(|(_, (fact, rank))| (*fact as u8, *rank));
        found.dedup_by_key(|(_, (fact, _))| *fact);
        Self(found.into_iter().map(|(index, (fact, _))| (index, fact)).collect())
    }

    /// How many columns a row must be split into.
    pub fn width_needed(&self) -> usize {
        self.0.iter().map(|(index, _)| index + 1).max().unwrap_or(0)
    }

    /// Replaces what `about` says.
    pub fn read(&self, row: Row<'_>, about: &mut About) {
        about.clear();
        for &(column, fact) in &self.0 {
            let text = row.text(column);
            // Only a short text can stand for nothing, and a book may be called Missing.
            if text.len() > 4 || !is_missing(&text) {
                about.add(fact, &text);
            }
        }
    }
}
