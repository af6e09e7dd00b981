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

#[test]
fn only_public_routes_allow_other_origins() {
    let (site, allowed) = (Site::publisher(), "access-control-allow-origin");
    let visitor = site.visitor();
    assert_eq!(visitor.get("/api/v1/check?value=1").is(200).header(allowed), "*");
    assert_eq!(visitor.get("/api/v1/check").is(422).header(allowed), "*");
    assert_eq!(visitor.get("/api/v1/numbers").header(allowed), "");
    assert_eq!(visitor.get("/check").header(allowed), "");
    let ask = |path, method| {
        let call = Call::new(format!("OPTIONS {path}"));
        visitor.send(call.header("access-control-request-method", method)).is(204)
    };
    assert_eq!(ask("/api/v1/fix", "POST").header("access-control-allow-methods"), "POST");
    assert_eq!(ask("/api/v1/settings", "PATCH").header(allowed), "");
}

#[test]
fn a_client_that_has_the_answer_is_not_sent_it_again() {
    let world = World::new();
    let program = world.site.with_token(&world.administrator, Scope::Manage);
    let path = format!("/api/v1/numbers/{}", world.published);
    let tag = program.get(&path).header("etag").to_owned();
    let get =
        |known: &str| program.send(Call::new(format!("GET {path}")).header("if-none-match", known));
    assert_eq!(get(&format!("\"other\", W/{tag}")).is(304).text, "");
    get("*").is(304);
    // This changes the entry, and not its record's version.
    world.site.registry.void(&Actor::operator(), world.published, "In error").unwrap();
    get(&tag).is(200).has("In error");
}

#[test]
fn if_match_takes_a_list_or_a_star() {
    let world = World::new();
    let program = world.site.with_token(&world.administrator, Scope::Manage);
    let put = |years: u8| Call::new("PUT /api/v1/policy").json(json!({"planning_years": years}));
    let first = program.get("/api/v1/policy").header("etag").to_owned();
    let second = program.send(put(2).header("if-match", "*")).is(200).header("etag").to_owned();
    program.send(put(3).header("if-match", &first)).is(412);
    program.send(put(3).header("if-match", "\"unknown\"")).is(412);
    program.send(put(3).header("if-match", "*").header("if-none-match", "*")).is(412);
    program.send(put(3).header("if-match", format!("{first}, {second}"))).is(200);
}

#[test]
fn a_new_format_is_known_again_by_its_key_after_its_title_is_edited() {
    let world = World::new();
    let (registry, actor) = (&world.site.registry, Actor::operator());
    let program = world.site.with_token(&world.administrator, Scope::Manage);
    let assign = |origin: &str, form| {
        let body = json!({origin: world.published, "forms": [form]});
        program
            .send(Call::new("POST /api/v1/assignments").header("idempotency-key", "k").json(body))
    };
    let first = assign("new_format_of", "mp3").is(201).json()["items"][0]["id"].take();
    let mut edit = registry.entry(&actor, world.published).unwrap().edit().unwrap();
    edit.title.city = "Harbour".to_owned();
    registry.edit(&actor, world.published, &edit).unwrap();
    assert_eq!(assign("new_format_of", "mp3").is(201).json()["items"][0]["id"], first);
    assign("new_format_of", "pdf").is(409).has("key-reused");
    assign("new_edition_of", "mp3").is(409).has("key-reused");
}
