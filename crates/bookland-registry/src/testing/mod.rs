//! What tests and benchmarks need from inside.

mod bulk;

use bookland_id::Ranges;
pub use bulk::{bare_commits, enter_in_bulk};

use crate::{Location, Registry, Result};

/// An empty database for one test, on PostgreSQL if `BOOKLAND_TEST_POSTGRES` names a server.
pub struct Scratch(bookland_store::Scratch);

impl Scratch {
    pub fn new() -> Result<Self> {
        Ok(Self(bookland_store::Scratch::new()?))
    }

    pub fn location(&self) -> &Location {
        self.0.location()
    }

    /// A handle with connections of its own, as another process would have.
    pub fn open(&self) -> Result<Registry> {
        Registry::open_or_create(self.location(), Ranges::BUNDLED)
    }

    /// Runs SQL behind the registry's back, to damage it or to try the database's own guards.
    pub fn tamper(&self, sql: &str) -> Result<()> {
        Ok(self.0.open()?.write(|tx| tx.script(sql))?)
    }
}
