//! A crane's total and what follows from it: limits, imbalance and lifts. It does no I/O, and time is an argument.

use std::sync::Arc;
use std::time::Duration;

use rust_decimal::Decimal;
use tokio::time::Instant;

use super::life::fixed;
use super::threshold::{Change, Load, Stretch, Threshold};
use super::view::{AdderView, Level, MemberView};
use crate::config::InstrumentConfig;
use crate::config::crane::AdderConfig;
use crate::field::{Reading, State};

/// How long a member's reading counts, unless it is polled too seldom for that.
const FRESH: Duration = Duration::from_millis(900);
/// A lift begins above this share of the limit; with no limit, above this many of the total's last digit.
const LIFT_PERCENT: u8 = 5;
const LIFT_DIGITS: i64 = 20;
const LIFT_DELAY: Duration = Duration::from_millis(300);
/// Hoists take up a load one after another, which is no imbalance.
const IMBALANCE_DELAY: Duration = Duration::from_secs(2);
/// The actor takes them ten times a second, and each needs a second to make.
const MAX_EVENTS: usize = 1024;

/// Something to record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Lift(Stretch),
    /// Of the member with that ID, or of the total.
    Overload {
        member: Option<String>,
        limit: Option<Decimal>,
        change: Change,
    },
}

/// With no limit configured, only a load beyond the instrument's range is over it.
struct Limit {
    at: Option<Decimal>,
    warning: Threshold,
    over: Threshold,
}

impl Limit {
    fn new(at: Option<Decimal>, config: &AdderConfig) -> Self {
        let threshold =
            |level: Option<Decimal>| Threshold::new(level.unwrap_or(Decimal::MAX), config.hysteresis, config.delay);
        Self { at, warning: threshold(at.map(|at| percent_of(at, config.warning_percent))), over: threshold(at) }
    }

    fn follow(&mut self, now: Instant, member: Option<&String>, load: Load) -> Option<Event> {
        self.warning.follow(now, load);
        self.over.follow(now, load).map(|change| Event::Overload { member: member.cloned(), limit: self.at, change })
    }

    fn finish(&mut self, member: Option<&String>) -> Option<Event> {
        self.over.finish().map(|change| Event::Overload { member: member.cloned(), limit: self.at, change })
    }

    fn level(&self) -> Level {
        match (self.over.is_reached(), self.warning.is_reached()) {
            (true, _) => Level::Over,
            (false, true) => Level::Warning,
            (false, false) => Level::Normal,
        }
    }
}

#[derive(Clone, Copy)]
struct Sample {
    at: Instant,
    state: State,
    gross: Option<Decimal>,
    net: Option<Decimal>,
}

struct Member {
    config: Arc<InstrumentConfig>,
    latest: Option<Sample>,
    limit: Limit,
}

impl Member {
    fn fresh(&self, now: Instant) -> Option<Sample> {
        let cycle = if self.config.protocol.is_polled() {
            self.config.poll.max(self.config.line_cycle)
        } else {
            Duration::ZERO
        };
        self.latest.filter(|sample| now - sample.at <= FRESH.max(cycle * 3 / 2))
    }

    fn load(&self, now: Instant) -> Option<Decimal> {
        self.fresh(now).and_then(|sample| sample.gross.or(sample.net))
    }

    fn rated_load(&self) -> Option<Decimal> {
        self.config.hoist.as_ref().map(|hoist| hoist.rated_load)
    }
}

pub(super) struct Sum {
    config: Arc<AdderConfig>,
    members: Vec<Member>,
    limit: Limit,
    imbalance: Threshold,
    /// Made with the first total, whose decimals may decide its level.
    lift: Option<Threshold>,
    events: Vec<Event>,
    /// Readings carry the time of their frame, which can be just before the last look.
    clock: Instant,
}

impl Sum {
    pub(super) fn new(
        now: Instant,
        config: Arc<AdderConfig>,
        members: impl Iterator<Item = Arc<InstrumentConfig>>,
    ) -> Self {
        let member = |unit: Arc<InstrumentConfig>| {
            let hoist = unit.hoist.as_ref();
            let limit =
                hoist.and_then(|hoist| hoist.limit).or(config.member_limit).or(hoist.map(|hoist| hoist.rated_load));
            Member { limit: Limit::new(limit, &config), latest: None, config: unit }
        };
        Self {
            members: members.map(member).collect(),
            limit: Limit::new(config.limit, &config),
            imbalance: Threshold::new(
                config.imbalance_percent.into(),
                Decimal::new(5, 1),
                config.delay.max(IMBALANCE_DELAY),
            ),
            lift: None,
            events: Vec::new(),
            clock: now,
            config,
        }
    }

    /// Takes a member's reading, or `None` for lost contact, and gives the total load.
    pub(super) fn take(&mut self, member: usize, at: Instant, reading: Option<&Reading>) -> Option<Decimal> {
        let sample = |reading: &Reading| {
            let valid = |weight: Option<Decimal>| weight.filter(|_| reading.state == State::Ok);
            Sample { at, state: reading.state, gross: valid(reading.gross), net: valid(reading.net) }
        };
        self.members.get_mut(member)?.latest = reading.map(sample);
        self.advance(at)
    }

    /// Lets time pass, and gives the total load.
    pub(super) fn advance(&mut self, now: Instant) -> Option<Decimal> {
        self.clock = self.clock.max(now);
        let now = self.clock;
        let total = self.total(|member| member.load(now));
        let (mut events, mut lifted) = (Vec::new(), total.into());
        for member in &mut self.members {
            let beyond = member.fresh(now).is_some_and(|sample| sample.state == State::Overload);
            let load = if beyond { Load::Beyond } else { member.load(now).into() };
            // Only in a lift: on a ring, a failed cell reads the same.
            if beyond && self.lift.as_ref().is_some_and(Threshold::is_reached) {
                lifted = Load::Beyond;
            }
            events.extend(member.limit.follow(now, Some(&member.config.id), load));
        }
        events.extend(self.limit.follow(now, None, total.into()));
        if let (None, Some(total)) = (&self.lift, total) {
            let level = self.lift_level(total);
            self.lift = Some(Threshold::new(level, level / Decimal::TWO, LIFT_DELAY));
        }
        if let Some(Change::Ended(lift)) = self.lift.as_mut().and_then(|lift| lift.follow(now, lifted)) {
            events.push(Event::Lift(lift));
        }
        let imbalance = total.map(|total| self.deviation(total).unwrap_or_default());
        self.imbalance.follow(now, imbalance.into());
        self.events.extend(events.into_iter().take(MAX_EVENTS.saturating_sub(self.events.len())));
        total
    }

    fn total(&self, of: impl Fn(&Member) -> Option<Decimal>) -> Option<Decimal> {
        let loads = self.members.iter().map(of).collect::<Option<Vec<_>>>()?;
        // Adding a zero would otherwise drop its decimals.
        Some(fixed(loads.iter().sum(), loads.iter().map(Decimal::scale).max()?))
    }

    fn lift_level(&self, total: Decimal) -> Decimal {
        let limit = self.config.limit.or_else(|| self.total(|member| member.limit.at));
        let usual = limit.map_or(Decimal::new(LIFT_DIGITS, total.scale()), |limit| percent_of(limit, LIFT_PERCENT));
        self.config.lift_above.unwrap_or(usual)
    }

    /// A member's share of the total in per cent. With no load on the hook there are no shares, only noise.
    fn share(&self, member: &Member, total: Decimal) -> Option<Decimal> {
        let loaded = self.lift.as_ref().is_some_and(|lift| total > lift.level);
        (member.load(self.clock).filter(|_| loaded)? * Decimal::ONE_HUNDRED).checked_div(total)
    }

    /// The most points by which a share differs from its due: equal, or in proportion to the rated loads.
    fn deviation(&self, total: Decimal) -> Option<Decimal> {
        let rated = self.total(Member::rated_load);
        let due = |member: &Member| match member.rated_load().zip(rated) {
            Some((own, all)) => own * Decimal::ONE_HUNDRED / all,
            None => Decimal::ONE_HUNDRED / Decimal::from(self.members.len()),
        };
        self.members.iter().filter_map(|member| Some((self.share(member, total)? - due(member)).abs())).max()
    }

    pub(super) fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Closes the lift and the overloads that are under way.
    pub(super) fn finish(&mut self) {
        let members = self.members.iter_mut().filter_map(|member| member.limit.finish(Some(&member.config.id)));
        self.events.extend(members.chain(self.limit.finish(None)));
        if let Some(Change::Ended(lift)) = self.lift.as_mut().and_then(Threshold::finish) {
            self.events.push(Event::Lift(lift));
        }
    }

    /// The crane at `now`. A member with no fresh reading is stale here; its mirror may know more.
    pub(super) fn view(&mut self, now: Instant) -> AdderView {
        let (load, now) = (self.advance(now), self.clock);
        let member = |member: &Member| {
            let sample = member.fresh(now);
            let (state, own) = (sample.map_or(State::Stale, |sample| sample.state), member.load(now));
            let judged = own.is_some() || state == State::Overload;
            MemberView {
                id: member.config.id.clone(),
                name: member.config.name.clone(),
                state: if state == State::Ok && own.is_none() { State::Fault } else { state },
                reason: None,
                gross: sample.and_then(|sample| sample.gross),
                net: sample.and_then(|sample| sample.net),
                load: own,
                share: load.and_then(|total| self.share(member, total)).map(|share| fixed(share, 1)),
                limit: member.limit.at,
                level: judged.then(|| member.limit.level()),
                life: None,
            }
        };
        let members: Vec<_> = self.members.iter().map(member).collect();
        AdderView {
            config: Arc::clone(&self.config),
            state: members.iter().map(|member| member.state).find(|state| *state != State::Ok).unwrap_or(State::Ok),
            reason: None,
            age: self
                .total(|member| member.load(now))
                .and(self.members.iter().filter_map(|member| Some(now - member.latest?.at)).max()),
            gross: self.total(|member| member.fresh(now)?.gross),
            net: self.total(|member| member.fresh(now)?.net),
            load,
            level: load.map(|_| self.limit.level()),
            imbalanced: load.is_some() && self.imbalance.is_reached(),
            lifting: load.is_some() && self.lift.as_ref().is_some_and(Threshold::is_reached),
            members,
        }
    }
}

fn percent_of(whole: Decimal, percent: u8) -> Decimal {
    whole * Decimal::new(percent.into(), 2)
}

#[cfg(test)]
mod tests;
