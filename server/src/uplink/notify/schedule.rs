//! Which shifts a channel is owed a report of. Time is an argument.
//!
//! It remembers the shifts themselves, not the time of the last report, so no setting of the clock makes it report one
//! twice, or wait for a time that the clock only seemed to have reached.

use std::collections::VecDeque;

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

use crate::service::shifts::Shift;

/// A report waits this long after its shift, for the weighings that are on their way to the ledger.
const GRACE: TimeDelta = TimeDelta::seconds(5);
const MAX_REMEMBERED: usize = 100;
/// If the server was down for more whole shifts than this, none of those is reported.
const MAX_MISSED: usize = 21;

/// The latest shifts in the order in which they were met, each with whether its report has been queued.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Schedule(VecDeque<(Shift, bool)>);

impl Schedule {
    /// Adds the shifts that passed while the server was down. Those that a running clock jumps over never happened.
    pub(super) fn catch_up(&mut self, now: DateTime<Utc>, shift_at: impl Fn(DateTime<Utc>) -> Shift) {
        let Some(last_end) = self.0.iter().map(|(shift, _)| shift.to).filter(|end| *end <= now).max() else { return };
        let following = std::iter::successors(Some(shift_at(last_end)), |shift| Some(shift_at(shift.to)));
        let missed: Vec<_> = following.take_while(|shift| shift.to <= now).take(MAX_MISSED + 1).collect();
        if missed.len() <= MAX_MISSED {
            missed.into_iter().for_each(|shift| self.meet(shift));
        }
    }

    /// Notes the shift that is `running`, and gives those whose reports have fallen due.
    pub(super) fn take_due(&mut self, now: DateTime<Utc>, running: Shift) -> Vec<Shift> {
        self.meet(running);
        let mut due = Vec::new();
        for place in 0..self.0.len() {
            let (shift, is_queued) = self.0[place];
            if !is_queued && shift.to + GRACE <= now {
                due.extend(self.unreported(shift));
                self.0[place].1 = true;
            }
        }
        due
    }

    /// The parts of `shift` that no report has covered. Shifts overlap once the config has moved a boundary.
    fn unreported(&self, shift: Shift) -> Vec<Shift> {
        let mut parts = vec![shift];
        for (reported, _) in self.0.iter().filter(|(_, is_queued)| *is_queued) {
            let before = |part: Shift| Shift { to: part.to.min(reported.from), ..part };
            let after = |part: Shift| Shift { from: part.from.max(reported.to), ..part };
            parts = parts.into_iter().flat_map(|part| [before(part), after(part)]).collect();
            parts.retain(|part| part.from < part.to);
        }
        parts
    }

    fn meet(&mut self, shift: Shift) {
        if self.0.iter().all(|(known, _)| *known != shift) {
            self.0.push_back((shift, false));
            self.0.drain(..self.0.len().saturating_sub(MAX_REMEMBERED));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shifts are numbered by their hour. Each step is half past an hour, and says whether the server has just started.
    fn reported(steps: &[(i64, bool)]) -> Vec<i64> {
        let hour = |number| DateTime::UNIX_EPOCH + TimeDelta::hours(number);
        let shift_at =
            |at: DateTime<Utc>| Shift { from: hour(at.timestamp() / 3600), to: hour(at.timestamp() / 3600 + 1) };
        let mut schedule = Schedule::default();
        let mut reported = Vec::new();
        for &(number, has_started) in steps {
            let now = hour(number) + TimeDelta::minutes(30);
            if has_started {
                schedule.catch_up(now, shift_at);
            }
            reported.extend(schedule.take_due(now, shift_at(now)).iter().map(|shift| shift.from.timestamp() / 3600));
        }
        reported
    }

    #[test]
    fn each_shift_is_reported_once_across_restarts() {
        assert_eq!(reported(&[(1, true), (1, true), (2, false), (2, true), (5, true), (5, true)]), [1, 2, 3, 4]);
        assert_eq!(reported(&[(1, true), (500, true), (501, false)]), [1, 500]);
    }

    #[test]
    fn no_setting_of_the_clock_repeats_a_report_or_stops_the_later_ones() {
        assert_eq!(reported(&[(1, true), (2, false), (1, false), (2, false), (3, false)]), [1, 2]);
        assert_eq!(reported(&[(1, true), (90_000, false), (1, false), (2, false), (3, true), (4, false)]), [1, 2, 3]);
        assert_eq!(reported(&[(1, true), (4, false), (2, false), (3, false), (4, false), (5, false)]), [1, 2, 3, 4]);
    }

    #[test]
    fn a_moved_boundary_has_no_time_reported_twice() {
        let hour = |number: i64| DateTime::UNIX_EPOCH + TimeDelta::hours(number);
        let shift = |from, to| Shift { from: hour(from), to: hour(to) };
        let mut schedule = Schedule::default();
        let mut reported = Vec::new();
        for (now, from, to) in [(7, 6, 14), (15, 14, 22), (15, 6, 16), (17, 16, 22), (23, 22, 30)] {
            reported.extend(schedule.take_due(hour(now), shift(from, to)));
        }
        assert_eq!(reported, [shift(6, 14), shift(14, 16), shift(16, 22)]);
    }
}
