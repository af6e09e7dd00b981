use bookland_registry::accounts::{Link, NewToken, NewUser, TokenId};
use bookland_registry::{Actor, RegistrantId, Role, Scope};
use serde_json::json;

use super::{
    ADMINISTRATOR, ALDER, ALDER_OWNERS, ANYONE, Administrator, Call, Case, Editor, Owner,
    SIGNED_IN, World, fresh, plain,
};

fn invited(world: &World, name: &str, role: Role, registrant: Option<RegistrantId>) -> Link {
    let mut new = NewUser::new(&format!("{}@example.org", fresh()), name, role);
    new.registrant = registrant;
    world.site.registry.invite(&Actor::operator(), &new).unwrap()
}

fn colleague(world: &World) -> Link {
    invited(world, "Confidential Colleague", Role::Editor, Some(world.alder))
}

fn new_staff(world: &World) -> Link {
    invited(world, "New Staff", Role::Staff, None)
}

fn token(world: &World) -> TokenId {
    let new = NewToken::new("Confidential", Scope::Read);
    world.site.registry.add_token(&Actor::operator(), world.editor.id, &new).unwrap().0.id
}

/// Someone of Birch's who has been invited to Alder too.
fn lodger(world: &World, call: Call) -> Call {
    let user = invited(world, "Lodger", Role::Editor, Some(world.birch)).user;
    let mut new = NewUser::new(&user.email, &user.name, Role::Editor);
    new.registrant = Some(world.alder);
    world.site.registry.invite(&Actor::operator(), &new).unwrap();
    call.at(user.id).at(world.alder)
}

/// An invitation for Alder's editor to work for a further registrant.
fn offer(world: &World, call: Call) -> Call {
    let email = world.site.registry.user(&Actor::operator(), world.editor.id).unwrap().email;
    let mut new = NewUser::new(&email, "Editor", Role::Editor);
    new.registrant = Some(super::agency::stranger(world));
    call.at(world.site.registry.invite(&Actor::operator(), &new).unwrap().secret.reveal())
}

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    // Once there is an administrator, no link sets the registry up: not even one that is good.
    ("GET /set-up/{secret}", &[], |world, call| call.at(new_staff(world).secret.reveal())),
    ("POST /set-up/{secret}", &[], |world, call| call.at(new_staff(world).secret.reveal())),
    ("GET /sign-in", ANYONE, plain),
    ("POST /sign-in", ANYONE, plain),
    // Without a provider there are no such pages. The browser's journey has one.
    ("GET /sign-in/provider", &[], plain),
    ("GET /sign-in/callback", &[], plain),
    // Nobody here waits to give a code, so a visitor is sent back to sign in.
    ("GET /sign-in/code", SIGNED_IN, plain),
    ("POST /sign-in/code", SIGNED_IN, plain),
    ("GET /account/second-factor", SIGNED_IN, plain),
    ("POST /account/second-factor", SIGNED_IN, |_, call| call.form(&[("code", "x")])),
    ("POST /account/second-factor/remove", SIGNED_IN, |_, call| call.form(&[("code", "x")])),
    ("POST /users/{id}/second-factor/remove", ADMINISTRATOR, |world, call| call.at(world.owner.id)),
    ("DELETE /api/v1/users/{id}/second-factor", ADMINISTRATOR, |world, call| call.at(world.owner.id)),
    ("POST /account/registrant", &[Editor, Owner], |world, call| call.form(&[("registrant", &world.alder.to_string())])),
    ("GET /join/{secret}", &[Editor], offer),
    ("POST /join/{secret}", &[], |world, call| call.at(colleague(world).secret.reveal())),
    ("POST /users/{id}/memberships/{registrant}", ALDER_OWNERS, lodger),
    ("PUT /api/v1/users/{id}/memberships/{registrant}", ALDER_OWNERS, |world, call| lodger(world, call).json(json!({"role": "owner"}))),
    ("DELETE /api/v1/users/{id}/memberships/{registrant}", ALDER_OWNERS, lodger),
    ("GET /api/v1/users/{id}/memberships", &[Editor, super::Staff, Administrator], |world, call| call.at(world.editor.id)),
    ("GET /password", ANYONE, plain),
    ("POST /password", ANYONE, plain),
    ("GET /password/{secret}", ANYONE, |world, call| call.at(new_staff(world).secret.reveal())),
    ("POST /password/{secret}", ANYONE, |world, call| call.at(new_staff(world).secret.reveal())),
    ("GET /account", SIGNED_IN, plain),
    ("POST /account", SIGNED_IN, plain),
    ("POST /account/password", SIGNED_IN, plain),
    ("GET /users", SIGNED_IN, plain),
    ("GET /users", ALDER, |world, call| call.query("registrant", world.alder)),
    ("GET /users/new", &[super::Rival, Owner, super::Staff, Administrator], plain),
    ("POST /users/new", ALDER_OWNERS, |world, call| {
        let email = format!("{}@example.org", fresh());
        call.query("registrant", world.alder).form(&[("name", "N"), ("email", &email), ("role", "owner")])
    }),
    ("POST /users/new", ADMINISTRATOR, |_, call| {
        call.form(&[("name", "N"), ("email", "staff.2@example.org"), ("role", "staff")])
    }),
    ("GET /users/{id}", ALDER_OWNERS, |world, call| call.at(world.editor.id)),
    ("GET /users/{id}", ADMINISTRATOR, |world, call| call.at(new_staff(world).user.id)),
    ("POST /users/{id}", ALDER_OWNERS, |world, call| {
        call.at(colleague(world).user.id).form(&[("name", "N"), ("role", "owner")])
    }),
    ("POST /users/{id}", ADMINISTRATOR, |world, call| {
        call.at(colleague(world).user.id).form(&[("name", "N"), ("role", "administrator")])
    }),
    ("POST /users/{id}/access", ALDER_OWNERS, |world, call| {
        call.at(colleague(world).user.id).form(&[("disabled", "true")])
    }),
    ("POST /users/{id}/link", ALDER_OWNERS, |world, call| call.at(colleague(world).user.id)),
    ("POST /users/{id}/link", ADMINISTRATOR, |world, call| call.at(world.editor.id)),
    ("GET /tokens", SIGNED_IN, plain),
    ("POST /tokens", SIGNED_IN, |_, call| call.form(&[("name", "Shop"), ("scope", "read")])),
    ("POST /tokens/{id}/revoke", ALDER, |world, call| call.at(token(world))),
    ("GET /settings", ADMINISTRATOR, plain),
    ("POST /settings", ADMINISTRATOR, |_, call| call.form(&[("name", &fresh())])),
    ("POST /settings/logo", ADMINISTRATOR, |_, call| call.file("logo.svg", "<svg/>")),
    ("POST /settings/logo/remove", ADMINISTRATOR, plain),
    ("GET /api/v1/account", SIGNED_IN, plain),
    ("GET /api/v1/users", SIGNED_IN, plain),
    ("GET /api/v1/users", ALDER, |world, call| call.query("registrant", world.alder)),
    ("POST /api/v1/users", ALDER_OWNERS, |world, call| {
        let email = format!("{}@example.org", fresh());
        call.json(json!({"name": "N", "email": email, "role": "editor", "registrant": world.alder}))
    }),
    ("GET /api/v1/users/{id}", ALDER, |world, call| call.at(world.owner.id)),
    ("PATCH /api/v1/users/{id}", ALDER_OWNERS, |world, call| {
        call.at(colleague(world).user.id).json(json!({"disabled": true}))
    }),
    ("PATCH /api/v1/users/{id}", &[super::Staff, Administrator], |world, call| {
        call.at(colleague(world).user.id).json(json!({"registrant": world.birch}))
    }),
    ("PATCH /api/v1/users/{id}", ADMINISTRATOR, |world, call| {
        call.at(world.editor.id).json(json!({"email": format!("{}@example.org", fresh())}))
    }),
    ("POST /api/v1/users/{id}/link", ALDER_OWNERS, |world, call| call.at(colleague(world).user.id)),
    ("GET /api/v1/tokens", ALDER, |world, call| call.query("user", world.editor.id)),
    ("POST /api/v1/tokens", SIGNED_IN, |_, call| call.json(json!({"name": "Shop", "scope": "manage"}))),
    ("DELETE /api/v1/tokens/{id}", ALDER, |world, call| call.at(token(world))),
    ("GET /api/v1/settings", ANYONE, plain),
    ("PATCH /api/v1/settings", ADMINISTRATOR, |_, call| call.json(json!({"name": fresh()}))),
    ("PUT /api/v1/settings/logo", ADMINISTRATOR, |_, call| call.file("logo.svg", "<svg/>")),
    ("DELETE /api/v1/settings/logo", ADMINISTRATOR, plain),
    // Last, since it ends each role's session.
    ("POST /sign-out", ANYONE, plain),
];
