//! The index of words by which products are found.

use bookland_record::{Record, fold};

use super::ProductId;
use crate::Result;
use crate::db::{Dialect, Tx};

/// Longer words are cut, in the index and in queries alike.
const MAX_WORD_CHARS: usize = 40;
const MAX_QUERY_WORDS: usize = 12;
/// A shorter word would be the start of too many others, and must match whole.
const MIN_PREFIX_CHARS: usize = 3;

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

fn indexed_words(record: &Record) -> String {
    let mut all = words(&record.search_text());
    all.sort_unstable();
    all.dedup();
    all.join(" ")
}

pub(crate) fn add(tx: &Tx, product: ProductId, record: &Record) -> Result<()> {
    let sql = match tx.dialect() {
        Dialect::Sqlite => "INSERT INTO search (rowid, words) VALUES ($1, $2)",
        Dialect::Postgres => {
            "INSERT INTO search (rowid, words) VALUES ($1, array_to_tsvector(string_to_array($2, ' ')))"
        }
    };
    tx.execute(sql, &[&product, &indexed_words(record)]).map(drop)
}

pub(crate) fn replace(tx: &Tx, product: ProductId, record: &Record) -> Result<()> {
    tx.execute("DELETE FROM search WHERE rowid = $1", &[&product])?;
    add(tx, product, record)
}

/// A condition on the table `search`, and the value for its `?`. `None` if the text has
/// no words.
pub(crate) fn condition(dialect: Dialect, text: &str) -> Option<(&'static str, String)> {
    let (condition, quote, prefix, and) = match dialect {
        Dialect::Sqlite => ("search MATCH ?", '"', "*", " AND "),
        Dialect::Postgres => {
            ("search.words @@ CAST(CAST(? AS TEXT) AS TSQUERY)", '\'', ":*", " & ")
        }
    };
    let terms = words(text).into_iter().take(MAX_QUERY_WORDS).map(|word| {
        let prefix = if word.chars().count() >= MIN_PREFIX_CHARS { prefix } else { "" };
        format!("{quote}{word}{quote}{prefix}")
    });
    let query = terms.collect::<Vec<_>>().join(and);
    (!query.is_empty()).then_some((condition, query))
}
