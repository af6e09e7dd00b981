//! A form that creates something does so once.

use bookland_registry::{Actor, Paging};

use super::World;
use super::agency::agency;
use super::applications::NEWCOMER;

/// The forms whose repeat finds its work done, is refused by a version, or stores nothing.
const HARMLESS: &str = "/check /check/file /check/match /sign-in /sign-out /password /password/{secret}
    /set-up/{secret} /users/{id} /users/{id}/access /account /account/password /tokens/{id}/revoke
    /settings /settings/logo /settings/logo/remove /serials/{issn}/edit /ranges/{range}
    /ranges/{range}/remove /registrants/{id}/status /registrants/{id}/edit /outbox/resend
    /outbox/{id}/cancel /templates/{kind} /templates/{kind}/reset /move-in /move-in/confirm /directory
    /directory/remove /groups/load /groups/{prefix} /applications/{id}/fee /policy
    /numbers/{number}/edit /numbers/{number}/void /numbers/{number}/join /numbers/{number}/split
    /blocks/{block} /blocks/{block}/remove /blocks/{block}/release /export /import /import/confirm
    /trade /sign-in/code /account/second-factor /account/second-factor/remove /account/registrant
    /users/{id}/second-factor/remove /users/{id}/memberships/{registrant} /join/{secret}
    /policy/requirements /policy/prices /policy/privacy /invoices/{number}/payment
    /invoices/{number}/cancel /registrants/{id}/erase /registrants/{id}/merge/{into}
    /applications/several /applications/{id}/erase /applications/{id}/edit
    /applications/{id}/attach/{requirement} /applications/{id}/documents/{document}/remove
    /applications/follow/{secret}/edit /applications/follow/{secret}/attach/{requirement}
    /applications/follow/{secret}/documents/{document}/remove";

#[test]
fn every_form_is_guarded_or_known_to_be_harmless() {
    let routes = crate::routes();
    let forms = routes.all.iter().filter(|it| it.method == "POST" && !it.path.starts_with("/api/"));
    let is_harmless = |path: &str| HARMLESS.split_whitespace().any(|it| it == path);
    let undecided: Vec<_> =
        forms.filter(|it| it.creates == is_harmless(it.path)).map(|it| it.path).collect();
    assert!(undecided.is_empty(), "give these `.once()`, or list them: {undecided:?}");
}

#[test]
fn a_second_tap_opens_no_second_case() {
    let world = World::new();
    let visitor = world.site.visitor();
    let report =
        [("number", "9780571000005"), ("kind", "error"), ("description", "Wrong"), ("_key", "k")];
    for _ in 0..2 {
        visitor.follow(visitor.post("/report", &report)).has("case 1");
    }
    let cases = world.site.registry.cases(&Actor::operator(), None, Paging::default()).unwrap();
    assert_eq!(cases.items.len(), 1);
}

#[test]
fn back_and_send_asks_before_it_makes_a_second_application() {
    let (site, person) = agency();
    let (visitor, staff) = (site.visitor(), site.signed_in(&person));
    let send = |more: &[_]| visitor.post("/apply/isbn-block", &[&NEWCOMER[..], more].concat());
    let link = send(&[("_key", "first")]).is(303).header("location").to_owned();
    send(&[("_key", "second")]).is(409).has("nothing more was done").has(&link);
    staff.get("/applications/2").is(404);
    for _ in 0..2 {
        send(&[("_key", "third"), ("_again", "true")]).is(303);
    }
    staff.get("/applications/2").is(200);
    staff.get("/applications/3").is(404);
}

#[test]
fn a_refused_form_can_be_mended_and_sent_with_its_key() {
    let (site, _) = agency();
    let visitor = site.visitor();
    let send =
        |fields: &[_]| visitor.post("/apply/isbn-block", &[fields, &[("_key", "k")]].concat());
    send(&NEWCOMER[1..]).faults("name", "needed");
    send(&NEWCOMER).is(303);
}

#[test]
fn a_reload_makes_no_second_token_and_does_not_show_the_first() {
    let world = World::new();
    let owner = world.site.signed_in(&world.owner);
    let send = || owner.post("/tokens", &[("name", "Web shop"), ("scope", "read"), ("_key", "k")]);
    send().is(200).has("Your new token");
    send().is(409).lacks("Your new token");
    assert_eq!(owner.get("/tokens").text.matches("/revoke").count(), 1);
}
