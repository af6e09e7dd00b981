//! Those who hold blocks and numbers. A publisher's own registry has exactly one.

use bookland_record::Country;
use serde::Serialize;

use crate::db::{Query, Tx, row_id, text_enum};
use crate::error::refusal;
use crate::history::Subject;
use crate::{Error, Result};

row_id! {
    /// A publisher, or anyone else who holds numbers.
    pub RegistrantId
}

text_enum! {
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
    let query = Query::new("SELECT name, country, status FROM registrants WHERE id = $1", &[&id]);
    let mut row = tx.steady_row(query)?.ok_or_else(|| missing(id))?;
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
