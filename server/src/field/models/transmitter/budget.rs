//! How often a transmitter on Modbus is asked for what its live block leaves out.

use std::time::Duration;

use tokio::time::Instant;

use crate::config::InstrumentConfig;

/// On a line that its polls do not fill.
const IDLE_CHECK: Duration = Duration::from_secs(1);
const MIN_CHECK: Duration = Duration::from_secs(2);
/// With the reads that follow it, a change of decimals that gave no cue is then put right within 5 s.
const MAX_CHECK: Duration = Duration::from_secs(3);
/// A check takes up to two reads, so this keeps it under 1 % of the line.
const CYCLES_PER_CHECK: u32 = 220;
/// On a full line, what follows the load is read this often while the load stands still.
const MAX_SIDE_AGE: Duration = Duration::from_secs(20);
/// A unit that fails so many side reads in a row is taken to lack their registers, and is left alone for a while.
const MAX_SIDE_FAILURES: u8 = 2;
const SIDE_PAUSE: Duration = Duration::from_secs(600);

/// What a unit's line has time for.
#[derive(Clone, Copy)]
pub(in crate::field::models) struct LineBudget {
    /// The time between two checks of the decimals.
    pub(in crate::field::models) check: Duration,
    /// Whether the unit is to be polled as fast as its line allows.
    pub(in crate::field::models) is_racing: bool,
    /// Whether it is on a serial line, perhaps behind a gateway, and not on a port of its own.
    pub(in crate::field::models) is_serial: bool,
    is_full: bool,
    poll: Duration,
}

impl LineBudget {
    /// A unit that `flags_setup` in its status word says when its decimals can change. If it is also to be polled
    /// as fast as the line allows, the check gives way to that.
    pub(in crate::field::models) fn new(unit: &InstrumentConfig, flags_setup: bool) -> Self {
        let is_serial = !unit.line_cycle.is_zero();
        let is_full = is_serial && unit.poll <= unit.line_cycle * 5 / 4;
        let thrifty = (unit.line_cycle * CYCLES_PER_CHECK).max(MIN_CHECK);
        let check = match () {
            () if is_serial && !is_full => IDLE_CHECK,
            () if flags_setup && unit.poll.is_zero() => thrifty,
            () => thrifty.min(MAX_CHECK),
        };
        Self { check, is_racing: unit.poll.is_zero(), is_serial, is_full, poll: unit.poll }
    }

    /// The time until the next check, for a unit whose last two polls were this far `apart`. On a port of its own, only a
    /// server that cannot keep up makes polls so late. The check then gives way as far as it does on a full line.
    pub(in crate::field::models) fn check_after(&self, apart: Duration) -> Duration {
        let is_slowed = !self.is_serial && !self.is_racing && apart > self.poll * 3 / 2;
        if is_slowed { MAX_CHECK } else { self.check }
    }
}

/// A value that follows the load but takes a read of its own, like the cells' signal.
pub(in crate::field::models) struct SideRead<T> {
    budget: LineBudget,
    /// When it was last tried, and the gross digits then.
    tried: Option<(Instant, Option<i32>)>,
    value: Option<T>,
    failures: u8,
}

impl<T: Copy> SideRead<T> {
    pub(in crate::field::models) fn new(budget: LineBudget) -> Self {
        Self { budget, tried: None, value: None, failures: 0 }
    }

    /// `gross` is `None` while the unit has no weight, which is when its signal is wanted most.
    pub(in crate::field::models) fn is_due(&self, gross: Option<i32>, stable: bool) -> bool {
        let Some((at, then)) = self.tried else { return true };
        let rests_anew = gross.is_none() || stable && gross != then;
        at.elapsed()
            >= match () {
                () if self.failures >= MAX_SIDE_FAILURES => SIDE_PAUSE,
                () if !self.budget.is_full || rests_anew => self.budget.check,
                () => MAX_SIDE_AGE,
            }
    }

    pub(in crate::field::models) fn set(&mut self, gross: Option<i32>, value: Option<T>) {
        self.tried = Some((Instant::now(), gross));
        self.failures = if value.is_some() { 0 } else { self.failures.saturating_add(1) };
        self.value = value;
    }

    /// Makes it due, after a command or a change of settings.
    pub(in crate::field::models) fn forget(&mut self) {
        self.value = None;
        self.tried = self.tried.filter(|_| self.failures >= MAX_SIDE_FAILURES);
    }

    /// As last read, however the load has moved since.
    pub(in crate::field::models) fn latest(&mut self) -> Option<&mut T> {
        self.value.as_mut()
    }

    /// As last read, if that was a moment ago or under the same load. `step` is the division in digits.
    pub(in crate::field::models) fn present(&self, gross: Option<i32>, step: i32) -> Option<T> {
        let (at, then) = self.tried?;
        let same_load = gross.zip(then).is_some_and(|(now, then)| now.abs_diff(then) <= 2 * step.unsigned_abs());
        self.value.filter(|_| same_load || at.elapsed() <= MAX_CHECK.min(self.budget.check) + IDLE_CHECK)
    }
}
