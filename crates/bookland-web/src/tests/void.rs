//! What each page says of a void number.

use bookland_registry::{Actor, Scope};
use serde_json::json;

use super::world::assign;
use super::{Call, World};

const VOID: &str = "9780571000005";

#[test]
fn no_page_lets_a_void_number_pass_for_a_good_one() {
    let world = World::new();
    let (visitor, owner) = (world.site.visitor(), world.site.signed_in(&world.owner));
    world.site.registry.void(&Actor::operator(), world.published, "Printed twice").unwrap();
    for page in ["/check?value=", "/whose?number=", "/register/"] {
        visitor.get(&format!("{page}{VOID}")).has("struck off").lacks(">Valid<").lacks("twice");
    }
    visitor.get("/check?value=0571000002%0A9780140449136").has(">Void<");
    visitor.get(&format!("/barcode?value={VOID}")).has("must not be printed").lacks("Download");
    visitor.get(&format!("/barcode/file?value={VOID}&format=pdf")).is(422);
    visitor.get(&format!("/api/v1/barcode?value={VOID}")).is(422).has("number-void");
    let form = owner.get(&format!("/numbers/{VOID}/void"));
    assert_eq!(form.is(303).header("location"), format!("/numbers/{VOID}"));
}

#[test]
fn a_void_number_names_its_replacement_once_that_is_public() {
    let world = World::new();
    let (site, visitor) = (&world.site, world.site.visitor());
    let hidden = world.unpublished.to_string();
    for number in [world.published, world.unpublished] {
        site.registry.void(&Actor::operator(), number, "In error").unwrap();
    }
    let public = assign(site, world.alder, "The Open Road", "2020-05-01");
    let secret = assign(site, world.alder, "Confidential Plans", "2999-01-01").to_string();
    visitor.get(&format!("/register/{VOID}")).has(&format!("/register/{public}"));
    let verdict = visitor.get(&format!("/api/v1/check?value={VOID}")).json();
    assert_eq!(verdict["void"], json!({"replacement": public}));
    visitor.get(&format!("/register/{hidden}")).has("struck off").lacks(&secret);
    site.signed_in(&world.owner).get(&format!("/numbers/{hidden}")).has(&secret);
}

#[test]
fn the_list_of_changes_links_public_numbers_and_leaves_out_embargoed_ones() {
    let world = World::new();
    let staff = world.site.with_token(&world.staff, Scope::Write);
    for number in [world.published, world.unpublished] {
        let call = Call::new(format!("POST /api/v1/numbers/{number}/void"));
        staff.send(call.json(json!({"reason": "In error"}))).is(200);
    }
    let visitor = world.site.visitor();
    visitor.get("/changes").has(&format!("href=\"/register/{VOID}\"")).lacks("00001-2");
    visitor.get("/api/v1/changes").has(VOID).lacks(&world.unpublished.to_string());
}
