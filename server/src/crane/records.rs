//! One crane: it feeds its [`Sum`] from the members' taps, and records the lifts and overloads that come of it.
//!
//! It outlives its actor, so a restart loses no reading and no lift.

use std::collections::VecDeque;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use rust_decimal::Decimal;
use serde_json::json;
use stadera_wire::Protocol;
use tokio::time::Instant;

use super::lifts::{self, Lift};
use super::ring::Ring;
use super::sum::{Event, Sum};
use super::threshold::{Change, Stretch};
use super::{AdderView, Services};
use crate::alarms::Kind;
use crate::config::crane::AdderConfig;
use crate::field::State;
use crate::ledger::{Audit, SERVER};
use crate::plant::{Mirror, Tap};

/// Lifts that may wait while the disk fails. Past it the oldest is dropped.
const MAX_UNSAVED: usize = 4096;

/// One crane, shared by its taps, its actor and its readers.
pub(super) struct Crane {
    pub(super) config: Arc<AdderConfig>,
    pub(super) mirrors: Vec<Arc<Mirror>>,
    /// Of each member.
    pub(super) rings: Vec<Option<Ring>>,
    sum: Arc<Mutex<Sum>>,
    unsaved: Mutex<VecDeque<Lift>>,
    pub(super) services: Services,
    _taps: Vec<Tap>,
}

impl Crane {
    pub(super) fn new(
        config: Arc<AdderConfig>,
        mirrors: Vec<Arc<Mirror>>,
        rings: Vec<Option<Ring>>,
        services: Services,
    ) -> Self {
        let members = mirrors.iter().map(|mirror| Arc::clone(&mirror.config)).zip(rings.iter().cloned());
        let sum = Arc::new(Mutex::new(Sum::new(Instant::now(), Arc::clone(&config), members)));
        // A lone hoist has its instrument's ID, and so its trend.
        let recorder = (mirrors.len() > 1).then(|| Arc::new(services.history.recorder(&config.id, &config.unit)));
        let tap = |(member, mirror): (usize, &Arc<Mirror>)| {
            let (sum, recorder) = (Arc::clone(&sum), recorder.clone());
            let own = Arc::clone(mirror);
            mirror.tap(move |at, reading| {
                let age_limit = own.age_limit();
                let mut sum = sum.lock();
                sum.set_age_limit(member, age_limit);
                if let (Some(total), Some(recorder)) = (sum.take(member, at, reading), &recorder) {
                    recorder.record(total);
                }
            })
        };
        let taps = mirrors.iter().enumerate().map(tap).collect();
        Self { config, mirrors, rings, sum, unsaved: Mutex::default(), services, _taps: taps }
    }

    pub(super) fn view(&self) -> AdderView {
        let mut view = self.sum.lock().view(Instant::now());
        let mut missing = Vec::new();
        for (member, mirror) in
            view.members.iter_mut().zip(&self.mirrors).filter(|(member, _)| member.state != State::Ok)
        {
            let seen = mirror.snapshot();
            member.state = if seen.state == State::Ok { member.state } else { seen.state };
            let too_old = || "its last reading is too old to add".into();
            let reason = seen.reason.or(member.reason.take()).unwrap_or_else(too_old);
            let reason = member.reason.insert(reason);
            let named =
                if member.name == member.id { member.id.clone() } else { format!("{} ({})", member.name, member.id) };
            missing.push(format!("{named}: {reason}"));
            view.state = if missing.len() == 1 { member.state } else { view.state };
        }
        missing.extend(view.reason.take());
        if missing.is_empty() && view.state != State::Ok {
            missing.push("waiting until every unit of the ring has had its turn".into());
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

    pub(super) fn record(&self) {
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
                self.services.alarms.set(subject, kind, Some(format!("the load passed the limit of {limit} {unit}")));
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

    pub(super) async fn store(&self) {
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
