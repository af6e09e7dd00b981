//! Accounts, tokens and settings in the API.

use bookland_record::Country;
use bookland_registry::UserId;
use bookland_registry::accounts::{self, Token, User};
use bookland_registry::{Page, RegistrantId, RegistryKind, Role, Scope};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::settings;
use crate::kit::{Access, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    use Access::{Administrator, Owner, Public, SignedIn};
    routes
        .api("GET /api/v1/account", SignedIn, "getAccount", "Show the token's user")
        .gives(|visit| Ok(visit.user()?.clone()));
    routes
        .api("GET /api/v1/users", SignedIn, "listUsers", "List colleagues, or for staff everyone")
        .query::<UserQuery>()
        .lists(list_users);
    routes
        .api("POST /api/v1/users", Owner, "inviteUser", "Invite someone")
        .describe("The link is also mailed, if the server sends mail.")
        .created()
        .takes(invite);
    routes
        .api("GET /api/v1/users/{id}", SignedIn, "getUser", "Show an account")
        .gives(|visit| Ok(visit.registry().user(&visit.actor, visit.path("id")?)?));
    routes
        .api("PATCH /api/v1/users/{id}", SignedIn, "changeUser", "Change or disable an account")
        .takes(change_user);
    routes
        .api("POST /api/v1/users/{id}/link", Owner, "renewPasswordLink", "Make a new password link")
        .describe("Only an administrator can make one for an account that has a password.")
        .created()
        .gives(|visit| {
            Ok(link(visit, visit.registry().renew_link(&visit.actor, visit.path("id")?)?))
        });
    routes
        .api(
            "GET /api/v1/users/{id}/memberships",
            SignedIn,
            "listMemberships",
            "List the registrants that an account works for",
        )
        .lists(|visit| visit.cut(visit.registry().memberships(&visit.actor, visit.path("id")?)?));
    routes
        .api(
            "PUT /api/v1/users/{id}/memberships/{registrant}",
            Owner,
            "setMembership",
            "Change an account's role at one of its registrants",
        )
        .takes(|visit, it: MembershipRole| set_membership(visit, Some(it.role)).map(|()| it));
    routes
        .api(
            "DELETE /api/v1/users/{id}/memberships/{registrant}",
            Owner,
            "endMembership",
            "End an account's work for one of its registrants",
        )
        .does(|visit| set_membership(visit, None));
    routes
        .api(
            "DELETE /api/v1/users/{id}/second-factor",
            Administrator,
            "removeSecondFactor",
            "Remove someone else's second factor",
        )
        .does(|visit| {
            Ok(visit.registry().remove_second_factor(&visit.actor, visit.path("id")?, "")?)
        });
    routes
        .api("GET /api/v1/tokens", SignedIn, "listTokens", "List tokens")
        .query::<TokenQuery>()
        .lists(list_tokens);
    routes
        .api("POST /api/v1/tokens", SignedIn, "addToken", "Make a token")
        .created()
        .takes(add_token);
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

#[derive(Serialize, Deserialize, ToSchema)]
struct MembershipRole {
    role: Role,
}

fn set_membership(visit: &Visit, role: Option<Role>) -> Result<()> {
    Ok(visit.registry().set_membership(
        &visit.actor,
        visit.path("id")?,
        visit.path("registrant")?,
        role,
    )?)
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct UserQuery {
    /// Part of a name or an email address.
    q: String,
    /// Only this registrant's people.
    #[param(inline)]
    registrant: Option<RegistrantId>,
}

fn list_users(visit: &Visit) -> Result<Page<User>> {
    let UserQuery { q, registrant } = visit.parameters()?;
    Ok(visit.registry().users(&visit.actor, registrant, &q, visit.paging()?)?)
}

#[derive(Deserialize, ToSchema)]
struct NewUser {
    name: String,
    email: String,
    role: Role,
    /// Needed when an agency invites an owner or an editor.
    registrant: Option<RegistrantId>,
}

/// A single-use link at which a user chooses a password.
#[derive(Serialize, ToSchema)]
struct PasswordLink {
    link: String,
    expires_at: Timestamp,
    #[serde(flatten)]
    user: User,
}

fn link(visit: &Visit, link: accounts::Link) -> PasswordLink {
    let (address, expires_at) = (visit.absolute(&link.path()), link.expires_at);
    PasswordLink { user: link.user, link: address, expires_at }
}

fn invite(visit: &Visit, asked: NewUser) -> Result<PasswordLink> {
    let mut new = accounts::NewUser::new(&asked.email, &asked.name, asked.role);
    new.registrant = asked.registrant;
    Ok(link(visit, visit.registry().invite(&visit.actor, &new)?))
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
struct UserChange {
    name: Option<String>,
    email: Option<String>,
    role: Option<Role>,
    registrant: Option<RegistrantId>,
    disabled: Option<bool>,
}

fn change_user(visit: &Visit, asked: UserChange) -> Result<User> {
    let mut change = accounts::UserChange::default();
    (change.name, change.email, change.role) = (asked.name, asked.email, asked.role);
    (change.registrant, change.disabled) = (asked.registrant, asked.disabled);
    Ok(visit.registry().change_user(&visit.actor, visit.path("id")?, &change)?)
}

#[derive(Deserialize, IntoParams)]
struct TokenQuery {
    /// Whose, if not your own.
    #[param(inline)]
    user: Option<UserId>,
}

fn list_tokens(visit: &Visit) -> Result<Page<Token>> {
    let user = visit.parameters::<TokenQuery>()?.user.unwrap_or(visit.user()?.id);
    Ok(visit.registry().tokens(&visit.actor, user, visit.paging()?)?)
}

#[derive(Deserialize, ToSchema)]
struct NewToken {
    /// What it is for.
    name: String,
    scope: Scope,
    /// How long it lasts, from 1 to 3,650; without this, until it is revoked.
    days: Option<u32>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = TokenWithSecret)]
struct SecretToken {
    /// What to send as the bearer. It is given only this once.
    secret: String,
    #[serde(flatten)]
    token: Token,
}

fn add_token(visit: &Visit, asked: NewToken) -> Result<SecretToken> {
    let mut new = accounts::NewToken::new(&asked.name, asked.scope);
    new.days = asked.days;
    let (token, secret) = visit.registry().add_token(&visit.actor, visit.user()?.id, &new)?;
    Ok(SecretToken { secret: secret.reveal().to_owned(), token })
}

#[derive(Serialize, ToSchema)]
struct Settings {
    name: String,
    kind: RegistryKind,
    country: Country,
    /// Whether anyone may search the register.
    register_open: bool,
    /// The logo's address.
    logo: Option<String>,
    /// Only staff are told.
    #[serde(skip_serializing_if = "Option::is_none")]
    staff_need_second_factor: Option<bool>,
}

fn show(visit: &Visit) -> Result<Settings> {
    let site = visit.registry().site()?;
    let profile = site.profile.as_ref().unwrap_or(visit.profile()?);
    Ok(Settings {
        name: profile.name.clone(),
        kind: profile.kind,
        country: profile.country,
        register_open: site.register_open,
        logo: site.logo_version.map(|version| visit.absolute(&format!("/logo?v={version}"))),
        staff_need_second_factor: visit
            .actor
            .is_staff()
            .then(|| visit.registry().staff_need_second_factor(&visit.actor))
            .transpose()?,
    })
}

/// What is left out stays as it is.
#[derive(Deserialize, ToSchema)]
struct SettingsChange {
    name: Option<String>,
    register_open: Option<bool>,
    staff_need_second_factor: Option<bool>,
}

fn change_settings(visit: &Visit, change: SettingsChange) -> Result<Settings> {
    settings::apply(visit, change.name.as_deref(), change.register_open)?;
    if let Some(is_required) = change.staff_need_second_factor {
        visit.registry().require_second_factor(&visit.actor, is_required)?;
    }
    show(visit)
}
