//! Titles. Each is a row, which its products refer to and which holds all that they share.
//!
//! `filing` finds the title of a product that arrives. After that a product changes its title only
//! through `regroup`, when a person says so.

pub(super) mod filing;
pub(crate) mod regroup;

use bookland_record::Title;

use crate::db::{ToValue, Tx, Value};
use crate::{Error, RegistrantId, Result, TitleId, text};

/// Finds the titles that may be the same one, without a scan.
pub(super) fn edition_hash(title: &Title) -> i64 {
    text::stable_hash(&title.match_key())
}

/// `document_hash` and `document`.
fn stored(title: &Title) -> Result<[Value; 2]> {
    let json = serde_json::to_string(title).map_err(Error::storage)?;
    Ok([text::stable_hash(&json).to_value(), Value::Text(json)])
}

pub(super) fn update(tx: &Tx, id: TitleId, title: &Title) -> Result<()> {
    let [hash, document] = stored(title)?;
    tx.post(
        "UPDATE titles SET edition_hash = $2, document_hash = $3, document = $4 WHERE id = $1",
        &[&id, &edition_hash(title), &hash, &document],
    )
}

/// A new title, as yet without forms, that says what this one does.
pub(crate) fn copy(tx: &Tx, title: TitleId, holder: Option<RegistrantId>) -> Result<TitleId> {
    let id = TitleId(tx.store.new_ids("titles", 1)?);
    tx.post(
        "INSERT INTO titles (id, registrant_id, edition_hash, document_hash, document, embargoed)
         SELECT $2, $3, edition_hash, document_hash, document, embargoed FROM titles WHERE id = $1",
        &[&title, &id, &holder],
    )?;
    Ok(id)
}

/// Empties a title that has lost its forms. The row stays, so that no later title gets its id.
fn retire(tx: &Tx, id: TitleId) -> Result<()> {
    update(tx, id, &Title::default())
}
