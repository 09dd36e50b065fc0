//! Takes the samples, writes them once a minute, and reads trends from the file and from memory together.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use parking_lot::Mutex;
use rust_decimal::Decimal;

use super::bucket::Bucket;
use super::file::File;
use super::series::{Row, SPARK_POINTS, Series, TIERS, series_name};
use crate::text::Message;

const FLUSH_EVERY: Duration = Duration::from_secs(60);
/// A trend has at most about this many buckets, whatever its period.
const MAX_COLUMNS: i64 = 720;

/// A handle to the history.
#[derive(Clone)]
pub struct History(Arc<Shared>);

struct Shared {
    data_dir: PathBuf,
    keep_s: i64,
    series: Mutex<HashMap<String, Recorder>>,
    /// Held while samples move from memory to the file, so that a reader sees each once.
    file: tokio::sync::Mutex<Option<File>>,
    trouble: Mutex<Option<Message>>,
}

/// Takes the samples of one instrument or adder.
#[derive(Clone, Default)]
pub struct Recorder(Arc<Mutex<Series>>);

/// A period of one series. A stretch with no sample has no bucket.
#[derive(Debug)]
pub struct Trend {
    /// The width of each bucket.
    pub step_s: i64,
    /// Oldest first.
    pub buckets: Vec<Bucket>,
}

impl Recorder {
    /// Notes a value that was read just now.
    pub fn record(&self, value: Decimal) {
        self.0.lock().record(unix_now(), value);
    }

    /// The last few minutes, oldest first, one point each [`SPARK_STEP_S`](super::SPARK_STEP_S).
    pub fn spark(&self) -> [Option<Decimal>; SPARK_POINTS] {
        self.0.lock().spark(unix_now())
    }
}

impl History {
    /// Opens `history.db` in `data_dir`, to keep `days` of trends. A failure shows in [`Self::trouble`].
    pub async fn open(data_dir: &Path, days: u32) -> Self {
        let history = Self(Arc::new(Shared {
            data_dir: data_dir.into(),
            keep_s: i64::from(days) * 86_400,
            series: Mutex::default(),
            file: tokio::sync::Mutex::default(),
            trouble: Mutex::default(),
        }));
        history.flush(unix_now(), unix_now()).await;
        let shared = Arc::downgrade(&history.0);
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(FLUSH_EVERY).await;
                let Some(shared) = shared.upgrade() else { return };
                Self(shared).flush(unix_now(), unix_now()).await;
            }
        });
        history
    }

    /// The recorder of `id`. Another unit starts another series, so old kilograms are never shown as tonnes.
    pub fn recorder(&self, id: &str, unit: &str) -> Recorder {
        self.0.series.lock().entry(series_name(id, unit)).or_default().clone()
    }

    /// The buckets of `period`, in Unix seconds, from the finest tier that suits it.
    pub async fn trend(&self, id: &str, unit: &str, period: Range<i64>) -> sqlx::Result<Trend> {
        self.trend_at(&series_name(id, unit), period, unix_now()).await
    }

    /// Why the last flush failed, with the cure.
    pub fn trouble(&self) -> Option<Message> {
        self.0.trouble.lock().clone()
    }

    /// Writes every sample, open buckets included.
    pub async fn close(&self) {
        self.flush(unix_now(), i64::MAX).await;
        if let Some(file) = self.0.file.lock().await.take() {
            file.close().await;
        }
    }

    async fn trend_at(&self, name: &str, period: Range<i64>, now_s: i64) -> sqlx::Result<Trend> {
        let wanted_s = (period.end - period.start + MAX_COLUMNS - 1) / MAX_COLUMNS;
        let kept = TIERS.iter().position(|tier| now_s - period.start <= tier.keep_s).unwrap_or_default();
        let index = kept.max(TIERS.iter().rposition(|tier| tier.step_s <= wanted_s).unwrap_or_default());
        let tier = &TIERS[index];
        let step_s = (wanted_s.max(1) + tier.step_s - 1) / tier.step_s * tier.step_s;
        let start = period.start - period.start.rem_euclid(step_s);

        let file = self.0.file.lock().await;
        let slots = start.div_euclid(tier.row_s)..=period.end.div_euclid(tier.row_s);
        let rows = match file.as_ref() {
            Some(file) => file.read(name, index, slots).await?,
            None => Vec::new(),
        };
        let recorder = self.0.series.lock().get(name).cloned().unwrap_or_default();
        let unwritten: Vec<_> = recorder.0.lock().unwritten(index).collect();
        drop(file);

        let mut columns = BTreeMap::<i64, Bucket>::new();
        for bucket in rows.iter().flat_map(Row::buckets).chain(unwritten).map(|bucket| bucket.aligned(step_s)) {
            if (start..period.end).contains(&bucket.start) {
                columns.entry(bucket.start).and_modify(|column| column.merge(&bucket)).or_insert(bucket);
            }
        }
        Ok(Trend { step_s, buckets: columns.into_values().collect() })
    }

    /// Writes the buckets that end by `until_s`.
    async fn flush(&self, now_s: i64, until_s: i64) {
        let mut file = self.0.file.lock().await;
        let mut rows = Vec::new();
        self.0.series.lock().retain(|name, recorder| {
            let in_use = Arc::strong_count(&recorder.0) > 1;
            let drained = recorder.0.lock().drain(if in_use { until_s } else { i64::MAX });
            rows.extend(drained.into_iter().map(|row| (name.clone(), row)));
            in_use
        });
        rows.sort_unstable_by(|(a, one), (b, other)| (one.tier, one.slot, a).cmp(&(other.tier, other.slot, b)));
        let written = async {
            let opened = match file.take() {
                Some(opened) => opened,
                None => File::open(&self.0.data_dir).await?,
            };
            anyhow::Ok(file.insert(opened).write(&rows, now_s, self.0.keep_s).await?)
        };
        *self.0.trouble.lock() = written.await.err().map(|error| {
            let error = error.root_cause();
            tracing::error!(%error, data_dir = %self.0.data_dir.display(), "trends could not be written");
            *file = None;
            message!("storage-trends-not-kept", cause = error)
        });
    }
}

fn unix_now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64)
}

#[cfg(test)]
mod tests;
