//! The RIN1-PL as its manual describes it, with one channel and without its counters.

mod frames;
mod params;
mod ring;

use std::time::Duration;

use stadera_core::Instant;
use stadera_wire::{Protocol, Weight};

use self::params::PARAMS;
use self::ring::{Ring, Share};
use super::ascii::bits;
use super::calibration::Curve;
use super::chassis::{Chassis, lend_chassis};
use super::scale::{Action, Scale, State, Tuning};
use super::setpoint::{Rule, Setpoint};
use super::settings::{FINE_PER_UNIT, Settings, fine};
use super::{Instrument, transmitter};
use crate::{Setup, Truth};

const PERIOD: Duration = Duration::from_millis(100);
const MOST_SIGNAL: i64 = 390_000_000;

#[derive(Clone, Copy, Default)]
struct Limit {
    setpoint: Setpoint,
    on_total: bool,
    /// Reaching it drops the blocking relay too.
    blocks: bool,
}

pub(super) struct Rin1pl {
    chassis: Chassis,
    scale: Scale,
    limits: [Limit; 4],
    has_blocking_relay: bool,
    relays: u8,
    ring: Option<Ring>,
    radio: Vec<u8>,
    /// The transmit input has closed since the last sample.
    must_transmit: bool,
}

impl Rin1pl {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            chassis: Chassis::new(setup, Settings::factory(PARAMS, Settings::listed_division)),
            scale: Scale::default(),
            limits: Default::default(),
            has_blocking_relay: false,
            relays: 0,
            ring: None,
            radio: Vec::new(),
            must_transmit: false,
        }
    }

    /// Each ring member's loads, or only its own.
    fn shares(&self) -> Vec<Share> {
        let own = Share::of(&self.scale);
        self.ring.as_ref().map_or_else(|| vec![own], |ring| ring.shares(self.chassis.now, own))
    }

    fn drive_relays(&mut self) {
        let now = self.chassis.now;
        let digit = fine(Weight::new(1, self.scale.tuning.division.decimals));
        let own = Share::of(&self.scale).gross * digit;
        let sum = ring::sum(&self.shares());
        let total = sum.gross * digit;
        let mut reached = [false; 4];
        for (index, limit) in self.limits.iter_mut().enumerate() {
            // The blocking relay acts on both the unit's own load and the sum.
            let load = match index {
                3 if !limit.on_total => own.max(total),
                _ if limit.on_total => total,
                _ => own,
            };
            reached[index] = limit.setpoint.compare(now, load);
        }
        let has_alarm = sum.state != State::Valid || (self.has_blocking_relay && reached[3]);
        let is_blocked = self.limits.iter().zip(reached).any(|(limit, reached)| limit.blocks && reached);
        self.relays = match (self.has_blocking_relay, has_alarm) {
            (true, true) => 1,
            (false, true) => 0,
            (true, false) => bits([false, !reached[1], !reached[2], !is_blocked]),
            (false, false) => bits([!reached[0], !reached[1], !reached[2]]),
        } as u8;
    }
}

impl Instrument for Rin1pl {
    lend_chassis!();

    fn scale(&self) -> Option<&Scale> {
        Some(&self.scale)
    }

    fn power_on(&mut self) {
        self.scale.power_on(self.chassis.now);
        self.limits = Default::default();
        self.relays = 0;
        self.ring = None;
        self.must_transmit = false;
    }

    fn retune(&mut self) {
        self.chassis.tune_port(["com2_protocol", "com2_address", "com2_baud"]);
        let ram = &self.chassis.ram;
        let capacity = ram.get("cell_capacity") * FINE_PER_UNIT;
        let tuning = Tuning {
            curve: Curve::of(ram),
            division: ram.step(),
            capacity,
            lowest: -capacity,
            signals: [-MOST_SIGNAL, MOST_SIGNAL],
            zero_band: ram.get("zero_band"),
            stability: ram.get("stability") as usize,
            peak: None,
        };
        self.scale.tune(self.chassis.now, tuning);
        for (limit, number) in self.limits.iter_mut().zip(1..) {
            let get = |name| ram.get(&format!("{name}_{number}"));
            limit.on_total = get("source") == 1;
            limit.blocks = get("blocks") == 1;
            limit.setpoint.rule = Rule {
                level: get("setpoint"),
                hysteresis: get("hysteresis") * fine(ram.step()),
                delay: get("delay"),
                polarity: get("polarity"),
                ..Rule::default()
            };
        }
        self.has_blocking_relay = ram.name("version") == "two-channel";
        self.ring = Ring::join(&self.chassis).map(|ring| ring.knowing(self.ring.take()));
    }

    fn period(&self) -> Duration {
        PERIOD
    }

    fn sample(&mut self, signal: Option<i64>) {
        self.scale.sample(self.chassis.now, signal);
        if let Some(action) = self.scale.take_due(self.chassis.now) {
            let is_done = transmitter::zero_or_tare(&self.chassis, &mut self.scale, action);
            self.chassis.count(action, is_done);
        }
        self.drive_relays();
        let sends_singly = self.chassis.speaks(Protocol::Single) || self.chassis.speaks(Protocol::Slave);
        if std::mem::take(&mut self.must_transmit) && sends_singly {
            self.chassis.send(self.single_frame());
            self.chassis.count(Action::Send, true);
        }
        if let Some(frame) = self.stream_frame() {
            self.chassis.stream(frame);
        }
    }

    fn tick(&mut self) -> Option<Instant> {
        let ring = self.ring.as_mut()?;
        match ring.take_turn(self.chassis.now, Share::of(&self.scale)) {
            Some(frame) if self.chassis.speaks(Protocol::Adder) => self.chassis.send(frame),
            Some(frame) => self.radio = frame,
            None => {}
        }
        Some(ring.sends_at)
    }

    fn hear(&mut self, bytes: &[u8]) {
        match (self.chassis.port.protocol, &mut self.ring) {
            (Some(Protocol::Adder), Some(ring)) => ring.hear(self.chassis.now, bytes),
            (Some(Protocol::Slave), _) => bytes.iter().for_each(|&byte| self.hear_slave(byte)),
            _ => {}
        }
    }

    fn hear_radio(&mut self, bytes: &[u8]) {
        if let Some(ring) = self.ring.as_mut().filter(|_| !self.chassis.speaks(Protocol::Adder)) {
            ring.hear(self.chassis.now, bytes);
        }
    }

    fn take_radio(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.radio)
    }

    fn press(&mut self, key: &str, held: Duration) {
        match key {
            "TARE" if held >= transmitter::LONG_PRESS => {
                self.scale.tare = 0;
                self.chassis.count(Action::Tare, true);
            }
            "TARE" => self.scale.await_rest(self.chassis.now, Action::Tare),
            "ZERO" => self.scale.await_rest(self.chassis.now, Action::Zero),
            _ => {}
        }
    }

    fn input_closed(&mut self, index: u8) {
        match self.chassis.ram.name(if index == 0 { "input_1" } else { "input_2" }) {
            "tare" => self.scale.await_rest(self.chassis.now, Action::Tare),
            "transmit" => self.must_transmit = true,
            _ => {}
        }
    }

    fn weigh(&mut self) -> bool {
        self.must_transmit = ["input_1", "input_2"].iter().any(|key| self.chassis.ram.name(key) == "transmit");
        self.must_transmit
    }

    fn truth(&self) -> Truth {
        self.scale.truth(self.relays)
    }
}
