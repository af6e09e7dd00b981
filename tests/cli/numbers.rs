use serde_json::json;

use crate::desk::Desk;

#[test]
fn show_gives_one_finding_for_each_value() {
    let run =
        Desk::new().run(&["show", "--json", "0306406152 (pbk)", "978-951-45-9999-5", ""]).exits(1);
    let findings = run.json();
    assert_eq!(findings.len(), 3);
    let book = &findings[0];
    assert_eq!([&book["status"], &book["kind"], &book["qualifier"]], ["valid", "isbn", "pbk"]);
    assert_eq!([&book["id"], &book["display"]], ["9780306406157", "978-0-306-40615-7"]);
    assert_eq!([&book["notes"], &book["suggestions"]], [&json!([]); 2]);
    assert_eq!([&book["parts"]["block"], &book["forms"]["isbn10"]], ["978-0-306", "0306406152"]);
    assert_eq!(findings[1]["notes"][0]["code"], "check-digit");
    assert_eq!(
        (&findings[1]["id"], &findings[1]["suggestions"][0]),
        (&json!(null), &json!("9789514599996"))
    );
}

#[test]
fn show_tells_people_the_parts_and_keeps_their_terminal_safe() {
    let run = Desk::new().run(&["show", "9789514596933 (\x1b[2Jhbk)"]).exits(0);
    assert!(run.stdout.starts_with("ISBN 978-951-45-9693-3: valid\n"), "{}", run.stdout);
    assert!(run.stdout.contains("Finland") && !run.stdout.contains('\x1b'));
}

#[test]
fn convert_keeps_its_lines_in_step() {
    let input = "\u{feff}9780306406157\r\n\r\n9791090636071\r\nnonsense\r\n978-0-8044-2957-3";
    let run = Desk::new().pipe(&["convert", "--to", "isbn10"], input).exits(1);
    assert_eq!(run.stdout, "0306406152\n\n\n\n080442957X\n");
    let places: Vec<_> = run.stderr.lines().map(|line| &line[..7]).collect();
    assert_eq!(places, ["line 3:", "line 4:"]);
}

#[test]
fn convert_reads_utf16_and_bare_carriage_returns() {
    let text = "\u{feff}0306406152\r\r080442957X\r";
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = Desk::new().pipe(&["convert", "--to", "hyphenated"], bytes).exits(0);
    assert_eq!(run.stdout, "978-0-306-40615-7\n\n978-0-8044-2957-3\n");
}

#[test]
fn a_tag_needs_a_serial() {
    let desk = Desk::new();
    let tag = ["convert", "--to", "sgtin-96", "9780306406157"];
    assert!(desk.run(&tag).exits(1).stderr.contains("--serial"));
    let run = desk.run(&[&tag[..], &["--serial", "6789"]].concat()).exits(0);
    assert_eq!(run.stdout, "303654F14827A9C000001A85\n");
}

#[test]
fn a_fault_in_the_options_is_told_once() {
    for options in [&[][..], &["--serial", "no spaces"], &["--serial", "A1"]] {
        let call = [&["convert", "--to", "sgtin-96"], options].concat();
        let run = Desk::new().pipe(&call, "9780306406157\n".repeat(3)).exits(1);
        assert_eq!(run.stdout, "\n\n\n");
        assert_eq!(run.stderr.lines().count(), 1);
        assert!(run.stderr.ends_with("The same goes for 2 more.\n"), "{}", run.stderr);
    }
}
