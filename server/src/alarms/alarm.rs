//! One alarm: where it stands, and what a person can do to it.

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::journal::Transition;
use super::kind::{Kind, Priority};
use super::state::State;
use crate::ledger::Audit;
use crate::text::{Message, Phrase};

/// The subject of alarms about the server itself.
pub const SERVER: &str = "";

/// Who did something to an alarm.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Note {
    /// The user's or token's name.
    pub by: String,
    /// What they wrote; may be empty.
    pub comment: String,
}

/// One alarm that is not normal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Alarm {
    /// Never given to another alarm.
    pub id: u64,
    /// The ID of the instrument, adder or bus; `notify:ID` for a channel; empty for the server itself.
    pub subject: String,
    /// What is wrong.
    pub kind: Kind,
    /// The particulars, in a sentence.
    pub detail: Message,
    /// Whether the condition holds now.
    pub active: bool,
    /// When it last became active.
    pub raised_at: DateTime<Utc>,
    /// How often it has become active since it was last normal.
    pub count: u32,
    /// Who has seen it since it last became active.
    pub acknowledged: Option<Note>,
    /// When its shelving expires.
    pub shelved_until: Option<DateTime<Utc>>,
}

impl Alarm {
    /// Where it stands.
    pub fn state(&self) -> State {
        match (self.shelved_until, self.active, &self.acknowledged) {
            (Some(_), ..) => State::Shelved,
            (None, true, None) => State::Unacknowledged,
            (None, true, Some(_)) => State::Acknowledged,
            (None, false, _) => State::ReturnedUnacknowledged,
        }
    }

    /// Whether it asks somebody to look.
    pub fn awaits_acknowledgement(&self) -> bool {
        self.acknowledged.is_none() && self.shelved_until.is_none()
    }

    /// Completes an audit entry about this alarm.
    pub fn audit(&self, entry: Audit, comment: &str) -> Audit {
        let facts =
            serde_json::json!({ "alarm": self.id, "kind": self.kind, "raised_at": self.raised_at, "comment": comment });
        let entry = if self.subject == SERVER { entry } else { entry.subject(&self.subject) };
        entry.details(facts)
    }

    pub(super) fn is_normal(&self) -> bool {
        !self.active && self.acknowledged.is_some() && self.shelved_until.is_none()
    }
}

/// An alarm with what follows from it, as programs get it.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Alarm")]
pub struct Listed {
    /// The alarm.
    #[serde(flatten)]
    pub alarm: Alarm,
    title: Phrase,
    priority: Priority,
    state: State,
}

impl From<Alarm> for Listed {
    fn from(alarm: Alarm) -> Self {
        Self { title: alarm.kind.title(), priority: alarm.kind.priority(), state: alarm.state(), alarm }
    }
}

/// What a person can do to an alarm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Says that it has been seen.
    Acknowledge,
    /// Sets it aside until then.
    Shelve(DateTime<Utc>),
    /// Brings it back early.
    Unshelve,
}

impl Action {
    /// Its word in the journal.
    pub fn past(self) -> Phrase {
        self.transition().label()
    }

    pub(super) fn transition(self) -> Transition {
        match self {
            Self::Acknowledge => Transition::Acknowledged,
            Self::Shelve(_) => Transition::Shelved,
            Self::Unshelve => Transition::Unshelved,
        }
    }
}
