//! API tokens. A token acts as its user, within its scope.

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use utoipa::ToSchema;

use super::{Secret, User, memberships, users};
use crate::db::{Row, ToValue, Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::{Actor, Page, Paging, RegistrantId, Registry, Result, Scope, UserId, text};

/// Lets a scanner of leaked secrets tell what it has found.
const PREFIX: &str = "bookland_";
const MAX_DAYS: u32 = 3650;
/// How closely the last use is recorded. Closer would make every read a write.
const USE_PRECISION: SignedDuration = SignedDuration::from_hours(1);

row_id! {
    /// An API token.
    pub TokenId
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Token {
    pub id: TokenId,
    pub user: UserId,
    pub name: String,
    pub scope: Scope,
    pub added_at: Timestamp,
    pub expires_at: Option<Timestamp>,
    /// To the nearest hour.
    pub used_at: Option<Timestamp>,
    /// Whom it acts for, if its user works for several registrants.
    pub registrant: Option<RegistrantId>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewToken {
    /// What it is for. The history shows it beside the user's name.
    pub name: String,
    pub scope: Scope,
    /// How long it lasts; without this, until it is revoked.
    pub days: Option<u32>,
}

impl NewToken {
    pub fn new(name: &str, scope: Scope) -> Self {
        Self { name: name.to_owned(), scope, days: None }
    }
}

impl Token {
    fn take(row: &mut Row) -> Result<Self> {
        Ok(Self {
            id: row.take()?,
            user: row.take()?,
            name: row.take()?,
            scope: row.take()?,
            added_at: row.take()?,
            expires_at: row.take()?,
            used_at: row.take()?,
            registrant: row.take()?,
        })
    }

    fn event(&self, action: &'static str, user: &User) -> Change<'static> {
        Change::new(Action::new(action), Subject::row("token", self.id.0))
            .of(self.registrant.or(user.registrant))
    }
}

/// The tokens that are not revoked and that meet a further condition.
const SELECT: &str =
    "SELECT id, user_id, name, scope, created_at, expires_at, used_at, registrant_id
    FROM tokens
    WHERE revoked_at IS NULL AND";

fn select(tx: &Tx, condition: &str, params: &[&dyn ToValue]) -> Result<Vec<Token>> {
    tx.rows(&format!("{SELECT} {condition}"), params)?.iter_mut().map(Token::take).collect()
}

fn with_user(tx: &Tx, secret: &Secret) -> Result<Option<(Token, User)>> {
    let sql = format!(
        "SELECT * FROM ({SELECT} secret_hash = $1 AND (expires_at IS NULL OR expires_at > $2)) token
         JOIN ({} WHERE u.disabled = 0) holder ON holder.id = token.user_id",
        users::SELECT
    );
    let Some(mut row) = tx.row(&sql, &[&secret.hash(), &tx.now()])? else { return Ok(None) };
    let token = Token::take(&mut row)?;
    let user = memberships::acting_for(tx, User::from_row(row)?, token.registrant)?;
    Ok(user.map(|user| (token, user)))
}

fn by_id(tx: &Tx, id: TokenId) -> Result<Token> {
    let missing = || refusal!(NotFound, "no-token", "there is no token {id}", id = id);
    select(tx, "id = $1", &[&id])?.pop().ok_or_else(missing)
}

impl Registry {
    /// Makes a token and gives its secret, this once. Only the command line makes one for another.
    pub fn add_token(
        &self,
        actor: &Actor,
        user: UserId,
        new: &NewToken,
    ) -> Result<(Token, Secret)> {
        let name = text::line("name", &new.name)?;
        if new.days.is_some_and(|days| !(1..=MAX_DAYS).contains(&days)) {
            let refusal = refusal!(
                Invalid,
                "token-life",
                "a token lasts from 1 to {most} days, or has no end",
                most = MAX_DAYS
            );
            return Err(refusal.at("days"));
        }
        self.db.write(|tx| {
            let user = users::own_or_managed(tx, actor, user)?;
            if actor.user.is_some_and(|own| own != user.id) {
                return Err(refusal!(Forbidden, "not-own-token", "only its user can make a token"));
            }
            let secret = Secret::from(format!("{PREFIX}{}", Secret::new().reveal()).as_str());
            let life = new.days.map(|days| SignedDuration::from_hours(i64::from(days) * 24));
            let expires_at = life.map(|life| tx.now() + life);
            let acting_for = actor.registrant.filter(|_| user.shared);
            let id = tx.value(
                "INSERT INTO tokens (secret_hash, user_id, name, scope, created_at, expires_at,
                     registrant_id)
                 VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING id",
                &[&secret.hash(), &user.id, &name, &new.scope, &tx.now(), &expires_at, &acting_for],
            )?;
            let token = by_id(tx, id)?;
            token.event("token-added", &user).after(&token).record(tx, actor)?;
            Ok((token, secret))
        })
    }

    /// A user's tokens, newest first.
    pub fn tokens(&self, actor: &Actor, user: UserId, paging: Paging) -> Result<Page<Token>> {
        let tokens = self.db.read(|tx| {
            users::own_or_managed(tx, actor, user)?;
            let condition = "user_id = $1 AND id < $2 ORDER BY id DESC LIMIT $3";
            select(tx, condition, &[&user, &paging.below(), &paging.limit()])
        })?;
        Ok(paging.page(tokens, |token| token.id.0))
    }

    pub fn revoke_token(&self, actor: &Actor, id: TokenId) -> Result<Token> {
        self.db.write(|tx| {
            let token = by_id(tx, id)?;
            let user = users::own_or_managed(tx, actor, token.user)?;
            tx.execute("UPDATE tokens SET revoked_at = $2 WHERE id = $1", &[&id, &tx.now()])?;
            token.event("token-revoked", &user).before(&token).record(tx, actor)?;
            Ok(token)
        })
    }

    /// Who holds a token, if it is still good.
    pub fn token_holder(&self, secret: &Secret) -> Result<Option<(Actor, User)>> {
        let found = self.db.glance(|tx| with_user(tx, secret))?;
        let Some((token, user)) = found else { return Ok(None) };
        if token.used_at.is_none_or(|used| used + USE_PRECISION < Timestamp::now()) {
            let sql = "UPDATE tokens SET used_at = $2 WHERE id = $1";
            self.write_in_passing(|tx| tx.execute(sql, &[&token.id, &tx.now()]).map(drop))?;
        }
        let actor = user.actor();
        let name = format!("{} with the token \"{}\"", actor.name, token.name);
        Ok(Some((Actor { name, scope: token.scope, ..actor }, user)))
    }
}
