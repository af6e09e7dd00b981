//! An empty database for one test: an SQLite file, or a database of its own on the PostgreSQL
//! server whose URL, without a database name, is in `BOOKLAND_TEST_POSTGRES`.

use crate::{Database, Error, Location, Result};

pub struct Scratch {
    location: Location,
    _folder: tempfile::TempDir,
}

impl Scratch {
    pub fn new() -> Result<Self> {
        let folder = tempfile::tempdir().map_err(Error::failed)?;
        let location = match std::env::var("BOOKLAND_TEST_POSTGRES") {
            Ok(server) => {
                let name = format!("test_{:016x}", getrandom::u64().map_err(Error::failed)?);
                Database::new(&Location::Postgres(format!("{server}/postgres")))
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
    pub fn open(&self) -> Result<Database> {
        let database = Database::new(&self.location);
        database.create().map(|()| database)
    }
}
