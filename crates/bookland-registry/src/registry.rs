//! Opening a registry.

use std::time::Duration;

use bookland_id::Ranges;
use bookland_store::{Interest, Writers};

use crate::db::Database;
use crate::{Error, Location, Result};

/// A handle on a registry, cheap to clone and to share between threads.
///
/// Its operations block. Each one takes the acting user, and is done whole or not at all.
#[derive(Clone)]
pub struct Registry {
    pub(crate) db: Database,
}

impl Registry {
    /// Opens a registry that exists, and migrates it if it is older than this program.
    pub fn open(location: &Location, ranges: Ranges<'static>) -> Result<Self> {
        Self::connect(location, ranges, false)
    }

    /// Opens a registry, or makes an empty one that awaits [`set_up`](Self::set_up).
    pub fn open_or_create(location: &Location, ranges: Ranges<'static>) -> Result<Self> {
        Self::connect(location, ranges, true)
    }

    fn connect(location: &Location, ranges: Ranges<'static>, create: bool) -> Result<Self> {
        let db = Database::new(location, ranges);
        if create {
            db.store.create()?;
        } else if db.store.lacks_file()? {
            return Err(Error::NoRegistry(location.clone()));
        }
        db.migrate(create)?;
        Ok(Self { db })
    }

    /// The same registry, for a caller that waits so long for others, and only while it has an
    /// interest. After that an operation ends in [`Error::Busy`].
    #[must_use]
    pub fn waiting(&self, patience: Duration, interest: Interest) -> Self {
        Self { db: self.db.waiting(patience, interest) }
    }

    /// How this process's writers fare.
    pub fn writers(&self) -> Writers {
        self.db.store.writers()
    }

    /// What a process that keeps the registry open should do every second or so.
    pub fn tend(&self) -> Result<()> {
        Ok(self.db.store.tend()?)
    }

    pub fn location(&self) -> &Location {
        self.db.location()
    }

    pub fn ranges(&self) -> Ranges<'static> {
        self.db.ranges()
    }
}
