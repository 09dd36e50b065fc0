//! One instrument's samples on their way to the file: each tier's open bucket, and the packed ones that wait.

use rust_decimal::Decimal;

use super::bucket::Bucket;
use super::sparkline::{SPARK_POINTS, Sparkline};

/// One resolution of the history.
pub(super) struct Tier {
    /// The width of a bucket.
    pub(super) step_s: i64,
    /// The time that one row of the file covers.
    pub(super) row_s: i64,
    /// How long it is kept, unless the configured retention is shorter.
    pub(super) keep_s: i64,
}

/// Finest first. A full row stays under a quarter of an SQLite page, so it needs no overflow page.
pub(super) const TIERS: [Tier; 3] = [
    Tier { step_s: 1, row_s: 60, keep_s: 6 * 3600 },
    Tier { step_s: 60, row_s: 3600, keep_s: 14 * 86_400 },
    Tier { step_s: 600, row_s: 12 * 3600, keep_s: i64::MAX },
];

/// Two to four minutes of seconds. Past it the writer is stuck, and only coarser buckets are still taken.
const MAX_WAITING_SECONDS_BYTES: usize = 2048;
/// Past this, every bucket is dropped.
const MAX_WAITING_BYTES: usize = 2560;
/// The most that a buffer keeps from one flush to the next.
const KEPT_BYTES: usize = 640;
/// A buffer grows by this much, since doubling would waste a quarter of all that history takes.
const GROWTH_BYTES: usize = 64;
/// A packed bucket is seldom longer.
const USUAL_BUCKET_BYTES: usize = 20;

/// The name under which the file keeps a series.
pub(super) fn series_name(id: &str, unit: &str) -> String {
    format!("{id} {unit}")
}

/// Packed buckets of one tier that belong to the same row of the file.
pub(super) struct Row {
    pub(super) tier: usize,
    /// The row's start, divided by the tier's `row_s`.
    pub(super) slot: i64,
    pub(super) packed: Vec<u8>,
}

impl Row {
    pub(super) fn buckets(&self) -> impl Iterator<Item = Bucket> {
        let Tier { step_s, row_s, .. } = TIERS[self.tier];
        let mut rest = &self.packed[..];
        std::iter::from_fn(move || {
            let mut bucket = Bucket::unpack(&mut rest)?;
            bucket.start = self.slot * row_s + bucket.start * step_s;
            Some(bucket)
        })
    }
}

/// Packed buckets in the order in which they closed. One buffer serves all tiers, and is used again after a flush.
#[derive(Default)]
struct Waiting {
    packed: Vec<u8>,
    runs: Vec<Run>,
}

/// Neighbours in [`Waiting`] that belong to the same row.
struct Run {
    slot: u32,
    /// Where the next run begins.
    end: u16,
    tier: u8,
}

impl Waiting {
    fn push(&mut self, tier: usize, bucket: &Bucket) {
        let Tier { step_s, row_s, .. } = TIERS[tier];
        let most = if tier == 0 { MAX_WAITING_SECONDS_BYTES } else { MAX_WAITING_BYTES };
        let Ok(slot) = u32::try_from(bucket.start.div_euclid(row_s)) else { return };
        if self.packed.len() >= most {
            return;
        }
        if self.packed.capacity() - self.packed.len() < USUAL_BUCKET_BYTES {
            self.packed.reserve_exact(GROWTH_BYTES);
        }
        bucket.pack(bucket.start.rem_euclid(row_s) / step_s, &mut self.packed);
        self.runs.pop_if(|run| usize::from(run.tier) == tier && run.slot == slot);
        self.runs.push(Run { slot, end: self.packed.len() as u16, tier: tier as u8 });
    }

    fn rows(&self) -> impl Iterator<Item = Row> {
        let mut start = 0;
        self.runs.iter().map(move |run| {
            let packed = self.packed[start..run.end.into()].to_vec();
            start = run.end.into();
            Row { tier: run.tier.into(), slot: run.slot.into(), packed }
        })
    }

    fn clear(&mut self) {
        self.packed.clear();
        self.packed.shrink_to(KEPT_BYTES);
        self.runs.clear();
        self.runs.shrink_to(2 * TIERS.len());
    }
}

#[derive(Default)]
pub(super) struct Series {
    open: [Option<Bucket>; TIERS.len()],
    waiting: Waiting,
    spark: Sparkline,
}

impl Series {
    pub(super) fn record(&mut self, now_s: i64, value: Decimal) {
        self.add(0, Bucket::of(now_s, value));
    }

    /// Only a bucket that closes reaches the next tier, so most samples touch one bucket.
    fn add(&mut self, tier: usize, bucket: Bucket) {
        match &mut self.open[tier] {
            Some(open) if open.start == bucket.start => open.merge(&bucket),
            _ => {
                self.close(tier);
                self.open[tier] = Some(bucket);
            }
        }
    }

    fn close(&mut self, tier: usize) {
        let Some(bucket) = self.open[tier].take() else { return };
        self.waiting.push(tier, &bucket);
        if tier == 0 {
            self.spark.add(bucket.start, bucket.max);
        }
        if let Some(next) = TIERS.get(tier + 1) {
            self.add(tier + 1, bucket.aligned(next.step_s));
        }
    }

    /// Closes the buckets that have ended by `now_s`, and hands over all that waits.
    pub(super) fn drain(&mut self, now_s: i64) -> Vec<Row> {
        for (tier, Tier { step_s, .. }) in TIERS.iter().enumerate() {
            if self.open[tier].is_some_and(|open| open.start + step_s <= now_s) {
                self.close(tier);
            }
        }
        let rows = self.waiting.rows().collect();
        self.waiting.clear();
        rows
    }

    /// Every sample that the file's rows of `tier` do not hold yet, each once.
    pub(super) fn unwritten(&self, tier: usize) -> Vec<Bucket> {
        let rows: Vec<_> = self.waiting.rows().filter(|row| row.tier == tier).collect();
        rows.iter().flat_map(Row::buckets).chain(self.open[..=tier].iter().flatten().copied()).collect()
    }

    pub(super) fn spark(&self, now_s: i64) -> [Option<Decimal>; SPARK_POINTS] {
        self.spark.points(now_s)
    }

    /// What it holds in memory.
    #[cfg(test)]
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.waiting.packed.capacity() + self.waiting.runs.capacity() * size_of::<Run>()
    }
}
