//! The DAT 400's parameters, by the register numbers of its manual less 40000.

use crate::stock::settings::Kind::{self, Choice, Load, Number, Steps};
use crate::stock::settings::{Param, keypad, pair, up_to, word};
use crate::stock::transmitter::{ANALOG_RANGE, ANALOG_SOURCE, SIGNAL, TRACKING};

pub(super) const MAX_DIVISIONS: i64 = 60_000;
/// The divisions by their codes. The last three have none, and are set at the keypad only.
pub(super) const DIVISIONS: [&str; 18] = [
    "0.001", "0.002", "0.005", "0.01", "0.02", "0.05", "0.1", "0.2", "0.5", "1", "2", "5", "10", "20", "50", "0.0001",
    "0.0002", "0.0005",
];
pub(super) const CODED_DIVISIONS: i64 = 15;
pub(super) const TRIMS: [&str; 2] = ["analog_trim_zero", "analog_trim_full"];

const LOAD: Kind = Load(MAX_DIVISIONS);
const TENTHS: Kind = Number(0, 1000, 1);

pub(super) const PARAMS: &[Param] = &[
    word(4, "setpoint_1", LOAD, 0),
    word(5, "setpoint_2", LOAD, 0),
    pair(100, "cell_capacity", up_to(500_000), 10_000),
    word(102, "sensitivity", Number(5000, 40_000, 4), 20_000),
    pair(103, "capacity", up_to(500_000), 10_000),
    pair(105, "dead_load", Load(10 * MAX_DIVISIONS), 0),
    word(110, "view", Choice(&["gross", "net", "peak"]), 0),
    word(150, "division", Choice(&DIVISIONS), 9),
    word(180, "filter", up_to(9), 5),
    word(181, "stability", up_to(4), 2),
    word(182, "auto_zero", Number(0, 1000, 2), 0),
    word(183, "zero_tracking", TRACKING, 0),
    word(200, "mode_1", up_to(30), 1),
    word(201, "hysteresis_1", Steps(0, MAX_DIVISIONS), 2),
    word(202, "timer_1", TENTHS, 0),
    word(203, "delay_1", TENTHS, 0),
    word(204, "mode_2", up_to(30), 1),
    word(205, "hysteresis_2", Steps(0, MAX_DIVISIONS), 2),
    word(206, "timer_2", TENTHS, 0),
    word(207, "delay_2", TENTHS, 0),
    word(300, "baud", Choice(&["2400", "9600", "19200", "38400", "115200"]), 1),
    word(301, "address", Number(1, 99, 0), 1),
    word(302, "response_delay", Number(0, 100, 2), 0),
    word(400, "analog_full", LOAD, 0),
    word(401, "analog_source", ANALOG_SOURCE, 0),
    word(402, "analog_range", ANALOG_RANGE, 0),
    word(403, "analog_trim_zero", up_to(64_000), 0),
    word(404, "analog_trim_full", up_to(64_000), 64_000),
    word(405, "analog_zero", LOAD, 0),
    keypad("zero_signal", SIGNAL, 0),
    keypad("signal_1", SIGNAL, 0),
    keypad("load_1", LOAD, 0),
    keypad("zero_band", up_to(200), 100),
    keypad("key_lock", up_to(15), 0),
    keypad("protocol", Choice(&["none", "continuous", "on-demand", "automatic", "slave", "modbus-rtu"]), 5),
];
