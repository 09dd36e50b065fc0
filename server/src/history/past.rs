//! Writes the demo's simulated past straight into the file's rows. Sample by sample, a week would take minutes.

use std::ops::Range;
use std::path::Path;

use rust_decimal::Decimal;

use super::bucket::pack_digits;
use super::file::File;
use super::series::{Row, TIERS, Tier, series_name};

/// A series' past, as straight lines in order of time. Where there is no line, it has no samples.
pub(crate) struct PastSeries {
    pub(crate) id: String,
    pub(crate) unit: String,
    /// Every value is a whole number of these.
    pub(crate) division: Decimal,
    pub(crate) lines: Vec<PastLine>,
}

/// A value that changes evenly.
pub(crate) struct PastLine {
    /// In Unix seconds.
    pub(crate) period: Range<i64>,
    /// The value at its start and at its end, in divisions.
    pub(crate) values: [i64; 2],
}

impl PastLine {
    pub(crate) fn value_at(&self, time: i64) -> i64 {
        let [first, last] = self.values;
        first + (last - first) * (time - self.period.start) / (self.period.end - self.period.start)
    }
}

/// Writes `series` to a new `history.db`, as if each had been sampled once a second until `now_s`.
pub(crate) async fn write_past(data_dir: &Path, series: &[PastSeries], now_s: i64) -> anyhow::Result<()> {
    let mut rows = Vec::new();
    for one in series {
        let name = series_name(&one.id, &one.unit);
        let own = (0..TIERS.len()).flat_map(|tier| Packer::new(one.division, tier).rows(&one.lines, now_s));
        rows.extend(own.map(|row| (name.clone(), row)));
    }
    let file = File::open(data_dir).await?;
    let written = file.write(&rows).await;
    file.close().await;
    Ok(written?)
}

/// The samples of one bucket, in divisions.
struct Samples {
    start: i64,
    min: i64,
    max: i64,
    sum: i64,
    count: i64,
}

/// Makes the rows of one series in one tier.
struct Packer {
    division: Decimal,
    tier: usize,
    open: Option<Samples>,
    rows: Vec<Row>,
}

impl Packer {
    fn new(division: Decimal, tier: usize) -> Self {
        Self { division, tier, open: None, rows: Vec::new() }
    }

    fn rows(mut self, lines: &[PastLine], now_s: i64) -> Vec<Row> {
        let Tier { step_s, row_s, keep_s } = TIERS[self.tier];
        for line in lines {
            let is_flat = line.values[0] == line.values[1];
            let mut time = line.period.start.max(now_s.saturating_sub(keep_s));
            // Most of a week is flat, and there each whole row is a copy of the one before it.
            let copies_from = time + row_s;
            while time < line.period.end {
                if is_flat && time >= copies_from && time % row_s == 0 && time + row_s <= line.period.end {
                    self.close();
                    let packed = self.rows.last().map(|row| row.packed.clone()).unwrap_or_default();
                    self.rows.push(Row { tier: self.tier, slot: time / row_s, packed });
                    time += row_s;
                } else {
                    let start = time - time % step_s;
                    let end = line.period.end.min(start + step_s);
                    self.add(start, [line.value_at(time), line.value_at(end - 1)], end - time);
                    time = end;
                }
            }
        }
        self.close();
        self.rows
    }

    fn add(&mut self, start: i64, [first, last]: [i64; 2], count: i64) {
        if self.open.as_ref().is_some_and(|open| open.start != start) {
            self.close();
        }
        let open = self.open.get_or_insert(Samples { start, min: first, max: first, sum: 0, count: 0 });
        open.min = open.min.min(first).min(last);
        open.max = open.max.max(first).max(last);
        open.sum += (first + last) * count / 2;
        open.count += count;
    }

    fn close(&mut self) {
        let Some(Samples { start, min, max, sum, count }) = self.open.take() else { return };
        let Tier { step_s, row_s, .. } = TIERS[self.tier];
        let slot = start / row_s;
        if self.rows.last().is_none_or(|row| row.slot != slot) {
            self.rows.push(Row { tier: self.tier, slot, packed: Vec::with_capacity(512) });
        }
        let Some(row) = self.rows.last_mut() else { return };
        let division = self.division.mantissa();
        let digits = [min as i128 * division, (sum / count) as i128 * division, max as i128 * division];
        pack_digits(start % row_s / step_s, self.division.scale(), count as u32, digits, &mut row.packed);
    }
}
