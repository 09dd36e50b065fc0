//! The records as JSON. docs/api.md is the reference.

use std::borrow::Cow;
use std::marker::PhantomData;

use actix_web::web::{Data, Json, Path};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

use super::download;
use super::query::{AUDIT, FORMAT, INSTRUMENT, PAGING, PERIOD, Query, WEIGHINGS};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::records::{
    Any, Comparison, Entry, Head, Item, OpenGap, Page, Selection, SortOrder, Total, Weighing,
};
use crate::web::{Problem, Route, Who};

type Answer<T> = Result<Json<T>, Problem>;

const JSON_LINES: &str = "application/x-ndjson";
// Not in the catalogue: these are the words of the OpenAPI document.
const EXPORTS: [(&str, &str, &[&[&str]]); 6] = [
    ("/api/v1/exports/weighings", "Export weighings", &[WEIGHINGS, FORMAT]),
    ("/api/v1/exports/plain-weighings", "Export weighings as a short table", &[WEIGHINGS, download::DECIMAL]),
    ("/api/v1/exports/gaps", "Export gap records", &[INSTRUMENT, PERIOD, FORMAT]),
    ("/api/v1/exports/audit", "Export audit entries", &[AUDIT, FORMAT]),
    ("/api/v1/exports/totals", "Export the totals of a period", &[INSTRUMENT, PERIOD, FORMAT]),
    ("/api/v1/exports/bundle", "Export every record of a period, signed", &[PERIOD]),
];

pub(super) fn routes() -> impl Iterator<Item = Route> {
    let auditor = Who::Role(Role::Auditor);
    let supervisor = Who::Role(Role::Supervisor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let lists = [
        Route::api_get("/api/v1/weighings", auditor, "Search the weighings", weighings).filtered(&[WEIGHINGS, PAGING]),
        Route::api_get("/api/v1/weighings/{seq}", auditor, "Read a weighing", weighing),
        Route::api_post(
            "/api/v1/weighings/{seq}/comparison",
            auditor,
            "Compare it with the instrument's copy",
            compare,
        )
        .refusing(409, "No instrument stores this weighing."),
        Route::api_post("/api/v1/weighings/{seq}/void", supervisor, "Void a weighing", void)
            .refusing(409, "It is void already, or the reason is empty or too long."),
        Route::api_get("/api/v1/gaps", auditor, "List the open gaps", gaps).filtered(&[INSTRUMENT, PAGING]),
        Route::api_get("/api/v1/audit", auditor, "Search the audit log", audit).filtered(&[AUDIT, PAGING]),
        Route::api_get("/api/v1/totals", auditor, "Add up the weighings of a period", totals)
            .filtered(&[INSTRUMENT, PERIOD])
            .noting(|draft| _ = draft.parameter("query", "from", true, super::query::schema("from"))),
        Route::api_get("/api/v1/head", auditor, "Read the newest signed checkpoint", head),
    ];
    let export = |(path, summary, names): (&'static str, _, &'static [&[&str]])| {
        let what = path.rsplit('/').next().unwrap_or_default();
        Route::api_get(path, auditor, summary, move |service, caller, query| {
            download::for_program(service, caller, what, query)
        })
        .filtered(names)
        .noting(move |draft| {
            if what == "totals" {
                draft.parameter("query", "from", true, super::query::schema("from"));
            }
        })
        .answering(match what {
            "bundle" => &[JSON_LINES],
            "plain-weighings" => &["text/csv"],
            _ => &["text/csv", JSON_LINES],
        })
        .refusing(409, "It cannot be made, as for a bundle whose period is empty or damaged.")
    };
    lists.into_iter().chain(EXPORTS.map(export))
}

/// One page of results.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "{T}Page")]
pub(in crate::web) struct Checked<T> {
    #[serde(flatten)]
    page: Page<T>,
    /// How many records of the whole ledger have been found damaged or missing. Unless it is 0, a search may miss some.
    damaged_records: i64,
}

pub(in crate::web) async fn checked<T>(service: &Service, page: Page<T>) -> Answer<Checked<T>> {
    Ok(Json(Checked { page, damaged_records: service.records().damage().await?.records }))
}

/// An item that is known to come from the table of `T`.
#[derive(Serialize)]
#[serde(transparent)]
pub(in crate::web) struct Listed<T>(Item, PhantomData<T>);

impl<T> Listed<T> {
    pub(in crate::web) fn of(item: Item) -> Self {
        Self(item, PhantomData)
    }
}

impl<T: JsonSchema + Default + Into<Any>> JsonSchema for Listed<T> {
    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        Item::schema::<T>(generator)
    }
}

async fn weighings(service: Data<Service>, query: Query) -> Answer<Checked<Listed<Weighing>>> {
    let selection = Selection::Weighings(query.only(&[WEIGHINGS, PAGING])?.weighings()?);
    search(&service, &selection, &query).await
}

async fn audit(service: Data<Service>, query: Query) -> Answer<Checked<Listed<Entry>>> {
    let selection = Selection::Audit(query.only(&[AUDIT, PAGING])?.audit()?);
    search(&service, &selection, &query).await
}

async fn search<T>(service: &Service, selection: &Selection, query: &Query) -> Answer<Checked<Listed<T>>> {
    let Page { items, next } = service.records().items(selection, query.paging(SortOrder::Oldest)?).await?;
    checked(service, Page { items: items.into_iter().map(Listed::of).collect(), next }).await
}

async fn gaps(service: Data<Service>, query: Query) -> Answer<Checked<OpenGap>> {
    let instrument = query.only(&[INSTRUMENT, PAGING])?.get("instrument");
    checked(&service, service.records().open_gaps(instrument, query.paging(SortOrder::Oldest)?).await?).await
}

async fn totals(service: Data<Service>, query: Query) -> Answer<Checked<Total>> {
    let period = query.only(&[INSTRUMENT, PERIOD])?.period()?;
    let items = super::totals::add_up(&service, query.text("instrument"), period).await?;
    checked(&service, Page { items, next: None }).await
}

async fn weighing(service: Data<Service>, seq: Path<i64>) -> Answer<Listed<Weighing>> {
    let weighing = service.weighing(*seq).await?;
    Ok(Json(Listed::of(service.records().item(weighing).await?)))
}

async fn compare(service: Data<Service>, caller: Caller, seq: Path<i64>) -> Answer<Comparison> {
    Ok(Json(service.compare(&caller, *seq).await?))
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct Void {
    /// One line, for the audit log.
    #[schemars(example = &"wrong-pallet")]
    pub(super) reason: String,
}

async fn void(service: Data<Service>, caller: Caller, seq: Path<i64>, body: Json<Void>) -> Answer<Listed<Weighing>> {
    let weighing = service.weighing(*seq).await?;
    service.void(&caller, *seq, &body.reason).await?;
    Ok(Json(Listed::of(service.records().item(weighing).await?)))
}

async fn head(service: Data<Service>) -> Answer<Head> {
    service.records().check_head().await.map(Json).map_err(|error| Problem::unavailable(format!("{error:#}")))
}
