//! The register as a list: all of it, or a search.

use bookland_id::{Block, Diagnoser, Number, Scheme};
use jiff::Timestamp;

use super::entry::{JOINS, select_from};
use super::{Entry, search, store};
use crate::db::{Dialect, ToValue, Tx, Value};
use crate::registry::registrant_listed;
use crate::{Actor, Page, Paging, RegistrantId, Registry, Result, State, text};

/// Which entries to list. All the conditions that are given must hold.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filter {
    /// A number in any spelling, a prefix, or words of a title, a name or a series.
    pub query: String,
    pub registrant: Option<RegistrantId>,
    pub block: Option<Block>,
    pub scheme: Option<Scheme>,
    pub state: Option<State>,
    pub changed_since: Option<Timestamp>,
    /// Only numbers that lack a record, or part of the minimum metadata.
    pub incomplete: bool,
    /// Only what the public may see.
    pub(crate) public: bool,
}

impl Registry {
    /// Entries by number or, for a search by words, in the order in which they were entered.
    pub fn list(&self, actor: &Actor, filter: &Filter, paging: Paging) -> Result<Page<Entry>> {
        let registrant = registrant_listed(actor, filter.registrant)?;
        self.db.read(|tx| list_in(tx, &Filter { registrant, ..filter.clone() }, paging))
    }
}

/// A `WHERE` clause in the making. Values are only ever parameters.
#[derive(Default)]
struct Conditions {
    clauses: Vec<String>,
    params: Vec<Value>,
}

impl Conditions {
    /// Adds a clause in which each `?` stands for the next of `values`.
    fn and(&mut self, clause: &str, values: &[&dyn ToValue]) {
        let mut clause = clause.to_owned();
        for value in values {
            self.params.push(value.to_value());
            clause = clause.replacen('?', &format!("${}", self.params.len()), 1);
        }
        self.clauses.push(clause);
    }

    fn within(&mut self, block: Block) {
        let (first, last) = (block.first().body(), block.last().body());
        self.and("n.scheme = ? AND n.body BETWEEN ? AND ?", &[&block.scheme(), &first, &last]);
    }

    fn narrow(&mut self, tx: &Tx, filter: &Filter) {
        if let Some(registrant) = filter.registrant {
            self.and("n.registrant_id = ?", &[&registrant]);
        }
        if let Some(block) = filter.block {
            self.within(block);
        }
        if let Some(scheme) = filter.scheme {
            self.and("n.scheme = ?", &[&scheme]);
        }
        if let Some(state) = filter.state {
            self.and("n.state = ?", &[&state]);
        }
        if let Some(since) = filter.changed_since {
            self.and("n.changed_at >= ?", &[&since]);
        }
        if filter.incomplete {
            self.and("n.state = 'assigned' AND COALESCE(p.incomplete, 1) = 1", &[]);
        }
        if filter.public {
            let today = store::day_key(tx.today());
            self.and("p.withdrawn = 0 AND (p.embargoed = 0 OR p.published_on <= ?)", &[&today]);
        }
    }

    fn select(mut self, tx: &Tx, from: &str, order: &str, paging: Paging) -> Result<Vec<Entry>> {
        self.params.push(paging.limit().to_value());
        let (clauses, limit) = (self.clauses.join(" AND "), self.params.len());
        let params: Vec<_> = self.params.iter().map(|value| value as &dyn ToValue).collect();
        select_from(tx, &format!("{from} WHERE {clauses} ORDER BY {order} LIMIT ${limit}"), &params)
    }
}

pub(crate) fn list_in(tx: &Tx, filter: &Filter, paging: Paging) -> Result<Page<Entry>> {
    let Some(query) = text::optional_line("query", Some(&filter.query))? else {
        return by_number(tx, filter, None, paging);
    };
    match numbers_meant(tx, &query) {
        Some(block) => by_number(tx, filter, Some(block), paging),
        None => by_words(tx, filter, &query, paging),
    }
}

fn numbers_meant(tx: &Tx, query: &str) -> Option<Block> {
    let number = Diagnoser::new(tx.ranges()).number_or_suspect(query);
    let prefix = || Block::parse(query).ok().filter(|_| query.len() > "979".len());
    number.ok().map(|(number, _)| number.into()).or_else(prefix)
}

fn by_number(
    tx: &Tx,
    filter: &Filter,
    block: Option<Block>,
    paging: Paging,
) -> Result<Page<Entry>> {
    let mut conditions = Conditions::default();
    // No two schemes share a body, so the body alone says where the last page ended.
    let body = paging.above();
    let ended = |scheme: &&Scheme| Number::from_body(**scheme, body.cast_unsigned()).is_some();
    let scheme = Scheme::ALL.iter().find(ended).map_or("", |scheme| scheme.as_str());
    conditions.and("(n.scheme, n.body) > (?, ?)", &[&scheme, &body]);
    conditions.narrow(tx, filter);
    if let Some(block) = block {
        conditions.within(block);
    }
    let entries =
        conditions.select(tx, &format!("numbers n {JOINS}"), "n.scheme, n.body", paging)?;
    Ok(paging.page(entries, |entry| entry.id.body().cast_signed()))
}

fn by_words(tx: &Tx, filter: &Filter, query: &str, paging: Paging) -> Result<Page<Entry>> {
    let Some((matches, terms)) = search::condition(tx.dialect(), query) else {
        return Ok(Page { items: Vec::new(), next: None });
    };
    let mut conditions = Conditions::default();
    conditions.and(matches, &[&terms]);
    conditions.and("search.rowid > ?", &[&paging.above()]);
    conditions.narrow(tx, filter);
    // CROSS JOIN makes SQLite start from the index of words.
    let join = if tx.dialect() == Dialect::Sqlite { "CROSS JOIN" } else { "JOIN" };
    let from = format!("search {join} numbers n ON n.product_id = search.rowid {JOINS}");
    let entries = conditions.select(tx, &from, "search.rowid", paging)?;
    Ok(paging.page(entries, |entry| entry.rows.map_or(0, |(_, product)| product.0)))
}
