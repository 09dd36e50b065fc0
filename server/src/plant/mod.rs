//! The running plant: an actor for each bus and instrument, and the live view that everything else reads.

mod capture;
mod commands;
mod crew;
mod instrument;
mod mirror;
mod notes;
mod scribe;
mod station;

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use actix::{Arbiter, ArbiterHandle};
use futures_util::future::join_all;
use parking_lot::RwLock;
use stadera_wire::AlibiId;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::time::Instant;

pub use commands::{Completed, Failure};
pub use crew::Crew;
pub use instrument::Instrument;
pub use mirror::{Mirror, Polls, Snapshot, Tap};
pub use notes::{Note, Notes, Order};
pub use station::Seat;

use crate::config::{BusConfig, Config};
use crate::field::{self, BusHandle, Connect, FieldError, Recalled};
use crate::ledger::{self, Clock, Ledger};

/// Gives the way to a bus's line.
pub type Dial = Rc<dyn Fn(Arc<BusConfig>) -> Connect>;
/// A config to run, or `None` to stop, and who waits for that.
type Change = (Option<Arc<Config>>, oneshot::Sender<()>);

/// The handle of the plant, whose actors have a thread to themselves: no page or export can slow a poll.
#[derive(Clone)]
pub struct Plant(Arc<Shared>);

struct Shared {
    view: RwLock<View>,
    config: watch::Sender<Arc<Config>>,
    changes: mpsc::Sender<Change>,
    /// Held for reading by every command under way.
    commands: tokio::sync::RwLock<()>,
    thread: ArbiterHandle,
    ledger: Ledger,
}

#[derive(Default)]
struct View {
    buses: Vec<BusHandle>,
    mirrors: Arc<[Arc<Mirror>]>,
    by_id: HashMap<String, Instrument>,
}

impl Plant {
    /// Starts polling. A missing port or a silent unit is no error: it shows as offline, and is retried.
    pub async fn start(config: Arc<Config>, ledger: Ledger) -> Result<Self, ledger::Error> {
        let (plant, changes) = Self::new(&config, ledger, Arbiter::new().handle()).await?;
        let running = plant.clone();
        plant.0.thread.spawn_fn(move || drop(actix::spawn(running.run(changes, Rc::new(field::connect)))));
        plant.apply(config).await;
        Ok(plant)
    }

    /// Like [`Self::start`], but on this thread and over the lines that `dial` gives, for a run in virtual time.
    pub async fn start_here(config: Arc<Config>, ledger: Ledger, dial: Dial) -> Result<Self, ledger::Error> {
        let (plant, changes) = Self::new(&config, ledger, Arbiter::current()).await?;
        actix::spawn(plant.clone().run(changes, dial));
        plant.apply(config).await;
        Ok(plant)
    }

    async fn new(
        config: &Arc<Config>,
        ledger: Ledger,
        thread: ArbiterHandle,
    ) -> Result<(Self, mpsc::Receiver<Change>), ledger::Error> {
        commands::settle_unfinished(&ledger).await?;
        let (changes, requested) = mpsc::channel(1);
        let config = watch::Sender::new(Arc::clone(config));
        let shared = Shared { view: RwLock::default(), config, changes, commands: Default::default(), thread, ledger };
        Ok((Self(Arc::new(shared)), requested))
    }

    /// Runs another config. A bus is restarted only if what it does on the wire differs.
    pub async fn apply(&self, config: Arc<Config>) {
        self.change(Some(config)).await;
    }

    /// Lets running commands end, closes the ports, and hands the ledger all that was waiting.
    pub async fn close(&self) {
        self.change(None).await;
    }

    /// The config in force.
    pub fn config(&self) -> Arc<Config> {
        self.0.config.borrow().clone()
    }

    /// Changes once a new config is in force. Its instruments may then have new mirrors, so taps must be made anew.
    pub fn reloads(&self) -> watch::Receiver<Arc<Config>> {
        self.0.config.subscribe()
    }

    /// Every instrument, in the config's order.
    pub fn instruments(&self) -> Arc<[Arc<Mirror>]> {
        Arc::clone(&self.0.view.read().mirrors)
    }

    /// The instrument with this ID.
    pub fn instrument(&self, id: &str) -> Option<Arc<Mirror>> {
        self.running(id).map(|instrument| instrument.mirror)
    }

    /// Every bus that has instruments, in the config's order.
    pub fn buses(&self) -> Vec<BusHandle> {
        self.0.view.read().buses.clone()
    }

    /// Reads a weighing from an instrument's own memory.
    pub async fn recall(&self, id: &str, alibi_id: AlibiId) -> Result<Recalled, FieldError> {
        let gone = || FieldError::Closed("the instrument is no longer in the config".into());
        self.running(id).ok_or_else(gone)?.recall(alibi_id).await
    }

    fn running(&self, id: &str) -> Option<Instrument> {
        self.0.view.read().by_id.get(id).cloned()
    }

    async fn change(&self, config: Option<Arc<Config>>) {
        // A `weigh` that is cut short may be a weighing that no protocol can read back.
        let _none_under_way = tokio::time::timeout(crew::DRAIN_LIMIT, self.0.commands.write()).await;
        let (done, finished) = oneshot::channel();
        if self.0.changes.send((config, done)).await.is_ok() {
            drop(finished.await);
        }
    }

    async fn run(self, mut changes: mpsc::Receiver<Change>, dial: Dial) {
        let (mut crews, epoch) = (Vec::new(), Instant::now());
        while let Some((config, _done)) = changes.recv().await {
            let Some(config) = config else {
                join_all(crews.into_iter().map(Crew::stop)).await;
                return;
            };
            crews = self.replace(crews, &config, epoch, &dial).await;
            let instruments = crews.iter().flat_map(|crew| &crew.instruments);
            let by_id: HashMap<_, _> = instruments.map(|each| (each.mirror.config.id.clone(), each.clone())).collect();
            let mirrors =
                config.instruments.iter().filter_map(|unit| Some(Arc::clone(&by_id.get(&unit.id)?.mirror))).collect();
            *self.0.view.write() = View { buses: crews.iter().map(|crew| crew.bus.clone()).collect(), mirrors, by_id };
            self.0.config.send_replace(config);
        }
    }

    async fn replace(&self, crews: Vec<Crew>, config: &Config, epoch: Instant, dial: &Dial) -> Vec<Crew> {
        let units = config.instruments_by_bus();
        let wanted: Vec<_> = config.buses.iter().filter_map(|bus| Some((bus, units.get(bus.id.as_str())?))).collect();
        let mut old: HashMap<_, _> = crews.into_iter().map(|crew| (crew.bus.config.id.clone(), crew)).collect();
        let mut kept = Vec::new();
        for (bus, units) in &wanted {
            let goes_on = old.get_mut(&bus.id).is_some_and(|crew| crew.adopt(bus, units));
            kept.push(if goes_on { old.remove(&bus.id) } else { None });
        }
        let mut stopped = HashMap::new();
        for crew in old.values() {
            let entry =
                |each: &Instrument| (each.mirror.config.id.clone(), (crew.bus.config.endpoint.clone(), each.clone()));
            stopped.extend(crew.instruments.iter().map(entry));
        }
        // First, because a port opens only once.
        join_all(old.into_values().map(Crew::stop)).await;
        let ledger = self.0.ledger.clone();
        let clock: Clock = Arc::new(move || ledger.now());
        let mut seats = 0;
        let crew = |((bus, units), kept): ((&Arc<_>, &Vec<_>), Option<Crew>)| {
            seats += units.len() as u32;
            kept.unwrap_or_else(|| {
                let connect = dial(Arc::clone(bus));
                let (mut crew, notes) = Crew::start_with_clock(Arc::clone(bus), units, connect, (epoch, seats), &clock);
                crew.resume(&stopped);
                crew.record(notes, &self.0.ledger);
                crew
            })
        };
        wanted.into_iter().zip(kept).map(crew).collect()
    }
}
