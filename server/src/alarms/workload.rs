//! Tells a server that cannot keep up with its polls from lines that are merely slow.

use std::time::{Duration, Instant};

use crate::plant::Polls;
use crate::text::Message;

const WINDOW: Duration = Duration::from_secs(10);
/// A slow line makes its units miss polls too, but leaves the server on time.
const MIN_LAG: Duration = Duration::from_millis(20);
/// Any machine can make this many. If it is late with fewer, another program is to blame.
const MIN_POLLS_DUE: u64 = 10_000;
const MIN_PERCENT_MADE: u64 = 95;

/// The counts of all units at the start of the present window.
#[derive(Default)]
pub(super) struct Workload(Option<(Instant, Polls)>);

impl Workload {
    /// At the end of each window, gives the alarm's detail, or `Some(None)` if the server has kept up.
    pub(super) fn judge(&mut self, now: Instant, all: Polls, lag: Duration) -> Option<Option<Message>> {
        let (began, before) = *self.0.get_or_insert((now, all));
        if now - began < WINDOW {
            return None;
        }
        self.0 = Some((now, all));
        let made = all.readings.saturating_sub(before.readings);
        let due = made + all.missed.saturating_sub(before.missed);
        let percent = made * 100 / due.max(1);
        let is_behind = due >= MIN_POLLS_DUE && percent < MIN_PERCENT_MADE && lag >= MIN_LAG;
        Some(is_behind.then(|| message!("alarm-server-behind", percent)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_many_missed_polls_on_a_late_thread_are_the_servers_fault() {
        let start = Instant::now();
        for (readings, missed, lag_ms, percent) in
            [(60_000, 40_000, 50, Some(60)), (60_000, 40_000, 1, None), (99_000, 1000, 50, None), (60, 40, 50, None)]
        {
            let mut workload = Workload::default();
            let lag = Duration::from_millis(lag_ms);
            assert_eq!(workload.judge(start, Polls::default(), lag), None);
            let verdict = workload.judge(start + WINDOW, Polls { readings, missed, failed: 0 }, lag);
            assert_eq!(verdict, Some(percent.map(|percent| message!("alarm-server-behind", percent))));
        }
    }
}
