//! Parameters and backups as JSON. Calibration steps are commands like any other.

use actix_web::web::{Data, Json, Path};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::backup::{Backup, Difference};
use super::parameters::{Parameter, describe};
use super::unit::{Texts, Unit};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::commands::Completed;
use crate::text::Message;
use crate::web::list::List;
use crate::web::{Problem, Route, Who};

/// A list that always fits one page.
type OnePage<T> = List<T, String>;

pub(super) fn routes() -> impl Iterator<Item = Route> {
    let admin = Who::Role(Role::Admin);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let routes = [
        Route::api_get("/api/v1/instruments/{id}/parameters", admin, "Read a unit's parameters", parameters),
        Route::api_post("/api/v1/instruments/{id}/parameters", admin, "Change and save parameters", write),
        Route::api_get("/api/v1/instruments/{id}/backup", admin, "Take a backup of a unit's settings", backup),
        Route::api_post("/api/v1/instruments/{id}/backup/compare", admin, "Compare a backup with a unit", compare),
        Route::api_post("/api/v1/instruments/{id}/backup/restore", admin, "Write a backup to a unit", restore),
    ];
    routes.into_iter().map(|route| {
        route
            .refusing(400, "The request is wrong, or this unit has no parameters that can be reached.")
            .refusing(409, "The unit refused, or cannot be asked now.")
            .refusing(504, "The wire cannot tell what came of it.")
    })
}

/// Parameters to change.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Changes {
    /// Each new value as people write it, by key.
    #[schemars(example = serde_json::json!({ "zero_band": "100" }))]
    parameters: Texts,
}

/// A write that has been read back, saved and recorded.
#[derive(Serialize, JsonSchema)]
struct Written {
    /// Its place in the audit log.
    seq: Option<i64>,
    /// Every value that changed, old and new.
    message: Message,
}

fn written(Completed { seq, message, .. }: Completed) -> Json<Written> {
    Json(Written { seq, message })
}

async fn parameters(
    service: Data<Service>,
    caller: Caller,
    id: Path<String>,
) -> Result<Json<OnePage<Parameter>>, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    Ok(Json(OnePage { items: describe(unit.table()?, &unit.read().await?), next: None }))
}

async fn write(
    service: Data<Service>,
    caller: Caller,
    id: Path<String>,
    changes: Json<Changes>,
) -> Result<Json<Written>, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    Ok(written(unit.write(changes.0.parameters).await?))
}

async fn backup(service: Data<Service>, caller: Caller, id: Path<String>) -> Result<Json<Backup>, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    Ok(Json(Backup::take(&unit).await?))
}

async fn compare(
    service: Data<Service>,
    caller: Caller,
    id: Path<String>,
    backup: Json<Backup>,
) -> Result<Json<OnePage<Difference>>, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    Ok(Json(OnePage { items: backup.differences(&unit).await?, next: None }))
}

async fn restore(
    service: Data<Service>,
    caller: Caller,
    id: Path<String>,
    backup: Json<Backup>,
) -> Result<Json<Written>, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    Ok(written(backup.0.restore(&unit).await?))
}
