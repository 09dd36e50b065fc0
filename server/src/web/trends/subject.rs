//! What a trend is of: an instrument or an adder, a period, and the history of that period.

use std::ops::Range;

use chrono::Utc;
use rust_decimal::Decimal;
use serde::Deserialize;

use super::axis::DAY_S;
use crate::service::Service;
use crate::service::live::{AdderView, Snapshot, Trend};
use crate::text::{Message, Phrase};
use crate::web::Problem;

/// Each period's name in the address, its label, and its length in seconds.
pub(super) const SPANS: [(&str, Phrase, i64); 7] = [
    ("minute", phrase!("page-trend-span-minute"), 60),
    ("10-minutes", phrase!("page-trend-span-10-minutes"), 600),
    ("hour", phrase!("page-trend-span-hour"), 3600),
    ("day", phrase!("page-trend-span-day"), DAY_S),
    ("week", phrase!("page-trend-span-week"), 7 * DAY_S),
    ("month", phrase!("page-trend-span-month"), 30 * DAY_S),
    ("year", phrase!("page-trend-span-year"), 365 * DAY_S),
];
const DEFAULT_SPAN: &str = SPANS[1].0;
/// No history is older, and so a period always starts at a real date.
const EARLIEST_END_S: i64 = 1_000_000_000;
const NO_TREND: Trend = Trend { step_s: 1, buckets: Vec::new() };

/// The query of a trend's address.
#[derive(Default, Deserialize)]
pub(super) struct Asked {
    pub(super) span: Option<String>,
    /// The end of the period in Unix seconds; now, unless given.
    pub(super) to: Option<i64>,
    /// `comma` for a spreadsheet that writes decimals so.
    pub(super) decimal: Option<String>,
}

/// An instrument or an adder over one period.
pub(super) struct Subject {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) unit: String,
    pub(super) href: String,
    /// Setpoints, levels and limits, each with its label.
    pub(super) lines: Vec<(Message, Decimal)>,
    /// A hole in the samples up to this long is the time between two polls, not an outage.
    pub(super) bridge_s: i64,
    pub(super) span: &'static str,
    pub(super) period: Range<i64>,
    pub(super) trend: Trend,
}

impl Subject {
    /// A history that cannot be read gives an empty trend, so that the page around it still shows the live value.
    pub(super) async fn load(service: &Service, id: &str, asked: &Asked) -> Result<Self, Problem> {
        let wanted = asked.span.as_deref().unwrap_or(DEFAULT_SPAN);
        let Some(&(span, _, length_s)) = SPANS.iter().find(|(name, ..)| *name == wanted) else {
            let spans = SPANS.map(|(name, ..)| name).join(", ");
            return Err(Problem::bad_request(message!("web-no-such-span", spans)));
        };
        let end = asked.to.unwrap_or(i64::MAX).max(EARLIEST_END_S).min(Utc::now().timestamp() + 1);
        let period = end - length_s..end;
        let mut subject = if let Some(mirror) = service.instrument(id) {
            let mut subject = Self::of_instrument(&mirror.snapshot(), span, period);
            subject
                .lines
                .extend(service.cranes().hoist_limits().remove(id).map(|at| (message!("page-trend-limit"), at)));
            subject
        } else if let Some(adder) = service.cranes().adder(id) {
            Self::of_adder(&adder, span, period)
        } else {
            return Err(Problem::not_found(message!("web-no-such-trend", id)));
        };
        match service.history().trend(id, &subject.unit, subject.period.clone()).await {
            Ok(trend) => subject.trend = trend,
            Err(error) => tracing::warn!(%error, "the history could not be read"),
        }
        Ok(subject)
    }

    fn of_instrument(Snapshot { config, scale, .. }: &Snapshot, span: &'static str, period: Range<i64>) -> Self {
        let high = config.levels.high.map(|at| (message!("page-trend-high"), at));
        let low = config.levels.low.map(|at| (message!("page-trend-low"), at));
        let setpoints = scale.setpoints.iter().map(|(number, at)| (message!("page-setpoint", number), *at));
        Self {
            id: config.id.clone(),
            name: config.name.clone(),
            unit: config.unit.clone(),
            href: format!("/instruments/{}", config.id),
            lines: high.into_iter().chain(low).chain(setpoints).collect(),
            bridge_s: (config.poll.max(config.line_cycle) * 3 / 2).as_secs() as i64,
            span,
            period,
            trend: NO_TREND,
        }
    }

    fn of_adder(AdderView { config, .. }: &AdderView, span: &'static str, period: Range<i64>) -> Self {
        Self {
            id: config.id.clone(),
            name: config.name.clone(),
            unit: config.unit.clone(),
            href: format!("/adders/{}", config.id),
            lines: config.limit.map(|limit| (message!("page-trend-limit"), limit)).into_iter().collect(),
            bridge_s: 0,
            span,
            period,
            trend: NO_TREND,
        }
    }
}
