//! How long a caller waits, and whether it still wants to.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// How long a caller waits for the write lock, or for a connection, unless it says otherwise.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// Lets a caller call off the writes that still wait their turn, as when its client has gone.
///
/// Once one of them is committed the others go on, so that work in several transactions is not
/// left half done.
#[derive(Clone, Default)]
pub struct Interest(Arc<AtomicU8>);

impl Interest {
    const WAITING: u8 = 0;
    const LOST: u8 = 1;
    const COMMITTED: u8 = 2;

    pub fn lose(&self) {
        let order = Ordering::Relaxed;
        let _ = self.0.compare_exchange(Self::WAITING, Self::LOST, order, order);
    }

    pub(crate) fn commit(&self) {
        self.0.store(Self::COMMITTED, Ordering::Relaxed);
    }

    fn is_lost(&self) -> bool {
        self.0.load(Ordering::Relaxed) == Self::LOST
    }
}

/// One operation's deadline, which all of its waits share.
pub(crate) struct Wait<'a> {
    pub patience: Duration,
    start: Instant,
    interest: &'a Interest,
}

impl<'a> Wait<'a> {
    pub fn new(patience: Duration, interest: &'a Interest) -> Self {
        Self { patience, start: Instant::now(), interest }
    }

    pub fn left(&self) -> Duration {
        self.patience.saturating_sub(self.start.elapsed())
    }

    pub fn check_interest(&self) -> Result<()> {
        if self.interest.is_lost() { Err(Error::Busy) } else { Ok(()) }
    }

    /// Fails if there is no point in waiting any longer.
    pub fn check(&self) -> Result<()> {
        if self.left().is_zero() { Err(Error::Busy) } else { self.check_interest() }
    }
}
