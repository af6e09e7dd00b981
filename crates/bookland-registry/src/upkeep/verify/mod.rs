//! Proving that a registry is whole. It reads the tables as they are, trusting no other code.

mod intervals;
mod numbers;
mod withheld;

use serde::Serialize;

use crate::actor::Need;
use crate::db::{Dialect, SCHEMA, Tx};
use crate::message::message;
use crate::{Actor, Message, Registry, Result};

/// Something that cannot be so in a sound registry.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// The number, block or table that it is about.
    pub subject: String,
    #[serde(flatten)]
    pub message: Message,
}

/// How much was looked at, and how many faults were found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verified {
    pub blocks: u64,
    pub numbers: u64,
    pub faults: u64,
}

struct Findings<'a> {
    verified: Verified,
    report: &'a mut dyn FnMut(Fault),
}

impl Findings<'_> {
    fn fault(&mut self, subject: impl ToString, message: Message) {
        self.verified.faults += 1;
        (self.report)(Fault { subject: subject.to_string(), message });
    }
}

impl Registry {
    /// Checks one snapshot of the whole registry, and reports each fault as it is found.
    pub fn verify(&self, actor: &Actor, mut report: impl FnMut(Fault)) -> Result<Verified> {
        actor.require(Need::Oversee)?;
        let mut findings = Findings { verified: Verified::default(), report: &mut report };
        self.db.read(|tx| {
            if storage_is_sound(tx, &mut findings)? {
                let blocks = intervals::verify(tx, &mut findings)?;
                numbers::verify(tx, &blocks, &mut findings)?;
                withheld::verify(tx, &blocks, &mut findings)?;
            }
            Ok(())
        })?;
        Ok(findings.verified)
    }
}

/// Whether the database can be read well enough for the other checks to mean anything.
fn storage_is_sound(tx: &Tx, findings: &mut Findings<'_>) -> Result<bool> {
    if tx.dialect() == Dialect::Sqlite {
        // SQLite checks the index of words as this connection last saw it, unless a search comes first.
        let damage = tx
            .rows("SELECT rowid FROM search WHERE search MATCH 'none'", &[])
            .and_then(|_| tx.column("PRAGMA integrity_check", &[]));
        let mut damage: Vec<String> = damage.unwrap_or_else(|error| vec![error.to_string()]);
        damage.retain(|line| line != "ok");
        for cause in &damage {
            findings
                .fault("file", message!("file-damaged", "SQLite reports: {cause}", cause = cause));
        }
        if !damage.is_empty() {
            return Ok(false);
        }
        for table in tx.column::<String>("PRAGMA foreign_key_check", &[])? {
            findings.fault(table, message!("dangling", "a row refers to one that is gone"));
        }
    }
    for guard in SCHEMA.missing_guards(tx.store)? {
        findings.fault(guard, message!("guard-missing", "this trigger is gone or switched off"));
    }
    let unnumbered = "SELECT id FROM products p
        WHERE NOT EXISTS (SELECT 1 FROM numbers WHERE product_id = p.id)";
    tx.each_row(unnumbered, &[], |mut row| {
        let product = format!("product {}", row.take::<i64>()?);
        findings.fault(product, message!("product-unnumbered", "no number names it"));
        Ok(())
    })?;
    Ok(true)
}
