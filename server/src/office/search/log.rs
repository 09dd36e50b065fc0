//! The office's own audit log: sign-ins, changes to users, acknowledgements, imports and exports.

use schemars::JsonSchema;
use serde::Serialize;

use crate::ledger::{Page, Paging};
use crate::office::handle::Office;

#[derive(Serialize, JsonSchema, sqlx_macros::FromRow)]
pub(in crate::office) struct LogEntry {
    pub(in crate::office) id: i64,
    pub(in crate::office) happened_at: String,
    pub(in crate::office) actor: String,
    pub(in crate::office) action: String,
    pub(in crate::office) message: String,
}

impl Office {
    /// The newest first.
    pub(in crate::office) async fn log(&self, actor: Option<&str>, paging: Paging) -> sqlx::Result<Page<LogEntry>> {
        let sql = "SELECT id, happened_at, actor, action, message FROM outbox
                   WHERE id < $1 AND ($3::text IS NULL OR lower(actor) = lower($3)) ORDER BY id DESC LIMIT $2";
        let query = sqlx::query_as(sql).bind(paging.after.unwrap_or(i64::MAX)).bind(paging.limit + 1).bind(actor);
        let mut items: Vec<LogEntry> = query.fetch_all(&self.reading).await?;
        let has_more = items.len() as i64 > paging.limit;
        items.truncate(paging.limit as usize);
        Ok(Page { next: items.last().filter(|_| has_more).map(|entry| entry.id), items })
    }
}
