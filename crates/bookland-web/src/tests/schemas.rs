//! Holds the API's answers against the OpenAPI document.

use serde_json::{Value, json};

use super::Answer;

/// How an answer to the route `line` differs from its schema, if it does.
pub(super) fn mismatch(document: &Value, line: &str, answer: &Answer) -> Option<String> {
    let (method, path) = line.split_once(' ')?;
    let operation = document["paths"].get(path)?;
    let content =
        &operation[method.to_lowercase()]["responses"][answer.status.to_string()]["content"];
    let fault = check(document, &content["application/json"]["schema"], &answer.json()).err()?;
    Some(format!("{line} does not answer as its schema says: {fault}"))
}

fn check(document: &Value, schema: &Value, value: &Value) -> Result<(), String> {
    if let Some(pointer) = schema["$ref"].as_str() {
        return check(document, document.pointer(&pointer[1..]).unwrap(), value);
    }
    if let Some(choices) = schema["oneOf"].as_array() {
        let faults: Vec<_> =
            choices.iter().filter_map(|it| check(document, it, value).err()).collect();
        return if faults.len() < choices.len() { Ok(()) } else { Err(faults.join(", or ")) };
    }
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    };
    let allows = |key: &str, found: &Value| match &schema[key] {
        Value::Null => true,
        Value::Array(allowed) => allowed.contains(found),
        allowed => allowed == found,
    };
    if !(allows("type", &json!(kind)) || value.is_number() && allows("type", &json!("number")))
        || !allows("enum", value)
    {
        return Err(format!("{value} is not {schema}"));
    }
    for item in value.as_array().into_iter().flatten() {
        check(document, &schema["items"], item)?;
    }
    let Some((members, described)) = value.as_object().zip(schema["properties"].as_object()) else {
        return Ok(());
    };
    let mut required =
        schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
    if let Some(name) = required.find(|name| !members.contains_key(*name)) {
        return Err(format!("{name} is missing"));
    }
    members.iter().try_for_each(|(name, member)| {
        let schema = described.get(name).ok_or_else(|| format!("{name} is not described"))?;
        check(document, schema, member).map_err(|fault| format!("{name}: {fault}"))
    })
}

#[test]
fn a_wrong_answer_is_noticed() {
    let schema = json!({"type": "object", "required": ["a"], "properties": {"a": {"type": "array", "items": {"enum": ["x"]}}}});
    let check = |value| check(&Value::Null, &schema, &value);
    assert_eq!(check(json!({"a": ["x"]})), Ok(()));
    for wrong in [json!({}), json!({"a": 1}), json!({"a": ["y"]}), json!({"a": [], "b": 1})] {
        assert!(check(wrong).is_err());
    }
}
