//! Turns keys going down and up into gestures: taps, long presses and chords.

use core::time::Duration;

use crate::Instant;

const TICK: Duration = Duration::from_millis(100);
/// A press that ends before this many seconds is a tap.
const TAP_SECONDS: u16 = 2;

/// What the fingers did. Keys are bits, with the leftmost key lowest, so a chord is several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// Pressed briefly, and let go.
    Tap(u8),
    /// Still down after this many whole seconds.
    Hold(u8, u16),
    /// Still down after this many tenths of a second, which are not whole seconds.
    Repeat(u8, u16),
    /// Let go after a long press on which nothing acted.
    Release(u8),
}

#[derive(Default)]
pub(super) struct Keys {
    down: u8,
    /// Every key that has been down since none was.
    chord: u8,
    tenths: u16,
    next_tick: Option<Instant>,
    spent: bool,
}

impl Keys {
    pub(super) fn change(&mut self, now: Instant, index: u8, down: bool) -> Option<Gesture> {
        let key = 1_u8.checked_shl(index.into())?;
        if down {
            if self.down == 0 {
                *self = Self::default();
            }
            // A chord's time runs from its last key.
            (self.down, self.chord, self.tenths) = (self.down | key, self.chord | key, 0);
            self.next_tick = (!self.spent).then(|| now + TICK);
            return None;
        }
        let was_down = self.down & key != 0;
        self.down &= !key;
        self.next_tick = None;
        let gesture = if self.tenths < 10 * TAP_SECONDS { Gesture::Tap } else { Gesture::Release };
        (was_down && self.down == 0 && !self.spent).then(|| gesture(self.chord))
    }

    pub(super) fn tick(&mut self, now: Instant) -> Option<Gesture> {
        self.next_tick = Some(self.next_tick.filter(|&tick| tick <= now)? + TICK);
        self.tenths = self.tenths.saturating_add(1);
        Some(match self.tenths % 10 {
            0 => Gesture::Hold(self.chord, self.tenths / 10),
            _ => Gesture::Repeat(self.chord, self.tenths),
        })
    }

    pub(super) fn next_tick(&self) -> Option<Instant> {
        self.next_tick
    }

    /// Makes the rest of this press count for nothing, as it must once it has led to another screen.
    pub(super) fn spend(&mut self) {
        (self.spent, self.next_tick) = (true, None);
    }
}
