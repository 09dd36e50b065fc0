//! The DAT 1400's Modbus map.

use std::time::Duration;

use super::Dat1400;
use super::params::is_sealed;
use crate::stock::ascii::bits;
use crate::stock::modbus::{Map, Refusal, Register, write_parameter};
use crate::stock::scale::{Action, State, View};
use crate::stock::setpoint::Setpoint;
use crate::stock::settings::fine;
use crate::stock::transmitter::{self, SAVE_TIME};
use crate::stock::{Switch, calibration};

const DATA: u16 = 501;
const COMMAND: u16 = 503;
const MONITOR: u16 = 2000;

impl Dat1400 {
    fn is_locked(&self) -> bool {
        self.is_trade() && !self.chassis.jumper
    }

    fn status(&self) -> u16 {
        let scale = &self.scale;
        let chassis = &self.chassis;
        let weighing = bits([
            scale.is_centred(),
            scale.stable,
            scale.is_in_zero_band(),
            scale.tare != 0,
            scale.state == State::Underload,
            scale.state == State::Overload,
            scale.state == State::Fault,
            scale.tuning.curve.load(0).is_none(),
            self.is_held(),
            chassis.ram != chassis.eeprom,
        ]);
        let wiring = u16::from(chassis.inputs | Setpoint::contacts(&self.outputs) << 2);
        let shows_delta = scale.has_moved() && (scale.stable || !chassis.has(Switch::DeltaWhenStable));
        weighing | wiring << 10 | bits([shows_delta, chassis.jumper]) << 14
    }

    /// A command whose conditions are not met is acknowledged all the same.
    fn command(&mut self, code: i64) -> Result<Option<Duration>, Refusal> {
        if code == self.volatile.command && code != 0 && self.chassis.has(Switch::RepeatIgnored) {
            return Ok(None);
        }
        match code {
            0x00 if self.chassis.has(Switch::NullCommandRefused) => return Err(Refusal::Value),
            0x04 | 0x05 | 0x0D | 0x15 | 0x55 if self.is_locked() => return Err(Refusal::Value),
            0x06 if !(0..=100).step_by(10).any(|percent| percent == self.volatile.data) => return Err(Refusal::Value),
            0x00 | 0x06 | 0x3FFF => {}
            0x01 => _ = self.request(Action::Zero),
            0x02 => _ = self.request(Action::Tare),
            0x03 => self.scale.reset_peak(),
            0x04 | 0x05 | 0x0D | 0x15 => self.calibrate(code),
            0x07 => self.chassis.save_all(),
            0x0A => _ = self.request(Action::Weigh),
            0x0B => self.scale.view = View::Net,
            0x0C => self.scale.view = View::Gross,
            0x55 => self.volatile.points = 0,
            _ => return Err(Refusal::Value),
        }
        self.volatile.command = code;
        Ok((code == 0x07).then_some(SAVE_TIME))
    }

    /// A calibration does not wait for the load to rest.
    fn calibrate(&mut self, code: i64) {
        let Some(signal) = self.scale.signal.filter(|_| self.scale.stable) else { return };
        let ram = &mut self.chassis.ram;
        let load = self.volatile.data * fine(ram.step());
        let place = if code == 0x15 { self.volatile.points } else { 0 };
        if matches!(code, 0x04 | 0x0D) {
            calibration::take_zero(ram, signal);
        } else if load > self.scale.tuning.capacity || !calibration::take_point(ram, place, signal, load) {
            return;
        }
        self.scale.forget_zero();
        self.volatile.points = if code == 0x15 { place + 1 } else { 0 };
        self.chassis.effects.calibrations += 1;
    }
}

impl Map for Dat1400 {
    const FUNCTIONS: &[u8] = transmitter::FUNCTIONS;
    const FIRST: u16 = 1;

    fn register(&self, function: u8, number: u16) -> Option<Register> {
        let weight = |view| Register::pair(self.scale.weight(view).digits);
        let last = self.alibi.records.back().filter(|_| !self.volatile.hides_last_weighing);
        let register = match number {
            1 => Register::word(self.status()),
            2 => weight(View::Gross),
            4 => weight(View::Net),
            6 => weight(View::Peak),
            8 => Register::word(self.chassis.inputs),
            9 => Register::word(Setpoint::contacts(&self.outputs)),
            101 => Register::pair(last.map_or(0, |(_, net)| self.scale.shown(fine(*net)).digits)),
            103 => Register::pair(last.map_or(0, |(id, _)| id.get())),
            ..=200 => return None,
            DATA => Register::pair(self.volatile.data).write_only(),
            COMMAND | MONITOR => Register::word(0).write_only(),
            2100 => Register::word(self.volatile.monitor),
            1108 | 1110 if !self.is_trade() && self.chassis.has(Switch::GravityRefused) => return None,
            _ => Register::parameter(&self.chassis.ram, number)?,
        };
        // Function 4 is for the read-only registers.
        (function == 3 || !register.writable).then_some(register)
    }

    fn write(&mut self, number: u16, value: i64) -> Result<Option<Duration>, Refusal> {
        match number {
            DATA => self.volatile.data = value,
            MONITOR => self.volatile.monitor = value,
            COMMAND => return self.command(value),
            _ if is_sealed(number) && self.is_locked() => return Err(Refusal::Value),
            _ => return write_parameter(self, number, value).map(transmitter::write_time),
        }
        Ok(None)
    }

    fn reply_time(&self) -> Duration {
        self.usual_reply_time()
    }

    fn force(&mut self, output: usize, on: bool) {
        self.outputs[output].forced = on;
    }
}
