//! The only code that writes the ledger: a row for every number ever used.

use bookland_id::Number;

use crate::catalogue::ProductId;
use crate::db::{Tx, text_enum};
use crate::{RegistrantId, Result};

text_enum! {
    /// A used number's state. A free number has no row, and there is no way back to free.
    pub enum State {
        Assigned = "assigned",
        Void = "void",
    }
}

/// What a number names.
#[derive(Clone, Copy)]
pub(crate) struct Named {
    pub product: ProductId,
    /// Its record lacks part of the minimum metadata.
    pub incomplete: bool,
}

/// Uses a number up. The database refuses one that is used already.
pub(crate) fn insert(
    tx: &Tx,
    number: Number,
    registrant: Option<RegistrantId>,
    named: Option<Named>,
) -> Result<()> {
    let (scheme, body) = (number.scheme(), number.body());
    let (product, incomplete) = (named.map(|it| it.product), named.is_none_or(|it| it.incomplete));
    tx.execute(
        "INSERT INTO numbers
             (scheme, body, state, registrant_id, product_id, incomplete, assigned_at, changed_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $7)",
        &[&scheme, &body, &State::Assigned, &registrant, &product, &incomplete, &tx.now()],
    )?;
    tx.execute(
        "UPDATE blocks SET recorded = recorded + 1 WHERE last_body >= $2 AND id =
             (SELECT id FROM blocks WHERE scheme = $1 AND first_body <= $2
              ORDER BY first_body DESC LIMIT 1)",
        &[&scheme, &body],
    )
    .map(drop)
}

/// Gives a number that was taken ahead its product, or notes that its product has a new record.
pub(crate) fn attach(tx: &Tx, number: Number, named: Named) -> Result<()> {
    tx.execute(
        "UPDATE numbers SET product_id = $3, changed_at = $5,
             incomplete = CASE state WHEN 'void' THEN 0 ELSE CAST($4 AS BIGINT) END
         WHERE scheme = $1 AND body = $2",
        &[&number.scheme(), &number.body(), &named.product, &named.incomplete, &tx.now()],
    )
    .map(drop)
}

pub(crate) fn void(tx: &Tx, number: Number, reason: &str) -> Result<()> {
    tx.execute(
        "UPDATE numbers SET state = $3, void_reason = $4, changed_at = $5, incomplete = 0
         WHERE scheme = $1 AND body = $2",
        &[&number.scheme(), &number.body(), &State::Void, &reason, &tx.now()],
    )
    .map(drop)
}

/// Notes that a number's record has changed.
pub(crate) fn touch(tx: &Tx, number: Number) -> Result<()> {
    tx.execute(
        "UPDATE numbers SET changed_at = $3 WHERE scheme = $1 AND body = $2",
        &[&number.scheme(), &number.body(), &tx.now()],
    )
    .map(drop)
}

/// Notes that a file names this number, so that assignment stays above it even if its block is
/// entered later. Gives whether that is news.
pub(crate) fn sight(tx: &Tx, number: Number) -> Result<bool> {
    let inserted = tx.execute(
        "INSERT INTO sightings (scheme, body, seen_at)
         SELECT CAST($1 AS TEXT), CAST($2 AS BIGINT), CAST($3 AS BIGINT)
         WHERE NOT EXISTS (SELECT 1 FROM numbers WHERE scheme = $1 AND body = $2)
         ON CONFLICT DO NOTHING",
        &[&number.scheme(), &number.body(), &tx.now()],
    )?;
    Ok(inserted > 0)
}

pub(crate) fn is_sighted(tx: &Tx, number: Number) -> Result<bool> {
    tx.value(
        "SELECT EXISTS (SELECT 1 FROM sightings WHERE scheme = $1 AND body = $2)",
        &[&number.scheme(), &number.body()],
    )
}
