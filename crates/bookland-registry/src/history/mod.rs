//! The events that every change writes in its own transaction: who, when, what, before and after.

mod words;

use std::borrow::Cow;
use std::fmt;

use bookland_id::{Number, Scheme};
use jiff::Timestamp;
use serde::Serialize;
use serde_json::Value as Document;
use utoipa::ToSchema;
pub use words::FieldChange;

use crate::actor::registrant_listed;
use crate::db::{Json, Row, ToValue, Tx, Value, row_id};
use crate::{Actor, Page, Paging, RegistrantId, Registry, Result};

row_id! {
    /// Ids rise in the order in which changes were committed.
    pub EventId
}

/// What was done, such as `assigned` or `block-added`. Later releases add to the list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Action(Cow<'static, str>);
bookland_id::text_schema!(Action);

impl Action {
    /// A number was given to a product.
    pub const ASSIGNED: Self = Self::new("assigned");
    /// A number was taken ahead of its title.
    pub const RESERVED: Self = Self::new("reserved");
    /// A number that was already on its product was entered.
    pub const ENTERED: Self = Self::new("entered");
    /// A number taken ahead got its title.
    pub const TITLED: Self = Self::new("titled");
    pub const EDITED: Self = Self::new("edited");
    /// A published record was changed, with a reason, in a way that otherwise needs a new number.
    pub const CORRECTED: Self = Self::new("corrected");
    pub const VOIDED: Self = Self::new("voided");
    /// A product's title was made one with another.
    pub const JOINED: Self = Self::new("title-joined");
    /// A product was given a title of its own.
    pub const SPLIT: Self = Self::new("title-split");
    pub(crate) const GRANTED: Self = Self::new("block-granted");
    /// A person vouched that listed numbers and gaps were never used.
    pub const RELEASED: Self = Self::new("numbers-released");

    pub(crate) const fn new(name: &'static str) -> Self {
        Self(Cow::Borrowed(name))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl ToValue for Action {
    fn to_value(&self) -> Value {
        self.as_str().to_value()
    }
}

/// What an event is about: a number, or a row such as block 7.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subject {
    kind: Cow<'static, str>,
    id: i64,
}

impl Subject {
    pub(crate) fn row(kind: &'static str, id: i64) -> Self {
        Self { kind: kind.into(), id }
    }

    /// A scheme, or a word such as `block` or `registrant`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    pub fn number(&self) -> Option<Number> {
        Number::from_body(self.kind.parse::<Scheme>().ok()?, u64::try_from(self.id).ok()?)
    }

    /// The number, or the row's id.
    pub fn id(&self) -> String {
        self.number().map_or_else(|| self.id.to_string(), |number| number.to_string())
    }
}

impl From<Number> for Subject {
    fn from(number: Number) -> Self {
        Self::row(number.scheme().as_str(), number.body().cast_signed())
    }
}

#[derive(Serialize, ToSchema)]
struct EventSubject<'a> {
    /// A scheme, or a word such as `block`.
    kind: &'a str,
    /// The number, or the thing's id.
    id: String,
}

impl Serialize for Subject {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        EventSubject { kind: self.kind(), id: self.id() }.serialize(serializer)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Event {
    pub id: EventId,
    pub at: Timestamp,
    pub actor: String,
    /// Such as `assigned`, `edited` or `voided`.
    pub action: Action,
    #[schema(value_type = EventSubject)]
    pub subject: Subject,
    pub registrant: Option<RegistrantId>,
    pub reason: Option<String>,
    #[schema(value_type = Option<Value>)]
    pub before: Option<Document>,
    #[schema(value_type = Option<Value>)]
    pub after: Option<Document>,
    /// What a user, token or registrant is called now.
    #[serde(skip)]
    name: Option<String>,
}

/// The start of a query whose rows [`Event::from_row`] reads.
pub(crate) const SELECT_EVENTS: &str = "SELECT id, happened_at, actor, action, subject_kind,
    subject_id, registrant_id, reason, before_document, after_document,
    CASE subject_kind
        WHEN 'user' THEN (SELECT name || ' <' || email || '>' FROM users WHERE id = events.subject_id)
        WHEN 'token' THEN (SELECT name FROM tokens WHERE id = events.subject_id)
        WHEN 'registrant' THEN (SELECT name FROM registrants WHERE id = events.subject_id)
    END FROM events";

impl Event {
    pub(crate) fn from_row(mut row: Row) -> Result<Self> {
        let document = |stored: Option<Json<_>>| stored.map(|Json(document)| document);
        Ok(Self {
            id: row.take()?,
            at: row.take()?,
            actor: row.take()?,
            action: Action(row.take::<String>()?.into()),
            subject: Subject { kind: row.take::<String>()?.into(), id: row.take()? },
            registrant: row.take()?,
            reason: row.take()?,
            before: document(row.take()?),
            after: document(row.take()?),
            name: row.take()?,
        })
    }
}

/// An event about to be written.
#[must_use = "call `record`"]
pub(crate) struct Change<'a> {
    action: Action,
    subject: Subject,
    registrant: Option<RegistrantId>,
    reason: Option<&'a str>,
    before: Value,
    after: Value,
}

impl<'a> Change<'a> {
    pub(crate) fn new(action: Action, subject: impl Into<Subject>) -> Self {
        let (before, after) = (Value::Null, Value::Null);
        Self { action, subject: subject.into(), registrant: None, reason: None, before, after }
    }

    /// The registrant whose people may read the event. Without one, only staff may.
    pub(crate) fn of(self, registrant: impl Into<Option<RegistrantId>>) -> Self {
        Self { registrant: registrant.into(), ..self }
    }

    pub(crate) fn because(self, reason: Option<&'a str>) -> Self {
        Self { reason, ..self }
    }

    pub(crate) fn before(self, state: &impl Serialize) -> Self {
        Self { before: Json(state).to_value(), ..self }
    }

    pub(crate) fn after(self, state: &impl Serialize) -> Self {
        Self { after: Json(state).to_value(), ..self }
    }

    pub(crate) fn record(self, tx: &Tx, actor: &Actor) -> Result<()> {
        record_all(tx, actor, [self])
    }
}

pub(crate) fn record_all<'a>(
    tx: &Tx,
    actor: &Actor,
    changes: impl IntoIterator<Item = Change<'a>>,
) -> Result<()> {
    let values = changes.into_iter().flat_map(|change| {
        [
            tx.now().to_value(),
            actor.name.to_value(),
            change.action.to_value(),
            change.subject.kind().to_value(),
            change.subject.id.to_value(),
            change.registrant.to_value(),
            change.reason.to_value(),
            change.before,
            change.after,
        ]
    });
    let columns = "happened_at, actor, action, subject_kind, subject_id, registrant_id, reason,
        before_document, after_document";
    tx.insert_rows("events", columns, &values.collect::<Vec<_>>())
}

/// Everything that happened to one subject, oldest first.
pub(crate) fn of_subject(tx: &Tx, subject: &Subject) -> Result<Vec<Event>> {
    let sql = format!("{SELECT_EVENTS} WHERE subject_kind = $1 AND subject_id = $2 ORDER BY id");
    tx.rows(&sql, &[&subject.kind(), &subject.id])?.into_iter().map(Event::from_row).collect()
}

impl Registry {
    /// The audit trail, newest first: one registrant's, or for staff everyone's.
    pub fn events(
        &self,
        actor: &Actor,
        registrant: Option<RegistrantId>,
        paging: Paging,
    ) -> Result<Page<Event>> {
        let (below, limit) = (paging.below(), paging.limit());
        let rows = match registrant_listed(actor, registrant)? {
            Some(registrant) => self.db.read(|tx| {
                let filter = "WHERE registrant_id = $3 AND id < $1 ORDER BY id DESC LIMIT $2";
                tx.rows(&format!("{SELECT_EVENTS} {filter}"), &[&below, &limit, &registrant])
            }),
            None => self.db.read(|tx| {
                let filter = "WHERE id < $1 ORDER BY id DESC LIMIT $2";
                tx.rows(&format!("{SELECT_EVENTS} {filter}"), &[&below, &limit])
            }),
        }?;
        let events = rows.into_iter().map(Event::from_row).collect::<Result<_>>()?;
        Ok(paging.page(events, |event| event.id.0))
    }
}
