use std::io::{Read, Write};

use bookland_id::Ranges;
use jiff::Timestamp;

use super::archive::{Line, Reader, Signpost};
use super::replaced::Replaced;
use super::{Copied, backup, resume};
use crate::actor::Need;
use crate::catalogue::search;
use crate::db::{Contents, Database, SCHEMA, Tx};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::{Actor, Error, Location, Result};

/// Rows held in memory before they are inserted. One may be a megabyte of an upload.
const BATCH_ROWS: usize = 64;

/// Writes a backup of the registry that is about to be replaced.
pub type WriteBackup<'a> = &'a dyn Fn(&mut dyn Write) -> Result<()>;

/// What to do if a registry is already there.
pub enum Existing<'a> {
    Refuse,
    /// Replace it. First the function must keep, for good, the backup of it that it is handed.
    Replace(&'a mut dyn FnMut(WriteBackup<'_>) -> Result<()>),
}

/// Makes a registry from a backup, whole or not at all.
///
/// The backup does not know what was issued after it was taken, so the registry gives no number
/// or block until [`Registry::resume`](crate::Registry::resume) has said how far each had got.
pub fn restore(
    location: &Location,
    ranges: Ranges<'static>,
    actor: &Actor,
    backup: impl Read,
    existing: Existing<'_>,
) -> Result<Copied> {
    actor.require(Need::Administer)?;
    let (reader, version, taken_at) = Reader::open(backup)?;
    let its_schema = SCHEMA.at(version).ok_or_else(|| {
        Error::storage("the backup was written by a newer Bookland; upgrade to restore it")
    })?;
    let database = Database::new(location, ranges);
    database.store.create()?;
    if let (Existing::Replace(_), Contents::Ours { .. }) =
        (&existing, database.read(|tx| Ok(SCHEMA.inspect(tx.store)?))?)
    {
        database.migrate(false)?;
    }
    database.write(|tx| {
        let replaced = clear(tx, location, existing)?;
        its_schema.apply(tx.store, 0)?;
        let copied = load(tx, reader, &its_schema.tables(), taken_at)?;
        SCHEMA.apply(tx.store, version)?;
        SCHEMA.update_statistics(tx.store)?;
        // The index of words differs by database, so a backup leaves it out.
        search::add_all(tx)?;
        replaced.map_or(Ok(()), |replaced| replaced.stay_above(tx, actor))?;
        let change = Change::new(Action::new("restored"), Subject::row("registry", 0));
        change.after(&copied).record(tx, actor)?;
        resume::suspend(tx, actor)?;
        Ok(copied)
    })
}

/// Empties the database, and gives what is kept of the registry that it held.
fn clear(tx: &Tx, location: &Location, existing: Existing<'_>) -> Result<Option<Replaced>> {
    match (SCHEMA.inspect(tx.store)?, existing) {
        (Contents::Nothing, _) => Ok(None),
        (Contents::SomethingElse, _) => Err(Error::NotARegistry(location.clone())),
        (Contents::Ours { .. }, Existing::Refuse) => Err(refusal!(
            Conflict,
            "registry-exists",
            "there is a registry at {location}; restore to another place, or say that it is to be replaced",
            location = location
        )),
        (Contents::Ours { .. }, Existing::Replace(keep)) => {
            keep(&|out| backup::write(tx, out).map(drop))?;
            let replaced = Replaced::note(tx)?;
            SCHEMA.drop_all(tx.store)?;
            Ok(Some(replaced))
        }
    }
}

fn load(
    tx: &Tx,
    mut reader: Reader<impl Read>,
    tables: &[&str],
    taken_at: Timestamp,
) -> Result<Copied> {
    let mut copied = Copied { taken_at, numbers: 0, rows: 0 };
    let mut line = reader.next()?;
    for &table in tables {
        // The file's names are only compared; those in the SQL are the schema's own.
        let columns = tx.store.columns(table)?;
        if !matches!(&line, Line::Signpost(Signpost::Table { name, columns: given }) if name == table && *given == columns)
        {
            return Err(reader.damaged(format!("the table {table} should start here")));
        }
        let (names, mut batch) = (columns.join(", "), vec![]);
        line = reader.next()?;
        while let Line::Row(values) = line {
            if values.len() != columns.len() {
                return Err(reader.damaged(format!("a row does not fit the table {table}")));
            }
            batch.extend(values);
            copied.rows += 1;
            copied.numbers += u64::from(table == "numbers");
            line = reader.next()?;
            if batch.len() == BATCH_ROWS * columns.len() || matches!(line, Line::Signpost(_)) {
                tx.insert_rows(table, &names, &batch)?;
                batch.clear();
            }
        }
        tx.store.follow_ids(table)?;
    }
    match line {
        Line::Signpost(Signpost::End { rows }) if rows == copied.rows => {
            reader.finish().map(|()| copied)
        }
        _ => Err(reader.damaged("its rows are not the ones that it counts")),
    }
}
