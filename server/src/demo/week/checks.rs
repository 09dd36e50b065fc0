//! The week's checks with test weights: one scale is steady, one drifts, and one fails and is put right.
//!
//! Not in the catalogue: the texts here stand for what a supervisor types.

use chrono::TimeDelta;
use rust_decimal::Decimal;

use super::plan::{ACTOR, Week};
use crate::alarms::Kind;
use crate::checks::{Measurement, TestLoad};
use crate::text::Worded;

/// A scale, its test load, and the error of each of its last checks in tenths of its limit.
const SCALES: [(&str, i64, &[i64]); 4] = [
    ("dispatch", 1000, &[0, 3, 0, -3, 0, 3, 0]),
    ("lab", 120, &[0, 0, 2, 2, 4, 6, 8]),
    ("packer", 200, &[1, 2, 5, 8, 16, 0, -1]),
    ("bridge", 10_000, &[5]),
];
const REPAIR_TIME: TimeDelta = TimeDelta::minutes(5);

pub(super) fn plan(week: &mut Week) {
    let mornings = week.mornings();
    for (id, nominal, errors) in SCALES {
        let unit = week.config.instruments.iter().find(|unit| unit.id == id);
        let Some((limit, unit)) = unit.and_then(|unit| Some((unit.check?.tolerance, unit.unit.clone()))) else {
            continue;
        };
        for (&at, &tenths) in mornings.iter().rev().zip(errors.iter().rev()) {
            let measure = |week: &Week, tenths: i64, remark: Option<&str>| {
                let exact = Decimal::from(nominal) + limit * Decimal::new(tenths, 1);
                let reading = week.curves.get(id).map_or(exact, |curve| curve.round(exact));
                let weights = format!("SIM-WEIGHTS-{nominal}");
                let load = TestLoad { nominal: nominal.into(), weights, remark: remark.map(Into::into) };
                Measurement::new(load, reading, limit, unit.clone())
            };
            let found = measure(week, tenths, None);
            let mut made = vec![(at, found.clone())];
            if !found.passed {
                week.alarm(id, Kind::CheckFailed, found.message(), at..at + REPAIR_TIME);
                made.push((at + REPAIR_TIME, measure(week, 0, Some("Build-up cleared from under the platform"))));
            }
            for (at, found) in made {
                week.rest(id, at, found.reading);
                week.audit(at, move |_| found.audit(ACTOR, id));
            }
        }
    }
}
