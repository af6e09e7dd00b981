use std::cell::RefCell;

use bookland_id::Ranges;
use jiff::Timestamp;

use super::{Connection, Dialect, FromValue, Row, Slot, ToValue, Value};
use crate::{Error, Result};

/// An open transaction. Dropping it rolls it back.
pub(crate) struct Tx<'a> {
    slot: RefCell<&'a mut Slot>,
    dialect: Dialect,
    ranges: Ranges<'static>,
    now: Timestamp,
    committed: bool,
}

pub(super) fn values(params: &[&dyn ToValue]) -> Vec<Value> {
    params.iter().map(|param| param.to_value()).collect()
}

impl<'a> Tx<'a> {
    pub(super) fn new(slot: &'a mut Slot, dialect: Dialect, ranges: Ranges<'static>) -> Self {
        let now = Timestamp::now();
        let now = Timestamp::from_microsecond(now.as_microsecond()).unwrap_or(now);
        Self { slot: RefCell::new(slot), dialect, ranges, now, committed: false }
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The range data that the registry was opened with.
    pub(crate) fn ranges(&self) -> Ranges<'static> {
        self.ranges
    }

    pub(crate) fn today(&self) -> jiff::civil::Date {
        jiff::tz::Offset::UTC.to_datetime(self.now).date()
    }

    /// When the transaction began, as precisely as it is stored.
    pub(crate) fn now(&self) -> Timestamp {
        self.now
    }

    /// Runs a statement and gives the number of rows that it changed.
    pub(crate) fn execute(&self, sql: &str, params: &[&dyn ToValue]) -> Result<u64> {
        self.with(|connection| connection.execute(sql, &values(params)))
    }

    /// Every row of a query, in memory: give it a `LIMIT` if the table can grow large.
    pub(crate) fn rows(&self, sql: &str, params: &[&dyn ToValue]) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.each_row(sql, params, |row| {
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }

    /// Streams a query's rows. `each` cannot use this transaction, which is busy meanwhile.
    pub(crate) fn each_row(
        &self,
        sql: &str,
        params: &[&dyn ToValue],
        mut each: impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        self.with(|connection| connection.query(sql, &values(params), &mut each))
    }

    /// The first column of every row.
    pub(crate) fn column<T: FromValue>(
        &self,
        sql: &str,
        params: &[&dyn ToValue],
    ) -> Result<Vec<T>> {
        self.rows(sql, params)?.into_iter().map(|mut row| row.take()).collect()
    }

    pub(crate) fn row(&self, sql: &str, params: &[&dyn ToValue]) -> Result<Option<Row>> {
        Ok(self.rows(sql, params)?.into_iter().next())
    }

    /// The first column of the first row. With no row it reads as NULL, which suits an `Option`.
    pub(crate) fn value<T: FromValue>(&self, sql: &str, params: &[&dyn ToValue]) -> Result<T> {
        match self.row(sql, params)? {
            Some(mut row) => row.take(),
            None => T::from_value(Value::Null),
        }
    }

    pub(crate) fn script(&self, sql: &str) -> Result<()> {
        self.with(|connection| connection.script(sql))
    }

    /// Runs `work` so that, if it fails, only its own changes are undone.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.script("SAVEPOINT attempt")?;
        let result = work();
        match result {
            Ok(_) => self.script("RELEASE attempt")?,
            // Only a closed connection fails here, and `result` says what closed it.
            Err(_) => drop(self.script("ROLLBACK TO attempt; RELEASE attempt")),
        }
        result
    }

    pub(super) fn commit(mut self) -> Result<()> {
        self.script("COMMIT")?;
        self.committed = true;
        Ok(())
    }

    /// A failed statement closes the connection, so a caller that overlooks the failure can
    /// neither go on outside the transaction nor commit half of it.
    fn with<T>(&self, work: impl FnOnce(&mut dyn Connection) -> Result<T>) -> Result<T> {
        let mut slot = self.slot.borrow_mut();
        let connection = slot.as_mut().ok_or_else(|| Error::storage("the transaction failed"))?;
        work(connection.as_mut()).inspect_err(|_| **slot = None)
    }
}

impl Drop for Tx<'_> {
    fn drop(&mut self) {
        if !self.committed {
            // If this fails the connection is closed, which also rolls back.
            let _ = self.script("ROLLBACK");
        }
    }
}
