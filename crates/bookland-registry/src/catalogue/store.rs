//! Writing titles and products. Callers have checked permission and the rules.

use bookland_id::Number;
use bookland_record::{PartialDate, Record, Title};

use super::search::{self, Indexed};
use super::{Entry, ProductId, TitleId};
use crate::db::{Json, ToValue, Tx, Value};
use crate::history::{Action, Change};
use crate::ledger::Named;
use crate::{Actor, Error, RegistrantId, Result, ledger, text};

/// A record on its way into the register under its own number.
pub(crate) struct Arrival<'a> {
    pub record: &'a Record,
    pub registrant: Option<RegistrantId>,
    pub embargoed: bool,
    /// [`Action::ASSIGNED`] or [`Action::ENTERED`] for a free number, and [`Action::TITLED`] for
    /// one that was taken ahead.
    pub action: Action,
}

/// Stores a record, uses its number up, and writes the event.
pub(crate) fn insert(tx: &Tx, actor: &Actor, arrival: Arrival<'_>) -> Result<()> {
    search::add(tx, &[insert_unindexed(tx, actor, arrival)?])
}

/// As [`insert`], for a caller that adds many products to the search index before it commits.
/// SQLite writes that index out whenever another table is changed, so they are best added together.
pub(crate) fn insert_unindexed(tx: &Tx, actor: &Actor, arrival: Arrival<'_>) -> Result<Indexed> {
    let Arrival { record, registrant, embargoed, action } = arrival;
    let number = record.number.ok_or_else(|| Error::storage("a record came without its number"))?;
    let product: ProductId = tx.value(
        "INSERT INTO products (title_id, document, published_on, embargoed, withdrawn, version)
         VALUES ($1, $2, $3, $4, 0, 1) RETURNING id",
        &[
            &file_title(tx, registrant, &record.title)?,
            &Json(&record.product),
            &record.product.date.map(date_key),
            &embargoed,
        ],
    )?;
    let named = Named { product, incomplete: is_incomplete(record) };
    if action == Action::TITLED {
        ledger::attach(tx, number, named)?;
    } else {
        ledger::insert(tx, number, registrant, Some(named))?;
    }
    sight_related(tx, record, registrant)?;
    Change::new(action, number).of(registrant).after(record).record(tx, actor)?;
    Ok(Indexed::new(product, registrant, record))
}

/// Puts `record` in the place of the entry's own. The title's other forms stay as they are.
pub(crate) fn replace(
    tx: &Tx,
    actor: &Actor,
    entry: &Entry,
    record: &Record,
    correction: Option<&str>,
) -> Result<()> {
    let (old_title, product) = rows(entry)?;
    let title = file_title(tx, entry.registrant, &record.title)?;
    tx.execute(
        "UPDATE products SET title_id = $2, document = $3, published_on = $4, version = version + 1
         WHERE id = $1",
        &[&product, &title, &Json(&record.product), &record.product.date.map(date_key)],
    )?;
    drop_if_unused(tx, old_title)?;
    search::replace(tx, &[Indexed::new(product, entry.registrant, record)])?;
    sight_related(tx, record, entry.registrant)?;
    ledger::attach(tx, entry.id, Named { product, incomplete: is_incomplete(record) })?;
    let action = if correction.is_some() { Action::CORRECTED } else { Action::EDITED };
    let change = Change::new(action, entry.id).of(entry.registrant).because(correction);
    change.before(&entry.record).after(record).record(tx, actor)
}

pub(crate) fn set_embargoed(tx: &Tx, actor: &Actor, entry: &Entry, embargoed: bool) -> Result<()> {
    let sql = "UPDATE products SET embargoed = $2 WHERE id = $1 AND embargoed <> $2";
    let action = Action::new(if embargoed { "embargoed" } else { "embargo-lifted" });
    set_flag(tx, actor, entry, sql, embargoed, action)
}

pub(crate) fn set_withdrawn(tx: &Tx, actor: &Actor, entry: &Entry, withdrawn: bool) -> Result<()> {
    let sql = "UPDATE products SET withdrawn = $2 WHERE id = $1 AND withdrawn <> $2";
    let action = Action::new(if withdrawn { "record-withdrawn" } else { "record-reinstated" });
    set_flag(tx, actor, entry, sql, withdrawn, action)
}

fn set_flag(
    tx: &Tx,
    actor: &Actor,
    entry: &Entry,
    sql: &str,
    on: bool,
    action: Action,
) -> Result<()> {
    if tx.execute(sql, &[&rows(entry)?.1, &on])? == 0 {
        return Ok(());
    }
    ledger::touch(tx, entry.id)?;
    Change::new(action, entry.id).of(entry.registrant).record(tx, actor)
}

/// Notes that a registrant's file or record names a number, so that assignment stays above it.
/// What one registrant says never uses up another's block, or an agency's free range.
pub(crate) fn sight(tx: &Tx, number: Number, registrant: Option<RegistrantId>) -> Result<bool> {
    let counts = match crate::blocks::containing(tx, number)? {
        Some(holding) => holding.registrant.is_some() && holding.registrant == registrant,
        None => crate::registry::profile(tx)?.kind == crate::RegistryKind::Publisher,
    };
    Ok(counts && ledger::sight(tx, number)?)
}

fn sight_related(tx: &Tx, record: &Record, registrant: Option<RegistrantId>) -> Result<()> {
    record.product.other_numbers().try_for_each(|number| sight(tx, number, registrant).map(drop))
}

/// The row of a registrant's title that says exactly this, made if there is none. So the forms of
/// one edition share a title, however they arrived.
pub(crate) fn file_title(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    title: &Title,
) -> Result<TitleId> {
    let document = Json(title).to_value();
    let hashes = (edition_hash(title), document_hash(&document));
    let params: [&dyn ToValue; 4] = [&hashes.0, &hashes.1, &document, &registrant];
    // PostgreSQL uses no index for IS NOT DISTINCT FROM.
    let (holder, given) = if registrant.is_some() { ("= $4", 4) } else { ("IS NULL", 3) };
    let filed = format!(
        "SELECT id FROM titles WHERE edition_hash = $1 AND document_hash = $2 AND document = $3
             AND registrant_id {holder} LIMIT 1"
    );
    match tx.value(&filed, &params[..given])? {
        Some(id) => Ok(id),
        None => tx.value(
            "INSERT INTO titles (edition_hash, document_hash, document, registrant_id)
             VALUES ($1, $2, $3, $4) RETURNING id",
            &params,
        ),
    }
}

pub(crate) fn drop_if_unused(tx: &Tx, title: TitleId) -> Result<()> {
    let sql = "DELETE FROM titles WHERE id = $1
        AND NOT EXISTS (SELECT 1 FROM products WHERE title_id = $1)";
    tx.execute(sql, &[&title]).map(drop)
}

pub(crate) fn edition_hash(title: &Title) -> i64 {
    text::stable_hash(&title.match_key())
}

pub(crate) fn document_hash(document: &Value) -> i64 {
    if let Value::Text(json) = document { text::stable_hash(json) } else { 0 }
}

pub(crate) fn is_incomplete(record: &Record) -> bool {
    !record.lacks().is_empty()
}

/// The form of `products.published_on`. An unknown part counts as the latest that it can be.
pub(crate) fn date_key(date: PartialDate) -> i64 {
    day_key(date.last_day())
}

pub(crate) fn day_key(day: jiff::civil::Date) -> i64 {
    i64::from(day.year()) * 10_000 + i64::from(day.month()) * 100 + i64::from(day.day())
}

fn rows(entry: &Entry) -> Result<(TitleId, ProductId)> {
    entry.rows.ok_or_else(|| Error::storage(format!("{} has no record to change", entry.display)))
}
