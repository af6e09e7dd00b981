//! A second factor: the codes of an authenticator app (RFC 6238), and recovery codes for a lost one.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use totp_rs::{Builder, Totp};

use super::users::{self, User};
use super::{Limit, Secret, sessions, throttle};
use crate::actor::Need;
use crate::db::{Json, Tx};
use crate::error::refusal;
use crate::profile::profile;
use crate::settings::{self, Setting};
use crate::{Actor, Error, Registry, Result, UserId};

const KEY_BYTES: usize = 20;
const RECOVERY_CODES: usize = 10;

/// In a query over `users u` and `sessions s`: the session has given all that its user needs.
pub(super) const IS_CLEARED: &str = "(s.verified = 1 OR NOT (
    EXISTS (SELECT 1 FROM second_factors f WHERE f.user_id = u.id)
    OR u.role IN ('staff', 'administrator')
        AND EXISTS (SELECT 1 FROM settings WHERE name = 'staff-need-second-factor' AND document = 'true')))";

#[derive(Serialize, Deserialize)]
struct IsRequired(bool);

impl Setting for IsRequired {
    const NAME: &str = "staff-need-second-factor";
}

/// What stands between a right password and the pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hurdle {
    Code,
    /// The user must have a second factor, and has none yet.
    Enrolment,
}

/// What an authenticator app is given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enrolment {
    /// To be typed.
    pub key: String,
    /// To be scanned.
    pub address: String,
}

fn generator(key: &[u8]) -> Result<Totp> {
    Builder::new().with_secret(totp_rs::Secret::new(key.into())).build().map_err(Error::storage)
}

/// It follows from the session, so nothing is stored until it is confirmed. That ends the session.
fn offered_key(session: &Secret) -> Vec<u8> {
    Sha256::digest(session.derive("second factor").reveal())[..KEY_BYTES].to_vec()
}

fn bare(code: &str) -> String {
    code.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase()
}

/// The half-minute of a right code. A clock may be one of them out.
fn step_of(tx: &Tx, key: &[u8], code: &str) -> Result<Option<u64>> {
    Ok(generator(key)?.check(&bare(code), tx.now().as_second().unsigned_abs()))
}

fn wrong_code() -> Error {
    refusal!(
        Invalid,
        "wrong-code",
        "this code is wrong or has been used; enter the one that your app shows next"
    )
    .at("code")
}

pub(super) fn is_set(tx: &Tx, user: UserId) -> Result<bool> {
    Ok(tx.row("SELECT 1 FROM second_factors WHERE user_id = $1", &[&user])?.is_some())
}

/// Takes a code or a recovery code, once.
fn spend(tx: &Tx, user: &User, code: &str) -> Result<()> {
    let sql = "SELECT secret, last_step, recovery FROM second_factors WHERE user_id = $1";
    let mut row = tx.row(sql, &[&user.id])?.ok_or_else(wrong_code)?;
    let (key, mut last_step): (Vec<u8>, u64) = (row.take()?, row.take()?);
    let Json::<Vec<String>>(mut recovery) = row.take()?;
    let hash = Secret::from(&*bare(code)).hash();
    if let Some(step) = step_of(tx, &key, code)?.filter(|step| *step > last_step) {
        last_step = step;
    } else {
        recovery.remove(recovery.iter().position(|it| *it == hash).ok_or_else(wrong_code)?);
        user.event("recovery-code-used").record(tx, &user.actor())?;
    }
    throttle::clear(tx, Limit::GUESSES, &guesser(user.id))?;
    tx.post(
        "UPDATE second_factors SET last_step = $2, recovery = $3 WHERE user_id = $1",
        &[&user.id, &last_step, &Json(recovery)],
    )
}

fn guesser(user: UserId) -> String {
    format!("code {user}")
}

fn session_user(tx: &Tx, session: &Secret) -> Result<User> {
    let user = sessions::user_where(tx, session, "TRUE")?;
    user.ok_or_else(|| refusal!(Anonymous, "sign-in-needed", "sign in to do this"))
}

/// Only a user who has no second factor can be given one by a session that has shown none.
fn enrolling_user(tx: &Tx, session: &Secret) -> Result<User> {
    let user = session_user(tx, session)?;
    match is_set(tx, user.id)? {
        true => Err(refusal!(
            Conflict,
            "second-factor-set",
            "this account has a second factor already; remove that first"
        )),
        false => Ok(user),
    }
}

fn recovery_code() -> String {
    let secret = Secret::new();
    let groups: Vec<_> = (0..4).map(|group| &secret.reveal()[group * 5..][..5]).collect();
    groups.join("-")
}

impl Registry {
    /// What a session must still do, if it has passed the password and is not yet good.
    pub fn hurdle(&self, session: &Secret) -> Result<Option<Hurdle>> {
        self.db.read(|tx| {
            let user = sessions::user_where(tx, session, &format!("NOT {IS_CLEARED}"))?;
            user.map(|it| Ok(if is_set(tx, it.id)? { Hurdle::Code } else { Hurdle::Enrolment }))
                .transpose()
        })
    }

    pub fn enrolment(&self, session: &Secret) -> Result<Enrolment> {
        let (user, site) =
            self.db.read(|tx| Ok((enrolling_user(tx, session)?, profile(tx)?.name)))?;
        let key = generator(&offered_key(session))?.secret().to_base32();
        let [site, email] = [site.replace(':', " "), user.email].map(|it| {
            percent_encoding::utf8_percent_encode(&it, percent_encoding::NON_ALPHANUMERIC)
                .to_string()
        });
        Ok(Enrolment {
            address: format!("otpauth://totp/{site}:{email}?secret={key}&issuer={site}"),
            key,
        })
    }

    /// Sets the second factor once the app has shown a right code. Every session ends. Gives a new
    /// one, and the recovery codes, this once.
    pub fn enrol(&self, session: &Secret, code: &str) -> Result<(Secret, Vec<String>)> {
        let codes: Vec<_> = (0..RECOVERY_CODES).map(|_| recovery_code()).collect();
        let hashes: Vec<_> = codes.iter().map(|it| Secret::from(&*bare(it)).hash()).collect();
        self.db.write(|tx| {
            let (user, key) = (enrolling_user(tx, session)?, offered_key(session));
            let step = step_of(tx, &key, code)?.ok_or_else(wrong_code)?;
            tx.post(
                "INSERT INTO second_factors (user_id, secret, last_step, recovery) VALUES ($1, $2, $3, $4)",
                &[&user.id, &&key[..], &step, &Json(&hashes)],
            )?;
            tx.post("DELETE FROM sessions WHERE user_id = $1", &[&user.id])?;
            user.event("second-factor-set").record(tx, &user.actor())?;
            Ok((sessions::start(tx, user.id, true)?, codes))
        })
    }

    /// Makes a session good by a code or a recovery code.
    pub fn pass_second_factor(&self, session: &Secret, code: &str) -> Result<()> {
        // A wrong guess is counted apart, since its refusal undoes its own transaction.
        self.db.write(|tx| {
            throttle::count(tx, Limit::GUESSES, &guesser(session_user(tx, session)?.id))
        })?;
        self.db.write(|tx| {
            spend(tx, &session_user(tx, session)?, code)?;
            tx.post("UPDATE sessions SET verified = 1 WHERE secret_hash = $1", &[&session.hash()])
        })
    }

    /// How many recovery codes a user has left; `None` if it has no second factor.
    pub fn second_factor(&self, actor: &Actor, user: UserId) -> Result<Option<usize>> {
        self.db.read(|tx| {
            users::own_or_managed(tx, actor, user)?;
            let sql = "SELECT recovery FROM second_factors WHERE user_id = $1";
            Ok(tx.value::<Option<Json<Vec<String>>>>(sql, &[&user])?.map(|Json(codes)| codes.len()))
        })
    }

    /// One's own is removed by one of its codes. An administrator needs none for another's.
    pub fn remove_second_factor(&self, actor: &Actor, id: UserId, code: &str) -> Result<()> {
        let is_own = actor.user == Some(id);
        match is_own {
            true => self.db.write(|tx| throttle::count(tx, Limit::GUESSES, &guesser(id)))?,
            false => actor.require(Need::Administer)?,
        }
        self.db.write(|tx| {
            let user = users::own_or_managed(tx, actor, id)?;
            if is_own {
                spend(tx, &user, code)?;
            }
            if tx.execute("DELETE FROM second_factors WHERE user_id = $1", &[&id])? == 0 {
                return Ok(());
            }
            // The lost device may be signed in.
            let sessions =
                if is_own { "UPDATE sessions SET verified = 0" } else { "DELETE FROM sessions" };
            tx.post(&format!("{sessions} WHERE user_id = $1"), &[&id])?;
            user.event("second-factor-removed").record(tx, actor)
        })
    }

    pub fn staff_need_second_factor(&self, actor: &Actor) -> Result<bool> {
        actor.require(Need::Oversee)?;
        Ok(self.db.read(settings::get)?.is_some_and(|IsRequired(is_required)| is_required))
    }

    /// Staff and administrators who have none must set one up before they see another page.
    pub fn require_second_factor(&self, actor: &Actor, is_required: bool) -> Result<()> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            match settings::get(tx)?.is_some_and(|IsRequired(it)| it) == is_required {
                true => Ok(()),
                false => settings::put(tx, actor, &IsRequired(is_required)),
            }
        })
    }
}
