//! A transaction that takes and gives typed values.

use std::borrow::Cow;

use bookland_id::Ranges;
use jiff::Timestamp;

use super::{Dialect, FromValue, Query, Row, ToValue, Value};
use crate::Result;

pub(crate) struct Tx<'a> {
    pub store: &'a bookland_store::Tx,
    ranges: Ranges<'static>,
}

fn values(params: &[&dyn ToValue]) -> Vec<Value> {
    params.iter().map(|param| param.to_value()).collect()
}

/// One of several that [`Tx::rows_of_each`] asks together.
pub(crate) fn query(sql: impl Into<Cow<'static, str>>, params: &[&dyn ToValue]) -> Query {
    Query { sql: sql.into(), params: values(params) }
}

impl<'a> Tx<'a> {
    pub(super) fn new(store: &'a bookland_store::Tx, ranges: Ranges<'static>) -> Self {
        Self { store, ranges }
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.store.dialect()
    }

    /// The range data that the registry was opened with.
    pub(crate) fn ranges(&self) -> Ranges<'static> {
        self.ranges
    }

    /// When the transaction, or this caller's part in it, began.
    pub(crate) fn now(&self) -> Timestamp {
        self.store.now()
    }

    pub(crate) fn today(&self) -> jiff::civil::Date {
        jiff::tz::Offset::UTC.to_datetime(self.now()).date()
    }

    /// Runs a statement and gives the number of rows that it changed.
    pub(crate) fn execute(&self, sql: &str, params: &[&dyn ToValue]) -> Result<u64> {
        Ok(self.store.execute(sql, &values(params))?)
    }

    /// Runs a statement without waiting for it. If it fails, so does a later one or the commit.
    pub(crate) fn post(&self, sql: &str, params: &[&dyn ToValue]) -> Result<()> {
        Ok(self.store.post(sql, &values(params))?)
    }

    /// Has SQLite overwrite what `work` deletes or replaces, and not only free its pages.
    pub(crate) fn overwriting<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.dialect() != Dialect::Sqlite {
            return work();
        }
        self.rows("PRAGMA secure_delete = ON", &[])?;
        let outcome = work();
        self.rows("PRAGMA secure_delete = OFF", &[])?;
        outcome
    }

    pub(crate) fn script(&self, sql: &str) -> Result<()> {
        Ok(self.store.script(sql)?)
    }

    /// Posts rows whose values follow one another in `values`.
    pub(crate) fn insert_rows(&self, table: &str, columns: &str, values: &[Value]) -> Result<()> {
        let shape = vec!["?"; columns.split(',').count()].join(", ");
        Ok(self.store.insert(table, columns, &shape, values)?)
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

    /// The same for each query, for the price of one round trip.
    pub(crate) fn rows_of_each(&self, queries: &[Query]) -> Result<Vec<Vec<Row>>> {
        let typed = |rows: Vec<_>| rows.into_iter().map(Row::new).collect();
        Ok(self.store.query_all(queries)?.into_iter().map(typed).collect())
    }

    /// Streams a query's rows. `each` cannot use this transaction, which is busy meanwhile.
    pub(crate) fn each_row(
        &self,
        sql: &str,
        params: &[&dyn ToValue],
        mut each: impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        self.store.each_row(sql, &values(params), |row| each(Row::new(row)))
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
}
