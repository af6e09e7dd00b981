//! Those who hold blocks and numbers. A publisher's own registry has exactly one.

pub(crate) mod details;
pub(crate) mod likeness;
pub(crate) mod particulars;
mod set_up;
pub(crate) mod successors;

use bookland_id::word_enum;
use bookland_record::Country;
pub use details::{Address, Contact, Details, RegistrantKind, San};
pub use likeness::Likeness;
pub use particulars::Registrant;
use serde::Serialize;
pub(crate) use set_up::set_up;
pub use successors::Successor;

use crate::actor::Need;
use crate::db::{Tx, query};
use crate::error::refusal;
use crate::history::Subject;
use crate::mail::{self, Letter, NoticeKind, Stationery};
use crate::profile::profile;
use crate::{Actor, Error, RegistrantId, RegistryKind, Result};

word_enum! {
    #[non_exhaustive]
    pub enum RegistrantStatus {
        Active = "active",
        Suspended = "suspended",
        Ceased = "ceased",
        MovedAbroad = "moved-abroad",
    }
}

/// What the catalogue needs to know of a registrant.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Holder {
    pub id: RegistrantId,
    pub name: String,
    pub country: Country,
    pub status: RegistrantStatus,
}

impl From<RegistrantId> for Subject {
    fn from(id: RegistrantId) -> Self {
        Self::row("registrant", id.0)
    }
}

pub(crate) fn missing(id: RegistrantId) -> Error {
    refusal!(NotFound, "no-registrant", "there is no registrant {id}", id = id).at("registrant")
}

pub(crate) fn holder(tx: &Tx, id: RegistrantId) -> Result<Holder> {
    let sql = "SELECT name, country, status FROM registrants WHERE id = $1";
    let mut row = tx.row(sql, &[&id])?.ok_or_else(|| missing(id))?;
    Ok(Holder {
        id,
        name: row.take()?,
        country: row.take::<String>()?.parse().map_err(Error::storage)?,
        status: row.take()?,
    })
}

pub(crate) fn active_holder(tx: &Tx, id: RegistrantId) -> Result<Holder> {
    let holder = holder(tx, id)?;
    holder.require_active().map(|()| holder)
}

impl Holder {
    /// Refuses a registrant that may take no further numbers.
    pub(crate) fn require_active(&self) -> Result<()> {
        if self.status == RegistrantStatus::Active {
            return Ok(());
        }
        Err(refusal!(
            Conflict,
            "registrant-inactive",
            "{name} can take no numbers while its status is {status}; the agency can change that",
            name = self.name,
            status = self.status
        ))
    }
}

/// The publisher, in a publisher's own registry.
pub(crate) fn sole(tx: &Tx) -> Result<RegistrantId> {
    tx.value("SELECT MIN(id) FROM registrants", &[])
}

/// The registrant that a request is for: the one named, the actor's own, or the only one.
pub(crate) fn registrant_meant(
    tx: &Tx,
    actor: &Actor,
    named: Option<RegistrantId>,
) -> Result<RegistrantId> {
    if let Some(registrant) = named.or(actor.registrant) {
        return Ok(registrant);
    }
    actor.require(Need::Oversee)?;
    match profile(tx)?.kind {
        RegistryKind::Publisher => sole(tx),
        RegistryKind::Agency => Err(refusal!(
            Invalid,
            "registrant-needed",
            "an agency acts on a registrant's behalf: say which registrant"
        )
        .at("registrant")),
    }
}

/// Queues a notice to a registrant. A publisher's own registry does not write to itself.
pub(crate) fn notify(
    tx: &Tx,
    to: RegistrantId,
    kind: NoticeKind,
    mut values: Vec<(&'static str, String)>,
) -> Result<()> {
    let registrant = query(format!("{} WHERE id = $1", particulars::SELECT), &[&to]);
    let answers = tx.rows_of_each(&[Stationery::asking(kind), registrant])?;
    let mut rows = answers.into_iter().map(|mut rows| rows.pop());
    let stationery = Stationery::from_row(kind, rows.next().flatten())?;
    if stationery.sender.kind != RegistryKind::Agency {
        return Ok(());
    }
    let details = Registrant::from_row(rows.next().flatten().ok_or_else(|| missing(to))?)?.details;
    values.push(("name", details.name.clone()));
    let (registrant, language) = (Some(to), details.language.as_ref());
    let letter = Letter { registrant, language, ..Letter::new(kind, details.email(), values) };
    mail::queue_on(tx, stationery, letter)
}
