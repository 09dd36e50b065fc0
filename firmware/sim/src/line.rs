//! Several units on one wire, as a pure state machine: bytes and the time in, bytes and the next deadline out.

use std::collections::VecDeque;
use std::time::Duration;

use stadera_core::{Event, Instant, PortId};
use stadera_wire::Protocol;

use crate::gateway::Gateway;
use crate::{Command, Error, Fault, Injection, Setup, Unit};

/// The most pieces of frames on their way to the master. Past it a frame is lost.
const MAX_PIECES: usize = 256;
/// A frame that finds the wire taken for longer is lost, so that what arrives is never old.
const MAX_BACKLOG: Duration = Duration::from_millis(250);
const MAX_JOIN_WAIT: Duration = Duration::from_millis(500);
const MAX_INJECTIONS: usize = 64;
/// The most bytes that wait for [`Line::transmit`].
const MAX_OUTPUT: usize = 1 << 16;

/// Units that share a wire with one master. Time starts at `Instant(0)` and never goes back.
pub struct Line {
    units: Vec<Unit>,
    gateway: Option<Gateway>,
    injections: Vec<Injection>,
    struck: u64,
    random: fastrand::Rng,
    paced: bool,
    master_baud: Option<u32>,
    request: Vec<u8>,
    /// In order of arrival.
    pieces: VecDeque<Piece>,
    frames: u64,
    /// The Modbus TCP frame that was begun last. Nothing can come between its pieces, as it can on a serial line.
    unbroken: Option<u64>,
    free_at: Instant,
    output: Vec<u8>,
}

struct Piece {
    arrives: Instant,
    bytes: Vec<u8>,
    awaits_next: bool,
    /// Tells the pieces of one frame from those of another.
    frame: u64,
}

impl Line {
    /// Builds and powers the units. `seed` decides their noise and the faults.
    ///
    /// A lone limiter on `pushbutton2` gets a second one, at place 1, with which it adds by radio.
    pub fn new(setups: impl IntoIterator<Item = Setup>, seed: u64) -> Result<Self, Error> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut setups: Vec<_> = setups.into_iter().collect();
        if let [pendant] = &setups[..] {
            setups.extend(pendant.partner());
        }
        let units: Vec<_> =
            setups.into_iter().map(|setup| Unit::new(setup, random.u64(..))).collect::<Result<_, _>>()?;
        Ok(Self {
            gateway: units.iter().any(|unit| unit.setup().needs_gateway()).then(Gateway::default),
            units,
            injections: Vec::new(),
            struck: 0,
            random,
            paced: false,
            master_baud: None,
            request: Vec::new(),
            pieces: VecDeque::new(),
            frames: 0,
            unbroken: None,
            free_at: Instant(0),
            output: Vec::new(),
        })
    }

    /// Makes frames take the time that they would at each unit's baud rate. Otherwise they take none.
    #[must_use]
    pub fn paced(self) -> Self {
        Self { paced: true, ..self }
    }

    /// Units at another baud rate than this hear nothing, and what they send is garbled. `None` suits all.
    pub fn set_master_baud(&mut self, baud: Option<u32>) {
        self.master_baud = baud;
    }

    /// The units, in the order of their setups.
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// The unit at that place.
    pub fn unit(&mut self, index: usize) -> Result<&mut Unit, Error> {
        self.units.get_mut(index).ok_or(Error::NoUnit(index))
    }

    /// Does something to the unit at that place.
    pub fn command(&mut self, now: Instant, index: usize, command: &Command) -> Result<(), Error> {
        self.catch_up(now);
        self.unit(index)?.command(now, command)
    }

    /// Adds a fault to those in force, in place of an earlier injection just like it.
    pub fn inject(&mut self, injection: Injection) -> Result<(), Error> {
        self.injections.retain(|each| each.once || *each != injection);
        if self.injections.len() >= MAX_INJECTIONS {
            return Err(Error::TooMany { what: "faults in force", most: MAX_INJECTIONS });
        }
        self.injections.push(injection);
        Ok(())
    }

    /// Ends every injected fault.
    pub fn clear_faults(&mut self) {
        self.injections.clear();
    }

    /// How many times a fault has struck.
    pub fn faults_struck(&self) -> u64 {
        self.struck
    }

    /// Takes bytes from the master. Call [`Self::poll`] next.
    pub fn receive(&mut self, now: Instant, bytes: &[u8]) {
        self.catch_up(now);
        self.request = bytes.to_vec();
        let asked = self.units.iter().position(|unit| unit.setup().is_asked(bytes));
        let faults = self.strike(asked, |fault, _| fault.strikes_requests());
        if faults.contains(&Fault::Echo) {
            self.schedule(Piece { arrives: now, bytes: bytes.to_vec(), awaits_next: false, frame: 0 });
        }
        if faults.contains(&Fault::DropRequest) {
            return;
        }
        if let Some(unit) = asked {
            self.free_at = self.free_at.max(now + self.wire_time(unit, bytes.len()));
        }
        self.offer(now, bytes, false);
        for request in self.gateway.as_mut().map(|gateway| gateway.requests(bytes)).unwrap_or_default() {
            self.offer(now, &request, true);
        }
    }

    /// Gives a request to the units that are behind the Modbus gateway, or to those that are not.
    fn offer(&mut self, now: Instant, request: &[u8], behind_gateway: bool) {
        for index in 0..self.units.len() {
            let wire_time = self.wire_time(index, request.len());
            let unit = &mut self.units[index];
            if unit.runs_at(self.master_baud) && unit.setup().needs_gateway() == behind_gateway {
                unit.receive(now, wire_time, request);
            }
        }
        self.catch_up(now);
    }

    /// Runs everything up to `now`, and says when to call again. Call [`Self::transmit`] next.
    pub fn poll(&mut self, now: Instant) -> Instant {
        self.catch_up(now);
        let is_tcp = self.units.iter().any(|unit| unit.setup().protocol == Protocol::ModbusTcp);
        let next = |line: &Self| line.pieces.iter().position(|piece| Some(piece.frame) == line.unbroken).unwrap_or(0);
        while self.pieces.get(next(self)).is_some_and(|piece| piece.arrives <= now)
            && let Some(piece) = self.pieces.remove(next(self))
        {
            self.unbroken = is_tcp.then_some(piece.frame);
            if self.output.len() < MAX_OUTPUT {
                self.output.extend(piece.bytes);
            }
        }
        let deadlines =
            self.units.iter().map(Unit::deadline).chain(self.pieces.get(next(self)).map(|piece| piece.arrives));
        deadlines.min().unwrap_or(Instant(u64::MAX))
    }

    /// Takes the bytes that have reached the master.
    pub fn transmit(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// Whether the units speak only when asked.
    pub(crate) fn is_polled(&self) -> bool {
        self.units.iter().all(|unit| unit.setup().protocol.is_polled())
    }

    /// Steps the units in order of time, so that the outcome does not depend on how often the host calls.
    fn catch_up(&mut self, now: Instant) {
        while let Some(due) = self.units.iter().map(Unit::due).min().filter(|&due| due <= now) {
            for index in 0..self.units.len() {
                let [frame, radio] = self.units[index].step(due);
                if !radio.is_empty() {
                    self.others(index).for_each(|unit| unit.deliver(due, Event::Received(PortId::Com3, &radio)));
                }
                if !frame.is_empty() {
                    self.carry(due, index, frame);
                }
            }
        }
    }

    /// Puts a unit's frame on the wire, through whatever faults strike it.
    fn carry(&mut self, now: Instant, sender: usize, frame: Vec<u8>) {
        let protocol = self.units[sender].setup().protocol;
        let gateway = self.gateway.as_ref().filter(|_| self.units[sender].setup().needs_gateway());
        let mut frame = gateway.map(|gateway| gateway.reply(&frame)).unwrap_or(frame);
        let mut forged = false;
        let faults = self.strike(Some(sender), |fault, random| {
            // Two of these can undo each other's mark, and leave other values in a frame that no master could fault.
            let forges = matches!(fault, Fault::Flip | Fault::Short | Fault::WrongUnit | Fault::WrongTransaction);
            if forges && std::mem::replace(&mut forged, true) {
                return false;
            }
            let mangled = (!fault.strikes_requests()).then(|| fault.mangle(protocol, &frame, random)).flatten();
            mangled.map(|mangled| frame = mangled).is_some()
        });
        let (mut late, mut gap) = (Duration::ZERO, None);
        for &fault in &faults {
            match fault {
                Fault::Late(time) => late = time,
                Fault::Pieces(time) => gap = Some(time),
                Fault::Dead(time) => self.units[sender].cut_until(now + time),
                Fault::Frozen(time) => self.units[sender].freeze_until(now + time),
                _ => {}
            }
        }
        // Only a ring's members act on each other's frames; sparing the rest keeps a long line cheap.
        if protocol == Protocol::Adder {
            self.others(sender).for_each(|unit| unit.receive(now, Duration::ZERO, &frame));
        }
        if !self.units[sender].runs_at(self.master_baud) {
            frame.iter_mut().for_each(|byte| *byte = self.random.u8(0x80..));
        }
        if frame.is_empty() || self.free_at > now + MAX_BACKLOG {
            return;
        }
        let mut arrives = now.max(self.free_at) + self.wire_time(sender, frame.len()) + late;
        self.frames += 1;
        // A frame is late or joined, never both, so that no delay is longer than the one asked for.
        let joins = late.is_zero();
        let held = self.pieces.iter().position(|piece| piece.awaits_next && joins);
        if let Some(held) = held.and_then(|at| self.pieces.remove(at)) {
            frame.splice(..0, held.bytes);
        } else if joins && faults.contains(&Fault::Joined) {
            let arrives = arrives + MAX_JOIN_WAIT;
            return self.schedule(Piece { arrives, bytes: frame, awaits_next: true, frame: self.frames });
        }
        for bytes in frame.chunks(gap.map_or(frame.len(), |_| frame.len().div_ceil(3))) {
            self.schedule(Piece { arrives, bytes: bytes.to_vec(), awaits_next: false, frame: self.frames });
            if late.is_zero() {
                self.free_at = arrives;
            }
            arrives = arrives + gap.unwrap_or_default();
        }
    }

    /// The faults that are due on a frame of this unit and that `apply` accepts.
    fn strike(&mut self, unit: Option<usize>, mut apply: impl FnMut(Fault, &mut fastrand::Rng) -> bool) -> Vec<Fault> {
        let mut faults = Vec::new();
        self.injections.retain(|injection| {
            let struck = !faults.contains(&injection.fault)
                && injection.strikes(unit, &self.request, &mut self.random)
                && apply(injection.fault, &mut self.random);
            faults.extend(struck.then_some(injection.fault));
            !(struck && injection.once)
        });
        self.struck += faults.len() as u64;
        faults
    }

    fn others(&mut self, but: usize) -> impl Iterator<Item = &mut Unit> {
        self.units.iter_mut().enumerate().filter_map(move |(index, unit)| (index != but).then_some(unit))
    }

    fn schedule(&mut self, piece: Piece) {
        if self.pieces.len() < MAX_PIECES {
            self.pieces.insert(self.pieces.partition_point(|each| each.arrives <= piece.arrives), piece);
        }
    }

    fn wire_time(&self, unit: usize, bytes: usize) -> Duration {
        const BITS_A_BYTE: u64 = 10;
        let baud = self.units[unit].baud().filter(|_| self.paced);
        Duration::from_micros(baud.map_or(0, |baud| bytes as u64 * BITS_A_BYTE * 1_000_000 / u64::from(baud)))
    }
}
