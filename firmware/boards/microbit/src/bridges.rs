//! The analogue channels: two HX711s, whose latest conversions stand until the next or until they are too old.

use core::time::Duration;

use embedded_hal::delay::DelayNs;
use stadera_core::{Instant, Signal};
use stadera_hx711::Hx711;

use crate::pins::BRIDGES;

/// The chip's first conversion takes 400 ms; later ones come every 100 ms or sooner.
const WARM_UP: Duration = Duration::from_millis(500);
const MAX_AGE: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(crate) struct Bridges {
    latest: [Option<(Instant, Signal)>; 2],
}

impl Bridges {
    /// `None` while the converters warm up, which the instrument must not take for their failure.
    pub(crate) fn sample(&mut self, now: Instant) -> Option<[Option<Signal>; 2]> {
        for (latest, [clock, data]) in self.latest.iter_mut().zip(BRIDGES) {
            // A clock that an interrupt holds high for 60 µs powers the chip down, and the bits that follow are all ones.
            let steps = cortex_m::interrupt::free(|_| Hx711 { clock, data }.read(&mut Spin));
            let fresh = steps.map(|steps| (now, Signal(steps)));
            *latest = fresh.or(latest.filter(|&(taken, _)| now - taken <= MAX_AGE));
        }
        (now >= Instant(0) + WARM_UP).then(|| self.latest.map(|latest| latest.map(|(_, signal)| signal)))
    }
}

struct Spin;

impl DelayNs for Spin {
    fn delay_ns(&mut self, nanos: u32) {
        const NANOS_A_CYCLE: u32 = 64;
        cortex_m::asm::delay(nanos / NANOS_A_CYCLE + 1);
    }
}
