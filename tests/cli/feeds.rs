//! `check` and `fix` on MARC and ONIX.

use serde_json::Value;

use crate::desk::{Desk, Run};

/// Each finding as `record field status`, with its note codes.
fn findings(run: &Run) -> Vec<String> {
    let gist = |finding: &Value| {
        let notes = finding["notes"].as_array().into_iter().flatten().map(|note| &note["code"]);
        let parts = [&finding["record"], &finding["field"], &finding["status"]].into_iter();
        parts.chain(notes).map(Value::to_string).collect::<Vec<_>>().join(" ").replace('"', "")
    };
    run.json().iter().map(gist).collect()
}

fn marc(records: &[&str]) -> String {
    records
        .iter()
        .map(|fields| format!("=LDR  00000nam\r\n{fields}\r\n=245  10$aT\r\n\r\n"))
        .collect()
}

/// A message with a product for each list of identifier types and values.
fn onix(products: &[&[(&str, &str)]]) -> String {
    let identifier = |(kind, value): &(&str, &str)| {
        format!("<productidentifier><b221>{kind}</b221><b244>{value}</b244></productidentifier>\n")
    };
    let product = |all: &&[_]| {
        format!("<product>{}</product>", all.iter().map(identifier).collect::<String>())
    };
    format!("<ONIXmessage>{}</ONIXmessage>", products.iter().map(product).collect::<String>())
}

#[test]
fn a_cancelled_number_is_no_problem_but_a_bad_link_is() {
    let desk = Desk::new();
    let cancelled = marc(&["=020  \\\\$a0571089895 (pbk.) :$c£4$z0571089894"]);
    let run = desk.pipe(&["check", "-", "--json"], cancelled).exits(0);
    assert_eq!(findings(&run), ["1 020$a valid", "1 020$z invalid check-digit"]);
    let run = desk.pipe(&["check", "-", "--json"], marc(&["=776  08$z0571089894"])).exits(1);
    assert_eq!(findings(&run), ["1 776$z invalid check-digit"]);
}

#[test]
fn an_issn_13_is_checked_and_may_stand_on_several_issues() {
    let issue: &[_] = &[("34", "9770317847001")];
    let file = onix(&[issue, issue, &[("34", "9770317847002")]]);
    let run = Desk::new().pipe(&["check", "-", "--json"], file).exits(1);
    let field = "ProductIdentifier/IDValue";
    let expected = [(1, "valid"), (2, "valid"), (3, "invalid check-digit")];
    assert_eq!(findings(&run), expected.map(|(record, gist)| format!("{record} {field} {gist}")));
}

#[test]
fn only_own_numbers_on_different_records_are_duplicates() {
    let file = marc(&[
        "=020  \\\\$a0571089895\r\n=020  \\\\$a9780571089895\r\n=020  \\\\$a0306406152",
        "=776  08$z0571089895",
        "=020  \\\\$a9780306406157",
    ]);
    let all = findings(&Desk::new().pipe(&["check", "-", "--json"], file).exits(0));
    assert_eq!(all[..4], ["1 020$a valid", "1 020$a valid", "1 020$a valid", "2 776$z valid"]);
    assert_eq!(all[4..], ["3 020$a valid duplicate"]);
}

#[test]
fn fix_mends_what_is_certain_in_marc_and_nothing_else() {
    let file = |check| {
        marc(&[
            &format!(
                "=020  \\\\$a978-9979-70-148-{check} (ib.) ; 978080442957{}",
                if check == 'X' { 'X' } else { '3' }
            ),
            "=020  \\\\$a439023483$z978080442957X",
        ])
    };
    let desk = Desk::new();
    let once = desk.pipe(&["fix", "-", "-o", "-"], file('X')).exits(1).stdout;
    assert_eq!(once, file('4'));
    assert_eq!(desk.pipe(&["fix", "-", "-o", "-"], &*once).exits(1).stdout, once);
}

#[test]
fn a_products_isbn_10_speaks_for_or_against_its_isbn_13() {
    let feed = |second| {
        onix(&[
            &[("02", "0571089895"), ("15", "9780306406157")],
            &[("02", "0439023483"), ("15", second)],
        ])
    };
    let desk = Desk::new();
    let all = findings(&desk.pipe(&["check", "-", "--json"], feed("9.78043902348E+12")).exits(1));
    assert_eq!(all[..2], ["1 ProductIdentifier/IDValue suspect row-mismatch"; 2]);
    assert_eq!(all[3], "2 ProductIdentifier/IDValue repairable rounded");
    let fixed = desk.pipe(&["fix", "-", "-o", "-"], feed("9.78043902348E+12")).exits(1);
    assert_eq!(fixed.stdout, feed("9780439023481"));
}

#[test]
fn an_onix_value_keeps_the_length_that_its_type_states() {
    let feed = |ten, thirteen| {
        onix(&[&[("02", ten), ("15", thirteen), ("03", "9780571089895"), ("01", "0-571-08989-5")]])
    };
    let desk = Desk::new();
    let to = |form| {
        desk.pipe(&["fix", "-", "-o", "-", "--to", form], feed("0-571-08989-5", "0571089895"))
    };
    assert_eq!(to("isbn13").exits(0).stdout, feed("0571089895", "9780571089895"));
    assert_eq!(to("hyphenated").exits(0).stdout, feed("0-571-08989-5", "978-0-571-08989-5"));
    assert!(to("urn").exits(2).stderr.contains("ONIX has no place"));
}

#[test]
fn an_ismn_10_does_not_hide_isbns_that_disagree() {
    let feed = onix(&[&[("05", "M230671187"), ("02", "0571089895"), ("15", "9780306406157")]]);
    let all = findings(&Desk::new().pipe(&["check", "-", "--json"], feed).exits(1));
    assert_eq!(all[1..], ["1 ProductIdentifier/IDValue suspect row-mismatch"; 2]);
}

#[test]
fn a_field_for_an_issn_never_gets_its_barcode_number() {
    let file = |isbn| marc(&[&format!("=020  \\\\$a{isbn}\r\n=022  \\\\$a0317-8471")]);
    let run = Desk::new().pipe(&["fix", "-", "-o", "-", "--to", "ean"], file("0571089895"));
    assert_eq!(run.exits(0).stdout, file("9780571089895"));
}

#[test]
fn marc_takes_no_links_or_trade_codes_for_its_numbers() {
    for form in ["urn", "isbn-a", "url", "gtin14", "element-string", "digital-link"] {
        let file = marc(&["=020  \\\\$a0571089895"]);
        let run = Desk::new().pipe(&["fix", "-", "-o", "-", "--to", form], file).exits(2);
        assert!(run.stdout.is_empty() && run.stderr.contains("MARC has no place"), "{form}");
    }
}

#[test]
fn an_identifier_without_its_end_tag_is_read_apart_from_the_next() {
    let feed = |ten| {
        format!(
            "<ONIXMessage><Product><ISBN>{ten}<EAN13>9780571089895</EAN13></Product></ONIXMessage>"
        )
    };
    let run = Desk::new().pipe(&["fix", "-", "-o", "-", "--to", "compact"], feed("0-571-08989-5"));
    assert_eq!(run.exits(0).stdout, feed("0571089895"));
}

#[test]
fn control_bytes_do_not_make_a_short_feed_binary() {
    let feed = onix(&[&[("01", &"\u{1}".repeat(40)), ("15", "9780571089895")]]);
    let run = Desk::new().pipe(&["check", "-", "--json"], feed).exits(0);
    assert_eq!(findings(&run), ["1 ProductIdentifier/IDValue valid"]);
}

#[test]
fn a_feed_that_is_cut_off_is_never_clean() {
    let whole = onix(&[&[("15", "9780571089895")], &[("15", "9780306406157")]]);
    let run = Desk::new().pipe(&["check", "-", "--json"], &whole[..whole.len() - 30]).exits(1);
    assert_eq!(findings(&run), ["1 ProductIdentifier/IDValue valid"]);
    assert!(
        run.stderr.contains("-:2: broken: the product that starts on line 2"),
        "{}",
        run.stderr
    );
}

#[test]
fn fix_keeps_the_cdata_marks_that_end_a_product_which_was_cut_off() {
    let feed = "<ONIXMessage><Product><Title><![CDATA[cut</Title></Product>\
                <Product><ISBN>0439023483</ISBN><EAN13><![CDATA[9.78043902348]]>e+12</EAN13>\
                </Product></ONIXMessage>";
    let desk = Desk::new();
    let mended = desk.pipe(&["fix", "-", "-o", "-"], feed).stdout;
    assert!(mended.contains("<EAN13><![CDATA[]]>9780439023481</EAN13>"), "{mended}");
    let found = desk.pipe(&["check", "--json", "-"], mended).json();
    let is_mended = |it: &&Value| it["id"] == "9780439023481" && it["status"] == "valid";
    assert_eq!(found.iter().filter(is_mended).count(), 2, "{found:?}");
}
