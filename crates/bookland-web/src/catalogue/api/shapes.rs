//! What the catalogue's routes answer with. The JSON is the same as the command's.

use bookland_id::{Number, Scheme};
use bookland_record::Lack;
use bookland_registry::{self as registry, BlockKind, BlockState, RegistrantId, State};
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::record::{Product, Title};
use crate::kit::schema::word_schemas;

word_schemas! {
    SchemeWord = Scheme::ALL,
    NumberStateWord = State::ALL,
    LackWord = Lack::ALL,
    BlockKindWord = BlockKind::ALL,
    BlockStateWord = BlockState::ALL,
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Record {
    #[schema(value_type = Option<String>)]
    number: Option<Number>,
    #[schema(value_type = Title)]
    title: bookland_record::Title,
    #[schema(value_type = Product)]
    product: bookland_record::Product,
}

impl From<bookland_record::Record> for Record {
    fn from(bookland_record::Record { number, title, product }: bookland_record::Record) -> Self {
        Self { number, title, product }
    }
}

/// A used number, and what it names.
#[derive(Serialize, ToSchema)]
pub(crate) struct Entry {
    /// The number, without separators.
    #[schema(value_type = String)]
    id: Number,
    display: String,
    #[schema(value_type = NumberStateWord, inline)]
    state: State,
    /// Null for a number that was taken ahead of its title.
    title: Option<String>,
    #[schema(value_type = Option<String>)]
    form: Option<&'static str>,
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    /// It lies in none of this registry's blocks.
    outside: bool,
    void_reason: Option<String>,
    #[schema(value_type = String, format = DateTime)]
    assigned_at: Timestamp,
    #[schema(value_type = String, format = DateTime)]
    changed_at: Timestamp,
    /// Kept out of the public register until it is published.
    embargoed: bool,
    /// Its sender has deleted the record. The number stays used.
    withdrawn: bool,
    /// What `If-Match` repeats.
    version: u32,
    /// What the record lacks of the minimum metadata.
    #[schema(value_type = Vec<LackWord>, inline)]
    missing: Vec<Lack>,
    record: Option<Record>,
}

impl From<registry::Entry> for Entry {
    fn from(it: registry::Entry) -> Self {
        Self {
            id: it.id,
            display: it.display,
            state: it.state,
            title: it.title,
            form: it.form,
            registrant: it.registrant,
            outside: it.outside,
            void_reason: it.void_reason,
            assigned_at: it.assigned_at,
            changed_at: it.changed_at,
            embargoed: it.embargoed,
            withdrawn: it.withdrawn,
            version: it.version,
            missing: it.missing,
            record: it.record.map(Record::from),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Warning {
    code: String,
    message: String,
}

/// The numbers that a request gave or changed.
#[derive(Serialize, ToSchema)]
pub(crate) struct Assigned {
    items: Vec<Entry>,
    warnings: Vec<Warning>,
}

impl From<registry::Assigned> for Assigned {
    fn from(assigned: registry::Assigned) -> Self {
        let warning =
            |it: registry::Message| Warning { code: it.code().into(), message: it.to_string() };
        Self {
            items: assigned.entries.into_iter().map(Entry::from).collect(),
            warnings: assigned.warnings.into_iter().map(warning).collect(),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Block {
    id: String,
    /// A prefix, `FIRST..LAST` or one number.
    prefix: String,
    #[schema(value_type = SchemeWord, inline)]
    scheme: Scheme,
    #[schema(value_type = String)]
    first: Number,
    #[schema(value_type = String)]
    last: Number,
    size: u64,
    /// Everything up to the highest number used, gaps included.
    used: u64,
    left: u64,
    /// How many of its numbers the ledger holds.
    recorded: u64,
    #[schema(value_type = Option<String>)]
    next: Option<Number>,
    #[schema(value_type = Option<String>)]
    used_through: Option<Number>,
    #[schema(value_type = BlockKindWord, inline)]
    kind: BlockKind,
    #[schema(value_type = BlockStateWord, inline)]
    state: BlockState,
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    imprint: Option<String>,
}

impl From<registry::Holding> for Block {
    fn from(it: registry::Holding) -> Self {
        Self {
            id: it.id.to_string(),
            prefix: it.prefix,
            scheme: it.scheme,
            first: it.first,
            last: it.last,
            size: it.size,
            used: it.used,
            left: it.left,
            recorded: it.recorded,
            next: it.next,
            used_through: it.used_through,
            kind: it.kind,
            state: it.state,
            registrant: it.registrant,
            imprint: it.imprint,
        }
    }
}

/// What an event is about: a scheme and a number, or a word such as `block` and an id.
#[derive(Serialize, ToSchema)]
pub(crate) struct EventSubject {
    kind: String,
    id: String,
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Event {
    id: String,
    #[schema(value_type = String, format = DateTime)]
    at: Timestamp,
    actor: String,
    /// Such as `assigned`, `edited` or `voided`. Later releases add to the list.
    action: String,
    subject: EventSubject,
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    reason: Option<String>,
    before: Option<serde_json::Value>,
    after: Option<serde_json::Value>,
}

impl From<registry::Event> for Event {
    fn from(it: registry::Event) -> Self {
        Self {
            id: it.id.to_string(),
            at: it.at,
            actor: it.actor,
            action: it.action.to_string(),
            subject: EventSubject { kind: it.subject.kind().to_owned(), id: it.subject.id() },
            registrant: it.registrant,
            reason: it.reason,
            before: it.before,
            after: it.after,
        }
    }
}
