//! One instrument's page.

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;
use rust_decimal::Decimal;

use super::face::{Face, lamps};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::alarms::Alarm;
use crate::service::checks::Status;
use crate::service::commands::{Action, Clearance};
use crate::service::live::{SIGNAL, Snapshot, Total};
use crate::service::records::{Paging, Record, Weighing, WeighingFilter};
use crate::service::settings::OWN_PORT;
use crate::text::{Message, Worded};
use crate::web::layout::{Layout, html};
use crate::web::trends::Chart;
use crate::web::{Problem, lookup};

const LATEST_WEIGHINGS: i64 = 6;

#[derive(Template)]
#[template(path = "live/instrument.html")]
struct Page {
    layout: Layout,
    seen: Snapshot,
    face: Face,
    chart: Chart,
    alarms: Vec<Alarm>,
    /// The daily commands, if the user may give them.
    actions: Vec<Action>,
    /// An idempotency key for the page's `weigh`.
    key: u64,
    has_setup: bool,
    crane: Option<String>,
    /// Where it stands with its checks, if it has any.
    check: Option<Status>,
    /// A counter's total across its resets.
    total: Option<Total>,
    /// `None` unless it is a scale and the user may read records.
    weighings: Option<Vec<Record<Weighing>>>,
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    let mirror = lookup::instrument(&service, &id)?;
    let mut weighings = None;
    if caller.role >= Role::Auditor && mirror.config.is_scale() {
        let filter = WeighingFilter { instrument: Some(id.clone()), ..WeighingFilter::default() };
        // The live value is worth showing even while the ledger cannot be read.
        let latest = service.records().weighings(&filter, Paging::newest(LATEST_WEIGHINGS)).await;
        weighings = latest.ok().map(|page| page.items);
    }
    let chart = Chart::recent(&service, &id, caller.role).await?;
    let seen = mirror.snapshot();
    let is_daily = |action: &Action| action.clearance == Clearance::Operate;
    let may_take = |action: &Action| {
        caller.role.includes(if *action == Action::WEIGH { Role::Operator } else { Role::Supervisor })
    };
    Ok(html(&Page {
        layout,
        face: Face::of_instrument(&seen, &service),
        seen,
        chart,
        alarms: service.alarms().into_iter().filter(|alarm| alarm.subject == *id).collect(),
        actions: mirror.actions.iter().copied().filter(|action| may_take(action) && is_daily(action)).collect(),
        key: getrandom::u64().map_err(|error| Problem::new(StatusCode::CONFLICT, error.to_string()))?,
        has_setup: caller.role == Role::Admin && !mirror.actions.iter().all(is_daily),
        crane: service.cranes().crane_of(&id),
        check: service.check_status(&mirror).await.ok().flatten(),
        total: service.counted(&id),
        weighings,
    }))
}

impl Page {
    /// What a good reading holds besides the face's figures, each under its label.
    fn figures(&self) -> Vec<(Message, Message)> {
        let Some(reading) = &self.seen.reading else { return Vec::new() };
        let extra = |&(label, value): &(_, Decimal)| (Message::from(label), self.layout.language.number(value).into());
        if reading.main().is_none() {
            // The cells' signal is what tells why there is no weight.
            return reading.extras.iter().filter(|(label, _)| *label == SIGNAL).map(extra).collect();
        }
        let motor = |runs| {
            if runs { message!("page-instrument-motor-running") } else { message!("page-instrument-motor-stopped") }
        };
        let mut figures = Vec::new();
        figures.extend(reading.peak.map(|peak| (message!("page-instrument-peak"), self.quantity(peak).into())));
        figures.extend(reading.extras.iter().map(extra));
        figures.extend(reading.motor.map(|runs| (message!("page-instrument-motor"), motor(runs))));
        figures.extend(reading.inputs.map(|inputs| (message!("page-instrument-inputs"), lamps(inputs).into())));
        figures
    }

    /// The commands that are in plain view, or those that are folded away.
    fn commands(&self, in_view: bool) -> Vec<Action> {
        let is_usual = |action: &Action| ["zero", "tare", "clear-tare", "weigh", "reset"].contains(&action.name);
        let has_usual = self.actions.iter().any(is_usual);
        self.actions.iter().copied().filter(|action| (is_usual(action) || !has_usual) == in_view).collect()
    }

    /// Whether a command that is folded away has come back refused, with what was typed for it.
    fn has_folded_input(&self) -> bool {
        self.commands(false).iter().any(|action| !self.layout.typed(action.name).is_empty())
    }

    fn settings(&self) -> Vec<(Message, String)> {
        let Snapshot { config, scale, .. } = &self.seen;
        let levels = &config.levels;
        let named = [
            (phrase!("page-instrument-capacity"), scale.capacity),
            (phrase!("page-report-rated-load"), config.hoist.as_ref().map(|hoist| hoist.rated_load)),
            (phrase!("page-instrument-division"), scale.division),
            (phrase!("page-instrument-high-alarm"), levels.high),
            (phrase!("page-instrument-low-alarm"), levels.low),
        ];
        let named = named.into_iter().filter_map(|(label, value)| Some((label.into(), value?)));
        let setpoints = scale.setpoints.iter().map(|(number, at)| (message!("page-setpoint", number), *at));
        let mut settings: Vec<_> = named.chain(setpoints).map(|(label, value)| (label, self.quantity(value))).collect();
        settings.push((message!("page-instrument-protocol"), config.speaks.to_string()));
        if self.seen.reading.as_ref().is_some_and(|reading| reading.stable_is_derived) {
            settings.push((
                message!("page-instrument-stability"),
                message!("page-instrument-stability-derived").to_string(),
            ));
        }
        if config.is_addressed() && config.address != OWN_PORT {
            settings.push((message!("page-instrument-address"), config.address.to_string()));
        }
        settings
    }

    fn recorded(&self, weighing: &Record<Weighing>) -> chrono::DateTime<chrono::Utc> {
        weighing.recorded_at.parse().unwrap_or_default()
    }

    fn quantity(&self, value: Decimal) -> String {
        format!("{} {}", self.layout.language.number(value), self.seen.config.unit)
    }

    fn question(&self, action: &Action) -> Message {
        let name = &self.seen.config.name;
        match *action {
            Action::ZERO => message!("page-instrument-zero-question", name),
            Action::TARE => message!("page-instrument-tare-question", name),
            Action::WEIGH if self.seen.config.trade => message!("page-instrument-alibi-question", name),
            Action::WEIGH => message!("page-instrument-weigh-question", name),
            Action { name: "reset", .. } => message!("page-instrument-reset-question", name),
            Action { name: action, .. } if action.contains("setpoint") => {
                message!("page-instrument-setpoint-question", name)
            }
            _ => message!("page-instrument-other-question", name),
        }
    }
}
