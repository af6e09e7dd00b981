//! Which columns and cells are read.

use bookland_audit::Options;
use bookland_id::Kind;

use crate::support::{check, try_check, workbook};

#[test]
fn columns_are_found_by_heading_and_by_content() {
    let checked = check(
        "print_identifier,ISBN_suffix,Phone,Artikel,Cover,ISBN status,OCLC,Notes\n\
         0257-6775,439023483,0306406152,9780571089895,http://x.example/9780571089895,ok,0306406152,a\n\
         9780306406157,61120081,0439023483,9780306406158,9780306406157.jpg,new,0439023483,b\n",
    );
    assert_eq!(checked.columns(), ["print_identifier", "Artikel"]);
    assert_eq!(checked.all("status"), ["valid", "valid", "valid", "invalid"]);
}

#[test]
fn links_and_house_codes_that_contain_an_isbn_are_left_alone() {
    let checked = check(
        "isbn,title_id,Full text\n0306406152,CBO9780306406157,www.x.example/isbn/9780306406157\n",
    );
    assert_eq!(checked.columns(), ["isbn"]);
}

#[test]
fn a_title_and_blank_rows_keep_the_spreadsheets_row_numbers() {
    let checked = check(
        "ISBN list;;\nAccount 123456789;;\n\nTitel;Autor;ISBN-Nr.\n\"Two\nlines\";A;0306406152\n;;\nB\nC;D;NA\nE;F;x1\n",
    );
    assert_eq!(checked.all("record"), ["5", "9"]);
    assert_eq!(checked.all("field"), ["ISBN-Nr.", "ISBN-Nr."]);
}

#[test]
fn with_no_header_the_first_row_is_data_and_columns_are_letters() {
    let checked = check("A title,978-0-571-08989-6\nAnother,9780306406157\n");
    assert_eq!(checked.all("field"), ["B", "B"]);
    assert_eq!(checked.all("status"), ["invalid", "valid"]);
}

#[test]
fn a_plain_list_may_mix_kinds() {
    let checked =
        check("# ordered\n9780306406157\r\n\r\n0257-6775\nM230671187\n4910115880601\n12345\n");
    assert_eq!(checked.all("record"), ["2", "4", "5", "6", "7"]);
    assert_eq!(checked.all("status"), ["valid", "valid", "valid", "valid", "invalid"]);
}

#[test]
fn a_shops_column_of_mixed_codes_gives_only_its_isbns() {
    let checked =
        check("Name,SKU\nMug,MUG-1\nPen,20231104\nBook,9780306406158\nBag,439023483\nCap,C2\n");
    assert_eq!(checked.all("text"), ["9780306406158"]);
}

#[test]
fn a_column_that_starts_late_is_still_read() {
    let rows = "0306406152,\n".repeat(1500);
    let checked = check(format!("isbn,extra\n{rows},9780571089896\n"));
    assert_eq!(checked.columns(), ["isbn", "extra"]);
    assert_eq!(checked.summary.counts.invalid, 1);
}

#[test]
fn a_repeated_header_and_a_total_are_no_values() {
    let checked = check("ISBN,Qty\n0306406152,1\nISBN,Qty\n9780571089895,2\nTotal,3\n");
    assert_eq!(checked.all("record"), ["2", "4"]);
}

#[test]
fn each_identifier_in_a_cell_is_a_finding() {
    let checked = check("ISBN,n\n\"0306406152 (hbk.); 9780571089896, 9780571089895\",1\n");
    assert_eq!(checked.all("text"), ["0306406152 (hbk.)", "9780571089896", "9780571089895"]);
}

#[test]
fn every_sheet_is_read_unless_one_is_named() {
    let book = workbook(&[
        ("Notes", &[&["Read me"]]),
        ("Spring", &[&["Stock"], &[], &["", "Title", "ISBN"], &["", "A", "9780306406157"]]),
        ("Autumn", &[&["EAN"], &["9780571089895"]]),
    ]);
    let checked = check(&book);
    assert_eq!(checked.all("sheet"), ["Spring", "Autumn"]);
    assert_eq!(checked.all("record"), ["4", "2"]);
    assert_eq!(checked.all("text"), ["9780306406157", "9780571089895"]);
    assert_eq!(checked.summary.remarks, ["Nothing to check in sheet Notes."]);

    let mut options = Options::default();
    options.sheet = Some("autumn".into());
    assert_eq!(try_check(&book, &options).unwrap().columns(), ["EAN"]);
    options.sheet = Some("Winter".into());
    assert!(try_check(&book, &options).err().unwrap().to_string().contains("\"Spring\""));
}

#[test]
fn json_keys_are_columns_and_a_broken_line_stops_nothing() {
    let checked = check(
        "{\"t\":\"A\",\"ids\":{\"isbn\":[\"0306406152\",9780571089895]}}\n{\"t\":\n\n{\"issn\":\"0257-6775\"}\n",
    );
    assert_eq!(checked.all("field"), ["ids.isbn", "ids.isbn", "issn"]);
    assert_eq!(checked.all("record"), ["1", "1", "4"]);
    assert_eq!(checked.summary.counts.broken, 1);
}

#[test]
fn the_user_can_name_columns_and_a_kind() {
    let table = "Ref,ISBN,ISSN\n439023483,9780306406157,0257-6775\n";
    let mut options = Options::default();
    for name in ["ref", "A", "1"] {
        options.columns = vec![name.into()];
        assert_eq!(try_check(table, &options).unwrap().all("likely"), ["9780439023481"]);
    }
    options.columns = vec!["Code".into()];
    let error = try_check(table, &options).err().unwrap().to_string();
    assert!(error.contains("no column \"Code\"") && error.contains("\"Ref\""), "{error}");
    options.columns.clear();
    options.kind = Some(Kind::Issn);
    assert_eq!(try_check(table, &options).unwrap().columns(), ["ISSN"]);
}

#[test]
fn a_file_with_nothing_to_check_is_not_called_clean() {
    for (content, cause) in [("", "empty"), ("name,phone\nA,0306406152\n", "no column")] {
        let error = try_check(content, &Options::default()).err().unwrap().to_string();
        assert!(error.starts_with("books: ") && error.contains(cause), "{error}");
    }
    assert_eq!(check("title,isbn\n").summary.counts.values(), 0);
}

#[test]
fn exports_of_library_and_shop_systems_give_their_identifiers() {
    for (table, statuses) in [
        ("Id,ISBN,ISBN13\n1,\"=\"\"0439023483\"\"\",\"=\"\"\"\"\"\n", &["valid"][..]),
        ("Id\tISBN\tBarcode\n1\t[0439023483]\t31234000123456\n2\t[]\t31234000123457\n", &["valid"]),
        ("Handle,Variant Barcode\na,'9780306406158\nb,'4910115880601\n", &["invalid", "valid"]),
        ("書名,ＩＳＢＮコード\n猫,９７８－０－３０６－４０６１５－７\n", &["valid"]),
        ("| Title | ISBN |\n|---|---|\n| A | 9780306406157 |\n", &["valid"]),
        ("code,title\n978-0-571-08989,A\n0-571-08989-4,B\n", &["invalid", "invalid"]),
        ("9780306406157,9780571089896,0439023484", &["valid", "invalid", "invalid"]),
        (
            "A,439023483\nB,61120081\nC,316015849\nD,9780743273565\n",
            &["repairable", "repairable", "repairable", "valid"],
        ),
    ] {
        assert_eq!(check(table).all("status"), statuses, "{table}");
    }
}

#[test]
fn a_column_of_cancelled_numbers_holds_no_problem() {
    let counts = check("ISBN,ISBN (invalid)\n0306406152,0306406153\n").summary.counts;
    assert_eq!((counts.marked_bad, counts.problems()), (1, 0));
}

#[test]
fn prose_and_other_numbers_are_refused() {
    let ids: String = (123_456_700..123_456_730).map(|id| format!("{id}\n")).collect();
    for text in [&format!("id\n{ids}"), "Last year I read ISBN 9780306406157, and liked it.\n"] {
        assert!(try_check(text, &Options::default()).is_err(), "{text}");
    }
}

#[test]
fn a_short_report_keeps_its_header_under_a_long_preamble() {
    let preamble = "Report_Name\tBooks\nInstitution_ID\tISNI:0000000419369078\n".repeat(6);
    let checked = check(format!(
        "{preamble}\nTitle\tPublisher\tISBN\tYOP\tTotal\tJan-2020\nA\tB\t0306406152\t2016\t1\t1\n"
    ));
    assert_eq!((checked.columns(), checked.all("record")), (vec!["ISBN"], vec!["15".to_owned()]));
}

#[test]
fn other_schemes_beside_an_isbn_and_columns_of_dates_are_passed_over() {
    let checked = check(
        "identifiers,isbn_checked\n\"isbn:9780306406157,goodreads:439023483,amazon:B0034OQ5GM\",2020-01-02\n",
    );
    assert_eq!(checked.all("text"), ["isbn:9780306406157"]);
}

#[test]
fn wikitext_is_not_taken_for_a_table() {
    let refusal = try_check("{{cite book |isbn=0306406152}}\n", &Options::default()).err().unwrap();
    assert!(refusal.to_string().contains("wikitext, not a table"));
}

#[test]
fn a_link_to_a_doi_is_no_heading() {
    assert_eq!(check("doi\nhttps://doi.org/10.1000/abc\n").all("id"), ["10.1000/abc"]);
}

#[test]
fn an_isbn_in_the_field_of_its_other_length_gets_a_note() {
    let onix = |code, isbn| {
        format!(
            "<Product><ProductIdentifier><ProductIDType>{code}</ProductIDType>\
             <IDValue>{isbn}</IDValue></ProductIdentifier></Product>"
        )
    };
    for (file, belongs) in [
        (onix("15", "0306406152"), Some("9780306406157")),
        (onix("03", "0-306-40615-2"), Some("9780306406157")),
        (onix("02", "9780306406157"), Some("0306406152")),
        ("ISBN-13\n0306406152\n".into(), Some("9780306406157")),
        (onix("15", "978-0-306-40615-7"), None),
        (onix("02", "0306406152"), None),
        ("ISBN\n0306406152\n".into(), None),
    ] {
        let finding = check(&file).findings.remove(0);
        let note = &finding["notes"][0];
        assert_eq!(finding["status"], "valid");
        assert_eq!(note["code"].as_str(), belongs.map(|_| "wrong-form"), "{file}");
        assert!(belongs.is_none_or(|isbn| note["message"].to_string().contains(isbn)), "{note}");
    }
}
