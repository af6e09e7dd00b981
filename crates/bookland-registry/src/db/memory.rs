//! What a transaction has read, or soon will, and need not ask for again.

use std::collections::HashMap;

use super::{Query, Row};

/// How long an answer holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Life {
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
    pub last_ids: HashMap<&'static str, i64>,
    /// The steady queries that were used, if the transaction is one that callers share.
    pub habits: Option<Vec<Query>>,
    /// Counts the statements that may have changed something.
    pub writes: u64,
    /// To be asked along with the next query.
    expected: Vec<(Query, Life)>,
    answers: HashMap<Query, Answer>,
}

impl Memory {
    pub(super) fn expect(&mut self, query: Query, life: Life) {
        if !self.answers.contains_key(&query) {
            self.expected.push((query, life));
        }
    }

    pub(super) fn note_write(&mut self) {
        self.writes += 1;
        self.answers.retain(|_, answer| answer.life == Life::Steady);
    }

    pub(super) fn recall(&self, query: &Query) -> Option<Vec<Row>> {
        self.answers.get(query).map(|answer| answer.rows.clone())
    }

    /// The expected queries that are not among those being asked anyway.
    pub(super) fn riders(&mut self, asked: &[&Query]) -> Vec<(Query, Life)> {
        self.expected.drain(..).filter(|(query, _)| !asked.contains(&query)).collect()
    }

    pub(super) fn keep(&mut self, query: Query, rows: Vec<Row>, life: Life) {
        self.answers.insert(query, Answer { rows, life });
    }
}
