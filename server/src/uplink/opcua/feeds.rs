//! Feeds the subscriptions: compares each monitored member with the live view, and hands the stack what has changed.
//!
//! Nothing runs on the plant's thread, and what nobody monitors costs nothing. The stack's monitored items have three
//! faults that would give a client an untrue status or time. Each is named below, where it is avoided.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use chrono::{DateTime, TimeDelta, Utc};
use opcua::server::{CreateMonitoredItem, MonitoredItem, MonitoredItemHandle, Subscription, SubscriptionCache};
use opcua::types::{DataValue, StatusCode, Variant};
use parking_lot::Mutex;

use super::limits::{MAX_MONITORED_ITEMS, SAMPLE_EVERY};
use super::members::{Item, Member};
use super::space::Space;
use super::values::{Look, Value, data_value};

/// How long past its publishing interval a queued value may keep a newer one waiting.
const MAX_HOLD: Duration = Duration::from_secs(2);

pub(super) struct Feeds {
    space: Arc<Space>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// By their numbers. A session lives for as long as the stack has it or a subscription of it.
    sessions: HashMap<u32, Weak<dyn Any + Send + Sync>>,
    /// By the subscription's number.
    feeds: HashMap<u32, Feed>,
    /// For each item's number, the ID of its instrument or adder.
    units: HashMap<u32, String>,
}

/// One subscription.
#[derive(Default)]
struct Feed {
    /// By the ID of their instrument or adder.
    items: HashMap<String, Vec<Watched>>,
    /// An item whose value waited to be published when it was last seen.
    queued: Option<u32>,
    published_at: Option<Instant>,
}

struct Watched {
    number: u32,
    member: &'static Member,
    /// The sampling interval that the client has asked for.
    pace: Duration,
    sent: Value,
    sent_at: Instant,
    /// The true source time of `sent`.
    taken_at: DateTime<Utc>,
    /// The latest source time that the stack was given.
    latest: DateTime<Utc>,
    /// Which of the two ways to write no value was last used.
    was_empty: bool,
    /// Whether the client has disabled it, and has had no value since.
    was_disabled: bool,
}

impl Feeds {
    pub(super) fn new(space: Arc<Space>) -> Self {
        Self { space, state: Mutex::default() }
    }

    pub(super) fn note_session(&self, number: u32, session: &Arc<impl Any + Send + Sync>) {
        let session: Arc<dyn Any + Send + Sync> = session.clone();
        self.state.lock().sessions.insert(number, Arc::downgrade(&session));
    }

    /// Watches a member of `unit`, whose first value the stack is about to be given.
    pub(super) fn add(
        &self,
        item: &mut CreateMonitoredItem,
        (unit, member): (&str, &'static Member),
        first: &DataValue,
    ) -> Result<(), StatusCode> {
        let mut state = self.state.lock();
        if state.units.len() >= MAX_MONITORED_ITEMS {
            return Err(StatusCode::BadTooManyMonitoredItems);
        }
        let MonitoredItemHandle { subscription_id, monitored_item_id: number } = item.handle();
        let taken_at = first.source_timestamp.map_or_else(Utc::now, Into::into);
        let watched = Watched {
            number,
            member,
            pace: pace(item.sampling_interval()),
            sent: first.value.clone().ok_or(first.status()),
            sent_at: Instant::now(),
            taken_at,
            latest: taken_at,
            was_empty: false,
            was_disabled: false,
        };
        // The stack gives a false source time to a value that comes within the sampling interval. So it is left with
        // none, and the pace is kept here.
        item.revise_sampling_interval(f64::MIN_POSITIVE);
        state.units.insert(number, unit.into());
        state.feeds.entry(subscription_id).or_default().items.entry(unit.into()).or_default().push(watched);
        Ok(())
    }

    pub(super) fn remove(&self, MonitoredItemHandle { subscription_id, monitored_item_id }: MonitoredItemHandle) {
        let State { feeds, units, .. } = &mut *self.state.lock();
        let Some((unit, feed)) = units.remove(&monitored_item_id).zip(feeds.get_mut(&subscription_id)) else { return };
        let items = feed.items.entry(unit.clone()).or_default();
        items.retain(|watched| watched.number != monitored_item_id);
        if items.is_empty() {
            feed.items.remove(&unit);
        }
        if feed.items.is_empty() {
            feeds.remove(&subscription_id);
        }
    }

    pub(super) fn note_disabled(&self, handle: MonitoredItemHandle) {
        let State { feeds, units, .. } = &mut *self.state.lock();
        let number = handle.monitored_item_id;
        let Some((unit, feed)) = units.get(&number).zip(feeds.get_mut(&handle.subscription_id)) else { return };
        if let Some(watched) = feed.items.get_mut(unit).into_iter().flatten().find(|it| it.number == number) {
            watched.was_disabled = true;
        }
    }

    pub(super) fn sample(&self, stack: &SubscriptionCache) {
        let State { sessions, feeds, .. } = &mut *self.state.lock();
        sessions.retain(|_, session| session.strong_count() > 0);
        for subscriptions in sessions.keys().filter_map(|number| stack.get_session_subscriptions(*number)) {
            let mut subscriptions = subscriptions.lock();
            for number in subscriptions.subscription_ids() {
                if let Some((feed, subscription)) = feeds.get_mut(&number).zip(subscriptions.get_mut(number)) {
                    feed.sample(&self.space, subscription);
                }
            }
        }
    }
}

fn pace(interval_ms: f64) -> Duration {
    Duration::try_from_secs_f64(interval_ms.max(0.0) / 1000.0).unwrap_or(Duration::MAX)
}

impl Feed {
    fn sample(&mut self, space: &Space, subscription: &mut Subscription) {
        let now = Instant::now();
        if self.queued.take_if(|item| !subscription.get(item).is_some_and(MonitoredItem::has_notifications)).is_some() {
            self.published_at = Some(now);
        }
        // The stack marks a value as an overflow even in a queue of one, which changes its status code. So such a
        // queue is filled only once, as late as possible before the next publication.
        let until_next = subscription.publishing_interval().saturating_sub(2 * SAMPLE_EVERY);
        let is_early = self.published_at.is_some_and(|at| now - at < until_next);
        // A client that has stopped fetching must not find an old value when it comes back, so it gets the mark.
        let overdue = subscription.publishing_interval().saturating_add(MAX_HOLD);
        for (unit, items) in &mut self.items {
            let mut look = None;
            for watched in items {
                let Some(item) = subscription.get(&watched.number).filter(|item| item.is_sampling()) else { continue };
                let has_one_place = item.is_reporting() && item.queue_size() == 1;
                let is_full = item.has_notifications() && now - watched.sent_at < overdue;
                // It is above zero only if the client has changed it since.
                let interval_ms = item.sampling_interval();
                let pace = if interval_ms > 0.0 { pace(interval_ms) } else { watched.pace };
                // An item that was created disabled has had no value yet.
                let is_owed = !item.has_last_value() || (watched.was_disabled && item.is_reporting());
                let is_due = is_owed || now - watched.sent_at >= pace;
                if !is_due || (has_one_place && (is_early || is_full)) {
                    continue;
                }
                let look = look.get_or_insert_with(|| Look::at(space, unit)).as_ref();
                let gone = || (Err(StatusCode::BadNodeIdUnknown), Utc::now());
                let (value, at) = look.map_or_else(gone, |look| look.value(space, watched.member));
                if is_owed || watched.is_news(&value, at) {
                    let value = watched.send(value, at, interval_ms, now);
                    subscription.notify_data_value(&watched.number, value, &Utc::now().into());
                    if subscription.get(&watched.number).is_some_and(|it| it.is_reporting() && it.has_notifications()) {
                        self.queued = Some(watched.number);
                    } else if is_owed && watched.was_disabled {
                        // The stack drops a value that it has had before, and can repeat only a whole subscription.
                        subscription.set_resend_data();
                    }
                    watched.was_disabled &= !is_owed;
                }
            }
        }
    }
}

impl Watched {
    /// Two weighings of the same weight differ only in their times.
    fn is_news(&self, value: &Value, at: DateTime<Utc>) -> bool {
        let is_weighing = self.member.item == Item::Registered && value.is_ok();
        *value != self.sent || (is_weighing && at != self.taken_at)
    }

    /// `value` in a form that the stack passes on unchanged, given the sampling interval that it has.
    fn send(&mut self, value: Value, at: DateTime<Utc>, interval_ms: f64, now: Instant) -> DataValue {
        // With no filter the stack misses a change of status alone, as from overload to offline. It does tell a
        // missing value from an empty one, though, and clients do not.
        self.was_empty = value.is_err() && self.sent.is_err() && !self.was_empty;
        self.sent = value.clone();
        self.sent_at = now;
        self.taken_at = at;
        let mut sent = data_value(value, at);
        if self.was_empty {
            sent.value = Some(Variant::Empty);
        }
        // The stack would hold back a value whose time is before this, and replace that time. It would do so with
        // every value at the interval -1, and for as long as the clock was set back. With no time a value passes.
        let interval = TimeDelta::from_std(pace(interval_ms));
        let earliest = interval.ok().and_then(|interval| self.latest.checked_add_signed(interval));
        let time = earliest.filter(|earliest| interval_ms >= 0.0 && *earliest <= Utc::now()).map(|first| at.max(first));
        sent.source_timestamp = time.map(Into::into);
        self.latest = time.unwrap_or(self.latest);
        sent
    }
}

#[cfg(test)]
mod tests {
    use super::super::members::{REGISTERED_WEIGHT, WEIGHT_ID};
    use super::*;

    #[test]
    fn a_later_time_alone_is_news_only_of_a_weighing() {
        let at = Utc::now();
        let later = at + TimeDelta::seconds(1);
        let value: Value = Ok(Variant::Double(50.0));
        let mut watched = Watched {
            number: 1,
            member: &REGISTERED_WEIGHT,
            pace: Duration::ZERO,
            sent: value.clone(),
            sent_at: Instant::now(),
            taken_at: at,
            latest: at,
            was_empty: false,
            was_disabled: false,
        };
        assert!(watched.is_news(&value, later));
        watched.send(value.clone(), later, 0.0, Instant::now());
        assert!(!watched.is_news(&value, later));
        watched.member = &WEIGHT_ID;
        assert!(!watched.is_news(&value, at));
    }
}
