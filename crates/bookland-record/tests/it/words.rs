use bookland_record::*;

macro_rules! assert_codes_read_back {
    ($($list:ty),+) => {$(
        for value in <$list>::all() {
            assert_eq!(<$list>::from_code(value.code()), Some(value));
            assert_eq!(value.to_string().parse(), Ok(value));
            assert_eq!(value.label().parse(), Ok(value), "{}", value.label());
            assert_eq!(serde_json::from_value::<$list>(serde_json::json!(value)).unwrap(), value);
            assert_eq!(serde_json::from_value::<$list>(value.code().into()).unwrap(), value);
        }
    )+};
}

#[test]
fn every_code_reads_back_from_its_word_its_label_and_json() {
    assert_codes_read_back!(
        Composition,
        ProductForm,
        FormDetail,
        FeatureKind,
        MeasureKind,
        MeasureUnit,
        Role,
        EditionType
    );
    assert_codes_read_back!(
        PublishingStatus,
        RelationKind,
        Drm,
        Usage,
        Permission,
        UsageUnit,
        Language,
        Country
    );
    assert_eq!(ProductForm::from_code("DG"), None, "only ONIX 2.1 has it");
}

#[test]
fn a_product_gives_back_the_word_that_made_it() {
    for form in Form::all().chain(ProductForm::all().map(Form::from)) {
        assert_eq!(form.word().parse(), Ok(form));
        assert_eq!(form.label().parse(), Ok(form));
        // A pocket size is still a paperback.
        let expected = if form.word() == "mass-market" { Form::PAPERBACK } else { form };
        assert_eq!(Product::in_form(form).named_form(), Some(expected));
    }
}

#[test]
fn forms_are_read_as_people_name_them() {
    let cases = [
        (
            "paperback",
            "Paperback|PB|pbk.|Soft cover|Trade Paperback|nidottu|Taschenbuch|broché|BC|Paperback / softback|Print (paperback)",
        ),
        ("hardback", "HC|Hardcover|hard back|Gebundene Ausgabe|sid."),
        ("epub", "ePub|EPUB 3|E-book (EPUB)|epub ebook"),
        ("pdf", ".pdf|eBook - PDF|PDF version"),
        ("ebook", "e-Book|E-kirja"),
        ("kindle", "Kindle Edition"),
        ("audio-cd", "CD|Audio CD"),
        ("mp3", "Audiobook (MP3)"),
        ("paperback", "Perfect Paperback|Livre broché|Paperback with flaps"),
        ("study-score", "miniature score"),
        ("vocal-score", "piano reduction"),
    ];
    for (word, texts) in cases {
        for text in texts.split('|') {
            assert_eq!(text.parse::<Form>().map(Form::word), Ok(word), "{text}");
        }
    }
    assert!("hardback/paperback".parse::<Form>().unwrap_err().is_ambiguous());
    assert!(
        "paperbak".parse::<Form>().unwrap_err().to_string().ends_with("did you mean paperback?")
    );
}

#[test]
fn a_new_form_replaces_the_old_ones_details() {
    let mut product = Product::in_form(Form::EPUB);
    product.details.push(FormDetail::FIXED_LAYOUT);
    product.set_form(Form::EPUB);
    assert_eq!(product.details, [FormDetail::EPUB, FormDetail::FIXED_LAYOUT]);
    product.set_form(Form::HARDBACK);
    assert_eq!(product, Product::in_form(Form::HARDBACK));
}

#[test]
fn languages_and_countries_are_read_by_code_or_name() {
    let languages = [
        ("fin", "fi|FIN|Finnish|suomi|finska|fi-FI"),
        ("ger", "de|deu|Deutsch|de_AT"),
        ("eng", "en-US|English (UK)|englanti"),
        ("ice", "íslenska|isl"),
        ("nor", "no"),
    ];
    for (code, texts) in languages {
        texts
            .split('|')
            .for_each(|text| assert_eq!(text.parse().map(Language::code), Ok(code), "{text}"));
    }
    for (code, texts) in [
        ("FI", "fi|FIN|Finland|Suomi"),
        ("GB", "UK|U.K.|England"),
        ("US", "USA|United States"),
        ("DE", "Deutschland"),
    ] {
        texts
            .split('|')
            .for_each(|text| assert_eq!(text.parse().map(Country::code), Ok(code), "{text}"));
    }
    for text in ["", "xx", "eng-fin", "fi-en", "fi-sv", "Elvish"] {
        assert!(text.parse::<Language>().is_err(), "{text}");
    }
}

#[test]
fn the_small_parts_read_back_from_one_line() {
    let constraint: Constraint = "copy: 10%".parse().unwrap();
    assert_eq!(constraint.to_string(), "copy: limited, 10 percent");
    assert_eq!("lend: no".parse::<Constraint>().unwrap().permission, Permission::PROHIBITED);
    assert_eq!("height 19,80cm".parse::<Measure>().unwrap().to_string(), "height 19.8 cm");
    for figures in ["1,250.5", "1.250,5", "1\u{a0}250,5", "１２５０．５"] {
        assert_eq!(
            format!("weight {figures} g").parse::<Measure>().unwrap().to_string(),
            "weight 1250.5 g"
        );
    }
    for unclear in ["height 198", "weight 1,250 g", "weight 1.250g"] {
        assert!(unclear.parse::<Measure>().unwrap_err().is_ambiguous(), "{unclear}");
    }
    let line = "9789514596940, hardback, jacket, x2, main: volume 1";
    assert_eq!(line.parse::<Part>().unwrap().to_string(), line);
}

#[test]
fn a_note_in_brackets_may_make_it_another_language() {
    let code = |text: &str| text.parse::<Language>().map(Language::code).ok();
    assert_eq!(code("English (US)"), Some("eng"));
    assert_eq!(code("Greek (Ancient)"), Some("grc"));
    assert_eq!(code("English (Middle, 1100-1500)"), Some("enm"));
    assert_eq!(code("English (and French)"), None);
}
