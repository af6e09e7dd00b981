//! Opening a registry.

use std::sync::Arc;

use bookland_id::Ranges;

use crate::db::Database;
use crate::{Error, Location, Result};

/// A handle on a registry, cheap to clone and to share between threads.
///
/// Its operations block. Each one takes the acting user, and is done whole or not at all.
#[derive(Clone)]
pub struct Registry {
    pub(crate) db: Arc<Database>,
}

impl Registry {
    /// Opens a registry that exists, and migrates it if it is older than this program.
    pub fn open(location: &Location, ranges: Ranges<'static>) -> Result<Self> {
        if matches!(location, Location::File(path) if !path.exists()) {
            return Err(Error::NoRegistry(location.clone()));
        }
        Self::connect(location, ranges, false)
    }

    /// Opens a registry, or makes an empty one that awaits [`set_up`](Self::set_up).
    pub fn open_or_create(location: &Location, ranges: Ranges<'static>) -> Result<Self> {
        location.create_file()?;
        Self::connect(location, ranges, true)
    }

    fn connect(location: &Location, ranges: Ranges<'static>, create: bool) -> Result<Self> {
        let db = Database::new(location, ranges);
        db.migrate(create)?;
        Ok(Self { db: Arc::new(db) })
    }

    pub fn location(&self) -> &Location {
        self.db.location()
    }

    pub fn ranges(&self) -> Ranges<'static> {
        self.db.ranges()
    }
}
