//! The office as JSON. docs/office.md is the reference.

use actix_web::HttpResponse;
use actix_web::web::{self, Data, Json, Path};
use schemars::JsonSchema;
use serde::Serialize;

use super::asked::{self, ACTOR, CURSOR, SITE, TICKETS, TOTALS};
use crate::access::{Caller, Role};
use crate::ledger::{Page, SortOrder};
use crate::office::handle::Office;
use crate::office::search::alarms::{Alarm, Evidence};
use crate::office::search::log::LogEntry;
use crate::office::search::sites::{State, Version};
use crate::office::search::tickets::Ticket;
use crate::office::search::totals::Totals;
use crate::office::search::weighings::Listed;
use crate::web::list::{List, MAX_LIMIT, Paging};
use crate::web::query::{PAGING, Query, WEIGHINGS};
use crate::web::{Problem, Route, Who};

type Answer<T> = Result<Json<T>, Problem>;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    let auditor = Who::Role(Role::Auditor);
    let supervisor = Who::Role(Role::Supervisor);
    let reads_tickets = Who::Either(Role::Operator, Role::Auditor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    vec![
        Route::api_get("/healthz", Who::Anyone, "Ask whether the database answers", health)
            .answering(&["application/json"]),
        Route::api_get("/api/v1/sites", viewer, "List the sites", sites),
        Route::api_get("/api/v1/sites/{name}", viewer, "Read a site, with its own alarms", site),
        Route::api_get("/api/v1/sites/{name}/versions", auditor, "List the versions that are not counted", versions),
        Route::api_post(
            "/api/v1/sites/{name}/follow",
            supervisor,
            "Count the version that the site is writing",
            follow,
        )
        .refusing(409, "That version is counted already, or the office lacks its start."),
        Route::api_get("/api/v1/unknown-sites", viewer, "List the sites that the config does not name", unknown_sites),
        Route::api_get("/api/v1/alarms", viewer, "List the office's alarms", alarms).filtered(&[SITE, CURSOR]),
        Route::api_get("/api/v1/alarms/{id}/messages", auditor, "Read the messages that raised an alarm", messages),
        Route::api_post("/api/v1/alarms/{id}/acknowledgement", supervisor, "Acknowledge an alarm", acknowledge),
        Route::api_get("/api/v1/weighings", auditor, "Search the weighings", weighings)
            .filtered(&[SITE, WEIGHINGS, PAGING]),
        Route::api_get("/api/v1/tickets", reads_tickets, "Search the tickets", tickets).filtered(&[TICKETS, PAGING]),
        Route::api_get("/api/v1/totals", auditor, "Add up the weighings of a period", totals).filtered(&[TOTALS]),
        Route::api_get("/api/v1/audit", auditor, "Read the office's audit log", log).filtered(&[ACTOR, CURSOR]),
    ]
}

/// A site that publishes to the broker, and that no `[[site]]` names.
#[derive(Serialize, JsonSchema)]
struct UnknownSite {
    name: String,
    /// What it claims. Compare it with the site's own before pinning it.
    fingerprint: Option<String>,
}

/// A page of a search.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Found{T}")]
struct Found<T> {
    #[serde(flatten)]
    page: Page<T>,
    /// The searched sites of which the office may lack a record.
    incomplete: Vec<String>,
}

async fn health(office: Data<Office>) -> Result<HttpResponse, Problem> {
    sqlx::query("SELECT 1").execute(&office.reading).await?;
    Ok(HttpResponse::Ok().json(serde_json::json!({ "status": "ok" })))
}

async fn sites(office: Data<Office>, paging: web::Query<Paging<String>>) -> Answer<List<State, String>> {
    let limit = paging.limit_or(MAX_LIMIT)?;
    let first = office.sites.partition_point(|site| Some(&site.name) <= paging.after.as_ref());
    let states = office.states(&office.sites[first..office.sites.len().min(first + limit + 1)]).await?;
    Ok(Json(List::of(states.into_iter(), limit, |state| state.name.clone())))
}

async fn site(office: Data<Office>, name: Path<String>) -> Answer<State> {
    Ok(Json(super::sites::state(&office, &name).await?))
}

async fn versions(office: Data<Office>, name: Path<String>) -> Answer<Page<Version>> {
    Ok(Json(Page { items: office.other_versions(office.site(&name)?).await?, next: None }))
}

async fn follow(office: Data<Office>, caller: Caller, name: Path<String>) -> Answer<State> {
    office.follow_site(&caller, office.site(&name)?).await?;
    site(office, name).await
}

async fn unknown_sites(office: Data<Office>) -> Json<Page<UnknownSite>> {
    let strangers = office.strangers.lock().clone();
    let items = strangers.into_iter().map(|(name, fingerprint)| UnknownSite { name, fingerprint }).collect();
    Json(Page { items, next: None })
}

async fn alarms(office: Data<Office>, query: Query) -> Answer<Page<Alarm>> {
    let paging = query.only(&[SITE, CURSOR])?.paging(SortOrder::Newest)?;
    Ok(Json(office.alarms(query.get("site"), false, paging).await?))
}

async fn messages(office: Data<Office>, id: Path<i64>) -> Answer<Page<Evidence>> {
    Ok(Json(Page { items: office.evidence(*id).await?, next: None }))
}

async fn acknowledge(office: Data<Office>, caller: Caller, id: Path<i64>) -> Result<(), Problem> {
    Ok(office.acknowledge(&caller, *id).await?)
}

async fn weighings(office: Data<Office>, query: Query) -> Answer<Found<Listed>> {
    let incomplete = asked::incomplete(&office, &query).await?;
    Ok(Json(Found { page: asked::weighings(&office, &query, SortOrder::Oldest).await?, incomplete }))
}

async fn tickets(office: Data<Office>, query: Query) -> Answer<Found<Ticket>> {
    let incomplete = asked::incomplete(&office, &query).await?;
    Ok(Json(Found { page: asked::tickets(&office, &query, SortOrder::Oldest).await?, incomplete }))
}

async fn totals(office: Data<Office>, query: Query) -> Answer<Totals> {
    asked::totals(&office, query.only(&[TOTALS])?).await.map(Json)
}

async fn log(office: Data<Office>, query: Query) -> Answer<Page<LogEntry>> {
    asked::log(&office, &query).await.map(Json)
}
