//! Totals by instrument for a day, a shift or a month.

use actix_web::http::header::LOCATION;
use actix_web::{HttpResponse, web};
use askama::Template;
use chrono::{Days, Months, NaiveDate, SecondsFormat};
use tokio::sync::Semaphore;

use super::names::Names;
use super::query::Query;
use crate::service::Service;
use crate::service::records::{Period, Total};
use crate::text::Message;
use crate::web::Problem;
use crate::web::layout::format::{month, weekday};
use crate::web::layout::{Layout, html};

/// Only a few totals are added up at once, since each reads and checks every weighing of its period.
static ADDING: Semaphore = Semaphore::const_new(8);
const SPANS: [(&str, Span); 3] = [("day", Span::Day), ("shift", Span::Shift), ("month", Span::Month)];

#[derive(Clone, Copy, PartialEq)]
enum Span {
    Day,
    Shift,
    Month,
}

struct Section {
    title: Message,
    /// The query that finds its weighings.
    filters: String,
    running: bool,
    is_future: bool,
    totals: Vec<Total>,
}

impl Section {
    fn has_undated(&self) -> bool {
        self.totals.iter().any(|total| total.undated > 0)
    }

    fn has_damage(&self) -> bool {
        self.totals.iter().any(|total| total.damaged > 0)
    }
}

#[derive(Template)]
#[template(path = "records/totals.html")]
struct TotalsPage {
    layout: Layout,
    span: &'static str,
    date: NaiveDate,
    /// Whether the other spans should show what is running now, which at night may have begun on another date.
    is_today: bool,
    earlier: NaiveDate,
    later: NaiveDate,
    sections: Vec<Section>,
    names: Names,
}

pub(super) async fn add_up(
    service: &Service,
    instrument: Option<String>,
    period: Period,
) -> Result<Vec<Total>, Problem> {
    if period.from.is_none() {
        return Err(Problem::bad_request(phrase!("web-totals-need-start")));
    }
    let busy = |_| Problem::unavailable(phrase!("web-too-many-totals"));
    let _permit = ADDING.try_acquire().map_err(busy)?;
    Ok(service.records().totals(instrument, period).await?)
}

pub(super) async fn page(service: web::Data<Service>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let zone = layout.zone;
    let shifts = service.config().server.shifts.clone();
    let span = query.choice("span", &SPANS)?.unwrap_or(Span::Day);
    let now = layout.now.with_timezone(&zone);
    // Before the day's first shift, the one at work is yesterday's last.
    let yesterdays = span == Span::Shift && shifts.first().is_some_and(|first| now.time() < *first);
    let today = now.date_naive() - Days::new(yesterdays.into());
    let date = query.get("date").map_or(Ok(today), Period::date)?;
    let periods = match span {
        Span::Day => vec![Period::day(date, zone)],
        Span::Shift => Period::shifts(date, &shifts, zone),
        Span::Month => vec![Period::month(date, zone)],
    };
    let mut sections = Vec::new();
    for (place, period) in periods.into_iter().enumerate() {
        let (from, to) = period.from.zip(period.to).unwrap_or_default();
        let [begins, ends] = [from, to].map(|time| time.with_timezone(&zone));
        let title = match span {
            Span::Day => message!("page-totals-day", weekday = weekday(&date), date = layout.language.date(date)),
            Span::Shift => message!(
                "page-totals-shift",
                weekday = weekday(&begins),
                date = layout.language.date(begins.date_naive()),
                start = begins.format("%R"),
                end = ends.format("%R")
            ),
            Span::Month => message!("page-totals-month", month = month(&date), year = date.format("%Y")),
        };
        let [start, end] = [from, to].map(|time| time.to_rfc3339_opts(SecondsFormat::Secs, true));
        let filters = format!("from={start}&to={end}");
        let running = (from..to).contains(&layout.now);
        // An export is a button of the form, so that it gives the date that is typed there, and not the one shown.
        for (name, decimal) in [("csv", "point"), ("csv_comma", "comma")] {
            if query.get(name) == Some(&place.to_string()) {
                let export = format!("/exports/totals?decimal={decimal}&{filters}");
                return Ok(HttpResponse::SeeOther().insert_header((LOCATION, export)).finish());
            }
        }
        sections.push(Section {
            title,
            filters,
            running,
            is_future: from > layout.now,
            totals: add_up(&service, None, period).await?,
        });
    }
    let (earlier, later) = match span {
        Span::Month => (date - Months::new(1), date + Months::new(1)),
        _ => (date - Days::new(1), date + Days::new(1)),
    };
    let span = SPANS.iter().find(|(_, each)| *each == span).map_or("day", |(name, _)| name);
    Ok(html(&TotalsPage {
        layout,
        span,
        date,
        is_today: date == today,
        earlier,
        later,
        sections,
        names: Names(service.get_ref().clone()),
    }))
}
