//! Idempotency: a request's key is written in the very entry that it makes, with a digest of what was asked. So after
//! any crash there is either that entry, or no trace of the key.

use serde::Serialize;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::error::Error;
use super::handle::Tickets;
use crate::ledger::{self, Audit, Entry, Record};

/// Who sends a request.
#[derive(Clone, Debug)]
pub struct Sender {
    /// Their name in the audit log.
    pub actor: String,
    /// Their idempotency key. A request that repeats it changes nothing, and is given what the first one made.
    pub key: Option<String>,
}

pub(super) struct Request {
    pub(super) actor: String,
    key: Option<String>,
    digest: String,
}

impl Sender {
    pub(super) fn asking(self, operation: &str, arguments: impl Serialize) -> Request {
        let mut asked = json!([operation, arguments]);
        // Without this, a field that a later release adds would make a repeated request look like another.
        drop_unset(&mut asked);
        let digest = Sha256::digest(asked.to_string());
        Request { actor: self.actor, key: self.key, digest: hex::encode(&digest[..16]) }
    }
}

fn drop_unset(value: &mut serde_json::Value) {
    if let Some(fields) = value.as_object_mut() {
        fields.retain(|_, field| !field.is_null() && *field != false);
        fields.values_mut().for_each(drop_unset);
    } else if let Some(items) = value.as_array_mut() {
        items.iter_mut().for_each(drop_unset);
    }
}

impl Request {
    /// The entry, if this very request made it.
    fn owning(&self, entry: Record<Entry>) -> Result<Record<Entry>, Error> {
        if !entry.intact {
            return Err(Error::Refused(message!("ticket-earlier-request-damaged", seq = entry.seq)));
        }
        if entry.facts()["request"] == self.digest { Ok(entry) } else { Err(Error::KeyReused) }
    }
}

/// The ticket that an entry is about.
pub(super) fn number_in(entry: &Record<Entry>) -> i64 {
    entry.facts()["number"].as_i64().unwrap_or_default()
}

impl Tickets {
    /// The entry that an earlier request with the same key made.
    pub(super) async fn earlier(&self, request: &Request) -> Result<Option<Record<Entry>>, Error> {
        let Some(key) = &request.key else { return Ok(None) };
        match self.0.ledger.keyed(&request.actor, key).await {
            Ok(earlier) => earlier.map(|entry| request.owning(entry)).transpose(),
            Err(ledger::Error::Refused(why)) => Err(Error::Invalid(why)),
            Err(error) => Err(error.into()),
        }
    }

    /// Writes `before` and `entry` in one commit, unless the key has been used meanwhile. Gives the key's entry.
    pub(super) async fn commit(
        &self,
        request: &Request,
        before: Option<Audit>,
        mut entry: Audit,
    ) -> Result<Record<Entry>, Error> {
        if request.key.is_some() {
            entry = entry.also("request", json!(request.digest));
        }
        let written = self.0.ledger.audit_with_key(before, entry, request.key.clone()).await?;
        if request.key.is_some() { request.owning(written) } else { Ok(written) }
    }
}
