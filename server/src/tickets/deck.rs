//! Follows the loads that come onto a weighbridge and leave it, from its readings.

use std::time::Duration;

use chrono::Utc;
use rust_decimal::Decimal;
use tokio::time::Instant;

use super::entries::Left;
use crate::config::tickets::TicketRules;
use crate::field::{Reading, State};
use crate::storage::stamp;

/// The usual minimum of a scale for trade, in divisions.
const MINIMUM_DIVISIONS: i64 = 20;
/// Unless the config says otherwise, the scale is empty below this part of its load, so that mud does not block it.
const EMPTY_PARTS: i64 = 50;
/// A shorter load that never rested is the deck ringing out, not a vehicle.
const MIN_CROSSING: Duration = Duration::from_secs(1);
/// Where readings have no stability flag, the value must stand still for this long.
const STILL_FOR: Duration = Duration::from_secs(1);

/// The least weight of a pass. Where the scale does not tell its division, the last digit of `shown` stands for it.
pub(super) fn minimum(rules: &TicketRules, division: Option<Decimal>, shown: Decimal) -> Decimal {
    let usual = division.unwrap_or(Decimal::new(1, shown.scale())) * Decimal::from(MINIMUM_DIVISIONS);
    rules.minimum.unwrap_or(usual.max(rules.empty_below.unwrap_or_default() * Decimal::TWO))
}

/// The whole load on the scale. A net weight is that only while no tare is known to be set.
pub(super) fn gross(reading: &Reading) -> Option<Decimal> {
    reading.gross.or(reading.net.filter(|_| reading.tared != Some(true)))
}

#[derive(Default)]
pub(super) struct Deck {
    load: Option<Load>,
    /// The level below which the last load counted as gone.
    emptied_below: Decimal,
    unchanged: Option<(Instant, Decimal)>,
}

struct Load {
    since: Instant,
    seen: Left,
}

impl Load {
    fn arriving(since: Instant, unit: &str) -> Self {
        Self { since, seen: Left { unit: unit.into(), arrived_at: Some(stamp(Utc::now())), ..Left::default() } }
    }
}

impl Deck {
    /// A deck whose load has been weighed, and has not been seen to leave.
    pub(super) fn holding(weight: Decimal, unit: String) -> Self {
        let seen = Left { weight: Some(weight), peak: weight, unit, ..Left::default() };
        Self { load: Some(Load { since: Instant::now(), seen }), ..Self::default() }
    }

    /// Takes a reading in `unit`, and gives the load that has left with it.
    pub(super) fn take(
        &mut self,
        at: Instant,
        reading: &Reading,
        unit: &str,
        rules: &TicketRules,
        division: Option<Decimal>,
    ) -> Option<Left> {
        if reading.state == State::Overload {
            self.load.get_or_insert_with(|| Load::arriving(at, unit)).seen.over_range = true;
            return None;
        }
        let weight = gross(reading)?;
        let minimum = minimum(rules, division, weight);
        let still_since = self.unchanged.filter(|(_, then)| *then == weight).map_or(at, |(since, _)| since);
        self.unchanged = Some((still_since, weight));
        let rests = reading.stable.unwrap_or(at - still_since >= STILL_FOR);

        // While the last load's reading still falls, it can be above the minimum and yet be no new load.
        let arrives = weight >= minimum && (rests || weight >= self.emptied_below * Decimal::TWO);
        if self.load.is_none() && arrives {
            self.load = Some(Load::arriving(at, unit));
        }
        let seen = &mut self.load.as_mut()?.seen;
        if seen.unit != unit {
            *seen = Left { unit: unit.into(), arrived_at: seen.arrived_at.take(), ..Left::default() };
        }
        seen.peak = seen.peak.max(weight);
        seen.weight = seen.weight.max(rests.then_some(weight).filter(|weight| *weight >= minimum));

        let usual_empty = (minimum / Decimal::TWO).max(seen.peak / Decimal::from(EMPTY_PARTS));
        let empty_below = rules.empty_below.unwrap_or(usual_empty);
        let load = self.load.take_if(|_| weight < empty_below)?;
        let was_vehicle =
            load.seen.weight.is_some() || load.seen.arrived_at.is_none() || at - load.since >= MIN_CROSSING;
        if was_vehicle {
            self.emptied_below = empty_below;
        }
        was_vehicle.then_some(load.seen)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each word is a gross weight, then `~` if it moves. They come 300 ms apart. A load that never rested is `~PEAK`.
    fn left(rules: TicketRules, script: &str) -> Vec<String> {
        let mut deck = Deck::default();
        let start = Instant::now();
        let take = |(step, word): (u32, &str)| {
            let gross = word.trim_end_matches('~').parse().ok();
            let reading = Reading { gross, stable: Some(!word.ends_with('~')), ..Reading::default() };
            let left = deck.take(start + Duration::from_millis(300) * step, &reading, "kg", &rules, None)?;
            Some(left.weight.map_or(format!("~{}", left.peak), |weight| weight.to_string()))
        };
        (0..).zip(script.split(' ')).filter_map(take).collect()
    }

    #[test]
    fn each_vehicle_is_one_load_whether_it_stops_or_not() {
        let usual = TicketRules::default();
        assert_eq!(left(usual, "0 5000~ 31000~ 30000 14000 0 900~ 9000~ 9100~ 9000~ 800~ 0"), ["30000", "~9100"]);
        assert_eq!(left(usual, "30000 -3000~ 1500~ -500~ 0"), ["30000"], "a ringing deck");
        assert_eq!(left(usual, "30000 500~ 400~ 300~ 200~ 100~ 50~ 0"), ["30000"], "a slow filter");
        assert_eq!(left(usual, "30000 60~ 60 12000 60~ 60"), ["30000", "12000"], "mud");
        assert_eq!(left(usual, "21 19 21 19 none 21"), [""; 0], "a load about the minimum");
    }

    #[test]
    fn a_configured_empty_level_is_kept_to() {
        let strict = TicketRules { empty_below: Some(40.into()), ..TicketRules::default() };
        assert_eq!(left(strict, "30000 60 12000 20 60 20"), ["30000"]);
    }

    #[test]
    fn a_load_that_overloads_the_scale_is_marked() {
        let mut deck = Deck::holding(59940.into(), "kg".into());
        let mut take = |reading: Reading| deck.take(Instant::now(), &reading, "kg", &TicketRules::default(), None);
        assert_eq!(take(Reading::invalid(State::Overload, None)), None);
        assert!(take(Reading { gross: Some(0.into()), ..Reading::default() }).unwrap().over_range);
    }

    #[test]
    fn a_tare_does_not_empty_the_scale() {
        let mut deck = Deck::holding(900.into(), "kg".into());
        let mut take = |tared| {
            let reading = Reading { net: Some(0.into()), tared: Some(tared), ..Reading::default() };
            deck.take(Instant::now(), &reading, "kg", &TicketRules::default(), None).is_some()
        };
        assert_eq!([take(true), take(false)], [false, true]);
    }
}
