//! The control chart: each check's error, in the order of the checks, between the two limits.

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use crate::service::checks::{Check, Measurement};
use crate::text::Message;
use crate::web::layout::Layout;
use crate::web::layout::format::percent;

/// This many checks in a row that never turn back are taken for a drift, if they move by half the limit.
const DRIFT_RUN: usize = 5;
/// The chart reaches this many limits from zero. A larger error is drawn at its edge, so that it flattens no others.
const REACH: Decimal = Decimal::TWO;

pub(super) struct ControlChart {
    pub(super) limit: Decimal,
    /// The test load of the newest check. Only checks with that load are joined by the line.
    pub(super) nominal: Decimal,
    pub(super) unit: String,
    pub(super) points: Vec<Point>,
    /// Says so if the error keeps moving one way.
    pub(super) drift: Option<Message>,
}

pub(super) struct Point {
    /// From the left, in percent.
    pub(super) x: Decimal,
    /// From the top, in percent.
    pub(super) y: Decimal,
    pub(super) recorded_at: String,
    pub(super) found: Measurement,
}

impl Point {
    pub(super) fn date(&self, layout: &Layout) -> String {
        self.recorded_at.parse::<DateTime<Utc>>().map(|time| layout.date(time)).unwrap_or_default()
    }
}

impl ControlChart {
    /// `checks` come newest first. Those in another unit than the newest are left out.
    pub(super) fn of(checks: &[Check], limit_in_force: Option<Decimal>) -> Option<Self> {
        let newest = checks.iter().find_map(|check| check.found.as_ref())?;
        let limit = limit_in_force.unwrap_or(newest.limit);
        let sound = checks.iter().rev().filter_map(|check| Some((check, check.found.as_ref()?)));
        let shown: Vec<_> = sound.filter(|(_, found)| found.unit == newest.unit).collect();
        let reach = limit * REACH;
        let point = |(at, (check, found)): (usize, &(&Check, &Measurement))| Point {
            x: percent((2 * at + 1).into(), (2 * shown.len()).into()),
            y: percent(reach.saturating_sub(found.error), reach + reach),
            recorded_at: check.recorded_at.clone(),
            found: Measurement::clone(found),
        };
        let points = shown.iter().enumerate().map(point).collect();
        let mut chart = Self { limit, nominal: newest.load.nominal, unit: newest.unit.clone(), points, drift: None };
        let errors: Vec<_> = chart.joined().map(|point| point.found.error).collect();
        chart.drift = drift(&errors, limit)
            .map(|(from, to)| message!("page-checks-drift", count = DRIFT_RUN, from, to, unit = chart.unit));
        Some(chart)
    }

    fn joined(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(|point| point.found.load.nominal == self.nominal)
    }

    /// The line's points, as SVG takes them.
    pub(super) fn line(&self) -> String {
        self.joined().map(|point| format!("{},{} ", point.x, point.y)).collect()
    }

    /// The points whose dates are written under the chart: the first, the middle one and the last.
    pub(super) fn dated(&self) -> Vec<&Point> {
        let last = self.points.len().saturating_sub(1);
        let mut places = vec![0, if last >= 4 { last / 2 } else { 0 }, last];
        places.dedup();
        places.into_iter().filter_map(|at| self.points.get(at)).collect()
    }
}

/// The first and the last error of the newest run, if that is a drift.
fn drift(errors: &[Decimal], limit: Decimal) -> Option<(Decimal, Decimal)> {
    let run = errors.last_chunk::<DRIFT_RUN>()?;
    let [first, .., last] = *run;
    let goes_one_way = run.is_sorted() || run.iter().rev().is_sorted();
    let goes_far = last.saturating_sub(first).abs() >= limit / Decimal::TWO;
    (goes_one_way && goes_far).then_some((first, last))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drift_is_a_long_run_that_goes_one_way_and_far() {
        let drifts = |errors: &[i32]| drift(&errors.iter().map(|&error| error.into()).collect::<Vec<_>>(), 10.into());
        assert_eq!(drifts(&[9, 0, 1, 1, 3, 5]), Some((0.into(), 5.into())));
        assert_eq!(drifts(&[2, 1, 0, -2, -4]), Some((2.into(), (-4).into())));
        for errors in [&[0, 2, 4, 6][..], &[0, 1, 2, 3, 4], &[0, 4, 3, 6, 8]] {
            assert_eq!(drifts(errors), None, "{errors:?}");
        }
    }
}
