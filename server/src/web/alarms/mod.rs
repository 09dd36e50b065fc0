//! The alarm list, and acknowledging and shelving from the page or the API.

mod history;

use actix_web::{HttpResponse, web};
use askama::Template;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::layout::{Layout, Notice, Paged, Pager, html};
use super::list::{List, MAX_LIMIT, Paging};
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::alarms::{self, Alarm, JournalEntry, Listed, MAX_COMMENT_CHARS, State, Transition};

/// The most pressing come first.
const ROWS_A_PAGE: usize = 100;
const JOURNAL_ROWS: usize = 20;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    let supervisor = Who::Role(Role::Supervisor);
    let present = [
        Route::get("/alarms", viewer, page),
        Route::post("/alarms/{verb}", supervisor, from_form),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/alarms", viewer, "List the alarms that are not normal", list),
        Route::api_post("/api/v1/alarms/{id}/{verb}", supervisor, "Act on an alarm", from_api).noting(|draft| {
            draft.parameter("path", "verb", true, json!({ "enum": ["acknowledge", "shelve", "unshelve"] }));
            draft.json_body::<Request>(false);
        }),
    ];
    history::routes().into_iter().chain(present).collect()
}

#[derive(Template)]
#[template(path = "live/alarms.html")]
struct Page {
    layout: Layout,
    service: Service,
    alarms: Vec<Alarm>,
    pager: Pager,
    journal: Vec<JournalEntry>,
    may_act: bool,
}

impl Page {
    /// The listed alarms that wait to be seen, in the form's notation.
    fn unseen(&self) -> String {
        let unseen = self.alarms.iter().filter(|alarm| alarm.awaits_acknowledgement());
        unseen.map(|alarm| format!("{}.{}", alarm.id, alarm.count)).collect::<Vec<_>>().join(" ")
    }
}

async fn page(service: web::Data<Service>, layout: Layout, caller: Caller) -> HttpResponse {
    let all = service.alarms();
    let Paged { items, pager } = layout.paged("page", &all, ROWS_A_PAGE);
    let journal = service.alarm_journal(JOURNAL_ROWS);
    let may_act = caller.role >= Role::Supervisor;
    html(&Page { layout, service: Service::clone(&service), alarms: items.to_vec(), pager, journal, may_act })
}

async fn list(
    service: web::Data<Service>,
    paging: web::Query<Paging<u64>>,
) -> Result<web::Json<List<Listed, u64>>, Problem> {
    let mut alarms = service.alarms();
    alarms.retain(|alarm| Some(alarm.id) > paging.after);
    alarms.sort_by_key(|alarm| alarm.id);
    Ok(web::Json(List::of(alarms.into_iter().map(Listed::from), paging.limit_or(MAX_LIMIT)?, |last| last.alarm.id)))
}

#[derive(Default, Deserialize, JsonSchema)]
struct Request {
    /// From the page: `ID.COUNT` of each alarm as it was shown, with spaces between.
    #[serde(default)]
    #[schemars(skip)]
    alarms: String,
    /// One line, for the audit log.
    #[serde(default)]
    #[schemars(length(max = MAX_COMMENT_CHARS))]
    comment: String,
    /// How long to shelve it: up to a day.
    minutes: Option<i64>,
}

async fn from_form(
    service: web::Data<Service>,
    caller: Caller,
    verb: web::Path<String>,
    form: web::Form<Request>,
) -> Result<HttpResponse, Problem> {
    let id_and_count = |pair: &str| {
        let (id, count) = pair.split_once('.')?;
        id.parse().ok().zip(count.parse().ok())
    };
    let shown: Vec<(u64, u32)> = form.alarms.split(' ').filter_map(id_and_count).collect();
    let mut alarms = service.alarms();
    // An alarm that came again after the page was drawn has not been seen, so it is not acknowledged. It may be shelved.
    let any_count = *verb != "acknowledge";
    alarms.retain(|alarm| shown.iter().any(|&(id, count)| id == alarm.id && (any_count || count == alarm.count)));
    act(&service, &caller, &alarms, &verb, &form).await?;
    let notice = match &alarms[..] {
        [] => Notice::warning(phrase!("page-alarms-nothing-done")),
        [alarm] => Notice::done(message!("page-alarms-one-done", verb, alarm = alarm.kind.title())),
        _ => Notice::done(message!("page-alarms-many-done", verb, count = alarms.len())),
    };
    Ok(notice.redirect("/alarms"))
}

async fn from_api(
    service: web::Data<Service>,
    caller: Caller,
    path: web::Path<(u64, String)>,
    body: web::Bytes,
) -> Result<(), Problem> {
    let (id, verb) = path.into_inner();
    let request = if body.is_empty() { Ok(Request::default()) } else { serde_json::from_slice(&body) };
    let request = request.map_err(|cause| Problem::bad_request(message!("web-wrong-alarm-json", cause)))?;
    let gone = || Problem::not_found(message!("web-no-such-alarm", id));
    let alarm = service.alarms().into_iter().find(|alarm| alarm.id == id).ok_or_else(gone)?;
    act(&service, &caller, &[alarm], &verb, &request).await
}

async fn act(
    service: &Service,
    caller: &Caller,
    alarms: &[Alarm],
    verb: &str,
    request: &Request,
) -> Result<(), Problem> {
    let asked = match verb {
        "acknowledge" => alarms::Request::Acknowledge,
        "shelve" => alarms::Request::Shelve(request.minutes),
        "unshelve" => alarms::Request::Unshelve,
        _ => return Err(Problem::not_found(phrase!("web-no-such-alarm-verb"))),
    };
    service.act_on_alarms(caller, alarms, asked, &request.comment).await?;
    Ok(())
}
