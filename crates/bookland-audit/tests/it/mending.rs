//! What `fix` writes.

use bookland_audit::Options;
use bookland_id::Form;

use crate::support::{check, fix, fix_with, input, workbook};

#[test]
fn only_the_mended_values_change() {
    let table = |a: &str, b: &str, c: &str| {
        format!(
            "sep=;\r\nMy list\r\n\r\nt;isbn;isbn13\r\n\"a \"\"b\"\"\n\"; {a} ;\"{b}\";extra\n\
             c;9780306406158;\rd;ISBN {c} (pbk) / 0306406152"
        )
    };
    let broken = table("439023483", "9,78043902348E+12", "978-9979-70-148-X");
    assert_eq!(fix(&broken), table("0439023483", "9780439023481", "978-9979-70-148-4"));
}

#[test]
fn the_encoding_and_its_mark_are_kept() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let options = Options::default();
    let table = |isbn| format!("título\tisbn\nNiño\t{isbn}\nOtro\t9780439023498\n");
    let (broken, mended) = (table("439023483"), table("0439023483"));
    let (broken, mended) = (&*broken, &*mended);
    assert_eq!(fix_with(latin1(broken), &options), latin1(mended));
    assert_eq!(fix_with(utf16(broken), &options), utf16(mended));
    let marked = |text| format!("\u{feff}{text}");
    assert_eq!(fix_with(utf16(&marked(broken)), &options), utf16(&marked(mended)));
    assert_eq!(fix(&marked(broken)), marked(mended));
}

#[test]
fn rows_past_the_first_buffer_are_mended_too() {
    let table = |isbn| {
        format!(
            "isbn,title\n9780439023498,\n{}",
            format!("{isbn},\"{}\"\n", "a,\n".repeat(40)).repeat(2500)
        )
    };
    assert!(fix(&table("439023483")) == table("0439023483"));
}

#[test]
fn a_form_is_given_to_good_values_that_have_it() {
    let mut options = Options::default();
    options.form = Some(Form::Hyphenated);
    let list = "0306406152 (pbk)\n306406160\nISBN-10: 0571089895\n9780306406158\n0000000000\n";
    let mended = "978-0-306-40615-7 (pbk)\n978-0-306-40616-4\n978-0-571-08989-5\n9780306406158\n0000000000\n";
    assert_eq!(fix_with(list, &options), mended.as_bytes());
    options.form = Some(Form::Isbn10);
    assert_eq!(
        fix_with("9791091146135\n9780306406157\n", &options),
        b"9791091146135\n0306406152\n"
    );
    options.form = Some(Form::Urn);
    assert_eq!(fix_with("ISBN 0306406152\n", &options), b"urn:isbn:9780306406157\n");
}

#[test]
fn a_form_is_not_given_where_a_damaged_neighbour_would_run_into_it() {
    let mut options = Options::default();
    let garbled = r#"978-03-064-061.1000/1a ="0571089895""#;
    for (form, cell, expected) in [
        (Form::IsbnA, "97803064061/ 0571089895", "97803064061/ 0571089895"),
        (Form::IsbnA, "97803064061; 0571089895", "97803064061; 10.978.0571/089895"),
        (Form::DigitalLink, garbled, garbled),
        (Form::Urn, "84-99,780,306,406,157640-280-0", "84-99,780,306,406,157640-280-0"),
        (Form::Hyphenated, "0(01)09780306406157", "0(01)09780306406157"),
        (Form::ElementString, "571089887upc9780571089895", "0571089887upc9780571089895"),
        (Form::Isbn13, "pbk978-0-571-08989-5", "pbk978-0-571-08989-5"),
        (Form::Isbn13, "ISBN-10-0571089895", "9780571089895"),
        (Form::Isbn13, "0306406152 (pbk) 0571089895", "9780306406157 (pbk) 9780571089895"),
        (Form::Isbn13, "ISBN-10 0306406152, ISBN-10 0571089895", "9780306406157, 9780571089895"),
        (Form::Hyphenated, "0306406152 0571089895", "978-0-306-40615-7 978-0-571-08989-5"),
    ] {
        options.form = Some(form);
        let table = |cell| format!("title\tisbn\nA\t{cell}\n");
        assert_eq!(String::from_utf8(fix_with(table(cell), &options)).unwrap(), table(expected));
    }
}

#[test]
fn a_zero_fraction_goes_with_the_old_form_in_one_run() {
    let mut options = Options::default();
    options.form = Some(Form::Isbn13);
    for (cell, expected) in [
        ("978997970148X,0", "9789979701484"),
        ("080442957X.0", "9780804429573"),
        ("978-0-306-40615-7,00 (pbk)", "9780306406157 (pbk)"),
        ("080442957X,05", "9780804429573,05"),
        ("080442957X.", "9780804429573."),
        ("080442957X,0-306-40615-2", "9780804429573,9780306406157"),
    ] {
        let table = |cell| format!("title\tisbn\nA\t{cell}\n");
        for given in [cell, expected] {
            assert_eq!(
                String::from_utf8(fix_with(table(given), &options)).unwrap(),
                table(expected)
            );
        }
    }
}

#[test]
fn a_workbooks_mended_cells_become_text_and_its_formulas_stay() {
    let rows: &[&[&str]] =
        &[&["ISBN", "Copies"], &["439023483", "439023483"], &["=A2→439023483"], &["9780439023498"]];
    let book = workbook(&[("Notes", &[&["Read me"]]), ("R&D", rows)]);
    let mended = fix_with(&book, &Options::default());
    let mut options = Options::default();
    options.columns = vec!["A".into(), "B".into()];
    options.sheet = Some("R&D".into());
    let checked = crate::support::try_check(&mended, &options).unwrap();
    assert_eq!(checked.all("text"), ["0439023483", "439023483", "439023483", "9780439023498"]);
    assert!(check(&book).summary.remarks.concat().contains("Formulas are never changed"));
}

#[test]
fn other_formats_are_refused_with_the_way_out() {
    let page = input("<table><tr><td>ISBN<tr><td>439023483</table>");
    let result = bookland_audit::fix(page, &Options::default(), &mut Vec::new(), &mut |_| Ok(()));
    assert!(result.unwrap_err().to_string().contains("save it as XLSX or CSV"));
}

#[test]
fn a_repair_takes_the_form_that_its_heading_asks_for() {
    let mended = fix("isbn,isbn13\n439023483.0,439023483.0\n,9780439023498\n");
    assert_eq!(mended, "isbn,isbn13\n0439023483,9780439023481\n,9780439023498\n");
}

#[test]
fn a_second_run_confirms_nothing_that_the_first_left() {
    let mended = fix("isbn,isbn13\n0439023483,9.78043902348e+12\n098870742X,9.7809887074e+12\n");
    assert!(mended.ends_with("9780439023481\n098870742X,9.7809887074e+12\n"));
}

#[test]
fn an_issn_without_its_hyphen_is_not_made_into_an_isbn() {
    let serial = "ISBN\n9780306406157\n14764687\n";
    assert_eq!(fix(serial), serial);
    let stripped = "ISBN\n439023483\n316015849\n743273567\n28657241\n";
    assert!(fix(stripped).ends_with("\n0743273567\n0028657241\n"));
    // With one ISSN in the column, any such value may be another.
    assert!(fix(&format!("{stripped}14764687\n")).ends_with("\n0743273567\n28657241\n14764687\n"));
}

#[test]
fn a_column_of_cancelled_subfields_is_left_as_it_is() {
    let export = "020$a\t020$z\n9780306406157\t978080442957X\n";
    assert_eq!(fix(export), export);
    assert_eq!(check(export).summary.counts.problems(), 0);
}

#[test]
fn an_asin_keeps_its_form() {
    let mut options = Options::default();
    options.form = Some(Form::Isbn13);
    let mended = fix_with(
        "asin1,ISBN\n0306406152,0306406152\n439023483,0439023483\n080442957X,\n",
        &options,
    );
    let expected = "asin1,ISBN\n0306406152,9780306406157\n0439023483,9780439023481\n080442957X,\n";
    assert_eq!(String::from_utf8(mended).unwrap(), expected);
}

#[test]
fn a_subfield_that_repeats_a_damaged_number_is_mended_in_one_run() {
    let record = |isbn| format!("=LDR  00000nam\n=020  \\\\$a{isbn} (hbk); {isbn} (set)\n");
    assert_eq!(fix(&record("978-9979-70-148-X")), record("978-9979-70-148-4"));
}

fn hyphenate(content: &str, columns: &[&str]) -> String {
    let mut options = Options::default();
    options.form = Some(Form::Hyphenated);
    options.columns = columns.iter().map(|name| name.to_string()).collect();
    String::from_utf8(fix_with(content, &options)).expect("UTF-8")
}

#[test]
fn keys_and_prose_keep_their_form_unless_they_are_named() {
    let table =
        |isbn, sku| format!("ISBN,SKU,Shelf\n{isbn},{sku},ISBN 0571089895\n,,A1\n,,by the door\n");
    let (bare, hyphenated) = ("9780306406157", "978-0-306-40615-7");
    assert_eq!(hyphenate(&table(bare, bare), &[]), table(hyphenated, bare));
    assert_eq!(hyphenate(&table(bare, bare), &["sku"]), table(bare, hyphenated));
}

#[test]
fn a_column_for_the_isbn_10_is_hyphenated_as_that() {
    let mended = hyphenate("ISBN-10,ISBN-13\n0306406152,9780306406157\n", &[]);
    assert_eq!(mended, "ISBN-10,ISBN-13\n0-306-40615-2,978-0-306-40615-7\n");
}

#[test]
fn each_copy_in_a_subfield_takes_the_form() {
    let record = |isbn| format!("=LDR  00000nam\n=020  \\\\$a{isbn} (hbk); {isbn} (set)\n");
    assert_eq!(hyphenate(&record("0306406152"), &[]), record("978-0-306-40615-7"));
}

#[test]
fn another_number_beside_an_isbn_is_not_mended() {
    let table = "ISBN\n9780306406157 OCLC 439023483\n439023483 (OCLC)\n";
    assert_eq!(fix(table), table);
    assert_eq!(check(table).all("status"), ["valid", "invalid", "invalid"]);
}

#[test]
fn a_code_that_repeats_the_isbn_keeps_its_form() {
    let mended = hyphenate("Item code,ISBN\n9780306406157,9780306406157\n", &[]);
    assert_eq!(mended, "Item code,ISBN\n9780306406157,978-0-306-40615-7\n");
    assert_eq!(hyphenate("Item code\n9780306406157\n", &[]), "Item code\n978-0-306-40615-7\n");
}

#[test]
fn digits_that_are_marked_as_cut_short_get_no_zero() {
    for mark in ["?", "*", "_", "#", "...", "…", "-"] {
        let table = format!("ISBN,Title\n439023483{mark},A\n");
        assert_eq!(fix(&table), table);
    }
}

#[test]
fn the_hyphenated_twin_in_marc_keeps_its_hyphens() {
    let mut options = Options::default();
    options.form = Some(Form::Isbn13);
    let record = |a, twin| format!("=LDR  00000nam\n=020  \\\\$a{a}$9{twin}\n");
    let mended = fix_with(record("0306406152", "0-306-40615-2"), &options);
    assert_eq!(mended, record("9780306406157", "978-0-306-40615-7").as_bytes());
}
