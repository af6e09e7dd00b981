//! What products have from the feeds that they came in.

use std::collections::HashSet;

use bookland_formats::catalogue::Source;
use bookland_id::Number;
use bookland_record::{Field, Record, Title};

use super::{Entry, find};
use crate::db::{Row, ToValue, Tx, Value, query};
use crate::ids::ProductId;
use crate::{RegistrantId, Result};

const COLUMNS: &str = "product_id, reference, changed, is_whole, document";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Kept {
    pub source: Source,
    /// All that its feed said is there.
    pub is_whole: bool,
}

/// Who changes a title.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum By {
    /// The change is meant for every form.
    Person,
    /// A feed gives each form a blurb and subjects of its own, so it changes only the rest for all.
    Feed,
}

impl Kept {
    fn from_row(mut row: Row) -> Result<Self> {
        let (reference, changed): (_, String) = (row.take()?, row.take()?);
        let changed = changed.split(' ').filter_map(Field::named).collect();
        let is_whole = row.take()?;
        Ok(Self { source: Source { reference, product: row.take()?, changed }, is_whole })
    }

    fn values(&self, product: ProductId) -> [Value; 5] {
        let changed: String = self.source.changed.iter().flat_map(|it| [it.name, " "]).collect();
        [
            product.to_value(),
            self.source.reference.to_value(),
            changed.to_value(),
            self.is_whole.to_value(),
            self.source.product.to_value(),
        ]
    }
}

/// What is kept for each entry.
pub(crate) fn of_all<'e>(
    tx: &Tx,
    entries: impl Iterator<Item = &'e Entry>,
) -> Result<Vec<Option<Kept>>> {
    const SQL: &str =
        "SELECT reference, changed, is_whole, document FROM sources WHERE product_id = $1";
    let queries: Vec<_> = entries.map(|entry| query(SQL, &[&entry.product_id])).collect();
    let rows = tx.rows_of_each(&queries)?.into_iter();
    rows.map(|mut rows| rows.pop().map(Kept::from_row).transpose()).collect()
}

pub(crate) fn of(tx: &Tx, entry: &Entry) -> Result<Option<Kept>> {
    Ok(of_all(tx, [entry].into_iter())?.pop().flatten())
}

pub(super) fn insert_all<'k>(
    tx: &Tx,
    kept: impl Iterator<Item = (ProductId, &'k Kept)>,
) -> Result<()> {
    let values: Vec<_> = kept.flat_map(|(product, kept)| kept.values(product)).collect();
    tx.insert_rows("sources", COLUMNS, &values)
}

pub(crate) fn put(tx: &Tx, entry: &Entry, kept: &Kept) -> Result<()> {
    let product = entry.rows()?.1;
    tx.post("DELETE FROM sources WHERE product_id = $1", &[&product])?;
    insert_all(tx, [(product, kept)].into_iter())
}

/// The record goes out under its number from now on.
pub(crate) fn forget_reference(tx: &Tx, entry: &Entry) -> Result<()> {
    tx.post("UPDATE sources SET reference = NULL WHERE product_id = $1", &[&entry.product_id])
}

/// Notes the fields of its title in which a product no longer goes out as it was sent.
pub(super) fn note_changes(tx: &Tx, product: ProductId, titles: [&Title; 2], by: By) -> Result<()> {
    if titles[0] == titles[1] {
        return Ok(());
    }
    let [before, after] = titles.map(|title| match by {
        By::Person => Record::from(title.clone()),
        By::Feed => Record::from(title.clone()).without_trade(),
    });
    Title::FIELDS.iter().filter(|field| !field.is_same(&before, &after)).try_for_each(|field| {
        tx.post(
            "UPDATE sources SET changed = changed || $2 WHERE product_id = $1 AND ' ' || changed NOT LIKE $3",
            &[&product, &format!("{} ", field.name), &format!("% {} %", field.name)],
        )
    })
}

/// Those of the references that some record has.
pub(crate) fn in_use<'r>(tx: &Tx, references: &[&'r str]) -> Result<HashSet<&'r str>> {
    const SQL: &str = "SELECT 1 FROM sources WHERE reference = $1 LIMIT 1";
    let queries: Vec<_> = references.iter().map(|it| query(SQL, &[it])).collect();
    let found = references.iter().zip(tx.rows_of_each(&queries)?);
    Ok(found.filter(|(_, rows)| !rows.is_empty()).map(|(it, _)| *it).collect())
}

/// The number that a record without a reference of its own goes out under.
pub(crate) fn as_number(reference: &str) -> Option<Number> {
    reference.parse::<Number>().ok().filter(|number| *number.compact() == *reference)
}

/// The record that recipients know by this reference: the registrant's, or anyone's if only one has it.
pub(crate) fn named(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    reference: &str,
) -> Result<Option<Entry>> {
    let from =
        "sources s JOIN products p ON p.id = s.product_id JOIN numbers n ON n.product_id = p.id
        JOIN titles t ON t.id = p.title_id
        WHERE s.reference = $1 AND n.registrant_id = COALESCE($2, n.registrant_id) LIMIT 2";
    let mut found = super::entry::select_from(tx, from, &[&reference, &registrant])?;
    if let Some(number) = as_number(reference).filter(|_| found.is_empty()) {
        let is_own = |it: &Entry| {
            it.record.is_some() && registrant.is_none_or(|_| it.registrant == registrant)
        };
        if let Some(entry) = find(tx, number)?.filter(is_own)
            && of(tx, &entry)?.is_none_or(|kept| kept.source.reference.is_none())
        {
            found.push(entry);
        }
    }
    Ok(found.pop().filter(|_| found.is_empty()))
}
