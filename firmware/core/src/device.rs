//! The one interface between an instrument and its host: events in, bytes and outputs out, time as an argument.

use core::ops::{Add, Sub};
use core::time::Duration;

/// Microseconds on the host's monotonic clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(pub u64);

impl Add<Duration> for Instant {
    type Output = Self;

    fn add(self, later: Duration) -> Self {
        let micros = later.as_secs().saturating_mul(1_000_000).saturating_add(u64::from(later.subsec_micros()));
        Self(self.0.saturating_add(micros))
    }
}

/// Saturates at zero.
impl Sub for Instant {
    type Output = Duration;

    fn sub(self, earlier: Self) -> Duration {
        Duration::from_micros(self.0.saturating_sub(earlier.0))
    }
}

/// An analogue input in steps of 10⁻⁸ mV/V, fine enough for a hundred steps a division at 999,999 divisions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signal(pub i32);

impl Signal {
    /// Steps in 1 mV/V.
    pub const PER_MV_V: i32 = 100_000_000;

    /// The nearest number of 10⁻⁶ mV/V.
    pub const fn millionths(self) -> i32 {
        self.0.saturating_add(50).div_euclid(100)
    }
}

/// A communication port, by the number printed beside its terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortId {
    /// RS232.
    Com1,
    /// RS485, or the Ethernet module that replaces it. A model with one port has this one.
    Com2,
    /// The limiter's radio port.
    Com3,
}

/// Something that the host saw happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// One conversion of both analogue channels; `None` where the converter gave nothing.
    Sample([Option<Signal>; 2]),
    /// Bytes arrived, in pieces of any size.
    Received(PortId, &'a [u8]),
    /// A logic input changed.
    Input {
        /// Counted from 0.
        index: u8,
        /// The new level.
        on: bool,
    },
    /// A front-panel key went down or came up.
    Key {
        /// Its place from the left. Only a [`crate::panel::Panel`] acts on keys.
        index: u8,
        /// Whether it is held now.
        down: bool,
    },
    /// Encoder pulses since the last such event, negative for backwards.
    Pulses(i32),
}

/// What the host must drive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// Bit *n* is set while relay *n* + 1 is energised.
    pub relays: u8,
    /// The analogue output's 16-bit converter code, on models that have one.
    pub analog: Option<u16>,
}

/// An instrument, from power-on to power-off.
pub trait Device {
    /// Takes one event.
    fn handle(&mut self, now: Instant, event: Event<'_>);

    /// Runs the timers that are due, and says when the next one is. Call it after every event too.
    fn poll(&mut self, now: Instant) -> Option<Instant>;

    /// Moves bytes that wait to be sent on `port` into `buffer`, and says how many.
    fn transmit(&mut self, port: PortId, buffer: &mut [u8]) -> usize;

    /// The present state of the relays and the analogue output.
    fn outputs(&self) -> Outputs;

    /// How often it wants an [`Event::Sample`].
    fn sample_period(&self) -> Duration;
}
