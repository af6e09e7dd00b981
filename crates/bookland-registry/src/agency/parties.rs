//! The agency's register of publishers: adding and finding them, and their status.

use bookland_id::Block;
use bookland_record::fold;
use serde::Deserialize;

use super::{Details, Registrant, duplicates, notify};
use crate::actor::Need;
use crate::db::{Tx, like};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::mail::NoticeKind;
use crate::profile::require_agency;
use crate::registrants::likeness;
use crate::registrants::particulars::{SELECT, insert, load};
use crate::{Actor, Page, Paging, RegistrantId, RegistrantStatus, Registry, Result, text};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct RegistrantFilter {
    /// Part of a name, former name, imprint or email address; or a prefix or number that it holds.
    pub query: Option<String>,
    pub status: Option<RegistrantStatus>,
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
    let squeezed = Some(likeness::squeezed(&query)).filter(|name| !name.is_empty());
    let sql = format!(
        "{SELECT} WHERE (folded_name, id) > ($1, $2) AND status = COALESCE($4, status)
         AND merged_into IS NULL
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
            before.require_unmerged()?;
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
