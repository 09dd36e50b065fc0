//! The lists as JSON and as CSV. docs/lists.md is the reference.

use actix_web::HttpResponse;
use actix_web::http::header::ContentDisposition;
use actix_web::web::{Bytes, Data, Json, Path, Query};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::lists::{Imported, ListChanges, ListEntry};
use crate::service::records::DecimalSign;
use crate::service::tickets::By;
use crate::web::{Problem, Route, Who, list};

pub(super) fn routes() -> Vec<Route> {
    let operator = Who::Role(Role::Operator);
    let supervisor = Who::Role(Role::Supervisor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let conflict = "The list would be too long, or have a name or a code twice.";
    vec![
        Route::api_get("/api/v1/lists/{list}", operator, "List the vehicles, customers or products", entries),
        Route::api_post("/api/v1/lists/{list}", supervisor, "Add an entry, or replace the one of that name", save)
            .refusing(409, conflict),
        Route::api_post("/api/v1/lists/{list}/remove", supervisor, "Remove an entry", remove),
        Route::api_get("/api/v1/lists/{list}/csv", operator, "Export a list", export).answering(&["text/csv"]),
        Route::api_post("/api/v1/lists/{list}/csv", supervisor, "Import the CSV file in the body", import)
            .refusing(409, conflict)
            .refusing(413, "The file is too large."),
    ]
}

/// A list, as an address names it.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum ListName {
    Vehicles,
    Customers,
    Products,
}

impl ListName {
    pub(super) fn by(self) -> By {
        By::ALL[self as usize]
    }
}

async fn entries(
    service: Data<Service>,
    name: Path<ListName>,
    paging: Query<list::Paging<String>>,
) -> Result<Json<list::List<ListEntry, String>>, Problem> {
    let by = name.by();
    let entries = service.list(by)?;
    let rest = entries.iter().filter(|(key, _)| paging.after.as_ref().is_none_or(|after| *key > after));
    let rest = rest.map(|(_, entry)| entry.clone());
    Ok(Json(list::List::of(rest, paging.limit_or(list::MAX_LIMIT)?, |entry| by.key(&entry.name))))
}

async fn save(
    service: Data<Service>,
    caller: Caller,
    name: Path<ListName>,
    Json(entry): Json<ListEntry>,
) -> Result<Json<ListChanges>, Problem> {
    let by = name.by();
    let former = service.list(by)?.get(&by.key(&entry.name)).map(|former| former.name.clone());
    Ok(Json(service.save_entry(&caller, by, entry, former.as_deref()).await?))
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Removal {
    /// In any spelling.
    name: String,
}

async fn remove(
    service: Data<Service>,
    caller: Caller,
    name: Path<ListName>,
    removal: Json<Removal>,
) -> Result<Json<ListChanges>, Problem> {
    Ok(Json(service.remove_entry(&caller, name.by(), &removal.name).await?))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct ExportOptions {
    /// Splits the columns by semicolons, for a spreadsheet that has a decimal comma.
    semicolons: bool,
}

async fn export(
    service: Data<Service>,
    name: Path<ListName>,
    options: Query<ExportOptions>,
) -> Result<HttpResponse, Problem> {
    let sign = if options.semicolons { DecimalSign::Comma } else { DecimalSign::Point };
    Ok(HttpResponse::Ok()
        .content_type("text/csv; charset=utf-8")
        .insert_header(ContentDisposition::attachment(format!("{}s.csv", name.by().name())))
        .body(service.list_as_csv(name.by(), sign)?))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct ImportOptions {
    /// Also removes every entry that the file lacks.
    replace: bool,
}

async fn import(
    service: Data<Service>,
    caller: Caller,
    name: Path<ListName>,
    options: Query<ImportOptions>,
    file: Bytes,
) -> Result<Json<Imported>, Problem> {
    Ok(Json(service.import_list(&caller, name.by(), &file, options.replace).await?))
}
