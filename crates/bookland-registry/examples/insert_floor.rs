//! The floor for the import benchmark: bare rows into SQLite, in batches, as durably as a registry.

use std::error::Error;

const BATCH: i64 = 2000;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [path, rows, bytes] = &args[..] else {
        return Err("give a file, rows and bytes a row".into());
    };
    let (rows, document): (i64, _) = (rows.parse()?, "x".repeat(bytes.parse()?));
    let mut db = rusqlite::Connection::open(path)?;
    db.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
         CREATE TABLE records (body INTEGER PRIMARY KEY, document TEXT NOT NULL)",
    )?;
    for first in (0..rows).step_by(BATCH as usize) {
        let batch = db.transaction()?;
        let mut insert = batch.prepare("INSERT INTO records VALUES (?, ?)")?;
        for body in first..rows.min(first + BATCH) {
            insert.execute((body, &document))?;
        }
        drop(insert);
        batch.commit()?;
    }
    Ok(())
}
