//! Two files compared by identifier.

use bookland_audit::{MatchFormat, Matches, Matching, Options, Presence, TableFormat};
use serde_json::{Value, json};

use crate::support::{cells, input};

const LEFT: &str = "title,isbn,isbn13\nTides,0306406152,9780306406157\nSalt,,978-0-571-08988-8\nReeds,080442957X,\n\
                    Tides again,,978-0-306-40615-7\nSlip,,9780439023482\nFiller,,9780000000002\n=Bare,,\n";
const RIGHT: &str = "=LDR  00000nam\n=001  r1\n=020  \\\\$a9780306406157 (pbk.)\n=020  \\\\$z9780804429573\n=245  10$aTides :$ba history.\n\n\
                     =LDR  00000nam\n=020  \\\\$a0571089887\n=245  10$aAnother book.\n=776  08$z080442957X\n\n\
                     =LDR  00000nam\n=020  \\\\$a9780439023481\n=020  \\\\$a9780000000002\n=245  10$aSlip.\n";

fn matched(files: [&str; 2], format: MatchFormat, only: &[Presence]) -> (Matches, Vec<u8>) {
    let (options, mut out) = (Options::default(), Vec::new());
    let mut matching = Matching::default();
    matching.output = Some((format, &mut out));
    matching.only = only.to_vec();
    (
        bookland_audit::match_files(files.map(|it| (input(it), &options)), matching)
            .expect("a match"),
        out,
    )
}

fn gist(files: [&str; 2]) -> Vec<Value> {
    let out = matched(files, MatchFormat::JsonLines, &[]).1;
    let records = |side: &Value| {
        side.as_array().into_iter().flatten().map(|it| it["record"].clone()).collect::<Value>()
    };
    let objects = serde_json::Deserializer::from_slice(&out).into_iter::<Value>().flatten();
    objects
        .map(|it| {
            json!([
                it["id"],
                it["in"],
                records(&it["left"]),
                records(&it["right"]),
                it["titles_differ"]
            ])
        })
        .collect()
}

#[test]
fn forms_do_not_matter_and_nothing_is_matched_by_guess() {
    let expected = json!([
        ["9780306406157", "both", [2, 5], [1], null],
        ["9780439023481", "right", [], [3], null],
        ["9780571089888", "both", [3], [2], true],
        ["9780804429573", "left", [4], [], null],
        [null, "damaged", [6], [], null],
        [null, "damaged", [7], [], null],
        [null, "damaged", [], [3], null],
    ]);
    assert_eq!(Value::from(gist([LEFT, RIGHT])), expected);
}

#[test]
fn a_table_has_every_row_once_with_both_sides_columns() {
    for format in [TableFormat::Csv, TableFormat::Xlsx] {
        let (matches, out) = matched([LEFT, RIGHT], MatchFormat::Table(format), &[]);
        assert_eq!(Presence::ALL.map(|it| matches.count(it)), [2, 1, 1, 1, 3, 1]);
        let rows = cells(out);
        assert_eq!(rows[0][..5], ["Identifier", "In", "Note", "Left row", "Left: title"]);
        assert_eq!(
            rows[2][3..11],
            [
                "5",
                "Tides again",
                "",
                "978-0-306-40615-7",
                "1",
                "9780306406157 (pbk.)",
                "r1",
                "Tides"
            ]
        );
        let mut titles: Vec<_> =
            rows[1..].iter().map(|row| &row[4]).filter(|it| !it.is_empty()).collect();
        titles.sort();
        assert_eq!(titles, ["=Bare", "Filler", "Reeds", "Salt", "Slip", "Tides", "Tides again"]);
    }
    let (_, out) =
        matched([LEFT, RIGHT], MatchFormat::Table(TableFormat::Csv), &[Presence::Differing]);
    assert_eq!(
        cells(out)[1..].iter().map(|row| &row[2]).collect::<Vec<_>>(),
        ["The titles differ."]
    );
}

#[test]
fn a_serial_in_a_list_of_books_a_chapter_and_a_doi_are_matched() {
    let table = "title,isbn,issn,doi\nTides,0306406152,1670-620X,\nNature,,0028-0836,\n";
    let references = "TY  - CHAP\nTI  - On mud\nT2  - Tides\nSN  - 0306406152\nER  -\nTY  - JOUR\nTI  - A paper\nSN  - 00280836\nER  -\n";
    assert_eq!(
        gist([table, references]),
        [
            json!(["00280836", "both", [3], [2], null]),
            json!(["9780306406157", "both", [2], [1], null])
        ]
    );
    assert_eq!(
        gist(["doi\n10.1000/ABC\n", "doi\nhttps://doi.org/10.1000/abc\n"]),
        [json!(["10.1000/abc", "both", [2], [2], null])]
    );
}
