//! Keeps the key's word: the head at the end of each version, and the hashes of records that have not come.

use super::standing::Change;
use crate::ledger::{Attested, Hash};

/// The pinned key's word that the record with this number has this hash.
pub(in crate::office) struct Vouched {
    pub(in crate::office) seq: i64,
    pub(in crate::office) hash: Hash,
    /// The head that says so, if one does.
    pub(in crate::office) head: Option<Attested>,
}

impl Vouched {
    pub(super) fn line(&self) -> Option<String> {
        serde_json::to_string(self.head.as_ref()?).ok()
    }
}

impl Change<'_> {
    /// Notes that a record is missing, unless the office has it. Says whether it is.
    pub(super) async fn want(&mut self, vouched: &Vouched) -> sqlx::Result<bool> {
        let sql = "INSERT INTO wanted SELECT $1, $2, $3, $4
                   WHERE NOT EXISTS (SELECT FROM records WHERE ledger = $1 AND seq = $2 AND hash = $3)
                   ON CONFLICT (ledger, seq, hash) DO UPDATE SET head = coalesce(wanted.head, excluded.head)";
        let insert = sqlx::query(sql).bind(self.site.ledger).bind(vouched.seq).bind(vouched.hash).bind(vouched.line());
        let is_missing = insert.execute(&mut *self.sql).await?.rows_affected() > 0;
        if !is_missing {
            self.keep_head(vouched).await?;
        }
        Ok(is_missing)
    }

    /// Keeps the head of a stored record, if that is the last of its version.
    pub(super) async fn keep_head(&mut self, vouched: &Vouched) -> sqlx::Result<()> {
        let Some(head) = &vouched.head else { return Ok(()) };
        // Anybody can repeat a head without its second signature, which must not displace one that has it.
        let sql = "INSERT INTO heads SELECT $1, $2, $3, $4
                   WHERE NOT EXISTS (SELECT FROM records WHERE ledger = $1 AND seq = $2 + 1 AND prev = $3)
                   ON CONFLICT (ledger, seq, hash) DO UPDATE SET line = excluded.line WHERE $5";
        let insert = sqlx::query(sql).bind(self.site.ledger).bind(vouched.seq).bind(vouched.hash).bind(vouched.line());
        insert.bind(head.signs_bundle()).execute(&mut *self.sql).await.map(drop)
    }

    /// Keeps the head at the new `end` of a version, in place of the one at its `former` end.
    pub(super) async fn move_head(&mut self, former: Option<&Vouched>, end: &Vouched) -> sqlx::Result<()> {
        let Some(line) = end.line() else { return Ok(()) };
        let sql = "WITH former AS (DELETE FROM heads WHERE ledger = $1 AND seq = $5 AND hash = $6)
                   INSERT INTO heads VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
        let insert = sqlx::query(sql).bind(self.site.ledger).bind(end.seq).bind(end.hash).bind(line);
        let insert = insert.bind(former.map(|former| former.seq)).bind(former.map(|former| former.hash));
        insert.execute(&mut *self.sql).await.map(drop)
    }

    /// No longer counts the wanted records after `seq` as missing, since the site has left their version.
    pub(super) async fn give_up_after(&mut self, seq: i64) -> sqlx::Result<()> {
        let sql = sqlx::query("UPDATE wanted SET is_other = true WHERE ledger = $1 AND seq > $2");
        sql.bind(self.site.ledger).bind(seq).execute(&mut *self.sql).await.map(drop)
    }
}
