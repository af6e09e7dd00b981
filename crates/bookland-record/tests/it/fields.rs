//! What follows from a field's declaration.

use bookland_record::{Column, Field, Form, Input, Lack, Product, Record, Typing};
use serde_json::json;

fn set(record: &mut Record, flag: &str, value: &str) {
    let (_, input) = Input::all().find(|(_, input)| input.flag == flag).expect("a flag");
    input.set(record, &[value], Typing::Blind).expect("a value");
}

fn described() -> Record {
    let title = json!({
        "series": [{"title": "First", "number": "3", "issn": "16704312"}, {"title": "Second"}],
        "contributors": [{"name": "Ann Lee", "inverted_name": "Lee, Ann", "isni": "000000012281955X"}],
        "imprint": {"name": "Elm", "isni": "000000012281955X"},
    });
    serde_json::from_value(json!({"title": title})).expect("a record")
}

#[test]
fn a_flag_keeps_what_belongs_to_a_name_that_stays() {
    let mut record = described();
    for (flag, value) in [("series", "First"), ("author", "Ann Lee"), ("imprint", "Elm")] {
        set(&mut record, flag, value);
    }
    assert_eq!(record, described());
    for (flag, value) in [("series", "Third"), ("author", "Bo Day"), ("imprint", "Oak")] {
        set(&mut record, flag, value);
    }
    let changed: Vec<_> = described().changes_to(&record).into_iter().map(|it| it.after).collect();
    assert_eq!(changed, ["Third; Second", "Bo Day (author)", "Oak"]);
}

#[test]
fn a_box_reads_back_what_it_shows() {
    for (_, input) in Input::all() {
        let mut record = described();
        input.set_text(&mut record, &input.text(&described())).unwrap();
        assert_eq!(record, described(), "{}", input.name);
    }
}

#[test]
fn the_declarations_leave_no_gap() {
    let is_typed = |name| name == "form" || Input::all().any(|(_, input)| input.name == name);
    assert!(Lack::ALL.iter().all(|lack| *lack == Lack::Number || is_typed(lack.word())));
    for field in Field::all() {
        assert_eq!(Field::all().filter(|other| other.name == field.name).count(), 1);
        assert!(field.column == Column::Special || !field.inputs.is_empty(), "{field:?}");
    }
}

#[test]
fn each_form_keeps_what_fits_it() {
    let mut shared = Record::default();
    let values =
        [("measure", "height 198 mm"), ("drm", "adobe"), ("pages", "90"), ("detail", "jacket")];
    values.into_iter().for_each(|(flag, value)| set(&mut shared, flag, value));
    let has = |words: &[&str]| {
        let forms: Vec<Form> = words.iter().map(|word| word.parse().unwrap()).collect();
        let fields = |it: &Product| {
            let has_jacket = it.details.contains(&shared.product.details[0]);
            [!it.measures.is_empty(), !it.drm.is_empty(), it.pages.is_some(), has_jacket]
                .map(u8::from)
        };
        shared.product.in_forms(&forms, &[], |_| {}).iter().map(fields).collect::<Vec<_>>()
    };
    assert_eq!(
        has(&["hardback", "epub", "audio-download"]),
        [[1, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 0]]
    );
    assert_eq!(has(&["hardback"]), [[1, 1, 1, 1]]);
}

#[test]
fn an_instrument_goes_to_its_part_alone() {
    let named = |description: &str, instruments: &[String]| {
        let shared = Product { description: description.into(), ..Product::default() };
        let products =
            shared.in_forms(&["score".parse().unwrap(), Form::PART], instruments, |_| {});
        products
            .iter()
            .map(|it| format!("{} {}", it.form_word(), it.description))
            .collect::<Vec<_>>()
    };
    assert_eq!(named("violin", &[]), ["score ", "part violin"]);
    assert_eq!(
        named("", &["viola".into(), "cello".into()]),
        ["score ", "part viola", "part cello"]
    );
}
