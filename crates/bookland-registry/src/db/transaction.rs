use std::cell::RefCell;
use std::iter;

use bookland_id::Ranges;
use jiff::{SignedDuration, Timestamp};

use super::memory::Memory;
use super::{Connection, Dialect, FromValue, Row, Slot, ToValue, Value};
use crate::{Error, Result};

/// Rows in one `INSERT` on PostgreSQL, where each statement has a price of its own.
const BATCH_ROWS: usize = 64;

/// An open transaction. Dropping it rolls it back.
pub(crate) struct Tx<'a> {
    slot: RefCell<&'a mut Slot>,
    dialect: Dialect,
    ranges: Ranges<'static>,
    now: Timestamp,
    rolls_back: bool,
    pub(super) memory: RefCell<Memory>,
}

/// The time, as precisely as it is stored.
fn stored_now() -> Timestamp {
    let now = Timestamp::now();
    Timestamp::from_microsecond(now.as_microsecond()).unwrap_or(now)
}

pub(super) fn values(params: &[&dyn ToValue]) -> Vec<Value> {
    params.iter().map(|param| param.to_value()).collect()
}

impl<'a> Tx<'a> {
    pub(super) fn new(slot: &'a mut Slot, dialect: Dialect, ranges: Ranges<'static>) -> Self {
        let now = stored_now();
        Self {
            slot: RefCell::new(slot),
            dialect,
            ranges,
            now,
            rolls_back: true,
            memory: RefCell::default(),
        }
    }

    /// Gives the next caller a moment of its own, by which it knows what it has itself written.
    pub(super) fn advance_clock(&mut self) {
        let next = self.now.checked_add(SignedDuration::from_micros(1)).unwrap_or(self.now);
        self.now = stored_now().max(next);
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

    /// When the transaction, or this caller's part in it, began.
    pub(crate) fn now(&self) -> Timestamp {
        self.now
    }

    /// Runs a statement and gives the number of rows that it changed.
    pub(crate) fn execute(&self, sql: &str, params: &[&dyn ToValue]) -> Result<u64> {
        self.changing(|connection| connection.execute(sql, &values(params)))
    }

    /// Runs a statement without waiting for it. If it fails, so does a later one or the commit.
    pub(crate) fn post(&self, sql: &str, params: &[&dyn ToValue]) -> Result<()> {
        self.changing(|connection| connection.post(None, sql, &mut iter::once(&*values(params))))
    }

    /// The same, for one that reads and changes `table` alone, so that its order among those for
    /// other tables does not matter.
    pub(crate) fn post_to(&self, table: &str, sql: &str, params: &[&dyn ToValue]) -> Result<()> {
        let params = values(params);
        self.changing(|connection| connection.post(Some(table), sql, &mut iter::once(&*params)))
    }

    /// Posts rows whose values follow one another in `values`.
    pub(crate) fn insert_rows(&self, table: &str, columns: &str, values: &[Value]) -> Result<()> {
        let shape = vec!["?"; columns.split(',').count()].join(", ");
        self.insert_shaped(table, columns, &shape, values)
    }

    /// The same, where `shape` is one row's expressions with a `?` for each of its values.
    pub(crate) fn insert_shaped(
        &self,
        table: &str,
        columns: &str,
        shape: &str,
        values: &[Value],
    ) -> Result<()> {
        let statement = |rows| {
            let rows = vec![shape; rows].join("), (");
            format!(
                "INSERT INTO {table} ({columns}) VALUES ({})",
                super::conditions::numbered(&rows, 0)
            )
        };
        let width = shape.matches('?').count();
        let batch = if self.dialect == Dialect::Postgres { BATCH_ROWS } else { 1 };
        let (whole, rest) = values.split_at(values.len() - values.len() % (batch * width));
        for (rows, values) in [(batch, whole), (1, rest)].into_iter().filter(|it| !it.1.is_empty())
        {
            let (sql, alone) = (statement(rows), (rows == 1).then_some(table));
            self.changing(|it| it.post(alone, &sql, &mut values.chunks(rows * width)))?;
        }
        Ok(())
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
        if !sql.trim_start().starts_with("SELECT") {
            self.memory.borrow_mut().note_write();
        }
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
        self.changing(|connection| connection.script(sql))
    }

    /// Runs `work` so that, if it fails, only its own changes are undone.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.post("SAVEPOINT attempt", &[])?;
        let result = work();
        match result {
            Ok(_) => self.post("RELEASE attempt", &[])?,
            // Only a closed connection fails here, and `result` says what closed it.
            Err(_) => drop(self.script("ROLLBACK TO attempt; RELEASE attempt")),
        }
        result
    }

    pub(super) fn commit(self) -> Result<()> {
        self.script("COMMIT")?;
        self.leave();
        Ok(())
    }

    /// Lets go of the connection without rolling back.
    pub(super) fn leave(mut self) {
        self.rolls_back = false;
    }

    /// Waits for what was posted.
    pub(super) fn catch_up(&self) -> Result<()> {
        self.with(|connection| connection.catch_up())
    }

    /// Whether a failure has closed the connection, and so undone the transaction.
    pub(super) fn is_lost(&self) -> bool {
        self.slot.borrow().is_none()
    }

    fn changing<T>(&self, work: impl FnOnce(&mut dyn Connection) -> Result<T>) -> Result<T> {
        self.memory.borrow_mut().note_write();
        self.with(work)
    }

    /// A failed statement closes the connection, so a caller that overlooks the failure can
    /// neither go on outside the transaction nor commit half of it.
    pub(super) fn with<T>(&self, work: impl FnOnce(&mut dyn Connection) -> Result<T>) -> Result<T> {
        let mut slot = self.slot.borrow_mut();
        let connection = slot.as_mut().ok_or_else(|| Error::storage("the transaction failed"))?;
        work(connection.as_mut()).inspect_err(|_| **slot = None)
    }
}

impl Drop for Tx<'_> {
    fn drop(&mut self) {
        if self.rolls_back {
            // If this fails the connection is closed, which also rolls back.
            let _ = self.script("ROLLBACK");
        }
    }
}
