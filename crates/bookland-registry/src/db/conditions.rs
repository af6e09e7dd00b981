//! A `WHERE` clause made of only the conditions that were asked for, so that an index can serve it.

use bookland_store::numbered;

use super::{ToValue, Value};

/// Values are only ever parameters.
#[derive(Default)]
pub(crate) struct Conditions {
    clauses: Vec<String>,
    params: Vec<Value>,
}

/// A pattern for `LIKE … ESCAPE '!'` that finds `text` anywhere.
pub(crate) fn like(text: &str) -> String {
    format!("%{}%", text.replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}

impl Conditions {
    /// Gives `sql` with each `?` standing for the next of `values`.
    pub(crate) fn bind(&mut self, sql: &str, values: &[&dyn ToValue]) -> String {
        let sql = numbered(sql, self.params.len());
        self.params.extend(values.iter().map(|value| value.to_value()));
        sql
    }

    pub(crate) fn and(&mut self, clause: &str, values: &[&dyn ToValue]) {
        let clause = self.bind(clause, values);
        self.clauses.push(clause);
    }

    /// Adds a clause with one `?`, if there is a value for it.
    pub(crate) fn and_given(&mut self, clause: &str, value: Option<impl ToValue>) {
        if let Some(value) = value {
            self.and(clause, &[&value]);
        }
    }

    /// Hands `query` the end of a statement, from `WHERE` to `LIMIT`, and all its parameters.
    pub(crate) fn select<T>(
        mut self,
        order: &str,
        limit: usize,
        query: impl FnOnce(&str, &[&dyn ToValue]) -> T,
    ) -> T {
        let limit = self.bind("LIMIT ?", &[&limit]);
        let params: Vec<_> = self.params.iter().map(|value| value as &dyn ToValue).collect();
        query(&format!("WHERE {} ORDER BY {order} {limit}", self.clauses.join(" AND ")), &params)
    }
}
