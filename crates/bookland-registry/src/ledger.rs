//! The only code that writes the ledger: a row for every number ever used.

use bookland_id::Number;
use bookland_id::word_enum;

use crate::db::{ToValue, Tx};
use crate::ids::ProductId;
use crate::{RegistrantId, Result, withheld};

word_enum! {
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

/// A free number that comes into use.
pub(crate) struct Use {
    pub number: Number,
    pub registrant: Option<RegistrantId>,
    pub named: Option<Named>,
}

/// Uses a number up without a record. The database refuses one that is used already.
pub(crate) fn insert(tx: &Tx, number: Number, registrant: Option<RegistrantId>) -> Result<()> {
    insert_all(tx, vec![Use { number, registrant, named: None }])
}

pub(crate) fn insert_all(tx: &Tx, mut uses: Vec<Use>) -> Result<()> {
    uses.sort_unstable_by_key(|it| it.number);
    let values = uses.iter().flat_map(|Use { number, registrant, named }| {
        [
            number.scheme().to_value(),
            number.body().to_value(),
            State::Assigned.to_value(),
            registrant.to_value(),
            named.map(|it| it.product).to_value(),
            named.is_none_or(|it| it.incomplete).to_value(),
            tx.now().to_value(),
            tx.now().to_value(),
        ]
    });
    let columns =
        "scheme, body, state, registrant_id, product_id, incomplete, assigned_at, changed_at";
    tx.insert_rows("numbers", columns, &values.collect::<Vec<_>>())?;
    count_in_blocks(tx, &uses)?;
    withheld::settle(tx, &uses.iter().map(|it| it.number).collect::<Vec<_>>()).map(drop)
}

/// Adds numbers, given in order, to the counts of the blocks that they lie in.
fn count_in_blocks(tx: &Tx, mut uses: &[Use]) -> Result<()> {
    while let [Use { number, .. }, later @ ..] = uses {
        let end = if later.is_empty() { None } else { end_of_block_or_gap(tx, *number)? };
        let alongside = later.partition_point(|it| {
            it.number.scheme() == number.scheme() && end.is_none_or(|end| it.number.body() <= end)
        });
        tx.post(
            "UPDATE blocks SET recorded = recorded + $3 WHERE last_body >= $2 AND id =
                 (SELECT id FROM blocks WHERE scheme = $1 AND first_body <= $2
                  ORDER BY first_body DESC LIMIT 1)",
            &[&number.scheme(), &number.body(), &(1 + alongside)],
        )?;
        uses = &later[alongside..];
    }
    Ok(())
}

/// The last body of the block, or of the gap between blocks, that a number lies in.
pub(crate) fn end_of_block_or_gap(tx: &Tx, number: Number) -> Result<Option<u64>> {
    tx.value(
        "SELECT COALESCE(
             (SELECT last_body FROM (SELECT last_body FROM blocks
                  WHERE scheme = $1 AND first_body <= $2 ORDER BY first_body DESC LIMIT 1) nearest
              WHERE last_body >= $2),
             (SELECT MIN(first_body) - 1 FROM blocks WHERE scheme = $1 AND first_body > $2))",
        &[&number.scheme(), &number.body()],
    )
}

/// Gives a number that was taken ahead its product, or notes that its product has a new record.
pub(crate) fn attach(tx: &Tx, number: Number, named: Named) -> Result<()> {
    tx.post(
        "UPDATE numbers SET product_id = $3, changed_at = $5,
             incomplete = CASE state WHEN 'void' THEN 0 ELSE CAST($4 AS BIGINT) END
         WHERE scheme = $1 AND body = $2",
        &[&number.scheme(), &number.body(), &named.product, &named.incomplete, &tx.now()],
    )
}

pub(crate) fn void(tx: &Tx, number: Number, reason: &str) -> Result<()> {
    tx.post(
        "UPDATE numbers SET state = $3, void_reason = $4, changed_at = $5, incomplete = 0
         WHERE scheme = $1 AND body = $2",
        &[&number.scheme(), &number.body(), &State::Void, &reason, &tx.now()],
    )
}

/// Notes that a number's record has changed.
pub(crate) fn touch(tx: &Tx, number: Number) -> Result<()> {
    tx.post(
        "UPDATE numbers SET changed_at = $3 WHERE scheme = $1 AND body = $2",
        &[&number.scheme(), &number.body(), &tx.now()],
    )
}

/// Notes that a file names this number, so that assignment stays above it even if its block is
/// entered later.
pub(crate) fn sight(tx: &Tx, number: Number) -> Result<()> {
    sight_all(tx, &[number]).map(drop)
}

/// As [`sight`] for numbers that are in order. Gives how many of them were free by a release.
pub(crate) fn sight_all(tx: &Tx, numbers: &[Number]) -> Result<u64> {
    insert_sightings(
        tx,
        numbers,
        "NOT EXISTS (SELECT 1 FROM numbers n WHERE n.scheme = $1 AND n.body = it.body)",
    )
}

/// Notes that these numbers, if they are reserved, are on books that have no record here.
pub(crate) fn sight_reserved(tx: &Tx, numbers: &[Number]) -> Result<()> {
    let is_reserved = "EXISTS (SELECT 1 FROM numbers n WHERE n.scheme = $1 AND n.body = it.body
        AND n.state = 'assigned' AND n.product_id IS NULL)";
    insert_sightings(tx, numbers, is_reserved).map(drop)
}

fn insert_sightings(tx: &Tx, numbers: &[Number], condition: &str) -> Result<u64> {
    let insert = format!(
        "INSERT INTO sightings (scheme, body, seen_at)
         SELECT DISTINCT CAST($1 AS TEXT), it.body, CAST($2 AS BIGINT) FROM ({{bodies}}) it
         WHERE {condition}
         ON CONFLICT (scheme, body) DO UPDATE SET unexplained = 0 WHERE sightings.unexplained = 1"
    );
    tx.post_for_all(numbers, &insert, &[&tx.now()])?;
    withheld::settle(tx, numbers)
}

pub(crate) fn is_sighted(tx: &Tx, number: Number) -> Result<bool> {
    tx.value(
        "SELECT EXISTS (SELECT 1 FROM sightings WHERE scheme = $1 AND body = $2)",
        &[&number.scheme(), &number.body()],
    )
}
