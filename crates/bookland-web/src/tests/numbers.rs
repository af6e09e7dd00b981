//! What the pages and the API show of a file's numbers, and releasing.

use bookland_registry::{Actor, NewBlock, Role, Scope};
use serde_json::json;

use super::harness::Person;
use super::{Call, Site};

const BLOCK: &str = "/blocks/978-1-60888";
const LIST: &str = "ISBN,Title
9781608880003,Harbour Lights
9781608880011,<b>Salt</b> Road
9781608889990,
";

fn press() -> (Site, Person) {
    let site = Site::publisher();
    let block = NewBlock::new("978-1-60888".parse().unwrap());
    site.registry.add_block(&Actor::operator(), &block).unwrap();
    let person = site.person("Owner", Role::Administrator, None);
    (site, person)
}

#[test]
fn a_page_releases_only_what_it_has_shown() {
    let (site, person) = press();
    let (owner, api) = (site.signed_in(&person), site.with_token(&person, Scope::Manage));
    let preview = owner.send(Call::new("POST /import").file("list.csv", LIST));
    let main = preview.main();
    assert!(main.find("passes over").unwrap() < main.find("Left out").unwrap(), "{main}");

    api.send(Call::new("POST /api/v1/imports").file("list.csv", LIST)).is(200);
    owner.get(BLOCK).has("class=\"strip\"").has("Listed: 1");
    owner.get(&format!("{BLOCK}/held")).has("9781608880011").has("978-1-60888-999-0");
    let release = format!("{BLOCK}/release");
    let confirm = |shown: &super::Answer| {
        let seen = shown.between("name=\"seen\" value=\"", "\"");
        owner.post(&release, &[("seen", seen), ("reason", "Never used")])
    };
    let stale = owner.get(&release);
    let later = "Title,Notes\nTides,was 9781608887705\n";
    api.send(Call::new("POST /api/v1/imports").file("later.csv", later)).is(200);
    confirm(&stale).has("have changed since you saw them");
    owner.follow(confirm(&owner.get(&release))).has("numbers are released").lacks("Listed: 1");
}

#[test]
fn the_api_sums_up_an_import_and_releases_a_part() {
    let (site, person) = press();
    let api = site.with_token(&person, Scope::Manage);
    let import = Call::new("POST /api/v1/imports").query("summary", true).file("list.csv", LIST);
    api.send(import).has("\"is_jump\":true");
    let release =
        |body| api.send(Call::new("POST /api/v1/blocks/9781608889990/release").json(body));
    release(json!({})).is(422);
    assert_eq!(release(json!({"dry_run": true})).json()["stored"], false);
    let done = release(json!({"reason": "Never used"})).is(200).json();
    assert_eq!((&done["released"], &done["after"]["next"]), (&json!(1), &json!("9781608889990")));
}
