//! Changes which version of a ledger is counted. Every version stays stored.

use serde_json::json;
use sqlx::PgConnection;

use super::standing::Change;
use crate::access::Caller;
use crate::ledger::Hash;
use crate::office::alarms::audit;
use crate::office::handle::Office;
use crate::office::site::Site;
use crate::service::Refusal;

/// A record that is not counted.
#[derive(sqlx_macros::FromRow)]
pub(in crate::office) struct Link {
    pub(in crate::office) id: i64,
    pub(in crate::office) seq: i64,
    pub(in crate::office) prev: Hash,
}

/// The record with this number and hash, and those before it, as far back as they are not counted. Oldest first.
pub(in crate::office) async fn lineage(
    sql: &mut PgConnection,
    site: &Site,
    seq: i64,
    hash: Hash,
) -> sqlx::Result<Vec<Link>> {
    let back = "WITH RECURSIVE version AS (
                    SELECT id, seq, prev FROM records WHERE ledger = $1 AND seq = $2 AND hash = $3 AND NOT counted
                    UNION ALL SELECT r.* FROM version, LATERAL (SELECT id, seq, prev FROM records
                        WHERE ledger = $1 AND seq = version.seq - 1 AND hash = version.prev AND NOT counted LIMIT 1) AS r)
                SELECT * FROM version ORDER BY seq";
    sqlx::query_as(back).bind(site.ledger).bind(seq).bind(hash).fetch_all(sql).await
}

impl Change<'_> {
    pub(super) fn set_astray(&mut self, newest: Option<(i64, Hash)>) {
        self.standing.astray_seq = newest.map(|(seq, _)| seq);
        self.standing.astray_hash = newest.map(|(_, hash)| hash.into());
    }

    /// The highest record that goes on from this one, or else this one.
    pub(super) async fn newest_after(&mut self, seq: i64, hash: Hash) -> sqlx::Result<(i64, Hash)> {
        let on = "WITH RECURSIVE version (seq, hash) AS (
                      SELECT $2::bigint, $3::bytea
                      UNION ALL SELECT r.* FROM version, LATERAL (SELECT seq, hash FROM records
                          WHERE ledger = $1 AND seq = version.seq + 1 AND prev = version.hash OFFSET 0) AS r)
                  SELECT seq, hash FROM version ORDER BY seq DESC LIMIT 1";
        sqlx::query_as(on).bind(self.site.ledger).bind(seq).bind(hash).fetch_one(&mut *self.sql).await
    }

    pub(super) async fn uncount_from(&mut self, seq: i64) -> sqlx::Result<()> {
        let ledger = self.site.ledger;
        let update = sqlx::query("UPDATE records SET counted = false WHERE ledger = $1 AND seq >= $2 AND counted");
        self.standing.counted -= update.bind(ledger).bind(seq).execute(&mut *self.sql).await?.rows_affected() as i64;
        let top = sqlx::query_scalar("SELECT coalesce(max(seq), 0) FROM records WHERE ledger = $1 AND counted");
        self.standing.top_seq = top.bind(ledger).fetch_one(&mut *self.sql).await?;
        self.standing.verified_seq = self.standing.verified_seq.min(seq - 1);
        Ok(())
    }

    /// Counts the version that has this record, unless that would displace a counted record up to `kept_seq`, or the
    /// office cannot yet tell where the two versions part. Says whether it did.
    pub(super) async fn follow(&mut self, seq: i64, hash: Hash, kept_seq: i64) -> sqlx::Result<bool> {
        let (last_seq, last_hash) = self.newest_after(seq, hash).await?;
        let version = lineage(&mut self.sql, self.site, last_seq, last_hash).await?;
        let Some(first) = version.first() else { return Ok(false) };
        let obstacle = "SELECT 1 FROM records WHERE ledger = $1 AND counted
                        AND (seq BETWEEN $2 AND $4 OR seq = $2 - 1 AND hash <> $3) LIMIT 1";
        let obstacle = sqlx::query(obstacle).bind(self.site.ledger).bind(first.seq).bind(first.prev).bind(kept_seq);
        let starts_wrongly = first.seq == 1 && first.prev != Hash::default();
        if starts_wrongly || obstacle.fetch_optional(&mut *self.sql).await?.is_some() {
            return Ok(false);
        }
        self.uncount_from(first.seq).await?;
        let ids: Vec<_> = version.iter().map(|link| link.id).collect();
        sqlx::query("UPDATE records SET counted = true WHERE id = ANY($1)").bind(ids).execute(&mut *self.sql).await?;
        self.standing.counted += version.len() as i64;
        self.standing.top_seq = last_seq;
        self.set_astray(None);
        self.extend_verified().await?;
        Ok(true)
    }
}

impl Office {
    /// Counts the version that the site is now writing, in place of the one that the office saw first.
    pub(in crate::office) async fn follow_site(&self, caller: &Caller, site: &Site) -> Result<(), Refusal> {
        let mut change = Change::begin(&self.writing, site).await?;
        let hash = change.standing.astray_hash.as_deref().and_then(|hash| Hash::try_from(hash).ok());
        let Some((seq, hash)) = change.standing.astray_seq.zip(hash) else {
            return Err(Refusal::Conflict(message!("office-not-astray")));
        };
        let parts_at = lineage(&mut change.sql, site, seq, hash).await?.first().map_or(seq, |link| link.seq);
        if !change.follow(seq, hash, 0).await? {
            return Err(Refusal::Conflict(message!("office-version-incomplete")));
        }
        change.give_up_after(parts_at - 1).await?;
        let message = message!("office-version-followed", site = site.name, seq = parts_at.to_string());
        let details = json!({ "site": site.name, "first_seq": parts_at, "last_seq": seq, "hash": hex::encode(hash) });
        audit(&mut change.sql, &caller.actor(), "site.followed", &message, details).await?;
        Ok(change.commit().await?)
    }
}
