//! The register of publishers: adding, finding and changing registrants.

use bookland_id::Block;
use bookland_record::fold;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Details, duplicates, notify};
use crate::actor::Need;
use crate::db::{Json, Query, Row, Tx};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::mail::NoticeKind;
use crate::registry::{profile, require_agency};
use crate::{
    Actor, Error, Page, Paging, Profile, RegistrantId, RegistrantStatus, Registry, RegistryKind,
    Result, registrants, settings, text, version,
};

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Registrant {
    pub id: RegistrantId,
    pub status: RegistrantStatus,
    #[serde(flatten)]
    pub details: Details,
    pub version: u64,
    pub added_at: Timestamp,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct RegistrantFilter {
    /// Part of a name, former name, imprint or email address; or a prefix or number that it holds.
    pub query: Option<String>,
    pub status: Option<RegistrantStatus>,
}

pub(super) const SELECT: &str =
    "SELECT id, status, document, name, country, version, created_at FROM registrants";

impl Registrant {
    pub(super) fn from_row(mut row: Row) -> Result<Self> {
        let (id, status) = (row.take()?, row.take()?);
        let Json(details) = row.take()?;
        let name = row.take()?;
        let country = Some(row.take::<String>()?.parse().map_err(Error::storage)?);
        let details = Details { name, country, ..details };
        Ok(Self { id, status, details, version: row.take()?, added_at: row.take()? })
    }
}

pub(crate) fn load(tx: &Tx, id: RegistrantId) -> Result<Registrant> {
    let row = tx.steady_row(Query::new(format!("{SELECT} WHERE id = $1"), &[&id]))?;
    Registrant::from_row(row.ok_or_else(|| registrants::missing(id))?)
}

pub(super) fn checked(tx: &Tx, details: &Details) -> Result<Details> {
    details.checked(profile(tx)?.country)
}

/// As [`checked`], but a blank country stays blank. It is stored so, and read as the registry's.
pub(super) fn checked_as_stated(tx: &Tx, details: &Details) -> Result<Details> {
    Ok(Details { country: details.country, ..checked(tx, details)? })
}

/// As [`load`], but with no country if none was ever stated.
pub(super) fn load_as_stated(tx: &Tx, id: RegistrantId) -> Result<Registrant> {
    let mut registrant = load(tx, id)?;
    let Json::<Details>(stated) =
        tx.value("SELECT document FROM registrants WHERE id = $1", &[&id])?;
    registrant.details.country = stated.country.and(registrant.details.country);
    Ok(registrant)
}

/// Refuses details that are very likely those of a registrant already there.
pub(super) fn require_new(tx: &Tx, details: &Details) -> Result<()> {
    let found = duplicates::find_strong(tx, details)?;
    let strong = found.iter().map(|duplicate| {
        format!("{} (registrant {})", duplicate.registrant.details.name, duplicate.registrant.id)
    });
    let others = strong.collect::<Vec<_>>().join(", ");
    if others.is_empty() {
        return Ok(());
    }
    let refusal = refusal!(
        Conflict,
        "likely-duplicate",
        "{name} seems to be registered already, as {others}; use that registrant, or confirm \
         that this one is distinct",
        name = details.name,
        others = others
    );
    Err(refusal.at("name"))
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
    duplicates::index(tx, id, details)?;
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
    duplicates::index(tx, id, &details)?;
    let change = Change::new(Action::new("registrant-changed"), id).of(id);
    change.before(&before.details).after(&details).record(tx, actor)
}

pub(super) fn set_status(
    tx: &Tx,
    actor: &Actor,
    before: &Registrant,
    status: RegistrantStatus,
    reason: &str,
) -> Result<()> {
    tx.execute(
        "UPDATE registrants SET status = $2, version = version + 1 WHERE id = $1",
        &[&before.id, &status],
    )?;
    let change = Change::new(Action::new("status-changed"), before.id).of(before.id);
    change.because(Some(reason)).before(&before.status).after(&status).record(tx, actor)
}

pub(crate) fn like(text: &str) -> String {
    format!("%{}%", text.replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}

/// Who holds the block or number that `query` spells, if it spells one.
fn holder_named(tx: &Tx, query: &str) -> Result<Option<RegistrantId>> {
    let Ok(block) = Block::parse(query) else { return Ok(None) };
    tx.value(
        "SELECT COALESCE(
             (SELECT registrant_id FROM numbers WHERE scheme = $1 AND body = $2 AND body = $3),
             (SELECT registrant_id FROM blocks
              WHERE scheme = $1 AND first_body <= $2 AND last_body >= $3))",
        &[&block.scheme(), &block.first().body(), &block.last().body()],
    )
}

fn list(tx: &Tx, filter: &RegistrantFilter, paging: Paging) -> Result<Vec<Registrant>> {
    let query = text::optional_line("query", filter.query.as_deref())?.unwrap_or_default();
    let after = "SELECT folded_name FROM registrants WHERE id = $1";
    let after = tx.value::<Option<String>>(after, &[&paging.above()])?.unwrap_or_default();
    let squeezed = Some(duplicates::squeezed(&query)).filter(|name| !name.is_empty());
    let sql = format!(
        "{SELECT} WHERE (folded_name, id) > ($1, $2) AND status = COALESCE($4, status)
         AND (folded_name LIKE $5 ESCAPE '!' OR id = $8 OR id IN (
             SELECT registrant_id FROM registrant_keys
             WHERE (likeness = 'similar-name' AND value LIKE $6 ESCAPE '!')
                OR (likeness = 'same-email' AND value LIKE $7 ESCAPE '!')))
         ORDER BY folded_name, id LIMIT $3"
    );
    let folded = Some(fold(&query)).filter(|folded| folded.is_empty() == query.is_empty());
    let rows = tx.rows(
        &sql,
        &[
            &after,
            &paging.above(),
            &paging.limit(),
            &filter.status,
            &folded.as_deref().map(like),
            &squeezed.as_deref().map(like),
            &query.contains('@').then(|| like(&query.to_lowercase())),
            &holder_named(tx, &query)?,
        ],
    )?;
    rows.into_iter().map(Registrant::from_row).collect()
}

impl Registry {
    /// Adds a registrant. One with the name or an identifier of another is refused unless it is
    /// confirmed to be `distinct`.
    pub fn add_registrant(
        &self,
        actor: &Actor,
        details: &Details,
        distinct: bool,
    ) -> Result<Registrant> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            let details = details.checked(require_agency(tx)?.country)?;
            super::policy::require_served(tx, &details)?;
            if !distinct {
                require_new(tx, &details)?;
            }
            load(tx, insert(tx, actor, &details)?)
        })
    }

    pub fn registrant(&self, actor: &Actor, id: RegistrantId) -> Result<Registrant> {
        actor.require(Need::Read(Some(id)))?;
        self.db.read(|tx| load(tx, id))
    }

    /// Registrants in the order of their names.
    pub fn registrants(
        &self,
        actor: &Actor,
        filter: &RegistrantFilter,
        paging: Paging,
    ) -> Result<Page<Registrant>> {
        actor.require(Need::Oversee)?;
        let found = self.db.read(|tx| list(tx, filter, paging))?;
        Ok(paging.page(found, |registrant| registrant.id.0))
    }

    /// Replaces a registrant's details. Only staff may change its kind or reference.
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
            version::require(before.version, version)?;
            let own = profile(tx)?;
            let mut details = details.checked(before.details.country.unwrap_or(own.country))?;
            if !actor.is_staff() {
                details.kind = before.details.kind;
                details.reference.clone_from(&before.details.reference);
            }
            let country = details.country.unwrap_or(own.country);
            let renamed = Profile { name: details.name.clone(), country, ..own };
            if own.kind == RegistryKind::Publisher && renamed != own {
                settings::put(tx, actor, &renamed)?;
            }
            update(tx, actor, &before, details)?;
            load(tx, id)
        })
    }

    /// Only an active registrant can take numbers. An owner may say that theirs has ceased or
    /// moved abroad; any other change is the agency's to make.
    pub fn set_registrant_status(
        &self,
        actor: &Actor,
        id: RegistrantId,
        status: RegistrantStatus,
        reason: &str,
    ) -> Result<Registrant> {
        let leaving = matches!(status, RegistrantStatus::Ceased | RegistrantStatus::MovedAbroad);
        let by_owner = leaving && !actor.is_staff();
        actor.require(if by_owner { Need::Manage(Some(id)) } else { Need::Decide })?;
        let reason = text::note("reason", reason)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            let before = load(tx, id)?;
            if before.status != status {
                set_status(tx, actor, &before, status, &reason)?;
                let values =
                    vec![("status", status.as_str().replace('-', " ")), ("reason", reason)];
                notify(tx, id, NoticeKind::StatusChanged, values)?;
            }
            load(tx, id)
        })
    }
}
