//! One instrument's or crane's value through the week.

use std::ops::Range;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use crate::history::{PastLine, PastSeries};

/// Straight lines between corners. Before the first corner and after the last, the value stays as it is there.
pub(super) struct Curve {
    pub(super) unit: String,
    pub(super) capacity: Decimal,
    pub(super) division: Decimal,
    /// Unix seconds and divisions, in any order.
    corners: Vec<(i64, i64)>,
    /// When the instrument did not answer, in Unix seconds.
    outage: Range<i64>,
}

impl Curve {
    pub(super) fn new(unit: &str, capacity: Decimal, division: Decimal) -> Self {
        Self { unit: unit.into(), capacity, division, corners: Vec::new(), outage: 0..0 }
    }

    /// `load` to the nearest division.
    pub(super) fn round(&self, load: Decimal) -> Decimal {
        let mut load = (load / self.division).round() * self.division;
        load.rescale(self.division.scale());
        load
    }

    pub(super) fn corner(&mut self, at: DateTime<Utc>, load: Decimal) {
        self.corners.push((at.timestamp(), (load / self.division).round().to_i64().unwrap_or_default()));
    }

    pub(super) fn fall_silent(&mut self, outage: &Range<DateTime<Utc>>) {
        self.outage = outage.start.timestamp()..outage.end.timestamp();
    }

    pub(super) fn into_series(mut self, id: String, week: Range<i64>) -> PastSeries {
        self.corners.sort_unstable();
        let first = (week.start, self.corners.first().map_or(0, |corner| corner.1));
        let last = (week.end, self.corners.last().map_or(0, |corner| corner.1));
        let corners: Vec<_> = [first].into_iter().chain(self.corners).chain([last]).collect();
        let heard = [week.start..self.outage.start, self.outage.end.max(week.start)..week.end];
        let mut lines = Vec::new();
        for pair in corners.windows(2) {
            let whole = PastLine { period: pair[0].0..pair[1].0, values: [pair[0].1, pair[1].1] };
            for stretch in &heard {
                let period = whole.period.start.max(stretch.start)..whole.period.end.min(stretch.end);
                if !period.is_empty() {
                    lines.push(PastLine { values: [whole.value_at(period.start), whole.value_at(period.end)], period });
                }
            }
        }
        PastSeries { id, unit: self.unit, division: self.division, lines }
    }
}
