//! The DAT 1400's parameters, by the register numbers of its manual.

use crate::stock::settings::Kind::{self, Choice, Load, Number, OneOf, Steps};
use crate::stock::settings::{OFF_ON, Param, keypad, pair, up_to, word};
use crate::stock::transmitter::{ANALOG_RANGE, ANALOG_SOURCE, SIGNAL, TRACKING};

pub(super) const MAX_DIGITS: i64 = 999_999;

const LOAD: Kind = Load(MAX_DIGITS);
const GRAVITY: Kind = Number(0, 984_000, 5);
const TENTHS: Kind = Number(0, 999, 1);
const INPUT: Kind = Choice(&["zero", "tare", "clear-tare", "reset-peak", "hold", "send", "log"]);
const SOURCE: Kind = Choice(&["net", "gross", "peak", "process"]);
const CONTACT: Kind = Choice(&["open", "closed"]);
const POLARITY: Kind = Choice(&["positive", "negative", "both"]);

/// Whether trade mode locks this register while the jumper is out.
pub(super) fn is_sealed(number: u16) -> bool {
    matches!(number, 1101..=1172 | 1301..=1308)
}

pub(super) const PARAMS: &[Param] = &[
    pair(201, "setpoint_1", LOAD, 0),
    pair(203, "setpoint_2", LOAD, 0),
    word(1001, "stand_by", up_to(999), 0),
    word(1002, "key_lock", up_to(15), 0),
    word(1003, "password", up_to(9999), 0),
    word(1004, "peak", Choice(&["none", "net", "gross"]), 0),
    word(1005, "logger", Choice(&["none", "single", "continuous"]), 0),
    word(1006, "log_trigger", Choice(&["manual", "output-1", "output-2"]), 0),
    word(1007, "log_rate", Choice(&["10min", "5min", "1min", "10s", "5s", "2s", "1Hz", "5Hz", "10Hz", "high"]), 0),
    word(1101, "division", OneOf(&[1, 2, 5, 10, 20, 50]), 1),
    word(1102, "decimals", up_to(4), 0),
    pair(1103, "cell_capacity", up_to(999_999), 0),
    word(1105, "sensitivity", Number(0, 40_000, 4), 20_000),
    pair(1106, "dead_load", LOAD, 0),
    pair(1108, "gravity_calibration", GRAVITY, 0),
    pair(1110, "gravity_use", GRAVITY, 0),
    pair(1151, "zero_signal", SIGNAL, 0),
    pair(1153, "signal_1", SIGNAL, 0),
    pair(1155, "signal_2", SIGNAL, 0),
    pair(1157, "signal_3", SIGNAL, 0),
    pair(1159, "signal_4", SIGNAL, 0),
    pair(1161, "signal_5", SIGNAL, 0),
    pair(1163, "load_1", LOAD, 0),
    pair(1165, "load_2", LOAD, 0),
    pair(1167, "load_3", LOAD, 0),
    pair(1169, "load_4", LOAD, 0),
    pair(1171, "load_5", LOAD, 0),
    word(1201, "filter", Choice(&["manual", "50", "25", "10", "5", "2", "1.25", "1", "0.7", "0.5"]), 5),
    word(1202, "sample_rate", Choice(&["12.5", "50", "100", "250", "1000"]), 1),
    word(1203, "average", up_to(50), 25),
    word(1204, "monotony", up_to(999), 250),
    word(1205, "oscillation_time", up_to(9999), 1500),
    word(1206, "oscillation_range", up_to(99), 25),
    pair(1301, "capacity", LOAD, 0),
    word(1303, "stability", up_to(4), 2),
    pair(1304, "auto_zero", LOAD, 0),
    word(1306, "zero_tracking", TRACKING, 0),
    pair(1307, "zero_band", up_to(200), 100),
    word(1401, "input_1", INPUT, 0),
    word(1402, "input_2", INPUT, 0),
    word(1403, "source_1", SOURCE, 1),
    word(1404, "contact_1", CONTACT, 0),
    word(1405, "polarity_1", POLARITY, 0),
    word(1406, "stable_only_1", OFF_ON, 0),
    word(1407, "hysteresis_1", Steps(0, 65_535), 2),
    word(1408, "timer_1", TENTHS, 0),
    word(1409, "delay_1", TENTHS, 0),
    word(1410, "source_2", SOURCE, 1),
    word(1411, "contact_2", CONTACT, 0),
    word(1412, "polarity_2", POLARITY, 0),
    word(1413, "stable_only_2", OFF_ON, 0),
    word(1414, "hysteresis_2", Steps(0, 65_535), 2),
    word(1415, "timer_2", TENTHS, 0),
    word(1416, "delay_2", TENTHS, 0),
    pair(1501, "analog_zero", LOAD, 0),
    pair(1503, "analog_span", LOAD, 0),
    word(1505, "analog_source", ANALOG_SOURCE, 0),
    word(1506, "analog_range", ANALOG_RANGE, 0),
    word(1507, "analog_trim_zero", up_to(65_535), 0),
    word(1508, "analog_trim_full", up_to(65_535), 64_000),
    keypad("trade", OFF_ON, 0),
    keypad("com2_sends", Choice(&["net", "gross", "peak"]), 0),
    keypad("com2_protocol", Choice(&["none", "continuous", "on-demand", "automatic", "slave", "modbus-rtu"]), 4),
    keypad("com2_baud", OneOf(&[1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200]), 9600),
    keypad("address", Number(1, 32, 0), 1),
];
