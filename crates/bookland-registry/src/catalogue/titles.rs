//! Filing titles, so that the forms of one edition share a row however they arrived.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};

use bookland_record::Title;

use super::TitleId;
use crate::db::{Query, ToValue, Tx, Value};
use crate::{Error, RegistrantId, Result, text};

const FILED: &str = "SELECT id FROM titles WHERE edition_hash = $1 AND document_hash = $2
    AND document = $3 AND registrant_id = $4 LIMIT 1";
/// PostgreSQL uses no index for IS NOT DISTINCT FROM.
const FILED_FOR_NOBODY: &str =
    "SELECT id FROM titles WHERE edition_hash = $1 AND document_hash = $2
    AND document = $3 AND registrant_id IS NULL LIMIT 1";

#[derive(PartialEq, Eq)]
struct Filing {
    edition_hash: i64,
    document_hash: i64,
    document: Value,
    registrant: Option<RegistrantId>,
}

impl Hash for Filing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.document_hash.hash(state);
    }
}

impl Filing {
    fn new(registrant: Option<RegistrantId>, title: &Title) -> Result<Self> {
        let json = serde_json::to_string(title).map_err(Error::storage)?;
        let (edition_hash, document_hash) = (edition_hash(title), text::stable_hash(&json));
        Ok(Self { edition_hash, document_hash, document: Value::Text(json), registrant })
    }

    fn columns(&self) -> [&dyn ToValue; 4] {
        [&self.edition_hash, &self.document_hash, &self.document, &self.registrant]
    }

    fn query(&self) -> Query {
        match self.registrant {
            Some(_) => Query::new(FILED, &self.columns()),
            None => Query::new(FILED_FOR_NOBODY, &self.columns()[..3]),
        }
    }
}

/// The row of a registrant's title that says exactly this, made if there is none.
pub(crate) fn file(tx: &Tx, registrant: Option<RegistrantId>, title: &Title) -> Result<TitleId> {
    let filed = file_all(tx, [(registrant, title)])?.pop();
    filed.ok_or_else(|| Error::storage("a title was not filed"))
}

/// What filing this title will ask.
pub(super) fn query(registrant: RegistrantId, title: &Title) -> Result<Query> {
    Ok(Filing::new(Some(registrant), title)?.query())
}

pub(super) fn file_all<'a>(
    tx: &Tx,
    titles: impl IntoIterator<Item = (Option<RegistrantId>, &'a Title)>,
) -> Result<Vec<TitleId>> {
    let filings = titles.into_iter().map(|(registrant, title)| Filing::new(registrant, title));
    let filings = filings.collect::<Result<Vec<_>>>()?;
    let found = tx.first_rows(&filings.iter().map(Filing::query).collect::<Vec<_>>())?;
    let (mut ids, mut made, mut rows) = (Vec::new(), HashMap::new(), Vec::new());
    for (filing, found) in filings.iter().zip(found) {
        ids.push(match (found, made.entry(filing)) {
            (Some(mut row), _) => row.take()?,
            (None, Entry::Occupied(made)) => *made.get(),
            (None, Entry::Vacant(place)) => {
                let id = TitleId(tx.new_ids("titles", 1)?);
                rows.extend(filing.columns().map(ToValue::to_value));
                rows.push(id.to_value());
                *place.insert(id)
            }
        });
    }
    tx.insert_rows("titles", "edition_hash, document_hash, document, registrant_id, id", &rows)?;
    Ok(ids)
}

pub(crate) fn drop_if_unused(tx: &Tx, title: TitleId) -> Result<()> {
    let sql = "DELETE FROM titles WHERE id = $1
        AND NOT EXISTS (SELECT 1 FROM products WHERE title_id = $1)";
    tx.post(sql, &[&title])
}

pub(super) fn edition_hash(title: &Title) -> i64 {
    text::stable_hash(&title.match_key())
}
