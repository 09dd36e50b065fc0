//! The API's page for people. All that it says of a route comes from the OpenAPI document.

use actix_web::{HttpRequest, HttpResponse};
use askama::Template;
use serde_json::Value;

use super::example::{Examples, quoted};
use super::schema::{Row, json_of, kind, list, members, rows, text};
use crate::service::Service;
use crate::web::layout::{Layout, html};

#[derive(Template)]
#[template(path = "api.html")]
struct ApiPage<'a> {
    layout: Layout,
    about: &'a str,
    /// The commands that every example expects to have been run.
    preamble: String,
    /// Each tag with its operations.
    groups: Vec<(&'a str, Vec<Operation<'a>>)>,
}

struct Operation<'a> {
    id: &'a str,
    method: String,
    path: &'a str,
    summary: &'a str,
    who: &'a str,
    example: String,
    parameters: Vec<Row>,
    body: Vec<Row>,
    answer: Vec<Row>,
    /// Each status with its meaning and its media types.
    statuses: Vec<(&'a str, &'a str, String)>,
}

impl ApiPage<'_> {
    /// `text` in pieces, each with whether it stood between backticks.
    fn pieces<'t>(&self, text: &'t str) -> Vec<(&'t str, bool)> {
        text.split('`').zip([false, true].into_iter().cycle()).collect()
    }
}

pub(super) fn draw(document: &Value, service: &Service, request: &HttpRequest, layout: Layout) -> HttpResponse {
    let config = service.config();
    let examples = Examples { document, config: &config };
    let mut groups = Vec::<(&str, Vec<_>)>::new();
    for (path, methods) in members(document, "paths") {
        for (method, described) in methods.as_object().into_iter().flatten() {
            let operation = Operation::new(&examples, method, path, described);
            let tag = described["tags"][0].as_str().unwrap_or_default();
            match groups.iter_mut().find(|(known, _)| *known == tag) {
                Some((_, operations)) => operations.push(operation),
                None => groups.push((tag, vec![operation])),
            }
        }
    }
    let url = format!("{}://{}", request.connection_info().scheme(), request.connection_info().host());
    let preamble = format!("URL={}\nTOKEN=stadera_…", quoted(&url));
    html(&ApiPage { layout, about: text(&document["info"], "description"), preamble, groups })
}

impl<'a> Operation<'a> {
    fn new(examples: &Examples<'_>, method: &str, path: &'a str, described: &'a Value) -> Self {
        let document = examples.document;
        let parameter = |parameter: &Value| Row {
            name: text(parameter, "name").into(),
            kind: kind(document, &parameter["schema"]),
            is_required: parameter["required"] == true,
            about: text(parameter, "description").into(),
        };
        let status = |(status, response): (&'a String, &'a Value)| {
            let media_types: Vec<_> = members(response, "content").map(|(name, _)| name.as_str()).collect();
            (status.as_str(), text(response, "description"), media_types.join(", "))
        };
        let mut statuses: Vec<_> = members(described, "responses").map(status).collect();
        statuses.sort();
        let success = statuses.first().map_or("", |(status, ..)| *status);
        let answer = rows(document, json_of(&described["responses"][success]));
        Self {
            id: text(described, "operationId"),
            method: method.to_uppercase(),
            path,
            summary: text(described, "summary"),
            who: text(described, "description"),
            example: examples.command(method, path),
            parameters: list(described, "parameters").iter().map(parameter).collect(),
            body: rows(document, json_of(&described["requestBody"])),
            answer: answer.into_iter().map(|row| Row { is_required: false, ..row }).collect(),
            statuses,
        }
    }
}
