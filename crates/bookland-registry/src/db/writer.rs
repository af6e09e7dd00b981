//! Writing: one transaction at a time, which waiting callers may share.
//!
//! A commit waits for the disk, and that takes longer than an assignment does. So a caller that
//! sees others waiting leaves its transaction open for them, and the last one commits for all.
//! Nobody is answered before that commit.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::transaction::Memory;
use super::{Access, Database, Slot, Tx};
use crate::{Error, Result};

/// Each member takes a savepoint, and PostgreSQL slows down past 64 of them.
const LARGEST_GROUP: usize = 32;
/// How long a group takes further members, while other processes may be waiting for the lock.
const LONGEST_GROUP: Duration = Duration::from_millis(25);

/// This process's writers queue here, and so leave the pool to its readers.
#[derive(Default)]
pub(super) struct Writer {
    turn: Mutex<Turn>,
    /// Callers that wait for the turn and would join a group. While there is one, an open group
    /// is sure to be ended.
    joining: AtomicUsize,
}

#[derive(Default)]
struct Turn {
    slot: Slot,
    /// Whose work the slot's open transaction holds, and what they have read.
    group: Option<(Group, Memory)>,
}

struct Group {
    opened: Instant,
    members: usize,
    fate: Arc<OnceLock<Fate>>,
}

enum Fate {
    Committed,
    /// It ended before any commit was tried, so its work can safely be done again.
    RolledBack,
    /// The commit failed, and may or may not have reached the disk.
    Failed(String),
}

impl Group {
    fn new() -> Self {
        Self { opened: Instant::now(), members: 0, fate: Arc::default() }
    }

    fn has_room(&self) -> bool {
        self.members < LARGEST_GROUP && self.opened.elapsed() < LONGEST_GROUP
    }

    fn commit(self, tx: Tx) {
        // One member's failure must show before the commit, so that the others can start again.
        if !tx.is_lost() && (self.members == 1 || tx.catch_up().is_ok()) {
            let fate =
                tx.commit().map_or_else(|it| Fate::Failed(it.to_string()), |()| Fate::Committed);
            self.fate.get_or_init(|| fate);
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.fate.get_or_init(|| Fate::RolledBack);
    }
}

impl Database {
    /// Runs `work` under the write lock. `Ok` means that it is committed and on disk.
    pub(crate) fn write<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        let mut turn = self.turn_alone();
        let tx = self.begin(&mut turn.slot, Access::Write)?;
        let value = work(&tx)?;
        tx.commit()?;
        Ok(value)
    }

    /// Runs `work` as `write` does, and then undoes it: a dry run.
    pub(crate) fn rehearse<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        work(&self.begin(&mut self.turn_alone().slot, Access::Write)?)
    }

    /// As `write`, for short work that many ask for at once. It may share its commit with
    /// others, and is run again if a failure of theirs undoes it. It may change no setting,
    /// registrant or template: those are read as [`Tx::steady_row`]s.
    pub(crate) fn write_together<T>(&self, work: impl Fn(&Tx) -> Result<T>) -> Result<T> {
        let (result, fate) = self.join(&work)?;
        // Even a refusal waits, since it may rest on what earlier members did.
        match fate.wait() {
            Fate::Committed => result,
            Fate::RolledBack => self.write(work),
            Fate::Failed(cause) => Err(Error::storage(cause)),
        }
    }

    fn join<T>(&self, work: impl Fn(&Tx) -> Result<T>) -> Result<(Result<T>, Arc<OnceLock<Fate>>)> {
        self.writer.joining.fetch_add(1, Ordering::SeqCst);
        let mut turn = self.turn();
        self.writer.joining.fetch_sub(1, Ordering::SeqCst);
        let Turn { slot, group: open } = &mut *turn;
        // While `work` runs the group is a local, so that a panic ends it with the transaction.
        let (result, tx, mut group) = match open.take() {
            Some((group, memory)) => {
                let tx = self.carry_on(slot).remembering(memory);
                (tx.attempt(|| work(&tx)), tx, group)
            }
            None => {
                let tx = self.begin(slot, Access::Write)?.remembering(Memory::shared());
                (Ok(work(&tx)?), tx, Group::new())
            }
        };
        group.members += 1;
        let fate = Arc::clone(&group.fate);
        if group.has_room() && !tx.is_lost() && self.writer.joining.load(Ordering::SeqCst) > 0 {
            *open = Some((group, tx.leave()));
        } else {
            group.commit(tx);
        }
        Ok((result, fate))
    }

    fn turn(&self) -> MutexGuard<'_, Turn> {
        self.writer.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn turn_alone(&self) -> MutexGuard<'_, Turn> {
        let mut turn = self.turn();
        if let Some((group, _)) = turn.group.take() {
            group.commit(self.carry_on(&mut turn.slot));
        }
        turn
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use bookland_id::Ranges;

    use super::*;
    use crate::error::refusal;
    use crate::testing::Scratch;

    fn note(tx: &Tx, name: &str) -> Result<u64> {
        tx.execute("INSERT INTO settings (name, document) VALUES ($1, '0')", &[&name])
    }

    fn names(db: &Database) -> Result<Vec<String>> {
        db.read(|tx| tx.column("SELECT name FROM settings ORDER BY name", &[]))
    }

    /// Runs `second` in the transaction of a caller that writes `first`, which must succeed and
    /// be committed by then. Gives whether `second` succeeded, and what is stored.
    fn after_another(second: fn(&Tx) -> Result<u64>) -> Result<(bool, Vec<String>)> {
        let scratch = Scratch::new()?;
        scratch.open()?;
        let db = Database::new(scratch.location(), Ranges::BUNDLED);
        let succeeded = thread::scope(|scope| {
            let joiner = OnceLock::new();
            let join = |tx: &Tx| {
                joiner.get_or_init(|| {
                    let joiner = scope.spawn(|| db.write_together(second));
                    while db.writer.joining.load(Ordering::SeqCst) == 0 {
                        thread::yield_now();
                    }
                    joiner
                });
                note(tx, "first")
            };
            db.write_together(join)?;
            assert!(names(&db)?.contains(&"first".to_owned()), "answered before the commit");
            let joined = joiner.into_inner().map(|joiner| joiner.join());
            Ok::<_, Error>(matches!(joined, Some(Ok(Ok(_)))))
        })?;
        Ok((succeeded, names(&db)?))
    }

    #[test]
    fn members_are_committed_together() {
        let stored = vec!["first".to_owned(), "second".to_owned()];
        assert_eq!(after_another(|tx| note(tx, "second")).unwrap(), (true, stored));
    }

    #[test]
    fn posted_statements_run_in_order_and_a_failed_one_fails_the_commit() {
        let scratch = Scratch::new().unwrap();
        scratch.open().unwrap();
        let db = Database::new(scratch.location(), Ranges::BUNDLED);
        let insert = "INSERT INTO settings (name, document) VALUES ($1, '0')";
        let renamed = db.write(|tx| {
            tx.post(insert, &[&"0"])?;
            for step in 1..100 {
                let (old, new) = ((step - 1).to_string(), step.to_string());
                tx.post("UPDATE settings SET name = $2 WHERE name = $1", &[&old, &new])?;
            }
            tx.value::<String>("SELECT name FROM settings", &[])
        });
        assert_eq!(renamed.unwrap(), "99");
        assert!(db.write(|tx| tx.post(insert, &[&"new"]).and(tx.post(insert, &[&"99"]))).is_err());
        assert_eq!(names(&db).unwrap(), ["99"]);
    }

    #[test]
    fn a_member_that_is_refused_fails_or_panics_takes_nobody_with_it() {
        let members: [fn(&Tx) -> Result<u64>; 4] = [
            |tx| note(tx, "second").and(Err(refusal!(Conflict, "no", "no"))),
            |tx| note(tx, "second").and(note(tx, "second")),
            |tx| {
                tx.post(
                    "INSERT INTO settings (name, document) VALUES ('first', '0'), ('x', NULL)",
                    &[],
                )
                .map(|()| 0)
            },
            |tx| note(tx, "second").map(|_| panic!("on purpose")),
        ];
        for member in members {
            assert_eq!(after_another(member).unwrap(), (false, vec!["first".to_owned()]));
        }
    }
}
