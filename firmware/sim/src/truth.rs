//! A look inside a unit, against which tests judge what came over the wire.

use std::fmt;

use stadera_core::panel::{Layout, Screen};
use stadera_wire::Weight;

/// What a unit really measures and drives, whatever its line makes of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Truth {
    /// `None` unless the unit has a valid weight.
    pub gross: Option<Weight>,
    /// Likewise.
    pub net: Option<Weight>,
    /// A counter's count or a meter's reading.
    pub value: Option<Weight>,
    /// Whether the load is at rest.
    pub stable: bool,
    /// Bit *n* is set while relay *n* + 1 is energised.
    pub relays: u8,
    /// Its front panel, and what that shows.
    pub panel: Option<(&'static Layout, Screen)>,
    /// Whether it is switched on.
    pub powered: bool,
    /// Whether its cell is broken.
    pub cell_broken: bool,
    /// Whether its cable is cut.
    pub cable_cut: bool,
}

/// How many times a unit has really done each of these, whoever ordered it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// Zeroes, and a counter's resets.
    pub zeroes: u32,
    /// Tares taken or cleared.
    pub tares: u32,
    /// Zeroes, spans and points calibrated or cancelled.
    pub calibrations: u32,
    /// Weighings, whether stored or only sent.
    pub weighings: u32,
}

impl fmt::Display for Truth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.gross.zip(self.net), self.value) {
            _ if !self.powered => return f.write_str("off"),
            (Some((gross, net)), _) => {
                write!(f, "gross {gross}, net {net}, {}", if self.stable { "stable" } else { "moving" })?
            }
            (None, Some(value)) => write!(f, "value {value}")?,
            (None, None) => f.write_str("no reading")?,
        }
        write!(f, ", relays {:04b}", self.relays.reverse_bits() >> 4)
    }
}
