//! Headers, health, metrics and kept uploads.

use bookland_registry::{Role, Scope};

use super::{Call, Site};

#[test]
fn pages_may_load_nothing_from_outside() {
    let site = Site::publisher();
    let page = site.visitor().get("/").is(200);
    let policy = page.header("content-security-policy");
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{policy}");
    let style = site.visitor().get(page.between("rel=\"stylesheet\" href=\"", "\"")).is(200);
    assert!(style.header("cache-control").contains("immutable"));
}

#[test]
fn a_logo_is_a_picture_that_cannot_run() {
    let site = Site::publisher();
    let browser = site.signed_in(&site.person("Administrator", Role::Administrator, None));
    let upload = |content| browser.send(Call::new("POST /settings/logo").file("logo", content));
    upload("<html>").is(422).faults("file", "PNG");
    browser.follow(upload("<svg><script/></svg>")).has("src=\"/logo?v=");
    assert!(site.visitor().get("/logo").header("content-security-policy").ends_with("sandbox"));
}

#[test]
fn health_follows_the_database() {
    let site = Site::publisher();
    site.visitor().get("/healthz").is(200);
    site.scratch.tamper("ALTER TABLE settings RENAME TO elsewhere").unwrap();
    site.visitor().get("/healthz").is(500).lacks("settings");
}

#[test]
fn metrics_count_routes_and_hold_no_secret() {
    let site = Site::publisher();
    site.visitor().get("/password/a-secret").is(404);
    let token = |name, role| site.with_token(&site.person(name, role, None), Scope::Read);
    token("Editor", Role::Editor).get("/metrics").is(403);
    let metrics = token("Administrator", Role::Administrator).get("/metrics").lacks("a-secret");
    metrics.has("{method=\"GET\",route=\"/password/{secret}\",status=\"404\"} 1");
}

#[test]
fn a_kept_upload_is_its_users_alone_on_any_server() {
    let site = Site::publisher();
    let actor = |name| {
        let email = site.person(name, Role::Editor, None).email;
        let session = site.registry.sign_in(&email, super::harness::PASSWORD, "test").unwrap();
        site.registry.session_holder(&session).unwrap().unwrap().0
    };
    let (sender, colleague) = (actor("Sender"), actor("Colleague"));
    let content: Vec<u8> = (0..2_500_000_u32).map(|index| (index % 251) as u8).collect();
    let ticket = site.registry.keep_upload(&sender, "feed.xml", &mut &content[..]).unwrap();
    let (other, mut fetched) = (site.scratch.open().unwrap(), Vec::new());
    assert!(other.fetch_upload(&colleague, &ticket, &mut fetched).is_err());
    assert_eq!(other.fetch_upload(&sender, &ticket, &mut fetched).unwrap(), "feed.xml");
    assert!(fetched == content);
}

#[test]
fn the_kit_knows_no_page() {
    let kit = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/kit")).unwrap();
    for path in kit.map(|file| file.unwrap().path()) {
        let source = std::fs::read_to_string(&path).unwrap();
        for pages in ["account", "agency", "catalogue", "public"] {
            assert!(!source.contains(&format!("crate::{pages}")), "{path:?} uses {pages}");
        }
    }
}
