//! JSON of every shape, and JSON in a column.

use bookland_audit::{Accept, Options};
use bookland_formats::table;
use bookland_id::Form;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::support::{Checked, check, fix, fix_with, input, try_check};

const A: &str = "9780306406157";
const B: &str = "9780571089895";

/// The sheet, record and field of each value.
pub fn placed(checked: &Checked) -> String {
    let [sheets, records, fields] = ["sheet", "record", "field"].map(|key| checked.all(key));
    let place = |at: usize| format!("{} {} {}", sheets[at], records[at], fields[at]);
    (0..sheets.len()).map(place).collect::<Vec<_>>().join("|")
}

/// The same for a sound file, in which `@A` and `@B` stand for ISBNs.
fn places(json: &str) -> String {
    let checked = check(json.replace("@A", A).replace("@B", B));
    assert_eq!(checked.summary.counts.broken, 0, "{json}");
    placed(&checked)
}

#[test]
fn records_are_found_in_any_shape() {
    for (json, expected) in [
        (r#"{"books":[{"isbn":"@A"},{"isbn":"@B"}]}"#, "books 1 isbn|books 2 isbn"),
        ("{\"books\":[\n{\"isbn\":\"@A\"},\n{\"isbn\":\"@B\"}\n]}", "books 1 isbn|books 2 isbn"),
        (
            r#"{"title":"Ours","tags":["a"],"hits":{"n":1,"hits":[{"title":"T","isbn":"@A"}]},"more":"@B"}"#,
            "hits.hits 1 isbn|- 1 more",
        ),
        (r#"{"new":[{"isbn":"@A"}],"old":[{"ean":@B}]}"#, "new 1 isbn|old 1 ean"),
        (r#"{"17":{"isbn":"@A"},"18":{"isbn":"@B"}}"#, "- 1 isbn|- 2 isbn"),
        (r#"{"tides":{"isbn":"@A"},"roads":{"isbn":"@B"}}"#, "- 1 isbn|- 2 isbn"),
        (r#"{"ISBN:@A":{"title":"T"}}"#, "- 1 (key)"),
        (r#"{"n":2,"isbns":{"@A":"Tides","@B":"Roads"}}"#, "isbns 1 (key)|isbns 2 (key)"),
        (r#"{"2019":[{"isbn":"@A"},{"isbn":"@B"}]}"#, "- 1 isbn|- 2 isbn"),
        (r#"{"isbn":{"0":"@A","1":"@B"},"title":{"0":"T","1":"R"}}"#, "isbn 1 isbn|isbn 2 isbn"),
        ("// Ours\n```json\n{\"b\":[{\"isbn\":\"@A\"}]}\n```\n", "b 1 isbn"),
        ("```\n{\"isbn\":\"@A\"}\n{\"isbn\":\"@B\"}\n```\n", "- 2 isbn|- 3 isbn"),
        (r#"["@A", @B]"#, "- 1 value|- 2 value"),
        (r#"{"isbns":["@A","@B"]}"#, "isbns 1 isbns|isbns 2 isbns"),
        (r#"[["T","@A"],["R","@B"]]"#, "- 1 B|- 2 B"),
        ("[\"T\",\"@A\"]\n[\"R\",\"@B\"]", "- 1 B|- 2 B"),
        (r#"{"values":[["Stock"],["title","isbn"],["T","@A"]]}"#, "values 3 isbn"),
        (r#"{"columns":["title","isbn"],"data":[["T","@A"]]}"#, "data 1 isbn"),
        (r#"[{"page":1},[{"isbn":"@A"}]]"#, "- 2 isbn"),
        (r#"{"title":"T","isbn":["@A","@B"],"by":[{"name":"N"}]}"#, "- 1 isbn|- 1 isbn"),
        ("{\n\"a\":[{\"isbn\":\"@A\"}]\n}\n{\n\"isbn\":\"@B\"\n}", "- 1 a.isbn|- 2 isbn"),
        ("{\"a\":[{\"isbn\":\"@A\"}]}\n{\"isbn\":\"@B\"}", "- 1 a.isbn|- 2 isbn"),
        (r#"[{"editions":{"@A":{"isbn":"@B"}}}]"#, "- 1 editions.(key)|- 1 editions.*.isbn"),
        (
            r#"{"items":[{"ids":[{"type":"ISBN_10","identifier":"0306406152"},{"type":"OTHER","identifier":"1"}]}]}"#,
            "items 1 ids.ISBN_10",
        ),
    ] {
        assert_eq!(places(json), expected, "{json}");
    }
}

#[test]
fn a_collection_longer_than_any_record_may_be_is_read_record_by_record() {
    let text = "x".repeat(2000);
    let records = |keyed: bool| {
        let key = |n| if keyed { format!("\"book-{n}\":") } else { String::new() };
        let record = |n| format!(r#"{}{{"isbn":"{A}","text":"{text}"}}"#, key(n));
        (0..1200).map(record).collect::<Vec<_>>().join(",")
    };
    let (array, keyed) = (records(false), records(true));
    for json in [
        format!(r#"{{"response":{{"n":1,"docs":[{array}],"next":"{B}"}}}}"#),
        format!(r#"{{"others":[{}],"docs":[{array}],"next":"{B}"}}"#, array.replace(A, "")),
        format!(r#"[{{"type":"header"}},{{"data":[{array}],"next":"{B}"}}]"#),
        format!(r#"{{"books":{{{keyed}}},"next":"{B}"}}"#),
    ] {
        let checked = check(&json);
        let records: Vec<_> = checked.findings.iter().filter(|it| it["field"] == "isbn").collect();
        assert_eq!((records.len(), checked.findings.len()), (1200, 1201), "{}", &json[..30]);
        assert_eq!(records[1199]["record"], 1200);
    }
}

#[test]
fn ids_deep_inside_make_few_columns() {
    let slug = |n: u32| n.to_string().bytes().map(|d| char::from(d + 49)).collect::<String>();
    let record = |n| format!("{{\"copies\":{{\"{}\":{{\"isbn\":\"{A}\"}}}}}}\n", slug(n));
    let checked = check((0..3000).map(record).collect::<String>());
    assert_eq!((checked.findings.len(), checked.columns().len()), (3000, 51));
}

#[test]
fn damage_is_reported_once_and_hides_no_other_record() {
    for json in [
        r#"{"books":[{"isbn":"@A"},{"isbn":,},{"isbn":"@A"}]}"#,
        r#"{"books":[{"isbn":"@A"},{"isbn":"@A"},{"isbn":"97"#,
        r#"{"books":[{"isbn":"@A"},{"isbn":"@A"}"#,
        r#"{"n":oops,"books":[{"isbn":"@A"},{"isbn":"@A"}]}"#,
        r#"["@A","@A","97"#,
    ] {
        let counts = check(json.replace("@A", A)).summary.counts;
        assert_eq!((counts.valid, counts.broken), (2, 1), "{json}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    for json in ["[".repeat(500), "{\"a\":".repeat(500) + "1" + &"}".repeat(500)] {
        let error = try_check(json, &Options::default()).err().unwrap().to_string();
        assert!(error.contains("nested 128 or more deep"), "{error}");
    }
}

#[test]
fn a_collection_is_chosen_as_a_sheet() {
    let json = format!(r#"{{"new":[{{"isbn":"{A}"}}],"old":[{{"isbn":"{B}"}}]}}"#);
    let mut options = Options::default();
    for sheet in ["Old", "2"] {
        options.sheet = Some(sheet.into());
        assert_eq!(try_check(&json, &options).unwrap().all("id"), [B]);
    }
    options.sheet = Some("all".into());
    let error = try_check(&json, &options).err().unwrap().to_string();
    assert!(error.ends_with(r#"choose from ["new", "old"]"#), "{error}");
}

#[test]
fn json_in_a_column_is_read_beside_the_other_columns() {
    assert_eq!(
        places("/b/1\t{\"t\": \"a, b\", \"isbn_13\": [\"@A\"]}\n/b/2\t{\"ids\": {\"isbn\": @B}}\n"),
        "- 1 B.isbn_13|- 2 B.ids.isbn"
    );
    assert_eq!(
        places("Stock\n\nean,data\n@A,\n@B,\"{\"\"isbn\"\":\"\"@B\"\"}\"\n"),
        "- 4 ean|- 5 ean|- 5 data.isbn"
    );
    let damaged = format!("isbn\tdata\n{A}\t{{\"a\":1}}\n{B}\t{{\"a\":\n{A}\t{{\"a\":1}}\n");
    let summary = check(&damaged).summary;
    assert_eq!((summary.records, summary.counts.valid, summary.counts.broken), (3, 3, 1));
    assert_eq!(fix(&damaged), damaged);
}

#[test]
fn json_in_a_column_is_mended_byte_for_byte() {
    let mut options = Options::default();
    options.accept = Accept::Likely;
    let fix = |file: &str| String::from_utf8(fix_with(file, &options)).unwrap();
    for file in [
        "1\t{\"t\": \"\\u00e9 439023483\",  \"isbn\": [\"0-306-40615-2\", \"@\"]}\r\n",
        "1\t{\"isbn\": \"\\u00a0@ \\u0028pbk.)\"}\n",
        "isbn,data\n@,\"{\"\"t\"\":\"\"é\"\",\"\"isbn\"\":\"\"@\"\"}\"",
        "data;isbn\n\n\"[{\"\"isbn\"\":\"\"@\"\"}]\";@\n",
    ] {
        assert_eq!(fix(&file.replace('@', "439023483")), file.replace('@', "0439023483"));
    }
    assert_eq!(fix("1\t{\"isbn\":439023483}\n"), "1\t{\"isbn\":\"0439023483\"}\n");

    options.form = Some(Form::Isbn13);
    let legacy =
        fix_with(b"1\t{\"t\":\"caf\xe9\",\"isbn\":[8439720718,\"0306406152\"]}\n", &options);
    assert_eq!(legacy, b"1\t{\"t\":\"caf\xe9\",\"isbn\":[9788439720713,\"9780306406157\"]}\n");
}

fn any_json() -> impl Strategy<Value = Value> {
    let leaf = prop::sample::select(vec![Value::from(A), "a \"]}".into(), 7.into(), Value::Null]);
    let key = || "isbn|title|columns|type|value|[a-c]|[0-9]|[0-9]{6}|9780306406157";
    leaf.prop_recursive(5, 60, 5, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(Value::from),
            prop::collection::vec((key(), inner), 0..5).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1000, ..Default::default() })]

    #[test]
    fn every_isbn_in_any_document_reaches_a_cell_once(value in any_json(), is_pretty: bool) {
        let json = if is_pretty { format!("{value:#}") } else { value.to_string() };
        let mut count = 0;
        table::read(input(&json), &table::Options::default(), |sheet| {
            while let Some(row) = sheet.next_row()? {
                count += (0..row.width()).map(|at| row.text(at).matches(A).count()).sum::<usize>();
            }
            Ok(())
        })?;
        prop_assert_eq!(count, json.matches(A).count(), "{}", json);
    }
}
