//! Typed settings, each one document under a name.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::db::{Json, Tx};
use crate::history::{Action, Change, Subject};
use crate::{Actor, Result};

/// A setting's changes go into the history whole, so it must hold no secret.
pub(crate) trait Setting: Serialize + DeserializeOwned {
    const NAME: &str;
}

pub(crate) fn get<S: Setting>(tx: &Tx) -> Result<Option<S>> {
    let sql = "SELECT document FROM settings WHERE name = $1";
    Ok(tx.value::<Option<_>>(sql, &[&S::NAME])?.map(|Json(setting)| setting))
}

pub(crate) fn get_both<A: Setting, B: Setting>(tx: &Tx) -> Result<(Option<A>, Option<B>)> {
    let sql = "SELECT (SELECT document FROM settings WHERE name = $1),
        (SELECT document FROM settings WHERE name = $2)";
    let Some(mut row) = tx.row(sql, &[&A::NAME, &B::NAME])? else { return Ok((None, None)) };
    let (first, second): (Option<Json<A>>, Option<Json<B>>) = (row.take()?, row.take()?);
    Ok((first.map(|Json(it)| it), second.map(|Json(it)| it)))
}

pub(crate) fn put<S: Setting>(tx: &Tx, actor: &Actor, setting: &S) -> Result<()> {
    let before = get::<S>(tx)?;
    tx.execute(
        "INSERT INTO settings (name, document) VALUES ($1, $2)
         ON CONFLICT (name) DO UPDATE SET document = excluded.document",
        &[&S::NAME, &Json(setting)],
    )?;
    Change::new(Action::new("setting-changed"), Subject::row("setting", 0))
        .because(Some(S::NAME))
        .before(&before)
        .after(setting)
        .record(tx, actor)
}
