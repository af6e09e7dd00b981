//! The ledger: each number lies where it should, and is what its history says.

use std::collections::BTreeMap;

use bookland_id::{Number, Scheme};
use bookland_record::{Product, Record, Title};

use super::Findings;
use super::intervals::Held;
use crate::blocks::BlockKind;
use crate::db::{Row, Tx};
use crate::message::message;
use crate::{Action, MAX_PAGE_SIZE, Message, RegistrantId, Result, State};

struct Stored {
    body: i64,
    state: State,
    registrant: Option<RegistrantId>,
    product: Option<i64>,
    title: Option<String>,
    details: Option<String>,
}

/// A number as its events alone tell it.
#[derive(Default)]
struct Replayed {
    /// How many events brought it into use. Anything but one is a fault.
    births: u32,
    issued_here: bool,
    void: bool,
    record: Option<String>,
}

impl Replayed {
    fn apply(&mut self, action: &str, after: Option<String>) {
        let is = |actions: &[Action]| actions.iter().any(|known| known.as_str() == action);
        if is(&[Action::ASSIGNED, Action::RESERVED, Action::ENTERED])
            || is(&[Action::TITLED]) && self.record.is_some()
            || is(&[Action::VOIDED]) && self.births == 0
        {
            self.births += 1;
        }
        self.issued_here |= is(&[Action::ASSIGNED, Action::RESERVED]);
        self.void |= is(&[Action::VOIDED]);
        if is(&[
            Action::ASSIGNED,
            Action::ENTERED,
            Action::TITLED,
            Action::EDITED,
            Action::CORRECTED,
        ]) {
            self.record = after;
        }
    }
}

pub(super) fn verify(tx: &Tx, blocks: &[Held], findings: &mut Findings<'_>) -> Result<()> {
    let mut counts = vec![0; blocks.len()];
    for &scheme in Scheme::ALL {
        let mut above = i64::MIN;
        while above < i64::MAX {
            let page = stored_page(tx, scheme, above)?;
            let full = page.last().filter(|_| page.len() == MAX_PAGE_SIZE);
            let through = full.map_or(i64::MAX, |last| last.body);
            let mut histories = replay(tx, scheme, above, through)?;
            for stored in page {
                findings.verified.numbers += 1;
                let history = histories.remove(&stored.body).unwrap_or_default();
                let Some(number) = Number::from_body(scheme, stored.body.cast_unsigned()) else {
                    findings.fault(
                        shown(tx, scheme, stored.body),
                        message!("body", "it is not a number"),
                    );
                    continue;
                };
                let place =
                    blocks.partition_point(|held| held.block.first() <= number).checked_sub(1);
                let place = place.filter(|&place| blocks[place].block.contains(number));
                if let Some(place) = place {
                    counts[place] += 1;
                }
                for fault in faults(&stored, &history, place.map(|place| &blocks[place])) {
                    findings.fault(number.hyphenated_with(tx.ranges()), fault);
                }
            }
            for body in histories.into_keys() {
                let fault = message!("number-lost", "the history has it, but the ledger does not");
                findings.fault(shown(tx, scheme, body), fault);
            }
            above = through;
        }
    }
    for (held, count) in blocks.iter().zip(counts).filter(|(held, count)| held.recorded != *count) {
        let fault = message!(
            "block-count",
            "it counts {recorded} numbers, and the ledger holds {count}",
            recorded = held.recorded,
            count = count
        );
        findings.fault(held.block.hyphenated_with(tx.ranges()), fault);
    }
    if tx.value::<u64>("SELECT COUNT(*) FROM numbers", &[])? != findings.verified.numbers {
        findings.fault("numbers", message!("scheme", "some rows belong to no scheme"));
    }
    Ok(())
}

pub(super) fn shown(tx: &Tx, scheme: Scheme, body: i64) -> String {
    match Number::from_body(scheme, body.cast_unsigned()) {
        Some(number) => number.hyphenated_with(tx.ranges()).into(),
        None => format!("{scheme} {body}"),
    }
}

fn stored_page(tx: &Tx, scheme: Scheme, above: i64) -> Result<Vec<Stored>> {
    let sql = "SELECT n.body, n.state, n.registrant_id, n.product_id, t.document, p.document
        FROM numbers n LEFT JOIN products p ON p.id = n.product_id LEFT JOIN titles t ON t.id = p.title_id
        WHERE n.scheme = $1 AND n.body > $2 ORDER BY n.body LIMIT $3";
    let read = |mut row: Row| {
        let (body, state, registrant) = (row.take()?, row.take()?, row.take()?);
        let (product, title, details) = (row.take()?, row.take()?, row.take()?);
        Ok(Stored { body, state, registrant, product, title, details })
    };
    tx.rows(sql, &[&scheme, &above, &MAX_PAGE_SIZE])?.into_iter().map(read).collect()
}

fn replay(tx: &Tx, scheme: Scheme, above: i64, through: i64) -> Result<BTreeMap<i64, Replayed>> {
    let sql = "SELECT subject_id, action, after_document FROM events
        WHERE subject_kind = $1 AND subject_id > $2 AND subject_id <= $3 ORDER BY subject_id, id";
    let mut histories = BTreeMap::<i64, Replayed>::new();
    tx.each_row(sql, &[&scheme, &above, &through], |mut row| {
        histories.entry(row.take()?).or_default().apply(&row.take::<String>()?, row.take()?);
        Ok(())
    })?;
    Ok(histories)
}

fn faults(stored: &Stored, history: &Replayed, block: Option<&Held>) -> Vec<Message> {
    let mut faults = Vec::new();
    match history.births {
        0 => return vec![message!("no-history", "the history does not say how it came into use")],
        1 => {}
        _ => faults.push(message!("issued-twice", "the history shows it issued more than once")),
    }
    match block {
        None if history.issued_here => {
            faults.push(message!("number-outside", "it was issued here, but lies in no block"));
        }
        Some(held)
            if held.kind == BlockKind::Registrant && held.registrant != stored.registrant =>
        {
            faults
                .push(message!("wrong-holder", "it belongs to another registrant than its block"));
        }
        _ => {}
    }
    if history.void != (stored.state == State::Void) {
        let state = stored.state;
        faults.push(message!(
            "state-differs",
            "it is {state}, which its history is not",
            state = state
        ));
    }
    if !records_agree(stored, history) {
        faults.push(message!("record-differs", "its record is not the last one in its history"));
    }
    faults
}

fn records_agree(stored: &Stored, history: &Replayed) -> bool {
    match (&history.record, &stored.title, &stored.details) {
        (None, _, _) => stored.product.is_none(),
        (Some(told), Some(title), Some(details)) => {
            serde_json::from_str::<Record>(told).is_ok_and(|told| {
                serde_json::from_str(title).is_ok_and(|title: Title| told.title == title)
                    && serde_json::from_str(details)
                        .is_ok_and(|product: Product| told.product == product)
            })
        }
        _ => false,
    }
}
