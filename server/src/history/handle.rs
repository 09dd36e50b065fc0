//! Opens the history, and reads trends from the file and from memory together.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;

use super::bucket::Bucket;
use super::recorder::{Recorder, unix_now};
use super::room::{Room, bytes_on_disk};
use super::series::{Row, TIERS, Tier, series_name};
use super::writer::{Writer, keep_writing};
use crate::config::watch::{DEFAULT_HISTORY_MB, HistoryLimits};
use crate::text::Message;

/// A trend has at most about this many buckets, whatever its period.
const MAX_COLUMNS: i64 = 720;

/// A handle to the history.
#[derive(Clone)]
pub struct History(Arc<Writer>);

/// A period of one series. A stretch with no sample has no bucket.
#[derive(Debug)]
pub struct Trend {
    /// The width of each bucket.
    pub step_s: i64,
    /// Oldest first.
    pub buckets: Vec<Bucket>,
}

impl History {
    /// Opens `history.db` in `data_dir`, to keep `days` of trends. A failure shows in [`Self::trouble`].
    pub async fn open(data_dir: &Path, days: u32) -> Self {
        Self::open_with(data_dir, &HistoryLimits { days, megabytes: None }).await
    }

    /// The same, with the bound in bytes that `config` gives.
    pub async fn open_with(data_dir: &Path, config: &HistoryLimits) -> Self {
        let history = Self(Arc::new(Writer {
            data_dir: data_dir.into(),
            keep_s: i64::from(config.days) * 86_400,
            limit_bytes: Room::of(data_dir, config).limit_bytes,
            is_limit_chosen: config.megabytes.is_some(),
            series: Mutex::default(),
            file: tokio::sync::Mutex::default(),
            trimmed: Mutex::default(),
            trouble: Mutex::default(),
            unshrunk: Mutex::default(),
        }));
        history.0.flush(unix_now(), unix_now()).await;
        tokio::spawn(keep_writing(Arc::downgrade(&history.0)));
        history
    }

    /// The recorder of `id`. Another unit starts another series, so old kilograms are never shown as tonnes.
    pub fn recorder(&self, id: &str, unit: &str) -> Recorder {
        self.0.series.lock().entry(series_name(id, unit).into()).or_default().clone()
    }

    /// The buckets of `period`, in Unix seconds, from the finest tier that suits it.
    pub async fn trend(&self, id: &str, unit: &str, period: Range<i64>) -> sqlx::Result<Trend> {
        self.trend_at(&series_name(id, unit), period, unix_now()).await
    }

    /// Why the last flush failed, with the cure.
    pub fn trouble(&self) -> Option<Message> {
        self.0.trouble.lock().clone()
    }

    /// The room that trends take, and may take.
    pub fn room(&self) -> Room {
        let now_s = unix_now();
        let cut_short = |(index, tier): (usize, &Tier)| {
            let from = self.whole_from(index, now_s).filter(|from| now_s - from < tier.keep_s.min(self.0.keep_s))?;
            Some((tier.step_s, from))
        };
        let trimmed = TIERS.iter().enumerate().filter_map(cut_short).collect();
        Room { bytes: bytes_on_disk(&self.0.data_dir), limit_bytes: self.0.limit_bytes, trimmed }
    }

    /// What somebody must decide or mend about the bound. One that the config names does its work without a word.
    pub fn room_trouble(&self) -> Option<Message> {
        if let Some(why) = self.0.unshrunk.lock().clone() {
            return Some(why);
        }
        if self.0.is_limit_chosen {
            return None;
        }
        let room = self.room();
        match room.limit_bytes {
            None => Some(room.summary()),
            Some(_) if room.trimmed.is_empty() => None,
            Some(_) => Some(message!("storage-trends-reached-default", usual = DEFAULT_HISTORY_MB)),
        }
    }

    /// The time from which a tier is whole, if the bound has cut it short.
    pub(super) fn whole_from(&self, tier: usize, now_s: i64) -> Option<i64> {
        // A time beyond the present row was noted while the clock was wrong.
        self.0.trimmed.lock()[tier].filter(|from| *from <= now_s + TIERS[tier].row_s)
    }

    /// Writes every sample, open buckets included.
    pub async fn close(&self) {
        self.0.flush(unix_now(), i64::MAX).await;
        if let Some(file) = self.0.file.lock().await.take() {
            file.close().await;
        }
    }

    async fn trend_at(&self, name: &str, period: Range<i64>, now_s: i64) -> sqlx::Result<Trend> {
        let wanted_s = (period.end - period.start + MAX_COLUMNS - 1) / MAX_COLUMNS;
        let reaches_back = |index: &usize| {
            let is_trimmed = self.whole_from(*index, now_s).is_some_and(|from| period.start < from);
            now_s - period.start <= TIERS[*index].keep_s && !is_trimmed
        };
        let kept = (0..TIERS.len()).find(reaches_back).unwrap_or(TIERS.len() - 1);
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
        let unwritten = recorder.0.lock().unwritten(index);
        drop(file);

        let mut columns = BTreeMap::<i64, Bucket>::new();
        for bucket in rows.iter().flat_map(Row::buckets).chain(unwritten).map(|bucket| bucket.aligned(step_s)) {
            if (start..period.end).contains(&bucket.start) {
                columns.entry(bucket.start).and_modify(|column| column.merge(&bucket)).or_insert(bucket);
            }
        }
        Ok(Trend { step_s, buckets: columns.into_values().collect() })
    }
}

#[cfg(test)]
mod tests;
