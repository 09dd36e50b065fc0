//! Smoothing: a moving average of the signal, then two ways of calming what the display shows.
//!
//! Time here is counted in samples, so that a host which falls behind delays the result and never changes it.

use heapless::Deque;

use crate::Signal;

/// The longest average of any model.
pub const MAX_AVERAGE: usize = 50;

/// How the signal is sampled and smoothed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    /// Time between samples.
    pub period_ms: u16,
    /// How many samples are averaged, up to [`MAX_AVERAGE`]; 0 counts as 1.
    pub average: u8,
    /// How long a step back by one division must last before it shows.
    pub monotony_ms: u16,
    /// The longest time between the two ends of a swing that is damped.
    pub swing_ms: u16,
    /// The widest swing that is damped, in divisions from end to end.
    pub swing_divisions: u8,
}

impl Filter {
    /// A moving average and nothing else.
    pub const fn average(period_ms: u16, average: u8) -> Self {
        Self { period_ms, average, monotony_ms: 0, swing_ms: 0, swing_divisions: 0 }
    }

    pub(super) fn samples_in(&self, ms: u16) -> u32 {
        u32::from(ms.div_ceil(self.period_ms.max(1)))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Average {
    samples: Deque<i32, MAX_AVERAGE>,
    sum: i64,
}

impl Average {
    pub(super) fn push(&mut self, signal: Signal, filter: &Filter) -> Signal {
        while self.samples.len() >= usize::from(filter.average).clamp(1, MAX_AVERAGE) {
            self.sum -= self.samples.pop_front().map_or(0, i64::from);
        }
        self.samples.push_back(signal.0).ok();
        self.sum += i64::from(signal.0);
        Signal(self.sum.div_euclid(self.samples.len() as i64) as i32)
    }
}

/// Shows the middle of a load that swings to and fro, as one does on a hook.
#[derive(Clone, Debug, Default)]
pub(super) struct Swing {
    rising: bool,
    furthest: i64,
    ends: [i64; 2],
    turns: u8,
    samples_since_turn: u32,
}

impl Swing {
    /// The overshoot of a step turns twice, and must not be taken for a swing.
    const TURNS_NEEDED: u8 = 3;

    pub(super) fn push(&mut self, load: i64, division: i64, filter: &Filter) {
        let onward = if self.rising { load - self.furthest } else { self.furthest - load };
        self.samples_since_turn = self.samples_since_turn.saturating_add(1);
        if onward < -division {
            self.ends[usize::from(self.rising)] = self.furthest;
            (self.rising, self.turns, self.samples_since_turn) = (!self.rising, self.turns.saturating_add(1), 0);
        }
        if !(-division..0).contains(&onward) {
            self.furthest = load;
        }
        let [low, high] = self.ends;
        let escaped = self.turns >= 2 && !(low - division..=high + division).contains(&load);
        if escaped || self.samples_since_turn >= filter.samples_in(filter.swing_ms) {
            self.turns = 0;
        }
    }

    pub(super) fn middle(&self, division: i64, filter: &Filter) -> Option<i64> {
        let [low, high] = self.ends;
        let narrow = high - low <= i64::from(filter.swing_divisions) * division;
        (self.turns >= Self::TURNS_NEEDED && narrow).then_some((low + high) / 2)
    }
}

/// Keeps the last digit from flickering between two neighbours.
#[derive(Clone, Debug, Default)]
pub(super) struct Monotony {
    shown: i32,
    direction: i32,
    samples_waited: u32,
}

impl Monotony {
    pub(super) fn push(&mut self, value: i32, step: i32, filter: &Filter) -> i32 {
        let change = value - self.shown;
        let steps_back = change != 0 && change == -self.direction * step;
        self.samples_waited = if steps_back { self.samples_waited + 1 } else { 0 };
        if change != 0 && (!steps_back || self.samples_waited > filter.samples_in(filter.monotony_ms)) {
            *self = Self { shown: value, direction: change.signum(), samples_waited: 0 };
        }
        self.shown
    }
}
