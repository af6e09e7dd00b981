//! `bookland find`

use crate::desk::Desk;

const LETTER: &str =
    "Fax +1 213 413 0950\nISBN 0571089895 (pbk)\n\nISSN 0317-8471, 9780571089895\n";

#[test]
fn each_identifier_has_a_line_with_its_place() {
    let desk = Desk::new();
    desk.write("letter.txt", LETTER);
    let run = desk.run(&["find", "letter.txt"]).exits(0);
    let expected = "letter.txt:2: ISBN 978-0-571-08989-5 (pbk)\nletter.txt:4: ISSN 0317-8471\n\
                    letter.txt:4: ISBN 978-0-571-08989-5\n";
    assert_eq!(run.stdout, expected);
    assert!(run.stderr.contains("4 lines") && run.stderr.contains("3 values"), "{}", run.stderr);
}

#[test]
fn kind_and_unique_narrow_the_findings() {
    let run = Desk::new().pipe(&["find", "-", "--kind", "isbn", "--unique", "--json"], LETTER);
    let [finding] = &run.exits(0).json()[..] else { panic!("one finding is expected") };
    assert_eq!((&finding["record"], &finding["field"]), (&2.into(), &"line".into()));
    assert_eq!((&finding["id"], &finding["qualifier"]), (&"9780571089895".into(), &"pbk".into()));
}

#[test]
fn the_status_tells_a_bad_number_from_none_and_from_a_missing_file() {
    let desk = Desk::new();
    assert_eq!(desk.pipe(&["find", "-"], "nothing here").exits(0).stdout, "");
    let bad = desk.pipe(&["find", "-"], "ISBN 978-951-45-9999-5").exits(1);
    assert!(bad.stdout.starts_with("-:1: ISBN 978-951-45-9999-5: invalid: "), "{}", bad.stdout);
    let both = desk.pipe(&["find", "missing.txt", "-"], LETTER).exits(2);
    assert!(both.stderr.contains("missing.txt") && both.stdout.lines().count() == 3);
}
