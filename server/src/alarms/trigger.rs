//! Delay and deadband, which keep a value that hovers at a level from chattering.

use std::time::{Duration, Instant};

use rust_decimal::Decimal;

/// Turns on once its condition has held for a delay, and off as soon as the condition is clearly gone.
#[derive(Clone, Copy, Debug)]
pub struct Trigger {
    delay: Duration,
    on: bool,
    since: Option<Instant>,
}

impl Trigger {
    /// `on` is the state to resume from, so that a restart does not clear a standing alarm and raise it anew.
    pub fn new(delay: Duration, on: bool) -> Self {
        Self { delay, on, since: None }
    }

    /// Whether it is on.
    pub fn is_on(&self) -> bool {
        self.on
    }

    /// Follows a plain condition, and tells whether it is on now.
    pub fn follow(&mut self, holds: bool, now: Instant) -> bool {
        self.since = holds.then(|| self.since.unwrap_or(now));
        self.on = self.since.is_some_and(|since| self.on || now.duration_since(since) >= self.delay);
        self.on
    }

    /// On above `level`; off again at `level - deadband` or below.
    pub fn above(&mut self, value: Decimal, level: Decimal, deadband: Decimal, now: Instant) -> bool {
        self.follow(value > if self.on { level - deadband } else { level }, now)
    }

    /// On below `level`; off again at `level + deadband` or above.
    pub fn below(&mut self, value: Decimal, level: Decimal, deadband: Decimal, now: Instant) -> bool {
        self.above(-value, -level, deadband, now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_needs_its_delay_to_rise_and_its_deadband_to_clear() {
        let start = Instant::now();
        let [mut high, mut low] = [Trigger::new(Duration::from_secs(2), false); 2];
        let values = [101, 101, 100, 101, 101, 101, 96, 95, 101];
        let on = [false, false, false, false, false, true, true, false, false];
        for (second, (value, on)) in (0..).zip(values.into_iter().zip(on)) {
            let now = start + Duration::from_secs(second);
            assert_eq!(high.above(value.into(), 100.into(), 5.into(), now), on, "second {second}");
            assert_eq!(low.below((200 - value).into(), 100.into(), 5.into(), now), on, "second {second}");
        }
    }
}
