//! The week's weighings: pallets, drums and samples.
//!
//! Not in the catalogue: the references here stand for what operators type.

use chrono::TimeDelta;

use super::plan::{ACTOR, Week};
use crate::ledger::PastRecord;

pub(super) fn plan(week: &mut Week) {
    for (number, at) in (1..).zip(week.times(10, 16)) {
        let load = week.load("dispatch", 15..85);
        week.weigh("dispatch", at, load, |capture| {
            capture.actor = Some(ACTOR.into());
            capture.reference = Some(format!("SIM-PALLET-{number:03}"));
        });
    }
    for at in week.times(6, 10) {
        let load = week.load("intake", 15..85);
        week.weigh("intake", at, load, |_| {});
    }
    for at in week.times(36, 23) {
        let load = week.load("packer", 66..69);
        week.weigh("packer", at, load, |_| {});
    }
    for (number, at) in (1..).zip(week.times(2, 10)) {
        let load = week.load("lab", 5..40);
        week.weigh("lab", at, load, |capture| {
            capture.actor = Some(ACTOR.into());
            capture.reference = Some(format!("SIM-SAMPLE-{number:02}"));
        });
    }
    for at in week.mornings() {
        week.records.push((at - TimeDelta::minutes(5), PastRecord::Command("dispatch".into(), "zero", ACTOR)));
    }
}
