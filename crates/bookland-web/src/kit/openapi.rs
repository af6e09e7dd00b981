//! The OpenAPI document, gathered from the routes.

use serde_json::{Value, json};
use utoipa::{PartialSchema, ToSchema};

use super::failure::Problem;
use super::{Access, Routes};

pub(crate) fn document(routes: &Routes) -> Value {
    let problem = json!({"$ref": "#/components/responses/Problem"});
    let mut paths = json!({});
    for route in &routes.all {
        let Some(operation) = &route.operation else { continue };
        let mut operation = json!(operation);
        operation["responses"]["4XX"] = problem.clone();
        operation["responses"]["5XX"] = problem.clone();
        operation["security"] = match route.access {
            Access::Always | Access::Public | Access::Applicant => json!([{}, {"token": []}]),
            _ => json!([{"token": []}]),
        };
        paths[route.path][route.method.as_str().to_ascii_lowercase()] = operation;
    }
    let mut schemas = json!({Problem::name(): Problem::schema()});
    for (name, schema) in &routes.schemas {
        let (known, schema) = (&mut schemas[name], json!(schema));
        debug_assert!(known.is_null() || *known == schema, "two API types are named {name}");
        *known = schema;
    }
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Bookland",
            "version": "1",
            "description": "Issues, registers, prints and checks ISBNs, ISMNs and ISSNs.",
        },
        "paths": paths,
        "components": {
            "schemas": schemas,
            "responses": {"Problem": {
                "description": "The request failed, and nothing was changed.",
                "content": {"application/problem+json": {
                    "schema": {"$ref": "#/components/schemas/Problem"},
                }},
            }},
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    })
}
