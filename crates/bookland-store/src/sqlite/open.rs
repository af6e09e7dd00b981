//! Opening an SQLite file without harming what lies beside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::while_busy;
use crate::connection::Access;
use crate::patience::Wait;
use crate::{Error, Result};

const CACHED_STATEMENTS: usize = 256;

fn log_of(path: &Path) -> PathBuf {
    // SQLite follows a link before it adds the ending.
    let mut name = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()).into_os_string();
    name.push("-wal");
    name.into()
}

fn has_content(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.len() > 0)
}

/// SQLite deletes a log that it finds beside an empty database.
pub(crate) fn refuse_stray_log(path: &Path) -> Result<()> {
    let log = log_of(path);
    // In this order, since another process may be making the database: it writes the file first.
    if !has_content(&log) || has_content(path) {
        return Ok(());
    }
    Err(Error::failed(format!(
        "{} is there without its database, and may hold the only record of the latest numbers; \
         put the database back, or give the log the name that the database has now, with -wal after it",
        log.display()
    )))
}

/// A file that is read without locks, because its folder cannot be written to.
pub(super) struct Unlocked {
    path: PathBuf,
    changed: [Option<SystemTime>; 2],
}

impl Unlocked {
    fn new(path: &Path) -> Self {
        let changed = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        Self { path: path.to_owned(), changed: [changed(path), changed(&log_of(path))] }
    }

    /// Someone may have the same folder mounted for writing.
    pub fn check_unchanged(&self) -> Result<()> {
        match Self::new(&self.path).changed == self.changed {
            true => Ok(()),
            false => Err(Error::failed("it changed while it was read without a lock; try again")),
        }
    }

    fn open(&self) -> rusqlite::Result<Connection> {
        let escaped = |byte: &u8| match byte {
            b'\\' if cfg!(windows) => "/".to_owned(),
            b'/' => "/".to_owned(),
            _ => format!("%{byte:02X}"),
        };
        let path: String = self.path.as_os_str().as_encoded_bytes().iter().map(escaped).collect();
        // Only a connection that thinks itself alone can read a log without a file for its index.
        let (parameter, pragma) = match has_content(&log_of(&self.path)) {
            true if cfg!(windows) => ("vfs=win32-none", "PRAGMA locking_mode = EXCLUSIVE"),
            true => ("vfs=unix-none", "PRAGMA locking_mode = EXCLUSIVE"),
            false => ("immutable=1", ""),
        };
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let connection = Connection::open_with_flags(format!("file:{path}?{parameter}"), flags)?;
        connection.execute_batch(pragma).map(|()| connection)
    }
}

fn page_count(connection: &Connection) -> rusqlite::Result<i64> {
    connection.query_row("PRAGMA page_count", [], |row| row.get(0))
}

pub(super) fn open(
    path: &Path,
    access: Access,
    wait: &Wait<'_>,
) -> Result<(Connection, Option<Unlocked>)> {
    refuse_stray_log(path)?;
    // An absolute path is never taken for a `file:` URI, which could ask for a memory database.
    let path = std::path::absolute(path).map_err(Error::failed)?;
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(&path, flags)?;
    // SQLite opens a protected file for reading, and says nothing until the first change.
    if access == Access::Write && connection.is_readonly(rusqlite::MAIN_DB)? {
        return Err(Error::failed("it can only be read, since the file cannot be written to"));
    }
    connection.busy_timeout(wait.patience)?;
    let pages = match page_count(&connection) {
        Err(error)
            if matches!(
                error.sqlite_error_code(),
                Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen)
            ) =>
        {
            if access == Access::Write {
                return Err(Error::failed(
                    "it can only be read, since its folder cannot be written to",
                ));
            }
            drop(connection);
            let unlocked = Unlocked::new(&path);
            return Ok((configured(unlocked.open()?, access)?, Some(unlocked)));
        }
        pages => pages?,
    };
    let connection = configured(connection, access)?;
    let ours = "SELECT EXISTS (SELECT 1 FROM sqlite_master WHERE name = 'schema_version')";
    // Another program's database is left as it is.
    if pages == 0 || connection.query_row(ours, [], |row| row.get(0))? {
        let use_log = || connection.query_row("PRAGMA journal_mode = WAL", [], |_| Ok(()));
        match use_log() {
            // The copy that is kept before a migration has no log, and may be read-only.
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::ReadOnly) => {}
            Err(_) => while_busy(&connection, wait, use_log)?,
            Ok(()) => {}
        }
    }
    Ok((connection, None))
}

fn configured(connection: Connection, access: Access) -> Result<Connection> {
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
    Ok(connection)
}
