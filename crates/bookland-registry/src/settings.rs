//! Typed settings, each one document under a name.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::db::{Json, Query, Row, Tx};
use crate::history::{Action, Change, Subject};
use crate::{Actor, Result};

/// A setting's changes go into the history whole, so it must hold no secret.
pub(crate) trait Setting: Serialize + DeserializeOwned {
    const NAME: &str;
}

const SELECT: &str = "SELECT document FROM settings WHERE name = $1";

fn read<S: Setting>(row: Option<Row>) -> Result<Option<S>> {
    row.map(|mut row| row.take().map(|Json(setting)| setting)).transpose()
}

pub(crate) fn get<S: Setting>(tx: &Tx) -> Result<Option<S>> {
    read(tx.steady_row(SELECT, &[&S::NAME])?)
}

pub(crate) fn get_both<A: Setting, B: Setting>(tx: &Tx) -> Result<(Option<A>, Option<B>)> {
    let queries = [A::NAME, B::NAME].map(|name| Query::new(SELECT, &[&name]));
    let mut rows = tx.first_rows(&queries)?.into_iter();
    Ok((read(rows.next().flatten())?, read(rows.next().flatten())?))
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
