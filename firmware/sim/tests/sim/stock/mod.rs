//! The stock personalities, against bytes worked out from the manuals.

mod dat1400;
mod dat400;
mod limiter;
mod meters;
mod setups;

use std::time::Duration;

use stadera_sim::{Personality, Setup, Switch, Unit};
use stadera_wire::{Model, Protocol};

use crate::rig::Rig;

pub(crate) fn stock(model: Model, protocol: Protocol, switches: &[Switch]) -> Setup {
    let applicable = Switch::all(model, protocol);
    assert!(switches.iter().all(|switch| applicable.contains(switch)), "{switches:?} are not among {applicable:?}");
    switches.iter().copied().fold(Setup::new(model, protocol).personality(Personality::Stock), Setup::switch)
}

pub(crate) fn rtu(body: &[u8]) -> Vec<u8> {
    let shift = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0xA001 } else { crc >> 1 };
    let crc = body.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), shift));
    [body, &crc.to_le_bytes()].concat()
}

fn words(function: u8, words: &[u16]) -> Vec<u8> {
    [1, function].into_iter().chain(words.iter().flat_map(|word| word.to_be_bytes())).collect()
}

/// Registers go by wire address, on unit 1. An error is the exception's code, or 0 for silence.
impl Rig {
    /// The first reply, and how many milliseconds it took.
    pub(crate) fn timed(&mut self, request: &[u8]) -> (Vec<u8>, u128) {
        let start = self.now;
        self.line.receive(start, request);
        loop {
            let next = self.line.poll(self.now);
            let reply = self.line.transmit();
            if !reply.is_empty() || self.now - start > Duration::from_secs(2) {
                return (reply, (self.now - start).as_millis());
            }
            self.now = next;
        }
    }

    pub(crate) fn reply(&mut self, request: &[u8]) -> Vec<u8> {
        self.timed(request).0
    }

    fn modbus(&mut self, body: &[u8]) -> Result<Vec<u8>, u8> {
        match self.reply(&rtu(body))[..] {
            [] => Err(0),
            [_, 0x80..=0xFF, code, _, _] => Err(code),
            ref reply => Ok(reply[2..reply.len() - 2].to_vec()),
        }
    }

    pub(crate) fn read(&mut self, start: u16, count: u16) -> Result<Vec<u16>, u8> {
        let data = self.modbus(&words(3, &[start, count]))?;
        Ok(data[1..].chunks(2).map(|word| u16::from_be_bytes([word[0], word[1]])).collect())
    }

    fn write(&mut self, start: u16, values: &[u16]) -> Result<(), u8> {
        let head = words(16, &[start, values.len() as u16]);
        self.modbus(&[&head[..], &[2 * values.len() as u8], &words(0, values)[2..]].concat()).map(drop)
    }

    fn write_time(&mut self, address: u16, value: u16) -> u128 {
        self.timed(&rtu(&words(6, &[address, value]))).1
    }

    pub(crate) fn command(&mut self, unit: usize, text: &str) {
        self.line.command(self.now, unit, &text.parse().unwrap()).unwrap();
    }

    pub(crate) fn unit(&self) -> &Unit {
        &self.line.units()[0]
    }

    fn settings<const N: usize>(&self, keys: [&str; N]) -> [String; N] {
        keys.map(|key| self.unit().setting(key).unwrap())
    }

    /// The last frame of a stream in the next half second.
    fn streamed(&mut self) -> Vec<u8> {
        self.pass(500).pop().unwrap()
    }
}
