//! Statements about a run of numbers, or about many single ones.

use bookland_id::{Block, Number, Scheme};
use bookland_store::numbered;

use super::{Row, ToValue, Tx};
use crate::{Error, Result};

/// Numbers in one statement. A short list is padded, so that there are few statements to prepare.
const AT_A_TIME: usize = 64;

pub(crate) fn stored_block(scheme: Scheme, first: u64, last: u64) -> Result<Block> {
    Block::from_bodies(scheme, first, last).ok_or_else(|| {
        Error::storage(format!(
            "the registry holds the impossible {scheme} interval {first}..{last}"
        ))
    })
}

/// The part of `block` from one body to another.
pub(crate) fn part(block: Block, first: u64, last: u64) -> Option<Block> {
    let (first, last) = (first.max(block.first().body()), last.min(block.last().body()));
    Block::from_bodies(block.scheme(), first, last)
}

impl Tx<'_> {
    /// Every row of a query whose `$1` is the block's scheme, and `$2` and `$3` its end bodies.
    pub(crate) fn rows_within(&self, block: Block, sql: &str) -> Result<Vec<Row>> {
        self.rows(sql, &[&block.scheme(), &block.first().body(), &block.last().body()])
    }

    /// The numbers whose bodies such a query gives.
    pub(crate) fn numbers_within(&self, block: Block, sql: &str) -> Result<Vec<Number>> {
        let bodies = self.rows_within(block, sql)?.into_iter().map(|mut row| row.take());
        let numbers = bodies.map(|body| body.map(|body| Number::from_body(block.scheme(), body)));
        numbers.filter_map(Result::transpose).collect()
    }

    /// Posts a statement in which `$1` is a scheme, and `{bodies}` a query for bodies of `numbers`.
    /// `more` are its parameters from `$2` on.
    pub(crate) fn post_for_all(
        &self,
        numbers: &[Number],
        sql: &str,
        more: &[&dyn ToValue],
    ) -> Result<()> {
        let width = if numbers.len() == 1 { 1 } else { AT_A_TIME };
        let rows = vec!["(CAST(? AS BIGINT))"; width].join(", ");
        let rows = numbered(&rows, 1 + more.len());
        let sql =
            sql.replace("{bodies}", &format!("SELECT column1 AS body FROM (VALUES {rows}) given"));
        let of_one_scheme = numbers.chunk_by(|one, next| one.scheme() == next.scheme());
        for chunk in of_one_scheme.flat_map(|numbers| numbers.chunks(width)) {
            let scheme = chunk[0].scheme();
            let bodies: Vec<_> =
                chunk.iter().map(|number| number.body()).cycle().take(width).collect();
            let mut params: Vec<&dyn ToValue> = vec![&scheme];
            params.extend(more);
            params.extend(bodies.iter().map(|body| body as &dyn ToValue));
            self.post(&sql, &params)?;
        }
        Ok(())
    }
}
