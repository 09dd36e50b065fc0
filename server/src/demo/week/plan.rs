//! The week as it is being planned: curves, weighings, audit entries, alarms and lifts, in any order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use chrono::{DateTime, Days, SubsecRound, TimeDelta, Utc};
use rust_decimal::Decimal;

use super::curve::Curve;
use crate::alarms::{Kind, PastAlarm};
use crate::config::{Config, Sends};
use crate::crane::PastCrane;
use crate::demo::unit::Plan;
use crate::ledger::{Audit, Capture, PastRecord, Period, Planned, Source, Written};
use crate::text::Message;

/// Who did whatever a person would have done.
pub(super) const ACTOR: &str = "simulation";
const DAYS: u64 = 7;
/// Nothing begins so shortly before the week's end that it would still be under way.
const LAST_CALL: TimeDelta = TimeDelta::minutes(30);
/// How long a load takes to be put on a scale, and how long it rests before and after it is weighed.
const LOADING: TimeDelta = TimeDelta::seconds(12);
const RESTING: TimeDelta = TimeDelta::seconds(25);

/// A weighing that is planned.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub(super) at: DateTime<Utc>,
    pub(super) load: Decimal,
    pub(super) weighing: Planned,
}

pub(in crate::demo) struct Week {
    pub(super) config: Arc<Config>,
    pub(super) start: DateTime<Utc>,
    pub(super) end: DateTime<Utc>,
    pub(super) random: fastrand::Rng,
    /// By the ID of the instrument or adder.
    pub(super) curves: BTreeMap<String, Curve>,
    pub(super) records: Vec<(DateTime<Utc>, PastRecord)>,
    pub(super) alarms: Vec<PastAlarm>,
    pub(super) cranes: Vec<PastCrane>,
}

impl Week {
    pub(super) fn new(config: Arc<Config>, units: &[&Plan]) -> Self {
        let end = Utc::now().trunc_subsecs(0);
        let curve = |plan: &&Plan| (plan.unit.id.clone(), Curve::new(&plan.unit.unit, plan.capacity, plan.division));
        Self {
            config,
            start: end - Days::new(DAYS),
            end,
            random: fastrand::Rng::with_seed(DAYS),
            curves: units.iter().map(curve).collect(),
            records: Vec::new(),
            alarms: Vec::new(),
            cranes: Vec::new(),
        }
    }

    /// That time of each day, counted from the site's midnight, as far as it lies in the week.
    fn daily(&self, time: TimeDelta) -> Vec<DateTime<Utc>> {
        let first = self.start.date_naive() - Days::new(2);
        let days = first.iter_days().take(DAYS as usize + 4);
        let times = days.filter_map(|day| Some(Period::day(day, self.config.server.timezone).from? + time));
        times.filter(|at| (self.start + LAST_CALL..self.end - LAST_CALL).contains(at)).collect()
    }

    /// 05:50 of each day, when every scale is empty.
    pub(super) fn mornings(&self) -> Vec<DateTime<Utc>> {
        self.daily(TimeDelta::minutes(5 * 60 + 50))
    }

    /// `count` times a day, oldest first, spread over `hours` from 06:00. Two are at least half their spacing apart.
    pub(super) fn times(&mut self, count: i64, hours: i64) -> Vec<DateTime<Utc>> {
        let spacing_s = hours * 3600 / count;
        let slot = |number| self.daily(TimeDelta::seconds(6 * 3600 + number * spacing_s));
        let mut times: Vec<_> = (0..count).flat_map(slot).collect();
        times.sort();
        for at in &mut times {
            *at += TimeDelta::seconds(self.random.i64(0..spacing_s / 2));
        }
        times.retain(|at| *at < self.end - LAST_CALL);
        times
    }

    /// A load in that range of percentages of the instrument's capacity.
    pub(super) fn load(&mut self, id: &str, percent: Range<i64>) -> Decimal {
        let share = Decimal::new(self.random.i64(percent.start * 100..percent.end * 100), 4);
        self.curves.get(id).map(|curve| curve.round(curve.capacity * share)).unwrap_or_default()
    }

    /// Makes the trend pass through `load` at that time.
    pub(super) fn corner(&mut self, id: &str, at: DateTime<Utc>, load: Decimal) {
        if let Some(curve) = self.curves.get_mut(id) {
            curve.corner(at, load);
        }
    }

    /// Shows `load` in the trend of an empty scale, for about a minute around `at`.
    pub(super) fn rest(&mut self, id: &str, at: DateTime<Utc>, load: Decimal) {
        self.corner(id, at - RESTING - LOADING, Decimal::ZERO);
        self.corner(id, at - RESTING, load);
        self.corner(id, at + RESTING, load);
        self.corner(id, at + RESTING + LOADING, Decimal::ZERO);
    }

    /// Puts `load` on an empty scale, and weighs it. If `complete` gives it an actor, it was made by a command.
    pub(super) fn weigh(
        &mut self,
        id: &str,
        at: DateTime<Utc>,
        load: Decimal,
        complete: impl FnOnce(&mut Capture),
    ) -> Planned {
        self.rest(id, at, load);
        let unit = self.config.instruments.iter().find(|unit| unit.id == id);
        let mut capture = Capture::new(id, load, unit.map_or("", |unit| &unit.unit), Source::Observed);
        capture.after = Some(at);
        capture.by = at;
        capture.gross = Some(load);
        match unit.is_some_and(|unit| unit.sends == Sends::Gross) {
            true => capture.net = None,
            false => capture.tare = Some(Decimal::new(0, load.scale())),
        }
        complete(&mut capture);
        if capture.actor.is_some() {
            capture.source = Source::Commanded;
        }
        let planned = Planned(self.records.len());
        self.records.push((at, PastRecord::Weighing(planned, None, Box::new(capture))));
        planned
    }

    /// The weighings that are planned for an instrument, oldest first.
    pub(super) fn visits(&self, id: &str) -> Vec<Visit> {
        let visit = |(at, record): &(DateTime<Utc>, PastRecord)| match record {
            PastRecord::Weighing(planned, _, capture) if capture.instrument == id => {
                Some(Visit { at: *at, load: capture.gross?, weighing: *planned })
            }
            _ => None,
        };
        let mut visits: Vec<_> = self.records.iter().filter_map(visit).collect();
        visits.sort_by_key(|visit| visit.at);
        visits
    }

    /// Plans an audit entry. Those of the same time keep the order in which they were planned.
    pub(super) fn audit(&mut self, at: DateTime<Utc>, compose: impl FnOnce(&Written) -> Audit + Send + 'static) {
        self.records.push((at, PastRecord::Entry(Box::new(compose))));
    }

    /// Plans an alarm, which is acknowledged a few minutes after it is raised.
    pub(super) fn alarm(&mut self, subject: &str, kind: Kind, detail: Message, active: Range<DateTime<Utc>>) {
        let acknowledged_at = self.end.min(active.start + TimeDelta::seconds(self.random.i64(90..600)));
        self.alarms.push(PastAlarm { subject: subject.into(), kind, detail, active, acknowledged_at });
    }
}
