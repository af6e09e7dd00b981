//! Noticing that a product has a number already.

use bookland_record::{Record, Title};

use super::entry;
use super::titles::edition_hash;
use crate::db::{Query, Tx};
use crate::message::message;
use crate::{Message, RegistrantId, Result};

/// How many products with a like title are compared with a new one.
const CANDIDATES: usize = 200;

/// For the registrant's assigned products whose titles are like this one.
pub(super) fn query(registrant: RegistrantId, title: &Title) -> Query {
    entry::query(
        "titles t JOIN products p ON p.title_id = t.id JOIN numbers n ON n.product_id = p.id
         WHERE t.edition_hash = $1 AND t.registrant_id = $2 AND n.state = 'assigned' LIMIT $3",
        &[&edition_hash(title), &registrant, &CANDIDATES],
    )
}

fn of_edition(tx: &Tx, registrant: RegistrantId, title: &Title) -> Result<Vec<Record>> {
    let entries = entry::ask(tx, &query(registrant, title))?;
    Ok(entries.into_iter().filter_map(|entry| entry.record).collect())
}

fn likeliest<'a>(record: &Record, others: impl Iterator<Item = &'a Record>) -> Option<&'a Record> {
    let scheme = |record: &Record| record.number.map(|number| number.scheme());
    others
        .filter(|other| record.number.is_none() || scheme(other) == scheme(record))
        .filter(|other| other.is_same_product(record))
        .min_by_key(|twin| other_year(twin, record).is_some())
}

/// The record under which the registrant seems to have numbered this very product before.
pub(crate) fn find(tx: &Tx, registrant: RegistrantId, record: &Record) -> Result<Option<Record>> {
    let stored = of_edition(tx, registrant, &record.title)?;
    Ok(likeliest(record, stored.iter()).cloned())
}

/// The twin's year, if the record states another.
pub(crate) fn other_year(twin: &Record, record: &Record) -> Option<i16> {
    let year = twin.product.date?.year();
    record.product.date.filter(|date| date.year() != year).and(Some(year))
}

/// A warning for each form of one title that has a twin, in the register or earlier among them.
pub(super) fn among(tx: &Tx, registrant: RegistrantId, forms: &[Record]) -> Result<Vec<Message>> {
    let Some(first) = forms.first() else { return Ok(Vec::new()) };
    let stored = of_edition(tx, registrant, &first.title)?;
    let warnings = forms.iter().enumerate().filter_map(|(index, record)| {
        let others = stored.iter().chain(&forms[..index]);
        Some(message!(
            "already-numbered",
            "“{title}” in this form seems to have the number {number} already, and a product has only one",
            title = record.title.title,
            number = likeliest(record, others)?.number?.hyphenated_with(tx.ranges())
        ))
    });
    Ok(warnings.collect())
}
