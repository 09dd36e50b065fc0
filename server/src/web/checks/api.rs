//! Checks as JSON. docs/checks.md is the reference.

use actix_web::http::StatusCode;
use actix_web::web::{Bytes, Data, Json, Path, Query};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::checks::{Check, Doubt, Status, TestLoad};
use crate::service::records::{self, Page, SortOrder, Weighing};
use crate::service::tickets::Ticket;
use crate::web::layout::typed;
use crate::web::list::{List, Paging};
use crate::web::openapi::Draft;
use crate::web::records::{Checked, Listed, checked};
use crate::web::tickets::Key;
use crate::web::{Problem, Route, Who, lookup};

type Answer<T> = Result<Json<T>, Problem>;

const USUAL_LIMIT: usize = 100;

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    let supervisor = Who::Role(Role::Supervisor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let passed = "The check passed, and puts nothing in doubt.";
    vec![
        Route::api_get("/api/v1/checks", Who::Role(Role::Viewer), "List each scale's status and due date", statuses),
        Route::api_get("/api/v1/instruments/{id}/checks", auditor, "List a scale's checks, oldest first", list),
        Route::api_post("/api/v1/instruments/{id}/checks", supervisor, "Check a scale against its test load", make)
            .noting(describe),
        Route::api_get(
            "/api/v1/checks/{seq}/weighings",
            auditor,
            "List the weighings that a failed check puts in doubt",
            weighings,
        )
        .refusing(409, passed),
        Route::api_get(
            "/api/v1/checks/{seq}/tickets",
            auditor,
            "List the tickets that a failed check puts in doubt",
            tickets,
        )
        .refusing(409, passed),
    ]
}

fn describe(draft: &mut Draft<'_>) {
    // Not in the catalogue: these are the words of the OpenAPI document.
    draft.json_body::<CheckRequest>(true);
    draft.refusal(409, "The scale has no `check` key, no value, or no load at rest; or the load does not suit it.");
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct CheckRequest {
    /// What the test weights weigh together, in the scale's own unit.
    nominal: Decimal,
    /// Which they are, such as their serial numbers and certificate.
    weights: TestWeights,
    /// Anything else that belongs on record.
    remark: Option<String>,
}

/// One text, or one for each weight.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
enum TestWeights {
    Text(String),
    List(Vec<String>),
}

async fn make(service: Data<Service>, caller: Caller, id: Path<String>, Key(key): Key, body: Bytes) -> Answer<Check> {
    let scale = lookup::instrument(&service, &id)?;
    let wrong = |cause: serde_json::Error| Problem::bad_request(message!("scale-check-wrong-json", cause));
    let CheckRequest { nominal, weights, remark } = serde_json::from_slice(&body).map_err(wrong)?;
    // A JSON number can be read in one way only, but a string may be passed on as somebody typed it.
    let untyped: Value = serde_json::from_slice(&body).unwrap_or_default();
    let decimals = super::scale::shown_decimals(&scale);
    if let Some(why) = untyped["nominal"].as_str().and_then(|text| typed::ambiguity(text, decimals)) {
        return Err(Problem::bad_request(message!("scale-check-wrong-nominal", why)));
    }
    let weights = match weights {
        TestWeights::Text(text) => text,
        TestWeights::List(each) => each.join(", "),
    };
    let load = TestLoad::new(nominal, &weights, &remark.unwrap_or_default()).map_err(Problem::bad_request)?;
    Ok(Json(service.check_scale(&caller, &scale, load, key.as_deref()).await?))
}

async fn statuses(service: Data<Service>) -> Answer<List<Status, String>> {
    Ok(Json(List { items: service.check_statuses().await?, next: None }))
}

async fn list(service: Data<Service>, id: Path<String>, paging: Query<Paging<i64>>) -> Answer<Checked<Check>> {
    let limit = paging.limit_or(USUAL_LIMIT)? as i64;
    let page =
        Check::list(service.records(), &id, records::Paging { after: paging.after, limit, order: SortOrder::Oldest })
            .await?;
    // The ledger may hold the checks of a scale that the config no longer has.
    if page.items.is_empty() && paging.after.is_none() {
        lookup::instrument(&service, &id)?;
    }
    checked(&service, page).await
}

async fn doubt(service: &Service, seq: i64) -> Result<Doubt, Problem> {
    let (_, doubt) = service.scale_check(seq).await?;
    doubt.ok_or_else(|| Problem::new(StatusCode::CONFLICT, message!("scale-check-leaves-no-doubt", seq)))
}

async fn weighings(
    service: Data<Service>,
    seq: Path<i64>,
    paging: Query<Paging<i64>>,
) -> Answer<Checked<Listed<Weighing>>> {
    let store = service.records();
    let page = doubt(&service, *seq).await?.weighings(store, paging.after, paging.limit_or(USUAL_LIMIT)?).await?;
    let mut items = Vec::new();
    for weighing in page.items {
        items.push(Listed::of(store.item(weighing).await?));
    }
    checked(&service, Page { items, next: page.next }).await
}

async fn tickets(service: Data<Service>, seq: Path<i64>, paging: Query<Paging<i64>>) -> Answer<Checked<Ticket>> {
    let doubt = doubt(&service, *seq).await?;
    checked(&service, service.tickets_in_doubt(&doubt, paging.after, paging.limit_or(USUAL_LIMIT)?).await?).await
}
