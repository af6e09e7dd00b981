//! ONIX products as records, and back.

use bookland_formats::catalogue::{Blocks, Content, Entry, ExportFormat, Scope};
use bookland_record::{Contributor, Record, Role};
use serde_json::json;

use crate::exchange::{EVERY_ELEMENT, entries, fault, record, records, seen, written};

const OWN: &str = "<ProductIdentifier><ProductIDType>15</ProductIDType>\
                   <IDValue>9780571089895</IDValue></ProductIdentifier>";

fn product(release: &str, elements: &str) -> Entry {
    let feed =
        format!("<ONIXMessage release='{release}'><Product>{elements}</Product></ONIXMessage>");
    entries(feed).remove(0)
}

/// A 2.1 product with a number and a title.
fn older(elements: &str) -> Entry {
    product("2.1", &format!("{OWN}<DistinctiveTitle>Poems</DistinctiveTitle>{elements}"))
}

fn identifier(kind: &str, value: &str) -> String {
    format!(
        "<ProductIdentifier><ProductIDType>{kind}</ProductIDType><IDValue>{value}</IDValue></ProductIdentifier>"
    )
}

#[test]
fn every_element_that_a_record_keeps_is_read() {
    let entry = entries(EVERY_ELEMENT).remove(0);
    assert_eq!(entry.warnings, []);
    let Record { number, title, product } = record(&entry);
    assert_eq!(json!(number), "9789514596933");
    assert_eq!(
        [title.title, title.subtitle, title.volume],
        ["The Heath Shoemakers", "Text & Sound", "2"]
    );
    assert_eq!(
        json!(title.series),
        json!([{"title": "Northern Classics", "number": "12", "issn": "16704312"}])
    );
    let people: Vec<_> =
        title.contributors.iter().map(|it| (it.role, &*it.name, it.corporate)).collect();
    assert_eq!(
        people,
        [
            (Role::AUTHOR, "Äijä Esimerkki", false),
            (Role::TRANSLATOR, "Example Translators", true),
            (Role::EDITOR, "Example Translators", true),
        ]
    );
    assert_eq!(title.contributors[0].inverted_name, "Esimerkki, Äijä");
    assert_eq!(json!(title.contributors[0].orcid), "000000021694233X");
    assert_eq!((title.edition.number, title.edition.types[0].code()), (Some(3), "REV"));
    assert_eq!(json!([title.languages, title.original_languages]), json!([["eng"], ["fin"]]));
    assert_eq!(
        json!(title.publisher),
        json!({"name": "Example Press", "isni": "000000012146438X"})
    );
    assert_eq!(
        [&title.imprint.name, &title.co_publishers[0].name],
        ["Example Classics", "Other Press"]
    );
    assert_eq!(
        json!([title.city, title.country, product.date]),
        json!(["Helsinki", "FI", "2020-03"])
    );
    assert_eq!((product.pages, &*product.intermediary), (Some(245), "Example Conversions"));
    assert_eq!(product.features[0].description, "Contents can be navigated");
    assert_eq!(product.measures[0].value.to_string(), "7.75");
    assert_eq!((product.drm[0].code(), product.constraints[0].limits.len()), ("06", 1));
    let parts: Vec<_> = product.parts.iter().map(|it| (it.primary, it.count)).collect();
    assert_eq!(parts, [(true, None), (false, Some(3))]);
    assert_eq!(json!(product.co_editions), json!([{"number": "9789514596940", "barcoded": true}]));
    assert_eq!(json!(product.parent()), "9789514596964");
    assert_eq!(seen(&entry).len(), 6);
}

#[test]
fn what_is_written_reads_back_the_same() {
    let mut originals = records(EVERY_ELEMENT);
    assert_eq!(originals[3].title.title, "Writing &amp; in HTML");
    for publisher in ["", "Other Press", "A Third Press"] {
        originals[0].product.co_editions[0].publisher = publisher.to_owned();
        for format in [ExportFormat::Onix30, ExportFormat::Onix31] {
            assert_eq!(records(written(&originals, format)), originals);
        }
    }
}

#[test]
fn the_registration_profile_keeps_the_minimum_and_no_more() {
    let full = records(EVERY_ELEMENT).remove(0);
    let sent = records(written(std::slice::from_ref(&full), ExportFormat::Registration)).remove(0);
    assert_eq!(sent.lacks(), []);
    assert_eq!(
        (&sent.title.contributors, &sent.product.constraints),
        (&full.title.contributors, &full.product.constraints)
    );
    assert_eq!((sent.product.relations.len(), sent.product.parent()), (1, full.product.parent()));
    assert_eq!((sent.product.pages, sent.product.status, &*sent.title.city), (None, None, ""));
}

#[test]
fn an_empty_export_is_a_message_with_no_products() {
    let message = written(&[], ExportFormat::Onix31);
    assert!(message.contains("<NoProduct/>"));
    assert_eq!(entries(message), []);
}

#[test]
fn codes_of_the_older_release_become_current_ones() {
    let cases = [
        ("<ProductForm>DG</ProductForm><EpubType>029</EpubType>", "ED", vec!["E101"]),
        ("<ProductForm>VC</ProductForm>", "VJ", vec!["V202"]),
        ("<ProductForm>WW</ProductForm>", "SA", vec![]),
        ("<ProductForm>DO</ProductForm>", "LB", vec![]),
        ("<ProductForm>bb</ProductForm><BookFormDetail>06</BookFormDetail>", "BB", vec!["B501"]),
        (
            "<ProductForm>BC</ProductForm><ProductFormDetail>B407</ProductFormDetail>",
            "BC",
            vec!["B412"],
        ),
    ];
    for (elements, form, details) in cases {
        let product = record(&older(elements)).product;
        assert_eq!(product.form.map(|form| form.code()), Some(form), "{elements}");
        assert_eq!(product.details.iter().map(|it| it.code()).collect::<Vec<_>>(), details);
    }
}

#[test]
fn short_tags_and_the_headers_language_are_read() {
    let feed = "<ONIXmessage><header><m184>fre</m184></header><product><b004>0571089895</b004><b012>BC</b012>\
        <title><b202>01</b202><b203>Esprit, L'</b203><b030>L'</b030><b031>Esprit</b031></title>\
        <contributor><b035>A01</b035><b037>Exemple, Jean</b037></contributor>\
        <contributor><b035>A01</b035><b037>-, -</b037></contributor></product></ONIXmessage>";
    let Record { title, .. } = records(feed).remove(0);
    assert_eq!((&*title.title, title.languages[0].code()), ("L'Esprit", "fre"));
    let author = Contributor {
        inverted_name: "Exemple, Jean".into(),
        ..Contributor::author("Jean Exemple")
    };
    assert_eq!(title.contributors, [author]);
}

#[test]
fn a_person_is_not_taken_for_the_company_named_beside_them() {
    let person = "<PersonName>Ann Example</PersonName>";
    let parted = "<NamesBeforeKey>Ann</NamesBeforeKey><KeyNames>Example</KeyNames>";
    for (names, corporate) in [
        (format!("{person}{parted}<CorporateName>Ann Example</CorporateName>"), false),
        (format!("{person}<CorporateName>Example College</CorporateName>"), false),
        (format!("{person}<CorporateName>Ann Example</CorporateName>"), true),
        (format!("<Name>{person}</Name>"), false),
    ] {
        let title = record(&older(&format!("<Contributor>{names}</Contributor>"))).title;
        let read = &title.contributors[0];
        assert_eq!((&*read.name, read.corporate), ("Ann Example", corporate), "{names}");
    }
}

#[test]
fn dates_are_read_as_far_as_they_are_known() {
    let cases = [
        ("20080701", "2008-07-01"),
        ("20080700", "2008-07"),
        ("20000000", "2000"),
        ("2008-07-10", "2008-07-10"),
    ];
    for (written, date) in cases {
        let entry = older(&format!("<PublicationDate>{written}</PublicationDate>"));
        assert_eq!(json!(record(&entry).product.date), date);
    }
    for unreadable in ["20081345", "03/04/2008"] {
        let entry = older(&format!("<PublicationDate>{unreadable}</PublicationDate>"));
        assert_eq!((record(&entry).product.date, entry.warnings.len()), (None, 1));
    }
}

#[test]
fn a_value_that_cannot_be_used_is_left_out_with_a_warning() {
    let entry = older("<ProductForm>QQ</ProductForm><NumberOfPages>many</NumberOfPages>");
    let places: Vec<_> = entry.warnings.iter().map(|it| json!([it.field, it.text])).collect();
    assert_eq!(places, [json!(["ProductForm", "QQ"]), json!(["NumberOfPages", "many"])]);
    assert_eq!(record(&entry).title.title, "Poems");
}

#[test]
fn the_products_own_number_is_never_guessed() {
    let with = |identifiers: &[(&str, &str)]| {
        let identifiers: String =
            identifiers.iter().map(|(kind, value)| identifier(kind, value)).collect();
        product("2.1", &format!("{identifiers}<DistinctiveTitle>Poems</DistinctiveTitle>"))
    };
    assert_eq!(json!(with(&[("03", "9780571089895")]).number()), "9780571089895");
    assert_eq!(record(&with(&[("03", "3019002489208"), ("01", "0571089895")])).number, None);
    assert!(fault(&with(&[("15", "9780571089890")])).starts_with("IDValue \"9780571089890\""));
    assert_eq!(with(&[("15", "16704312")]).number(), None);

    let two = with(&[("02", "0571089895"), ("15", "9780571242313")]);
    assert!(fault(&two).contains("also gives"));
    assert_eq!(seen(&two), ["9780571089895", "9780571242313"]);
    let one_sound = with(&[("02", "0571089895"), ("15", "9780571089890")]);
    assert_eq!((json!(one_sound.number()), one_sound.warnings.len()), (json!("9780571089895"), 1));
}

#[test]
fn the_notification_says_how_much_is_replaced() {
    let notified = |code: &str, blocks: &str| {
        product("3.0", &format!("<NotificationType>{code}</NotificationType>{OWN}{blocks}"))
    };
    let scope = |entry: Entry| match entry.content {
        Content::Record(_, scope) => scope,
        other => panic!("{other:?}"),
    };
    assert_eq!(scope(notified("03", "<DescriptiveDetail/>")), Scope::Whole);
    let supply = Scope::Blocks(Blocks { supply: true, ..Blocks::default() });
    let related = Scope::Blocks(Blocks { related: true, ..Blocks::default() });
    assert_eq!(scope(notified("04", "<RelatedMaterial/>")), related);
    assert_eq!(scope(notified("03", "<ProductSupply/>")), supply);
    assert!(matches!(notified("05", "").content, Content::Deletion { .. }));
    assert!(fault(&notified("89", "<DescriptiveDetail/>")).contains("test"));
}

#[test]
fn a_product_that_is_cut_off_still_shows_its_numbers() {
    let entry = entries(format!("<ONIXMessage><Product>{OWN}<Title><TitleText>Po")).remove(0);
    assert!(fault(&entry).contains("cut off"));
    assert_eq!(seen(&entry), ["9780571089895"]);
}

#[test]
fn a_unit_repeated_after_the_figure_is_passed_over() {
    let measure = "<Measure><MeasureTypeCode>1</MeasureTypeCode><Measurement>129MM</Measurement>\
                   <MeasureUnitCode>mm</MeasureUnitCode></Measure>";
    assert_eq!(record(&older(measure)).product.measures[0].millimetres(), Some(129.0));
}

#[test]
fn a_product_past_the_limit_is_a_fault_and_its_number_is_seen() {
    for listed in ["<Contributor/>", "<ReplacesISBN/>", "<RelationCode/>"] {
        let entry = older(&listed.repeat(5001));
        assert!(fault(&entry).contains("limit"));
        assert_eq!(seen(&entry), ["9780571089895"]);
    }
}

#[test]
fn a_no_break_space_in_a_schemes_name_changes_nothing() {
    assert_eq!(
        records(EVERY_ELEMENT.replace("Bookland ", "Bookland\u{a0}")),
        records(EVERY_ELEMENT)
    );
}
