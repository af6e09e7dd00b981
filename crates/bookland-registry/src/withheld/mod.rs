//! What keeps a number from being issued although nothing says for certain that it is used, and
//! what a person has released.
//!
//! A *listed* number stood in a file with nothing beside it, and assignment stays above it. A
//! *held* one may be what a damaged value means, and assignment steps over it. A *doubt* is a value
//! with too many readings to hold. A *released* run lies below a block's highest number and is free
//! all the same; whatever uses or withholds a number takes it out of its run.

pub(crate) mod doubts;
pub(crate) mod mentions;
pub(crate) mod outside;
pub(crate) mod released;

use std::fmt;

use bookland_id::{Block, Number};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Result;
use crate::db::{Json, Row, ToValue, Tx, Value};

/// The file and row behind what is known of a number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Source {
    /// Its name, without its folders.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The row as a spreadsheet numbers it, or the record counted from 1. Text that belongs to
    /// none, such as a text box, has neither.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub record: Option<u64>,
    /// The file is MARC or ONIX, and has records rather than rows.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_records: bool,
    /// The heading, field or element of a value that is damaged or has no label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// That value as written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

impl Source {
    pub(crate) fn file(path: &str) -> Self {
        let file = path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        Self { file, ..Self::default() }
    }

    /// The columns `file` and `place`.
    fn to_columns(&self) -> [Value; 2] {
        [self.file.to_value(), Json(Self { file: String::new(), ..self.clone() }).to_value()]
    }

    fn from_columns(row: &mut Row) -> Result<Self> {
        let (file, Json(place)) = (row.take()?, row.take()?);
        Ok(Self { file, ..place })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.has_records { "record" } else { "row" };
        f.write_str(&self.file)?;
        self.sheet.iter().try_for_each(|sheet| write!(f, ", sheet {sheet}"))?;
        self.record.iter().try_for_each(|record| write!(f, ", {unit} {record}"))?;
        self.field.iter().try_for_each(|field| write!(f, ", {field}"))?;
        self.text.iter().try_for_each(|text| write!(f, " “{text}”"))
    }
}

/// Numbers have come into use, or were sighted: they are no longer listed, held or released.
/// They are in order. Gives how many of them were free by a release.
pub(crate) fn settle(tx: &Tx, numbers: &[Number]) -> Result<u64> {
    let mut taken = 0;
    for (span, numbers) in spans(numbers) {
        let sql = format!(
            "SELECT EXISTS (SELECT 1 FROM mentions WHERE scheme = $1 AND kind IN ('listed', 'held')
                 AND body BETWEEN $2 AND $3),
             EXISTS (SELECT 1 FROM released_runs {})",
            released::OVERLAPPING
        );
        let Some(mut row) = tx.rows_within(span, &sql)?.pop() else { continue };
        if row.take()? {
            mentions::forget_settled(tx, numbers)?;
        }
        if row.take()? {
            taken += released::take(tx, span, numbers.iter().map(|number| Block::from(*number)))?;
        }
    }
    Ok(taken)
}

/// Numbers that are in order, in as few groups as can each be spanned by one block.
fn spans(numbers: &[Number]) -> impl Iterator<Item = (Block, &[Number])> {
    let groups = numbers.chunk_by(|one, next| Block::new(*one, *next).is_some());
    groups.filter_map(|group| Some((Block::new(*group.first()?, *group.last()?)?, group)))
}
