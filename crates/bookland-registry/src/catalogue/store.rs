//! Changing stored records. Callers have checked permission and the rules.

use bookland_id::Number;
use bookland_record::{PartialDate, Record, Title};

use super::entry::of_title;
use super::search::{self, Indexed};
use super::sources::{self, By, Kept};
use super::{Entry, editions, titles};
use crate::db::{Json, Tx};
use crate::history::{Action, Change};
use crate::ledger::Named;
use crate::{Actor, RegistrantId, Result, TitleId, ledger};

/// Puts `record` in the place of the entry's own. A change to its title is one to every form.
pub(crate) fn replace(
    tx: &Tx,
    actor: &Actor,
    entry: &Entry,
    record: &Record,
    correction: Option<&str>,
) -> Result<()> {
    replace_by(tx, actor, entry, record, correction, By::Person)
}

pub(crate) fn replace_by(
    tx: &Tx,
    actor: &Actor,
    entry: &Entry,
    record: &Record,
    correction: Option<&str>,
    by: By,
) -> Result<()> {
    if entry.described()? == record {
        return Ok(());
    }
    rewrite(tx, actor, entry, record, correction, by)?;
    if entry.described()?.title == record.title {
        return Ok(());
    }
    let (id, product) = entry.rows()?;
    search::replace(tx, &Indexed::all([(product, entry.registrant, record)]))?;
    let mut others = of_title(tx, id)?;
    others.retain(|form| form.id != entry.id);
    retitle(tx, actor, id, &others, &record.title, correction, by)
}

/// Keeps a feed's new word on a record that it leaves as it was.
pub(crate) fn replace_source(tx: &Tx, actor: &Actor, entry: &Entry, kept: &Kept) -> Result<()> {
    sources::put(tx, entry, kept)?;
    note(tx, actor, entry, "feed-updated")
}

/// Stores a title, and notes the change for each of its `forms`.
pub(super) fn retitle(
    tx: &Tx,
    actor: &Actor,
    id: TitleId,
    forms: &[Entry],
    title: &Title,
    correction: Option<&str>,
    by: By,
) -> Result<()> {
    titles::update(tx, id, title)?;
    let (mut record, mut changed) = (Record::from(title.clone()), Vec::new());
    for form in forms {
        let before = form.described()?;
        if before.title != *title {
            (record.number, record.product) = (before.number, before.product.clone());
            rewrite(tx, actor, form, &record, correction, by)?;
            changed.push((form.rows()?.1, form.registrant));
        }
    }
    search::replace(
        tx,
        &Indexed::all(changed.into_iter().map(|(id, holder)| (id, holder, &record))),
    )
}

/// Stores the product, and all that follows from the record but for its title's row and words.
fn rewrite(
    tx: &Tx,
    actor: &Actor,
    entry: &Entry,
    record: &Record,
    correction: Option<&str>,
    by: By,
) -> Result<()> {
    let (before, product) = (entry.described()?, entry.rows()?.1);
    sources::note_changes(tx, product, [&before.title, &record.title], by)?;
    tx.post(
        "UPDATE products SET document = $2, published_on = $3, version = version + 1 WHERE id = $1",
        &[&product, &Json(&record.product), &record.product.date.map(date_key)],
    )?;
    editions::forget_successions(tx, product, before)?;
    editions::note_successions(tx, [(product, record)])?;
    if before.product != record.product {
        sight_all(tx, record.product.other_numbers().map(|it| (entry.registrant, it)).collect())?;
    }
    ledger::attach(tx, entry.id, Named { product, incomplete: is_incomplete(record) })?;
    let action = if correction.is_some() { Action::CORRECTED } else { Action::EDITED };
    let change = Change::new(action, entry.id).of(entry.registrant).because(correction);
    change.before(before).after(record).record(tx, actor)
}

/// Gives whether that was a change.
pub(super) fn set_embargoed(tx: &Tx, actor: &Actor, title: TitleId, on: bool) -> Result<bool> {
    let sql = "UPDATE titles SET embargoed = $2 WHERE id = $1 AND embargoed <> $2";
    if tx.execute(sql, &[&title, &on])? == 0 {
        return Ok(false);
    }
    let action = if on { "embargoed" } else { "embargo-lifted" };
    of_title(tx, title)?.iter().try_for_each(|form| note(tx, actor, form, action))?;
    Ok(true)
}

pub(crate) fn set_withdrawn(tx: &Tx, actor: &Actor, entry: &Entry, on: bool) -> Result<()> {
    let sql = "UPDATE products SET withdrawn = $2 WHERE id = $1 AND withdrawn <> $2";
    if tx.execute(sql, &[&entry.rows()?.1, &on])? == 0 {
        return Ok(());
    }
    note(tx, actor, entry, if on { "record-withdrawn" } else { "record-reinstated" })
}

fn note(tx: &Tx, actor: &Actor, entry: &Entry, action: &'static str) -> Result<()> {
    ledger::touch(tx, entry.id)?;
    Change::new(Action::new(action), entry.id).of(entry.registrant).record(tx, actor)
}

/// Notes that a registrant's file or record names a number, so that assignment stays above it.
/// What one registrant says never uses up another's block, or an agency's free range.
pub(crate) fn sight(tx: &Tx, number: Number, registrant: Option<RegistrantId>) -> Result<()> {
    sight_all(tx, vec![(registrant, number)])
}

/// The same for many, a block at a time.
pub(super) fn sight_all(tx: &Tx, mut named: Vec<(Option<RegistrantId>, Number)>) -> Result<()> {
    named.sort_unstable();
    named.dedup();
    let mut rest = &named[..];
    while let &[(registrant, first), ref later @ ..] = rest {
        let end = if later.is_empty() { None } else { ledger::end_of_block_or_gap(tx, first)? };
        let is_alongside = |&&(by, it): &&(_, Number)| {
            (by, it.scheme()) == (registrant, first.scheme())
                && end.is_none_or(|end| it.body() <= end)
        };
        let numbers: Vec<_> = [first]
            .into_iter()
            .chain(later.iter().take_while(is_alongside).map(|it| it.1))
            .collect();
        let counts = match crate::blocks::containing(tx, first)? {
            Some(holding) => holding.registrant.is_some() && holding.registrant == registrant,
            None => crate::profile::profile(tx)?.kind == crate::RegistryKind::Publisher,
        };
        if counts {
            ledger::sight_all(tx, &numbers)?;
        }
        rest = &rest[numbers.len()..];
    }
    Ok(())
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
