//! What other values say about a value.

use crate::support::{check, workbook};

#[test]
fn a_rounded_number_is_repairable_only_if_the_row_confirms_it() {
    let checked = check(
        "isbn,isbn13\n\
         439023483,9.78043902348e+12\n\
         0306406152,9.78031E+12\n\
         0571089895,9.78043902348e+12\n\
         ,9.78043902348e+12\n\
         0385133553,9.78E+12\n",
    );
    let rounded = checked.findings.iter().filter(|finding| finding["field"] == "isbn13");
    let ids: Vec<_> = rounded.map(|finding| finding["id"].as_str()).collect();
    assert_eq!(ids, [Some("9780439023481"), None, None, None, None]);
}

#[test]
fn a_workbooks_rounded_number_has_no_exponent_to_give_it_away() {
    let rows: &[&[&str]] = &[
        &["ISBN-10", "ISBN-13"],
        &["439023483", "9780439023480"],
        &["306406152", "9780310000000"],
        &["571230067", "9780571230070"],
    ];
    let checked = check(workbook(&[("Books", rows)]));
    assert_eq!(checked.summary.counts.repairable, 5);
    assert_eq!(checked.all("status")[3], "invalid");
    assert_eq!(checked.all("id")[5], "9780571230068");
}

#[test]
fn a_print_isbn_neither_confirms_nor_contradicts_an_electronic_one() {
    let checked =
        check("Print ISBN,eBook ISBN\n0439023483,9.78043902348e+12\n0306406152,9780571089895\n");
    assert_eq!(checked.all("status"), ["valid", "invalid", "valid", "valid"]);
}

#[test]
fn forms_that_disagree_are_suspect_and_a_contradicted_repair_is_withdrawn() {
    let checked = check("ISBN-10,EAN\n0306406152,9780571089895\n439023483,9780385133555\n");
    assert_eq!(checked.all("status"), ["suspect", "suspect", "invalid", "suspect"]);
    assert!(checked.all("notes").iter().all(|notes| notes.contains("row-mismatch")));
}

#[test]
fn a_contradicted_repair_stays_withdrawn_once_its_column_is_converted() {
    let table = "isbn,isbn13\n9780306406157,9780306406157\n9780571089895,9780571089895\n\
                 9780140620221,9780140620221\n439023483,9780385133555\n";
    assert_eq!(check(table).all("status")[6..], ["invalid", "suspect"]);
}

#[test]
fn unnamed_columns_go_together_when_their_cells_agree() {
    let checked = check(
        "0306406152,9780306406157\n0571089895,9780571089895\n0385133553,9780385133555\n\
         0439023483,9.78043902348e+12\n",
    );
    assert_eq!(checked.all("id")[7], "9780439023481");
}

#[test]
fn zeros_that_fit_only_by_chance_repair_nothing() {
    let rows: String = (439_023_470..439_023_500).map(|number| format!("{number},a\n")).collect();
    let counts = check(format!("isbn,title\n{rows}")).summary.counts;
    assert_eq!((counts.repairable, counts.invalid), (0, 30));
}

#[test]
fn a_duplicate_names_the_first_place_and_stays_valid() {
    let checked = check(
        "isbn,isbn13,ISSN,Set ISBN\n\
         0306406152,9780306406157,0257-6775,9780571089895\n\
         ,9780306406157,0257-6775,9780571089895\n",
    );
    assert_eq!((checked.summary.counts.duplicates, checked.summary.counts.problems()), (1, 0));
    let duplicate = &checked.findings[4];
    assert_eq!((&duplicate["record"], &duplicate["first_seen"]["record"]), (&3.into(), &2.into()));
    assert_eq!(duplicate["notes"][0]["code"], "duplicate");
}

#[test]
fn a_duplicate_on_another_sheet_names_that_sheet() {
    let rows: &[&[&str]] = &[&["ISBN"], &["9780306406157"]];
    let checked = check(workbook(&[("Spring", rows), ("Autumn", rows)]));
    assert_eq!(checked.findings[1]["first_seen"]["sheet"], "Spring");
    assert!(checked.all("notes")[1].contains("Spring"));
}

#[test]
fn zeros_dropped_from_the_end_of_a_rounded_number_are_evidence() {
    let checked = check(
        "isbn,isbn13\n0439023483,9.78043902348e+12\n098870742X,9.7809887074e+12\n\
         0618260307,9.7806182603e+12\n",
    );
    let ids = checked.all("id");
    assert_eq!([&ids[3], &ids[5]], ["-", "9780618260300"]);
}

#[test]
fn eight_digits_are_no_repair_in_a_column_that_lost_no_other_zeros() {
    let rows: String = (0..300).map(|volume| format!("9780306406157 (v. {volume})\n")).collect();
    let checked = check(format!("ISBN\n{rows}20385366\n"));
    assert_eq!(checked.findings[300]["status"], "invalid");
    assert!(
        checked.all("notes")[300].contains("the ISSN 2038-5366 without its hyphen, or the ISBN")
    );
    assert!(checked.all("suggestions")[300].contains("\"20385366\""));
    assert_eq!(check("ISBN\n61120081\n").all("likely"), ["9780061120084"]);
}
