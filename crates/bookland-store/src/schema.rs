//! What a program's migrations declare, and the work that goes over every table.

use crate::{Dialect, Result, Tx, Value};

/// Every version of a program's tables. They must include `schema_version`.
#[derive(Clone, Copy)]
pub struct Schema<'a> {
    pub migrations: &'a [Migration],
    /// A table by which the program knows a database of its own.
    pub landmark: &'static str,
    /// The tables that are made from the others, and that a backup leaves out.
    pub derived: &'static str,
}

/// One version's changes. Tables are written once; triggers and search differ by database.
#[derive(Clone, Copy)]
pub struct Migration {
    /// `{id}`, `{bytes}`, `{key}` and `{clustered}` stand for each database's own words.
    pub scripts: &'static [&'static str],
    /// The tables that it makes and that a backup holds, each after those that it refers to.
    pub tables: &'static str,
    pub sqlite: Own,
    pub postgres: Own,
    /// Brings the rows along, once the scripts have run.
    pub convert: Option<fn(&Tx) -> Result<()>>,
}

/// What a migration makes on one database.
#[derive(Clone, Copy)]
pub struct Own {
    pub script: &'static str,
    /// The triggers that [`Schema::missing_guards`] looks for.
    pub guards: &'static str,
    pub functions: &'static str,
}

impl Own {
    pub const NOTHING: Self = Self { script: "", guards: "", functions: "" };
}

/// What a database turns out to hold.
pub enum Contents {
    Nothing,
    Ours { version: usize },
    SomethingElse,
}

impl Migration {
    pub fn own(&self, dialect: Dialect) -> Own {
        match dialect {
            Dialect::Sqlite => self.sqlite,
            Dialect::Postgres => self.postgres,
        }
    }
}

fn names(tx: &Tx, sqlite: &str, postgres: &str, params: &[Value]) -> Result<Vec<String>> {
    let sql = if tx.dialect() == Dialect::Sqlite { sqlite } else { postgres };
    let name = |value| if let Value::Text(name) = value { Some(name) } else { None };
    Ok(tx.column(sql, params)?.into_iter().filter_map(name).collect())
}

impl Schema<'_> {
    pub fn version(&self) -> usize {
        self.migrations.len()
    }

    /// The schema as it was at an earlier version.
    pub fn at(&self, version: usize) -> Option<Self> {
        Some(Self { migrations: self.migrations.get(..version)?, ..*self })
    }

    /// The tables that hold data of their own, each after those that it refers to.
    pub fn tables(&self) -> Vec<&'static str> {
        self.migrations.iter().flat_map(|migration| migration.tables.split_whitespace()).collect()
    }

    pub fn inspect(&self, tx: &Tx) -> Result<Contents> {
        let tables = names(
            tx,
            "SELECT name FROM sqlite_master WHERE type = 'table'",
            "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()",
            &[],
        )?;
        let has = |name| tables.iter().any(|table| table == name);
        Ok(if tables.is_empty() {
            Contents::Nothing
        } else if has("schema_version") && has(self.landmark) {
            let version = tx.highest("version", "schema_version")?;
            Contents::Ours { version: version.try_into().unwrap_or(usize::MAX) }
        } else {
            Contents::SomethingElse
        })
    }

    /// The triggers that the migrations made and that are gone or switched off.
    pub fn missing_guards(&self, tx: &Tx) -> Result<Vec<&'static str>> {
        let present = names(
            tx,
            "SELECT name FROM sqlite_master WHERE type = 'trigger'",
            "SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A') AND pg_table_is_visible(tgrelid)",
            &[],
        )?;
        let guards = self.own(tx).flat_map(|own| own.guards.split_whitespace());
        Ok(guards.filter(|guard| !present.iter().any(|name| name == guard)).collect())
    }

    /// Leaves the database as it was before the first migration.
    pub fn drop_all(&self, tx: &Tx) -> Result<()> {
        let others = self.derived.split_whitespace().chain(["schema_version"]);
        for table in self.tables().into_iter().rev().chain(others) {
            tx.script(&format!("DROP TABLE IF EXISTS {table}"))?;
        }
        let mut functions = self.own(tx).flat_map(|own| own.functions.split_whitespace());
        functions.try_for_each(|name| tx.script(&format!("DROP FUNCTION IF EXISTS {name}")))
    }

    /// After many rows came at once, lets PostgreSQL plan for the tables as they now are.
    pub fn update_statistics(&self, tx: &Tx) -> Result<()> {
        let tables: Vec<_> = self.derived.split_whitespace().chain(self.tables()).collect();
        match tx.dialect() {
            Dialect::Sqlite => Ok(()),
            Dialect::Postgres => tx.script(&format!("ANALYZE {}", tables.join(", "))),
        }
    }

    fn own(&self, tx: &Tx) -> impl Iterator<Item = Own> {
        self.migrations.iter().map(|migration| migration.own(tx.dialect()))
    }
}

impl Tx {
    pub fn columns(&self, table: &str) -> Result<Vec<String>> {
        names(
            self,
            "SELECT name FROM pragma_table_info($1) ORDER BY cid",
            "SELECT CAST(attname AS TEXT) FROM pg_attribute
             WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum",
            &[Value::Text(table.to_owned())],
        )
    }

    /// After rows came with their own ids, makes new ids follow them. SQLite does so by itself.
    pub fn follow_ids(&self, table: &str) -> Result<()> {
        if self.dialect() == Dialect::Sqlite || !self.columns(table)?.iter().any(|it| it == "id") {
            return Ok(());
        }
        self.script(&format!(
            "SELECT setval(pg_get_serial_sequence('{table}', 'id'), MAX(id)) FROM {table}"
        ))
    }
}
