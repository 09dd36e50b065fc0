//! Whether the load is at rest, and the commands that wait until it is.

use core::time::Duration;

use heapless::Deque;

use super::Filter;
use crate::{Instant, Signal};

/// For levels 1 to 4: the signal stays within this many half divisions for this many milliseconds.
const LEVELS: [(i64, u16); 4] = [(4, 300), (2, 500), (2, 1000), (1, 1500)];
/// The window slides by a fifth of its length at a time, which keeps 12 numbers instead of up to 1500.
const SLICES: usize = 5;
const PATIENCE: Duration = Duration::from_secs(3);

/// Judges the signal rather than the load, so that a zero or a calibration does not look like motion.
#[derive(Clone, Debug, Default)]
pub(super) struct Stability {
    past: Deque<(i32, i32), SLICES>,
    present: Option<(i32, i32)>,
    samples: u32,
}

impl Stability {
    /// Level 0 is judged as level 1: the caller overrides it, but damping still needs the truth.
    pub(super) fn push(&mut self, signal: Signal, level: u8, per_division: i64, filter: &Filter) -> bool {
        let (half_divisions, ms) = LEVELS[usize::from(level.clamp(1, 4) - 1)];
        let widen = |(low, high): (i32, i32), other: (i32, i32)| (low.min(other.0), high.max(other.1));
        let sample = (signal.0, signal.0);
        let present = widen(self.present.unwrap_or(sample), sample);
        let (low, high) = self.past.iter().copied().fold(present, widen);
        let at_rest = self.past.is_full() && 2 * (i64::from(high) - i64::from(low)) <= half_divisions * per_division;
        (self.present, self.samples) = (Some(present), self.samples + 1);
        if self.samples >= filter.samples_in(ms / SLICES as u16) {
            if self.past.is_full() {
                self.past.pop_front();
            }
            self.past.push_back(present).ok();
            (self.present, self.samples) = (None, 0);
        }
        at_rest
    }
}

/// A command that waits up to three seconds for the load to settle. A later one replaces it.
#[derive(Clone, Copy, Debug)]
pub struct Waiting<T>(Option<(T, Instant)>);

impl<T> Default for Waiting<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Waiting<T> {
    /// Starts the wait.
    pub fn start(&mut self, now: Instant, command: T) {
        self.0 = Some((command, now + PATIENCE));
    }

    /// Gives the command back once the load is stable or the time is up; the engine then does it or refuses it.
    pub fn due(&mut self, now: Instant, stable: bool) -> Option<T> {
        self.0.take_if(|(_, deadline)| stable || now >= *deadline).map(|(command, _)| command)
    }
}
