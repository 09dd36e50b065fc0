//! What the witness has found. An alarm stands until a supervisor acknowledges it, and keeps the messages behind it.

use chrono::Utc;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use sha2::{Digest, Sha256};
use sqlx::PgConnection;

use super::site::Site;
use crate::storage::stamp;
use crate::text::Message;

/// Further messages behind one alarm are only counted.
const MAX_EVIDENCE: i64 = 100;
const MAX_EVIDENCE_BYTES: usize = 16 * 1024;

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "AlarmKind")]
pub(super) enum Kind {
    /// The site went back to a backup, and says so in its chain.
    Restored,
    /// The site's key has signed two versions of one record.
    Fork,
    /// A head was signed by a key that is not the pinned one.
    WrongKey,
    /// The config pins another key than before.
    KeyChanged,
    /// A message claims to be a record or a head, and is none.
    Forged,
    /// The site says that its own copy of a record is damaged.
    Damaged,
}

impl Kind {
    const ALL: [Self; 6] = [Self::Restored, Self::Fork, Self::WrongKey, Self::KeyChanged, Self::Forged, Self::Damaged];

    fn name(self) -> &'static str {
        ["restored", "fork", "wrong-key", "key-changed", "forged", "damaged"][self as usize]
    }

    pub(super) fn named(name: &str) -> Self {
        Self::ALL.into_iter().find(|kind| kind.name() == name).unwrap_or(Self::Forged)
    }

    pub(super) fn message(self, seq: Option<i64>, fingerprint: Option<&str>) -> Message {
        let fingerprint = fingerprint.unwrap_or_default();
        // As text, so that no language groups its digits.
        let seq = seq.unwrap_or_default().to_string();
        match self {
            Self::Restored => message!("office-alarm-restored", seq),
            Self::Fork => message!("office-alarm-fork", seq),
            Self::WrongKey => message!("office-alarm-wrong-key", fingerprint),
            Self::KeyChanged => message!("office-alarm-key-changed", fingerprint),
            Self::Forged => message!("office-alarm-forged"),
            Self::Damaged => message!("office-alarm-damaged", seq),
        }
    }
}

/// One reason for an alarm.
pub(super) struct Finding {
    pub(super) kind: Kind,
    /// The first record concerned.
    pub(super) seq: Option<i64>,
    pub(super) fingerprint: Option<String>,
    /// The message that shows it, where no verified record does.
    pub(super) evidence: Option<Vec<u8>>,
}

impl Finding {
    pub(super) fn of(kind: Kind) -> Self {
        Self { kind, seq: None, fingerprint: None, evidence: None }
    }

    pub(super) fn at(kind: Kind, seq: i64) -> Self {
        Self { seq: Some(seq), ..Self::of(kind) }
    }

    pub(super) fn shown_by(self, payload: &[u8]) -> Self {
        Self { evidence: Some(payload[..payload.len().min(MAX_EVIDENCE_BYTES)].into()), ..self }
    }

    /// Opens an alarm, or adds to the site's open one of this kind. A message that is on record already raises nothing,
    /// since the broker repeats a retained one at each connection.
    pub(super) async fn raise(self, change: &mut PgConnection, site: &Site) -> sqlx::Result<()> {
        let Self { kind, seq, fingerprint, evidence } = self;
        let identity = fingerprint.as_deref().map(str::as_bytes).or(evidence.as_deref()).unwrap_or_default();
        let digest = Sha256::new_with_prefix(kind.name()).chain_update(identity).finalize().to_vec();
        let known =
            sqlx::query("SELECT 1 FROM evidence WHERE ledger = $1 AND digest = $2").bind(site.ledger).bind(&digest);
        if known.fetch_optional(&mut *change).await?.is_some() {
            return Ok(());
        }
        let now = stamp(Utc::now());
        let open = "INSERT INTO alarms (ledger, kind, seq, fingerprint, raised_at) VALUES ($1, $2, $3, $4, $5)
                    ON CONFLICT (ledger, kind) WHERE acknowledged_at IS NULL DO UPDATE
                    SET count = alarms.count + 1, seq = least(alarms.seq, excluded.seq), fingerprint = excluded.fingerprint
                    RETURNING id, count";
        let open = sqlx::query_as(open).bind(site.ledger).bind(kind.name()).bind(seq).bind(&fingerprint).bind(&now);
        let (alarm, count): (i64, i64) = open.fetch_one(&mut *change).await?;
        if count == 1 {
            tracing::warn!(site = site.name, "{}", kind.message(seq, fingerprint.as_deref()));
        }
        if let Some(payload) = evidence.filter(|_| count <= MAX_EVIDENCE) {
            let keep = sqlx::query("INSERT INTO evidence VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING");
            keep.bind(site.ledger).bind(digest).bind(alarm).bind(now).bind(payload).execute(change).await?;
        }
        Ok(())
    }
}

/// Writes to the office's audit log, in the transaction of the change that it reports.
pub(super) async fn audit(
    change: &mut PgConnection,
    actor: &str,
    action: &str,
    message: &str,
    details: Value,
) -> sqlx::Result<()> {
    let sql = "INSERT INTO outbox (happened_at, actor, action, message, details) VALUES ($1, $2, $3, $4, $5)";
    let entry = sqlx::query(sql).bind(stamp(Utc::now())).bind(actor).bind(action).bind(message);
    entry.bind(details.to_string()).execute(change).await.map(drop)
}
