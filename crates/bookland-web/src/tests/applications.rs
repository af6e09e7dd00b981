//! Applying, following an application, and deciding it.

use bookland_registry::Scope;
use serde_json::json;

use super::agency::{PUBLISHER, agency};
use super::{Call, Site};

pub(super) const NEWCOMER: [(&str, &str); 4] =
    [("name", "New Press"), ("email", "new@example.org"), ("per_year", "12"), PUBLISHER];

#[test]
fn a_newcomer_is_asked_rejected_and_on_appeal_granted_a_block() {
    let (site, person) = agency();
    let (visitor, staff) = (site.visitor(), site.signed_in(&person));
    visitor.get("/apply").has("A block of ISBNs").lacks("ISSN");
    let link = visitor.post("/apply/isbn-block", &NEWCOMER).is(303).header("location").to_owned();
    let decide = |verdict: &str, version, field: (&str, &str)| {
        staff.post(&format!("/applications/1/decide/{verdict}"), &[("_version", version), field])
    };
    let respond = |said: &str, message| {
        visitor.post(&format!("{link}/{said}"), &[("message", message), ("per_year", "15")])
    };
    visitor.get(&link).has("The agency has your application");
    decide("ask", "1", ("question", "Which titles?")).is(303);
    visitor.get(&link).has("has a question").has("Which titles?");
    respond("answer", "").faults("message", "needed");
    respond("answer", "Poetry").is(303);
    decide("reject", "2", ("reason", "Too vague")).is(412).has("Poetry").has("Too vague");
    decide("reject", "3", ("reason", "Too vague")).is(303);
    visitor.follow(respond("appeal", "Here is the list")).has("has your appeal");
    staff.get("/applications/1").has("15 numbers").has("978-9979-650, as the policy suggests");
    decide("approve", "5", ("fee", "25 EUR")).is(303);
    visitor.get(&link).has("978-9979-650").has("25 EUR due").lacks("Withdraw");
    staff.post("/applications/1/fee", &[("paid_on", "2025-01-05")]).is(303);
    visitor.get(&link).has("25 EUR paid on 2025-01-05");
}

#[test]
fn a_refused_application_says_what_to_change() {
    let (site, _) = agency();
    let visitor = site.visitor();
    let with = |field| visitor.post("/apply/isbn-block", &[&NEWCOMER[..], &[field]].concat());
    let empty = visitor.post("/apply/isbn", &[("title", "Kept")]).has("value=\"Kept\"");
    empty
        .faults("name", "needed")
        .faults("email", "needed")
        .faults("form", "at least one")
        .faults("date", "needed");
    with(("country", "SE")).faults("country", "Sweden");
    with(("material", "journal")).faults("material", "ISSN");
}

#[test]
fn a_self_publishers_town_stays_out_of_the_public_record() {
    let (site, person) = agency();
    let (visitor, staff) = (site.visitor(), site.signed_in(&person));
    let title = [("title", "My Life"), ("form", "epub"), ("language", "English"), ("date", "2020")];
    let applicant = [("kind", "self-publisher"), ("city", "Hometown")];
    visitor.post("/apply/isbn", &[&NEWCOMER[..2], &title, &applicant].concat()).is(303);
    staff.get("/applications/1").has("Hometown").has("No open shared ISBN block");
    staff.post("/shared-blocks", &[("size", "10")]).is(303);
    staff.post("/applications/1/decide/approve", &[("_version", "1")]).is(303);
    let found = visitor.get("/api/v1/register?q=life").has("My Life").lacks("Hometown").json();
    visitor
        .get(&format!("/register/{}", found["items"][0]["id"].as_str().unwrap()))
        .is(200)
        .lacks("Hometown");
}

#[test]
fn an_applicant_that_resembles_a_registrant_is_not_approved_unasked() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    staff.post("/registrants/new", &[("name", "New Press Ltd"), PUBLISHER]).is(303);
    site.visitor().post("/apply/isbn-block", &NEWCOMER).is(303);
    let approve =
        |who| staff.post("/applications/1/decide/approve", &[("_version", "1"), ("who", who)]);
    approve("").faults("who", "Say whether");
    approve("1").is(303);
    staff.get("/registrants/1").has("978-9979-650");
}

#[test]
fn a_retry_uses_no_second_block() {
    let (site, person) = agency();
    let program = site.with_token(&person, Scope::Write);
    let form = json!({"applicant": {"name": "New Press", "contacts": [{"email": "new@example.org"}]}, "wanted": {"block": {"scheme": "isbn"}}});
    let calls = [
        ("applications", form),
        ("applications/1/decision", json!({"approve": {}})),
        ("grants", json!({"to": "1", "size": 10})),
        ("grants", json!({"shared": true, "size": 10})),
        (
            "assignments/single",
            json!({"registrant": "1", "title": {"title": "A"}, "products": [{"form": "paperback"}]}),
        ),
    ];
    for (key, (path, body)) in calls.iter().enumerate() {
        let send = || {
            program.send(
                Call::new(format!("POST /api/v1/{path}"))
                    .header("idempotency-key", key)
                    .header("if-match", 1)
                    .json(body),
            )
        };
        let (first, mut again) = (send(), send().json());
        assert!(first.status < 300, "{}", first.text);
        // Warnings are not repeated.
        if let Some(warnings) = again.get_mut("warnings") {
            *warnings = first.json()["warnings"].clone();
        }
        assert_eq!(first.json(), again);
    }
    assert_eq!(program.get("/api/v1/blocks").json()["items"].as_array().unwrap().len(), 3);
}

#[test]
fn one_address_cannot_flood_the_queue() {
    let site = Site::agency();
    let visitor = site.visitor();
    assert!((0..200).any(|_| visitor.post("/apply/isbn-block", &NEWCOMER).status == 429));
}

#[test]
fn nobody_is_taken_for_a_publisher_unasked() {
    let (site, _) = agency();
    let visitor = site.visitor();
    for what in ["isbn-block", "isbn", "issn"] {
        let page = visitor.get(&format!("/apply/{what}")).has("and the address never");
        page.lacks("publisher\" checked").lacks("intermediary\" checked");
    }
    visitor.post("/apply/isbn-block", &NEWCOMER[..3]).faults("kind", "address is public");
}

#[test]
fn an_answer_that_crosses_with_the_decision_is_kept() {
    let (site, person) = agency();
    let (visitor, staff) = (site.visitor(), site.signed_in(&person));
    let link = visitor.post("/apply/isbn-block", &NEWCOMER).is(303).header("location").to_owned();
    staff.post("/applications/1/decide/ask", &[("_version", "1"), ("question", "Which?")]).is(303);
    staff.post("/applications/1/decide/reject", &[("_version", "2"), ("reason", "Late")]).is(303);
    let answer = [("message", "Three books of poetry"), ("per_year", "12")];
    let page = visitor.follow(visitor.post(&format!("{link}/answer"), &answer));
    page.has("closed before your message came").has("Three books of poetry").has("Late");
    staff.get("/applications/1").has("Three books of poetry");
    visitor.follow(visitor.post(&format!("{link}/appeal"), &answer)).has("has your appeal");
}
