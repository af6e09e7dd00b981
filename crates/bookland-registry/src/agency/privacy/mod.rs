//! The agency's privacy notice, and what people may ask about their data.
//!
//! A [`person`] is all that belongs to one registrant. It can be [`export`]ed or [`erase`]d, and
//! closed applications are erased in the same way when they expire.

mod erase;
mod export;
mod person;
mod redact;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use erase::{Erasure, Expired};
pub use export::Packing;

use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::require_agency;
use crate::settings::{self, Setting};
use crate::{Actor, Registry, Result, Texts, version};

const LONGEST_NOTICE: usize = 50_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Privacy {
    /// Plain text. Once there is one, applicants must accept it.
    pub notice: Texts,
    /// It rises by itself whenever the notice's words change.
    pub edition: u64,
    /// How long after an application is closed its documents are deleted. Never, if not given.
    pub keep_documents_days: Option<u16>,
    /// The same for its contact details, answers and messages.
    pub keep_applications_days: Option<u16>,
    pub version: u64,
}

impl Setting for Privacy {
    const NAME: &str = "privacy";
}

/// Which edition of the privacy notice someone accepted, and when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Acceptance {
    pub edition: u64,
    pub at: Timestamp,
}

fn load(tx: &Tx) -> Result<Privacy> {
    Ok(settings::get(tx)?.unwrap_or_default())
}

/// Staff may enter an application whose acceptance they do not have.
pub(super) fn acceptance(
    tx: &Tx,
    actor: &Actor,
    accepted: Option<u64>,
) -> Result<Option<Acceptance>> {
    let Privacy { notice, edition, .. } = load(tx)?;
    let refusal = match accepted {
        _ if notice.is_empty() => return Ok(None),
        Some(accepted) if accepted == edition => {
            return Ok(Some(Acceptance { edition, at: tx.now() }));
        }
        None if actor.is_staff() => return Ok(None),
        None => refusal!(
            Invalid,
            "privacy-not-accepted",
            "read the agency's privacy notice, and accept it"
        ),
        Some(_) => refusal!(
            Conflict,
            "privacy-changed",
            "the privacy notice has changed; read edition {edition}, and accept that",
            edition = edition
        ),
    };
    Err(refusal.at("accepts_privacy"))
}

fn tidy(notice: &str) -> Result<Option<String>> {
    if notice.chars().nth(LONGEST_NOTICE).is_some() {
        return Err(refusal!(
            Invalid,
            "notice-too-long",
            "the notice may have at most {most} characters",
            most = LONGEST_NOTICE
        )
        .at("notice"));
    }
    Ok(Some(notice.trim_start_matches('\u{feff}').trim().replace("\r\n", "\n"))
        .filter(|it| !it.is_empty()))
}

impl Registry {
    /// Anyone may know it.
    pub fn privacy(&self) -> Result<Privacy> {
        self.db.read(|tx| require_agency(tx).and_then(|_| load(tx)))
    }

    /// Replaces it, if its `version` is still the current one. The history keeps every edition.
    pub fn set_privacy(&self, actor: &Actor, privacy: &Privacy) -> Result<Privacy> {
        actor.require(Need::Administer)?;
        let notice = privacy.notice.checked(tidy)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            let before = load(tx)?;
            version::require(before.version, Some(privacy.version))?;
            let edition = before.edition + u64::from(notice != before.notice);
            let after = Privacy { notice, edition, version: before.version + 1, ..*privacy };
            settings::put(tx, actor, &after).map(|()| after)
        })
    }
}
