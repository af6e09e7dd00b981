//! Signing in on the word of an OpenID provider.

use super::users::{self, UserState};
use super::{Secret, links, sessions};
use crate::error::refusal;
use crate::{Registry, Result, UserId};

/// Who a provider says that someone is. The caller has checked its signature.
#[derive(Clone, Debug)]
pub struct Identity {
    pub issuer: String,
    pub subject: String,
    /// Only if the provider vouches for it.
    pub email: Option<String>,
}

impl Registry {
    /// Starts a session. An account is found by its address the first time, and by the provider's
    /// own id from then on, so an address that passes to someone else opens nothing.
    pub fn sign_in_as(&self, Identity { issuer, subject, email }: &Identity) -> Result<Secret> {
        let unknown = || {
            refusal!(
                Forbidden,
                "identity-unknown",
                "no account here goes with that sign-in; ask to be invited, with the address that your provider has confirmed"
            )
        };
        self.db.write(|tx| {
            let sql = "SELECT user_id FROM identities WHERE issuer = $1 AND subject = $2";
            let known: Option<UserId> = tx.value(sql, &[issuer, subject])?;
            let user = match (known, email) {
                (Some(id), _) => Some(users::by_id(tx, id)?),
                (None, Some(email)) => users::by_email(tx, email)?,
                (None, None) => None,
            };
            let user = user.filter(|it| it.state != UserState::Disabled).ok_or_else(unknown)?;
            if known.is_none() {
                let taken = "SELECT 1 FROM identities WHERE issuer = $1 AND user_id = $2";
                if tx.row(taken, &[issuer, &user.id])?.is_some() {
                    return Err(unknown());
                }
                tx.post(
                    "INSERT INTO identities (issuer, subject, user_id) VALUES ($1, $2, $3)",
                    &[issuer, subject, &user.id],
                )?;
                links::revoke(tx, &user)?;
                user.event("identity-linked").because(Some(issuer)).record(tx, &user.actor())?;
            }
            sessions::start(tx, user.id, false)
        })
    }
}
