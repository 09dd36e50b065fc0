//! The W2X's parameters, by the register numbers of its manual, which are wire addresses.

use crate::stock::settings::Kind::{self, Choice, Number, OneOf, Steps};
use crate::stock::settings::{OFF_ON, Param, keypad, pair, up_to, word};

pub(super) const MOST_DIGITS: i64 = 99_999;
/// The two calibrated inputs are in millionths of the input's range.
pub(super) const INPUT_RANGE: i64 = 1_000_000;

const READING: Kind = Steps(-MOST_DIGITS, MOST_DIGITS);
const DIFFERENTIAL: Kind = Steps(1, 1000);
const INPUT: Kind = Number(0, 2 * INPUT_RANGE, 4);
const ALARM: Kind = Choice(&[
    "max",
    "max-inverse",
    "min",
    "min-inverse",
    "window",
    "window-inverse",
    "hysteresis",
    "hysteresis-inverse",
]);

pub(super) const PARAMS: &[Param] = &[
    pair(3, "setpoint_1", READING, 1000),
    pair(5, "setpoint_2", READING, 1000),
    pair(7, "setpoint_3", READING, 1000),
    pair(9, "setpoint_4", READING, 1000),
    pair(11, "differential_1", DIFFERENTIAL, 1),
    pair(13, "differential_2", DIFFERENTIAL, 1),
    pair(15, "differential_3", DIFFERENTIAL, 1),
    pair(17, "differential_4", DIFFERENTIAL, 1),
    word(19, "alarm_1", ALARM, 0),
    word(20, "alarm_2", ALARM, 0),
    word(21, "alarm_3", ALARM, 0),
    word(22, "alarm_4", ALARM, 0),
    word(23, "positive_only", OFF_ON, 0),
    pair(24, "scale_start", READING, 0),
    pair(26, "scale_end", READING, 1000),
    word(28, "decimals", up_to(4), 0),
    word(29, "fixed_zeros", up_to(2), 0),
    word(30, "integration", up_to(4), 1),
    word(31, "limited", OFF_ON, 0),
    word(32, "on_loop_fault", OFF_ON, 0),
    word(33, "force_1_2", up_to(3), 0),
    word(34, "force_3_4", up_to(3), 0),
    word(35, "password", up_to(32_000), 0),
    word(36, "password_level", Choice(&["configuration", "differentials", "setpoints"]), 0),
    word(37, "inputs", Choice(&["calibrate", "zero-hold", "zero-peak", "setpoint"]), 0),
    keypad("baud", OneOf(&[300, 600, 1200, 2400, 4800, 9600, 19_200]), 300),
    keypad("address", Number(1, 247, 0), 1),
    keypad("input_start", INPUT, 0),
    keypad("input_end", INPUT, INPUT_RANGE),
];
