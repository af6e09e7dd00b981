//! A request that is sent again gets its first answer, and uses up nothing more.

use std::str::FromStr;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::db::{Json, ToValue, Tx};
use crate::error::refusal;
use crate::{Error, RegistrantId, Result, text};

const MAX_KEY_BYTES: usize = 255;

/// The caller's own name for one request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct RequestKey(String);

impl TryFrom<String> for RequestKey {
    type Error = String;

    fn try_from(key: String) -> Result<Self, String> {
        if key.trim().is_empty() || key.len() > MAX_KEY_BYTES || key.contains(char::is_control) {
            return Err(format!("a key is 1 to {MAX_KEY_BYTES} bytes of printable text"));
        }
        Ok(Self(key))
    }
}

impl FromStr for RequestKey {
    type Err = String;

    fn from_str(key: &str) -> Result<Self, String> {
        key.to_owned().try_into()
    }
}

/// Runs `work` unless `key` has been answered for this registrant; check permission first.
///
/// `request` is whatever must be the same for a repeat to count as one. The answer is stored for
/// ever, so keep it to ids and numbers.
pub(crate) fn once<T: Serialize + DeserializeOwned>(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    key: Option<&RequestKey>,
    request: &impl Serialize,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    once_for_any(tx, registrant, key, &[request], work)
}

/// The same for a request that can be put in several ways, of which the first is stored.
pub(crate) fn once_for_any<T: Serialize + DeserializeOwned>(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    key: Option<&RequestKey>,
    requests: &[impl Serialize],
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let Some(RequestKey(key)) = key else { return work() };
    let scope = registrant.map_or(0, |registrant| registrant.0);
    let hash = |it| serde_json::to_string(it).map(|json| text::stable_hash(&json));
    let hashes =
        requests.iter().map(hash).collect::<Result<Vec<_>, _>>().map_err(Error::storage)?;
    let earlier =
        "SELECT request_hash, document FROM answers WHERE scope = $1 AND request_key = $2";
    if let Some(mut row) = tx.row(earlier, &[&scope, key])? {
        if !hashes.contains(&row.take()?) {
            let refusal = refusal!(
                Conflict,
                "key-reused",
                "the key {key} was used for a different request; send that again, or use a new key",
                key = key
            );
            return Err(refusal.at("key"));
        }
        return row.take().map(|Json(answer)| answer);
    }
    let answer = work()?;
    let values: [&dyn ToValue; 5] = [&scope, key, &hashes[0], &Json(&answer), &tx.now()];
    let columns = "scope, request_key, request_hash, document, answered_at";
    tx.insert_rows("answers", columns, &values.map(ToValue::to_value))?;
    Ok(answer)
}
