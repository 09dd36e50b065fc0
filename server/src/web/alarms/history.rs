//! The alarms' whole history: a page, the API and CSV, which all read the same filters.

use std::io;
use std::sync::Arc;

use actix_web::http::StatusCode;
use actix_web::http::header::ContentDisposition;
use actix_web::{HttpResponse, web};
use askama::Template;
use chrono::{DateTime, Utc};
use futures_util::stream;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::alarms::{Count, HistoryFilter, Kind, Numbered, Priority, SERVER, Transition};
use crate::service::records::{DecimalSign, Page, Paging, Period, SortOrder, stamp};
use crate::service::settings::Config;
use crate::text::{Message, Phrase};
use crate::web::layout::{Layout, Notice, html_with, language};
use crate::web::list::{List, MAX_LIMIT};
use crate::web::openapi::Draft;
use crate::web::records::query::{PAGING, PERIOD, Query};
use crate::web::{Problem, Route, Who};

const FILTERS: &[&str] = &["subject", "kind", "priority", "change", "from", "to"];
const DECIMAL: &[&str] = &["decimal"];
/// How many of the most frequent alarms the page shows.
const FREQUENT_ROWS: usize = 5;
const COLUMNS: [&str; 10] =
    ["number", "at", "local_time", "change", "priority", "kind", "title", "subject", "name", "detail"];

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let api = [
        Route::api_get("/api/v1/alarm-history", viewer, "Search the alarms' history", list).filtered(&[PERIOD, PAGING]),
        Route::api_get("/api/v1/alarm-history/counts", viewer, "Count how often each alarm was raised", counts)
            .filtered(&[PERIOD]),
        Route::api_get("/api/v1/alarm-history/csv", viewer, "Export the alarms' history", csv)
            .filtered(&[PERIOD, DECIMAL])
            .answering(&["text/csv"]),
    ];
    let pages = [Route::get("/alarms/history", viewer, page), Route::get("/alarms/history/csv", viewer, csv)];
    pages.into_iter().chain(api.map(|route| route.noting(describe_filters))).collect()
}

fn describe_filters(draft: &mut Draft<'_>) {
    // Not in the catalogue: these are the words of the OpenAPI document.
    let filters = [
        ("subject", json!({ "type": "string" }), "The ID or name of an instrument, adder or bus, or `server`."),
        ("kind", json!({ "enum": Kind::ALL }), "What was wrong."),
        ("priority", json!({ "enum": Priority::NAMED.map(|(name, _)| name) }), "This priority and those above it."),
        ("change", json!({ "enum": Transition::NAMED.map(|(name, _)| name) }), "What happened to the alarm."),
    ];
    for (name, mut schema, about) in filters {
        schema["description"] = about.into();
        draft.parameter("query", name, false, schema)["allowEmptyValue"] = true.into();
    }
}

fn filter(query: &Query, config: &Config) -> Result<HistoryFilter, Problem> {
    let names: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).collect();
    let kinds: Vec<_> = names.iter().map(String::as_str).zip(Kind::ALL.iter().copied()).collect();
    let kind = query.choice("kind", &kinds)?;
    let least = query.choice("priority", &Priority::NAMED)?;
    let is_wanted =
        |each: &Kind| kind.is_none_or(|kind| kind == *each) && least.is_none_or(|least| each.priority() <= least);
    let is_narrowed = kind.is_some() || least.is_some();
    Ok(HistoryFilter {
        subjects: query.get("subject").map(|typed| subjects(typed, config)).unwrap_or_default(),
        kinds: is_narrowed.then(|| Kind::ALL.iter().copied().filter(is_wanted).collect()),
        what: query.choice("change", &Transition::NAMED)?,
        period: query.period()?,
    })
}

/// Every ID that `typed` may mean. It may itself be one that the config no longer has.
fn subjects(typed: &str, config: &Config) -> Vec<String> {
    let folded = typed.to_uppercase();
    let is_typed = |text: &str| text.to_uppercase() == folded;
    let units = config.instruments.iter().map(|unit| (&unit.id, &unit.name));
    let adders = config.adders.iter().map(|adder| (&adder.id, &adder.name));
    let all: Vec<_> = units.chain(adders).chain(config.buses.iter().map(|bus| (&bus.id, &bus.id))).collect();
    let mut ids = vec![typed.to_owned()];
    if all.iter().all(|(id, _)| *id != typed) {
        let named = all.iter().filter(|(id, name)| is_typed(id) || is_typed(name));
        ids.extend(named.map(|(id, _)| id.to_string()));
        let is_server = is_typed("server") || is_typed(&language().words(&message!("page-alarms-server")));
        ids.extend(is_server.then(|| SERVER.into()));
    }
    ids
}

#[derive(Template)]
#[template(path = "alarms/history.html")]
struct HistoryPage {
    layout: Layout,
    service: Service,
    config: Arc<Config>,
    query: Query,
    /// The filters as a query string, for links.
    filters: String,
    found: Page<Numbered>,
    frequent: Vec<Count>,
    /// How many times any of the alarms that match was raised.
    raised: i64,
}

impl HistoryPage {
    /// Every kind, in the order of the reader's words for them.
    fn kinds(&self) -> Vec<Kind> {
        let mut kinds = Kind::ALL.to_vec();
        kinds.sort_by_cached_key(|kind| kind.title().to_string());
        kinds
    }

    fn is_chosen(&self, name: &str, value: &str) -> bool {
        self.query.typed(name).eq_ignore_ascii_case(value)
    }

    /// A date field would drop a time that came in the URL, so that gets text.
    fn time_field(&self, name: &str) -> &'static str {
        if self.query.get(name).is_none_or(|text| Period::date(text).is_ok()) { "date" } else { "text" }
    }

    fn share(&self, alarm: &Count) -> i64 {
        alarm.count * 100 / self.raised.max(1)
    }
}

async fn page(service: web::Data<Service>, mut layout: Layout, query: Query) -> HttpResponse {
    let config = service.config();
    let search = async {
        let filter = filter(&query, &config)?;
        let found = service.alarm_history(&filter, query.paging(SortOrder::Newest)?).await?;
        let is_first_page = query.get("after").is_none();
        Ok::<_, Problem>((found, if is_first_page { service.alarm_counts(&filter).await? } else { Vec::new() }))
    };
    let searched = search.await;
    let status = searched.as_ref().map_or_else(|problem| problem.status, |_| StatusCode::OK);
    let (found, mut frequent) = searched.unwrap_or_else(|problem| {
        layout.notice = Some(Notice::of(problem));
        (Page { items: Vec::new(), next: None }, Vec::new())
    });
    let raised = frequent.iter().map(|alarm| alarm.count).sum();
    frequent.retain(|alarm| alarm.count > 1);
    frequent.truncate(FREQUENT_ROWS);
    let filters = query.encoded(FILTERS);
    let service = Service::clone(&service);
    html_with(status, &HistoryPage { layout, service, config, query, filters, found, frequent, raised })
}

/// One thing that happened to an alarm.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "AlarmChange")]
struct Change {
    /// Its place in the history, counted from 1.
    number: i64,
    at: DateTime<Utc>,
    /// `raised`, `cleared`, `acknowledged`, `shelved`, `unshelved` or `shelving-expired`.
    change: &'static str,
    /// The ID of the instrument, adder or bus; empty for the server itself.
    subject: String,
    kind: Kind,
    title: Phrase,
    priority: Priority,
    /// The alarm's particulars, or who acted and why.
    detail: Message,
}

impl From<Numbered> for Change {
    fn from(Numbered { number, entry }: Numbered) -> Self {
        Self {
            number,
            at: entry.at,
            change: entry.what.name(),
            subject: entry.subject,
            kind: entry.kind,
            title: entry.kind.title(),
            priority: entry.kind.priority(),
            detail: entry.detail,
        }
    }
}

async fn list(service: web::Data<Service>, query: Query) -> Result<web::Json<Page<Change>>, Problem> {
    let filter = filter(query.only(&[FILTERS, PAGING])?, &service.config())?;
    let Page { items, next } = service.alarm_history(&filter, query.paging(SortOrder::Oldest)?).await?;
    Ok(web::Json(Page { items: items.into_iter().map(Change::from).collect(), next }))
}

async fn counts(service: web::Data<Service>, query: Query) -> Result<web::Json<List<Count, i64>>, Problem> {
    let mut items = service.alarm_counts(&filter(query.only(&[FILTERS])?, &service.config())?).await?;
    items.truncate(MAX_LIMIT);
    Ok(web::Json(List { items, next: None }))
}

/// A file that cannot be finished breaks the connection, so half of one never passes for the whole.
async fn csv(service: web::Data<Service>, caller: Caller, query: Query) -> Result<HttpResponse, Problem> {
    let filter = filter(query.only(&[FILTERS, DECIMAL])?, &service.config())?;
    let sign = query.choice("decimal", &[("point", DecimalSign::Point), ("comma", DecimalSign::Comma)])?;
    let first = service.alarm_history(&filter, Paging::following(None)).await?;
    service.note_history_export(&caller, query.among(FILTERS).into_iter().collect());
    let body = stream::try_unfold(Some((first, true)), move |state| {
        let service = service.clone();
        let filter = filter.clone();
        async move {
            let Some((page, is_first)) = state else { return Ok(None) };
            let lines = csv_lines(&service, page.items, sign.unwrap_or_default(), is_first)?;
            let mut following = None;
            if page.next.is_some() {
                let page = service.alarm_history(&filter, Paging::following(page.next)).await;
                following = Some((page.map_err(io::Error::other)?, false));
            }
            Ok::<_, io::Error>(Some((web::Bytes::from(lines), following)))
        }
    });
    let disposition = ContentDisposition::attachment("stadera-alarms.csv");
    Ok(HttpResponse::Ok().content_type("text/csv; charset=utf-8").insert_header(disposition).streaming(body))
}

fn csv_lines(service: &Service, entries: Vec<Numbered>, sign: DecimalSign, is_first: bool) -> io::Result<Vec<u8>> {
    let zone = service.config().server.zone();
    let mut csv = sign.csv_writer(is_first);
    if is_first {
        csv.write_record(COLUMNS)?;
    }
    for change in entries.into_iter().map(Change::from) {
        let name = service.alarm_subject(&change.subject, change.kind).name;
        csv.write_record::<_, &str>([
            &*change.number.to_string(),
            &stamp(change.at),
            &change.at.with_timezone(&zone).format("%F %T").to_string(),
            change.change,
            change.priority.name(),
            &change.kind.name(),
            change.title.as_str(),
            &sign.text_cell(&change.subject),
            &sign.text_cell(&name),
            &sign.text_cell(&change.detail),
        ])?;
    }
    csv.into_inner().map_err(csv::IntoInnerError::into_error)
}
