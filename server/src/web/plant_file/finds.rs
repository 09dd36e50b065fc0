//! A scan's progress, and then what it has found, with live values and a form that adds them.

use actix_web::http::{StatusCode, header};
use actix_web::{HttpResponse, web};
use askama::Template;
use rust_decimal::Decimal;

use super::control::{Control, Sent, values_in};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::live::{Reading, State};
use crate::service::plant_file::{Kind, Values, fields};
use crate::service::scans::{Found, ScanView, Stage, Survey, added_as};
use crate::service::settings::Config;
use crate::text::{Message, Phrase};
use crate::web::Problem;
use crate::web::layout::format::state_badge;
use crate::web::layout::{Layout, Notice, html_with};

/// The keys that the wire may leave open, and that a right value depends on. The others can be set later.
const ASKED: [&str; 5] = ["name", "unit", "decimals", "sends", "trade"];

#[derive(Template)]
#[template(path = "plant_file/finds.html")]
struct ScanPage {
    layout: Layout,
    scan: ScanView,
    version: String,
    finds: Vec<Find>,
    remarks: Vec<Message>,
}

struct Find {
    index: usize,
    title: Message,
    value: Option<Decimal>,
    unit: String,
    /// What stands in the place of the value.
    instead: Phrase,
    remarks: Vec<Message>,
    added_as: Option<String>,
    is_picked: bool,
    controls: Vec<Control>,
}

impl ScanPage {
    /// `sent` is a form that was refused, whose input is kept.
    fn new(config: &Config, layout: Layout, scan: ScanView, sent: Option<&Sent>) -> Self {
        let mut finds = Vec::new();
        let mut remarks = Vec::new();
        if let Some(survey) = &scan.survey {
            finds.extend(survey.finds().enumerate().map(|(index, found)| {
                Find::new(config, survey, found, index, sent).reading(found, scan.reading(index))
            }));
            remarks = remarks_on(survey);
        }
        Self { layout, scan, version: config.digest.clone(), finds, remarks }
    }

    fn is_searching(&self) -> bool {
        matches!(self.scan.stage, Stage::Sweeping(_))
    }

    fn has_new_finds(&self) -> bool {
        self.finds.iter().any(|find| find.added_as.is_none())
    }
}

impl Find {
    fn new(config: &Config, survey: &Survey, found: &Found, index: usize, sent: Option<&Sent>) -> Self {
        let prefix = format!("{index}.");
        let mut values = found.keys();
        let mut asked = fields(config, Kind::Instrument, &values);
        asked.retain(|field| ASKED.contains(&field.key) && (field.applies || values.contains_key(field.key)));
        values.extend(sent.iter().flat_map(|sent| values_in(sent, &prefix)));
        let unit = &found.unit;
        let model = unit.spec.title;
        let protocol = unit.speaks;
        Self {
            index,
            title: match values.get("address") {
                Some(address) => message!("page-scan-find-at-address", model, protocol, address),
                None => message!("page-scan-find", model, protocol),
            },
            value: None,
            unit: unit.unit.clone(),
            instead: phrase!("page-scan-no-reading"),
            remarks: remarks_on_unit(found),
            added_as: added_as(config, survey, found),
            // Of several ways to read one unit, none is ever chosen for the user.
            is_picked: sent.map_or(index < survey.units.len(), |sent| picked(sent).contains(&index)),
            controls: asked.into_iter().map(|field| Control::new(field, &prefix, &values)).collect(),
        }
    }

    fn reading(self, found: &Found, reading: Option<&Reading>) -> Self {
        let Some(reading) = reading else { return self };
        if found.needs_decimals {
            return Self { instead: phrase!("page-scan-needs-decimals"), ..self };
        }
        Self {
            value: reading.main().filter(|_| reading.state == State::Ok),
            unit: reading.unit.map_or(self.unit, Into::into),
            instead: state_badge(reading.state).unwrap_or(self.instead),
            ..self
        }
    }
}

fn remarks_on_unit(found: &Found) -> Vec<Message> {
    let remarks = [
        (found.needs_decimals || found.may_lack_point(), phrase!("page-scan-check-decimals")),
        (found.unit.trade, phrase!("page-scan-shows-trade")),
        (found.misses_keypad_weighings(), phrase!("scan-remark-keypad")),
    ];
    let mut remarks: Vec<_> = remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, why)| why.into()).collect();
    remarks.extend(found.alike_settings().map(|settings| message!("page-scan-alike", settings)));
    remarks
}

fn remarks_on(survey: &Survey) -> Vec<Message> {
    let mut remarks = Vec::new();
    if survey.bus.is_serial() {
        remarks.push(message!("page-scan-line-settings", baud = survey.bus.baud, frame = survey.bus.frame));
    }
    if !survey.choices.is_empty() {
        remarks.push(message!("page-scan-several-readings"));
    }
    remarks.extend(survey.frame_behind_gateway.map(|frame| message!("scan-frame-behind-gateway", frame)));
    remarks.extend(survey.strangers.iter().map(|(protocol, address)| message!("scan-stranger", address, protocol)));
    remarks.extend(survey.unreadable.iter().map(|(address, cause)| message!("scan-unreadable", address, cause)));
    remarks
}

fn picked(sent: &Sent) -> Vec<usize> {
    let ticked = sent.iter().filter(|(name, _)| name == "add");
    let mut indices: Vec<_> = ticked.filter_map(|(_, index)| index.parse().ok()).collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

pub(super) async fn page(service: web::Data<Service>, layout: Layout) -> HttpResponse {
    match service.scan() {
        Some(scan) => html_with(StatusCode::OK, &ScanPage::new(&service.config(), layout, scan, None)),
        None => HttpResponse::SeeOther().insert_header((header::LOCATION, "/plant")).finish(),
    }
}

pub(super) async fn stop(service: web::Data<Service>) -> HttpResponse {
    service.stop_scan().await;
    HttpResponse::SeeOther().insert_header((header::LOCATION, "/plant/scan")).finish()
}

pub(super) async fn add(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    web::Form(sent): web::Form<Sent>,
) -> HttpResponse {
    let form = values_in(&sent, "");
    let version = form.get("version").map_or("", String::as_str);
    let number = form.get("scan").and_then(|number| number.parse().ok()).unwrap_or_default();
    let picks: Vec<(usize, Values)> =
        picked(&sent).into_iter().map(|index| (index, values_in(&sent, &format!("{index}.")))).collect();
    let problem = match service.add_finds(&caller, version, number, picks).await {
        Ok(done) => return Notice::done(done).redirect("/"),
        Err(refusal) => Problem::from(refusal),
    };
    match service.scan().filter(|scan| scan.number == number) {
        Some(scan) => {
            let status = problem.status;
            html_with(status, &ScanPage::new(&service.config(), layout.with(Notice::of(problem)), scan, Some(&sent)))
        }
        None => Notice::of(problem).redirect("/plant"),
    }
}
