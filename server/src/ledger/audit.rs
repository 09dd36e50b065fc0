//! Audit entries: who did what.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::handle::{Durable, Ledger};
use super::record::{Entry, Record};
use super::store::select;
use super::{Error, writer::Writer};

/// The actor of whatever the server does or notices by itself. No user or token can have this name.
pub const SERVER: &str = "server";

/// An audit entry to be written.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Audit(pub(super) Entry);

impl Audit {
    /// `action` is for programs, as `area.event` in lower case: `contact.lost`. `message` is a sentence for people.
    pub fn new(actor: impl Into<String>, action: impl Into<String>, message: impl Into<String>) -> Self {
        let (actor, action, message) = (actor.into(), action.into(), message.into());
        Self(Entry { actor, action, message, details: "{}".into(), ..Entry::default() })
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

    pub(super) fn refers(mut self, seq: i64) -> Self {
        self.0.refers_seq = Some(seq);
        self
    }

    /// Notes when it happened, for an entry that is written later.
    pub(crate) fn late(self, happened_at: &str) -> Self {
        let mut details = self.0.facts();
        if let Some(facts) = details.as_object_mut() {
            facts.insert("happened_at".into(), json!(happened_at));
        }
        self.details(details)
    }
}

impl Entry {
    /// Its details, parsed.
    pub fn facts(&self) -> Value {
        serde_json::from_str(&self.details).unwrap_or_default()
    }
}

impl Ledger {
    /// Writes an audit entry, and gives its sequence number. See also [`note`](Self::note).
    pub fn audit(&self, audit: Audit) -> Durable<i64> {
        self.write(async |writer| Ok(writer.audit(audit).seq))
    }

    /// Writes all of these entries, or none.
    pub fn audit_all(&self, entries: Vec<Audit>) -> Durable<()> {
        self.write(async |writer| {
            entries.into_iter().for_each(|audit| drop(writer.audit(audit)));
            Ok(())
        })
    }

    /// Writes an audit entry unless its actor already has one with this key, so that it is safe to repeat.
    pub fn audit_once(&self, key: String, mut audit: Audit) -> Durable<i64> {
        self.write(async move |writer| {
            if let Some(earlier) = writer.keyed(&audit.0.actor, &key).await? {
                return Ok(earlier.seq);
            }
            audit.0.key = Some(key);
            Ok(writer.audit(audit).seq)
        })
    }
}

impl Writer {
    pub(super) async fn keyed(&mut self, actor: &str, key: &str) -> Result<Option<Record<Entry>>, Error> {
        let mut query = select::<Entry>("actor = ");
        query.push_bind(actor).push(" AND key = ").push_bind(key);
        let found = self.newest(query).await?;
        Ok(found.or_else(|| self.store.catalog().keys.find(actor, key).map(Record::missing)))
    }

    /// The entry that finishes the command `seq`.
    pub(super) async fn referring(&mut self, seq: i64) -> Result<Option<Record<Entry>>, Error> {
        let mut query = select::<Entry>("refers_seq = ");
        query.push_bind(seq);
        self.newest(query).await
    }
}
