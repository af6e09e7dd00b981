//! Every route, tried as every role. A route without a case here fails the test.

mod account;
mod agency;
mod catalogue;
mod office;
mod public;

use std::collections::BTreeSet;

use bookland_registry::{Actor, Event, Paging, Scope};

use super::world::PRIVATE;
use super::{Answer, Browser, Call, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Who {
    Visitor,
    /// The owner of Birch. Every case is aimed at what is Alder's.
    Rival,
    Editor,
    Owner,
    Staff,
    Administrator,
}
use Who::{Administrator, Editor, Owner, Rival, Staff, Visitor};

const ANYONE: &[Who] = &[Visitor, Rival, Editor, Owner, Staff, Administrator];
const SIGNED_IN: &[Who] = &[Rival, Editor, Owner, Staff, Administrator];
const ALDER: &[Who] = &[Editor, Owner, Staff, Administrator];
const ALDER_OWNERS: &[Who] = &[Owner, Staff, Administrator];
const STAFF: &[Who] = &[Staff, Administrator];
const ADMINISTRATOR: &[Who] = &[Administrator];

/// A route's line, who gets through, and what completes its request. That is called anew for each
/// role, so it can make something to use up.
type Case = (&'static str, &'static [Who], fn(&World, Call) -> Call);

fn plain(_: &World, call: Call) -> Call {
    call
}

/// A word that no earlier call has given.
fn fresh() -> String {
    bookland_registry::accounts::Secret::new().reveal()[..12].to_owned()
}

#[test]
fn every_route_has_a_case() {
    let routes = crate::routes();
    let routes: BTreeSet<_> =
        routes.all.iter().map(|route| format!("{} {}", route.method, route.path)).collect();
    let cases =
        [account::CASES, public::CASES, catalogue::CASES, agency::CASES, office::CASES].concat();
    let tried: BTreeSet<_> = cases.iter().map(|case| case.0.to_owned()).collect();
    let unmatched: Vec<_> = routes.symmetric_difference(&tried).collect();
    assert!(
        unmatched.is_empty(),
        "routes without a case, or cases without a route: {unmatched:#?}"
    );
}

#[test]
fn account_routes_admit_the_right_roles() {
    try_all(account::CASES);
}

#[test]
fn public_routes_admit_the_right_roles() {
    try_all(public::CASES);
}

#[test]
fn catalogue_routes_admit_the_right_roles() {
    try_all(catalogue::CASES);
}

#[test]
fn agency_routes_admit_the_right_roles() {
    try_all(agency::CASES);
}

#[test]
fn documents_invoices_and_erasure_admit_the_right_roles() {
    try_all(office::CASES);
}

fn try_all(cases: &[Case]) {
    let world = World::new();
    let site = &world.site;
    let people = [&world.rival, &world.editor, &world.owner, &world.staff, &world.administrator];
    let programs = people.map(|person| site.with_token(person, Scope::Manage));
    let reader = site.with_token(&world.administrator, Scope::Read);
    let document = site.visitor().get("/api/openapi.json").json();
    let mut faults = Vec::new();
    for &(line, allowed, complete) in cases {
        let is_api = line.contains(" /api/");
        for (index, &who) in ANYONE.iter().enumerate() {
            let browser = match index.checked_sub(1) {
                None => &site.visitor(),
                Some(index) if is_api => &programs[index],
                Some(index) => &site.signed_in(people[index]),
            };
            let (answer, events) = attempt(&world, browser, complete(&world, Call::new(line)));
            if is_api && answer.status < 300 && answer.header("content-type") == "application/json"
            {
                faults.extend(super::schemas::mismatch(&document, line, &answer));
            }
            if let Some(fault) = judge(&world, who, allowed.contains(&who), &answer, &events) {
                let shown: String = answer.main().chars().take(600).collect();
                faults.push(format!("{line} as {who:?} {fault}: {} {shown}", answer.status));
            }
        }
        if is_api && !allowed.contains(&Visitor) {
            let (_, events) = attempt(&world, &reader, complete(&world, Call::new(line)));
            if !events.is_empty() {
                faults.push(format!("{line} let a token that may only read change something"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// The answer, and the changes that the call made.
fn attempt(world: &World, browser: &Browser, call: Call) -> (Answer, Vec<Event>) {
    let latest = |size| {
        let paging = Paging { after: None, size };
        world.site.registry.events(&Actor::operator(), None, paging).unwrap().items
    };
    let before = latest(1)[0].id;
    let answer = browser.send(call);
    (answer, latest(20).into_iter().filter(|event| event.id > before).collect())
}

fn judge(
    world: &World,
    who: Who,
    allowed: bool,
    answer: &Answer,
    events: &[Event],
) -> Option<&'static str> {
    let sent_to_sign_in = who == Visitor
        && answer.header("location").starts_with("/sign-in")
        && !answer.headers.contains_key("set-cookie");
    let refused = matches!(answer.status, 401 | 403 | 404) || sent_to_sign_in;
    let is_outsider = matches!(who, Visitor | Rival);
    let touched_alder = events.iter().any(|event| event.registrant == Some(world.alder));
    Some(match () {
        () if answer.status >= 500 => "broke",
        () if allowed && refused => "was refused",
        () if !allowed && !refused => "was not refused",
        () if refused && !events.is_empty() => "was refused, yet changed something",
        () if is_outsider && answer.text.to_lowercase().contains(PRIVATE) => "saw private data",
        () if is_outsider && touched_alder => "changed what is Alder's",
        () => return None,
    })
}
