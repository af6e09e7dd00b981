//! What each database's driver does.

use crate::patience::Wait;
use crate::value::Row;
use crate::{Query, Result, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// Gives whether to go on to the next row.
pub(crate) type EachRow<'a> = &'a mut dyn FnMut(Row) -> bool;
pub(crate) type Runs<'a, 'b> = &'a mut dyn Iterator<Item = &'b [Value]>;

pub(crate) trait Connection: Send {
    /// After [`Busy`](crate::Error::Busy) the connection is as it was.
    fn begin(&mut self, access: Access, wait: &Wait<'_>) -> Result<()>;
    /// Fails if what the transaction has read may not have been one snapshot.
    fn confirm_snapshot(&self) -> Result<()> {
        Ok(())
    }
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
