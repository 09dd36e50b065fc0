//! Parameters and backups as JSON. Calibration steps are commands like any other.

use actix_web::web::{Data, Json, Path};
use serde::{Deserialize, Serialize};

use super::backup::{Backup, Difference};
use super::parameters::{Parameter, describe};
use super::{Texts, Unit};
use crate::access::Caller;
use crate::app::App;
use crate::plant::Completed;
use crate::web::Problem;

/// A list that always fits one page.
#[derive(Serialize)]
pub(super) struct Whole<T> {
    /// Everything.
    items: Vec<T>,
    /// Always null.
    next: Option<String>,
}

/// Parameters to change.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Changes {
    /// Each new value as people write it, by key.
    parameters: Texts,
}

/// A write that has been read back, saved and recorded.
#[derive(Serialize)]
pub(super) struct Written {
    /// Its place in the audit log.
    seq: Option<i64>,
    /// Every value that changed, old and new.
    message: String,
}

fn written(Completed { seq, message, .. }: Completed) -> Json<Written> {
    Json(Written { seq, message })
}

pub(super) async fn parameters(
    app: Data<App>,
    caller: Caller,
    id: Path<String>,
) -> Result<Json<Whole<Parameter>>, Problem> {
    let unit = Unit::find(&app, &caller, &id)?;
    Ok(Json(Whole { items: describe(unit.table()?, &unit.read().await?), next: None }))
}

pub(super) async fn write(
    app: Data<App>,
    caller: Caller,
    id: Path<String>,
    changes: Json<Changes>,
) -> Result<Json<Written>, Problem> {
    Ok(written(Unit::find(&app, &caller, &id)?.write(changes.0.parameters).await?))
}

pub(super) async fn backup(app: Data<App>, caller: Caller, id: Path<String>) -> Result<Json<Backup>, Problem> {
    Ok(Json(Backup::take(&Unit::find(&app, &caller, &id)?).await?))
}

pub(super) async fn compare(
    app: Data<App>,
    caller: Caller,
    id: Path<String>,
    backup: Json<Backup>,
) -> Result<Json<Whole<Difference>>, Problem> {
    Ok(Json(Whole { items: backup.differences(&Unit::find(&app, &caller, &id)?).await?, next: None }))
}

pub(super) async fn restore(
    app: Data<App>,
    caller: Caller,
    id: Path<String>,
    backup: Json<Backup>,
) -> Result<Json<Written>, Problem> {
    Ok(written(backup.0.restore(&Unit::find(&app, &caller, &id)?).await?))
}
