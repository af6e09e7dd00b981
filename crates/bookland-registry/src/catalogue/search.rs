//! The index of words by which products are found.
//!
//! Both databases gather every match of a prefix before they give the first. So products lie in
//! tiers by id, each eight times the size of the one before, and a word is indexed behind its
//! tier's digit. A common word fills a page from the first tier; a rare one has few matches in any.

use bookland_record::{Record, fold};

use super::{Entry, entry};
use crate::db::{Conditions, Dialect, ToValue, Tx};
use crate::ids::ProductId;
use crate::{MAX_PAGE_SIZE, RegistrantId, Result};

const FIRST_TIER: i64 = 512;
const TIER_GROWTH: i64 = 8;
/// Longer words are cut, in the index and in queries alike.
const MAX_WORD_CHARS: usize = 40;
/// Enough for the names of 1,000 contributors. Each is indexed once for every form, under the write lock.
const MAX_RECORD_WORDS: usize = 4000;
const MAX_QUERY_WORDS: usize = 12;
/// A shorter word would be the start of too many others, and must match whole.
const MIN_PREFIX_CHARS: usize = 3;
const MANY_WORD_BYTES: usize = 32 * 1024;
const ROOM_FOR_WORDS: &str =
    "SET LOCAL gin_pending_list_limit = '32MB'; SET LOCAL work_mem = '64MB'";

/// Scripts that put no spaces between words are indexed a character at a time.
fn stands_alone(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}')
}

/// Letters and digits only, so that no word can be taken for query syntax.
fn words(text: &str) -> Vec<String> {
    let folded = fold(text);
    let mut words = Vec::new();
    for run in folded.split(|c: char| !c.is_alphanumeric()) {
        for piece in run.split_inclusive(stands_alone) {
            let word = piece.trim_end_matches(stands_alone);
            words.push(word.chars().take(MAX_WORD_CHARS).collect());
            words.push(piece[word.len()..].to_owned());
        }
    }
    words.retain(|word: &String| !word.is_empty());
    words
}

fn tier(product: i64) -> u32 {
    (product / FIRST_TIER).checked_ilog(TIER_GROWTH).map_or(0, |log| log + 1)
}

/// The tiers that may hold a product whose id is above this one, in order.
pub(super) fn tiers_above(tx: &Tx, product: i64) -> Result<impl Iterator<Item = u32>> {
    let last: Option<i64> = tx.value("SELECT MAX(id) FROM products", &[])?;
    Ok(tier(product)..=tier(last.unwrap_or(0)))
}

/// The holder is indexed like a word, so a search of one's own titles reads nobody else's.
fn holder_term(registrant: RegistrantId) -> String {
    format!("r{registrant}")
}

/// What the index holds of one product.
pub(crate) struct Indexed {
    product: ProductId,
    terms: String,
}

impl Indexed {
    /// Forms of one title that follow each other have their words worked out once.
    pub(crate) fn all<'a>(
        products: impl IntoIterator<Item = (ProductId, Option<RegistrantId>, &'a Record)>,
    ) -> Vec<Self> {
        let (mut all, mut previous) = (Vec::<Self>::new(), None);
        for (product, holder, record) in products {
            let source = Some((tier(product.0), holder, &record.title));
            let terms = match all.last().filter(|_| source == previous) {
                Some(last) => last.terms.clone(),
                None => terms(tier(product.0), holder, record),
            };
            all.push(Self { product, terms });
            previous = source;
        }
        all
    }

    pub(crate) fn of(entries: &[Entry]) -> Vec<Self> {
        Self::all(
            entries
                .iter()
                .filter_map(|it| Some((it.product_id?, it.registrant, it.record.as_ref()?))),
        )
    }
}

fn terms(tier: u32, holder: Option<RegistrantId>, record: &Record) -> String {
    let mut all = words(&record.search_text());
    all.truncate(MAX_RECORD_WORDS);
    all.sort_unstable();
    all.dedup();
    let terms = all.iter().map(|word| format!("{tier}{word}")).chain(holder.map(holder_term));
    terms.collect::<Vec<_>>().join(" ")
}

/// PostgreSQL files its pending words whenever they pass a limit. Many are far quicker filed
/// together, so the limit is raised for all but the last product.
pub(crate) fn add(tx: &Tx, products: &[Indexed]) -> Result<()> {
    let bytes: usize = products.iter().map(|it| it.terms.len()).sum();
    if tx.dialect() == Dialect::Sqlite || bytes < MANY_WORD_BYTES {
        return insert(tx, products);
    }
    let (most, last) = products.split_at(products.len() - 1);
    let usual: String = tx.value("SELECT current_setting('gin_pending_list_limit')", &[])?;
    tx.script(ROOM_FOR_WORDS)?;
    insert(tx, most)?;
    tx.execute("SELECT set_config('gin_pending_list_limit', $1, true)", &[&usual])?;
    insert(tx, last)
}

fn insert(tx: &Tx, products: &[Indexed]) -> Result<()> {
    let shape = match tx.dialect() {
        Dialect::Sqlite => "?, ?",
        Dialect::Postgres => "?, array_to_tsvector(string_to_array(?, ' '))",
    };
    let values = products.iter().flat_map(|it| [it.product.to_value(), it.terms.to_value()]);
    Ok(tx.store.insert_words("search", "rowid, words", shape, &values.collect::<Vec<_>>())?)
}

pub(crate) fn replace(tx: &Tx, products: &[Indexed]) -> Result<()> {
    for indexed in products {
        tx.post("DELETE FROM search WHERE rowid = $1", &[&indexed.product])?;
    }
    add(tx, products)
}

/// Runs `work`, which adds very many products, without PostgreSQL's filing each one's words alone.
pub(crate) fn in_bulk(tx: &Tx, work: impl FnOnce() -> Result<()>) -> Result<()> {
    if tx.dialect() == Dialect::Sqlite {
        return work();
    }
    tx.script(ROOM_FOR_WORDS)?;
    work()?;
    tx.script("SELECT gin_clean_pending_list('search_by_word')")
}

/// Fills an empty index from the ledger.
pub(crate) fn add_all(tx: &Tx) -> Result<()> {
    in_bulk(tx, || {
        let mut last = 0;
        loop {
            let page = "WHERE n.product_id > $1 ORDER BY n.product_id LIMIT $2";
            let entries = entry::select(tx, page, &[&last, &MAX_PAGE_SIZE])?;
            let page = Indexed::of(&entries);
            let Some(end) = page.last() else { return Ok(()) };
            last = end.product.0;
            add(tx, &page)?;
        }
    })
}

/// Words that a product must all have, or have the start of.
pub(super) struct Query {
    words: Vec<String>,
    holder: Option<RegistrantId>,
}

impl Query {
    /// `None` if the text has no words.
    pub(super) fn new(text: &str, holder: Option<RegistrantId>) -> Option<Self> {
        let mut words = words(text);
        words.truncate(MAX_QUERY_WORDS);
        (!words.is_empty()).then_some(Self { words, holder })
    }

    /// The start of a `FROM` clause that joins `numbers n` to `search`: the matches in one tier
    /// whose ids are above `above`.
    pub(super) fn join(&self, tx: &Tx, tier: u32, above: i64, within: &mut Conditions) -> String {
        match tx.dialect() {
            Dialect::Sqlite => {
                let terms = self.terms(tier, '"', "*").join(" AND ");
                within.and("search MATCH ? AND search.rowid > ?", &[&terms, &above]);
                // CROSS JOIN makes SQLite start from the index of words.
                "search CROSS JOIN numbers n ON n.product_id = search.rowid".to_owned()
            }
            Dialect::Postgres => {
                within.and("search.rowid > ?", &[&above]);
                // `+ 0` and the OFFSETs keep PostgreSQL from walking a table in the order of its ids.
                within.bind(
                    "(SELECT rowid + 0 AS rowid FROM search
                      WHERE words @@ CAST(CAST(? AS TEXT) AS TSQUERY) ORDER BY 1 OFFSET 0) search,
                     LATERAL (SELECT * FROM numbers WHERE product_id = search.rowid OFFSET 0) n",
                    &[&self.terms(tier, '\'', ":*").join(" & ")],
                )
            }
        }
    }

    fn terms(&self, tier: u32, quote: char, prefix: &str) -> Vec<String> {
        let words = self.words.iter().enumerate().map(|(index, word)| {
            // Words such as "the" are in too many titles, and only the last may be half typed.
            let least = MIN_PREFIX_CHARS + usize::from(index + 1 < self.words.len());
            let prefix = if word.chars().count() >= least { prefix } else { "" };
            format!("{quote}{tier}{word}{quote}{prefix}")
        });
        words.chain(self.holder.map(holder_term)).collect()
    }
}
