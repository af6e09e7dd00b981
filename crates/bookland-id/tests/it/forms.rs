use bookland_id::{ConvertError, Doi, Form, Kind, Sgtin, TagOptions, diagnose};

#[test]
fn each_form_is_written_as_its_standard_says() {
    let tag = "urn:epc:tag:sgtin-198:1.9780306.040615.32a%2Fb";
    for (text, form, written) in [
        ("0-8044-2957-X", Form::Isbn13, "9780804429573"),
        ("9780804429573", Form::Isbn10, "080442957X"),
        ("9780804429573", Form::Isbn10Hyphenated, "0-8044-2957-X"),
        ("9780340013816", Form::Sbn, "340013818"),
        ("9791090636071", Form::IsbnA, "10.979.1090636/071"),
        ("0259000X", Form::Urn, "urn:issn:0259-000X"),
        ("9770378595033", Form::Issn, "0378-5955"),
        ("9770378595033", Form::Gtin14, "09770378595033"),
        ("9790260000438", Form::Ismn10, "M-2600-0043-8"),
        ("036000291452", Form::Ean, "0036000291452"),
        ("T0345246801", Form::Hyphenated, "T-034.524.680-1"),
        ("0306406152", Form::DigitalLink, "https://id.gs1.org/01/09780306406157"),
        ("10.1000/a<b>/../é", Form::Url, "https://doi.org/10.1000/a%3Cb%3E/..%2F%C3%A9"),
        (tag, Form::Sgtin198, "363654F14827A9D9B2C2BF100000000000000000000000000000"),
        (tag, Form::ElementString, "(01)09780306406157(21)32a/b"),
        (tag, Form::DigitalLink, "https://id.gs1.org/01/09780306406157/21/32a%2Fb"),
        (tag, Form::Isbn13, "9780306406157"),
        ("(01)09789295055124(21)274877906943", Form::Sgtin96, "302A477CC9CF033FFFFFFFFF"),
        ("(01)00000095010939(21)1", Form::Sgtin, "urn:epc:id:sgtin:00000950.01093.1"),
    ] {
        assert_eq!(diagnose(text).convert(form).unwrap().to_string(), written);
    }
}

#[test]
fn a_form_that_does_not_exist_is_refused() {
    let mut options = TagOptions::default();
    options.serial = Some("007");
    for (text, form, error) in [
        ("9791090636071", Form::Isbn10, ConvertError::NoIsbn10),
        ("9790041811529", Form::Isbn13, ConvertError::WrongKind(Kind::Ismn, Form::Isbn13)),
        ("9786400042628", Form::Hyphenated, ConvertError::UnassignedRange),
        ("19780306406154", Form::Ean, ConvertError::Packaging),
        ("0317-8471", Form::Sgtin, ConvertError::WrongKind(Kind::Issn, Form::Sgtin)),
        ("4006381333931", Form::Sgtin, ConvertError::NoCompanyPrefix),
        ("9780306406157", Form::Sgtin96, ConvertError::SerialTooRich),
        ("9780306406158", Form::Compact, ConvertError::Invalid),
    ] {
        assert_eq!(diagnose(text).convert_with(form, options).unwrap_err(), error, "{text}");
    }
}

#[test]
fn an_sgtin_is_found_among_other_fields() {
    let copy = Sgtin::parse("urn:epc:id:sgtin:9780306.040615.6789").unwrap();
    for text in [
        "(01)09780306406157(10)LOT7(21)6789(17)271231",
        "]d201097803064061571727123110LOT7\u{1d}216789",
        "https://example.com/shop/01/9780306406157/10/LOT7/21/6789?17=271231",
    ] {
        assert_eq!(Sgtin::parse(text), Ok(copy), "{text}");
    }
    for text in [
        "303E54F14827A9C000001A85",
        "urn:epc:tag:sgtin-96:1.9780306.040615.007",
        "(01)09780306406157",
    ] {
        assert!(Sgtin::parse(text).is_err(), "{text}");
    }
}

#[test]
fn dois_ignore_the_case_of_ascii_letters_only() {
    assert_eq!(Doi::parse("10.1000/Abc"), Doi::parse("10.1000/aBC"));
    assert_ne!(Doi::parse("10.1000/É"), Doi::parse("10.1000/é"));
    assert_ne!(Doi::parse("10.1000/%41"), Doi::parse("https://doi.org/10.1000/%41"));
}
