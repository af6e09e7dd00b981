use bookland_id::{Gtin, Isbn, Ismn, Isni, Issn, Number, Reason, Scheme, isbn};

#[test]
fn both_forms_of_an_isbn_are_one_value() {
    for (ten, thirteen) in [
        ("0-340-01381-8", "978-0-340-01381-6"),
        ("0-8044-2957-X", "978-0-8044-2957-3"),
        ("9979-2-1974-2", "978-9979-2-1974-3"),
        ("979-3062-79-7", "978-979-3062-79-2"),
    ] {
        let isbn = Isbn::parse(ten).unwrap();
        assert_eq!(Isbn::parse(thirteen), Ok(isbn));
        assert_eq!(isbn.hyphenated(), thirteen);
        assert_eq!(isbn.isbn10().unwrap().hyphenated(), ten);
    }
    assert_eq!(isbn!("979-10-90636-07-1").isbn10(), None);
}

#[test]
fn strict_parsing_says_why_it_refuses() {
    for (text, reason) in [
        ("978-951-45-9999-5", Reason::CheckDigit),
        ("978-9979-70-148-X", Reason::Character),
        ("9790041811529", Reason::Prefix),
        ("4910115880601", Reason::Prefix),
        ("978--0-306-40615-7", Reason::Character),
        (" 9780306406157", Reason::Character),
        ("", Reason::Length),
    ] {
        assert_eq!(Isbn::parse(text).unwrap_err().reason(), reason, "{text}");
    }
}

#[test]
fn an_ismn_splits_by_its_first_digit() {
    for text in ["979-0-060-11561-5", "979-0-2600-0043-8", "979-0-700317-00-3"] {
        let ismn = Ismn::parse(text).unwrap();
        assert_eq!(ismn.hyphenated(), text);
        assert_eq!(Ismn::parse(&ismn.ismn10()), Ok(ismn));
    }
}

#[test]
fn an_issn_goes_to_its_barcode_number_and_back() {
    let issn = Issn::parse("0317-8471").unwrap();
    assert_eq!(issn.ean(0).unwrap().compact(), "9770317847001");
    assert_eq!(Gtin::parse("9770317847032").unwrap().issn(), Some((issn, 3)));
    assert_eq!(issn.ean(100), None);
}

#[test]
fn a_carton_is_not_the_book_inside_it() {
    let book = Gtin::parse("09780306406157").unwrap();
    assert_eq!(book.number(), Some(isbn!("9780306406157").into()));
    let carton = book.with_indicator(1).unwrap();
    assert_eq!(carton.compact(), "19780306406154");
    assert_eq!((carton.number(), carton.gtin13()), (None, None));
}

#[test]
fn an_orcid_is_an_isni_from_a_reserved_block() {
    assert!(Isni::parse("0000-0002-1825-0097").unwrap().is_orcid());
    assert!(!Isni::parse("0000 0001 2281 955X").unwrap().is_orcid());
    assert!(Isni::parse("0000 0001 2281 9550").is_err());
}

#[test]
fn a_number_is_its_scheme_and_body() {
    for (text, scheme, body) in [
        ("9780306406157", Scheme::Isbn, 978_030_640_615),
        ("9790230671187", Scheme::Ismn, 979_023_067_118),
        ("1670620X", Scheme::Issn, 1_670_620),
    ] {
        let number = Number::parse(text).unwrap();
        assert_eq!((number.scheme(), number.body()), (scheme, body));
        assert_eq!(Number::from_body(scheme, body).unwrap().to_string(), text);
    }
    assert_eq!(Number::from_body(Scheme::Isbn, 979_023_067_118), None);
}

#[cfg(feature = "serde")]
#[test]
fn serde_uses_the_canonical_string() {
    let number: Number = serde_json::from_str("\"0-306-40615-2\"").unwrap();
    assert_eq!(serde_json::to_string(&number).unwrap(), "\"9780306406157\"");
    assert!(serde_json::from_str::<Isbn>("\"9780306406158\"").is_err());
}
