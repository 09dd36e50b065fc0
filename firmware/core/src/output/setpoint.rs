//! Compares a weight with a level, with hysteresis, a delay and a timer.

use core::time::Duration;

use crate::Instant;

/// Which side of zero is compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Polarity {
    /// The level is reached at `level` and above.
    #[default]
    Positive,
    /// At −`level` and below.
    Negative,
    /// At either.
    Both,
}

/// When a setpoint is active.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    /// In digits; 0 is never reached.
    pub level: i32,
    /// Once reached, the level is left only by going more than this far back.
    pub hysteresis: i32,
    /// Which side of zero.
    pub polarity: Polarity,
    /// A moving load changes nothing.
    pub stable_only: bool,
    /// Tenths of a second for which the level must stay reached first.
    pub delay_tenths: u16,
    /// Tenths of a second after which it drops again by itself; 0 for never.
    pub timer_tenths: u16,
}

/// The state of one setpoint.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setpoint {
    reached_at: Option<Instant>,
}

impl Setpoint {
    /// Whether it is active. Call it with every sample; with no weight it drops at once.
    pub fn update(&mut self, now: Instant, rule: &Rule, weight: Option<i32>, stable: bool) -> bool {
        let Some(weight) = weight.filter(|_| rule.level != 0) else {
            self.reached_at = None;
            return false;
        };
        if stable || !rule.stable_only {
            let compared = match rule.polarity {
                Polarity::Positive => weight,
                Polarity::Negative => weight.saturating_neg(),
                Polarity::Both => weight.saturating_abs(),
            };
            let threshold = rule.level.saturating_sub(self.reached_at.map_or(0, |_| rule.hysteresis));
            self.reached_at = self.reached_at.or(Some(now)).filter(|_| compared >= threshold);
        }
        let tenths = |tenths: u16| Duration::from_millis(u64::from(tenths) * 100);
        let active_for = self.reached_at.and_then(|since| (now - since).checked_sub(tenths(rule.delay_tenths)));
        active_for.is_some_and(|time| rule.timer_tenths == 0 || time < tenths(rule.timer_tenths))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::string::String;

    /// One weight every tenth of a second; an odd one is moving.
    fn trace(rule: Rule, weights: &[i32]) -> String {
        let mut setpoint = Setpoint::default();
        let update = |(tick, weight): (u64, &i32)| {
            setpoint.update(Instant(tick * 100_000), &rule, Some(*weight), weight % 2 == 0)
        };
        (0..).zip(weights).map(update).map(|active| if active { '#' } else { '.' }).collect()
    }

    #[test]
    fn each_option_shapes_the_output() {
        let rule = Rule { level: 100, ..Rule::default() };
        assert_eq!(trace(Rule { hysteresis: 2, ..rule }, &[99, 100, 98, 97, 99, -100]), ".##...");
        assert_eq!(trace(Rule { polarity: Polarity::Negative, ..rule }, &[100, -99, -100]), "..#");
        assert_eq!(trace(Rule { polarity: Polarity::Both, ..rule }, &[100, 0, -100]), "#.#");
        assert_eq!(trace(Rule { stable_only: true, ..rule }, &[101, 102, 1, 0]), ".##.");
        assert_eq!(trace(Rule { delay_tenths: 2, ..rule }, &[100, 100, 0, 100, 100, 100]), ".....#");
        assert_eq!(
            trace(Rule { delay_tenths: 1, timer_tenths: 2, ..rule }, &[100, 100, 100, 100, 0, 100, 100]),
            ".##...#"
        );
        assert_eq!(trace(Rule::default(), &[0, 100]), "..");
    }

    #[test]
    fn no_weight_drops_it_even_while_moving() {
        let (mut setpoint, rule) = (Setpoint::default(), Rule { level: 1, stable_only: true, ..Rule::default() });
        assert!(setpoint.update(Instant(0), &rule, Some(5), true));
        assert!(!setpoint.update(Instant(1), &rule, None, false));
    }
}
