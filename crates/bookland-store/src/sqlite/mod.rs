mod open;

use std::path::Path;
use std::time::Duration;

use rusqlite::types::{Assign, ValueRef};
use rusqlite::{CachedStatement, ErrorCode, params_from_iter};

pub(crate) use self::open::refuse_stray_log;
use crate::connection::{Access, Connection, EachRow, Runs};
use crate::patience::Wait;
use crate::value::Row;
use crate::{Error, Query, Result, Value};

/// SQLite's own back-off grows to 100 ms, which lets a busy writer starve a waiting one.
const LOCK_POLL: Duration = Duration::from_millis(2);
const MOST_HELD: usize = 32;

pub(crate) struct Sqlite {
    connection: rusqlite::Connection,
    unlocked: Option<open::Unlocked>,
    /// Statements for an index of words, each with its table. They run together once their order
    /// could matter.
    held: Vec<(&'static str, String, Vec<Value>)>,
}

pub(crate) fn open(path: &Path, access: Access, wait: &Wait<'_>) -> Result<Sqlite> {
    let (connection, unlocked) = open::open(path, access, wait)?;
    Ok(Sqlite { connection, unlocked, held: Vec::new() })
}

/// Tries again for as long as another has the lock, and the caller cares to wait.
fn while_busy(
    connection: &rusqlite::Connection,
    wait: &Wait<'_>,
    attempt: impl Fn() -> rusqlite::Result<()>,
) -> Result<()> {
    connection.busy_timeout(Duration::ZERO)?;
    let result = loop {
        match attempt().map_err(Error::from) {
            Err(Error::Busy) if wait.check().is_ok() => std::thread::sleep(LOCK_POLL),
            result => break result,
        }
    };
    connection.busy_timeout(wait.patience)?;
    result
}

impl Sqlite {
    /// SQLite numbers `$2` by where it first stands, and `?2` as PostgreSQL would.
    fn prepare(&self, sql: &str) -> Result<CachedStatement<'_>> {
        Ok(self.connection.prepare_cached(&sql.replace('$', "?"))?)
    }

    fn catch_up_for(&mut self, sql: &str) -> Result<()> {
        // What was held before a savepoint must not be undone with it.
        let could_tell = |table| sql.contains(table) || sql.starts_with("SAVEPOINT");
        if self.held.iter().any(|(table, ..)| could_tell(table)) { self.catch_up() } else { Ok(()) }
    }
}

impl Connection for Sqlite {
    fn begin(&mut self, access: Access, wait: &Wait<'_>) -> Result<()> {
        self.confirm_snapshot()?;
        let run = |sql| self.connection.prepare_cached(sql)?.execute([]).map(drop);
        match access {
            Access::Read => Ok(run("BEGIN")?),
            Access::Write => while_busy(&self.connection, wait, || run("BEGIN IMMEDIATE")),
        }
    }

    fn confirm_snapshot(&self) -> Result<()> {
        self.unlocked.iter().try_for_each(open::Unlocked::check_unchanged)
    }

    fn script(&mut self, sql: &str) -> Result<()> {
        self.catch_up()?;
        Ok(self.connection.execute_batch(sql)?)
    }

    fn execute(&mut self, sql: &str, params: &[Value]) -> Result<u64> {
        self.catch_up_for(sql)?;
        Ok(self.prepare(sql)?.execute(params_from_iter(params))? as u64)
    }

    fn post_words(&mut self, table: &'static str, sql: &str, runs: Runs<'_, '_>) -> Result<()> {
        if runs.size_hint().0 + self.held.len() > MOST_HELD {
            return self.post(sql, runs);
        }
        self.held.extend(runs.map(|params| (table, sql.to_owned(), params.to_vec())));
        Ok(())
    }

    fn post(&mut self, sql: &str, runs: Runs<'_, '_>) -> Result<()> {
        self.catch_up_for(sql)?;
        let mut statement = self.prepare(sql)?;
        for params in runs {
            statement.execute(params_from_iter(params))?;
        }
        Ok(())
    }

    fn catch_up(&mut self) -> Result<()> {
        for (_, sql, params) in std::mem::take(&mut self.held) {
            self.prepare(&sql)?.execute(params_from_iter(params))?;
        }
        Ok(())
    }

    fn query(&mut self, sql: &str, params: &[Value], each: EachRow<'_>) -> Result<()> {
        self.catch_up_for(sql)?;
        let mut statement = self.prepare(sql)?;
        let mut cursor = statement.query(params_from_iter(params))?;
        while let Some(row) = cursor.next()?
            && each(owned_row(row)?)
        {}
        Ok(())
    }

    fn query_all(&mut self, queries: &[Query]) -> Result<Vec<Vec<Row>>> {
        let mut answers = Vec::with_capacity(queries.len());
        for alike in queries.chunk_by(|one, other| one.sql == other.sql) {
            self.catch_up_for(&alike[0].sql)?;
            let mut statement = self.prepare(&alike[0].sql)?;
            for query in alike {
                let rows = statement.query_and_then(params_from_iter(&query.params), owned_row)?;
                answers.push(rows.collect::<Result<_>>()?);
            }
        }
        Ok(answers)
    }
}

fn owned_row(row: &rusqlite::Row<'_>) -> Result<Row> {
    let mut values = Vec::with_capacity(row.as_ref().column_count());
    for column in 0..row.as_ref().column_count() {
        values.push(owned(row.get_ref(column)?)?);
    }
    Ok(values)
}

fn owned(value: ValueRef<'_>) -> Result<Value> {
    Ok(match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(integer) => Value::Integer(integer),
        ValueRef::Text(text) => Value::Text(String::from_utf8_lossy(text).into_owned()),
        ValueRef::Blob(bytes) => Value::Bytes(bytes.to_vec()),
        ValueRef::Real(real) => {
            return Err(Error::failed(format!("the database holds the fraction {real}")));
        }
    })
}

impl rusqlite::ToSql for Value {
    fn to_sql(&self, parameter: Assign<'_>) -> rusqlite::Result<()> {
        match self {
            Self::Null => parameter.assign_null(),
            Self::Integer(integer) => parameter.assign_int(*integer),
            Self::Text(text) => parameter.assign_transient_text(text),
            Self::Bytes(bytes) => parameter.assign_transient_blob(bytes),
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => Self::Busy,
            _ => Self::failed(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Database, Error, Location, Result, Tx, Value};

    #[test]
    fn a_log_without_its_database_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let [path, log] = ["moved.db", "moved.db-wal"].map(|name| folder.path().join(name));
        std::fs::write(&log, "the latest commits").unwrap();
        let db = Database::new(&Location::File(path.clone()));
        assert!(db.create().unwrap_err().to_string().contains("moved.db-wal") && !path.exists());
        std::fs::write(&path, "").unwrap();
        assert!(db.write(|tx| tx.script("CREATE TABLE notes (name TEXT)")).is_err());
        assert_eq!(std::fs::read_to_string(log).unwrap(), "the latest commits");
    }

    #[test]
    fn words_that_are_held_back_are_read_deleted_and_undone_like_any_rows() {
        let folder = tempfile::tempdir().unwrap();
        let location = Location::File(folder.path().join("words.db"));
        location.create_file().unwrap();
        let db = Database::new(&location);
        db.write(|tx| tx.script("CREATE VIRTUAL TABLE search USING fts5(words)")).unwrap();
        let add = |tx: &Tx, id: i64| {
            let values = [Value::Integer(id), Value::Text("word".into())];
            tx.insert_words("search", "rowid, words", "?, ?", &values)
        };
        let found = |tx: &Tx| tx.column("SELECT rowid FROM search WHERE search MATCH 'word'", &[]);
        let undone = |tx: &Tx, id| -> Result<()> { add(tx, id).and(Err(Error::failed("undone"))) };
        let work = |tx: &Tx| {
            add(tx, 1)?;
            assert_eq!(found(tx)?, [Value::Integer(1)]);
            add(tx, 2)?;
            tx.post("DELETE FROM search WHERE rowid = 2", &[])?;
            add(tx, 3)?;
            assert!(tx.attempt(|| undone(tx, 4)).is_err());
            add(tx, 5)
        };
        db.write(work).unwrap();
        assert!(db.write(|tx| undone(tx, 6)).is_err());
        assert_eq!(db.write(found).unwrap(), [1, 3, 5].map(Value::Integer));
    }
}
