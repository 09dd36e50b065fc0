//! What a channel has to tell, before and after it is put into words.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::service::alarms::{Kind, State};
use crate::service::shifts::Shift;
use crate::text::Message;

/// One item of a queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum News {
    Alarm(AlarmNews),
    /// The report is worked out when it is sent.
    ShiftEnded(Shift),
}

/// A change of one alarm.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct AlarmNews {
    pub(super) at: DateTime<Utc>,
    pub(super) subject: String,
    pub(super) kind: Kind,
    pub(super) event: Event,
    /// `None` if the alarm is normal again.
    pub(super) state: Option<State>,
    /// In the channel's language.
    pub(super) detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Event {
    Raised,
    Escalated,
    Cleared,
    Acknowledged,
}

/// A message that is ready for either kind of channel.
pub(super) struct Outgoing {
    /// The same on every attempt, so that a receiver can tell a repeat.
    pub(super) id: String,
    /// What the audit log says that it was, in English whatever the channel's language.
    pub(super) summary: Message,
    /// One line, which is a mail's subject.
    pub(super) headline: String,
    pub(super) body: String,
    /// The members of a webhook's JSON, other than `id` and `text`.
    pub(super) fields: Value,
}

impl News {
    pub(super) fn alarm(&self) -> Option<&AlarmNews> {
        match self {
            Self::Alarm(alarm) => Some(alarm),
            Self::ShiftEnded(_) => None,
        }
    }
}

impl AlarmNews {
    /// Whether it asks somebody to look.
    pub(super) fn is_call(&self) -> bool {
        matches!(self.event, Event::Raised | Event::Escalated)
    }

    pub(super) fn key(&self) -> String {
        alarm_key(&self.subject, self.kind)
    }
}

/// The same for every time that one alarm comes.
pub(super) fn alarm_key(subject: &str, kind: Kind) -> String {
    format!("{kind:?}/{subject}")
}

pub(super) fn new_id() -> String {
    format!("{:016x}", fastrand::u64(..))
}
