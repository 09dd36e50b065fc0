//! Time that has passed, whatever is done to the clock.
//!
//! While the process runs, that is its monotonic clock. Across a restart it is the longest of what the machine's
//! uptime, the wall clock and this process's age say, so a time limit can then end early but cannot be stretched.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

/// The wall clock has been set if it differs from the monotonic one by this much.
const STEP: TimeDelta = TimeDelta::seconds(2);
/// A stored mark is renewed this often, which bounds what a reboot with a wrong clock can forget.
const RENEW_EVERY: Duration = Duration::from_secs(300);

/// This process.
struct Run {
    id: u64,
    /// Empty where the system does not tell one boot from another.
    boot: String,
    started: Instant,
    uptime_at_start: Duration,
}

static RUN: LazyLock<Run> = LazyLock::new(|| {
    let read = |path| std::fs::read_to_string(path).ok();
    let uptime =
        read("/proc/uptime").and_then(|text| Duration::try_from_secs_f64(text.split(' ').next()?.parse().ok()?).ok());
    let boot = uptime.and(read("/proc/sys/kernel/random/boot_id")).unwrap_or_default();
    Run {
        id: fastrand::u64(..),
        boot: boot.trim().into(),
        started: Instant::now(),
        uptime_at_start: uptime.unwrap_or_default(),
    }
});

/// A moment that can be stored, and from which time is then counted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Mark {
    /// What the wall clock said, rightly or not.
    pub(crate) at: DateTime<Utc>,
    run: u64,
    boot: String,
    uptime_ms: u64,
}

impl Mark {
    pub(crate) fn now() -> Self {
        Self::new(Utc::now())
    }

    /// The present moment, at which the wall clock has just been read as `at`.
    pub(crate) fn new(at: DateTime<Utc>) -> Self {
        let uptime = RUN.uptime_at_start + RUN.started.elapsed();
        Self { at, run: RUN.id, boot: RUN.boot.clone(), uptime_ms: uptime.as_millis() as u64 }
    }

    /// How long ago it was.
    pub(crate) fn elapsed(&self) -> Duration {
        self.until(&Self::now(), RUN.started.elapsed())
    }

    fn until(&self, now: &Self, process_age: Duration) -> Duration {
        let by_uptime = Duration::from_millis(now.uptime_ms.saturating_sub(self.uptime_ms));
        let by_clock = (now.at - self.at).to_std().unwrap_or_default();
        let same_boot = !self.boot.is_empty() && self.boot == now.boot;
        match (self.run == now.run, same_boot) {
            (true, _) => by_uptime,
            (false, true) => by_uptime.max(by_clock),
            (false, false) => process_age.max(by_clock),
        }
    }

    /// What the wall clock would say now, had nobody set it since. Time limits set at this mark compare with it.
    pub(crate) fn reckon(&self) -> DateTime<Utc> {
        let elapsed = TimeDelta::from_std(self.elapsed()).ok();
        elapsed.and_then(|elapsed| self.at.checked_add_signed(elapsed)).unwrap_or(DateTime::<Utc>::MAX_UTC)
    }

    /// What to add to a time limit that was set at this mark, so that it ends as before when counted from `now`.
    pub(crate) fn shift_to(&self, now: &Self) -> TimeDelta {
        now.at - self.reckon()
    }

    /// Whether time limits that rest on it should be moved to a new mark, and stored again.
    pub(crate) fn is_outdated(&self, now: &Self) -> bool {
        self.run != now.run || self.shift_to(now).abs() >= STEP || self.elapsed() >= RENEW_EVERY
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_setting_of_the_clock_stretches_the_time_that_passed() {
        const YEAR_S: i64 = 365 * 86_400;
        let mark = |at_s, run, boot: &str, uptime_s: u64| Mark {
            at: DateTime::from_timestamp(50 * YEAR_S + at_s, 0).unwrap(),
            run,
            boot: boot.into(),
            uptime_ms: uptime_s * 1000,
        };
        for (now, elapsed_s) in [
            (mark(-10 * YEAR_S, 1, "a", 160), 60),
            (mark(10 * YEAR_S, 1, "a", 160), 60),
            (mark(-10 * YEAR_S, 2, "a", 160), 60),
            (mark(3600, 2, "b", 30), 3600),
            (mark(-10 * YEAR_S, 2, "b", 30), 5),
        ] {
            assert_eq!(mark(0, 1, "a", 100).until(&now, Duration::from_secs(5)).as_secs(), elapsed_s, "{now:?}");
        }
    }
}
