//! What every stock unit has: RAM, an EEPROM, one port, logic inputs, and a tally of what it has done.

use std::collections::VecDeque;
use std::time::Duration;

use stadera_core::Instant;
use stadera_wire::Protocol;

use super::Switch;
use super::scale::Action;
use super::settings::Settings;
use crate::{Effects, Setup};

const PROMPT_REPLY: Duration = Duration::from_millis(4);
/// A pause this long ends a request. It is longer than 3.5 characters, since a host's timing is coarse.
const LEAST_SILENCE: Duration = Duration::from_millis(20);
const MAX_REQUEST_BYTES: usize = 512;
const MAX_WAITING_FRAMES: usize = 8;
const BITS_A_BYTE: u64 = 10;
const ETHERNET_ADDRESS: u8 = 0xFF;

/// The two methods by which an instrument lends its `chassis` field.
macro_rules! lend_chassis {
    () => {
        fn chassis(&self) -> &Chassis {
            &self.chassis
        }

        fn chassis_mut(&mut self) -> &mut Chassis {
            &mut self.chassis
        }
    };
}
pub(super) use lend_chassis;

pub(super) struct Chassis {
    pub(super) now: Instant,
    pub(super) ram: Settings,
    pub(super) eeprom: Settings,
    pub(super) effects: Effects,
    pub(super) inputs: u8,
    pub(super) jumper: bool,
    pub(super) port: Port,
    pub(super) ethernet: bool,
    /// Modbus comes with TCP framing, on the unit's own port or through a gateway.
    pub(super) tcp: bool,
    switches: Vec<Switch>,
}

#[derive(Default)]
pub(super) struct Port {
    pub(super) protocol: Option<Protocol>,
    pub(super) address: u8,
    pub(super) baud: u32,
    /// What its settings add to every reply's time.
    pub(super) delay: Duration,
    /// The request that is coming in.
    pub(super) heard: Vec<u8>,
    pub(super) heard_at: Instant,
    /// Until then it answers Modbus requests with exception 6.
    pub(super) busy_until: Instant,
    /// In the order in which they go out.
    pub(super) outgoing: VecDeque<(Instant, Vec<u8>)>,
    streaming_until: Instant,
}

impl Chassis {
    pub(super) fn new(setup: &Setup, factory: Settings) -> Self {
        Self {
            now: Instant(0),
            ram: factory.clone(),
            eeprom: factory,
            effects: Effects::default(),
            inputs: 0,
            jumper: false,
            port: Port::default(),
            ethernet: setup.ethernet,
            tcp: setup.protocol == Protocol::ModbusTcp,
            switches: setup.switches.clone(),
        }
    }

    pub(super) fn has(&self, switch: Switch) -> bool {
        self.switches.contains(&switch)
    }

    pub(super) fn speaks(&self, protocol: Protocol) -> bool {
        self.port.protocol == Some(protocol)
    }

    /// Sets the port by the parameters of these keys.
    pub(super) fn tune_port(&mut self, [protocol, address, baud]: [&str; 3]) {
        self.port.protocol = Protocol::from_name(self.ram.name(protocol));
        self.port.address = self.ram.get(address) as u8;
        self.port.baud = self.ram.get(baud) as u32;
    }

    /// Tallies an action if it was done, and passes that on.
    pub(super) fn count(&mut self, action: Action, is_done: bool) -> bool {
        let tally = match action {
            Action::Zero => &mut self.effects.zeroes,
            Action::Tare => &mut self.effects.tares,
            Action::Weigh | Action::Send => &mut self.effects.weighings,
        };
        *tally += u32::from(is_done);
        is_done
    }

    pub(super) fn save(&mut self, keys: &[&str]) {
        keys.iter().for_each(|key| self.eeprom.put(key, self.ram.get(key)));
    }

    pub(super) fn save_all(&mut self) {
        self.eeprom = self.ram.clone();
    }

    pub(super) fn modbus_address(&self) -> u8 {
        if self.ethernet { ETHERNET_ADDRESS } else { self.port.address }
    }

    pub(super) fn ascii_address(&self) -> u8 {
        0x80 | self.modbus_address()
    }

    pub(super) fn wire_time(&self, bytes: usize) -> Duration {
        let micros = (bytes as u64 * BITS_A_BYTE * 1_000_000).checked_div(self.port.baud.into());
        Duration::from_micros(micros.filter(|_| !self.ethernet).unwrap_or(0))
    }

    /// When the request that is coming in will have been broken off, unless more of it comes.
    pub(super) fn silent_at(&self) -> Instant {
        self.port.heard_at + LEAST_SILENCE.max(self.wire_time(4))
    }

    /// Notes that bytes are arriving, and forgets a request that was broken off or has no end.
    pub(super) fn listen(&mut self) {
        let is_broken_off = !self.tcp && self.now >= self.silent_at();
        if is_broken_off || self.port.heard.len() > MAX_REQUEST_BYTES {
            self.port.heard.clear();
        }
        self.port.heard_at = self.now;
    }

    /// A unit that is working on a reply hears nothing on a serial line. TCP keeps its requests for it.
    pub(super) fn is_deaf(&self) -> bool {
        let waiting = self.port.outgoing.len();
        if self.tcp || self.ethernet { waiting >= MAX_WAITING_FRAMES } else { waiting > 0 }
    }

    /// Sends a reply, which by the manual takes `slowest` at most.
    pub(super) fn reply(&mut self, slowest: Duration, frame: Vec<u8>) {
        let time = if self.has(Switch::Prompt) { PROMPT_REPLY } else { slowest };
        self.queue(time + self.port.delay, frame);
    }

    pub(super) fn send(&mut self, frame: Vec<u8>) {
        self.queue(Duration::ZERO, frame);
    }

    /// Sends one frame of a stream, unless the last is still going out.
    pub(super) fn stream(&mut self, frame: Vec<u8>) {
        if self.now >= self.port.streaming_until {
            self.port.streaming_until = self.now + self.wire_time(frame.len());
            self.send(frame);
        }
    }

    fn queue(&mut self, time: Duration, frame: Vec<u8>) {
        let start = self.port.outgoing.back().map_or(self.now, |&(due, _)| due.max(self.now));
        if self.port.outgoing.len() < MAX_WAITING_FRAMES {
            self.port.outgoing.push_back((start + time, frame));
        }
    }
}
