//! What a registry knew to be used stays used when an older backup takes its place.

use bookland_id::{Block, Number, Scheme};

use super::Level;
use crate::agency::{AgencyRange, marks, ranges};
use crate::blocks::{self, Holding};
use crate::db::Tx;
use crate::registry::profile;
use crate::{Actor, RegistryKind, Result, ledger};

/// A ledger may not fit in memory, so it waits in a table that ends with the transaction.
const SET_ASIDE: &str = "CREATE TABLE replaced_numbers AS
    SELECT scheme, body,
        CASE WHEN state = 'assigned' AND product_id IS NULL THEN 1 ELSE 0 END AS reserved
    FROM numbers UNION ALL SELECT scheme, body, 0 FROM sightings";

/// Those that the backup lacks, or has only as reserved although they have been used since.
const SIGHT: &str = "INSERT INTO sightings (scheme, body, seen_at)
    SELECT scheme, body, CAST($1 AS BIGINT) FROM replaced_numbers r
    WHERE NOT EXISTS (SELECT 1 FROM numbers n WHERE n.scheme = r.scheme AND n.body = r.body
        AND (r.reserved = 1 OR n.state = 'void' OR n.product_id IS NOT NULL))
    ON CONFLICT DO NOTHING";

pub(super) struct Replaced {
    holdings: Vec<Holding>,
    ranges: Vec<AgencyRange>,
}

impl Replaced {
    /// Reads the registry that is about to go.
    pub(super) fn note(tx: &Tx) -> Result<Self> {
        tx.script(SET_ASIDE)?;
        Ok(Self { holdings: blocks::select(tx, "", &[])?, ranges: ranges::all(tx)? })
    }

    /// Tells the restored registry.
    pub(super) fn stay_above(self, tx: &Tx, actor: &Actor) -> Result<()> {
        tx.execute(SIGHT, &[&tx.now()])?;
        tx.script("DROP TABLE replaced_numbers")?;
        let is_agency = profile(tx).is_ok_and(|profile| profile.kind == RegistryKind::Agency);
        for old in &self.holdings {
            raise_mark(tx, Level::Block, old.block, old.used_through)?;
            let granted_since = is_agency
                && old.scheme != Scheme::Issn
                && blocks::overlapping(tx, old.block)?.is_none();
            // One number keeps a prefix from being granted again, and leaves its holder the rest.
            if let Some(number) = old.highest().or(granted_since.then_some(old.first)) {
                ledger::sight(tx, number)?;
            }
        }
        for old in &self.ranges {
            raise_mark(tx, Level::Range, old.block, old.used_through)?;
        }
        marks::store(tx, actor, self.ranges.into_iter().flat_map(|old| old.given_out))
    }
}

fn raise_mark(tx: &Tx, level: Level, block: Block, mark: Option<Number>) -> Result<()> {
    let Some(mark) = mark else { return Ok(()) };
    let sql = format!(
        "UPDATE {} SET used_through = $4 WHERE scheme = $1 AND first_body = $2 AND last_body = $3
         AND (used_through IS NULL OR used_through < $4)",
        level.table()
    );
    tx.post(&sql, &[&block.scheme(), &block.first().body(), &block.last().body(), &mark.body()])
}
