//! A bus with its instruments: what starts and stops together.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio::time::{Instant, timeout};

use super::load_watch::SharedLoads;
use super::{Instrument, Mirror, Note, Notes, PollSlot, feed};
use crate::config::{BusConfig, Endpoint, InstrumentConfig};
use crate::field::models::driver;
use crate::field::{Action, BusHandle, Connect};
use crate::ledger::{Clock, Ledger};
use crate::supervisor::Supervision;

/// How long a stop waits for a ledger that cannot write.
pub(super) const DRAIN_LIMIT: Duration = Duration::from_secs(5);

/// A running bus and its instruments. Dropping it stops them.
pub struct BusGroup {
    /// The bus.
    pub bus: BusHandle,
    /// Its instruments, in the config's order.
    pub instruments: Vec<Instrument>,
    /// One for each instrument, kept to be handed to its successor after a reload.
    loads: Vec<SharedLoads>,
    actors: Vec<Supervision>,
    feeds: Vec<JoinHandle<()>>,
    /// The place of its thread among the plant's.
    pub(super) thread: usize,
}

/// A bus that is to be started.
pub(super) struct Start {
    pub(super) bus: Arc<BusConfig>,
    pub(super) units: Vec<Arc<InstrumentConfig>>,
    /// As for [`BusGroup::start`].
    pub(super) first_slot: (Instant, u32),
    pub(super) thread: usize,
    pub(super) predecessors: Arc<Predecessors>,
}

/// The scales that a reload stops, by ID. One that starts again goes on with the load that it was watching.
#[derive(Default)]
pub(super) struct Predecessors(HashMap<String, (Endpoint, Arc<InstrumentConfig>, SharedLoads)>);

impl Predecessors {
    pub(super) fn of<'a>(groups: impl Iterator<Item = &'a BusGroup>) -> Self {
        let mut all = HashMap::new();
        for group in groups {
            for (instrument, loads) in group.instruments.iter().zip(&group.loads) {
                let unit = &instrument.mirror.config;
                all.insert(unit.id.clone(), (group.bus.config.endpoint.clone(), Arc::clone(unit), Arc::clone(loads)));
            }
        }
        Self(all)
    }

    /// What `unit`'s predecessor was watching, if both read the same weight from the same place.
    fn loads(&self, bus: &BusConfig, unit: &InstrumentConfig) -> SharedLoads {
        let source = |unit: &InstrumentConfig| (unit.spec, unit.address, unit.decimals, unit.sends, unit.unit.clone());
        match self.0.get(&unit.id) {
            Some((endpoint, old, loads)) if *endpoint == bus.endpoint && source(old) == source(unit) => {
                Arc::clone(loads)
            }
            _ => SharedLoads::default(),
        }
    }
}

impl BusGroup {
    /// Starts the actors on this thread, and gives each instrument's notes.
    /// `first_slot` is the start of the polling grid, and the number from which the units' slots count up.
    pub fn start(
        bus: Arc<BusConfig>,
        units: &[&Arc<InstrumentConfig>],
        connect: Connect,
        first_slot: (Instant, u32),
    ) -> (Self, Vec<mpsc::Receiver<Box<Note>>>) {
        let clock: Clock = Arc::new(chrono::Utc::now);
        Self::start_actors(bus, units, connect, first_slot, &clock, &Predecessors::default())
    }

    /// Starts the actors, and for each instrument a feed that writes its notes to `ledger`.
    pub(super) fn record(connect: Connect, start: Start, ledger: &Ledger) -> Self {
        let Start { bus, units, first_slot, thread, predecessors } = start;
        let units: Vec<_> = units.iter().collect();
        let (mut group, notes) = Self::start_actors(bus, &units, connect, first_slot, ledger.clock(), &predecessors);
        let feed =
            |(instrument, notes): (&Instrument, _)| actix::spawn(feed::run(instrument.clone(), ledger.clone(), notes));
        group.feeds = group.instruments.iter().zip(notes).map(feed).collect();
        Self { thread, ..group }
    }

    fn start_actors(
        bus: Arc<BusConfig>,
        units: &[&Arc<InstrumentConfig>],
        connect: Connect,
        (epoch, first): (Instant, u32),
        clock: &Clock,
        predecessors: &Predecessors,
    ) -> (Self, Vec<mpsc::Receiver<Box<Note>>>) {
        let pushing = units.iter().find(|unit| !unit.speaks.is_polled());
        let pushed = pushing.map(|unit| (driver(unit).shared_framer(), !unit.speaks.is_occasional()));
        let (bus, actor) = BusHandle::start_shared(bus, connect, pushed);
        let mut group = Self {
            bus,
            instruments: Vec::with_capacity(units.len()),
            loads: Vec::with_capacity(units.len()),
            actors: vec![actor],
            feeds: Vec::new(),
            thread: 0,
        };
        let start = |(unit, number): (&&Arc<InstrumentConfig>, u32)| {
            let mirror = Arc::new(Mirror::new(Arc::clone(unit), actions(unit)));
            let (notes, written) = Notes::with_clock(Arc::clone(clock));
            let slot = PollSlot { epoch, number, shared: units.len() > 1 };
            let loads = predecessors.loads(&group.bus.config, unit);
            let (instrument, actor) = Instrument::resume(mirror, group.bus.clone(), notes, slot, Arc::clone(&loads));
            group.loads.push(loads);
            group.instruments.push(instrument);
            group.actors.push(actor);
            written
        };
        let notes = units.iter().zip(first..).map(start).collect();
        (group, notes)
    }

    /// Takes on the new settings, if they make no difference on the wire, and says whether it did.
    pub(super) fn adopt(&mut self, bus: &BusConfig, units: &[&Arc<InstrumentConfig>]) -> bool {
        let unlabelled = |unit: &InstrumentConfig| InstrumentConfig {
            name: String::new(),
            area: None,
            ticket: Default::default(),
            check: None,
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

    /// Returns once the port is closed and the notes are written.
    pub(super) async fn stop(self) {
        for actor in self.actors.into_iter().rev() {
            actor.end().await;
        }
        if timeout(DRAIN_LIMIT, futures_util::future::join_all(self.feeds)).await.is_err() {
            tracing::error!(bus = self.bus.config.id, "some entries are still waiting for the ledger");
        }
    }
}

fn actions(unit: &InstrumentConfig) -> Vec<Action> {
    let mut actions = driver(unit).actions();
    let captures = unit.is_scale() && !unit.trade && !unit.speaks.is_occasional();
    if captures && !actions.contains(&Action::WEIGH) {
        actions.insert(
            actions.iter().take_while(|action| [Action::ZERO, Action::TARE].contains(action)).count(),
            Action::WEIGH,
        );
    }
    actions
}
