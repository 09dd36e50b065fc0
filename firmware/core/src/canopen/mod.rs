//! The DAT 1400's CANopen node: NMT, heartbeat, emergencies, one SDO server and two transmit PDOs.
//!
//! It stands beside a [`Dat1400`] as the fieldbus module does, and reaches it through its registers.

mod dictionary;
mod eds;
mod pdo;
mod sdo;

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use heapless::{Deque, Vec};
use stadera_wire::dat1400::P;
use stadera_wire::dat1400::registers::status;

use crate::dat1400::Dat1400;
use crate::storage::{Ring, StorageError};
use crate::{Instant, Signal};
pub use eds::Eds;

const NMT: u16 = 0x000;
const EMERGENCY: u16 = 0x080;
const SDO_REPLY: u16 = 0x580;
const SDO_REQUEST: u16 = 0x600;
const HEARTBEAT: u16 = 0x700;
const SIGNAL_LIMIT: u32 = 390_000_000;
/// Sensor fault, sensor calibration, input overload and lost communication parameters, by their bit in `Node::faults`.
const EMERGENCY_CODES: [u16; 4] = [0x5030, 0x6310, 0xF001, 0x6300];
/// Frames past this many are lost, as when the bus is off.
const QUEUE: usize = 8;

/// A CAN data frame with an 11-bit identifier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The identifier.
    pub id: u16,
    /// Up to eight bytes.
    pub data: Vec<u8, 8>,
}

/// The NMT states, by their code in a heartbeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Stopped = 0x04,
    Operational = 0x05,
    PreOperational = 0x7F,
}

/// The master has reset the node: the host must restart the instrument, and this node with it.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Restart;

/// One node. `G` is two pages of flash for its communication parameters.
pub struct Node<G> {
    flash: G,
    ring: Ring,
    id: u16,
    state: State,
    words: dictionary::Words,
    /// The command and data registers, which the instrument does not read back.
    written: [i32; 2],
    transfer: Option<sdo::Transfer>,
    pdos: [pdo::Sent; 2],
    faults: u8,
    last_heartbeat: Instant,
    queue: Deque<Frame, QUEUE>,
}

impl<G: NorFlash> Node<G> {
    /// Boots with the node ID in the unit's settings and the stored communication parameters.
    pub fn new<F: NorFlash>(now: Instant, mut flash: G, unit: &Dat1400<F>) -> Result<Self, StorageError> {
        let mut node = Self {
            ring: Ring::open(&mut flash, 0..2, dictionary::DEFAULTS.len(), 0x301)?,
            flash,
            id: unit.settings()[P::CanNode] as u16,
            state: State::PreOperational,
            words: dictionary::DEFAULTS,
            written: [0; 2],
            transfer: None,
            pdos: Default::default(),
            faults: 0,
            last_heartbeat: now,
            queue: Deque::new(),
        };
        node.reset_communication(now);
        Ok(node)
    }

    /// Takes a frame from the bus.
    pub fn receive<F: NorFlash>(&mut self, now: Instant, unit: &mut Dat1400<F>, frame: &Frame) -> Option<Restart> {
        match (frame.id, &frame.data[..]) {
            (NMT, &[command, node]) if node == 0 || u16::from(node) == self.id => match command {
                0x01 => self.state = State::Operational,
                0x02 => self.state = State::Stopped,
                0x80 => self.state = State::PreOperational,
                0x81 => return Some(Restart),
                0x82 => self.reset_communication(now),
                _ => {}
            },
            _ if self.state == State::Stopped => {}
            (id, request) if id == SDO_REQUEST + self.id => {
                if let Some(reply) = request.try_into().ok().and_then(|request| self.serve(now, unit, request)) {
                    self.send(SDO_REPLY, &reply);
                }
            }
            (id, []) if i32::from(id) == self.words[dictionary::SYNC_ID] & i32::MAX => self.send_synchronous(now, unit),
            _ => {}
        }
        None
    }

    /// Takes the conversion that the unit has just had, and tells the bus of each fault that comes or goes.
    pub fn sample<F: NorFlash>(&mut self, unit: &Dat1400<F>, signal: Option<Signal>) {
        self.pdos.iter_mut().for_each(|sent| sent.current = false);
        let out_of_range = signal.is_some_and(|signal| signal.0.unsigned_abs() > SIGNAL_LIMIT);
        let present = [signal.is_none(), unit.live().has(status::UNCALIBRATED), out_of_range, self.ring.is_damaged()];
        for (bit, (code, on)) in EMERGENCY_CODES.into_iter().zip(present).enumerate() {
            if on != (self.faults >> bit & 1 == 1) && self.state != State::Stopped {
                self.faults ^= 1 << bit;
                let [low, high] = if on { code.to_le_bytes() } else { [0; 2] };
                self.send(EMERGENCY, &[low, high, self.error_register(), 0, 0, 0, 0, 0]);
            }
        }
    }

    /// Sends what is due, and says when more will be.
    pub fn poll<F: NorFlash>(&mut self, now: Instant, unit: &mut Dat1400<F>) -> Option<Instant> {
        let period =
            Some(Duration::from_millis(self.words[dictionary::HEARTBEAT_MS] as u64)).filter(|ms| !ms.is_zero());
        if period.is_some_and(|period| now >= self.last_heartbeat + period) {
            self.last_heartbeat = now;
            self.send(HEARTBEAT, &[self.state as u8]);
        }
        period.map(|period| self.last_heartbeat + period).into_iter().chain(self.send_timed(now, unit)).min()
    }

    /// The next frame for the bus.
    pub fn transmit(&mut self) -> Option<Frame> {
        self.queue.pop_front()
    }

    fn reset_communication(&mut self, now: Instant) {
        self.words = dictionary::DEFAULTS;
        if self.ring.load(&mut self.flash, &mut self.words).is_err() {
            self.words = dictionary::DEFAULTS;
        }
        (self.state, self.transfer, self.pdos) = (State::PreOperational, None, Default::default());
        (self.faults, self.last_heartbeat) = (0, now);
        self.send(HEARTBEAT, &[0]);
    }

    /// The generic bit and the device profile's.
    fn error_register(&self) -> u8 {
        if self.faults == 0 { 0 } else { 0x21 }
    }

    fn send(&mut self, function: u16, data: &[u8]) {
        self.queue.push_back(Frame { id: function + self.id, data: data.iter().copied().take(8).collect() }).ok();
    }
}
