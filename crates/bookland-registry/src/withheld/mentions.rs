//! Listed and held numbers.

use bookland_id::word_enum;
use bookland_id::{Block, Number};

use super::{Source, released, spans};
use crate::Result;
use crate::db::Tx;

word_enum! {
    pub(crate) enum Mention {
        Listed = "listed",
        Held = "held",
    }
}

/// Whether more is known of a number than a mention says. A reserved number can still be held,
/// since a damaged row may have given it a title.
fn is_settled(scheme: &str, kind: &str, body: &str) -> String {
    format!(
        "(EXISTS (SELECT 1 FROM sightings s WHERE s.scheme = {scheme} AND s.body = {body})
         OR EXISTS (SELECT 1 FROM numbers n WHERE n.scheme = {scheme} AND n.body = {body}
             AND ({kind} = 'listed' OR n.product_id IS NOT NULL OR n.state = 'void')))"
    )
}

/// Lists or holds numbers, which are in order. A release stands against the same file's word.
pub(crate) fn add(tx: &Tx, kind: Mention, mentioned: &[(Number, Source)]) -> Result<()> {
    let numbers: Vec<_> = mentioned.iter().map(|(number, _)| *number).collect();
    let mut were_sighted = Vec::new();
    for (span, listed) in spans(&numbers).filter(|_| kind == Mention::Listed) {
        let unexplained = "SELECT body FROM sightings
            WHERE scheme = $1 AND body BETWEEN $2 AND $3 AND unexplained = 1 ORDER BY body";
        let unexplained = tx.numbers_within(span, unexplained)?.into_iter();
        were_sighted.extend(unexplained.filter(|number| listed.binary_search(number).is_ok()));
    }
    let explain = "DELETE FROM sightings WHERE scheme = $1 AND body IN ({bodies})";
    tx.post_for_all(&were_sighted, explain, &[])?;
    let insert = format!(
        "INSERT INTO mentions (scheme, kind, body, released, was_sighted, file, place)
         SELECT CAST($1 AS TEXT), CAST($2 AS TEXT), CAST($3 AS BIGINT), 0, CAST($4 AS BIGINT),
             CAST($5 AS TEXT), CAST($6 AS TEXT)
         WHERE NOT {}
         ON CONFLICT (scheme, kind, body) DO UPDATE
         SET released = 0, file = excluded.file, place = excluded.place
         WHERE mentions.released = 1 AND (mentions.file <> excluded.file
             OR mentions.kind = 'held' AND mentions.place <> excluded.place)",
        is_settled("$1", "$2", "$3")
    );
    for (number, source) in mentioned {
        let (was_sighted, [file, place]) =
            (were_sighted.binary_search(number).is_ok(), source.to_columns());
        tx.post(&insert, &[&number.scheme(), &kind, &number.body(), &was_sighted, &file, &place])?;
    }
    spans(&numbers).try_for_each(|(span, _)| released::take_withheld(tx, span))
}

fn delete_settled() -> String {
    let is_settled = is_settled("mentions.scheme", "mentions.kind", "mentions.body");
    format!("DELETE FROM mentions WHERE {is_settled}")
}

pub(super) fn forget_settled(tx: &Tx, numbers: &[Number]) -> Result<()> {
    let among = "scheme = $1 AND kind IN ('listed', 'held') AND body IN ({bodies})";
    tx.post_for_all(numbers, &format!("{} AND {among}", delete_settled()), &[])
}

pub(crate) fn forget_all_settled(tx: &Tx) -> Result<()> {
    tx.script(&delete_settled())
}

/// The first `limit` numbers of `span` that are listed or held, and why.
pub(crate) fn standing(
    tx: &Tx,
    kind: Mention,
    span: Block,
    limit: usize,
) -> Result<Vec<(Number, Source)>> {
    let rows = tx.rows(
        "SELECT body, file, place FROM mentions WHERE scheme = $1 AND kind = $4
         AND body BETWEEN $2 AND $3 AND released = 0 ORDER BY body LIMIT $5",
        &[&span.scheme(), &span.first().body(), &span.last().body(), &kind, &limit],
    )?;
    let read = rows.into_iter().map(|mut row| {
        let number = Number::from_body(span.scheme(), row.take()?);
        Ok(number.zip(Some(Source::from_columns(&mut row)?)))
    });
    read.filter_map(Result::transpose).collect()
}

/// Why a number is listed or held, if it is.
pub(crate) fn source(tx: &Tx, kind: Mention, number: Number) -> Result<Option<Source>> {
    Ok(standing(tx, kind, number.into(), 1)?.pop().map(|(_, source)| source))
}

/// The held numbers of `span`, in order.
pub(crate) fn held(tx: &Tx, span: Block) -> Result<Vec<Number>> {
    let sql = "SELECT body FROM mentions WHERE scheme = $1 AND kind = 'held'
        AND body BETWEEN $2 AND $3 AND released = 0 ORDER BY body";
    tx.numbers_within(span, sql)
}

/// How many listed numbers of `span` schema 1 had as sighted.
pub(crate) fn count_once_sighted(tx: &Tx, span: Block) -> Result<u64> {
    let sql = "SELECT COUNT(*) FROM mentions WHERE scheme = $1 AND kind = 'listed'
        AND body BETWEEN $2 AND $3 AND released = 0 AND was_sighted = 1";
    tx.rows_within(span, sql)?.pop().map_or(Ok(0), |mut row| row.take())
}

pub(crate) fn mark_released(tx: &Tx, kind: Mention, run: Block) -> Result<()> {
    tx.post(
        "UPDATE mentions SET released = 1
         WHERE scheme = $1 AND kind = $4 AND body BETWEEN $2 AND $3 AND released = 0",
        &[&run.scheme(), &run.first().body(), &run.last().body(), &kind],
    )
}
