use bookland_registry::Actor;
use bookland_registry::agency::{ApplicationId, Decision, DocumentId, InvoiceNumber, Pass};
use serde_json::json;

use super::agency::{alders_application, application, apply, by_link, newcomer, read, stranger};
use super::{
    ADMINISTRATOR, ALDER, ALDER_OWNERS, ANYONE, Call, Case, PRIVATE, SIGNED_IN, STAFF, World,
    fresh, plain,
};

/// Asks for a document and names a price, unless an earlier call has.
fn set_up(world: &World) {
    let (registry, operator) = (&world.site.registry, Actor::operator());
    let proof =
        json!({"name": "proof", "kind": "document", "label": {"text": "Proof"}, "optional": true});
    let _ = registry.set_requirements(&operator, &read(json!({"items": [proof]})));
    let prices =
        ["isbn", "issn"].map(|scheme| json!({"scheme": scheme, "quantity": 1, "amount": "5 EUR"}));
    let _ = registry.set_price_list(&operator, &read(json!({"prices": prices})));
    let _ = registry.set_privacy(&operator, &read(json!({"notice": {"text": "We keep it."}})));
}

fn configured(world: &World, call: Call) -> Call {
    set_up(world);
    call
}

fn pdf(call: Call) -> Call {
    call.file("a.pdf", format!("%PDF-1.4 {}", fresh()))
}

fn attach(world: &World, id: ApplicationId, text: &str) -> DocumentId {
    set_up(world);
    let (operator, name, content) =
        (Actor::operator(), "proof".parse().unwrap(), format!("%PDF-1.4 {text}"));
    world
        .site
        .registry
        .attach(Pass::Account(&operator, id), &name, text, content.as_bytes())
        .unwrap()
        .id
}

fn document(world: &World, call: Call) -> Call {
    let id = alders_application(world).id;
    call.at(id).at(attach(world, id, PRIVATE))
}

fn document_by_link(world: &World, call: Call) -> Call {
    let receipt = apply(world, newcomer());
    call.at(receipt.secret).at(attach(world, receipt.application.id, "mine"))
}

/// Alder's document, asked for through a stranger's own link.
fn document_by_another_link(world: &World, call: Call) -> Call {
    by_link(world, call).at(attach(world, alders_application(world).id, PRIVATE))
}

fn bill(world: &World, id: ApplicationId) -> InvoiceNumber {
    set_up(world);
    let decision = Decision {
        verdict: read(json!({"approve": {"fee": "5 EUR", "distinct": true}})),
        version: None,
        key: None,
    };
    world
        .site
        .registry
        .decide(&Actor::operator(), id, &decision)
        .unwrap()
        .fee
        .unwrap()
        .invoice
        .unwrap()
}

fn invoice(world: &World, call: Call) -> Call {
    call.at(bill(world, alders_application(world).id))
}

fn outsider(world: &World, call: Call) -> Call {
    call.at(apply(world, newcomer()).application.id)
}

fn twins(world: &World, call: Call) -> Call {
    call.at(stranger(world)).at(world.alder)
}

fn stale(call: Call) -> Call {
    call.header("if-match", 99).json(json!({}))
}

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    ("GET /privacy", ANYONE, configured),
    ("GET /policy/requirements", STAFF, plain),
    ("POST /policy/requirements", ADMINISTRATOR, plain),
    ("GET /policy/prices", STAFF, plain),
    ("POST /policy/prices", ADMINISTRATOR, plain),
    ("GET /policy/privacy", STAFF, plain),
    ("POST /policy/privacy", ADMINISTRATOR, plain),
    ("GET /api/v1/requirements", ANYONE, plain),
    ("PUT /api/v1/requirements", ADMINISTRATOR, |_, call| stale(call)),
    ("GET /api/v1/price-list", ANYONE, plain),
    ("PUT /api/v1/price-list", ADMINISTRATOR, |_, call| stale(call)),
    ("GET /api/v1/privacy", ANYONE, plain),
    ("PUT /api/v1/privacy", ADMINISTRATOR, |_, call| stale(call)),
    ("POST /api/v1/privacy/expiry", ADMINISTRATOR, plain),

    ("GET /applications/{id}/edit", ALDER, application),
    ("POST /applications/{id}/edit", ALDER, |world, call| {
        application(world, call).form(&[("title", &fresh()), ("media", "online"), ("_version", "1")])
    }),
    ("GET /applications/follow/{secret}/edit", ANYONE, by_link),
    ("POST /applications/follow/{secret}/edit", ANYONE, by_link),
    ("GET /applications/several", STAFF, |world, call| call.query("id", alders_application(world).id)),
    ("POST /applications/several", STAFF, |world, call| call.query("id", alders_application(world).id).form(&[("verdict", "approve")])),
    ("POST /api/v1/applications/decisions", STAFF, |world, call| {
        call.json(json!({"applications": [{"id": alders_application(world).id}, {"id": "0"}], "decision": {"approve": {}}}))
    }),

    ("POST /applications/{id}/attach/{requirement}", ALDER, |world, call| pdf(application(world, call).at("proof"))),
    ("GET /applications/{id}/documents/{document}", ALDER_OWNERS, document),
    ("POST /applications/{id}/documents/{document}/remove", ALDER_OWNERS, document),
    ("POST /applications/follow/{secret}/attach/{requirement}", ANYONE, |world, call| pdf(by_link(world, call).at("proof"))),
    ("GET /applications/follow/{secret}/documents/{document}", ANYONE, document_by_link),
    ("GET /applications/follow/{secret}/documents/{document}", &[], document_by_another_link),
    ("POST /applications/follow/{secret}/documents/{document}/remove", ANYONE, document_by_link),
    ("POST /applications/follow/{secret}/documents/{document}/remove", &[], document_by_another_link),
    ("GET /api/v1/applications/{id}/documents", ALDER, application),
    ("POST /api/v1/applications/{id}/documents", ALDER, |world, call| pdf(application(world, call).query("requirement", "proof"))),
    ("GET /api/v1/applications/{id}/documents/{document}", ALDER_OWNERS, document),
    ("DELETE /api/v1/applications/{id}/documents/{document}", ALDER_OWNERS, document),
    ("GET /api/v1/applications/follow/{secret}/documents", ANYONE, by_link),
    ("POST /api/v1/applications/follow/{secret}/documents", ANYONE, |world, call| pdf(by_link(world, call).query("requirement", "proof"))),
    ("GET /api/v1/applications/follow/{secret}/documents/{document}", ANYONE, document_by_link),
    ("GET /api/v1/applications/follow/{secret}/documents/{document}", &[], document_by_another_link),
    ("DELETE /api/v1/applications/follow/{secret}/documents/{document}", ANYONE, document_by_link),

    ("GET /invoices/{number}", ALDER, invoice),
    ("GET /invoices", SIGNED_IN, plain),
    ("GET /invoices", ALDER, |world, call| call.query("registrant", world.alder)),
    ("GET /invoices/export", STAFF, plain),
    ("POST /invoices/{number}/payment", STAFF, |world, call| invoice(world, call).form(&[("paid_on", "2020-01-01")])),
    ("POST /invoices/{number}/cancel", STAFF, |world, call| invoice(world, call).form(&[("reason", "A")])),
    ("GET /applications/follow/{secret}/invoices/{number}", ANYONE, |world, call| {
        let receipt = apply(world, newcomer());
        call.at(receipt.secret).at(bill(world, receipt.application.id))
    }),
    ("GET /applications/follow/{secret}/invoices/{number}", &[], |world, call| invoice(world, by_link(world, call))),
    ("GET /api/v1/invoices", SIGNED_IN, plain),
    ("GET /api/v1/invoices", ALDER, |world, call| call.query("registrant", world.alder)),
    ("GET /api/v1/invoices/file", STAFF, plain),
    ("GET /api/v1/invoices/{number}", ALDER, invoice),
    ("POST /api/v1/invoices/{number}/payment", STAFF, |world, call| invoice(world, call).json(json!({}))),
    ("POST /api/v1/invoices/{number}/cancellation", STAFF, |world, call| invoice(world, call).json(json!({"reason": "A"}))),
    ("GET /api/v1/applications/follow/{secret}/invoices", ANYONE, by_link),

    ("POST /registrants/owing", STAFF, |_, call| call.form(&[("all", "true")])),
    ("POST /api/v1/registrants/reminders", STAFF, |world, call| call.json(json!({"registrants": [world.alder]}))),
    ("GET /registrants/{id}/merge", STAFF, |world, call| call.at(world.alder).query("q", "birch")),
    ("GET /registrants/{id}/merge/{into}", STAFF, twins),
    ("POST /registrants/{id}/merge/{into}", STAFF, twins),
    ("POST /api/v1/registrants/{id}/merge", STAFF, |world, call| call.at(stranger(world)).json(json!({"into": world.alder}))),
    ("GET /registrants/{id}/export", STAFF, |world, call| call.at(world.alder)),
    ("GET /api/v1/registrants/{id}/export", STAFF, |world, call| call.at(world.alder).query("format", "zip")),
    ("GET /registrants/{id}/erase", ADMINISTRATOR, |world, call| call.at(world.alder)),
    ("POST /registrants/{id}/erase", ADMINISTRATOR, |world, call| call.at(stranger(world)).form(&[("reason", "A")])),
    ("POST /api/v1/registrants/{id}/erasure", ADMINISTRATOR, |world, call| call.at(stranger(world)).json(json!({"reason": "A", "confirmed": true}))),
    ("GET /applications/{id}/erase", ADMINISTRATOR, outsider),
    ("POST /applications/{id}/erase", ADMINISTRATOR, |world, call| outsider(world, call).form(&[("reason", "A")])),
    ("POST /api/v1/applications/{id}/erasure", ADMINISTRATOR, |world, call| outsider(world, call).json(json!({"reason": "A", "confirmed": true}))),
];
