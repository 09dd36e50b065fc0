//! The shift report, as a page that prints and as JSON.

use std::time::Duration;

use actix_web::{HttpResponse, web};
use askama::Template;
use chrono::{DateTime, SecondsFormat, TimeDelta, Utc};
use serde_json::json;

use super::layout::{Layout, format, html};
use super::records::query::Query;
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::alarms::Kind;
use crate::service::records::Period;
use crate::service::shifts::{Shift, ShiftReport, Stop, remarks};
use crate::text::Message;

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let about = "Any time in the shift, in the site's zone unless it has an offset; now unless given.";
    let at = json!({ "type": "string", "pattern": "^ *[0-9]", "examples": ["2026-03-01T07:00"], "description": about });
    vec![
        Route::get("/shift-report", auditor, page),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/shift-report", auditor, "Report on a shift", for_program)
            .filtered(&[])
            .noting(move |draft| draft.parameter("query", "at", false, at.clone())["allowEmptyValue"] = true.into())
            .refusing(409, "That shift has not begun."),
    ]
}

async fn report(service: &Service, query: &Query) -> Result<ShiftReport, Problem> {
    let config = service.config();
    let at = Period::parse(query.get("at"), None, config.server.zone())?.from.unwrap_or_else(Utc::now);
    Ok(service.shift_report(Shift::at(&config.server, at)).await?)
}

async fn for_program(service: web::Data<Service>, query: Query) -> Result<web::Json<ShiftReport>, Problem> {
    Ok(web::Json(report(&service, query.only(&[&["at"]])?).await?))
}

#[derive(Template)]
#[template(path = "shift.html")]
struct Page {
    layout: Layout,
    service: Service,
    report: ShiftReport,
    has_shifts: bool,
    earlier: Shift,
    later: Shift,
}

impl Page {
    fn span(&self) -> Message {
        let [from, to] = [self.report.shift.from, self.report.shift.to].map(|at| at.with_timezone(&self.layout.zone));
        let date = self.layout.date(self.report.shift.from);
        message!(
            "page-totals-shift",
            weekday = format::weekday(&from),
            date,
            start = from.format("%R"),
            end = to.format("%R")
        )
    }

    /// Its start, as a field for a local time takes it.
    fn local_start(&self) -> String {
        self.report.shift.from.with_timezone(&self.layout.zone).format("%FT%R").to_string()
    }

    /// The query that finds what happened in it.
    fn period(&self) -> String {
        let written = |at: DateTime<Utc>| at.to_rfc3339_opts(SecondsFormat::Secs, true);
        format!("from={}&to={}", written(self.report.shift.from), written(self.report.shift.to))
    }

    fn describe(&self, stop: &Stop) -> Message {
        stop.describe(|at| self.layout.time(at))
    }

    fn length(&self, seconds: &u64) -> String {
        format::age(Duration::from_secs(*seconds))
    }
}

async fn page(service: web::Data<Service>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let report = report(&service, &query).await?;
    let server = &service.config().server;
    let earlier = Shift::at(server, report.shift.from - TimeDelta::seconds(1));
    let later = Shift::at(server, report.shift.to);
    let has_shifts = !server.shifts.is_empty();
    Ok(html(&Page { layout, service: Service::clone(&service), report, has_shifts, earlier, later }))
}
