//! One number as the register shows it.

use bookland_id::{Number, Ranges};
use bookland_record::{Lack, Record};
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use crate::actor::Need;
use crate::db::{self, Json, Row, ToValue, Tx};
use crate::error::refusal;
use crate::history::{self, Event};
use crate::ids::ProductId;
use crate::{Actor, Error, RegistrantId, Registry, Result, State, TitleId};

/// A used number, and the record of what it names.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Entry {
    /// Without separators.
    pub id: Number,
    pub display: String,
    pub state: State,
    /// `None` for a number that was taken ahead of its title.
    pub title: Option<String>,
    /// The same for every form of one edition.
    pub title_id: Option<TitleId>,
    pub form: Option<&'static str>,
    pub registrant: Option<RegistrantId>,
    /// It lies in none of this registry's blocks.
    pub outside: bool,
    pub void_reason: Option<String>,
    pub assigned_at: Timestamp,
    pub changed_at: Timestamp,
    /// Its title's forms are kept out of the public register, each until it is published.
    pub embargoed: bool,
    /// Its sender has deleted the record. The number stays used.
    pub withdrawn: bool,
    /// Rises with each edit. An edit that quotes an older one is refused.
    pub version: u32,
    /// What the record lacks of the minimum metadata.
    pub missing: Vec<Lack>,
    pub record: Option<Record>,
    #[serde(skip)]
    pub(crate) product_id: Option<ProductId>,
}

const COLUMNS: &str = "n.scheme, n.body, n.state, n.registrant_id, n.void_reason, n.assigned_at,
    n.changed_at,
    (SELECT last_body FROM blocks WHERE scheme = n.scheme AND first_body <= n.body
     ORDER BY first_body DESC LIMIT 1),
    t.id, p.id, t.document, p.document, t.embargoed, p.withdrawn, p.version";

/// The tables that a query over entries joins to `numbers n`.
pub(super) const JOINS: &str =
    "LEFT JOIN products p ON p.id = n.product_id LEFT JOIN titles t ON t.id = p.title_id";

impl Entry {
    fn from_row(mut row: Row, ranges: Ranges<'_>) -> Result<Self> {
        let (scheme, body) = (row.take()?, row.take()?);
        let id = Number::from_body(scheme, body).ok_or_else(|| {
            Error::storage(format!("the ledger holds the impossible {scheme} body {body}"))
        })?;
        let (state, registrant, void_reason) = (row.take()?, row.take()?, row.take()?);
        let (assigned_at, changed_at) = (row.take()?, row.take()?);
        let outside = row.take::<Option<u64>>()? < Some(body);
        let (title_id, product_id) = (row.take()?, row.take()?);
        let record = match (row.take()?, row.take()?) {
            (Some(Json(title)), Some(Json(product))) => {
                Some(Record { number: Some(id), title, product })
            }
            _ => None,
        };
        Ok(Self {
            state,
            outside,
            void_reason,
            changed_at,
            embargoed: row.take::<Option<bool>>()?.unwrap_or_default(),
            withdrawn: row.take::<Option<bool>>()?.unwrap_or_default(),
            version: row.take::<Option<u32>>()?.unwrap_or_default(),
            title_id,
            product_id,
            ..Self::new(id, registrant, record, assigned_at, ranges)
        })
    }

    /// A number of one of the registry's blocks, as it is when it has just been assigned.
    pub(super) fn new(
        id: Number,
        registrant: Option<RegistrantId>,
        record: Option<Record>,
        assigned_at: Timestamp,
        ranges: Ranges<'_>,
    ) -> Self {
        Self {
            id,
            display: id.hyphenated_with(ranges).into(),
            state: State::Assigned,
            title: record.as_ref().map(|record| record.title.title.clone()),
            form: record.as_ref().and_then(|it| it.product.named_form()).map(|form| form.word()),
            registrant,
            outside: false,
            void_reason: None,
            assigned_at,
            changed_at: assigned_at,
            embargoed: false,
            withdrawn: false,
            version: record.is_some().into(),
            missing: record.as_ref().map(Record::lacks).unwrap_or_default(),
            record,
            title_id: None,
            product_id: None,
        }
    }

    pub(crate) fn rows(&self) -> Result<(TitleId, ProductId)> {
        let rows = self.title_id.zip(self.product_id);
        rows.ok_or_else(|| Error::storage(format!("{} has no record to change", self.display)))
    }

    /// Whether it was taken ahead of its title, and still waits for one.
    pub fn is_reserved(&self) -> bool {
        self.state == State::Assigned && self.record.is_none()
    }
}

/// The entries that the rest of a query over `numbers n`, `products p` and `titles t` picks.
pub(crate) fn select(tx: &Tx, rest: &str, params: &[&dyn ToValue]) -> Result<Vec<Entry>> {
    select_from(tx, &format!("numbers n {JOINS} {rest}"), params)
}

/// The same for a query that joins them in its own way.
pub(super) fn select_from(tx: &Tx, from: &str, params: &[&dyn ToValue]) -> Result<Vec<Entry>> {
    let rows = tx.rows(&format!("SELECT {COLUMNS} FROM {from}"), params)?;
    rows.into_iter().map(|row| Entry::from_row(row, tx.ranges())).collect()
}

pub(crate) fn find(tx: &Tx, number: Number) -> Result<Option<Entry>> {
    Ok(find_all(tx, &[number])?.pop().flatten())
}

/// Each number's entry, if it has one.
pub(crate) fn find_all(tx: &Tx, numbers: &[Number]) -> Result<Vec<Option<Entry>>> {
    let sql =
        format!("SELECT {COLUMNS} FROM numbers n {JOINS} WHERE n.scheme = $1 AND n.body = $2");
    let queries = numbers.iter().map(|it| db::query(sql.clone(), &[&it.scheme(), &it.body()]));
    let rows =
        tx.rows_of_each(&queries.collect::<Vec<_>>())?.into_iter().map(|mut rows| rows.pop());
    rows.map(|row| row.map(|row| Entry::from_row(row, tx.ranges())).transpose()).collect()
}

/// A number's entry. Another registrant's looks the same as one that does not exist.
pub(crate) fn entry_for(
    tx: &Tx,
    actor: &Actor,
    number: Number,
    need: fn(Option<RegistrantId>) -> Need,
) -> Result<Entry> {
    actor.require(need(actor.registrant))?;
    allowed(tx, actor, number, find(tx, number)?, need)
}

/// As [`entry_for`], for reading several.
pub(super) fn entries_for(tx: &Tx, actor: &Actor, numbers: &[Number]) -> Result<Vec<Entry>> {
    let found = numbers.iter().zip(find_all(tx, numbers)?);
    found.map(|(&number, entry)| allowed(tx, actor, number, entry, Need::Read)).collect()
}

fn allowed(
    tx: &Tx,
    actor: &Actor,
    number: Number,
    entry: Option<Entry>,
    need: fn(Option<RegistrantId>) -> Need,
) -> Result<Entry> {
    entry.filter(|entry| actor.may(need(entry.registrant))).ok_or_else(|| {
        refusal!(
            NotFound,
            "no-number",
            "{number} is not in the register",
            number = number.hyphenated_with(tx.ranges())
        )
    })
}

/// A title's forms, void ones too.
pub(super) fn of_title(tx: &Tx, title: TitleId) -> Result<Vec<Entry>> {
    select(tx, "WHERE p.title_id = $1 ORDER BY n.scheme, n.body", &[&title])
}

/// The entry and the other forms of its title.
pub(crate) fn forms_of(tx: &Tx, entry: &Entry) -> Result<Vec<Entry>> {
    entry.title_id.map_or_else(|| Ok(vec![entry.clone()]), |title| of_title(tx, title))
}

impl Registry {
    /// A number's whole history, oldest first, whoever held it at the time.
    pub fn history(&self, actor: &Actor, number: Number) -> Result<Vec<Event>> {
        self.db.read(|tx| {
            entry_for(tx, actor, number, Need::Read)?;
            history::of_subject(tx, &number.into())
        })
    }

    pub fn entry(&self, actor: &Actor, number: Number) -> Result<Entry> {
        self.db.glance(|tx| entry_for(tx, actor, number, Need::Read))
    }
}
