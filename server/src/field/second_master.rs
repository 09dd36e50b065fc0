//! Replies that nobody here asked for. They mean that another master reads the same unit, through a gateway that
//! sends each reply to every client or on the same wire, and then any reply may be the other master's.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

/// How long one such reply keeps a unit in doubt.
const FIRST_DOUBT: Duration = Duration::from_secs(3);
/// Another within this time shows a master that keeps asking.
const MAX_INTERVAL: Duration = Duration::from_secs(30);
/// Replies closer together than this came in one piece, and count once.
const MIN_INTERVAL: Duration = Duration::from_millis(5);
/// The doubt then lasts for this many of the other master's intervals.
const INTERVALS: u32 = 3;

/// The units of one bus that have sent such replies.
#[derive(Clone, Debug, Default)]
pub(super) struct SecondMaster(Vec<Doubt>);

/// Why a unit's replies cannot be trusted.
#[derive(Clone, Debug)]
pub struct Doubt {
    unit: Arc<str>,
    heard_at: Instant,
    /// When they can be again, unless more unasked ones come.
    pub until: Instant,
    /// Whether they keep coming.
    pub repeated: bool,
}

impl SecondMaster {
    pub(super) fn heard(&mut self, unit: Arc<str>) {
        let now = Instant::now();
        self.0.retain(|doubt| now - doubt.heard_at <= MAX_INTERVAL || now < doubt.until);
        let Some(doubt) = self.0.iter_mut().find(|doubt| doubt.unit == unit) else {
            return self.0.push(Doubt { unit, heard_at: now, until: now + FIRST_DOUBT, repeated: false });
        };
        let interval = now - std::mem::replace(&mut doubt.heard_at, now);
        doubt.until = doubt.until.max(now + FIRST_DOUBT.max(interval.min(MAX_INTERVAL) * INTERVALS));
        doubt.repeated |= interval >= MIN_INTERVAL;
    }

    pub(super) fn doubt(&self, unit: &str) -> Option<&Doubt> {
        self.0.iter().find(|doubt| *doubt.unit == *unit && Instant::now() < doubt.until)
    }

    pub(super) fn doubts(&self, unit: &str) -> bool {
        self.doubt(unit).is_some()
    }
}

#[cfg(test)]
mod tests {
    use tokio::time::advance;

    use super::*;

    #[tokio::test(start_paused = true)]
    async fn the_doubt_outlasts_a_slow_masters_pauses_and_spares_other_units() {
        let mut other = SecondMaster::default();
        other.heard("silo".into());
        assert_eq!((other.doubt("silo").map(|doubt| doubt.repeated), other.doubts("tank")), (Some(false), false));
        advance(Duration::from_secs(10)).await;
        assert!(!other.doubts("silo"));
        other.heard("silo".into());
        advance(Duration::from_secs(29)).await;
        assert!(other.doubt("silo").unwrap().repeated);
        advance(Duration::from_secs(1)).await;
        assert!(!other.doubts("silo"));
    }
}
