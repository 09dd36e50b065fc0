//! The integrator's view of each bus, as pages and as JSON, and the reload button.

mod frames;

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::layout::{Layout, Notice, Paged, Pager, Search, format, html, html_with};
use super::list::{List, Paging};
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::live::{BusHandle, Snapshot, State, Traffic};
use crate::service::settings::BusConfig;
use crate::text::{Message, Worded};
use frames::FrameRow;

const PAGE: usize = 100;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    let admin = Who::Role(Role::Admin);
    vec![
        Route::get("/buses", viewer, list_page),
        Route::get("/buses/{id}", viewer, bus_page),
        Route::post("/buses", admin, reload_button),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/buses", viewer, "List the buses and their counters", list),
        Route::api_get("/api/v1/buses/{id}", viewer, "Read a bus", one),
        Route::api_post("/api/v1/reload", admin, "Read the plant file again", reload)
            .refusing(409, "The file has mistakes, and the running config is kept."),
    ]
}

/// A bus at one moment.
struct BusView {
    config: Arc<BusConfig>,
    traffic: Traffic,
    units: Vec<Snapshot>,
}

/// A bus and its counters since it was started.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Bus")]
struct BusJson {
    id: String,
    endpoint: String,
    /// `serial`, `tcp`, `udp` or `listen`: the key that gives the endpoint.
    transport: &'static str,
    /// What is wrong with its line although it is open, and the cure.
    notice: Option<String>,
    /// Why its port cannot be opened, while it cannot.
    closed: Option<String>,
    load_percent: u8,
    latency_mean_ms: Option<Decimal>,
    latency_max_ms: Option<Decimal>,
    requests: u64,
    frames_received: u64,
    /// Only those that have occurred.
    faults: BTreeMap<&'static str, u64>,
    instruments: Vec<UnitJson>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Polls")]
struct UnitJson {
    id: String,
    readings: u64,
    failed: u64,
    missed: u64,
}

#[derive(Serialize, JsonSchema)]
struct Reloaded {
    /// What changed.
    message: String,
}

impl BusView {
    fn all<'a>(service: &Service, buses: impl Iterator<Item = &'a BusHandle>) -> Vec<Self> {
        let config = service.config();
        let by_bus = config.instruments_by_bus();
        let view = |bus: &BusHandle| {
            let units = by_bus.get(bus.config.id.as_str()).into_iter().flatten();
            let units = units.filter_map(|unit| Some(service.instrument(&unit.id)?.snapshot())).collect();
            Self { config: Arc::clone(&bus.config), traffic: bus.traffic(), units }
        };
        buses.map(view).collect()
    }

    fn find(service: &Service, id: &str) -> Result<Self, Problem> {
        let buses = service.buses();
        let found = Self::all(service, buses.iter().filter(|bus| bus.config.id == id)).pop();
        found.ok_or_else(|| Problem::not_found(phrase!("web-no-such-bus")))
    }

    /// One page, and the cursor of the next.
    fn page(service: &Service, paging: &Paging<usize>) -> Result<(Vec<Self>, Option<usize>), Problem> {
        let buses = service.buses();
        let first = paging.after.unwrap_or(0);
        let limit = paging.limit_or(PAGE)?;
        let next = first.checked_add(limit).filter(|next| *next < buses.len());
        Ok((Self::all(service, buses.iter().skip(first).take(limit)), next))
    }

    fn silent(&self) -> usize {
        self.units.iter().filter(|unit| is_silent(unit)).count()
    }

    fn fault_count(&self) -> u64 {
        self.traffic.faults.values().sum()
    }

    /// The mean and the longest.
    fn latency_ms(&self) -> Option<(Decimal, Decimal)> {
        let millis = |time: Duration| Decimal::new(i64::try_from(time.as_micros() / 100).unwrap_or(i64::MAX), 1);
        self.traffic.latency().map(|(mean, most)| (millis(mean), millis(most)))
    }

    fn json(&self) -> BusJson {
        let unit = |Snapshot { config, polls, .. }: &Snapshot| UnitJson {
            id: config.id.clone(),
            readings: polls.readings,
            failed: polls.failed,
            missed: polls.missed,
        };
        let (latency_mean_ms, latency_max_ms) = self.latency_ms().unzip();
        BusJson {
            id: self.config.id.clone(),
            endpoint: self.config.endpoint.to_string(),
            transport: self.config.endpoint.key(),
            notice: self.config.notice().map(Into::into),
            closed: self.traffic.closed.as_deref().map(Into::into),
            load_percent: self.traffic.load_percent(),
            latency_mean_ms,
            latency_max_ms,
            requests: self.traffic.requests,
            frames_received: self.traffic.frames_received,
            faults: self.traffic.faults.iter().map(|(fault, count)| (fault.explain().0, *count)).collect(),
            instruments: self.units.iter().map(unit).collect(),
        }
    }
}

#[derive(Template)]
#[template(path = "buses/list.html")]
struct ListPage {
    layout: Layout,
    buses: Vec<BusView>,
    pager: Pager,
    /// Whether the buses take more than a page.
    is_long: bool,
    admin: bool,
    /// Why a reload was refused.
    mistakes: Option<Message>,
}

impl ListPage {
    /// In a long list, the buses with silent units come first.
    fn new(service: &Service, layout: Layout, admin: bool, mistakes: Option<Message>) -> Self {
        let mut buses = service.buses();
        let is_long = buses.len() > PAGE;
        let search = Search::new(&layout.asked("q"));
        buses.retain(|bus| search.finds(|| format!("{} {}", bus.config.id, bus.config.endpoint)));
        if is_long {
            let mirrors = service.instruments();
            let silent = mirrors.iter().filter(|mirror| is_silent(&mirror.snapshot()));
            let troubled: HashSet<&str> = silent.map(|mirror| &*mirror.config.bus).collect();
            buses.sort_by_cached_key(|bus| !troubled.contains(&*bus.config.id));
        }
        let Paged { items, pager } = layout.paged("page", &buses, PAGE);
        Self { buses: BusView::all(service, items.iter()), pager, is_long, admin, mistakes, layout }
    }
}

/// Whether it has no reading, and is not expected to be quiet.
fn is_silent(unit: &Snapshot) -> bool {
    unit.reading.is_none() && !unit.expected
}

#[derive(Template)]
#[template(path = "buses/bus.html")]
struct BusPage {
    layout: Layout,
    bus: BusView,
    /// Frames can hold weighings and a unit's passwords, so only admins see them.
    admin: bool,
    frames: Vec<FrameRow>,
    faulty: Vec<FrameRow>,
}

async fn list_page(service: web::Data<Service>, layout: Layout, caller: Caller) -> HttpResponse {
    html(&ListPage::new(&service, layout, caller.role == Role::Admin, None))
}

async fn bus_page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    let bus = BusView::find(&service, &id)?;
    let [frames, faulty] = [&bus.traffic.frames, &bus.traffic.faulty_frames]
        .map(|frames| frames.iter().rev().map(|frame| FrameRow::new(frame, &bus.units)).collect());
    Ok(html(&BusPage { layout, bus, admin: caller.role == Role::Admin, frames, faulty }))
}

async fn reload_button(service: web::Data<Service>, layout: Layout, caller: Caller) -> Result<HttpResponse, Problem> {
    let mistakes = match service.reload(&caller.actor()).await {
        Ok(summary) => return Ok(Notice::done(summary).redirect("/buses")),
        Err(error) => Some(error.message()),
    };
    Ok(html_with(StatusCode::CONFLICT, &ListPage::new(&service, layout, true, mistakes)))
}

async fn list(
    service: web::Data<Service>,
    paging: web::Query<Paging<usize>>,
) -> Result<web::Json<List<BusJson, usize>>, Problem> {
    let (buses, next) = BusView::page(&service, &paging)?;
    Ok(web::Json(List { items: buses.iter().map(BusView::json).collect(), next }))
}

async fn one(service: web::Data<Service>, id: web::Path<String>) -> Result<web::Json<BusJson>, Problem> {
    Ok(web::Json(BusView::find(&service, &id)?.json()))
}

async fn reload(service: web::Data<Service>, caller: Caller) -> Result<web::Json<Reloaded>, Problem> {
    match service.reload(&caller.actor()).await {
        Ok(message) => Ok(web::Json(Reloaded { message: message.into() })),
        Err(error) => Err(Problem::new(StatusCode::CONFLICT, error.message())),
    }
}
