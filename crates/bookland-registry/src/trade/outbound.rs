//! Entries with all that goes out with them: their terms, their links and their other forms.

use bookland_record::{Fits, Record};

use crate::catalogue::editions;
use crate::catalogue::entry::forms_of;
use crate::catalogue::terms::Known;
use crate::db::Tx;
use crate::{Entry, Result, State};

impl Entry {
    /// Whether its number is void, or its record withdrawn.
    pub(crate) fn is_retired(&self) -> bool {
        self.state == State::Void || self.withdrawn
    }
}

/// The records of the forms of an entry's title that are not retired, with their terms.
pub(crate) fn live_forms(tx: &Tx, entry: &Entry, terms: &mut Known) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    for mut form in forms_of(tx, entry)?.into_iter().filter(|form| !form.is_retired()) {
        terms.complete(tx, &mut form)?;
        records.extend(form.record);
    }
    Ok(records)
}

/// Links each record with its title's other forms and its successors. A title's narrator is left
/// to its recordings.
pub(crate) fn place_among_forms(tx: &Tx, entries: &mut [Entry]) -> Result<()> {
    let is_heard =
        |record: &Record| record.product.named_form().is_some_and(|it| !Fits::Paged.suits(it));
    for (links, entry) in editions::implied_links(tx, entries)?.into_iter().zip(entries) {
        let has_silent_performer = entry.record.as_ref().is_some_and(|record| {
            !is_heard(record) && record.title.contributors.iter().any(|it| it.role.is_performer())
        });
        let has_recording = has_silent_performer
            && forms_of(tx, entry)?.iter().filter_map(|form| form.record.as_ref()).any(is_heard);
        if let Some(record) = entry.record.as_mut().filter(|_| has_recording || !links.is_empty()) {
            record.title.contributors.retain(|it| !(has_recording && it.role.is_performer()));
            record.product.relations.extend(links);
            record.tidy();
        }
    }
    Ok(())
}
