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

/// What one bus has heard of such replies.
#[derive(Clone, Debug, Default)]
pub(super) struct SecondMaster {
    heard_at: Option<Instant>,
    doubt: Option<Doubt>,
    /// The units that are in doubt while it is not `repeated`. After that all are, as the other master may turn to any.
    units: Vec<Arc<str>>,
}

/// Why a unit's replies cannot be trusted.
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    /// When they can be again, unless more unasked ones come.
    pub until: Instant,
    /// Whether they keep coming.
    pub repeated: bool,
}

impl SecondMaster {
    pub(super) fn heard(&mut self, unit: Arc<str>) {
        let now = Instant::now();
        let interval = self.heard_at.replace(now).map(|before| now - before).filter(|each| *each <= MAX_INTERVAL);
        let standing = self.doubt.filter(|doubt| now < doubt.until);
        let until = now + FIRST_DOUBT.max(interval.unwrap_or_default() * INTERVALS);
        self.doubt = Some(Doubt {
            until: standing.map_or(until, |doubt| doubt.until.max(until)),
            repeated: standing.is_some_and(|doubt| doubt.repeated) || interval >= Some(MIN_INTERVAL),
        });
        self.units.retain(|each| standing.is_some() && *each != unit);
        self.units.push(unit);
    }

    pub(super) fn doubt(&self, unit: &str) -> Option<Doubt> {
        let is_meant = |doubt: &Doubt| doubt.repeated || self.units.iter().any(|each| **each == *unit);
        self.doubt.filter(|doubt| Instant::now() < doubt.until).filter(is_meant)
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
    async fn the_doubt_outlasts_a_slow_masters_pauses_and_then_takes_in_the_whole_line() {
        let mut other = SecondMaster::default();
        other.heard("silo".into());
        assert_eq!((other.doubt("silo").map(|doubt| doubt.repeated), other.doubts("tank")), (Some(false), false));
        advance(Duration::from_secs(10)).await;
        assert!(!other.doubts("silo"));
        other.heard("silo".into());
        advance(Duration::from_secs(29)).await;
        assert!(other.doubt("tank").unwrap().repeated);
        advance(Duration::from_secs(1)).await;
        assert!(!other.doubts("silo"));
    }
}
