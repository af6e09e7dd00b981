//! The register as a list: all of it, or a search.

use bookland_id::{Block, Diagnoser, Number, Scheme};
use jiff::Timestamp;

use super::entry::{self, JOINS, select};
use super::{Entry, search, store};
use crate::actor::registrant_listed;
use crate::db::{Conditions, Tx};
use crate::{Actor, Page, Paging, RegistrantId, Registry, Result, State, blocks, text};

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

/// The conditions that are not about where in the order a number lies.
fn narrowed(tx: &Tx, filter: &Filter) -> Conditions {
    let mut conditions = Conditions::default();
    conditions.and_given("n.registrant_id = ?", filter.registrant);
    conditions.and_given("n.changed_at >= ?", filter.changed_since);
    // An index of some rows serves only a query that spells its condition out.
    match filter.state {
        Some(State::Void) => conditions.and("n.state = 'void'", &[]),
        state => conditions.and_given("n.state = ?", state),
    }
    if filter.incomplete {
        conditions.and("n.incomplete = 1", &[]);
    }
    if filter.public {
        let today = store::day_key(tx.today());
        conditions.and("p.withdrawn = 0 AND (t.embargoed = 0 OR p.published_on <= ?)", &[&today]);
    }
    conditions
}

/// Keeps to the filter's scheme and block and to `block`, from after the body `above`. The bounds
/// are met in one pair, since an index is entered at only one of several.
fn bound(conditions: &mut Conditions, filter: &Filter, block: Option<Block>, above: i64) {
    let blocks = || [filter.block, block].into_iter().flatten();
    let schemes: Vec<_> = blocks().map(Block::scheme).chain(filter.scheme).collect();
    if schemes.is_empty() {
        // No two schemes share a body, so the body alone says where the last page ended.
        let ended = |scheme: &&Scheme| Number::from_body(**scheme, above.cast_unsigned()).is_some();
        let scheme = Scheme::ALL.iter().find(ended).map_or("", |scheme| scheme.as_str());
        return conditions.and("(n.scheme, n.body) > (?, ?)", &[&scheme, &above]);
    }
    schemes.iter().for_each(|scheme| conditions.and("n.scheme = ?", &[scheme]));
    let above = blocks().map(|it| it.first().body().cast_signed() - 1).fold(above, i64::max);
    conditions.and("n.body > ?", &[&above]);
    conditions.and_given("n.body <= ?", blocks().map(|it| it.last().body()).min());
}

pub(crate) fn list_in(tx: &Tx, filter: &Filter, paging: Paging) -> Result<Page<Entry>> {
    let Some(query) = text::optional_line("query", Some(&filter.query))? else {
        return by_number(tx, filter, None, paging);
    };
    match numbers_meant(tx, &query)? {
        Some(block) => by_number(tx, filter, Some(block), paging),
        None => by_words(tx, filter, &query, paging),
    }
}

/// A number's entry, if the public may see it.
pub(crate) fn public_entry(tx: &Tx, number: Number) -> Result<Option<Entry>> {
    let filter = Filter { block: Some(number.into()), public: true, ..Filter::default() };
    Ok(list_in(tx, &filter, Paging::default())?.items.pop())
}

pub(crate) fn numbers_meant(tx: &Tx, query: &str) -> Result<Option<Block>> {
    let number = Diagnoser::new(tx.ranges()).number_or_suspect(query).ok();
    let number = number
        .map(|(number, _)| number)
        .filter(|it| !blocks::is_a_prefix_too(query, *it, tx.ranges()));
    let prefix = || Block::parse(query).ok().filter(|_| query.len() > "979".len());
    match number.map(Block::from) {
        Some(one) => Ok(Some(one)),
        None => Ok(short_prefix(tx, query)?.or_else(prefix)),
    }
}

/// A prefix of a block here that is written without its 978 or 979. Bare digits must spell the
/// whole of one, since they may as well be a title.
fn short_prefix(tx: &Tx, query: &str) -> Result<Option<Block>> {
    let rest = query.trim_start_matches("ISBN").trim();
    let is_parted = !rest.chars().all(char::is_numeric);
    for block in
        ["978", "979"].iter().filter_map(|start| Block::parse(&format!("{start}-{rest}")).ok())
    {
        let held = blocks::overlapping(tx, block)?.map(|holding| holding.block);
        if held.is_some_and(|held| held == block || is_parted && held.covers(block)) {
            return Ok(Some(block));
        }
    }
    Ok(None)
}

fn by_number(
    tx: &Tx,
    filter: &Filter,
    block: Option<Block>,
    paging: Paging,
) -> Result<Page<Entry>> {
    let mut conditions = narrowed(tx, filter);
    bound(&mut conditions, filter, block, paging.above());
    let entries = conditions
        .select("n.scheme, n.body", paging.limit(), |rest, params| select(tx, rest, params))?;
    Ok(paging.page(entries, |entry| entry.id.body().cast_signed()))
}

fn by_words(tx: &Tx, filter: &Filter, query: &str, paging: Paging) -> Result<Page<Entry>> {
    let Some(query) = search::Query::new(query, filter.registrant) else {
        return Ok(Page { items: Vec::new(), next: None });
    };
    let mut entries = Vec::new();
    for tier in search::tiers_above(tx, paging.above())? {
        let mut conditions = narrowed(tx, filter);
        bound(&mut conditions, filter, None, -1);
        let from = query.join(tx, tier, paging.above(), &mut conditions);
        let wanted = paging.limit() - entries.len();
        entries.extend(conditions.select("search.rowid", wanted, |rest, params| {
            entry::select_from(tx, &format!("{from} {JOINS} {rest}"), params)
        })?);
        if entries.len() == paging.limit() {
            break;
        }
    }
    Ok(paging.page(entries, |entry| entry.product_id.map_or(0, |product| product.0)))
}
