//! The manual's registers that are not parameters. Constants are wire addresses: the manual's number less one.

use crate::AlibiId;
use crate::modbus::{join, split};

/// Registers 1–9: see [`Live`].
pub const LIVE: u16 = 0;
/// Registers 101–104: see [`LastWeighing`].
pub const LAST_WEIGHING: u16 = 100;
/// Registers 201–204.
pub const SETPOINTS: u16 = 200;
/// Registers 501–502, the argument of a command.
pub const DATA: u16 = 500;
/// Register 503, which takes a code of [`command`].
pub const COMMAND: u16 = 502;
/// Registers 1101–1102: the division, then the decimals.
pub const DIVISION: u16 = 1100;
/// Register 2000, which is copied to [`MONITOR_OUT`].
pub const MONITOR_IN: u16 = 1999;
/// Register 2100.
pub const MONITOR_OUT: u16 = 2099;

/// The bits of the status register.
#[allow(missing_docs, reason = "the names are the manual's")]
pub mod status {
    pub const CENTRE_ZERO: u16 = 1 << 0;
    pub const STABLE: u16 = 1 << 1;
    pub const ZERO_BAND: u16 = 1 << 2;
    pub const TARED: u16 = 1 << 3;
    pub const UNDERLOAD: u16 = 1 << 4;
    pub const OVERLOAD: u16 = 1 << 5;
    pub const FAULT: u16 = 1 << 6;
    pub const UNCALIBRATED: u16 = 1 << 7;
    pub const HOLD: u16 = 1 << 8;
    /// Settings differ from the saved ones.
    pub const UNSAVED: u16 = 1 << 9;
    /// Inputs 1 and 2 start at this bit.
    pub const INPUTS_SHIFT: u16 = 10;
    /// Outputs 1 and 2 start at this bit.
    pub const OUTPUTS_SHIFT: u16 = 12;
    /// The load has moved 20 divisions since the last weighing.
    pub const MOVED: u16 = 1 << 14;
    /// Someone is in the setup menu.
    pub const SETUP: u16 = 1 << 15;
}

/// The codes of the command register.
#[allow(missing_docs, reason = "the names are the manual's")]
pub mod command {
    pub const ZERO: u16 = 0x01;
    pub const TARE: u16 = 0x02;
    pub const RESET_PEAK: u16 = 0x03;
    pub const CALIBRATE_ZERO: u16 = 0x04;
    /// The data register holds the test weight.
    pub const CALIBRATE_SPAN: u16 = 0x05;
    /// The data register holds a percentage, in tens.
    pub const TEST_ANALOG: u16 = 0x06;
    pub const SAVE: u16 = 0x07;
    pub const WEIGH: u16 = 0x0A;
    pub const SHOW_NET: u16 = 0x0B;
    pub const SHOW_GROSS: u16 = 0x0C;
    pub const TABLE_ZERO: u16 = 0x0D;
    /// The data register holds the test weight.
    pub const ADD_POINT: u16 = 0x15;
    pub const END_POINTS: u16 = 0x55;
    /// Only on our firmware.
    pub const CLEAR_TARE: u16 = 0x0100;
    pub const ENABLE_OUTPUT_AREA: u16 = 0x3FFF;
}

/// The live block. Weights are in units of the last displayed digit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Live {
    /// Bits of [`status`].
    pub status: u16,
    /// The gross weight.
    pub gross: i32,
    /// The net weight.
    pub net: i32,
    /// The peak.
    pub peak: i32,
    /// Bit 0 is input 1.
    pub inputs: u16,
    /// Bit 0 is output 1.
    pub outputs: u16,
}

impl Live {
    /// From its registers.
    pub const fn parse([status, g1, g0, n1, n0, p1, p0, inputs, outputs]: [u16; 9]) -> Self {
        Self { status, gross: join(g1, g0), net: join(n1, n0), peak: join(p1, p0), inputs, outputs }
    }

    /// Its registers.
    pub const fn emit(&self) -> [u16; 9] {
        let ([g1, g0], [n1, n0], [p1, p0]) = (split(self.gross), split(self.net), split(self.peak));
        [self.status, g1, g0, n1, n0, p1, p0, self.inputs, self.outputs]
    }

    /// Whether any of these bits of [`status`] is set.
    pub const fn has(&self, bits: u16) -> bool {
        self.status & bits != 0
    }
}

/// The newest weighing in the alibi memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LastWeighing {
    /// Never 0.
    pub net: i32,
    /// Its ID.
    pub id: AlibiId,
}

impl LastWeighing {
    /// From its registers; `None` if they hold no weighing.
    pub fn parse([n1, n0, i1, i0]: [u16; 4]) -> Option<Self> {
        let id = AlibiId::new(join(i1, i0) as u32)?;
        Some(Self { net: join(n1, n0), id }).filter(|weighing| weighing.net != 0)
    }

    /// Its registers.
    pub const fn emit(&self) -> [u16; 4] {
        let ([n1, n0], [i1, i0]) = (split(self.net), split(self.id.get() as i32));
        [n1, n0, i1, i0]
    }
}
