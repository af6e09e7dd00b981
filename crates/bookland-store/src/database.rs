//! A database's connections, and reading through them.

use crate::connection::{Access, Connection, PATIENCE, Slot};
use crate::writer::Writer;
use crate::{Error, Location, Result, Tx, Value, postgres, sqlite};

const MAX_CONNECTIONS: u32 = 16;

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

/// Work that is given a transaction returns its caller's own type of error.
pub struct Database {
    location: Location,
    readers: r2d2::Pool<Slots>,
    pub(crate) writer: Writer,
}

impl Database {
    /// Connects only when there is something to do.
    pub fn new(location: &Location) -> Self {
        let readers = r2d2::Pool::builder()
            .max_size(MAX_CONNECTIONS)
            .min_idle(Some(0))
            .connection_timeout(PATIENCE)
            .build_unchecked(Slots);
        Self { location: location.clone(), readers, writer: Writer::default() }
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Runs `work` on one consistent snapshot.
    pub fn read<T, E: From<Error>>(&self, work: impl FnOnce(&Tx) -> Result<T, E>) -> Result<T, E> {
        let mut slot = self.readers.get().map_err(Error::failed)?;
        self.in_transaction(&mut slot, Access::Read, |tx| work(tx))?
    }

    /// Runs queries that need not share a snapshot, which spares PostgreSQL two round trips.
    pub fn glance<T, E: From<Error>>(&self, work: impl Fn(&Tx) -> Result<T, E>) -> Result<T, E> {
        let mut slot = self.readers.get().map_err(Error::failed)?;
        let run = |slot: &mut Slot| {
            let tx = Tx::new(slot.take(), self.location.dialect(), false);
            let result = work(&tx);
            *slot = tx.end();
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

    /// Rolls back what `work` does not commit. If it panics, the connection closes, which does too.
    pub(crate) fn in_transaction<T>(
        &self,
        slot: &mut Slot,
        access: Access,
        work: impl FnOnce(&mut Tx) -> T,
    ) -> Result<T> {
        let mut tx = self.begin(slot.take(), access)?;
        let value = work(&mut tx);
        *slot = tx.end();
        Ok(value)
    }

    fn begin(&self, mut slot: Slot, access: Access) -> Result<Tx> {
        // A connection that cannot begin was lost while idle, as when the server restarts.
        if slot.as_mut().is_none_or(|connection| connection.begin(access).is_err()) {
            drop(slot.take());
            slot.insert(self.connect(access)?).begin(access)?;
        }
        Ok(Tx::new(slot, self.location.dialect(), true))
    }

    fn connect(&self, access: Access) -> Result<Box<dyn Connection>> {
        let opened: Result<Box<dyn Connection>> = match &self.location {
            Location::File(path) => sqlite::open(path, access).map(|opened| Box::new(opened) as _),
            Location::Postgres(url) => postgres::open(url).map(|opened| Box::new(opened) as _),
        };
        opened.map_err(|cause| Error::failed(format!("cannot open {}: {cause}", self.location)))
    }

    /// Runs a statement that may not stand in a transaction, on a connection of its own.
    pub(crate) fn outside_transaction(&self, sql: &str, params: &[Value]) -> Result<()> {
        self.connect(Access::Read)?.execute(sql, params).map(drop)
    }
}
