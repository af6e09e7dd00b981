//! Blocks and ranges: no two overlap, and each is what its history says.

use bookland_id::{Block, Number, Scheme};
use serde::Deserialize;

use super::Findings;
use crate::blocks::BlockKind;
use crate::db::{FromValue, Json, Tx, Value};
use crate::message::message;
use crate::{RegistrantId, Result};

pub(super) struct Held {
    pub block: Block,
    pub registrant: Option<RegistrantId>,
    pub kind: BlockKind,
    pub recorded: u64,
}

/// What an event says of a block or range.
#[derive(Deserialize)]
struct Remembered {
    first: Number,
    last: Number,
    used_through: Option<Number>,
    registrant: Option<RegistrantId>,
}

/// Gives the blocks, in order.
pub(super) fn verify(tx: &Tx, findings: &mut Findings<'_>) -> Result<Vec<Held>> {
    let blocks = read(tx, "block", "blocks", "registrant_id, kind, recorded", findings)?;
    let unheld = "CAST(NULL AS BIGINT), 'shared', 0";
    let ranges = read(tx, "range", "agency_ranges", unheld, findings)?;
    findings.verified.blocks = blocks.len() as u64;
    let granted = "SELECT b.scheme, b.first_body, b.last_body FROM blocks b
        WHERE b.id IN (SELECT subject_id FROM events WHERE subject_kind = 'block' AND action = 'block-granted')
            AND b.id IN (SELECT block_id FROM grants)";
    tx.each_row(granted, &[], |mut row| {
        if let Some(block) = Block::from_bodies(row.take()?, row.take()?, row.take()?)
            && !ranges.iter().any(|range| range.block.covers(block))
        {
            let fault = message!(
                "block-outside-ranges",
                "it was granted, but lies in none of the agency's ranges"
            );
            findings.fault(block.hyphenated_with(tx.ranges()), fault);
        }
        Ok(())
    })?;
    Ok(blocks)
}

fn read(
    tx: &Tx,
    kind: &str,
    table: &str,
    holding: &str,
    findings: &mut Findings<'_>,
) -> Result<Vec<Held>> {
    let sql = format!(
        "SELECT id, scheme, first_body, last_body, used_through, {holding},
             (SELECT after_document FROM events WHERE subject_kind = $1 AND subject_id = it.id
                 AND action NOT IN ('resumed', 'block-advanced', 'numbers-released') ORDER BY id DESC LIMIT 1)
         FROM {table} it ORDER BY scheme, first_body"
    );
    let mut all: Vec<Held> = Vec::new();
    let mut furthest: Option<Block> = None;
    tx.each_row(&sql, &[&kind], |mut row| {
        let (id, scheme): (i64, String) = (row.take()?, row.take()?);
        let (first, last): (i64, i64) = (row.take()?, row.take()?);
        let bounds =
            |scheme| Block::from_bodies(scheme, first.cast_unsigned(), last.cast_unsigned());
        let Some(block) = scheme.parse::<Scheme>().ok().and_then(bounds) else {
            findings
                .fault(format!("{kind} {id}"), message!("bounds", "its bounds are not numbers"));
            return Ok(());
        };
        let used_through: Option<u64> = row.take()?;
        let held =
            Held { block, registrant: row.take()?, kind: row.take()?, recorded: row.take()? };
        let shown = block.hyphenated_with(tx.ranges());
        if let Some(other) = furthest.filter(|other| other.overlaps(block)) {
            let other = other.hyphenated_with(tx.ranges());
            findings.fault(shown, message!("overlap", "it overlaps {other}", other = other));
        }
        furthest = furthest.filter(|other| other.last() > block.last()).or(Some(block));
        let agrees = |Json(told): Json<Remembered>| {
            (told.first, told.last, told.registrant)
                == (block.first(), block.last(), held.registrant)
                && told.used_through.map(Number::body) <= used_through
        };
        if !FromValue::from_value(row.take::<Value>()?).is_ok_and(agrees) {
            let fault = message!(
                "interval-history",
                "its bounds, holder or used part are not those in its history"
            );
            findings.fault(shown, fault);
        }
        all.push(held);
        Ok(())
    })?;
    // A removed row's id may be given again, so only its last event counts.
    let gone = format!(
        "SELECT subject_id FROM events e WHERE subject_kind = $1 AND action NOT LIKE '%-removed'
             AND id = (SELECT MAX(id) FROM events WHERE subject_kind = $1 AND subject_id = e.subject_id)
             AND NOT EXISTS (SELECT 1 FROM {table} WHERE id = e.subject_id)"
    );
    for id in tx.column::<i64>(&gone, &[&kind])? {
        let fault = message!("interval-lost", "the history has it, but it is gone");
        findings.fault(format!("{kind} {id}"), fault);
    }
    all.sort_by_key(|held| held.block);
    Ok(all)
}
