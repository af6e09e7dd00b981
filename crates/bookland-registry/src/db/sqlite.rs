use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{CachedStatement, ErrorCode, OpenFlags, params_from_iter};

use super::{Access, Connection, EachRow, PATIENCE, Query, Row, Runs, Value};
use crate::{Error, Result};

/// SQLite's own back-off grows to 100 ms, which lets a busy writer starve a waiting one.
const LOCK_POLL: Duration = Duration::from_millis(2);
const CACHED_STATEMENTS: usize = 256;
/// SQLite writes out a segment of this table whenever a statement for another follows one for it.
const WORD_INDEX: &str = "search";
const MOST_HELD: usize = 32;

pub(super) struct Sqlite {
    connection: rusqlite::Connection,
    /// Statements for the index of words, which run together once their order could matter.
    held: Vec<(String, Vec<Value>)>,
}

pub(super) fn open(path: &Path, access: Access) -> Result<Sqlite> {
    // An absolute path is never taken for a `file:` URI, which could ask for a memory database.
    let path = std::path::absolute(path).map_err(Error::storage)?;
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
        if !self.held.is_empty() && sql.contains(WORD_INDEX) { self.catch_up() } else { Ok(()) }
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

    fn post(&mut self, table: Option<&str>, sql: &str, runs: Runs<'_, '_>) -> Result<()> {
        if table == Some(WORD_INDEX) && runs.size_hint().0 + self.held.len() <= MOST_HELD {
            self.held.extend(runs.map(|params| (sql.to_owned(), params.to_vec())));
            return Ok(());
        }
        if table.is_none_or(|table| table == WORD_INDEX) {
            self.catch_up()?;
        }
        let mut statement = self.prepare(sql)?;
        for params in runs {
            statement.execute(params_from_iter(params))?;
        }
        Ok(())
    }

    fn catch_up(&mut self) -> Result<()> {
        for (sql, params) in std::mem::take(&mut self.held) {
            self.prepare(&sql)?.execute(params_from_iter(params))?;
        }
        Ok(())
    }

    fn query(&mut self, sql: &str, params: &[Value], each: EachRow<'_>) -> Result<()> {
        self.catch_up_for(sql)?;
        let mut statement = self.prepare(sql)?;
        let mut cursor = statement.query(params_from_iter(params))?;
        while let Some(row) = cursor.next()? {
            each(owned_row(row)?)?;
        }
        Ok(())
    }

    fn query_all(&mut self, queries: &[&Query]) -> Result<Vec<Vec<Row>>> {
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
    Ok(Row::new(values))
}

fn owned(value: ValueRef<'_>) -> Result<Value> {
    Ok(match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(integer) => Value::Integer(integer),
        ValueRef::Text(text) => Value::Text(String::from_utf8_lossy(text).into_owned()),
        ValueRef::Blob(bytes) => Value::Bytes(bytes.to_vec()),
        ValueRef::Real(real) => {
            return Err(Error::storage(format!("the registry holds the fraction {real}")));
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
        Self::storage(error)
    }
}

#[cfg(test)]
mod tests {
    use bookland_id::Ranges;

    use crate::db::{Database, Location, ToValue, Tx, migrate};
    use crate::{Error, Result};

    fn database() -> (tempfile::TempDir, Database) {
        let folder = tempfile::tempdir().unwrap();
        let location = Location::File(folder.path().join("bookland.db"));
        location.create_file().unwrap();
        let db = Database::new(&location, Ranges::BUNDLED);
        migrate::run(&db, migrate::MIGRATIONS, true).unwrap();
        (folder, db)
    }

    #[test]
    fn words_that_are_held_back_are_read_deleted_and_undone_like_any_rows() {
        let (_folder, db) = database();
        let add = |tx: &Tx, id: i64| {
            tx.insert_rows("search", "rowid, words", &[id.to_value(), "word".to_value()])
        };
        let found =
            |tx: &Tx| tx.column::<i64>("SELECT rowid FROM search WHERE search MATCH 'word'", &[]);
        let undone = |tx: &Tx, id| -> Result<()> { add(tx, id).and(Err(Error::storage("undone"))) };
        let work = |tx: &Tx| {
            add(tx, 1)?;
            assert_eq!(found(tx)?, [1]);
            add(tx, 2)?;
            tx.post("DELETE FROM search WHERE rowid = 2", &[])?;
            add(tx, 3)?;
            assert!(tx.attempt(|| undone(tx, 4)).is_err());
            add(tx, 5)
        };
        db.write(work).unwrap();
        assert!(db.write(|tx| undone(tx, 6)).is_err());
        assert_eq!(db.write(found).unwrap(), [1, 3, 5]);
    }

    #[test]
    fn a_scheme_does_not_lure_a_query_from_the_index_that_narrows_it() {
        let (_folder, db) = database();
        for (condition, index) in [
            ("state = 'assigned'", "PRIMARY KEY"),
            ("registrant_id = 1", "INDEX numbers_by_registrant "),
            ("state = 'void'", "INDEX void_numbers "),
            ("incomplete = 1", "INDEX incomplete_numbers "),
            ("registrant_id = 1 AND state = 'void'", "INDEX void_numbers_by_registrant "),
            ("registrant_id = 1 AND incomplete = 1", "INDEX incomplete_numbers_by_registrant "),
        ] {
            for rest in ["", "AND body > 5 ORDER BY scheme, body", "AND body BETWEEN 5 AND 9"] {
                let sql = format!(
                    "EXPLAIN QUERY PLAN SELECT * FROM numbers WHERE {condition} AND scheme = 'isbn' {rest}"
                );
                let plan = db.read(|tx| tx.rows(&sql, &[])).unwrap();
                let plan = format!("{:?}", plan.iter().map(|row| row.rest()).collect::<Vec<_>>());
                assert!(plan.contains(index), "{sql}: {plan}");
            }
        }
    }
}
