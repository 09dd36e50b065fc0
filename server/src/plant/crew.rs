//! A bus with its instruments: what starts and stops together.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio::time::{Instant, timeout};

use super::{Instrument, Mirror, Note, Notes, Seat, scribe};
use crate::config::{BusConfig, Endpoint, InstrumentConfig};
use crate::field::drivers::driver;
use crate::field::{Action, BusHandle, Connect};
use crate::ledger::{Clock, Ledger};
use crate::supervisor::Supervision;

/// How long a stop waits for a ledger that cannot write.
pub(super) const DRAIN_LIMIT: Duration = Duration::from_secs(5);

/// A running bus and its instruments. Dropping it stops them.
pub struct Crew {
    /// The bus.
    pub bus: BusHandle,
    /// Its instruments, in the config's order.
    pub instruments: Vec<Instrument>,
    actors: Vec<Supervision>,
    scribes: Vec<JoinHandle<()>>,
}

impl Crew {
    /// Starts the actors on this thread, and gives each instrument's notes. Their seats count up from `first`'s number.
    pub fn start(
        bus: Arc<BusConfig>,
        units: &[&Arc<InstrumentConfig>],
        connect: Connect,
        first_seat: (Instant, u32),
    ) -> (Self, Vec<mpsc::Receiver<Box<Note>>>) {
        Self::start_with_clock(bus, units, connect, first_seat, &(Arc::new(chrono::Utc::now) as Clock))
    }

    pub(super) fn start_with_clock(
        bus: Arc<BusConfig>,
        units: &[&Arc<InstrumentConfig>],
        connect: Connect,
        (epoch, first): (Instant, u32),
        clock: &Clock,
    ) -> (Self, Vec<mpsc::Receiver<Box<Note>>>) {
        let pushing = units.iter().find(|unit| !unit.protocol.is_polled());
        let pushed = pushing.map(|unit| (driver(unit).framer(), !unit.protocol.is_occasional()));
        let (bus, actor) = BusHandle::start(bus, connect, pushed);
        let mut crew = Self { bus, instruments: Vec::new(), actors: vec![actor], scribes: Vec::new() };
        let start = |(unit, number): (&&Arc<InstrumentConfig>, u32)| {
            let mirror = Arc::new(Mirror::new(Arc::clone(unit), actions(unit)));
            let (notes, written) = Notes::with_clock(Arc::clone(clock));
            let seat = Seat { epoch, number, shared: units.len() > 1 };
            let (instrument, actor) = Instrument::start(mirror, crew.bus.clone(), notes, seat);
            crew.instruments.push(instrument);
            crew.actors.push(actor);
            written
        };
        let notes = units.iter().zip(first..).map(start).collect();
        (crew, notes)
    }

    /// Has the notes written to `ledger`.
    pub(super) fn record(&mut self, notes: Vec<mpsc::Receiver<Box<Note>>>, ledger: &Ledger) {
        let scribe = |(instrument, notes): (&Instrument, _)| {
            actix::spawn(scribe::run(instrument.clone(), ledger.clone(), notes))
        };
        self.scribes = self.instruments.iter().zip(notes).map(scribe).collect();
    }

    /// Takes on the new settings, if they make no difference on the wire, and says whether it did.
    pub(super) fn adopt(&mut self, bus: &BusConfig, units: &[&Arc<InstrumentConfig>]) -> bool {
        let unlabelled = |unit: &InstrumentConfig| InstrumentConfig {
            name: String::new(),
            area: None,
            levels: Default::default(),
            hoist: None,
            ..unit.clone()
        };
        let running = self.instruments.iter().map(|instrument| unlabelled(&instrument.mirror.config));
        let fits = *self.bus.config == *bus && running.eq(units.iter().map(|unit| unlabelled(unit)));
        for (instrument, unit) in self.instruments.iter_mut().zip(units) {
            if fits && instrument.mirror.config != **unit {
                instrument.mirror = Arc::new(instrument.mirror.relabelled(Arc::clone(unit)));
            }
        }
        fits
    }

    /// Lets each scale that was running before a reload go on with the load that it was watching.
    pub(super) fn resume(&self, before: &HashMap<String, (Endpoint, Instrument)>) {
        for Instrument { mirror, capture, .. } in &self.instruments {
            let place =
                |unit: &InstrumentConfig| (unit.model, unit.address, unit.decimals, unit.sends, unit.unit.clone());
            let is_same = |(endpoint, old): &&(Endpoint, Instrument)| {
                *endpoint == self.bus.config.endpoint && place(&old.mirror.config) == place(&mirror.config)
            };
            if let Some((_, old)) = before.get(&mirror.config.id).filter(is_same) {
                let mut capture = capture.lock();
                capture.clone_from(&old.capture.lock());
                capture.auto_above = mirror.config.auto_weigh_above;
            }
        }
    }

    /// Returns once the port is closed and the notes are written.
    pub(super) async fn stop(self) {
        for actor in self.actors.into_iter().rev() {
            actor.end().await;
        }
        if timeout(DRAIN_LIMIT, futures_util::future::join_all(self.scribes)).await.is_err() {
            tracing::error!(bus = self.bus.config.id, "some entries are still waiting for the ledger");
        }
    }
}

fn actions(unit: &InstrumentConfig) -> Vec<Action> {
    let mut actions = driver(unit).actions();
    let captures = unit.is_scale() && !unit.trade && !unit.protocol.is_occasional();
    if captures && !actions.contains(&Action::WEIGH) {
        actions.insert(
            actions.iter().take_while(|action| [Action::ZERO, Action::TARE].contains(action)).count(),
            Action::WEIGH,
        );
    }
    actions
}
