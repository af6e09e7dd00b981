use bookland_registry::accounts::{Link, NewToken, NewUser, TokenId};
use bookland_registry::{Actor, RegistrantId, Role, Scope};
use serde_json::json;

use super::{
    ADMINISTRATOR, ALDER, ALDER_OWNERS, ANYONE, Administrator, Case, Owner, SIGNED_IN, World,
    fresh, plain,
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

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    // Once there is an administrator, no link sets the registry up: not even one that is good.
    ("GET /set-up/{secret}", &[], |world, call| call.at(new_staff(world).secret.reveal())),
    ("POST /set-up/{secret}", &[], |world, call| call.at(new_staff(world).secret.reveal())),
    ("GET /sign-in", ANYONE, plain),
    ("POST /sign-in", ANYONE, plain),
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
