use bookland_registry::Actor;

use super::{ANYONE, Case, plain};

const LIST: &str = "isbn\n439023483\n";

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    ("GET /", ANYONE, plain),
    ("GET /language", ANYONE, plain),
    ("GET /healthz", ANYONE, plain),
    // A session does not open the metrics; another test tries tokens.
    ("GET /metrics", &[], plain),
    ("GET /assets/{name}", ANYONE, |_, call| call.at("style.css")),
    ("GET /logo", ANYONE, |world, call| {
        world.site.registry.set_logo(&Actor::operator(), Some(b"<svg/>")).unwrap();
        call
    }),
    ("GET /api/openapi.json", ANYONE, plain),
    ("GET /barcode", ANYONE, |world, call| call.query("value", world.published)),
    ("GET /barcode/file", ANYONE, |world, call| call.query("value", world.published)),
    ("GET /api/v1/barcode", ANYONE, |world, call| call.query("value", world.published)),
    ("GET /api", ANYONE, plain),
    ("GET /check", ANYONE, |world, call| call.query("value", world.unpublished)),
    ("POST /check", ANYONE, |world, call| call.form(&[("value", &world.unpublished.to_string())])),
    ("GET /api/v1/check", ANYONE, |world, call| call.query("value", world.unpublished)),
    ("GET /check/file", ANYONE, plain),
    ("POST /check/file", ANYONE, |_, call| call.file("a.csv", LIST)),
    ("POST /api/v1/check", ANYONE, |_, call| call.file("a.csv", LIST)),
    ("GET /check/match", ANYONE, plain),
    ("POST /check/match", ANYONE, |_, call| call.part("left", "a.csv", LIST).part("right", "b.csv", LIST)),
    ("POST /api/v1/match", ANYONE, |_, call| call.part("left", "a.csv", LIST).part("right", "b.csv", LIST)),
    ("POST /api/v1/annotate", ANYONE, |_, call| call.file("a.csv", LIST)),
    ("POST /api/v1/fix", ANYONE, |_, call| call.file("a.csv", LIST)),
    ("GET /advisor", ANYONE, plain),
    ("GET /api/v1/advice", ANYONE, plain),
    ("GET /api/v1/advice/search", ANYONE, |_, call| call.query("q", "reprint")),
    ("GET /register", ANYONE, plain),
    ("GET /register", ANYONE, |_, call| call.query("q", "plans")),
    ("GET /register/{*number}", ANYONE, |world, call| call.at(world.published)),
    ("GET /register/{*number}", &[], |world, call| call.at(world.unpublished)),
    ("GET /publishers", ANYONE, plain),
    ("GET /publishers/{id}", ANYONE, |world, call| call.at(world.alder)),
    ("GET /api/v1/register", ANYONE, plain),
    ("GET /api/v1/register/{number}", ANYONE, |world, call| call.at(world.published)),
    ("GET /api/v1/register/{number}", &[], |world, call| call.at(world.unpublished)),
    ("GET /api/v1/publishers", ANYONE, plain),
    ("GET /api/v1/publishers/{id}", ANYONE, |world, call| call.at(world.alder)),
];
