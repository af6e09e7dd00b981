//! Single-use links: the one that sets a registry up, invitations and password resets.

use jiff::{SignedDuration, Timestamp};

use super::users::{self, NewUser, User, UserState};
use super::{Limit, Secret, password, sessions, throttle};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::mail::{self, Letter, Notice, NoticeKind};
use crate::registrants::particulars;
use crate::{Actor, Error, Profile, Registry, Result, Role, UserId};

const SET_UP_LIFE: SignedDuration = SignedDuration::from_hours(24);
pub(super) const INVITATION_LIFE: SignedDuration = SignedDuration::from_hours(7 * 24);
const RESET_LIFE: SignedDuration = SignedDuration::from_hours(2);

/// A link at which a user chooses a password, or agrees to work for a further registrant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    pub user: User,
    pub secret: Secret,
    pub expires_at: Timestamp,
    pub is_offer: bool,
}

impl Link {
    /// What follows the server's address.
    pub fn path(&self) -> String {
        format!("/{}/{}", if self.is_offer { "join" } else { "password" }, self.secret.reveal())
    }

    /// Queues its notice, in the language of the user's registrant.
    pub(super) fn mail(&self, tx: &Tx, kind: NoticeKind) -> Result<()> {
        let User { name, email, registrant, registrant_name, .. } = &self.user;
        let employer = registrant.map(|id| particulars::load(tx, id)).transpose()?;
        let values = vec![
            ("name", name.clone()),
            ("registrant", registrant_name.clone().unwrap_or_default()),
            ("link", mail::link(tx, &self.path())?),
        ];
        let language = employer.as_ref().and_then(|it| it.details.language.as_ref());
        mail::queue(
            tx,
            Letter { registrant: *registrant, language, ..Letter::new(kind, Some(email), values) },
        )
    }
}

/// What a newcomer says at the set-up link.
pub struct FirstAccount<'a> {
    pub name: &'a str,
    pub email: &'a str,
    pub password: &'a str,
    /// Whose registry it is, unless that has been said already.
    pub profile: Option<Profile>,
}

fn store(tx: &Tx, user: Option<UserId>, expires_at: Timestamp) -> Result<Secret> {
    let secret = Secret::new();
    tx.execute(
        "INSERT INTO links (secret_hash, user_id, expires_at) VALUES ($1, $2, $3)",
        &[&secret.hash(), &user, &expires_at],
    )?;
    Ok(secret)
}

/// Makes an invitation or a reset, whichever suits the account, and queues its notice.
pub(super) fn send(tx: &Tx, user: User) -> Result<Link> {
    let (kind, life) = match user.state {
        UserState::Invited => (NoticeKind::Invitation, INVITATION_LIFE),
        _ => (NoticeKind::PasswordReset, RESET_LIFE),
    };
    let expires_at = tx.now() + life;
    let link =
        Link { secret: store(tx, Some(user.id), expires_at)?, user, expires_at, is_offer: false };
    link.mail(tx, kind).map(|()| link)
}

/// Ends a user's links, and stops the mail that would carry them.
pub(super) fn revoke(tx: &Tx, user: &User) -> Result<()> {
    tx.post("DELETE FROM links WHERE user_id = $1", &[&user.id])?;
    mail::cancel_links(tx, &user.email)
}

pub(super) fn spent() -> Error {
    refusal!(
        NotFound,
        "link-spent",
        "this link has been used or has expired; sign in, or ask for a new link"
    )
}

/// The user of a link that still works. The set-up link has none.
fn holder(tx: &Tx, secret: &Secret) -> Result<Option<UserId>> {
    let sql = "SELECT user_id FROM links WHERE secret_hash = $1 AND expires_at > $2";
    tx.row(sql, &[&secret.hash(), &tx.now()])?.ok_or_else(spent)?.take()
}

fn linked_user(tx: &Tx, secret: &Secret) -> Result<User> {
    users::by_id(tx, holder(tx, secret)?.ok_or_else(spent)?)
}

fn require_set_up_link(tx: &Tx, secret: &Secret) -> Result<()> {
    if holder(tx, secret)?.is_some() || users::has_administrator(tx)? {
        return Err(spent());
    }
    Ok(())
}

impl Registry {
    /// A new set-up link's secret, as long as there is no administrator.
    pub fn set_up_link(&self, actor: &Actor) -> Result<Option<Secret>> {
        actor.require(Need::Administer)?;
        if self.db.read(users::has_administrator)? {
            return Ok(None);
        }
        self.db.write(|tx| store(tx, None, tx.now() + SET_UP_LIFE).map(Some))
    }

    /// Refuses a set-up link that no longer works.
    pub fn check_set_up_link(&self, secret: &Secret) -> Result<()> {
        self.db.read(|tx| require_set_up_link(tx, secret))
    }

    /// Makes the first administrator, and gives their session.
    pub fn use_set_up_link(&self, secret: &Secret, first: &FirstAccount) -> Result<Secret> {
        self.check_set_up_link(secret)?;
        let hash = password::hash_new(first.password)?;
        self.db.write(|tx| {
            require_set_up_link(tx, secret)?;
            let new = NewUser::new(first.email, first.name, Role::Administrator);
            let newcomer = Actor { name: "set-up link".to_owned(), ..Actor::visitor() };
            let user = users::insert(tx, &newcomer, &new)?;
            if let Some(profile) = &first.profile {
                let named = crate::registrants::set_up(tx, &user.actor(), profile);
                named.map_err(|error| error.at("organisation"))?;
            }
            crate::profile::profile(tx)?;
            tx.execute("DELETE FROM links WHERE user_id IS NULL", &[])?;
            sessions::replace_password(tx, &user, &hash, false)
        })
    }

    /// A new invitation or, for administrators only, a password reset. Earlier links stop working.
    pub fn renew_link(&self, actor: &Actor, id: UserId) -> Result<Link> {
        self.db.write(|tx| {
            let user = users::managed(tx, actor, id)?;
            match user.state {
                UserState::Invited => {}
                UserState::Active => actor.require(Need::Administer)?,
                UserState::Disabled => {
                    return Err(refusal!(
                        Conflict,
                        "user-disabled",
                        "{name}'s account is disabled; enable it first",
                        name = user.name
                    ));
                }
            }
            revoke(tx, &user)?;
            user.event("link-made").record(tx, actor)?;
            send(tx, user)
        })
    }

    /// What has become of the mail that invites a user, without its link.
    pub fn invitation(&self, actor: &Actor, id: UserId) -> Result<Option<Notice>> {
        self.db.read(|tx| match users::managed(tx, actor, id)? {
            user if user.state == UserState::Invited => {
                mail::last_invitation(tx, &user.email, user.added_at)
            }
            _ => Ok(None),
        })
    }

    /// Mails a link to the address if it has an account. The answer is the same if it has none.
    pub fn request_reset(&self, email: &str) -> Result<()> {
        let email = mail::email("email", email)?;
        self.db.write(|tx| {
            throttle::count(tx, Limit::RESET, &users::mailbox(&email))?;
            let user = users::by_email(tx, &email)?;
            let Some(user) = user.filter(|user| user.state != UserState::Disabled) else {
                return Ok(());
            };
            user.event("link-made").record(tx, &Actor::visitor())?;
            send(tx, user).map(drop)
        })
    }

    /// Whose invitation or reset this is.
    pub fn link_holder(&self, secret: &Secret) -> Result<User> {
        self.db.read(|tx| linked_user(tx, secret))
    }

    /// Sets the password of a link's user, and gives their one remaining session.
    pub fn use_link(&self, secret: &Secret, password: &str) -> Result<Secret> {
        self.link_holder(secret)?;
        let hash = password::hash_new(password)?;
        self.db.write(|tx| sessions::replace_password(tx, &linked_user(tx, secret)?, &hash, false))
    }
}
