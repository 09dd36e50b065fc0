//! Stock units: each model as its manual alone describes it, to test a master against something other than our firmware.
//!
//! Nothing here uses the firmware's engine, or the codecs, registers and parameter tables that it shares with the server.

mod ascii;
mod calibration;
mod ce1;
mod chassis;
mod dat1400;
mod dat400;
mod installer;
mod modbus;
mod rin1pl;
mod scale;
mod setpoint;
mod settings;
mod switch;
mod transmitter;
mod w2x;

use std::collections::VecDeque;
use std::time::Duration;

use stadera_core::{Event, Instant, PortId, Signal};
use stadera_wire::{AlibiId, Model, Protocol, Weight};

use self::chassis::Chassis;
use self::dat1400::Alibi;
use self::scale::Scale;
use self::settings::{Settings, fine};
pub use self::switch::Switch;
use crate::{Effects, Error, Setup, Truth};

/// The most requests that are still on the wire. Past it one is lost.
const MAX_ARRIVING: usize = 64;

/// The protocols that a model's manual describes in full.
pub(crate) fn protocols(model: Model) -> Vec<Protocol> {
    let is_described = |protocol: &Protocol| match model {
        Model::Modbus => false,
        Model::Rin1pl => !protocol.is_modbus(),
        _ => true,
    };
    model.protocols().iter().copied().filter(is_described).collect()
}

/// One model's behaviour. The time is its chassis's.
trait Instrument: Send {
    fn chassis(&self) -> &Chassis;

    fn chassis_mut(&mut self) -> &mut Chassis;

    /// Forgets what does not outlast the power. RAM already holds the saved settings, and [`Self::retune`] follows.
    fn power_on(&mut self);

    /// Checks RAM after one parameter was changed, and changes the others that follow from it.
    fn follow_change(&mut self, _before: &Settings) -> Result<(), &'static str> {
        Ok(())
    }

    /// Puts the settings in RAM into force.
    fn retune(&mut self);

    fn period(&self) -> Duration;

    fn sample(&mut self, signal: Option<i64>);

    fn hear(&mut self, bytes: &[u8]);

    fn truth(&self) -> Truth;

    /// Runs its own timers, and says when the next is due.
    fn tick(&mut self) -> Option<Instant> {
        None
    }

    fn hear_radio(&mut self, _bytes: &[u8]) {}

    fn take_radio(&mut self) -> Vec<u8> {
        Vec::new()
    }

    fn press(&mut self, _key: &str, _held: Duration) {}

    fn input_closed(&mut self, _index: u8) {}

    fn count(&mut self, _pulses: i32) {}

    /// Does what an operator does to weigh, and says whether there is such a thing.
    fn weigh(&mut self) -> bool {
        false
    }

    fn scale(&self) -> Option<&Scale> {
        None
    }

    fn alibi(&mut self) -> Option<&mut Alibi> {
        None
    }

    /// The signal that reads as this many millionths.
    fn signal_for(&self, load: i64) -> Option<i64> {
        self.scale()?.tuning.curve.signal(load)
    }

    /// The pulses that bring a counter nearest to this many millionths.
    fn pulses_to(&self, _count: i64) -> Option<i32> {
        None
    }
}

/// A stock unit's box.
pub(crate) struct Stock {
    instrument: Box<dyn Instrument>,
    setup: Setup,
    /// Requests, each with the time at which its last byte arrives.
    arriving: VecDeque<(Instant, Vec<u8>)>,
    pressed_at: Instant,
}

impl Stock {
    pub(crate) fn setup(&self) -> &Setup {
        &self.setup
    }

    pub(crate) fn truth(&self) -> Truth {
        self.instrument.truth()
    }

    pub(crate) fn effects(&self) -> Effects {
        self.instrument.chassis().effects
    }

    pub(crate) fn setting(&self, key: &str) -> Option<String> {
        self.instrument.chassis().ram.text(key)
    }

    pub(crate) fn saved_setting(&self, key: &str) -> Option<String> {
        self.instrument.chassis().eeprom.text(key)
    }

    pub(crate) fn baud(&self) -> u32 {
        self.instrument.chassis().port.baud
    }

    pub(crate) fn keys(&self) -> &'static [&'static str] {
        match self.setup.model {
            Model::Rin1pl => &["VIS", "TARE", "ZERO", "PRG"],
            Model::Ce1 => &["RED", "GREEN", "DOWN", "UP"],
            Model::W2x => &["DOWN", "UP", "PGM", "ENTER"],
            _ => &transmitter::KEYS,
        }
    }

    pub(crate) fn input_index(&self, number: u8) -> Result<u8, Error> {
        let count = if self.setup.model == Model::Ce1 { 4 } else { 2 };
        let index = (1..=count).contains(&number).then(|| number - 1);
        index.ok_or_else(|| refused(format!("there is no input {number}; they are numbered 1 to {count}")))
    }

    pub(crate) fn alibi(&mut self) -> Vec<(AlibiId, Weight)> {
        self.instrument.alibi().map(|alibi| alibi.records.iter().copied().collect()).unwrap_or_default()
    }

    pub(crate) fn skip_to_alibi_id(&mut self, id: AlibiId) -> Result<(), Error> {
        self.alibi_memory().map(|alibi| alibi.next = id)
    }

    pub(crate) fn set_jumper(&mut self, fitted: bool) -> Result<(), Error> {
        self.alibi_memory()?;
        self.instrument.chassis_mut().jumper = fitted;
        Ok(())
    }

    fn alibi_memory(&mut self) -> Result<&mut Alibi, Error> {
        self.instrument.alibi().ok_or_else(|| refused("only the dat1400 has an alibi memory and a calibration jumper"))
    }

    /// The signal that reads as `load`. A scale with no calibration gets the default one first.
    pub(crate) fn signal_for(&mut self, load: Weight) -> Result<Signal, Error> {
        self.calibrate_if_new()?;
        let signal = self.instrument.signal_for(fine(load)).and_then(|signal| signal.try_into().ok());
        signal
            .map(Signal)
            .ok_or_else(|| refused(format!("this {} has no signal that reads as {load}", self.setup.model)))
    }

    pub(crate) fn pulses_to(&self, count: Weight) -> Result<i32, Error> {
        self.instrument.pulses_to(fine(count)).ok_or_else(|| refused(format!("this counter cannot show {count}")))
    }

    pub(crate) fn weigh(&mut self, now: Instant) -> Result<(), Error> {
        self.set_time(now);
        if self.instrument.weigh() { Ok(()) } else { Err(refused("this unit has no key or input that weighs")) }
    }

    /// Takes a request whose last byte arrives at that time.
    pub(crate) fn hear_at(&mut self, arrives: Instant, bytes: &[u8]) {
        if self.arriving.len() < MAX_ARRIVING {
            self.arriving.push_back((arrives, bytes.to_vec()));
        }
    }

    /// Everything that waits on `port`.
    pub(crate) fn drain(&mut self, port: PortId) -> Vec<u8> {
        let chassis = self.instrument.chassis_mut();
        match port {
            PortId::Com1 => Vec::new(),
            PortId::Com2 => {
                let due = chassis.port.outgoing.pop_front_if(|(due, _)| *due <= chassis.now);
                due.map(|(_, frame)| frame).unwrap_or_default()
            }
            PortId::Com3 => self.instrument.take_radio(),
        }
    }

    fn set_time(&mut self, now: Instant) {
        self.instrument.chassis_mut().now = now;
    }

    pub(crate) fn handle(&mut self, now: Instant, event: Event<'_>) {
        self.set_time(now);
        match event {
            Event::Sample([signal, _]) => self.instrument.sample(signal.map(|Signal(signal)| signal.into())),
            Event::Received(PortId::Com3, bytes) => self.instrument.hear_radio(bytes),
            Event::Received(_, bytes) => self.instrument.hear(bytes),
            Event::Input { index, on } => {
                let inputs = &mut self.instrument.chassis_mut().inputs;
                let was_on = *inputs >> index & 1 == 1;
                *inputs = *inputs & !(1 << index) | u8::from(on) << index;
                if on && !was_on {
                    self.instrument.input_closed(index);
                }
            }
            Event::Key { down: true, .. } => self.pressed_at = now,
            Event::Key { index, down: false } => {
                self.instrument.press(self.keys()[usize::from(index)], now - self.pressed_at)
            }
            Event::Pulses(pulses) => self.instrument.count(pulses),
        }
    }

    /// Runs the timers that are due, and says when the next one is.
    pub(crate) fn poll(&mut self, now: Instant) -> Option<Instant> {
        self.set_time(now);
        while let Some((_, bytes)) = self.arriving.pop_front_if(|(arrives, _)| *arrives <= now) {
            self.instrument.hear(&bytes);
        }
        let timer = self.instrument.tick();
        let outgoing = self.instrument.chassis().port.outgoing.iter().map(|&(due, _)| due);
        // A frame that is due is drained next, and needs no other turn.
        let next_frame = outgoing.enumerate().find(|&(index, due)| index > 0 || due > now).map(|(_, due)| due);
        [timer, next_frame, self.arriving.front().map(|&(arrives, _)| arrives)].into_iter().flatten().min()
    }

    pub(crate) fn sample_period(&self) -> Duration {
        self.instrument.period()
    }
}

fn refused(cause: impl Into<String>) -> Error {
    Error::Refused(cause.into())
}
