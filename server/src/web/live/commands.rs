//! Commands to an instrument, from the API and from its page.

use std::collections::BTreeMap;

use actix_web::{HttpRequest, HttpResponse, web};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::commands::{Command, Completed, Failure};
use crate::service::records::{Record, Weighing};
use crate::text::{Message, Worded};
use crate::web::layout::format::typed_number;
use crate::web::layout::{Notice, typed};
use crate::web::openapi::Draft;
use crate::web::{Problem, lookup};

/// A command that was carried out, and is on record.
#[derive(Serialize, JsonSchema)]
pub(super) struct CommandDone {
    command: String,
    /// Always `done`.
    outcome: &'static str,
    /// Its first audit entry; an inspection has none.
    seq: Option<i64>,
    /// What happened, for people.
    message: Message,
    /// The weighing that it made.
    weighing: Option<Record<Weighing>>,
    /// What an inspection read.
    values: BTreeMap<String, String>,
}

pub(super) fn describe(draft: &mut Draft<'_>) {
    // Not in the catalogue: these are the words of the OpenAPI document.
    let about = "A request that repeats a key gets the first one's answer, and sends nothing.";
    let key = json!({ "type": "string", "minLength": 1, "maxLength": 255, "description": about });
    draft.parameter("header", "Idempotency-Key", false, key);
    draft.json_body::<Command>(true);
    draft.refusal(409, "The instrument refused, or the same key is still being served.");
    draft.refusal(422, "The key was used for another command.");
    draft.refusal(504, "It was sent, and the wire cannot tell what came of it.");
}

pub(super) async fn from_api(
    service: web::Data<Service>,
    caller: Caller,
    id: web::Path<String>,
    request: HttpRequest,
    body: web::Bytes,
) -> Result<web::Json<CommandDone>, Problem> {
    let decimals = shown_decimals(&service, &id)?;
    let wrong = |cause: serde_json::Error| Problem::bad_request(message!("web-wrong-command-json", cause));
    let command: Command = serde_json::from_slice(&body).map_err(wrong)?;
    // A JSON number can be read in one way only, but a string may be passed on as somebody typed it.
    let untyped: serde_json::Value = serde_json::from_slice(&body).unwrap_or_default();
    if let Some(why) = untyped["value"].as_str().and_then(|text| typed::ambiguity(text, decimals)) {
        return Err(Problem::bad_request(message!("web-wrong-value", why)));
    }
    let key = request.headers().get("Idempotency-Key").map(|key| key.to_str()).transpose();
    let key = key.map_err(|_| Problem::bad_request(phrase!("web-key-not-ascii")))?;
    let name = command.command.clone();
    let Completed { seq, message, weighing, values } = service.command(&caller, &id, command, key).await?;
    Ok(web::Json(CommandDone { command: name, outcome: "done", seq, message, weighing, values }))
}

#[derive(Deserialize)]
pub(super) struct CommandForm {
    command: String,
    value: Option<String>,
    reference: Option<String>,
    /// Drawn with the page, so that sending a form twice weighs once.
    key: Option<String>,
}

pub(super) async fn from_form(
    service: web::Data<Service>,
    caller: Caller,
    id: web::Path<String>,
    web::Form(form): web::Form<CommandForm>,
) -> Result<HttpResponse, Problem> {
    let decimals = shown_decimals(&service, &id)?;
    let label = service.authorise(&caller, &id, &form.command)?.label;
    let page = format!("/instruments/{id}");
    // A value is kept under its command's name, since several forms of the page have one.
    let typed = [(form.command.as_str(), &form.value), ("reference", &form.reference)];
    let typed = typed.map(|(name, text)| (name, text.as_deref().unwrap_or_default()));
    let refused =
        |why: Message| Notice::refused(message!("page-instrument-refused", command = label, why)).keeping(typed);
    let value = match form.value.as_deref().map(|text| typed_number(text, decimals)).transpose() {
        Ok(value) => value,
        Err(error) => return Ok(refused(error.message()).redirect(&page)),
    };
    let command = Command { value, reference: form.reference.clone(), ..Command::named(&form.command) };
    let notice = match service.command(&caller, &id, command, form.key.as_deref()).await {
        Ok(Completed { weighing: Some(weighing), .. }) => Notice::done(match weighing.alibi_id {
            Some(id) => message!("page-instrument-weighed-for-trade", weight = weighing.body, id),
            None => message!("page-instrument-weighed", weight = weighing.body),
        }),
        Ok(done) => Notice::done(message!("page-outcome", outcome = done.message)),
        Err(why @ (Failure::Unknown(_) | Failure::Running)) => {
            Notice::warning(message!("page-instrument-unsettled", command = label, why)).keeping(typed)
        }
        Err(failure) => refused(Problem::from(failure).detail),
    };
    Ok(notice.redirect(&page))
}

/// How many decimals the instrument shows, if it has a value now.
fn shown_decimals(service: &Service, id: &str) -> Result<Option<u32>, Problem> {
    let reading = lookup::instrument(service, id)?.snapshot().reading;
    Ok(reading.and_then(|reading| reading.main()).map(|value| value.scale()))
}
