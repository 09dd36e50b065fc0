//! The week's levels: silos that are drawn from and refilled, the mains, a roll of film, and a few lost contacts.

use chrono::{DateTime, TimeDelta, Utc};
use rust_decimal::Decimal;

use super::plan::Week;
use crate::alarms::Kind;
use crate::ledger::{Audit, SERVER};

const SILOS: [&str; 6] = ["silo-1", "silo-2", "silo-3", "silo-4", "tank", "hopper"];
/// Who fell silent, how many hours before the week's end, and for how many minutes.
const OUTAGES: [(&str, i64, i64); 3] = [("tank", 15, 42), ("silo-4", 61, 7), ("mains", 110, 95)];
/// A silo with a high level is overfilled at one refill in so many, and its load then sways about that level.
const OVERFILL_EVERY: u32 = 3;
const SWAYS: u32 = 9;

type Corner = (DateTime<Utc>, Decimal);

pub(super) fn plan(week: &mut Week) {
    for id in SILOS {
        let levels = week.config.instruments.iter().find(|unit| unit.id == id).map(|unit| &unit.levels);
        let high = levels.and_then(|levels| levels.high);
        let low = levels.and_then(|levels| levels.low);
        let corners = silo(week, id, high);
        corners.iter().for_each(|&(at, load)| week.corner(id, at, load));
        for (kind, level) in [(Kind::High, high), (Kind::Low, low)] {
            level.inspect(|level| level_alarms(week, id, &corners, kind, *level));
        }
    }
    mains(week);
    film(week);
    outages(week);
}

/// Batches are drawn until the silo is low, and then a truck fills it.
fn silo(week: &mut Week, id: &str, high: Option<Decimal>) -> Vec<Corner> {
    let mut corners = vec![(week.start, week.load(id, 30..75))];
    let go = |corners: &mut Vec<Corner>, seconds, load| {
        let at = corners[corners.len() - 1].0 + TimeDelta::seconds(seconds);
        corners.push((at, load));
    };
    for refill in 1.. {
        let refill_below = week.load(id, 13..24);
        let mut level = corners[corners.len() - 1].1;
        while level > refill_below {
            go(&mut corners, week.random.i64(2400..6000), level);
            level -= week.load(id, 4..9);
            go(&mut corners, week.random.i64(120..240), level);
        }
        go(&mut corners, week.random.i64(600..2400), level);
        go(&mut corners, 1500, week.load(id, 76..83));
        if let Some(high) = high.filter(|_| refill % OVERFILL_EVERY == 1) {
            for _ in 0..SWAYS {
                go(&mut corners, week.random.i64(30..90), high + week.load(id, 1..3));
                go(&mut corners, week.random.i64(30..90), high - week.load(id, 2..4));
            }
        }
        if corners[corners.len() - 1].0 > week.end {
            break;
        }
    }
    corners.retain(|(at, _)| *at < week.end);
    corners
}

/// An alarm for each stretch that the curve spends past `level`.
fn level_alarms(week: &mut Week, id: &str, corners: &[Corner], kind: Kind, level: Decimal) {
    let Some(curve) = week.curves.get(id) else { return };
    let unit = curve.unit.clone();
    let is_past = |load: Decimal| if kind == Kind::High { load > level } else { load < level };
    let crossing = |pair: &[Corner]| {
        let seconds = Decimal::from((pair[1].0 - pair[0].0).num_seconds());
        let after = seconds * (level - pair[0].1) / (pair[1].1 - pair[0].1);
        pair[0].0 + TimeDelta::seconds(after.ceil().try_into().unwrap_or_default())
    };
    let crosses = |place: &usize| is_past(corners[*place].1) != is_past(corners[place + 1].1);
    let places: Vec<_> = (0..corners.len() - 1).filter(crosses).collect();
    for pair in places.chunks_exact(2) {
        let loads = corners[pair[0] + 1..=pair[1]].iter().map(|corner| corner.1);
        let detail = match kind {
            Kind::High => message!("alarm-above-level", value = loads.max().unwrap_or(level), unit, level),
            _ => message!("alarm-below-level", value = loads.min().unwrap_or(level), unit, level),
        };
        week.alarm(id, kind, detail, crossing(&corners[pair[0]..])..crossing(&corners[pair[1]..]));
    }
}

fn mains(week: &mut Week) {
    let mut at = week.start;
    while at < week.end {
        let volts = week.load("mains", 79..81);
        week.corner("mains", at, volts);
        at += TimeDelta::seconds(week.random.i64(600..2400));
    }
}

/// The wrapper runs a few times, and then its counter is reset for a new roll.
fn film(week: &mut Week) {
    let mut count = Decimal::ZERO;
    for (run, at) in (1..).zip(week.times(24, 16)) {
        week.corner("film", at, count);
        count += week.load("film", 10..20);
        week.corner("film", at + TimeDelta::minutes(2), count);
        if run % 4 == 0 {
            week.corner("film", at + TimeDelta::seconds(300), count);
            count = Decimal::ZERO;
            week.corner("film", at + TimeDelta::seconds(301), count);
        }
    }
}

fn outages(week: &mut Week) {
    for (id, hours_ago, minutes) in OUTAGES {
        let Some(curve) = week.curves.get_mut(id) else { continue };
        let start = week.end - TimeDelta::hours(hours_ago);
        let outage = start..start + TimeDelta::minutes(minutes);
        curve.fall_silent(&outage);
        let why = message!("line-timeout");
        let lost = Audit::new(SERVER, "contact.lost", message!("plant-no-contact", why));
        let regained =
            Audit::new(SERVER, "contact.regained", message!("plant-contact-regained", seconds = minutes * 60));
        week.audit(outage.start, move |_| lost.subject(id));
        week.audit(outage.end, move |_| regained.subject(id));
        week.alarm(id, Kind::Contact, why, outage);
    }
}
