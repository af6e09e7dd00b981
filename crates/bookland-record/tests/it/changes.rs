//! When a new ISBN is needed (manual, sections 6.1 to 6.3, 7.3, 9.3 and 10).

use bookland_record::Need::{Depends, No, Optional, Required};
use bookland_record::Novelty::{Edition, Format};
use bookland_record::{Change, Comparison, Policy, Record, compare_edit, compare_products};
use jiff::civil::{Date, date};
use serde_json::json;

use crate::{book, made, titled};

const TODAY: Date = date(2026, 6, 15);

fn edit(before: &Record, after: &Record) -> Comparison {
    compare_edit(before, after, TODAY, Policy::default())
}

#[test]
fn every_change_gets_the_manuals_answer() {
    let answers = [
        (
            Required,
            "title, language, publisher, author, text, form, form detail, size, typeface, accessibility, \
            usage constraints, rental period, platform DRM, facsimile, library scan, distributor title page, contents",
        ),
        (
            Depends,
            "subtitle, EPUB 2 to EPUB 3, imprint, DRM, translator, pages, unpublished, typesetting",
        ),
        (Optional, "cover design, cover colour, tie-in"),
        (
            No,
            "price, reprint, misprints, marketing, seller, POD trim, watermark, buyer's choice, metadata, new printer",
        ),
    ];
    let mut asked = std::collections::BTreeSet::new();
    for (need, changes) in answers {
        for word in changes.split(", ") {
            let ruling = word.parse::<Change>().unwrap().ruling();
            assert_eq!(ruling.verdict.need, need, "{word}");
            assert_eq!(ruling.question.is_some(), need == Depends, "{word}");
            if need == Depends {
                assert_eq!(
                    (ruling.answered(true).verdict.need, ruling.answered(false).verdict.need),
                    (Required, No)
                );
            }
            asked.insert(ruling.change);
        }
    }
    assert_eq!(asked.len(), Change::ALL.len());
}

#[test]
fn edits_to_a_published_title_are_judged() {
    let cases = [
        (json!({"title": "The Sand Road"}), Required),
        (json!({"title": "THE SALT ROAD."}), No),
        (json!({"languages": ["fin"]}), Required),
        (json!({"publisher": {"name": "Other Press"}}), Required),
        (json!({"imprint": {"name": "Gull"}}), Required),
        (json!({"contributors": [{"name": "Bo Sample"}]}), Required),
        (json!({"contributors": [{"name": "Example, Ann"}]}), No),
        (json!({"contributors": [{"name": "Ann Example"}, {"name": "Bo Sample"}]}), Required),
        (
            json!({"contributors": [{"name": "Ann Example"}, {"name": "Bo Sample", "role": "translator"}]}),
            No,
        ),
        (json!({"edition": {"number": 2}}), Required),
        (json!({"edition": {"number": 1}}), No),
        (json!({"subtitle": "A Journey", "series": [{"title": "Roads"}], "city": "Oulu"}), No),
    ];
    for (change, need) in cases {
        let comparison = edit(&titled(json!({})), &titled(change.clone()));
        assert_eq!(comparison.need(), need, "{change}");
        assert_eq!(comparison.makes(), (need == Required).then_some(Edition), "{change}");
    }
    assert_eq!(
        edit(&titled(json!({"subtitle": "A Novel"})), &titled(json!({"subtitle": "A Memoir"})))
            .need(),
        Depends
    );
    assert_eq!(
        edit(&titled(json!({"title": "Learn C"})), &titled(json!({"title": "Learn C++"}))).need(),
        Required
    );
}

#[test]
fn edits_to_a_published_product_are_judged() {
    let file = |format| json!({"form": "download", "details": [format]});
    let feature = |kind, words| json!({"features": [{"kind": kind, "description": words}]});
    let height =
        |value, unit| json!({"measures": [{"kind": "height", "value": value, "unit": unit}]});
    let drm = |kind| json!({"drm": [kind]});
    let rental = |days| json!({"constraints": [{"usage": "rental", "permission": "limited", "limits": [{"quantity": days, "unit": "days"}]}]});
    let cases = [
        (json!({"form": "hardback"}), json!({"form": "paperback"}), Required),
        (json!({"form": "audio-cd"}), json!({"form": "audio-download"}), Required),
        (json!({"form": "print"}), json!({"form": "paperback"}), No),
        (json!({"form": "ebook"}), file("epub"), No),
        (file("pdf"), file("epub"), Required),
        (height(198, "mm"), height(234, "mm"), Required),
        (height(198, "mm"), height(203, "mm"), No),
        (height(229, "mm"), height(9, "in"), No),
        (feature("font", "Garamond"), feature("font", "Dyslexie"), Required),
        (feature("format-version", "2"), feature("format-version", "3"), Depends),
        (feature("cover-colour", "red"), feature("cover-colour", "blue"), Optional),
        (rental(90), rental(180), Required),
        (drm("none"), drm("watermark"), No),
        (drm("adobe"), drm("lcp"), Depends),
        (drm("none"), drm("apple"), Required),
        (json!({}), rental(90), No),
        (json!({}), json!({"status": "out-of-print", "date": "2020-06-01"}), No),
    ];
    for (before, after, need) in cases {
        let comparison = edit(&made(before.clone()), &made(after.clone()));
        assert_eq!(comparison.need(), need, "{before} -> {after}");
        assert_eq!(comparison.makes(), (need >= Depends).then_some(Format), "{before} -> {after}");
    }
}

#[test]
fn before_publication_a_record_is_freely_edited() {
    let before = made(json!({"date": "2027"}));
    let after = book(json!({"title": {"title": "Another"}, "product": {"form": "hardback"}}));
    assert_eq!(edit(&before, &after).differences, []);
}

#[test]
fn two_edits_cannot_do_what_one_may_not() {
    let published = book(json!({}));
    assert_eq!(edit(&published, &titled(json!({"title": null}))).need(), Required);
    assert_eq!(edit(&published, &made(json!({"form": "print"}))).need(), Required);
    assert_eq!(edit(&made(json!({"pages": 320})), &made(json!({"pages": null}))).need(), Depends);
    for unpublished in
        [json!({"date": "2030"}), json!({"date": null}), json!({"status": "cancelled"})]
    {
        assert_eq!(edit(&published, &made(unpublished)).need(), Depends);
    }
}

#[test]
fn an_agency_may_waive_the_imprint_rule_but_not_the_publishers() {
    let waived = |after| {
        compare_edit(&book(json!({})), &titled(after), TODAY, Policy { waives_imprint_rule: true })
            .need()
    };
    assert_eq!(waived(json!({"imprint": {"name": "Gull"}})), No);
    assert_eq!(waived(json!({"publisher": {"name": "Gull"}})), Required);
}

#[test]
fn between_two_products_what_only_one_has_is_a_difference() {
    let plain = book(json!({}));
    let accessible = made(json!({"features": [{"kind": "accessibility", "value": "14"}]}));
    assert_eq!(compare_products(&plain, &accessible).need(), Required);
    assert_eq!(compare_products(&plain, &titled(json!({"subtitle": "A Mystery"}))).need(), Depends);
    assert_eq!(compare_products(&plain, &titled(json!({"languages": null}))).need(), No);
}

#[test]
fn publication_follows_the_date_and_the_status() {
    let cases = [
        (Some("2026-06-15"), None, true),
        (Some("2026-06-16"), None, false),
        (Some("2026"), None, true),
        (Some("2026"), Some("forthcoming"), false),
        (Some("2025"), Some("forthcoming"), true),
        (Some("2025"), Some("cancelled"), false),
        (Some("2027"), Some("published"), false),
        (None, Some("published"), true),
        (None, Some("out-of-print"), true),
        (None, None, false),
    ];
    for (date, status, expected) in cases {
        let record = made(json!({"date": date, "status": status}));
        assert_eq!(record.product.is_published(TODAY), expected, "{date:?} {status:?}");
    }
}

#[test]
fn punctuation_inside_a_word_or_between_initials_is_no_change() {
    let named = |title, name| titled(json!({"title": title, "contributors": [{"name": name}]}));
    let before = named("E-mail in the U.S.A. 1.1", "J.K. Example");
    assert_eq!(edit(&before, &named("Email in the USA 1.1", "Example, JK")).need(), No);
    assert_eq!(edit(&before, &named("Email in the USA 11", "JK Example")).need(), Required);
    assert_eq!(edit(&before, &named("Email in the USA 1.1", "J. Example")).need(), Required);
}
