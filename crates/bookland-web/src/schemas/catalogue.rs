//! Numbers, blocks and events.

use bookland_record::Record;
use bookland_registry::{
    Assigned, BlockMove, Entry, Event, Furthest, Holding, Message, Released, Run, Source, Subject,
    Withheld,
};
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
        /// The same for every form of one edition.
        title_id,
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
        /// Everything up to the highest number used or listed, gaps included, unless it is released.
        used,
        /// How many can still be given.
        left,
        /// How many numbers a file lists with nothing beside them.
        listed,
        /// How many may be what a damaged or unlabelled value means.
        held,
        /// How many values are so damaged that they may mean any of its numbers.
        in_doubt,
        /// It is in doubt, and only imports say how far it has got, so it gives nothing.
        stopped,
        /// How many of those left are free by a release.
        released,
        /// How many of its numbers the ledger holds.
        recorded,
        /// The lowest released number, or else the first after the highest that is not held. Only an open block gives it.
        next,
        used_through, kind, state, registrant, imprint
    }
    /// The file and row behind what is known of a number.
    Source as "Source" [defaults] {
        file, sheet,
        /// The row as a spreadsheet numbers it, or the record counted from 1.
        record,
        /// The file is MARC or ONIX.
        has_records,
        /// The heading, field or element of a value that is damaged or has no label.
        field,
        /// That value as written.
        text
    }
    /// A listed or held number, or a value that puts its block in doubt.
    Withheld as "Withheld" {
        state,
        /// Null for a doubt.
        id,
        /// The number, or for a doubt the numbers that it may mean.
        display; source
    }
    /// A block before and after a file.
    BlockMove as "BlockMove" {
        before, after, furthest,
        /// How many numbers are no longer free although the file does not say that they are used.
        passed_over,
        /// So many are passed over that a person should look.
        is_jump,
        /// The first value that puts the block in doubt.
        doubt
    }
    /// The highest number that a file names or lists in a block.
    Furthest as "Furthest" { id, display; source }
    /// Consecutive numbers in one state.
    Run as "Run" { first, last, size, state }
    Released as "Released" {
        /// False after a dry run, and when there was nothing to release.
        stored,
        released,
        /// In the states that they had.
        runs,
        fingerprint,
        /// The block before and after. A held number may lie in none.
        before,
        after, warnings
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
