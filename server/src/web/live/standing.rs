//! How much a unit needs attention. It is cheap enough to work out for ten thousand at once.

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::service::Service;
use crate::service::alarms::{Alarm, Kind, Priority};
use crate::service::live::{Snapshot, State};
use crate::text::Phrase;
use crate::web::layout::format::state_badge;

#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub(super) state: State,
    /// Whether having no value is no trouble.
    pub(super) is_waiting: bool,
    /// What is wrong, in a word or two. It names the unit's own state before any alarm about it.
    pub(super) badge: Option<Phrase>,
    pub(super) priority: Option<Priority>,
    /// When that began, where it is known.
    pub(super) began: Option<DateTime<Utc>>,
    /// Whether it has active alarms, and all have been acknowledged.
    pub(super) is_acknowledged: bool,
    /// The most urgent alarm that came and went with nobody seeing it.
    pub(super) missed: Option<Kind>,
}

impl Standing {
    pub(super) fn of_instrument(service: &Service, seen: &Snapshot) -> Self {
        let standing = Self::of(service, &seen.config.id, seen.state, Some(seen.since));
        if seen.expected && seen.reason.is_some() {
            return Self { is_waiting: true, badge: Some(phrase!("page-face-waiting")), priority: None, ..standing };
        }
        standing
    }

    pub(super) fn of(service: &Service, id: &str, state: State, since: Option<Duration>) -> Self {
        let by_alarms = service.with_alarms_of(id, |alarms| Self::by_alarms(state, alarms));
        let Some(badge) = state_badge(state) else { return by_alarms };
        let is_grave = matches!(state, State::Overload | State::Fault);
        let priority = if is_grave { Priority::High } else { Priority::Medium };
        let began = since.map(|since| Utc::now() - since).or(by_alarms.began);
        Self { badge: Some(badge), priority: Some(priority), began, ..by_alarms }
    }

    fn by_alarms(state: State, alarms: &[Alarm]) -> Self {
        let shown = |active| alarms.iter().filter(move |alarm| alarm.shelved_until.is_none() && alarm.active == active);
        let worst = |active| shown(active).min_by_key(|alarm| (alarm.kind.priority(), alarm.kind));
        let active = worst(true);
        Self {
            state,
            is_waiting: false,
            badge: active.map(|alarm| alarm.kind.title()),
            priority: active.map(|alarm| alarm.kind.priority()),
            began: active.map(|alarm| alarm.raised_at),
            is_acknowledged: active.is_some() && shown(true).all(|alarm| alarm.acknowledged.is_some()),
            missed: worst(false).map(|alarm| alarm.kind),
        }
    }

    /// The priority of its trouble. A low-priority alarm is not worth moving a tile for.
    pub(super) fn trouble(&self) -> Option<Priority> {
        self.priority.filter(|priority| *priority != Priority::Low)
    }

    /// The worst sorts first, and of equals the one that nobody has acknowledged.
    pub(super) fn rank(&self) -> (Priority, bool) {
        self.trouble().map_or((Priority::Low, false), |priority| (priority, self.is_acknowledged))
    }
}
