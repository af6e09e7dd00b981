use bookland_id::{
    Block, Diagnoser, Form, Identifier, Isbn, Ismn, Issn, Kind, Number, Sgtin, Status, diagnose,
};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2108),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn isbns() -> impl Strategy<Value = Isbn> {
    (978_000_000_000..980_000_000_000u64).prop_filter_map("an ISMN", Isbn::from_body)
}

fn numbers() -> impl Strategy<Value = Number> {
    prop_oneof![
        isbns().prop_map(Number::from),
        (979_000_000_000..979_100_000_000u64)
            .prop_filter_map("", Ismn::from_body)
            .prop_map(Number::from),
        (0..10_000_000u64).prop_filter_map("", Issn::from_body).prop_map(Number::from),
    ]
}

/// Pieces of real values in any order, which reach far more of the readers than random text does.
fn jumbles() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "9780306406157", "0306406152", "978", "979", "977", "0", "1", "10", "13", "01", "21", "51995",
        "0317-8471", "000000", "439023483", "X", "M", "T", "O", "v", "B0", "e+12", "E", "9.78", ".",
        ",", "-", " ", " ", "; ", "|", "/", ":", "(", ")", "[", "]", "%", "%FF", "\n", "\u{1d}", "é",
        "â€", "٣", "－", "\u{200e}", "書", "ISBN", "ISSN", "ISAN ", "ISLI ", "SBN ", "no.", "urn:",
        "doi:", "10.1000/", "10.978.", "https://", "doi.org/", "/01/", "(01)", "(21)", "]C1", "]E0",
        "urn:epc:id:sgtin:", "303654F14827A9C0", "B159-D8FA-", "USRC1",
    ];
    prop::collection::vec(select(PIECES), 0..9).prop_map(|pieces| pieces.concat())
}

fn exercise(text: &str, kind: Option<Kind>, in_table: bool) {
    let diagnoser = Diagnoser::default().expecting(kind).in_table(in_table);
    for finding in diagnoser.split(text).chain([diagnoser.diagnose(text)]) {
        assert!(finding.text().get(finding.span()).is_some(), "{finding:?}");
        assert_eq!(finding.id().is_none(), finding.status() == Status::Invalid, "{finding:?}");
        assert!(finding.has_notes() || finding.status() == Status::Valid, "{finding:?}");
        #[cfg(feature = "alloc")]
        assert!(!finding.rejection().to_string().is_empty());
        for form in Form::ALL {
            assert!(finding.convert(*form).map_or(true, |written| !written.to_string().is_empty()));
        }
    }
    for parsed in Kind::ALL.iter().filter_map(|kind| Identifier::parse_as(*kind, text).ok()) {
        assert_eq!(Identifier::parse_as(parsed.kind(), &parsed.to_string()), Ok(parsed));
    }
    if let Ok(block) = Block::parse(text) {
        assert_eq!(Block::parse(&block.hyphenated()), Ok(block));
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn every_form_of_a_number_reads_back(number in numbers()) {
        prop_assert_eq!(Number::parse(&number.hyphenated()), Ok(number));
        prop_assert_eq!(Number::from_body(number.scheme(), number.body()), Some(number));
        let compact = number.compact();
        for form in Form::ALL.iter().filter(|form| **form != Form::Sbn) {
            if let Ok(written) = diagnose(&compact).convert(*form).map(|written| written.to_string()) {
                prop_assert_eq!(diagnose(&written).number(), Some(number), "{}", written);
            }
        }
    }

    #[test]
    fn every_text_of_an_isbn_is_what_plain_formatting_gives(isbn in isbns()) {
        let digits = isbn.to_u64().to_string();
        let parts = isbn.parts().map(|parts| {
            [parts.prefix(), parts.group(), parts.registrant(), parts.publication(), parts.check_digit()].join("-")
        });
        prop_assert_eq!(str::from_utf8(isbn.compact().as_bytes()).map(String::from), Ok(digits.clone()));
        prop_assert_eq!(str::from_utf8(isbn.hyphenated().as_bytes()).map(String::from), Ok(parts.unwrap_or(digits)));
    }

    #[test]
    fn isbns_sort_as_their_digits_do(one in isbns(), other in isbns()) {
        prop_assert_eq!(one.cmp(&other), one.to_string().cmp(&other.to_string()));

    }

    #[test]
    fn a_block_reads_back(first in numbers(), zeros in 0..7u32, count in 1..30u64) {
        let (size, scheme) = (10u64.pow(zeros), first.scheme());
        let start = first.body() / size * size;
        if let Some(block) = Block::from_bodies(scheme, start, start + size * count.saturating_sub(15).max(1) - 1) {
            prop_assert_eq!(Block::parse(&block.hyphenated()), Ok(block));
        }
    }

    #[test]
    fn every_form_of_an_sgtin_reads_back(isbn in isbns(), serial in "[1-9][0-9]{0,10}|[!\"%&'*+-?A-Z_a-z]{1,20}") {
        let copy = Sgtin::new(isbn.into(), &serial).unwrap().with_company_prefix_len(7).unwrap();
        let forms = [
            Some(copy.to_string()),
            Some(copy.element_string().to_string()),
            Some(copy.digital_link().to_string()),
            copy.urn().map(|urn| urn.to_string()),
            copy.tag_urn().map(|urn| urn.to_string()),
            copy.hex96().map(|hex| hex.to_string()),
            copy.hex198().map(|hex| hex.to_string()),
        ];
        for text in forms.into_iter().flatten() {
            prop_assert_eq!(Sgtin::parse(&text), Ok(copy), "{}", text);
        }
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn every_single_wrong_digit_is_caught(number in numbers()) {
        let ten = if let Number::Isbn(isbn) = number { isbn.isbn10() } else { None };
        let diagnoser = Diagnoser::default().expecting(number.scheme().kind()).in_table(true);
        for text in ten.map(|ten| ten.compact()).into_iter().chain([number.compact()]) {
            for (at, digit) in (0..text.len()).flat_map(|at| (0..10).map(move |digit| (at, digit))) {
                let wrong = format!("{}{digit}{}", &text[..at], &text[at + 1..]);
                if text != wrong.as_str() {
                    prop_assert!(Number::parse(&wrong).is_err(), "{}", wrong);
                    prop_assert_eq!(diagnoser.diagnose(&wrong).id(), None, "{}", wrong);
                }
            }
        }
    }

    #[cfg(feature = "alloc")]
    #[test]
    fn the_number_meant_is_among_the_suggestions(isbn in isbns(), at in 3..12usize, digit in 0..10u8) {
        prop_assume!(isbn.parts().is_some());
        let text = isbn.compact();
        let (head, here, next, tail) = (&text[..at], &text[at..=at], &text[at + 1..at + 2], &text[at + 2..]);
        for slip in [
            format!("{head}{digit}{next}{tail}"),
            format!("{head}{next}{here}{tail}"),
            format!("{head}{next}{tail}"),
            format!("{head}{digit}{here}{next}{tail}"),
        ] {
            let finding = diagnose(&slip);
            prop_assert!(finding.isbn().is_some() || finding.suggestions().contains(&isbn.into()), "{}", slip);
        }
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn no_text_panics_or_breaks_a_finding(
        text in prop_oneof![9 => jumbles(), 1 => any::<String>()],
        kind in prop::option::of(select(Kind::ALL)),
        in_table: bool,
    ) {
        exercise(&text, kind, in_table);
    }
}
