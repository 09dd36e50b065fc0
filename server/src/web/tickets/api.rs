//! Tickets and stored tares as JSON. docs/tickets.md is the reference.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::web::{Data, Json, Path};
use actix_web::{FromRequest, HttpRequest};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::filters::{self, READERS, SEARCH, TOTALS, UNTICKETED};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::records::{Page, SortOrder};
use crate::service::tickets::{
    Correction, Order, Printed, SecondPass, StoredTare, Ticket, TicketTotals, Unticketed, vehicle_key,
};
use crate::web::openapi::{Draft, Takes};
use crate::web::records::query::{PAGING, Query};
use crate::web::{Problem, Route, Who, list};

type Answer<T> = Result<Json<T>, Problem>;

pub(super) fn routes() -> Vec<Route> {
    let operator = Who::Role(Role::Operator);
    let auditor = Who::Role(Role::Auditor);
    let supervisor = Who::Role(Role::Supervisor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let weighing = |route: Route| {
        let route = route.refusing(404, "There is no such instrument or ticket.");
        route.refusing(409, "An interlock or the scale refused, and nothing was written.")
    };
    vec![
        weighing(Route::api_post("/api/v1/tickets", operator, "Weigh the first pass of a new ticket", make)),
        Route::api_get("/api/v1/tickets", READERS, "Search the tickets", search).filtered(&[SEARCH, PAGING]),
        Route::api_get("/api/v1/tickets/totals", auditor, "Add up the tickets of a period", totals).filtered(&[TOTALS]),
        Route::api_get("/api/v1/tickets/unticketed", auditor, "List the loads that had no ticket", unticketed)
            .filtered(&[UNTICKETED, PAGING]),
        Route::api_get("/api/v1/tickets/{number}", READERS, "Read a ticket", ticket),
        weighing(Route::api_post("/api/v1/tickets/{number}/second-pass", operator, "Weigh again, and close it", close)),
        Route::api_post("/api/v1/tickets/{number}/void", supervisor, "Void a ticket", void)
            .refusing(409, "It is void already, or the reason is empty or too long."),
        Route::api_post("/api/v1/tickets/{number}/correction", supervisor, "Void it, and make a linked one", correct)
            .refusing(409, "It is void or damaged, or the correction cannot be made."),
        Route::api_post("/api/v1/tickets/{number}/print", operator, "Record a print or a reprint", print)
            .refusing(409, "It is damaged."),
        weighing(Route::api_post("/api/v1/tares", operator, "Weigh an empty vehicle, and store its tare", store_tare)),
        Route::api_get("/api/v1/tares", READERS, "List the stored tares", tares),
    ]
}

/// The `Idempotency-Key` header.
pub(in crate::web) struct Key(pub(in crate::web) Option<String>);

impl FromRequest for Key {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let key = request.headers().get("Idempotency-Key").map(|key| key.to_str().map(Into::into)).transpose();
        ready(key.map(Self).map_err(|_| Problem::bad_request(phrase!("web-key-not-ascii"))))
    }
}

impl Takes for Key {
    fn describe(draft: &mut Draft<'_>) {
        // Not in the catalogue: these are the words of the OpenAPI document.
        let about =
            "A request that repeats the key of one that succeeded changes nothing, and gets what that one made.";
        let key = json!({ "type": "string", "minLength": 1, "maxLength": 255, "description": about });
        draft.parameter("header", "Idempotency-Key", false, key);
        draft.refusal(400, "The request is wrong in itself.");
        draft.refusal(422, "The key was used for another request.");
    }
}

/// An answer that was found through the index of tickets.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Checked{T}")]
struct Checked<T> {
    #[serde(flatten)]
    found: T,
    /// How many records of the whole ledger have been found damaged or missing. Unless it is 0, some may be missed.
    damaged_records: i64,
}

async fn checked<T>(service: &Service, found: T) -> Answer<Checked<T>> {
    Ok(Json(Checked { found, damaged_records: service.records().damage().await?.records }))
}

async fn make(service: Data<Service>, caller: Caller, key: Key, order: Json<Order>) -> Answer<Ticket> {
    Ok(Json(service.make_ticket(&caller, order.0, key.0.as_deref()).await?))
}

async fn close(
    service: Data<Service>,
    caller: Caller,
    key: Key,
    number: Path<i64>,
    pass: Json<SecondPass>,
) -> Answer<Ticket> {
    Ok(Json(service.second_pass(&caller, *number, pass.0, key.0.as_deref()).await?))
}

#[derive(Deserialize, JsonSchema)]
struct TicketVoidReason {
    /// One line, for the ticket and the audit log.
    reason: String,
}

async fn void(
    service: Data<Service>,
    caller: Caller,
    key: Key,
    number: Path<i64>,
    body: Json<TicketVoidReason>,
) -> Answer<Ticket> {
    Ok(Json(service.void_ticket(&caller, *number, &body.reason, key.0.as_deref()).await?))
}

async fn correct(
    service: Data<Service>,
    caller: Caller,
    key: Key,
    number: Path<i64>,
    correction: Json<Correction>,
) -> Answer<Ticket> {
    Ok(Json(service.correct_ticket(&caller, *number, correction.0, key.0.as_deref()).await?))
}

async fn print(service: Data<Service>, caller: Caller, key: Key, number: Path<i64>) -> Answer<Printed> {
    Ok(Json(service.record_print(&caller, *number, key.0.as_deref()).await?))
}

async fn ticket(service: Data<Service>, number: Path<i64>) -> Answer<Ticket> {
    Ok(Json(service.ticket(*number).await?))
}

async fn search(service: Data<Service>, query: Query) -> Answer<Checked<Page<Ticket>>> {
    let filter = filters::filter(query.only(&[SEARCH, PAGING])?)?;
    checked(&service, service.tickets(&filter, query.paging(SortOrder::Oldest)?).await?).await
}

async fn totals(service: Data<Service>, query: Query) -> Answer<Checked<TicketTotals>> {
    let filter = filters::filter(query.only(&[TOTALS])?)?;
    checked(&service, filters::add_up(&service, &filter, filters::by(&query)?).await?).await
}

async fn unticketed(service: Data<Service>, query: Query) -> Answer<Checked<Page<Unticketed>>> {
    let period = query.only(&[UNTICKETED, PAGING])?.period()?;
    let paging = query.paging(SortOrder::Oldest)?;
    checked(&service, service.unticketed(query.get("instrument"), period, paging).await?).await
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct TareOrder {
    /// The ID of the scale that the empty vehicle stands on.
    instrument: String,
    /// The plate or another name.
    vehicle: String,
}

async fn store_tare(service: Data<Service>, caller: Caller, key: Key, order: Json<TareOrder>) -> Answer<StoredTare> {
    Ok(Json(service.store_tare(&caller, &order.instrument, &order.vehicle, key.0.as_deref()).await?))
}

async fn tares(
    service: Data<Service>,
    paging: actix_web::web::Query<list::Paging<String>>,
) -> Answer<list::List<StoredTare, String>> {
    let cursor = |tare: &StoredTare| vehicle_key(&tare.vehicle);
    let follows = |tare: &StoredTare| paging.after.as_ref().is_none_or(|after| cursor(tare) > *after);
    let rest = service.stored_tares().await?.into_iter().filter(follows);
    Ok(Json(list::List::of(rest, paging.limit_or(list::MAX_LIMIT)?, cursor)))
}
