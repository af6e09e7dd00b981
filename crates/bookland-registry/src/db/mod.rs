//! The store in the registry's own types: its values, its errors and its range data.

mod conditions;
mod migrations;
mod spans;
mod transaction;
mod value;

use std::time::Duration;

use bookland_id::Ranges;
use bookland_store::Interest;
pub(crate) use bookland_store::{Contents, Dialect, Query, Value, WRITERS_PAUSE};
pub(crate) use conditions::{Conditions, like};
pub(crate) use migrations::SCHEMA;
pub(crate) use spans::{part, stored_block};
pub(crate) use transaction::{Tx, query};
pub(crate) use value::{FromValue, Json, Row, ToValue, row_id};

use crate::{Error, Location, Result};

/// Its ways to read and write are those of [`bookland_store::Database`].
#[derive(Clone)]
pub(crate) struct Database {
    pub store: bookland_store::Database,
    ranges: Ranges<'static>,
}

impl Database {
    pub(crate) fn new(location: &Location, ranges: Ranges<'static>) -> Self {
        Self { store: bookland_store::Database::new(location), ranges }
    }

    pub(crate) fn waiting(&self, patience: Duration, interest: Interest) -> Self {
        Self { store: self.store.waiting(patience, interest), ranges: self.ranges }
    }

    pub(crate) fn location(&self) -> &Location {
        self.store.location()
    }

    pub(crate) fn ranges(&self) -> Ranges<'static> {
        self.ranges
    }

    /// Makes the schema current. With `create`, an empty database gets one.
    pub(crate) fn migrate(&self, create: bool) -> Result<()> {
        self.store.migrate(SCHEMA, create).map_err(|error| match error {
            bookland_store::Error::Empty => Error::NoRegistry(self.location().clone()),
            bookland_store::Error::Foreign => Error::NotARegistry(self.location().clone()),
            bookland_store::Error::TooNew => Error::TooNew(self.location().clone()),
            other => other.into(),
        })
    }

    pub(crate) fn read<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        self.store.read(|tx| work(&Tx::new(tx, self.ranges)))
    }

    pub(crate) fn glance<T>(&self, work: impl Fn(&Tx) -> Result<T>) -> Result<T> {
        self.store.glance(|tx| work(&Tx::new(tx, self.ranges)))
    }

    pub(crate) fn write<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        self.store.write(|tx| work(&Tx::new(tx, self.ranges)))
    }

    pub(crate) fn rehearse<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        self.store.rehearse(|tx| work(&Tx::new(tx, self.ranges)))
    }

    pub(crate) fn write_together<T: Send + 'static>(
        &self,
        work: impl Fn(&Tx) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let ranges = self.ranges;
        self.store.write_together(move |tx| work(&Tx::new(tx, ranges)))
    }
}
