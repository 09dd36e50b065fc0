//! What a handler's arguments and result say about its route. A handler whose types say nothing does not compile.
//!
//! Not in the catalogue: these are the words of the OpenAPI document.

use actix_web::{HttpRequest, HttpResponse, web};
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::service::Service;
use crate::service::accounts::Caller;
use crate::web::Problem;

/// One operation of the document, while it is written.
pub(crate) struct Draft<'a> {
    pub(super) path: &'static str,
    pub(super) requests: &'a mut SchemaGenerator,
    pub(super) replies: &'a mut SchemaGenerator,
    pub(super) parameters: Vec<Value>,
    pub(super) body: Option<Value>,
    pub(super) responses: Map<String, Value>,
}

impl Draft<'_> {
    /// Says that the request is answered with a body of one of these types.
    pub(in crate::web) fn answer(&mut self, media_types: &[&str]) {
        let content: Map<_, _> = media_types.iter().map(|name| (name.to_string(), json!({}))).collect();
        self.responses.insert("200".into(), json!({ "description": "Done.", "content": content }));
    }

    /// Adds a way in which the request can be turned down.
    pub(in crate::web) fn refusal(&mut self, status: u16, why: &str) {
        let content = json!({ "application/problem+json": { "schema": self.replies.subschema_for::<Problem>() } });
        self.responses.insert(status.to_string(), json!({ "description": why, "content": content }));
    }

    /// Adds or replaces a parameter in the path, the query or a header.
    pub(in crate::web) fn parameter(
        &mut self,
        place: &str,
        name: &str,
        required: bool,
        mut schema: Value,
    ) -> &mut Value {
        let description = schema.as_object_mut().and_then(|schema| schema.remove("description"));
        // A parameter can be left out, but it cannot be null.
        for keyword in ["type", "enum"] {
            if let Some(Value::Array(choices)) = schema.get_mut(keyword) {
                choices.retain(|choice| !choice.is_null() && choice != "null");
            }
        }
        let most = match schema["format"].as_str() {
            Some("int64") => Some(json!(i64::MAX)),
            Some("uint64" | "uint") => Some(json!(u64::MAX)),
            _ => None,
        };
        if let Some(most) = most.filter(|_| schema["maximum"].is_null()) {
            schema["maximum"] = most;
        }
        let mut parameter = json!({ "name": name, "in": place, "required": required, "schema": schema });
        if let Some(description) = description {
            parameter["description"] = description;
        }
        self.parameters.retain(|earlier| earlier["name"] != name);
        self.parameters.push_mut(parameter)
    }

    /// Makes `T` the body of the request.
    pub(in crate::web) fn json_body<T: JsonSchema>(&mut self, required: bool) {
        let content = json!({ "application/json": { "schema": self.requests.subschema_for::<T>() } });
        self.body = Some(json!({ "required": required, "content": content }));
        self.refusal(400, "The request is wrong in itself.");
        self.refusal(413, "The body is too large.");
    }
}

/// An argument of a handler, or all of them.
pub(crate) trait Takes {
    fn describe(_: &mut Draft<'_>) {}
}

impl Takes for web::Data<Service> {}
impl Takes for Caller {}
impl Takes for Option<Caller> {}
impl Takes for HttpRequest {}
/// Its route says what it holds, with `noting`.
impl Takes for web::Bytes {}

impl<T: JsonSchema> Takes for web::Path<T> {
    fn describe(draft: &mut Draft<'_>) {
        let schema = T::json_schema(draft.requests).to_value();
        let parts = schema["prefixItems"].as_array().map_or(std::slice::from_ref(&schema), Vec::as_slice);
        let names = draft.path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'));
        for (name, part) in names.zip(parts) {
            draft.parameter("path", name, true, part.clone());
        }
        draft.refusal(404, "There is no such thing.");
    }
}

impl<T: JsonSchema> Takes for web::Query<T> {
    fn describe(draft: &mut Draft<'_>) {
        let schema = T::json_schema(draft.requests).to_value();
        for (name, field) in schema["properties"].as_object().into_iter().flatten() {
            let required = schema["required"].as_array().is_some_and(|all| all.iter().any(|each| each == name));
            draft.parameter("query", name, required, field.clone());
        }
        draft.refusal(400, "The request is wrong in itself.");
    }
}

impl<T: JsonSchema> Takes for web::Json<T> {
    fn describe(draft: &mut Draft<'_>) {
        draft.json_body::<T>(true);
    }
}

macro_rules! takes_all {
    ($($first:ident $($rest:ident)*)?) => {
        impl<$($first: Takes, $($rest: Takes),*)?> Takes for ($($first, $($rest),*)?) {
            $(fn describe(draft: &mut Draft<'_>) {
                $first::describe(draft);
                $($rest::describe(draft);)*
            })?
        }
        $(takes_all!($($rest)*);)?
    };
}

takes_all!(A B C D E F);

/// The result of a handler.
pub(crate) trait Gives {
    fn describe(_: &mut Draft<'_>) {}
}

/// Its route says what it holds, with `answering`.
impl Gives for HttpResponse {}

impl<T: JsonSchema> Gives for web::Json<T> {
    fn describe(draft: &mut Draft<'_>) {
        let content = json!({ "application/json": { "schema": draft.replies.subschema_for::<T>() } });
        draft.responses.insert("200".into(), json!({ "description": "Done.", "content": content }));
    }
}

/// actix-web answers it with 204.
impl Gives for () {
    fn describe(draft: &mut Draft<'_>) {
        draft.responses.insert("204".into(), json!({ "description": "Done." }));
    }
}

impl<T: Gives> Gives for Result<T, Problem> {
    fn describe(draft: &mut Draft<'_>) {
        T::describe(draft);
    }
}
