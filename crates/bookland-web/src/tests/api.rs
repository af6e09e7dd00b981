//! What all of the API has in common.

use std::collections::BTreeSet;

use bookland_registry::{Role, Scope};
use serde_json::json;

use super::{Call, Site};

/// After a deliberate change, run the tests with `INSTA_UPDATE=always`.
#[test]
fn the_openapi_document_changes_only_on_purpose() {
    let document = Site::publisher().visitor().get("/api/openapi.json").json();
    insta::assert_snapshot!("openapi", format!("{document:#}"));
}

#[test]
fn the_document_is_whole() {
    let (site, routes) = (Site::publisher(), crate::routes());
    let answer = site.visitor().get("/api/openapi.json");
    let document = answer.json();
    for reference in answer.text.split("\"$ref\":\"#").skip(1) {
        let pointer = reference.split('"').next().unwrap();
        assert!(document.pointer(pointer).is_some(), "{pointer} is not defined");
    }
    let mut ids = BTreeSet::new();
    for route in routes.all.iter().filter(|route| route.path.starts_with("/api/v1")) {
        let id = route.operation.as_ref().and_then(|operation| operation.operation_id.as_ref());
        assert!(ids.insert(id.expect(route.path)), "two operations are named {id:?}");
    }
    site.visitor().get("/api").is(200).has("/api/v1/tokens/{id}").has("id=\"type-Problem\"");
}

#[test]
fn every_failure_is_a_problem() {
    let site = Site::publisher();
    let person = site.person("Owner", Role::Owner, None);
    let (program, reader) =
        (site.with_token(&person, Scope::Manage), site.with_token(&person, Scope::Read));
    let create = || Call::new("POST /api/v1/tokens");
    let good = json!({"name": "Shop", "scope": "read"});
    let cases = [
        (site.visitor().get("/api/v1/tokens"), 401, "sign-in-needed", None),
        (reader.send(create().json(&good)), 403, "forbidden", None),
        (program.get("/api/v1/nothing"), 404, "not-found", None),
        (program.get("/api/v1/users/%FF"), 404, "not-found", None),
        (program.get("/api/v1/users/999"), 404, "no-user", None),
        (program.send(Call::new("PUT /api/v1/tokens")), 405, "wrong-method", None),
        (program.send(create()), 415, "json-needed", None),
        (program.send(create().json("{")), 400, "malformed-json", None),
        (program.send(create().json(" ".repeat(3_000_000))), 413, "request-too-large", None),
        (
            program.send(create().json(json!({"name": "A", "scope": 1}))),
            422,
            "invalid",
            Some("scope"),
        ),
        (
            program.send(create().json(json!({"name": "", "scope": "read"}))),
            422,
            "blank",
            Some("name"),
        ),
        (program.get("/api/v1/tokens?limit=0"), 422, "invalid", Some("limit")),
        (program.get("/api/v1/tokens?cursor=x"), 422, "invalid", Some("cursor")),
    ];
    for (answer, status, code, field) in cases {
        assert_eq!(answer.header("content-type"), "application/problem+json", "{code}");
        let problem = answer.is(status).json();
        assert_eq!((problem["code"].as_str(), problem["field"].as_str()), (Some(code), field));
    }
}
