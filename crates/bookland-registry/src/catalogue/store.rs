//! Changing stored records. Callers have checked permission and the rules.

use bookland_id::Number;
use bookland_record::{PartialDate, Record};

use super::search::{self, Indexed};
use super::{Entry, ProductId, TitleId, titles};
use crate::db::{Json, Tx};
use crate::history::{Action, Change};
use crate::ledger::Named;
use crate::{Actor, Error, RegistrantId, Result, ledger};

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
pub(crate) fn sight(tx: &Tx, number: Number, registrant: Option<RegistrantId>) -> Result<()> {
    let counts = match crate::blocks::containing(tx, number)? {
        Some(holding) => holding.registrant.is_some() && holding.registrant == registrant,
        None => crate::registry::profile(tx)?.kind == crate::RegistryKind::Publisher,
    };
    if counts { ledger::sight(tx, number) } else { Ok(()) }
}

pub(super) fn sight_related(
    tx: &Tx,
    record: &Record,
    registrant: Option<RegistrantId>,
) -> Result<()> {
    record.product.other_numbers().try_for_each(|number| sight(tx, number, registrant))
}

pub(super) fn is_incomplete(record: &Record) -> bool {
    !record.lacks().is_empty()
}

/// The form of `products.published_on`. An unknown part counts as the latest that it can be.
pub(super) fn date_key(date: PartialDate) -> i64 {
    day_key(date.last_day())
}

pub(crate) fn day_key(day: jiff::civil::Date) -> i64 {
    i64::from(day.year()) * 10_000 + i64::from(day.month()) * 100 + i64::from(day.day())
}

fn rows(entry: &Entry) -> Result<(TitleId, ProductId)> {
    entry.rows.ok_or_else(|| Error::storage(format!("{} has no record to change", entry.display)))
}
