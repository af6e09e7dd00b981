//! Writing: one transaction at a time, which waiting callers may share.
//!
//! A commit waits for the disk, and that takes longer than most work does. So one caller
//! leads: it does the work of all who are waiting, and commits once. Nobody is answered before
//! that commit.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::connection::{Access, Slot};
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
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Member>,
    /// While anyone waits, someone leads.
    is_led: bool,
}

/// Does a caller's work and keeps its result for it. Gives whether the work succeeded.
type Work = Box<dyn FnOnce(&Tx) -> bool + Send>;

struct Member {
    work: Work,
    caller: Sender<Word>,
}

/// What a waiting caller is told.
#[derive(Clone)]
enum Word {
    /// It is first in the queue, and leads the next group.
    Lead,
    /// Its result stands.
    Settled,
    /// The group ended before any commit was tried, so the work can safely be done again.
    RolledBack,
    /// The transaction did not begin, or its commit failed and may or may not have reached the disk.
    Failed(String),
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Database {
    /// Runs `work` under the write lock. `Ok` means that it is committed and on disk.
    pub fn write<T, E: From<Error>>(&self, work: impl FnOnce(&Tx) -> Result<T, E>) -> Result<T, E> {
        self.in_transaction(&mut lock(&self.writer.slot), Access::Write, |tx| {
            let value = work(tx)?;
            tx.commit()?;
            Ok(value)
        })?
    }

    /// Runs `work` as `write` does, and then undoes it: a dry run.
    pub fn rehearse<T, E: From<Error>>(
        &self,
        work: impl FnOnce(&Tx) -> Result<T, E>,
    ) -> Result<T, E> {
        self.in_transaction(&mut lock(&self.writer.slot), Access::Write, |tx| work(tx))?
    }

    /// As `write`, for short work that many ask for at once. It may share its commit with
    /// others, and is run again if a failure of theirs undoes it. So it should refuse before it
    /// writes.
    pub fn write_together<T: Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        work: impl Fn(&Tx) -> Result<T, E> + Send + Sync + 'static,
    ) -> Result<T, E> {
        let (own, (keeper, kept), (caller, words)) =
            (Arc::new(work), mpsc::channel(), mpsc::channel());
        let lent = Arc::clone(&own);
        let work: Work = Box::new(move |tx| {
            let result = lent(tx);
            let succeeded = result.is_ok();
            keeper.send(result).is_ok() && succeeded
        });
        let mut queue = lock(&self.writer.queue);
        queue.waiting.push_back(Member { work, caller });
        if !queue.is_led {
            queue.hand_on();
        }
        drop(queue);
        loop {
            // Even a refusal waits, since it may rest on what earlier members did.
            match words.recv().map_err(Error::failed)? {
                Word::Lead => self.lead(),
                Word::Settled => return kept.recv().map_err(Error::failed)?,
                Word::RolledBack => return self.write(&*own),
                Word::Failed(cause) => return Err(Error::Failed(cause).into()),
            }
        }
    }

    fn lead(&self) {
        let mut callers = Vec::new();
        // Work that panics is run again by its own caller, and panics there.
        let word = catch_unwind(AssertUnwindSafe(|| self.run_group(&mut callers)));
        let word = word.unwrap_or(Word::RolledBack);
        lock(&self.writer.queue).hand_on();
        for caller in callers {
            let _ = caller.send(word.clone());
        }
    }

    /// Gives what to tell `callers`, who are those that it took from the queue.
    fn run_group(&self, callers: &mut Vec<Sender<Word>>) -> Word {
        let mut next = || {
            let Member { work, caller } = lock(&self.writer.queue).waiting.pop_front()?;
            callers.push(caller);
            Some(work)
        };
        let Some(first) = next() else { return Word::RolledBack };
        let run = |tx: &mut Tx| run_members(tx, first, next);
        let word = self.in_transaction(&mut lock(&self.writer.slot), Access::Write, run);
        word.unwrap_or_else(|error| Word::Failed(error.to_string()))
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
    tx.commit().map_or_else(|error| Word::Failed(error.to_string()), |()| Word::Settled)
}

impl Queue {
    /// Gives the lead to whoever is first.
    fn hand_on(&mut self) {
        self.is_led = self.waiting.front().is_some_and(|it| it.caller.send(Word::Lead).is_ok());
    }
}

#[cfg(test)]
mod tests;
