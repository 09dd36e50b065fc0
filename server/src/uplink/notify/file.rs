//! `notify.db`. The queues live in memory and are saved here, so a failing disk keeps nobody from being told of it.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use sqlx::SqlitePool;
use tokio::sync::Mutex;

use super::queue::{Queue, Waiting};
use crate::storage::{Database, names};
use crate::text::Message;

/// What a file that cannot be read is renamed to.
const UNREAD: &str = "notify.db.unread";

static DATABASE: Database = Database {
    name: names::NOTIFY,
    migrations: sqlx_macros::migrate!("migrations/notify"),
    connections: 1,
    tune: |options| options,
};

pub(super) struct QueueFile {
    data_dir: PathBuf,
    /// Opened by the first use, so a site with no channels has no file.
    pool: Mutex<Option<SqlitePool>>,
}

impl QueueFile {
    pub(super) fn new(data_dir: &Path) -> Self {
        Self { data_dir: data_dir.into(), pool: Mutex::default() }
    }

    /// Every queue. A file that cannot be read is set aside, and the error says so.
    pub(super) async fn load(&self) -> Result<Vec<Queue>, Message> {
        if !self.data_dir.join(DATABASE.name).exists() {
            return Ok(Vec::new());
        }
        let error = match self.read().await {
            Ok(queues) => return Ok(queues),
            Err(error) => error,
        };
        self.close().await;
        for ending in ["", "-wal"] {
            let [from, to] = [DATABASE.name, UNREAD].map(|name| self.data_dir.join(format!("{name}{ending}")));
            // If this fails, so will the next save, which raises each channel's alarm.
            drop(fs::rename(from, to));
        }
        Err(message!("notify-file-unreadable", cause = error.root_cause(), kept = UNREAD))
    }

    async fn read(&self) -> anyhow::Result<Vec<Queue>> {
        let pool = self.pool().await?;
        let channels: Vec<(String, String)> =
            sqlx::query_as("SELECT key, progress FROM channels").fetch_all(&pool).await?;
        let mut queues = Vec::new();
        for (key, progress) in channels {
            let query = sqlx::query_as("SELECT id, news FROM waiting WHERE channel = ? ORDER BY rowid").bind(&key);
            let rows: Vec<(String, String)> = query.fetch_all(&pool).await?;
            let waiting = rows.into_iter().map(|(id, news)| Ok(Waiting { id, news: serde_json::from_str(&news)? }));
            let waiting = waiting.collect::<anyhow::Result<_>>()?;
            let mut queue = Queue { key, progress: serde_json::from_str(&progress)?, waiting, saved: None };
            queue.saved = Some((queue.progress.clone(), ids(&queue)));
            queues.push(queue);
        }
        Ok(queues)
    }

    /// Writes what has changed, in one transaction.
    pub(super) async fn save(&self, queue: &mut Queue) -> anyhow::Result<()> {
        let is_saved = queue.saved.as_ref().is_some_and(|(progress, ids)| {
            let has_all = queue.waiting.iter().all(|each| ids.contains(&each.id));
            *progress == queue.progress && has_all && ids.len() == queue.waiting.len()
        });
        if is_saved {
            return Ok(());
        }
        // After a failure it is not known what the file holds, so the next save writes everything.
        let saved_ids = queue.saved.take().map(|(_, ids)| ids);
        let mut transaction = self.pool().await?.begin_with("BEGIN IMMEDIATE").await?;
        if saved_ids.is_none() {
            sqlx::query("DELETE FROM waiting WHERE channel = ?").bind(&queue.key).execute(&mut *transaction).await?;
        }
        let saved_ids = saved_ids.unwrap_or_default();
        let upsert = sqlx::query("INSERT INTO channels VALUES (?1, ?2) ON CONFLICT DO UPDATE SET progress = ?2");
        upsert.bind(&queue.key).bind(serde_json::to_string(&queue.progress)?).execute(&mut *transaction).await?;
        let ids = ids(queue);
        for gone in saved_ids.difference(&ids) {
            sqlx::query("DELETE FROM waiting WHERE id = ?").bind(gone).execute(&mut *transaction).await?;
        }
        for new in queue.waiting.iter().filter(|each| !saved_ids.contains(&each.id)) {
            let insert = sqlx::query("INSERT INTO waiting VALUES (?, ?, ?)").bind(&new.id).bind(&queue.key);
            insert.bind(serde_json::to_string(&new.news)?).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        queue.saved = Some((queue.progress.clone(), ids));
        Ok(())
    }

    pub(super) async fn remove(&self, queue: &Queue) -> anyhow::Result<()> {
        sqlx::query("DELETE FROM channels WHERE key = ?").bind(&queue.key).execute(&self.pool().await?).await?;
        Ok(())
    }

    pub(super) async fn close(&self) {
        if let Some(pool) = self.pool.lock().await.take() {
            pool.close().await;
        }
    }

    async fn pool(&self) -> anyhow::Result<SqlitePool> {
        Ok(match &mut *self.pool.lock().await {
            Some(pool) => pool.clone(),
            none => none.insert(DATABASE.open(&self.data_dir).await?).clone(),
        })
    }
}

fn ids(queue: &Queue) -> HashSet<String> {
    queue.waiting.iter().map(|each| each.id.clone()).collect()
}
