//! Holding an API request to what its route declares. A name that is misspelt is refused, since
//! ignoring it could turn a dry run into a real one, or blank what it was meant to set.

use axum::http::StatusCode;
use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::ToSchema;

use super::{Failure, Result, Route, Visit, t};

/// Objects and lists in one JSON body. Two bytes of JSON may stand for a whole empty record.
const MAX_JSON_PARTS: usize = 20_000;

fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

/// The first schema that `is_wanted` among those that `schema` stands for.
fn resolve<'a>(
    schemas: &'a Value,
    schema: &'a Value,
    is_wanted: &impl Fn(&Value) -> bool,
) -> Option<&'a Value> {
    if let Some((_, name)) = schema["$ref"].as_str().and_then(|path| path.rsplit_once('/')) {
        return resolve(schemas, &schemas[name], is_wanted);
    }
    let mut choices = elements(&schema["oneOf"]).iter();
    is_wanted(schema)
        .then_some(schema)
        .or_else(|| choices.find_map(|it| resolve(schemas, it, is_wanted)))
}

/// The path of a member that the schema does not have, with a dot before each name.
fn stranger(schemas: &Value, schema: &Value, value: &Value) -> Option<String> {
    if let Value::Array(items) = value {
        let list = resolve(schemas, schema, &|it| it["items"].is_object())?;
        return items.iter().enumerate().find_map(|(index, item)| {
            Some(format!("[{index}]{}", stranger(schemas, &list["items"], item)?))
        });
    }
    let members = value.as_object()?;
    resolve(schemas, schema, &|it| it["properties"].is_object())?;
    members.iter().find_map(|(name, member)| {
        match resolve(schemas, schema, &|it| it["properties"][name].is_object()) {
            Some(object) => stranger(schemas, &object["properties"][name], member),
            None => Some(String::new()),
        }
        .map(|rest| format!(".{name}{rest}"))
    })
}

impl Visit {
    /// Refuses a parameter that the route lacks, and a word that is not one of its choices.
    pub(crate) fn check_parameters(&self, route: &Route) -> Result<()> {
        for (name, value) in self.query.iter().chain(self.sent.fields.iter()) {
            let method = route.method.as_str().to_ascii_lowercase();
            let declared = elements(&self.app.openapi["paths"][route.path][method]["parameters"]);
            let mut declared = declared.iter().filter(|parameter| parameter["in"] == "query");
            let Some(parameter) = declared.find(|parameter| parameter["name"] == name) else {
                return Err(unknown("unknown-parameter", name));
            };
            let words: Vec<_> = match &parameter["schema"] {
                schema if schema["type"] == "boolean" => vec!["true", "false"],
                schema => elements(&schema["enum"]).iter().filter_map(Value::as_str).collect(),
            };
            let is_known = words.iter().any(|word| word.eq_ignore_ascii_case(value));
            if !(is_known || words.is_empty() || value.is_empty()) {
                return Err(self.refuse(name, t!(self, "api-one-of", words = words.join(", "))));
            }
        }
        Ok(())
    }

    /// The body. Members that only the schema named `echo` has are dropped.
    pub(super) fn json<T: DeserializeOwned + ToSchema>(&self, echo: Option<&str>) -> Result<T> {
        let mut body = self.json_body()?;
        let schemas = &self.app.openapi["components"]["schemas"];
        if let Some((echo, members)) = echo.zip(body.as_object_mut()) {
            let has = |schema: &str, name: &str| schemas[schema]["properties"][name].is_object();
            members.retain(|name, _| has(&T::name(), name) || !has(echo, name));
        }
        if let Some(path) = stranger(schemas, &schemas[&*T::name()], &body) {
            return Err(unknown("unknown-member", path.trim_start_matches('.')));
        }
        serde_path_to_error::deserialize(&body).map_err(|error| {
            let (path, cause) = (error.path().to_string(), error.inner().to_string());
            let missing = cause.strip_prefix("missing field `").and_then(|it| it.strip_suffix('`'));
            let field = missing.map_or(path.clone(), |name| format!("{path}.{name}"));
            match field.trim_start_matches('.') {
                "" => Failure::invalid(&cause),
                field => Failure::invalid(&cause).at(field),
            }
        })
    }

    fn json_body(&self) -> Result<Value> {
        let media_type = self.header("content-type").split(';').next().unwrap_or_default();
        if !media_type.trim().to_ascii_lowercase().ends_with("json") {
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "json-needed"));
        }
        let body = self.sent.bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&self.sent.bytes);
        if body.iter().filter(|byte| matches!(byte, b'{' | b'[')).count() > MAX_JSON_PARTS {
            return Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, "too-many-parts"));
        }
        serde_json::from_slice(body)
            .map_err(|error| Failure::worded(StatusCode::BAD_REQUEST, "malformed-json", error))
    }
}

fn unknown(code: &'static str, name: &str) -> Failure {
    Failure::new(StatusCode::UNPROCESSABLE_ENTITY, code).at(name)
}
