//! One account that works for several registrants, and for one of them at a time.
//!
//! Whoever invites an address can open that account without its mailbox. So a further registrant
//! is never simply added to an account: it is offered, by a link that goes to the address.

use serde::Serialize;
use utoipa::ToSchema;

use super::Secret;
use super::links::{self, INVITATION_LIFE, Link};
use super::users::{self, User, UserState};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::mail::NoticeKind;
use crate::{Actor, RegistrantId, Registry, Result, Role, UserId, registrants};

/// A registrant that a user works for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Membership {
    pub registrant: RegistrantId,
    pub name: String,
    pub role: Role,
}

/// The registrant in the user's own row comes first.
fn of(tx: &Tx, id: UserId) -> Result<Vec<Membership>> {
    let sql = "SELECT r.id, r.name, u.role, 0 FROM users u JOIN registrants r ON r.id = u.registrant_id WHERE u.id = $1
        UNION ALL SELECT r.id, r.name, m.role, 1 FROM memberships m JOIN registrants r ON r.id = m.registrant_id
        WHERE m.user_id = $1 AND m.secret_hash IS NULL ORDER BY 4, 1";
    let rows = tx.rows(sql, &[&id])?.into_iter();
    rows.map(|mut row| {
        Ok(Membership { registrant: row.take()?, name: row.take()?, role: row.take()? })
    })
    .collect()
}

/// The user as one registrant's. To one that has only invited it, it is just an address.
pub(super) fn seen_from(tx: &Tx, user: User, registrant: RegistrantId) -> Result<Option<User>> {
    if user.registrant == Some(registrant) {
        return Ok(Some(user));
    }
    let sql = "SELECT m.role, r.name, m.secret_hash IS NOT NULL FROM memberships m
        JOIN registrants r ON r.id = m.registrant_id WHERE m.user_id = $1 AND m.registrant_id = $2";
    let Some(mut row) = tx.row(sql, &[&user.id, &registrant])? else { return Ok(None) };
    let (role, registrant_name, is_offered) = (row.take()?, row.take()?, row.take()?);
    let user = User { role, registrant: Some(registrant), registrant_name, shared: true, ..user };
    Ok(Some(match is_offered {
        true => User { name: user.email.clone(), state: UserState::Invited, ..user },
        false => user,
    }))
}

/// The user in its role for a registrant, unless it does not work for that.
pub(super) fn acting_for(
    tx: &Tx,
    user: User,
    registrant: Option<RegistrantId>,
) -> Result<Option<User>> {
    match registrant.filter(|it| user.registrant != Some(*it)) {
        None => Ok(Some(user)),
        Some(other) if works_for(tx, user.id, other)? => seen_from(tx, user, other),
        Some(_) => Ok(None),
    }
}

fn works_for(tx: &Tx, user: UserId, registrant: RegistrantId) -> Result<bool> {
    Ok(of(tx, user)?.iter().any(|it| it.registrant == registrant))
}

pub(super) fn may_join(tx: &Tx, user: &User, registrant: RegistrantId) -> Result<bool> {
    Ok(user.registrant.is_some() && !works_for(tx, user.id, registrant)?)
}

pub(super) fn offer(
    tx: &Tx,
    actor: &Actor,
    user: User,
    registrant: RegistrantId,
    role: Role,
) -> Result<Link> {
    let (secret, expires_at) = (Secret::new(), tx.now() + INVITATION_LIFE);
    tx.execute(
        "INSERT INTO memberships (user_id, registrant_id, role, secret_hash, expires_at)
         VALUES ($1, $2, $3, $4, $5) ON CONFLICT (user_id, registrant_id) DO UPDATE
         SET role = excluded.role, secret_hash = excluded.secret_hash, expires_at = excluded.expires_at",
        &[&user.id, &registrant, &role, &secret.hash(), &expires_at],
    )?;
    let user = seen_from(tx, user, registrant)?.ok_or_else(links::spent)?;
    user.event("membership-offered").after(&role).record(tx, actor)?;
    let link = Link { user, secret, expires_at, is_offer: true };
    link.mail(tx, NoticeKind::MembershipOffered).map(|()| link)
}

/// The registrant that a link offers to the actor.
fn offered(tx: &Tx, actor: &Actor, secret: &Secret) -> Result<(UserId, Membership)> {
    actor.require(Need::Read(actor.registrant))?;
    let sql = "SELECT user_id, registrant_id, role FROM memberships WHERE secret_hash = $1 AND expires_at > $2";
    let mut row = tx.row(sql, &[&secret.hash(), &tx.now()])?.ok_or_else(links::spent)?;
    let (user, registrant, role) = (row.take()?, row.take()?, row.take()?);
    if actor.user != Some(user) {
        return Err(refusal!(
            Forbidden,
            "offer-for-another",
            "this invitation is for another account; sign in with the address that it was sent to"
        ));
    }
    Ok((user, Membership { registrant, name: registrants::holder(tx, registrant)?.name, role }))
}

/// Ends a user's work for one of its registrants, and the tokens that acted for that.
pub(crate) fn leave(tx: &Tx, user: UserId, registrant: RegistrantId) -> Result<()> {
    let all = of(tx, user)?;
    let is_first = all.first().is_some_and(|it| it.registrant == registrant);
    let mut ended = registrant;
    if is_first {
        let next = all.get(1).ok_or_else(|| {
            refusal!(
                Conflict,
                "only-registrant",
                "this account works for no other registrant; disable it instead"
            )
        })?;
        tx.post(
            "UPDATE users SET registrant_id = $2, role = $3 WHERE id = $1",
            &[&user, &next.registrant, &next.role],
        )?;
        ended = next.registrant;
    }
    tx.post("DELETE FROM memberships WHERE user_id = $1 AND registrant_id = $2", &[&user, &ended])?;
    let unstated = if is_first { registrant.0 } else { 0 };
    tx.post(
        "UPDATE tokens SET revoked_at = $4 WHERE user_id = $1 AND revoked_at IS NULL AND COALESCE(registrant_id, $3) = $2",
        &[&user, &registrant, &unstated, &tx.now()],
    )
}

/// Lets the people of one registrant work for another in its place.
pub(crate) fn hand_over(tx: &Tx, from: RegistrantId, to: RegistrantId) -> Result<u64> {
    let people = users::of_registrant(tx, from)?;
    for user in &people {
        if works_for(tx, user.id, to)? {
            leave(tx, user.id, from)?;
        } else {
            tx.post(
                "DELETE FROM memberships WHERE user_id = $1 AND registrant_id = $2",
                &[&user.id, &to],
            )?;
        }
    }
    tx.post(
        "DELETE FROM memberships WHERE registrant_id = $1 AND secret_hash IS NOT NULL",
        &[&from],
    )?;
    for table in ["users", "memberships", "sessions", "tokens"] {
        tx.post(
            &format!("UPDATE {table} SET registrant_id = $2 WHERE registrant_id = $1"),
            &[&from, &to],
        )?;
    }
    Ok(people.len() as u64)
}

impl Registry {
    /// The registrants that an account works for: one's own, or for staff anyone's.
    pub fn memberships(&self, actor: &Actor, user: UserId) -> Result<Vec<Membership>> {
        actor.require(if actor.user == Some(user) {
            Need::Read(actor.registrant)
        } else {
            Need::Oversee
        })?;
        self.db.read(|tx| of(tx, user))
    }

    pub fn offered_membership(&self, actor: &Actor, secret: &Secret) -> Result<Membership> {
        self.db.read(|tx| Ok(offered(tx, actor, secret)?.1))
    }

    /// Whoever first invited the account may have set its password, and its user would not notice
    /// if they sign in at a provider. So such an account loses its password and other sessions.
    pub fn accept_membership(
        &self,
        actor: &Actor,
        session: &Secret,
        secret: &Secret,
    ) -> Result<Membership> {
        self.db.write(|tx| {
            let (id, membership) = offered(tx, actor, secret)?;
            let accept = "UPDATE memberships SET secret_hash = NULL, expires_at = NULL WHERE secret_hash = $1";
            tx.execute(accept, &[&secret.hash()])?;
            let provided = "UPDATE users SET password_hash = NULL WHERE id = $1 AND id IN (SELECT user_id FROM identities)";
            if tx.execute(provided, &[&id])? > 0 {
                tx.post("DELETE FROM sessions WHERE user_id = $1 AND secret_hash <> $2", &[&id, &session.hash()])?;
            }
            let event = users::by_id(tx, id)?.event("membership-accepted").of(membership.registrant);
            event.after(&membership.role).record(tx, actor)?;
            Ok(membership)
        })
    }

    /// Lets a session act for another of its user's registrants.
    pub fn act_for(&self, actor: &Actor, session: &Secret, registrant: RegistrantId) -> Result<()> {
        actor.require(Need::Read(actor.registrant))?;
        self.db.write(|tx| match actor.user {
            Some(user) if works_for(tx, user, registrant)? => tx.post(
                "UPDATE sessions SET registrant_id = $3 WHERE secret_hash = $1 AND user_id = $2",
                &[&session.hash(), &user, &registrant],
            ),
            _ => Err(registrants::missing(registrant)),
        })
    }

    /// Makes a user an editor or an owner of a registrant that it works for or is invited to. With no
    /// role, it ends that.
    pub fn set_membership(
        &self,
        actor: &Actor,
        id: UserId,
        registrant: RegistrantId,
        role: Option<Role>,
    ) -> Result<()> {
        let is_own = actor.user == Some(id);
        actor.require(Need::Manage(Some(registrant)))?;
        if role >= Some(Role::Staff) || is_own && role.is_some() {
            return Err(refusal!(
                Invalid,
                "membership-role",
                "someone else can be made an editor or an owner here, and nothing more"
            )
            .at("role"));
        }
        self.db.write(|tx| {
            let before = seen_from(tx, users::by_id(tx, id)?, registrant)?.ok_or_else(|| users::missing(id))?;
            match role {
                None => leave(tx, id, registrant)?,
                Some(role) => {
                    tx.post("UPDATE users SET role = $3 WHERE id = $1 AND registrant_id = $2", &[&id, &registrant, &role])?;
                    tx.post("UPDATE memberships SET role = $3 WHERE user_id = $1 AND registrant_id = $2", &[&id, &registrant, &role])?;
                }
            }
            before.event("membership-changed").before(&before.role).after(&role).record(tx, actor)
        })
    }
}
