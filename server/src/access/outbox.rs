//! Each change leaves its audit entry in an outbox, in the same transaction, whichever process makes it. The server's
//! ledger takes the entries from there.

use chrono::Utc;
use serde_json::Value;

use super::database::Bound::{Number, Text};
use super::database::Transaction;
use super::error::Error;
use super::handle::Access;
use crate::storage::stamp;

const MAX_BATCH: i64 = 500;

/// An audit entry that waits in the outbox.
#[derive(sqlx_macros::FromRow)]
pub(crate) struct WaitingEntry {
    /// Random, so that the ledger can tell an entry that it has already.
    pub(crate) key: String,
    pub(crate) happened_at: String,
    pub(crate) actor: String,
    pub(crate) action: String,
    pub(crate) message: String,
    /// A JSON object.
    pub(crate) details: String,
}

/// A change to `access.db`, which can be committed only together with its audit entry.
pub(super) struct AuditedTransaction(pub(super) Transaction);

impl AuditedTransaction {
    pub(super) async fn commit(
        mut self,
        actor: &str,
        action: &str,
        message: &str,
        details: Value,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO outbox (happened_at, actor, action, message, details) VALUES ($1, $2, $3, $4, $5)";
        self.0.execute(sql, &[&stamp(Utc::now()), actor, action, message, &details.to_string()].map(Text)).await?;
        Ok(self.0.commit().await?)
    }
}

impl Access {
    pub(super) async fn change(&self) -> Result<AuditedTransaction, Error> {
        Ok(AuditedTransaction(self.database.begin().await?))
    }

    /// Audits something done outside the server, which writes it to the ledger now or at its next start.
    pub async fn audit(&self, actor: &str, action: &str, message: &str, details: Value) -> Result<(), Error> {
        self.change().await?.commit(actor, action, message, details).await
    }

    /// The oldest entries in the outbox.
    pub(crate) async fn waiting_entries(&self) -> sqlx::Result<Vec<WaitingEntry>> {
        let sql = "SELECT key, happened_at, actor, action, message, details FROM outbox ORDER BY id LIMIT $1";
        self.database.rows(sql, &[Number(MAX_BATCH)]).await
    }

    /// Takes an entry out of the outbox, once the ledger has it.
    pub(crate) async fn remove_entry(&self, key: &str) -> sqlx::Result<()> {
        self.database.execute("DELETE FROM outbox WHERE key = $1", &[Text(key)]).await.map(drop)
    }
}
