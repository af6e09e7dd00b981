use bookland_formats::input::Input;
use bookland_id::Status;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Options, find};

/// Each finding's line, and its identifier with any qualifier, or `!` and its text if it is bad.
fn placed(text: &str) -> Vec<(u64, String)> {
    let mut all = Vec::new();
    let input = Input::from_bytes("text", text.to_owned()).unwrap();
    find(input, &Options::default(), &mut |found| {
        let finding = found.finding;
        let qualifier = finding.qualifier().map(|text| format!(" {text}")).unwrap_or_default();
        all.push(match finding.id().filter(|_| finding.status() == Status::Valid) {
            Some(id) => (found.record, format!("{id}{qualifier}")),
            None => (found.record, format!("!{}", finding.text())),
        });
        Ok(())
    })
    .unwrap();
    all
}

#[track_caller]
fn finds(cases: &[(&str, &str)]) {
    let found = |text| placed(text).into_iter().map(|(_, what)| what).collect::<Vec<_>>().join("|");
    let results = cases.iter().map(|(text, expected)| (text, found(text), expected));
    let wrong: Vec<_> = results.filter(|(_, found, expected)| found != **expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

const BOOK: &str = "9780571089895";

#[test]
fn a_slip_is_reported_under_any_label_and_anywhere_in_its_list() {
    finds(&[
        ("ISBN 0571089895 | 978-0-439-02348-2 (ebk)", "9780571089895|!978-0-439-02348-2 (ebk)"),
        ("ISBN 0571089895, 978-555-0123 456", BOOK),
        ("International Standard Book Number-13: 978-0-439-02348-2", "!978-0-439-02348-2"),
        ("International Standard Book Number (ISBN): 0571089895", BOOK),
        ("TY  - BOOK\nSN  - 0571089895\nSN  - 0028-0837\nSN  - TR-12", "9780571089895|!0028-0837"),
        ("<mods><identifier type=\"isbn\">0571089895</identifier></mods>", BOOK),
    ]);
}

#[test]
fn under_one_heading_for_both_kinds_each_is_read_as_its_own() {
    for heading in ["ISBN/ISSN:", "ISSN / ISBN", "ISBN or ISSN"] {
        finds(&[
            (&format!("{heading} 0571089895"), BOOK),
            (&format!("{heading} 978-0-571-08989-5"), BOOK),
            (&format!("{heading} 0028-0836 (print)"), "00280836 print"),
            (&format!("{heading} 0028-0837"), "!0028-0837"),
            (&format!("{heading} 0-571-08989-6"), "!0-571-08989-6"),
        ]);
    }
}

#[test]
fn a_labelled_isbn_is_found_however_it_is_written() {
    let ways = [
        "ISBN 0-571-08989-5.",
        "isbn:0571089895",
        "ISBN9780571089895",
        "ISBN-13: 978-0571089895",
        "ISBN 13 978 0 571 08989 5 2004",
        "ISBN-10 0571089895",
        "ISBN (13): 9780571089895",
        "I.S.B.N. no. 0 571 08989 5",
        "eISBN\u{a0}978\u{2011}0\u{2011}571\u{2011}08989\u{2011}5",
        "ISBN 978 - 0 - 571 - 08989 - 5",
        "ISBN 978.0.571.08989.5",
        "ISBN&nbsp;0&ndash;571&ndash;08989&ndash;5",
        "ISBN 978-0-\r\n    571-08989-5",
        "ISBN 978-0\n-571-08989-5",
        "ISBN 978 0 571\n08989 5",
        "ISBN\n0571089895",
        "ISBN 05710\u{ad}89895",
        "ISBN 0571089895\n12",
        "ISBN 0571089895pbk",
        "ISBN 0-571-08989-5.12 A footnote",
        "ISBN 0571089895²",
        "ISBN 9780571089895-51995",
        "isbn = {978--0--571--08989--5},",
        "\\isbn{0{-}571{-}08989{-}5}",
        "ISBN~0\\,571\\,08989\\,5",
        "{{ISBN|0571089895}}",
        "|isbn2=0571089895|year=2001",
        "{\"isbn_10\": [\"0571089895\"]}",
        "urn:isbn:0571089895",
        "The ISBN of this book is 0571089895",
        "ISBN broché : 0571089895",
        "ИСБН 0571089895",
        "书号ISBN：９７８－０－５７１－０８９８９－５定价",
        "ISBN ٩٧٨٠٥٧١٠٨٩٨٩٥",
        "SBN 571 08989 5",
        "example.org/dp/0571089895/ref=1",
        "<html><dt>ISBN</dt>\n\n<dd><b>0571</b>089895</dd><dd>12</dd>",
    ];
    finds(&ways.map(|text| (text, BOOK)));
}

#[test]
fn an_unlabelled_isbn_must_be_unmistakable() {
    let ways = [
        "see 9780571089895.",
        "12,9780571089895,7",
        "cover-9780571089895.jpg",
        "1999 978-0-571-08989-5 12",
        "9 780571 089895",
        "Faber, 0-571-08989-5, £4",
    ];
    finds(&ways.map(|text| (text, BOOK)));
    finds(&[("080442957X", "9780804429573"), ("979-0-2306-7118-7", "9790230671187")]);
}

#[test]
fn other_numbers_are_left_alone() {
    let others = [
        "Fax +1 213 413 0950",
        "Call 0571089895 or 057-108-9895",
        "+9780571089895",
        "p = 0.461670994758606",
        "0.9780571089895 or .9780571089895 or 0,9780571089895 or 9780571089895.25",
        "0-1884-0-3140-0-4396-0-5652-0-4396-0-2826",
        "7-0-571-08989-5 and 0-571-08989-5-7",
        "19780571089895 97805710898951 a9780571089895 9780571089895f",
        "9780571089894",
        "0317-8471",
        "ISBN 2007, ISBN 13, ISBNs 1970 1999 and ISBN 978-0-XXX-XXXXX-X",
        "|isbn= |oclc=0571089895 |isbn=|id=123456789",
        "ISBN agency: tel. 057-108-9895",
        "ISBN\n\n\n123456789012",
        "10.1234/5.678 and 10.12/2020",
    ];
    finds(&others.map(|text| (text, "")));
}

#[test]
fn a_labelled_number_is_reported_even_if_it_is_bad() {
    finds(&[
        ("ISBN 978-951-45-9999-5", "!978-951-45-9999-5"),
        ("ISBN 978-0-571-0898-5 1999", "!978-0-571-0898-5"),
        ("ISBN 0 571 08989 4 1999", "!0 571 08989 4"),
        ("ISBN 97805710898955", "!97805710898955"),
        ("ISBN 0-571-O8989-5", "!0-571-O8989-5"),
        ("ISBN 978-9979-70-148-X", "!978-9979-70-148-X"),
        ("ISSN 0317-8472", "!0317-8472"),
    ]);
}

#[test]
fn qualifiers_and_lists_go_with_their_label() {
    finds(&[
        (
            "ISBN 978-951-45-9694-0 (paperback) ISBN 978-951-45-9695-7 (PDF)",
            "9789514596940 paperback|9789514596957 PDF",
        ),
        ("ISBN 979-8083-00-8 250 p.", "9789798083006"),
        ("ISBN 0571089895\n0 3 0 6 4 0 6 1 5 2", BOOK),
        ("ISSN 0317-8471, 1990-2018", "03178471"),
        ("ISBN (EPUB) 0571089895", "9780571089895 EPUB"),
        (
            "ISBNs 0571089895 (v. 1), 0306406152 and 0385133553",
            "9780571089895 v. 1|9780306406157|9780385133555",
        ),
        ("ISBN 0571089895 0306406152, 1234567891", "9780571089895|9780306406157"),
        ("ISBN 0571089895 (ISBN 0306406152)", "9780571089895|9780306406157"),
        ("ISSN 0317-8471 (print), 2434-561x, 1999-2001", "03178471 print|2434561X"),
    ]);
}

#[test]
fn other_kinds_are_found_by_their_label() {
    finds(&[
        ("ISSN-L 0264-2875; ISMN M-2306-7118-7", "02642875|9790230671187"),
        ("EAN 4006381333931", "4006381333931"),
        ("ISNI 0000 0001 2281 955X and ISRC US-SKG-19-12345.", "000000012281955X|USSKG1912345"),
        ("(doi:10.1000/a(b)c).", "10.1000/a(b)c"),
        ("doi = {10.1007/978-0-571-08989-5\\_1},", "10.1007/978-0-571-08989-5_1"),
        ("10.978.0571/089895", BOOK),
    ]);
}

#[test]
fn lines_are_counted_across_a_long_text() {
    let found = placed(&"Words é ISBN 0571089895,\n0306406152 and 12.5 more\n\n".repeat(6_000));
    let lines = (0..6_000).flat_map(|repeat| [3 * repeat + 1, 3 * repeat + 2]);
    assert!(found.iter().map(|(line, _)| *line).eq(lines));
    assert!(found.iter().all(|(_, what)| what.starts_with("978")));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), cases: 600, failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn no_text_hides_an_isbn_after_it(
        noise in "(ISBN|ISSN|ISMN|ISRC|SBN|doi|10\\.1000/|978|[0-9]{1,5}|[-–.XMO()\\\\ \n\t\u{ad}é٣<:]){0,24}",
    ) {
        let found = placed(&format!("Text {noise}\n\nThen ISBN {BOOK}."));
        prop_assert_eq!(found.last().map(|(_, what)| what.as_str()), Some(BOOK));
    }
}

#[test]
fn a_doi_is_joined_across_a_line_end() {
    for wrapped in [
        "10.5555/tide-2021-\n0077-y",
        "10.5555/TIDE.\n2021.654321",
        "10.5555/\ntide.2021.7",
        "10.\n5555/tide.2021.7",
        "10.5555\n/tide.2021.7",
        "10.5555/j.\ntide.2021.03.004",
        "10.5555/j.tide.2021.\n03.004",
        "10.5555/j.tide.2021.03.\n004",
        "10.5555/j.ti\nde.2021.03.004",
        "10.5555/j.tide\n.2021.03.004",
        "10.5555/journal.tide. \n    0012345",
        "10.5555/tide.2021.\n90",
        "10.5555/j.tide.2021.05.\n298",
        "10.5555/1748-9326/\nab702d",
        "10.5555/\n(ASCE)IR.1943-4774.0000001",
        "10.5555/j.1467-8330.2021.00123.\nx",
        "10.5555/s0140-6736\n(21)30183-5",
        "10.5555/s0140-6736(\n21)30183-5",
        "10.5555/978-0-571-\n08989-5_\n12",
    ] {
        let whole = wrapped.replace(['\n', ' '], "").to_lowercase();
        let text = format!("[1] A. Writer. https://doi.org/{wrapped}.\n[2] ISBN 0571089895");
        let found: Vec<_> =
            placed(&text).into_iter().map(|(n, id)| (n, id.to_lowercase())).collect();
        assert_eq!(found, [(1, whole), (text.lines().count() as u64, BOOK.into())], "{wrapped}");
    }
}

#[test]
fn what_follows_a_whole_doi_is_not_joined_to_it() {
    for doi in ["10.5555/tide.2021.7", "10.5555/tide.2021", "10.5555/tides"] {
        for next in [
            "Next sentence",
            "and so on",
            "[2] B. Writer",
            "2. B. Writer",
            "12 B. Writer",
            "2.1 Methods",
            "2019. A title",
            "(2019). A title",
            "Writer2019",
            "0028-0836",
            "van der Berg",
            "2020-01-02",
            "1.2.2020",
            "PMID:1234567",
            "https://example.org/1234",
            "- item 1",
            "\n0042",
        ] {
            for stop in ["", "."] {
                finds(&[(&format!("doi:{doi}{stop}\n{next}"), doi)]);
            }
        }
    }
    finds(&[
        ("10.5555/a1.\n10.5555/b2\n9780571089895", "10.5555/a1|10.5555/b2|9780571089895"),
        ("doi:10.5555/tide.7.\n214\n", "10.5555/tide.7"),
        ("doi:10.5555/tide.7.\nwriter2019", "10.5555/tide.7"),
        ("doi:10.5555/tide.7.\npp.123-145", "10.5555/tide.7"),
        ("doi:10.5555/tide.2021.\n0306406152", "10.5555/tide.2021"),
    ]);
}

#[test]
fn half_a_doi_is_named_in_a_remark_and_not_reported() {
    for text in ["doi:10.5555/tide-2021-", "doi:10.5555/tide-\n\n7", "doi:10.5555/j.tide.\nSmith"] {
        let input = Input::from_bytes("text", text).unwrap();
        let summary = find(input, &Options::default(), &mut |_| panic!("{text}")).unwrap();
        assert!(summary.remarks[0].starts_with("a DOI breaks off, and is not reported: on line 1"));
    }
}

#[test]
fn a_doi_is_joined_across_the_lines_of_a_pdf() {
    let page =
        "BT /F 10 Tf (doi:10.5555/tide-2021-) Tj 0 -12 Td (0077-y.) Tj 0 -12 Td (Next) Tj ET";
    let pdf = format!(
        "%PDF-1.4\n1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n\
         2 0 obj\n<</Type/Pages/Kids[3 0 R]/MediaBox[0 0 600 800]>>\nendobj\n\
         3 0 obj\n<</Type/Page/Parent 2 0 R/Contents 4 0 R\
         /Resources<</Font<</F<</Subtype/Type1/BaseFont/Courier>>>>>>>>\nendobj\n\
         4 0 obj\n<</Length {}>>stream\n{page}\nendstream\nendobj\ntrailer\n<</Root 1 0 R>>\n%%EOF",
        page.len()
    );
    finds(&[(&pdf, "10.5555/tide-2021-0077-y")]);
}
