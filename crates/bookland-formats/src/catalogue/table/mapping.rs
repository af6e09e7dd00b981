//! The user's word on what a column holds.

use std::str::FromStr;

use bookland_record::fold;

use crate::table::plan::{EXPORTED, Meaning};

/// `FIELD=HEADING`: the column with this heading, or these letters, holds that field.
///
/// ```
/// use bookland_formats::catalogue::{ColumnMapping, MappingError};
///
/// assert!("title=Nimeke".parse::<ColumnMapping>().is_ok());
/// assert_eq!("Nimeke".parse::<ColumnMapping>(), Err(MappingError::Syntax));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnMapping {
    pub(super) heading: String,
    /// `None` if the column is to be ignored.
    pub(super) meaning: Option<Meaning>,
}

/// Why a text is no [`ColumnMapping`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MappingError {
    /// It lacks the field, the heading or the sign between them.
    #[error("write it as FIELD=HEADING, such as title=Nimeke")]
    Syntax,
    /// No field has this name.
    #[error(
        "there is no field {0:?}; write FIELD=HEADING, where FIELD is ignore or one of {fields}",
        fields = field_names()
    )]
    UnknownField(String),
}

fn field_names() -> String {
    let names = EXPORTED.iter().map(|(_, heading, _)| fold(heading).replace(' ', "-"));
    names.collect::<Vec<_>>().join(", ")
}

impl FromStr for ColumnMapping {
    type Err = MappingError;

    fn from_str(text: &str) -> Result<Self, MappingError> {
        let (field, heading) = text.split_once('=').ok_or(MappingError::Syntax)?;
        let (field, heading) = (field.trim(), heading.trim());
        let meaning = match Meaning::of(field) {
            _ if field.is_empty() || heading.is_empty() => return Err(MappingError::Syntax),
            Some(meaning) => Some(Meaning { is_doubtful: false, ..meaning }),
            None if fold(field) == "ignore" => None,
            None => return Err(MappingError::UnknownField(field.to_owned())),
        };
        Ok(Self { heading: heading.to_owned(), meaning })
    }
}
