//! A bus with its instruments: what starts and stops together.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio::time::{Instant, timeout};

use super::{Instrument, Mirror, Note, Notes, Seat, scribe};
use crate::config::{BusConfig, InstrumentConfig};
use crate::field::drivers::driver;
use crate::field::{Action, BusHandle, Connect};
use crate::ledger::Ledger;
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
        (epoch, first): (Instant, u32),
    ) -> (Self, Vec<mpsc::Receiver<Box<Note>>>) {
        let pushing = units.iter().find(|unit| !unit.protocol.is_polled());
        let pushed = pushing.map(|unit| (driver(unit).framer(), !unit.protocol.is_occasional()));
        let (bus, actor) = BusHandle::start(bus, connect, pushed);
        let mut crew = Self { bus, instruments: Vec::new(), actors: vec![actor], scribes: Vec::new() };
        let start = |(unit, number): (&&Arc<InstrumentConfig>, u32)| {
            let mirror = Arc::new(Mirror::new(Arc::clone(unit), actions(unit)));
            let (notes, written) = Notes::channel();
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

    pub(super) fn matches(&self, bus: &BusConfig, units: &[&Arc<InstrumentConfig>]) -> bool {
        let running = self.instruments.iter().map(|instrument| &instrument.mirror.config);
        *self.bus.config == *bus && running.eq(units.iter().copied())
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
