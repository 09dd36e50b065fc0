//! When a stream of readings makes a process weighing.

use std::time::Duration;

use rust_decimal::Decimal;
use tokio::time::Instant;

use crate::field::{Reading, Weighed};

/// Where frames have no stability flag, the value must stand still for this long.
const STILL_FOR: Duration = Duration::from_secs(1);

/// Watches one scale's readings.
pub(super) struct Capture {
    auto_above: Option<Decimal>,
    /// False from the start, so that a restart does not weigh the load on the scale a second time.
    armed: bool,
    unchanged: Option<(Instant, Option<Decimal>)>,
    /// The latest reading, if it is at rest and a weight.
    pub(super) at_rest: Option<Weighed>,
    /// An automatic weighing that waits to be recorded.
    pub(super) due: Option<Weighed>,
}

impl Capture {
    pub(super) fn new(auto_above: Option<Decimal>) -> Self {
        Self { auto_above, armed: false, unchanged: None, at_rest: None, due: None }
    }

    pub(super) fn take(&mut self, at: Instant, reading: &Reading) {
        let load = reading.net.or(reading.gross).filter(|_| reading.state == crate::field::State::Ok);
        let (since, _) = *self.unchanged.insert(self.unchanged.filter(|(_, then)| *then == load).unwrap_or((at, load)));
        let rests = load.is_some() && reading.stable.unwrap_or_else(|| at - since >= STILL_FOR);
        self.at_rest = rests.then(|| {
            let Reading { net, gross, .. } = *reading;
            Weighed { alibi_id: None, net, gross, tare: gross.zip(net).map(|(gross, net)| gross - net) }
        });
        match load.zip(self.auto_above) {
            // Half the threshold, so that a load which hovers around it is weighed once.
            Some((load, above)) if load + load < above => self.armed = true,
            Some((load, above)) if load > above && rests && self.armed => {
                (self.armed, self.due) = (false, self.at_rest)
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(net: i32, stable: Option<bool>) -> Reading {
        Reading { net: Some(net.into()), stable, ..Reading::default() }
    }

    #[test]
    fn each_load_is_weighed_once_and_the_one_found_at_the_start_not_at_all() {
        let mut capture = Capture::new(Some(100.into()));
        let loads = [
            (500, true),
            (0, true),
            (300, false),
            (320, true),
            (321, true),
            (99, true),
            (101, true),
            (49, false),
            (200, true),
        ];
        let weighed = loads.into_iter().filter_map(|(net, stable)| {
            capture.take(Instant::now(), &load(net, Some(stable)));
            capture.due.take()?.net
        });
        assert_eq!(weighed.collect::<Vec<_>>(), [320.into(), 200.into()]);
    }

    #[test]
    fn with_no_flag_a_load_rests_once_it_has_stood_still() {
        let (mut capture, start) = (Capture::new(None), Instant::now());
        for (ms, net, rests) in [(0, 5, false), (900, 6, false), (1800, 6, false), (1900, 6, true), (2000, 7, false)] {
            capture.take(start + Duration::from_millis(ms), &load(net, None));
            assert_eq!(capture.at_rest.is_some(), rests, "at {ms} ms");
        }
    }
}
