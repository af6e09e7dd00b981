//! What a repair needs beyond a check digit, and what is only likely.

use bookland_audit::{Accept, Options};
use bookland_id::{Form, Isbn};

use crate::support::{check, fix, fix_with};

/// Three ISBN-10s of different publishers, without their zeros.
const STRIPPED: &str = "439023483\n316015849\n743273567\n";

/// Consecutive ISBNs from this body on, one to a line.
fn run_of(first: u64, count: u64, form: fn(Isbn) -> String) -> String {
    (first..first + count).map(|body| form(Isbn::from_body(body).expect("a body")) + "\n").collect()
}

fn ten(isbn: Isbn) -> String {
    isbn.isbn10().expect("an ISBN from 978").to_string()
}

fn thirteen(isbn: Isbn) -> String {
    isbn.to_string()
}

/// The status of the last value, and its `id` or else its `likely`.
fn last(table: &str) -> (String, String) {
    let checked = check(table);
    let of = |key| checked.all(key).pop().expect("a value");
    (of("status"), if of("id") == "-" { of("likely") } else { of("id") })
}

#[track_caller]
fn assert_last(table: &str, status: &str, reading: &str) {
    assert_eq!(last(table), (status.to_owned(), reading.to_owned()));
}

#[test]
fn each_witness_is_enough_in_a_known_column() {
    assert_last(&format!("ISBN\n{STRIPPED}"), "repairable", "9780743273565");
    assert_last("ISBN-13,ISBN\n9780743273565,743273567\n", "repairable", "9780743273565");
    assert_last("ISBN\n9780743273558\n743273567\n", "repairable", "9780743273565");
    assert_last(&format!("9783161484100\n{STRIPPED}"), "repairable", "9780743273565");
}

#[test]
fn without_a_witness_or_a_known_column_zeros_are_only_likely() {
    assert_last("ISBN\n316015849\n743273567\n", "invalid", "9780743273565");
    assert_last("ISBN\n743273567\n743273567\n743273567\n", "invalid", "9780743273565");
    assert_last(STRIPPED, "invalid", "9780743273565");
    assert_last(&format!("id\n9783161484100\n{STRIPPED}"), "invalid", "9780743273565");
}

#[test]
fn record_numbers_are_not_made_into_isbns() {
    let numbers = run_of(978_081_230_000, 30, |isbn| ten(isbn)[1..].to_owned());
    assert!(check(&numbers).all("likely").iter().all(|likely| likely == "-"));
    for heading in ["record_id", "Nr", "PPN"] {
        let isbns = run_of(978_316_148_400, 30, thirteen);
        let rows = numbers.lines().zip(isbns.lines()).map(|(a, b)| format!("{a},{b}\n"));
        let checked = check(format!("{heading},ISBN\n{}", rows.collect::<String>()));
        assert_eq!((checked.columns(), checked.summary.counts.problems()), (vec!["ISBN"], 0));
        assert_eq!(checked.summary.passed_over.len(), usize::from(heading == "Nr"));
    }
}

#[test]
fn record_numbers_in_a_column_of_isbns_are_left_where_the_table_shows_them() {
    let numbers = "893900281\n890854122\n847090493\n";
    let beside: String = numbers.lines().map(|it| format!("{it},{it}\n")).collect();
    for table in [
        format!("ISBN or PPN\n9783161484100\n{numbers}"),
        format!("ISBN\n9783161484100\n{numbers}81230005X\n"),
        format!("PPN,ISBN\n{beside}"),
        format!("Non-ISBN ID,ISBN\n{}", numbers.replace('\n', ",9783161484100\n")),
    ] {
        assert_eq!(fix(&table), table);
    }
}

#[test]
fn a_record_that_has_the_isbn_whole_confirms_a_damaged_copy() {
    let record = |copy| format!("=LDR  00000nam\n=020  \\\\$a{copy}\n=020  \\\\$a9780439023481\n");
    assert_eq!(fix(&record("439023483")), record("0439023483"));
    assert_eq!(fix(&record("316015849")), record("316015849"));
}

#[test]
fn zeros_that_survive_count_against() {
    let whole = run_of(978_057_123_000, 12, ten);
    assert_last(&format!("ISBN\n{whole}155468723\n"), "invalid", "-");
    assert_last(&format!("ISBN\n{whole}{STRIPPED}"), "invalid", "9780743273565");
    // A spreadsheet leaves alone what ends in X or has hyphens.
    assert_last(
        &format!("ISBN\n080442957X\n0-306-40615-2\n{STRIPPED}"),
        "repairable",
        "9780743273565",
    );
}

#[test]
fn a_rival_that_fits_the_neighbours_counts_against_and_is_suggested_first() {
    let table = format!("ISBN\n{STRIPPED}{}722310080\n", run_of(978_722_310_500, 15, ten));
    assert_last(&table, "invalid", "-");
    assert!(check(&table).all("suggestions").pop().unwrap().starts_with("[\"9787223100809\""));
    assert_eq!(check(&table).summary.counts.repairable, 3);
}

#[test]
fn one_of_a_run_of_codes_is_no_isbn_in_a_stripped_column() {
    let as_number = |isbn| ten(isbn).parse().map_or(ten(isbn), |it: u64| it.to_string());
    let stripped = run_of(978_057_123_000, 200, as_number);
    let mended = fix(&format!("ISBN\n{stripped}200000001\n200000002\n200000003\n200000004\n"));
    assert!(mended.starts_with("ISBN\n0571230008\n") && mended.ends_with("\n200000004\n"));
}

#[test]
fn another_systems_label_counts_against_and_brings_no_suggestion() {
    for value in [
        "OCLC:1015000088",
        "(OCoLC)499500001",
        "ocm61120081",
        "1015000088 (OCLC)",
        "PPN 812300009",
        "(DE-627)893900281",
        "890854122 OCLC",
    ] {
        let checked = check(format!("ISBN\n{STRIPPED}{value}\n"));
        let finding = &checked.findings[3];
        assert_eq!(
            (&finding["status"], &finding["suggestions"]),
            (&"invalid".into(), &serde_json::json!([])),
            "{value}"
        );
    }
    assert_last("ISBN\nOCLC 123; ISBN 0306406152\n", "valid", "9780306406157");
}

#[test]
fn a_row_confirms_a_rounded_number_only_with_eleven_digits() {
    let table = |rounded| format!("ISBN,ISBN13\n0439023483,{rounded}\n");
    assert_last(&table("9.7804390235E+12"), "repairable", "9780439023481");
    assert_last(&table("9.780439023E+12"), "invalid", "9780439023481");
    assert_last(&table("9.78044E+12"), "invalid", "9780439023481");
    assert_last(&table("9.78E+12"), "invalid", "-");
}

#[test]
fn an_isbn_13_that_was_cut_short_is_named_so() {
    let checked = check("ISBN,ISBN13\n9783161407,9783161407000\n");
    assert_eq!(checked.all("status"), ["invalid", "valid"]);
    assert_eq!(checked.findings[0]["notes"][0]["code"], "cut-short");

    let whole = run_of(978_316_148_400, 10, thirteen);
    let checked = check(format!("EAN\n{whole}97831614803\n978316148504\n"));
    assert!(checked.all("notes")[10..].iter().all(|notes| notes.contains("cut-short")));

    // One in eleven passes as a Nigerian ISBN-10.
    let cut: String =
        (9_783_161_400_u64..9_783_161_430).map(|start| format!("{start}\n")).collect();
    assert_eq!(check(format!("ISBN\n{cut}")).summary.counts.invalid, 30);
    let nigerian = run_of(978_978_316_140, 30, ten);
    assert_eq!(check(format!("ISBN\n{nigerian}")).summary.counts.valid, 30);
}

#[test]
fn a_slip_is_likely_only_if_one_reading_is_well_ahead() {
    let whole = run_of(978_057_123_000, 20, thirteen);
    assert_last(&format!("ISBN\n{whole}9780517230204\n"), "invalid", "9780571230204");
    assert_last(&format!("ISBN\n{whole}9780571230205\n"), "invalid", "-");
    assert_last("ISBN\n978O306406157\n", "invalid", "9780306406157");
    assert_last("ISBN-10,ISBN-13\n0306406152,9780306406175\n", "invalid", "9780306406157");
}

#[test]
fn what_is_accepted_keeps_its_length_hyphens_and_words() {
    let mut options = Options::default();
    options.accept = Accept::Likely;
    let table = "ISBN,ISBN13\n439023483,9.78044E+12\nO-306-40615-2 (pbk),\n,978O571089895\n";
    let mended = "ISBN,ISBN13\n0439023483,9780439023481\n0-306-40615-2 (pbk),\n,9780571089895\n";
    assert_eq!(String::from_utf8(fix_with(table, &options)).unwrap(), mended);
    options.form = Some(Form::Hyphenated);
    assert_eq!(fix_with("ISBN\n439023483\n", &options), b"ISBN\n978-0-439-02348-1\n");
}

#[test]
fn evidence_is_gathered_past_the_rows_that_are_read_ahead() {
    let first = run_of(978_316_100_000, 20_100, thirteen);
    let later = run_of(978_057_123_000, 100, |isbn| {
        ten(isbn).parse::<u64>().map_or(ten(isbn), |it| it.to_string())
    });
    let counts = check(format!("ISBN\n{first}{later}")).summary.counts;
    assert!(counts.repairable >= 88 && counts.invalid <= 2, "{counts:?}");
}

#[test]
fn a_zero_stands_for_no_number() {
    assert_eq!(check("title,isbn\nA,9780306406157\nB,0\nC,0.0\n").all("status"), ["valid"]);
}

#[test]
fn numbers_that_were_rounded_and_written_out_are_known_by_their_column() {
    let rounded = "9780439023480\n9780316015840\n9780743273570\n";
    for zero in ["\n", ".0\n"] {
        let table = |last| format!("isbn13\n{rounded}{last}\n").replace("0\n", &format!("0{zero}"));
        assert_last(&table("9780306406170"), "invalid", "9780306406171");
        assert_last(&table("9780306406200"), "invalid", "-");
        assert_last(&table("9780306406140"), "valid", "9780306406140");
        // 9780306409998 rounds to this ISBN of another book.
        assert_last(&table("9780306410000"), "suspect", "9780306410000");
        assert_eq!(check(table("9780306406160")).findings[0]["notes"][0]["code"], "rounded");
    }
    let whole = run_of(978_316_148_400, 5, thirteen);
    assert_last(&format!("isbn13\n{whole}{rounded}9780306410000\n"), "valid", "9780306410000");
    let vouched =
        format!("isbn,isbn13\n,{}0306410001,9780306410000\n", rounded.replacen('\n', "\n,", 2));
    assert_last(&vouched, "valid", "9780306410000");
}
