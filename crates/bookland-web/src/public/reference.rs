//! The API's reference, written out from its OpenAPI document.

use std::collections::BTreeMap;

use maud::{Markup, html};
use serde_json::Value;

use crate::kit::{Access, Reply, Result, Routes, Tone, Visit, t, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/api", Access::Always, page);
    routes.get("/api/openapi.json", Access::Always, |visit| Reply::json(&visit.app.openapi));
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn elements(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// A description, with what stands between backticks as code.
fn prose(text: &Value) -> Markup {
    let pieces = text.as_str().unwrap_or_default().split('`').enumerate();
    html! { @for (index, piece) in pieces { @if index % 2 == 1 { code { (piece) } } @else { (piece) } } }
}

fn page(visit: &Visit) -> Result {
    let document = &visit.app.openapi;
    let mut groups = BTreeMap::<&str, Vec<Markup>>::new();
    for (path, methods) in members(&document["paths"]) {
        for (method, spec) in members(methods) {
            let tag = spec["tags"][0].as_str().unwrap_or_default();
            groups.entry(tag).or_default().push(operation(visit, method, path, spec));
        }
    }
    let basics = ["api-tokens", "api-errors", "api-lists", "api-retries", "api-edits", "api-names"];
    let basics = basics.map(|id| (id, html! { (t!(visit, &format!("{id}-text"))) }));
    let link = html! { a.button.quiet href="/api/openapi.json" { (t!(visit, "api-document")) } };
    visit.page(t!(visit, "api-reference")).lead(t!(visit, "api-lead")).actions(link).show(html! {
        section.card {
            h2 { (t!(visit, "api-basics")) }
            (ui::facts(visit, &basics))
            pre { "curl '" (visit.absolute("/api/v1/check?value=0-306-40615-2")) "'" }
        }
        nav aria-label=(t!(visit, "api-contents")) { ul.contents {
            @for tag in groups.keys() { li { a href={"#" (tag)} { (tag) } } }
        } }
        @for (tag, operations) in &groups {
            h2 id=(tag) { "/" (tag) }
            @for operation in operations { (operation) }
        }
        h2 { (t!(visit, "api-types")) }
        @for (name, schema) in members(&document["components"]["schemas"]) {
            details.operation {
                summary { code { (name) } }
                // A browser unfolds the details around the target of a link.
                div id={"type-" (name)} {
                    @if schema["description"].is_string() { p { (prose(&schema["description"])) } }
                    (fields(visit, schema))
                }
            }
        }
    })
}

fn operation(visit: &Visit, method: &str, path: &str, spec: &Value) -> Markup {
    let tone = match method {
        "get" => Tone::Info,
        "post" => Tone::Good,
        "delete" => Tone::Bad,
        _ => Tone::Warn,
    };
    let parameters = elements(&spec["parameters"]).map(|parameter| {
        let (name, required) = (parameter["name"].as_str(), parameter["required"] == true);
        row(
            visit,
            name.unwrap_or_default(),
            required,
            &parameter["schema"],
            &parameter["description"],
        )
    });
    let parameters: Vec<_> = parameters.collect();
    let success = members(&spec["responses"]).find(|(status, _)| status.starts_with('2'));
    let answer =
        html! { @if let Some((status, it)) = success { (status) " " (content(visit, it)) } };
    html! {
        details.operation {
            summary {
                (ui::badge(tone, &method.to_uppercase())) code { (path) } " "
                span.muted { (prose(&spec["summary"])) }
            }
            @if spec["description"].is_string() { p { (prose(&spec["description"])) } }
            @if spec["security"][0]["token"].is_null() { p.muted { (t!(visit, "api-open")) } }
            @if !parameters.is_empty() {
                (ui::table(visit, &["api-parameter", "api-type", "api-about"], parameters))
            }
            (ui::facts(visit, &[("api-request", content(visit, &spec["requestBody"])), ("api-answer", answer)]))
        }
    }
}

fn content(visit: &Visit, body: &Value) -> Markup {
    html! { @for (media_type, content) in members(&body["content"]) {
        @if media_type == "application/json" { (kind(visit, &content["schema"])) }
        @else { code { (media_type) } " " }
    } }
}

fn row(visit: &Visit, name: &str, required: bool, schema: &Value, about: &Value) -> Vec<Markup> {
    vec![
        html! { code.number { (name) } @if required { " " small.number { (t!(visit, "api-required")) } } },
        kind(visit, schema),
        prose(about),
    ]
}

fn fields(visit: &Visit, schema: &Value) -> Markup {
    let rows = members(&schema["properties"]).map(|(name, member)| {
        let required = elements(&schema["required"]).any(|known| known == name);
        let about = [member].into_iter().chain(elements(&member["oneOf"]));
        let about = about.map(|schema| &schema["description"]).find(|about| about.is_string());
        row(visit, name, required, member, about.unwrap_or(&Value::Null))
    });
    let rows: Vec<_> = rows.collect();
    html! {
        @if !rows.is_empty() { (ui::table(visit, &["api-member", "api-type", "api-about"], rows)) }
        @else if schema["oneOf"].is_array() || schema["allOf"].is_array() {
            @for part in elements(&schema["oneOf"]).chain(elements(&schema["allOf"])) { (fields(visit, part)) }
        } @else { p { (kind(visit, schema)) } }
    }
}

/// A schema in a few words, with links to the types that it names.
fn kind(visit: &Visit, schema: &Value) -> Markup {
    if let Some((_, name)) = schema["$ref"].as_str().and_then(|path| path.rsplit_once('/')) {
        return html! { a.number href={"#type-" (name)} { (name) } };
    }
    if schema["items"].is_object() {
        return html! { (t!(visit, "api-list-of")) " " (kind(visit, &schema["items"])) };
    }
    if schema["properties"]["next"].is_object() && schema["properties"]["items"].is_object() {
        let item = &schema["properties"]["items"]["items"];
        return html! { (t!(visit, "api-page-of")) " " (kind(visit, item)) };
    }
    let parts = elements(&schema["oneOf"]).chain(elements(&schema["allOf"]));
    let mut parts: Vec<_> = parts.map(|part| kind(visit, part)).collect();
    let words = elements(&schema["enum"]).filter_map(Value::as_str);
    parts.extend(words.map(|word| html! { code.number { (word) } }));
    if parts.is_empty() {
        let types = [&schema["type"]].into_iter().chain(elements(&schema["type"]));
        parts.extend(types.filter_map(Value::as_str).map(|name| html! { span.number { (name) } }));
    }
    html! { @for (index, part) in parts.iter().enumerate() { @if index > 0 { " | " } (part) } }
}
