//! Who is acting, and what they may do. Every permission is decided here.

use crate::error::refusal;
use crate::{RegistrantId, Result, UserId};
use bookland_id::word_enum;

word_enum! {
    /// From the least to the most trusted.
    pub enum Role {
        /// Works on one registrant's titles and numbers.
        Editor = "editor",
        /// An editor who also manages the registrant's details, blocks and colleagues.
        Owner = "owner",
        /// Works for the agency, on every registrant.
        Staff = "staff",
        /// Staff who also manage settings and accounts.
        Administrator = "administrator",
    }
}

word_enum! {
    /// How much of its user's role a token carries.
    pub enum Scope {
        Read = "read",
        /// Also titles, numbers and decisions.
        Write = "write",
        /// Also accounts, tokens and settings.
        Manage = "manage",
    }
}

/// Whoever asks for an operation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Actor {
    pub(crate) name: String,
    pub(crate) user: Option<UserId>,
    pub(crate) role: Option<Role>,
    pub(crate) registrant: Option<RegistrantId>,
    pub(crate) scope: Scope,
}

/// What an operation needs of its actor.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Need {
    /// To see a registrant's private data. `None` is data that belongs to no registrant.
    Read(Option<RegistrantId>),
    /// To change a registrant's titles and use its numbers.
    Edit(Option<RegistrantId>),
    /// To change a registrant's details, blocks and users.
    Manage(Option<RegistrantId>),
    /// To see everything.
    Oversee,
    /// To decide for the agency.
    Decide,
    /// To change settings and any account.
    Administer,
}

impl Actor {
    /// Someone at the command line. They can open the database, so they may do anything.
    pub fn operator() -> Self {
        let login = ["USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
        let name = match login {
            Some(login) => format!("{login} (command line)"),
            None => "command line".to_owned(),
        };
        Self { name, role: Some(Role::Administrator), ..Self::visitor() }
    }

    /// Someone who has not signed in.
    pub fn visitor() -> Self {
        let name = "visitor".to_owned();
        Self { name, user: None, role: None, registrant: None, scope: Scope::Manage }
    }

    /// How the history names the actor.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn user(&self) -> Option<UserId> {
        self.user
    }

    pub fn role(&self) -> Option<Role> {
        self.role
    }

    /// The registrant that an owner or an editor works for.
    pub fn registrant(&self) -> Option<RegistrantId> {
        self.registrant
    }

    pub fn is_staff(&self) -> bool {
        self.role >= Some(Role::Staff)
    }

    pub(crate) fn may(&self, need: Need) -> bool {
        let works_for = |registrant: Option<RegistrantId>, least: Role| {
            let theirs = registrant.is_some() && registrant == self.registrant;
            self.is_staff() || (theirs && self.role >= Some(least))
        };
        let (by_role, scope) = match need {
            Need::Read(registrant) => (works_for(registrant, Role::Editor), Scope::Read),
            Need::Edit(registrant) => (works_for(registrant, Role::Editor), Scope::Write),
            Need::Manage(registrant) => (works_for(registrant, Role::Owner), Scope::Manage),
            Need::Oversee => (self.is_staff(), Scope::Read),
            Need::Decide => (self.is_staff(), Scope::Write),
            Need::Administer => (self.role == Some(Role::Administrator), Scope::Manage),
        };
        by_role && self.scope >= scope
    }

    pub(crate) fn require(&self, need: Need) -> Result<()> {
        if self.may(need) {
            Ok(())
        } else if self.role.is_none() {
            Err(refusal!(Anonymous, "sign-in-needed", "sign in to do this"))
        } else {
            Err(refusal!(Forbidden, "forbidden", "this account or token may not do this"))
        }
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
