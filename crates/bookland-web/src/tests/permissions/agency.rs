use bookland_registry::agency::{Application, Decision, Receipt};
use bookland_registry::{Actor, Paging, RegistrantId, RegistrantStatus};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{
    ADMINISTRATOR, ALDER, ALDER_OWNERS, ANYONE, Call, Case, Editor, Owner, PRIVATE, Rival,
    SIGNED_IN, STAFF, World, fresh, plain,
};

const TABLE: &str = "name,prefix\nMoved Press,978-9979-55\n";

pub(super) fn read<T: DeserializeOwned>(value: Value) -> T {
    serde_json::from_value(value).unwrap()
}

/// Adds the ranges and the shared block, unless an earlier call has.
fn stock(world: &World) {
    let (registry, operator) = (&world.site.registry, Actor::operator());
    if registry.shared_blocks(&operator).unwrap().is_empty() {
        for range in ["978-9979", "2990-000X..2990-9996"] {
            registry.add_range(&operator, &read(json!({"range": range}))).unwrap();
        }
        registry
            .grant_block(&operator, &read(json!({"shared": true, "size": 1000})), None)
            .unwrap();
    }
}

fn stocked(world: &World, call: Call) -> Call {
    stock(world);
    call
}

fn alder(world: &World, call: Call) -> Call {
    stocked(world, call).at(world.alder)
}

/// Alder, made active again if a case has changed that.
fn active_alder(world: &World, call: Call) -> Call {
    let _ = world.site.registry.set_registrant_status(
        &Actor::operator(),
        world.alder,
        RegistrantStatus::Active,
        "Back",
    );
    alder(world, call)
}

pub(super) fn stranger(world: &World) -> RegistrantId {
    world
        .site
        .registry
        .add_registrant(&Actor::operator(), &read(json!({"name": fresh()})), true)
        .unwrap()
        .id
}

fn new_serial(title: &str) -> Value {
    json!({"details": {"title": format!("{title} {}", fresh())}, "media": ["print"]})
}

fn serial(world: &World, call: Call) -> Call {
    stock(world);
    let serial = world.site.registry.add_serial(
        &Actor::operator(),
        world.alder,
        &read(new_serial(PRIVATE)),
        None,
    );
    aim(call, serial.unwrap().issn_l)
}

pub(super) fn apply(world: &World, form: Value) -> Receipt {
    stock(world);
    world.site.registry.apply(&Actor::operator(), &read(form), None).unwrap()
}

pub(super) fn alders_application(world: &World) -> Application {
    apply(world, json!({"registrant": world.alder, "wanted": {"issn": new_serial(PRIVATE)}}))
        .application
}

pub(super) fn application(world: &World, call: Call) -> Call {
    aim(call, alders_application(world).id)
}

fn with_fee(world: &World, call: Call) -> Call {
    let id = alders_application(world).id;
    let decision =
        Decision { verdict: read(json!({"approve": {"fee": "5 EUR"}})), version: None, key: None };
    world.site.registry.decide(&Actor::operator(), id, &decision).unwrap();
    call.at(id)
}

pub(super) fn newcomer() -> Value {
    json!({"applicant": {"name": fresh(), "contacts": [{"email": "new@example.org"}]}, "wanted": {"block": {"scheme": "isbn"}}})
}

pub(super) fn by_link(world: &World, call: Call) -> Call {
    call.at(apply(world, newcomer()).secret)
}

fn report(world: &World) -> Value {
    json!({"number": world.published, "kind": "error", "description": PRIVATE})
}

fn case(world: &World, call: Call) -> Call {
    aim(call, world.site.registry.open_case(&Actor::operator(), &read(report(world))).unwrap().id)
}

fn notice(world: &World, call: Call) -> Call {
    alders_application(world);
    call.at(world.site.registry.outbox(&Actor::operator(), None, Paging::default()).unwrap().items
        [0]
    .id)
}

fn spare_range(world: &World, call: Call) -> Call {
    let _ = world.site.registry.add_range(&Actor::operator(), &read(json!({"range": "978-9935"})));
    call.at("978-9935")
}

fn grouped(world: &World, call: Call) -> Call {
    let change = read(json!({"prefix": "979-14", "agency": "Nowhere", "rules": ["00-19"]}));
    world.site.registry.change_group(&Actor::operator(), &change).unwrap();
    aim(call, "979-14")
}

fn source(world: &World) -> &'static str {
    let input =
        bookland_formats::input::Input::from_bytes("a.csv", TABLE.as_bytes().to_vec()).unwrap();
    world.site.registry.load_directory(&Actor::operator(), "elsewhere", input).unwrap();
    "elsewhere"
}

fn sourced(world: &World, call: Call) -> Call {
    aim(call, source(world))
}

/// Names a fixture in the path, unless the route is a list that merely holds it.
fn aim(call: Call, fixture: impl ToString) -> Call {
    if call.path.contains('{') { call.at(fixture) } else { call }
}

fn first_version(call: Call) -> Call {
    call.header("if-match", 1)
}

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    ("GET /apply", ANYONE, plain),
    ("GET /apply/{what}", ANYONE, |world, call| call.at("issn").query("registrant", world.alder)),
    ("POST /apply/{what}", ANYONE, |world, call| {
        let fields = [("title", &*fresh()), ("media", "print"), ("name", "New"), ("email", "new@example.org")];
        call.at("issn").query("registrant", world.alder).form(&fields)
    }),
    ("GET /applications", SIGNED_IN, application),
    ("GET /applications/{id}", ALDER, application),
    ("POST /applications/{id}/respond/{move}", ALDER, |world, call| application(world, call).at("withdraw")),
    ("POST /applications/{id}/decide/{verdict}", STAFF, |world, call| application(world, call).at("approve").form(&[("_version", "1")])),
    ("POST /applications/{id}/fee", STAFF, with_fee),
    ("GET /applications/follow/{secret}", ANYONE, by_link),
    ("GET /applications/follow/{secret}", &[], |world, call| call.at(alders_application(world).id)),
    ("POST /applications/follow/{secret}/{move}", ANYONE, |world, call| by_link(world, call).at("withdraw")),
    ("POST /api/v1/applications", ANYONE, |_, call| call.json(newcomer())),
    ("POST /api/v1/applications", ALDER, |world, call| call.json(json!({"registrant": world.alder, "wanted": {"issn": new_serial("A")}}))),
    ("GET /api/v1/applications", SIGNED_IN, application),
    ("GET /api/v1/applications", ALDER, |world, call| call.query("registrant", world.alder)),
    ("GET /api/v1/applications/{id}", ALDER, application),
    ("GET /api/v1/applications/{id}/dossier", STAFF, application),
    ("POST /api/v1/applications/{id}/decision", STAFF, |world, call| first_version(application(world, call)).json(json!({"approve": {}}))),
    ("POST /api/v1/applications/{id}/response", ALDER, |world, call| application(world, call).json(json!({"withdraw": {}}))),
    ("POST /api/v1/applications/{id}/payment", STAFF, |world, call| with_fee(world, call).json(json!({"paid_on": "2027-01-01"}))),
    ("GET /api/v1/applications/follow/{secret}", ANYONE, by_link),
    ("POST /api/v1/applications/follow/{secret}", ANYONE, |world, call| by_link(world, call).json(json!({"withdraw": {}}))),

    ("GET /ranges", STAFF, stocked),
    ("POST /ranges", STAFF, |_, call| call.form(&[("range", "978-9935")])),
    ("GET /ranges/{range}", STAFF, spare_range),
    ("POST /ranges/{range}", STAFF, spare_range),
    ("POST /ranges/{range}/remove", STAFF, spare_range),
    ("GET /shared-blocks", STAFF, stocked),
    ("POST /shared-blocks", STAFF, |_, call| call.form(&[("size", "10")])),
    ("GET /blocks/{block}/list", STAFF, |_, call| call.at("978-9979-50")),
    ("GET /blocks/{block}/list", ALDER, small_block),
    ("GET /api/v1/ranges", STAFF, stocked),
    ("POST /api/v1/ranges", STAFF, |_, call| call.json(json!({"range": "978-9935"}))),
    ("GET /api/v1/ranges/capacity", STAFF, plain),
    ("GET /api/v1/ranges/conflicts", STAFF, plain),
    ("PATCH /api/v1/ranges/{range}", STAFF, |world, call| spare_range(world, call).json(json!({"note": "A"}))),
    ("DELETE /api/v1/ranges/{range}", STAFF, spare_range),
    ("POST /api/v1/grants", STAFF, |world, call| call.json(json!({"to": world.alder, "size": 10}))),
    ("POST /api/v1/assignments/single", STAFF, |world, call| {
        call.json(json!({"registrant": world.alder, "title": {"title": fresh()}, "products": [{"form": "paperback"}]}))
    }),
    ("GET /api/v1/blocks/{block}/list", ALDER, small_block),
    ("GET /api/v1/events", ALDER, |_, call| call.query("block", "978-0-571")),

    ("GET /serials", SIGNED_IN, serial),
    ("GET /serials/marc", SIGNED_IN, plain),
    ("GET /serials/new", STAFF, |world, call| call.query("registrant", world.alder)),
    ("POST /serials/new", STAFF, |world, call| call.query("registrant", world.alder).form(&[("title", &fresh()), ("media", "print")])),
    ("GET /serials/{issn}", ALDER, serial),
    ("GET /serials/{issn}/edit", ALDER, serial),
    ("POST /serials/{issn}/edit", ALDER, |world, call| serial(world, call).form(&[("title", "A"), ("correction", "B"), ("_version", "1")])),
    ("POST /serials/{issn}/medium", STAFF, |world, call| serial(world, call).form(&[("medium", "online")])),
    ("POST /serials/{issn}/continue", STAFF, |world, call| serial(world, call).form(&[("title", &fresh())])),
    ("GET /api/v1/serials", SIGNED_IN, plain),
    ("POST /api/v1/serials", STAFF, |world, call| call.json(json!({"registrant": world.alder, "details": {"title": fresh()}, "media": ["print"]}))),
    ("GET /api/v1/serials/marc", SIGNED_IN, plain),
    ("GET /api/v1/serials/{issn}", ALDER, serial),
    ("PUT /api/v1/serials/{issn}", ALDER, |world, call| first_version(serial(world, call)).json(json!({"details": {"title": fresh()}, "correction": "B"}))),
    ("POST /api/v1/serials/{issn}/media", STAFF, |world, call| serial(world, call).json(json!({"form": "online"}))),
    ("POST /api/v1/serials/{issn}/successor", STAFF, |world, call| serial(world, call).json(json!({"title": fresh()}))),
    ("GET /api/v1/serials/{issn}/volumes", ALDER, serial),

    ("GET /report", ANYONE, |world, call| call.query("number", world.published)),
    ("POST /report", ANYONE, |_, call| call.form(&[("number", "978-0-14-044913-6"), ("kind", "error"), ("description", "A")])),
    ("GET /changes", ANYONE, plain),
    ("GET /cases", SIGNED_IN, case),
    ("GET /cases/{id}", ALDER, case),
    ("POST /cases/{id}/close", STAFF, |world, call| case(world, call).form(&[("outcome", "corrected"), ("note", PRIVATE)])),
    ("POST /api/v1/cases", ANYONE, |_, call| call.json(json!({"number": "9780140449136", "kind": "error", "description": "A"}))),
    ("GET /api/v1/cases", SIGNED_IN, plain),
    ("GET /api/v1/cases/{id}", ALDER, case),
    ("POST /api/v1/cases/{id}/resolution", STAFF, |world, call| case(world, call).json(json!({"outcome": "dismissed", "note": "A"}))),
    ("GET /api/v1/changes", ANYONE, plain),

    ("GET /reports", STAFF, plain),
    ("GET /reports/statistics", STAFF, plain),
    ("GET /reports/global-register", STAFF, plain),
    ("GET /outbox", STAFF, plain),
    ("GET /outbox/{id}", STAFF, notice),
    ("POST /outbox/resend", STAFF, plain),
    ("POST /outbox/{id}/resend", STAFF, notice),
    ("POST /outbox/{id}/cancel", STAFF, notice),
    ("GET /templates", STAFF, plain),
    ("GET /templates/{kind}", STAFF, |_, call| call.at("case-opened")),
    ("POST /templates/{kind}", ADMINISTRATOR, |_, call| call.at("case-opened").form(&[("subject", "A"), ("body", "B"), ("_version", "0")])),
    ("POST /templates/{kind}/reset", ADMINISTRATOR, |_, call| call.at("case-opened").form(&[("_version", "1")])),
    ("GET /policy", STAFF, plain),
    ("POST /policy", ADMINISTRATOR, plain),
    ("GET /move-in", ADMINISTRATOR, plain),
    ("POST /move-in", ADMINISTRATOR, |_, call| call.file("a.csv", TABLE)),
    ("POST /move-in/confirm", ADMINISTRATOR, |world, call| {
        let tried = world.site.signed_in(&world.administrator).send(Call::new("POST /move-in").file("a.csv", TABLE));
        call.form(&[("ticket", tried.between("name=\"ticket\" value=\"", "\""))])
    }),
    ("GET /api/v1/policy", ANYONE, plain),
    ("PUT /api/v1/policy", ADMINISTRATOR, |_, call| call.header("if-match", 0).json(json!({}))),
    ("POST /api/v1/move-in", ADMINISTRATOR, |_, call| call.file("a.csv", "name,shoe size\nAnother Press,9\n")),
    ("GET /api/v1/notices", STAFF, plain),
    ("GET /api/v1/notices/{id}", STAFF, notice),
    ("POST /api/v1/notices/resend", STAFF, plain),
    ("POST /api/v1/notices/{id}/resend", STAFF, |world, call| notice(world, call).json(json!({}))),
    ("POST /api/v1/notices/{id}/cancel", STAFF, notice),
    ("GET /api/v1/templates", STAFF, plain),
    ("GET /api/v1/templates/{kind}", STAFF, |_, call| call.at("case-closed")),
    ("PUT /api/v1/templates/{kind}", ADMINISTRATOR, |_, call| call.at("case-closed").header("if-match", 0).json(json!({"subject": "A", "body": "B"}))),
    ("POST /api/v1/templates/{kind}/reset", ADMINISTRATOR, |_, call| first_version(call.at("case-closed"))),
    ("GET /api/v1/reports/statistics", STAFF, plain),
    ("GET /api/v1/reports/statistics/file", STAFF, plain),
    ("GET /api/v1/reports/global-register", STAFF, plain),

    ("GET /groups", STAFF, grouped),
    ("POST /groups", STAFF, |_, call| call.form(&[("prefix", "979-15"), ("agency", "Elsewhere")])),
    ("POST /groups/load", ADMINISTRATOR, |_, call| call.file("a.csv", TABLE)),
    ("GET /groups/{prefix}", STAFF, grouped),
    ("POST /groups/{prefix}", STAFF, |world, call| grouped(world, call).form(&[("_version", "1")])),
    ("GET /RangeMessage.xml", ANYONE, plain),
    ("GET /whose", ANYONE, |world, call| call.query("number", world.unpublished)),
    ("GET /directory", STAFF, sourced),
    ("POST /directory", STAFF, |_, call| call.form(&[("source", "A")]).file("a.csv", TABLE)),
    ("POST /directory/remove", STAFF, |world, call| call.form(&[("source", source(world))])),
    ("GET /api/v1/groups", ANYONE, plain),
    ("POST /api/v1/groups", STAFF, |_, call| call.json(json!({"prefix": "979-16", "agency": "Elsewhere"}))),
    ("GET /api/v1/groups/range-message", ANYONE, plain),
    ("PUT /api/v1/groups/range-message", ADMINISTRATOR, |_, call| call.file("a.csv", TABLE)),
    ("GET /api/v1/groups/{prefix}", ANYONE, |_, call| call.at("979-14")),
    ("PATCH /api/v1/groups/{prefix}", STAFF, |_, call| first_version(call.at("979-16")).json(json!({"rules": ["00-19"]}))),
    ("GET /api/v1/directory", ANYONE, |_, call| call.query("number", "978-9979-55-000-6")),
    ("GET /api/v1/directory/conflicts", STAFF, sourced),
    ("GET /api/v1/directory/sources", ANYONE, plain),
    ("PUT /api/v1/directory/sources/{source}", STAFF, |_, call| call.at("A").file("a.csv", TABLE)),
    ("DELETE /api/v1/directory/sources/{source}", STAFF, sourced),

    ("GET /registrants", STAFF, plain),
    ("GET /registrants/new", STAFF, plain),
    ("POST /registrants/new", STAFF, |_, call| call.form(&[("name", &fresh()), ("kind", "publisher")])),
    ("GET /registrants/owing", STAFF, plain),
    ("GET /details", &[Rival, Editor, Owner], plain),
    ("GET /registrants/{id}", ALDER, alder),
    ("POST /registrants/{id}/remind", STAFF, alder),
    ("POST /registrants/{id}/grant", STAFF, |world, call| alder(world, call).form(&[("size", "10")])),
    ("GET /registrants/{id}/single", STAFF, alder),
    ("POST /registrants/{id}/single", STAFF, |world, call| {
        alder(world, call).form(&[("title", &fresh()), ("form", "epub"), ("language", "en"), ("date", "2027")])
    }),
    ("GET /registrants/{id}/take-over", STAFF, |world, call| alder(world, call).query("q", "birch")),
    ("POST /registrants/{id}/take-over", STAFF, |world, call| {
        call.at(stranger(world)).form(&[("to", &world.alder.to_string()), ("extent", "everything"), ("reason", "A")])
    }),
    ("GET /registrants/{id}/edit", ALDER_OWNERS, alder),
    ("POST /registrants/{id}/edit", ALDER_OWNERS, |world, call| alder(world, call).form(&[("name", "Alder"), ("_version", "99")])),
    ("GET /api/v1/registrants", STAFF, plain),
    ("POST /api/v1/registrants", STAFF, |_, call| call.json(json!({"name": fresh()}))),
    ("POST /api/v1/registrants/duplicates", STAFF, |_, call| call.json(json!({"name": "Alder Books"}))),
    ("GET /api/v1/registrants/owing", STAFF, plain),
    ("POST /api/v1/take-overs", STAFF, |world, call| call.json(json!({"from": stranger(world), "to": world.alder, "reason": "A"}))),
    ("GET /api/v1/registrants/{id}", ALDER, alder),
    ("GET /api/v1/registrants/{id}/standing", ALDER, alder),
    ("POST /api/v1/registrants/{id}/remind", STAFF, alder),
    ("PUT /api/v1/registrants/{id}", ALDER_OWNERS, |world, call| first_version(alder(world, call)).json(json!({"name": "Alder"}))),
    ("POST /registrants/{id}/status", ALDER_OWNERS, |world, call| active_alder(world, call).form(&[("status", "ceased"), ("reason", "A")])),
    ("POST /api/v1/registrants/{id}/status", ALDER_OWNERS, |world, call| active_alder(world, call).json(json!({"status": "ceased", "reason": "A"}))),
];

fn small_block(world: &World, call: Call) -> Call {
    let grant = read(json!({"to": world.alder, "size": 10}));
    call.at(world.site.registry.grant_block(&Actor::operator(), &grant, None).unwrap().block.first)
}
