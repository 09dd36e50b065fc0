//! Moves the samples from memory to the file, and keeps the file within its bounds.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;

use super::file::File;
use super::recorder::{Recorder, unix_now};
use super::room::Trimmed;
use super::series::Row;
use crate::text::Message;

const FLUSH_EVERY: Duration = Duration::from_secs(60);
/// With more series than this, flushes come twice as often, which halves the memory of the samples that wait.
const MANY_SERIES: usize = 500;
/// A flush takes the series a few at a time, so that it needs little memory, and no reader waits for all of it.
const SERIES_A_TRANSACTION: usize = 200;

/// What all handles share.
pub(super) struct Writer {
    pub(super) data_dir: PathBuf,
    pub(super) keep_s: i64,
    pub(super) limit_bytes: Option<u64>,
    /// Whether the config names the bound.
    pub(super) is_limit_chosen: bool,
    pub(super) series: Mutex<BTreeMap<Box<str>, Recorder>>,
    /// Held while samples move from memory to the file, so that a reader sees each once.
    pub(super) file: tokio::sync::Mutex<Option<File>>,
    pub(super) trimmed: Mutex<Trimmed>,
    pub(super) trouble: Mutex<Option<Message>>,
    /// Why the file is still larger than its bound.
    pub(super) unshrunk: Mutex<Option<Message>>,
}

impl Writer {
    /// Writes the buckets that end by `until_s`. After a failure the rest is dropped, so that memory stays bounded.
    pub(super) async fn flush(&self, now_s: i64, until_s: i64) {
        let mut outcome = self.open_and_prune(now_s).await;
        let mut last = None;
        loop {
            let file = self.file.lock().await;
            let Some(rows) = self.drain_some(&mut last, until_s) else { break };
            if let Some(file) = file.as_ref().filter(|_| outcome.is_ok() && !rows.is_empty()) {
                outcome = async {
                    self.trim(file, now_s).await?;
                    Ok(file.write(&rows).await?)
                }
                .await;
            }
        }
        if outcome.is_err() {
            *self.file.lock().await = None;
        }
        *self.trouble.lock() = outcome.err().map(|error| {
            let error = error.root_cause();
            tracing::error!(%error, data_dir = %self.data_dir.display(), "trends could not be written");
            message!("storage-trends-not-kept", cause = error)
        });
    }

    async fn open_and_prune(&self, now_s: i64) -> anyhow::Result<()> {
        let mut file = self.file.lock().await;
        let opened = match file.take() {
            Some(opened) => opened,
            None => File::open(&self.data_dir).await?,
        };
        let file = file.insert(opened);
        let trimmed = file.trimmed().await?;
        *self.trimmed.lock() = trimmed;
        Ok(file.prune(now_s, self.keep_s).await?)
    }

    /// The rows of the next few series after `last`, which moves on. `None` once there are no more.
    fn drain_some(&self, last: &mut Option<Box<str>>, until_s: i64) -> Option<Vec<(String, Row)>> {
        let mut all = self.series.lock();
        let after = last.as_deref().map_or(Bound::Unbounded, Bound::Excluded);
        let some: Vec<_> = all.range::<str, _>((after, Bound::Unbounded)).take(SERIES_A_TRANSACTION).collect();
        *last = Some(some.last()?.0.clone());
        let mut rows = Vec::new();
        let mut unused = Vec::new();
        for (name, recorder) in some {
            let in_use = Arc::strong_count(&recorder.0) > 1;
            let drained = recorder.0.lock().drain(if in_use { until_s } else { i64::MAX });
            rows.extend(drained.into_iter().map(|row| (name.to_string(), row)));
            unused.extend((!in_use).then(|| name.clone()));
        }
        for name in unused {
            all.remove(&name);
        }
        rows.sort_by_key(|(_, row)| (row.tier, row.slot));
        Some(rows)
    }

    async fn trim(&self, file: &File, now_s: i64) -> sqlx::Result<()> {
        let Some(limit) = self.limit_bytes else { return Ok(()) };
        file.trim(limit, now_s).await?;
        let trimmed = file.trimmed().await?;
        *self.trimmed.lock() = trimmed;
        Ok(())
    }

    /// Brings the file down to a bound that has been lowered. It is tried once a start, since it may fill the disk.
    pub(super) async fn fit(&self, now_s: i64) {
        let file = self.file.lock().await;
        let Some((file, limit)) = file.as_ref().zip(self.limit_bytes) else { return };
        let fitted = async {
            self.trim(file, now_s).await?;
            file.shrink(limit).await
        };
        let why = fitted.await.err().map(|cause| message!("storage-trends-not-shrunk", cause));
        *self.unshrunk.lock() = why;
    }
}

/// Flushes until the last handle is dropped. It first fits the file to its bound, which must not delay the start.
pub(super) async fn keep_writing(writer: Weak<Writer>) {
    if let Some(writer) = writer.upgrade() {
        writer.fit(unix_now()).await;
    }
    loop {
        tokio::time::sleep(FLUSH_EVERY / 2).await;
        if writer.upgrade().is_some_and(|writer| writer.series.lock().len() <= MANY_SERIES) {
            tokio::time::sleep(FLUSH_EVERY / 2).await;
        }
        let Some(writer) = writer.upgrade() else { return };
        writer.flush(unix_now(), unix_now()).await;
    }
}
