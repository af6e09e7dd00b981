//! The notice of an assignment.

use super::Entry;
use crate::Result;
use crate::db::Tx;
use crate::mail::{NO_TITLE, NoticeKind, labelled};
use crate::registrants::notify;

/// An entry as a line of a notice.
pub(crate) fn line(tx: &Tx, entry: &Entry) -> String {
    let product = entry.record.as_ref().map(|record| &record.product);
    let form = product.and_then(|product| product.named_form()).map(|form| form.label());
    let words = form.into_iter().chain(product.map(|product| product.description.as_str()));
    match words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(", ") {
        words if words.is_empty() => labelled(tx, entry.id),
        words => format!("{} ({words})", labelled(tx, entry.id)),
    }
}

/// In an agency's registry, tells a registrant of numbers assigned in this transaction.
pub(crate) fn announce(tx: &Tx, entries: &[Entry]) -> Result<()> {
    // The answer to a repeated request is older than the transaction.
    let Some(first) = entries.first().filter(|entry| entry.changed_at == tx.now()) else {
        return Ok(());
    };
    let Some(to) = first.registrant else {
        return Ok(());
    };
    let title = first.title.clone().unwrap_or_else(|| NO_TITLE.to_owned());
    let lines: Vec<_> = entries.iter().map(|entry| line(tx, entry)).collect();
    let values = vec![("title", title), ("numbers", lines.join("\n"))];
    notify(tx, to, NoticeKind::NumbersAssigned, values)
}
