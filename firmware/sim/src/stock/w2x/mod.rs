//! The W2X as its manual describes it. A signal of 1 mV/V stands for its whole input range.

mod params;

use std::time::Duration;

use stadera_core::Signal;

use self::params::{INPUT_RANGE, MOST_DIGITS, PARAMS};
use super::Instrument;
use super::ascii::bits;
use super::chassis::{Chassis, lend_chassis};
use super::modbus::{self, Map, Refusal, Register, write_parameter};
use super::settings::{Settings, fine, weight};
use crate::decimal::divide;
use crate::{Setup, Truth};

const PERIOD: Duration = Duration::from_millis(200);
const MODEL: u8 = 4;
/// What the display's registers hold past the scale.
const OUT_OF_RANGE: i64 = 1_000_000;
const SIGNAL_PER_INPUT: i64 = Signal::PER_MV_V as i64 / INPUT_RANGE;
const ALARMS: [[&str; 3]; 2] =
    [["setpoint_1", "differential_1", "alarm_1"], ["setpoint_2", "differential_2", "alarm_2"]];

pub(super) struct W2x {
    chassis: Chassis,
    volatile: Volatile,
}

#[derive(Default)]
struct Volatile {
    signal: i64,
    /// The digits that input 1 has zeroed.
    zeroed: i64,
    display: i64,
    active: [bool; 2],
}

impl W2x {
    pub(super) fn new(setup: &Setup) -> Self {
        let chassis = Chassis::new(setup, Settings::factory(PARAMS, Settings::last_digit));
        Self { chassis, volatile: Volatile::default() }
    }

    fn scale_ends(&self) -> [i64; 2] {
        ["scale_start", "scale_end"].map(|key| self.chassis.ram.get(key))
    }

    fn signal_ends(&self) -> [i64; 2] {
        ["input_start", "input_end"].map(|key| self.chassis.ram.get(key) * SIGNAL_PER_INPUT)
    }

    fn measured(&self) -> i64 {
        let [start, end] = self.scale_ends();
        let [low, high] = self.signal_ends();
        start + divide((self.volatile.signal - low) * (end - start), (high - low).max(1))
    }

    fn update(&mut self) {
        let ram = &self.chassis.ram;
        let reading = self.measured() - self.volatile.zeroed;
        let reading = if ram.get("positive_only") == 1 { reading.max(0) } else { reading };
        let [least, most] = if ram.get("limited") == 1 { self.scale_ends() } else { [-MOST_DIGITS, MOST_DIGITS] };
        let fixed = 10_i64.pow(ram.get("fixed_zeros") as u32);
        let shown = match reading {
            _ if reading > most => OUT_OF_RANGE,
            _ if reading < least => -OUT_OF_RANGE,
            _ => reading / fixed * fixed,
        };
        self.volatile.display = match (ram.name("inputs"), self.chassis.inputs & 2 != 0) {
            ("zero-hold", true) => self.volatile.display,
            ("zero-peak", true) => self.volatile.display.max(shown),
            _ => shown,
        };
        for (active, keys) in self.volatile.active.iter_mut().zip(ALARMS) {
            let [setpoint, differential, kind] = keys.map(|key| ram.get(key));
            let above = reading - setpoint;
            *active = match kind / 2 {
                0 => above >= 0 || (*active && above > -differential),
                1 => above <= 0 || (*active && above < differential),
                2 => above.abs() > differential,
                _ => above >= differential || (*active && above > -differential),
            };
        }
    }

    fn relays(&self) -> u8 {
        let is_inverse = |index: usize| self.chassis.ram.get(ALARMS[index][2]) % 2 == 1;
        bits([0, 1].map(|index| self.volatile.active[index] != is_inverse(index))) as u8
    }
}

impl Instrument for W2x {
    lend_chassis!();

    fn power_on(&mut self) {
        self.volatile = Volatile::default();
    }

    fn follow_change(&mut self, before: &Settings) -> Result<(), &'static str> {
        let ram = &self.chassis.ram;
        let [start, end] = self.scale_ends();
        let is_outside = |key: &&str| ram.differs(before, &[key]) && !(start..=end).contains(&ram.get(key));
        let breaks_limits = start >= end || ["setpoint_1", "setpoint_2"].iter().any(is_outside);
        match ram.get("limited") == 1 && breaks_limits {
            true => Err("a limited scale must rise, and hold its setpoints"),
            false => Ok(()),
        }
    }

    /// It has no command to save, so every change is saved as it is made.
    fn retune(&mut self) {
        self.chassis.save_all();
        self.chassis.port.address = self.chassis.ram.get("address") as u8;
        self.chassis.port.baud = self.chassis.ram.get("baud") as u32;
        self.update();
    }

    fn period(&self) -> Duration {
        PERIOD
    }

    /// An open input reads as no voltage.
    fn sample(&mut self, signal: Option<i64>) {
        self.volatile.signal = signal.unwrap_or(0);
        self.update();
    }

    fn hear(&mut self, bytes: &[u8]) {
        modbus::serve(self, bytes);
    }

    fn input_closed(&mut self, index: u8) {
        let input = self.volatile.signal / SIGNAL_PER_INPUT;
        let setpoint = self.chassis.ram.get("setpoint_1");
        match (self.chassis.ram.name("inputs"), index) {
            ("calibrate", 0) => _ = self.chassis.ram.put_raw("input_start", input),
            ("calibrate", _) => _ = self.chassis.ram.put_raw("input_end", input),
            ("setpoint", _) => _ = self.chassis.ram.put_raw("setpoint_1", setpoint + if index == 0 { 1 } else { -1 }),
            (_, 0) => self.volatile.zeroed = self.measured(),
            _ => {}
        }
        self.retune();
    }

    fn signal_for(&self, reading: i64) -> Option<i64> {
        let [start, end] = self.scale_ends();
        let [low, high] = self.signal_ends();
        let digit = i128::from(fine(self.chassis.ram.step()));
        let above = (i128::from(reading) - i128::from(start) * digit) * i128::from(high - low);
        i64::try_from(above.checked_div(i128::from(end - start) * digit)?).ok()?.checked_add(low)
    }

    fn truth(&self) -> Truth {
        let digits = Some(self.volatile.display).filter(|digits| digits.abs() != OUT_OF_RANGE);
        let value = digits.map(|digits| weight(digits, self.chassis.ram.step().decimals));
        Truth { value, relays: self.relays(), ..Truth::default() }
    }
}

impl Map for W2x {
    const FUNCTIONS: &[u8] = &[3, 16];
    const FIRST: u16 = 0;
    const TAKES_BROADCASTS: bool = true;

    fn register(&self, _: u8, number: u16) -> Option<Register> {
        match number {
            1 => Some(Register::word(self.chassis.port.address)),
            2 => Some(Register::word(MODEL)),
            38 => Some(Register::pair(self.volatile.display)),
            40 => Some(Register::word(self.relays())),
            _ => Register::parameter(&self.chassis.ram, number),
        }
    }

    fn write(&mut self, number: u16, value: i64) -> Result<Option<Duration>, Refusal> {
        write_parameter(self, number, value).map(|_| None)
    }

    /// From 480 ms to the manual's limit of 500, varied by the clock.
    fn reply_time(&self) -> Duration {
        Duration::from_millis(480 + self.chassis.now.0 / 1000 % 21)
    }
}
