//! How fast to publish. Some brokers drop what exceeds their limit, or hang up, and MQTT 3.1.1 cannot say what the limit
//! is. So the rate is halved whenever a connection ends with messages unacknowledged, and creeps up while all is well.

use std::time::Duration;

use tokio::time::Instant;

/// Messages a second. The first limit is half of this or of the rate that failed, whichever is more.
const USUAL_LIMIT: u32 = 100;
/// A limit that has grown past this is lifted.
const NO_LIMIT: u32 = 5000;
const SECOND: Duration = Duration::from_secs(1);

pub(super) struct Pace {
    /// Messages a second.
    limit: Option<u32>,
    next_turn: Instant,
    /// The start of the present second, and the messages in it.
    second: (Instant, u32),
    /// The most messages in one second since the broker last proved to have them all.
    peak: u32,
}

impl Pace {
    pub(super) fn new(now: Instant) -> Self {
        Self { limit: None, next_turn: now, second: (now, 0), peak: 0 }
    }

    /// When the next message may go out.
    pub(super) fn take_turn(&mut self, now: Instant) -> Instant {
        if now >= self.second.0 + SECOND {
            self.second = (now, 0);
        }
        self.second.1 += 1;
        self.peak = self.peak.max(self.second.1);
        let turn = self.next_turn.max(now);
        self.next_turn = turn + self.limit.map_or(Duration::ZERO, |limit| SECOND / limit);
        turn
    }

    /// How many messages go out in a second, if that is limited.
    pub(super) fn limit(&self) -> Option<u32> {
        self.limit
    }

    pub(super) fn slow_down(&mut self) {
        let failed = self.limit.unwrap_or(NO_LIMIT).min(self.peak.max(USUAL_LIMIT));
        self.limit = Some((failed / 2).max(1));
    }

    /// By a twentieth, so that the broker's limit is met again only seldom.
    pub(super) fn speed_up(&mut self) {
        self.limit = self.limit.map(|limit| limit + limit.div_ceil(20)).filter(|limit| *limit < NO_LIMIT);
        self.peak = self.second.1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_halves_at_each_loss_and_comes_back() {
        let now = Instant::now();
        let mut pace = Pace::new(now);
        assert!((0..260).all(|_| pace.take_turn(now) == now));
        let limits = [(); 9].map(|()| {
            pace.slow_down();
            pace.limit().unwrap()
        });
        assert_eq!(limits, [130, 65, 32, 16, 8, 4, 2, 1, 1]);
        assert_eq!([pace.take_turn(now), pace.take_turn(now)], [now, now + SECOND]);
        (0..200).for_each(|_| pace.speed_up());
        assert_eq!(pace.limit(), None);
    }
}
