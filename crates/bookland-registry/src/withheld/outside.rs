//! What is known of numbers that are in no block or range here, against the day that they are.

use bookland_id::word_enum;
use bookland_id::{Block, Number};

use crate::Result;
use crate::db::Tx;
use crate::db::part;

word_enum! {
    pub(crate) enum Outside {
        /// Somebody may hold it, so it is not granted.
        Prefix = "prefix",
        /// The used part of a block that a replaced registry had.
        Block = "block",
        /// The same of a range.
        Range = "range",
    }
}

pub(crate) fn note(tx: &Tx, kind: Outside, run: Block) -> Result<()> {
    tx.post(
        "INSERT INTO outside_runs (kind, scheme, first_body, last_body) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING",
        &[&kind, &run.scheme(), &run.first().body(), &run.last().body()],
    )
}

/// The parts of such runs that lie in `span`.
pub(crate) fn within(tx: &Tx, kind: Outside, span: Block) -> Result<Vec<Block>> {
    let rows = tx.rows(
        "SELECT first_body, last_body FROM outside_runs
         WHERE kind = $1 AND scheme = $2 AND first_body <= $4 AND last_body >= $3",
        &[&kind, &span.scheme(), &span.first().body(), &span.last().body()],
    )?;
    let parts = rows.into_iter().map(|mut row| Ok(part(span, row.take()?, row.take()?)));
    parts.filter_map(Result::transpose).collect()
}

/// How far a replaced registry knew this block or range to be used.
pub(crate) fn used_through(tx: &Tx, kind: Outside, span: Block) -> Result<Option<Number>> {
    Ok(within(tx, kind, span)?.into_iter().map(Block::last).max())
}
