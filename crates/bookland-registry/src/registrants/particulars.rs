//! Storing and changing what is known of one registrant.

use bookland_record::fold;
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::{Details, likeness, missing};
use crate::actor::Need;
use crate::db::{Json, Row, Tx};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::profile::profile;
use crate::{
    Actor, Error, Profile, RegistrantId, RegistrantStatus, Registry, RegistryKind, Result, Role,
    settings, version,
};

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Registrant {
    pub id: RegistrantId,
    pub status: RegistrantStatus,
    #[serde(flatten)]
    pub details: Details,
    pub version: u64,
    pub added_at: Timestamp,
    /// The registrant that it turned out to be, and that has all that it had.
    pub merged_into: Option<RegistrantId>,
}

pub(crate) const SELECT: &str =
    "SELECT id, status, document, name, country, version, created_at, merged_into FROM registrants";

impl Registrant {
    pub(crate) fn from_row(mut row: Row) -> Result<Self> {
        let (id, status) = (row.take()?, row.take()?);
        let Json(details) = row.take()?;
        let name = row.take()?;
        let country = Some(row.take::<String>()?.parse().map_err(Error::storage)?);
        let details = Details { name, country, ..details };
        Ok(Self {
            id,
            status,
            details,
            version: row.take()?,
            added_at: row.take()?,
            merged_into: row.take()?,
        })
    }

    pub(crate) fn require_unmerged(&self) -> Result<()> {
        self.merged_into.map_or(Ok(()), |other| {
            Err(refusal!(
                Conflict,
                "registrant-merged",
                "registrant {id} has been merged into registrant {other}; use that",
                id = self.id,
                other = other
            ))
        })
    }
}

pub(crate) fn load(tx: &Tx, id: RegistrantId) -> Result<Registrant> {
    let row = tx.row(&format!("{SELECT} WHERE id = $1"), &[&id])?;
    Registrant::from_row(row.ok_or_else(|| missing(id))?)
}

/// The registrant, or the one that it has been merged into.
pub(crate) fn load_current(tx: &Tx, id: RegistrantId) -> Result<Registrant> {
    let registrant = load(tx, id)?;
    registrant.merged_into.map_or(Ok(registrant), |other| load(tx, other))
}

pub(crate) fn checked(tx: &Tx, details: &Details) -> Result<Details> {
    details.checked(profile(tx)?.country)
}

/// As [`checked`], but a blank country stays blank. It is stored so, and read as the registry's.
pub(crate) fn checked_as_stated(tx: &Tx, details: &Details) -> Result<Details> {
    Ok(Details { country: details.country, ..checked(tx, details)? })
}

/// As [`load`], but with no country if none was ever stated.
pub(crate) fn load_as_stated(tx: &Tx, id: RegistrantId) -> Result<Registrant> {
    let mut registrant = load(tx, id)?;
    let Json::<Details>(stated) =
        tx.value("SELECT document FROM registrants WHERE id = $1", &[&id])?;
    registrant.details.country = stated.country.and(registrant.details.country);
    Ok(registrant)
}

/// Adds a registrant whose details have been [`checked`].
pub(crate) fn insert(tx: &Tx, actor: &Actor, details: &Details) -> Result<RegistrantId> {
    let country = details.country.map_or_else(|| profile(tx).map(|own| own.country), Ok)?;
    let (name, status) = (&details.name, RegistrantStatus::Active);
    let id = tx.value(
        "INSERT INTO registrants (name, folded_name, country, status, document, created_at)
         VALUES ($1, $2, $3, $4, $5, $6) RETURNING id",
        &[name, &fold(name), &country.code(), &status, &Json(details), &tx.now()],
    )?;
    likeness::index(tx, id, details)?;
    Change::new(Action::new("registrant-added"), id).of(id).after(details).record(tx, actor)?;
    Ok(id)
}

/// Replaces a registrant's details with [`checked`] ones. A name that it gives up is remembered.
pub(crate) fn update(tx: &Tx, actor: &Actor, before: &Registrant, new: Details) -> Result<()> {
    let (id, mut details) = (before.id, new);
    let old_name = &before.details.name;
    if fold(old_name) != fold(&details.name) && !details.former_names.contains(old_name) {
        details.former_names.push(old_name.clone());
    }
    details.former_names.retain(|former| *former != details.name);
    if details == before.details {
        return Ok(());
    }
    tx.execute(
        "UPDATE registrants SET name = $2, folded_name = $3, country = COALESCE($4, country),
             document = $5, version = version + 1
         WHERE id = $1",
        &[
            &id,
            &details.name,
            &fold(&details.name),
            &details.country.as_ref().map(|country| country.code()),
            &Json(&details),
        ],
    )?;
    likeness::index(tx, id, &details)?;
    let change = Change::new(Action::new("registrant-changed"), id).of(id);
    change.before(&before.details).after(&details).record(tx, actor)
}

impl Registry {
    pub fn registrant(&self, actor: &Actor, id: RegistrantId) -> Result<Registrant> {
        actor.require(Need::Read(Some(id)))?;
        self.db.read(|tx| load(tx, id))
    }

    /// Replaces a registrant's details. Only staff may change its kind or reference, and only an
    /// administrator the name and country that a publisher's registry goes by.
    pub fn edit_registrant(
        &self,
        actor: &Actor,
        id: RegistrantId,
        details: &Details,
        version: Option<u64>,
    ) -> Result<Registrant> {
        if !actor.may(Need::Decide) {
            actor.require(Need::Manage(Some(id)))?;
        }
        self.db.write(|tx| {
            let before = load(tx, id)?;
            before.require_unmerged()?;
            version::require(before.version, version)?;
            let own = profile(tx)?;
            let mut details = details.checked(before.details.country.unwrap_or(own.country))?;
            if !actor.is_staff() {
                details.kind = before.details.kind;
                details.reference.clone_from(&before.details.reference);
            }
            let country = details.country.unwrap_or(own.country);
            let renamed = Profile { name: details.name.clone(), country, kind: own.kind };
            if own.kind == RegistryKind::Publisher && renamed != own {
                if actor.role != Some(Role::Administrator) {
                    let refusal = refusal!(
                        Invalid,
                        "site-name",
                        "this name and country are those of the whole registry; ask an administrator to change them"
                    );
                    return Err(refusal.at(if renamed.name == own.name { "country" } else { "name" }));
                }
                settings::put(tx, actor, &renamed)?;
            }
            update(tx, actor, &before, details)?;
            load(tx, id)
        })
    }
}
