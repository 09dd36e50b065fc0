//! Which changes of alarms a channel is told of: its filters, its hours, and escalation. It does no I/O.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::news::{AlarmNews, Event, alarm_key};
use crate::service::alarms::{Alarm, JournalEntry, Kind, State, Transition};
use crate::service::notifications::{ChannelConfig, Topic, channel_subject};
use crate::service::settings::Config;
use crate::steady::Mark;
use crate::text::{Language, Message};
use crate::zone::Zone;

const MAX_DETAIL_CHARS: usize = 1000;

/// A channel's filters, as they apply to the plant in force.
pub(super) struct Rules {
    channel: ChannelConfig,
    zone: Zone,
    language: Language,
    /// The instruments and adders of its areas, and those instruments' buses.
    measured: HashSet<String>,
    buses: HashSet<String>,
}

/// What a channel knows of the alarms that stand, each by its [`alarm_key`].
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Calls {
    /// Those whose start it was told of, and so may be told the end of.
    told: BTreeSet<String>,
    /// Those that nobody has acknowledged: since when, or `None` once the channel has been called about it.
    unseen: BTreeMap<String, Option<Mark>>,
}

impl Rules {
    pub(super) fn new(channel: &ChannelConfig, plant: &Config) -> Self {
        let is_its = |area: &Option<String>| area.as_ref().is_some_and(|area| channel.areas.contains(area));
        let units = || plant.instruments.iter().filter(|unit| is_its(&unit.area));
        let adders = plant.adders.iter().filter(|adder| is_its(&adder.area));
        Self {
            channel: channel.clone(),
            zone: plant.server.zone(),
            language: channel.language.unwrap_or(plant.server.language),
            measured: units().map(|unit| unit.id.clone()).chain(adders.map(|adder| adder.id.clone())).collect(),
            buses: units().map(|unit| unit.bus.clone()).collect(),
        }
    }

    fn cover(&self, subject: &str, kind: Kind) -> bool {
        let in_areas = if kind.is_about_bus() { &self.buses } else { &self.measured };
        let is_in_its_areas = self.channel.areas.is_empty() || in_areas.contains(subject);
        // A channel that was told of its own failure would fail again, and so never come to rest.
        let is_about_itself = kind == Kind::Notify && subject == channel_subject(&self.channel.id);
        let is_urgent_enough = self.channel.priorities.contains(&kind.priority().name());
        self.wants(Topic::Raised) && is_urgent_enough && is_in_its_areas && !is_about_itself
    }

    fn wants(&self, topic: Topic) -> bool {
        self.channel.topics.contains(&topic)
    }

    fn is_on_duty(&self, at: DateTime<Utc>) -> bool {
        self.channel.hours.contain(at.with_timezone(&self.zone).naive_local())
    }

    fn words(&self, detail: &Message) -> String {
        self.language.words(detail).chars().take(MAX_DETAIL_CHARS).collect()
    }
}

impl Calls {
    /// What to tell the channel of one entry of the journal, if anything.
    pub(super) fn follow(&mut self, rules: &Rules, entry: &JournalEntry) -> Option<AlarmNews> {
        if !rules.cover(&entry.subject, entry.kind) {
            return None;
        }
        let key = alarm_key(&entry.subject, entry.kind);
        let may_call = rules.is_on_duty(entry.at) && entry.left_in != Some(State::Shelved);
        let (event, is_sent) = match entry.what {
            Transition::Raised if entry.left_in == Some(State::Shelved) => return None,
            Transition::Raised => (Event::Raised, self.raise(rules, key, may_call)),
            Transition::Cleared => (Event::Cleared, self.told.remove(&key) && may_call && rules.wants(Topic::Cleared)),
            Transition::Acknowledged => {
                self.unseen.remove(&key);
                (Event::Acknowledged, self.told.contains(&key) && may_call && rules.wants(Topic::Acknowledged))
            }
            // An alarm that comes back from being shelved is found by the next review.
            Transition::Shelved | Transition::Unshelved | Transition::ShelvingExpired => {
                self.unseen.remove(&key);
                return None;
            }
        };
        is_sent.then(|| AlarmNews {
            at: entry.at,
            subject: entry.subject.clone(),
            kind: entry.kind,
            event,
            state: entry.left_in,
            detail: rules.words(&entry.detail),
        })
    }

    /// Whether the channel is called at once. If not, the wait counts from the first time that the alarm came, so
    /// that one which chatters is escalated too.
    fn raise(&mut self, rules: &Rules, key: String, may_call: bool) -> bool {
        let was_called = self.unseen.get(&key) == Some(&None);
        let is_called = may_call && (rules.channel.escalate_after.is_none() || was_called);
        let since = self.unseen.entry(key.clone()).or_default();
        if is_called {
            *since = None;
            self.told.insert(key);
        } else {
            since.get_or_insert_with(Mark::now);
        }
        is_called
    }

    /// The calls that have fallen due: escalations, and alarms that came outside the channel's hours or before it was
    /// set up. `alarms` must be as they stood after the last entry that was followed.
    pub(super) fn review(&mut self, rules: &Rules, alarms: &[Alarm], now: DateTime<Utc>) -> Vec<AlarmNews> {
        let covered = alarms.iter().filter(|alarm| rules.cover(&alarm.subject, alarm.kind));
        let standing: BTreeMap<_, _> = covered.map(|alarm| (alarm_key(&alarm.subject, alarm.kind), alarm)).collect();
        self.told.retain(|key| standing.contains_key(key));
        self.unseen.retain(|key, _| standing.get(key).is_some_and(|alarm| alarm.awaits_acknowledgement()));
        let escalate_after = rules.channel.escalate_after;
        let is_on_duty = rules.is_on_duty(now);
        let mut due = Vec::new();
        for (key, alarm) in standing.into_iter().filter(|(_, alarm)| alarm.awaits_acknowledgement()) {
            let since = self.unseen.entry(key.clone()).or_insert_with(|| Some(Mark::now()));
            let is_due = |since: &Mark| escalate_after.map_or(alarm.active, |wait| since.elapsed() >= wait);
            if is_on_duty && since.as_ref().is_some_and(is_due) {
                *since = None;
                self.told.insert(key);
                due.push(AlarmNews {
                    at: alarm.raised_at,
                    subject: alarm.subject.clone(),
                    kind: alarm.kind,
                    event: if escalate_after.is_some() { Event::Escalated } else { Event::Raised },
                    state: Some(alarm.state()),
                    detail: rules.words(&alarm.detail),
                });
            }
        }
        due
    }
}
