use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use bookland_id::Ranges;
use jiff::{SignedDuration, Timestamp};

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
    memory: RefCell<Memory>,
}

/// A query and its parameters.
type Asked = (String, Vec<Value>);

/// What a transaction has read and need not read again.
#[derive(Default)]
struct Memory {
    last_ids: HashMap<&'static str, i64>,
    /// Kept only in a transaction that callers share.
    steady_rows: Option<HashMap<Asked, Option<Row>>>,
}

/// One of several queries that are asked together.
pub(crate) struct Query<'a> {
    pub(super) sql: &'a str,
    pub(super) params: Vec<Value>,
}

impl<'a> Query<'a> {
    pub(crate) fn new(sql: &'a str, params: &[&dyn ToValue]) -> Self {
        Self { sql, params: values(params) }
    }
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

    /// Makes it one that callers share.
    pub(super) fn shared(mut self) -> Self {
        self.memory.get_mut().steady_rows = Some(HashMap::new());
        self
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
        self.with(|connection| connection.execute(sql, &values(params)))
    }

    /// Runs a statement without waiting for it. If it fails, so does a later one or the commit.
    pub(crate) fn post(&self, sql: &str, params: &[&dyn ToValue]) -> Result<()> {
        self.with(|connection| connection.post(sql, &mut [&values(params)[..]].into_iter()))
    }

    /// Takes `count` ids for new rows and gives the first. Every row of the table must get its id
    /// here; the write lock then keeps them apart.
    pub(crate) fn new_ids(&self, table: &'static str, count: usize) -> Result<i64> {
        let known = self.memory.borrow().last_ids.get(table).copied();
        let last = match known {
            Some(last) => last,
            None => self.value(&format!("SELECT COALESCE(MAX(id), 0) FROM {table}"), &[])?,
        };
        self.memory.borrow_mut().last_ids.insert(table, last + count as i64);
        Ok(last + 1)
    }

    /// Posts rows whose values follow one another in `values`.
    pub(crate) fn insert_rows(&self, table: &str, columns: &str, values: &[Value]) -> Result<()> {
        let shape = vec!["?"; columns.split(',').count()].join(", ");
        self.insert_shaped(&format!("{table} ({columns})"), &shape, values)
    }

    /// The same, where `shape` is one row's expressions with a `?` for each of its values.
    pub(crate) fn insert_shaped(&self, into: &str, shape: &str, values: &[Value]) -> Result<()> {
        let statement = |rows| {
            let rows = vec![shape; rows].join("), (");
            format!("INSERT INTO {into} VALUES ({})", super::conditions::numbered(&rows, 0))
        };
        let width = shape.matches('?').count();
        let batch = if self.dialect == Dialect::Postgres { BATCH_ROWS } else { 1 };
        let (whole, rest) = values.split_at(values.len() - values.len() % (batch * width));
        for (rows, values) in [(batch, whole), (1, rest)].into_iter().filter(|it| !it.1.is_empty())
        {
            let sql = statement(rows);
            self.with(|connection| connection.post(&sql, &mut values.chunks(rows * width)))?;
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

    /// The first row of each query, for the price of one round trip.
    pub(crate) fn first_rows(&self, queries: &[Query<'_>]) -> Result<Vec<Option<Row>>> {
        self.with(|connection| connection.first_rows(queries))
    }

    /// As [`row`](Self::row), for one that no shared transaction changes, and that each of them
    /// therefore reads once.
    pub(crate) fn steady_row(&self, sql: &str, params: &[&dyn ToValue]) -> Result<Option<Row>> {
        let Some(rows) = &mut self.memory.borrow_mut().steady_rows else {
            return self.row(sql, params);
        };
        Ok(match rows.entry((sql.to_owned(), values(params))) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(self.row(sql, params)?).clone(),
        })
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
        if self.rolls_back {
            // If this fails the connection is closed, which also rolls back.
            let _ = self.script("ROLLBACK");
        }
    }
}
