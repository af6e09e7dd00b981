//! What a registry knew to be used stays used when an older backup takes its place.

use bookland_id::{Block, Number, Scheme};

use super::Level;
use crate::agency::{AgencyRange, marks, ranges};
use crate::blocks::{self, Holding};
use crate::db::Tx;
use crate::profile::profile;
use crate::withheld::doubts::{self, Doubt};
use crate::withheld::outside::{self, Outside};
use crate::withheld::{mentions, released};
use crate::{Actor, RegistryKind, Result};

/// These may not fit in memory, so they wait in tables that end with the transaction.
const SET_ASIDE: &str = "CREATE TABLE replaced_numbers AS
    SELECT scheme, body, 0 AS unexplained,
        CASE WHEN state = 'assigned' AND product_id IS NULL THEN 1 ELSE 0 END AS reserved
    FROM numbers UNION ALL SELECT scheme, body, unexplained, 0 FROM sightings;
    CREATE TABLE replaced_mentions AS SELECT * FROM mentions WHERE released = 0;
    CREATE TABLE replaced_outside AS SELECT * FROM outside_runs";

/// Those that the backup lacks, or has only as reserved although they have been used since.
const SIGHT: &str = "INSERT INTO sightings (scheme, body, seen_at, unexplained)
    SELECT scheme, body, CAST($1 AS BIGINT), MIN(unexplained) FROM replaced_numbers r
    WHERE NOT EXISTS (SELECT 1 FROM numbers n WHERE n.scheme = r.scheme AND n.body = r.body
        AND (r.reserved = 1 OR n.state = 'void' OR n.product_id IS NOT NULL))
    GROUP BY scheme, body
    ON CONFLICT (scheme, body) DO UPDATE SET unexplained = 0
    WHERE sightings.unexplained = 1 AND excluded.unexplained = 0";

const CARRY_OVER: &str = "INSERT INTO mentions SELECT * FROM replaced_mentions WHERE TRUE
    ON CONFLICT (scheme, kind, body) DO UPDATE
    SET released = 0, file = excluded.file, place = excluded.place;
    INSERT INTO outside_runs SELECT * FROM replaced_outside WHERE TRUE ON CONFLICT DO NOTHING;
    DROP TABLE replaced_numbers; DROP TABLE replaced_mentions; DROP TABLE replaced_outside";

pub(super) struct Replaced {
    holdings: Vec<Holding>,
    ranges: Vec<AgencyRange>,
    doubts: Vec<Doubt>,
}

impl Replaced {
    /// Reads the registry that is about to go.
    pub(super) fn note(tx: &Tx) -> Result<Self> {
        tx.script(SET_ASIDE)?;
        let (holdings, mut doubts) = (blocks::select(tx, "", &[])?, Vec::new());
        for holding in holdings.iter().filter(|holding| holding.in_doubt > 0) {
            doubts.extend(doubts::within(tx, holding.id, holding.block)?);
        }
        Ok(Self { holdings, ranges: ranges::all(tx)?, doubts })
    }

    /// Tells the restored registry.
    pub(super) fn stay_above(self, tx: &Tx, actor: &Actor) -> Result<()> {
        tx.execute(SIGHT, &[&tx.now()])?;
        tx.script(CARRY_OVER)?;
        mentions::forget_all_settled(tx)?;
        let is_agency = profile(tx).is_ok_and(|profile| profile.kind == RegistryKind::Agency);
        for old in &self.holdings {
            keep_mark(tx, Level::Block, old.block, old.used_through)?;
            if is_agency
                && old.scheme != Scheme::Issn
                && blocks::overlapping(tx, old.block)?.is_none()
            {
                outside::note(tx, Outside::Prefix, old.block)?;
            }
        }
        for old in &self.ranges {
            keep_mark(tx, Level::Range, old.block, old.used_through)?;
        }
        for doubt in &self.doubts {
            let holder = blocks::overlapping(tx, doubt.run)?.and_then(|held| held.registrant);
            doubts::add(tx, holder, doubt)?;
        }
        for holding in blocks::select(tx, "", &[])?.iter().filter(|holding| holding.released > 0) {
            released::take_withheld(tx, holding.block)?;
            holding
                .used_through
                .map_or(Ok(()), |mark| released::take_through(tx, holding.block, mark))?;
        }
        marks::store(tx, actor, self.ranges.into_iter().flat_map(|old| old.given_out))
    }
}

/// Raises the marks of the blocks or ranges that share numbers with the used part of an old one,
/// and keeps that part for any that is entered later.
fn keep_mark(tx: &Tx, level: Level, old: Block, mark: Option<Number>) -> Result<()> {
    let Some(used) = mark.and_then(|mark| Block::new(old.first(), mark)) else { return Ok(()) };
    let raise = format!(
        "UPDATE {} SET used_through = CASE WHEN last_body < $3 THEN last_body ELSE $3 END
         WHERE scheme = $1 AND first_body <= $3 AND last_body >= $2
             AND (used_through IS NULL OR used_through < $3)",
        level.table()
    );
    tx.post(&raise, &[&used.scheme(), &used.first().body(), &used.last().body()])?;
    outside::note(tx, if level == Level::Block { Outside::Block } else { Outside::Range }, used)
}
