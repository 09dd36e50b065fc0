//! The RIN1-PL's parameters. It has no registers.

use crate::stock::settings::Kind::{self, Choice, Load, Number, OneOf, Steps};
use crate::stock::settings::{OFF_ON, Param, keypad, up_to};

const DIVISION: Kind = Choice(&[
    "0.0001", "0.0002", "0.0005", "0.001", "0.002", "0.005", "0.01", "0.02", "0.05", "0.1", "0.2", "0.5", "1", "2",
    "5", "10", "20", "50",
]);
/// The manual's "none" is `single`, since such a port still sends when the transmit input closes.
const PROTOCOL: Kind =
    Choice(&["single", "continuous", "pushbutton", "pushbutton2", "din105", "repeater", "slave", "adder"]);
const LOAD: Kind = Load(999_999);
const HYSTERESIS: Kind = Steps(0, 9999);
const TENTHS: Kind = Number(0, 999, 1);
const INPUT: Kind = Choice(&["tare", "motor", "transmit"]);
const POLARITY: Kind = Choice(&["positive", "negative"]);
const SOURCE: Kind = Choice(&["single", "total"]);

pub(super) const PARAMS: &[Param] = &[
    keypad("version", Choice(&["basic", "two-channel"]), 0),
    keypad("division", DIVISION, 12),
    keypad("cell_capacity", up_to(999_999), 10_000),
    keypad("sensitivity", Number(0, 39_999, 4), 20_000),
    keypad("dead_load", LOAD, 0),
    keypad("filter", up_to(9), 2),
    keypad("stability", up_to(4), 2),
    keypad("zero_band", up_to(999_999), 100),
    keypad("input_1", INPUT, 2),
    keypad("input_2", INPUT, 0),
    keypad("setpoint_1", LOAD, 0),
    keypad("delay_1", TENTHS, 0),
    keypad("polarity_1", POLARITY, 0),
    keypad("hysteresis_1", HYSTERESIS, 0),
    keypad("source_1", SOURCE, 0),
    keypad("setpoint_2", LOAD, 0),
    keypad("delay_2", TENTHS, 0),
    keypad("polarity_2", POLARITY, 0),
    keypad("hysteresis_2", HYSTERESIS, 0),
    keypad("source_2", SOURCE, 0),
    keypad("blocks_2", OFF_ON, 0),
    keypad("setpoint_3", LOAD, 0),
    keypad("delay_3", TENTHS, 0),
    keypad("polarity_3", POLARITY, 0),
    keypad("hysteresis_3", HYSTERESIS, 0),
    keypad("source_3", SOURCE, 0),
    keypad("blocks_3", OFF_ON, 0),
    keypad("setpoint_4", LOAD, 0),
    keypad("delay_4", TENTHS, 0),
    keypad("polarity_4", POLARITY, 0),
    keypad("hysteresis_4", HYSTERESIS, 0),
    keypad("source_4", SOURCE, 0),
    keypad("com2_baud", OneOf(&[1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200]), 9600),
    keypad("com2_protocol", PROTOCOL, 6),
    keypad("com2_address", up_to(99), 1),
    keypad("com3_protocol", Choice(&["single", "adder"]), 0),
    keypad("com3_address", up_to(99), 1),
    keypad("sum_units", up_to(4), 0),
];
