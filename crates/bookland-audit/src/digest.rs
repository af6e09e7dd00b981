//! Findings gathered by cause, with the first few of each kept to be shown.

use std::cmp::Reverse;

use bookland_id::Ranges;

use crate::{Cause, Event, Located};

/// Longer text is no identifier, and would only swell a report.
const LONGEST_TEXT: usize = 300;
const SUGGESTIONS: usize = 3;

/// Where an [`Item`] was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file.
    pub file: String,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The row, record, product or line.
    pub record: u64,
    /// The column, subfield or element. A broken record has none.
    pub field: String,
}

/// A finding put into words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// Where it is.
    pub place: Place,
    /// Why it is listed.
    pub cause: Cause,
    /// The value as written, cut short if it is very long.
    pub text: String,
    /// Its notes, joined.
    pub explanation: String,
    /// The identifier that it is or certainly should be, written for people.
    pub identifier: Option<String>,
    /// What the evidence favours for an invalid value, written for people.
    pub likely: Option<String>,
    /// The likeliest few of what it might be, written for people.
    pub suggestions: Vec<String>,
    /// The title of its row or record, if that was read.
    pub title: String,
    /// What the file's own system calls that record, if that was read.
    pub record_id: String,
}

impl Item {
    /// Nothing, if there is nothing to say about the event.
    pub fn of(event: &Event<'_>, ranges: Ranges<'_>) -> Option<Self> {
        match event {
            Event::Value(value) => Self::of_value(value, ranges),
            Event::Broken(broken) => Some(Self {
                place: Place {
                    file: broken.file.to_owned(),
                    sheet: None,
                    record: broken.record,
                    field: String::new(),
                },
                cause: Cause::Broken,
                text: String::new(),
                explanation: shortened(broken.cause),
                identifier: None,
                likely: None,
                suggestions: Vec::new(),
                title: String::new(),
                record_id: String::new(),
            }),
        }
    }

    fn of_value(value: &Located<'_>, ranges: Ranges<'_>) -> Option<Self> {
        let cause = value.cause()?;
        let finding = value.finding;
        let notes: Vec<_> = finding.notes().into_iter().map(|note| note.message).collect();
        let suggestions = finding.suggestions().into_iter().take(SUGGESTIONS);
        Some(Self {
            place: Place {
                file: value.file.to_owned(),
                sheet: value.sheet.map(shortened),
                record: value.record,
                field: shortened(value.field),
            },
            cause,
            text: shortened(finding.text()),
            explanation: notes.join(" "),
            identifier: finding.display().map(|display| shortened(&display.to_string())),
            likely: finding.likely().map(|id| id.display_with(ranges).to_string()),
            suggestions: suggestions.map(|id| id.display_with(ranges).to_string()).collect(),
            title: value.about.map(|it| shortened(&it.title)).unwrap_or_default(),
            record_id: value.about.map(|it| shortened(&it.id)).unwrap_or_default(),
        })
    }
}

pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The findings with one cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// What they share.
    pub cause: Cause,
    /// How many there are.
    pub count: u64,
    /// The first of them.
    pub items: Vec<Item>,
}

/// Counts every finding by its cause, and keeps a bounded number of each.
#[derive(Clone, Debug)]
pub struct Digest<'r> {
    kept: usize,
    ranges: Ranges<'r>,
    groups: Vec<Group>,
}

impl<'r> Digest<'r> {
    /// A digest that keeps up to `kept` items for each cause.
    pub fn new(kept: usize, ranges: Ranges<'r>) -> Self {
        Self { kept, ranges, groups: Vec::new() }
    }

    /// Takes note of an event.
    pub fn add(&mut self, event: &Event<'_>) {
        let cause = match event {
            Event::Value(value) => value.cause(),
            Event::Broken(_) => Some(Cause::Broken),
        };
        let Some(cause) = cause else { return };
        let known = self.groups.iter().position(|group| group.cause == cause);
        let index = known.unwrap_or_else(|| {
            self.groups.push(Group { cause, count: 0, items: Vec::new() });
            self.groups.len() - 1
        });
        let group = &mut self.groups[index];
        group.count += 1;
        if group.items.len() < self.kept {
            group.items.extend(Item::of(event, self.ranges));
        }
    }

    /// The gravest status first, and within it the commonest cause.
    pub fn groups(&self) -> Vec<&Group> {
        let mut groups: Vec<_> = self.groups.iter().collect();
        groups.sort_by_key(|group| (group.cause.rank(), Reverse(group.count)));
        groups
    }
}
