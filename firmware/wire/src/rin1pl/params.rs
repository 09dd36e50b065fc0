//! The limiter's parameters. Each takes two registers, at twice its number.

use crate::param::{Kind, Param};
use crate::{Protocol, Weight};

/// The most that the display and the adder ring's fields hold.
pub const MAX_DIGITS: i32 = 999_999;

const DIVISIONS: [&str; 18] = [
    "0.0001", "0.0002", "0.0005", "0.001", "0.002", "0.005", "0.01", "0.02", "0.05", "0.1", "0.2", "0.5", "1", "2",
    "5", "10", "20", "50",
];
/// The manual calls the first "None": such a port sends nothing but single transmissions.
const PROTOCOLS: [&str; 9] =
    ["single", "continuous", "pushbutton", "pushbutton2", "din105", "repeater", "slave", "adder", "modbus-rtu"];
const FORMATS: [&str; 6] = ["8N1", "8N2", "8E1", "8O1", "7O2", "7E2"];

const LOAD: Kind = Kind::Weight(0, MAX_DIGITS);
const HYSTERESIS: Kind = Kind::Weight(0, 9999);
const SIGNAL: Kind = Kind::fixed(-7_800_000, 7_800_000, 6, "mV/V");
const DELAY: Kind = Kind::fixed(0, 999, 1, "s");
const POLARITY: Kind = Kind::Choice(&["positive", "negative"]);
const SOURCE: Kind = Kind::Choice(&["single", "total"]);
const INPUT: Kind = Kind::Choice(&["tare", "motor", "transmit"]);
const BAUD: Kind = Kind::OneOf(&[1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200]);
const FORMAT: Kind = Kind::Choice(&FORMATS);
const PROTOCOL: Kind = Kind::Choice(&PROTOCOLS);
const ADDRESS: Kind = Kind::whole(0, 99, "");
const PASSWORD: Kind = Kind::whole(0, 9999, "");

/// A parameter to which the manual gives no number, at one that it leaves free.
const fn ours(number: u16, key: &'static str, label: &'static str, legend: &'static str, kind: Kind) -> Param {
    Param::new(key, label, kind).legend(legend).register(2 * number).wide()
}

const fn listed(number: u16, key: &'static str, label: &'static str, legend: &'static str, kind: Kind) -> Param {
    ours(number, key, label, legend, kind).number(number)
}

fn division(values: &[i32]) -> Weight {
    let name = values.get(P::Division as usize).and_then(|code| DIVISIONS.get(*code as usize));
    name.and_then(|name| name.parse().ok()).unwrap_or(Weight::new(1, 0))
}

crate::parameters! {
    division: division;
    "Weighing constants" {
        Division: listed(1106, "division", "Division", "DIVISION VALUE", Kind::Choice(&DIVISIONS)).default(12).sealed(),
        CellCapacity: listed(1102, "cell_capacity", "Total capacity of the cells, in whole units", "L.CELLS CAPACITY",
            Kind::whole(0, 999_999, "")).sealed(),
        Sensitivity: listed(1103, "sensitivity", "Sensitivity of the cells", "L.C.SENS. [mV/V]",
            Kind::fixed(0, 39_999, 4, "mV/V")).default(20_000).sealed(),
        DeadLoad: listed(1105, "dead_load", "Preloaded tare", "PRE-LOADED TARE", LOAD).sealed(),
        SignalDifference: listed(1109, "signal_difference", "Most that the two channels may differ", "SIG.DIFF. [mV/V]",
            Kind::fixed(100, 1000, 3, "mV/V")).default(200).sealed(),
    }
    "Calibration" {
        ZeroSignal: ours(1201, "zero_signal", "Signal of the empty hook", "", SIGNAL).sealed(),
        Signal1: ours(1202, "signal_1", "Signal of point 1", "", SIGNAL).sealed(),
        Signal2: ours(1203, "signal_2", "Signal of point 2", "", SIGNAL).sealed(),
        Signal3: ours(1204, "signal_3", "Signal of point 3", "", SIGNAL).sealed(),
        Signal4: ours(1205, "signal_4", "Signal of point 4", "", SIGNAL).sealed(),
        Signal5: ours(1206, "signal_5", "Signal of point 5", "", SIGNAL).sealed(),
        Load1: ours(1207, "load_1", "Load of point 1", "", LOAD).sealed(),
        Load2: ours(1208, "load_2", "Load of point 2", "", LOAD).sealed(),
        Load3: ours(1209, "load_3", "Load of point 3", "", LOAD).sealed(),
        Load4: ours(1210, "load_4", "Load of point 4", "", LOAD).sealed(),
        Load5: ours(1211, "load_5", "Load of point 5", "", LOAD).sealed(),
        Channel2Offset: ours(1212, "channel_2_offset", "Offset of channel 2", "", SIGNAL).sealed(),
        Channel2Gain: ours(1213, "channel_2_gain", "Gain of channel 2", "",
            Kind::fixed(500_000, 2_000_000, 6, "")).default(1_000_000).sealed(),
    }
    "Metrology" {
        Filter: listed(1301, "filter", "Filter, from 3 Hz to 0.25 Hz", "FILTER FACTOR",
            Kind::whole(0, 9, "")).default(2).sealed(),
        Stability: listed(1302, "stability", "Stability; 0 is always stable", "STABILITY FACTOR",
            Kind::whole(0, 4, "")).default(2).sealed(),
        AutoZero: listed(1304, "auto_zero", "Most that is zeroed at power-on", "INITIAL AUTOZERO", LOAD).sealed(),
        ZeroTracking: listed(1305, "zero_tracking", "Zero tracking, in divisions a second", "ZERO-TRACKING",
            Kind::Choice(&["off", "0.5", "1", "2"])).sealed(),
        ZeroBand: listed(1306, "zero_band", "Reach of the zero command", "ZERO BAND [DIV]",
            Kind::whole(0, MAX_DIGITS, "d")).default(100).sealed(),
    }
    "Inputs" {
        Input1: listed(1401, "input_1", "Function of input 1", "FUNCTION INPUT 1", INPUT).default(2).sealed(),
        Input2: listed(1402, "input_2", "Function of input 2", "FUNCTION INPUT 2", INPUT).sealed(),
    }
    "Relay 1" {
        Setpoint1: listed(1404, "setpoint_1", "Setpoint 1; 0 for none", "SETPOINT OUT 1", LOAD).sealed(),
        Delay1: listed(1405, "delay_1", "Delay of relay 1", "DELAY OUT 1 [SEC]", DELAY).sealed(),
        Polarity1: listed(1406, "polarity_1", "Polarity of setpoint 1", "POLARITY SET 1", POLARITY).sealed(),
        Hysteresis1: listed(1407, "hysteresis_1", "Hysteresis of setpoint 1", "HYSTERESIS SET 1", HYSTERESIS).sealed(),
        Source1: listed(1408, "source_1", "Load that relay 1 watches", "OUT 1 LOAD SEL.", SOURCE).sealed(),
    }
    "Relay 2" {
        Setpoint2: listed(1410, "setpoint_2", "Setpoint 2; 0 for none", "SETPOINT OUT 2", LOAD).sealed(),
        Delay2: listed(1411, "delay_2", "Delay of relay 2", "DELAY OUT 2 [SEC]", DELAY).sealed(),
        Polarity2: listed(1412, "polarity_2", "Polarity of setpoint 2", "POLARITY SET 2", POLARITY).sealed(),
        Hysteresis2: listed(1413, "hysteresis_2", "Hysteresis of setpoint 2", "HYSTERESIS SET 2", HYSTERESIS).sealed(),
        Source2: listed(1414, "source_2", "Load that relay 2 watches", "OUT 2 LOAD SEL.", SOURCE).sealed(),
        Blocks2: listed(1427, "blocks_2", "Setpoint 2 also drops relay 4", "OUT 2 BLOCK", Kind::SWITCH).sealed(),
    }
    "Relay 3" {
        Setpoint3: listed(1416, "setpoint_3", "Setpoint 3; 0 for none", "SETPOINT OUT 3", LOAD).sealed(),
        Delay3: listed(1417, "delay_3", "Delay of relay 3", "DELAY OUT 3 [SEC]", DELAY).sealed(),
        Polarity3: listed(1418, "polarity_3", "Polarity of setpoint 3", "POLARITY SET 3", POLARITY).sealed(),
        Hysteresis3: listed(1419, "hysteresis_3", "Hysteresis of setpoint 3", "HYSTERESIS SET 3", HYSTERESIS).sealed(),
        Source3: listed(1420, "source_3", "Load that relay 3 watches", "OUT 3 LOAD SEL.", SOURCE).sealed(),
        Blocks3: listed(1428, "blocks_3", "Setpoint 3 also drops relay 4", "OUT 3 BLOCK", Kind::SWITCH).sealed(),
    }
    "Relay 4" {
        Setpoint4: listed(1422, "setpoint_4", "Setpoint 4; 0 for none", "SETPOINT OUT 4", LOAD).sealed(),
        Delay4: listed(1423, "delay_4", "Delay of relay 4", "DELAY OUT 4 [SEC]", DELAY).sealed(),
        Polarity4: listed(1424, "polarity_4", "Polarity of setpoint 4", "POLARITY SET 4", POLARITY).sealed(),
        Hysteresis4: listed(1425, "hysteresis_4", "Hysteresis of setpoint 4", "HYSTERESIS SET 4", HYSTERESIS).sealed(),
        Source4: listed(1426, "source_4", "With total, relay 4 needs a ring; on one it always watches the sum too", "OUT 4 LOAD SEL.", SOURCE).sealed(),
    }
    "Ports" {
        Com1Baud: listed(1501, "com1_baud", "COM1 baud rate", "COM1 BAUD RATE", BAUD).default(9600).link(),
        Com1Frame: listed(1502, "com1_frame", "COM1 character format", "COM1 FRAME FORM.", FORMAT).link(),
        Com1Protocol: listed(1503, "com1_protocol", "COM1 protocol", "COM1 PROTOCOL", PROTOCOL).link(),
        Com1Address: listed(1504, "com1_address", "COM1 address", "COM1 ADDRESS", ADDRESS).default(1).link(),
        Com2Baud: listed(1505, "com2_baud", "COM2 baud rate", "COM2 BAUD RATE", BAUD).default(9600).link(),
        Com2Frame: listed(1506, "com2_frame", "COM2 character format", "COM2 FRAME FORM.", FORMAT).link(),
        Com2Protocol: listed(1507, "com2_protocol", "COM2 protocol", "COM2 PROTOCOL", PROTOCOL).default(6).link(),
        Com2Address: listed(1508, "com2_address", "COM2 address", "COM2 ADDRESS", ADDRESS).default(1).link(),
        Com3Baud: listed(1510, "com3_baud", "COM3 baud rate", "COM3 BAUD RATE", BAUD).default(9600).link(),
        Com3Frame: listed(1511, "com3_frame", "COM3 character format", "COM3 FRAME FORM.", FORMAT).link(),
        Com3Protocol: listed(1512, "com3_protocol", "COM3 protocol", "COM3 PROTOCOL", PROTOCOL).link(),
        Com3Address: listed(1513, "com3_address", "COM3 address", "COM3 ADDRESS", ADDRESS).default(1).link(),
        SumUnits:
            listed(1509, "sum_units", "Units on the adder ring", "SUM UNITS NUMBER", Kind::whole(0, 4, "")).sealed(),
        RadioChannel: listed(1514, "radio_channel", "Radio channel", "RF CHANNEL SEL", Kind::whole(0, 7, "")).link(),
        ChecksumAddress: ours(1515, "checksum_address", "The checksum includes the address", "CHECKSUM ADDRESS",
            Kind::SWITCH).link(),
    }
    "Analogue output" {
        AnalogFullScale:
            listed(1602, "analog_full_scale", "Load at full scale; 0 for the capacity", "FULL SCALE LOAD", LOAD),
        AnalogSource: listed(1603, "analog_source", "Load that it follows", "OUTPUT LOAD SEL.",
            Kind::Choice(&["gross", "net", "total-gross", "total-net"])),
        AnalogRange: listed(1604, "analog_range", "Range", "ANA. OUT. RANGE",
            Kind::Choice(&["0-10V", "0-5V", "4-20mA", "0-20mA"])).default(2),
        AnalogZero: ours(1605, "analog_zero", "Converter code for 0", "ZERO ADJUSTING", Kind::whole(0, 9999, "")),
        AnalogFull: ours(1606, "analog_full", "Converter code for 10 V or 20 mA", "F. S. ADJUSTING",
            Kind::whole(50_000, 65_535, "")).default(64_000),
    }
    "Safety counters" {
        Safety: listed(1003, "safety", "Count operations and running time", "SAFETY FUNCTIONS", Kind::SWITCH).sealed(),
        SystemCapacity: listed(1708, "system_capacity", "Rated load of the hoist; 0 for the cells' capacity", "SYSTEM CAPACITY", LOAD)
            .sealed(),
    }
    "Functions" {
        Version: ours(1005, "version", "Version of the hardware", "",
            Kind::Choice(&["basic", "two-channel"])).sealed().read_only(),
        StandBy: listed(1004, "stand_by", "Time to stand-by; 0 for never", "STAND-BY [sec.]", Kind::whole(0, 999, "s")),
        SerialNumber: listed(1006, "serial_number", "Serial number", "SERIAL NUMBER",
            Kind::whole(0, 999_999_999, "")).sealed().read_only(),
        CalibrationPassword: listed(1001, "calibration_password", "Password of the calibration; 0 for none", "CALIBR. PASSWORD", PASSWORD)
            .secret(),
        GeneralPassword: listed(1002, "general_password", "Password of the setup menu; 0 for none", "GENERAL PASSWORD", PASSWORD)
            .secret(),
        SerialPassword: ours(1007, "serial_password", "Password of the serial number", "SERIAL PASSWORD", PASSWORD)
            .default(1325).secret(),
        CapacityPassword: ours(1008, "capacity_password", "Password of the system capacity", "CAPAC. PASSWORD", PASSWORD)
            .default(2792).secret(),
        ResetPassword: ours(1009, "reset_password", "Password of the counters' reset", "RESET PASSWORD", PASSWORD)
            .default(1687).secret(),
    }
}

/// One relay's parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RelaySettings {
    /// In digits; 0 for none.
    pub setpoint: i32,
    /// How long the setpoint must stay reached.
    pub delay_tenths: u16,
    /// Whether it is compared below zero.
    pub negative: bool,
    /// In digits.
    pub hysteresis: i32,
    /// Whether it watches the ring's sum.
    pub total: bool,
    /// Whether reaching it drops the blocking relay too.
    pub blocks: bool,
}

/// One port's parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortSettings {
    /// Bits a second.
    pub baud: u32,
    /// The bits of a character, with start, parity and stop.
    pub bits: u32,
    /// What it speaks.
    pub protocol: Protocol,
    /// Its address; 1 to 4 for A to D on the adder ring.
    pub address: u8,
}

impl Settings {
    /// One step of the display.
    pub fn division(&self) -> Weight {
        division(&self.0)
    }

    /// The cells' capacity in digits, or as much of it as the display holds.
    pub fn capacity(&self) -> i32 {
        self[P::CellCapacity].saturating_mul(10_i32.pow(self.division().decimals.into())).min(MAX_DIGITS)
    }

    /// Whether it is the version with two channels, an alarm relay and a blocking relay.
    pub fn is_two_channel(&self) -> bool {
        self[P::Version] == 1
    }

    /// Relays 1 to 4. One that the version lacks, or uses for alarms, has no setpoint.
    pub fn relays(&self) -> [RelaySettings; 4] {
        let unused = if self.is_two_channel() { P::Setpoint1 } else { P::Setpoint4 };
        [P::Setpoint1, P::Setpoint2, P::Setpoint3, P::Setpoint4].map(|first| {
            let row = &self.0[first as usize..];
            RelaySettings {
                setpoint: if first == unused { 0 } else { row[0] },
                delay_tenths: row[1] as u16,
                negative: row[2] == 1,
                hysteresis: row[3],
                total: row[4] == 1,
                blocks: matches!(first, P::Setpoint2 | P::Setpoint3) && row[5] == 1,
            }
        })
    }

    /// COM1 to COM3.
    pub fn ports(&self) -> [PortSettings; 3] {
        [P::Com1Baud, P::Com2Baud, P::Com3Baud].map(|first| {
            let row = &self.0[first as usize..];
            let protocol = PROTOCOLS.get(row[2] as usize).and_then(|name| Protocol::from_name(name));
            PortSettings {
                baud: row[0].unsigned_abs().max(1),
                bits: if row[1] == 0 { 10 } else { 11 },
                protocol: protocol.unwrap_or(Protocol::Single),
                address: row[3] as u8,
            }
        })
    }
}
