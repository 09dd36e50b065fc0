//! The DAT 400's parameters. Those with no register are set at the keypad, or by a calibration.

use crate::Weight;
use crate::param::{Kind, Param};

/// The finest resolution, in divisions of the capacity.
pub const MAX_DIVISIONS: i32 = 60_000;
/// The codes of the division from this one on are ours, and can be set only at the keypad.
pub const FIRST_KEYPAD_DIVISION: i32 = 15;

const DIVISIONS: [&str; 18] = [
    "0.001", "0.002", "0.005", "0.01", "0.02", "0.05", "0.1", "0.2", "0.5", "1", "2", "5", "10", "20", "50", "0.0001",
    "0.0002", "0.0005",
];
const KILOGRAMS: Kind = Kind::whole(0, 500_000, "kg");
const TENTHS: Kind = Kind::fixed(0, 1000, 1, "s");
const TRIM: Kind = Kind::whole(0, 64_000, "");
const TRACKING: Kind = Kind::Choice(&["off", "0.5", "1", "2", "3"]);
const MODE: Kind =
    Kind::OneOf(&[0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 16, 17, 18, 20, 21, 22, 24, 25, 26, 28, 29, 30]);
const BAUD: Kind = Kind::Choice(&["2400", "9600", "19200", "38400", "115200"]);
const FRAME: Kind = Kind::Choice(&["8N1", "8N2", "8E1", "8O1", "7N2", "7E1", "7E2", "7O1", "7O2"]);
const PROTOCOL: Kind = Kind::Choice(&["none", "continuous", "on-demand", "automatic", "slave", "modbus-rtu", "print"]);
const FIELDBUS: Kind = Kind::Choice(&["none", "profibus", "devicenet", "canopen"]);
const ANALOG_SOURCE: Kind = Kind::Choice(&["net", "gross", "peak", "hold"]);
const ANALOG_RANGE: Kind = Kind::Choice(&["0-10V", "0-5V", "4-20mA", "0-20mA"]);

const fn divisions(key: &'static str, label: &'static str) -> Param {
    Param::new(key, label, Kind::Divisions(0, MAX_DIVISIONS))
}

const fn signal(key: &'static str, label: &'static str) -> Param {
    Param::new(key, label, Kind::fixed(-500_000, 3_500_000, 6, "mV/V")).sealed()
}

const fn load(key: &'static str, label: &'static str) -> Param {
    Param::new(key, label, Kind::Weight(0, 999_999)).sealed()
}

/// The division of a code in register 40150.
pub fn division_of(code: i32) -> Option<Weight> {
    DIVISIONS.get(usize::try_from(code).ok()?)?.parse().ok()
}

fn division(values: &[i32]) -> Weight {
    values.get(P::Division as usize).and_then(|code| division_of(*code)).unwrap_or(Weight::new(1, 0))
}

crate::parameters! {
    division: division;
    "Calibration" {
        CellCapacity: Param::new("cell_capacity", "Total capacity of the cells", KILOGRAMS)
            .at(40_100).wide().legend("CAPAC").default(10_000).sealed().recalibrates(),
        Sensitivity: Param::new("sensitivity", "Mean sensitivity of the cells", Kind::fixed(5000, 40_000, 4, "mV/V"))
            .at(40_102).legend("SENSIT").default(20_000).sealed().recalibrates(),
        Capacity: Param::new("capacity", "Capacity of the scale", KILOGRAMS)
            .at(40_103).wide().legend("NET").default(10_000).sealed().recalibrates(),
        Division: Param::new("division", "Division", Kind::Choice(&DIVISIONS))
            .at(40_150).legend("DSPDIV").default(9).sealed(),
        DeadLoad: Param::new("dead_load", "Dead load", Kind::Divisions(0, 600_000))
            .at(40_105).wide().legend("DEAD L").sealed().recalibrates(),
    }
    "Calibration table" {
        ZeroSignal: signal("zero_signal", "Signal of the empty scale"),
        Signal1: signal("signal_1", "Signal of point 1"),
        Signal2: signal("signal_2", "Signal of point 2"),
        Signal3: signal("signal_3", "Signal of point 3"),
        Signal4: signal("signal_4", "Signal of point 4"),
        Signal5: signal("signal_5", "Signal of point 5"),
        Signal6: signal("signal_6", "Signal of point 6"),
        Signal7: signal("signal_7", "Signal of point 7"),
        Signal8: signal("signal_8", "Signal of point 8"),
        Signal9: signal("signal_9", "Signal of point 9"),
        Load1: load("load_1", "Load of point 1"),
        Load2: load("load_2", "Load of point 2"),
        Load3: load("load_3", "Load of point 3"),
        Load4: load("load_4", "Load of point 4"),
        Load5: load("load_5", "Load of point 5"),
        Load6: load("load_6", "Load of point 6"),
        Load7: load("load_7", "Load of point 7"),
        Load8: load("load_8", "Load of point 8"),
        Load9: load("load_9", "Load of point 9"),
    }
    "Weighing" {
        View: Param::new("view", "Shown at power-on", Kind::Choice(&["gross", "net", "peak"]))
            .at(40_110).legend("OPMODE"),
        Filter: Param::new("filter", "Filter (0: quickest)", Kind::whole(0, 9, ""))
            .at(40_180).legend("FILTER").default(5),
        Stability: Param::new("stability", "Stability level (0: always stable)", Kind::whole(0, 4, ""))
            .at(40_181).legend("MOTION").default(2).sealed(),
        AutoZero: Param::new("auto_zero", "Zero at power-on, share of the capacity", Kind::fixed(0, 1000, 2, "%"))
            .at(40_182).legend("AUTO 0").sealed(),
        Tracking: Param::new("zero_tracking", "Zero tracking, d/s", TRACKING).at(40_183).legend("0 TRAC").sealed(),
        ZeroBand: Param::new("zero_band", "Zero band", Kind::whole(0, 200, "d")).legend("0 BAND").default(100).sealed(),
        LongZero: Param::new("long_zero", "Key 0 or input 1, held 5 s, calibrates zero", Kind::SWITCH).legend("0 ALL"),
    }
    "Setpoints" {
        Setpoint1: divisions("setpoint_1", "Setpoint 1").at(40_004).legend("SETP 1"),
        Setpoint2: divisions("setpoint_2", "Setpoint 2").at(40_005).legend("SETP 2"),
    }
    "Outputs" {
        Mode1: Param::new("mode_1", "Output 1: net 0, gross 1, peak 2; closed +4; negative +8; stable +16", MODE)
            .at(40_200).legend("MODE 1").default(1),
        Hysteresis1: divisions("hysteresis_1", "Output 1 hysteresis").at(40_201).legend("HYST-1").default(2),
        Timer1: Param::new("timer_1", "Output 1 timer", TENTHS).at(40_202).legend("TIMER1"),
        Delay1: Param::new("delay_1", "Output 1 delay", TENTHS).at(40_203).legend("DELAY1"),
        Mode2: Param::new("mode_2", "Output 2: net 0, gross 1, peak 2; closed +4; negative +8; stable +16", MODE)
            .at(40_204).legend("MODE 2").default(1),
        Hysteresis2: divisions("hysteresis_2", "Output 2 hysteresis").at(40_205).legend("HYST-2").default(2),
        Timer2: Param::new("timer_2", "Output 2 timer", TENTHS).at(40_206).legend("TIMER2"),
        Delay2: Param::new("delay_2", "Output 2 delay", TENTHS).at(40_207).legend("DELAY2"),
    }
    "Analogue output" {
        AnalogFull: divisions("analog_full", "Weight at the top of the range (0: the capacity)")
            .at(40_400).legend("AN FS"),
        AnalogSource: Param::new("analog_source", "Follows", ANALOG_SOURCE).at(40_401).legend("MODE"),
        AnalogRange: Param::new("analog_range", "Range", ANALOG_RANGE).at(40_402).legend("RANGE"),
        TrimZero: Param::new("analog_trim_zero", "Converter code for 0", TRIM).at(40_403).legend("0 ADJ"),
        TrimFull: Param::new("analog_trim_full", "Converter code for 10 V or 20 mA", TRIM)
            .at(40_404).legend("FS ADJ").default(64_000),
        AnalogZero: divisions("analog_zero", "Negative weight at the bottom of the range").at(40_405).legend("AN 0"),
    }
    "Ports" {
        Protocol: Param::new("protocol", "Protocol", PROTOCOL).legend("PROT-1").default(5).link(),
        Baud: Param::new("baud", "Speed, from the next power-on", BAUD).at(40_300).legend("BAUDR").default(1).link(),
        Frame: Param::new("frame", "Frame", FRAME).legend("DATA F").link(),
        Address: Param::new("address", "Address", Kind::whole(1, 99, "")).at(40_301).legend("ADDRES").default(1).link(),
        ResponseDelay: Param::new("response_delay", "Response delay", Kind::fixed(0, 100, 2, "s"))
            .at(40_302).legend("DELAY").link(),
        SumAddress: Param::new("checksum_address", "The address counts in checksums", Kind::SWITCH)
            .legend("C SUM").link(),
        Fieldbus: Param::new("fieldbus", "Fieldbus, in place of Modbus", FIELDBUS).legend("PROT-2").link(),
        FieldbusAddress: Param::new("fieldbus_address", "Fieldbus address", Kind::whole(0, 126, ""))
            .legend("FB ADD").default(1).link(),
    }
    "Keypad" {
        KeyLock: Param::new("key_lock", "Locked keys: SET 8, FUN 4, 0 2, PRG 1", Kind::whole(0, 15, "")).legend("LOCK"),
        Blind: Param::new("blind", "Display off after (0: never)", Kind::whole(0, 999, "s")).legend("BLIND"),
    }
}
