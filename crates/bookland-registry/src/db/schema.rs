//! What the migrations declare, for the work that goes over every table.

use super::migrate::Migration;
use super::{Dialect, Tx};
use crate::Result;

/// The tables that hold data of their own, each after those that it refers to.
pub(crate) fn tables(migrations: &[Migration]) -> Vec<&'static str> {
    migrations.iter().flat_map(|migration| migration.tables.split_whitespace()).collect()
}

pub(crate) fn columns(tx: &Tx, table: &str) -> Result<Vec<String>> {
    let sql = match tx.dialect() {
        Dialect::Sqlite => "SELECT name FROM pragma_table_info($1) ORDER BY cid",
        Dialect::Postgres => {
            "SELECT CAST(attname AS TEXT) FROM pg_attribute
             WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum"
        }
    };
    tx.column(sql, &[&table])
}

/// The triggers that the migrations made and that are gone or switched off.
pub(crate) fn missing_guards(tx: &Tx, migrations: &[Migration]) -> Result<Vec<&'static str>> {
    let sql = match tx.dialect() {
        Dialect::Sqlite => "SELECT name FROM sqlite_master WHERE type = 'trigger'",
        Dialect::Postgres => {
            "SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A') AND pg_table_is_visible(tgrelid)"
        }
    };
    let present: Vec<String> = tx.column(sql, &[])?;
    let guards = migrations.iter().flat_map(|it| it.own(tx.dialect()).guards.split_whitespace());
    Ok(guards.filter(|guard| !present.iter().any(|name| name == guard)).collect())
}

/// Leaves the database as it was before the first migration.
pub(crate) fn drop_all(tx: &Tx, migrations: &[Migration]) -> Result<()> {
    for table in tables(migrations).into_iter().rev().chain(["search", "schema_version"]) {
        tx.script(&format!("DROP TABLE IF EXISTS {table}"))?;
    }
    for function in
        migrations.iter().flat_map(|it| it.own(tx.dialect()).functions.split_whitespace())
    {
        tx.script(&format!("DROP FUNCTION IF EXISTS {function}"))?;
    }
    Ok(())
}

/// After many rows came at once, lets PostgreSQL plan for the tables as they now are.
pub(crate) fn update_statistics(tx: &Tx, migrations: &[Migration]) -> Result<()> {
    match tx.dialect() {
        Dialect::Sqlite => Ok(()),
        Dialect::Postgres => {
            tx.script(&format!("ANALYZE search, {}", tables(migrations).join(", ")))
        }
    }
}

/// After rows came with their own ids, makes new ids follow them. SQLite does so by itself.
pub(crate) fn follow_ids(tx: &Tx, table: &str) -> Result<()> {
    if tx.dialect() == Dialect::Sqlite || !columns(tx, table)?.iter().any(|it| it == "id") {
        return Ok(());
    }
    tx.script(&format!(
        "SELECT setval(pg_get_serial_sequence('{table}', 'id'), MAX(id)) FROM {table}"
    ))
}
