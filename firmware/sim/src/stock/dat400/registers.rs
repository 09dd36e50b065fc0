//! The DAT 400's Modbus map, by the numbers of its manual less 40000 or 30000.

use std::time::Duration;

use super::params::{CODED_DIVISIONS, TRIMS};
use super::{Dat400, capacity};
use crate::stock::ascii::bits;
use crate::stock::modbus::{Map, Refusal, Register, write_parameter};
use crate::stock::scale::{Action, State, View};
use crate::stock::setpoint::Setpoint;
use crate::stock::settings::FINE_PER_UNIT;
use crate::stock::transmitter::{self, SAVE_TIME, SETPOINTS};
use crate::stock::{Instrument, Switch, calibration};

const REPLY_TIME: Duration = Duration::from_millis(20);
const LEAST_SENSITIVITY: i64 = 10_000;
const ALL_KEYS: i64 = 15;
const SOFTWARE: u16 = 3012;
const BACK_UP: i64 = 32;
const RELAY_TEST: i64 = 5;
/// Steps of the signal in one of the converter's counts, and in a microvolt at 5 V.
const PER_COUNT: i64 = 350;
const PER_MICROVOLT: i64 = 20_000;

impl Dat400 {
    fn status(&self) -> u16 {
        let scale = &self.scale;
        let weighing = bits([
            scale.value(View::Net) < 0,
            scale.value(View::Gross) < 0,
            scale.stable,
            scale.signal.is_some_and(|signal| signal < 0),
            scale.state == State::Underload,
            scale.state == State::Overload,
            matches!(scale.state, State::Fault | State::Uncalibrated),
            scale.tare != 0,
        ]);
        let wiring = u16::from(self.chassis.inputs | Setpoint::contacts(&self.outputs) << 2);
        let is_locked = self.chassis.ram.get("key_lock") == ALL_KEYS;
        weighing | wiring << 8 | bits([scale.is_in_zero_band(), is_locked, scale.is_near_calibrated_zero()]) << 12
    }

    fn take_command(&mut self, code: i64) -> Result<Option<Duration>, Refusal> {
        if !matches!(code, 0..=5 | 16..=19 | BACK_UP) {
            return Err(Refusal::Value);
        }
        self.volatile.command = code;
        self.volatile.is_counted = false;
        match code {
            1 | 2 => {
                self.scale.await_rest(self.chassis.now, if code == 1 { Action::Zero } else { Action::Tare });
                self.act_if_due();
            }
            BACK_UP => {
                let trims = TRIMS.map(|key| self.chassis.eeprom.get(key));
                self.chassis.save_all();
                TRIMS.into_iter().zip(trims).for_each(|(key, trim)| self.chassis.eeprom.put(key, trim));
            }
            _ => self.run_command(),
        }
        Ok((code == BACK_UP).then_some(SAVE_TIME))
    }

    /// Carries out the command in the register, as it does at every sample until 0 is written there.
    pub(super) fn run_command(&mut self) {
        let code = self.volatile.command;
        match code {
            1 | 2 => {
                let action = if code == 1 { Action::Zero } else { Action::Tare };
                let is_done = transmitter::zero_or_tare(&self.chassis, &mut self.scale, action);
                self.chassis.count(action, is_done && !self.volatile.is_counted);
                self.volatile.is_counted |= is_done;
            }
            3 => self.scale.reset_peak(),
            4 => self.scale.view = View::Net,
            5 => self.scale.view = View::Gross,
            16..=19 if self.calibrate(code) => {
                self.chassis.effects.calibrations += u32::from(!self.volatile.is_counted);
                self.volatile.is_counted = true;
                self.scale.forget_zero();
                self.retune();
            }
            _ => {}
        }
    }

    fn calibrate(&mut self, code: i64) -> bool {
        let ram = &mut self.chassis.ram;
        let load = self.volatile.data * self.scale.division();
        match (code, self.scale.signal.filter(|_| self.scale.stable)) {
            (16, Some(signal)) => calibration::take_zero(ram, signal),
            (17, Some(signal)) => return load <= capacity(ram) && calibration::take_point(ram, 0, signal, load),
            (18, _) => calibration::forget_zero(ram),
            (19, _) => calibration::drop_points(ram, 0),
            _ => return false,
        }
        true
    }

    /// A trim is stored when its adjustment ends, and in no other way.
    fn take_status(&mut self, code: i64) {
        match (std::mem::replace(&mut self.volatile.status, code), code) {
            (3, 0) => self.chassis.save(&TRIMS[..1]),
            (4, 0) => self.chassis.save(&TRIMS[1..]),
            _ => {}
        }
        if code != RELAY_TEST {
            self.outputs.iter_mut().for_each(|output| output.forced = false);
        }
    }

    fn take_parameter(&mut self, number: u16, value: i64) -> Result<Option<Duration>, Refusal> {
        let key = write_parameter(self, number, value)?;
        let ram = &self.chassis.ram;
        let is_too_much = capacity(ram) + ram.get("dead_load") > ram.get("cell_capacity") * FINE_PER_UNIT;
        if matches!(key, "capacity" | "dead_load") && is_too_much && self.chassis.has(Switch::CapacityChecked) {
            return Err(Refusal::Value);
        }
        if SETPOINTS.contains(&key) {
            self.chassis.save(&[key]);
        }
        Ok(transmitter::write_time(key))
    }
}

impl Map for Dat400 {
    const FUNCTIONS: &[u8] = transmitter::FUNCTIONS;
    const FIRST: u16 = 1;

    fn register(&self, function: u8, number: u16) -> Option<Register> {
        let magnitude = |view| Register::pair(self.scale.weight(view).digits.unsigned_abs());
        let divisions = |view| Register::word(self.scale.value(view).abs() / self.scale.division());
        let signal = self.scale.signal.unwrap_or(0);
        let volatile = &self.volatile;
        Some(match (function, number) {
            (4, 1) => divisions(View::Net),
            (4, 2) => divisions(View::Gross),
            (4, 3) => Register::pair(signal / PER_COUNT),
            (4, 5) => Register::word(signal.abs() / PER_MICROVOLT),
            (4, 6) => Register::word(SOFTWARE),
            (4, 7) => Register::word(1),
            (4, _) => return None,
            (_, 1 | 2) => Register::word(volatile.temporary_setpoints[usize::from(number) - 1]).writable(),
            (_, 3 | 80) => Register::word(volatile.command).writable(),
            (_, 6) => magnitude(View::Gross),
            (_, 8) => Register::word(self.status()),
            (_, 9) => magnitude(View::Net),
            (_, 20) => divisions(View::Peak),
            (_, 81) => Register::word(volatile.data).writable(),
            (_, 82) => Register::word(volatile.status).writable(),
            (_, 83) => Register::word(volatile.status_data).writable(),
            (_, 303) => Register::word(volatile.keys).writable(),
            _ => Register::parameter(&self.chassis.ram, number)?,
        })
    }

    fn write(&mut self, number: u16, value: i64) -> Result<Option<Duration>, Refusal> {
        match (number, value) {
            (1 | 2, _) if value * self.scale.division() <= self.scale.tuning.capacity => {
                self.volatile.temporary_setpoints[usize::from(number) - 1] = value;
            }
            (3 | 80, _) => return self.take_command(value),
            (81, _) => self.volatile.data = value,
            (82, 0 | 3..=6) => self.take_status(value),
            (83, ..=64_000) => self.volatile.status_data = value,
            (303, ..=255) => self.volatile.keys = value,
            (1 | 2 | 82 | 83 | 303, _) | (102, ..LEAST_SENSITIVITY) | (150, CODED_DIVISIONS..) => {
                return Err(Refusal::Value);
            }
            _ => return self.take_parameter(number, value),
        }
        Ok(None)
    }

    fn reply_time(&self) -> Duration {
        REPLY_TIME
    }

    fn force(&mut self, output: usize, on: bool) {
        self.outputs[output].forced = on && self.volatile.status == RELAY_TEST;
    }
}
