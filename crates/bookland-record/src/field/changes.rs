//! What an edit changes, in people's words.

use serde::Serialize;

use super::Field;
use crate::Record;

/// One field whose value has changed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Changed {
    /// The field, named as in JSON.
    pub field: &'static str,
    /// The field's name for people.
    pub label: &'static str,
    /// The old value, for people. It is empty if there was none.
    pub before: String,
    /// The new value, likewise.
    pub after: String,
}

impl Record {
    /// Each field in which `after` differs from this record.
    pub fn changes_to(&self, after: &Self) -> Vec<Changed> {
        let changed = Field::all().filter(|field| !field.is_same(self, after));
        let shown = |field: &Field| Changed {
            field: field.name,
            label: field.label,
            before: field.words(self),
            after: field.words(after),
        };
        changed.map(shown).collect()
    }
}
