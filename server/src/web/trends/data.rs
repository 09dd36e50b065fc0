//! The figures behind trends, as CSV and as JSON. A time with no value has an empty cell, or no point.

use std::collections::BTreeMap;
use std::fmt::Write;

use actix_web::http::header::ContentDisposition;
use actix_web::{HttpResponse, web};
use chrono::{DateTime, SecondsFormat, Utc};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use super::axis::instant;
use super::subject::{MAX_SUBJECTS, Subject};
use super::window::{SPANS, Window};
use crate::service::Service;
use crate::web::Problem;
use crate::web::openapi::Draft;
use crate::web::records::query::{PERIOD, Query};

const PARAMETERS: &[&str] = &["show", "span"];

/// The trends of one period.
#[derive(Serialize, JsonSchema)]
pub(super) struct Trends {
    /// The start of the period. The first point may begin before it, by less than a step.
    from: DateTime<Utc>,
    /// Its end, which is never in the future.
    to: DateTime<Utc>,
    /// The seconds that each point covers. There are about 720 points at most, so a shorter period has finer ones.
    step_s: i64,
    items: Vec<Series>,
}

/// The trend of an instrument or adder, before any tare.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Trend")]
struct Series {
    id: String,
    name: String,
    unit: String,
    /// Oldest first. A step in which nothing was read has no point.
    points: Vec<Point>,
}

/// The readings of one step.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "TrendPoint")]
struct Point {
    /// The start of the step.
    at: DateTime<Utc>,
    min: Decimal,
    mean: Decimal,
    max: Decimal,
}

pub(super) fn describe(draft: &mut Draft<'_>) {
    // Not in the catalogue: these are the words of the OpenAPI document.
    let about = format!("The IDs of up to {MAX_SUBJECTS} instruments or adders, with commas between them.");
    draft.parameter("query", "show", true, json!({ "type": "string", "description": about, "examples": ["silo-1"] }));
    let about = "The length of the period, unless `from` is given: a day if this is left out too.";
    draft.parameter("query", "span", false, json!({ "enum": SPANS.map(|(name, ..)| name), "description": about }));
    draft.refusal(404, "There is no such instrument or adder.");
}

/// A history that cannot be read is refused, since no points would say that nothing was measured.
pub(super) async fn read(service: &Service, ids: &[&str], window: &Window) -> Result<Vec<Subject>, Problem> {
    let subjects = Subject::load_all(service, ids, &window.period).await?;
    match subjects.iter().find_map(|subject| subject.unread.clone()) {
        Some(why) => Err(Problem::unavailable(why)),
        None => Ok(subjects),
    }
}

pub(super) async fn json(service: web::Data<Service>, query: Query) -> Result<web::Json<Trends>, Problem> {
    let window = Window::asked(query.only(&[PARAMETERS, PERIOD])?, service.config().server.zone())?;
    let subjects = read(&service, &query.all("show"), &window).await?;
    let step_s = subjects.first().map_or(1, |subject| subject.trend.step_s);
    let series = |Subject { id, name, unit, trend, .. }| {
        let points = trend.buckets.iter();
        let points =
            points.map(|each| Point { at: instant(each.start), min: each.min, mean: each.mean(), max: each.max });
        Series { id, name, unit, points: points.collect() }
    };
    let items = subjects.into_iter().map(series).collect();
    Ok(web::Json(Trends { from: instant(window.period.start), to: instant(window.period.end), step_s, items }))
}

pub(super) async fn csv_for_program(service: web::Data<Service>, query: Query) -> Result<HttpResponse, Problem> {
    query.only(&[PARAMETERS, PERIOD, &["decimal"]])?;
    csv(service, query).await
}

/// The page's form sends its other fields too.
pub(super) async fn csv(service: web::Data<Service>, query: Query) -> Result<HttpResponse, Problem> {
    let window = Window::asked(&query, service.config().server.zone())?;
    let has_comma = query.choice("decimal", &[("point", false), ("comma", true)])?.unwrap_or(false);
    let subjects = read(&service, &query.all("show"), &window).await?;
    Ok(spreadsheet(&service, &subjects, has_comma, "stadera-trends"))
}

/// Every cell begins with a number or with one of our words, so none can be taken for a formula.
pub(super) fn spreadsheet(service: &Service, subjects: &[Subject], has_comma: bool, name: &str) -> HttpResponse {
    let (separator, sign) = if has_comma { (";", ",") } else { (",", ".") };
    let mut text = format!("\u{feff}from{separator}seconds");
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for (place, Subject { id, unit, trend, .. }) in subjects.iter().enumerate() {
        let whose = if subjects.len() == 1 { String::new() } else { format!(" {id}") };
        let unit = if unit.is_empty() { String::new() } else { format!(" ({})", unit.replace('"', "\"\"")) };
        text.extend(["min", "mean", "max"].map(|figure| format!("{separator}\"{figure}{whose}{unit}\"")));
        for bucket in &trend.buckets {
            let row =
                rows.entry((bucket.start, trend.step_s)).or_insert_with(|| vec![Default::default(); subjects.len()]);
            row[place] = [bucket.min, bucket.mean(), bucket.max].map(|figure| figure.to_string().replace('.', sign));
        }
    }
    text.push_str("\r\n");
    let zone = service.config().server.zone();
    for ((start, step_s), cells) in rows {
        let from = instant(start).with_timezone(&zone).to_rfc3339_opts(SecondsFormat::Secs, true);
        let _ = write!(text, "{from}{separator}{step_s}{separator}{}\r\n", cells.concat().join(separator));
    }
    let disposition = ContentDisposition::attachment(format!("{name}.csv"));
    HttpResponse::Ok().content_type("text/csv; charset=utf-8").insert_header(disposition).body(text)
}
