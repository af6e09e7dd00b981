//! An event in people's words.

use std::borrow::Cow;
use std::collections::BTreeSet;

use bookland_id::Number;
use bookland_record::Record;
use serde::Deserialize;
use serde_json::Value as Document;

use super::Event;

/// The members whose names would mean little to a reader.
const LABELS: &[(&str, &str)] = &[
    ("used_through", "Highest number used"),
    ("used", "Numbers used"),
    ("left", "Numbers left"),
    ("next", "Next number"),
    ("recorded", "Numbers in the register"),
    ("isni", "ISNI"),
    ("san", "SAN"),
    ("gln", "GLN"),
    ("issn_l", "ISSN-L"),
    ("issn_fee", "ISSN fee"),
    ("new_imprint_needs_isbn", "A new imprint needs a new ISBN"),
    ("used_before_next_block", "Percentage used before the next block"),
    ("reported_before_more", "Percentage reported before more numbers"),
];

/// One field that an event changed, with its values in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldChange<'a> {
    /// Its name in JSON.
    pub field: &'a str,
    /// Its name for people.
    pub label: Cow<'static, str>,
    pub before: String,
    pub after: String,
}

fn label(member: &str) -> Cow<'static, str> {
    let plain = || {
        let mut letters = member.chars().map(|c| if c == '_' { ' ' } else { c });
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    };
    LABELS.iter().find(|(name, _)| *name == member).map_or_else(plain, |(_, it)| Cow::Borrowed(*it))
}

fn in_words(value: &Document) -> String {
    let list = |values: &mut dyn Iterator<Item = &Document>, separator| {
        values.map(in_words).filter(|it| !it.is_empty()).collect::<Vec<_>>().join(separator)
    };
    match value {
        Document::Null => String::new(),
        Document::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        Document::String(text) => match text.parse::<Number>() {
            Ok(number) if text.len() == 13 => number.hyphenated().into(),
            _ => text.clone(),
        },
        Document::Array(items) => list(&mut items.iter(), "; "),
        Document::Object(fields) => list(&mut fields.values(), ", "),
        Document::Number(number) => number.to_string(),
    }
}

fn of_members<'a>(before: &'a Document, after: &'a Document) -> Vec<FieldChange<'a>> {
    let members = [before, after].into_iter().filter_map(Document::as_object);
    let members: BTreeSet<_> = members.flat_map(|members| members.keys()).collect();
    let changed = members.into_iter().filter(|&it| before[it] != after[it] && it != "version");
    let shown = |field: &'a String| FieldChange {
        field,
        label: label(field),
        before: in_words(&before[field]),
        after: in_words(&after[field]),
    };
    changed.map(shown).collect()
}

fn of_records(before: &Document, after: &Document) -> Option<Vec<FieldChange<'static>>> {
    let has_record = |it: &Document| it["title"].is_object() || it["product"].is_object();
    let record = |it| Record::deserialize(it).ok().filter(|_| has_record(it));
    let changes = record(before)?.changes_to(&record(after)?).into_iter().map(|it| FieldChange {
        field: it.field,
        label: it.label.into(),
        before: it.before,
        after: it.after,
    });
    Some(changes.collect())
}

impl Event {
    /// The fields that differ between before and after. A thing that was new has none.
    pub fn changes(&self) -> Vec<FieldChange<'_>> {
        match (&self.before, &self.after) {
            (Some(before @ Document::Object(_)), Some(after)) => {
                of_records(before, after).unwrap_or_else(|| of_members(before, after))
            }
            (Some(before @ Document::String(_)), Some(after)) => {
                let (before, after) = (in_words(before), in_words(after));
                vec![FieldChange { field: "status", label: label("status"), before, after }]
            }
            _ => Vec::new(),
        }
    }

    /// What its subject is called: a title, a prefix or a name.
    pub fn subject_name(&self) -> Option<&str> {
        fn named(it: &Document) -> Option<&str> {
            let names =
                [&it["title"]["title"], &it["title"], &it["prefix"], &it["range"], &it["name"]];
            names.into_iter().find_map(Document::as_str)
        }
        self.name.as_deref().or_else(|| self.after.iter().chain(&self.before).find_map(named))
    }
}
