//! Several units on one wire, as a pure state machine: bytes and the time in, bytes and the next deadline out.

mod connection;
mod second_master;
mod wire;

use std::collections::VecDeque;

use stadera_core::{Event, Instant, PortId};
use stadera_fieldbus::{Bus, Socket};

use self::connection::Connection;
use self::second_master::SecondMaster;
use crate::gateway::Gateway;
use crate::{Command, Error, Fault, Habit, Injection, Setup, Unit};

const MAX_INJECTIONS: usize = 64;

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
    reached: Instant,
    connection: Connection,
    second_master: Option<SecondMaster>,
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
            connection: Connection::new(!seed, units.iter().all(|unit| unit.setup().protocol.is_polled())),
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
            reached: Instant(0),
            second_master: None,
        })
    }

    /// Makes frames take the time that they would at each unit's baud rate. Otherwise they take none.
    #[must_use]
    pub fn paced(self) -> Self {
        Self { paced: true, ..self }
    }

    /// Puts the line behind a gateway with this habit, besides any that it has.
    #[must_use]
    pub fn with_habit(mut self, habit: Habit) -> Self {
        self.connection.add(habit);
        if habit == Habit::Broadcasting {
            self.second_master = Some(SecondMaster::new(self.random.u64(..)));
        }
        self
    }

    /// The master connects, in place of any connection that it had. A new line is already connected.
    pub fn connect(&mut self, now: Instant) {
        self.poll(now);
        self.connection.open(now);
    }

    /// The master's connection ends. Nothing passes until [`Self::connect`].
    pub fn disconnect(&mut self, now: Instant) {
        self.poll(now);
        self.connection.close();
    }

    /// Whether the gateway has closed the connection since the last call. Ask after [`Self::transmit`].
    pub fn take_hang_up(&mut self) -> bool {
        self.connection.take_hang_up()
    }

    /// Makes the gateway lag, hang or hang up at once, rather than at a moment of its own.
    pub fn provoke(&mut self, now: Instant) -> Result<(), Error> {
        self.poll(now);
        let has_habit = self.connection.provoke(now);
        has_habit.then_some(()).ok_or_else(|| {
            Error::Refused("there is nothing to provoke; give the line the habit lagging, hanging or hanging-up".into())
        })
    }

    /// Units at another baud rate than this hear nothing, and what they send is garbled. `None` suits all.
    pub fn set_master_baud(&mut self, baud: Option<u32>) {
        self.master_baud = baud;
    }

    /// The latest time up to which it has run. A host goes on from there.
    pub fn reached(&self) -> Instant {
        self.reached
    }

    /// The units, in the order of their setups.
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// The unit at that place.
    pub fn unit(&mut self, index: usize) -> Result<&mut Unit, Error> {
        self.units.get_mut(index).ok_or(Error::NoUnit(index))
    }

    /// The fieldbus of its first unit.
    pub fn bus(&self) -> Option<Bus> {
        self.units.first()?.setup().bus
    }

    /// The first unit's [`Unit::socket`], brought up to `now`.
    pub fn socket(&mut self, now: Instant) -> Option<&mut Socket> {
        self.catch_up(now);
        self.units.first_mut()?.socket(now)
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
        self.hand_over(now);
        let mut bytes = self.connection.inward(now, bytes);
        if bytes.is_empty() {
            return;
        }
        self.request.clone_from(&bytes);
        let asked = self.units.iter().position(|unit| unit.setup().is_asked(&bytes));
        let protocol = asked.map(|unit| self.units[unit].setup().protocol);
        let faults = self.strike(asked, |fault, _| fault.strikes_request(protocol));
        if faults.contains(&Fault::Echo) {
            self.schedule(Piece { arrives: now, bytes: bytes.clone(), awaits_next: false, frame: 0 });
        }
        if faults.contains(&Fault::DropRequest) {
            return;
        }
        if let Some(unit) = asked {
            self.free_at = self.free_at.max(now + self.wire_time(unit, bytes.len()));
        }
        if asked.is_some_and(|unit| self.refuse_if_busy(now, unit, &faults)) {
            return;
        }
        if let Some(protocol) = protocol.filter(|_| faults.contains(&Fault::FlipRequest)) {
            bytes = Fault::Flip.mangle(protocol, &bytes, &mut self.random).unwrap_or(bytes);
        }
        self.offer(now, &bytes, false);
        if let Some(gateway) = &mut self.gateway {
            gateway.take(now, &bytes);
        }
        self.catch_up(now);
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
    }

    /// Runs everything up to `now`, and says when to call again. Call [`Self::transmit`] next.
    pub fn poll(&mut self, now: Instant) -> Instant {
        self.run_second_master(now);
        self.catch_up(now);
        let arrival = self.hand_over(now);
        let second_master = self.second_master.as_ref().map(|master| master.asks_at);
        let gateway = self.gateway.as_ref().and_then(Gateway::due);
        let timers = [arrival, self.connection.poll(now), second_master, gateway].into_iter().flatten();
        self.units.iter().map(Unit::deadline).chain(timers).min().unwrap_or(Instant(u64::MAX))
    }

    /// Takes the bytes that have reached the master.
    pub fn transmit(&mut self) -> Vec<u8> {
        self.connection.take_output()
    }

    /// Whether what comes from the units goes to every client, and not only to the one that asked last.
    pub(crate) fn sends_to_all(&self) -> bool {
        self.connection.has(Habit::Broadcasting) || !self.units.iter().all(|unit| unit.setup().protocol.is_polled())
    }

    /// Steps the units in order of time, so that the outcome does not depend on how often the host calls.
    fn catch_up(&mut self, now: Instant) {
        self.reached = self.reached.max(now);
        let next =
            |line: &Self| line.units.iter().map(Unit::due).chain(line.gateway.as_ref().and_then(Gateway::due)).min();
        while let Some(due) = next(self).filter(|&due| due <= now) {
            if let Some(request) = self.gateway.as_mut().and_then(|gateway| gateway.forward(due)) {
                self.offer(due, &request, true);
            }
            for index in 0..self.units.len() {
                let [frame, radio] = self.units[index].step(due);
                if !radio.is_empty() {
                    self.others(index).for_each(|unit| unit.deliver(due, Event::Received(PortId::Com3, &radio)));
                }
                if !frame.is_empty() {
                    self.take_frame(due, index, frame);
                }
            }
        }
    }
}
