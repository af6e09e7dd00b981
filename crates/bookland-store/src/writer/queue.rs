//! The writers of one process, in the order in which they came.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use super::lock;
use crate::patience::Wait;
use crate::{Error, Result, Tx};

/// The most writers that wait in one process. Each has a thread, so a further one is turned away.
pub const MOST_WAITING: usize = 256;
/// How often a waiting writer asks whether it should go on.
const POLL: Duration = Duration::from_millis(100);

/// Does a caller's work and keeps its result for it. Gives whether the work succeeded.
pub(super) type Work = Box<dyn FnOnce(&Tx) -> bool + Send>;

/// What a waiting caller is told.
#[derive(Clone)]
pub(super) enum Word {
    /// It has left the queue, and it is its turn to write.
    Lead,
    /// Its result stands.
    Settled,
    /// The group ended before any commit was tried, so the work can safely be done again.
    RolledBack,
    /// The commit failed, and may or may not have reached the disk.
    Failed(Error),
}

#[derive(Default)]
pub(super) struct Queue(Mutex<Line>);

#[derive(Default)]
struct Line {
    waiting: VecDeque<Member>,
    tickets: u64,
    /// While anyone waits, someone has the turn.
    is_led: bool,
}

struct Member {
    ticket: u64,
    /// What another caller may do for it.
    work: Option<Work>,
    caller: Sender<Word>,
}

impl Queue {
    fn line(&self) -> MutexGuard<'_, Line> {
        lock(&self.0)
    }

    pub fn len(&self) -> usize {
        self.line().waiting.len()
    }

    /// Waits until it is the caller's turn, or until another has done its `work`.
    pub fn join(&self, work: Option<Work>, wait: &Wait<'_>) -> Result<Word> {
        let mut line = self.line();
        if !std::mem::replace(&mut line.is_led, true) {
            return Ok(Word::Lead);
        }
        if line.waiting.len() >= MOST_WAITING {
            return Err(Error::Busy);
        }
        line.tickets += 1;
        let (ticket, (caller, words)) = (line.tickets, mpsc::channel());
        line.waiting.push_back(Member { ticket, work, caller });
        drop(line);
        self.listen(ticket, &words, wait)
    }

    fn listen(&self, ticket: u64, words: &Receiver<Word>, wait: &Wait<'_>) -> Result<Word> {
        while wait.check().is_ok() {
            if let Ok(word) = words.recv_timeout(POLL.min(wait.left())) {
                return Ok(word);
            }
        }
        let mut line = self.line();
        if let Some(place) = line.waiting.iter().position(|member| member.ticket == ticket) {
            line.waiting.remove(place);
            return Err(Error::Busy);
        }
        drop(line);
        // Its work is under way, and it must hear how that ends.
        words.recv().map_err(Error::failed)
    }

    /// Takes the first work that another caller may do, and the way to answer it.
    pub fn take_work(&self) -> Option<(Work, Sender<Word>)> {
        let mut line = self.line();
        let place = line.waiting.iter().position(|member| member.work.is_some())?;
        let Member { work, caller, .. } = line.waiting.remove(place)?;
        Some((work?, caller))
    }

    /// Gives the turn to whoever is first.
    pub fn hand_on(&self) {
        let mut line = self.line();
        let next = line.waiting.pop_front();
        line.is_led = next.is_some_and(|member| member.caller.send(Word::Lead).is_ok());
    }
}
