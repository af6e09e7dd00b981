//! What can be done inside a transaction.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fmt::Write;
use std::iter;

use jiff::{SignedDuration, Timestamp};

use crate::connection::{Connection, Runs, Slot};
use crate::value::Row;
use crate::{Dialect, Error, Query, Result, Value};

/// Rows in one `INSERT` on PostgreSQL, where each statement has a price of its own.
const BATCH_ROWS: usize = 64;

/// An open transaction.
pub struct Tx {
    slot: RefCell<Slot>,
    dialect: Dialect,
    now: Timestamp,
    is_open: bool,
    /// Counts the statements that may have changed something.
    writes: Cell<u64>,
    last_ids: RefCell<HashMap<&'static str, i64>>,
}

/// The time, as precisely as it is stored.
fn stored_now() -> Timestamp {
    let now = Timestamp::now();
    Timestamp::from_microsecond(now.as_microsecond()).unwrap_or(now)
}

/// `sql` with each `?` as the next parameter after the first `taken`.
pub fn numbered(sql: &str, taken: usize) -> String {
    let mut pieces = sql.split('?');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.zip(taken + 1..).fold(start, |mut sql, (piece, place)| {
        let _ = write!(sql, "${place}{piece}");
        sql
    })
}

impl Tx {
    pub(crate) fn new(slot: Slot, dialect: Dialect, is_open: bool) -> Self {
        let (writes, last_ids) = Default::default();
        Self { slot: RefCell::new(slot), dialect, now: stored_now(), is_open, writes, last_ids }
    }

    /// Gives the next caller a moment of its own, by which it knows what it has itself written.
    pub(crate) fn advance_clock(&mut self) {
        let next = self.now.checked_add(SignedDuration::from_micros(1)).unwrap_or(self.now);
        self.now = stored_now().max(next);
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// When the transaction, or this caller's part in it, began.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// Runs a statement and gives the number of rows that it changed.
    pub fn execute(&self, sql: &str, params: &[Value]) -> Result<u64> {
        self.changing(|connection| connection.execute(sql, params))
    }

    /// Runs a statement without waiting for it. If it fails, so does a later one or the commit.
    pub fn post(&self, sql: &str, params: &[Value]) -> Result<()> {
        self.changing(|connection| connection.post(sql, &mut iter::once(params)))
    }

    /// Runs statements that take no parameters.
    pub fn script(&self, sql: &str) -> Result<()> {
        self.changing(|connection| connection.script(sql))
    }

    /// Posts rows whose values follow one another in `values`. `shape` is one row's expressions,
    /// with a `?` for each of its values.
    pub fn insert(&self, table: &str, columns: &str, shape: &str, values: &[Value]) -> Result<()> {
        self.in_batches(table, columns, shape, values, |it, sql, runs| it.post(sql, runs))
    }

    /// The same for an index of words. SQLite writes out a segment of one whenever a statement for
    /// another table follows, so its rows wait until something could tell.
    pub fn insert_words(
        &self,
        table: &'static str,
        columns: &str,
        shape: &str,
        values: &[Value],
    ) -> Result<()> {
        self.in_batches(table, columns, shape, values, |it, sql, runs| {
            it.post_words(table, sql, runs)
        })
    }

    fn in_batches(
        &self,
        table: &str,
        columns: &str,
        shape: &str,
        values: &[Value],
        post: impl Fn(&mut dyn Connection, &str, Runs<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let width = shape.matches('?').count();
        let batch = if self.dialect == Dialect::Postgres { BATCH_ROWS } else { 1 };
        let (whole, rest) = values.split_at(values.len() - values.len() % (batch * width));
        for (rows, values) in [(batch, whole), (1, rest)].into_iter().filter(|it| !it.1.is_empty())
        {
            let shapes = numbered(&vec![shape; rows].join("), ("), 0);
            let sql = format!("INSERT INTO {table} ({columns}) VALUES ({shapes})");
            self.changing(|it| post(it, &sql, &mut values.chunks(rows * width)))?;
        }
        Ok(())
    }

    /// Streams a query's rows. `each` cannot use this transaction, which is busy meanwhile.
    pub fn each_row<E: From<Error>>(
        &self,
        sql: &str,
        params: &[Value],
        mut each: impl FnMut(Row) -> Result<(), E>,
    ) -> Result<(), E> {
        if !sql.trim_start().starts_with("SELECT") {
            self.writes.update(|count| count + 1);
        }
        let mut result = Ok(());
        self.with(|connection| {
            connection.query(sql, params, &mut |row| {
                result = each(row);
                result.is_ok()
            })
        })?;
        // Rows that were not taken may still be on their way.
        result.inspect_err(|_| drop(self.slot.take()))
    }

    /// Every row of each query, for the price of one round trip.
    pub fn query_all(&self, queries: &[Query]) -> Result<Vec<Vec<Row>>> {
        match queries {
            [] => Ok(Vec::new()),
            _ => self.with(|connection| connection.query_all(queries)),
        }
    }

    /// The first column of every row.
    pub(crate) fn column(&self, sql: &str, params: &[Value]) -> Result<Vec<Value>> {
        let mut column = Vec::new();
        self.each_row(sql, params, |row| {
            column.extend(row.into_iter().next());
            Ok::<_, Error>(())
        })?;
        Ok(column)
    }

    /// The highest number in a column, or 0.
    pub(crate) fn highest(&self, column: &str, table: &str) -> Result<i64> {
        Ok(match self.column(&format!("SELECT MAX({column}) FROM {table}"), &[])?[..] {
            [Value::Integer(highest)] => highest,
            _ => 0,
        })
    }

    /// Takes `count` ids for new rows and gives the first. Every row of the table must get its id
    /// here; the write lock then keeps them apart.
    pub fn new_ids(&self, table: &'static str, count: usize) -> Result<i64> {
        let known = self.last_ids.borrow().get(table).copied();
        let last = known.map_or_else(|| self.highest("id", table), Ok)?;
        self.last_ids.borrow_mut().insert(table, last + count as i64);
        Ok(last + 1)
    }

    /// Runs `work` so that, if it fails, only its own changes are undone.
    pub fn attempt<T, E: From<Error>>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.post("SAVEPOINT attempt", &[])?;
        let result = work();
        match result {
            Ok(_) => self.post("RELEASE attempt", &[])?,
            // Only a closed connection fails here, and `result` says what closed it.
            Err(_) => drop(self.script("ROLLBACK TO attempt; RELEASE attempt")),
        }
        result
    }

    pub(crate) fn commit(&mut self) -> Result<()> {
        self.is_open = false;
        self.script("COMMIT")
    }

    /// Rolls back what is not committed, and gives the connection back.
    pub(crate) fn end(self) -> Slot {
        if self.is_open {
            // If this fails the connection is closed, which also rolls back.
            let _ = self.script("ROLLBACK");
        }
        self.slot.into_inner()
    }

    pub(crate) fn confirm_snapshot(&self) -> Result<()> {
        self.slot.borrow().iter().try_for_each(|connection| connection.confirm_snapshot())
    }

    /// Waits for what was posted.
    pub(crate) fn catch_up(&self) -> Result<()> {
        self.with(|connection| connection.catch_up())
    }

    /// Rises with each statement that may have changed something.
    pub(crate) fn writes(&self) -> u64 {
        self.writes.get()
    }

    /// Whether a failure has closed the connection, and so undone the transaction.
    pub(crate) fn is_lost(&self) -> bool {
        self.slot.borrow().is_none()
    }

    fn changing<T>(&self, work: impl FnOnce(&mut dyn Connection) -> Result<T>) -> Result<T> {
        self.writes.update(|count| count + 1);
        self.with(work)
    }

    /// A failed statement closes the connection, so a caller that overlooks the failure can
    /// neither go on outside the transaction nor commit half of it.
    fn with<T>(&self, work: impl FnOnce(&mut dyn Connection) -> Result<T>) -> Result<T> {
        let mut slot = self.slot.borrow_mut();
        let connection = slot.as_mut().ok_or_else(|| Error::failed("the transaction failed"))?;
        work(connection.as_mut()).inspect_err(|_| *slot = None)
    }
}
