//! The schemas of a record's two halves. A test holds them against the types themselves.

use bookland_record::{Material, MusicFormat, Product, Title};
use utoipa::openapi::{ArrayBuilder, ObjectBuilder, RefOr, Schema, Type};

use crate::kit::shape::{Known, Shape, words};

fn of_type(kind: Type, about: &str) -> RefOr<Schema> {
    let about = Some(about).filter(|about| !about.is_empty());
    ObjectBuilder::new().schema_type(kind).description(about).into()
}

fn text(about: &str) -> RefOr<Schema> {
    of_type(Type::String, about)
}

fn code(list: u16, example: &str) -> RefOr<Schema> {
    text(&format!("A word such as {example}, or a code of ONIX list {list}."))
}

fn count() -> RefOr<Schema> {
    ObjectBuilder::new().schema_type(Type::Integer).minimum(Some(0)).maximum(Some(u32::MAX)).into()
}

fn flag() -> RefOr<Schema> {
    of_type(Type::Boolean, "")
}

fn amount() -> RefOr<Schema> {
    text("A decimal number, such as 7.75.")
}

fn number() -> RefOr<Schema> {
    text("An ISBN, ISMN or ISSN.")
}

fn list(items: RefOr<Schema>) -> RefOr<Schema> {
    ArrayBuilder::new().items(items).into()
}

/// The first `required` members must be there. Any other is left out when it is blank.
fn object(required: usize, members: Vec<(&str, RefOr<Schema>)>) -> RefOr<Schema> {
    let mut object = ObjectBuilder::new();
    for (index, (name, schema)) in members.into_iter().enumerate() {
        object = object.property(name, schema);
        if index < required {
            object = object.required(name);
        }
    }
    object.into()
}

fn organisation() -> RefOr<Schema> {
    object(0, vec![("name", text("")), ("isni", text(""))])
}

impl Shape for Title {
    const NAME: &str = "Title";

    #[rustfmt::skip]
    fn describe(_: &mut Known) -> RefOr<Schema> {
        let language = || list(text("A code of ISO 639-2/B, such as eng, or a language's name."));
        object(0, vec![
            ("title", text("The main title.")),
            ("subtitle", text("")),
            ("volume", text("Which volume of a multi-volume work it is.")),
            ("series", list(object(0, vec![("title", text("")), ("number", text("")), ("issn", text(""))]))),
            ("contributors", list(object(0, vec![
                ("role", code(17, "author")),
                ("name", text("As on the title page.")),
                ("inverted_name", text("Family name first.")),
                ("corporate", flag()),
                ("isni", text("")),
            ]))),
            ("edition", object(0, vec![
                ("number", count()), ("types", list(code(21, "revised"))), ("statement", text("")),
            ])),
            ("languages", language()),
            ("original_languages", language()),
            ("imprint", organisation()),
            ("publisher", organisation()),
            ("co_publishers", list(organisation())),
            ("city", text("")),
            ("country", text("A code of ISO 3166-1.")),
            ("material", words(Material::ALL)),
        ])
    }
}

impl Shape for Product {
    const NAME: &str = "Product";

    #[rustfmt::skip]
    fn describe(_: &mut Known) -> RefOr<Schema> {
        let (form, details) = (|| code(150, "paperback"), || list(code(175, "epub")));
        object(0, vec![
            ("composition", code(2, "single")),
            ("form", form()),
            ("details", details()),
            ("features", list(object(1, vec![
                ("kind", code(79, "font")), ("value", text("")), ("description", text("")),
            ]))),
            ("music", words(MusicFormat::ALL)),
            ("description", text("Words about the form that no code holds.")),
            ("measures", list(object(3, vec![
                ("kind", code(48, "height")), ("value", amount()), ("unit", code(50, "mm")),
            ]))),
            ("pages", count()),
            ("parts", list(object(0, vec![
                ("number", number()), ("form", form()), ("details", details()),
                ("description", text("")), ("count", count()), ("primary", flag()),
            ]))),
            ("date", text("The date of publication: YYYY, YYYY-MM or YYYY-MM-DD.")),
            ("status", code(64, "forthcoming")),
            ("drm", list(code(144, "watermark"))),
            ("constraints", list(object(2, vec![
                ("usage", code(145, "print")),
                ("permission", code(146, "limited")),
                ("limits", list(object(2, vec![("quantity", amount()), ("unit", code(147, "pages"))]))),
            ]))),
            ("relations", list(object(2, vec![("kind", code(51, "part-of")), ("number", number())]))),
            ("co_editions", list(object(1, vec![
                ("number", number()), ("publisher", text("")), ("barcoded", flag()),
            ]))),
            ("intermediary", text("Who assigned the number, if not the publisher.")),
        ])
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use serde_json::{Value, json};

    use super::*;

    /// Serde lists the members that it expects when it is given one that it does not.
    fn compare(schema: &Value, wrap: &dyn Fn(Value) -> Value, read: &dyn Fn(Value) -> String) {
        if schema["type"] == "array" {
            return compare(&schema["items"], &|item| wrap(json!([item])), read);
        }
        let Some(members) = schema["properties"].as_object() else { return };
        let error = read(wrap(json!({"?": 0})));
        let expected: BTreeSet<_> = error.split('`').skip(3).step_by(2).collect();
        assert_eq!(
            members.keys().map(String::as_str).collect::<BTreeSet<_>>(),
            expected,
            "{error}"
        );
        for (name, member) in members {
            compare(member, &|value| wrap(json!({name: value})), read);
        }
    }

    #[test]
    fn the_schemas_name_every_member_and_no_other() {
        fn error<T: serde::de::DeserializeOwned + std::fmt::Debug>(value: Value) -> String {
            serde_json::from_value::<T>(value).unwrap_err().to_string()
        }
        compare(&json!(Title::describe(&mut Known::new())), &|value| value, &error::<Title>);
        compare(&json!(Product::describe(&mut Known::new())), &|value| value, &error::<Product>);
    }
}
