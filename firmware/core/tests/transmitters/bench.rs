//! A unit with a load cell, a clock and a master.

use std::time::Duration;

use stadera_core::dat400::Dat400;
use stadera_core::dat1400::{Dat1400, Options};
use stadera_core::engine::Engine;
use stadera_core::{Event, Instant, Instrument, PortId, Signal};
use stadera_wire::modbus::{crc, join, split};

use crate::flash::Flash;

pub(crate) trait Unit: Instrument + Sized {
    fn start(flash: Flash, options: Options) -> Self;
    fn scale(&self) -> &Engine;

    /// Sets and saves `key=value` pairs, past the seal.
    fn set_up(&mut self, settings: &str) {
        let mut values = self.values().to_vec();
        for (key, text) in settings.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
            self.table().assign(&mut values, key, text).unwrap_or_else(|why| panic!("{key}={text} {why}"));
        }
        self.commission(&values).unwrap();
    }
}

impl Unit for Dat1400<Flash> {
    fn start(flash: Flash, options: Options) -> Self {
        Self::new(flash, options).unwrap()
    }

    fn scale(&self) -> &Engine {
        self.engine()
    }
}

impl Unit for Dat400<Flash> {
    fn start(flash: Flash, _: Options) -> Self {
        Self::new(flash).unwrap()
    }

    fn scale(&self) -> &Engine {
        self.engine()
    }
}

pub(crate) struct Bench<U> {
    pub(crate) unit: U,
    pub(crate) flash: Flash,
    pub(crate) options: Options,
    pub(crate) now: Instant,
    pub(crate) signal: Option<Signal>,
    /// What COM1 and COM2 have sent.
    pub(crate) sent: [Vec<u8>; 2],
}

/// 3000 kg of cells read to 0.1 kg, on Modbus RTU.
pub(crate) fn dat1400(settings: &str) -> Bench<Dat1400<Flash>> {
    Bench::new(&format!("cell_capacity=3000 decimals=1 com2_protocol=modbus-rtu {settings}"))
}

/// The manual's tank: 1500 kg on 3000 kg of cells, read to 0.2 kg.
pub(crate) fn dat400(settings: &str) -> Bench<Dat400<Flash>> {
    Bench::new(&format!("cell_capacity=3000 capacity=1500 division=0.2 {settings}"))
}

impl<U: Unit> Bench<U> {
    pub(crate) fn new(settings: &str) -> Self {
        let mut bench = Self::on(Flash::blank(12));
        bench.unit.set_up(settings);
        bench
    }

    pub(crate) fn on(flash: Flash) -> Self {
        let (options, now, sent) = Default::default();
        Self { unit: U::start(flash.clone(), options), flash, options, now, signal: Some(Signal(0)), sent }
    }

    pub(crate) fn power_cycle(&mut self) {
        self.unit = U::start(self.flash.clone(), self.options);
        self.pass(2000);
    }

    pub(crate) fn event(&mut self, event: Event<'_>) {
        self.unit.handle(self.now, event);
        self.collect();
    }

    fn collect(&mut self) {
        self.unit.poll(self.now);
        for (port, sent) in [PortId::Com1, PortId::Com2].into_iter().zip(&mut self.sent) {
            let mut piece = [0; 64];
            while let count @ 1.. = self.unit.transmit(port, &mut piece) {
                sent.extend(&piece[..count]);
            }
        }
    }

    pub(crate) fn pass(&mut self, ms: u64) {
        let end = self.now + Duration::from_millis(ms);
        while self.now < end {
            self.now = self.now + self.unit.sample_period();
            self.event(Event::Sample([self.signal, None]));
        }
    }

    /// Puts a load on, with no time to settle.
    pub(crate) fn put(&mut self, load: &str) {
        self.signal = self.unit.scale().config().calibration.signal_for(load.parse().unwrap());
    }

    pub(crate) fn load(&mut self, load: &str) {
        self.put(load);
        self.pass(2000);
    }

    pub(crate) fn mv_v(&mut self, signal: &str) {
        self.signal = signal.parse::<stadera_wire::Weight>().unwrap().digits_at(8).map(Signal);
        self.pass(2000);
    }

    pub(crate) fn input(&mut self, index: u8, on: bool) {
        self.event(Event::Input { index, on });
    }

    pub(crate) fn pulse(&mut self, index: u8) {
        self.input(index, true);
        self.input(index, false);
    }

    /// Gross and net, as the engine has them.
    pub(crate) fn weights(&self) -> (i32, i32) {
        let reading = self.unit.scale().reading();
        assert!(reading.is_ok(), "{reading:?}");
        (reading.gross, reading.net)
    }

    pub(crate) fn take(&mut self, port: PortId) -> Vec<u8> {
        std::mem::take(&mut self.sent[port as usize])
    }

    pub(crate) fn text(&mut self, port: PortId) -> String {
        String::from_utf8(self.take(port)).unwrap()
    }

    pub(crate) fn ask_on(&mut self, port: PortId, request: &[u8]) -> Vec<u8> {
        self.take(port);
        self.now = self.now + Duration::from_millis(1);
        self.event(Event::Received(port, request));
        // Past the silence before a Modbus reply at 9600 baud.
        self.now = self.now + Duration::from_millis(5);
        self.collect();
        self.take(port)
    }

    pub(crate) fn ask(&mut self, request: &[u8]) -> Vec<u8> {
        self.ask_on(PortId::Com2, request)
    }

    /// Sends unit 1 a function and its data, and gives the reply's data or its exception code.
    pub(crate) fn call(&mut self, function: u8, words: &[u16], tail: &[u8]) -> Result<Vec<u8>, u8> {
        let head = [1, function].into_iter().chain(words.iter().flat_map(|word| word.to_be_bytes()));
        let frame: Vec<_> = head.chain(tail.iter().copied()).collect();
        let reply = self.ask(&[&frame[..], &crc(&frame).to_le_bytes()].concat());
        assert!(reply.len() >= 5 && crc(&reply) == 0, "{reply:02X?}");
        if reply[1] == function { Ok(reply[2..reply.len() - 2].to_vec()) } else { Err(reply[2]) }
    }

    /// Registers go by the manual's numbers, from 1.
    pub(crate) fn read_with(&mut self, function: u8, number: u16, count: u16) -> Result<Vec<u16>, u8> {
        let data = self.call(function, &[number - 1, count], &[])?;
        Ok(data[1..].chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect())
    }

    pub(crate) fn read(&mut self, number: u16) -> u16 {
        self.read_with(3, number, 1).unwrap()[0]
    }

    pub(crate) fn read_long(&mut self, number: u16) -> i32 {
        let words = self.read_with(3, number, 2).unwrap();
        join(words[0], words[1])
    }

    pub(crate) fn write(&mut self, number: u16, word: u16) -> Result<(), u8> {
        self.call(6, &[number - 1, word], &[]).map(drop)
    }

    pub(crate) fn write_all(&mut self, number: u16, words: &[u16]) -> Result<(), u8> {
        let bytes = [words.len() as u8 * 2].into_iter().chain(words.iter().flat_map(|word| word.to_be_bytes()));
        self.call(16, &[number - 1, words.len() as u16], &bytes.collect::<Vec<_>>()).map(drop)
    }

    pub(crate) fn write_long(&mut self, number: u16, value: i32) -> Result<(), u8> {
        self.write_all(number, &split(value))
    }
}
