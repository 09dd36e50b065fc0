//! Round numbers and round times to mark a chart's axes with.

use std::ops::Range;

use chrono::{DateTime, Datelike, SecondsFormat, TimeZone, Timelike, Utc};
use rust_decimal::Decimal;

use crate::text::Message;
use crate::zone::Zone;

pub(super) const DAY_S: i64 = 86_400;
/// The distances that marks may have within a day. The shortest is taken that gives no more than `MOST_TIMES`.
const CLOCK_STEPS_S: [i64; 14] = [2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 2 * 3600, 4 * 3600, 6 * 3600, 12 * 3600];
const MOST_TIMES: i64 = 6;
const MOST_STEPS: i64 = 5;
/// The share of a step by which a value may pass the outermost mark.
const OVERSHOOT: Decimal = Decimal::from_parts(5, 0, 0, false, 2);

/// Evenly spaced values around `min` and `max`, no finer than their decimals. Noise just past a mark, as around
/// zero, does not cost a whole further step.
pub(super) fn values(min: Decimal, max: Decimal) -> Vec<Decimal> {
    let digit = Decimal::new(1, min.scale().max(max.scale()));
    let decades = std::iter::successors(Some(digit), |step| step.checked_mul(Decimal::TEN));
    let mut steps = decades.flat_map(|decade| [1, 2, 5].map(|times| decade.saturating_mul(times.into())));
    let step = steps.find(|step| (max - min) / step <= MOST_STEPS.into()).unwrap_or(max - min).normalize();
    let mut first = (min / step + OVERSHOOT).floor();
    let mut last = (max / step - OVERSHOOT).ceil();
    if first == last {
        first -= Decimal::ONE;
        last += Decimal::ONE;
    }
    let counts = std::iter::successors(Some(first), |count| Some(count + Decimal::ONE));
    let marks = counts.take_while(|count| *count <= last).map(|count| count * step);
    marks.map(|mark| if mark.is_zero() { Decimal::ZERO } else { mark }).collect()
}

/// Instants in `period` that are round on the site's own clock, each with its label.
pub(super) fn times(period: &Range<i64>, zone: Zone) -> Vec<(i64, Message)> {
    let length_s = period.end - period.start;
    let by_clock = CLOCK_STEPS_S.into_iter().find(|step_s| length_s <= step_s * MOST_TIMES);
    let is_marked: fn(&DateTime<Zone>) -> bool = match length_s / DAY_S {
        ..=9 => |_| true,
        10..=35 => |day| day.num_days_from_ce() % 5 == 0,
        36..=130 => |day| [1, 15].contains(&day.day()),
        131..=400 => |day| day.day() == 1 && day.month() % 2 == 1,
        401..=1200 => |day| day.day() == 1 && day.month() % 6 == 1,
        _ => |day| day.ordinal() == 1,
    };
    let step_s = by_clock.unwrap_or(DAY_S);
    let [first, last] =
        [period.start, period.end].map(|at| instant(at).with_timezone(&zone).naive_local().and_utc().timestamp());
    let round = (first / step_s..=last / step_s)
        .filter_map(|n| zone.from_local_datetime(&instant(n * step_s).naive_utc()).earliest());
    let shown = round.filter(|at| period.contains(&at.timestamp()) && is_marked(at));
    shown.map(|at| (at.timestamp(), label(&at, length_s))).collect()
}

/// Says as much of an instant as tells it from the other marks of a period this long.
fn label(at: &DateTime<Zone>, length_s: i64) -> Message {
    let weekday = message!("page-trend-short-weekday", day = at.weekday().number_from_monday());
    let month = message!("page-trend-short-month", month = at.month());
    match length_s {
        ..=180 => at.format("%H:%M:%S").to_string().into(),
        _ if length_s <= DAY_S || at.hour() > 1 => at.format("%H:%M").to_string().into(),
        _ if length_s / DAY_S <= 9 => message!("page-trend-day-of-week", weekday, day = at.day()),
        _ if length_s / DAY_S <= 130 => message!("page-trend-day-of-month", month, day = at.day()),
        _ => message!("page-trend-month-of-year", month, year = at.year().to_string()),
    }
}

pub(super) fn instant(unix_s: i64) -> DateTime<Utc> {
    DateTime::from_timestamp(unix_s, 0).unwrap_or_default()
}

/// A moment as an address gives it.
pub(super) fn stamp(unix_s: i64) -> String {
    instant(unix_s).to_rfc3339_opts(SecondsFormat::Secs, true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_round_and_cover_the_data() {
        for (min, max, marks) in [
            ("0.0", "756.8", "0 200 400 600 800"),
            ("-0.03", "0.04", "-0.04 -0.02 0 0.02 0.04"),
            ("-0.2", "756.8", "0 200 400 600 800"),
            ("230", "230", "229 230 231"),
            ("11980", "12030", "11980 11990 12000 12010 12020 12030"),
        ] {
            let found = values(min.parse().unwrap(), max.parse().unwrap());
            assert_eq!(found.iter().map(Decimal::to_string).collect::<Vec<_>>().join(" "), marks);
        }
    }

    #[test]
    fn a_period_of_any_length_has_a_few_marks() {
        let lengths = std::iter::successors(Some(10), |length| Some(length * 5 / 4));
        for length_s in lengths.take_while(|length| *length < 3660 * DAY_S) {
            let count = times(&(1_800_000_001 - length_s..1_800_000_001), chrono_tz::Europe::Rome.into()).len();
            assert!((2..=10).contains(&count), "{length_s} s: {count}");
        }
    }

    #[test]
    fn times_follow_the_sites_clock_through_a_short_day() {
        let start = "2026-03-28T22:30:00Z".parse::<DateTime<chrono::Utc>>().unwrap().timestamp();
        let marks = times(&(start..start + DAY_S), chrono_tz::Europe::Rome.into());
        assert_eq!(
            marks[..3].iter().map(|(at, label)| ((at - start) / 60, label.as_str())).collect::<Vec<_>>(),
            [(30, "00:00"), (210, "04:00"), (450, "08:00")]
        );
    }
}
