//! The auditor's report for a period, laid out for paper.

use actix_web::{HttpResponse, web};
use askama::Template;
use chrono::{DateTime, Datelike, TimeDelta, Utc};
use tokio::sync::Semaphore;

use super::names::Names;
use super::query::Query;
use crate::service::Service;
use crate::service::checks::{Check, Status};
use crate::service::records::{Damage, Entry, Period, Record, Review, stamp};
use crate::service::verification::PASSED;
use crate::web::Problem;
use crate::web::layout::{Layout, html};

/// Each report checks all the records of its period, which keeps a worker busy.
static REPORTS: Semaphore = Semaphore::const_new(4);

#[derive(Template)]
#[template(path = "auditor/report.html")]
struct ReportPage {
    layout: Layout,
    names: Names,
    /// The period's ends as they were typed.
    from: String,
    to: String,
    period: Period,
    review: Review,
    checks: Vec<Check>,
    statuses: Vec<Status>,
    fingerprint: String,
    /// Why the signed head does not fit the ledger, if it does not.
    broken_head: Option<String>,
    damage: Damage,
    verification: Option<Record<Entry>>,
}

impl ReportPage {
    fn is_whole(&self) -> bool {
        self.review.damaged.count == 0 && self.broken_head.is_none()
    }

    /// The report can say nothing of the part of its period that is still to come.
    fn end(&self) -> DateTime<Utc> {
        self.period.to.map_or(self.layout.now, |to| to.min(self.layout.now))
    }

    /// The query for the bundle of just these records. A period that is still running is ended after the last of them.
    fn bundle_filters(&self) -> String {
        let is_running = self.period.to.is_none_or(|to| to > self.layout.now);
        let latest = self.review.latest.parse::<DateTime<Utc>>().ok().filter(|_| is_running);
        let to = latest.map_or_else(|| self.to.clone(), |latest| stamp(latest + TimeDelta::milliseconds(1)));
        serde_urlencoded::to_string([("from", &self.from), ("to", &to)]).unwrap_or_default()
    }
}

/// With no period given, it covers this month so far.
pub(super) async fn page(service: web::Data<Service>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let _permit = REPORTS.try_acquire().map_err(|_| Problem::unavailable(phrase!("auditor-too-many-reports")))?;
    let today = layout.now.with_timezone(&layout.zone).date_naive();
    let (from, to) = match (query.text("from"), query.text("to")) {
        (None, None) => (today.with_day(1).map(|day| day.to_string()), Some(today.to_string())),
        typed => typed,
    };
    let period = Period::parse(from.as_deref(), to.as_deref(), layout.zone)?;
    let store = service.records();
    let review = store.review(&period).await?;
    Ok(html(&ReportPage {
        layout,
        names: Names(Service::clone(&service)),
        from: from.unwrap_or_default(),
        to: to.unwrap_or_default(),
        period,
        checks: review.checks.items.iter().map(Check::of).collect(),
        review,
        statuses: service.check_statuses().await?,
        fingerprint: store.fingerprint(),
        broken_head: store.check_head().await.err().map(|error| format!("{error:#}")),
        verification: service.last_verification().await?,
        // Last, so that it counts what the reads above have met.
        damage: store.damage().await?,
    }))
}
