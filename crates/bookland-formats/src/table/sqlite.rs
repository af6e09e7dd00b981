//! The tables of an SQLite file, each as a sheet. Its views, triggers and functions are never run.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags, Rows};

use super::collections::{self, Collections, Id, Records};
use super::json::{self, Columns};
use super::row::{OwnedRow, Shape};
use super::workbook::chosen_sheet;
use super::{Each, Heading, Options};
use crate::input::{Encoding, Input};
use crate::limits::COLLECTIONS;
use crate::{Error, Result};

/// A longer blob is a picture or the like.
const LONGEST_BLOB: usize = 4096;
/// Calibre's types of identifier that get a column each.
const CALIBRE_TYPES: [&str; 4] = ["isbn", "issn", "ismn", "doi"];

fn damaged(cause: impl Display) -> Error {
    Error::malformed(format_args!(
        "the database cannot be read ({cause}); close the program that uses it, or copy it again"
    ))
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Opened as unchanging, it needs no lock and leaves no file beside it. That would miss what
/// a running program has only written to its log.
fn open(path: &Path) -> Result<Connection> {
    let path = std::fs::canonicalize(path)?;
    let has_log = ["-wal", "-journal"].iter().any(|ending| {
        let mut name = path.clone().into_os_string();
        name.push(ending);
        PathBuf::from(name).metadata().is_ok_and(|log| log.len() > 0)
    });
    let escaped: String =
        path.as_os_str().as_encoded_bytes().iter().map(|it| format!("%{it:02x}")).collect();
    let address = format!("file:{escaped}?{}", if has_log { "mode=ro" } else { "immutable=1" });
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let database = Connection::open_with_flags(address, flags).map_err(damaged)?;
    database
        .execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")
        .map_err(damaged)?;
    Ok(database)
}

fn texts(database: &Connection, query: &str) -> Result<Vec<String>> {
    let mut statement = database.prepare(query).map_err(damaged)?;
    let rows = statement.query_map([], |row| row.get(0)).map_err(damaged)?;
    rows.take(COLLECTIONS + 1).collect::<Result<_, _>>().map_err(damaged)
}

/// Those that are stored. One that is computed could take any time.
fn stored_columns(database: &Connection, table: &str) -> Result<Vec<String>> {
    texts(database, &format!("SELECT name FROM pragma_table_info('{}')", table.replace('\'', "''")))
}

pub(super) fn read(mut input: Input, options: &Options, each: Each<'_>) -> Result<()> {
    let (path, _copy) = match input.path() {
        Some(path) => (path.to_owned(), None),
        None => {
            let mut copy = tempfile::NamedTempFile::new()?;
            io::copy(&mut input, &mut copy)?;
            (copy.path().to_owned(), Some(copy))
        }
    };
    // Closing a file drops the locks that the process has on it.
    drop(input);
    let database = open(&path)?;
    let mut tables = texts(
        &database,
        "SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND name NOT GLOB 'sqlite_*'",
    )?;
    if tables.len() > COLLECTIONS {
        return Err(collections::too_many());
    }
    let has = |table: &str, wanted: &[&str]| {
        tables.iter().any(|it| it == table)
            && stored_columns(&database, table)
                .is_ok_and(|all| wanted.iter().all(|name| all.iter().any(|it| it == name)))
    };
    let is_calibre = has("books", &["id", "title"]) && has("identifiers", &["book", "type", "val"]);
    match chosen_sheet(&tables, options)? {
        Some(chosen) => tables = vec![tables.swap_remove(chosen)],
        None => tables.retain(|table| !is_calibre || table != "identifiers"),
    }
    let count = |name| {
        database
            .query_row(&format!("PRAGMA {name}"), [], |row| row.get::<_, u32>(0))
            .map_err(damaged)
    };
    let mut room = u64::from(count("page_count")?) * u64::from(count("page_size")?);
    let options = Options { sheet: None, ..options.clone() };
    for table in &tables {
        let columns = stored_columns(&database, table)?;
        let query = if is_calibre && table == "books" {
            calibre_query(&database, &columns)?
        } else {
            let columns: Vec<_> = columns.iter().map(|it| quoted(it)).collect();
            format!("SELECT {} FROM {} NOT INDEXED", columns.join(", "), quoted(table))
        };
        let mut statement = database.prepare(&query).map_err(damaged)?;
        let names = statement.column_names().map(str::to_owned).collect();
        let rows = statement.query([]).map_err(damaged)?;
        collections::read(
            &mut Table { name: table, names, paths: Vec::new(), rows, room: &mut room },
            &options,
            None,
            each,
        )?;
    }
    Ok(())
}

/// Calibre keeps the numbers apart from the books that they name. Its books have an old column
/// `isbn` too, which is nearly always empty.
fn calibre_query(database: &Connection, columns: &[String]) -> Result<String> {
    let used = texts(database, "SELECT DISTINCT lower(type) FROM identifiers WHERE type NOTNULL")?;
    let types =
        CALIBRE_TYPES.iter().filter(|it| **it == "isbn" || used.iter().any(|used| used == *it));
    let own = columns.iter().filter(|it| !CALIBRE_TYPES.contains(&it.as_str()));
    let (mut selected, mut joins) =
        (own.map(|it| format!("books.{}", quoted(it))).collect::<Vec<_>>(), String::new());
    for kind in types {
        let old = if columns.iter().any(|it| it == kind) {
            format!("books.{kind}")
        } else {
            "NULL".into()
        };
        selected.push(format!("coalesce({kind}.val, {old}) AS {kind}"));
        joins += &format!(
            " LEFT JOIN (SELECT book, group_concat(val, '; ') AS val FROM identifiers \
             WHERE lower(type) = '{kind}' GROUP BY book) AS {kind} ON {kind}.book = books.id"
        );
    }
    Ok(format!("SELECT {} FROM books NOT INDEXED{joins}", selected.join(", ")))
}

struct Table<'a> {
    name: &'a str,
    names: Vec<String>,
    paths: Vec<json::Path>,
    rows: Rows<'a>,
    /// Damaged pages can repeat without end, and no sound file has more rows than bytes.
    room: &'a mut u64,
}

impl Records for Table<'_> {
    fn next(&mut self, collections: &mut Collections, row: &mut OwnedRow) -> Result<Option<Id>> {
        let Some(values) = self.rows.next().map_err(damaged)? else { return Ok(None) };
        *self.room = self.room.checked_sub(1).ok_or_else(|| damaged("its rows do not end"))?;
        let id = collections.named(self.name)?;
        let collection = collections.get(id);
        row.restart(collection.count());
        let mut read = |columns: &mut Columns| {
            for (position, name) in self.names.iter().enumerate().skip(self.paths.len()) {
                self.paths.push(columns.positional(position, name)?);
            }
            // In a table of types and values, an ISBN is headed by its type.
            let named = |names: &[&str]| {
                self.names.iter().position(|it| names.contains(&&*it.to_lowercase()))
            };
            let kind = named(&["type", "scheme"]).and_then(|at| values.get::<_, String>(at).ok());
            let kind = kind.filter(|it| Heading::new(it).label().is_some());
            let typed = kind.zip(named(&["val", "value", "identifier"]));
            for (position, &path) in self.paths.iter().enumerate() {
                let path = match &typed {
                    Some((kind, at)) if *at == position => columns.child(json::Path::ROOT, kind)?,
                    _ => path,
                };
                put(columns, path, values.get_ref(position).map_err(damaged)?)?;
            }
            columns.fill(row).map(drop)
        };
        read(&mut collection.columns).map_err(|error| collection.place(error, row.number))?;
        Ok(Some(id))
    }
}

fn put(columns: &mut Columns, path: json::Path, value: ValueRef<'_>) -> Result<()> {
    match value {
        ValueRef::Integer(number) => columns.put(path, Shape::Number, &number.to_string()),
        ValueRef::Real(number) => columns.put(path, Shape::Number, &number.to_string()),
        ValueRef::Blob(bytes)
            if bytes.len() > LONGEST_BLOB || bytes.iter().any(u8::is_ascii_control) =>
        {
            Ok(())
        }
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => match &*Encoding::UTF8.decode(bytes) {
            text if json::opens_as_records(text) && json::fault(text).is_none() => {
                columns.put_json(path, text)
            }
            text => columns.put(path, Shape::Text, text),
        },
        ValueRef::Null => Ok(()),
    }
}
