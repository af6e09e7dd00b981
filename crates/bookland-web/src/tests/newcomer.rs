//! From the set-up link to a barcode.

use bookland_registry::Actor;

use super::Site;
use super::harness::PASSWORD;
use crate::Options;

const FIRST_ACCOUNT: [(&str, &str); 6] = [
    ("kind", "publisher"),
    ("organisation", "Example Press"),
    ("country", "GB"),
    ("name", "First User"),
    ("email", "first@example.org"),
    ("password", PASSWORD),
];

fn set_up_link(site: &Site) -> String {
    format!("/set-up/{}", site.registry.set_up_link(&Actor::operator()).unwrap().unwrap().reveal())
}

#[test]
fn a_newcomer_goes_from_the_link_to_a_barcode() {
    let site = Site::blank(Options::default());
    let (browser, link) = (site.visitor(), set_up_link(&site));
    browser.get("/").is(503).has("set-up link");
    browser.get(&link).is(200).has("A publisher").has("An agency");
    browser.follow(browser.post(&link, &FIRST_ACCOUNT)).is(200).has("Your registry is ready");
    browser.follow(browser.post("/blocks", &[("prefix", "978-0-571")])).is(200);
    let title = [("title", "A New Book"), ("form", "paperback"), ("language", "English")];
    let title = [&title[..], &[("date", "2027-03-01"), ("_key", "one click")]].concat();
    browser.follow(browser.post("/assign", &title)).has("978-0-571-00000-5");
    // A double click sends the same key again.
    browser.follow(browser.post("/assign", &title)).has("978-0-571-00000-5");
    browser.get("/numbers").lacks("978-0-571-00001-2");
    let file = browser.get("/barcode/file?value=9780571000005&format=pdf").is(200);
    assert!(file.bytes.starts_with(b"%PDF"));
    assert!(file.header("content-disposition").contains("9780571000005"));
}

#[test]
fn a_set_up_link_works_once_and_takes_the_others_with_it() {
    let site = Site::blank(Options::default());
    let (first, second) = (set_up_link(&site), set_up_link(&site));
    site.visitor().get("/set-up/guess").is(404);
    site.visitor().post(&first, &FIRST_ACCOUNT).is(303);
    site.visitor().post(&first, &FIRST_ACCOUNT).is(404);
    site.visitor().get(&second).is(404).has("has been used or has expired");
    assert!(site.registry.set_up_link(&Actor::operator()).unwrap().is_none());
}

#[test]
fn a_refused_form_keeps_what_was_typed_and_shows_every_problem() {
    let site = Site::blank(Options::default());
    let fields = [("kind", "agency"), ("organisation", "<Ísland> & Co"), ("password", PASSWORD)];
    let page = site.visitor().post(&set_up_link(&site), &fields).is(422);
    let page = page.faults("country", "needed").faults("name", "needed").faults("email", "needed");
    page.has("value=\"&lt;Ísland&gt; &amp; Co\"").has("value=\"agency\" checked").lacks(PASSWORD);
    assert!(site.registry.profile().unwrap().is_none());
}

#[test]
fn a_registry_made_at_the_command_line_asks_only_for_an_account() {
    let site = Site::agency();
    let (browser, link) = (site.visitor(), set_up_link(&site));
    browser.get(&link).has("first account of Example Agency").lacks("An agency");
    browser.follow(browser.post(&link, &FIRST_ACCOUNT[3..])).has("First User");
}
