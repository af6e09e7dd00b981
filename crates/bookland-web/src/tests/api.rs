//! What all of the API has in common.

use std::collections::BTreeSet;

use bookland_registry::{Actor, Role, Scope};
use serde_json::json;

use super::{Call, Site, World};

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
        (program.send(create().json(json!({"name": "A"}))), 422, "invalid", Some("scope")),
        (program.get("/api/v1/tokens?limt=5"), 422, "unknown-parameter", Some("limt")),
        (program.get("/api/v1/numbers?incomplete=ture"), 422, "invalid", Some("incomplete")),
    ];
    for (answer, status, code, field) in cases {
        assert_eq!(answer.header("content-type"), "application/problem+json", "{code}");
        let problem = answer.is(status).json();
        assert_eq!((problem["code"].as_str(), problem["field"].as_str()), (Some(code), field));
    }
}

#[test]
fn a_misspelt_dry_run_imports_nothing() {
    let site = Site::publisher();
    let program = site.with_token(&site.person("Owner", Role::Owner, None), Scope::Write);
    let import = |query| {
        let call = Call::new(format!("POST /api/v1/imports?{query}"));
        program.send(call.file("a.csv", "isbn,title\n9780571089895,Tides\n"))
    };
    import("dryrun=true").is(422);
    import("dry_run=y").is(422);
    import("dry_run=True").is(200).has("Tides");
    program.get("/api/v1/numbers").lacks("Tides");
}

#[test]
fn a_put_takes_its_own_answer_back_but_no_misspelt_member() {
    let world = World::new();
    let program = world.site.with_token(&world.administrator, Scope::Manage);
    let put = |path: &str, body: &serde_json::Value| {
        program
            .send(Call::new(format!("PUT {path}")).header("if-match", &body["version"]).json(body))
    };
    let registrant = format!("/api/v1/registrants/{}", world.alder);
    for path in [&registrant, "/api/v1/policy", "/api/v1/templates/case-opened"] {
        put(path, &program.get(path).json()).is(200);
    }
    let mut body = program.get(&registrant).json();
    body["contacts"] = json!([{"name": "A"}, {"e-mail": "a@example.org"}]);
    let problem = put(&registrant, &body).is(422).json();
    assert_eq!(problem["code"], "unknown-member");
    assert_eq!(problem["field"], "contacts[1].e-mail");
}

#[test]
fn every_list_comes_a_page_at_a_time() {
    let world = World::new();
    world.site.registry.void(&Actor::operator(), world.published, "In error").unwrap();
    let program = world.site.with_token(&world.administrator, Scope::Manage);
    let document = program.get("/api/openapi.json").json();
    let is_list = |get: &serde_json::Value| {
        let parameters = get["parameters"].as_array().map_or(&[][..], Vec::as_slice);
        parameters.iter().any(|it| it["name"] == "cursor")
            && parameters.iter().all(|it| it["required"] == false)
    };
    let paths = document["paths"].as_object().unwrap().iter().filter(|(_, it)| is_list(&it["get"]));
    let history = format!("/api/v1/events?number={}", world.published);
    let mut longest = 0;
    for path in paths.map(|(path, _)| path).chain([&history]) {
        let list = || Call::new(format!("GET {path}"));
        let whole = program.send(list().query("limit", 1000)).is(200).json()["items"].take();
        let (mut items, mut cursor) = (Vec::new(), Some(String::new()));
        while let Some(after) = cursor {
            let page = program.send(list().query("limit", 1).query("cursor", after)).json();
            assert!(page["items"][1].is_null(), "{path} ignores the limit");
            items.extend(page["items"].as_array().unwrap().clone());
            cursor = page["next"].as_str().map(str::to_owned);
        }
        longest = longest.max(items.len());
        assert_eq!(json!(items), whole, "{path}");
    }
    assert!(longest > 10);
}
