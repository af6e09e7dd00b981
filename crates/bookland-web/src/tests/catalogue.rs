//! A publisher's pages and routes.

use bookland_registry::{Actor, NewBlock, Role, Scope};
use serde_json::json;

use super::harness::Person;
use super::{Answer, Call, Site};

const FIRST: &str = "/numbers/9780571000005";

pub(super) fn press() -> (Site, Person) {
    let site = Site::publisher();
    let block = NewBlock::new("978-0-571".parse().unwrap());
    site.registry.add_block(&Actor::operator(), &block).unwrap();
    let person = site.person("Editor", Role::Administrator, None);
    (site, person)
}

fn book<'a>(date: &'a str, more: &[(&'a str, &'a str)]) -> Vec<(&'a str, &'a str)> {
    [
        &[("title", "<i>Tides</i>"), ("form", "hardback"), ("language", "English"), ("date", date)],
        more,
    ]
    .concat()
}

#[test]
fn one_page_has_a_titles_numbers_barcodes_and_copyright_lines() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    let fields = book("2999", &[("form", "epub"), ("contributors", "translator: T. Ranslator")]);
    let page = browser.follow(browser.post("/assign", &fields)).has("&lt;i&gt;Tides").lacks("<i>");
    let page = page.has("ISBN 978-0-571-00000-5 (hardback)\nISBN 978-0-571-00001-2 (EPUB)");
    page.has("/barcode/file?value=978-0-571-00001-2").has("T. Ranslator");
    browser.get("/").has("2 used, 99,998 left");
}

#[test]
fn a_second_number_for_one_product_is_asked_about_first() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    browser.post("/assign", &book("2999", &[])).is(303);
    browser.post("/assign", &book("2999", &[])).faults("again", "978-0-571-00000-5");
    browser.post("/assign", &book("2999", &[("again", "true")])).is(303);
}

#[test]
fn every_unreadable_field_is_shown_with_what_was_typed() {
    let (site, person) = press();
    let page =
        site.signed_in(&person).post("/assign", &book("03/04/2027", &[("measures", "tall")]));
    page.is(422).faults("date", "03/04/2027").faults("measures", "height").has("<details open>");
}

#[test]
fn a_published_record_needs_a_reason_and_is_offered_a_new_edition() {
    let (site, person) = press();
    let (browser, edit) = (site.signed_in(&person), format!("{FIRST}/edit"));
    browser.post("/assign", &book("2020", &[])).is(303);
    let change = [("title", "Currents"), ("_version", "1")];
    browser.post(&edit, &change).faults("correction", "published").has("edition-of=9780571000005");
    let corrected = browser.post(&edit, &[&change[..], &[("correction", "mistyped")]].concat());
    browser.follow(corrected).has("mistyped").has("<ins><bdi>Currents</bdi></ins>");
    browser.post(&edit, &[("pages", "200"), ("_version", "1")]).is(412);
    browser.get("/assign?edition-of=9780571000005").has("value=\"Currents\"").has("value=\"2\"");
}

#[test]
fn the_api_assigns_once_for_a_key_and_gives_the_commands_json() {
    let (site, person) = press();
    let program = site.with_token(&person, Scope::Write);
    let request = json!({"title": {"title": "Tides"}, "forms": ["paperback", "epub"], "product": {"date": "2999"}});
    let assign = || {
        let call = Call::new("POST /api/v1/assignments").header("idempotency-key", "k");
        program.send(call.json(&request)).is(201).json()["items"].take()
    };
    let first = assign();
    assert_eq!(assign(), first);
    let entry = site.registry.entry(&Actor::operator(), "9780571000012".parse().unwrap()).unwrap();
    assert_eq!(first[1], json!(entry));
    let holding = site.registry.block(&Actor::operator(), entry.id.into()).unwrap();
    assert_eq!((holding.used, program.get("/api/v1/blocks/978-0-571").json()), (2, json!(holding)));
    let events = site.registry.history(&Actor::operator(), entry.id).unwrap();
    assert_eq!(program.get("/api/v1/events?number=9780571000012").json()["items"], json!(events));

    let put = |version| {
        let mut record = first[0]["record"].clone();
        record["product"]["pages"] = json!(200);
        program
            .send(Call::new(format!("PUT /api/v1{FIRST}")).header("if-match", version).json(record))
    };
    assert_eq!(put(1).is(200).header("etag"), "\"2\"");
    put(1).is(412);
}

#[test]
fn a_page_that_has_stood_open_does_not_reopen_a_block() {
    let (site, person) = press();
    let (browser, path) = (site.signed_in(&person), "/blocks/9780571000005");
    browser.get(path).has("name=\"_was_closed\" value=\"false\"").has("Next number");
    browser.post(path, &[("_was_closed", "false"), ("closed", "true")]).is(303);
    let stale = [("_was_closed", "false"), ("_was_imprint", ""), ("imprint", "Tern")];
    browser.follow(browser.post(path, &stale)).has("Closed").has("Tern").lacks("Next number");
    browser.follow(browser.post(path, &[("_was_closed", "true")])).has("Next number");
}

#[test]
fn a_newcomer_is_asked_about_numbers_used_before() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    browser.get("/assign").has("used any of these numbers before");
    browser.post("/assign", &book("2999", &[])).is(303);
    browser.get("/assign").lacks("used any of these numbers before");
}

fn assign_by_api(site: &Site, person: &Person, request: &serde_json::Value) -> Answer {
    site.with_token(person, Scope::Write).send(Call::new("POST /api/v1/assignments").json(request))
}

fn first_record(site: &Site) -> serde_json::Value {
    json!(site.registry.entry(&Actor::operator(), "9780571000005".parse().unwrap()).unwrap().record)
}

#[test]
fn an_edit_keeps_what_its_lines_do_not_show() {
    const ISNI: &str = "000000012281955X";
    let (site, person) = press();
    let editor = json!({"role": "editor", "name": "Ed Itor"});
    let mut body = json!({"role": "author", "name": "The Guild", "inverted_name": "Guild, The", "corporate": true});
    let partner = json!({"name": "Tern", "isni": ISNI});
    let title = json!({"title": "Tides", "contributors": [editor, body], "co_publishers": [partner], "imprint": partner});
    let request = json!({"title": title, "product": {"form": "BB", "date": "2999"}});
    assign_by_api(&site, &person, &request).is(201);
    let (browser, edit) = (site.signed_in(&person), format!("{FIRST}/edit"));
    browser.get(&edit).has("name=\"imprint-isni\"");
    let authors = format!("The Guild [{ISNI}]; New Comer");
    let change = [("_version", "1"), ("author", &authors), ("co-publishers", "Tern; Skua")];
    browser.post(&edit, &change).is(303);
    body["isni"] = json!(ISNI);
    let title = first_record(&site)["title"].take();
    assert_eq!(
        title["contributors"],
        json!([editor, body, {"role": "author", "name": "New Comer"}])
    );
    assert_eq!(title["co_publishers"], json!([partner, {"name": "Skua"}]));
}

#[test]
fn an_overtaken_form_takes_in_the_other_change_and_points_out_a_clash() {
    let (site, person) = press();
    let (browser, edit) = (site.signed_in(&person), format!("{FIRST}/edit"));
    browser.post("/assign", &book("2999", &[])).is(303);
    browser.get(&edit).has("name=\"_was_pages\" value=\"\"");
    let theirs = [("_version", "1"), ("pages", "200"), ("city", "Hull"), ("embargoed", "true")];
    browser.post(&edit, &theirs).is(303);
    let untouched = [("_was_pages", ""), ("pages", ""), ("_was_embargoed", "false")];
    let mine = [("_version", "1"), ("_was_city", ""), ("city", "Leeds")];
    let page = browser.post(&edit, &[untouched, mine].concat()).is(412).faults("city", "Hull");
    page.has("name=\"_version\" value=\"2\"")
        .has("name=\"pages\" type=\"text\" value=\"200\"")
        .has("name=\"embargoed\" value=\"true\" checked")
        .has("name=\"city\" type=\"text\" value=\"Leeds\"");
}

#[test]
fn a_form_that_is_changed_and_sent_again_says_that_the_first_stands() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    browser.post("/assign", &book("2998", &[("_key", "k")])).is(303);
    let again = browser.post("/assign", &book("2999", &[("_key", "k")]));
    again.is(409).has("gone through once already").lacks("new key");
}

#[test]
fn a_reserved_number_can_be_given_its_title_as_backlist() {
    let (site, person) = press();
    let (browser, give) = (site.signed_in(&person), "/assign?for=9780571000005");
    browser.post("/blocks/9780571000005/reserve", &[("count", "1")]).is(303);
    // What a restore leaves of a number that got its title after the backup.
    let sight = "INSERT INTO sightings (scheme, body, seen_at) SELECT scheme, body, 0 FROM numbers";
    site.scratch.tamper(sight).unwrap();
    browser.get(give).has("name=\"backlist\"");
    browser.post(give, &book("2020", &[])).is(409).faults("backlist", "known to be used");
    browser.post(give, &book("2020", &[("backlist", "true")])).is(303);
    assert_eq!(first_record(&site)["title"]["title"], "<i>Tides</i>");
    assert_eq!(browser.get(give).is(303).header("location"), FIRST);
}

#[test]
fn the_api_numbers_exactly_the_products_that_are_named() {
    let (site, person) = press();
    let numbered = |request| {
        let items = assign_by_api(&site, &person, &request).is(201).json()["items"].take();
        let products = items.as_array().unwrap().iter().map(|it| it["record"]["product"].clone());
        products.collect::<Vec<_>>()
    };
    let (first, jacketed) = ("9780571000005", json!({"form": "BB", "details": ["jacket"]}));
    let both = numbered(
        json!({"title": {"title": "Tides"}, "product": jacketed, "products": [{"form": "BC"}]}),
    );
    assert_eq!([&both[0]["form"], &both[1]["form"]], ["hardback", "paperback"]);
    let replaces = json!([{"kind": "replaces", "number": first}]);
    let other = numbered(json!({"new_edition_of": first, "products": [{"form": "BC"}]}));
    let its_like = json!([{"kind": "replaces", "number": "9780571000012"}]);
    assert_eq!(other, [json!({"form": "paperback", "relations": its_like})]);
    let same = numbered(json!({"new_edition_of": first}));
    assert_eq!(
        same,
        [json!({"form": "hardback", "details": both[0]["details"], "relations": replaces})]
    );
    let unclear = json!({"new_edition_of": first, "new_format_of": first, "forms": ["epub"]});
    assign_by_api(&site, &person, &unclear).is(422).has("only one");
}

#[test]
fn an_edit_that_makes_a_second_hardback_is_asked_about_first() {
    let (site, person) = press();
    let (browser, edit) = (site.signed_in(&person), "/numbers/9780571000012/edit");
    browser.post("/assign", &book("2999", &[("form", "epub")])).is(303);
    let change = [("form", "hardback"), ("_version", "1")];
    browser.post(edit, &change).faults("again", "978-0-571-00000-5");
    browser.post(edit, &[&change[..], &[("again", "true")]].concat()).is(303);
}

#[test]
fn editions_are_told_apart_and_link_to_each_other() {
    let (site, person) = press();
    let browser = site.signed_in(&person);
    browser.post("/assign", &book("2020", &[])).is(303);
    let second = browser.post("/assign?edition-of=9780571000005", &book("2999", &[]));
    browser.follow(second).has("It replaces").has("edition 2");
    browser.get(FIRST).has("It is replaced by").has("/numbers/9780571000012");
    browser.get("/numbers").has("edition 2");
}

#[test]
fn music_gets_ismns_and_a_part_for_each_instrument() {
    let site = Site::publisher();
    let block = NewBlock::new("979-0-2306".parse().unwrap());
    site.registry.add_block(&Actor::operator(), &block).unwrap();
    let browser = site.signed_in(&site.person("Editor", Role::Administrator, None));
    browser.get("/assign").has("Assign ISMNs").lacks("Assign ISBNs").has("name=\"instruments\"");
    let fields = [("title", "Duo"), ("form", "score"), ("language", "eng"), ("date", "2999")];
    let fields = [&fields[..], &[("instruments", "violin\r\ncello")]].concat();
    browser.follow(browser.post("/assign", &fields)).has("(score)\n").has("(part, cello)");
}

#[test]
fn a_join_is_shown_before_it_is_done_and_can_be_split_again() {
    let (site, person) = press();
    let (browser, join) = (site.signed_in(&person), format!("{FIRST}/join"));
    browser.post("/assign", &book("2999", &[])).is(303);
    let fields = [("title", "Tide"), ("form", "epub"), ("language", "eng"), ("date", "2999")];
    browser.post("/assign", &fields).is(303);
    let other = ("other", "978-0-571-00001-2");
    browser.post(&join, &[other]).is(200).has("from “Tide” to");
    browser.get(FIRST).lacks("(EPUB)");
    browser.follow(browser.post(&join, &[other, ("seen", other.1)])).has("(EPUB)");
    browser.follow(browser.post(&format!("{FIRST}/split"), &[])).lacks("(EPUB)");
}

#[test]
fn editing_opens_at_what_is_lacking_and_the_history_says_what_changed() {
    let (site, person) = press();
    let (browser, edit) = (site.signed_in(&person), format!("{FIRST}/edit"));
    browser.post("/assign", &book("2999", &[])).is(303);
    browser.get(&edit).lacks("autofocus").lacks("<details open>");
    browser.post(&edit, &[("country", ""), ("_version", "1")]).is(303);
    browser.get("/numbers").has("Country of publication");
    browser
        .get(&edit)
        .has("<details open>")
        .has("name=\"country\" type=\"text\" value=\"\" autofocus");
    let history = browser.get("/history").has("Country of publication: <del><bdi>United Kingdom");
    history.has("Editor &lt;").lacks("user 1");
}

#[test]
fn every_input_has_a_label() {
    let english = include_str!("../../locales/en/catalogue.ftl");
    for label in crate::catalogue::details::all().map(crate::catalogue::details::label) {
        assert!(english.contains(&format!("\n{label} = ")), "{label}");
    }
}

#[test]
fn prices_are_public_only_once_they_are_opened() {
    let (site, person) = press();
    site.registry.open_register(&Actor::operator(), true).unwrap();
    let browser = site.signed_in(&person);
    let trade = [("blurb", "By the <sea>."), ("prices", "19.95 GBP"), ("supplier", "Depot")];
    browser.post("/assign", &book("2020", &trade)).is(303);
    let public = || site.visitor().get("/register/9780571000005");
    public().has("By the &lt;sea&gt;.").lacks("19.95").lacks("Depot");
    browser.post("/trade", &[("public", "true")]).is(303);
    public().has("19.95 GBP").has("Depot");
}

#[test]
fn a_respelt_name_does_not_lose_its_biography_unseen() {
    let (site, person) = press();
    let (browser, edit) = (site.signed_in(&person), format!("{FIRST}/edit"));
    let about = ("biographies", "Bo Sampel: Keeps a lighthouse.");
    browser.post("/assign", &book("2999", &[("author", "Bo Sampel"), about])).is(303);
    let respelt = [("_version", "1"), ("author", "Bo Sample")];
    browser
        .post(&edit, &[&respelt[..], &[about]].concat())
        .has("Bo Sampel is no longer a contributor");
    let about = ("biographies", "Bo Sample: Keeps a lighthouse.");
    browser.post(&edit, &[&respelt[..], &[about]].concat()).is(303);
    assert_eq!(first_record(&site)["title"]["contributors"][0]["biography"], "Keeps a lighthouse.");
}
