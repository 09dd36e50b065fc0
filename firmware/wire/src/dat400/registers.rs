//! The manual's registers that are not parameters. Constants are wire addresses: the manual's number less 40001.

use crate::modbus::{join, split};

/// 40001–40002, in divisions.
pub const TEMPORARY_SETPOINTS: u16 = 0;
/// 40003, which takes a code of [`command`] and acts when it changes.
pub const COMMAND: u16 = 2;
/// 40006–40010: see [`Live`].
pub const LIVE: u16 = 5;
/// 40020, in divisions.
pub const PEAK: u16 = 19;
/// 40080, a second command register.
pub const COMMAND_2: u16 = 79;
/// 40081, the test weight in divisions.
pub const COMMAND_DATA: u16 = 80;
/// 40082, the manual's "status register", which takes a code of [`test`].
pub const TEST: u16 = 81;
/// 40083, the converter code for a test of the analogue output.
pub const TEST_DATA: u16 = 82;
/// 40150, the code of the division.
pub const DIVISION: u16 = 149;
/// 40303. Writing [`KEYS_REMOTE`] turns the keys into inputs that it reads back, until [`KEYS_LOCAL`].
pub const KEYS: u16 = 302;
/// See [`KEYS`].
pub const KEYS_REMOTE: u16 = 0xFF;
/// See [`KEYS`].
pub const KEYS_LOCAL: u16 = 0xAA;

/// The bits of 40008.
#[allow(missing_docs, reason = "the names are the manual's")]
pub mod status {
    pub const NET_NEGATIVE: u16 = 1 << 0;
    pub const GROSS_NEGATIVE: u16 = 1 << 1;
    pub const STABLE: u16 = 1 << 2;
    pub const SIGNAL_NEGATIVE: u16 = 1 << 3;
    pub const UNDERLOAD: u16 = 1 << 4;
    pub const OVERLOAD: u16 = 1 << 5;
    pub const OFF_RANGE: u16 = 1 << 6;
    pub const TARED: u16 = 1 << 7;
    /// Inputs 1 and 2 start at this bit.
    pub const INPUTS_SHIFT: u16 = 8;
    /// Outputs 1 and 2 start at this bit.
    pub const OUTPUTS_SHIFT: u16 = 10;
    /// "ZB": the gross weight is within the zero band.
    pub const EMPTY: u16 = 1 << 12;
    pub const KEYS_LOCKED: u16 = 1 << 13;
    /// "ZC": the load is within the zero band of the calibrated zero.
    pub const NEAR_CALIBRATED_ZERO: u16 = 1 << 14;
}

/// The codes of the command registers.
#[allow(missing_docs, reason = "the names are the manual's")]
pub mod command {
    pub const NONE: u16 = 0;
    pub const ZERO: u16 = 1;
    pub const TARE: u16 = 2;
    pub const RESET_PEAK: u16 = 3;
    pub const SHOW_NET: u16 = 4;
    pub const SHOW_GROSS: u16 = 5;
    pub const CALIBRATE_ZERO: u16 = 16;
    pub const CALIBRATE_SPAN: u16 = 17;
    pub const CANCEL_ZERO: u16 = 18;
    pub const CANCEL_SPAN: u16 = 19;
    pub const SAVE: u16 = 32;
}

/// The codes of 40082.
#[allow(missing_docs, reason = "the names are the manual's")]
pub mod test {
    /// Ends a test, and saves the trims after their adjustment.
    pub const NONE: u16 = 0;
    pub const TRIM_ZERO: u16 = 3;
    pub const TRIM_FULL: u16 = 4;
    pub const RELAYS: u16 = 5;
    pub const ANALOG: u16 = 6;
}

/// The live block. On the wire the weights are magnitudes, with their signs in the status word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Live {
    /// In units of the last displayed digit.
    pub gross: i32,
    /// Likewise.
    pub net: i32,
    /// Bits of [`status`].
    pub status: u16,
}

impl Live {
    /// From its registers; `None` if a magnitude is negative, as none can be.
    pub fn parse([g1, g0, status, n1, n0]: [u16; 5]) -> Option<Self> {
        let signed = |size: i32, sign: u16| (size >= 0).then(|| if status & sign == 0 { size } else { -size });
        let gross = signed(join(g1, g0), status::GROSS_NEGATIVE)?;
        Some(Self { gross, net: signed(join(n1, n0), status::NET_NEGATIVE)?, status })
    }

    /// Its registers.
    pub fn emit(&self) -> [u16; 5] {
        let ([g1, g0], [n1, n0]) = (split(self.gross.saturating_abs()), split(self.net.saturating_abs()));
        let sign = |weight: i32, bit: u16| if weight < 0 { bit } else { 0 };
        [g1, g0, self.status | sign(self.gross, status::GROSS_NEGATIVE) | sign(self.net, status::NET_NEGATIVE), n1, n0]
    }

    /// Whether any of these bits of [`status`] is set.
    pub const fn has(&self, bits: u16) -> bool {
        self.status & bits != 0
    }
}
