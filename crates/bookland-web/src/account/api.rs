//! Accounts, tokens and settings in the API.

use bookland_registry::accounts::{self, TokenId, UserState};
use bookland_registry::{RegistrantId, RegistryKind, Role, Scope, UserId};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::settings;
use crate::kit::schema::word_schemas;
use crate::kit::{Access, Listing, Result, Routes, Visit};

word_schemas! {
    RoleWord = Role::ALL,
    ScopeWord = Scope::ALL,
    UserStateWord = UserState::ALL,
    RegistryKindWord = RegistryKind::ALL,
}

pub(super) fn routes(routes: &mut Routes) {
    use Access::{Administrator, Owner, Public, SignedIn};
    routes
        .api("GET /api/v1/account", SignedIn, "getAccount", "Show the token's user")
        .gives(|visit| Ok(User::from(visit.user()?.clone())));
    routes
        .api("GET /api/v1/users", SignedIn, "listUsers", "List colleagues, or for staff everyone")
        .query("q", "Part of a name or an email address.")
        .query("registrant", "Only this registrant's people.")
        .lists(list_users);
    routes
        .api("POST /api/v1/users", Owner, "inviteUser", "Invite someone")
        .describe("The link is also mailed, if the server sends mail.")
        .created()
        .takes(invite);
    routes
        .api("GET /api/v1/users/{id}", SignedIn, "getUser", "Show an account")
        .gives(|visit| Ok(User::from(visit.registry().user(&visit.actor, visit.path("id")?)?)));
    routes
        .api("PATCH /api/v1/users/{id}", SignedIn, "changeUser", "Change or disable an account")
        .takes(change_user);
    routes
        .api("POST /api/v1/users/{id}/link", Owner, "renewLink", "Make a new password link")
        .describe("Only an administrator can make one for an account that has a password.")
        .created()
        .gives(|visit| {
            Ok(link(visit, visit.registry().renew_link(&visit.actor, visit.path("id")?)?))
        });
    routes
        .api("GET /api/v1/tokens", SignedIn, "listTokens", "List tokens")
        .query("user", "Whose, if not your own.")
        .lists(list_tokens);
    routes
        .api("POST /api/v1/tokens", SignedIn, "createToken", "Make a token")
        .created()
        .takes(create_token);
    routes.api("DELETE /api/v1/tokens/{id}", SignedIn, "revokeToken", "Revoke a token").does(
        |visit| Ok(visit.registry().revoke_token(&visit.actor, visit.path("id")?).map(drop)?),
    );
    routes
        .api("GET /api/v1/settings", Public, "getSettings", "Show whose registry this is")
        .gives(show);
    routes
        .api("PATCH /api/v1/settings", Administrator, "changeSettings", "Change the settings")
        .takes(change_settings);
    routes
        .api("PUT /api/v1/settings/logo", Administrator, "setLogo", "Replace the logo")
        .upload()
        .does(settings::set_logo);
    routes
        .api("DELETE /api/v1/settings/logo", Administrator, "removeLogo", "Remove the logo")
        .does(|visit| Ok(visit.registry().set_logo(&visit.actor, None)?));
}

#[derive(Serialize, ToSchema)]
struct User {
    #[schema(value_type = String)]
    id: UserId,
    name: String,
    email: String,
    #[schema(value_type = RoleWord, inline)]
    role: Role,
    /// Whom an owner or an editor works for.
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    #[schema(value_type = UserStateWord, inline)]
    state: UserState,
    #[schema(value_type = String, format = DateTime)]
    created_at: Timestamp,
}

impl From<accounts::User> for User {
    fn from(user: accounts::User) -> Self {
        let accounts::User { id, name, email, role, registrant, state, created_at, .. } = user;
        Self { id, name, email, role, registrant, state, created_at }
    }
}

fn list_users(visit: &Visit) -> Result<Listing<User>> {
    let (registrant, search) = (visit.optional("registrant")?, visit.value("q"));
    Ok(visit.registry().users(&visit.actor, registrant, search, visit.paging()?)?.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewUser {
    name: String,
    #[schema(format = Email)]
    email: String,
    #[schema(value_type = RoleWord, inline)]
    role: Role,
    /// Needed when an agency invites an owner or an editor.
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
}

/// A single-use link at which a user chooses a password.
#[derive(Serialize, ToSchema)]
struct PasswordLink {
    user: User,
    link: String,
    #[schema(value_type = String, format = DateTime)]
    expires_at: Timestamp,
}

fn link(visit: &Visit, link: accounts::Link) -> PasswordLink {
    let (address, expires_at) = (visit.absolute(&link.path()), link.expires_at);
    PasswordLink { user: link.user.into(), link: address, expires_at }
}

fn invite(visit: &Visit, asked: NewUser) -> Result<PasswordLink> {
    let mut new = accounts::NewUser::new(&asked.email, &asked.name, asked.role);
    new.registrant = asked.registrant;
    Ok(link(visit, visit.registry().invite(&visit.actor, &new)?))
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct UserChange {
    name: Option<String>,
    email: Option<String>,
    #[schema(value_type = Option<RoleWord>, inline)]
    role: Option<Role>,
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    disabled: Option<bool>,
}

fn change_user(visit: &Visit, asked: UserChange) -> Result<User> {
    let mut change = accounts::UserChange::default();
    (change.name, change.email, change.role) = (asked.name, asked.email, asked.role);
    (change.registrant, change.disabled) = (asked.registrant, asked.disabled);
    Ok(visit.registry().change_user(&visit.actor, visit.path("id")?, &change)?.into())
}

#[derive(Serialize, ToSchema)]
struct Token {
    #[schema(value_type = String)]
    id: TokenId,
    name: String,
    #[schema(value_type = ScopeWord, inline)]
    scope: Scope,
    #[schema(value_type = String, format = DateTime)]
    created_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime)]
    expires_at: Option<Timestamp>,
    /// To the nearest hour.
    #[schema(value_type = Option<String>, format = DateTime)]
    used_at: Option<Timestamp>,
    /// What to send as the bearer. It is given once, when the token is made.
    #[serde(skip_serializing_if = "Option::is_none")]
    secret: Option<String>,
}

impl From<accounts::Token> for Token {
    fn from(token: accounts::Token) -> Self {
        let accounts::Token { id, name, scope, created_at, expires_at, used_at, .. } = token;
        Self { id, name, scope, created_at, expires_at, used_at, secret: None }
    }
}

fn list_tokens(visit: &Visit) -> Result<Listing<Token>> {
    let user = visit.optional("user")?.unwrap_or(visit.user()?.id);
    Ok(visit.registry().tokens(&visit.actor, user, visit.paging()?)?.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewToken {
    /// What it is for.
    name: String,
    #[schema(value_type = ScopeWord, inline)]
    scope: Scope,
    /// How long it lasts; without this, until it is revoked.
    #[schema(minimum = 1, maximum = 3650)]
    days: Option<u32>,
}

fn create_token(visit: &Visit, asked: NewToken) -> Result<Token> {
    let mut new = accounts::NewToken::new(&asked.name, asked.scope);
    new.days = asked.days;
    let (token, secret) = visit.registry().add_token(&visit.actor, visit.user()?.id, &new)?;
    Ok(Token { secret: Some(secret.reveal().to_owned()), ..token.into() })
}

#[derive(Serialize, ToSchema)]
struct Settings {
    name: String,
    #[schema(value_type = RegistryKindWord, inline)]
    kind: RegistryKind,
    /// An ISO 3166-1 code.
    country: String,
    /// Whether anyone may search the register.
    register_open: bool,
    /// The logo's address.
    logo: Option<String>,
}

fn show(visit: &Visit) -> Result<Settings> {
    let site = visit.registry().site()?;
    let profile = site.profile.as_ref().unwrap_or(visit.profile()?);
    Ok(Settings {
        name: profile.name.clone(),
        kind: profile.kind,
        country: profile.country.code().to_string(),
        register_open: site.register_open,
        logo: site.logo_version.map(|version| visit.absolute(&format!("/logo?v={version}"))),
    })
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct SettingsChange {
    name: Option<String>,
    register_open: Option<bool>,
}

fn change_settings(visit: &Visit, change: SettingsChange) -> Result<Settings> {
    settings::apply(visit, change.name.as_deref(), change.register_open)?;
    show(visit)
}
