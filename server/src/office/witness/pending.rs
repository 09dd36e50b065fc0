//! Keeps the records that nobody has vouched for yet, within bounds.

use super::sent::Claim;
use super::standing::Change;
use crate::ledger::Hash;

/// For each site. Past either bound the oldest go, so that a flood of forgeries cannot keep a true record out.
const MAX_RECORDS: i64 = 20_000;
const MAX_BYTES: i64 = 64 << 20;

impl Change<'_> {
    pub(super) async fn hold(&mut self, claims: Vec<Claim>) -> sqlx::Result<()> {
        if claims.is_empty() {
            return Ok(());
        }
        let insert = "INSERT INTO pending (ledger, seq, hash, prev, chain, line)
                      SELECT $1, * FROM unnest($2::bigint[], $3::bytea[], $4::bytea[], $5::text[], $6::text[])
                      ON CONFLICT DO NOTHING";
        let insert = sqlx::query(insert)
            .bind(self.site.ledger)
            .bind(claims.iter().map(|claim| claim.record.seq).collect::<Vec<_>>())
            .bind(claims.iter().map(|claim| claim.record.hash).collect::<Vec<_>>())
            .bind(claims.iter().map(|claim| claim.record.prev).collect::<Vec<_>>())
            .bind(claims.iter().map(|claim| claim.chain.as_str()).collect::<Vec<_>>())
            .bind(claims.iter().map(Claim::line).collect::<Vec<_>>());
        insert.execute(&mut *self.sql).await?;
        let trim = "DELETE FROM pending WHERE ledger = $1 AND id <= (
                        SELECT max(id) FROM (
                            SELECT id, count(*) OVER newer AS records, sum(octet_length(line)) OVER newer AS bytes
                            FROM pending WHERE ledger = $1 WINDOW newer AS (ORDER BY id DESC)) AS held
                        WHERE records > $2 OR bytes > $3)";
        sqlx::query(trim).bind(self.site.ledger).bind(MAX_RECORDS).bind(MAX_BYTES).execute(&mut *self.sql).await?;
        self.standing.has_pending = true;
        Ok(())
    }

    /// The waiting record with this number and hash, and those before it as far as they link up.
    pub(super) async fn pending_up_to(&mut self, seq: i64, hash: Hash) -> sqlx::Result<Vec<Claim>> {
        let sql = "WITH RECURSIVE run AS (
                       SELECT seq, prev, chain, line FROM pending WHERE ledger = $1 AND seq = $2 AND hash = $3
                       UNION ALL SELECT p.* FROM run, LATERAL (SELECT seq, prev, chain, line FROM pending
                           WHERE ledger = $1 AND seq = run.seq - 1 AND hash = run.prev LIMIT 1) AS p)
                   SELECT chain, line FROM run";
        let found = sqlx::query_as(sql).bind(self.site.ledger).bind(seq).bind(hash);
        let found: Vec<(String, String)> = found.fetch_all(&mut *self.sql).await?;
        let claims = found.into_iter().filter_map(|(chain, line)| Claim::stored(chain, &line));
        Ok(claims.filter(|claim| claim.record.intact).collect())
    }

    /// Ends the wait of records that are now verified.
    pub(super) async fn release(&mut self, run: &[Claim]) -> sqlx::Result<()> {
        if !self.standing.has_pending || run.is_empty() {
            return Ok(());
        }
        let sql = "DELETE FROM pending WHERE ledger = $1 AND seq BETWEEN $2 AND $3 AND hash = ANY($4)";
        let hashes: Vec<_> = run.iter().map(|claim| claim.record.hash).collect();
        let delete =
            sqlx::query(sql).bind(self.site.ledger).bind(run[0].record.seq).bind(run[run.len() - 1].record.seq);
        delete.bind(hashes).execute(&mut *self.sql).await.map(drop)
    }
}
