//! Damaged values with too many readings to hold, such as `9.78057E+12`.

use bookland_id::Block;

use super::Source;
use crate::db::{Row, Tx, row_id};
use crate::db::{part, stored_block};
use crate::{BlockId, RegistrantId, Result};

row_id!(pub(crate) DoubtId);

/// Picks the doubts `d` that bear on the block `b`.
pub(crate) const ON_BLOCK: &str = "d.mended = 0 AND d.scheme = b.scheme
    AND d.first_body <= b.last_body AND d.last_body >= b.first_body AND d.id > b.answered_doubt
    AND (d.registrant_id IS NULL OR d.registrant_id = b.registrant_id)";

const COLUMNS: &str =
    "d.id, d.scheme, d.first_body, d.last_body, d.row_key, d.alike, d.file, d.place";

pub(crate) struct Doubt {
    pub run: Block,
    /// A hash of its row's other words.
    pub row_key: i64,
    /// It is mended once a file has more whole numbers of the run than this in rows with that key.
    pub alike: u64,
    pub source: Source,
}

fn from_row(mut row: Row) -> Result<(DoubtId, Doubt)> {
    let (id, run) = (row.take()?, stored_block(row.take()?, row.take()?, row.take()?)?);
    let (row_key, alike) = (row.take()?, row.take()?);
    Ok((id, Doubt { run, row_key, alike, source: Source::from_columns(&mut row)? }))
}

/// Notes a doubt about one registrant's blocks, or everyone's, unless its row has raised it before.
pub(crate) fn add(tx: &Tx, registrant: Option<RegistrantId>, doubt: &Doubt) -> Result<()> {
    let (run, [file, place]) = (doubt.run, doubt.source.to_columns());
    let (first, last) = (run.first().body(), run.last().body());
    tx.post(
        "INSERT INTO doubts
             (scheme, first_body, last_body, registrant_id, row_key, alike, mended, file, place)
         SELECT CAST($1 AS TEXT), CAST($2 AS BIGINT), CAST($3 AS BIGINT), CAST($4 AS BIGINT),
             CAST($5 AS BIGINT), CAST($6 AS BIGINT), 0, CAST($7 AS TEXT), CAST($8 AS TEXT)
         WHERE NOT EXISTS (SELECT 1 FROM doubts WHERE mended = 0 AND row_key = $5
             AND first_body + 0 <= $2 AND last_body + 0 >= $3
             AND (registrant_id IS NULL OR registrant_id = $4))",
        &[&run.scheme(), &first, &last, &registrant, &doubt.row_key, &doubt.alike, &file, &place],
    )
}

/// The doubts that a file of this registrant's, or of the staff's, may mend.
pub(crate) fn open(tx: &Tx, registrant: Option<RegistrantId>) -> Result<Vec<(DoubtId, Doubt)>> {
    let all = format!("SELECT {COLUMNS} FROM doubts d WHERE d.mended = 0");
    let rows = match registrant {
        Some(id) => tx.rows(&format!("{all} AND d.registrant_id = $1"), &[&id]),
        None => tx.rows(&all, &[]),
    };
    rows?.into_iter().map(from_row).collect()
}

pub(crate) fn mark_mended(tx: &Tx, id: DoubtId) -> Result<()> {
    tx.post("UPDATE doubts SET mended = 1 WHERE id = $1", &[&id])
}

/// The first `limit` doubts that bear on a block, of those whose ids are above `after`.
pub(crate) fn on_block(
    tx: &Tx,
    block: BlockId,
    after: i64,
    limit: usize,
) -> Result<Vec<(DoubtId, Doubt)>> {
    let sql = format!(
        "SELECT {COLUMNS} FROM blocks b JOIN doubts d ON {ON_BLOCK}
         WHERE b.id = $1 AND d.id > $2 ORDER BY d.id LIMIT $3"
    );
    tx.rows(&sql, &[&block, &after, &limit])?.into_iter().map(from_row).collect()
}

pub(crate) fn first_source(tx: &Tx, block: BlockId) -> Result<Source> {
    Ok(on_block(tx, block, 0, 1)?.pop().map(|(_, doubt)| doubt.source).unwrap_or_default())
}

/// A person has said how far the block had got, or it is new: the doubts so far are answered.
pub(crate) fn answer(tx: &Tx, block: BlockId) -> Result<()> {
    let sql = "UPDATE blocks SET answered_doubt = (SELECT COALESCE(MAX(id), 0) FROM doubts)
        WHERE id = $1";
    tx.execute(sql, &[&block]).map(drop)
}

/// The doubts that bear on a block, each cut to its numbers.
pub(crate) fn within(tx: &Tx, id: BlockId, block: Block) -> Result<Vec<Doubt>> {
    let cut = |(_, doubt): (DoubtId, Doubt)| {
        Some(Doubt { run: part(doubt.run, block.first().body(), block.last().body())?, ..doubt })
    };
    Ok(on_block(tx, id, 0, usize::MAX)?.into_iter().filter_map(cut).collect())
}

/// Lets a block's doubts follow it to another registrant. Call it before the block passes.
pub(crate) fn hand_over(tx: &Tx, id: BlockId, block: Block, to: RegistrantId) -> Result<()> {
    within(tx, id, block)?.iter().try_for_each(|doubt| add(tx, Some(to), doubt))
}

/// Whether this registry has itself given a number out of a block, and so knows how far it had got.
pub(crate) fn has_issued_from(tx: &Tx, block: Block) -> Result<bool> {
    let sql = "SELECT 1 FROM events e WHERE subject_kind = $1 AND subject_id BETWEEN $2 AND $3
        AND action IN ('assigned', 'reserved') AND NOT EXISTS
            (SELECT 1 FROM moved_numbers m WHERE m.scheme = $1 AND m.body = e.subject_id) LIMIT 1";
    Ok(!tx.rows_within(block, sql)?.is_empty())
}
