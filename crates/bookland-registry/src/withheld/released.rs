//! The runs that a person has vouched for, and that are still free.

use bookland_id::{Block, Number};

use crate::Result;
use crate::db::{ToValue, Tx};
use crate::db::{part, stored_block};

/// Picks the runs that overlap the bodies `$2` to `$3`, without reading those below.
pub(super) const OVERLAPPING: &str = "WHERE scheme = $1 AND first_body <= $3 AND last_body >= $2
    AND first_body >= COALESCE((SELECT MAX(first_body) FROM released_runs
        WHERE scheme = $1 AND first_body <= $2), 0)";

fn select(tx: &Tx, span: Block, limit: &str) -> Result<Vec<Block>> {
    let sql = format!(
        "SELECT first_body, last_body FROM released_runs {OVERLAPPING} ORDER BY first_body {limit}"
    );
    let rows = tx.rows_within(span, &sql)?.into_iter();
    rows.map(|mut row| stored_block(span.scheme(), row.take()?, row.take()?)).collect()
}

/// The runs that overlap `span`, whole and in order.
pub(crate) fn overlapping(tx: &Tx, span: Block) -> Result<Vec<Block>> {
    select(tx, span, "")
}

/// The lowest `count` released numbers of a block.
pub(crate) fn first(tx: &Tx, block: Block, count: usize) -> Result<Vec<Number>> {
    let limit = format!("LIMIT {}", count.next_power_of_two());
    Ok(select(tx, block, &limit)?.into_iter().flatten().take(count).collect())
}

/// The caller has found that nothing uses or withholds these, and that none is released already.
pub(crate) fn add(tx: &Tx, runs: impl IntoIterator<Item = Block>) -> Result<()> {
    let values = runs.into_iter().flat_map(|run| {
        [run.scheme().to_value(), run.first().body().to_value(), run.last().body().to_value()]
    });
    tx.insert_rows("released_runs", "scheme, first_body, last_body", &values.collect::<Vec<_>>())
}

/// Takes `cuts`, which are in order and lie in `span`, out of the runs. Gives how many numbers
/// that was.
pub(crate) fn take(tx: &Tx, span: Block, cuts: impl IntoIterator<Item = Block>) -> Result<u64> {
    let (mut cuts, mut taken) = (cuts.into_iter().peekable(), 0);
    for run in overlapping(tx, span)? {
        let (mut pieces, mut rest) = (Vec::new(), Some(run));
        while let (Some(left), Some(&cut)) = (rest, cuts.peek()) {
            if cut.first() > left.last() {
                break;
            }
            if cut.overlaps(left) {
                pieces.extend(cut.first().body().checked_sub(1).and_then(|end| part(left, 0, end)));
                rest = part(left, cut.last().body() + 1, u64::MAX);
            }
            // One cut may reach into the next run.
            cuts.next_if(|cut| cut.last() <= run.last());
        }
        pieces.extend(rest);
        if pieces != [run] {
            taken += run.size() - pieces.iter().map(|piece| piece.size()).sum::<u64>();
            let delete = "DELETE FROM released_runs WHERE scheme = $1 AND first_body = $2";
            tx.execute(delete, &[&run.scheme(), &run.first().body()])?;
            add(tx, pieces)?;
        }
    }
    Ok(taken)
}

/// A block is said to be used through `mark`, so nothing up to there is free.
pub(crate) fn take_through(tx: &Tx, block: Block, mark: Number) -> Result<()> {
    let used = Block::new(block.first(), mark);
    used.map_or(Ok(0), |used| take(tx, used, [used])).map(drop)
}

/// Takes out whatever is now sighted, listed or held.
pub(crate) fn take_withheld(tx: &Tx, span: Block) -> Result<()> {
    for run in overlapping(tx, span)? {
        let withheld = tx.numbers_within(
            run,
            "SELECT body FROM sightings WHERE scheme = $1 AND body BETWEEN $2 AND $3
             UNION SELECT body FROM mentions WHERE scheme = $1 AND kind IN ('listed', 'held')
                 AND body BETWEEN $2 AND $3 AND released = 0 ORDER BY 1",
        )?;
        if !withheld.is_empty() {
            take(tx, run, withheld.into_iter().map(Block::from))?;
        }
    }
    Ok(())
}
