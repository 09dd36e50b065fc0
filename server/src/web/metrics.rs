//! `/metrics`, in Prometheus's text format. It is read off the live view at each scrape, so nothing counts twice.
//!
//! Not in the catalogue: a metric's help is for whoever writes queries, and is in English like its name.

use std::fmt::{Display, Write};
use std::time::Duration;

use actix_web::{HttpResponse, web};
use rust_decimal::Decimal;

use super::{Route, Who};
use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::alarms::Priority;
use crate::service::live::{AdderView, Level, Snapshot, State, Traffic};

const MEDIA_TYPE: &str = "text/plain; version=0.0.4; charset=utf-8";

pub(super) fn routes() -> Vec<Route> {
    let metrics = Route::api_get("/metrics", Who::Role(Role::Viewer), "Read the metrics for Prometheus", scrape);
    vec![metrics.answering(&["text/plain"])]
}

async fn scrape(service: web::Data<Service>) -> HttpResponse {
    let mut page = Exposition::default();
    page.family("build_info", "The running program.");
    page.sample(&[("version", crate::VERSION)], 1);
    instruments(&mut page, &service);
    let adders = service.cranes().adders();
    let adders: Vec<_> = adders.iter().map(|adder| (adder.config.id.as_str(), adder.clone())).collect();
    page.figures(&OF_AN_ADDER, "adder", &adders);
    buses(&mut page, &service);
    alarms(&mut page, &service);
    history(&mut page, &service);
    ledger(&mut page, &service).await;
    HttpResponse::Ok().content_type(MEDIA_TYPE).body(page.text)
}

/// A family's name, its help, and its one sample for a `T`, where there is one.
type Figure<T> = (&'static str, &'static str, fn(&T) -> Option<Decimal>);

const OF_AN_INSTRUMENT: [Figure<Snapshot>; 5] = [
    ("instrument_ok", "1 while the instrument has a value.", |seen| Some(u8::from(seen.state == State::Ok).into())),
    ("instrument_age_seconds", "The age of its latest reading.", |seen| seen.age.map(seconds)),
    ("polls_total", "Readings received.", |seen| Some(seen.polls.readings.into())),
    ("polls_failed_total", "Polls that gave no reading.", |seen| Some(seen.polls.failed.into())),
    ("polls_missed_total", "Polls left out because the line was behind.", |seen| Some(seen.polls.missed.into())),
];

const OF_AN_ADDER: [Figure<AdderView>; 2] = [
    ("adder_load", "A crane's total; absent unless every member has a value.", AdderView::load),
    ("adder_over_limit", "1 while that is past its limit.", |adder| Some(u8::from(adder.level? == Level::Over).into())),
];

const OF_A_BUS: [Figure<Traffic>; 6] = [
    ("bus_open", "1 while its port or connection is open.", |bus| Some(u8::from(bus.closed.is_none()).into())),
    ("bus_requests_total", "Requests sent.", |bus| Some(bus.requests.into())),
    ("bus_frames_total", "Replies accepted, and frames heard unasked.", |bus| Some(bus.frames_received.into())),
    ("bus_load_ratio", "How busy the line was lately.", |bus| Some(Decimal::new(bus.load_percent().into(), 2))),
    ("bus_latency_mean_seconds", "The mean time to a reply lately.", |bus| Some(seconds(bus.latency()?.0))),
    ("bus_latency_max_seconds", "The longest time to a reply lately.", |bus| Some(seconds(bus.latency()?.1))),
];

fn instruments(page: &mut Exposition, service: &Service) {
    let mirrors = service.instruments();
    let all: Vec<_> = mirrors.iter().map(|mirror| (mirror.config.id.as_str(), mirror.snapshot())).collect();
    page.figures(&OF_AN_INSTRUMENT, "instrument", &all);
    page.family("instrument_state", "1, labelled with the instrument's present state.");
    for (id, seen) in &all {
        page.sample(&[("instrument", id), ("bus", &seen.config.bus), ("state", seen.state.name())], 1);
    }
    page.family("instrument_value", "What it measures; absent unless its state is ok.");
    for (id, seen) in &all {
        let Some(reading) = &seen.reading else { continue };
        for (quantity, value) in [("gross", reading.gross), ("net", reading.net), ("value", reading.value)] {
            if let Some(value) = value {
                page.sample(&[("instrument", id), ("quantity", quantity), ("unit", &seen.config.unit)], value);
            }
        }
    }
}

fn buses(page: &mut Exposition, service: &Service) {
    let buses = service.buses();
    let all: Vec<_> = buses.iter().map(|bus| (bus.config.id.as_str(), bus.traffic())).collect();
    page.figures(&OF_A_BUS, "bus", &all);
    page.family("bus_faults_total", "What went wrong on the line; a kind appears once it has occurred.");
    for (id, traffic) in &all {
        for (fault, count) in &traffic.faults {
            page.sample(&[("bus", id), ("fault", fault.explain().0)], count);
        }
    }
}

fn alarms(page: &mut Exposition, service: &Service) {
    let alarms = service.alarms();
    page.family("alarms_active", "Alarms whose condition holds, and that are not shelved.");
    for priority in [Priority::High, Priority::Medium, Priority::Low] {
        let active = alarms.iter().filter(|alarm| alarm.active && alarm.shelved_until.is_none());
        let count = active.filter(|alarm| alarm.kind.priority() == priority).count();
        page.sample(&[("priority", &priority.label().to_lowercase())], count);
    }
    let unseen = alarms.iter().filter(|alarm| alarm.awaits_acknowledgement()).count();
    page.single("alarms_unacknowledged", "Alarms that nobody has seen yet.", unseen);
}

fn history(page: &mut Exposition, service: &Service) {
    let room = service.history().room();
    page.single("history_bytes", "The size of history.db with its log.", room.bytes);
    if let Some(limit) = room.limit_bytes {
        page.single("history_limit_bytes", "The bound on that size.", limit);
    }
    page.family("history_trimmed_timestamp_seconds", "From when a resolution is whole, if the bound has cut it short.");
    for (step_s, from) in room.trimmed {
        page.sample(&[("step_s", &step_s.to_string())], from);
    }
}

async fn ledger(page: &mut Exposition, service: &Service) {
    let uplink = *service.uplink().lock();
    let last_seq = service.last_seq();
    page.single("ledger_ok", "1 while records can be written.", u8::from(service.health().is_ok()));
    page.single("ledger_records_total", "The sequence number of the last durable record.", last_seq);
    page.single("ledger_lag_writes", "Writes that wait for a commit.", service.waiting_writes());
    if let Ok(damage) = service.records().damage().await {
        page.single("ledger_damaged_records", "Records that have been found damaged or missing.", damage.records);
    }
    page.family("ledger_missing_weighings", "Alibi IDs in open gaps.");
    // A failing disk must not take the metrics that report it.
    for (id, count) in service.records().missing_ids().await.unwrap_or_default() {
        page.sample(&[("instrument", &id)], count);
    }
    if service.config().backup.is_some() {
        let kept = service.backups().kept;
        page.single("backups_kept", "Scheduled backups that are kept.", kept.len());
        if let Some(newest) = kept.iter().find(|backup| backup.fault.is_none()) {
            page.single(
                "backup_last_success_timestamp_seconds",
                "When the newest with no fault was taken.",
                newest.taken_at.timestamp(),
            );
        }
    }
    if service.config().mqtt.is_some() {
        let lag = (last_seq - uplink.delivered_seq).max(0);
        page.single("uplink_connected", "1 while the broker has accepted the connection.", u8::from(uplink.connected));
        page.single("uplink_lag_records", "Records that the broker has not acknowledged.", lag);
        page.single("uplink_failures_total", "Connections to the broker that failed or were lost.", uplink.failures);
    }
}

fn seconds(time: Duration) -> Decimal {
    Decimal::new(time.as_micros().try_into().unwrap_or(i64::MAX), 6)
}

/// Writing to a string cannot fail, so those results are dropped.
#[derive(Default)]
struct Exposition {
    text: String,
    family: &'static str,
}

impl Exposition {
    /// Begins the family that the next samples belong to.
    fn family(&mut self, name: &'static str, help: &str) {
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        let _ = writeln!(self.text, "# HELP stadera_{name} {help}\n# TYPE stadera_{name} {kind}");
        self.family = name;
    }

    fn sample(&mut self, labels: &[(&str, &str)], value: impl Display) {
        let _ = write!(self.text, "stadera_{}", self.family);
        for (at, (name, text)) in labels.iter().enumerate() {
            let text = text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n");
            let _ = write!(self.text, "{}{name}=\"{text}\"", if at == 0 { '{' } else { ',' });
        }
        let _ = writeln!(self.text, "{} {value}", if labels.is_empty() { "" } else { "}" });
    }

    fn single(&mut self, name: &'static str, help: &str, value: impl Display) {
        self.family(name, help);
        self.sample(&[], value);
    }

    fn figures<T>(&mut self, figures: &[Figure<T>], label: &str, subjects: &[(&str, T)]) {
        for (name, help, figure) in figures {
            self.family(name, help);
            for (id, value) in subjects.iter().filter_map(|(id, subject)| Some((id, figure(subject)?))) {
                self.sample(&[(label, id)], value);
            }
        }
    }
}
