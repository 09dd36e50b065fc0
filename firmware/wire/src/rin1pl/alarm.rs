//! The limiter's alarms.

/// An alarm. They stand in the order of their priority, which is also that of their bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alarm {
    /// The converter gives no signal.
    Hardware,
    /// The load is beyond the cells' capacity.
    OffScale,
    /// The blocking relay's contact does not follow its coil.
    Relay4,
    /// The first channel's signal is out of range, or far below that of the empty hook.
    Cell1,
    /// The second channel's is.
    Cell2,
    /// There is no calibration.
    NoCalibration,
    /// The blocking relay's setpoint has been reached.
    Overload,
    /// The two channels disagree.
    Imbalance,
    /// The units heard on the adder ring are not those that belong there.
    SumMissing,
    /// The safety counters cannot be kept.
    SafetyMemory,
    /// Another unit of the ring has no valid weight. The manual shows this after its ten alarms.
    SumInvalid,
}

const TEXTS: [(Alarm, &str, &str); 11] = [
    (Alarm::Hardware, "HARDWARE FAILURE", "hardware failure: the signal cannot be read; cycle the power"),
    (Alarm::OffScale, "OFF SCALE CELLS", "the load is beyond the cells' capacity"),
    (Alarm::Relay4, "RELAY 4 FAILURE", "the blocking relay's contact has failed; repair it and cycle the power"),
    (Alarm::Cell1, "CELL1 :ERR.CONN.", "cell channel 1 is not connected, or reads far below the empty hook"),
    (Alarm::Cell2, "CELL2 :ERR.CONN.", "cell channel 2 is not connected, or reads far below the empty hook"),
    (Alarm::NoCalibration, "NO CALIBRATION", "it has no calibration, or what it had stored is damaged"),
    (Alarm::Overload, "OVERLOAD SETP.4", "the load has reached the blocking setpoint"),
    (Alarm::Imbalance, "IMBALANCE C1/C2", "the cell's two channels disagree; check the cell and cycle the power"),
    (Alarm::SumMissing, "SUM: COMM. ERROR", "a unit of its adder ring is not heard, is one too many, or shares its ID"),
    (Alarm::SafetyMemory, "SAFETY MEM. ERR.", "its safety counters cannot be kept"),
    (Alarm::SumInvalid, "Total Ld:^^^^^^", "another unit of its adder ring has no valid weight"),
];

impl Alarm {
    /// Its message on the display.
    pub const fn legend(self) -> &'static str {
        TEXTS[self as usize].1
    }

    /// What it means.
    pub const fn meaning(self) -> &'static str {
        TEXTS[self as usize].2
    }

    /// Whether it stays until the power is cycled.
    pub const fn latches(self) -> bool {
        matches!(self, Self::Hardware | Self::Relay4 | Self::Imbalance)
    }

    /// Whether the unit's own load cannot be trusted while it lasts.
    pub const fn voids_weight(self) -> bool {
        matches!(
            self,
            Self::Hardware | Self::OffScale | Self::Cell1 | Self::Cell2 | Self::NoCalibration | Self::Imbalance
        )
    }
}

/// A set of alarms, as its register holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Alarms(pub u16);

impl Alarms {
    /// Its alarms, the gravest first.
    pub fn iter(self) -> impl Iterator<Item = Alarm> {
        TEXTS.iter().map(|row| row.0).filter(move |alarm| self.contains(*alarm))
    }

    /// Whether it holds `alarm`.
    pub const fn contains(self, alarm: Alarm) -> bool {
        self.0 >> alarm as u16 & 1 == 1
    }

    /// Whether there is none.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl FromIterator<Alarm> for Alarms {
    fn from_iter<I: IntoIterator<Item = Alarm>>(alarms: I) -> Self {
        Self(alarms.into_iter().fold(0, |bits, alarm| bits | 1 << alarm as u16))
    }
}
