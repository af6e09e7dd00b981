//! Numbers, blocks and events.

use bookland_record::Record;
use bookland_registry::{Assigned, Entry, Event, Holding, Message, Subject};
use serde::Serialize;
use utoipa::openapi::{RefOr, Schema};

use crate::kit::shape::{Known, Members, Shape, shapes};

#[derive(Serialize)]
pub(crate) struct Numbers {
    items: Vec<Entry>,
    warnings: Vec<Message>,
}

impl From<Assigned> for Numbers {
    fn from(assigned: Assigned) -> Self {
        Self { items: assigned.entries, warnings: assigned.warnings }
    }
}

shapes! {
    Record as "Record" [defaults] { number, title, product }
    /// A used number, and what it names.
    Entry as "Entry" {
        /// The number, without separators.
        id,
        display, state,
        /// Null for a number that was taken ahead of its title.
        title,
        form, registrant,
        /// It lies in none of this registry's blocks.
        outside,
        void_reason, assigned_at, changed_at,
        /// Kept out of the public register until it is published.
        embargoed,
        /// Its sender has deleted the record. The number stays used.
        withdrawn,
        /// What `If-Match` repeats.
        version,
        /// What the record lacks of the minimum metadata.
        missing,
        record
    }
    /// The numbers that a request gave or changed.
    Numbers as "Assigned" { items, warnings }
    Holding as "Block" {
        id,
        /// A prefix, `FIRST..LAST` or one number.
        prefix,
        scheme, first, last, size,
        /// Everything up to the highest number used, gaps included.
        used,
        left,
        /// How many of its numbers the ledger holds.
        recorded,
        /// The number after the highest used. Only an open block gives it.
        next,
        used_through, kind, state, registrant, imprint
    }
    Event as "Event" {
        id, at, actor,
        /// Such as `assigned`, `edited` or `voided`.
        action,
        subject, registrant, reason, before, after
    }
}

impl Shape for Message {
    const NAME: &str = "Message";

    fn describe(known: &mut Known) -> RefOr<Schema> {
        Members::default()
            .member::<String>(known, "code", &["A stable name, such as `block-low`."])
            .member::<String>(known, "message", &["The same for people."])
            .finish()
    }
}

impl Shape for Subject {
    const NAME: &str = "EventSubject";

    fn describe(known: &mut Known) -> RefOr<Schema> {
        Members::default()
            .member::<String>(known, "kind", &["A scheme, or a word such as `block`."])
            .member::<String>(known, "id", &["The number, or the thing's id."])
            .finish()
    }
}
