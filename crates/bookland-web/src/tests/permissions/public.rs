use bookland_registry::Actor;

use super::{ANYONE, Case, plain};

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
];
