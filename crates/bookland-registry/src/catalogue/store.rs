//! Writing records. Callers have checked permission and the rules.

use bookland_id::Number;
use bookland_record::{PartialDate, Record};

use super::search::{self, Indexed};
use super::{Entry, ProductId, TitleId, titles};
use crate::db::{Json, ToValue, Tx};
use crate::history::{self, Action, Change};
use crate::ledger::{Named, Use};
use crate::{Actor, Error, RegistrantId, Result, ledger};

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
    insert_all(tx, actor, &[arrival])
}

/// As [`insert`] for each, but a table at a time, which takes a fraction of the time.
pub(crate) fn insert_all(tx: &Tx, actor: &Actor, arrivals: &[Arrival<'_>]) -> Result<()> {
    if arrivals.is_empty() {
        return Ok(());
    }
    let first_product = tx.new_ids("products", arrivals.len())?;
    let titles = titles::file_all(tx, arrivals.iter().map(|it| (it.registrant, &it.record.title)))?;
    let (mut products, mut uses, mut titled) = (Vec::new(), Vec::new(), Vec::new());
    let (mut changes, mut indexed) = (Vec::new(), Vec::new());
    for ((arrival, title), id) in arrivals.iter().zip(titles).zip(first_product..) {
        let &Arrival { record, registrant, embargoed, ref action } = arrival;
        let number =
            record.number.ok_or_else(|| Error::storage("a record came without its number"))?;
        let product = ProductId(id);
        products.extend([
            product.to_value(),
            title.to_value(),
            Json(&record.product).to_value(),
            record.product.date.map(date_key).to_value(),
            embargoed.to_value(),
        ]);
        let named = Named { product, incomplete: is_incomplete(record) };
        match *action == Action::TITLED {
            true => titled.push((number, named)),
            false => uses.push(Use { number, registrant, named: Some(named) }),
        }
        changes.push(Change::new(action.clone(), number).of(registrant).after(record));
        indexed.push(Indexed::new(product, registrant, record));
    }
    let into = "products (id, title_id, document, published_on, embargoed, withdrawn, version)";
    tx.insert_shaped(into, "?, ?, ?, ?, ?, 0, 1", &products)?;
    ledger::insert_all(tx, uses)?;
    titled.into_iter().try_for_each(|(number, named)| ledger::attach(tx, number, named))?;
    arrivals.iter().try_for_each(|it| sight_related(tx, it.record, it.registrant))?;
    history::record_all(tx, actor, changes)?;
    search::add(tx, &indexed)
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
    let title = titles::file(tx, entry.registrant, &record.title)?;
    tx.post(
        "UPDATE products SET title_id = $2, document = $3, published_on = $4, version = version + 1
         WHERE id = $1",
        &[&product, &title, &Json(&record.product), &record.product.date.map(date_key)],
    )?;
    titles::drop_if_unused(tx, old_title)?;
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

fn is_incomplete(record: &Record) -> bool {
    !record.lacks().is_empty()
}

/// The form of `products.published_on`. An unknown part counts as the latest that it can be.
fn date_key(date: PartialDate) -> i64 {
    day_key(date.last_day())
}

pub(crate) fn day_key(day: jiff::civil::Date) -> i64 {
    i64::from(day.year()) * 10_000 + i64::from(day.month()) * 100 + i64::from(day.day())
}

fn rows(entry: &Entry) -> Result<(TitleId, ProductId)> {
    entry.rows.ok_or_else(|| Error::storage(format!("{} has no record to change", entry.display)))
}
