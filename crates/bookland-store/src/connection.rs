//! What each database's driver does.

use std::time::Duration;

use crate::value::Row;
use crate::{Query, Result, Value};

/// How long a caller waits for the write lock or for a connection before giving up.
pub(crate) const PATIENCE: Duration = Duration::from_secs(300);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// Gives whether to go on to the next row.
pub(crate) type EachRow<'a> = &'a mut dyn FnMut(Row) -> bool;
pub(crate) type Runs<'a, 'b> = &'a mut dyn Iterator<Item = &'b [Value]>;

pub(crate) trait Connection: Send {
    fn begin(&mut self, access: Access) -> Result<()>;
    /// Runs statements that take no parameters.
    fn script(&mut self, sql: &str) -> Result<()>;
    fn execute(&mut self, sql: &str, params: &[Value]) -> Result<u64>;
    /// Runs a statement with each set of parameters, now or ahead of whatever is asked next.
    fn post(&mut self, sql: &str, runs: Runs<'_, '_>) -> Result<()>;
    /// The same for an `INSERT` into an index of words, which may wait until `table` is named.
    fn post_words(&mut self, _table: &'static str, sql: &str, runs: Runs<'_, '_>) -> Result<()> {
        self.post(sql, runs)
    }
    /// Returns once all that was posted has run.
    fn catch_up(&mut self) -> Result<()>;
    fn query(&mut self, sql: &str, params: &[Value], each: EachRow<'_>) -> Result<()>;
    /// Every row of each query.
    fn query_all(&mut self, queries: &[Query]) -> Result<Vec<Vec<Row>>>;
}

/// A place for a connection. It is opened on first use, and again after it has been lost.
pub(crate) type Slot = Option<Box<dyn Connection>>;
