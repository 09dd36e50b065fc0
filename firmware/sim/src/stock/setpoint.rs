//! A load compared with a setpoint, with hysteresis, a delay and a timer.

use std::time::Duration;

use stadera_core::Instant;

use super::scale::{Scale, State, View};

/// Loads are in millionths, and times in tenths of a second.
#[derive(Clone, Copy, Default)]
pub(super) struct Rule {
    /// 0 is never reached.
    pub(super) level: i64,
    pub(super) hysteresis: i64,
    pub(super) delay: i64,
    /// 0 leaves it active for as long as the load stays.
    pub(super) timer: i64,
    /// 0 for positive loads, 1 for negative ones, and 2 for both.
    pub(super) polarity: i64,
    /// `None` is active whenever there is a valid weight.
    pub(super) source: Option<View>,
    pub(super) stable_only: bool,
    pub(super) closed_at_rest: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Setpoint {
    pub(super) rule: Rule,
    /// A master has switched it on.
    pub(super) forced: bool,
    reached_at: Option<Instant>,
    active: bool,
}

impl Setpoint {
    /// Says whether it is active at this load.
    pub(super) fn compare(&mut self, now: Instant, load: i64) -> bool {
        let rule = &self.rule;
        let load = match rule.polarity {
            0 => load,
            1 => -load,
            _ => load.abs(),
        };
        let level = rule.level - if self.reached_at.is_some() { rule.hysteresis } else { 0 };
        self.reached_at = (rule.level != 0 && load >= level).then(|| self.reached_at.unwrap_or(now));
        let after = |since: Instant, tenths: i64| now >= since + Duration::from_millis(tenths.unsigned_abs() * 100);
        let has_run_out = |since| rule.timer != 0 && after(since, rule.delay + rule.timer);
        self.reached_at.is_some_and(|since| after(since, rule.delay) && !has_run_out(since))
    }

    /// Works as a transmitter's output does.
    pub(super) fn follow(&mut self, now: Instant, scale: &Scale) {
        self.active = match self.rule.source {
            _ if scale.state != State::Valid => false,
            None => true,
            Some(_) if self.rule.stable_only && !scale.stable => self.active,
            Some(view) => self.compare(now, scale.value(view)),
        };
    }

    /// Bit *n* is set while output *n* + 1 is closed.
    pub(super) fn contacts(outputs: &[Self; 2]) -> u8 {
        let [first, second] = outputs.map(|output| (output.active || output.forced) != output.rule.closed_at_rest);
        u8::from(first) | u8::from(second) << 1
    }
}
