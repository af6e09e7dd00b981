//! The OpenAPI document, gathered from the routes.

use serde_json::{Value, json};
use utoipa::{PartialSchema, ToSchema};

use super::failure::Problem;
use super::schemas::prose;
use super::{Access, Routes};

pub(crate) fn document(routes: &Routes) -> Value {
    let problem = json!({"$ref": "#/components/responses/Problem"});
    let mut paths = json!({});
    for route in &routes.all {
        let Some(operation) = &route.operation else { continue };
        let mut operation = json!(operation);
        for parameter in
            operation.get_mut("parameters").and_then(Value::as_array_mut).into_iter().flatten()
        {
            parameter["schema"] = routes.schemas.of_parameter(&parameter["schema"]);
            if let Some(Value::String(description)) = parameter.get_mut("description") {
                *description = prose(description);
            }
        }
        operation["responses"]["4XX"] = problem.clone();
        operation["responses"]["5XX"] = problem.clone();
        operation["security"] = match route.access {
            Access::Always | Access::Public | Access::Applicant => json!([{}, {"token": []}]),
            _ => json!([{"token": []}]),
        };
        if let Some(role) = least_role(route.access) {
            let before = operation["description"].as_str().map(|text| format!("{text} "));
            operation["description"] = json!(before.unwrap_or_default() + role);
        }
        paths[route.path][route.method.as_str().to_ascii_lowercase()] = operation;
    }
    let mut schemas = routes.schemas.listed();
    schemas.insert(Problem::name().into(), routes.schemas.plain(&json!(Problem::schema())));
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

fn least_role(access: Access) -> Option<&'static str> {
    match access {
        Access::Always | Access::Public | Access::SignedIn => None,
        Access::Applicant => Some("Only in an agency's registry."),
        Access::Owner => Some("For a publisher's owners, and for staff."),
        Access::Staff => Some("For an agency's staff."),
        Access::Administrator => Some("For administrators."),
    }
}
