//! A database's connections, and reading through them.

use std::sync::Arc;
use std::time::Duration;

use crate::connection::{Access, Connection, Slot};
use crate::patience::Wait;
use crate::writer::Writer;
use crate::{Error, Interest, Location, PATIENCE, Result, Tx, Value, postgres, sqlite};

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
#[derive(Clone)]
pub struct Database {
    shared: Arc<Shared>,
    patience: Duration,
    pub(crate) interest: Interest,
}

struct Shared {
    location: Location,
    readers: r2d2::Pool<Slots>,
    writer: Writer,
}

impl Database {
    /// Connects only when there is something to do.
    pub fn new(location: &Location) -> Self {
        let readers = r2d2::Pool::builder()
            .max_size(MAX_CONNECTIONS)
            .min_idle(Some(0))
            .build_unchecked(Slots);
        let shared = Shared { location: location.clone(), readers, writer: Writer::default() };
        Self { shared: Arc::new(shared), patience: PATIENCE, interest: Interest::default() }
    }

    /// The same connections, for a caller that waits so long, and only while it has an interest.
    #[must_use]
    pub fn waiting(&self, patience: Duration, interest: Interest) -> Self {
        Self { shared: Arc::clone(&self.shared), patience, interest }
    }

    pub fn location(&self) -> &Location {
        &self.shared.location
    }

    /// Makes an SQLite database's file, if it has none.
    pub fn create(&self) -> Result<()> {
        if let Location::File(path) = self.location() {
            sqlite::refuse_stray_log(path)?;
        }
        self.location().create_file()
    }

    /// Whether this is an SQLite database that has no file. A log without one is an error.
    pub fn lacks_file(&self) -> Result<bool> {
        match self.location() {
            Location::File(path) if !path.exists() => sqlite::refuse_stray_log(path).map(|()| true),
            _ => Ok(false),
        }
    }

    /// Runs `work` on one consistent snapshot.
    pub fn read<T, E: From<Error>>(&self, work: impl FnOnce(&Tx) -> Result<T, E>) -> Result<T, E> {
        let wait = self.wait();
        self.in_transaction(&mut *self.reader(&wait)?, Access::Read, &wait, |tx| {
            let value = work(tx)?;
            tx.confirm_snapshot()?;
            Ok(value)
        })?
    }

    /// Runs queries that need not share a snapshot, which spares PostgreSQL two round trips.
    pub fn glance<T, E: From<Error>>(&self, work: impl Fn(&Tx) -> Result<T, E>) -> Result<T, E> {
        let mut slot = self.reader(&self.wait())?;
        let run = |slot: &mut Slot| {
            let tx = Tx::new(slot.take(), self.location().dialect(), false);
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

    /// What a process that stays should do every second or so. It moves what SQLite's log holds
    /// into the file itself, and finds out whether writing works again after it has failed.
    pub fn tend(&self) -> Result<()> {
        if let Location::File(_) = self.location() {
            self.glance(|tx| tx.column("PRAGMA wal_checkpoint(PASSIVE)", &[]))?;
        }
        if self.writers().are_failing { self.rehearse(|_| Ok(())) } else { Ok(()) }
    }

    pub(crate) fn wait(&self) -> Wait<'_> {
        Wait::new(self.patience, &self.interest)
    }

    pub(crate) fn writer(&self) -> &Writer {
        &self.shared.writer
    }

    fn reader(&self, wait: &Wait<'_>) -> Result<r2d2::PooledConnection<Slots>> {
        self.shared.readers.get_timeout(wait.left()).map_err(|_| Error::Busy)
    }

    /// Rolls back what `work` does not commit. If it panics, the connection closes, which does too.
    pub(crate) fn in_transaction<T>(
        &self,
        slot: &mut Slot,
        access: Access,
        wait: &Wait<'_>,
        work: impl FnOnce(&mut Tx) -> T,
    ) -> Result<T> {
        self.begin(slot, access, wait)?;
        let mut tx = Tx::new(slot.take(), self.location().dialect(), true);
        let value = work(&mut tx);
        *slot = tx.end();
        Ok(value)
    }

    fn begin(&self, slot: &mut Slot, access: Access, wait: &Wait<'_>) -> Result<()> {
        match slot.as_mut().map(|connection| connection.begin(access, wait)) {
            Some(begun @ (Ok(()) | Err(Error::Busy))) => begun,
            // The connection was lost while idle, as when the server restarts.
            _ => {
                *slot = None;
                slot.insert(self.connect(access)?).begin(access, wait)
            }
        }
    }

    fn connect(&self, access: Access) -> Result<Box<dyn Connection>> {
        let cannot = |cause| format!("cannot open {}: {cause}", self.location());
        Ok(match self.location() {
            Location::File(path) => {
                let opened = sqlite::open(path, access, &self.wait());
                Box::new(opened.map_err(|cause| Error::Failed(cannot(cause)))?)
            }
            Location::Postgres(address) => {
                let opened = postgres::open(address, self.patience);
                Box::new(opened.map_err(|cause| Error::Unreachable(cannot(cause)))?)
            }
        })
    }

    /// Writes the database afresh, so that what was deleted from `tables` is in no free page either.
    /// Writers wait meanwhile.
    pub fn compact(&self, tables: &str) -> Result<()> {
        let mut connection = self.connect(Access::Write)?;
        if let Location::Postgres(_) = self.location() {
            return connection.script(&format!("VACUUM FULL {tables}"));
        }
        connection.script("VACUUM")?;
        // The log is not emptied while a reader still needs it.
        let mut is_blocked = false;
        connection.query("PRAGMA wal_checkpoint(TRUNCATE)", &[], &mut |row| {
            is_blocked = row.first() != Some(&Value::Integer(0));
            true
        })?;
        if is_blocked { Err(Error::Busy) } else { Ok(()) }
    }

    /// Runs a statement that may not stand in a transaction, on a connection of its own.
    pub(crate) fn outside_transaction(&self, sql: &str, params: &[Value]) -> Result<()> {
        self.connect(Access::Read)?.execute(sql, params).map(drop)
    }
}
