//! The API's schemas. utoipa derives them from the types, and they are made plain here, so that
//! a client's generated code does not change when a type is rearranged.

use serde_json::{Map, Value, json};
use utoipa::ToSchema;
use utoipa::openapi::{Ref, RefOr, Schema};

/// The schemas that have been mentioned so far, by name.
#[derive(Default)]
pub(crate) struct Schemas(Map<String, Value>);

/// A schema that is named by a path, as words and codes are, is written out where it is used.
fn is_listed(name: &str) -> bool {
    !name.contains(['.', ':'])
}

impl Schemas {
    /// A reference to `T`, which is known from now on, with all that it refers to.
    pub(super) fn mention<T: ToSchema>(&mut self) -> RefOr<Schema> {
        let mut found = vec![(T::name().into_owned(), T::schema())];
        T::schemas(&mut found);
        for (name, schema) in found {
            let (schema, known) = (json!(schema), self.0.entry(&name).or_insert(Value::Null));
            debug_assert!(known.is_null() || *known == schema, "two API types are named {name}");
            *known = schema;
        }
        Ref::from_schema_name(T::name()).into()
    }

    /// Those that the document lists by name.
    pub(super) fn listed(&self) -> Map<String, Value> {
        let listed = self.0.iter().filter(|(name, _)| is_listed(name));
        listed.map(|(name, schema)| (name.clone(), self.plain(schema))).collect()
    }

    fn target(&self, schema: &Value) -> Option<(&String, &Value)> {
        self.0.get_key_value(schema["$ref"].as_str()?.rsplit('/').next()?)
    }

    /// A derived schema with its flattened parts merged, and without what only Rust cares about.
    pub(super) fn plain(&self, derived: &Value) -> Value {
        let mut schema = match self.target(derived).filter(|(name, _)| !is_listed(name)) {
            Some((_, target)) => self.plain(target),
            None if derived["allOf"].is_array() => self.merged(&derived["allOf"]),
            None => self.with_plain_parts(derived),
        };
        if let Some(description) = derived["description"].as_str() {
            // A member's own words come before those of its type.
            let of_type = self.target(derived).and(schema["description"].as_str());
            let of_type = of_type.filter(|it| schema["type"] == "string" && *it != description);
            let of_type = of_type.map(|it| format!(" {it}")).unwrap_or_default();
            schema["description"] = json!(prose(description) + &of_type);
        }
        schema
    }

    /// The same for a parameter, which is left out rather than null.
    pub(super) fn of_parameter(&self, derived: &Value) -> Value {
        let is_null = |kind: &Value| kind == "null";
        let mut choices = derived["oneOf"].as_array().into_iter().flatten();
        let mut schema = self.plain(choices.find(|it| !is_null(&it["type"])).unwrap_or(derived));
        let mut kinds = schema["type"].as_array().into_iter().flatten();
        if let Some(kind) = kinds.find(|kind| !is_null(kind)).cloned() {
            schema["type"] = kind;
        }
        if derived["default"].is_number() {
            schema["default"] = derived["default"].clone();
        }
        schema
    }

    fn with_plain_parts(&self, derived: &Value) -> Value {
        let parts = derived.as_object().into_iter().flatten().filter_map(|(key, part)| {
            let part = match (key.as_str(), part) {
                // A later release may add members, and a number may need all of its bits.
                ("additionalProperties", Value::Bool(_)) | ("default" | "propertyNames", _) => {
                    return None;
                }
                ("format", _) if part.as_str().is_some_and(|it| it.starts_with("int")) => {
                    return None;
                }
                ("items" | "additionalProperties", _) => self.plain(part),
                ("oneOf", Value::Array(all)) => all.iter().map(|it| self.plain(it)).collect(),
                ("properties", Value::Object(members)) => {
                    members.iter().map(|(name, it)| (name.clone(), self.plain(it))).collect()
                }
                _ => part.clone(),
            };
            Some((key.clone(), part))
        });
        parts.collect()
    }

    fn merged(&self, parts: &Value) -> Value {
        let (mut members, mut required) = (Map::new(), Vec::new());
        for part in parts.as_array().into_iter().flatten() {
            let part = self.plain(self.target(part).map_or(part, |(_, target)| target));
            members.extend(part["properties"].as_object().cloned().unwrap_or_default());
            required.extend(part["required"].as_array().cloned().unwrap_or_default());
        }
        json!({"type": "object", "properties": members, "required": required})
    }
}

/// A doc comment as a client's programmer would read it.
pub(super) fn prose(doc: &str) -> String {
    let doc = doc.replace('\n', " ").replace("[`", "`").replace("`]", "`");
    let sentences = doc.split_inclusive(". ").map(|it| match it.strip_prefix("`None`") {
        Some(rest) => format!("Null{rest}"),
        None => it.replace("`None`", "null"),
    });
    sentences.collect()
}
