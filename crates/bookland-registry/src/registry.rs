//! Opening a registry, and saying whose it is.

use std::sync::Arc;

use bookland_id::Ranges;
use bookland_record::Country;
use serde::{Deserialize, Serialize};

use crate::actor::Need;
use crate::agency::{Details, parties};
use crate::db::{Database, Tx, migrate, text_enum};
use crate::error::refusal;
use crate::settings::{self, Setting};
use crate::{Actor, Error, Location, RegistrantId, Result, registrants, text};

/// A handle on a registry, cheap to clone and to share between threads.
///
/// Its operations block. Each one takes the acting user, and is done whole or not at all.
#[derive(Clone)]
pub struct Registry {
    pub(crate) db: Arc<Database>,
}

text_enum! {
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

impl Registry {
    /// Opens a registry that exists, and migrates it if it is older than this program.
    pub fn open(location: &Location, ranges: Ranges<'static>) -> Result<Self> {
        if matches!(location, Location::File(path) if !path.exists()) {
            return Err(Error::NoRegistry(location.clone()));
        }
        Self::connect(location, ranges, false)
    }

    /// Opens a registry, or makes an empty one that awaits [`set_up`](Self::set_up).
    pub fn open_or_create(location: &Location, ranges: Ranges<'static>) -> Result<Self> {
        location.create_file()?;
        Self::connect(location, ranges, true)
    }

    fn connect(location: &Location, ranges: Ranges<'static>, create: bool) -> Result<Self> {
        let db = Database::new(location, ranges);
        migrate::run(&db, migrate::MIGRATIONS, create)?;
        Ok(Self { db: Arc::new(db) })
    }

    pub fn location(&self) -> &Location {
        self.db.location()
    }

    pub fn ranges(&self) -> Ranges<'static> {
        self.db.ranges()
    }

    /// `None` until the registry is set up. Anyone may know it.
    pub fn profile(&self) -> Result<Option<Profile>> {
        self.db.read(settings::get)
    }

    /// Says whose registry this is. It can be said once.
    pub fn set_up(&self, actor: &Actor, profile: &Profile) -> Result<()> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| set_up(tx, actor, profile))
    }

    /// Changes the name of the publisher or agency. Records keep the name that they were given.
    pub fn rename(&self, actor: &Actor, name: &str) -> Result<()> {
        actor.require(Need::Administer)?;
        let name = text::line("name", name)?;
        self.db.write(|tx| {
            let renamed = Profile { name, ..profile(tx)? };
            if renamed.kind == RegistryKind::Publisher {
                let before = parties::load(tx, registrants::sole(tx)?)?;
                let details = Details { name: renamed.name.clone(), ..before.details.clone() };
                parties::update(tx, actor, &before, details)?;
            }
            settings::put(tx, actor, &renamed)
        })
    }
}

pub(crate) fn set_up(tx: &Tx, actor: &Actor, profile: &Profile) -> Result<()> {
    if let Some(existing) = settings::get::<Profile>(tx)? {
        return Err(refusal!(
            Conflict,
            "already-set-up",
            "this is already the registry of {name}; name another with --registry",
            name = existing.name
        ));
    }
    let profile = Profile { name: text::line("name", &profile.name)?, ..profile.clone() };
    settings::put(tx, actor, &profile)?;
    if profile.kind == RegistryKind::Publisher {
        parties::insert(tx, actor, &Details::named(&profile.name))?;
    }
    Ok(())
}

pub(crate) fn profile(tx: &Tx) -> Result<Profile> {
    settings::get(tx)?.ok_or_else(|| {
        refusal!(
            Conflict,
            "not-set-up",
            "this registry is not set up; run `bookland init`, or follow the server's set-up link"
        )
    })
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
        RegistryKind::Publisher => registrants::sole(tx),
        RegistryKind::Agency => Err(refusal!(
            Invalid,
            "registrant-needed",
            "an agency acts on a registrant's behalf: say which registrant"
        )
        .at("registrant")),
    }
}

/// Whose things a list shows: the registrant named, else the actor's own, else everyone's.
pub(crate) fn registrant_listed(
    actor: &Actor,
    named: Option<RegistrantId>,
) -> Result<Option<RegistrantId>> {
    let registrant = if actor.is_staff() { named } else { named.or(actor.registrant) };
    actor.require(Need::Read(registrant))?;
    Ok(registrant)
}
