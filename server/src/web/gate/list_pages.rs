//! The page on which a list is searched, changed, imported and exported.

use std::collections::HashMap;

use actix_web::http::StatusCode;
use actix_web::web::{Bytes, Data, Form, Path, Query};
use actix_web::{HttpRequest, HttpResponse};
use askama::Template;
use serde::Deserialize;

use super::list_api::ListName;
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::lists::{Imported, ListChanges, ListEntry};
use crate::service::tickets::{By, StoredTare};
use crate::text::Message;
use crate::web::body::{MAX_BODY_BYTES, uploaded};
use crate::web::layout::{Layout, Notice, html_with};
use crate::web::{Problem, Route, Who};

const PAGE: usize = 50;
/// How the ticked checkbox stands in the upload. It comes before the file.
const REPLACE: &[u8] = b"name=\"replace\"";

pub(super) fn routes() -> Vec<Route> {
    let operator = Who::Role(Role::Operator);
    let supervisor = Who::Role(Role::Supervisor);
    vec![
        Route::get("/lists", operator, first),
        Route::get("/lists/{list}", operator, page),
        Route::post("/lists/{list}", supervisor, change),
        Route::post("/lists/{list}/csv", supervisor, import),
    ]
}

fn path_of(by: By) -> String {
    format!("/lists/{}s", by.name())
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct View {
    search: String,
    page: usize,
    /// The entry to put into the form.
    edit: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct EntryForm {
    /// The entry that is being changed; empty for a new one.
    former: String,
    remove: bool,
    name: String,
    code: String,
    customer: String,
    product: String,
    note: String,
}

#[derive(Template)]
#[template(path = "gate/list.html")]
struct ListPage {
    layout: Layout,
    by: By,
    path: String,
    view: View,
    form: EntryForm,
    may_change: bool,
    /// The entries of this page, and a vehicle's stored tare.
    rows: Vec<(ListEntry, Option<StoredTare>)>,
    found: usize,
    has_more: bool,
}

impl ListPage {
    fn tabs(&self) -> [(&'static str, String); 3] {
        By::ALL.map(|by| (by.name(), path_of(by)))
    }

    fn is_of_vehicles(&self) -> bool {
        self.by == By::Vehicle
    }

    fn most_kilobytes(&self) -> usize {
        MAX_BODY_BYTES / 1024
    }
}

async fn first(service: Data<Service>, caller: Caller, layout: Layout) -> Result<HttpResponse, Problem> {
    draw(&service, &caller, layout, By::Vehicle, View::default(), EntryForm::default(), StatusCode::OK).await
}

async fn page(
    service: Data<Service>,
    caller: Caller,
    layout: Layout,
    name: Path<ListName>,
    Query(view): Query<View>,
) -> Result<HttpResponse, Problem> {
    let form = service.listed(name.by(), &view.edit).map(|entry| EntryForm {
        former: entry.name.clone(),
        remove: false,
        name: entry.name,
        code: entry.code.unwrap_or_default(),
        customer: entry.customer.unwrap_or_default(),
        product: entry.product.unwrap_or_default(),
        note: entry.note.unwrap_or_default(),
    });
    draw(&service, &caller, layout, name.by(), view, form.unwrap_or_default(), StatusCode::OK).await
}

async fn draw(
    service: &Service,
    caller: &Caller,
    layout: Layout,
    by: By,
    view: View,
    form: EntryForm,
    status: StatusCode,
) -> Result<HttpResponse, Problem> {
    let entries = service.list(by)?;
    let wanted = by.key(&view.search);
    let is_wanted = |(key, entry): &(&String, &ListEntry)| {
        key.contains(&wanted)
            || [&entry.code, &entry.customer].into_iter().flatten().any(|text| by.key(text).contains(&wanted))
    };
    let found: Vec<_> = entries.iter().filter(is_wanted).collect();
    let tares = if by == By::Vehicle { service.stored_tares().await? } else { Vec::new() };
    let mut tares: HashMap<_, _> = tares.into_iter().map(|tare| (by.key(&tare.vehicle), tare)).collect();
    let mut pages = found.chunks(PAGE).skip(view.page);
    let rows = pages.next().unwrap_or_default().iter().map(|(key, entry)| ((*entry).clone(), tares.remove(*key)));
    let page = ListPage {
        layout,
        by,
        path: path_of(by),
        may_change: caller.role.includes(Role::Supervisor),
        rows: rows.collect(),
        found: found.len(),
        has_more: pages.next().is_some(),
        view,
        form,
    };
    Ok(html_with(status, &page))
}

async fn change(
    service: Data<Service>,
    caller: Caller,
    layout: Layout,
    name: Path<ListName>,
    Form(form): Form<EntryForm>,
) -> Result<HttpResponse, Problem> {
    let by = name.by();
    let outcome = if form.remove {
        service.remove_entry(&caller, by, &form.former).await.map(|_| message!("list-removed", name = form.former))
    } else {
        let [code, customer, product, note] =
            [&form.code, &form.customer, &form.product, &form.note].map(|text| Some(text.clone()));
        let entry = ListEntry { name: form.name.clone(), code, customer, product, note };
        let former = Some(form.former.as_str()).filter(|former| !former.is_empty());
        service.save_entry(&caller, by, entry, former).await.map(|_| message!("list-saved", name = form.name.trim()))
    };
    match outcome.map_err(Problem::from) {
        Ok(done) => Ok(Notice::done(done).redirect(&path_of(by))),
        Err(problem) => {
            let status = problem.status;
            draw(&service, &caller, layout.with(Notice::of(problem)), by, View::default(), form, status).await
        }
    }
}

async fn import(
    service: Data<Service>,
    request: HttpRequest,
    caller: Caller,
    name: Path<ListName>,
    body: Bytes,
) -> HttpResponse {
    let file = uploaded(&request, &body).unwrap_or_default();
    let mut fields = body.windows(REPLACE.len()).take_while(|window| !window.starts_with(b"filename="));
    let replace = fields.any(|window| window == REPLACE);
    let imported = service.import_list(&caller, name.by(), file, replace).await;
    imported.map_or_else(Notice::of, summary).redirect(&path_of(name.by()))
}

/// Says what changed, and every guess that was made on the way.
fn summary(Imported { changes: ListChanges { added, changed, removed }, reading }: Imported) -> Notice {
    let remarks = [
        match reading.heading_row {
            None => Some(message!("list-read-without-heading")),
            Some(row) => (row > 1).then(|| message!("list-read-below-heading", row)),
        },
        Some(reading.ignored_columns.join(", "))
            .filter(|columns| !columns.is_empty())
            .map(|columns| message!("list-read-without-columns", columns)),
        reading.windows_1252.then(|| message!("list-read-as-windows-1252")),
    ];
    let counts = message!("list-imported", entries = reading.entries, added, changed, removed);
    Notice::done(Message::joined([counts].into_iter().chain(remarks.into_iter().flatten()), " "))
}
