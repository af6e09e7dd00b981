//! What a transaction has read, or soon will, and need not ask for again.

use std::borrow::Cow;
use std::collections::HashMap;

use super::transaction::values;
use super::{Dialect, Row, ToValue, Tx, Value};
use crate::Result;

/// A `SELECT` and its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Query {
    pub(super) sql: Cow<'static, str>,
    pub(super) params: Vec<Value>,
}

impl Query {
    pub(crate) fn new(sql: impl Into<Cow<'static, str>>, params: &[&dyn ToValue]) -> Self {
        Self { sql: sql.into(), params: values(params) }
    }
}

/// How long an answer holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Life {
    UntilWrite,
    /// To the end of the transaction.
    Steady,
}

struct Answer {
    rows: Vec<Row>,
    life: Life,
}

#[derive(Default)]
pub(super) struct Memory {
    last_ids: HashMap<&'static str, i64>,
    /// The steady queries that were used, if the transaction is one that callers share.
    habits: Option<Vec<Query>>,
    /// Counts the statements that may have changed something.
    writes: u64,
    /// To be asked along with the next query.
    expected: Vec<(Query, Life)>,
    answers: HashMap<Query, Answer>,
}

impl Memory {
    pub(super) fn note_write(&mut self) {
        self.writes += 1;
        self.answers.retain(|_, answer| answer.life == Life::Steady);
    }

    fn recall(&self, query: &Query) -> Option<Vec<Row>> {
        self.answers.get(query).map(|answer| answer.rows.clone())
    }

    /// The expected queries that are not among those being asked anyway.
    fn riders(&mut self, asked: &[&Query]) -> Vec<(Query, Life)> {
        self.expected.drain(..).filter(|(query, _)| !asked.contains(&query)).collect()
    }

    fn keep(&mut self, query: Query, rows: Vec<Row>, life: Life) {
        self.answers.insert(query, Answer { rows, life });
    }
}

impl Tx<'_> {
    /// Makes it one that callers share. They will probably need the steady rows that the last
    /// such transaction did.
    pub(super) fn shared(self, habits: Vec<Query>) -> Self {
        self.memory.borrow_mut().habits = Some(Vec::new());
        habits.into_iter().for_each(|query| self.expect_for(query, Life::Steady));
        self
    }

    pub(super) fn habits(&self) -> Vec<Query> {
        self.memory.borrow_mut().habits.take().unwrap_or_default()
    }

    /// Rises with each statement that may have changed something.
    pub(super) fn writes(&self) -> u64 {
        self.memory.borrow().writes
    }

    /// Takes `count` ids for new rows and gives the first. Every row of the table must get its id
    /// here; the write lock then keeps them apart.
    pub(crate) fn new_ids(&self, table: &'static str, count: usize) -> Result<i64> {
        let known = self.memory.borrow().last_ids.get(table).copied();
        let last = match known {
            Some(last) => last,
            None => {
                let highest =
                    self.steady_row(Query::new(format!("SELECT MAX(id) FROM {table}"), &[]))?;
                highest.map(|mut row| row.take::<Option<i64>>()).transpose()?.flatten().unwrap_or(0)
            }
        };
        self.memory.borrow_mut().last_ids.insert(table, last + count as i64);
        Ok(last + 1)
    }

    /// Says that `query` will soon be [asked](Self::ask). Where round trips count, it travels with
    /// the next one that is, and its answer is kept until something is written.
    pub(crate) fn expect(&self, query: Query) {
        self.expect_for(query, Life::UntilWrite);
    }

    fn expect_for(&self, query: Query, life: Life) {
        let mut memory = self.memory.borrow_mut();
        if self.dialect() == Dialect::Postgres && !memory.answers.contains_key(&query) {
            memory.expected.push((query, life));
        }
    }

    /// Every row of a query that may have been [expected](Self::expect).
    pub(crate) fn ask(&self, query: &Query) -> Result<Vec<Row>> {
        Ok(self.ask_all(std::slice::from_ref(query))?.pop().unwrap_or_default())
    }

    /// The first row of each query, for the price of one round trip.
    pub(crate) fn first_rows(&self, queries: &[Query]) -> Result<Vec<Option<Row>>> {
        Ok(self.ask_all(queries)?.into_iter().map(|rows| rows.into_iter().next()).collect())
    }

    fn ask_all(&self, queries: &[Query]) -> Result<Vec<Vec<Row>>> {
        let mut memory = self.memory.borrow_mut();
        let known: Vec<_> = queries.iter().map(|query| memory.recall(query)).collect();
        let unknown = queries.iter().zip(&known).filter(|(_, rows)| rows.is_none());
        let mut asked: Vec<_> = unknown.map(|(query, _)| query).collect();
        let mut answers = Vec::new();
        if !asked.is_empty() {
            let (riders, own) = (memory.riders(&asked), asked.len());
            asked.extend(riders.iter().map(|(query, _)| query));
            answers = self.with(|connection| connection.query_all(&asked))?;
            for ((query, life), rows) in riders.into_iter().zip(answers.drain(own..)) {
                memory.keep(query, rows, life);
            }
        }
        let mut answers = answers.into_iter();
        Ok(known.into_iter().filter_map(|rows| rows.or_else(|| answers.next())).collect())
    }

    /// The first row of a query whose answer no shared transaction changes, and that each of them
    /// therefore reads once.
    pub(crate) fn steady_row(&self, query: Query) -> Result<Option<Row>> {
        let rows = self.ask(&query)?;
        let memory = &mut *self.memory.borrow_mut();
        if let Some(habits) = memory.habits.as_mut().filter(|habits| !habits.contains(&query)) {
            habits.push(query.clone());
            memory.keep(query, rows.clone(), Life::Steady);
        }
        Ok(rows.into_iter().next())
    }
}
