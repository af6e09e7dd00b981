//! Signing in and out.

use jiff::SignedDuration;

use super::users::{self, User};
use super::{Limit, Secret, memberships, password, second_factor, throttle};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::{Actor, Registry, Result, Scope, UserId};

/// A session ends this long after its sign-in.
pub const SESSION_LIFE: SignedDuration = SignedDuration::from_hours(14 * 24);

/// One that is not `verified` is good only if its user needs no second factor.
pub(super) fn start(tx: &Tx, user: UserId, verified: bool) -> Result<Secret> {
    let secret = Secret::new();
    tx.execute(
        "INSERT INTO sessions (secret_hash, user_id, expires_at, verified) VALUES ($1, $2, $3, $4)",
        &[&secret.hash(), &user, &(tx.now() + SESSION_LIFE), &verified],
    )?;
    Ok(secret)
}

/// The user of a session that has not ended, if `condition` holds too.
pub(super) fn user_where(tx: &Tx, session: &Secret, condition: &str) -> Result<Option<User>> {
    let rest = format!(
        "JOIN sessions s ON s.user_id = u.id
         WHERE s.secret_hash = $1 AND s.expires_at > $2 AND u.disabled = 0 AND {condition}"
    );
    Ok(users::select(tx, &rest, &[&session.hash(), &tx.now()])?.pop())
}

/// Ends the user's sessions and links, and starts a new session.
pub(super) fn replace_password(tx: &Tx, user: &User, hash: &str, verified: bool) -> Result<Secret> {
    tx.execute("UPDATE users SET password_hash = $2 WHERE id = $1", &[&user.id, &hash])?;
    tx.execute("DELETE FROM sessions WHERE user_id = $1", &[&user.id])?;
    tx.execute("DELETE FROM links WHERE user_id = $1", &[&user.id])?;
    user.event("password-set").record(tx, &user.actor())?;
    start(tx, user.id, verified)
}

fn credentials(tx: &Tx, email: &str) -> Result<Option<(UserId, String)>> {
    let Some(user) = users::by_email(tx, email)? else { return Ok(None) };
    let sql = "SELECT id, password_hash FROM users
        WHERE id = $1 AND disabled = 0 AND password_hash IS NOT NULL";
    tx.row(sql, &[&user.id])?.map(|mut row| Ok((row.take()?, row.take()?))).transpose()
}

impl Registry {
    /// Starts a session. `client` is where the attempt comes from: guesses are limited for each
    /// client, and more loosely for all together, so one stranger cannot lock a user out.
    pub fn sign_in(&self, email: &str, password: &str, client: &str) -> Result<Secret> {
        let mailbox = users::mailbox(email);
        let guesser = format!("{mailbox} {client}");
        let known = self.db.write(|tx| {
            throttle::count(tx, Limit::GUESSES, &guesser)?;
            throttle::count(tx, Limit::ALL_GUESSES, &mailbox)?;
            credentials(tx, email)
        })?;
        let right = password::matches(password, known.as_ref().map(|(_, hash)| hash.as_str()))?;
        self.db.write(|tx| match &known {
            // The password may have been changed while it was being checked.
            Some((user, _)) if right && credentials(tx, email)? == known => {
                throttle::clear(tx, Limit::GUESSES, &guesser)?;
                throttle::clear(tx, Limit::ALL_GUESSES, &mailbox)?;
                start(tx, *user, false)
            }
            _ => Err(refusal!(
                Invalid,
                "wrong-credentials",
                "the email address or the password is wrong"
            )),
        })
    }

    pub fn sign_out(&self, session: &Secret) -> Result<()> {
        let sql = "DELETE FROM sessions WHERE secret_hash = $1";
        self.db.write(|tx| tx.execute(sql, &[&session.hash()]).map(drop))
    }

    /// Who holds a session, if it is still good.
    pub fn session_holder(&self, session: &Secret) -> Result<Option<(Actor, User)>> {
        let user =
            self.db.glance(|tx| match user_where(tx, session, second_factor::IS_CLEARED)? {
                Some(user) if user.shared => {
                    let sql = "SELECT registrant_id FROM sessions WHERE secret_hash = $1";
                    let acting = memberships::acting_for(
                        tx,
                        user.clone(),
                        tx.value(sql, &[&session.hash()])?,
                    )?;
                    Ok(acting.or(Some(user)))
                }
                user => Ok(user),
            })?;
        Ok(user.map(|user| (user.actor(), user)))
    }

    /// Changes the actor's own password. Every session ends, and a new one is given.
    pub fn change_password(&self, actor: &Actor, current: &str, new: &str) -> Result<Secret> {
        actor.require(Need::Read(actor.registrant))?;
        let id = actor.user.filter(|_| actor.scope == Scope::Manage).ok_or_else(|| {
            refusal!(Forbidden, "not-own-password", "only its user can change a password")
        })?;
        let (user, known) = self.db.write(|tx| {
            let user = users::by_id(tx, id)?;
            throttle::count(tx, Limit::GUESSES, &id.to_string())?;
            let known = credentials(tx, &user.email)?;
            Ok((user, known))
        })?;
        if !password::matches(current, known.as_ref().map(|(_, hash)| hash.as_str()))? {
            let refusal = refusal!(Invalid, "wrong-password", "this is not your current password");
            return Err(refusal.at("current"));
        }
        let hash = password::hash_new(new)?;
        self.db.write(|tx| replace_password(tx, &user, &hash, second_factor::is_set(tx, id)?))
    }
}
