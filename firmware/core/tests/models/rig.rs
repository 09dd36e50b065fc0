//! A host for one instrument: a clock, steady signals, and a flash that can fail.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use proptest::test_runner::{Config, RngSeed};
use stadera_core::{Event, Instant, Instrument, PortId, Signal};
use stadera_wire::modbus::crc;

const PAGE: usize = 1024;
pub(crate) const TICK: Duration = Duration::from_millis(10);

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Clones share the chip, so that it outlives a power cut.
#[derive(Clone)]
pub(crate) struct Flash {
    bytes: Rc<RefCell<Vec<u8>>>,
    pub(crate) worn_out: Rc<Cell<bool>>,
}

impl Flash {
    pub(crate) fn blank() -> Self {
        Self { bytes: Rc::new(RefCell::new(vec![0xFF; 16 * PAGE])), worn_out: Rc::default() }
    }

    /// Flips a bit in the first record of a page.
    pub(crate) fn damage(&self, page: usize) {
        self.bytes.borrow_mut()[page * PAGE + 4] ^= 1;
    }

    fn change(&self, start: u32, end: usize, change: impl FnOnce(&mut [u8])) -> Result<(), NorFlashErrorKind> {
        (!self.worn_out.get())
            .then(|| change(&mut self.bytes.borrow_mut()[start as usize..end]))
            .ok_or(NorFlashErrorKind::Other)
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.bytes.borrow()[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.borrow().len()
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        self.change(from, to as usize, |cells| cells.fill(0xFF))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        self.change(offset, offset as usize + bytes.len(), |cells| {
            cells.iter_mut().zip(bytes).for_each(|(cell, byte)| *cell &= byte)
        })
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
        let (flash, now) = (Flash::blank(), Instant(0));
        let mut rig =
            Self { unit: boot(flash.clone()), flash, now, signals: [Some(Signal(0)); 2], boot, next_sample: now };
        rig.set(settings);
        rig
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

    /// What COM2 answers at once.
    pub(crate) fn ask(&mut self, request: &[u8]) -> Vec<u8> {
        self.tick();
        self.sent(PortId::Com2);
        self.handle(Event::Received(PortId::Com2, request));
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
