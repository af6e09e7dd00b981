//! Whose registry it is.

use bookland_id::word_enum;
use bookland_record::Country;
use serde::{Deserialize, Serialize};

use crate::db::Tx;
use crate::error::refusal;
use crate::settings::{self, Setting};
use crate::{Error, Registry, Result};

word_enum! {
    pub enum RegistryKind {
        /// One publisher's own: its blocks are entered by hand.
        Publisher = "publisher",
        /// An agency's: it cuts blocks for its registrants out of its ranges.
        Agency = "agency",
    }
}

/// Whose registry it is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Profile {
    pub kind: RegistryKind,
    pub name: String,
    pub country: Country,
}

impl Setting for Profile {
    const NAME: &str = "profile";
}

pub(crate) fn profile(tx: &Tx) -> Result<Profile> {
    settings::get(tx)?.ok_or_else(not_set_up)
}

pub(crate) fn not_set_up() -> Error {
    refusal!(
        Conflict,
        "not-set-up",
        "this registry is not set up; follow the server's set-up link, or say whose it is"
    )
}

pub(crate) fn require_agency(tx: &Tx) -> Result<Profile> {
    let profile = profile(tx)?;
    match profile.kind {
        RegistryKind::Agency => Ok(profile),
        RegistryKind::Publisher => Err(refusal!(
            Conflict,
            "agency-only",
            "only an agency's registry does this, and this is the publisher {name}'s",
            name = profile.name
        )),
    }
}

impl Registry {
    /// `None` until the registry is set up. Anyone may know it.
    pub fn profile(&self) -> Result<Option<Profile>> {
        self.db.read(settings::get)
    }
}
