//! New records wait to be stored together, since each statement costs PostgreSQL a round trip.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use bookland_id::Number;
use bookland_record::Record;
use jiff::Timestamp;

use crate::blocks::{self, Holding};
use crate::catalogue::arrivals::{self, Arrival};
use crate::db::{ToValue, Tx, Value};
use crate::history::Action;
use crate::registrants::{self, Holder};
use crate::{Actor, RegistrantId, Result};

const RECORDS: usize = 512;

/// It is used once every registrant and block is in, so what it remembers of them stays true.
#[derive(Default)]
pub(super) struct Batch {
    records: Vec<(Record, Option<RegistrantId>, Action)>,
    dates: Vec<Value>,
    holders: HashMap<RegistrantId, Holder>,
    last_block: Option<Holding>,
}

impl Batch {
    pub(super) fn add(&mut self, record: Record, registrant: Option<RegistrantId>, action: Action) {
        self.records.push((record, registrant, action));
    }

    /// Notes that a number came by moving in, and when it was first given.
    pub(super) fn note_moved(&mut self, number: Number, given: Option<Timestamp>) {
        self.dates.extend([number.scheme().to_value(), number.body().to_value(), given.to_value()]);
    }

    pub(super) fn is_full(&self) -> bool {
        self.records.len() >= RECORDS
    }

    pub(super) fn store(&mut self, tx: &Tx, actor: &Actor) -> Result<()> {
        let records = std::mem::take(&mut self.records);
        let all =
            records.iter().map(|(record, by, action)| Arrival::new(record, *by, action.clone()));
        arrivals::insert_all(tx, actor, &all.collect::<Vec<_>>())?;
        let dates = std::mem::take(&mut self.dates);
        tx.insert_rows("moved_numbers", "scheme, body, assigned_at", &dates)
    }

    pub(super) fn holder(&mut self, tx: &Tx, id: RegistrantId) -> Result<&Holder> {
        Ok(match self.holders.entry(id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(registrants::holder(tx, id)?),
        })
    }

    /// The block that a number lies in. Its counts may be out of date.
    pub(super) fn block_of(&mut self, tx: &Tx, number: Number) -> Result<Option<&Holding>> {
        if !self.last_block.as_ref().is_some_and(|held| held.block.contains(number)) {
            self.last_block = blocks::containing(tx, number)?;
        }
        Ok(self.last_block.as_ref())
    }
}
