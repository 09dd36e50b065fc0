//! Reads one message from a site's topics. Anybody may have sent it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ledger::{Any, Attested, Record};
use crate::office::alarms::{Finding, Kind};

/// No site has more records, and no sum of such numbers overflows.
const MAX_SEQ: i64 = 1 << 53;
const MAX_NAME_BYTES: usize = 1024;
const MAX_HEAD_BYTES: usize = 16 * 1024;
const MAX_STATE_BYTES: usize = 256 * 1024;

/// The last level of a site's topic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// A record.
    Ledger,
    /// A signed head.
    Head,
    /// Whether the site is online.
    Status,
    /// The site's own alarms.
    Alarms,
}

/// One message.
pub struct Sent<'a> {
    /// Where it came.
    pub topic: Topic,
    /// What it holds.
    pub payload: &'a [u8],
}

/// A record whose hash fits its columns. That alone says nothing of who wrote it.
pub(in crate::office) struct Claim {
    /// The site's name as it is hashed.
    pub(in crate::office) chain: String,
    pub(in crate::office) record: Record<Any>,
}

/// What a site says of itself.
#[derive(Default, Deserialize)]
pub(super) struct Status {
    pub(super) online: bool,
    pub(super) version: Option<String>,
}

/// A site's own alarms, as it publishes them. No signature covers them.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub(in crate::office) struct SiteAlarms {
    pub(in crate::office) total: u32,
    /// The most pressing.
    pub(in crate::office) items: Vec<SiteAlarm>,
}

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(in crate::office) struct SiteAlarm {
    pub(in crate::office) subject: String,
    pub(in crate::office) title: String,
    pub(in crate::office) detail: String,
    pub(in crate::office) priority: String,
    pub(in crate::office) state: String,
}

pub(super) enum Read {
    Claim(Claim),
    /// The pinned key has signed it.
    Head(Attested),
    Status(Status),
    Alarms(SiteAlarms),
    Objection(Finding),
    Nothing,
}

#[derive(Deserialize)]
struct Envelope {
    site: String,
    seq: i64,
    intact: Option<bool>,
}

impl Sent<'_> {
    pub(super) fn read(&self, fingerprint: &str) -> Read {
        let forged = || Read::Objection(Finding::of(Kind::Forged).shown_by(self.payload));
        let state = Some(self.payload).filter(|payload| payload.len() <= MAX_STATE_BYTES).unwrap_or_default();
        match self.topic {
            Topic::Status => Read::Status(serde_json::from_slice(state).unwrap_or_default()),
            Topic::Alarms => Read::Alarms(serde_json::from_slice(state).unwrap_or_default()),
            // An empty message is how a retained one is cleared.
            Topic::Ledger | Topic::Head if self.payload.is_empty() => Read::Nothing,
            Topic::Ledger => self.record().unwrap_or_else(forged),
            Topic::Head => self.head(fingerprint).unwrap_or_else(forged),
        }
    }

    fn record(&self) -> Option<Read> {
        let Envelope { site, seq, intact } = serde_json::from_slice(self.payload).ok()?;
        // PostgreSQL refuses a NUL in text, and a message that cannot be stored would come again for ever.
        let is_storable = site.len() <= MAX_NAME_BYTES && !site.contains('\0');
        if !is_storable || !(1..=MAX_SEQ).contains(&seq) {
            return None;
        }
        if intact == Some(false) {
            return Some(Read::Objection(Finding::at(Kind::Damaged, seq).shown_by(self.payload)));
        }
        let record: Record<Any> = serde_json::from_slice(self.payload).ok()?;
        (record.digest(&site) == record.hash).then_some(Read::Claim(Claim { chain: site, record }))
    }

    fn head(&self, fingerprint: &str) -> Option<Read> {
        let attested: Attested =
            serde_json::from_slice(self.payload).ok().filter(|_| self.payload.len() <= MAX_HEAD_BYTES)?;
        let head = &attested.head;
        if !head.is_signed() || !(0..=MAX_SEQ).contains(&head.seq) {
            return None;
        }
        if head.fingerprint() != fingerprint {
            let finding = Finding { fingerprint: Some(head.fingerprint()), ..Finding::of(Kind::WrongKey) };
            return Some(Read::Objection(finding.shown_by(self.payload)));
        }
        Some(if head.seq == 0 { Read::Nothing } else { Read::Head(attested) })
    }
}

impl Claim {
    /// The record as a bundle has it.
    pub(super) fn line(&self) -> String {
        serde_json::to_string(&self.record).unwrap_or_default()
    }

    /// A stored record, checked against its hash once more.
    pub(in crate::office) fn stored(chain: String, line: &str) -> Option<Self> {
        let mut record: Record<Any> = serde_json::from_str(line).ok()?;
        record.intact = record.digest(&chain) == record.hash;
        Some(Self { chain, record })
    }
}
