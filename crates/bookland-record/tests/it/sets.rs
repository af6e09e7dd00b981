//! Sets, shared publications, a number's life and its display (manual, sections 6.5 to 7.8 and 13).

use bookland_id::{Ranges, Scheme};
use bookland_record::advisor::Advice;
use bookland_record::{Product, Record, Situation, copyright_lines};
use serde_json::json;

use crate::{book, made};

fn numbered(number: &str, form: &str) -> Record {
    let product = Product::in_form(form.parse().expect("a form"));
    Record { product, ..book(json!({"number": number})) }
}

fn lines(records: &[Record]) -> Vec<String> {
    copyright_lines(records, Ranges::BUNDLED)
}

#[test]
fn formats_are_listed_as_in_the_manuals_example() {
    let forms = [
        ("9789514596933", "hardback"),
        ("9789514596940", "paperback"),
        ("9789514596957", "pdf"),
        ("9789514596964", "epub"),
    ];
    assert_eq!(
        lines(&forms.map(|(number, form)| numbered(number, form))),
        [
            "ISBN 978-951-45-9693-3 (hardback)",
            "ISBN 978-951-45-9694-0 (paperback)",
            "ISBN 978-951-45-9695-7 (PDF)",
            "ISBN 978-951-45-9696-4 (EPUB)"
        ]
    );
}

#[test]
fn music_and_serials_get_their_own_labels() {
    assert_eq!(lines(&[numbered("9790230671187", "score")]), ["ISMN 979-0-2306-7118-7 (score)"]);
    assert_eq!(
        lines(&[numbered("1670-4312", "print"), numbered("1670-4320", "online")]),
        ["ISSN 1670-4312 (print)", "ISSN 1670-4320 (online)"]
    );
}

#[test]
fn a_volume_shows_its_sets_number_first() {
    let volume = book(
        json!({"title": {"volume": "1"}, "product": {"relations": [{"kind": "part-of", "number": "9789514596940"}]}}),
    );
    let expected = ["ISBN 978-951-45-9694-0 (set)", "ISBN 978-951-45-9693-3 (volume 1, paperback)"];
    assert_eq!(lines(std::slice::from_ref(&volume)), expected);
    assert_eq!(lines(&[volume.clone(), numbered("9789514596940", "set")]), expected);
    assert_eq!(volume.cautions(), []);
}

#[test]
fn a_set_and_its_volumes_each_need_a_number() {
    assert_eq!(book(json!({"title": {"volume": "2"}})).cautions()[0].field, "relations");
    let set = |parts| made(json!({"form": "set", "parts": parts}));
    assert!(
        set(json!([{"form": "hardback", "count": 3}])).cautions()[0].message.contains("sold apart")
    );
    assert!(set(json!([{"number": "9789514596933"}])).validate().is_err());
}

#[test]
fn a_pack_qualifies_by_its_main_item_and_the_others_get_no_isbn() {
    let pack = |main, other| {
        made(json!({"form": "set", "parts": [{"form": main, "primary": true}, other]}))
    };
    let with_toy = pack("hardback", json!({"form": "toy"}));
    assert_eq!((with_toy.check_eligible(Scheme::Isbn), with_toy.cautions()), (Ok(()), vec![]));
    assert!(pack("game", json!({"form": "pamphlet"})).check_eligible(Scheme::Isbn).is_err());
    let numbered_toy = pack("hardback", json!({"form": "toy", "number": "9789514596940"}));
    assert_eq!(numbered_toy.cautions()[0].section.map(|it| it.number()), Some("6.6"));
}

#[test]
fn formats_sold_together_share_a_line() {
    let bundle = made(json!({"form": "download", "details": ["epub", "pdf"]}));
    assert_eq!(lines(&[bundle]), ["ISBN 978-951-45-9693-3 (EPUB and PDF)"]);
}

#[test]
fn all_co_publishers_are_shown_and_one_is_barcoded() {
    let other = json!({"number": "9780571089895", "publisher": "Other Press", "barcoded": true});
    let joint = made(json!({"co_editions": [other]}));
    assert_eq!(joint.product.barcoded_instead(), "9780571089895".parse().ok());
    assert_eq!(book(json!({})).product.barcoded_instead(), None);
    assert_eq!(
        lines(&[joint]),
        [
            "ISBN 978-951-45-9693-3 (paperback, Example Press)",
            "ISBN 978-0-571-08989-5 (paperback, Other Press)"
        ]
    );
    let two = made(json!({"co_editions": [other, {"number": "9789514596940", "barcoded": true}]}));
    assert!(two.validate().unwrap_err().to_string().contains("section 7.2"));
}

#[test]
fn a_distributor_shows_the_original_number_too() {
    let imported = made(json!({"relations": [{"kind": "original", "number": "9780571089895"}]}));
    assert_eq!(lines(&[imported])[1], "ISBN 978-0-571-08989-5 (original publisher)");
}

#[test]
fn each_situation_gets_the_manuals_rule() {
    let rules = [
        ("set", "6.5", "each volume its own"),
        ("pack", "6.6", "main item qualifies"),
        ("bundle", "13.1", "one ISBN"),
        ("co-edition", "7.2", "only one goes in the barcode"),
        ("offices", "7.6", "one ISBN"),
        ("out of print", "7.8", "Never"),
        ("error", "7.8", "report it"),
        ("resell", "7.7", "cannot be sold"),
        ("takeover", "7.4", "unused numbers"),
        ("bought-rights", "7.5", "until you reprint"),
        ("backlist", "7.1", "each of them"),
        ("intermediary", "9.3", "publisher should supply"),
        ("display", "13.1", "9 points"),
    ];
    for (word, section, gist) in rules {
        let advice = Advice::from(word.parse::<Situation>().unwrap());
        assert_eq!(advice.section.number(), section);
        assert!(advice.summary.contains(gist), "{}", advice.summary);
    }
}
