//! What is said of the parts that are not read.

use crate::support::{check, try_check, workbook};

fn passed_over(content: impl AsRef<[u8]>) -> Vec<(String, u64, u64)> {
    let places = check(content).summary.passed_over.into_iter();
    places.map(|it| (it.place, it.count, it.first_record)).collect()
}

#[test]
fn identifiers_in_links_notes_and_titles_are_counted_with_their_place() {
    let table = "Last used: 978-0-571-23000-6\n\nISBN,Cover URL,Notes\n\
                 0306406152,http://x.example/9780306406157.jpg,\n\
                 0571089895,http://x.example/none.jpg,It replaces the one with ISBN 0-8044-2957-X\n";
    let expected =
        [("the rows above the header", 1, 1), ("column Cover URL", 1, 4), ("column Notes", 1, 5)];
    assert_eq!(
        passed_over(table),
        expected.map(|(place, count, row)| (place.to_owned(), count, row))
    );
    assert!(
        check(table).summary.remarks[2]
            .contains("1 value that looks like an identifier in column Notes, row 5")
    );
}

#[test]
fn a_mention_is_found_however_far_down_and_right_it_stands() {
    let rows = "0306406152,a,\"b,c\"\n".repeat(21_000);
    let table =
        format!("ISBN,Title,Notes\n{rows}0306406152,a,\"see the book, which is 9780571089895\"\n");
    assert_eq!(passed_over(table), [("column Notes".to_owned(), 1, 21_002)]);
}

#[test]
fn a_sheet_with_nothing_to_check_still_has_its_mentions_counted() {
    let notes: &[&[&str]] = &[&["Who", "What"], &["A", "asked for a reprint of 9780571089895"]];
    let book = workbook(&[("Books", &[&["ISBN"], &["9780306406157"]]), ("Log", notes)]);
    assert_eq!(passed_over(book)[0].0, "column What of sheet Log");
}

#[test]
fn a_column_of_something_else_is_one_remark() {
    let rows: String =
        (0..40).map(|n| format!("0306406152,https://x.example/book/{n}\n")).collect();
    let checked = check(format!("ISBN,doi\n{rows},10.1000/182\n"));
    assert_eq!((checked.summary.counts.values(), checked.summary.counts.problems()), (41, 0));
    assert_eq!(
        checked.summary.remarks,
        ["Despite its heading, column doi holds other things: 40 values not checked."]
    );

    let error =
        try_check("ISBN,n\nsoon,1\nlater,2\nask Ann,3\n", &Default::default()).err().unwrap();
    assert!(error.to_string().contains("column ISBN holds other things: 3 values"), "{error}");
    assert_eq!(check("ISBN,n\n#REF!,1\n#VALUE!,2\n#NAME?,3\n").summary.counts.invalid, 3);
}

#[test]
fn a_column_of_another_kind_is_one_remark() {
    let serials = "0028-0836\n1476-4687\n0317-8471\n2038-5366\n0257-6775\n1670-4312\n";
    let summary = check(format!("ISBN\n{serials}")).summary;
    assert_eq!((summary.counts.valid, summary.counts.problems()), (6, 0));
    assert!(summary.remarks[0].contains("column ISBN holds ISSNs"));
}

#[test]
fn other_fields_of_marc_and_onix_are_counted_unless_they_repeat_a_number_that_was_read() {
    let marc = "=LDR  00000nam\n=020  \\\\$a0306406152\n=500  \\\\$aFirst issued as ISBN 0-571-08989-5.\n\
                =856  40$uhttp://x.example/9780306406157\n";
    assert_eq!(passed_over(marc), [("field 500".to_owned(), 1, 1)]);
    let onix = "<Product><RecordReference>x.9780306406157</RecordReference><ProductIdentifier>\
                <ProductIDType>15</ProductIDType><IDValue>9780306406157</IDValue></ProductIdentifier>\
                <Text>Also as 9780571089895</Text></Product>";
    assert_eq!(passed_over(onix), [("element Text".to_owned(), 1, 1)]);
}

#[test]
fn a_bad_isbn_among_other_values_is_counted() {
    let table = "key,value\n_isbn,0306406153\n_price,12.99\n_stock,4\n_isbn,9780306406157\n";
    assert_eq!(passed_over(table), [("column value".to_owned(), 1, 2)]);
}
