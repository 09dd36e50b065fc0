//! `usage.db`: what the server counts for itself and must not forget, namely lifts, hoist life and counters' totals.
//!
//! These counts prove nothing to an auditor, so they stay out of the ledger's file and off the ledger's thread.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use parking_lot::Mutex;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::SqlitePool;

use crate::storage::{Database, names};
use crate::text::Message;

/// Its name in the data folder.
pub const FILE: &str = names::USAGE;
/// The most counting that a power cut can lose.
const SAVE_PERIOD: Duration = Duration::from_secs(2);
static DATABASE: Database = Database {
    name: FILE,
    migrations: sqlx_macros::migrate!("migrations/usage"),
    connections: 4,
    tune: |options| options,
};

/// The handle of the file.
#[derive(Clone)]
pub struct Usage {
    pool: SqlitePool,
    trouble: Arc<Mutex<Option<Message>>>,
}

impl Usage {
    /// Opens the file in `data_dir`, or makes it.
    pub async fn open(data_dir: &Path) -> anyhow::Result<Self> {
        let pool = DATABASE.open(data_dir).await.with_context(cure)?;
        Ok(Self { pool, trouble: Arc::default() })
    }

    /// Lets go of the file. Save the counts first.
    pub async fn close(&self) {
        self.pool.close().await;
    }

    pub(crate) fn pool(&self) -> &SqlitePool {
        &self.pool
    }

    /// Why the last write failed, if it did.
    pub fn trouble(&self) -> Option<Message> {
        self.trouble.lock().clone()
    }

    /// Says whether a write succeeded, and keeps the reason for a failure for [`Self::trouble`].
    pub(crate) fn went_well(&self, write: sqlx::Result<()>) -> bool {
        let why = |error: &sqlx::Error| message!("storage-usage-not-written", file = FILE, cause = error);
        *self.trouble.lock() = write.as_ref().err().map(why);
        write.is_ok()
    }

    /// Loads all values of one `kind`, and saves those that change from now on.
    pub(crate) async fn counts<T>(&self, kind: &'static str) -> anyhow::Result<SavedCounts<T>>
    where
        T: Serialize + DeserializeOwned + Send + 'static,
    {
        let select = sqlx::query_as("SELECT id, value FROM counts WHERE kind = ?").bind(kind);
        let mut values = HashMap::new();
        for (id, json) in select.fetch_all(&self.pool).await.with_context(cure)? as Vec<(String, String)> {
            let value = serde_json::from_str(&json)
                .with_context(|| message!("storage-usage-value", kind, id))
                .with_context(cure)?;
            values.insert(id, Arc::new(Mutex::new(value)));
        }
        let counts = SavedCounts(Arc::new(Values {
            usage: self.clone(),
            kind,
            values: Mutex::new(values),
            saved: Default::default(),
        }));
        let saving = Arc::downgrade(&counts.0);
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(SAVE_PERIOD).await;
                let Some(values) = saving.upgrade().filter(|values| !values.usage.pool.is_closed()) else { return };
                SavedCounts(values).save().await;
            }
        });
        Ok(counts)
    }
}

fn cure() -> Message {
    message!("storage-usage-unusable", file = FILE)
}

/// Values by ID that live in memory, and are saved as they change.
pub(crate) struct SavedCounts<T>(Arc<Values<T>>);

struct Values<T> {
    usage: Usage,
    kind: &'static str,
    values: Mutex<HashMap<String, Arc<Mutex<T>>>>,
    /// What the file holds; locked for the length of a save.
    saved: tokio::sync::Mutex<HashMap<String, String>>,
}

impl<T: Serialize> SavedCounts<T> {
    /// The value of `id`, which is `first` if there is none yet. Whatever is done to it is saved within two seconds.
    pub(crate) fn get(&self, id: &str, first: impl FnOnce() -> T) -> Arc<Mutex<T>> {
        Arc::clone(self.0.values.lock().entry(id.into()).or_insert_with(|| Arc::new(Mutex::new(first()))))
    }

    /// Writes the values that differ from the file's. After a failure they still differ, so the next save tries again.
    pub(crate) async fn save(&self) {
        let Values { usage, kind, values, saved } = &*self.0;
        let mut saved = saved.lock().await;
        let json = |(id, value): (&String, &Arc<Mutex<T>>)| {
            let json = serde_json::to_string(&*value.lock()).ok()?;
            Some((id.clone(), json))
        };
        let changed: Vec<_> =
            values.lock().iter().filter_map(json).filter(|(id, json)| saved.get(id) != Some(json)).collect();
        let write = async {
            let mut transaction = usage.pool.begin_with("BEGIN IMMEDIATE").await?;
            for (id, json) in &changed {
                sqlx::query("INSERT OR REPLACE INTO counts VALUES (?, ?, ?)")
                    .bind(kind)
                    .bind(id)
                    .bind(json)
                    .execute(&mut *transaction)
                    .await?;
            }
            transaction.commit().await
        };
        if !changed.is_empty() && usage.went_well(write.await) {
            saved.extend(changed);
        }
    }
}
