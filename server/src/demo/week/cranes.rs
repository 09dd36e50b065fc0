//! The week's lifts. About one a day passes the crane's limit.

use chrono::{DateTime, TimeDelta, Utc};
use rust_decimal::Decimal;
use serde_json::json;

use super::curve::Curve;
use super::plan::Week;
use crate::alarms::Kind;
use crate::config::crane::AdderConfig;
use crate::crane::{Lift, PastCrane};
use crate::ledger::{Audit, SERVER};

const LIFTS_A_DAY: i64 = 40;
const OVERLOAD_EVERY: usize = 37;
/// How long the hook takes to take up a load, and to set it down.
const TAKING_UP: TimeDelta = TimeDelta::seconds(4);

pub(super) fn plan(week: &mut Week) {
    for adder in week.config.adders.clone() {
        if let Some(limit) = adder.limit {
            week.curves.insert(adder.id.clone(), Curve::new(&adder.unit, limit, Decimal::ONE));
            let crane = lifts(week, &adder, limit);
            week.cranes.push(crane);
        }
    }
}

fn lifts(week: &mut Week, adder: &AdderConfig, limit: Decimal) -> PastCrane {
    let hoists = adder.members.iter().map(|id| (id.clone(), Vec::new())).collect();
    let mut crane = PastCrane { id: adder.id.clone(), lifts: Vec::new(), hoists };
    let config = week.config.clone();
    let rated_load = |id: &str| Some(config.instruments.iter().find(|unit| unit.id == id)?.hoist.as_ref()?.rated_load);
    let times = week.times(LIFTS_A_DAY, 16);
    for (index, &at) in times.iter().enumerate() {
        // They are counted from the end, so that the last day always has one.
        let is_too_heavy = (times.len() - index) % OVERLOAD_EVERY == 9;
        let wanted = week.load(&adder.id, if is_too_heavy { 106..110 } else { 25..80 });
        let aloft = TimeDelta::seconds(if is_too_heavy { week.random.i64(4..12) } else { week.random.i64(60..240) });
        let mut peak = Decimal::ZERO;
        for (id, shares) in &mut crane.hoists {
            let skew = Decimal::new(week.random.i64(96..104), 2);
            let load = (wanted * skew / Decimal::from(adder.members.len())).round();
            carry(week, id, at, aloft, load);
            shares.push(rated_load(id).map_or(Decimal::ZERO, |rated| load / rated));
            peak += load;
        }
        carry(week, &adder.id, at, aloft, peak);
        if peak > limit {
            overload(week, adder, limit, at + TAKING_UP, aloft, peak);
        }
        crane.lifts.push(Lift {
            number: index as i64 + 1,
            started_at: at,
            duration_ms: (aloft + TAKING_UP * 2).num_milliseconds(),
            peak,
            unit: adder.unit.clone(),
            over_limit: peak > limit,
            complete: true,
        });
    }
    crane
}

fn carry(week: &mut Week, id: &str, at: DateTime<Utc>, aloft: TimeDelta, load: Decimal) {
    week.corner(id, at, Decimal::ZERO);
    week.corner(id, at + TAKING_UP, load);
    week.corner(id, at + TAKING_UP + aloft, load);
    week.corner(id, at + TAKING_UP * 2 + aloft, Decimal::ZERO);
}

fn overload(week: &mut Week, adder: &AdderConfig, limit: Decimal, at: DateTime<Utc>, lasted: TimeDelta, peak: Decimal) {
    let unit = &adder.unit;
    let mut details = json!({ "member": null, "limit": limit, "peak": peak, "unit": unit, "started_at": at });
    let whose = message!("crane-the-total");
    let peak = message!("crane-peak", peak, unit);
    let began =
        Audit::new(SERVER, "overload.began", message!("crane-overload-began-over-limit", whose, peak, limit, unit));
    let began = began.subject(&adder.id).details(details.clone());
    details["duration_ms"] = json!(lasted.num_milliseconds());
    details["complete"] = json!(true);
    let seconds = Decimal::new(lasted.num_milliseconds() / 100, 1);
    let ended = Audit::new(SERVER, "overload.ended", message!("crane-overload-ended", whose, seconds, peak));
    let ended = ended.subject(&adder.id).details(details);
    week.audit(at, |_| began);
    week.audit(at + lasted, |_| ended);
    week.alarm(&adder.id, Kind::AdderWarning, message!("crane-near-limit", limit, unit), at..at + lasted);
    week.alarm(&adder.id, Kind::AdderLimit, message!("crane-passed-limit", limit, unit), at..at + lasted);
}
