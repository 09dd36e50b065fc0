//! How each site stands: how far it is verified, and what is wrong with it.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::paging::ledgers;
use crate::alarms::{Priority, Summary};
use crate::office::alarms::Kind;
use crate::office::handle::Office;
use crate::office::site::Site;
use crate::office::witness::SiteAlarms;
use crate::text::Message;

const MAX_LISTED: i64 = 50;
/// A site counts as online only while some process holds its lock, and so would hear of a change.
const STATES: &str = "
    SELECT id, verified_seq, counted, astray_seq IS NOT NULL AS is_astray, version, link_problem, other_key,
        CASE WHEN $2 THEN alarms END AS alarms,
        online AND id IN (SELECT objid::integer FROM pg_locks
            WHERE locktype = 'advisory' AND classid = 2 AND objsubid = 2 AND granted
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) AS online,
        alarm_count,
        greatest(top_seq, (SELECT max(seq) FROM wanted WHERE ledger = l.id AND NOT is_other)) AS signed_seq,
        has_pending AND EXISTS (SELECT FROM pending
            WHERE ledger = l.id AND NOT reported AND arrived_at < now() - interval '5 s') AS is_waiting
    FROM ledgers AS l WHERE id = ANY($1)";

#[derive(sqlx_macros::FromRow)]
struct Row {
    id: i32,
    verified_seq: i64,
    counted: i64,
    signed_seq: i64,
    is_astray: bool,
    is_waiting: bool,
    online: bool,
    version: Option<String>,
    alarms: Option<String>,
    alarm_count: i64,
    link_problem: Option<String>,
    other_key: Option<String>,
}

/// One site, as the office sees it.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Site")]
pub(in crate::office) struct State {
    pub(in crate::office) name: String,
    /// As the broker has it. No signature covers this.
    pub(in crate::office) online: bool,
    /// The office has verified every record up to this one.
    pub(in crate::office) verified_seq: i64,
    /// The first of `problems`, or null if all is well.
    pub(in crate::office) problem: Option<Message>,
    /// The gravest first.
    pub(in crate::office) problems: Vec<Message>,
    /// The highest record that the site is known to have signed.
    pub(in crate::office) signed_seq: i64,
    /// How many records up to that one the office lacks.
    pub(in crate::office) missing: i64,
    /// Whether the site's newest records belong to a version that is not counted.
    pub(in crate::office) astray: bool,
    /// The pinned one.
    pub(in crate::office) fingerprint: String,
    /// The fingerprint of the key that signed the site's latest checkpoint, if that is not the pinned one.
    pub(in crate::office) other_key: Option<String>,
    /// The site's release, as it last said.
    pub(in crate::office) version: Option<String>,
    /// How many alarms of its own the site has; null unless it is online.
    pub(in crate::office) alarm_count: Option<i64>,
    /// Those alarms, where one site is asked for and is online.
    pub(in crate::office) alarms: Option<SiteAlarms>,
}

/// A version of a site's ledger that is not counted.
#[derive(Serialize, JsonSchema)]
pub(in crate::office) struct Version {
    pub(in crate::office) last_seq: i64,
    /// Of its last record. It names the version in an export.
    pub(in crate::office) hash: String,
    /// When the site wrote its last record.
    pub(in crate::office) recorded_at: String,
}

impl State {
    fn of(site: &Site, row: Row, mut alarms: Vec<(Kind, Message)>) -> Self {
        alarms.sort_by_key(|(kind, _)| *kind);
        let missing = row.signed_seq - row.counted;
        let first = (row.verified_seq + 1).to_string();
        let conditions = [
            row.other_key.as_ref().map(|fingerprint| message!("office-problem-other-key", fingerprint)),
            row.is_astray.then(|| message!("office-problem-astray")),
            row.link_problem.map(|cause| message!("office-problem-link", cause)),
            (missing > 0).then(|| message!("office-problem-missing", count = missing, first)),
            (row.is_waiting && missing == 0).then(|| message!("office-problem-unsigned")),
        ];
        let problems: Vec<_> = alarms.into_iter().map(|(_, why)| why).chain(conditions.into_iter().flatten()).collect();
        Self {
            name: site.name.clone(),
            online: row.online,
            verified_seq: row.verified_seq,
            problem: problems.first().cloned(),
            problems,
            signed_seq: row.signed_seq,
            missing,
            astray: row.is_astray,
            fingerprint: site.fingerprint.clone(),
            other_key: row.other_key,
            version: row.version.and_then(|json| serde_json::from_str(&json).ok()),
            alarm_count: row.online.then_some(row.alarm_count),
            alarms: row.alarms.filter(|_| row.online).and_then(|json| serde_json::from_str(&json).ok()),
        }
    }

    /// Whether the office counts all that it knows the site to have written. Every ledger has at least one record.
    pub(in crate::office) fn is_complete(&self) -> bool {
        self.verified_seq > 0 && self.missing == 0 && !self.astray && self.other_key.is_none()
    }
}

impl Office {
    /// In the order of `sites`.
    pub(in crate::office) async fn states(&self, sites: &[Site]) -> sqlx::Result<Vec<State>> {
        let ledgers = ledgers(sites);
        let rows: Vec<Row> =
            sqlx::query_as(STATES).bind(&ledgers).bind(sites.len() == 1).fetch_all(&self.reading).await?;
        let mut rows: HashMap<_, _> = rows.into_iter().map(|row| (row.id, row)).collect();
        let open =
            "SELECT ledger, kind, seq, fingerprint FROM alarms WHERE acknowledged_at IS NULL AND ledger = ANY($1)";
        let open: Vec<(i32, String, Option<i64>, Option<String>)> =
            sqlx::query_as(open).bind(&ledgers).fetch_all(&self.reading).await?;
        let mut alarms = HashMap::<_, Vec<_>>::new();
        for (ledger, kind, seq, fingerprint) in open {
            let kind = Kind::named(&kind);
            alarms.entry(ledger).or_default().push((kind, kind.message(seq, fingerprint.as_deref())));
        }
        let state = |site: &Site| {
            Some(State::of(site, rows.remove(&site.ledger)?, alarms.remove(&site.ledger).unwrap_or_default()))
        };
        Ok(sites.iter().filter_map(state).collect())
    }

    /// Renews what the top of each page shows.
    pub(in crate::office) async fn count_alarms(&self) -> sqlx::Result<()> {
        let open = sqlx::query_scalar("SELECT count(*) FROM alarms WHERE acknowledged_at IS NULL AND ledger = ANY($1)");
        let open: i64 = open.bind(ledgers(&self.sites)).fetch_one(&self.reading).await?;
        let active = open as usize;
        *self.summary.lock() = Summary { active, unacknowledged: 0, worst: (active > 0).then_some(Priority::High) };
        Ok(())
    }

    /// The latest first.
    pub(in crate::office) async fn other_versions(&self, site: &Site) -> sqlx::Result<Vec<Version>> {
        let sql = "SELECT seq, hash, recorded_at FROM heads JOIN records USING (ledger, seq, hash)
                   WHERE ledger = $1 AND NOT counted ORDER BY id DESC LIMIT $2";
        let ends: Vec<(i64, Vec<u8>, String)> =
            sqlx::query_as(sql).bind(site.ledger).bind(MAX_LISTED).fetch_all(&self.reading).await?;
        let version =
            |(last_seq, hash, recorded_at)| Version { last_seq, hash: hex::encode::<Vec<u8>>(hash), recorded_at };
        Ok(ends.into_iter().map(version).collect())
    }
}
