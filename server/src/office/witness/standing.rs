//! How far a ledger has come. Whoever holds its row's lock may change the ledger.

use sqlx::{PgPool, Postgres, Transaction};

use crate::office::alarms::Finding;
use crate::office::site::Site;

#[derive(sqlx_macros::FromRow)]
pub(super) struct Standing {
    pub(super) verified_seq: i64,
    pub(super) top_seq: i64,
    pub(super) counted: i64,
    pub(super) astray_seq: Option<i64>,
    pub(super) astray_hash: Option<Vec<u8>>,
    pub(super) has_pending: bool,
}

/// A transaction that has one site's ledger to itself.
pub(super) struct Change<'a> {
    pub(super) sql: Transaction<'static, Postgres>,
    pub(super) site: &'a Site,
    pub(super) standing: Standing,
    /// Whether the records come from a bundle, which may be of any age.
    pub(super) is_import: bool,
}

impl<'a> Change<'a> {
    pub(super) async fn begin(pool: &PgPool, site: &'a Site) -> sqlx::Result<Self> {
        let mut sql = pool.begin().await?;
        let lock = "SELECT verified_seq, top_seq, counted, astray_seq, astray_hash, has_pending FROM ledgers
                    WHERE id = $1 FOR NO KEY UPDATE";
        let standing = sqlx::query_as(lock).bind(site.ledger).fetch_one(&mut *sql).await?;
        Ok(Self { sql, site, standing, is_import: false })
    }

    pub(super) async fn raise(&mut self, finding: Finding) -> sqlx::Result<()> {
        finding.raise(&mut self.sql, self.site).await
    }

    /// Moves `verified_seq` on to the last record before a hole.
    pub(super) async fn extend_verified(&mut self) -> sqlx::Result<()> {
        let end = "SELECT seq FROM records AS r WHERE ledger = $1 AND counted AND seq > $2
                   AND EXISTS (SELECT FROM records WHERE ledger = $1 AND counted AND seq = $2 + 1)
                   AND NOT EXISTS (SELECT FROM records WHERE ledger = $1 AND counted AND seq = r.seq + 1)
                   ORDER BY seq LIMIT 1";
        let end = sqlx::query_scalar(end).bind(self.site.ledger).bind(self.standing.verified_seq);
        if let Some(end) = end.fetch_optional(&mut *self.sql).await? {
            self.standing.verified_seq = end;
        }
        Ok(())
    }

    pub(super) async fn commit(mut self) -> sqlx::Result<()> {
        let Standing { verified_seq, top_seq, counted, astray_seq, astray_hash, has_pending } = self.standing;
        let save =
            "UPDATE ledgers SET verified_seq = $2, top_seq = $3, counted = $4, astray_seq = $5, astray_hash = $6,
                    has_pending = $7 WHERE id = $1";
        let save = sqlx::query(save).bind(self.site.ledger).bind(verified_seq).bind(top_seq).bind(counted);
        save.bind(astray_seq).bind(astray_hash).bind(has_pending).execute(&mut *self.sql).await?;
        self.sql.commit().await
    }
}
