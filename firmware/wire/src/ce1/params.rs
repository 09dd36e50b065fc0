//! The counter's six settings. The third has four digits, A to D, each a parameter here.

use super::{Digits, MAX_COUNT};
use crate::param::{Kind, Param};
use crate::{Protocol, Weight};

const SERIAL_MODES: [(i32, Protocol, Digits); 9] = [
    (0, Protocol::Continuous, Digits::FiveLow),
    (1, Protocol::Request1, Digits::FiveLow),
    (2, Protocol::Request3, Digits::FiveLow),
    (3, Protocol::Request3, Digits::Six),
    (3, Protocol::Request1, Digits::Six),
    (4, Protocol::Continuous, Digits::FiveHigh),
    (5, Protocol::Request1, Digits::FiveHigh),
    (6, Protocol::Request3, Digits::FiveHigh),
    (8, Protocol::Continuous, Digits::Six),
];

crate::parameters! {
    division: |values| Weight::new(1, values.get(P::Decimals as usize).map_or(0, |decimals| *decimals as u8));
    "Display" {
        Decimals: Param::new("decimals", "Decimals", Kind::whole(0, 3, "")).legend("3D").number(3),
    }
    "Stops" {
        Stop: Param::new("stop", "Stop preset; 0 for none", Kind::Weight(0, MAX_COUNT)).legend("1").number(1),
        SlowDown: Param::new("slow_down", "Slow-down distance; 0 for none", Kind::Weight(0, 9999)).legend("2").number(2),
        StopMode: Param::new("stop_mode", "Stop mode", Kind::Choice(&["cyclic", "cp25", "single"])).legend("3C").number(3),
        StopAfterReset: Param::new("stop_after_reset", "One stop after each reset; 0 for none", Kind::Weight(0, 9999))
            .legend("5").number(5),
    }
    "Correction" {
        Percent: Param::new("percent", "Percentage correction", Kind::fixed(-999, 999, 1, "%")).legend("4").number(4),
        Factor: Param::new("factor", "Digits for each pulse; 0 means 1", Kind::fixed(0, 9999, 3, ""))
            .legend("6").number(6).default(1000),
    }
    "Serial port" {
        Baud: Param::new("baud", "Baud rate", Kind::Choice(&["1200", "2400", "4800", "9600"]))
            .legend("3A").number(3).default(3).link(),
        SerialMode: Param::new("serial_mode", "Serial mode", Kind::OneOf(&[0, 1, 2, 3, 4, 5, 6, 8]))
            .legend("3B").number(3).default(3).link(),
    }
}

impl Settings {
    /// What the port speaks. With six digits, [`Protocol::Request3`] stands for both kinds of request.
    pub fn serial(&self) -> (Protocol, Digits) {
        let mode = SERIAL_MODES.iter().find(|mode| mode.0 == self[P::SerialMode]);
        mode.map_or((Protocol::Request3, Digits::Six), |&(_, protocol, digits)| (protocol, digits))
    }

    /// The value of [`P::SerialMode`] for a protocol of the counter's.
    pub fn serial_mode(protocol: Protocol, digits: Digits) -> Option<i32> {
        SERIAL_MODES.iter().find(|mode| (mode.1, mode.2) == (protocol, digits)).map(|mode| mode.0)
    }
}
