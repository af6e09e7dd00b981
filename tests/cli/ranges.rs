use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

use serde_json::json;

use crate::desk::Desk;

/// Invented data, in which group 978-0 has registrants of four digits throughout.
const MESSAGE: &str = "<?xml version='1.0'?>
<ISBNRangeMessage><MessageDate>Fri, 1 Jan 2100 00:00:00 GMT</MessageDate>
<EAN.UCCPrefixes><EAN.UCC><Prefix>978</Prefix><Agency>All</Agency><Rules>
<Rule><Range>0000000-5999999</Range><Length>1</Length></Rule></Rules></EAN.UCC></EAN.UCCPrefixes>
<RegistrationGroups><Group><Prefix>978-0</Prefix><Agency>Here &amp; there</Agency><Rules>
<Rule><Range>0000000-9999999</Range><Length>4</Length></Rule></Rules></Group></RegistrationGroups>
</ISBNRangeMessage>";

fn hyphenated(desk: &Desk) -> String {
    desk.run(&["convert", "--to", "hyphenated", "9780306406157"]).exits(0).stdout.trim().to_owned()
}

/// Answers one request on the loopback address, then runs `ranges update` against it.
fn update_from(desk: &Desk, status: &str, body: &str, claimed_len: usize) -> std::process::Output {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let url = format!("http://{}/ranges.xml", listener.local_addr().expect("an address"));
    let response = format!("HTTP/1.1 {status}\r\nContent-Length: {claimed_len}\r\n\r\n{body}");
    thread::spawn(move || -> std::io::Result<()> {
        let (mut stream, _) = listener.accept()?;
        BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
        stream.write_all(response.as_bytes())
    });
    let mut update = desk.command();
    update.env("NO_PROXY", "127.0.0.1").env("no_proxy", "127.0.0.1");
    update.args(["ranges", "update", &url]).output().expect("bookland starts")
}

#[test]
fn stored_data_is_used_until_it_is_reset() {
    let desk = Desk::new();
    assert!(update_from(&desk, "200 OK", MESSAGE, MESSAGE.len()).status.success());
    assert_eq!(hyphenated(&desk), "978-0-3064-0615-7");
    assert_eq!(desk.run(&["ranges", "show", "--json"]).exits(0).json()[0]["day"], "2100-01-01");
    let unassigned = desk.run(&["show", "9789295055124"]).exits(1);
    assert!(unassigned.stdout.contains("1 Jan 2100"), "{}", unassigned.stdout);
    desk.run(&["ranges", "reset"]).exits(0);
    assert_eq!(hyphenated(&desk), "978-0-306-40615-7");
}

#[test]
fn a_failed_download_leaves_the_old_data() {
    let desk = Desk::new();
    desk.write("good.xml", MESSAGE);
    desk.run(&["ranges", "update", "good.xml"]).exits(0);
    for (status, body, len) in [
        ("503 Service Unavailable", "", 0),
        ("200 OK", "Try again later.", 16),
        ("200 OK", &MESSAGE[..300], MESSAGE.len()),
    ] {
        let output = update_from(&desk, status, body, len);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("left as it was"));
    }
    assert_eq!(hyphenated(&desk), "978-0-3064-0615-7");
}

#[test]
fn unsound_data_is_refused_with_its_cause() {
    let desk = Desk::new();
    let whole = "<Rule><Range>0000000-9999999</Range><Length>4</Length></Rule>";
    for (message, cause) in [
        (String::new(), "it is empty"),
        (MESSAGE[..MESSAGE.len() - 5].to_owned(), "cut off"),
        ("<!DOCTYPE html><html><body>Sorry</body></html>".to_owned(), "not range data"),
        (MESSAGE.replace("0000000-9999999", "00000000-99999999"), "978-0: the range \"00000000-"),
        (MESSAGE.replace("0000000-9999999", "9000000-0999999"), "ends before it starts"),
        (MESSAGE.replace("0000000-9999999", "0000001-9999999"), "inside an element"),
        (MESSAGE.replace("<Length>4", "<Length>9"), "not 0 to 7"),
        (MESSAGE.replace(whole, &whole.repeat(2)), "overlap"),
        (MESSAGE.replace(">978-0<", ">978-01<"), "no group of that length"),
    ] {
        desk.write("bad.xml", message);
        let run = desk.run(&["ranges", "update", "bad.xml"]).exits(2);
        assert!(run.stderr.contains("bad.xml") && run.stderr.contains(cause), "{}", run.stderr);
    }
    assert_eq!(hyphenated(&desk), "978-0-306-40615-7");
}

#[test]
fn stale_stored_data_is_not_used_in_silence() {
    let desk = Desk::new();
    desk.write("old.xml", MESSAGE.replace("2100", "2010"));
    desk.run(&["ranges", "update", "old.xml"]).exits(0);
    assert!(desk.run(&["show", "0306406152"]).exits(0).stderr.contains("older than the bundled"));
}

#[test]
fn diff_compares_rules_and_not_how_they_are_cut() {
    let desk = Desk::new();
    let cut = |length: &str| {
        let two = format!(
            "0000000-4999999</Range><Length>{length}</Length></Rule><Rule><Range>5000000-9999999"
        );
        MESSAGE.replace("0000000-9999999", &two).replace("1 Jan", "8 Jan")
    };
    desk.write("old.xml", MESSAGE);
    desk.write("same.xml", cut("4"));
    desk.write("new.xml", cut("2"));
    assert_eq!(desk.run(&["ranges", "diff", "old.xml", "same.xml"]).exits(0).stdout, "");
    let change = json!({"group": "978-0", "agency": "Here & there", "change": "length",
        "range": "0000000-4999999", "from": 4, "to": 2});
    assert_eq!(
        desk.run(&["ranges", "diff", "--json", "old.xml", "new.xml"]).exits(0).json(),
        [change]
    );
}

#[test]
fn an_export_holds_the_data_in_force() {
    let desk = Desk::new();
    desk.run(&["ranges", "export", "-o", "all.xml"]).exits(0);
    assert!(desk.run(&["ranges", "diff", "all.xml"]).exits(0).stderr.contains("no changes"));
    desk.write("own.xml", MESSAGE);
    let table = desk.run(&["--ranges", "own.xml", "ranges", "export", "--format", "csv"]).exits(0);
    assert_eq!(table.stdout.lines().last(), Some("978,0,Here & there,0,9999999,4"));
}

#[test]
fn a_group_is_found_by_prefix_number_or_name() {
    let desk = Desk::new();
    for wanted in ["978-951", "951", "978-951-45", "9789514596933", "FINLAND"] {
        let groups = desk.run(&["ranges", "show", "--json", wanted]).exits(0).json();
        assert_eq!([&groups[0]["group"], &groups[0]["agency"]], ["978-951", "Finland"], "{wanted}");
    }
    desk.run(&["ranges", "show", "978-640"]).exits(1);
}

#[test]
fn range_data_is_not_written_under_the_name_of_a_workbook() {
    let desk = Desk::new();
    assert!(desk.run(&["ranges", "export", "-o", "rules.xlsx"]).exits(2).stderr.contains(".csv"));
    assert!(!desk.path("rules.xlsx").exists());
}

#[test]
fn range_data_from_a_pipe_lasts_for_the_whole_command() {
    let desk = Desk::new();
    let data = desk.run(&["ranges", "export"]).exits(0).stdout;
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    let words = ["--ranges", "-", "block", "add", "978-0-571", "--used-through", "9780571242313"];
    assert!(desk.pipe(&words, data).exits(0).stdout.contains("next 978-0-571-24232-0"));
}

#[test]
fn an_empty_variable_is_unset_unless_it_names_the_registry() {
    let desk = Desk::new();
    let status = |variable, args: &[&str]| {
        desk.command().env(variable, "").args(args).output().unwrap().status.code()
    };
    assert_eq!(status("BOOKLAND_RANGES", &["show", "9780571242313"]), Some(0));
    assert_eq!(
        status("BOOKLAND_REGISTRY", &["init", "--publisher", "P", "--country", "GB"]),
        Some(2)
    );
    assert!(!desk.path("bookland.db").exists());
}
