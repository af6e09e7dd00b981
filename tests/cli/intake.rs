//! What an import or a move shows of each block, and releasing.

use serde_json::json;

use crate::desk::Desk;

const LIST: &str = "ISBN,Title,Notes
978-1-60888-000-3,Harbour Lights,The hardback was 1-60888-002-8
978-1-60888-004-1,,
978-1-60888-006-9,Salt Road,
";

fn press() -> Desk {
    let desk = Desk::new();
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    desk.run(&["block", "add", "978-1-60888"]).exits(0);
    desk
}

fn reserve(desk: &Desk, count: &str) -> Vec<String> {
    let reserved = desk.run(&["reserve", count, "--json"]).exits(0).json();
    reserved
        .iter()
        .map(|it| it["display"].as_str().unwrap_or_default()[12..15].to_owned())
        .collect()
}

#[test]
fn the_manuals_example_list_gives_what_it_says() {
    let desk = press();
    desk.write("list.csv", LIST);
    desk.run(&["import", "list.csv"]).exits(1);
    assert_eq!(reserve(&desk, "2"), ["005", "007"]);
    let held = desk.run(&["block", "held", "978-1-60888"]).exits(0).stdout;
    assert!(held.contains("978-1-60888-006-5  held      list.csv, row 4, ISBN"), "{held}");
    assert!(held.contains("978-1-60888-004-1  listed    list.csv, row 3"), "{held}");

    desk.run(&["block", "release", "978-1-60888"]).exits(2);
    desk.run(&["block", "release", "978-1-60888", "--reason", "Never used"]).exits(0);
    desk.run(&["block", "release", "978-1-60888-002-7", "--reason", "Never used"]).exits(1);
    assert_eq!(reserve(&desk, "3"), ["001", "003", "004"]);
    assert!(desk.run(&["history"]).exits(0).stdout.contains("Never used"));
}

#[test]
fn a_preview_starts_its_summary_with_a_jump() {
    let desk = press();
    desk.write("list.csv", "ISBN,Title\n978-1-60888-000-3,Tides\n978-1-60888-770-5,Stray\n");
    let preview = desk.run(&["import", "list.csv", "--dry-run"]).exits(0).stderr;
    assert!(
        preview.starts_with("warning: 978-1-60888 passes over 769 unused numbers"),
        "{preview}"
    );
    let lines = desk.run(&["import", "list.csv", "--json", "--summary"]).exits(0).json();
    let moved = &lines[2]["summary"]["moves"][0];
    let figures = [&moved["before"]["left"], &moved["after"]["left"], &moved["furthest"]["record"]];
    assert_eq!(json!(figures), json!([1000, 229, 3]));
}

#[test]
fn a_blocks_own_list_can_be_imported_and_released_without_loss() {
    let desk = press();
    reserve(&desk, "2");
    desk.run(&["block", "numbers", "978-1-60888", "-o", "own.xlsx"]).exits(0);
    assert!(desk.run(&["import", "own.xlsx"]).stderr.contains("998 unused numbers"));
    desk.run(&["block", "release", "978-1-60888", "--reason", "Our own list"]).exits(0);
    assert_eq!(desk.run(&["block", "list", "--json"]).json()[0]["left"], 998);
    assert_eq!(reserve(&desk, "1"), ["002"]);
}

#[test]
fn a_move_shows_its_blocks_and_the_prefixes_that_it_keeps() {
    let desk = Desk::new();
    desk.run(&["init", "--agency", "Example Agency", "--country", "FI"]).exits(0);
    desk.run(&["range", "add", "978-951-8900..9499"]).exits(0);
    desk.write("old.csv", "name,prefix,Notes\nHarbour,978-951-8900,9789518900415; 978-951-8901\n");
    let said = desk.run(&["move-in", "old.csv", "--complete", "--dry-run"]).exits(0).stderr;
    assert!(said.contains("furthest: 978-951-8900-41-5, in old.csv, row 2"), "{said}");
    assert!(said.contains("978-951-8901 has no block here"), "{said}");
}
