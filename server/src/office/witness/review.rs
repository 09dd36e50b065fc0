//! Looks at what a site has left unsettled: records that no signature came for, and records that are missing.

use super::standing::Change;
use crate::office::alarms::{Finding, Kind};
use crate::office::handle::Office;
use crate::office::site::Site;
use crate::uplink::resend::MAX_RANGES;

/// A site sends a head straight after its records. This is how long one that has a verified rival may wait for it.
const RIVAL_SECONDS: f64 = 5.0;
/// And this is how long any other may, while the site is online and no hole explains it.
const UNSIGNED_SECONDS: f64 = 60.0;
const MAX_REPORTED: usize = 10;
/// How far back to ask for another version, of which it is not known where it begins.
const OTHER_VERSION_STEP: i64 = 1000;

/// What is still open.
pub(in crate::office) struct Review {
    /// The first and the last record of each stretch to ask the site for.
    pub(in crate::office) ranges: Vec<(i64, i64)>,
    pub(in crate::office) is_unsettled: bool,
}

impl Office {
    /// With `other_versions`, it also asks for the records of versions that are not counted, which may be gone for good.
    pub(in crate::office) async fn review(&self, site: &Site, other_versions: bool) -> sqlx::Result<Review> {
        let mut change = Change::begin(&self.writing, site).await?;
        let is_waiting = change.standing.has_pending && change.report_unsigned().await?;
        // Chosen at random, so that holes which can never be filled do not keep the others from being asked for.
        let holes = "SELECT first, max(seq) FROM (
                         SELECT seq, CASE WHEN is_other THEN greatest(1, seq - $2) ELSE 1 + coalesce(
                             (SELECT max(seq) FROM records WHERE ledger = $1 AND counted AND seq < w.seq), 0) END AS first
                         FROM wanted AS w WHERE ledger = $1 AND ($3 OR NOT is_other)) AS hole
                     GROUP BY first ORDER BY random() LIMIT $4";
        let holes = sqlx::query_as(holes).bind(site.ledger).bind(OTHER_VERSION_STEP).bind(other_versions);
        let ranges: Vec<(i64, i64)> = holes.bind(MAX_RANGES as i64).fetch_all(&mut *change.sql).await?;
        change.commit().await?;
        Ok(Review { is_unsettled: is_waiting || !ranges.is_empty(), ranges })
    }
}

impl Change<'_> {
    /// Raises an alarm for records that have waited too long. They go on waiting, since a head may yet come. Says
    /// whether any is left that has not been reported.
    async fn report_unsigned(&mut self) -> sqlx::Result<bool> {
        let ledger = self.site.ledger;
        let overdue = "WITH overdue AS (
                           UPDATE pending AS p SET reported = true WHERE ledger = $1 AND NOT reported
                           AND arrived_at < now() - make_interval(secs => $2)
                           AND (EXISTS (SELECT FROM records WHERE ledger = $1 AND seq = p.seq AND counted)
                               OR arrived_at < now() - make_interval(secs => $3)
                               AND (SELECT online FROM ledgers WHERE id = $1)
                               AND NOT EXISTS (SELECT FROM wanted WHERE ledger = $1 AND seq >= p.seq AND NOT is_other))
                           RETURNING seq, line)
                       SELECT seq, line FROM overdue ORDER BY seq LIMIT $4";
        let overdue = sqlx::query_as(overdue).bind(ledger).bind(RIVAL_SECONDS).bind(UNSIGNED_SECONDS);
        let overdue: Vec<(i64, String)> = overdue.bind(MAX_REPORTED as i64).fetch_all(&mut *self.sql).await?;
        for (seq, line) in overdue {
            self.raise(Finding::at(Kind::Forged, seq).shown_by(line.as_bytes())).await?;
        }
        let left = sqlx::query_scalar("SELECT bool_or(NOT reported) FROM pending WHERE ledger = $1").bind(ledger);
        let unreported: Option<bool> = left.fetch_one(&mut *self.sql).await?;
        self.standing.has_pending = unreported.is_some();
        Ok(unreported == Some(true))
    }
}
