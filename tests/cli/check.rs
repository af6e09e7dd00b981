use serde_json::json;

use crate::desk::Desk;

const SAMPLE: &str = include_str!("../../examples/catalogue.csv");

#[test]
fn problems_are_listed_by_cause_and_summed_up() {
    let run = Desk::new().pipe(&["check", "-"], SAMPLE).exits(1);
    assert!(run.stdout.contains("Wrong check digit (1 invalid)\n  row 8  ISBN  978-0-571-23006-1"));
    assert!(run.stdout.contains("row 5  ISBN  571230032  is 978-0-571-23003-7"));
    assert!(run.stderr.contains("column ISBN\n  9 values: 5 valid, 2 repairable, 2 invalid"));
}

#[test]
fn json_has_a_finding_for_every_value() {
    let desk = Desk::new();
    desk.write("books.csv", "isbn\n439023483\n9780439023498\n");
    let mut findings = desk.run(&["check", "books.csv", "--json"]).exits(1).json();
    assert_eq!(findings.len(), 2);
    assert_eq!(findings[0]["notes"].take()[0]["code"], "lost-zeros");
    let expected = json!({
        "file": "books.csv", "record": 2, "field": "isbn", "text": "439023483",
        "status": "repairable", "kind": "isbn", "id": "9780439023481",
        "display": "978-0-439-02348-1", "notes": null, "suggestions": [],
    });
    assert_eq!(findings[0], expected);
}

#[test]
fn a_clean_file_exits_0_and_quiet_prints_only_the_summary() {
    let desk = Desk::new();
    assert_eq!(desk.pipe(&["check", "-"], "9780306406157\n").exits(0).stdout, "");
    let quiet = desk.pipe(&["check", "-", "--quiet"], SAMPLE).exits(1);
    assert!(quiet.stdout.is_empty() && quiet.stderr.contains("9 values"));
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let desk = Desk::new();
    desk.write("a.csv", SAMPLE);
    let run = desk.run(&["check", "gone.csv", "a.csv", "--all"]).exits(2);
    assert!(run.stderr.contains("gone.csv: there is no such file"));
    assert!(run.stdout.contains("a.csv:8: invalid ISBN 978-0-571-23006-1: "));
}

#[test]
fn a_report_never_replaces_the_file_being_checked() {
    let desk = Desk::new();
    desk.write("a.csv", SAMPLE);
    desk.run(&["check", "a.csv", "--report", "./a.csv"]).exits(2);
    assert_eq!(desk.read("a.csv"), SAMPLE);
    assert!(desk.run(&["check", "a.csv", "--report", "r.pdf"]).exits(2).stderr.contains(".html"));
    desk.run(&["check", "a.csv", "--report", "r.csv"]).exits(1);
    assert_eq!(desk.read("r.csv").lines().count(), 6);
}

#[test]
fn a_files_escape_sequences_do_not_reach_the_terminal() {
    let run = Desk::new().pipe(&["check", "-", "--all"], "ISBN \x1b[2J\n978\x1b[31m0306406\n");
    let run = run.exits(1);
    assert!(!run.stdout.contains('\x1b') && !run.stderr.contains('\x1b'));
}

#[test]
fn the_plan_is_explained_even_where_nothing_can_be_checked() {
    let desk = Desk::new();
    let table = "Our list\nTitle,Cancelled ISBN,EAN\nA,9780571230006,9780571230013\n";
    let plan = desk.pipe(&["check", "-", "--explain", "--json"], table).exits(0).json();
    let said = |key: &str| plan.iter().map(|column| column[key].clone()).collect::<Vec<_>>();
    assert_eq!(said("heading"), ["Title", "Cancelled ISBN", "EAN"]);
    assert_eq!(said("role"), ["field", "cancelled", "own"]);
    assert_eq!(said("kind"), [json!(null), json!("isbn"), json!("gtin")]);
    assert_eq!(
        (&plan[0]["header_row"], &plan[2]["reason"]),
        (&json!(2), &json!("Its heading says so."))
    );
    let none = desk.pipe(&["check", "-", "--explain"], "Name,OCLC\nA,1015000088\n").exits(0);
    assert!(none.stdout.contains("OCLC     other"), "{}", none.stdout);
}
