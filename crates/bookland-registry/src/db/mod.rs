//! One way to talk to SQLite and PostgreSQL.
//!
//! Queries are written once, with `$1`-style parameters. Every writing transaction holds the
//! registry's single write lock from its first statement, so what it reads stays true until it
//! commits, and event ids rise in commit order.

mod conditions;
mod location;
mod memory;
pub(crate) mod migrate;
mod migrations;
mod postgres;
pub(crate) mod schema;
mod spans;
mod sqlite;
mod transaction;
mod value;
mod writer;

use std::time::Duration;

use bookland_id::Ranges;

pub(crate) use conditions::Conditions;
pub use location::Location;
pub(crate) use memory::Query;
pub(crate) use transaction::Tx;
pub(crate) use value::{FromValue, Json, Row, ToValue, Value, row_id, text_enum};

use crate::{Error, Result};

const MAX_CONNECTIONS: u32 = 16;
/// How long a caller waits for the write lock or for a connection before giving up.
const PATIENCE: Duration = Duration::from_secs(300);
/// Between the transactions of long work: enough for a waiting writer to notice the free lock.
pub(crate) const WRITERS_PAUSE: Duration = Duration::from_millis(4);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Sqlite,
    Postgres,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

type EachRow<'a> = &'a mut dyn FnMut(Row) -> Result<()>;
type Runs<'a, 'b> = &'a mut dyn Iterator<Item = &'b [Value]>;

trait Connection: Send {
    fn begin(&mut self, access: Access) -> Result<()>;
    /// Runs statements that take no parameters.
    fn script(&mut self, sql: &str) -> Result<()>;
    fn execute(&mut self, sql: &str, params: &[Value]) -> Result<u64>;
    /// Runs a statement with each set of parameters, now or ahead of whatever is asked next.
    /// `table` is the only one that it touches, if that is known.
    fn post(&mut self, table: Option<&str>, sql: &str, runs: Runs<'_, '_>) -> Result<()>;
    /// Returns once all that was posted has run.
    fn catch_up(&mut self) -> Result<()>;
    fn query(&mut self, sql: &str, params: &[Value], each: EachRow<'_>) -> Result<()>;
    /// Every row of each query.
    fn query_all(&mut self, queries: &[&Query]) -> Result<Vec<Vec<Row>>>;
}

/// A pooled connection. It is opened on first use, and again after it has been lost.
type Slot = Option<Box<dyn Connection>>;

struct Slots;

impl r2d2::ManageConnection for Slots {
    type Connection = Slot;
    type Error = std::convert::Infallible;

    fn connect(&self) -> Result<Slot, Self::Error> {
        Ok(None)
    }

    fn is_valid(&self, _: &mut Slot) -> Result<(), Self::Error> {
        Ok(())
    }

    fn has_broken(&self, _: &mut Slot) -> bool {
        false
    }
}

pub(crate) struct Database {
    location: Location,
    ranges: Ranges<'static>,
    pool: r2d2::Pool<Slots>,
    writer: writer::Writer,
}

impl Database {
    pub(crate) fn new(location: &Location, ranges: Ranges<'static>) -> Self {
        let pool = r2d2::Pool::builder()
            .max_size(MAX_CONNECTIONS)
            .min_idle(Some(0))
            .connection_timeout(PATIENCE)
            .build_unchecked(Slots);
        Self { location: location.clone(), ranges, pool, writer: writer::Writer::default() }
    }

    pub(crate) fn location(&self) -> &Location {
        &self.location
    }

    pub(crate) fn ranges(&self) -> Ranges<'static> {
        self.ranges
    }

    /// Runs `work` on one consistent snapshot.
    pub(crate) fn read<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        let mut slot = self.pool.get().map_err(Error::storage)?;
        work(&self.begin(&mut slot, Access::Read)?)
    }

    /// Runs queries that need not share a snapshot, which spares PostgreSQL two round trips.
    pub(crate) fn glance<T>(&self, work: impl Fn(&Tx) -> Result<T>) -> Result<T> {
        let mut slot = self.pool.get().map_err(Error::storage)?;
        let run = |slot: &mut Slot| {
            let tx = self.carry_on(slot);
            let result = work(&tx);
            tx.leave();
            result
        };
        match slot.is_some().then(|| run(&mut slot)) {
            Some(result) if slot.is_some() => result,
            // The connection may have been lost while idle, so a new one gets a try.
            _ => {
                *slot = Some(self.connect(Access::Read)?);
                run(&mut slot)
            }
        }
    }

    fn begin<'a>(&self, slot: &'a mut Slot, access: Access) -> Result<Tx<'a>> {
        // A connection that cannot begin was lost while idle, as when the server restarts.
        let alive = slot.as_mut().is_some_and(|connection| connection.begin(access).is_ok());
        if !alive {
            *slot = None;
            let mut connection = self.connect(access)?;
            connection.begin(access)?;
            *slot = Some(connection);
        }
        Ok(self.carry_on(slot))
    }

    /// Takes a connection as it stands, in a transaction or not.
    fn carry_on<'a>(&self, slot: &'a mut Slot) -> Tx<'a> {
        Tx::new(slot, self.location.dialect(), self.ranges)
    }

    fn connect(&self, access: Access) -> Result<Box<dyn Connection>> {
        let opened: Result<Box<dyn Connection>> = match &self.location {
            Location::File(path) => sqlite::open(path, access).map(|opened| Box::new(opened) as _),
            Location::Postgres(url) => postgres::open(url).map(|opened| Box::new(opened) as _),
        };
        opened.map_err(|cause| Error::storage(format!("cannot open {}: {cause}", self.location)))
    }

    /// Runs a statement that may not stand in a transaction, on a connection of its own.
    pub(crate) fn outside_transaction(&self, sql: &str, params: &[&dyn ToValue]) -> Result<()> {
        self.connect(Access::Read)?.execute(sql, &transaction::values(params)).map(drop)
    }
}
