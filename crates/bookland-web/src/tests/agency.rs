//! The staff's work, through the pages and the API.

use std::collections::BTreeSet;
use std::fmt::Display;

use bookland_registry::agency::{
    ApplicationKind, ApplicationState, CaseKind, CaseState, ClaimKind, FeedKind, Frequency,
    Likeness, Period, RegistrantKind, SegmentState, SerialRelation,
};
use bookland_registry::mail::{NoticeKind, NoticeState};
use bookland_registry::{RegistrantStatus, RegistryKind, Role, Scope};
use serde_json::json;

use super::harness::Person;
use super::{Call, Site, World};
use crate::Options;
use crate::kit::text::ENGLISH;

pub(super) const PUBLISHER: (&str, &str) = ("kind", "publisher");

/// An agency with a whole group to give out, and its administrator.
pub(super) fn agency() -> (Site, Person) {
    let site =
        Site::new(RegistryKind::Agency, Options { no_rate_limits: true, ..Options::default() });
    let person = site.person("Administrator", Role::Administrator, None);
    site.signed_in(&person).post("/ranges", &[("range", "978-9979")]).is(303);
    (site, person)
}

#[test]
fn a_new_agency_goes_from_a_range_to_a_number() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    staff.get("/").has("Three steps");
    staff.post("/ranges", &[("range", "978-9979-50")]).faults("range", "overlaps");
    staff
        .follow(staff.post("/registrants/new", &[("name", "Alder Books"), PUBLISHER]))
        .has("Grant a block");
    let click = [("size", "100"), ("_key", "one click")];
    for _ in 0..2 {
        staff
            .follow(staff.post("/registrants/1/grant", &click))
            .has("978-9979-650")
            .lacks("978-9979-651");
    }
    let title = [("title", "A Book"), ("form", "paperback"), ("language", "is"), ("date", "2027")];
    staff.follow(staff.post("/assign?registrant=1", &title)).has("978-9979-650-00-");
    staff.get("/").lacks("Three steps");
    staff.get("/ranges").has("1 given, 149 free");
    assert_eq!(staff.get("/blocks/978-9979-650/list").text.lines().count(), 101);
}

#[test]
fn a_likely_duplicate_is_shown_before_it_is_added() {
    let world = World::new();
    let staff = world.site.signed_in(&world.staff);
    let page = staff.post("/registrants/new", &[("name", "ALDER BOOKS Ltd"), PUBLISHER]).is(422);
    page.has("the same name").has("value=\"ALDER BOOKS Ltd\"").has("name=\"distinct\"");
    staff
        .post("/registrants/new", &[("name", "ALDER BOOKS Ltd"), PUBLISHER, ("distinct", "true")])
        .is(303);
}

#[test]
fn two_people_do_not_overwrite_a_registrant_unawares() {
    let world = World::new();
    let (owner, program) =
        (world.site.signed_in(&world.owner), world.site.with_token(&world.staff, Scope::Write));
    let (path, page) = (
        format!("/api/v1/registrants/{}", world.alder),
        format!("/registrants/{}/edit", world.alder),
    );
    let read = program.get(&path);
    let put = || {
        Call::new(format!("PUT {path}")).json(json!({"name": "Alder & Sons", "reference": "A-1"}))
    };
    program.send(put()).is(428);
    program.send(put().header("if-match", read.header("etag"))).is(200);
    program.send(put().header("if-match", read.header("etag"))).is(412);
    let edit = |version| {
        [
            ("name", "Alder & Daughters"),
            ("email", "a@example.org"),
            ("email_1", "b@example.org"),
            ("_version", version),
        ]
    };
    owner
        .post(&page, &edit("1"))
        .is(412)
        .has("Alder &amp; Daughters")
        .has("name=\"_version\" value=\"2\"");
    owner.post(&page, &edit("2")).is(303);
    let saved = program.get(&path).json();
    assert_eq!(
        (&saved["reference"], &saved["contacts"][1]["email"]),
        (&json!("A-1"), &json!("b@example.org"))
    );
}

#[test]
fn a_publisher_edits_its_details_in_its_own_registry_and_finds_no_agency_there() {
    let site = Site::publisher();
    let owner = site.signed_in(&site.person("Owner", Role::Administrator, None));
    owner.get("/details").is(200).has("Edit the details").lacks("Change the status");
    owner.get("/registrants/1/edit").is(200);
    for path in ["/apply", "/applications", "/ranges", "/cases", "/report", "/move-in", "/whose"] {
        owner.get(path).is(404);
    }
}

#[test]
fn a_take_over_moves_only_what_was_chosen() {
    let world = World::new();
    let staff = world.site.signed_in(&world.staff);
    let (path, to) =
        (format!("/registrants/{}/take-over?q=birch", world.alder), world.birch.to_string());
    let sent = |extent, blocks: &[(&str, &str)]| {
        staff.post(
            &path,
            &[&[("to", &*to), ("reason", "Sold"), ("extent", extent)], blocks].concat(),
        )
    };
    sent("some", &[]).faults("blocks", "at least one");
    sent("everything", &[("blocks", "978-0-571")]).faults("extent", "Untick");
    staff.follow(sent("some", &[("blocks", "978-0-571")])).has("Birch Editions").has("978-0-571");
    world.site.visitor().get("/changes").has("978-0-571").has("Birch Editions").lacks("Sold");
}

#[test]
fn a_report_ends_in_a_void_number_that_the_public_hears_of() {
    let world = World::new();
    let (visitor, staff) = (world.site.visitor(), world.site.signed_in(&world.staff));
    visitor.get(&format!("/report?number={}", world.published)).has("978-0-571-00000-5");
    visitor
        .post("/report", &[("number", "978-0-571-00000-4")])
        .faults("number", "check")
        .faults("description", "needed");
    let report = [
        ("number", "0-571-00000-2"),
        ("kind", "duplicate"),
        ("description", "<b>Two</b>"),
        ("reporter", "A Librarian"),
    ];
    visitor.follow(visitor.post("/report", &report)).has("case 1");
    staff.get("/cases/1").has("&lt;b&gt;Two").has("A Librarian").has("The Open Road");
    world.site.signed_in(&world.owner).get("/cases/1").is(200).lacks("A Librarian");
    staff
        .post("/cases/1/close", &[("outcome", "voided"), ("note", "On both"), ("renumber", "true")])
        .is(303);
    visitor.get("/changes").has("978-0-571-00000-5").has("978-0-571-00002-9");
}

#[test]
fn moving_in_stores_nothing_until_it_is_confirmed() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    let send = |table: &str| {
        staff
            .send(Call::new("POST /move-in").form(&[("map", "name=Förlag")]).file("old.csv", table))
    };
    send("Förlag,prefix\nOld Press,no prefix\n").has("row 2").lacks("Move it in");
    let tried = send("Förlag,prefix\nOld Press,978-9979-50\n").has("Move it in");
    staff.get("/registrants").lacks("Old Press");
    let ticket = tried.between("name=\"ticket\" value=\"", "\"");
    staff
        .post("/move-in/confirm", &[("ticket", ticket), ("map", "name=Förlag")])
        .has("has been moved in");
    staff.get("/registrants?q=978-9979-50").has("Old Press");
}

#[test]
fn the_global_register_file_answers_whose_in_another_registry() {
    let (world, (site, person)) = (World::new(), agency());
    let file =
        world.site.signed_in(&world.staff).get("/reports/global-register?format=xlsx").is(200);
    let load = Call::new("POST /directory")
        .form(&[("source", "Britain")])
        .file("register.xlsx", file.bytes);
    site.signed_in(&person).send(load).is(303);
    let visitor = site.visitor();
    visitor
        .get("/whose?number=0-571-08989-5")
        .has("Alder Books")
        .has("Britain")
        .lacks("onfidential");
    visitor.get("/whose?number=0-571-08989-4").faults("number", "check");
}

#[test]
fn a_double_click_gives_a_serial_no_second_issn() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    staff.post("/ranges", &[("range", "2990-000X..2990-9996")]).is(303);
    staff.post("/registrants/new", &[("name", "A Society"), PUBLISHER]).is(303);
    let clicks: [(_, &[_]); 3] = [
        (
            "new?registrant=1",
            &[("title", "Notes"), ("qualifier", "Town"), ("media", "print"), ("_key", "one click")],
        ),
        ("2990000X/medium", &[("medium", "online")]),
        ("2990000X/continue", &[("title", "New Notes")]),
    ];
    for (path, fields) in clicks {
        staff.post(&format!("/serials/{path}"), fields).is(303);
        staff.post(&format!("/serials/{path}"), fields);
    }
    staff.get("/shared-blocks").has("4 used");
    staff.get("/serials/2990000X").has("Is continued by").has("New Notes");
    staff.get("/serials/marc?issn=2990-000X").has("tag=\"022\"");
}

/// Follows every link from the first page, as staff and as a publisher.
#[test]
fn every_page_of_the_demonstration_opens() {
    let site = Site::blank(Options::default());
    let demo = crate::agency::demo::fill(&site.registry).unwrap();
    for (email, fewest) in [(&demo.staff, 60), (&demo.publisher, 20)] {
        let browser = site.visitor();
        browser.post("/sign-in", &[("email", email), ("password", &demo.password)]).is(303);
        let (mut seen, mut waiting) = (BTreeSet::new(), vec!["/".to_owned()]);
        while let Some(path) = waiting.pop() {
            let answer = browser.get(&path);
            assert!(answer.status < 400, "{path} as {email}: {}", answer.main());
            let links = answer
                .text
                .split(" href=\"/")
                .skip(1)
                .filter_map(|rest| rest.split(['"', '#']).next());
            for link in links.map(|link| format!("/{}", link.replace("&amp;", "&"))) {
                // Every application differs; one of each other kind of page will do.
                let is_kind = |c: char| !c.is_ascii_digit() || link.starts_with("/applications/");
                let is_ours = !["/advisor?", "/barcode", "/api", "/assets"]
                    .iter()
                    .any(|it| link.starts_with(it));
                if is_ours
                    && !link.contains("/list?")
                    && seen.insert(link.chars().filter(|c| is_kind(*c)).collect::<String>())
                {
                    waiting.push(link);
                }
            }
        }
        assert!(seen.len() >= fewest, "{seen:#?}");
    }
}

#[test]
fn every_word_of_the_registry_has_its_message() {
    fn known(family: &str, values: &[impl Display]) {
        for value in values {
            let line = format!("\n{family}-{value} =");
            assert!(ENGLISH.iter().any(|source| source.contains(&line)), "{line}");
        }
    }
    for family in ["application", "step", "follow"] {
        known(family, ApplicationState::ALL);
    }
    known("wants", ApplicationKind::ALL);
    known("case", CaseKind::ALL);
    known("case", CaseState::ALL);
    known("change", FeedKind::ALL);
    known("claim", ClaimKind::ALL);
    known("letter", NoticeKind::ALL);
    known("likeness", Likeness::ALL);
    known("notice", NoticeState::ALL);
    known("party", RegistrantKind::ALL);
    known("party", RegistrantStatus::ALL);
    known("segment", SegmentState::ALL);
    known("serial", Frequency::ALL);
    known("serial", SerialRelation::ALL);
    known("statistics", Period::ALL);
}

#[test]
fn the_overview_says_why_mail_is_delayed() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    staff
        .post("/users/new", &[("name", "Ed"), ("email", "ed@example.org"), ("role", "staff")])
        .is(200);
    staff.get("/").lacks("Mail is delayed");
    site.scratch.tamper("UPDATE outbox SET last_error = 'it does not send for you'").unwrap();
    staff.get("/").has("Mail is delayed").has("it does not send for you");
}
