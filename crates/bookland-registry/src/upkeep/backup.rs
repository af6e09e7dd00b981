use std::io::Write;

use jiff::Timestamp;
use serde::Serialize;

use super::archive::{Signpost, Writer};
use crate::actor::Need;
use crate::db::{SCHEMA, Tx};
use crate::{Actor, Registry, Result};

/// What a backup holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Copied {
    pub taken_at: Timestamp,
    pub numbers: u64,
    pub rows: u64,
}

impl Registry {
    /// Writes the whole registry as it stands at one moment. Others can go on working meanwhile.
    pub fn backup(&self, actor: &Actor, out: impl Write) -> Result<Copied> {
        actor.require(Need::Administer)?;
        self.db.read(|tx| write(tx, out))
    }
}

pub(super) fn write(tx: &Tx, out: impl Write) -> Result<Copied> {
    let mut copied = Copied { taken_at: tx.now(), numbers: 0, rows: 0 };
    let mut writer = Writer::new(out);
    writer
        .line(&Signpost::BooklandBackup { schema: SCHEMA.version(), taken_at: copied.taken_at })?;
    for table in SCHEMA.tables() {
        let columns = tx.store.columns(table)?;
        let select = format!("SELECT {} FROM {table}", columns.join(", "));
        writer.line(&Signpost::Table { name: table.to_owned(), columns })?;
        tx.each_row(&select, &[], |row| {
            copied.rows += 1;
            copied.numbers += u64::from(table == "numbers");
            writer.line(row.rest())
        })?;
    }
    writer.line(&Signpost::End { rows: copied.rows })?;
    writer.finish()?;
    Ok(copied)
}
