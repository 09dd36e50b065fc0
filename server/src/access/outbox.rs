//! Carries each change's audit entry to the ledger exactly once, whichever process made the change.

use serde_json::Value;
use sqlx::{Sqlite, Transaction};

use super::{Access, Error, now};
use crate::ledger::{Audit, Ledger};

const MAX_BATCH: i64 = 500;

/// A change to `access.db`, which can be committed only together with its audit entry.
pub(super) struct Change(pub(super) Transaction<'static, Sqlite>);

impl Change {
    pub(super) async fn commit(
        mut self,
        actor: &str,
        action: &str,
        message: &str,
        details: Value,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO outbox (happened_at, actor, action, message, details) VALUES (?, ?, ?, ?, ?)";
        let entry = sqlx::query(sql).bind(now()).bind(actor).bind(action).bind(message).bind(details.to_string());
        entry.execute(&mut *self.0).await?;
        Ok(self.0.commit().await?)
    }
}

impl Access {
    pub(super) async fn change(&self) -> Result<Change, Error> {
        Ok(Change(self.pool.begin_with("BEGIN IMMEDIATE").await?))
    }

    /// Audits something done outside the server, which writes it to the ledger now or at its next start.
    pub async fn audit(&self, actor: &str, action: &str, message: &str, details: Value) -> Result<(), Error> {
        self.change().await?.commit(actor, action, message, details).await
    }

    /// Moves the waiting audit entries into the ledger. After a failure or a crash, the next call takes up the rest.
    pub async fn relay(&self, ledger: &Ledger) -> anyhow::Result<()> {
        let sql = "SELECT key, happened_at, actor, action, message, details FROM outbox ORDER BY id LIMIT ?";
        let waiting: Vec<(String, String, String, String, String, String)> =
            sqlx::query_as(sql).bind(MAX_BATCH).fetch_all(&self.pool).await?;
        for (key, happened_at, actor, action, message, details) in waiting {
            let audit = Audit::new(actor, action, message).details(serde_json::from_str(&details).unwrap_or_default());
            ledger.audit_once(key.clone(), audit.late(&happened_at)).await?;
            sqlx::query("DELETE FROM outbox WHERE key = ?").bind(key).execute(&self.pool).await?;
        }
        Ok(())
    }
}
