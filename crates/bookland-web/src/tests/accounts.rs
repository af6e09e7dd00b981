//! Sessions, links, tokens and the limits on guessing.

use bookland_registry::{Actor, Paging, RegistryKind, Role, Scope};
use serde_json::json;

use super::harness::PASSWORD;
use super::{Call, Site};
use crate::Options;

#[test]
fn signing_in_leads_back_to_the_page_and_signing_out_ends_the_session() {
    let site = Site::publisher();
    site.person("Editor", Role::Editor, None);
    let browser = site.visitor();
    let form = browser.get("/tokens").is(303).header("location").to_owned();
    let wrong = [("email", "editor@example.org"), ("password", "not the password")];
    browser.post(&form, &wrong).is(422).has("is wrong").has("editor@example.org");
    let answer = browser.post(&form, &[("email", " Editor@Example.org"), ("password", PASSWORD)]);
    assert_eq!(answer.header("location"), "/tokens");
    let cookie = answer.header("set-cookie");
    assert!(cookie.contains("HttpOnly; SameSite=Lax") && !cookie.contains("Secure"));
    let copied = Call::new("GET /tokens").header("cookie", cookie.split(';').next().unwrap());
    site.visitor().send(copied.clone()).is(200);
    browser.post("/sign-out", &[]).is(303);
    site.visitor().send(copied).is(303);
    browser.follow(browser.post("/account", &[("name", "New")])).has("was not saved");
}

#[test]
fn signing_in_never_leads_to_another_site() {
    let site = Site::publisher();
    let browser = site.signed_in(&site.person("Editor", Role::Editor, None));
    for next in ["//example.org", "https://example.org", "/\\example.org", "/\t/example.org"] {
        assert_eq!(
            browser.send(Call::new("GET /sign-in").query("next", next)).header("location"),
            "/"
        );
    }
}

#[test]
fn cookies_are_secure_behind_https() {
    let options = Options { public_url: Some("https://example.org".into()), ..Options::default() };
    let page = Site::new(RegistryKind::Publisher, options).visitor().get("/sign-in");
    let cookie = page.header("set-cookie");
    assert!(cookie.starts_with("__Host-") && cookie.ends_with("Secure"), "{cookie}");
}

#[test]
fn a_form_needs_its_token_and_must_come_from_this_site() {
    let site = Site::publisher();
    let browser = site.signed_in(&site.person("Editor", Role::Editor, None));
    let token = browser.get("/account").between("name=\"_token\" value=\"", "\"").to_owned();
    let rename =
        |token: &str| Call::new("POST /account").form(&[("_token", token), ("name", "New")]);
    browser.send(rename("")).is(403).has("send the form again").has("value=\"New\"");
    browser.send(rename(&token).header("sec-fetch-site", "cross-site")).is(403);
    browser.get("/account").lacks("value=\"New\"");
    browser.follow(browser.send(rename(&token))).has("value=\"New\"");
    browser.get("/api/v1/account").is(401);
}

#[test]
fn guesses_at_a_password_are_limited() {
    let site = Site::publisher();
    let person = site.person("Editor", Role::Editor, None);
    let attempt = |password| {
        site.visitor().post("/sign-in", &[("email", &person.email), ("password", password)])
    };
    for _ in 0..10 {
        attempt("a wrong guess").is(422);
    }
    attempt(PASSWORD).is(429).has("try again in 15 min");
    // Another server counts the same guesses, and another client is not locked out.
    let other = site.scratch.open().unwrap();
    assert!(other.sign_in(&person.email, PASSWORD, "192.0.2.1").is_err());
    assert!(other.sign_in(&person.email, PASSWORD, "192.0.2.2").is_ok());
    site.scratch.tamper("UPDATE throttles SET expires_at = 1").unwrap();
    attempt(PASSWORD).is(303);
}

#[test]
fn an_invitation_works_once_and_expires() {
    let site = Site::publisher();
    let owner = site.signed_in(&site.person("Owner", Role::Owner, None));
    let invite = |email| {
        let page =
            owner.post("/users/new", &[("name", "New"), ("email", email), ("role", "editor")]);
        page.is(200).between("<pre id=\"link\">http://localhost", "<").to_owned()
    };
    let (link, newcomer) = (invite("new@example.org"), site.visitor());
    newcomer.get(&link).is(200).has("new@example.org");
    newcomer.post(&link, &[("password", "short")]).is(422).faults("password", "12");
    newcomer.post(&link, &[("password", PASSWORD)]).is(303);
    newcomer.get("/account").is(200).has("Editor");
    site.visitor().post(&link, &[("password", PASSWORD)]).is(404);
    let late = invite("late@example.org");
    site.scratch.tamper("UPDATE links SET expires_at = 1").unwrap();
    site.visitor().get(&late).is(404);
}

#[test]
fn a_new_password_ends_the_other_sessions() {
    let site = Site::publisher();
    let person = site.person("Editor", Role::Editor, None);
    let (here, elsewhere) = (site.signed_in(&person), site.signed_in(&person));
    let change = |current| {
        here.post(
            "/account/password",
            &[("current", current), ("password", "another long password")],
        )
    };
    change("forgotten").is(422).faults("current", "not your current password");
    change(PASSWORD).is(303);
    here.get("/account").is(200);
    elsewhere.get("/account").is(303);
}

#[test]
fn tokens_stop_when_revoked_expired_or_their_user_is_disabled() {
    let site = Site::publisher();
    let administrator = site.person("Administrator", Role::Administrator, None);
    let (manager, editor) =
        (site.with_token(&administrator, Scope::Manage), site.person("Editor", Role::Editor, None));
    let make = || {
        let new = json!({"name": "Shop", "scope": "read", "days": 1});
        manager.send(Call::new("POST /api/v1/tokens").json(new)).is(201).json()
    };
    let status = |token: &serde_json::Value| {
        let bearer = format!("Bearer {}", token["secret"].as_str().unwrap());
        site.visitor().send(Call::new("GET /api/v1/account").header("authorization", bearer)).status
    };
    let (revoked, expired) = (make(), make());
    manager.get("/api/v1/tokens").lacks("secret");
    manager
        .send(Call::new("DELETE /api/v1/tokens/{id}").at(revoked["id"].as_str().unwrap()))
        .is(204);
    assert_eq!((status(&revoked), status(&expired)), (401, 200));
    site.scratch.tamper("UPDATE tokens SET expires_at = 1 WHERE name = 'Shop'").unwrap();
    assert_eq!(status(&expired), 401);

    let (program, browser) = (site.with_token(&editor, Scope::Read), site.signed_in(&editor));
    let disable = |id| Call::new("PATCH /api/v1/users/{id}").at(id).json(json!({"disabled": true}));
    manager.send(disable(editor.id)).is(200);
    program.get("/api/v1/account").is(401);
    browser.get("/account").is(303);
    manager.send(disable(administrator.id)).is(409).has("own-account");
}

#[test]
fn the_history_records_accounts_without_their_secrets() {
    let site = Site::publisher();
    let browser = site.signed_in(&site.person("Owner", Role::Owner, None));
    let page = browser.post("/tokens", &[("name", "Shop"), ("scope", "write")]);
    let events = site.registry.events(&Actor::operator(), None, Paging::default()).unwrap();
    let history = serde_json::to_string(&events).unwrap();
    for action in ["user-added", "password-set", "token-added"] {
        assert!(history.contains(action), "{action}");
    }
    for secret in [page.between("<pre id=\"token\">", "<"), PASSWORD, "argon2"] {
        assert!(!history.contains(secret));
    }
}

#[test]
fn mending_an_invitees_address_invites_them_there() {
    use bookland_registry::mail::NoticeState::{Cancelled, Waiting};
    let (site, actor) = (Site::publisher(), bookland_registry::Actor::operator());
    let browser = site.signed_in(&site.person("Administrator", Role::Administrator, None));
    let new = bookland_registry::accounts::NewUser::new("ed@exmaple.org", "Ed", Role::Editor);
    let page = format!("/users/{}", site.registry.invite(&actor, &new).unwrap().user.id);
    browser.post(&page, &[("name", "Ed"), ("email", "ed@example.org")]).is(303);
    let notices = site.registry.outbox(&actor, None, Default::default()).unwrap().items;
    let latest: Vec<_> =
        notices[..2].iter().map(|it| (it.to.as_deref().unwrap(), it.state)).collect();
    assert_eq!(latest, [("ed@example.org", Waiting), ("ed@exmaple.org", Cancelled)]);
    site.scratch
        .tamper("UPDATE outbox SET state = 'failed', last_error = 'no such mailbox'")
        .unwrap();
    browser.get(&page).has("was refused").has("no such mailbox");
}

#[test]
fn a_refused_invitation_is_no_longer_undelivered_once_its_address_is_mended() {
    use bookland_registry::mail::NoticeState::Failed;
    let (site, actor) = (Site::publisher(), bookland_registry::Actor::operator());
    let browser = site.signed_in(&site.person("Administrator", Role::Administrator, None));
    let slip = "ed@exmaple.org";
    let new = bookland_registry::accounts::NewUser::new(slip, slip, Role::Editor);
    let id = site.registry.invite(&actor, &new).unwrap().user.id;
    let refuse = format!("UPDATE outbox SET state = 'failed' WHERE recipient = '{slip}'");
    site.scratch.tamper(&refuse).unwrap();
    browser.post(&format!("/users/{id}"), &[("name", slip), ("email", "ed@example.org")]).is(303);
    assert_eq!(site.registry.outbox(&actor, Some(Failed), Default::default()).unwrap().items, []);
    assert_eq!(site.registry.user(&actor, id).unwrap().name, "ed@example.org");
}

#[test]
fn a_domain_is_the_same_in_punycode() {
    use bookland_registry::accounts::NewUser;
    let (site, actor) = (Site::publisher(), bookland_registry::Actor::operator());
    let browser = site.signed_in(&site.person("Administrator", Role::Administrator, None));
    let invite = |email| site.registry.invite(&actor, &NewUser::new(email, "Anna", Role::Editor));
    for (given, other) in
        [("anna@Bók.example", "anna@xn--bk-5ja.example"), ("b@xn--bk-5ja.example", "B@bók.example")]
    {
        let link = invite(given).unwrap();
        site.registry.use_link(&link.secret, "correct-horse-battery").unwrap();
        site.registry.sign_in(other, "correct-horse-battery", "test").unwrap();
        assert_eq!(invite(other).unwrap_err().refusal().unwrap().message.code(), "email-taken");
    }
    let link = invite("c@bók.example").unwrap();
    let sent_back = [("name", "Cora"), ("email", "c@xn--bk-5ja.example")];
    browser.post(&format!("/users/{}", link.user.id), &sent_back).is(303);
    assert_eq!(site.registry.link_holder(&link.secret).unwrap().email, "c@bók.example");
}
