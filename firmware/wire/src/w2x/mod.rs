//! The W2X AC voltage meter: its registers, whose numbers in the manual are wire addresses as they stand.

mod params;

pub use params::{P, Settings, TABLE};

use crate::Weight;
use crate::ascii::Field;
use crate::modbus::{join, split};

/// What the model register of an AC voltage meter holds.
pub const MODEL: i32 = 4;
/// The most that the display holds, in either sign.
pub const MAX_DISPLAY: i32 = 99_999;
/// What the display registers hold for OFL; its negative is UFL.
const OUT_OF_RANGE: i32 = 1_000_000;

/// The display and the relays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Live {
    /// The displayed value, OFL or UFL; a fault for anything that the display cannot hold.
    pub display: Field,
    /// Bit 0 is relay 1.
    pub relays: u8,
}

impl Live {
    /// The wire address of the first register.
    pub const START: u16 = 38;
    /// How many registers there are.
    pub const WORDS: usize = 3;

    /// Reads the registers of a meter whose display has `decimals`.
    pub fn parse([high, low, relays]: [u16; Self::WORDS], decimals: u8) -> Self {
        let display = match join(high, low) {
            OUT_OF_RANGE => Field::Overload,
            digits if digits == -OUT_OF_RANGE => Field::Underload,
            digits if digits.unsigned_abs() > MAX_DISPLAY.unsigned_abs() => Field::Fault,
            digits => Field::Weight(Weight::new(digits, decimals)),
        };
        Self { display, relays: relays as u8 & 3 }
    }

    /// The registers; `None` for a fault, which they cannot express.
    pub fn emit(self) -> Option<[u16; Self::WORDS]> {
        let [high, low] = split(match self.display {
            Field::Weight(value) => value.digits,
            Field::Overload => OUT_OF_RANGE,
            Field::Underload => -OUT_OF_RANGE,
            Field::Fault => return None,
        });
        Some([high, low, u16::from(self.relays)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vectors::rows;

    #[test]
    fn the_reference_replies_are_read_and_written() {
        let [_, value, under, _] = rows("w2x", "modbus-rtu").unwrap();
        for (reply, display, relays) in [(value, Field::Weight(Weight::new(2304, 1)), 2), (under, Field::Underload, 0)]
        {
            let words = [3, 5, 7].map(|at| u16::from_be_bytes([reply[at], reply[at + 1]]));
            assert_eq!(Live::parse(words, 1), Live { display, relays });
            assert_eq!(Live { display, relays }.emit(), Some(words));
        }
    }

    #[test]
    fn what_no_display_can_show_is_no_value() {
        let [high, low] = split(100_000);
        assert_eq!(Live::parse([high, low, 0], 0).display, Field::Fault);
    }
}
