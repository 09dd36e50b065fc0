//! What the plant file holds, and the form that starts a scan.

use std::sync::Arc;

use actix_web::http::{StatusCode, header};
use actix_web::{HttpResponse, web};
use askama::Template;

use super::control::Control;
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::plant_file::{Kind, Values, fields};
use crate::service::scans::{NotScanned, ScanRequest, ScanView};
use crate::service::settings::{AdderConfig, BusConfig, Config, InstrumentConfig};
use crate::text::{Message, Phrase, Worded};
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, Search, html_with};

const MAX_WARNINGS: usize = 20;
const ROWS_A_PAGE: usize = 100;

#[derive(Template)]
#[template(path = "plant_file/overview.html")]
struct PlantPage {
    layout: Layout,
    config: Arc<Config>,
    objection: Option<Message>,
    ports: Vec<String>,
    request: ScanRequest,
    /// Whether the user is asked if the address is a line of its own.
    asks_about_line: bool,
    last_scan: Option<ScanView>,
}

impl PlantPage {
    fn new(service: &Service, layout: Layout, request: ScanRequest) -> Self {
        Self {
            layout,
            config: service.config(),
            objection: service.plant_file_objection(),
            ports: service.serial_ports(),
            request,
            asks_about_line: false,
            last_scan: service.scan(),
        }
    }

    /// The fields that a scan has in common with a bus, with hints of their own.
    fn scan_options(&self) -> Vec<Control> {
        let ScanRequest { baud, frame, timeout_ms, .. } = &self.request;
        let options: [(&str, &String, Phrase); 3] = [
            ("baud", baud, phrase!("page-scan-baud-hint")),
            ("frame", frame, phrase!("page-scan-frame-hint")),
            ("timeout_ms", timeout_ms, phrase!("page-scan-timeout-hint")),
        ];
        let controls = fields(&self.config, Kind::Bus, &Values::new()).into_iter().filter_map(|mut field| {
            let (key, value, hint) = options.into_iter().find(|(key, ..)| *key == field.key)?;
            field.hint = hint;
            Some(Control::new(field, "", &Values::from([(key.into(), value.clone())])))
        });
        controls.collect()
    }

    /// Whether a list takes more than a page, so that the page has a search.
    fn is_long(&self) -> bool {
        let Config { instruments, buses, adders, .. } = &*self.config;
        instruments.len().max(buses.len()).max(adders.len()) > ROWS_A_PAGE
    }

    /// Those of `all` that the search finds by their `words`.
    fn found<'a, T>(&self, all: &'a [Arc<T>], words: fn(&T) -> String) -> Vec<&'a T> {
        let search = Search::new(&self.layout.asked("q"));
        all.iter().map(Arc::as_ref).filter(|each| search.finds(|| words(each))).collect()
    }

    fn instruments(&self) -> Vec<&InstrumentConfig> {
        self.found(&self.config.instruments, |unit| {
            format!("{} {} {} {}", unit.id, unit.name, unit.bus, unit.area.as_deref().unwrap_or_default())
        })
    }

    fn buses(&self) -> Vec<&BusConfig> {
        self.found(&self.config.buses, |bus| format!("{} {}", bus.id, bus.endpoint))
    }

    fn adders(&self) -> Vec<&AdderConfig> {
        self.found(&self.config.adders, |adder| format!("{} {} {}", adder.id, adder.name, adder.members.join(" ")))
    }

    fn has_scan_options(&self) -> bool {
        let ScanRequest { baud, frame, timeout_ms, addresses, other_serial, .. } = &self.request;
        self.request.telnet || [baud, frame, timeout_ms, addresses, other_serial].iter().any(|typed| !typed.is_empty())
    }

    fn is_chosen(&self, port: &str) -> bool {
        self.request.serial == port
    }

    /// The ports, each with the bus that is polled on it.
    fn offered_ports(&self) -> Vec<(&str, Option<&str>)> {
        let in_use = self.config.instruments_by_bus();
        let polled = self.config.buses.iter().filter(|bus| bus.is_serial() && in_use.contains_key(bus.id.as_str()));
        let owner = |port: &str| polled.clone().find(|bus| bus.endpoint.to_string() == port).map(|bus| bus.id.as_str());
        self.ports.iter().map(|port| (port.as_str(), owner(port))).collect()
    }
}

pub(super) async fn page(service: web::Data<Service>, layout: Layout) -> HttpResponse {
    html_with(StatusCode::OK, &PlantPage::new(&service, layout, ScanRequest::default()))
}

pub(super) async fn start_scan(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    web::Form(request): web::Form<ScanRequest>,
) -> HttpResponse {
    let (problem, asks_about_line) = match service.start_scan(&caller, &request).await {
        Ok(()) => return HttpResponse::SeeOther().insert_header((header::LOCATION, "/plant/scan")).finish(),
        Err(NotScanned::Refused(refusal)) => (Problem::from(refusal), false),
        Err(NotScanned::MayBeShared(why)) => (Problem::new(StatusCode::CONFLICT, why), true),
    };
    let status = problem.status;
    let page = PlantPage::new(&service, layout.with(Notice::of(problem)), request);
    html_with(status, &PlantPage { asks_about_line, ..page })
}

pub(super) async fn reload(service: web::Data<Service>, caller: Caller) -> HttpResponse {
    let outcome = service.reload(&caller.actor()).await;
    outcome.map_or_else(|error| Notice::refused(error.message()), Notice::done).redirect("/plant")
}
