//! The DAT 1400's parameters. Those with no register are set at the keypad.

use crate::Weight;
use crate::param::{Kind, Param};

/// The most that six digits show.
pub const MAX_DIGITS: i32 = 999_999;

const TENTHS: Kind = Kind::fixed(0, 999, 1, "s");
const GRAVITY: Kind = Kind::fixed(0, 984_000, 5, "m/s²");
const TRIM: Kind = Kind::whole(0, 65_535, "");
const FILTER: Kind = Kind::Choice(&["manual", "50", "25", "10", "5", "2", "1.25", "1", "0.7", "0.5"]);
const RATE: Kind = Kind::Choice(&["12.5", "50", "100", "250", "1000"]);
const TRACKING: Kind = Kind::Choice(&["off", "0.5", "1", "2", "3"]);
const INPUT: Kind = Kind::Choice(&["zero", "tare", "clear-tare", "reset-peak", "hold", "send", "log"]);
const SOURCE: Kind = Kind::Choice(&["net", "gross", "peak", "process"]);
const CONTACT: Kind = Kind::Choice(&["open", "closed"]);
const POLARITY: Kind = Kind::Choice(&["positive", "negative", "both"]);
const ANALOG_SOURCE: Kind = Kind::Choice(&["net", "gross", "peak", "hold"]);
const ANALOG_RANGE: Kind = Kind::Choice(&["0-10V", "0-5V", "4-20mA", "0-20mA"]);
const LOG_RATE: Kind = Kind::Choice(&["10min", "5min", "1min", "10s", "5s", "2s", "1Hz", "5Hz", "10Hz", "high"]);
const SENDS: Kind = Kind::Choice(&["net", "gross", "peak"]);
const COM1: Kind = Kind::Choice(&["none", "continuous", "on-demand", "automatic", "slave", "print"]);
const COM2: Kind = Kind::Choice(&["none", "continuous", "on-demand", "automatic", "slave", "modbus-rtu", "modbus-tcp"]);
const BAUD: Kind = Kind::OneOf(&[1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200]);
const FRAME: Kind = Kind::Choice(&["8N1", "8N2", "7E2", "8E1", "7O2", "8O1"]);
const AREA: Kind = Kind::OneOf(&[32, 64, 96, 128]);
const CAN_RATE: Kind = Kind::OneOf(&[10, 20, 50, 125, 250, 500, 1000]);

const fn weight(key: &'static str, label: &'static str) -> Param {
    Param::new(key, label, Kind::Weight(0, MAX_DIGITS)).wide()
}

const fn signal(key: &'static str, label: &'static str) -> Param {
    Param::new(key, label, Kind::fixed(-3_900_000, 3_900_000, 6, "mV/V")).wide().sealed()
}

const fn ip(key: &'static str, label: &'static str, default: [u8; 4]) -> Param {
    Param::new(key, label, Kind::Ipv4).default(i32::from_be_bytes(default)).link()
}

fn division(values: &[i32]) -> Weight {
    let value = |name: P| values.get(name as usize).copied().unwrap_or(0);
    Weight::new(value(P::Division), value(P::Decimals).clamp(0, 4) as u8)
}

crate::parameters! {
    division: division;
    "Calibration" {
        CellCapacity: Param::new("cell_capacity", "Total capacity of the cells", Kind::whole(0, MAX_DIGITS, "kg"))
            .at(1103).wide().legend("LC CAP").sealed(),
        Sensitivity: Param::new("sensitivity", "Mean sensitivity of the cells", Kind::fixed(0, 40_000, 4, "mV/V"))
            .at(1105).legend("LC SEN").default(20_000).sealed(),
        Decimals: Param::new("decimals", "Decimals", Kind::whole(0, 4, "")).at(1102).legend("DECIM").sealed(),
        Division: Param::new("division", "Division, in last digits", Kind::OneOf(&[1, 2, 5, 10, 20, 50]))
            .at(1101).legend("RESOLU").default(1).sealed(),
        Capacity: weight("capacity", "Capacity of the scale (0: the cells')").at(1301).legend("SYS FS").sealed(),
        DeadLoad: weight("dead_load", "Dead load").at(1106).legend("DEAD L").sealed(),
        GravityCalibration: Param::new("gravity_calibration", "Gravity where calibrated (0, or from 9.77)", GRAVITY)
            .at(1108).wide().legend("G-CAL").sealed(),
        GravityUse: Param::new("gravity_use", "Gravity where used (0, or from 9.77)", GRAVITY)
            .at(1110).wide().legend("G-USE").sealed(),
    }
    "Calibration table" {
        ZeroSignal: signal("zero_signal", "Signal of the empty scale").at(1151).legend("0 SIG"),
        Signal1: signal("signal_1", "Signal of point 1").at(1153).legend("P1 SIG"),
        Signal2: signal("signal_2", "Signal of point 2").at(1155).legend("P2 SIG"),
        Signal3: signal("signal_3", "Signal of point 3").at(1157).legend("P3 SIG"),
        Signal4: signal("signal_4", "Signal of point 4").at(1159).legend("P4 SIG"),
        Signal5: signal("signal_5", "Signal of point 5").at(1161).legend("P5 SIG"),
        Load1: weight("load_1", "Load of point 1").at(1163).legend("P1 VAL").sealed(),
        Load2: weight("load_2", "Load of point 2").at(1165).legend("P2 VAL").sealed(),
        Load3: weight("load_3", "Load of point 3").at(1167).legend("P3 VAL").sealed(),
        Load4: weight("load_4", "Load of point 4").at(1169).legend("P4 VAL").sealed(),
        Load5: weight("load_5", "Load of point 5").at(1171).legend("P5 VAL").sealed(),
    }
    "Weighing" {
        Trade: Param::new("trade", "Trade mode", Kind::SWITCH).legend("USE").sealed(),
        PasswordKey: Param::new("password_key", "Key of the operators' password table", Kind::whole(0, MAX_DIGITS, ""))
            .legend("P KEY").sealed().secret(),
        Stability: Param::new("stability", "Stability level (0: always stable)", Kind::whole(0, 4, ""))
            .at(1303).legend("MOTION").default(2).sealed(),
        AutoZero: weight("auto_zero", "Zero at power-on, up to").at(1304).legend("AUTO-0").sealed(),
        Tracking: Param::new("zero_tracking", "Zero tracking, d/s", TRACKING).at(1306).legend("0-TRAC").sealed(),
        ZeroBand: Param::new("zero_band", "Zero band", Kind::whole(0, 200, "d"))
            .at(1307).wide().legend("0-BAND").default(100).sealed(),
    }
    "Filter" {
        Filter: Param::new("filter", "Filter, Hz", FILTER).at(1201).legend("DIGBAN").default(5),
        Rate: Param::new("sample_rate", "Manual: samples a second", RATE).at(1202).legend("C RATE").default(1),
        Average: Param::new("average", "Manual: samples averaged", Kind::whole(0, 50, ""))
            .at(1203).legend("AVERAG").default(25),
        Monotony: Param::new("monotony", "Manual: monotony time", Kind::whole(0, 999, "ms"))
            .at(1204).legend("MONOT").default(250),
        SwingTime: Param::new("oscillation_time", "Manual: oscillation time", Kind::whole(0, 9999, "ms"))
            .at(1205).legend("T OSCI").default(1500),
        SwingRange: Param::new("oscillation_range", "Manual: oscillation range", Kind::whole(0, 99, "d"))
            .at(1206).legend("R OSCI").default(25),
    }
    "Setpoints" {
        Setpoint1: weight("setpoint_1", "Setpoint 1").at(201).legend("SETP 1"),
        Setpoint2: weight("setpoint_2", "Setpoint 2").at(203).legend("SETP 2"),
    }
    "Inputs and outputs" {
        Input1: Param::new("input_1", "Input 1", INPUT).at(1401).legend("FUNIN1"),
        Input2: Param::new("input_2", "Input 2", INPUT).at(1402).legend("FUNIN2"),
        Source1: Param::new("source_1", "Output 1 compares", SOURCE).at(1403).legend("MODE 1").default(1),
        Contact1: Param::new("contact_1", "Output 1 at rest", CONTACT).at(1404).legend("CONT 1"),
        Polarity1: Param::new("polarity_1", "Output 1 polarity", POLARITY).at(1405).legend("POL 1"),
        StableOnly1: Param::new("stable_only_1", "Output 1 waits for stability", Kind::SWITCH).at(1406)
            .legend("STAB 1"),
        Hysteresis1: Param::new("hysteresis_1", "Output 1 hysteresis", Kind::Weight(0, 65_535)).at(1407)
            .legend("HYST 1").default(2),
        Timer1: Param::new("timer_1", "Output 1 timer", TENTHS).at(1408).legend("TIMER1"),
        Delay1: Param::new("delay_1", "Output 1 delay", TENTHS).at(1409).legend("DELAY1"),
        Source2: Param::new("source_2", "Output 2 compares", SOURCE).at(1410).legend("MODE 2").default(1),
        Contact2: Param::new("contact_2", "Output 2 at rest", CONTACT).at(1411).legend("CONT 2"),
        Polarity2: Param::new("polarity_2", "Output 2 polarity", POLARITY).at(1412).legend("POL 2"),
        StableOnly2: Param::new("stable_only_2", "Output 2 waits for stability", Kind::SWITCH).at(1413)
            .legend("STAB 2"),
        Hysteresis2: Param::new("hysteresis_2", "Output 2 hysteresis", Kind::Weight(0, 65_535)).at(1414)
            .legend("HYST 2").default(2),
        Timer2: Param::new("timer_2", "Output 2 timer", TENTHS).at(1415).legend("TIMER2"),
        Delay2: Param::new("delay_2", "Output 2 delay", TENTHS).at(1416).legend("DELAY2"),
    }
    "Analogue output" {
        AnalogZero: weight("analog_zero", "Weight at the bottom of the range").at(1501).legend("AN 0"),
        AnalogSpan: weight("analog_span", "Weight across the range (0: the capacity)").at(1503).legend("AN FS"),
        AnalogSource: Param::new("analog_source", "Follows", ANALOG_SOURCE).at(1505).legend("MODE"),
        AnalogRange: Param::new("analog_range", "Range", ANALOG_RANGE).at(1506).legend("RANGE"),
        TrimZero: Param::new("analog_trim_zero", "Converter code for 0", TRIM).at(1507).legend("0 ADJ"),
        TrimFull: Param::new("analog_trim_full", "Converter code for 10 V or 20 mA", TRIM)
            .at(1508).legend("FS ADJ").default(64_000),
    }
    "Functions" {
        StandBy: Param::new("stand_by", "Stand-by after (0: never)", Kind::whole(0, 999, "s")).at(1001)
            .legend("STD BY"),
        KeyLock: Param::new("key_lock", "Locked keys: SET 8, FUN 4, 0 2, PRG 1", Kind::whole(0, 15, ""))
            .at(1002).legend("LOCK"),
        Password: Param::new("password", "Menu password (0: none)", Kind::whole(0, 9999, ""))
            .at(1003).legend("PINCOD").secret(),
        Peak: Param::new("peak", "Peak function", Kind::Choice(&["none", "net", "gross"])).at(1004).legend("PEAK"),
        Logger: Param::new("logger", "Data logger", Kind::Choice(&["none", "single", "continuous"]))
            .at(1005).legend("DATLOG"),
        LogTrigger: Param::new("log_trigger", "Logger's trigger", Kind::Choice(&["manual", "output-1", "output-2"]))
            .at(1006).legend("LOGTRG"),
        LogRate: Param::new("log_rate", "Logger's rate", LOG_RATE).at(1007).legend("LOGFRQ"),
    }
    "Ports" {
        Com1Sends: Param::new("com1_sends", "COM1 sends", SENDS).legend("C1 MOD").link(),
        Com1Protocol: Param::new("com1_protocol", "COM1 protocol", COM1).legend("C1PROT").default(4).link(),
        Com1Baud: Param::new("com1_baud", "COM1 speed", BAUD).legend("C1BAUD").default(9600).link(),
        Com1Frame: Param::new("com1_frame", "COM1 frame", FRAME).legend("C1FORM").link(),
        Com2Sends: Param::new("com2_sends", "COM2 sends", SENDS).legend("C2 MOD").link(),
        Com2Protocol: Param::new("com2_protocol", "COM2 protocol", COM2).legend("C2PROT").default(4).link(),
        Com2Baud: Param::new("com2_baud", "COM2 speed", BAUD).legend("C2BAUD").default(9600).link(),
        Com2Frame: Param::new("com2_frame", "COM2 frame", FRAME).legend("C2FORM").link(),
        Address: Param::new("address", "COM2 address", Kind::whole(1, 32, "")).legend("C2ADDR").default(1).link(),
        SumAddress: Param::new("checksum_address", "The address counts in checksums", Kind::SWITCH)
            .legend("C SUM").link(),
    }
    "Networks" {
        Ip: ip("ip_address", "IP address", [192, 168, 0, 201]).legend("IP"),
        Subnet: ip("subnet_mask", "Subnet mask", [255, 255, 255, 0]).legend("SUBNET"),
        Gateway: ip("gateway", "Gateway", [192, 168, 0, 1]).legend("GATE"),
        TcpPort: Param::new("tcp_port", "TCP port", Kind::whole(1, 65_535, "")).legend("PORT").default(1800).link(),
        Fieldbus: Param::new("fieldbus", "Fieldbus", Kind::SWITCH).legend("ENFBUS").link(),
        InputArea: Param::new("input_area", "Input area, bytes", AREA).legend("INPREG").default(128).link(),
        OutputArea: Param::new("output_area", "Output area, bytes", AREA).legend("OUTREG").default(128).link(),
        ProfibusAddress: Param::new("profibus_address", "PROFIBUS address", Kind::whole(0, 126, ""))
            .legend("ADDRPR").default(1).link(),
        CanNode: Param::new("canopen_node", "CANopen node", Kind::whole(1, 127, "")).legend("ADDRCO").default(1).link(),
        CanRate: Param::new("canopen_rate", "CANopen speed, kbit/s", CAN_RATE).legend("BAUDCO").default(20).link(),
    }
}
