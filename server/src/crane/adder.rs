//! The Adder actor: it carries what a crane's [`Sum`] finds to the alarms, the ledger and the record of lifts.
//!
//! The sum itself is fed by taps and outlives the actor, so a restart loses no reading and no lift.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use actix::{Actor, AsyncContext, Context, WrapFuture};
use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use rust_decimal::Decimal;
use serde_json::json;
use stadera_wire::Protocol;
use tokio::time::{Instant, sleep};

use super::hoist::Hoist;
use super::lifts::{self, Lift};
use super::sum::{Event, Sum};
use super::threshold::{Change, Stretch};
use super::{AdderView, Level, Services};
use crate::alarms::{Alarm, Kind};
use crate::config::crane::AdderConfig;
use crate::field::State;
use crate::ledger::{Audit, SERVER};
use crate::plant::{Mirror, Tap};

const TICK: Duration = Duration::from_millis(100);
const STORE_PERIOD: Duration = Duration::from_millis(250);
/// Long enough for the members to answer after a start.
const NO_TOTAL_DELAY: Duration = Duration::from_secs(3);
/// The share of a hoist's life from which its overhaul is called due.
pub const OVERHAUL_WARNING_PERCENT: u8 = 90;
/// Lifts that may wait while the disk fails. Past it the oldest is dropped.
const MAX_UNSAVED: usize = 4096;

/// One crane, shared by its taps, its actor and its readers.
pub(super) struct Crane {
    pub(super) config: Arc<AdderConfig>,
    pub(super) mirrors: Vec<Arc<Mirror>>,
    sum: Arc<Mutex<Sum>>,
    unsaved: Mutex<VecDeque<Lift>>,
    services: Services,
    _taps: Vec<Tap>,
}

impl Crane {
    pub(super) fn new(config: Arc<AdderConfig>, mirrors: Vec<Arc<Mirror>>, services: Services) -> Self {
        let members = mirrors.iter().map(|mirror| Arc::clone(&mirror.config));
        let sum = Arc::new(Mutex::new(Sum::new(Instant::now(), Arc::clone(&config), members)));
        // A lone hoist has its instrument's ID, and so its trend.
        let recorder = (mirrors.len() > 1).then(|| Arc::new(services.history.recorder(&config.id, &config.unit)));
        let tap = |(member, mirror): (usize, &Arc<Mirror>)| {
            let (sum, recorder) = (Arc::clone(&sum), recorder.clone());
            mirror.tap(move |at, reading| {
                if let (Some(total), Some(recorder)) = (sum.lock().take(member, at, reading), &recorder) {
                    recorder.record(total);
                }
            })
        };
        let taps = mirrors.iter().enumerate().map(tap).collect();
        Self { config, mirrors, sum, unsaved: Mutex::default(), services, _taps: taps }
    }

    pub(super) fn view(&self) -> AdderView {
        let mut view = self.sum.lock().view(Instant::now());
        let mut missing = Vec::new();
        for (member, mirror) in
            view.members.iter_mut().zip(&self.mirrors).filter(|(member, _)| member.state != State::Ok)
        {
            let seen = mirror.snapshot();
            member.state = if seen.state == State::Ok { member.state } else { seen.state };
            let reason =
                member.reason.insert(seen.reason.unwrap_or_else(|| "its last reading is too old to add".into()));
            let named =
                if member.name == member.id { member.id.clone() } else { format!("{} ({})", member.name, member.id) };
            missing.push(format!("{named}: {reason}"));
            view.state = if missing.len() == 1 { member.state } else { view.state };
        }
        view.reason = (!missing.is_empty()).then(|| missing.join("; "));
        view
    }

    /// Records the lift and the overloads that are under way as cut short, and stores all that waits.
    pub(super) async fn close(&self) {
        self.sum.lock().finish();
        self.record();
        self.store().await;
    }

    fn record(&self) {
        let events = self.sum.lock().take_events();
        for event in events {
            match event {
                Event::Lift(stretch) => self.queue(stretch),
                Event::Overload { member, limit, change } => self.audit(member, limit, change),
            }
        }
    }

    fn queue(&self, stretch: Stretch) {
        let peak = stretch.peak.unwrap_or_default();
        let own_limit =
            self.mirrors.first().and_then(|mirror| mirror.config.hoist.as_ref()).filter(|_| self.mirrors.len() == 1);
        let limit = own_limit.map(|hoist| hoist.limit.unwrap_or(hoist.rated_load)).or(self.config.limit);
        let mut unsaved = self.unsaved.lock();
        if unsaved.len() == MAX_UNSAVED {
            tracing::error!(crane = self.config.id, lift = ?unsaved.pop_front(), "a lift could not be stored in time");
        }
        unsaved.push_back(Lift {
            number: 0,
            started_at: wall_time(stretch.start),
            duration_ms: (stretch.end - stretch.start).as_millis() as i64,
            peak,
            unit: self.config.unit.clone(),
            over_limit: stretch.beyond || limit.is_some_and(|limit| peak > limit),
            complete: stretch.complete,
        });
    }

    fn audit(&self, member: Option<String>, limit: Option<Decimal>, change: Change) {
        let (Change::Began(stretch) | Change::Ended(stretch)) = change;
        let (unit, duration) = (&self.config.unit, stretch.end - stretch.start);
        let whose = member.as_ref().map_or("the total".into(), |id| format!("hoist {id}"));
        let at_least = if stretch.complete { "" } else { "at least " };
        let beyond = match self.mirrors.iter().find(|each| Some(&each.config.id) == member.as_ref()) {
            // On a ring, one marker stands for every load that is not valid.
            Some(own) if own.config.protocol == Protocol::Adder => {
                "beyond its limiter's range, unless the limiter has failed"
            }
            Some(own) if own.config.protocol == Protocol::Repeater => {
                "beyond its limiter's range, or too long for the repeater's four digits"
            }
            _ => "beyond its instrument's range",
        };
        let peak = stretch.peak.map_or(beyond.into(), |peak| format!("{at_least}{peak} {unit}"));
        let mut details = json!({
            "member": member, "limit": limit, "peak": stretch.peak, "unit": unit, "started_at": wall_time(stretch.start),
        });
        let (action, message) = if matches!(change, Change::Began(_)) {
            // It may have ended before the actor could see it.
            let (subject, kind) =
                member.as_ref().map_or((&self.config.id, Kind::AdderLimit), |id| (id, Kind::MemberLimit));
            if let Some(limit) = limit {
                self.services.alarms.set(subject, kind, Some(format!("the load is over the limit of {limit} {unit}")));
            }
            let limit = limit.map(|limit| format!("; the limit is {limit} {unit}")).unwrap_or_default();
            ("overload.began", format!("Overload: {whose} is {peak}{limit}"))
        } else {
            details["duration_ms"] = json!(duration.as_millis() as u64);
            details["complete"] = json!(stretch.complete);
            let seconds = Decimal::new(duration.as_millis() as i64 / 100, 1);
            ("overload.ended", format!("The overload of {whose} lasted {at_least}{seconds} s; its peak was {peak}"))
        };
        self.services.ledger.note(Audit::new(SERVER, action, message).subject(&self.config.id).details(details));
    }

    async fn store(&self) {
        while let Some(lift) = { self.unsaved.lock().front().cloned() } {
            let stored = lifts::add(self.services.usage.pool(), &self.config.id, &lift).await;
            if !self.services.usage.went_well(stored) {
                return;
            }
            self.unsaved.lock().retain(|waiting| *waiting != lift);
        }
    }
}

fn wall_time(at: Instant) -> DateTime<Utc> {
    Utc::now() - at.elapsed()
}

pub(super) struct Adder {
    crane: Arc<Crane>,
    hoists: Vec<Option<Arc<Hoist>>>,
    had_total: Instant,
    /// The alarms that stood at its start, and until when their delays may still be running again.
    inherited: (Vec<Alarm>, Instant),
}

impl Adder {
    pub(super) fn new(crane: Arc<Crane>, hoists: Vec<Option<Arc<Hoist>>>) -> Self {
        let mut standing = crane.services.alarms.list();
        standing.retain(|alarm| alarm.subject == crane.config.id || crane.config.members.contains(&alarm.subject));
        let inherited = (standing, Instant::now() + NO_TOTAL_DELAY + crane.config.delay);
        Self { crane, hoists, had_total: Instant::now(), inherited }
    }

    /// An alarm that stood at the start is not cleared at once, or a restart would cost it its acknowledgement.
    fn set(&self, subject: &str, kind: Kind, detail: Option<String>) {
        let (standing, until) = &self.inherited;
        let stood = |alarm: &Alarm| alarm.active && alarm.subject == subject && alarm.kind == kind;
        if detail.is_some() || Instant::now() >= *until || !standing.iter().any(stood) {
            self.crane.services.alarms.set(subject, kind, detail);
        }
    }

    /// A level that cannot be judged for want of a load leaves its alarms as they are.
    fn raise_alarms(&mut self) {
        let view = self.crane.view();
        let (id, unit) = (&view.config.id, &view.config.unit);
        let judge = |subject: &str, level: Option<Level>, limit: Option<Decimal>, [warning, over]: [Kind; 2]| {
            let Some(level) = level else { return };
            let detail = |at, words| Some(format!("{words} the limit of {} {unit}", limit.filter(|_| level >= at)?));
            self.set(subject, over, detail(Level::Over, "the load is over"));
            self.set(subject, warning, detail(Level::Warning, "the load is close to"));
        };
        for member in &view.members {
            judge(&member.id, member.level, member.limit, [Kind::MemberWarning, Kind::MemberLimit]);
        }
        if view.is_lone() {
            return;
        }
        judge(id, view.level, view.config.limit, [Kind::AdderWarning, Kind::AdderLimit]);
        if view.state == State::Ok {
            self.had_total = Instant::now();
            let shares = view.members.iter().filter_map(|member| Some(format!("{} {} %", member.name, member.share?)));
            let detail = view.imbalanced.then(|| format!("the shares are {}", shares.collect::<Vec<_>>().join(", ")));
            self.set(id, Kind::Imbalance, detail);
        }
        if view.state == State::Ok || self.had_total.elapsed() >= NO_TOTAL_DELAY {
            self.set(id, Kind::NoTotal, view.reason);
        }
    }

    fn watch_life(&self) {
        for (mirror, hoist) in self.crane.mirrors.iter().zip(&self.hoists) {
            let life = hoist.as_ref().and_then(|hoist| hoist.life());
            let worn = life.filter(|life| life.used_percent >= OVERHAUL_WARNING_PERCENT.into());
            let detail = worn.map(|life| format!("{} % of the hoist's life is used", life.used_percent));
            self.crane.services.alarms.set(&mirror.config.id, Kind::Overhaul, detail);
        }
    }
}

impl Actor for Adder {
    type Context = Context<Self>;

    fn started(&mut self, context: &mut Context<Self>) {
        context.run_interval(TICK, |adder, _| {
            adder.raise_alarms();
            adder.crane.record();
        });
        context.run_interval(TICK * 10, |adder, _| adder.watch_life());
        let crane = Arc::clone(&self.crane);
        let storing = async move {
            loop {
                sleep(STORE_PERIOD).await;
                crane.store().await;
            }
        };
        context.spawn(storing.into_actor(self));
    }
}
