//! Audit entries: who did what.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::record::Entry;

/// An audit entry to be written.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Audit(pub(in crate::ledger) Entry);

impl Audit {
    /// `action` is for programs, as `area.event` in lower case: `contact.lost`. `message` is a sentence for people.
    pub fn new(actor: impl Into<String>, action: impl Into<String>, message: impl Into<String>) -> Self {
        Self(Entry {
            actor: actor.into(),
            action: action.into(),
            message: message.into(),
            details: "{}".into(),
            ..Entry::default()
        })
    }

    /// Names the instrument or adder concerned.
    pub fn subject(mut self, id: impl Into<String>) -> Self {
        self.0.subject = Some(id.into());
        self
    }

    /// Adds the facts, as a JSON object.
    pub fn details(mut self, details: Value) -> Self {
        self.0.details = details.to_string();
        self
    }

    /// Adds one more fact to those.
    pub(crate) fn also(self, name: &str, value: Value) -> Self {
        let mut details = self.0.facts();
        if let Some(facts) = details.as_object_mut() {
            facts.insert(name.into(), value);
        }
        self.details(details)
    }

    pub(in crate::ledger) fn refers(mut self, seq: i64) -> Self {
        self.0.refers_seq = Some(seq);
        self
    }

    /// Notes when it happened, for an entry that is written later.
    pub(in crate::ledger) fn late(self, happened_at: &str) -> Self {
        self.also("happened_at", json!(happened_at))
    }
}

impl Entry {
    /// Its details, parsed.
    pub fn facts(&self) -> Value {
        serde_json::from_str(&self.details).unwrap_or_default()
    }
}
