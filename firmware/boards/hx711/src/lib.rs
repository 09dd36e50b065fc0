//! An HX711 bridge converter, on channel A at a gain of 128.
#![cfg_attr(not(test), no_std)]

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

const BITS: u32 = 24;
/// Half the supply over the gain is 3.90625 mV/V, here in steps of 10⁻⁸ mV/V.
const FULL_SCALE: i64 = 390_625_000;

/// One converter. Its data pin needs a pull-up, so that a missing chip is never ready.
pub struct Hx711<Clock, Data> {
    /// PD_SCK, which must rest low.
    pub clock: Clock,
    /// DOUT.
    pub data: Data,
}

impl<Clock: OutputPin, Data: InputPin> Hx711<Clock, Data> {
    /// A new conversion in steps of 10⁻⁸ mV/V, if one is ready and it came out whole.
    ///
    /// Call it with interrupts off: a clock pulse of 60 µs powers the chip down.
    pub fn read(&mut self, delay: &mut impl DelayNs) -> Option<i32> {
        if self.data.is_high().ok()? {
            return None;
        }
        let bits = (0..BITS).try_fold(0_i32, |bits, _| Some(bits << 1 | i32::from(self.pulse(delay)?)))?;
        // The 25th pulse selects the next conversion and raises the data pin. One stuck low would read as a sound zero.
        let counts = self.pulse(delay)?.then_some(bits << (32 - BITS) >> (32 - BITS))?;
        Some(((i64::from(counts) * FULL_SCALE) >> (BITS - 1)) as i32)
    }

    fn pulse(&mut self, delay: &mut impl DelayNs) -> Option<bool> {
        for level in [PinState::High, PinState::Low] {
            self.clock.set_state(level).ok()?;
            delay.delay_us(1);
        }
        self.data.is_high().ok()
    }
}

#[cfg(test)]
mod tests {
    use core::cell::Cell;
    use core::convert::Infallible;

    use embedded_hal::digital::ErrorType;

    use super::*;

    /// Shows the next of its levels at each rising clock edge.
    struct Chip {
        levels: String,
        pulses: Cell<usize>,
    }

    impl ErrorType for &Chip {
        type Error = Infallible;
    }

    impl OutputPin for &Chip {
        fn set_low(&mut self) -> Result<(), Infallible> {
            Ok(())
        }

        fn set_high(&mut self) -> Result<(), Infallible> {
            self.pulses.set(self.pulses.get() + 1);
            Ok(())
        }
    }

    impl InputPin for &Chip {
        fn is_high(&mut self) -> Result<bool, Infallible> {
            Ok(self.levels.as_bytes()[self.pulses.get()] == b'1')
        }

        fn is_low(&mut self) -> Result<bool, Infallible> {
            self.is_high().map(|high| !high)
        }
    }

    impl DelayNs for &Chip {
        fn delay_ns(&mut self, _: u32) {}
    }

    fn read(levels: String) -> (Option<i32>, usize) {
        let chip = Chip { levels, pulses: Cell::new(0) };
        (Hx711 { clock: &chip, data: &chip }.read(&mut &chip), chip.pulses.get())
    }

    #[test]
    fn counts_become_millivolts_per_volt() {
        for (counts, signal) in [(0, 0), (0x40_0000, 195_312_500), (0xC0_0000, -195_312_500), (0x80_0000, -390_625_000)]
        {
            assert_eq!(read(format!("0{counts:024b}1")), (Some(signal), 25));
        }
    }

    #[test]
    fn a_missing_or_shorted_chip_gives_nothing() {
        assert_eq!(read("1".repeat(26)), (None, 0));
        assert_eq!(read("0".repeat(26)).0, None);
    }
}
