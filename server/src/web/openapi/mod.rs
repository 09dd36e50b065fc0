//! The OpenAPI document, written from the route table and the types that each handler takes and gives.
//!
//! Not in the catalogue: the document is for programmers, and is in English like the names that it describes.

mod example;
mod page;
mod schema;
mod signature;

use std::borrow::Cow;
use std::sync::OnceLock;

use actix_web::{HttpRequest, HttpResponse, web};
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value, json};

pub(crate) use signature::{Draft, Gives, Takes};

use super::layout::Layout;
use super::route::Operation;
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::Role;

const ABOUT: &str = "Quantities are decimal strings with the instrument's decimals, and null unless the state is `ok`. \
                     A list gives a page of `items`; pass its `next` as `after` for the following page.";

/// The route of the document that describes `all_routes`, of which it is one itself.
pub(super) fn route(all_routes: fn() -> Vec<Route>) -> Route {
    let serve = move || async move { HttpResponse::Ok().json(written(all_routes)) };
    let route = Route::api_get("/api/v1/openapi.json", Who::Role(Role::Viewer), "Read this document", serve);
    route.answering(&["application/json"])
}

/// The route of the same document as a page.
pub(super) fn page_route(all_routes: fn() -> Vec<Route>) -> Route {
    let draw = move |service: web::Data<Service>, request: HttpRequest, layout: Layout| async move {
        page::draw(written(all_routes), &service, &request, layout)
    };
    Route::get("/api", Who::Role(Role::Viewer), draw)
}

fn written(all_routes: fn() -> Vec<Route>) -> &'static Value {
    static DOCUMENT: OnceLock<Value> = OnceLock::new();
    DOCUMENT.get_or_init(|| document(&all_routes()))
}

fn document(routes: &[Route]) -> Value {
    let settings = SchemaSettings::draft2020_12().with(|all| all.definitions_path = "/components/schemas".into());
    // Spelt out in place, since one type can have two shapes: what may be left out of a request is always in a reply.
    let mut requests = settings.clone().with(|all| all.inline_subschemas = true).into_generator();
    let mut replies = settings.for_serialize().into_generator();
    let mut paths = json!({});
    for route in routes {
        let Some(operation) = &route.operation else { continue };
        let path = route.path;
        let draft = Draft {
            path,
            requests: &mut requests,
            replies: &mut replies,
            parameters: Vec::new(),
            body: None,
            responses: Map::new(),
        };
        paths[path][route.method.as_str().to_lowercase()] = describe(route, operation, draft);
    }
    let token = json!({ "type": "http", "scheme": "bearer", "description": "From `stadera token create`." });
    json!({
        "openapi": "3.1.0",
        "info": { "title": "Stadera", "version": env!("CARGO_PKG_VERSION"), "description": ABOUT },
        "paths": paths,
        "components": { "schemas": replies.take_definitions(true), "securitySchemes": { "token": token } },
    })
}

fn describe(route: &Route, operation: &Operation, mut draft: Draft<'_>) -> Value {
    let (who, security) = match route.who {
        Who::Anyone => ("Needs no token.".into(), json!([])),
        Who::Wall => ("Needs any role, or none where `wall_display` is on.".into(), json!([{ "token": [] }])),
        Who::Role(Role::Operator) => {
            ("Needs the role `operator`, `supervisor` or `admin`.".into(), json!([{ "token": [] }]))
        }
        Who::Either(one, other) => (format!("Needs the role `{one}`, `{other}` or above."), json!([{ "token": [] }])),
        Who::Role(role) => (format!("Needs the role `{role}` or above."), json!([{ "token": [] }])),
    };
    if route.who != Who::Anyone {
        draft.refusal(401, "The token is missing, unknown or revoked.");
    }
    if matches!(route.who, Who::Role(role) | Who::Either(role, _) if role > Role::Viewer) {
        draft.refusal(403, "The token's role is too low.");
    }
    draft.refusal(503, "Storage is failing or the server is busy; the same request may work later.");
    operation.parts.iter().for_each(|part| part(&mut draft));
    let parts = route.path.trim_start_matches("/api/v1").split(|each: char| !each.is_alphanumeric());
    let words: Vec<_> = parts.filter(|word| !word.is_empty()).collect();
    let mut described = json!({
        "operationId": format!("{}_{}", route.method.as_str().to_lowercase(), words.join("_")),
        "tags": [words.first()],
        "summary": operation.summary,
        "description": who,
        "security": security,
        "parameters": draft.parameters,
        "responses": draft.responses,
    });
    if let Some(body) = draft.body {
        described["requestBody"] = body;
    }
    described
}

impl JsonSchema for Problem {
    fn schema_name() -> Cow<'static, str> {
        "Problem".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "A request that was not served, as in RFC 9457.",
            "type": "object",
            "required": ["type", "title", "status", "detail"],
            "properties": {
                "type": { "type": "string" },
                "title": { "type": "string" },
                "status": { "type": "integer" },
                "detail": { "type": "string", "description": "The cause and the cure." },
            },
        })
    }
}
