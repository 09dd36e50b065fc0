//! Starts, reloads and stops the plant's buses, and finds their instruments.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use actix::{Arbiter, ArbiterHandle};
use futures_util::future::join_all;
use parking_lot::RwLock;
use stadera_wire::AlibiId;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::time::Instant;

use super::bus_group::{BusGroup, DRAIN_LIMIT, Predecessors};
use super::instrument::Instrument;
use super::mirror::Mirror;
use crate::config::{BusConfig, Config};
use crate::field::{self, BusHandle, Connect, FieldError, Reading, Recalled, Weighed};
use crate::ledger::{self, Finished, Ledger, Outcome};

/// Gives the way to a bus's line.
pub type Dial = Rc<dyn Fn(Arc<BusConfig>) -> Connect>;

/// Asks the plant's thread to run a config, or with `None` to stop.
struct Switch {
    config: Option<Arc<Config>>,
    /// Dropped once that is done.
    _done: oneshot::Sender<()>,
}

/// The handle of the plant, whose actors have a thread to themselves: no page or export can slow a poll.
#[derive(Clone)]
pub struct Plant(pub(super) Arc<Shared>);

pub(super) struct Shared {
    view: RwLock<View>,
    config: watch::Sender<Arc<Config>>,
    changes: mpsc::Sender<Switch>,
    /// Held for reading by every command under way.
    pub(super) commands: tokio::sync::RwLock<()>,
    pub(super) thread: ArbiterHandle,
    pub(super) ledger: Ledger,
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
    ) -> Result<(Self, mpsc::Receiver<Switch>), ledger::Error> {
        settle_unfinished(&ledger).await?;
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
        let gone = || FieldError::Closed(message!("plant-no-longer-configured"));
        self.running(id).ok_or_else(gone)?.recall(alibi_id).await
    }

    /// Whether a reading's weights may be recorded. Decimals that are changed at a keypad reach the live view late, so
    /// this asks the unit for them.
    pub async fn confirms(&self, id: &str, reading: &Reading) -> bool {
        let Some(instrument) = self.running(id) else { return false };
        instrument.confirms(Weighed { net: reading.net, gross: reading.gross, ..Weighed::default() }).await
    }

    pub(super) fn running(&self, id: &str) -> Option<Instrument> {
        self.0.view.read().by_id.get(id).cloned()
    }

    async fn change(&self, config: Option<Arc<Config>>) {
        // A `weigh` that is cut short may be a weighing that no protocol can read back.
        let _none_under_way = tokio::time::timeout(DRAIN_LIMIT, self.0.commands.write()).await;
        let (done, finished) = oneshot::channel();
        if self.0.changes.send(Switch { config, _done: done }).await.is_ok() {
            drop(finished.await);
        }
    }

    async fn run(self, mut changes: mpsc::Receiver<Switch>, dial: Dial) {
        let mut groups = Vec::new();
        let grid_start = Instant::now();
        while let Some(Switch { config, _done }) = changes.recv().await {
            let Some(config) = config else {
                join_all(groups.into_iter().map(BusGroup::stop)).await;
                return;
            };
            groups = self.replace(groups, &config, grid_start, &dial).await;
            *self.0.view.write() = View::of(&groups, &config);
            self.0.config.send_replace(config);
        }
    }

    /// Keeps the groups that `config` leaves as they are on the wire, stops the others, and starts the new ones.
    async fn replace(&self, groups: Vec<BusGroup>, config: &Config, grid_start: Instant, dial: &Dial) -> Vec<BusGroup> {
        let units = config.instruments_by_bus();
        let wanted: Vec<_> = config.buses.iter().filter_map(|bus| Some((bus, units.get(bus.id.as_str())?))).collect();
        let mut old: HashMap<_, _> = groups.into_iter().map(|group| (group.bus.config.id.clone(), group)).collect();
        let mut kept = Vec::new();
        for (bus, units) in &wanted {
            let goes_on = old.get_mut(&bus.id).is_some_and(|group| group.adopt(bus, units));
            kept.push(if goes_on { old.remove(&bus.id) } else { None });
        }
        let predecessors = Predecessors::of(old.values());
        // The old groups stop before the new ones start, because a port can be opened only once.
        join_all(old.into_values().map(BusGroup::stop)).await;
        let mut slots = 0;
        let group = |((bus, units), kept): ((&Arc<_>, &Vec<_>), Option<BusGroup>)| {
            slots += units.len() as u32;
            kept.unwrap_or_else(|| {
                let connect = dial(Arc::clone(bus));
                BusGroup::record(Arc::clone(bus), units, connect, (grid_start, slots), &self.0.ledger, &predecessors)
            })
        };
        wanted.into_iter().zip(kept).map(group).collect()
    }
}

impl View {
    fn of(groups: &[BusGroup], config: &Config) -> Self {
        let instruments = groups.iter().flat_map(|group| &group.instruments);
        let by_id: HashMap<_, _> = instruments.map(|each| (each.mirror.config.id.clone(), each.clone())).collect();
        let mirrors = config.instruments.iter().filter_map(|unit| Some(Arc::clone(&by_id.get(&unit.id)?.mirror)));
        Self { buses: groups.iter().map(|group| group.bus.clone()).collect(), mirrors: mirrors.collect(), by_id }
    }
}

/// Ends the commands that a crash cut short. None is sent again: a weighing that one made is found like any other.
async fn settle_unfinished(ledger: &Ledger) -> Result<(), ledger::Error> {
    for command in ledger.unfinished_commands(None).await? {
        let (outcome, reason) = match command.weighing {
            Some(_) => (Outcome::Done, phrase!("plant-recorded-before-stop")),
            None => (Outcome::Unknown, phrase!("plant-stopped-first")),
        };
        ledger
            .finish_command(command.seq, Finished { outcome, reason: Some(reason.into()), weighing: command.weighing })
            .await?;
    }
    Ok(())
}
