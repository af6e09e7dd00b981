//! What the public register shows, and what it never does.

use bookland_registry::{Actor, Role};
use serde_json::json;

use super::world::{PRIVATE, assign};
use super::{Call, Site, World};

#[test]
fn every_spelling_of_a_number_leads_to_its_one_page() {
    let world = World::new();
    let visitor = world.site.visitor();
    let spellings =
        ["978-0-571-00000-5", "0571000002", "urn:isbn:9780571000005", "10.978.0571/000005"];
    for spelling in spellings {
        let search = Call::new("GET /register").query("q", spelling).path;
        for path in [format!("/{spelling}"), format!("/register/{spelling}"), search] {
            assert_eq!(visitor.get(&path).header("location"), "/register/9780571000005", "{path}");
        }
    }
    visitor.get("/register/9780571000005").is(200).has("The Open Road").has("Alder Books");
    visitor.get("/register/9780571000006").is(404);
}

#[test]
fn titles_and_publishers_are_found_by_their_words() {
    let world = World::new();
    let visitor = world.site.visitor();
    visitor.get("/register?q=open+ROAD").has("The Open Road");
    visitor.get("/register?q=alder").has("The Open Road").has("ISBN 978-0-571").lacks("Birch");
    visitor.get("/publishers?q=978-0-14").has("Birch Editions").lacks("Alder");
    visitor.get("/register?q=%25").has("Nothing in the register matches");
    visitor.get("/publishers?q=confidential@example.org").lacks("Alder");
    let first = visitor.get("/api/v1/publishers?limit=1").json();
    let next = format!("/api/v1/publishers?limit=1&cursor={}", first["next"].as_str().unwrap());
    assert_eq!(first["items"][0]["name"], "Alder Books");
    visitor.get(&next).has("Birch Editions").lacks("\"next\"");
}

#[test]
fn a_hidden_title_looks_like_a_free_number_even_when_void() {
    let world = World::new();
    let visitor = world.site.visitor();
    let page = |number: &str| visitor.get(&format!("/register/{number}")).is(404).text;
    let (hidden, free) = (page("9780571000012"), page("9780571000029"));
    assert_eq!(hidden.replace("00001-2", "00002-9").replace("000012", "000029"), free);
    world.site.registry.void(&Actor::operator(), world.unpublished, PRIVATE).unwrap();
    visitor.get("/register/9780571000012").is(200).has("struck off").lacks("onfidential");
    visitor.get("/api/v1/register/9780571000012").has("void").lacks("onfidential");
}

#[test]
fn a_self_publishers_address_is_never_shown() {
    let site = Site::agency();
    let add = |name: &str, kind: &str| {
        let address = json!({"street": ["1 Quay Street"], "city": "Portwick"});
        let details =
            serde_json::from_value(json!({"name": name, "kind": kind, "address": address}));
        site.registry.add_registrant(&Actor::operator(), &details.unwrap(), true).unwrap().id
    };
    let (firm, person) = (add("Quay Books", "publisher"), add("A Writer", "self-publisher"));
    for start in ["/publishers", "/api/v1/publishers"] {
        site.visitor().get(&format!("{start}/{firm}")).has("1 Quay Street");
        site.visitor()
            .get(&format!("{start}/{person}"))
            .has("A Writer")
            .lacks("Quay")
            .lacks("Portwick");
    }
}

#[test]
fn a_publishers_register_is_private_until_it_is_opened() {
    let site = Site::publisher();
    let block = bookland_registry::NewBlock::new("978-0-571".parse().unwrap());
    let own = site.registry.add_block(&Actor::operator(), &block).unwrap().registrant.unwrap();
    let number = assign(&site, own, "The Open Road", "2020");
    let paths = [
        "/register".to_owned(),
        format!("/register/{number}"),
        format!("/publishers/{own}"),
        "/api/v1/register".to_owned(),
        format!("/api/v1/register/{number}"),
    ];
    for path in &paths {
        site.visitor().get(path).is(404).lacks("Open Road");
    }
    let administrator = site.signed_in(&site.person("Administrator", Role::Administrator, None));
    administrator
        .post("/settings", &[("name", "Renamed Press"), ("register_open", "true")])
        .is(303);
    for path in &paths {
        site.visitor().get(path).is(200).has("Open Road");
    }
    site.visitor().get("/").has("<h1>Renamed Press</h1>");
}

#[test]
fn a_publisher_is_found_by_a_former_name_and_by_its_prefix_without_978() {
    let world = World::new();
    let (visitor, staff) = (world.site.visitor(), world.site.signed_in(&world.staff));
    let edit = format!("/registrants/{}/edit", world.alder);
    let version = staff.get(&edit).between("name=\"_version\" value=\"", "\"").to_owned();
    staff.post(&edit, &[("name", "Rowan House"), ("_version", &version)]).is(303);
    for query in ["alder+books", "0-571", "978-0-571"] {
        for page in ["publishers", "register"] {
            visitor.get(&format!("/{page}?q={query}")).has("Rowan House").lacks("Birch");
        }
    }
}

#[test]
fn only_an_administrator_renames_a_publishers_site_and_colleagues_show_who_that_is() {
    let site = Site::publisher();
    let block = bookland_registry::NewBlock::new("978-0-571".parse().unwrap());
    let own = site.registry.add_block(&Actor::operator(), &block).unwrap().registrant;
    site.person("Ada Ministrator", Role::Administrator, None);
    let owner = site.signed_in(&site.person("Owner", Role::Owner, own));
    let edit = format!("/registrants/{}/edit", own.unwrap());
    let version = owner.get(&edit).between("name=\"_version\" value=\"", "\"").to_owned();
    owner.post(&edit, &[("name", "Mine"), ("_version", &version)]).is(422).has("an administrator");
    owner.get("/users").has("Ada Ministrator").lacks("Mine");
}
