//! The memory of forms that have created something, by which any server knows a repeat.

use jiff::SignedDuration;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Secret;
use crate::db::{Json, Tx};
use crate::{Interest, PATIENCE, Registry, Result};

const LIFE: SignedDuration = SignedDuration::from_hours(24);

/// One sending of a form by one browser.
pub struct SentForm {
    /// Stands for the copy of the page that it came from.
    pub key: Secret,
    /// Stands for its address and its values.
    pub content: Secret,
    /// Its sender knows that the same values have gone through, and wants another.
    pub is_meant_again: bool,
}

/// The sending that a form repeats.
pub struct EarlierForm<T> {
    pub has_same_key: bool,
    pub has_same_content: bool,
    /// `None` while it is being answered, or if its server stopped meanwhile.
    pub outcome: Option<T>,
}

fn earlier<T: DeserializeOwned>(tx: &Tx, form: &SentForm) -> Result<Option<EarlierForm<T>>> {
    let (key, content) = (form.key.hash(), form.content.hash());
    let sql = "SELECT key_hash, content_hash, outcome FROM sent_forms
        WHERE (key_hash = $1 OR content_hash = $2) AND expires_at > $3
        ORDER BY key_hash = $1 DESC, expires_at DESC LIMIT 1";
    let Some(mut row) = tx.row(sql, &[&key, &content, &tx.now()])? else { return Ok(None) };
    let found = EarlierForm {
        has_same_key: row.take::<String>()? == key,
        has_same_content: row.take::<String>()? == content,
        outcome: row.take::<Option<Json<T>>>()?.map(|Json(outcome)| outcome),
    };
    Ok(Some(found).filter(|found| found.has_same_key || !form.is_meant_again))
}

impl Registry {
    /// Gives the sending that `form` repeats. If there is none, `form` is noted as under way, and
    /// [`settle_form`](Self::settle_form) must follow.
    pub fn claim_form<T: DeserializeOwned>(
        &self,
        form: &SentForm,
    ) -> Result<Option<EarlierForm<T>>> {
        self.db.write(|tx| {
            let found = earlier(tx, form)?;
            if found.is_none() {
                tx.post(
                    "INSERT INTO sent_forms (key_hash, content_hash, expires_at) VALUES ($1, $2, $3)
                     ON CONFLICT (key_hash) DO UPDATE SET content_hash = excluded.content_hash,
                         outcome = NULL, expires_at = excluded.expires_at",
                    &[&form.key.hash(), &form.content.hash(), &(tx.now() + LIFE)],
                )?;
            }
            Ok(found)
        })
    }

    /// Keeps what came of a form, or with `None` forgets one that was refused.
    pub fn settle_form(&self, form: &SentForm, outcome: Option<&impl Serialize>) -> Result<()> {
        let key = form.key.hash();
        // A browser drops its first request when it sends the second, which then waits for this.
        self.db.waiting(PATIENCE, Interest::default()).write(|tx| match outcome {
            Some(outcome) => tx.post(
                "UPDATE sent_forms SET outcome = $2 WHERE key_hash = $1",
                &[&key, &Json(outcome)],
            ),
            None => tx.post("DELETE FROM sent_forms WHERE key_hash = $1", &[&key]),
        })
    }
}
