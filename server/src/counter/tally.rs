//! Works out from a counter's successive counts how much it has counted.
//!
//! A step can be plain counting in either direction, a roll-over of the digits, or a reset. Of the readings that the
//! counter's top speed allows, the one nearest to its last speed is taken. With none, or two close ones, it says so.

use std::time::Duration;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stadera_wire::ce1::Digits;
use tokio::time::Instant;

use crate::config::InstrumentConfig;

/// How much later than its count a frame may arrive.
const JITTER: Duration = Duration::from_millis(250);
/// A reading of a step is clearly the best if it misses the expected step by under a third of what the next does.
const CLEAR_MARGIN: u8 = 3;
/// Readings of a step that differ by no more digits than this are not worth a doubt.
const TRIFLE_DIGITS: u8 = 20;
/// A counter whose `max_rate` is set too low would otherwise fill the audit log.
const DOUBT_PERIOD: Duration = Duration::from_secs(60);

/// What a counter has counted since the server first read it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Count")]
pub struct Total {
    /// Its first count, and all that it has counted since.
    pub value: Decimal,
    /// When it was first read.
    pub since: DateTime<Utc>,
    /// How many steps could not be explained for certain. Doubts of up to 20 digits are not counted.
    pub uncertain: u64,
}

pub(super) struct Rules {
    /// The most that the value changes in a second.
    rate: Decimal,
    /// The least step of the value.
    step: Decimal,
    /// The values after which the digits repeat: upwards, and downwards, where the sign takes a place.
    spans: [Decimal; 2],
    /// In a longer silence a reset can pass unseen.
    gap: Duration,
}

impl Rules {
    pub(super) fn of(unit: &InstrumentConfig) -> Self {
        let value = |digits: i64| Decimal::new(digits, unit.decimals.unwrap_or(0).into());
        let span = if unit.digits == Digits::FiveLow { 100_000 } else { 1_000_000 };
        let (rate, step) = (value(unit.max_rate.into()), value(unit.digits.step().into()));
        Self { rate, step, spans: [value(span), value(span / 10)], gap: unit.age_limit * 2 }
    }
}

/// It is stored as JSON, so its fields keep their names.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Tally {
    pub(super) total: Option<Total>,
    last: Decimal,
    /// When the count last changed. After a restart it stands in for the time of the last reading.
    changed_at: DateTime<Utc>,
    /// The last reading's time, and the change in a second that led to it.
    #[serde(skip)]
    motion: Option<(Instant, Decimal)>,
    #[serde(skip)]
    doubted_at: Option<Instant>,
}

impl Tally {
    /// Takes a count, which follows a command that set it to `preset`, and gives a doubt for the audit log.
    pub(super) fn take(
        &mut self,
        rules: &Rules,
        now: (Instant, DateTime<Utc>),
        count: Decimal,
        preset: Option<Decimal>,
    ) -> Option<String> {
        let (at, wall) = now;
        let last = std::mem::replace(&mut self.last, count);
        let (elapsed, speed) = self
            .motion
            .map_or(((wall - self.changed_at).to_std().unwrap_or_default(), Decimal::ZERO), |(then, speed)| {
                (at - then, speed)
            });
        let (gain, doubt) = match (&self.total, preset) {
            (None, _) => (count, None),
            (_, Some(preset)) => (count - preset, None),
            _ => explain(rules, [last, count], elapsed, speed),
        };
        let measured = gain.checked_div(seconds(elapsed)).filter(|_| self.total.is_some());
        self.motion = Some((at, measured.unwrap_or_default().clamp(-rules.rate, rules.rate)));
        if last != count || self.total.is_none() {
            self.changed_at = wall;
        }
        let total = self.total.get_or_insert(Total { value: Decimal::ZERO, since: wall, uncertain: 0 });
        let decimals = total.value.scale().max(count.scale());
        total.value += gain;
        total.value.rescale(decimals);
        total.uncertain += u64::from(doubt.is_some());
        let doubt = doubt.filter(|_| self.doubted_at.is_none_or(|then| at - then >= DOUBT_PERIOD))?;
        self.doubted_at = Some(at);
        Some(format!("The count went from {last} to {count} in {} s: {doubt}", seconds(elapsed).round_dp(1)))
    }
}

/// What was counted between two readings, and why that is in doubt, if it is.
fn explain(
    rules: &Rules,
    [last, count]: [Decimal; 2],
    elapsed: Duration,
    speed: Decimal,
) -> (Decimal, Option<&'static str>) {
    let (direct, reach) = (count - last, rules.rate * seconds(elapsed + JITTER) + rules.step);
    let expected = if elapsed > rules.gap { Decimal::ZERO } else { speed * seconds(elapsed) };
    let span = rules.spans[usize::from(last.min(count) < Decimal::ZERO)];
    let rolled =
        (last * count >= Decimal::ZERO).then(|| if direct > Decimal::ZERO { direct - span } else { direct + span });
    // So near the end of the digits, a count that goes on from zero has far more often rolled over than been reset.
    let at_the_end =
        (span - last.abs()) * Decimal::ONE_HUNDRED <= span && rolled.is_some_and(|gain| gain.abs() <= reach);
    let one_on = rolled.is_some_and(|gain| gain.abs() == rules.step);
    let reset = (count.abs() < last.abs() && (count.is_zero() && !one_on || !at_the_end)).then_some(count);
    let mut gains: Vec<_> =
        [Some(direct), reset, rolled].into_iter().flatten().filter(|gain| gain.abs() <= reach).collect();
    let miss = |gain: &Decimal| (gain - expected).abs();
    gains.sort_by_key(miss);
    match gains[..] {
        [] => (
            Decimal::ZERO,
            Some(
                "no counting, reset or roll-over explains that, so the total leaves it out. If the counter is that fast, raise max_rate",
            ),
        ),
        [best, ..] if elapsed > rules.gap && !direct.is_zero() && count.abs() <= reach => {
            (best, Some("the counter was not read meanwhile, and a reset may have gone unseen"))
        }
        [best, ..] if elapsed > rules.gap && best < Decimal::ZERO => {
            (best, Some("the counter was not read meanwhile, and a power cut may have taken its last counts"))
        }
        [best, next, ..]
            if miss(&best) * Decimal::from(CLEAR_MARGIN) > miss(&next)
                && (best - next).abs() > rules.step * Decimal::from(TRIFLE_DIGITS) =>
        {
            (best, Some("that can be read in two ways, and the total takes the likelier"))
        }
        [best, ..] => (best, None),
    }
}

fn seconds(time: Duration) -> Decimal {
    Decimal::new(i64::try_from(time.as_millis()).unwrap_or(i64::MAX), 3)
}

#[cfg(test)]
mod tests {
    use stadera_wire::{Model, Protocol};

    use super::*;

    const POLL: Duration = Duration::from_millis(100);

    /// The total and the number of doubts after counts at these polls, in five-low mode.
    fn tally(counts: impl IntoIterator<Item = (u32, i64, Option<i64>)>) -> (i64, u64) {
        let unit = InstrumentConfig::new("c".into(), Model::Ce1, Protocol::Request3, "line".into(), 1);
        let rules = Rules::of(&InstrumentConfig { digits: Digits::FiveLow, ..unit });
        let (mut tally, start) = (Tally::default(), Instant::now());
        for (poll, count, preset) in counts {
            tally.take(
                &rules,
                (start + POLL * poll, DateTime::UNIX_EPOCH + POLL * poll),
                count.into(),
                preset.map(Decimal::from),
            );
        }
        tally.total.map(|total| (total.value.try_into().unwrap(), total.uncertain)).unwrap()
    }

    fn polled(counts: &[i64]) -> (i64, u64) {
        tally((0..).zip(counts).map(|(poll, count)| (poll, *count, None)))
    }

    #[test]
    fn counting_goes_both_ways_and_through_zero() {
        assert_eq!(polled(&[0, 100, 200, 210, 170, 120, 60, 0, -60, -100]), (-100, 0));
    }

    #[test]
    fn a_reset_keeps_what_was_counted() {
        assert_eq!(polled(&[5000, 5100, 5200, 40, 140]), (5340, 0));
        assert_eq!(polled(&[150, 150, 0, 0, 30]), (180, 0));
        assert_eq!(polled(&[99_990, 99_990, 0]), (99_990, 0));
    }

    #[test]
    fn five_digits_roll_over_in_both_directions_and_signs() {
        assert_eq!(polled(&[99_750, 99_850, 99_950, 50, 150]), (100_150, 0));
        assert_eq!(polled(&[99_750, 99_850, 99_950, 50, 60, 99_980]), (99_980, 0));
        assert_eq!(polled(&[99_900, 99_900, 150]), (100_150, 0));
        assert_eq!(polled(&[99_999, 99_999, 0]), (100_000, 0));
        assert_eq!(polled(&[-9750, -9850, -9950, -50]), (-10_050, 0));
    }

    #[test]
    fn a_jump_is_left_out_and_flagged_unless_a_command_made_it() {
        assert_eq!(polled(&[100, 200, 50_000, 50_100]), (300, 1));
        assert_eq!(tally([(0, 200, None), (1, 50_010, Some(50_000)), (2, 50_100, None)]), (300, 0));
    }

    #[test]
    fn a_step_with_two_readings_is_flagged() {
        assert_eq!(polled(&[100, 100, 40]), (140, 1));
    }

    #[test]
    fn lost_frames_lose_no_count_and_a_long_gap_is_flagged_only_if_the_count_moved() {
        assert_eq!(tally([(0, 100, None), (15, 3000, None)]), (3000, 0));
        assert_eq!(tally([(0, 100, None), (600, 100, None)]), (100, 0));
        assert_eq!(tally([(0, 100, None), (600, 3000, None)]), (3000, 1));
        assert_eq!(tally([(0, 50_000, None), (50, 44_100, None)]), (44_100, 1));
    }
}
