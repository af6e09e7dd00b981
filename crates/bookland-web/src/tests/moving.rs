//! Moving in from several files at once.

use bookland_registry::{RegistryKind, Role, Scope};
use serde_json::json;

use super::agency::agency;
use super::{Answer, Browser, Call, Site};
use crate::Options;

const LIST: &str = "name\nAlder Press\n";
const BLOCKS: &str = "name,prefix\nAlder Press,978-9979-50\n";

fn with_files(line: &str, texts: &[&str]) -> Call {
    (1..)
        .zip(texts)
        .fold(Call::new(line), |call, (at, text)| call.file(&format!("{at}.csv"), *text))
}

/// Sends the preview's form as a browser would.
fn confirm(staff: &Browser<'_>, tried: &Answer) -> Answer {
    let hidden = |name| (name, tried.between(&format!("hidden\" name=\"{name}\" value=\""), "\""));
    staff.post("/move-in/confirm", &["ticket", "complete", "group"].map(hidden))
}

#[test]
fn the_page_checks_its_files_together_and_keeps_them_all() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    staff.get("/move-in").has("multiple");
    let slip = with_files("POST /move-in", &[LIST, &BLOCKS.replace("Alder", "Adler")]);
    staff.send(slip).has("2.csv, row 2").has("did you mean “Alder Press”").lacks("Move it in");
    // The first file ends exactly where a stored piece does.
    let long = format!("{LIST}{}", "\n".repeat((1 << 20) - LIST.len()));
    let codes = [50, 51, 52, 53].map(|code| format!("name,prefix\nAlder Press,{code}\n"));
    let texts: Vec<_> = [&long].into_iter().chain(&codes).map(String::as_str).collect();
    let options = [("group", "978-9979"), ("complete", "true")];
    let tried = staff.send(with_files("POST /move-in", &texts).form(&options));
    confirm(&staff, &tried)
        .has("has been moved in")
        .has("1.csv, 2.csv, 3.csv, 4.csv, 5.csv")
        .has("<dt>Blocks</dt><dd>4</dd>")
        .lacks("arrive closed");
}

#[test]
fn the_page_counts_what_a_later_file_fills_in_and_opens() {
    let (site, person) = agency();
    let staff = site.signed_in(&person);
    confirm(&staff, &staff.send(with_files("POST /move-in", &[BLOCKS]))).has("arrive closed");
    let later = with_files("POST /move-in", &["name,city\nAlder Press,Exampleton\n", BLOCKS]);
    let tried = staff.send(later.form(&[("complete", "true")]));
    confirm(&staff, &tried)
        .has("<dt>Registrants filled in</dt><dd>1</dd>")
        .has("<dt>Blocks opened</dt><dd>1</dd>");
}

#[test]
fn the_api_takes_several_files_and_a_group() {
    let (site, person) = agency();
    let program = site.with_token(&person, Scope::Manage);
    let call = || with_files("POST /api/v1/move-in", &["name,prefix\nAlder Press,50\n", LIST]);
    program.send(call().query("group", "978-99999")).is(422).has("unknown-group");
    let moved = program.send(call().query("group", "978-9979")).is(200).json();
    let counts = ["stored", "registrants", "blocks", "filled_blocks"].map(|it| moved[it].clone());
    assert_eq!(json!(counts), json!([true, 1, 1, 0]));
}

#[test]
fn the_files_are_limited_in_count_and_in_their_sum() {
    let site =
        Site::new(RegistryKind::Agency, Options { max_upload: 1_000_000, ..Options::default() });
    let staff = site.signed_in(&site.person("Administrator", Role::Administrator, None));
    let send = |texts: &[&str]| staff.send(with_files("POST /move-in", texts));
    send(&[LIST; 20]).is(200);
    send(&[LIST; 21]).is(413).faults("file", "At most 20 files");
    let large = format!("{LIST}{}", "\n".repeat(600_000));
    send(&[&large]).is(200);
    send(&[&large, &large]).is(413).faults("file", "Together these files are larger than 1 MB");
}
