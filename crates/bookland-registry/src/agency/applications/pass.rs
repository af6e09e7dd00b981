//! The two ways to an application: an account, or its secret link.

use super::stored::missing;
use super::{Application, ApplicationId, load, select};
use crate::actor::Need;
use crate::db::Tx;
use crate::{Actor, RegistrantId, Result};

/// What lets someone at an application.
#[derive(Clone, Copy)]
pub enum Pass<'a> {
    Account(&'a Actor, ApplicationId),
    /// The secret in its link, which needs no account.
    Link(&'a str),
}

impl Pass<'_> {
    /// Another registrant's application looks the same as one that does not exist.
    pub(in crate::agency) fn open(
        self,
        tx: &Tx,
        need: fn(Option<RegistrantId>) -> Need,
    ) -> Result<Application> {
        let found = match self {
            Self::Link(secret) => select(tx, "WHERE secret = $1", &[&secret])?.pop(),
            Self::Account(actor, id) => {
                actor.require(need(actor.registrant))?;
                Some(load(tx, id)?).filter(|it| actor.may(need(it.registrant)))
            }
        };
        found.ok_or_else(missing)
    }

    pub(super) fn actor(self) -> Actor {
        match self {
            Self::Account(actor, _) => actor.clone(),
            Self::Link(_) => Actor { name: "applicant".to_owned(), ..Actor::visitor() },
        }
    }
}
