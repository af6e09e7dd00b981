//! Taking someone's addresses out of what other people wrote.

use std::collections::BTreeSet;

use serde_json::Value as Document;

use crate::Result;
use crate::db::{Json, ToValue, Tx, Value, like};

pub(super) const ERASED: &str = "[erased]";

/// What is said of numbers and blocks is the register itself, and the settings are the agency's.
const OTHER_EVENTS: &str =
    "subject_kind NOT IN ('isbn', 'ismn', 'issn', 'block', 'range', 'setting')";

#[derive(Clone, Copy)]
enum Holds {
    Text,
    Json,
}

/// Every column of free text: its table, its name, what it holds and which rows to look at.
const COLUMNS: &[(&str, &str, Holds, &str)] = &[
    ("events", "reason", Holds::Text, "TRUE"),
    ("events", "before_document", Holds::Json, OTHER_EVENTS),
    ("events", "after_document", Holds::Json, OTHER_EVENTS),
    ("applications", "document", Holds::Json, "TRUE"),
    ("invoices", "document", Holds::Json, "TRUE"),
    ("cases", "description", Holds::Text, "TRUE"),
    ("cases", "note", Holds::Text, "TRUE"),
    ("outbox", "subject", Holds::Text, "TRUE"),
    ("outbox", "body", Holds::Text, "TRUE"),
    ("outbox", "last_error", Holds::Text, "TRUE"),
    ("numbers", "void_reason", Holds::Text, "state = 'void'"),
    ("agency_ranges", "note", Holds::Text, "TRUE"),
    ("sources", "document", Holds::Text, "TRUE"),
    ("sent_forms", "outcome", Holds::Json, "TRUE"),
];

/// Whether these characters, read away from a match, carry on the same word, address or number.
fn carries_on(mut beyond: impl Iterator<Item = char>) -> bool {
    match beyond.next() {
        Some('-' | '.' | '_') => beyond.next().is_some_and(char::is_alphanumeric),
        next => next.is_some_and(char::is_alphanumeric),
    }
}

fn without(text: &str, term: &str) -> String {
    let (mut kept, mut from) = (String::new(), 0);
    for (start, found) in text.to_ascii_lowercase().match_indices(&term.to_ascii_lowercase()) {
        let end = start + found.len();
        if !carries_on(text[..start].chars().rev()) && !carries_on(text[end..].chars()) {
            kept.extend([&text[from..start], ERASED]);
            from = end;
        }
    }
    kept + &text[from..]
}

fn redact(document: &mut Document, terms: &BTreeSet<String>) {
    match document {
        Document::String(text) => terms.iter().for_each(|term| *text = without(text, term)),
        Document::Array(items) => items.iter_mut().for_each(|it| redact(it, terms)),
        // These have a fixed form, and would no longer be read.
        Document::Object(members) => {
            let is_free = |name: &str| {
                !["isni", "san", "gln", "number", "numbers", "singles", "first", "last", "invoice"]
                    .contains(&name)
            };
            members
                .iter_mut()
                .filter(|(name, _)| is_free(name))
                .for_each(|(_, it)| redact(it, terms));
        }
        _ => {}
    }
}

fn primary_key(table: &str) -> &'static [&'static str] {
    match table {
        "numbers" => &["scheme", "body"],
        "invoices" => &["number"],
        "sources" => &["product_id"],
        "sent_forms" => &["key_hash"],
        _ => &["id"],
    }
}

pub(super) fn everywhere(tx: &Tx, terms: &BTreeSet<String>) -> Result<()> {
    let patterns: Vec<_> = terms.iter().map(|term| like(term)).collect();
    let patterns: Vec<&dyn ToValue> = patterns.iter().map(|it| it as _).collect();
    for &(table, column, holds, rows) in COLUMNS {
        let key = primary_key(table);
        let any: String = (1..=terms.len())
            .map(|at| format!(" OR LOWER({column}) LIKE LOWER(${at}) ESCAPE '!'"))
            .collect();
        let find = format!(
            "SELECT {column}, {} FROM {table} WHERE {rows} AND (FALSE{any})",
            key.join(", ")
        );
        let same: Vec<_> =
            key.iter().zip(2..).map(|(name, at)| format!("{name} = ${at}")).collect();
        let update = format!("UPDATE {table} SET {column} = $1 WHERE {}", same.join(" AND "));
        for mut row in tx.rows(&find, &patterns)? {
            let mut document = match holds {
                Holds::Text => Document::String(row.take()?),
                Holds::Json => row.take::<Json<_>>()?.0,
            };
            redact(&mut document, terms);
            let new = match (holds, document) {
                (Holds::Text, Document::String(text)) => Value::Text(text),
                (_, document) => Json(document).to_value(),
            };
            let values: Vec<&dyn ToValue> =
                [&new].into_iter().chain(row.rest()).map(|it| it as _).collect();
            tx.execute(&update, &values)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_address_or_number_is_taken_out() {
        let text =
            "Ask <Ann@Example.org>, jo.ann@example.org or ann@example.org.uk. Ä ann@example.org.";
        assert_eq!(
            without(text, "ann@example.org"),
            "Ask <[erased]>, jo.ann@example.org or ann@example.org.uk. Ä [erased]."
        );
        assert_eq!(
            without("Call 555-1234 about 978-555-1234-5", "555-1234"),
            "Call [erased] about 978-555-1234-5"
        );
    }
}
