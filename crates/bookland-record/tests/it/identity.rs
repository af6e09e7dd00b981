use bookland_record::{Product, Record};
use serde_json::json;

use crate::{book, made, titled};

#[test]
fn a_product_is_recognised_however_it_is_typed() {
    let ours = book(json!({}));
    let again = [
        titled(json!({"title": "salt road, the", "contributors": [{"name": "EXAMPLE, Ann"}]})),
        titled(json!({"contributors": null, "languages": null})),
        made(json!({"date": "2031", "form": "print"})),
    ];
    for record in again {
        assert!(ours.is_same_product(&record) && record.is_same_product(&ours), "{record:?}");
    }
    let others = [
        made(json!({"form": "hardback"})),
        titled(json!({"edition": {"number": 2}})),
        titled(json!({"volume": "2"})),
        titled(json!({"languages": ["fin"]})),
        titled(json!({"contributors": [{"name": "Bo Sample"}]})),
        Record { product: Product::in_form("large print".parse().unwrap()), ..ours.clone() },
    ];
    for record in others {
        assert!(!ours.is_same_product(&record) && !record.is_same_product(&ours), "{record:?}");
    }
    assert!(!Record::default().is_same_product(&Record::default()));
}

#[test]
fn a_mended_title_is_the_same_book_and_a_similar_one_is_not() {
    let differ = |one: &str, other: &str| {
        titled(json!({"title": one})).is_different_book(&titled(json!({"title": other})))
    };
    for (one, other) in [
        ("The Salt Road", "Salt Road"),
        ("The Salt Road", "The Salt Road: A Journey"),
        ("The Salt Road", "The Salt Road (Roads, #1)"),
        ("A Winter Journey", "A Winter Jounrey"),
        ("Seitsemän veljestä", "Seitseman veljesta"),
        ("Salt & Sand", "Salt and Sand"),
        ("", "The Salt Road"),
    ] {
        assert!(!differ(one, other) && !differ(other, one), "{one} / {other}");
    }
    for (one, other) in [
        ("The Salt Road", "Winter Tales"),
        ("Maths 1", "Maths 2"),
        ("Collected Works XVII", "Collected Works XVIII"),
        ("Cats", "Bats"),
        ("Dune", "Dune Messiah"),
        ("Roads: Salt", "Roads: Sand"),
        ("Learn C", "Learn C++"),
        ("春の雪", "奔馬"),
        ("红楼梦上册", "红楼梦下册"),
        ("吾輩は猫である", "続吾輩は猫である"),
        ("Principles of Microeconomics", "Principles of Macroeconomics"),
    ] {
        assert!(differ(one, other) && differ(other, one), "{one} / {other}");
    }
}

#[test]
fn one_title_by_two_authors_is_two_books() {
    let by = |name| titled(json!({"title": "Poems", "contributors": [{"name": name}]}));
    assert!(by("Ann Example").is_different_book(&by("Ann Sample")));
    assert!(!by("Ann Example").is_different_book(&by("Example, A.")));
}

#[test]
fn search_text_is_folded() {
    assert_eq!(
        titled(json!({"title": "Sjálfstætt fólk"})).search_text(),
        "sjalfstaett folk ann example tern example press"
    );
    assert_eq!(bookland_record::fold("हिन्दी, 한국어"), "हिन्दी 한국어");
}
