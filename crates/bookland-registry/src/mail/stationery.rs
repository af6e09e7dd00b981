//! What a notice is written on. Each assignment needs it, so it is one query that can join others.

use super::wording::Wording;
use super::{NoticeKind, TemplateText};
use crate::db::{Json, Query, Row, Tx, query};
use crate::profile::not_set_up;
use crate::settings::Setting;
use crate::{Profile, Result};

pub(crate) struct Stationery {
    pub sender: Profile,
    pub(super) text: TemplateText,
}

impl Stationery {
    pub(super) fn read(tx: &Tx, kind: NoticeKind) -> Result<Self> {
        Self::from_row(kind, tx.rows_of_each(&[Self::asking(kind)])?.into_iter().flatten().next())
    }

    pub(crate) fn asking(kind: NoticeKind) -> Query {
        let sql = "SELECT document, (SELECT document FROM notice_templates WHERE kind = $2)
            FROM settings WHERE name = $1";
        query(sql, &[&Profile::NAME, &kind])
    }

    pub(crate) fn from_row(kind: NoticeKind, row: Option<Row>) -> Result<Self> {
        let mut row = row.ok_or_else(not_set_up)?;
        let (Json(sender), own): (_, Option<Json<Option<_>>>) = (row.take()?, row.take()?);
        let text = own.and_then(|Json(text)| text).unwrap_or_else(|| Wording::ENGLISH.text(kind));
        Ok(Self { sender, text })
    }
}
