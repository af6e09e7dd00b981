//! Accounts, and who may manage whose.

use bookland_id::word_enum;
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::links::{self, Link};
use super::memberships;
use crate::actor::Need;
use crate::actor::registrant_listed;
use crate::db::like;
use crate::db::{Row, ToValue, Tx};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::profile::profile;
use crate::registrants::registrant_meant;
use crate::{
    Actor, Error, Page, Paging, RegistrantId, Registry, Result, Role, Scope, UserId, mail,
    registrants, text,
};

word_enum! {
    #[non_exhaustive]
    pub enum UserState {
        /// Has not yet chosen a password.
        Invited = "invited",
        Active = "active",
        /// Cannot sign in, and its tokens do not work.
        Disabled = "disabled",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct User {
    pub id: UserId,
    pub email: String,
    pub name: String,
    pub role: Role,
    /// Whom an owner or an editor works for.
    pub registrant: Option<RegistrantId>,
    pub registrant_name: Option<String>,
    pub state: UserState,
    pub added_at: Timestamp,
    /// It works for several registrants, so no one of them manages the account.
    pub shared: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewUser {
    pub email: String,
    pub name: String,
    pub role: Role,
    /// Needed only when an agency invites an owner or an editor.
    pub registrant: Option<RegistrantId>,
}

impl NewUser {
    pub fn new(email: &str, name: &str, role: Role) -> Self {
        Self { email: email.to_owned(), name: name.to_owned(), role, registrant: None }
    }
}

/// What to change about an account; `None` leaves a thing as it is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct UserChange {
    pub name: Option<String>,
    pub email: Option<String>,
    pub role: Option<Role>,
    /// Needed only when one of an agency's staff becomes an owner or an editor.
    pub registrant: Option<RegistrantId>,
    pub disabled: Option<bool>,
}

impl From<UserId> for Subject {
    fn from(id: UserId) -> Self {
        Self::row("user", id.0)
    }
}

impl User {
    pub(super) fn from_row(mut row: Row) -> Result<Self> {
        Ok(Self {
            id: row.take()?,
            email: row.take()?,
            name: row.take()?,
            role: row.take()?,
            registrant: row.take()?,
            registrant_name: row.take()?,
            state: row.take()?,
            added_at: row.take()?,
            shared: row.take()?,
        })
    }

    pub(super) fn actor(&self) -> Actor {
        Actor {
            name: format!("{} <{}>", self.name, self.email),
            user: Some(self.id),
            role: Some(self.role),
            registrant: self.registrant,
            scope: Scope::Manage,
        }
    }

    /// Whether `actor` may change this account's role, disable it and revoke its tokens.
    pub fn is_managed_by(&self, actor: &Actor) -> bool {
        actor.may(self.managing())
    }

    fn managing(&self) -> Need {
        if self.shared { Need::Manage(None) } else { managing(self.registrant) }
    }

    pub(super) fn event(&self, action: &'static str) -> Change<'static> {
        Change::new(Action::new(action), self.id).of(self.registrant)
    }
}

/// A registrant's people are managed by its owners and by staff; staff only by administrators.
fn managing(registrant: Option<RegistrantId>) -> Need {
    registrant.map_or(Need::Administer, |registrant| Need::Manage(Some(registrant)))
}

/// The start of a query, over `users u`, whose rows [`User::from_row`] reads.
pub(super) const SELECT: &str = "SELECT u.id, u.email, u.name, u.role, u.registrant_id, r.name,
        CASE WHEN u.disabled = 1 THEN 'disabled'
            WHEN u.password_hash IS NOT NULL OR EXISTS (SELECT 1 FROM identities i WHERE i.user_id = u.id)
            THEN 'active' ELSE 'invited' END,
        u.created_at,
        EXISTS (SELECT 1 FROM memberships m WHERE m.user_id = u.id AND m.secret_hash IS NULL)
    FROM users u LEFT JOIN registrants r ON r.id = u.registrant_id";

pub(super) fn select(tx: &Tx, rest: &str, params: &[&dyn ToValue]) -> Result<Vec<User>> {
    tx.rows(&format!("{SELECT} {rest}"), params)?.into_iter().map(User::from_row).collect()
}

pub(super) fn by_id(tx: &Tx, id: UserId) -> Result<User> {
    select(tx, "WHERE u.id = $1", &[&id])?.pop().ok_or_else(|| missing(id))
}

fn fold_email(email: &str) -> String {
    email.trim().to_lowercase()
}

/// What is the same for every spelling of an address.
pub(super) fn mailbox(email: &str) -> String {
    mail::in_punycode(&fold_email(email))
}

/// Version 0.1.0 let two spellings of a domain have an account each, so the very spelling wins.
pub(super) fn by_email(tx: &Tx, email: &str) -> Result<Option<User>> {
    let rest = "WHERE u.folded_email IN ($1, $2, $3) ORDER BY u.folded_email = $1";
    let mailbox = mailbox(email);
    Ok(select(tx, rest, &[&fold_email(email), &mailbox, &mail::in_unicode(&mailbox)])?.pop())
}

pub(super) fn missing(user: impl ToString) -> Error {
    refusal!(NotFound, "no-user", "there is no user {user}", user = user)
}

/// One's own account, a colleague's, or for staff anyone's.
pub(super) fn visible(tx: &Tx, actor: &Actor, id: UserId) -> Result<User> {
    actor.require(Need::Read(actor.registrant))?;
    let user = by_id(tx, id)?;
    if actor.may(Need::Read(user.registrant)) {
        return Ok(user);
    }
    let colleague = actor.registrant.map(|own| memberships::seen_from(tx, user, own));
    colleague.transpose()?.flatten().ok_or_else(|| missing(id))
}

pub(super) fn managed(tx: &Tx, actor: &Actor, id: UserId) -> Result<User> {
    let user = visible(tx, actor, id)?;
    actor.require(user.managing())?;
    Ok(user)
}

/// An account that is the actor's own, or one that the actor manages.
pub(super) fn own_or_managed(tx: &Tx, actor: &Actor, id: UserId) -> Result<User> {
    let own = actor.user == Some(id) && actor.scope == Scope::Manage;
    if own { by_id(tx, id) } else { managed(tx, actor, id) }
}

fn unused_email(tx: &Tx, email: &str, except: Option<UserId>) -> Result<String> {
    let email = mail::email("email", email)?;
    if by_email(tx, &email)?.is_none_or(|user| Some(user.id) == except) {
        return Ok(email);
    }
    Err(refusal!(Conflict, "email-taken", "{email} already has an account", email = email)
        .at("email"))
}

/// The registrant that goes with a role, if the actor may give that role.
fn employer(
    tx: &Tx,
    actor: &Actor,
    role: Role,
    named: Option<RegistrantId>,
) -> Result<Option<RegistrantId>> {
    let registrant =
        (role < Role::Staff).then(|| registrant_meant(tx, actor, named)).transpose()?;
    actor.require(managing(registrant))?;
    registrant.map(|registrant| Ok(registrants::holder(tx, registrant)?.id)).transpose()
}

/// Adds an account that has no password yet. The caller has checked the permission.
pub(super) fn insert(tx: &Tx, actor: &Actor, new: &NewUser) -> Result<User> {
    let name = text::line("name", &new.name)?;
    let email = unused_email(tx, &new.email, None)?;
    let id = tx.value(
        "INSERT INTO users (email, folded_email, name, role, registrant_id, disabled, created_at)
         VALUES ($1, $2, $3, $4, $5, 0, $6) RETURNING id",
        &[&email, &fold_email(&email), &name, &new.role, &new.registrant, &tx.now()],
    )?;
    let user = by_id(tx, id)?;
    user.event("user-added").after(&user).record(tx, actor)?;
    Ok(user)
}

/// Makes an account, or offers the registrant to the account that the address has already.
fn invite(tx: &Tx, actor: &Actor, new: &NewUser) -> Result<Link> {
    match (by_email(tx, &new.email)?, new.registrant) {
        (Some(user), Some(registrant)) if memberships::may_join(tx, &user, registrant)? => {
            memberships::offer(tx, actor, user, registrant, new.role)
        }
        _ => links::send(tx, insert(tx, actor, new)?),
    }
}

/// Invites a new registrant's first owner. Staff act for every registrant, and need no invitation.
pub(crate) fn invite_owner(
    tx: &Tx,
    actor: &Actor,
    registrant: RegistrantId,
    email: &str,
    name: &str,
) -> Result<()> {
    if let Some(user) = by_email(tx, email)?
        && !memberships::may_join(tx, &user, registrant)?
    {
        return Ok(());
    }
    let new = NewUser { registrant: Some(registrant), ..NewUser::new(email, name, Role::Owner) };
    invite(tx, actor, &new).map(drop)
}

/// The accounts that work for a registrant.
pub(crate) fn of_registrant(tx: &Tx, registrant: RegistrantId) -> Result<Vec<User>> {
    let rest = "WHERE u.registrant_id = $1 OR u.id IN
        (SELECT user_id FROM memberships WHERE registrant_id = $1 AND secret_hash IS NULL) ORDER BY u.id";
    select(tx, rest, &[&registrant])
}

pub(super) fn has_administrator(tx: &Tx) -> Result<bool> {
    let sql = "SELECT id FROM users WHERE role = $1 AND disabled = 0 LIMIT 1";
    Ok(tx.row(sql, &[&Role::Administrator])?.is_some())
}

impl Registry {
    /// Makes an account and queues its invitation. The link is for when there is no mail.
    /// An address that works for another registrant is invited to work for this one too.
    pub fn invite(&self, actor: &Actor, new: &NewUser) -> Result<Link> {
        self.db.write(|tx| {
            profile(tx)?;
            let registrant = employer(tx, actor, new.role, new.registrant)?;
            invite(tx, actor, &NewUser { registrant, ..new.clone() })
        })
    }

    pub fn user(&self, actor: &Actor, id: UserId) -> Result<User> {
        self.db.read(|tx| visible(tx, actor, id))
    }

    pub fn user_with_email(&self, actor: &Actor, email: &str) -> Result<User> {
        actor.require(Need::Oversee)?;
        self.db.read(|tx| by_email(tx, email))?.ok_or_else(|| missing(email))
    }

    /// Accounts, oldest first: one registrant's, or for staff everyone's. `search` is part of a
    /// name or an email address.
    pub fn users(
        &self,
        actor: &Actor,
        registrant: Option<RegistrantId>,
        search: &str,
        paging: Paging,
    ) -> Result<Page<User>> {
        let registrant = registrant_listed(actor, registrant)?;
        let rest =
            "WHERE u.id > $1 AND (COALESCE(u.registrant_id, 0) = COALESCE($3, u.registrant_id, 0)
                    OR u.id IN (SELECT user_id FROM memberships WHERE registrant_id = $3))
                AND LOWER(u.name || ' ' || u.email || ' ' || COALESCE(r.name, ''))
                    LIKE LOWER($4) ESCAPE '!'
            ORDER BY u.id LIMIT $2";
        let (above, limit, pattern) = (paging.above(), paging.limit(), like(search.trim()));
        let users = self.db.read(|tx| {
            // In a publisher's registry everyone is a colleague, its administrators too.
            let is_own = crate::site::site(tx)?
                .profile
                .is_some_and(|it| it.kind == crate::RegistryKind::Publisher);
            let registrant = registrant.filter(|_| !is_own);
            let users = select(tx, rest, &[&above, &limit, &registrant, &pattern])?.into_iter();
            let seen = |user| match registrant {
                Some(registrant) => memberships::seen_from(tx, user, registrant),
                None => Ok(Some(user)),
            };
            users.filter_map(|user| seen(user).transpose()).collect::<Result<Vec<_>>>()
        })?;
        Ok(paging.page(users, |user| user.id.0))
    }

    /// Anyone may change their own name. Nobody may change their own role or disable themselves.
    /// Someone who is only invited gets a new invitation at a new address.
    pub fn change_user(&self, actor: &Actor, id: UserId, change: &UserChange) -> Result<User> {
        self.db.write(|tx| {
            let before = own_or_managed(tx, actor, id)?;
            let name = text::line("name", change.name.as_ref().unwrap_or(&before.name))?;
            let email = unused_email(tx, change.email.as_ref().unwrap_or(&before.email), Some(id))?;
            // A browser sends the address back in punycode, which is no change.
            let is_respelt = email == mail::in_punycode(&before.email);
            let email = if is_respelt { before.email.clone() } else { email };
            // An account that was given no name goes by its address.
            let name = if name == before.email { email.clone() } else { name };
            let role = change.role.unwrap_or(before.role);
            let was_disabled = before.state == UserState::Disabled;
            let disabled = change.disabled.unwrap_or(was_disabled);
            if actor.user == Some(id) && (role != before.role || disabled) {
                return Err(refusal!(
                    Conflict,
                    "own-account",
                    "you cannot change your own role or disable your own account; ask a colleague"
                ));
            }
            // Whoever sets the address can have a password link sent to it.
            if email != before.email && before.state != UserState::Invited {
                actor.require(Need::Administer).map_err(|error| error.at("email"))?;
            }
            let named = change.registrant.or(before.registrant);
            let registrant = match (role, named) == (before.role, before.registrant) {
                true => before.registrant,
                false => employer(tx, actor, role, named)?,
            };
            tx.execute(
                "UPDATE users SET name = $2, email = $3, folded_email = $4, role = $5,
                     registrant_id = $6, disabled = $7 WHERE id = $1",
                &[&id, &name, &email, &fold_email(&email), &role, &registrant, &disabled],
            )?;
            if before.role == Role::Administrator && !was_disabled && !has_administrator(tx)? {
                return Err(refusal!(
                    Conflict,
                    "last-administrator",
                    "{name} is the only administrator; make another first",
                    name = before.name
                ));
            }
            // A link that was seen by the account's former managers must not open its new rights.
            let is_moved = email != before.email || registrant != before.registrant;
            if disabled || is_moved {
                links::revoke(tx, &before)?;
            }
            if email != before.email {
                tx.post("DELETE FROM identities WHERE user_id = $1", &[&id])?;
            }
            // Staff work for no registrant, and nobody works for one twice.
            let further = "DELETE FROM memberships WHERE user_id = $1 AND registrant_id = COALESCE($2, registrant_id)";
            tx.post(further, &[&id, &registrant])?;
            if disabled {
                tx.execute("DELETE FROM sessions WHERE user_id = $1", &[&id])?;
            }
            let after = by_id(tx, id)?;
            if after != before {
                after.event("user-changed").before(&before).after(&after).record(tx, actor)?;
            }
            if is_moved && after.state == UserState::Invited {
                links::send(tx, after.clone())?;
            }
            Ok(after)
        })
    }
}
