//! A host for one instrument: a clock, steady signals, and a flash that can fail.

use std::time::Duration;

use proptest::test_runner::{Config, RngSeed};
use stadera_core::{Event, Instant, Instrument, PortId, Signal};
use stadera_wire::modbus::crc;

pub(crate) use crate::flash::Flash;

pub(crate) const TICK: Duration = Duration::from_millis(10);
/// Before a Modbus reply at 300 baud.
const LONGEST_SILENCE: Duration = Duration::from_millis(129);

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

impl Flash {
    /// While it is worn out, every write and erase fails.
    pub(crate) fn wear_out(&self, worn_out: bool) {
        self.cut.set(worn_out.then_some((0, 0)));
    }
}

pub(crate) struct Rig<D> {
    pub(crate) unit: D,
    pub(crate) flash: Flash,
    pub(crate) now: Instant,
    pub(crate) signals: [Option<Signal>; 2],
    boot: fn(Flash) -> D,
    next_sample: Instant,
}

impl<D: Instrument> Rig<D> {
    /// `settings` is a list like `division=0.1 setpoint_1=500`.
    pub(crate) fn new(boot: fn(Flash) -> D, settings: &str) -> Self {
        let mut rig = Self::on(boot, Flash::blank(16));
        rig.set(settings);
        rig
    }

    pub(crate) fn on(boot: fn(Flash) -> D, flash: Flash) -> Self {
        let now = Instant(0);
        Self { unit: boot(flash.clone()), flash, now, signals: [Some(Signal(0)); 2], boot, next_sample: now }
    }

    pub(crate) fn set(&mut self, settings: &str) {
        let mut values = self.unit.values().to_vec();
        for (key, text) in settings.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
            self.unit.table().assign(&mut values, key, text).unwrap();
        }
        self.unit.commission(&values).unwrap();
    }

    pub(crate) fn power_cycle(&mut self) {
        self.unit = (self.boot)(self.flash.clone());
    }

    pub(crate) fn handle(&mut self, event: Event<'_>) {
        self.unit.handle(self.now, event);
        self.unit.poll(self.now);
    }

    pub(crate) fn input(&mut self, index: u8, on: bool) {
        self.handle(Event::Input { index, on });
    }

    pub(crate) fn pulse_input(&mut self, index: u8) {
        self.input(index, true);
        self.input(index, false);
    }

    pub(crate) fn tick(&mut self) {
        self.now = self.now + TICK;
        if self.now >= self.next_sample {
            self.next_sample = self.now + self.unit.sample_period();
            self.unit.handle(self.now, Event::Sample(self.signals));
        }
        self.unit.poll(self.now);
    }

    pub(crate) fn pass(&mut self, millis: u32) {
        (0..millis / 10).for_each(|_| self.tick());
    }

    pub(crate) fn sent(&mut self, port: PortId) -> Vec<u8> {
        let mut buffer = [0; 512];
        let count = self.unit.transmit(port, &mut buffer);
        buffer[..count].to_vec()
    }

    /// What COM2 answers, with no sample in between.
    pub(crate) fn ask(&mut self, request: &[u8]) -> Vec<u8> {
        self.tick();
        self.sent(PortId::Com2);
        self.handle(Event::Received(PortId::Com2, request));
        let is_modbus = crc(request) == 0;
        if is_modbus {
            self.unit.poll(self.now + LONGEST_SILENCE);
        }
        self.sent(PortId::Com2)
    }

    /// The same for Modbus, with the checksum added to the request and taken from the reply.
    pub(crate) fn modbus(&mut self, request: &[u8]) -> Vec<u8> {
        let mut reply = self.ask(&[request, &crc(request).to_le_bytes()].concat());
        assert!(reply.is_empty() || crc(&reply) == 0);
        reply.truncate(reply.len().saturating_sub(2));
        reply
    }

    /// The relays from number 1, as in `0110`.
    pub(crate) fn relays(&self, count: u8) -> String {
        (0..count).map(|bit| if self.unit.outputs().relays >> bit & 1 == 1 { '1' } else { '0' }).collect()
    }
}
