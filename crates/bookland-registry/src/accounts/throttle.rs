//! Rate limits, counted in the database so that every server sees the same count.

use jiff::{SignedDuration, Timestamp};

use super::Secret;
use crate::db::Tx;
use crate::error::refusal;
use crate::{Error, Interest, Registry, Result};

const MOMENT: std::time::Duration = std::time::Duration::from_millis(200);

/// How often one client may do one kind of thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    name: &'static str,
    most: u32,
    window: SignedDuration,
}

impl Limit {
    /// Attempts at any account's password or link.
    pub const SIGN_IN: Self = Self::new("sign-in", 60, 15);
    /// Public forms that store something or send mail.
    pub const PUBLIC_FORM: Self = Self::new("form", 30, 60);
    /// Files sent to the public tools.
    pub const UPLOAD: Self = Self::new("upload", 30, 15);
    pub(super) const GUESSES: Self = Self::new("guesses", 10, 15);
    pub(super) const ALL_GUESSES: Self = Self::new("all-guesses", 100, 60);
    pub(super) const RESET: Self = Self::new("reset", 3, 60);

    const fn new(name: &'static str, most: u32, minutes: i64) -> Self {
        Self { name, most, window: SignedDuration::from_mins(minutes) }
    }

    /// The longest that a refused client has to wait.
    pub fn window(self) -> SignedDuration {
        self.window
    }

    fn counter(self, client: &str) -> String {
        Secret::from(client).derive(self.name).hash()
    }
}

/// The hits so far and when they are forgotten, unless the limit is reached.
fn standing(tx: &Tx, limit: Limit, counter: &str) -> Result<(u32, Timestamp)> {
    let sql = "SELECT hits, expires_at FROM throttles WHERE counter = $1 AND expires_at > $2";
    let Some(mut row) = tx.row(sql, &[&counter, &tx.now()])? else {
        return Ok((0, tx.now() + limit.window));
    };
    let (hits, expires_at): (u32, Timestamp) = (row.take()?, row.take()?);
    if hits < limit.most {
        return Ok((hits, expires_at));
    }
    Err(refusal!(
        Throttled,
        "too-many-attempts",
        "there have been too many attempts; try again in {minutes} min",
        minutes = tx.now().duration_until(expires_at).as_mins() + 1
    ))
}

pub(super) fn count(tx: &Tx, limit: Limit, client: &str) -> Result<()> {
    let counter = limit.counter(client);
    let (hits, expires_at) = standing(tx, limit, &counter)?;
    tx.execute(
        "INSERT INTO throttles (counter, hits, expires_at) VALUES ($1, $2, $3)
         ON CONFLICT (counter) DO UPDATE SET hits = excluded.hits, expires_at = excluded.expires_at",
        &[&counter, &(hits + 1), &expires_at],
    )
    .map(drop)
}

pub(super) fn clear(tx: &Tx, limit: Limit, client: &str) -> Result<()> {
    tx.execute("DELETE FROM throttles WHERE counter = $1", &[&limit.counter(client)]).map(drop)
}

impl Registry {
    /// Counts one request of a client's, or refuses it.
    pub fn throttle(&self, limit: Limit, client: &str) -> Result<()> {
        // A client that is over its limit never gets as far as the write lock.
        self.db.read(|tx| standing(tx, limit, &limit.counter(client)))?;
        let count = |tx: &Tx| count(tx, limit, client);
        // Checking a file changes nothing, so it need not wait for those who do.
        if limit == Limit::UPLOAD { self.write_in_passing(count) } else { self.db.write(count) }
    }

    /// Notes something that a reader should not have to wait for, unless the registry is busy.
    pub(super) fn write_in_passing(&self, work: impl FnOnce(&Tx) -> Result<()>) -> Result<()> {
        match self.db.waiting(MOMENT, Interest::default()).write(work) {
            Err(Error::Busy) => Ok(()),
            written => written,
        }
    }
}
