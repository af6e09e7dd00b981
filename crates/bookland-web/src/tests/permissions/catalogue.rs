use bookland_registry::{Actor, NewBlock, Release};
use serde_json::json;

use super::{ALDER, ALDER_OWNERS, Case, SIGNED_IN, STAFF, fresh, plain};
use crate::tests::world::assign;
use crate::tests::{Call, World};

const SHEET: &str = "title,form\nUploaded,epub\n";

fn for_alder(world: &World, call: Call) -> Call {
    call.query("registrant", world.alder)
}

fn at_block(_: &World, call: Call) -> Call {
    call.at("978-0-571")
}

fn at_number(world: &World, call: Call) -> Call {
    call.at(world.unpublished)
}

fn at_new_number(world: &World, call: Call) -> Call {
    call.at(assign(&world.site, world.alder, &format!("Confidential {}", fresh()), "2999"))
}

/// An agency's blocks are never removed, so getting as far as that rule counts as admitted.
fn at_spare_block(world: &World, call: Call) -> Call {
    let mut block = NewBlock::new("978-0-9500000".parse().unwrap());
    block.registrant = Some(world.alder);
    let _ = world.site.registry.add_block(&Actor::operator(), &block);
    call.at("978-0-9500000")
}

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    ("GET /blocks", ALDER, for_alder),
    ("POST /blocks", STAFF, |world, call| for_alder(world, call).form(&[("prefix", "978-0-19")])),
    ("GET /blocks/{block}", ALDER, at_block),
    ("POST /blocks/{block}", ALDER_OWNERS, |world, call| at_block(world, call).form(&[("imprint", "")])),
    ("POST /blocks/{block}/remove", ALDER_OWNERS, at_spare_block),
    ("POST /blocks/{block}/reserve", ALDER, |world, call| at_block(world, call).form(&[("count", "1")])),
    ("GET /blocks/{block}/held", ALDER, at_block),
    ("GET /blocks/{block}/release", ALDER_OWNERS, at_block),
    ("POST /blocks/{block}/release", ALDER_OWNERS, |world, call| {
        let mut release = Release::new("978-0-571".parse().unwrap(), "");
        release.dry_run = true;
        let seen = world.site.registry.release(&Actor::operator(), &release).unwrap().fingerprint;
        at_block(world, call).form(&[("reason", "never used"), ("seen", &seen)])
    }),
    ("GET /assign", ALDER, |world, call| call.query("edition-of", world.unpublished)),
    ("POST /assign", ALDER, |world, call| {
        let fields = [("form", "epub"), ("language", "eng"), ("date", "2027")];
        for_alder(world, call).form(&fields).form(&[("title", &fresh())])
    }),
    ("GET /numbers", SIGNED_IN, |_, call| call.query("q", "plans")),
    ("GET /numbers/{number}", ALDER, at_number),
    ("GET /numbers/{number}/edit", ALDER, at_number),
    ("POST /numbers/{number}/edit", ALDER, |world, call| at_new_number(world, call).form(&[("pages", "9"), ("_version", "1")])),
    ("GET /numbers/{number}/join", ALDER, at_number),
    ("POST /numbers/{number}/join", ALDER, |world, call| at_new_number(world, call).form(&[("other", &world.unpublished.to_string())])),
    ("GET /numbers/{number}/split", ALDER, at_number),
    ("POST /numbers/{number}/split", ALDER, at_new_number),
    ("POST /api/v1/titles/join", ALDER, |world, call| call.json(json!({"numbers": [world.unpublished, world.unpublished]}))),
    ("POST /api/v1/numbers/{number}/split", ALDER, at_new_number),
    ("GET /numbers/{number}/void", ALDER, at_number),
    ("POST /numbers/{number}/void", ALDER, |world, call| at_new_number(world, call).form(&[("reason", "in error")])),
    ("GET /import", ALDER, for_alder),
    ("POST /import", ALDER, |world, call| for_alder(world, call).file("titles.csv", SHEET)),
    // The ticket is for another user's upload, so each role is only told that no such file is kept.
    ("POST /import/confirm", SIGNED_IN, |world, call| {
        let owner = world.site.person(&fresh(), bookland_registry::Role::Owner, Some(world.alder));
        let preview = world.site.signed_in(&owner).send(Call::new("POST /import").file("confidential.csv", SHEET));
        call.form(&[("ticket", preview.between("name=\"ticket\" value=\"", "\""))])
    }),
    ("GET /import/template", SIGNED_IN, plain),
    ("GET /ready", ALDER, for_alder),
    ("GET /trade", ALDER_OWNERS, for_alder),
    ("POST /trade", ALDER_OWNERS, |world, call| for_alder(world, call).form(&[("currency", "GBP")])),
    ("GET /api/v1/readiness", ALDER, |world, call| for_alder(world, call).query("for", "google")),
    ("GET /api/v1/trade-terms", ALDER, for_alder),
    ("PUT /api/v1/trade-terms", ALDER_OWNERS, |world, call| for_alder(world, call).json(json!({"currency": "EUR"}))),
    ("GET /export", ALDER, for_alder),
    ("POST /export", ALDER, |world, call| for_alder(world, call).form(&[("format", "csv")])),
    ("GET /history", SIGNED_IN, plain),
    ("GET /api/v1/blocks", ALDER, for_alder),
    ("POST /api/v1/blocks", STAFF, |world, call| call.json(json!({"prefix": "978-0-306", "registrant": world.alder}))),
    ("GET /api/v1/blocks/{block}", ALDER, at_block),
    ("PATCH /api/v1/blocks/{block}", ALDER_OWNERS, |world, call| at_block(world, call).json("{}")),
    ("DELETE /api/v1/blocks/{block}", ALDER_OWNERS, at_spare_block),
    ("GET /api/v1/blocks/{block}/held", ALDER, at_block),
    ("POST /api/v1/blocks/{block}/release", ALDER_OWNERS, |world, call| at_block(world, call).json(json!({"reason": "never used"}))),
    ("POST /api/v1/assignments", ALDER, |world, call| {
        call.json(json!({"title": {"title": fresh()}, "forms": ["pdf"], "registrant": world.alder}))
    }),
    ("POST /api/v1/reservations", ALDER, |world, call| call.json(json!({"count": 1, "registrant": world.alder}))),
    ("GET /api/v1/numbers", SIGNED_IN, |_, call| call.query("block", "978-0-571")),
    ("GET /api/v1/numbers/{number}", ALDER, at_number),
    ("PUT /api/v1/numbers/{number}", ALDER, |world, call| {
        at_new_number(world, call).header("if-match", 1).json(json!({"title": {"title": fresh()}, "product": {}}))
    }),
    ("POST /api/v1/numbers/{number}/void", ALDER, |world, call| at_new_number(world, call).json(json!({"reason": "in error"}))),
    ("GET /api/v1/numbers/{number}/forms", ALDER, at_number),
    ("GET /api/v1/events", ALDER, |world, call| call.query("number", world.unpublished)),
    ("POST /api/v1/imports", ALDER, |world, call| for_alder(world, call).query("assign", true).file("titles.csv", SHEET)),
    ("GET /api/v1/exports", SIGNED_IN, |_, call| call.query("format", "csv").query("block", "978-0-571")),
];
