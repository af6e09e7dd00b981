//! Catalogues' exports: what is read in each, and that mending changes nothing else.

use bookland_audit::Options;
use bookland_id::Form;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::{check, fix, fix_with, try_check};

/// `#` stands for an ISBN. Each has its name, its field and the record's title.
const EXPORTS: [(&str, &str, &str); 13] = [
    (
        "RIS",
        "SN",
        "Provider: A\n\nTY  - BOOK\nTI  - Salt\n  roads\nSN  - #\nN1  - 0306406153\nER  - \n",
    ),
    ("MEDLINE", "ISBN", "PMID- 1\r\nTI  - Salt \r\n      roads\r\nISBN- #\r\n\r\n"),
    (
        "Web of Science",
        "BN",
        "FN Clarivate Web of Science\nVR 1.0\nPT B\nTI Salt\n   roads\nBN #\nIS 0306406153\nER\n\nEF",
    ),
    (
        "BibTeX",
        "isbn",
        "% @book{x, isbn = {1}}\n@string{a = \"b\"}\n@Book{k,\n Title = {{S}alt roads},\n ISBN = \"#\" }\n",
    ),
    ("PICA+", "004A$0", "003@ $0901000001X\n004A $0#$fGb. : $$5\n021A $a@Salt roads\n"),
    ("PICA+", "004A$A", "003@ \x1f0901000001X\x1e004A \x1fA#\x1e021A \x1faSalt roads\x1e\n"),
    (
        "PICA+",
        "004A$0",
        "SET: S2 [1] TTL: 1 PPN: 1\n\n003@ ƒ0901000001X\n004A ƒ0#\n021A ƒaSalt roads\n",
    ),
    (
        "EDIFACT",
        "PIA+5:IB",
        "UNB+UNOC:3'UNH+1+ORDERS'LIN+1'\nPIA+5+#:IB'IMD+F+BTI+:::Salt r:oads'UNT+4+1'",
    ),
    (
        "Aleph sequential",
        "020$a",
        "000000794 LDR   L ^^^^^nam^a\n000000794 020   L $$a#$$c$5.95\n000000794 24510 L $$aSalt roads.\n",
    ),
    (
        "MARC-in-JSON",
        "020$a",
        r##"[{"fields":[{"020":{"subfields":[{"a":"#"}]}},{"245":{"subfields":[{"a":"Salt r\u006fads"}]}}],"leader":"00000nam"}]"##,
    ),
    (
        "MODS",
        "identifier",
        "<mods><titleInfo><title>Salt roads</title></titleInfo><identifier type='isbn'>#</identifier><identifier type='lccn'>0306406153</identifier></mods>",
    ),
    (
        "Dublin Core",
        "identifier",
        "<OAI-PMH><record><header status='deleted'><identifier>oai:1</identifier></header></record><record><metadata><o:dc><d:title>Salt roads</d:title><d:identifier>urn:isbn:#</d:identifier></o:dc></metadata></record></OAI-PMH>",
    ),
    (
        "Dublin Core",
        "source",
        "<dc><title>Salt roads</title><source>Vol. 2; ISBN: #; 1999</source></dc>",
    ),
];

fn hyphenating() -> Options<'static> {
    let mut options = Options::default();
    options.form = Some(Form::Hyphenated);
    options
}

#[test]
fn each_export_gives_its_number_and_title_and_no_other_number() {
    for (name, field, text) in EXPORTS {
        let (text, mut options, mut titles) =
            (text.replace('#', "9780571089895"), Options::default(), Vec::new());
        let checked = check(&text);
        assert_eq!((checked.summary.format.name(), checked.summary.records), (name, 1));
        assert_eq!(
            (checked.all("field"), checked.all("status")),
            (vec![field.into()], vec!["valid".into()]),
            "{name}"
        );
        options.describes = true;
        bookland_audit::check(crate::support::input(&text), &options, &mut |event| {
            titles.extend(match event {
                bookland_audit::Event::Value(value) => value.about.map(|it| it.title.clone()),
                bookland_audit::Event::Broken(broken) => Some(broken.cause.to_owned()),
            });
            Ok(())
        })
        .unwrap();
        assert_eq!(titles, ["Salt roads"], "{name}");
    }
}

#[test]
fn only_the_number_changes_in_any_encoding() {
    let utf16 = |text: &str| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    for (name, _, text) in EXPORTS {
        let [before, after] =
            ["9780571089895", "978-0-571-08989-5"].map(|it| text.replace('#', it));
        assert_eq!(String::from_utf8(fix_with(&before, &hyphenating())).unwrap(), after, "{name}");
        assert!(fix_with(utf16(&before), &hyphenating()) == utf16(&after), "{name}");
    }
}

#[test]
fn an_export_that_is_cut_anywhere_is_read_or_refused_and_copied_whole() {
    for (_, _, text) in EXPORTS {
        let text = text.replace('#', "9780571089895");
        for cut in (0..text.len()).map(|end| &text.as_bytes()[..end]) {
            if try_check(cut, &Options::default()).is_ok_and(|it| {
                bookland_audit::mends(it.summary.format) && it.summary.counts.repairable == 0
            }) {
                assert!(fix_with(cut, &Options::default()) == cut);
            }
        }
    }
    for cut in [
        "TY  - BOOK\nSN  - 9780571089895\n",
        "@book{a, isbn={9780571089895}\n@book{b, isbn={0306406152}}",
        "UNH+1'LIN+1++9780571089895:EN'",
    ] {
        let counts = check(cut).summary.counts;
        assert!(counts.broken == 1 && counts.valid > 0, "{cut}");
    }
}

#[test]
fn ris_tells_its_two_kinds_by_shape_and_leaves_a_report_its_own_number() {
    let checked = check(
        "TY  - CONF\nSN  - 03029743 (ISSN); 9780571089896 (ISBN)\nER  -\nTY  - RPRT\nSN  - 20190012345\nER  -\n",
    );
    assert_eq!(checked.all("kind"), ["issn", "isbn"]);
    assert_eq!(checked.all("status"), ["valid", "invalid"]);
}

#[test]
fn a_bare_bibtex_value_gets_braces_when_it_changes() {
    let fixed = fix_with("@book{a, isbn = 9780571089895, year = 1}", &hyphenating());
    assert_eq!(String::from_utf8(fixed).unwrap(), "@book{a, isbn = {978-0-571-08989-5}, year = 1}");
}

#[test]
fn json_of_any_shape_is_mended_in_place() {
    let shapes = [
        "{\"isbn\": #, \"t\": \"\\u00e9\"}\n{\"isbn\": \"0306406152\"}\n",
        "[\n  {\"t\": \"é\", \"ids\": {\"isbn\": [\"0306406152\", #]}}\n]",
        "{\"isbn\": #, \"books\": [{\"title\": \"A\", \"isbn\": #}], \"more\": [{\"title\": \"B\", \"isbn\": #}]}",
        "[[\"title\", \"isbn\"], [\"A\", #]]",
    ];
    for shape in shapes {
        let after =
            shape.replace('#', "\"978-0-571-08989-5\"").replace("0306406152", "978-0-306-40615-7");
        for written in ["9780571089895", "\"978\\u0030571089895\""] {
            assert_eq!(
                String::from_utf8(fix_with(shape.replace('#', written), &hyphenating())).unwrap(),
                after
            );
        }
    }
    let legacy = |isbn: &str| {
        [
            &b"[{\"t\":\"caf\xe9 cr\xe8me br\xfbl\xe9e\",\"isbn\":\"\xe9d. "[..],
            isbn.as_bytes(),
            b"\"}]",
        ]
        .concat()
    };
    assert!(fix_with(legacy("9780571089895"), &hyphenating()) == legacy("978-0-571-08989-5"));
    assert_eq!(
        fix("[{\"isbn\":571089887},{\"isbn\":\"9780571089895\"}]"),
        "[{\"isbn\":\"0571089887\"},{\"isbn\":\"9780571089895\"}]"
    );
}

#[test]
fn a_dump_has_its_strings_mended_and_its_numbers_left() {
    let dump = |isbn: &str| {
        format!(
            "INSERT INTO a (t, isbn) VALUES ('O''Hara', '{isbn}'), ('B', 9780306406157);\n\
             COPY b (t, isbn) FROM stdin;\nA\\tB\t{isbn}\n\\.\n"
        )
    };
    assert_eq!(
        String::from_utf8(fix_with(dump("9780571089895"), &hyphenating())).unwrap(),
        dump("978-0-571-08989-5")
    );
}

#[test]
fn calibres_numbers_are_read_with_their_titles_and_what_is_only_in_the_log() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("meta data?.db");
    let database = rusqlite::Connection::open(&path).unwrap();
    let schema = "PRAGMA journal_mode = wal;
        CREATE TABLE books (id INTEGER PRIMARY KEY, title, author_sort, pubdate, cover);
        CREATE TABLE identifiers (id INTEGER PRIMARY KEY, book, type, val);
        CREATE VIEW meta AS SELECT concat_of_calibre(title) AS isbn FROM books;
        INSERT INTO books VALUES (7, 'Salt roads', 'Example, Ann', '2020', zeroblob(2000000));
        INSERT INTO identifiers VALUES (1, 7, 'goodreads', '1015000088'), (2, 7, 'isbn', '0306406153');";
    database.execute_batch(schema).unwrap();
    let read = |input| {
        let (mut options, mut found) = (Options::default(), Vec::new());
        options.describes = true;
        let mut note = |event: bookland_audit::Event<'_>| {
            found.extend(
                bookland_audit::Item::of(&event, options.ranges)
                    .map(|it| [it.text, it.title, it.record_id]),
            );
            Ok(())
        };
        bookland_audit::check(input, &options, &mut note).unwrap();
        assert_eq!(found, [["0306406153", "Salt roads", "7"]]);
    };
    read(bookland_formats::input::Input::open(&path).unwrap());
    drop(database);
    read(bookland_formats::input::Input::open(&path).unwrap());
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    let bytes = std::fs::read(&path).unwrap();
    read(crate::support::input(&bytes));
    assert!(
        try_check(&bytes[..5000], &Options::default())
            .err()
            .unwrap()
            .cause()
            .contains("cannot be read")
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1500, ..Default::default() })]

    #[test]
    fn a_damaged_export_is_refused_or_keeps_its_records_when_mended(
        which: Index,
        damage in prop::collection::vec((any::<Index>(), 0..4_usize, r#"[{}\[\]"'$@+:?=,<>/\\ \r\n\x1e\x1fé0Xa]{0,2}"#), 1..4),
    ) {
        let texts = EXPORTS.map(|(_, _, text)| text.replace('#', "978997970148X (é)").into_bytes());
        let mut file = which.get(&[&texts[..], &crate::tidying::syntaxes(&crate::tidying::BEFORE)].concat()).clone();
        for (place, length, text) in damage {
            let at = place.index(file.len());
            file.splice(at..file.len().min(at + length), text.bytes());
        }
        let (mut options, mut out, input) = (hyphenating(), Vec::new(), crate::support::input(&file));
        let is_marc = input.format().is_marc();
        (options.tidy.move_invalid, options.tidy.split_qualifiers, options.tidy.add_isbn13) = (is_marc, is_marc, is_marc);
        options.describes = true;
        if let Ok(before) = bookland_audit::fix(input, &options, &mut out, &mut |_| Ok(())) {
            let after = check(&out).summary;
            prop_assert_eq!((before.records, before.counts.broken), (after.records, after.counts.broken), "{}", file.escape_ascii());
        }
    }
}
