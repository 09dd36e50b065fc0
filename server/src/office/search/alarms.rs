//! Lists the witness's alarms and their evidence, and acknowledges them.

use chrono::Utc;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use super::paging::{ledgers, names};
use crate::access::Caller;
use crate::ledger::{Page, Paging, stamp};
use crate::office::alarms::{Kind, audit};
use crate::office::handle::Office;
use crate::service::Refusal;
use crate::text::Message;

#[derive(Serialize, JsonSchema)]
pub(in crate::office) struct Alarm {
    pub(in crate::office) id: i64,
    pub(in crate::office) site: String,
    pub(in crate::office) kind: Kind,
    pub(in crate::office) detail: Message,
    /// The first record concerned.
    pub(in crate::office) seq: Option<i64>,
    /// How often it was found before it was acknowledged.
    pub(in crate::office) count: i64,
    /// Whether messages are kept as its evidence.
    pub(in crate::office) has_messages: bool,
    pub(in crate::office) raised_at: String,
    pub(in crate::office) acknowledged_at: Option<String>,
    pub(in crate::office) acknowledged_by: Option<String>,
}

#[derive(sqlx_macros::FromRow)]
struct Row {
    id: i64,
    ledger: i32,
    kind: String,
    seq: Option<i64>,
    fingerprint: Option<String>,
    count: i64,
    has_messages: bool,
    raised_at: String,
    acknowledged_at: Option<String>,
    acknowledged_by: Option<String>,
}

/// A message that raised an alarm. It is not verified, and may say anything.
#[derive(Serialize, JsonSchema)]
pub(in crate::office) struct Evidence {
    received_at: String,
    /// Its first 16 KiB.
    payload: String,
}

impl Office {
    /// The newest first.
    pub(in crate::office) async fn alarms(
        &self,
        site: Option<&str>,
        only_open: bool,
        paging: Paging,
    ) -> Result<Page<Alarm>, Refusal> {
        let sites = self.chosen(site)?;
        let sql = "SELECT *, EXISTS (SELECT FROM evidence WHERE alarm = id) AS has_messages FROM alarms
                   WHERE ledger = ANY($1) AND id < $2 AND (acknowledged_at IS NULL OR NOT $3) ORDER BY id DESC LIMIT $4";
        let query = sqlx::query_as(sql).bind(ledgers(sites)).bind(paging.after.unwrap_or(i64::MAX)).bind(only_open);
        let mut rows: Vec<Row> = query.bind(paging.limit + 1).fetch_all(&self.reading).await?;
        let has_more = rows.len() as i64 > paging.limit;
        rows.truncate(paging.limit as usize);
        let next = rows.last().filter(|_| has_more).map(|row| row.id);
        let names = names(sites);
        let alarm = |row: Row| {
            let Row { id, seq, count, has_messages, raised_at, acknowledged_at, acknowledged_by, .. } = row;
            let kind = Kind::named(&row.kind);
            let site = names.get(&row.ledger).copied().unwrap_or_default().into();
            let detail = kind.message(seq, row.fingerprint.as_deref());
            Alarm { id, site, kind, detail, seq, count, has_messages, raised_at, acknowledged_at, acknowledged_by }
        };
        Ok(Page { items: rows.into_iter().map(alarm).collect(), next })
    }

    pub(in crate::office) async fn evidence(&self, alarm: i64) -> Result<Vec<Evidence>, Refusal> {
        let sql = "SELECT received_at, payload FROM evidence WHERE alarm = $1 ORDER BY received_at";
        let kept: Vec<(String, Vec<u8>)> = sqlx::query_as(sql).bind(alarm).fetch_all(&self.reading).await?;
        let evidence = |(received_at, payload): (_, Vec<u8>)| Evidence {
            received_at,
            payload: String::from_utf8_lossy(&payload).into(),
        };
        Ok(kept.into_iter().map(evidence).collect())
    }

    /// Ends an alarm. It stays on record, with its evidence.
    pub(in crate::office) async fn acknowledge(&self, caller: &Caller, id: i64) -> Result<(), Refusal> {
        let mut change = self.reading.begin().await?;
        let sql = "UPDATE alarms SET acknowledged_at = $2, acknowledged_by = $3 FROM ledgers
                   WHERE alarms.id = $1 AND acknowledged_at IS NULL AND ledgers.id = ledger
                   RETURNING coalesce(name, ledgers.fingerprint), kind";
        let update = sqlx::query_as(sql).bind(id).bind(stamp(Utc::now())).bind(caller.actor());
        let ended: Option<(String, String)> = update.fetch_optional(&mut *change).await?;
        let (site, kind) = ended.ok_or_else(|| Refusal::NotFound(message!("office-no-open-alarm")))?;
        let message = message!("office-alarm-acknowledged", id = id.to_string(), site);
        let details = json!({ "id": id, "site": site, "kind": kind });
        audit(&mut change, &caller.actor(), "alarm.acknowledged", &message, details).await?;
        Ok(change.commit().await?)
    }
}
