//! Writing: one transaction at a time, which waiting callers may share.
//!
//! A commit waits for the disk, and that takes longer than most work does. So one caller
//! leads: it does the work of all who are waiting, and commits once. Nobody is answered before
//! that commit.

mod queue;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

pub use self::queue::MOST_WAITING;
use self::queue::{Queue, Word, Work};
use crate::connection::{Access, Slot};
use crate::patience::Wait;
use crate::{Database, Error, Result, Tx};

/// Between the transactions of long work: enough for a waiting writer to notice the free lock.
pub const WRITERS_PAUSE: Duration = Duration::from_millis(4);
/// Bounds the work that one failure undoes.
const LARGEST_GROUP: usize = 32;
/// How long a group takes further members, while other processes may be waiting for the lock.
const LONGEST_GROUP: Duration = Duration::from_millis(25);

/// This process's writers queue here, and so leave the pool to its readers.
#[derive(Default)]
pub(crate) struct Writer {
    slot: Mutex<Slot>,
    queue: Queue,
    /// The one whose turn it is has not yet got the lock.
    is_asking: AtomicBool,
    is_failing: AtomicBool,
    held: Mutex<Duration>,
}

/// How one process's writers fare.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Writers {
    pub waiting: usize,
    /// The last one could not begin, and that was not because another had the lock.
    pub are_failing: bool,
    /// How long they have held the lock, in all.
    pub held: Duration,
}

/// Passes the turn on when it is dropped, even by a panic.
struct Turn<'a>(&'a Queue);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.hand_on();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Database {
    /// Runs `work` under the write lock. `Ok` means that it is committed and on disk.
    pub fn write<T, E: From<Error>>(&self, work: impl FnOnce(&Tx) -> Result<T, E>) -> Result<T, E> {
        self.write_alone(&self.wait(), work)
    }

    /// Runs `work` as `write` does, and then undoes it: a dry run.
    pub fn rehearse<T, E: From<Error>>(
        &self,
        work: impl FnOnce(&Tx) -> Result<T, E>,
    ) -> Result<T, E> {
        let wait = self.wait();
        self.writer().queue.join(None, &wait)?;
        self.take_turn(&wait, |tx| work(tx))?
    }

    /// As `write`, for short work that many ask for at once. It may share its commit with
    /// others, and is run again if a failure of theirs undoes it. So it should refuse before it
    /// writes.
    pub fn write_together<T: Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        work: impl Fn(&Tx) -> Result<T, E> + Send + Sync + 'static,
    ) -> Result<T, E> {
        let (own, (keeper, kept), wait) = (Arc::new(work), mpsc::channel(), self.wait());
        let lend = || -> Work {
            let (lent, keeper) = (Arc::clone(&own), keeper.clone());
            Box::new(move |tx| {
                let result = lent(tx);
                let succeeded = result.is_ok();
                keeper.send(result).is_ok() && succeeded
            })
        };
        // Even a refusal waits, since it may rest on what earlier members did.
        let word = match self.writer().queue.join(Some(lend()), &wait)? {
            Word::Lead => self.lead(&wait, lend()),
            word => word,
        };
        match word {
            Word::Settled => {
                self.interest.commit();
                kept.try_recv().map_err(Error::failed)?
            }
            Word::Failed(error) => Err(error.into()),
            Word::Lead | Word::RolledBack => self.write_alone(&wait, &*own),
        }
    }

    pub fn writers(&self) -> Writers {
        let Writer { queue, is_asking, is_failing, held, .. } = self.writer();
        let waiting = queue.len() + usize::from(is_asking.load(Ordering::Relaxed));
        let are_failing = is_failing.load(Ordering::Relaxed);
        Writers { waiting, are_failing, held: *lock(held) }
    }

    fn write_alone<T, E: From<Error>>(
        &self,
        wait: &Wait<'_>,
        work: impl FnOnce(&Tx) -> Result<T, E>,
    ) -> Result<T, E> {
        self.writer().queue.join(None, wait)?;
        self.take_turn(wait, |tx| {
            let value = work(tx)?;
            tx.commit()?;
            self.interest.commit();
            Ok(value)
        })?
    }

    /// For the caller whose turn it is.
    fn take_turn<T>(&self, wait: &Wait<'_>, work: impl FnOnce(&mut Tx) -> T) -> Result<T> {
        let Writer { slot, queue, is_asking, is_failing, held } = self.writer();
        let _turn = Turn(queue);
        is_asking.store(true, Ordering::Relaxed);
        let done = self.in_transaction(&mut lock(slot), Access::Write, wait, |tx| {
            is_asking.store(false, Ordering::Relaxed);
            wait.check_interest()?;
            let (start, value) = (Instant::now(), work(tx));
            *lock(held) += start.elapsed();
            Ok(value)
        });
        is_asking.store(false, Ordering::Relaxed);
        is_failing.store(!matches!(done, Ok(_) | Err(Error::Busy)), Ordering::Relaxed);
        done?
    }

    fn lead(&self, wait: &Wait<'_>, own: Work) -> Word {
        let mut callers = Vec::new();
        let next = || {
            let (work, caller) = self.writer().queue.take_work()?;
            callers.push(caller);
            Some(work)
        };
        let run = || self.take_turn(wait, |tx| run_members(tx, own, next));
        // Work that panics is run again by its own caller, and panics there.
        let word = catch_unwind(AssertUnwindSafe(run)).unwrap_or(Ok(Word::RolledBack));
        let word = word.unwrap_or_else(Word::Failed);
        for caller in callers {
            let _ = caller.send(word.clone());
        }
        word
    }
}

fn run_members(tx: &mut Tx, first: Work, mut next: impl FnMut() -> Option<Work>) -> Word {
    let (opened, mut members) = (Instant::now(), 0);
    let has_room = |members| members < LARGEST_GROUP && opened.elapsed() < LONGEST_GROUP;
    let mut member = Some(first);
    while let Some(work) = member {
        let before = tx.writes();
        let failed_halfway = !work(tx) && tx.writes() != before;
        members += 1;
        if failed_halfway || tx.is_lost() {
            return if members == 1 && failed_halfway { Word::Settled } else { Word::RolledBack };
        }
        tx.advance_clock();
        member = has_room(members).then(&mut next).flatten();
    }
    // One member's failure must show before the commit, so that the others can start again.
    if members > 1 && tx.catch_up().is_err() {
        return Word::RolledBack;
    }
    tx.commit().map_or_else(Word::Failed, |()| Word::Settled)
}

#[cfg(test)]
mod tests;
