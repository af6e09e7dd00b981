//! Saying whose registry it is. A publisher's own has that publisher as its one registrant.

use super::{Details, particulars, sole};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::profile;
use crate::{Actor, Profile, Registry, RegistryKind, Result, settings, text};

impl Registry {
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
                let before = particulars::load(tx, sole(tx)?)?;
                let details = Details { name: renamed.name.clone(), ..before.details.clone() };
                particulars::update(tx, actor, &before, details)?;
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
            "this is already the registry of {name}",
            name = existing.name
        ));
    }
    let profile = Profile { name: text::line("name", &profile.name)?, ..profile.clone() };
    settings::put(tx, actor, &profile)?;
    if profile.kind == RegistryKind::Publisher {
        particulars::insert(tx, actor, &Details::named(&profile.name))?;
    }
    Ok(())
}
