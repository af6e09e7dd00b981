//! The crate as its callers use it. One test program, so that it is linked once.

mod changes;
mod dates;
mod fields;
mod identity;
mod materials;
mod questions;
mod register;
mod sets;
mod words;

use bookland_record::Record;
use serde_json::{Value, json};

/// A published paperback with all of the minimum metadata, and then `changes` merged into it.
fn book(changes: Value) -> Record {
    let mut record = json!({
        "number": "9789514596933",
        "title": {
            "title": "The Salt Road", "contributors": [{"name": "Ann Example"}], "languages": ["eng"],
            "imprint": {"name": "Tern"}, "publisher": {"name": "Example Press"}, "country": "FI",
        },
        "product": {"form": "paperback", "date": "2020-05-04"},
    });
    merge(&mut record, changes);
    serde_json::from_value(record).expect("a well-formed record")
}

/// Objects merge, and null removes.
fn merge(target: &mut Value, changes: Value) {
    match (target, changes) {
        (Value::Object(target), Value::Object(changes)) => {
            for (key, change) in changes {
                if change.is_null() {
                    target.remove(&key);
                } else {
                    merge(target.entry(key).or_insert(Value::Null), change);
                }
            }
        }
        (target, changes) => *target = changes,
    }
}

fn titled(title: Value) -> Record {
    book(json!({"title": title}))
}

fn made(product: Value) -> Record {
    book(json!({"product": product}))
}
