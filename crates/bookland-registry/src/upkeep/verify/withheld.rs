//! Released runs, and listed and held numbers: nothing is free that is used or withheld.

use bookland_id::{Block, Number};
use serde::Deserialize;

use super::Findings;
use super::intervals::Held;
use super::numbers::shown;
use crate::db::Tx;
use crate::message::message;
use crate::{Action, Result};

/// What an event says was released.
#[derive(Deserialize)]
struct Vouched {
    first: Number,
    last: Number,
}

pub(super) fn verify(tx: &Tx, blocks: &[Held], findings: &mut Findings<'_>) -> Result<()> {
    released_runs(tx, blocks, findings)?;
    let outlived = "SELECT m.scheme, m.body FROM mentions m
        WHERE EXISTS (SELECT 1 FROM sightings s WHERE s.scheme = m.scheme AND s.body = m.body)
            OR EXISTS (SELECT 1 FROM numbers n WHERE n.scheme = m.scheme AND n.body = m.body
                AND (m.kind = 'listed' OR n.product_id IS NOT NULL OR n.state = 'void'))";
    for mut row in tx.rows(outlived, &[])? {
        let fault =
            message!("mention-outlived", "it is used, but is also counted as listed or held");
        findings.fault(shown(tx, row.take()?, row.take()?), fault);
    }
    Ok(())
}

fn released_runs(tx: &Tx, blocks: &[Held], findings: &mut Findings<'_>) -> Result<()> {
    let told = "SELECT after_document FROM events WHERE subject_kind = 'block' AND action = $1";
    let told: Vec<String> = tx.column(told, &[&Action::RELEASED])?;
    let vouched = told.iter().filter_map(|document| serde_json::from_str::<Vouched>(document).ok());
    let vouched: Vec<_> = vouched.filter_map(|it| Block::new(it.first, it.last)).collect();
    let within = "scheme = r.scheme AND body BETWEEN r.first_body AND r.last_body";
    let sql = format!(
        "SELECT scheme, first_body, last_body,
             EXISTS (SELECT 1 FROM numbers WHERE {within}) OR EXISTS (SELECT 1 FROM sightings WHERE {within})
             OR EXISTS (SELECT 1 FROM mentions WHERE kind IN ('listed', 'held') AND released = 0 AND {within})
             OR COALESCE((SELECT used_through FROM blocks WHERE scheme = r.scheme
                 AND first_body <= r.first_body ORDER BY first_body DESC LIMIT 1), -1) >= r.first_body
         FROM released_runs r ORDER BY scheme, first_body"
    );
    let mut previous: Option<Block> = None;
    for mut row in tx.rows(&sql, &[])? {
        let (scheme, first, last): (_, i64, i64) = (row.take()?, row.take()?, row.take()?);
        let Some(run) = Block::from_bodies(scheme, first.cast_unsigned(), last.cast_unsigned())
        else {
            findings
                .fault(shown(tx, scheme, first), message!("bounds", "its bounds are not numbers"));
            continue;
        };
        let subject = run.hyphenated_with(tx.ranges());
        if row.take()? || previous.replace(run).is_some_and(|previous| previous.overlaps(run)) {
            let fault = message!(
                "released-in-use",
                "it is counted as free, but a number in it is used, withheld or released twice"
            );
            findings.fault(subject, fault);
        }
        let place = blocks.partition_point(|held| held.block.first() <= run.first()).checked_sub(1);
        let is_in_block = place.is_some_and(|place| blocks[place].block.covers(run));
        if !is_in_block || !vouched.iter().any(|span| span.covers(run)) {
            let fault = message!(
                "release-unvouched",
                "it is counted as free, but no release in the history covers it"
            );
            findings.fault(subject, fault);
        }
    }
    Ok(())
}
