//! A file's entries, kept on disk between reading and writing so that memory stays flat.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::mpsc;
use std::{mem, thread};

use bookland_formats::catalogue::Entry;
use rusqlite::Connection;

use crate::{Error, Result};

const BATCH_ENTRIES: usize = 2000;
const BATCH_BYTES: usize = 8 << 20;

/// Entries cross to the other thread in parcels, to wake it less often.
const PARCEL_ENTRIES: usize = 32;

/// The entries about one number at a time.
pub(super) type Groups = VecDeque<Vec<Entry>>;

pub(super) struct Spool {
    /// With no file name, SQLite uses a temporary file that even a killed process leaves no trace of.
    db: Connection,
    pushed: i64,
    /// How many rows of the plan have been given out.
    given: i64,
    buffer: Vec<u8>,
    /// Some entry has a reference and no number.
    has_bare_reference: bool,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::storage(format_args!("cannot keep the records in a temporary file: {cause}"))
}

impl Spool {
    pub(super) fn new() -> Result<Self> {
        let db = Connection::open("").map_err(failed)?;
        db.execute_batch(
            "PRAGMA page_size = 32768; PRAGMA journal_mode = OFF; PRAGMA temp_store = FILE;
             CREATE TABLE entries (id INTEGER PRIMARY KEY, document TEXT);
             CREATE TABLE keys (id INTEGER PRIMARY KEY, subject INTEGER, late INTEGER, reference TEXT);
             BEGIN",
        )
        .map_err(failed)?;
        Ok(Self { db, pushed: 0, given: 0, buffer: Vec::new(), has_bare_reference: false })
    }

    /// Keeps what `read` pushes. An entry that is pushed as late comes back after all the others.
    /// A second thread does the keeping, so that reading need not wait for it.
    pub(super) fn fill<T>(
        &mut self,
        read: impl FnOnce(&mut dyn FnMut(Entry, bool) -> ControlFlow<()>) -> Result<T>,
    ) -> Result<T> {
        let (sender, entries) = mpsc::sync_channel::<Vec<(Entry, bool)>>(2);
        thread::scope(|scope| {
            let keeper = scope.spawn(|| {
                entries
                    .into_iter()
                    .flatten()
                    .try_for_each(|(entry, late)| self.push(&entry, late))?;
                self.close()
            });
            let mut parcel = Vec::new();
            let outcome = read(&mut |entry, late| {
                parcel.push((entry, late));
                match parcel.len() < PARCEL_ENTRIES || sender.send(mem::take(&mut parcel)).is_ok() {
                    true => ControlFlow::Continue(()),
                    false => ControlFlow::Break(()),
                }
            });
            // A send fails only when the keeper has, and it says why.
            let _ = sender.send(parcel);
            drop(sender);
            keeper.join().map_err(|_| failed("its thread stopped"))?.and(outcome)
        })
    }

    /// Gives `write` a way to take batch after batch, each decoded while the last is written.
    pub(super) fn drain(
        mut self,
        write: impl FnOnce(&dyn Fn() -> Result<Groups>) -> Result<()>,
    ) -> Result<()> {
        let (sender, batches) = mpsc::sync_channel(0);
        thread::scope(move |scope| {
            scope.spawn(move || while sender.send(self.next_groups()).is_ok() {});
            let outcome = write(&|| batches.recv().map_err(failed)?);
            drop(batches);
            outcome
        })
    }

    fn push(&mut self, entry: &Entry, late: bool) -> Result<()> {
        self.pushed += 1;
        self.buffer.clear();
        serde_json::to_writer(&mut self.buffer, entry).map_err(failed)?;
        // No two schemes share a body.
        let subject = entry.number().map_or(-self.pushed, |number| number.body().cast_signed());
        let reference = entry.source.as_ref().and_then(|it| it.reference.as_deref());
        self.has_bare_reference |= subject < 0 && reference.is_some();
        let insert = || {
            self.db
                .prepare_cached("INSERT INTO entries VALUES (?, ?)")?
                .execute((self.pushed, &self.buffer))?;
            self.db.prepare_cached("INSERT INTO keys VALUES (?, ?, ?, ?)")?.execute((
                self.pushed,
                subject,
                late,
                reference,
            ))
        };
        insert().map(drop).map_err(failed)
    }

    /// Plans the order: the file's own, except that a number's entries follow its first.
    /// One without a number is about the last before it that has its reference.
    fn close(&mut self) -> Result<()> {
        if self.has_bare_reference {
            let follow = "CREATE TABLE numbered AS SELECT reference, id, subject FROM keys WHERE subject > 0;
                CREATE INDEX by_reference ON numbered (reference, id);
                UPDATE keys SET late = 0, subject = (SELECT subject FROM numbered n
                    WHERE n.reference = keys.reference AND n.id < keys.id ORDER BY n.id DESC LIMIT 1)
                WHERE subject < 0 AND EXISTS
                    (SELECT 1 FROM numbered n WHERE n.reference = keys.reference AND n.id < keys.id)";
            self.db.execute_batch(follow).map_err(failed)?;
        }
        let plan = "CREATE TABLE repeated (subject INTEGER PRIMARY KEY, first INTEGER);
            INSERT INTO repeated SELECT subject, MIN(id) FROM keys GROUP BY subject HAVING COUNT(*) > 1;
            CREATE TABLE plan AS SELECT id, COALESCE(first, id) AS first
            FROM keys LEFT JOIN repeated USING (subject) ORDER BY late, 2, id;
            COMMIT";
        self.db.execute_batch(plan).map_err(failed)
    }

    /// The next batch. It is empty at the end.
    fn next_groups(&mut self) -> Result<Groups> {
        let next = "SELECT first, document FROM plan CROSS JOIN entries USING (id)
            WHERE plan.rowid > ? ORDER BY plan.rowid";
        let mut statement = self.db.prepare_cached(next).map_err(failed)?;
        let mut rows = statement.query([self.given]).map_err(failed)?;
        let mut groups = VecDeque::<Vec<Entry>>::new();
        let (mut group, mut entries, mut bytes) = (0, 0, 0);
        while let Some(row) = rows.next().map_err(failed)? {
            let first: i64 = row.get(0).map_err(failed)?;
            // A group may run over the size, and is split only if it alone fills a batch.
            let room = if first == group { 2 } else { 1 };
            if entries >= room * BATCH_ENTRIES || bytes >= room * BATCH_BYTES {
                break;
            }
            let document = row.get_ref(1).map_err(failed)?.as_bytes().map_err(failed)?;
            let entry = serde_json::from_slice(document).map_err(failed)?;
            match groups.back_mut().filter(|_| first == group) {
                Some(last) => last.push(entry),
                None => groups.push_back(vec![entry]),
            }
            (group, entries, bytes) = (first, entries + 1, bytes + document.len());
            self.given += 1;
        }
        Ok(groups)
    }
}
