//! One instrument's samples on their way to the file: each tier's open bucket, and the packed ones that wait.

use std::collections::VecDeque;

use rust_decimal::Decimal;

use super::bucket::Bucket;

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

/// The width of one point of a sparkline.
pub const SPARK_STEP_S: i64 = 3;
/// How many points a sparkline has.
pub const SPARK_POINTS: usize = 60;
/// Ten times what a flush normally finds. Past it, the writer is stuck and samples are dropped.
const MAX_WAITING_ROWS: usize = 40;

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

#[derive(Default)]
pub(super) struct Series {
    open: [Option<Bucket>; TIERS.len()],
    waiting: Vec<Row>,
    /// The highest sample of each sparkline step, by the step's number.
    spark: VecDeque<(i64, Decimal)>,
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
        let Tier { step_s, row_s, .. } = TIERS[tier];
        let slot = bucket.start.div_euclid(row_s);
        let is_its_row = |row: &Row| (row.tier, row.slot) == (tier, slot);
        if self.waiting.len() < MAX_WAITING_ROWS && !self.waiting.iter().any(is_its_row) {
            self.waiting.push(Row { tier, slot, packed: Vec::new() });
        }
        if let Some(row) = self.waiting.iter_mut().find(|row| is_its_row(row)) {
            bucket.pack(bucket.start.rem_euclid(row_s) / step_s, &mut row.packed);
        }
        if tier == 0 {
            let step = bucket.start.div_euclid(SPARK_STEP_S);
            let mut highest = bucket.max;
            while let Some((_, earlier)) = self.spark.pop_back_if(|(newest, _)| *newest >= step) {
                highest = highest.max(earlier);
            }
            if self.spark.len() == SPARK_POINTS {
                self.spark.pop_front();
            }
            self.spark.push_back((step, highest));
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
        std::mem::take(&mut self.waiting)
    }

    /// Every sample that the file's rows of `tier` do not hold yet, each once.
    pub(super) fn unwritten(&self, tier: usize) -> impl Iterator<Item = Bucket> {
        let waiting = self.waiting.iter().filter(move |row| row.tier == tier).flat_map(Row::buckets);
        waiting.chain(self.open[..=tier].iter().flatten().copied())
    }

    pub(super) fn spark(&self, now_s: i64) -> [Option<Decimal>; SPARK_POINTS] {
        let first = now_s.div_euclid(SPARK_STEP_S) - SPARK_POINTS as i64;
        let mut points = [None; SPARK_POINTS];
        for &(step, value) in &self.spark {
            if let Some(point) = usize::try_from(step - first).ok().and_then(|index| points.get_mut(index)) {
                *point = Some(value);
            }
        }
        points
    }
}
