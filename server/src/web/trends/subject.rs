//! What a trend is of: an instrument or an adder, with its history of one period.

use std::ops::Range;
use std::time::Duration;

use rust_decimal::Decimal;

use crate::service::Service;
use crate::service::live::{AdderView, Bucket, Snapshot, Trend};
use crate::text::Message;
use crate::web::Problem;

/// More lines than this cannot be told apart.
pub(super) const MAX_SUBJECTS: usize = 8;
const NO_TREND: Trend = Trend { step_s: 1, buckets: Vec::new() };

/// An instrument or an adder over one period.
pub(super) struct Subject {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) unit: String,
    pub(super) href: String,
    /// An instrument's bus, whose alarms explain its gaps.
    pub(super) bus: Option<String>,
    /// Setpoints, levels and limits, each with its label.
    pub(super) lines: Vec<(Message, Decimal)>,
    /// A hole in the samples up to this long is the time between two polls, not an outage.
    bridge_s: i64,
    pub(super) trend: Trend,
    /// Why its trend is empty, if the history could not be read. A page still shows the live value.
    pub(super) unread: Option<Message>,
}

impl Subject {
    /// Each of `ids` once.
    pub(super) async fn load_all(service: &Service, ids: &[&str], period: &Range<i64>) -> Result<Vec<Self>, Problem> {
        let mut subjects = Vec::<Self>::new();
        for id in ids {
            if subjects.iter().any(|subject| subject.id == *id) {
                continue;
            }
            if subjects.len() == MAX_SUBJECTS {
                return Err(Problem::bad_request(message!("web-trend-too-many", most = MAX_SUBJECTS)));
            }
            subjects.push(Self::load(service, id, period).await?);
        }
        if subjects.is_empty() {
            return Err(Problem::bad_request(phrase!("web-trend-of-nothing")));
        }
        Ok(subjects)
    }

    async fn load(service: &Service, id: &str, period: &Range<i64>) -> Result<Self, Problem> {
        let mut subject = if let Some(mirror) = service.instrument(id) {
            Self::of_instrument(&mirror.snapshot(), service)
        } else if let Some(adder) = service.cranes().adder(id) {
            Self::of_adder(&adder, service)
        } else {
            return Err(Problem::not_found(message!("web-no-such-trend", id)));
        };
        match service.history().trend(id, &subject.unit, period.clone()).await {
            Ok(trend) => subject.trend = trend,
            Err(cause) => subject.unread = Some(message!("web-trend-unreadable", cause)),
        }
        Ok(subject)
    }

    fn of_instrument(Snapshot { config, scale, .. }: &Snapshot, service: &Service) -> Self {
        let high = config.levels.high.map(|at| (message!("page-trend-high"), at));
        let low = config.levels.low.map(|at| (message!("page-trend-low"), at));
        let limit = service.cranes().hoist_limits().remove(&config.id).map(|at| (message!("page-trend-limit"), at));
        let setpoints = scale.setpoints.iter().map(|(number, at)| (message!("page-setpoint", number), *at));
        Self {
            id: config.id.clone(),
            name: config.name.clone(),
            unit: config.unit.clone(),
            href: format!("/instruments/{}", config.id),
            bus: Some(config.bus.clone()),
            lines: [high, low, limit].into_iter().flatten().chain(setpoints).collect(),
            bridge_s: bridge_s(config.poll.max(config.line_cycle)),
            trend: NO_TREND,
            unread: None,
        }
    }

    fn of_adder(AdderView { config, .. }: &AdderView, service: &Service) -> Self {
        let members = config.members.iter().filter_map(|id| service.instrument(id));
        let cycles = members.map(|member| member.config.poll.max(member.config.line_cycle));
        Self {
            id: config.id.clone(),
            name: config.name.clone(),
            unit: config.unit.clone(),
            href: format!("/adders/{}", config.id),
            bus: None,
            lines: config.limit.map(|limit| (message!("page-trend-limit"), limit)).into_iter().collect(),
            bridge_s: bridge_s(cycles.min().unwrap_or_default()),
            trend: NO_TREND,
            unread: None,
        }
    }

    /// Its buckets, in stretches that have no outage.
    pub(super) fn runs(&self) -> impl Iterator<Item = &[Bucket]> {
        self.trend.buckets.chunk_by(|one, next| next.start - one.start <= self.trend.step_s + self.bridge_s)
    }

    /// What was known of it at that moment. Between two polls, that is the earlier one.
    pub(super) fn at(&self, time_s: i64) -> Option<&Bucket> {
        let Trend { step_s, buckets } = &self.trend;
        let (before, after) = buckets.split_at(buckets.partition_point(|bucket| bucket.start <= time_s));
        let last = before.last()?;
        let is_bridged = after.first().is_some_and(|next| next.start - last.start <= step_s + self.bridge_s);
        (time_s < last.start + step_s || is_bridged).then_some(last)
    }

    /// The whole period as one bucket.
    pub(super) fn overall(&self) -> Option<Bucket> {
        self.trend.buckets.iter().copied().reduce(|mut all, bucket| {
            all.merge(&bucket);
            all
        })
    }
}

fn bridge_s(cycle: Duration) -> i64 {
    (cycle * 3 / 2).as_secs() as i64
}
