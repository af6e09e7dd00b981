//! Noticing that a product has a number already.

use bookland_record::{Record, Title};

use super::titles::edition_hash;
use super::{Entry, entry};
use crate::db::Tx;
use crate::message::message;
use crate::{Message, RegistrantId, Result};

/// The registrant's assigned products whose titles are like this one.
fn of_edition(tx: &Tx, registrant: RegistrantId, title: &Title) -> Result<Vec<Record>> {
    let entries = entry::select_from(
        tx,
        "titles t JOIN products p ON p.title_id = t.id JOIN numbers n ON n.product_id = p.id
         WHERE t.edition_hash = $1 AND t.registrant_id = $2 AND n.state = 'assigned'",
        &[&edition_hash(title), &registrant],
    )?;
    Ok(entries.into_iter().filter_map(|entry| entry.record).collect())
}

/// A twin of the same year, or else any.
fn likeliest<'a>(record: &Record, others: impl Iterator<Item = &'a Record>) -> Option<&'a Record> {
    let scheme = |record: &Record| record.number.map(|number| number.scheme());
    let (near, far): (Vec<_>, Vec<_>) = others
        .filter(|other| record.number.is_none() || scheme(other) == scheme(record))
        .partition(|other| other_year(other, record).is_none());
    near.into_iter().chain(far).find(|other| other.is_same_product(record))
}

/// The registrant's products under the title that was last asked about. A series of maps may have
/// thousands, which are read once for all of a file's rows.
#[derive(Default)]
pub(crate) struct Namesakes {
    edition_hash: Option<i64>,
    records: Vec<Record>,
}

impl Namesakes {
    /// The record under which the registrant seems to have numbered this very product before.
    pub(crate) fn twin(
        &mut self,
        tx: &Tx,
        registrant: RegistrantId,
        record: &Record,
    ) -> Result<Option<&Record>> {
        let hash = Some(edition_hash(&record.title));
        if self.edition_hash != hash {
            *self =
                Self { edition_hash: hash, records: of_edition(tx, registrant, &record.title)? };
        }
        Ok(likeliest(record, self.records.iter()))
    }

    /// The product that was last asked about has got a number.
    pub(crate) fn add(&mut self, record: Record) {
        self.records.push(record);
    }
}

/// The twin's year, if the record states another.
pub(crate) fn other_year(twin: &Record, record: &Record) -> Option<i16> {
    let year = twin.product.date?.year();
    record.product.date.filter(|date| date.year() != year).and(Some(year))
}

/// A warning for each form of one title that has a twin, in the register or earlier among them.
pub(super) fn among(tx: &Tx, registrant: RegistrantId, forms: &[Record]) -> Result<Vec<Message>> {
    let Some(first) = forms.first() else { return Ok(Vec::new()) };
    Ok(warnings(tx, &of_edition(tx, registrant, &first.title)?, forms))
}

/// The same for the forms of one title alone. A later issue in the same form is none.
pub(super) fn within(tx: &Tx, forms: &[Entry]) -> Vec<Message> {
    let mut records: Vec<_> = forms.iter().filter_map(|form| form.record.clone()).collect();
    records.sort_by_key(|record| record.product.year());
    let years = records.chunk_by(|one, next| one.product.year() == next.product.year());
    years.flat_map(|records| warnings(tx, &[], records)).collect()
}

fn warnings(tx: &Tx, stored: &[Record], forms: &[Record]) -> Vec<Message> {
    let warning = |(index, record)| warning(tx, record, stored.iter().chain(&forms[..index]));
    forms.iter().enumerate().filter_map(warning).collect()
}

fn warning<'a>(
    tx: &Tx,
    record: &Record,
    others: impl Iterator<Item = &'a Record>,
) -> Option<Message> {
    Some(message!(
        "already-numbered",
        "“{title}” in this form seems to have the number {number} already, and a product has only one",
        title = record.title.title,
        number = likeliest(record, others)?.number?.hyphenated_with(tx.ranges())
    ))
}

/// A warning if `after` would be the twin of a product that the entry is now apart from.
pub(super) fn made_by_edit(tx: &Tx, entry: &Entry, after: &Record) -> Result<Option<Message>> {
    let (Some(registrant), before) = (entry.registrant, entry.described()?) else {
        return Ok(None);
    };
    if before == after {
        return Ok(None);
    }
    let mut others = of_edition(tx, registrant, &after.title)?;
    let forms = entry::forms_of(tx, entry)?;
    others.retain(|other| forms.iter().all(|form| other.number != Some(form.id)));
    others.retain(|other| !other.is_same_product(before));
    // The other forms will have the new title too.
    let assigned = forms.into_iter().filter(|form| form.state == crate::State::Assigned);
    let apart = assigned
        .filter_map(|form| form.record)
        .filter(|it| it != before && !it.is_same_product(before));
    others.extend(apart.map(|other| Record { title: after.title.clone(), ..other }));
    Ok(warning(tx, after, others.iter()))
}
