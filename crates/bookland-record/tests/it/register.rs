//! The minimum metadata (manual, section 8), and the record as it is stored.

use bookland_record::{Contributor, Lack, Record};
use serde_json::{Value, json};

use crate::{book, made, titled};

#[test]
fn each_needed_element_is_missed_and_no_other() {
    assert_eq!(book(json!({})).lacks(), []);
    let cases = [
        (book(json!({"number": null})), Lack::Number),
        (made(json!({"form": null})), Lack::Form),
        (made(json!({"form": "00"})), Lack::Form),
        (titled(json!({"title": null})), Lack::Title),
        (titled(json!({"edition": {"types": ["revised"]}})), Lack::EditionNumber),
        (titled(json!({"languages": null})), Lack::Language),
        (titled(json!({"imprint": null})), Lack::Imprint),
        (titled(json!({"publisher": null})), Lack::Publisher),
        (titled(json!({"country": null})), Lack::Country),
        (made(json!({"date": null})), Lack::Date),
    ];
    for (record, lack) in cases {
        assert_eq!(record.lacks(), [lack]);
    }
    assert_eq!(titled(json!({"contributors": null})).lacks(), []);
    assert_eq!(made(json!({"date": "2020"})).lacks(), []);
}

/// Registries hold this JSON, so every key and word in it must stay readable.
#[test]
fn stored_json_reads_and_writes_unchanged() {
    let stored: Value = serde_json::from_str(include_str!("stored.json")).unwrap();
    let mut record: Record = serde_json::from_value(stored.clone()).unwrap();
    record.tidy();
    assert_eq!(serde_json::to_value(&record).unwrap(), stored);
    assert_eq!(serde_json::to_string(&Record::default()).unwrap(), "{}");
}

#[test]
fn a_misspelt_key_is_an_error_and_not_lost_data() {
    let error = serde_json::from_value::<Record>(json!({"title": {"subtitel": "x"}})).unwrap_err();
    assert!(error.to_string().contains("subtitel"));
}

#[test]
fn tidying_makes_a_record_valid() {
    let mut record = book(json!({
        "title": {"title": " Cafe\u{301}\n\u{0}Tales ", "languages": ["en", "English"], "contributors": [{"name": " "}]},
        "product": {"composition": "single", "relations": [{"kind": "related", "number": "9789514596933"}]},
    }));
    assert!(record.validate().unwrap_err().to_string().contains("U+000A"));
    record.tidy();
    assert_eq!(record, titled(json!({"title": "Café Tales", "contributors": null})));
    assert_eq!(record.validate(), Ok(()));
}

#[test]
fn sizes_are_limited_in_characters_and_entries() {
    assert_eq!(titled(json!({"title": "ä".repeat(2000)})).validate(), Ok(()));
    let long = titled(json!({"title": "ä".repeat(2001)})).validate().unwrap_err();
    assert_eq!(long.to_string(), "title: has 2001 characters; shorten it to 2000");
    let mut crowded = book(json!({}));
    crowded.title.contributors = vec![Contributor::author("A"); 1001];
    assert_eq!(crowded.validate().unwrap_err().problems[0].field, "contributors");
}
