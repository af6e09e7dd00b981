//! Posted statements that go as one. Each statement costs the server an answer and a wake-up.

use std::borrow::Cow;
use std::fmt::Write;

use crate::db::Value;

/// One statement, or several that each touch a table of their own. The server runs those in any
/// order, and checks foreign keys when all have run.
pub(super) struct Parcel {
    /// `None` for a statement that must go alone.
    tables: Option<Vec<String>>,
    /// The clauses of `WITH`, each followed by a comma.
    earlier: String,
    last: String,
    params: Vec<Value>,
}

impl Parcel {
    pub(super) fn new(table: Option<&str>, sql: &str, params: &[Value]) -> Self {
        let tables = table.map(|table| vec![table.to_owned()]);
        Self { tables, earlier: String::new(), last: sql.to_owned(), params: params.to_vec() }
    }

    pub(super) fn takes(&self, table: Option<&str>) -> bool {
        let both = self.tables.as_ref().zip(table);
        both.is_some_and(|(tables, table)| tables.iter().all(|taken| taken != table))
    }

    pub(super) fn add(&mut self, table: Option<&str>, sql: &str, params: &[Value]) {
        let tables = self.tables.get_or_insert_default();
        let _ = write!(self.earlier, "part{} AS ({}),", tables.len(), self.last);
        tables.extend(table.map(str::to_owned));
        self.last = renumbered(sql, self.params.len());
        self.params.extend_from_slice(params);
    }

    pub(super) fn sql(&self) -> Cow<'_, str> {
        match self.earlier.strip_suffix(',') {
            Some(clauses) => format!("WITH {clauses} {}", self.last).into(),
            None => self.last.as_str().into(),
        }
    }

    pub(super) fn params(&self) -> &[Value] {
        &self.params
    }
}

/// `sql` with its parameters after the first `taken`.
fn renumbered(sql: &str, taken: usize) -> String {
    let mut pieces = sql.split('$');
    let mut shifted = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let _ = match piece[..piece.len() - rest.len()].parse::<usize>() {
            Ok(place) => write!(shifted, "${}{rest}", taken + place),
            Err(_) => write!(shifted, "${piece}"),
        };
    }
    shifted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn statements_for_different_tables_become_one() {
        let params = [1, 2, 3, 4].map(Value::Integer);
        let mut parcel = Parcel::new(Some("a"), "INSERT INTO a VALUES ($1)", &params[..1]);
        parcel.add(Some("b"), "UPDATE b SET x = $2 WHERE y IN ($1, $2)", &params[1..3]);
        parcel.add(Some("c"), "INSERT INTO c VALUES ($1)", &params[3..]);
        assert_eq!(
            parcel.sql(),
            "WITH part1 AS (INSERT INTO a VALUES ($1)),\
             part2 AS (UPDATE b SET x = $3 WHERE y IN ($2, $3)) INSERT INTO c VALUES ($4)"
        );
        assert_eq!(parcel.params(), params);
    }

    #[test]
    fn statements_whose_order_may_matter_stay_apart() {
        let parcel = Parcel::new(Some("a"), "INSERT INTO a VALUES (1)", &[]);
        assert!(parcel.takes(Some("b")));
        assert!(!parcel.takes(Some("a")));
        assert!(!parcel.takes(None));
        assert!(!Parcel::new(None, "SAVEPOINT attempt", &[]).takes(Some("b")));
    }
}
