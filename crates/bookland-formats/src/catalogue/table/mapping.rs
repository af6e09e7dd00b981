//! The user's word on what a column holds, what a list's own words mean, and what it leaves unsaid.

use std::fmt;
use std::str::FromStr;

use bookland_record::{Column, DateOrder, Input, fold};
use serde::{Deserialize, Serialize};

use super::cells;
use crate::table::plan::{EXPORTED, Field, Meaning};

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
    written: String,
}

/// `FIELD:FROM=TO`: in that field, this list writes `FROM` for `TO`. Nothing after the sign means blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Translation {
    pub(super) field: Field,
    /// Folded.
    pub(super) from: String,
    pub(super) to: String,
    written: String,
}

/// `FIELD=VALUE`: what a row means where it says nothing of that field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fallback {
    pub(super) meaning: Meaning,
    pub(super) value: String,
    written: String,
}

/// All the choices for one kind of list. As JSON it is a profile, to be used again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// What columns hold, where their headings do not say.
    pub map: Vec<ColumnMapping>,
    /// What the list's own words mean.
    pub value: Vec<Translation>,
    /// What it leaves unsaid.
    pub default: Vec<Fallback>,
    /// How its dates in figures are ordered.
    pub date_order: Option<DateOrder>,
}

impl Choices {
    /// Reads a profile. The error says what is wrong with it.
    pub fn from_profile(json: &[u8]) -> Result<Self, String> {
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        serde_json::from_slice(json)
            .map_err(|cause| format!("it is not a profile that an import has saved: {cause}"))
    }

    /// The text of a profile's file.
    pub fn to_profile(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// These choices, and then `later` ones, which overrule those about the same thing.
    #[must_use]
    pub fn then(mut self, later: Self) -> Self {
        self.map.retain(|own| later.map.iter().all(|it| it.heading != own.heading));
        self.value.retain(|own| {
            later.value.iter().all(|it| (it.field, &it.from) != (own.field, &own.from))
        });
        self.default.retain(|own| later.default.iter().all(|it| it.meaning != own.meaning));
        self.map.extend(later.map);
        self.value.extend(later.value);
        self.default.extend(later.default);
        Self { date_order: later.date_order.or(self.date_order), ..self }
    }
}

macro_rules! kept_as_written {
    ($($name:ident),+) => {$(
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.written)
            }
        }

        impl Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )+};
}
kept_as_written!(ColumnMapping, Translation, Fallback);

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
    /// A translation or a default is not well written, or its value cannot be read.
    #[error("{0}")]
    Value(String),
}

/// The fields that a column can be said to hold, as a mapping names them.
pub fn mappable_fields() -> impl Iterator<Item = &'static str> {
    const ONLY_READ: [&str; 14] = [
        "Editor",
        "Translator",
        "Illustrator",
        "First name",
        "Surname",
        "Role",
        "ORCID",
        "Year",
        "Price",
        "Currency",
        "Thema",
        "BISAC",
        "BIC",
        "Short description",
    ];
    EXPORTED.iter().map(|(_, heading, _)| *heading).chain(ONLY_READ)
}

fn field_names() -> String {
    mappable_fields().map(|heading| fold(heading).replace(' ', "-")).collect::<Vec<_>>().join(", ")
}

/// A field by a heading, or by the flag of `assign` that gives it.
fn meaning(field: &str) -> Result<Meaning, MappingError> {
    let flagged =
        Input::all().find(|(it, input)| input.flag == field && it.column != Column::Special);
    let meaning = Meaning::of(field)
        .filter(|it| !it.is_doubtful)
        .or(flagged.map(|(it, _)| Field::Declared(it).into()));
    let meaning = meaning
        .or_else(|| Meaning::of(field))
        .ok_or_else(|| MappingError::UnknownField(field.to_owned()))?;
    Ok(Meaning { is_doubtful: false, ..meaning })
}

fn require_readable(meaning: Meaning, value: &str) -> Result<(), MappingError> {
    let read = match meaning.is_number() {
        true => Err("numbers are read only as they are written".to_owned()),
        false => cells::try_out(meaning, value),
    };
    read.map_err(|cause| MappingError::Value(format!("{value:?}: {cause}")))
}

impl FromStr for Translation {
    type Err = MappingError;

    fn from_str(text: &str) -> Result<Self, MappingError> {
        let syntax = || {
            MappingError::Value(
                "write it as FIELD:FROM=TO, such as form:Softie=paperback".to_owned(),
            )
        };
        let (field, words) = text.split_once(':').ok_or_else(syntax)?;
        let (from, to) = words
            .rsplit_once('=')
            .filter(|(from, _)| !from.trim().is_empty())
            .ok_or_else(syntax)?;
        let (meaning, to) = (meaning(field.trim())?, to.trim().to_owned());
        if !to.is_empty() {
            require_readable(meaning, &to)?;
        }
        Ok(Self {
            field: meaning.field.family(),
            from: cells::word_key(from),
            to,
            written: text.trim().to_owned(),
        })
    }
}

impl FromStr for Fallback {
    type Err = MappingError;

    fn from_str(text: &str) -> Result<Self, MappingError> {
        let syntax =
            || MappingError::Value("write it as FIELD=VALUE, such as language=English".to_owned());
        let (field, value) = text
            .split_once('=')
            .filter(|(_, value)| !value.trim().is_empty())
            .ok_or_else(syntax)?;
        let (meaning, value) = (meaning(field.trim())?, value.trim().to_owned());
        if meaning.field == Field::Title {
            return Err(MappingError::Value("each row has a title of its own".to_owned()));
        }
        require_readable(meaning, &value)?;
        Ok(Self { meaning, value, written: text.trim().to_owned() })
    }
}

impl FromStr for ColumnMapping {
    type Err = MappingError;

    fn from_str(text: &str) -> Result<Self, MappingError> {
        let (field, heading) = text.split_once('=').ok_or(MappingError::Syntax)?;
        let (field, heading) = (field.trim(), heading.trim());
        let meaning = match field {
            _ if field.is_empty() || heading.is_empty() => return Err(MappingError::Syntax),
            _ if fold(field) == "ignore" => None,
            field => Some(meaning(field)?),
        };
        Ok(Self { heading: heading.to_owned(), meaning, written: format!("{field}={heading}") })
    }
}
