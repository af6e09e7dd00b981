use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{CachedStatement, ErrorCode, OpenFlags, params_from_iter};

use crate::connection::{Access, Connection, EachRow, PATIENCE, Runs};
use crate::value::Row;
use crate::{Error, Query, Result, Value};

/// SQLite's own back-off grows to 100 ms, which lets a busy writer starve a waiting one.
const LOCK_POLL: Duration = Duration::from_millis(2);
const CACHED_STATEMENTS: usize = 256;
const MOST_HELD: usize = 32;

pub(crate) struct Sqlite {
    connection: rusqlite::Connection,
    /// Statements for an index of words, each with its table. They run together once their order
    /// could matter.
    held: Vec<(&'static str, String, Vec<Value>)>,
}

pub(crate) fn open(path: &Path, access: Access) -> Result<Sqlite> {
    // An absolute path is never taken for a `file:` URI, which could ask for a memory database.
    let path = std::path::absolute(path).map_err(Error::failed)?;
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = rusqlite::Connection::open_with_flags(path, flags)?;
    connection.busy_handler(Some(|polls: i32| {
        std::thread::sleep(LOCK_POLL);
        LOCK_POLL * polls.unsigned_abs() < PATIENCE
    }))?;
    connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
    // Otherwise a statement is compiled again whenever its parameters change.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON;
         PRAGMA cache_size = -16384; PRAGMA journal_size_limit = 67108864;
         PRAGMA wal_autocheckpoint = 8000",
    )?;
    // A statement with a trigger first copies each page that it changes, and a file is slow for
    // that. Readers keep the file, for large sorts.
    if access == Access::Write {
        connection.execute_batch("PRAGMA temp_store = MEMORY")?;
    }
    let pages: i64 = connection.query_row("PRAGMA page_count", [], |row| row.get(0))?;
    let ours = "SELECT EXISTS (SELECT 1 FROM sqlite_master WHERE name = 'schema_version')";
    // Another program's database is left as it is.
    if pages == 0 || connection.query_row(ours, [], |row| row.get(0))? {
        use_write_ahead_log(&connection)?;
    }
    Ok(Sqlite { connection, held: Vec::new() })
}

/// Changing the journal mode does not wait for other processes, so the waiting is done here.
fn use_write_ahead_log(connection: &rusqlite::Connection) -> Result<()> {
    let start = Instant::now();
    loop {
        match connection.query_row("PRAGMA journal_mode = WAL", [], |_| Ok(())) {
            Err(error)
                if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
                    && start.elapsed() < PATIENCE =>
            {
                std::thread::sleep(LOCK_POLL);
            }
            result => return Ok(result?),
        }
    }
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
    fn begin(&mut self, access: Access) -> Result<()> {
        let sql = match access {
            Access::Read => "BEGIN",
            Access::Write => "BEGIN IMMEDIATE",
        };
        self.execute(sql, &[]).map(drop)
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
        Self::failed(error)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Database, Error, Location, Result, Tx, Value};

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
