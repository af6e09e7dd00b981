//! An empty database for one test: an SQLite file, or a database of its own on the PostgreSQL
//! server whose URL, without a database name, is in `BOOKLAND_TEST_POSTGRES`.

mod bulk;

use bookland_id::Ranges;
pub use bulk::{bare_commits, enter_in_bulk};

use crate::db::Database;
use crate::{Error, Location, Registry, Result};

pub struct Scratch {
    location: Location,
    _folder: tempfile::TempDir,
}

impl Scratch {
    pub fn new() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let location = match std::env::var("BOOKLAND_TEST_POSTGRES") {
            Ok(server) => {
                let name = format!("test_{:016x}", getrandom::u64().map_err(Error::storage)?);
                let maintenance = Location::Postgres(format!("{server}/postgres"));
                Database::new(&maintenance, Ranges::BUNDLED)
                    .outside_transaction(&format!("CREATE DATABASE {name}"), &[])?;
                Location::Postgres(format!("{server}/{name}"))
            }
            Err(_) => Location::File(folder.path().join("bookland.db")),
        };
        Ok(Self { location, _folder: folder })
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    /// A handle with connections of its own, as another process would have.
    pub fn open(&self) -> Result<Registry> {
        Registry::open_or_create(&self.location, Ranges::BUNDLED)
    }

    /// Runs SQL behind the registry's back, to damage it or to try the database's own guards.
    pub fn tamper(&self, sql: &str) -> Result<()> {
        Database::new(&self.location, Ranges::BUNDLED).write(|tx| tx.script(sql))
    }
}
